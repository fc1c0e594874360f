//! Geometry and annotation (2.3.4.1, 2.3.4.2, 3.4.3).

use rustc_hash::FxHashSet;

use super::{Mark, Protocol, Tag};
use crate::check::edges::{Edge, Edges};
use crate::check::rules::Rule;
use crate::check::space::{Spot, vertex};
use crate::geometry::{Point, Segment};
use crate::iges::code::{SOLID_FILL, UNFILLED};
use crate::iges::{Entity, Kind, form};
use crate::limits;

/// The tags that only a closed curve can carry.
const OF_CLOSED_CURVES: [Tag; 5] = [Tag::LayerOutline, Tag::Fiducial, Tag::ComponentKeep, Tag::TraceKeep, Tag::ViaKeep];

impl Protocol<'_, '_> {
    pub(super) fn check_geometry(&mut self, entity: Entity<'_>) {
        if let Some(z) = heights(entity).into_iter().find(|z| z.abs() > self.resolution) {
            self.report(Rule::LepPlane, entity, format_args!("a type {} entity has Z = {z}", entity.kind));
        }
        self.check_placement(entity);
        match entity.kind {
            Kind::LINE | Kind::ARC => self.check_size(entity),
            Kind::COPIOUS_DATA | Kind::COMPOSITE_CURVE => self.check_chain(entity),
            Kind::SECTIONED_AREA => self.check_fill(entity),
            Kind::NOTE => self.check_note(entity),
            _ => {}
        }
        if let Some(tag) = OF_CLOSED_CURVES.into_iter().find(|&tag| self.has(entity, tag))
            && self.is_open(entity)
        {
            self.report(Rule::LepClosed, entity, format_args!("a curve tagged {} is open", tag.name()));
        }
    }

    fn check_placement(&mut self, entity: Entity<'_>) {
        let takes_none = match entity.kind {
            Kind::FLASH | Kind::CONNECT_POINT | Kind::NETWORK_DEFINITION => true,
            Kind::POINT => self.has(entity, Mark::DrilledHole),
            _ => self.has(entity, Tag::PadstackDefinition),
        };
        if takes_none && !entity.matrix.is_null() {
            self.report(Rule::LepMatrix, entity, format_args!("this type {} entity may have no matrix", entity.kind));
        }
        let scales = match entity.kind {
            Kind::SUBFIGURE_INSTANCE => 5..=5,
            Kind::NETWORK_INSTANCE => 5..=7,
            _ => return,
        };
        if let Some(scale) = scales.map(|index| entity.real_or(index, 1.0)).find(|&scale| scale != 1.0) {
            self.report(Rule::LepMatrix, entity, format_args!("an instance is scaled by {scale}"));
        }
        if self.matrices(entity).any(|matrix| [4, 8, 12].iter().any(|&index| matrix.real(index) != 0.0)) {
            self.report(Rule::LepMatrix, entity, "an instance's matrix translates");
        }
    }

    fn check_size(&mut self, curve: Entity<'_>) {
        let (what, size) = match curve.kind {
            Kind::LINE => ("a line's length", Spot::at(curve, 1).distance(Spot::at(curve, 4))),
            _ => ("an arc's radius", curve.point(2).distance(curve.point(4))),
        };
        // A length of exactly the resolution can come out a little under it.
        if size == 0.0 || size < self.resolution * 0.999 {
            self.report(Rule::LepTiny, curve, format_args!("{what} is {}", size as f32));
        }
    }

    fn check_chain(&mut self, curve: Entity<'_>) {
        let (what, count, least) = match (curve.kind, curve.form) {
            (Kind::COMPOSITE_CURVE, _) => ("curves in a composite curve", curve.count(1), 2),
            (_, form::CLOSED_CURVE) => ("lines in a polygon", curve.count(2).saturating_sub(1), 3),
            _ => ("points in a multi-line", curve.count(2), 3),
        };
        if count < least {
            // A source can hold a polygon of no area, but nothing forces the other two on a writer.
            let rule = if curve.form == form::CLOSED_CURVE { Rule::LepSelfTouching } else { Rule::LepCurve };
            return self.report(rule, curve, format_args!("{count} {what}, where {least} are needed"));
        }
        if self.opening(curve) == Some(0.0) && curve.form != form::CLOSED_CURVE {
            self.require(Rule::LepCurve, curve, "a closed curve", &[Mark::Closure]);
        }
        // The outline of a part or a board is a 100, a 102 or a 106 of form 63 (2.3.9.3, 2.3.9.5).
        let is_outline = self.has_any(curve, &[Tag::PhysicalOutline, Tag::LayerOutline]);
        if is_outline && curve.is(Kind::COPIOUS_DATA, form::LINEAR_PATH) && !self.is_open(curve) && !self.is_flat(curve)
        {
            self.report(Rule::LepCurve, curve, "an outline is a multi-line, not a Simple Closed Planar Curve");
        }
        // Joins and outlines may not cross themselves. A stroke that is neither, such as the digit 4, is
        // only a Multi-Line or a Composite Curve (3.4.3.4, 3.4.3.8), which may.
        let has_purpose = is_outline || self.has_any(curve, &OF_CLOSED_CURVES) || self.has(curve, Tag::Path);
        let is_lettering = self.has(curve, Mark::LineWidening) && !has_purpose;
        if is_lettering || self.parent(curve).is_some_and(|parent| parent.kind == Kind::COMPOSITE_CURVE) {
            return;
        }
        match self_contact(self.chain(curve), !self.is_open(curve), self.resolution / 2.0, 10.0 * self.slack) {
            Some(Contact::At(at)) => {
                self.report(Rule::LepSelfTouching, curve, format_args!("at ({}, {})", at.x as f32, at.y as f32));
            }
            Some(Contact::Unknown) => {
                self.findings.skip("curves that touch themselves", "one is too tangled to search")
            }
            None => {}
        }
    }

