//! The edge of the board or panel.

use super::archive::{FileNames, Identity, Member};
use super::gerber::{self, Header};
use super::grid;
use super::layout::{Copy, Layout};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, Path, Point, fitted};

/// KiCad exports the arcs of outlines and slots as chords that stray 5 µm from them.
pub const EXPORTED_SAG: f64 = 0.006;

/// Closed curves, in millimetres.
pub struct Profile {
    /// The edge and its cutouts.
    curves: Vec<Path>,
    /// The edges of the boards on a panel. They are not cut right round, so they are no part of its profile.
    boards: Vec<Path>,
}

impl Profile {
    pub fn of(layout: &Layout) -> Result<Self> {
        let (mut curves, mut boards) = (Vec::new(), Vec::new());
        for copy in &layout.copies {
            if copy.step == layout.top { &mut curves } else { &mut boards }.extend(edge(layout, copy));
        }
        if curves.is_empty() {
            std::mem::swap(&mut curves, &mut boards);
        }
        let profile = Self { curves, boards };
        let bounds = profile.bounds();
        if !bounds.is_empty() && !grid::reaches(bounds) {
            let message = "the outline lies more than 2147 mm from the origin, which is as far as Gerber reaches";
            return Err(Error::new(ErrorKind::Limit, layout.design.steps[layout.top].position, message));
        }
        Ok(profile)
    }

    fn bounds(&self) -> Bounds {
        self.curves.iter().map(Path::bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    pub fn size_mm(&self) -> Option<Point> {
        Some(self.bounds()).filter(|bounds| !bounds.is_empty()).map(Bounds::size)
    }

    /// No file for a board without an outline: a made-up edge would be cut.
    pub fn members(&self, layout: &Layout, names: &mut FileNames) -> Result<Vec<Member>> {
        let files = [
            (&self.curves, "profile", "Profile,NP", "The edge and its cutouts"),
            (&self.boards, "array", "ArrayDrawing", "Where the boards lie on the panel; not a path to cut"),
        ];
        let mut members = Vec::new();
        for (curves, label, function, description) in files.into_iter().filter(|file| !file.0.is_empty()) {
            let header = Header {
                identity: Identity::positive(function),
                description: description.into(),
                panel: layout.is_panel(),
            };
            members.push(gerber::outlines(curves).into_member(names.claim(label, "gbr"), &header)?);
        }
        Ok(members)
    }
}

fn edge(layout: &Layout, copy: &Copy) -> Vec<Path> {
    let design = layout.design;
    let placed = |curve: &Path| {
        let mut curve = curve.clone();
        curve.close();
        curve.transform(false, |p| p * design.unit.mm());
        fitted(&curve, EXPORTED_SAG).placed(layout.in_mm(copy.placement))
    };
    design.outline(&design.steps[copy.step]).map(placed).collect()
}
