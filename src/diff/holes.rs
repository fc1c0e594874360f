//! Holes and slots.

use std::collections::BTreeMap;
use std::fmt;

use super::difference::{position, readable};
use super::nearby::Nearby;
use super::patches::{beyond, in_mm, precision};
use super::{Board, Difference, DifferenceKind as Kind, Pairing};
use crate::geometry::{Placement, Point, Region, Ring};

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
    Round { diameter: f64, span: Option<(u32, u32)> },
    /// The rings lie about `at`.
    Slot { size: Point, rings: Vec<Ring>, partial: bool },
}

impl Opening {
    /// Whether the two differ in nothing but their place.
    fn is_like(&self, other: &Self, tolerance: f64) -> bool {
        self.plated == other.plated
            && match (&self.form, &other.form) {
                (Form::Round { diameter: a, span }, Form::Round { diameter: b, span: other }) => {
                    (a - b).abs() <= tolerance && span == other
                }
                (Form::Slot { rings: a, partial, .. }, Form::Slot { rings: b, partial: other, .. }) => {
                    partial == other && beyond(a, b, tolerance).is_empty() && beyond(b, a, tolerance).is_empty()
                }
                _ => false,
            }
    }
}

impl fmt::Display for Opening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plating = if self.plated { "plated" } else { "unplated" };
        match self.form {
            Form::Round { diameter, span } => {
                write!(f, "{} mm {plating}", readable(diameter))?;
                span.map_or(Ok(()), |(first, last)| write!(f, " (layers {first} to {last})"))
            }
            Form::Slot { size, partial, .. } => {
                write!(
                    f,
                    "{} x {} mm {plating}{}",
                    readable(size.x),
                    readable(size.y),
                    if partial { " (cavity)" } else { "" }
                )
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
        let form = Form::Round { diameter: hole.diameter * board.design.unit.mm(), span };
        Opening { at: board.mm(hole.at), plated: hole.plated, form }
    });
    holes.collect()
}

/// Slots that touch are one slot, since a file may draw one in several pieces.
fn slots(board: Board) -> Vec<Opening> {
    let mut by_sort = BTreeMap::<_, Vec<Ring>>::new();
    for slot in board.design.slots(board.step) {
        let inside = Region::enclosed(&slot.outline, &[], board.design.tolerance());
        by_sort.entry((slot.plated, slot.partial)).or_default().extend(in_mm(inside.into_rings(), board.design.unit));
    }
    let slots = by_sort.into_iter().flat_map(|((plated, partial), rings)| {
        Region::union_of(&rings, precision()).polygons.into_iter().map(move |polygon| {
            let (at, size) = (polygon.bounds().centre(), polygon.bounds().size());
            let rings = polygon.rings().map(|ring| Placement::moved(Point::ORIGIN - at).apply_ring(ring)).collect();
            Opening { at, plated, form: Form::Slot { size, rings, partial } }
        })
    });
    slots.collect()
}
