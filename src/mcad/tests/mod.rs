//! Each test measures the written file, and compares it with figures from plain geometry.

mod cavities;
mod flat;
mod measure;
mod solid;
mod stack;
mod terraces;

use jiff::Timestamp;

use super::iges;
use super::model::Assembly;
use crate::geometry::Path;
use crate::lep::{Catalog, Construction, LayerKind, LevelId, Stackup, StackupLayer, Stackups, Zone};
use crate::testing::sketch::{Sketch, rectangle};
use crate::warning::Warnings;
use measure::File;

/// 20 by 10, from the origin.
fn board() -> Sketch {
    let mut sketch = Sketch::new();
    sketch.outline(rectangle(0.0, 0.0, 20.0, 10.0));
    sketch
}

fn written(assembly: &Assembly) -> File {
    let mut bytes = Vec::new();
    iges::write_assembly(assembly, Timestamp::UNIX_EPOCH, &mut bytes).unwrap();
    File::new(&bytes)
}

/// A stack-up of these layers, from the top. Those that a sketch has are copper, and the rest dielectrics or masks.
fn stackup(layers: &[(&str, f64)]) -> Stackup {
    let layer = |&(name, thickness): &(&str, f64)| {
        let level = ["Top", "Inner 1", "Inner 2", "Bottom"].iter().position(|&copper| copper == name).map(LevelId::new);
        let other = if name == "Mask" { LayerKind::SolderMask } else { LayerKind::Dielectric };
        let kind = if level.is_some() { LayerKind::Copper } else { other };
        StackupLayer { name: name.to_owned(), kind, level, thickness: Some(thickness), ..StackupLayer::default() }
    };
    let mut stackup = Stackup { layers: layers.iter().map(layer).collect(), ..Stackup::default() };
    stackup.stack();
    Stackup { thickness: Some(stackup.top()), ..stackup }
}

/// 2 thick. The copper lies from 0 to 0.1, 0.4 to 0.5, 1.5 to 1.6 and 1.9 to 2.
fn four_layers() -> Stackup {
    let names = ["Top", "Upper", "Inner 1", "Core", "Inner 2", "Lower", "Bottom"];
    stackup(&Vec::from_iter(names.into_iter().zip([0.1, 0.3, 0.1, 1.0, 0.1, 0.3, 0.1])))
}

/// The middle of [`four_layers`] between films: from 0.3 to 1.7.
fn flex() -> Stackup {
    stackup(&[("Film", 0.1), ("Inner 1", 0.1), ("Core", 1.0), ("Inner 2", 0.1), ("Backing", 0.1)])
}

/// Gives every step the stack-up, and the first step the zones.
fn catalog(sketch: &Sketch, main: Stackup, zones: &[(Path, Stackup)]) -> Catalog {
    let mut stackups = Stackups::uniform(&sketch.design, main);
    for (outline, stackup) in zones.iter().cloned() {
        let stackup = stackups.all.push(stackup);
        let Construction { zones, .. } = &mut stackups.constructions[0];
        zones.push(Zone { name: "zone".into(), outline: vec![outline], stackup });
    }
    Catalog { stackups, ..Catalog::default() }
}

#[track_caller]
fn assert_near(got: f64, wanted: f64, tolerance: f64) {
    assert!((got - wanted).abs() <= tolerance, "{got} is not within {tolerance} of {wanted}");
}

/// Each subject, after its warning's name.
fn said(warnings: &Warnings) -> Vec<String> {
    let warnings = warnings.as_slice().iter();
    warnings.flat_map(|warning| warning.subjects.iter().map(|s| format!("{}: {s}", warning.kind.id()))).collect()
}
