//! How a foreign part lies, where its instance leaves that to its tags and its pins (2.3.6.2).

use crate::geometry::{Placement, Point};
use crate::iges::{Entity, Kind};
use crate::lep::decode::output::Output;
use crate::lep::decode::source::{Frame, Source};
use crate::lep::tag::Tag;
use crate::lep::{Package, PackageId};
use crate::warning::WarningKind;

pub(super) struct Orientation {
    pub frame: Frame,
    /// Whether the instance's connect points are in the package's coordinates rather than the board's.
    pub has_local_pins: bool,
}

/// `stated` is what the instance's position, scale and matrix say. `turns_over` is whether its side is
/// not the one that its package is drawn for.
pub(super) fn orientation(
    source: Source<'_>,
    instance: Entity<'_>,
    package: PackageId,
    stated: Frame,
    turns_over: bool,
    out: &mut Output,
) -> Orientation {
    let pins = pin_pairs(source, instance, &out.design.packages[package]);
    let tolerance = out.tolerance;
    // Senders print few digits.
    let reach = 10.0 * tolerance.same_place;
    let fits = |frame: Frame| pins.iter().all(|&(defined, at)| frame.apply(defined, tolerance).distance(at) <= reach);
    let mut frame = stated;
    if instance.matrix.is_null() && matches!(instance.kind, Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE) {
        let degrees = tagged_degrees(source, instance, out);
        let mirror = turns_over && !stated.placement.mirror;
        // The protocol does not say whether a part is turned over before it is rotated, or after.
        let readings = [(degrees, mirror), (if mirror { -degrees } else { degrees }, mirror), (degrees, false)];
        let right_angles = [mirror, !mirror].into_iter().flat_map(|flip| [0.0, 90.0, 180.0, 270.0].map(|a| (a, flip)));
        let frame_of = |(degrees, mirror)| turned(stated, degrees, mirror);
        frame = readings.into_iter().map(frame_of).find(|&frame| fits(frame)).unwrap_or_else(|| {
            let Some(by_pins) = right_angles.map(frame_of).find(|&frame| fits(frame)) else {
                return frame_of(readings[0]);
            };
            let subject = "the rotation of a part whose tags do not put its pins in their places, by one that does";
            out.warn(WarningKind::Approximated, instance, subject);
            by_pins
        });
    }
    Orientation { frame, has_local_pins: !fits(frame) && fits(Frame::IDENTITY) }
}

/// For each pin that the instance lists: where its package has it, and where the instance says that it is.
fn pin_pairs(source: Source<'_>, instance: Entity<'_>, package: &Package) -> Vec<(Point, Point)> {
    let mut pairs = Vec::new();
    for (pin, pointer) in package.pins.iter().zip(instance.connect_points()) {
        if let Some(point) = source.get(pointer).filter(|point| point.kind == Kind::CONNECT_POINT)
            && let Ok(frame) = source.frame(point)
        {
            pairs.push((pin.at, frame.apply(source.point(point, 1), source.tolerance)));
        }
    }
    pairs
}

/// The tag counts quarter turns. A number too large for that is taken for degrees.
fn tagged_degrees(source: Source<'_>, instance: Entity<'_>, out: &mut Output) -> f64 {
    let value = source.tag_number(instance, Tag::InstanceRotation, 0, out).unwrap_or(0.0);
    if value.abs() <= 4.0 { 90.0 * value } else { value }
}

/// The frame mirrored, and then rotated counter-clockwise, about its own position.
fn turned(frame: Frame, degrees: f64, mirror: bool) -> Frame {
    let linear = Placement { at: Point::ORIGIN, ..frame.placement }
        .then(Placement::new(Point::ORIGIN, 0.0, mirror))
        .then(Placement::new(Point::ORIGIN, degrees, false));
    Frame { placement: Placement { at: frame.placement.at, ..linear }, ..frame }
}
