//! Holes and slots.

use std::collections::BTreeMap;
use std::fmt;

use super::difference::{position, readable};
use super::nearby::Nearby;
use super::patches::{beyond, in_mm, precision};
use super::{Board, Difference, DifferenceKind as Kind, Pairing};
use crate::geometry::{Placement, Point, Region, Ring};
use crate::lep::{HoleKind, Reach};

/// How far a hole may have gone and still be taken for the same one, moved.
const FARTHEST_MOVE: f64 = 5.0;

struct Opening {
    /// The middle of the box around it.
    at: Point,
    plated: bool,
    form: Form,
}

enum Form {
    /// The span is `None` for a hole through every layer, however many there are.
    Round { diameter: f64, span: Option<(u32, u32)>, is_backdrill: bool },
    /// The rings lie about `at`, and those after the first are its islands.
    Slot { size: Point, rings: Vec<Ring>, reach: Reach },
}

impl Opening {
    /// Whether the two differ in nothing but their place.
    fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        self.plated == other.plated
            && match (&self.form, &other.form) {
                (
                    Form::Round { diameter: a, span, is_backdrill },
                    Form::Round { diameter: b, span: other, is_backdrill: too },
                ) => (a - b).abs() <= tolerance && span == other && is_backdrill == too,
                (Form::Slot { rings: a, reach, .. }, Form::Slot { rings: b, reach: other, .. }) => {
                    same_reach(*reach, *other, tolerance)
                        && beyond(a, b, tolerance).is_empty()
                        && beyond(b, a, tolerance).is_empty()
                }
                _ => false,
            }
    }
}

fn same_reach(a: Reach, b: Reach, tolerance: f64) -> bool {
    match (a, b) {
        (Reach::Depth { from, depth: a }, Reach::Depth { from: other, depth: b })
        | (Reach::Floor { from, left: a }, Reach::Floor { from: other, left: b }) => {
            from == other && (a - b).abs() <= tolerance
        }
        _ => a == b,
    }
}

impl fmt::Display for Opening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plating = if self.plated { "plated" } else { "unplated" };
        match self.form {
            Form::Round { diameter, span, is_backdrill } => {
                write!(f, "{} mm {}", readable(diameter), if is_backdrill { "back drill" } else { plating })?;
                span.map_or(Ok(()), |(first, last)| write!(f, " (layers {first} to {last})"))
            }
            Form::Slot { size, reach, ref rings } => {
                write!(f, "{} x {} mm {plating}", readable(size.x), readable(size.y))?;
                match reach {
                    Reach::Through => {}
                    Reach::Layers(first, last) => write!(f, " (cavity, layers {first} to {last})")?,
                    Reach::Depth { from, depth } => {
                        write!(f, " (cavity, {} mm deep from the {})", readable(depth), from.as_str())?
                    }
                    Reach::Floor { from, left } => {
                        write!(f, " (cavity from the {}, {} mm left)", from.as_str(), readable(left))?
                    }
                    Reach::Unknown => write!(f, " (cavity)")?,
                }
                match rings.len() {
                    ..=1 => Ok(()),
                    2 => write!(f, " with an island"),
                    count => write!(f, " with {} islands", count - 1),
                }
            }
        }
    }
}

pub(super) fn compare(boards: [Board; 2], tolerance: f64, found: &mut Vec<Difference>) {
    let kinds = [Kind::HoleAdded, Kind::HoleRemoved, Kind::HoleMoved, Kind::HoleChanged];
    compare_openings(&boards.map(holes), kinds, tolerance, found);
    let kinds = [Kind::SlotAdded, Kind::SlotRemoved, Kind::SlotMoved, Kind::SlotChanged];
    compare_openings(&boards.map(slots), kinds, tolerance, found);
}

fn compare_openings(openings: &[Vec<Opening>; 2], kinds: [Kind; 4], tolerance: f64, found: &mut Vec<Difference>) {
    // Not one to one: a hole that a file lists twice is drilled once.
    let [before, after] = [0, 1].map(|side| {
        let others = &openings[1 - side];
        let nearby = Nearby::new(others.iter().map(|other| other.at));
        openings[side].iter().filter(move |o| !nearby.around(o.at, tolerance).any(|n| o.is_like(&others[n], tolerance)))
    });
    let [added, removed, moved, changed] = kinds;
    let about = |kind, opening: &Opening| Difference::new(kind, opening.to_string()).at(opening.at);
    let mut rest = Pairing::new(before, after);
    rest.by_place(|opening| opening.at, tolerance, |_, _| true);
    found.extend(rest.pairs.drain(..).map(|(old, new)| Difference::new(changed, "").was(old).now(new).at(new.at)));
    rest.by_place(|opening| opening.at, FARTHEST_MOVE, |old, new| old.is_like(new, tolerance));
    for (old, new) in rest.pairs {
        found.push(about(moved, new).was(position(old.at)).now(position(new.at)).at(old.at));
    }
    found.extend(rest.single[0].iter().map(|old| about(removed, old)));
    found.extend(rest.single[1].iter().map(|new| about(added, new)));
}

fn holes(board: Board) -> Vec<Opening> {
    let last_layer = board.design.last_layer();
    let holes = board.design.holes(board.step).map(|(_, hole)| {
        let span = hole.blind_span(last_layer);
        let is_backdrill = hole.kind == HoleKind::Backdrill;
        let form = Form::Round { diameter: hole.diameter * board.design.unit.mm(), span, is_backdrill };
        Opening { at: board.mm(hole.at), plated: hole.plated, form }
    });
    holes.collect()
}

/// Slots that touch are one slot, since a file may draw one in several pieces.
fn slots(board: Board) -> Vec<Opening> {
    let (mut by_sort, mm) = (BTreeMap::<_, (Reach, Vec<Ring>)>::new(), board.design.unit.mm());
    for slot in board.design.slots(board.step) {
        let inside = Region::enclosed(&slot.outline, &slot.islands, board.design.tolerance());
        let reach = match slot.reach {
            Reach::Depth { from, depth } => Reach::Depth { from, depth: depth * mm },
            Reach::Floor { from, left } => Reach::Floor { from, left: left * mm },
            reach => reach,
        };
        let (_, rings) = by_sort.entry((slot.plated, reach.key())).or_insert((reach, Vec::new()));
        rings.extend(in_mm(inside.into_rings(), board.design.unit));
    }
    let slots = by_sort.into_iter().flat_map(|((plated, _), (reach, rings))| {
        Region::union_of(&rings, precision()).polygons.into_iter().map(move |polygon| {
            let (at, size) = (polygon.bounds().centre(), polygon.bounds().size());
            let rings = polygon.rings().map(|ring| Placement::moved(Point::ORIGIN - at).apply_ring(ring)).collect();
            Opening { at, plated, form: Form::Slot { size, rings, reach } }
        })
    });
    slots.collect()
}
