//! Where each board lies, and lengths as reports give them.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Subject;
use super::sheet::Cell;
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Placement, Point};
use crate::lep::{Component, Design, Facing, Named, Reach, ShortNames, Side, StepId};
use crate::limits;
use crate::natural::Natural;
use crate::warning::Position;

/// A length in millimetres or an angle in degrees, held in millionths so that it sorts and prints
/// the same whatever noise the arithmetic left in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(into = "f64")]
pub struct Fixed(i64);

impl Fixed {
    pub fn new(value: f64) -> Self {
        // Rounding twice settles a value that lies, but for noise, half way between two steps.
        Self(((value * 1e9).round() / 1e3).round() as i64)
    }

    pub fn mm(design: &Design, length: f64) -> Self {
        Self::new(length * design.unit.mm())
    }

    pub fn point(design: &Design, p: Point) -> (Self, Self) {
        (Self::mm(design, p.x), Self::mm(design, p.y))
    }

    /// From zero up to but not including `period`.
    pub fn angle(degrees: f64, period: u16) -> Self {
        Self(Self::new(degrees).0.rem_euclid(Self::new(period.into()).0))
    }
}

impl From<Fixed> for f64 {
    fn from(fixed: Fixed) -> Self {
        fixed.0 as f64 / 1e6
    }
}

impl std::fmt::Display for Fixed {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f64::from(*self).fmt(f)
    }
}

/// `top`, `bottom` or `inner`, for a part on a board that lies this way up.
pub fn side_of(component: &Component, facing: Facing) -> &'static str {
    if component.embedded { "inner" } else { facing.side(component.side).as_str() }
}

/// How far a slot goes, for people.
pub fn reach_in_words(design: &Design, reach: Reach) -> String {
    match reach {
        Reach::Through => "right through".into(),
        Reach::Layers(first, last) => format!("layers {first} to {last}"),
        Reach::Depth { from, depth } => format!("{} mm deep from the {}", Fixed::mm(design, depth), from.as_str()),
        Reach::Floor { from, left } => {
            format!("from the {} until {} mm is left", from.as_str(), Fixed::mm(design, left))
        }
        Reach::Unknown => "of a depth that the source does not state".into(),
    }
}

/// Names one copy of a board in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Place<'a> {
    /// The outermost step, whose coordinates the row is in.
    pub step: Natural<'a>,
    pub board: Natural<'a>,
    /// From 1, for each board on each outermost step.
    pub copy: u32,
}

impl Place<'_> {
    /// A row that starts with this place.
    pub(super) fn row(self, rest: impl IntoIterator<Item = Cell>) -> Vec<Cell> {
        [Cell::text(self.step.0), Cell::text(self.board.0), Cell::number(self.copy)].into_iter().chain(rest).collect()
    }
}

/// A step where it lies on an outermost step. A mirrored one lies face down.
#[derive(Clone, Copy, Debug)]
pub struct Board<'a> {
    pub place: Place<'a>,
    pub id: StepId,
    pub placement: Placement,
}

impl<'a> Board<'a> {
    /// Every copy of every step. Copies are numbered row by row from the lower left.
    pub fn all(design: &Design, names: &ShortNames<'a>) -> Vec<Self> {
        let name = |id: StepId| Natural(names.of(Named::Step, design.steps[id].name));
        let mut boards = Vec::new();
        for top in design.top_steps() {
            design.each_copy(top, Placement::IDENTITY, &mut |id, placement| {
                boards.push(Self { place: Place { step: name(top), board: name(id), copy: 0 }, id, placement });
            });
        }
        boards.sort_by_key(|board| {
            let (x, y) = Fixed::point(design, board.placement.at);
            (board.place, y, x, Fixed::new(board.placement.rotation), board.placement.mirror)
        });
        let mut counts = FxHashMap::default();
        for board in &mut boards {
            let count = counts.entry((board.place.step.0, board.id)).or_insert(0);
            *count += 1;
            board.place.copy = *count;
        }
        boards
    }

    /// As [`Self::all`], for a report that gives each copy `rows(step)` rows.
    pub(super) fn listed(subject: &Subject<'a>, rows: impl Fn(StepId) -> usize) -> Result<Vec<Self>> {
        let mut boards = Self::all(subject.design, &subject.names);
        boards.retain(|board| rows(board.id) > 0);
        if boards.iter().map(|board| rows(board.id) as u64).sum::<u64>() > limits::REPORT_ROWS {
            let message = format!("the report would have more than {} rows; choose one step", limits::REPORT_ROWS);
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        }
        Ok(boards)
    }

    /// The outermost step of all the boards, for a `file` that describes one thing on a machine's bed.
    pub(super) fn only_step(boards: &[Self], file: &str) -> Result<Option<&'a str>> {
        let (Some(first), Some(last)) = (boards.first(), boards.last()) else { return Ok(None) };
        let (a, b) = (first.place.step.0, last.place.step.0);
        if a != b {
            let message = format!("{file} holds one board or panel, but {a:?} and {b:?} are apart; choose a step");
            return Err(Error::new(ErrorKind::Options, Position::File, message));
        }
        Ok(Some(a))
    }

    /// Which way one of the board's sides faces on the outermost step.
    pub fn side(&self, side: Side) -> Side {
        Facing::of(self.placement).side(side)
    }

    /// The outermost step's physical layer in which one of the board's lies, out of `last`.
    pub fn layer(&self, layer: u32, last: u32) -> u32 {
        Facing::of(self.placement).layer(layer, last)
    }

    /// The same for a hole's first and last layer.
    pub fn span(&self, span: (u32, u32), last: u32) -> (u32, u32) {
        Facing::of(self.placement).span(span, last)
    }
}
