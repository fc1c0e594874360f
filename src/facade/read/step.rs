//! A step's edge, and where its copies lie.

use rustc_hash::FxHashMap;

use super::{Outline, pair, point_mm, tolerance};
use crate::error::{Error, ErrorKind, Result};
use crate::facade::Board;
use crate::geometry::{Placement, Point};
use crate::lep::{Named, ShortNames, StepId};
use crate::report;
use crate::warning::Position;

/// A step where it lies on an outermost step: one that no other repeats.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StepCopy<'a> {
    /// The step that it is a copy of.
    pub step: &'a str,
    /// The outermost step, in whose coordinates it is placed.
    pub outermost: &'a str,
    /// Which copy of its step it is: from 1, row by row from the lower left, as in reports.
    pub number: u32,
    /// The place of its step's origin.
    pub at_mm: [f64; 2],
    /// Degrees counter-clockwise, applied before any mirroring.
    pub rotation: f64,
    /// Whether its step's x is negated after the rotation. It then lies face down.
    pub mirrored: bool,
}

impl StepCopy<'_> {
    /// Where a point of its step lies on the outermost step.
    pub fn place(&self, [x_mm, y_mm]: [f64; 2]) -> [f64; 2] {
        let placement = Placement::new(Point::new(self.at_mm[0], self.at_mm[1]), self.rotation, self.mirrored);
        pair(placement.apply(Point::new(x_mm, y_mm))).map(|length| tolerance().restored(length))
    }
}

impl Board {
    /// Every copy of every step, through panels of panels. An outermost step is its own one copy.
    ///
    /// ```
    /// let panel = lepconv::Board::open("fixtures/boards/nested-panels.xml")?;
    /// assert_eq!(panel.copies().filter(|copy| copy.step == "board").count(), 8);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn copies(&self) -> impl Iterator<Item = StepCopy<'_>> {
        let (design, names) = (&self.design, ShortNames::new(&self.design));
        let spellings: FxHashMap<_, _> =
            design.steps.iter().map(|step| (names.of(Named::Step, step.name), &design.names[step.name])).collect();
        report::Board::all(design, &names).into_iter().map(move |copy| StepCopy {
            step: &design.names[design.steps[copy.id].name],
            outermost: spellings[copy.place.step.0],
            number: copy.place.copy,
            at_mm: point_mm(design, copy.placement.at),
            rotation: copy.placement.rotation,
            mirrored: copy.placement.mirror,
        })
    }

    /// The edge and cutouts of the board, or of the panel itself. [`holes`](Self::holes) and
    /// [`slots`](Self::slots) are not taken out of it.
    ///
    /// A file of several steps that no panel joins is an error: choose one with [`keep_step`](Self::keep_step).
    pub fn outline(&self) -> Result<Outline> {
        let (design, step) = (&self.design, self.outermost_step()?);
        Ok(Outline::placed(design, design.outline(&design.steps[step]), Placement::IDENTITY))
    }

    pub(super) fn outermost_step(&self) -> Result<StepId> {
        let name = |id: StepId| &self.design.names[self.design.steps[id].name];
        let (kind, message) = match self.design.top_steps()[..] {
            [only] => return Ok(only),
            [] => (ErrorKind::Content, "the file has no board".to_owned()),
            [a, b, ..] => {
                (ErrorKind::Options, format!("steps {:?} and {:?} are apart; choose a step", name(a), name(b)))
            }
        };
        Err(self.origin.blame(Error::new(kind, Position::File, message)))
    }
}
