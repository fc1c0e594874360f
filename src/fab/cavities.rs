//! The cavities that have a depth rather than a span of layers, as Gerber areas.
//!
//! A drill file cannot state a depth, so a CAM system would take its routes to go right through.

use std::collections::BTreeMap;

use super::archive::{FileNames, Identity, Member};
use super::gerber::{self, Header};
use super::grid::{self, Dot, tolerance};
use super::layout::Layout;
use crate::error::Result;
use crate::geometry::{Path, Region};
use crate::lep::{Facing, Reach, Side, Slot};
use crate::report::{Fixed, reach_in_words};
use crate::warning::{WarningKind, Warnings};

/// What the cavities of one file have in common. The fields are in the order of the archive.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Milling {
    from: Option<Side>,
    label: String,
    description: String,
}

impl Milling {
    fn of(layout: &Layout, slot: &Slot, facing: Facing) -> Option<Self> {
        let mm = |length| Fixed::mm(layout.design, length).to_string().replace('.', "p");
        let (from, reach, extent) = match slot.reach {
            Reach::Through | Reach::Layers(..) => return None,
            Reach::Depth { from, depth } => {
                let from = facing.side(from);
                (Some(from), Reach::Depth { from, depth }, format!("{}-depth-{}mm", from.as_str(), mm(depth)))
            }
            Reach::Floor { from, left } => {
                let from = facing.side(from);
                (Some(from), Reach::Floor { from, left }, format!("{}-floor-{}mm", from.as_str(), mm(left)))
            }
            Reach::Unknown => (None, Reach::Unknown, "depth-unknown".into()),
        };
        let (prefix, plating) = if slot.plated { ("plated-", "Plated") } else { ("", "Unplated") };
        let description = format!("{plating} cavities, {}; not through", reach_in_words(layout.design, reach));
        Some(Self { from, label: format!("{prefix}cavities-{extent}"), description })
    }

    /// The fields of `.FileFunction`.
    fn function(&self) -> &'static str {
        match self.from {
            Some(Side::Top) => "Depthrout,Top",
            Some(Side::Bottom) => "Depthrout,Bot",
            None => "Other,Cavities",
        }
    }
}

/// A file for each side, depth and plating.
pub fn members(layout: &Layout, names: &mut FileNames, warnings: &mut Warnings) -> Result<Vec<Member>> {
    let mut files = BTreeMap::<Milling, Vec<Region>>::new();
    for copy in &layout.copies {
        let placed = |curve: &Path| {
            let mut curve = curve.placed(copy.placement);
            curve.transform(false, |p| Dot::of(p * layout.design.unit.mm()).mm());
            curve
        };
        for slot in &layout.contents(copy.step).slots {
            let Some(milling) = Milling::of(layout, slot, copy.facing()) else { continue };
            let (outline, islands) = (placed(&slot.outline), Vec::from_iter(slot.islands.iter().map(placed)));
            let (bounds, position) = (outline.bounds(), layout.design.steps[copy.step].position);
            let mut warn = |kind, what: &str, why: &str| {
                let place = grid::place(bounds.centre());
                warnings.add(kind, position, format_args!("{what} cavity at {place}{why}"));
            };
            if !grid::reaches(bounds) {
                warn(WarningKind::Unrepresentable, "the", ", which reaches past Gerber's 2147 mm");
                continue;
            }
            if milling.from.is_some() {
                let why = ", which only README.txt and a file's name give; state it in the order";
                warn(WarningKind::Unrepresentable, "the depth of the", why);
            } else {
                warn(WarningKind::MissingValue, "the side and depth of the", "");
            }
            files.entry(milling).or_default().push(Region::enclosed(&outline, &islands, tolerance()));
        }
    }
    let mut members = Vec::new();
    for (milling, areas) in files {
        let (name, identity) = (names.claim(&milling.label, "gbr"), Identity::positive(milling.function()));
        let header = Header { identity, description: milling.description, panel: layout.is_panel() };
        members.push(gerber::areas(areas).into_member(name, &header)?);
    }
    Ok(members)
}
