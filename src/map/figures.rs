//! Geometry Figures: the entries of DictionaryStandard and DictionaryUser, and shapes that stand
//! in the element that places them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::carry::blank;
use super::chains::{Assembly, Pen, Piece};
use super::draft::Draft;
use super::note::{Digest, Mark};
use super::{Back, Forward};
use crate::error::ErrorKind;
use crate::geometry::{Bounds, Unit};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Figure, FigureId, Item, PropertySet, Role, Shape};
use crate::limits;
use crate::names::{Name, Scope};
use crate::warning::{Position, WarningKind};

const ENTRIES: [Tag; 2] = [Tag::EntryStandard, Tag::EntryUser];

pub fn is_entry(tag: Tag) -> bool {
    ENTRIES.contains(&tag)
}

fn entry_for(reference: Tag) -> Tag {
    if reference == Tag::StandardPrimitiveRef { Tag::EntryStandard } else { Tag::EntryUser }
}

fn reference_to(entry: Tag) -> Tag {
    if entry == Tag::EntryStandard { Tag::StandardPrimitiveRef } else { Tag::UserPrimitiveRef }
}

#[derive(Default)]
pub struct Figures<'a> {
    entries: Vec<Entry<'a>>,
    by_id: FxHashMap<(Tag, Name), usize>,
    /// One for each of the design's figures.
    facts: Vec<Facts>,
    /// Figures that no dictionary names, by a digest of their items.
    unnamed: FxHashMap<i32, Vec<FigureId>>,
    scaled: FxHashMap<(FigureId, u64), FigureId>,
}

#[derive(Clone, Copy)]
struct Entry<'a> {
    element: Element<'a>,
    unit: Unit,
    anchor: i32,
    state: State,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Waiting,
    Drawing,
    Drawn(FigureId),
}

#[derive(Clone, Copy)]
pub struct Facts {
    pub bounds: Bounds,
    /// Whether all that it shows is void, so that an instance removes material.
    pub clears: bool,
    /// How many shapes it shows once expanded.
    pub shapes: u64,
    /// How many vertices those have.
    pub vertices: usize,
    depth: usize,
}

impl Figures<'_> {
    pub fn facts(&self, figure: FigureId) -> Facts {
        self.facts[figure.index()]
    }

    pub fn shapes_in(&self, shape: &Shape) -> u64 {
        if let Shape::Figure(instance) = shape { self.facts(instance.figure).shapes } else { 1 }
    }

    /// The facts of any shape.
    pub fn facts_of(&self, shape: &Shape) -> Facts {
        let Shape::Figure(instance) = shape else {
            return Facts { bounds: shape.bounds(), clears: false, shapes: 1, vertices: shape.vertices(), depth: 0 };
        };
        let facts = self.facts(instance.figure);
        Facts { bounds: instance.placement.apply_bounds(facts.bounds), ..facts }
    }
}

impl<'a> Forward<'a> {
    pub(super) fn index_entries(&mut self, dictionary: Element<'a>, unit: Unit, anchor: i32) {
        for element in dictionary.children().filter(|child| is_entry(child.tag())) {
            let id = element.name(Attr::Id).unwrap_or_default();
            if self.figures.by_id.insert((element.tag(), id), self.figures.entries.len()).is_some() {
                self.warn_of(WarningKind::DuplicateName, element, "dictionary entry", id);
            }
            self.figures.entries.push(Entry { element, unit, anchor, state: State::Waiting });
        }
    }

    pub(super) fn draw_entries(&mut self) {
        (0..self.figures.entries.len()).for_each(|index| _ = self.entry_figure(index));
    }

