//! The plating in holes and slots. The source states the finished size, so a barrel's wall lies outside that.

use super::{ByNets, Selection};
use crate::geometry::{BoxIndex, Path};
use crate::mcad::board::sheet::{Shaper, Sheet, tiers};
use crate::mcad::shape::{Border, Cover, Face, Lies, Solid, THINNEST};

/// The barrels of the chosen nets, as far as they lie between the heights of `extent`.
pub fn of(sheet: &Sheet, plating: f64, extent: [f64; 2], selection: &Selection, shaper: &mut Shaper) -> ByNets {
    let boxes: Vec<_> = sheet.bores.iter().map(|bore| bore.cut.outer.bounds().grown(plating + THINNEST)).collect();
    let index = BoxIndex::new(boxes.iter().copied().enumerate());
    let border = Border::of(sheet.area(&vec![true; sheet.buildup.zones.len()]));
    let mut barrels = ByNets::new();
    for (own, (bore, lies)) in sheet.bores.iter().zip(border.classify(&boxes)).enumerate() {
        let nets = Vec::from_iter(bore.cut.net);
        if !bore.cut.plated || lies == Lies::Outside || !selection.has_any(&nets) {
            continue;
        }
        let copper: Vec<_> = sheet.buildup.zone_at(boxes[own].centre()).copper().map(|(_, z)| z).collect();
        let (Some(top), Some(bottom)) = (copper.first(), copper.last()) else { continue };
        let z = [bore.lined[0].max(extent[0]).max(bottom[0]), bore.lined[1].min(extent[1]).min(top[1])];
        if z[0] >= z[1] {
            continue;
        }
        let mut near: Vec<_> = index.meeting(boxes[own]).collect();
        near.sort_unstable();
        let solids = barrels.entry(nets).or_default();
        if let (Some((centre, radius)), [_], Lies::Inside) = (bore.cut.circle(), &near[..], lies) {
            let (outer, inner) = (Path::circle(centre, radius + plating), Path::circle(centre, radius));
            solids.push(Solid::prism(&Face { outer, holes: vec![inner.reversed()] }, z));
            continue;
        }
        let mut slabs = Vec::new();
        for tier in tiers(&[Some(z)], near.iter().map(|&n| (n, sheet.bores[n].z))) {
            let mut removed = Cover::default();
            for &other in &tier.bores {
                // Where two barrels would overlap, as those of stacked vias do, the earlier has the room.
                let cut = &sheet.bores[other].cut;
                removed.add(cut.cover(if cut.plated && other < own { plating } else { 0.0 }));
            }
            let wall = bore.cut.cover(plating).merged().less(removed);
            slabs.push(shaper.slab(if lies == Lies::Inside { wall } else { wall.within(border.area()) }, tier.z));
        }
        solids.extend(shaper.solids(&slabs, &[]));
    }
    barrels
}
