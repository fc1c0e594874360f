//! IGES for mechanical CAD, which builds no shapes from LEP's own entities: the `flat` and `solid`
//! profiles of `docs/profiles.md`. Everything here is in millimetres.

mod body;
mod brep;
mod drawing;
mod flat;
mod model;
mod section;
mod solid;
mod substrate;
#[cfg(test)]
mod tests;

pub use flat::flat;
pub use solid::solid;

use crate::geometry::Path;
use crate::lep::Design;

/// What stands in where the source is silent. A value given here draws no warning.
#[derive(Clone, Copy, Debug, Default)]
pub struct Defaults {
    pub thickness_mm: Option<f64>,
    pub height_mm: Option<f64>,
}

fn in_mm(design: &Design, mut path: Path) -> Path {
    path.transform(false, |p| p * design.unit.mm());
    path
}

/// A key that is equal for curves that are equal to the nanometre.
fn fingerprint(curves: &[Path]) -> Vec<i64> {
    let mut key = Vec::new();
    for curve in curves {
        key.extend([curve.points.len() as i64, curve.bends.len() as i64]);
        key.extend(curve.bends.iter().map(|bend| 2 * i64::from(bend.to) + i64::from(bend.clockwise)));
        let points = curve.points.iter().chain(curve.bends.iter().map(|bend| &bend.centre));
        key.extend(points.flat_map(|p| [p.x, p.y]).map(|v| (v * 1e6).round() as i64));
    }
    key
}