    fn entry_figure(&mut self, index: usize) -> Option<FigureId> {
        let Entry { element, unit, anchor, state } = self.figures.entries[index];
        let id = element.name(Attr::Id).unwrap_or_default();
        match state {
            State::Drawn(figure) => return Some(figure),
            State::Drawing => {
                self.fail(
                    ErrorKind::Content,
                    element.position(),
                    format!("shape \"{}\" contains itself", &self.names[id]),
                );
                return None;
            }
            State::Waiting => self.figures.entries[index].state = State::Drawing,
        }
        let pieces = self.draw_apart(element.children(), Pen::new(unit, self.design.unit, None), element);
        let note = self.begin(element, blank(&[]));
        self.mark(Mark::In, anchor);
        self.children(element, |this, child| (!child.tag().is_shape()).then(|| this.whole(child)));
        let note = self.end(note);
        let properties = self.set_of(&[note]);
        let figure = self.add_figure(id, pieces, properties, element.position());
        self.figures.entries[index].state = State::Drawn(figure);
        Some(figure)
    }

    fn add_figure(&mut self, name: Name, pieces: Vec<Piece>, properties: PropertySet, position: Position) -> FigureId {
        let clears = pieces.iter().any(|piece| piece.clears && !piece.item.blanked);
        let name = self.definition_names.claim(&mut self.design.names, name, "shape");
        let figure = self.design.figures.push(Figure {
            name,
            items: pieces.into_iter().map(|piece| piece.item).collect(),
            properties,
        });
        self.take_stock(clears, position);
        figure
    }

    /// Works out the facts of the figures that were just added.
    fn take_stock(&mut self, clears: bool, position: Position) {
        while let Some(figure) = self.design.figures.get(self.figures.facts.len()) {
            let mut total = Facts { bounds: Bounds::EMPTY, clears, shapes: 0, vertices: 0, depth: 1 };
            for item in &figure.items {
                let facts = self.figures.facts_of(&item.shape);
                total.bounds = if item.blanked { total.bounds } else { total.bounds.union(facts.bounds) };
                total.shapes = total.shapes.saturating_add(facts.shapes);
                total.vertices = total.vertices.saturating_add(facts.vertices);
                total.depth = total.depth.max(facts.depth + 1);
            }
            // Padstacks, packages and steps nest further around it.
            if total.shapes > limits::EXPANDED_SHAPES || total.depth > limits::DEPTH / 2 {
                let (depth, shapes) = (limits::DEPTH / 2, limits::EXPANDED_SHAPES);
                let message = format!("a shape nests more than {depth} deep or expands to more than {shapes} shapes");
                self.fail(ErrorKind::Limit, position, message);
            }
            self.figures.facts.push(total);
        }
    }

    /// A figure of these pieces, shared with any equal one.
    pub(super) fn unnamed_figure(
        &mut self,
        mut pieces: Vec<Piece>,
        properties: PropertySet,
        position: Position,
    ) -> FigureId {
        pieces.iter_mut().for_each(|piece| piece.item.position = Position::File);
        let digest = pieces
            .iter()
            .fold(Digest::START, |digest, piece| digest.shape(&piece.item.shape).dimensions(&piece.item.shape))
            .number();
        let equal = |figure: &Figure| {
            figure.properties == properties && figure.items.iter().eq(pieces.iter().map(|piece| &piece.item))
        };
        let mut candidates = self.figures.unnamed.get(&digest).into_iter().flatten().rev().take(64);
        if let Some(&figure) = candidates.find(|&&figure| equal(&self.design.figures[figure])) {
            return figure;
        }
        let figure = self.add_figure(Name::EMPTY, pieces, properties, position);
        self.figures.unnamed.entry(digest).or_default().push(figure);
        figure
    }

    /// The figure at another scale, since an instance must not scale.
    pub(super) fn scaled(&mut self, figure: FigureId, scale: f64) -> FigureId {
        if (scale - 1.0).abs() < 1e-12 {
            return figure;
        }
        if let Some(&scaled) = self.figures.scaled.get(&(figure, scale.to_bits())) {
            return scaled;
        }
        let facts = self.figures.facts(figure);
        if !self.afford(facts.vertices.saturating_add(8 * facts.shapes as usize), Position::File) {
            return figure;
        }
        let scope = &mut self.definition_names;
        let scaled = self
            .design
            .scaled_figure(figure, scale, self.derived, &mut |names, name| scope.claim(names, name, "shape"));
        self.take_stock(facts.clears, Position::File);
        self.figures.scaled.insert((figure, scale.to_bits()), scaled);
        scaled
    }

