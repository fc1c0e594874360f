//! Conformance rules.
