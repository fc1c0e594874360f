//! The drill report: a row for each hole and slot on each copy of a board, and the tools that make them.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Subject;
use super::layout::{Board, Fixed, Place};
use super::sheet::{Cell, Sheet};
use crate::error::Result;
use crate::geometry::{Placement, Point, narrowest_box};
use crate::lep::{Design, Named, NetId, Step, ToolSizes};
use crate::natural::Natural;

#[derive(Serialize)]
pub struct Drills<'a> {
    tools: Vec<Tool>,
    holes: Vec<Hole<'a>>,
}

#[derive(Serialize)]
struct Tool {
    tool: u32,
    #[serde(flatten)]
    cut: Cut,
    count: usize,
}

/// What the holes of one tool have in common.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Cut {
    kind: Kind,
    diameter_mm: Fixed,
    plated: bool,
    from_layer: Option<u32>,
    to_layer: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(into = "&str")]
enum Kind {
    Hole,
    Slot,
    Cavity,
}

impl From<Kind> for &str {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Hole => "hole",
            Kind::Slot => "slot",
            Kind::Cavity => "cavity",
        }
    }
}

/// The fields are in the order by which rows sort.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
struct Hole<'a> {
    #[serde(flatten)]
    cut: Cut,
    tool: u32,
    #[serde(flatten)]
    place: Place<'a>,
    x_mm: Fixed,
    y_mm: Fixed,
    length_mm: Option<Fixed>,
    rotation: Option<Fixed>,
    usage: &'static str,
    net: Natural<'a>,
}

/// A hole or slot in its own step's coordinates.
struct Opening {
    kind: Kind,
    /// Its centre, with the x axis along its length.
    placement: Placement,
    /// Its length and width.
    size: Point,
    plated: bool,
    span: Option<(u32, u32)>,
    usage: &'static str,
    net: Option<NetId>,
}

impl<'a> Drills<'a> {
    pub fn of(subject: &Subject<'a>) -> Result<Self> {
        let (design, last_layer) = (subject.design, subject.design.last_layer());
        let mut openings: Vec<_> = design.steps.iter().map(|step| openings(design, step)).collect();
        let round = openings.iter().flatten().filter(|opening| opening.kind == Kind::Hole);
        let sizes = ToolSizes::of(design, round.map(|opening| opening.size.y));
        for opening in openings.iter_mut().flatten().filter(|opening| opening.kind == Kind::Hole) {
            opening.size = opening.size.map(|diameter| sizes.size(diameter));
        }
        let mut holes = Vec::new();
        for board in Board::listed(subject, |id| openings[id.index()].len())? {
            holes.extend(openings[board.id.index()].iter().map(|opening| opening.on(subject, &board, last_layer)));
        }
        holes.sort();
        let mut tools = Vec::new();
        for (alike, tool) in holes.chunk_by_mut(|a, b| a.cut == b.cut).zip(1..) {
            for hole in alike.iter_mut() {
                hole.tool = tool;
            }
            tools.push(Tool { tool, cut: alike[0].cut, count: alike.len() });
        }
        Ok(Self { tools, holes })
    }
}

fn openings(design: &Design, step: &Step) -> Vec<Opening> {
    let pin_sites: FxHashSet<_> = step.components.iter().flat_map(|c| &c.pins).filter_map(|pin| pin.site).collect();
    let holes = design.holes(step).map(|(id, hole)| Opening {
        kind: Kind::Hole,
        placement: Placement::moved(hole.at),
        size: Point::new(hole.diameter, hole.diameter),
        plated: hole.plated,
        span: Some(hole.span),
        usage: match (pin_sites.contains(&id), step.sites[id].via) {
            (true, _) => "pin",
            (false, true) => "via",
            (false, false) => "",
        },
        net: step.sites[id].net,
    });
    let slots = design.slots(step).into_iter().map(|slot| {
        let (placement, size) = narrowest_box(&slot.outline, design.tolerance().chord);
        let (kind, span) =
            if slot.partial { (Kind::Cavity, None) } else { (Kind::Slot, Some((1, design.last_layer()))) };
        // A slot's size is measured, not stated, so digits finer than the measurement are noise.
        let size = size.map(|length| (length * design.unit.mm() * 1e3).round() / 1e3 / design.unit.mm());
        Opening { kind, placement, size, plated: slot.plated, span, usage: "", net: slot.net }
    });
    holes.chain(slots).collect()
}

impl Opening {
    fn on<'a>(&self, subject: &Subject<'a>, board: &Board<'a>, last_layer: u32) -> Hole<'a> {
        let design = subject.design;
        let placement = self.placement.then(board.placement);
        let (x_mm, y_mm) = Fixed::point(design, placement.at);
        let (length, diameter_mm) = Fixed::point(design, self.size);
        let (from_layer, to_layer) = self.span.filter(|span| span.1 > 0).map(|s| board.span(s, last_layer)).unzip();
        let direction = if placement.mirror { -placement.rotation } else { placement.rotation };
        let (length_mm, rotation) = (self.kind != Kind::Hole).then(|| (length, Fixed::angle(direction, 180))).unzip();
        let net = self.net.map_or("", |net| subject.names.of(Named::Net, design.steps[board.id].nets[net].name));
        Hole {
            cut: Cut { kind: self.kind, diameter_mm, plated: self.plated, from_layer, to_layer },
            tool: 0,
            place: board.place,
            x_mm,
            y_mm,
            length_mm,
            rotation,
            usage: self.usage,
            net: Natural(net),
        }
    }
}

impl Sheet for Drills<'_> {
    const COLUMNS: &'static [&'static str] = &[
        "step",
        "board",
        "copy",
        "tool",
        "kind",
        "x_mm",
        "y_mm",
        "diameter_mm",
        "length_mm",
        "rotation",
        "plated",
        "from_layer",
        "to_layer",
        "usage",
        "net",
    ];

    fn rows(&self) -> impl Iterator<Item = Vec<Cell>> {
        self.holes.iter().map(|hole| {
            hole.place.row([
                Cell::number(hole.tool),
                Cell::text(hole.cut.kind.into()),
                Cell::number(hole.x_mm),
                Cell::number(hole.y_mm),
                Cell::number(hole.cut.diameter_mm),
                Cell::optional(hole.length_mm),
                Cell::optional(hole.rotation),
                Cell::flag(hole.cut.plated),
                Cell::optional(hole.cut.from_layer),
                Cell::optional(hole.cut.to_layer),
                Cell::text(hole.usage),
                Cell::text(hole.net.0),
            ])
        })
    }
}
