//! Text and embedded fonts (IEC 61182-2, 5.8.2 and 5.9).

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::canvas::Pen;
use super::painter::Painter;
use super::primitives::{LOWER_LEFT, UPPER_RIGHT};
use super::style::Appearance;
use super::xform::Frame;
use crate::geometry::{Bounds, Placement, Point, Unit};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{Shape, Text};
use crate::names::Name;
use crate::warning::WarningKind;

/// How the subject of a warning starts if a font lacks one of a text's characters.
pub const MISSING_GLYPH: &str = "glyph ";

/// The font dictionary. An external font has no glyphs.
#[derive(Default)]
pub struct Fonts<'a> {
    definitions: FxHashMap<Name, (Element<'a>, Unit)>,
    drawn: FxHashMap<Name, Rc<Font>>,
}

type Font = FxHashMap<char, Glyph>;

struct Glyph {
    bounds: Bounds,
    shapes: Vec<Shape>,
}

impl<'a> Fonts<'a> {
    pub fn add_dictionary(&mut self, dictionary: Element<'a>, unit: Unit) {
        for entry in dictionary.children() {
            if let (Some(id), Some(definition)) = (entry.name(Attr::Id), entry.children().next()) {
                self.definitions.insert(id, (definition, unit));
            }
        }
    }
}

impl<'a> Painter<'_, 'a> {
    fn bounding_box(&mut self, element: Element) -> Bounds {
        Bounds::of([self.cx.required_point(element, LOWER_LEFT), self.cx.required_point(element, UPPER_RIGHT)])
    }

    fn font(&mut self, reference: Element<'a>) -> Option<Rc<Font>> {
        let id = reference.name(Attr::Id).unwrap_or_default();
        if let Some(font) = self.library.fonts.drawn.get(&id) {
            return Some(font.clone());
        }
        let Some(&(definition, unit)) = self.library.fonts.definitions.get(&id) else {
            self.cx.warn_of(WarningKind::DanglingReference, reference, "font", id);
            return None;
        };
        // A glyph that sets text in its own font finds the font empty.
        self.library.fonts.drawn.insert(id, Rc::default());
        let pen = Pen::new(unit, self.cx.design.unit, None);
        let pen = Pen { line: self.library.styles.line(self.cx, definition, unit), ..pen };
        let mut font = Font::default();
        for glyph in definition.children().filter(|child| child.tag() == Tag::Glyph) {
            let code = glyph
                .str(Attr::CharCode)
                .and_then(|hex| u32::from_str_radix(hex.trim(), 16).ok())
                .and_then(char::from_u32);
            if let Some(code) = self.cx.understood(glyph, Attr::CharCode, code) {
                let stated = self.bounding_box(glyph);
                let bounds = Bounds { min: stated.min * pen.frame.scale, max: stated.max * pen.frame.scale };
                let pieces = self.draw_apart(glyph.children(), pen, glyph).into_iter();
                font.insert(
                    code,
                    Glyph {
                        bounds,
                        shapes: pieces.filter(|p| !p.item.blanked && !p.clears).map(|p| p.item.shape).collect(),
                    },
                );
            }
        }
        let font = Rc::new(font);
        self.library.fonts.drawn.insert(id, font.clone());
        Some(font)
    }

    /// A Text before its Xform. Where the font is embedded, its glyphs replace the General Note.
    pub(super) fn text(&mut self, element: Element<'a>) -> Appearance {
        let string = element.name(Attr::TextString).unwrap_or_default();
        let bounds = element.child(Tag::BoundingBox).map(|bounds| self.bounding_box(bounds));
        let Some(bounds) = bounds.filter(|bounds| bounds.size().x > 0.0 && bounds.size().y > 0.0) else {
            self.cx.warn_of(WarningKind::DegenerateShape, element, "the box of text", string);
            return Appearance::nothing();
        };
        if string.is_empty() {
            return Appearance::nothing();
        }
        let size = bounds.size().map(|v| self.cx.tolerance.computed(v));
        let mut appearance =
            Appearance::of(Shape::Text(Box::new(Text { string, placement: Placement::moved(bounds.min), size })));
        if let Some(font) =
            element.child(Tag::FontRef).and_then(|reference| self.font(reference)).filter(|font| !font.is_empty())
        {
            (appearance.extras, appearance.hidden) =
                (self.set_glyphs(element, &self.cx.names[string], &font, bounds), true);
        }
        appearance
    }

    /// Sets the glyphs' boxes side by side, as large as fits `bounds` from its lower left corner.
    fn set_glyphs(&mut self, element: Element, string: &str, font: &Font, bounds: Bounds) -> Vec<Shape> {
        let space = font.values().map(|glyph| glyph.bounds.size().x).fold(0.0, f64::max);
        let (mut line, mut extent, mut advance) = (Vec::new(), Bounds::EMPTY, 0.0);
        for character in string.chars() {
            let Some(glyph) = font.get(&character) else {
                if !character.is_whitespace() {
                    self.cx.warn(WarningKind::DanglingReference, element, format_args!("{MISSING_GLYPH}{character:?}"));
                }
                advance += space;
                continue;
            };
            let shift = Placement::moved(Point::new(advance - glyph.bounds.min.x, 0.0));
            extent = extent.union(shift.apply_bounds(glyph.bounds));
            advance += glyph.bounds.size().x;
            line.push((glyph, shift));
        }
        let scale = (bounds.size().x / advance).min(bounds.size().y / extent.size().y);
        let vertices = line.iter().flat_map(|(glyph, _)| &glyph.shapes).map(|shape| 8 + shape.vertices()).sum();
        if !(1e-9..1e9).contains(&scale) || !self.cx.afford(vertices, element.position()) {
            return Vec::new();
        }
        let fit = Frame { scale, placement: Placement::moved(bounds.min - Point::new(0.0, extent.min.y * scale)) };
        let mut shapes = Vec::new();
        for (glyph, shift) in line {
            for mut shape in glyph.shapes.iter().cloned() {
                self.library.figures.apply(self.cx, Frame::placing(shift).then(fit), &mut shape);
                shapes.push(shape);
            }
        }
        shapes
    }
}
