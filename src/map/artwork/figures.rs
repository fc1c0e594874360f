//! The design's Geometry Figures: the entries of DictionaryStandard and DictionaryUser, and shapes
//! that stand in the element that places them.

use rustc_hash::FxHashMap;

use super::canvas::Piece;
use super::xform::Frame;
use crate::error::ErrorKind;
use crate::geometry::{Bounds, Stroke, Unit};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Figure, FigureId, Item, PropertySet, Shape};
use crate::limits;
use crate::map::context::Forward;
use crate::map::notes::Digest;
use crate::names::Name;
use crate::warning::{Position, WarningKind};

/// How many figures of one digest a new one is compared with. To miss its equal costs only room.
const LOOKALIKES: usize = 64;

pub const ENTRIES: [Tag; 2] = [Tag::EntryStandard, Tag::EntryUser];

pub fn is_entry(tag: Tag) -> bool {
    ENTRIES.contains(&tag)
}

#[derive(Default)]
pub struct Figures<'a> {
    pub(super) entries: Vec<Entry<'a>>,
    by_id: FxHashMap<(Tag, Name), usize>,
    /// One for each of the design's figures.
    summaries: Vec<Summary>,
    /// Figures that no dictionary names, by a digest of their items.
    unnamed: FxHashMap<i32, Vec<FigureId>>,
    scaled: FxHashMap<(FigureId, u64), FigureId>,
}

/// An EntryStandard or EntryUser.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub element: Element<'a>,
    pub unit: Unit,
    /// The anchor of its dictionary.
    pub anchor: i32,
    pub progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    Waiting,
    Drawing,
    Drawn(FigureId),
}

/// What a figure or shape comes to once it is expanded.
#[derive(Clone, Copy)]
pub struct Summary {
    pub bounds: Bounds,
    /// Whether all that it shows is void, so that an instance removes material.
    pub clears: bool,
    /// How many shapes it shows once expanded.
    pub shapes: u64,
    /// How many vertices those have.
    pub vertices: usize,
    depth: usize,
}

impl Summary {
    /// What a copy of it counts for against [`limits::MADE_VERTICES`].
    pub fn cost(self) -> usize {
        self.vertices.saturating_add(8 * self.shapes as usize)
    }
}

impl<'a> Figures<'a> {
    pub fn summary(&self, figure: FigureId) -> Summary {
        self.summaries[figure.index()]
    }

    pub fn shapes_in(&self, shape: &Shape) -> u64 {
        if let Shape::Figure(instance) = shape { self.summary(instance.figure).shapes } else { 1 }
    }

    pub fn summary_of(&self, shape: &Shape) -> Summary {
        let Shape::Figure(instance) = shape else {
            return Summary { bounds: shape.bounds(), clears: false, shapes: 1, vertices: shape.vertices(), depth: 0 };
        };
        let summary = self.summary(instance.figure);
        Summary { bounds: instance.placement.apply_bounds(summary.bounds), ..summary }
    }

    pub fn add_dictionary(&mut self, cx: &mut Forward, dictionary: Element<'a>, unit: Unit, anchor: i32) {
        for element in dictionary.children().filter(|child| is_entry(child.tag())) {
            let id = element.name(Attr::Id).unwrap_or_default();
            if self.by_id.insert((element.tag(), id), self.entries.len()).is_some() {
                cx.warn_of(WarningKind::DuplicateName, element, "dictionary entry", id);
            }
            self.entries.push(Entry { element, unit, anchor, progress: Progress::Waiting });
        }
    }

    pub(super) fn add(
        &mut self,
        cx: &mut Forward,
        name: Name,
        pieces: Vec<Piece>,
        properties: PropertySet,
        position: Position,
    ) -> FigureId {
        let clears = pieces.iter().any(|piece| piece.clears && !piece.item.blanked);
        let name = cx.definition_names.claim(&mut cx.design.names, name, "shape");
        let figure = cx.design.figures.push(Figure {
            name,
            items: pieces.into_iter().map(|piece| piece.item).collect(),
            properties,
        });
        self.summarise_new(cx, clears, position);
        figure
    }

