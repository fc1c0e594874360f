//! Puts together again what the writer took apart for the protocol's sake: the plain geometry of a
//! land or a join that was an instance of a figure, and the halves of a track that runs in a loop.
//!
//! The pieces are what every LEP reader sees, so they prevail: if they or their figure have been
//! edited, they become an instance of a new figure.

use rustc_hash::FxHashMap;

use super::output::{Named, Output};
use crate::geometry::{Path, Placement, Point, Segment, Stroke};
use crate::lep::tag::digest::{Digest, Digester};
use crate::lep::tag::own::{LINE_ENDS, OwnTag};
use crate::lep::{Design, Figure, FigureId, Instance, Item, PropertyId, PropertySet, Shape, Value};
use crate::names::Name;

/// The tags that must be kept as properties until [`rejoin`] has used them.
pub const PIECE_TAGS: [OwnTag; 3] = [OwnTag::PlacedFigure, OwnTag::SplitLoop, OwnTag::Continuation];

pub fn rejoin(out: &mut Output) {
    let names = PIECE_TAGS.map(|tag| out.design.names.find(tag.name()));
    if names == [None; 3] {
        return;
    }
    let figures = out.design.figures.entries().map(|(id, figure)| (figure.name, id)).collect();
    let mut joiner = Joiner { names, figures, digester: Digester::new(&out.design), sets: FxHashMap::default(), out };
    for id in joiner.out.design.padstacks.ids() {
        let lands = std::mem::take(&mut joiner.out.design.padstacks[id].lands);
        joiner.out.design.padstacks[id].lands = joiner.rejoined(lands);
    }
    for id in joiner.out.design.steps.ids() {
        let items = std::mem::take(&mut joiner.out.design.steps[id].items);
        joiner.out.design.steps[id].items = joiner.rejoined(items);
    }
}

/// One of [`PIECE_TAGS`], and the property that holds its values.
type PieceTag = (OwnTag, PropertyId);

struct Joiner<'o> {
    out: &'o mut Output,
    /// The names of [`PIECE_TAGS`].
    names: [Option<Name>; 3],
    figures: FxHashMap<Name, FigureId>,
    digester: Digester,
    /// By set of properties: the same without its tag.
    sets: FxHashMap<PropertySet, PropertySet>,
}

impl Joiner<'_> {
    #[inline]
    fn tag_of(&self, id: PropertyId) -> Option<PieceTag> {
        let name = Some(self.out.design.properties.get(id).name);
        Some((PIECE_TAGS[self.names.iter().position(|&known| known == name)?], id))
    }

    fn tag(&self, item: &Item) -> Option<PieceTag> {
        self.out.design.properties.members(item.properties).iter().find_map(|&id| self.tag_of(id))
    }

    fn untagged(&mut self, set: PropertySet) -> PropertySet {
        if let Some(&known) = self.sets.get(&set) {
            return known;
        }
        let members = self.out.design.properties.members(set).iter().copied();
        let rest: Vec<_> = members.filter(|&id| self.tag_of(id).is_none()).collect();
        *self.sets.entry(set).or_insert(self.out.design.properties.set_of(&rest))
    }

    fn rejoined(&mut self, items: Vec<Item>) -> Vec<Item> {
        if items.iter().all(|item| self.tag(item).is_none()) {
            return items;
        }
        let (mut whole, mut pieces) = (Vec::with_capacity(items.len()), Vec::new());
        let mut items = items.into_iter().peekable();
        while let Some(first) = items.next() {
            let Some(tag) = self.tag(&first) else {
                whole.push(first);
                continue;
            };
            pieces.push(first);
            while let Some(next) = items.next_if(|next| matches!(self.tag(next), Some((OwnTag::Continuation, _)))) {
                pieces.push(next);
            }
            for piece in &mut pieces {
                piece.properties = self.untagged(piece.properties);
            }
            self.join(tag, &mut pieces);
            whole.append(&mut pieces);
        }
        whole
    }

    /// Makes one item of the pieces, unless they have come to differ in more than their shapes.
    fn join(&mut self, (tag, id): PieceTag, pieces: &mut Vec<Item>) {
        let traits = |item: &Item| (item.level, item.net, item.role, item.blanked);
        let is_alike = |piece: &Item| traits(piece) == traits(&pieces[0]) && piece.properties == PropertySet::default();
        if !pieces[1..].iter().all(is_alike) {
            return;
        }
        let shape = match (tag, self.out.design.properties.get(id).values) {
            (OwnTag::SplitLoop, &[Value::Integer(end), Value::Logical(is_circle)]) => {
                closed_track(pieces, end, is_circle)
            }
            (
                OwnTag::PlacedFigure,
                &[
                    Value::String(name),
                    Value::Real(x),
                    Value::Real(y),
                    Value::Real(degrees),
                    Value::Logical(mirror),
                    Value::Integer(digest),
                ],
            ) => self.instance(pieces, name, Placement::new(Point::new(x, y), degrees, mirror), digest),
            _ => None,
        };
        if let Some(shape) = shape {
            pieces.truncate(1);
            pieces[0].shape = shape;
        }
    }

    fn instance(&mut self, pieces: &mut [Item], name: Name, placement: Placement, digest: i32) -> Option<Shape> {
        let design: &Design = &self.out.design;
        let stated = self.figures.get(&name).map(|&figure| Shape::Figure(Instance { figure, placement }));
        let shapes = stated.iter().chain(pieces.iter().map(|piece| &piece.shape));
        let is_unchanged = stated.is_some() && self.digester.shapes(design, Digest::START, shapes).number() == digest;
        if matches!(pieces[0].shape, Shape::Figure(_)) {
            // A figure that covers nothing has no pieces, so its instance was written itself, blanked.
            pieces[0].blanked &= !is_unchanged;
            return None;
        }
        if is_unchanged {
            return stated;
        }
        let (inward, tolerance) = (placement.inverse(), self.out.tolerance);
        let mut items = Vec::new();
        for piece in pieces {
            let mut shape = piece.shape.clone();
            if placement != Placement::IDENTITY {
                shape.transform(1.0, inward, |length| tolerance.computed(length));
            }
            items.push(Item { position: piece.position, ..Item::new(shape, None) });
        }
        let name = self.out.free_name(Named::Subfigure, name);
        let figure = self.out.design.figures.push(Figure { name, items, properties: PropertySet::default() });
        Some(Shape::Figure(Instance { figure, placement }))
    }
}

/// The loop that two halves make, if they still meet.
fn closed_track(halves: &[Item], end: i32, is_circle: bool) -> Option<Shape> {
    let [Shape::Curve(first, Some(stroke)), Shape::Curve(second, Some(other))] =
        [&halves[0].shape, &halves.get(1)?.shape]
    else {
        return None;
    };
    let meet = first.points.last() == second.points.first() && second.points.last() == first.points.first();
    if halves.len() > 2 || !meet || stroke != other {
        return None;
    }
    let (mut path, segments) =
        (Path::starting_at(first.points[0]), Vec::from_iter(first.segments().chain(second.segments())));
    match segments[..] {
        [Segment::Arc { from, centre, clockwise, .. }, Segment::Arc { centre: again, clockwise: same, .. }]
            if is_circle && (centre, clockwise) == (again, same) =>
        {
            path.arc_to(from, centre, clockwise);
        }
        _ => {
            for segment in segments {
                path.push(segment);
            }
        }
    }
    Some(Shape::Curve(path, Some(Stroke { end: *LINE_ENDS.get(usize::try_from(end).ok()?)?, ..*stroke })))
}
