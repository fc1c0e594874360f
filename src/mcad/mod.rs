//! IGES for mechanical CAD.
