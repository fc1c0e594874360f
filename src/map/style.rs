//! LineDesc and FillDesc: how an outline becomes what is seen.

use rustc_hash::FxHashMap;

use super::carry::held;
use super::chains::Pen;
use super::draft::Draft;
use super::note::Mark;
use super::{Back, Forward, patterns};
use crate::geometry::{LineEnd, Path, Point, Stroke, Unit};
use crate::ipc::xml::{self, FillProperty, LineProperty};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Flash, FlashForm, PropertyId, Shape};
use crate::names::Name;
use crate::warning::WarningKind;

/// The entries of DictionaryLineDesc and DictionaryFillDesc, each with its dictionary's unit.
#[derive(Default)]
pub struct Styles<'a>(FxHashMap<(Tag, Name), (Element<'a>, Unit)>);

#[derive(Clone, Copy, Debug)]
pub struct Line {
    pub stroke: Stroke,
    pub property: LineProperty,
}

/// What one element draws.
pub struct Look {
    /// The shape that stands for the element and carries its note.
    pub primary: Shape,
    /// Whether the extras replace the primary shape rather than add to it.
    pub hidden: bool,
    pub extras: Vec<Shape>,
    /// Whether it removes material.
    pub clears: bool,
}

impl Look {
    pub fn of(primary: Shape) -> Self {
        Self { primary, hidden: false, extras: Vec::new(), clears: false }
    }

    pub fn nothing() -> Self {
        Self { hidden: true, ..Self::of(Shape::Point(Point::ORIGIN)) }
    }

    pub fn shapes_mut(&mut self) -> impl Iterator<Item = &mut Shape> {
        std::iter::once(&mut self.primary).chain(&mut self.extras)
    }
}

const LINE_ENDS: [(LineEnd, xml::LineEnd); 3] = [
    (LineEnd::Round, xml::LineEnd::Round),
    (LineEnd::Square, xml::LineEnd::Square),
    (LineEnd::Flat, xml::LineEnd::None),
];

fn end_spelling(end: LineEnd) -> &'static str {
    LINE_ENDS[end as usize].1.as_str()
}

/// A path of no length, as far as it shows.
pub fn dot(at: Point, stroke: Option<Stroke>) -> Shape {
    let form = match stroke.filter(|stroke| stroke.width > 0.0) {
        Some(Stroke { width, end: LineEnd::Round }) => FlashForm::Circle { diameter: width },
        Some(Stroke { width, end: LineEnd::Square }) => FlashForm::Rectangle { width, height: width },
        _ => return Shape::Point(at),
    };
    Shape::Flash(Flash { form, at, rotation: 0.0 })
}

impl<'a> Forward<'a> {
    pub(super) fn index_styles(&mut self, dictionary: Element<'a>, unit: Unit) {
        for entry in dictionary.children() {
            if let (Some(id), Some(desc)) = (entry.name(Attr::Id), entry.children().next())
                && self.styles.0.insert((desc.tag(), id), (desc, unit)).is_some()
            {
                self.warn_of(WarningKind::DuplicateName, entry, "dictionary entry", id);
            }
        }
    }

    /// The element's description of one kind, inline or by reference, and the factor from the
    /// description's unit to `unit`.
    fn style(&mut self, element: Element<'a>, [inline, reference]: [Tag; 2], unit: Unit) -> Option<(Element<'a>, f64)> {
        let Some(reference) = element.child(reference) else { return Some((element.child(inline)?, 1.0)) };
        let id = reference.name(Attr::Id).unwrap_or_default();
        let found = self.styles.0.get(&(inline, id)).map(|&(desc, own)| (desc, own.mm() / unit.mm()));
        if found.is_none() {
            self.warn_of(WarningKind::DanglingReference, reference, inline.name(self.names), id);
        }
        found
    }

    /// The element's own line description, in `unit`.
    pub(super) fn line(&mut self, element: Element<'a>, unit: Unit) -> Option<Line> {
        let (desc, factor) = self.style(element, [Tag::LineDesc, Tag::LineDescRef], unit)?;
        let desc = desc.cast::<xml::LineDesc>()?;
        let stated = self.understood(*desc, Attr::LineEnd, desc.line_end());
        let end = LINE_ENDS.iter().find(|pair| Some(pair.1) == stated).map_or(LineEnd::Round, |pair| pair.0);
        let width = self.required(*desc, Attr::LineWidth);
        if width < 0.0 {
            self.warn(WarningKind::InvalidValue, *desc, "a negative lineWidth, taken as 0");
        }
        let width = if factor == 1.0 { width } else { unit.tolerance().computed(width * factor) }.max(0.0);
        let property = self.understood(*desc, Attr::LineProperty, desc.line_property()).unwrap_or(LineProperty::Solid);
        Some(Line { stroke: Stroke { width, end }, property })
    }

    /// A path drawn with a line description.
    pub(super) fn stroked(&mut self, element: Element, path: Path, line: Option<Line>) -> Look {
        let stroke = line.map(|line| line.stroke);
        let mut look = match path.points[..] {
            [] => return Look::nothing(),
            [only] => Look::of(dot(only, stroke)),
            _ => Look::of(Shape::Curve(path, stroke)),
        };
        look.clears = line.is_some_and(|line| line.property == LineProperty::Erase);
        if let (Shape::Curve(path, _), Some(line)) = (&look.primary, line)
            && let Some(dashes) = patterns::Dashes::of(path, line)
            && self.afford(dashes.vertices(), element.position())
        {
            (look.extras, look.hidden) = (dashes.shapes(), true);
        }
        look
    }

