//! Each test measures the written file, and compares it with figures from plain geometry.

mod flat;
mod measure;
mod solid;

use crate::warning::Warnings;

#[track_caller]
fn assert_near(got: f64, wanted: f64, tolerance: f64) {
    assert!((got - wanted).abs() <= tolerance, "{got} is not within {tolerance} of {wanted}");
}

/// Each subject, after its warning's name.
fn said(warnings: &Warnings) -> Vec<String> {
    let warnings = warnings.as_slice().iter();
    warnings.flat_map(|warning| warning.subjects.iter().map(|s| format!("{}: {s}", warning.kind.id()))).collect()
}
