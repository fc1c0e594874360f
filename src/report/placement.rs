//! The placement report: a row for each part on each copy of a board.

use serde::Serialize;

use super::Subject;
use super::bom::Tally;
use super::layout::{Board, Fixed, Place, side_of};
use super::sheet::{Cell, Sheet};
use crate::error::Result;
use crate::lep::{Component, ComponentId, Design, Facing, LevelId, Named, Side};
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
    layer: &'a str,
}

impl<'a> Placements<'a> {
    pub fn of(subject: &Subject<'a>) -> Result<Self> {
        let (steps, tally) = (&subject.design.steps, Tally::of(subject));
        let mut parts = Vec::new();
        for board in Board::listed(subject, |id| steps[id].components.len())? {
            let first = parts.len();
            parts.extend(steps[board.id].components.ids().map(|id| Part::new(subject, &tally, &board, id)));
            parts[first..].sort_by_key(|part| part.designator);
        }
        Ok(Self { parts })
    }
}

impl<'a> Part<'a> {
    fn new(subject: &Subject<'a>, tally: &Tally<'a>, board: &Board<'a>, id: ComponentId) -> Self {
        let part = &tally.parts[tally.index_of(board.id, id)];
        let (design, component) = (subject.design, part.component);
        let listed = Some(tally.articles[part.article].number()).filter(|number| !number.is_empty());
        let placement = component.placement.then(board.placement);
        let (x_mm, y_mm) = Fixed::point(design, placement.at);
        Self {
            place: board.place,
            designator: Natural(part.designator),
            x_mm,
            y_mm,
            rotation: Fixed::angle(placement.rotation, 360),
            mirrored: placement.mirror,
            side: side_of(component, Facing::of(board.placement)),
            package: subject.package(component),
            part_number: listed.unwrap_or(subject.part_number(component)),
            do_not_place: part.do_not_place,
            layer: mounting_level(design, component)
                .map_or("", |level| subject.names.of(Named::Layer, design.levels[level].name)),
        }
    }
}

/// A part that names no level is on copper: an inner layer that it gives by number, or else that of its side.
fn mounting_level(design: &Design, component: &Component) -> Option<LevelId> {
    component.level.or_else(|| {
        let layer = match (component.inner_layer, component.side) {
            (0, _) if component.embedded => return None,
            (0, Side::Top) => 1,
            (0, Side::Bottom) => design.last_layer(),
            (inner, _) => inner,
        };
        design.levels.ids().find(|&id| design.copper_layer_of(Some(id)) == Some(layer))
    })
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
        "layer",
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
                Cell::text(part.layer),
            ])
        })
    }
}
