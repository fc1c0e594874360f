//! The height at which a component stands.

use super::buildup::{THROUGH, Zone};
use super::sheet::{Bore, Sheet};
use crate::geometry::{Bounds, BoxIndex, Point, Region, Unit};
use crate::lep::{Component, Design, Side};
use crate::warning::{WarningKind, Warnings};

pub struct Seats<'a> {
    design: &'a Design,
    sheet: &'a Sheet<'a>,
    /// The sheet's bores that are unplated and do not go right through.
    cavities: BoxIndex,
}

/// The end of a range of heights that is towards a side.
fn face(z: [f64; 2], side: Side) -> f64 {
    z[usize::from(side == Side::Top)]
}

/// The end that is away from it.
fn floor(z: [f64; 2], side: Side) -> f64 {
    z[usize::from(side != Side::Top)]
}

impl<'a> Seats<'a> {
    pub fn new(design: &'a Design, sheet: &'a Sheet) -> Self {
        let cavities = sheet.bores.iter().enumerate().filter(|(_, bore)| !bore.cut.plated && bore.z != THROUGH);
        Self { design, sheet, cavities: BoxIndex::new(cavities.map(|(n, bore)| (n, bore.cut.outer.bounds()))) }
    }

    /// The height of what a part stands on. Its body lies between `heights` from there, towards its side.
    pub fn of(&self, part: &Component, heights: [f64; 2], warnings: &mut Warnings) -> f64 {
        let (at, buildup) = (part.placement.at * self.design.unit.mm(), self.sheet.buildup);
        let zone = buildup.zone_at(at);
        if let Some(z) = self.inner_layer(part, zone) {
            warnings.merge(buildup.assumed.as_slice());
            return z;
        }
        if !part.embedded {
            return face(zone.z, part.side);
        }
        if let Some(z) = self.cavity_floor(at, part.side) {
            return z;
        }
        let name = &self.design.names[part.ref_des];
        let subject = format_args!("the depth of embedded part {name:?} (the middle of the board)");
        warnings.add(WarningKind::MissingValue, part.position, subject);
        let (middle, rise) = ((zone.z[0] + zone.z[1]) / 2.0, (heights[0] + heights[1]) / 2.0);
        face([middle + rise, middle - rise], part.side)
    }

    /// Where a part stands whose layer is inside its zone: on that copper, or within a layer that is made for parts.
    fn inner_layer(&self, part: &Component, zone: &Zone) -> Option<f64> {
        let own = zone.plies.iter().find(|ply| ply.layer.is_none() && ply.level.is_some() && ply.level == part.level);
        if let Some(ply) = own.filter(|_| part.embedded) {
            return Some(floor(ply.z, part.side));
        }
        let layer = Some(part.inner_layer).filter(|&layer| layer > 0).or_else(|| self.nearest_land(part))?;
        // A zone's outer copper lies under its coatings. An embedded part's lands there are those of its vias.
        let is_outer = [Side::Top, Side::Bottom].iter().any(|&side| zone.outer_layer(side) == Some(layer));
        if is_outer && !(part.embedded && part.inner_layer > 0) {
            return None;
        }
        zone.copper().find(|&(own, _)| own == layer).map(|(_, z)| face(z, part.side))
    }

    /// Of the physical layers on which a part has lands, the one nearest to its side.
    fn nearest_land(&self, part: &Component) -> Option<u32> {
        let sites = part.pins.iter().filter_map(|pin| pin.site).map(|site| &self.sheet.step.sites[site]);
        let lands = sites.flat_map(|site| &self.design.padstacks[site.padstack].lands);
        let layers = lands.filter_map(|land| self.design.copper_layer_of(land.level));
        if part.side == Side::Top { layers.min() } else { layers.max() }
    }

    /// That of the deepest cavity at this place, as seen from a side.
    fn cavity_floor(&self, at: Point, side: Side) -> Option<f64> {
        let holds = |Bore { cut, .. }: &&Bore| {
            Region::enclosed(&cut.outer, &cut.islands, Unit::Millimetre.tolerance()).contains(at)
        };
        let cavities = self.cavities.meeting(Bounds::of([at])).map(|n| &self.sheet.bores[n]).filter(holds);
        let floors = cavities.map(|bore| floor(bore.z, side)).filter(|z| z.is_finite());
        floors.reduce(if side == Side::Top { f64::min } else { f64::max })
    }
}