    /// The curve's points in its own definition space, with chords in place of arcs.
    fn chain(&self, curve: Entity<'_>) -> Vec<Point> {
        if curve.kind != Kind::COMPOSITE_CURVE {
            return self.points(curve);
        }
        let (mut chain, mut seen) = (Vec::new(), FxHashSet::default());
        for part in self.all(curve.members()) {
            // Flattening a shared part for every use of it could take any time.
            if self.parents[part.pointer.index()] != curve.pointer || !seen.insert(part.pointer) {
                break;
            }
            chain.extend(self.points(part).into_iter().map(|xy| self.place(part, Spot { xy, z: 0.0 }).xy));
        }
        chain
    }

    fn points(&self, curve: Entity<'_>) -> Vec<Point> {
        match curve.kind {
            Kind::LINE => vec![curve.point(1), curve.point(4)],
            Kind::COPIOUS_DATA => (0..curve.count(2)).map(|number| vertex(curve, number).xy).collect(),
            Kind::ARC => {
                let mut points = vec![curve.point(4)];
                let arc =
                    Segment::Arc { centre: curve.point(2), from: curve.point(4), to: curve.point(6), clockwise: false };
                arc.flatten_into(self.slack / 2.0, &mut points);
                points
            }
            _ => Vec::new(),
        }
    }

    fn check_fill(&mut self, area: Entity<'_>) {
        if !matches!(area.integer(2), UNFILLED | SOLID_FILL) {
            self.report(Rule::LepFill, area, format_args!("pattern {} is neither 0 nor 19", area.integer(2)));
        }
        let encloses = |curve: &Entity<'_>| {
            matches!(curve.kind, Kind::ARC | Kind::COMPOSITE_CURVE | Kind::FLASH)
                || curve.is(Kind::COPIOUS_DATA, form::CLOSED_CURVE)
        };
        for curve in self.space.all(area.boundaries()).filter(|curve| !encloses(curve)) {
            let message = format_args!("the boundary D{} is a {}/{}", curve.pointer.0, curve.kind, curve.form);
            self.report(if self.is_flat(curve) { Rule::LepSelfTouching } else { Rule::LepFill }, area, message);
        }
    }

    fn check_note(&mut self, note: Entity<'_>) {
        for first in (2..note.own_count()).step_by(12) {
            let font = note.real_or(first + 3, 1.0);
            if note.string(first + 11).is_empty() {
                self.report(Rule::LepText, note, "a string is empty");
            } else if ![1.0, 1001.0, 1002.0, 1003.0].contains(&font) {
                self.report(Rule::LepText, note, format_args!("font {font} is not 1, 1001, 1002 or 1003"));
            }
        }
    }
}

/// The numbers that are zero if the entity lies in the plane, or for a matrix, keeps things in it.
fn heights(entity: Entity<'_>) -> Vec<f64> {
    let indices: &[usize] = match entity.kind {
        Kind::ARC => &[1],
        Kind::LINE => &[3, 6],
        Kind::POINT | Kind::CONNECT_POINT => &[3],
        Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE => &[4],
        Kind::MATRIX => &[9, 10, 12],
        Kind::COPIOUS_DATA if entity.integer(1) == 1 => &[3],
        Kind::COPIOUS_DATA => return (0..entity.count(2)).map(|number| vertex(entity, number).z).collect(),
        _ => &[],
    };
    indices.iter().map(|&index| entity.real(index)).filter(|&z| z != 0.0).collect()
}

pub(super) enum Contact {
    At(Point),
    /// The search was given up.
    Unknown,
}

/// A place where the chain comes within `gap` of itself after running at least `detour` away.
pub(super) fn self_contact(chain: Vec<Point>, is_closed: bool, gap: f64, detour: f64) -> Option<Contact> {
    if !chain.iter().all(|p| p.length() <= limits::COORDINATE) {
        return None;
    }
    let mut along = vec![0.0];
    chain.windows(2).for_each(|ends| along.push(along[along.len() - 1] + ends[0].distance(ends[1])));
    let total = along[along.len() - 1];
    let edges = Edges::of_chain(chain);
    // Past this, the edges are so tangled that the search would take quadratic time.
    let mut budget = limits::NEIGHBOURS * along.len();
    edges.points().windows(2).enumerate().find_map(|(first, ends)| {
        let edge = Edge { from: ends[0], to: ends[1] };
        edges.find(edge.bounds().grown(gap), |second, other| {
            let Some(left) = budget.checked_sub(1) else { return Some(Contact::Unknown) };
            budget = left;
            let around = if is_closed { total - along[second + 1] + along[first] } else { f64::MAX };
            if (along[second] - along[first + 1]).min(around) < detour {
                return None;
            }
            let (a, b) = edge.closest(other);
            (a.distance(b) <= gap).then_some(Contact::At(a))
        })
    })
}
