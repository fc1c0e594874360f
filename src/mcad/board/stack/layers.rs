//! The layers that become solids, with their heights in each zone.

use crate::lep::LayerKind;
use crate::mcad::board::buildup::{Buildup, Ply};

#[derive(Debug)]
pub struct Layer {
    pub name: String,
    pub kind: LayerKind,
    /// The physical layer, if it is copper.
    pub copper: Option<u32>,
    /// For each zone that has it. Those of a dielectric include the copper whose gaps it fills.
    pub heights: Vec<Option<[f64; 2]>>,
}

impl Layer {
    pub fn overlaps(&self, other: &Self) -> bool {
        let mut pairs = self.heights.iter().zip(&other.heights).filter_map(|(own, other)| own.zip(*other));
        pairs.any(|(own, other)| own[0] < other[1] && other[0] < own[1])
    }
}

/// From the lowest height of any of the layers to the highest.
pub fn extent(layers: &[&Layer]) -> [f64; 2] {
    let heights = layers.iter().flat_map(|layer| layer.heights.iter().flatten());
    heights.fold([f64::INFINITY, f64::NEG_INFINITY], |all, own| [all[0].min(own[0]), all[1].max(own[1])])
}

/// The copper and the dielectrics, from the top. Masks and other coatings only take up their room.
pub fn of(buildup: &Buildup) -> Vec<Layer> {
    let mut layers: Vec<Layer> = Vec::new();
    for (number, zone) in buildup.zones.iter().enumerate() {
        for (ply, z) in zone.plies.iter().zip(pressed(&zone.plies)) {
            if ply.layer.is_none() && !is_dielectric(ply) {
                continue;
            }
            // A stack-up may name one prepreg several times.
            let is_same =
                |layer: &Layer| layer.name == ply.name && layer.copper == ply.layer && layer.heights[number].is_none();
            let index = layers.iter().position(is_same).unwrap_or_else(|| {
                let heights = vec![None; buildup.zones.len()];
                layers.push(Layer { name: ply.name.clone(), kind: ply.kind, copper: ply.layer, heights });
                layers.len() - 1
            });
            layers[index].heights[number] = Some(z);
        }
    }
    let middle = |layer: &Layer| extent(&[layer]).iter().sum::<f64>();
    layers.sort_by(|a, b| middle(b).total_cmp(&middle(a)));
    layers
}

fn is_dielectric(ply: &Ply) -> bool {
    use LayerKind::{Adhesive, Coverlay, Dielectric, Stiffener};
    ply.layer.is_none() && (ply.inner || matches!(ply.kind, Dielectric | Adhesive | Coverlay | Stiffener))
}

/// The heights of each ply, once resin has flowed around the copper that lies between two dielectrics.
fn pressed(plies: &[Ply]) -> Vec<[f64; 2]> {
    let mut heights: Vec<_> = plies.iter().map(|ply| ply.z).collect();
    for (n, three) in plies.windows(3).enumerate() {
        let [above, copper, below] = three else { continue };
        if copper.layer.is_none() || !is_dielectric(above) || !is_dielectric(below) {
            continue;
        }
        // Adhesive and prepreg flow, and a core does not. Of two alike the thinner does, and then the outer.
        let micrometres = |ply: &Ply| ((ply.z[1] - ply.z[0]) * 1e3).round() as i64;
        let firmness = |ply: &Ply| (ply.kind != LayerKind::Adhesive, ply.is_core, micrometres(ply));
        let is_upper_half = 2 * (n + 1) < plies.len();
        if (firmness(above), !is_upper_half) < (firmness(below), is_upper_half) {
            heights[n][0] = copper.z[0];
        } else {
            heights[n + 2][1] = copper.z[1];
        }
    }
    heights
}
