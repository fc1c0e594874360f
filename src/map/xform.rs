//! Xform and Location (IEC 61182-2, 4.3).

use super::carry::{blank, held};
use super::draft::Draft;
use super::{Back, Forward};
use crate::geometry::{Path, Placement, Point, Tolerance};
use crate::ipc::{Attr, Element, Tag};
use crate::lep::{PropertyId, Shape};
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

impl<'a> Forward<'a> {
    pub(super) fn xform(&mut self, element: Element) -> Xform {
        let at = element.child(Tag::Location).map_or(Point::ORIGIN, |location| self.required_point(location, XY));
        let Some(xform) = element.child(Tag::Xform) else { return Xform::read(|_| None, None, at) };
        let stated =
            Xform::read(|attr| xform.number(attr), self.understood(xform, Attr::Mirror, xform.flag(Attr::Mirror)), at);
        self.understood(xform, Attr::Rotation, xform.number(Attr::Rotation));
        if xform.get(Attr::Scale).is_some_and(|scale| scale != stated.scale.into()) {
            self.warn(WarningKind::InvalidValue, xform, "Xform scale, taken as 1");
        }
        stated
    }

    pub(super) fn frame(&mut self, element: Element) -> Frame {
        self.xform(element).frame(self.tolerance)
    }

    /// The note of a child of `parent`, with blanks if it is the Xform or Location that an
    /// instance's placement holds.
    pub(super) fn placement_note(&mut self, parent: Element<'a>, child: Element<'a>) -> PropertyId {
        let is_first = || parent.child(child.tag()).is_some_and(|first| first.index() == child.index());
        match child.tag() {
            Tag::Location if is_first() => self.whole_but(child, blank(&XY)),
            Tag::Xform if is_first() => {
                let rotation = Placement::normal_angle(child.number(Attr::Rotation).unwrap_or(0.0));
                let mirror = child.flag(Attr::Mirror) == Some(true);
                self.whole_but(child, held(&[(Attr::Rotation, rotation.into()), (Attr::Mirror, mirror.into())]))
            }
            _ => self.whole(child),
        }
    }
}

impl Back<'_> {
    pub(super) fn frame(&self, draft: &Draft) -> Frame {
        Xform::of_draft(draft, self.names()).frame(self.tolerance)
    }

    /// Writes a Location and orientation into the element. A spelling such as `rotation="360"`
    /// stays for as long as it is true.
    pub(super) fn place(&self, draft: &mut Draft, placement: Placement) {
        let stated = Xform::of_draft(draft, self.names()).placement;
        let missing = |draft: &Draft, tag| draft.child(tag).is_none();
        if missing(draft, Tag::Location) && placement.at != Point::ORIGIN {
            let index = draft.children.iter().position(|child| child.tag == Tag::Xform).map_or(0, |index| index + 1);
            draft.children.insert(index, Draft::new(Tag::Location));
        }
        if let Some(location) = draft.child_mut(Tag::Location) {
            location.fill_or_add_point(XY, placement.at);
        }
        if missing(draft, Tag::Xform) && placement.rotation == 0.0 && !placement.mirror {
            return;
        }
        let xform = draft.ensure_before(Tag::Xform, &[Tag::Location]);
        if stated.rotation != placement.rotation || xform.is_vacant(Attr::Rotation) {
            xform.set(Attr::Rotation, placement.rotation);
        }
        if stated.mirror != placement.mirror || xform.is_vacant(Attr::Mirror) {
            xform.set(Attr::Mirror, placement.mirror);
        }
    }

    /// A new element with this placement.
    pub(super) fn placed(&self, tag: Tag, placement: Placement) -> Draft {
        let mut draft = Draft::new(tag).holding([Draft::new(Tag::Location).at(placement.at)]);
        self.place(&mut draft, placement);
        draft
    }
}
