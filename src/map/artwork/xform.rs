//! Xform and Location (IEC 61182-2, 4.3).

use crate::geometry::{Path, Placement, Point, Tolerance};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{PropertyId, Shape};
use crate::map::context::{Back, Forward};
use crate::map::notes::{Draft, NoteWriter, held, vacant};
use crate::names::Names;
use crate::warning::WarningKind;

pub const XY: [Attr; 2] = [Attr::X, Attr::Y];

/// Scales this far from 1 are no board's, and would overflow when nested.
const SCALES: std::ops::RangeInclusive<f64> = 1e-6..=1e6;

/// A scaling about the origin, then a placement.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    pub scale: f64,
    pub placement: Placement,
}

impl Frame {
    pub const IDENTITY: Self = Self::scaling(1.0);

    pub const fn scaling(scale: f64) -> Self {
        Self { scale, placement: Placement::IDENTITY }
    }

    pub const fn placing(placement: Placement) -> Self {
        Self { scale: 1.0, placement }
    }

    /// The frame that an element's own Xform and Location make.
    pub fn of(cx: &mut Forward, element: Element) -> Self {
        Xform::of(cx, element).frame(cx.tolerance)
    }

    pub fn of_draft(cx: &Back, draft: &Draft) -> Self {
        Xform::of_draft(draft, cx.names()).frame(cx.tolerance)
    }

    pub fn then(self, outer: Self) -> Self {
        if self == Self::IDENTITY {
            return outer;
        }
        let scale = (self.scale * outer.scale).clamp(1e-12, 1e12);
        Self { scale, placement: self.placement.map(|v| v * outer.scale).then(outer.placement) }
    }

    pub fn inverse(self) -> Self {
        Self { scale: 1.0 / self.scale, placement: self.placement.inverse().map(|v| v / self.scale) }
    }

    /// Leaves the shape's numbers untouched if there is nothing to do.
    pub fn apply(self, shape: &mut Shape, tolerance: Tolerance) {
        if self != Self::IDENTITY {
            shape.transform(self.scale, self.placement, |v| tolerance.computed(v));
        }
    }

    pub fn apply_path(self, path: &mut Path, tidy: impl Fn(f64) -> f64 + Copy) {
        if self != Self::IDENTITY {
            let place = self.placement.mapper();
            path.transform(self.placement.mirror, |p| place(p * self.scale).map(tidy));
        }
    }

    /// The length that this frame scales to `length`.
    pub fn unscaled(self, length: f64, tolerance: Tolerance) -> f64 {
        if self.scale == 1.0 { length } else { tolerance.restored(length / self.scale) }
    }
}

/// An element's Xform and first Location, as stated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Xform {
    pub offset: Point,
    pub scale: f64,
    /// The Location, with the rotation and mirror.
    pub placement: Placement,
}

impl Xform {
    fn read(number: impl Fn(Attr) -> Option<f64>, mirror: Option<bool>, at: Point) -> Self {
        let or_zero = |attr| number(attr).unwrap_or(0.0);
        Self {
            offset: Point::new(or_zero(Attr::XOffset), or_zero(Attr::YOffset)),
            scale: number(Attr::Scale).filter(|scale| SCALES.contains(scale)).unwrap_or(1.0),
            placement: Placement::new(at, or_zero(Attr::Rotation), mirror == Some(true)),
        }
    }

    pub fn of(cx: &mut Forward, element: Element) -> Self {
        let at = element.child(Tag::Location).map_or(Point::ORIGIN, |location| cx.required_point(location, XY));
        let Some(xform) = element.child(Tag::Xform) else { return Self::read(|_| None, None, at) };
        let stated =
            Self::read(|attr| xform.number(attr), cx.understood(xform, Attr::Mirror, xform.flag(Attr::Mirror)), at);
        cx.understood(xform, Attr::Rotation, xform.number(Attr::Rotation));
        if xform.get(Attr::Scale).is_some_and(|scale| scale != stated.scale.into()) {
            cx.warn(WarningKind::InvalidValue, xform, "Xform scale, taken as 1");
        }
        stated
    }

    pub fn of_draft(draft: &Draft, names: &Names) -> Self {
        let xform = draft.child(Tag::Xform);
        let at = draft.child(Tag::Location).map_or(Point::ORIGIN, Draft::point);
        Self::read(|attr| xform?.number(attr), xform.and_then(|xform| xform.flag(Attr::Mirror, names)), at)
    }

    pub fn frame(self, tolerance: Tolerance) -> Frame {
        let mut placement = self.placement;
        if self.offset != Point::ORIGIN {
            placement.at = placement.apply(self.offset * self.scale).map(|v| tolerance.computed(v));
        }
        Frame { scale: self.scale, placement }
    }

    /// The Location and orientation that give this Xform's frame the placement `placed`.
    pub fn location_for(self, placed: Placement, tolerance: Tolerance) -> Placement {
        if self.offset == Point::ORIGIN {
            return placed;
        }
        Placement { at: placed.apply(self.offset * -self.scale).map(|v| tolerance.restored(v)), ..placed }
    }
}

/// The note of a child of `parent`, with vacancies if it is the Xform or Location that an
/// instance's placement holds.
pub fn placement_note(notes: &mut NoteWriter, parent: Element, child: Element) -> PropertyId {
    let is_first = || parent.child(child.tag()).is_some_and(|first| first.index() == child.index());
    match child.tag() {
        Tag::Location if is_first() => notes.whole_but(child, vacant(&XY)),
        Tag::Xform if is_first() => {
            let rotation = Placement::normal_angle(child.number(Attr::Rotation).unwrap_or(0.0));
            let mirror = child.flag(Attr::Mirror) == Some(true);
            notes.whole_but(child, held(&[(Attr::Rotation, rotation.into()), (Attr::Mirror, mirror.into())]))
        }
        _ => notes.whole(child),
    }
}
