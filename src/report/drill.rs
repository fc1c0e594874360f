//! The drill report: a row for each hole and slot on each copy of a board, and the tools that make them.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Subject;
use super::layout::{Board, Fixed, Place};
use super::sheet::{Cell, Sheet};
use crate::error::Result;
use crate::geometry::{Bounds, BoxIndex, Placement, Point, narrowest_box};
use crate::lep::{Design, HoleKind, Named, NetId, Reach, Side, SiteId, Step, ToolSizes};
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
    Square,
    Backdrill,
}

impl Kind {
    fn is_round(self) -> bool {
        matches!(self, Self::Hole | Self::Backdrill)
    }
}

impl From<Kind> for &str {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Hole => "hole",
            Kind::Slot => "slot",
            Kind::Cavity => "cavity",
            Kind::Square => "square",
            Kind::Backdrill => "backdrill",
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
    from_side: &'static str,
    depth_mm: Option<Fixed>,
    floor_mm: Option<Fixed>,
}

/// A hole or slot in its own step's coordinates.
struct Opening {
    kind: Kind,
    /// Its centre, with the x axis along its length.
    placement: Placement,
    /// Its length and width.
    size: Point,
    plated: bool,
    reach: Reach,
    usage: &'static str,
    net: Option<NetId>,
}

impl<'a> Drills<'a> {
    pub fn of(subject: &Subject<'a>) -> Result<Self> {
        let (design, last_layer) = (subject.design, subject.design.last_layer());
        let mut openings: Vec<_> = design.steps.iter().map(|step| openings(design, step)).collect();
        let round = openings.iter().flatten().filter(|opening| opening.kind.is_round());
        let sizes = ToolSizes::of(design, round.map(|opening| opening.size.y));
        for opening in openings.iter_mut().flatten().filter(|opening| opening.kind.is_round()) {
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
    let usage = |id: SiteId| match (pin_sites.contains(&id), step.sites[id].via) {
        (true, _) => "pin",
        (false, true) => "via",
        (false, false) => "",
    };
    let holes = design.holes(step).map(|(id, hole)| Opening {
        kind: if hole.kind == HoleKind::Backdrill { Kind::Backdrill } else { Kind::Hole },
        placement: Placement::moved(hole.at),
        size: Point::new(hole.diameter, hole.diameter),
        plated: hole.plated,
        reach: Reach::Layers(hole.span.0, hole.span.1),
        usage: usage(id),
        net: step.sites[id].net,
    });
    let squares = square_holes(design, step);
    let slots = design.slots(step).into_iter().map(|slot| {
        let (placement, size) = narrowest_box(&slot.outline, design.tolerance().chord);
        let slack = design.tolerance().same_place;
        let square = squares.meeting(Bounds::of([placement.at]).grown(slack)).map(SiteId::new).find(|&id| {
            let holes = &design.padstacks[step.sites[id].padstack].holes;
            holes.iter().any(|hole| size.distance(Point::new(hole.diameter, hole.diameter)) <= slack)
        });
        let (kind, site) = match square {
            Some(_) => (Kind::Square, square),
            None if slot.is_cavity() => (Kind::Cavity, None),
            None => (Kind::Slot, slot.site),
        };
        // A slot's size is measured, not stated, so digits finer than the measurement are noise.
        let size = size.map(|length| (length * design.unit.mm() * 1e3).round() / 1e3 / design.unit.mm());
        let usage = site.map_or("", usage);
        Opening { kind, placement, size, plated: slot.plated, reach: slot.reach, usage, net: slot.net }
    });
    holes.chain(slots).collect()
}

/// The centre of each square hole, by the index of its site.
fn square_holes(design: &Design, step: &Step) -> BoxIndex {
    BoxIndex::new(step.sites.iter().enumerate().flat_map(|(index, site)| {
        let squares = design.padstacks[site.padstack].holes.iter().filter(|hole| hole.kind == HoleKind::Square);
        squares.map(move |hole| (index, Bounds::of([site.placement.apply(hole.at)])))
    }))
}

impl Opening {
    fn on<'a>(&self, subject: &Subject<'a>, board: &Board<'a>, last_layer: u32) -> Hole<'a> {
        let design = subject.design;
        let placement = self.placement.then(board.placement);
        let (x_mm, y_mm) = Fixed::point(design, placement.at);
        let (length, diameter_mm) = Fixed::point(design, self.size);
        let span = self.reach.span(last_layer).filter(|span| span.1 > 0).map(|span| board.span(span, last_layer));
        let (from_layer, to_layer) = span.unzip();
        let (from_side, depth_mm, floor_mm) = match self.reach {
            Reach::Depth { from, depth } => (Some(board.side(from)), Some(Fixed::mm(design, depth)), None),
            Reach::Floor { from, left } => (Some(board.side(from)), None, Some(Fixed::mm(design, left))),
            _ => (span.and_then(|span| open_side(span, last_layer)), None, None),
        };
        let direction = if placement.mirror { -placement.rotation } else { placement.rotation };
        let (length_mm, rotation) = (!self.kind.is_round()).then(|| (length, Fixed::angle(direction, 180))).unzip();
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
            from_side: from_side.map_or("", Side::as_str),
            depth_mm,
            floor_mm,
        }
    }
}

/// The one face at which a span comes out, if it is blind.
fn open_side((from, to): (u32, u32), last_layer: u32) -> Option<Side> {
    match (from == 1, to == last_layer) {
        (true, false) => Some(Side::Top),
        (false, true) => Some(Side::Bottom),
        _ => None,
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
        "from_side",
        "depth_mm",
        "floor_mm",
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
                Cell::text(hole.from_side),
                Cell::optional(hole.depth_mm),
                Cell::optional(hole.floor_mm),
            ])
        })
    }
}