    fn summarise_new(&mut self, cx: &mut Forward, clears: bool, position: Position) {
        while let Some(figure) = cx.design.figures.get(self.summaries.len()) {
            let mut total = Summary { bounds: Bounds::EMPTY, clears, shapes: 0, vertices: 0, depth: 1 };
            for item in &figure.items {
                let summary = self.summary_of(&item.shape);
                total.bounds = if item.blanked { total.bounds } else { total.bounds.union(summary.bounds) };
                total.shapes = total.shapes.saturating_add(summary.shapes);
                total.vertices = total.vertices.saturating_add(summary.vertices);
                total.depth = total.depth.max(summary.depth + 1);
            }
            // Padstacks, packages and steps nest further around it.
            if total.shapes > limits::EXPANDED_SHAPES || total.depth > limits::DEPTH / 2 {
                let (depth, shapes) = (limits::DEPTH / 2, limits::EXPANDED_SHAPES);
                let message = format!("a shape nests more than {depth} deep or expands to more than {shapes} shapes");
                cx.fail(ErrorKind::Limit, position, message);
            }
            self.summaries.push(total);
        }
    }

    /// The figure at another scale, since an instance must not scale.
    pub(super) fn scaled(&mut self, cx: &mut Forward, figure: FigureId, scale: f64) -> FigureId {
        if (scale - 1.0).abs() < 1e-12 {
            return figure;
        }
        if let Some(&scaled) = self.scaled.get(&(figure, scale.to_bits())) {
            return scaled;
        }
        let summary = self.summary(figure);
        if !cx.afford(summary.cost(), Position::File) {
            return figure;
        }
        let scope = &mut cx.definition_names;
        let scaled =
            cx.design.scaled_figure(figure, scale, cx.derived, &mut |names, name| scope.claim(names, name, "shape"));
        self.summarise_new(cx, summary.clears, Position::File);
        self.scaled.insert((figure, scale.to_bits()), scaled);
        scaled
    }

    /// The figure with every curve widened as its Set says (IEC 61182-2, 9.3.13.8).
    pub(super) fn restroked(
        &mut self,
        cx: &mut Forward,
        figure: FigureId,
        stroke: Stroke,
        position: Position,
    ) -> FigureId {
        let Summary { clears, vertices, .. } = self.summary(figure);
        let is_curve = |item: &Item| matches!(item.shape, Shape::Curve(..));
        if !cx.design.figures[figure].items.iter().any(is_curve) || !cx.afford(vertices, position) {
            return figure;
        }
        let restroke = |item: &Item| {
            let mut item = Item { properties: cx.derived, ..item.clone() };
            if let Shape::Curve(_, own) = &mut item.shape {
                *own = Some(stroke);
            }
            Piece { item, clears }
        };
        let pieces = cx.design.figures[figure].items.iter().map(restroke).collect();
        self.derived_figure(cx, pieces, position)
    }

    /// Moves a shape by a frame, giving an instance a figure of the right scale.
    pub fn apply(&mut self, cx: &mut Forward, frame: Frame, shape: &mut Shape) {
        frame.apply(shape, cx.tolerance);
        if let Shape::Figure(instance) = shape {
            instance.figure = self.scaled(cx, instance.figure, frame.scale);
        }
    }

    /// The index of the entry that a reference names.
    pub(super) fn find_entry(&self, cx: &mut Forward, reference: Element) -> Option<usize> {
        let id = reference.name(Attr::Id).unwrap_or_default();
        let tag = if reference.tag() == Tag::StandardPrimitiveRef { Tag::EntryStandard } else { Tag::EntryUser };
        let found = self.by_id.get(&(tag, id)).copied();
        if found.is_none() {
            cx.warn_of(WarningKind::DanglingReference, reference, "shape", id);
        }
        found
    }

    /// A figure of these pieces, shared with any equal one.
    pub(super) fn unnamed_figure(
        &mut self,
        cx: &mut Forward,
        mut pieces: Vec<Piece>,
        properties: PropertySet,
        position: Position,
    ) -> FigureId {
        let mut digest = Digest::START;
        for Piece { item, .. } in &mut pieces {
            item.position = Position::File;
            digest = digest.shape(&item.shape).dimensions(&item.shape);
        }
        for &known in self.unnamed.get(&digest.number()).into_iter().flatten().rev().take(LOOKALIKES) {
            let figure = &cx.design.figures[known];
            if figure.properties == properties && figure.items.iter().eq(pieces.iter().map(|piece| &piece.item)) {
                return known;
            }
        }
        let figure = self.add(cx, Name::EMPTY, pieces, properties, position);
        self.unnamed.entry(digest.number()).or_default().push(figure);
        figure
    }

    /// A figure that is made for LEP readers.
    pub fn derived_figure(&mut self, cx: &mut Forward, pieces: Vec<Piece>, position: Position) -> FigureId {
        self.unnamed_figure(cx, pieces, cx.derived, position)
    }
}
