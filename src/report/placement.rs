//! The placement report: a row for each part on each copy of a board.

use serde::Serialize;

use super::bom::part_number;
use super::layout::{Board, Fixed, Place};
use super::sheet::{Cell, Sheet};
use crate::error::Result;
use crate::lep::{Component, Design};
use crate::natural::Natural;

#[derive(Serialize)]
pub struct Placements<'a> {
    parts: Vec<Part<'a>>,
}

#[derive(Serialize)]
struct Part<'a> {
    #[serde(flatten)]
    place: Place<'a>,
    designator: Natural<'a>,
    x_mm: Fixed,
    y_mm: Fixed,
    rotation: Fixed,
    mirrored: bool,
    side: &'static str,
    package: &'a str,
    part_number: &'a str,
    do_not_place: bool,
}

impl<'a> Placements<'a> {
    pub fn of(design: &'a Design) -> Result<Self> {
        let mut parts = Vec::new();
        for board in Board::listed(design, |id| design.steps[id].components.len())? {
            let first = parts.len();
            parts.extend(design.steps[board.id].components.iter().map(|part| Part::new(design, &board, part)));
            parts[first..].sort_by_key(|part| part.designator);
        }
        Ok(Self { parts })
    }
}

impl<'a> Part<'a> {
    fn new(design: &'a Design, board: &Board<'a>, component: &Component) -> Self {
        let placement = component.placement.then(board.placement);
        let (x_mm, y_mm) = Fixed::point(design, placement.at);
        Self {
            place: board.place,
            designator: Natural(&design.names[component.ref_des]),
            x_mm,
            y_mm,
            rotation: Fixed::angle(placement.rotation, 360),
            mirrored: placement.mirror,
            side: board.side(component.side).as_str(),
            package: &design.names[design.packages[component.package].std_name],
            part_number: part_number(design, component),
            do_not_place: !component.populated,
        }
    }
}

impl Sheet for Placements<'_> {
    const COLUMNS: &'static [&'static str] = &[
        "step",
        "board",
        "copy",
        "designator",
        "x_mm",
        "y_mm",
        "rotation",
        "mirrored",
        "side",
        "package",
        "part_number",
        "do_not_place",
    ];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.parts.iter().map(|part| {
            part.place.row([
                Cell::text(part.designator.0),
                Cell::number(part.x_mm),
                Cell::number(part.y_mm),
                Cell::number(part.rotation),
                Cell::flag(part.mirrored),
                Cell::text(part.side),
                Cell::text(part.package),
                Cell::text(part.part_number),
                Cell::flag(part.do_not_place),
            ])
        })
    }
}
