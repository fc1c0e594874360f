//! Puts the design's figures into the dictionaries.

use rustc_hash::FxHashMap;

use super::nesting::Nesting;
use super::restore::needs_baking;
use crate::geometry::{LineEnd, Stroke, Unit};
use crate::ipc::{Attr, Tag};
use crate::lep::{Figure, FigureId, Item, Role, Shape};
use crate::map::artwork::canvas::Pen;
use crate::map::artwork::figures::ENTRIES;
use crate::map::artwork::style::LINE_ENDS;
use crate::map::context::Back;
use crate::map::notes::{Draft, Kind, Mark};
use crate::names::{Name, Scope};
use crate::warning::Position;

/// Writes shapes as elements. It knows what the output's dictionaries hold.
#[derive(Default)]
pub struct ShapeWriter {
    /// For each figure that is a dictionary entry, the entry's tag and id.
    entries: FxHashMap<FigureId, (Tag, Name)>,
    /// For each figure, whether it shows something, all of it plain artwork on its instance's level.
    is_flat: Vec<bool>,
    /// The line descriptions of the dictionary, in the design's unit.
    pub(super) line_descs: FxHashMap<Name, Stroke>,
}

impl ShapeWriter {
    /// Fills the dictionaries under `root`. Figures without notes become entries only if `all_fresh`.
    pub fn restore_dictionaries(cx: &mut Back, root: &mut Draft, all_fresh: bool) -> Self {
        let (mut this, design) = (Self::default(), cx.design);
        let units = this.survey(cx, root);
        let (mut anchored, mut homeless) = (FxHashMap::<i32, Vec<Draft>>::default(), Vec::new());
        let mut ids = Scope::default();
        for (id, figure) in design.figures.entries() {
            this.is_flat.push(this.shows_only_artwork(figure));
            cx.drop_foreign(figure.properties, Position::File);
            let (entry, anchor) = match cx.noted(figure.properties, &ENTRIES) {
                Some(noted) => {
                    let anchor = noted.mark(Mark::In).filter(|anchor| units.contains_key(anchor));
                    (this.restore_entry(cx, id, noted, anchor.map_or(design.unit, |anchor| units[&anchor])), anchor)
                }
                None if all_fresh && this.is_flat(id) => {
                    let name = ids.claim(cx.builder.names_mut(), figure.name, "shape");
                    (this.fresh_entry(cx, id, name, Pen::plain(design.unit)), None)
                }
                None => continue,
            };
            let name = entry.name(Attr::Id).unwrap_or_default();
            this.entries.insert(id, (entry.tag, name));
            match anchor.filter(|_| entry.tag == Tag::EntryStandard || !cx.moved_entries.contains(&name)) {
                Some(anchor) => anchored.entry(anchor).or_default().push(entry),
                None => homeless.push((id, entry)),
            }
        }
        root.visit_sections(&mut |draft| {
            if let Some(entries) = draft.mark(Mark::Anchor).and_then(|anchor| anchored.remove(&anchor)) {
                draft.fill_gap(entries);
            }
        });
        for (figure, entry) in homeless {
            this.file_entry(cx, root, figure, entry);
        }
        this
    }

    /// Reads the line descriptions. Returns the unit of each dictionary of shapes, by its anchor.
    fn survey(&mut self, cx: &Back, root: &mut Draft) -> FxHashMap<i32, Unit> {
        let mut units = FxHashMap::default();
        root.visit_sections(&mut |draft| match (draft.tag, draft.mark(Mark::Anchor)) {
            (Tag::DictionaryLineDesc, _) => self.read_line_descs(cx, draft, cx.unit_of(draft)),
            (Tag::DictionaryStandard | Tag::DictionaryUser, Some(anchor)) => {
                units.insert(anchor, cx.unit_of(draft));
            }
            _ => {}
        });
        units
    }

    fn shows_only_artwork(&self, figure: &Figure) -> bool {
        let mut visible = figure.items.iter().filter(|item| !item.blanked).peekable();
        let is_plain = |item: &Item| {
            let is_nested_flat = if let Shape::Figure(inner) = item.shape { self.is_flat(inner.figure) } else { true };
            item.level.is_none() && item.role == Role::Artwork && is_nested_flat
        };
        visible.peek().is_some() && visible.all(is_plain)
    }

    /// Whether one element can stand for the figure.
    pub fn is_flat(&self, figure: FigureId) -> bool {
        self.is_flat[figure.index()]
    }

    /// The tag and id of the element that refers to a figure, if it is an entry.
    pub(super) fn reference(&self, figure: FigureId) -> Option<(Tag, Name)> {
        let &(entry, id) = self.entries.get(&figure)?;
        Some((if entry == Tag::EntryStandard { Tag::StandardPrimitiveRef } else { Tag::UserPrimitiveRef }, id))
    }