    /// The figure of the entry that a reference names.
    pub(super) fn named_figure(&mut self, reference: Element) -> Option<FigureId> {
        let id = reference.name(Attr::Id).unwrap_or_default();
        let named = self.figures.by_id.get(&(entry_for(reference.tag()), id)).copied();
        if named.is_none() {
            self.warn_of(WarningKind::DanglingReference, reference, "shape", id);
        }
        self.entry_figure(named?)
    }
}

/// How the figures are written.
#[derive(Default)]
pub struct Dictionaries {
    /// For each figure that is a dictionary entry, the entry's tag and id.
    entries: FxHashMap<FigureId, (Tag, Name)>,
    /// Standard entries that could only be written as user entries.
    moved: FxHashSet<Name>,
    /// For each figure, whether it shows something, all of it plain artwork on its instance's level.
    is_flat: Vec<bool>,
}

impl Dictionaries {
    /// The tag and id of the element that refers to a figure, if it is an entry.
    pub fn reference(&self, figure: FigureId) -> Option<(Tag, Name)> {
        self.entries.get(&figure).map(|&(entry, id)| (reference_to(entry), id))
    }

    pub fn is_flat(&self, figure: FigureId) -> bool {
        self.is_flat[figure.index()]
    }
}

impl Back<'_> {
    /// Puts the figures into the dictionaries. `units` gives each anchored dictionary's unit.
    pub(super) fn restore_dictionaries(&mut self, root: &mut Draft, units: &FxHashMap<i32, Unit>, all_fresh: bool) {
        let design = self.design;
        let (mut anchored, mut loose) = (FxHashMap::<i32, Vec<Draft>>::default(), Vec::new());
        let mut ids = Scope::default();
        for (id, figure) in design.figures.entries() {
            let mut visible = figure.items.iter().filter(|item| !item.blanked).peekable();
            let is_plain = |item: &Item| {
                let is_nested_flat =
                    if let Shape::Figure(inner) = item.shape { self.dictionaries.is_flat(inner.figure) } else { true };
                item.level.is_none() && item.role == Role::Artwork && is_nested_flat
            };
            let is_flat = visible.peek().is_some() && visible.all(is_plain);
            self.dictionaries.is_flat.push(is_flat);
            self.drop_foreign(figure.properties, Position::File);
            let entry = match self.noted(figure.properties, &ENTRIES) {
                Some(noted) => {
                    let anchor = noted.mark(Mark::In).filter(|anchor| units.contains_key(anchor));
                    Some((self.restore_entry(id, noted, anchor.map_or(design.unit, |anchor| units[&anchor])), anchor))
                }
                None if all_fresh && is_flat => {
                    let name = ids.claim(self.builder.names_mut(), figure.name, "shape");
                    Some((self.fresh_entry(id, name, self.plain_pen()), None))
                }
                None => None,
            };
            let Some((entry, anchor)) = entry else { continue };
            let name = entry.name(Attr::Id).unwrap_or_default();
            self.dictionaries.entries.insert(id, (entry.tag, name));
            match anchor.filter(|_| entry.tag == Tag::EntryStandard || !self.dictionaries.moved.contains(&name)) {
                Some(anchor) => anchored.entry(anchor).or_default().push(entry),
                None => loose.push((id, entry)),
            }
        }
        root.visit_mut(&mut |draft| {
            if let Some(entries) = draft.mark(Mark::Anchor).and_then(|anchor| anchored.remove(&anchor)) {
                draft.fill_gap(entries);
            }
        });
        loose.into_iter().for_each(|(figure, entry)| self.file_entry(root, figure, entry));
    }

    /// Adds an entry, written in the design's unit, to the dictionary of its kind.
    fn file_entry(&mut self, root: &mut Draft, figure: FigureId, mut entry: Draft) {
        let tag = if entry.tag == Tag::EntryStandard { Tag::DictionaryStandard } else { Tag::DictionaryUser };
        let dictionary = root.ensure(Tag::Content).ensure_before(tag, &[Tag::DictionaryUser, Tag::DictionaryFirmware]);
        if !dictionary.has(Attr::Units) {
            dictionary.set(Attr::Units, self.units_name());
        }
        let unit = self.unit_of(dictionary);
        if unit != self.design.unit {
            entry.children = vec![self.figure_contents(figure, Pen::new(unit, self.design.unit, None))];
        }
        dictionary.children.push(entry);
    }

    fn restore_entry(&mut self, figure: FigureId, mut entry: Draft, unit: Unit) -> Draft {
        let pen = Pen::new(unit, self.design.unit, None);
        let Some(shapes) = self.restore_shapes(figure, pen) else {
            let id = entry.name(Attr::Id).unwrap_or_default();
            let mut fresh = self.fresh_entry(figure, id, pen);
            if entry.tag == Tag::EntryUser {
                fresh.children = vec![Draft::new(Tag::UserSpecial).holding(std::mem::take(&mut fresh.children))];
                fresh.tag = Tag::EntryUser;
            } else if fresh.tag == Tag::EntryUser {
                self.dictionaries.moved.insert(id);
                return self.fresh_entry(figure, id, self.plain_pen());
            }
            return fresh;
        };
        entry.fill_gap(shapes);
        entry
    }

    /// The figure's shape elements from their notes; none if the figure must be written fresh.
    pub(super) fn restore_shapes(&mut self, figure: FigureId, pen: Pen) -> Option<Vec<Draft>> {
        let mut assembly = Assembly::default();
        for item in &self.design.figures[figure].items {
            match self.chain_in(item.properties) {
                Some(chain) => {
                    let leaf = chain
                        .leaf()
                        .filter(|&leaf| matches!(self.kind(leaf), super::back::Kind::Note(tag) if tag.is_primitive()));
                    if leaf.and_then(|leaf| self.draft(leaf)).is_some_and(|leaf| self.needs_baking(&leaf)) {
                        return None;
                    }
                    self.assemble(&mut assembly, chain, item, pen);
                }
                None if item.blanked || self.is_derived(item.properties) => {}
                None => return None,
            }
        }
        Some(assembly.finish())
    }

    fn fresh_entry(&mut self, figure: FigureId, id: Name, pen: Pen) -> Draft {
        let shape = self.figure_contents(figure, pen);
        let is_standard = shape.tag == Tag::Contour || shape.tag.is_primitive();
        let shape = if shape.tag.is_reference() { Draft::new(Tag::UserSpecial).holding([shape]) } else { shape };
        Draft::new(if is_standard { Tag::EntryStandard } else { Tag::EntryUser }).with(Attr::Id, id).holding([shape])
    }

    /// One shape element for all that the figure shows.
    fn figure_contents(&mut self, figure: FigureId, pen: Pen) -> Draft {
        let visible = self.design.figures[figure].items.iter().filter(|item| !item.blanked);
        let mut shapes: Vec<_> = visible.map(|item| self.fresh_in(&item.shape, pen)).collect();
        if shapes.len() == 1 { shapes.remove(0) } else { Draft::new(Tag::UserSpecial).holding(shapes) }
    }

    /// The figure as one shape element: a reference if it needs no moving.
    pub(super) fn fresh_figure(&mut self, figure: FigureId, pen: Pen) -> Draft {
        match self.dictionaries.reference(figure) {
            Some((tag, id)) if pen.frame == Pen::new(pen.unit, self.design.unit, None).frame => {
                Draft::new(tag).with(Attr::Id, id)
            }
            _ => self.figure_contents(figure, pen),
        }
    }

    pub(super) fn fresh_reference(&mut self, figure: FigureId) -> Draft {
        self.fresh_figure(figure, self.plain_pen())
    }

    /// Points a reference at the dictionary that its entry ended up in.
    pub(super) fn retag_reference(&self, draft: &mut Draft) {
        if draft.tag == Tag::StandardPrimitiveRef
            && draft.name(Attr::Id).is_some_and(|id| self.dictionaries.moved.contains(&id))
        {
            draft.tag = Tag::UserPrimitiveRef;
        }
    }
}
