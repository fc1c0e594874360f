//! The edge of the board or panel.

use super::archive::{FileNames, Identity, Member};
use super::cutouts;
use super::gerber::{self, Header};
use super::grid::{self, Dot};
use super::layout::Layout;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Bounds, Path, Point, Repeats, fitted};
use crate::lep::StepId;
use crate::warning::{Position, WarningKind, Warnings};

/// KiCad exports the arcs of outlines and slots as chords that stray 5 µm from them.
pub const EXPORTED_SAG: f64 = 0.006;

/// Closed curves, in millimetres.
pub struct Profile {
    /// The edge and its cutouts, and those of the boards on a panel.
    curves: Vec<Path>,
    /// The outer edges of the boards on a panel. They are not cut right round, so they are no part of its profile.
    boards: Vec<Path>,
}

impl Profile {
    pub fn of(layout: &Layout, warnings: &mut Warnings) -> Result<Self> {
        let (mut curves, mut boards, mut windows) = (Vec::new(), Vec::new(), Vec::new());
        // The copies of one step lie together.
        for copies in layout.copies.chunk_by(|a, b| a.step == b.step) {
            let own = outline(layout, copies[0].step);
            if copies[0].step == layout.top {
                curves.extend(own);
                continue;
            }
            for (curve, is_cutout) in own.iter().zip(cutouts::classify(&own)) {
                let placed = copies.iter().map(|copy| curve.placed(layout.in_mm(copy.placement)));
                if is_cutout { &mut windows } else { &mut boards }.extend(placed);
            }
        }
        let mut profile = Self { curves, boards };
        if profile.curves.is_empty() {
            profile.curves.extend(profile.boards.drain(..).chain(windows));
        } else {
            profile.add_windows(windows, layout.design.steps[layout.top].position, warnings);
        }
        let bounds = profile.bounds();
        if !bounds.is_empty() && !grid::reaches(bounds) {
            let message = "the outline lies more than 2147 mm from the origin, which is as far as Gerber reaches";
            return Err(Error::new(ErrorKind::Limit, layout.design.steps[layout.top].position, message));
        }
        Ok(profile)
    }

    /// Takes in the cutouts of a panel's boards.
    fn add_windows(&mut self, windows: Vec<Path>, position: Position, warnings: &mut Warnings) {
        // A panel's own outline may state them too.
        let mut repeats = Repeats::default();
        let mut is_new = |curve: &Path| {
            let mut curve = curve.clone();
            curve.transform(false, |p| Dot::of(p).mm());
            repeats.is_first(&curve)
        };
        self.curves.retain(&mut is_new);
        let holding = cutouts::hold_any(&windows, &self.boards);
        for (window, holds_a_board) in windows.into_iter().zip(holding).filter(|(window, _)| is_new(window)) {
            if holds_a_board {
                let place = grid::place(window.bounds().centre());
                let subject = format_args!(
                    "the cut of the cutout at {place}, since the board in it would fall out; the array drawing shows it"
                );
                warnings.add(WarningKind::Unrepresentable, position, subject);
            }
            if holds_a_board { &mut self.boards } else { &mut self.curves }.push(window);
        }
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

/// In millimetres, in the step's own coordinates.
fn outline(layout: &Layout, step: StepId) -> Vec<Path> {
    let design = layout.design;
    let in_mm = |curve: &Path| {
        let mut curve = curve.clone();
        curve.close();
        curve.transform(false, |p| p * design.unit.mm());
        fitted(&curve, EXPORTED_SAG)
    };
    design.outline(&design.steps[step]).map(in_mm).collect()
}