    fn read_line_descs(&mut self, cx: &Back, dictionary: &Draft, unit: Unit) {
        for entry in &dictionary.children {
            let (Some(id), Some(desc)) = (entry.name(Attr::Id), entry.child(Tag::LineDesc)) else { continue };
            let spelled = desc.name(Attr::LineEnd).map_or("", |end| cx.names()[end].trim());
            let end = LINE_ENDS
                .iter()
                .find(|pair| pair.1.as_str().eq_ignore_ascii_case(spelled))
                .map_or(LineEnd::Round, |pair| pair.0);
            let width = desc.number(Attr::LineWidth).unwrap_or(0.0).max(0.0) * unit.mm() / cx.design.unit.mm();
            self.line_descs.insert(id, Stroke { width, end });
        }
    }

    /// Adds an entry, written in the design's unit, to the dictionary of its kind.
    fn file_entry(&self, cx: &mut Back, root: &mut Draft, figure: FigureId, mut entry: Draft) {
        let tag = if entry.tag == Tag::EntryStandard { Tag::DictionaryStandard } else { Tag::DictionaryUser };
        let dictionary = root.ensure(Tag::Content).ensure_before(tag, &[Tag::DictionaryUser, Tag::DictionaryFirmware]);
        if !dictionary.has(Attr::Units) {
            dictionary.set(Attr::Units, cx.units_name());
        }
        let unit = cx.unit_of(dictionary);
        if unit != cx.design.unit {
            entry.children = vec![self.figure_contents(cx, figure, Pen::new(unit, cx.design.unit, None))];
        }
        dictionary.children.push(entry);
    }

    fn restore_entry(&self, cx: &mut Back, figure: FigureId, mut entry: Draft, unit: Unit) -> Draft {
        let pen = Pen::new(unit, cx.design.unit, None);
        let Some(shapes) = self.restore_shapes(cx, figure, pen) else {
            let id = entry.name(Attr::Id).unwrap_or_default();
            let mut fresh = self.fresh_entry(cx, figure, id, pen);
            if entry.tag == Tag::EntryUser {
                fresh.children = vec![Draft::new(Tag::UserSpecial).holding(std::mem::take(&mut fresh.children))];
                fresh.tag = Tag::EntryUser;
            } else if fresh.tag == Tag::EntryUser {
                cx.moved_entries.insert(id);
                return self.fresh_entry(cx, figure, id, Pen::plain(cx.design.unit));
            }
            return fresh;
        };
        entry.fill_gap(shapes);
        entry
    }

    /// The figure's shape elements from their notes; none if the figure must be written fresh.
    pub(super) fn restore_shapes(&self, cx: &mut Back, figure: FigureId, pen: Pen) -> Option<Vec<Draft>> {
        let mut nesting = Nesting::default();
        for item in &cx.design.figures[figure].items {
            match cx.notes.chain_in(item.properties) {
                Some(chain) => {
                    let leaf = chain
                        .leaf()
                        .filter(|&leaf| matches!(cx.notes.kind(leaf), Kind::Note(tag) if tag.is_primitive()));
                    if leaf.and_then(|leaf| cx.draft(leaf)).is_some_and(|leaf| needs_baking(cx, &leaf)) {
                        return None;
                    }
                    self.restore_item(cx, &mut nesting, chain, item, pen);
                }
                None if item.blanked || cx.notes.is_derived(item.properties) => {}
                None => return None,
            }
        }
        Some(nesting.finish())
    }

    fn fresh_entry(&self, cx: &mut Back, figure: FigureId, id: Name, pen: Pen) -> Draft {
        let shape = self.figure_contents(cx, figure, pen);
        let is_standard = shape.tag == Tag::Contour || shape.tag.is_primitive();
        let shape = if shape.tag.is_reference() { Draft::new(Tag::UserSpecial).holding([shape]) } else { shape };
        Draft::new(if is_standard { Tag::EntryStandard } else { Tag::EntryUser }).with(Attr::Id, id).holding([shape])
    }

    /// One shape element for all that the figure shows.
    fn figure_contents(&self, cx: &mut Back, figure: FigureId, pen: Pen) -> Draft {
        let visible = cx.design.figures[figure].items.iter().filter(|item| !item.blanked);
        let mut shapes: Vec<_> = visible.map(|item| self.fresh_shape(cx, &item.shape, pen)).collect();
        if shapes.len() == 1 { shapes.remove(0) } else { Draft::new(Tag::UserSpecial).holding(shapes) }
    }

    /// The figure as one shape element: a reference if it needs no moving.
    pub(super) fn fresh_figure(&self, cx: &mut Back, figure: FigureId, pen: Pen) -> Draft {
        match self.reference(figure) {
            Some((tag, id)) if pen.frame == Pen::new(pen.unit, cx.design.unit, None).frame => {
                Draft::new(tag).with(Attr::Id, id)
            }
            _ => self.figure_contents(cx, figure, pen),
        }
    }
}
