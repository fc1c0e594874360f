//! Elements for LEP shapes and properties that have no note.

use super::Back;
use super::back::Kind;
use super::chains::Pen;
use super::draft::Draft;
use super::shapes::{CENTRE, END, START};
use super::xform::Frame;
use crate::geometry::{Path, Placement, Point, Segment, Stroke};
use crate::ipc::{Attr, Tag};
use crate::lep::{Area, Flash, FlashForm, PropertySet, Shape, Value};
use crate::warning::{Position, WarningKind};

impl Back<'_> {
    /// An element such as Features or Pad that shows the shape.
    pub(super) fn fresh_placed(&mut self, tag: Tag, shape: &Shape) -> Draft {
        let (placement, content) = match *shape {
            Shape::Flash(flash) => {
                let centred = Flash { at: Point::ORIGIN, rotation: 0.0, ..flash };
                (Placement::new(flash.at, flash.rotation, false), self.fresh_flash(centred, self.plain_pen()))
            }
            Shape::Figure(instance) => (instance.placement, self.fresh_reference(instance.figure)),
            _ => (Placement::IDENTITY, self.fresh_in(shape, self.plain_pen())),
        };
        self.placed(tag, placement).holding([content])
    }

    /// For shapes in the design's own unit and coordinates.
    pub(super) fn plain_pen(&self) -> Pen {
        Pen::new(self.design.unit, self.design.unit, None)
    }

    /// One shape element that `pen` would draw as this shape.
    pub(super) fn fresh_in(&mut self, shape: &Shape, pen: Pen) -> Draft {
        if !self.afford(1 + shape.vertices() / 16) {
            return Draft::new(Tag::UserSpecial);
        }
        if let Shape::Figure(instance) = shape {
            let inner = Pen { frame: pen.frame.then(Frame::placing(instance.placement.inverse())), ..pen };
            return self.fresh_figure(instance.figure, inner);
        }
        let (mut shape, tolerance, frame) = (shape.clone(), pen.unit.tolerance(), pen.frame.inverse());
        if frame != Frame::IDENTITY {
            shape.transform(frame.scale, frame.placement, |v| tolerance.restored(v));
        }
        match shape {
            Shape::Point(at) => self.fresh_curve(Path::through([at, at]), None),
            Shape::Curve(path, stroke) => self.fresh_curve(path, stroke),
            Shape::Area(area) => self.fresh_contour(*area),
            Shape::Flash(flash) => self.fresh_flash(flash, pen),
            Shape::Text(text) => self.fresh_text(&text),
            Shape::Figure(_) => Draft::new(Tag::UserSpecial),
        }
    }

    pub(super) fn fresh_curve(&mut self, path: Path, stroke: Option<Stroke>) -> Draft {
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
        draft.holding([self.line_desc(stroke.unwrap_or_default())])
    }

    /// An Outline of no width.
    pub(super) fn fresh_outline(&mut self, path: Path) -> Draft {
        Draft::new(Tag::Outline).holding([Draft::new(Tag::Polygon).with_path(path), self.line_desc(Stroke::default())])
    }

    fn fresh_contour(&mut self, area: Area) -> Draft {
        let hollow = (!area.solid).then(|| Draft::new(Tag::FillDesc).with(Attr::FillProperty, self.intern("HOLLOW")));
        let cutouts = area.islands.into_iter().map(|island| Draft::new(Tag::Cutout).with_path(island));
        Draft::new(Tag::Contour)
            .holding([Draft::new(Tag::Polygon).with_path(area.outer).holding(hollow)])
            .holding(cutouts)
    }

    /// A primitive if the flash is centred and square to the axes, else a Contour.
    fn fresh_flash(&mut self, flash: Flash, pen: Pen) -> Draft {
        if flash.at != Point::ORIGIN || flash.rotation % 90.0 != 0.0 {
            let (mut area, tolerance) = (flash.to_area(), pen.unit.tolerance());
            area.islands
                .iter_mut()
                .chain([&mut area.outer])
                .for_each(|path| path.transform(false, |p| p.map(|v| tolerance.restored(v))));
            return self.fresh_contour(area);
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
                .with(Attr::Shape, self.intern("ROUND"))
                .with(Attr::OuterDiameter, outer)
                .with(Attr::InnerDiameter, inner),
        }
    }

    /// The set's properties from other programs, as NonstandardAttributes.
    pub(super) fn foreign_attributes(&mut self, set: PropertySet, position: Position) -> Vec<Draft> {
        let (design, mut drafts) = (self.design, Vec::new());
        for id in self.each(set, Kind::Foreign).collect::<Vec<_>>() {
            let property = design.properties.get(id);
            let spelled = property.values.iter().map(|value| match *value {
                Value::None => Some(String::new()),
                Value::Integer(number) => Some(number.to_string()),
                Value::Real(number) => Some(number.to_string()),
                Value::Logical(truth) => Some(truth.to_string()),
                Value::String(text) => Some(design.names[text].to_owned()),
                Value::Pointer(_) => None,
            });
            let kind = match property.values {
                [Value::Integer(_)] => "INTEGER",
                [Value::Real(_)] => "DOUBLE",
                [Value::Logical(_)] => "BOOLEAN",
                _ => "STRING",
            };
            match self.afford(1 + property.values.len() / 4).then(|| spelled.collect::<Option<Vec<_>>>()).flatten() {
                Some(values) => drafts.push(self.attribute(&design.names[property.name], kind, &values.join(", "))),
                None => self.warn_unrepresentable(id, position),
            }
        }
        drafts
    }

    pub(super) fn attribute(&mut self, name: &str, kind: &str, value: &str) -> Draft {
        let [name, kind, value] = [name, kind, value].map(|text| self.intern(text));
        Draft::new(Tag::NonstandardAttribute).with(Attr::Name, name).with(Attr::Type, kind).with(Attr::Value, value)
    }

    /// Reports other programs' properties on an object whose element cannot hold attributes.
    pub(super) fn drop_foreign(&mut self, set: PropertySet, position: Position) {
        for id in self.each(set, Kind::Foreign).collect::<Vec<_>>() {
            self.warn_unrepresentable(id, position);
        }
    }

    fn warn_unrepresentable(&mut self, id: crate::lep::PropertyId, position: Position) {
        let name = &self.design.names[self.design.properties.get(id).name];
        self.warnings.add(WarningKind::Unrepresentable, position, format_args!("property \"{name}\""));
    }
}
