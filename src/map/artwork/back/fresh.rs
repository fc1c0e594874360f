//! Elements for LEP shapes that have no note.

use super::dictionaries::ShapeWriter;
use super::placement::{place, placed};
use crate::geometry::{Path, Placement, Point, Segment, Stroke, Tolerance};
use crate::ipc::{Attr, Tag};
use crate::lep::{Area, Flash, FlashForm, Shape, Text};
use crate::map::artwork::canvas::Pen;
use crate::map::artwork::primitives::{LOWER_LEFT, UPPER_RIGHT};
use crate::map::artwork::shapes::{CENTRE, END, START};
use crate::map::artwork::style::end_spelling;
use crate::map::artwork::xform::Frame;
use crate::map::context::Back;
use crate::map::notes::Draft;

impl ShapeWriter {
    /// An element such as Pad or Pin that shows the shape and has its Location at `origin`.
    pub fn fresh_around(&self, cx: &mut Back, tag: Tag, origin: Point, shape: &Shape) -> Draft {
        let placement = Placement::moved(origin);
        let content = self.fresh_shape(cx, shape, Pen::plain(cx.design.unit).within(Frame::placing(placement)));
        placed(cx, tag, placement).holding([content])
    }

    /// An element such as Features or Pad that shows the shape.
    pub fn fresh_placed(&self, cx: &mut Back, tag: Tag, shape: &Shape) -> Draft {
        let (placement, content) = match *shape {
            Shape::Flash(flash) => {
                let centred = Flash { at: Point::ORIGIN, rotation: 0.0, ..flash };
                (Placement::new(flash.at, flash.rotation, false), fresh_flash(cx, centred, cx.tolerance))
            }
            Shape::Figure(instance) => {
                (instance.placement, self.fresh_figure(cx, instance.figure, Pen::plain(cx.design.unit)))
            }
            _ => (Placement::IDENTITY, self.fresh_shape(cx, shape, Pen::plain(cx.design.unit))),
        };
        placed(cx, tag, placement).holding([content])
    }

    /// One shape element that `pen` would draw as this shape.
    pub(super) fn fresh_shape(&self, cx: &mut Back, shape: &Shape, pen: Pen) -> Draft {
        if !cx.notes.afford(1 + shape.vertices() / 16) {
            return Draft::new(Tag::UserSpecial);
        }
        if let Shape::Figure(instance) = shape {
            let inner = Pen { frame: pen.frame.then(Frame::placing(instance.placement.inverse())), ..pen };
            return self.fresh_figure(cx, instance.figure, inner);
        }
        let (mut shape, tolerance, frame) = (shape.clone(), pen.unit.tolerance(), pen.frame.inverse());
        if frame != Frame::IDENTITY {
            shape.transform(frame.scale, frame.placement, |v| tolerance.restored(v));
        }
        match shape {
            Shape::Point(at) => fresh_curve(cx, Path::through([at, at]), None),
            Shape::Curve(path, stroke) => fresh_curve(cx, path, stroke),
            Shape::Area(area) => fresh_contour(cx, *area),
            Shape::Flash(flash) => fresh_flash(cx, flash, tolerance),
            Shape::Text(text) => fresh_text(cx, &text),
            Shape::Figure(_) => Draft::new(Tag::UserSpecial),
        }
    }
}

pub fn line_desc(cx: &mut Back, stroke: Stroke) -> Draft {
    Draft::new(Tag::LineDesc)
        .with(Attr::LineEnd, cx.intern(end_spelling(stroke.end)))
        .with(Attr::LineWidth, stroke.width)
}

fn fresh_curve(cx: &mut Back, path: Path, stroke: Option<Stroke>) -> Draft {
    let only = path.segments().next().filter(|_| path.points.len() == 2);
    let draft = match only {
        Some(Segment::Line { from, to }) => Draft::new(Tag::Line).with_point(START, from).with_point(END, to),
        Some(Segment::Arc { from, to, centre, clockwise }) => Draft::new(Tag::Arc)
            .with_point(START, from)
            .with_point(END, to)
            .with_point(CENTRE, centre)
            .with(Attr::Clockwise, clockwise),
        None => Draft::new(Tag::Polyline).with_path(path),
    };
    draft.holding([line_desc(cx, stroke.unwrap_or_default())])
}

/// An Outline of no width.
pub fn fresh_outline(cx: &mut Back, path: Path) -> Draft {
    Draft::new(Tag::Outline).holding([Draft::new(Tag::Polygon).with_path(path), line_desc(cx, Stroke::default())])
}

fn fresh_contour(cx: &mut Back, area: Area) -> Draft {
    let hollow = (!area.solid).then(|| Draft::new(Tag::FillDesc).with(Attr::FillProperty, cx.intern("HOLLOW")));
    let cutouts = area.islands.into_iter().map(|island| Draft::new(Tag::Cutout).with_path(island));
    Draft::new(Tag::Contour).holding([Draft::new(Tag::Polygon).with_path(area.outer).holding(hollow)]).holding(cutouts)
}

/// A primitive if the flash is centred and square to the axes, else a Contour.
fn fresh_flash(cx: &mut Back, flash: Flash, tolerance: Tolerance) -> Draft {
    if flash.at != Point::ORIGIN || flash.rotation % 90.0 != 0.0 {
        let mut area = flash.to_area();
        for path in area.islands.iter_mut().chain([&mut area.outer]) {
            path.transform(false, |p| p.map(|v| tolerance.restored(v)));
        }
        return fresh_contour(cx, area);
    }
    let sized = |tag, along: f64, across: f64| {
        let (width, height) = if flash.rotation % 180.0 == 0.0 { (along, across) } else { (across, along) };
        Draft::new(tag).with(Attr::Width, width).with(Attr::Height, height)
    };
    match flash.form {
        FlashForm::Circle { diameter } => Draft::new(Tag::Circle).with(Attr::Diameter, diameter),
        FlashForm::Rectangle { width, height } => sized(Tag::RectCenter, width, height),
        FlashForm::Canoe { length, width } => sized(Tag::Oval, length, width),
        FlashForm::Donut { outer, inner } => Draft::new(Tag::Donut)
            .with(Attr::Shape, cx.intern("ROUND"))
            .with(Attr::OuterDiameter, outer)
            .with(Attr::InnerDiameter, inner),
    }
}

fn fresh_text(cx: &Back, text: &Text) -> Draft {
    let turn = Placement { at: Point::ORIGIN, ..text.placement };
    let tidy = |v| cx.tolerance.computed(v);
    let corner = turn.inverse().apply(text.placement.at).map(tidy);
    let mut bounds = Draft::new(Tag::BoundingBox);
    for ([x, y], point) in [(LOWER_LEFT, corner), (UPPER_RIGHT, (corner + text.size).map(tidy))] {
        bounds = bounds.with(x, point.x).with(y, point.y);
    }
    let points = (text.size.y * cx.design.unit.mm() / 25.4 * 72.0).round().clamp(1.0, 1e6);
    let mut draft = Draft::new(Tag::Text).with(Attr::TextString, text.string).with(Attr::FontSize, points);
    place(cx, &mut draft, turn);
    draft.holding([bounds])
}
