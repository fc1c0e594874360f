//! Where a narrow via stands on a wider one, the wider one is capped by the land that they share.

use crate::geometry::{Bounds, BoxIndex};
use crate::mcad::board::sheet::{Bore, Sheet};

/// Vias that differ by less, in millimetres, meet wall to wall.
const SAME_WIDTH: f64 = 0.001;

/// The sheet's bores, with each capped one ending at its cap. Left open, it would take away what the other stands on.
pub fn capped_bores(sheet: &Sheet) -> Vec<Bore> {
    let mut bores = sheet.bores.clone();
    let is_blind_via = |bore: &Bore| bore.cut.plated && bore.z.iter().any(|z| z.is_finite());
    let blind = sheet.bores.iter().enumerate().filter(|(_, bore)| is_blind_via(bore));
    let index = BoxIndex::new(blind.clone().map(|(n, bore)| (n, Bounds::of([bore.cut.outer.bounds().centre()]))));
    for (n, wide) in blind {
        let mouth = wide.cut.outer.bounds();
        let foils: Vec<_> = sheet.buildup.zone_at(mouth.centre()).copper().map(|(_, z)| z).collect();
        let is_narrower = |other: &&Bore| other.cut.outer.bounds().size().x < mouth.size().x - SAME_WIDTH;
        for narrow in index.meeting(mouth).map(|other| &sheet.bores[other]).filter(is_narrower) {
            let Bore { z, lined, .. } = &mut bores[n];
            if foils.contains(&[narrow.z[0], wide.z[1]]) {
                (z[1], lined[1]) = (narrow.z[0], lined[1].min(narrow.z[0]));
            } else if foils.contains(&[wide.z[0], narrow.z[1]]) {
                (z[0], lined[0]) = (narrow.z[1], lined[0].max(narrow.z[1]));
            }
        }
    }
    bores
}
