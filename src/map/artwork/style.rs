//! LineDesc and FillDesc: how an outline becomes what is seen.

use rustc_hash::FxHashMap;

use super::patterns::{Dashes, hatching};
use crate::geometry::{LineEnd, Path, Point, Stroke, Unit};
use crate::ipc::xml::{self, FillProperty, LineProperty};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Flash, FlashForm, PropertyId, Shape};
use crate::map::context::Forward;
use crate::map::notes::{NoteWriter, held};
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
pub struct Appearance {
    /// The shape that stands for the element and carries its note.
    pub primary: Shape,
    /// Whether the extras replace the primary shape rather than add to it.
    pub hidden: bool,
    pub extras: Vec<Shape>,
    /// Whether it removes material.
    pub clears: bool,
}

impl Appearance {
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

pub const LINE_ENDS: [(LineEnd, xml::LineEnd); 3] = [
    (LineEnd::Round, xml::LineEnd::Round),
    (LineEnd::Square, xml::LineEnd::Square),
    (LineEnd::Flat, xml::LineEnd::None),
];

pub fn end_spelling(end: LineEnd) -> &'static str {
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

impl<'a> Styles<'a> {
    pub fn add_dictionary(&mut self, cx: &mut Forward, dictionary: Element<'a>, unit: Unit) {
        for entry in dictionary.children() {
            if let (Some(id), Some(desc)) = (entry.name(Attr::Id), entry.children().next())
                && self.0.insert((desc.tag(), id), (desc, unit)).is_some()
            {
                cx.warn_of(WarningKind::DuplicateName, entry, "dictionary entry", id);
            }
        }
    }

    /// The element's description of one kind, inline or by reference, and the factor from the
    /// description's unit to `unit`.
    fn find(
        &self,
        cx: &mut Forward,
        element: Element<'a>,
        [inline, reference]: [Tag; 2],
        unit: Unit,
    ) -> Option<(Element<'a>, f64)> {
        let Some(reference) = element.child(reference) else { return Some((element.child(inline)?, 1.0)) };
        let id = reference.name(Attr::Id).unwrap_or_default();
        let found = self.0.get(&(inline, id)).map(|&(desc, own)| (desc, own.mm() / unit.mm()));
        if found.is_none() {
            cx.warn_of(WarningKind::DanglingReference, reference, inline.name(cx.names), id);
        }
        found
    }

    /// The element's own line description, in `unit`.
    pub fn line(&self, cx: &mut Forward, element: Element<'a>, unit: Unit) -> Option<Line> {
        let (desc, factor) = self.find(cx, element, [Tag::LineDesc, Tag::LineDescRef], unit)?;
        let desc = desc.cast::<xml::LineDesc>()?;
        let stated = cx.understood(*desc, Attr::LineEnd, desc.line_end());
        let end = LINE_ENDS.iter().find(|pair| Some(pair.1) == stated).map_or(LineEnd::Round, |pair| pair.0);
        let width = cx.required(*desc, Attr::LineWidth);
        if width < 0.0 {
            cx.warn(WarningKind::InvalidValue, *desc, "a negative lineWidth, taken as 0");
        }
        let width = if factor == 1.0 { width } else { unit.tolerance().computed(width * factor) }.max(0.0);
        let property = cx.understood(*desc, Attr::LineProperty, desc.line_property()).unwrap_or(LineProperty::Solid);
        Some(Line { stroke: Stroke { width, end }, property })
    }

    /// Solid areas and flashes, filled and edged as `element` describes.
    pub fn filled(&self, cx: &mut Forward, element: Element<'a>, mut solids: Vec<Shape>, unit: Unit) -> Appearance {
        if solids.is_empty() {
            return Appearance::nothing();
        }
        let desc = self.find(cx, element, [Tag::FillDesc, Tag::FillDescRef], unit);
        let stated = desc.and_then(|(desc, _)| {
            cx.understood(desc, Attr::FillProperty, desc.cast::<xml::FillDesc>()?.fill_property())
        });
        let fill = stated.unwrap_or(FillProperty::Fill);
        let mut extras = Vec::new();
        if let (FillProperty::Hatch | FillProperty::Mesh, Some((desc, factor))) = (fill, desc) {
            extras = hatching(cx, desc, factor, fill == FillProperty::Mesh, &solids, unit.tolerance());
        }
        let is_solid = matches!(fill, FillProperty::Fill | FillProperty::Void);
        if let Some(line) = self.line(cx, element, unit).filter(|line| line.stroke.width > 0.0) {
            for edge in solids.iter().flat_map(edges_of) {
                let appearance = stroked(cx, element, edge, Some(line));
                extras.extend(if appearance.hidden { appearance.extras } else { vec![appearance.primary] });
            }
        }
        if !is_solid {
            for solid in &mut solids {
                hollow(solid);
            }
        }
        let primary = solids.remove(0);
        solids.append(&mut extras);
        Appearance { primary, hidden: false, extras: solids, clears: fill == FillProperty::Void }
    }
}

/// A path drawn with a line description.
pub fn stroked(cx: &mut Forward, element: Element, path: Path, line: Option<Line>) -> Appearance {
    let stroke = line.map(|line| line.stroke);
    let mut appearance = match path.points[..] {
        [] => return Appearance::nothing(),
        [only] => Appearance::of(dot(only, stroke)),
        _ => Appearance::of(Shape::Curve(path, stroke)),
    };
    appearance.clears = line.is_some_and(|line| line.property == LineProperty::Erase);
    if let (Shape::Curve(path, _), Some(line)) = (&appearance.primary, line)
        && let Some(dashes) = Dashes::of(path, line)
        && cx.afford(dashes.vertices(), element.position())
    {
        (appearance.extras, appearance.hidden) = (dashes.shapes(), true);
    }
    appearance
}

/// The note of a child of a curve, with vacancies if it is the LineDesc that the curve's stroke holds.
pub fn line_note(notes: &mut NoteWriter, child: Element, stroke: Option<Stroke>) -> PropertyId {
    let Some(stroke) = stroke.filter(|_| child.tag() == Tag::LineDesc) else { return notes.whole(child) };
    let end = notes.names.intern(end_spelling(stroke.end));
    notes.whole_but(child, held(&[(Attr::LineWidth, stroke.width.into()), (Attr::LineEnd, end.into())]))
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