    /// Solid areas and flashes, filled and edged as `element` describes.
    pub(super) fn filled(&mut self, element: Element<'a>, mut solids: Vec<Shape>, pen: Pen) -> Look {
        if solids.is_empty() {
            return Look::nothing();
        }
        let desc = self.style(element, [Tag::FillDesc, Tag::FillDescRef], pen.unit);
        let stated = desc.and_then(|(desc, _)| {
            self.understood(desc, Attr::FillProperty, desc.cast::<xml::FillDesc>()?.fill_property())
        });
        let fill = stated.unwrap_or(FillProperty::Fill);
        let mut extras = Vec::new();
        if let (FillProperty::Hatch | FillProperty::Mesh, Some((desc, factor))) = (fill, desc) {
            extras = self.hatching(desc, factor, fill == FillProperty::Mesh, &solids, pen);
        }
        let is_solid = matches!(fill, FillProperty::Fill | FillProperty::Void);
        if let Some(line) = self.line(element, pen.unit).filter(|line| line.stroke.width > 0.0) {
            for edge in solids.iter().flat_map(edges_of) {
                let look = self.stroked(element, edge, Some(line));
                extras.extend(if look.hidden { look.extras } else { vec![look.primary] });
            }
        }
        if !is_solid {
            solids.iter_mut().for_each(hollow);
        }
        let primary = solids.remove(0);
        solids.append(&mut extras);
        Look { primary, hidden: false, extras: solids, clears: fill == FillProperty::Void }
    }

    /// The note of a child of a curve, with blanks if it is the LineDesc that the curve's stroke holds.
    pub(super) fn line_note(&mut self, child: Element<'a>, stroke: Option<Stroke>) -> PropertyId {
        let Some(stroke) = stroke.filter(|_| child.tag() == Tag::LineDesc) else { return self.whole(child) };
        let end = self.design.names.intern(end_spelling(stroke.end));
        self.whole_but(child, held(&[(Attr::LineWidth, stroke.width.into()), (Attr::LineEnd, end.into())]))
    }
}

fn edges_of(solid: &Shape) -> Vec<Path> {
    let area = match solid {
        Shape::Area(area) => (**area).clone(),
        Shape::Flash(flash) => flash.to_area(),
        _ => return Vec::new(),
    };
    std::iter::once(area.outer).chain(area.islands).collect()
}

fn hollow(shape: &mut Shape) {
    if let Shape::Flash(flash) = shape {
        *shape = Shape::Area(Box::new(flash.to_area()));
    }
    if let Shape::Area(area) = shape {
        area.solid = false;
    }
}

impl Back<'_> {
    pub(super) fn index_line_descs(&mut self, dictionary: &Draft, unit: Unit) {
        for entry in &dictionary.children {
            let (Some(id), Some(desc)) = (entry.name(Attr::Id), entry.child(Tag::LineDesc)) else { continue };
            let spelled = desc.name(Attr::LineEnd).map_or("", |end| self.names()[end].trim());
            let end = LINE_ENDS
                .iter()
                .find(|pair| pair.1.as_str().eq_ignore_ascii_case(spelled))
                .map_or(LineEnd::Round, |pair| pair.0);
            let width = desc.number(Attr::LineWidth).unwrap_or(0.0).max(0.0) * unit.mm() / self.design.unit.mm();
            self.line_descs.insert(id, Stroke { width, end });
        }
    }

    pub(super) fn line_desc(&mut self, stroke: Stroke) -> Draft {
        Draft::new(Tag::LineDesc)
            .with(Attr::LineEnd, self.intern(end_spelling(stroke.end)))
            .with(Attr::LineWidth, stroke.width)
    }

    /// Makes the curve's description agree with `stroke`, which is in the design's unit and scale.
    pub(super) fn restore_line(&mut self, draft: &mut Draft, stroke: Stroke, pen: Pen) {
        if draft.is(Mark::Inherited) {
            return;
        }
        let local = Stroke { width: pen.frame.unscaled(stroke.width, pen.unit.tolerance()), ..stroke };
        let referenced = draft
            .child(Tag::LineDescRef)
            .map(|reference| self.line_descs.get(&reference.name(Attr::Id).unwrap_or_default()));
        match (referenced, draft.child_mut(Tag::LineDesc)) {
            (Some(Some(entry)), _)
                if entry.end == stroke.end && self.same_width(entry.width, local.width, pen.unit) => {}
            (None, Some(desc)) => {
                desc.fill_or_add(Attr::LineWidth, local.width);
                if desc.has(Attr::LineEnd) || stroke.end != LineEnd::Round {
                    desc.fill_or_add(Attr::LineEnd, self.intern(end_spelling(stroke.end)));
                }
            }
            _ => {
                draft.children.retain(|child| !matches!(child.tag, Tag::LineDesc | Tag::LineDescRef));
                draft.children.push(self.line_desc(local));
            }
        }
    }

    fn same_width(&self, in_design_unit: f64, width: f64, unit: Unit) -> bool {
        (in_design_unit * self.design.unit.mm() - width * unit.mm()).abs() < 1e-7
    }
}
