//! Chains of lines and true arcs.

use super::{length_mm, pair, tolerance};
use crate::geometry::{self, Path, Placement};
use crate::lep::Design;

/// A chain of straight lines and circular arcs.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve(pub(super) Path);

/// One piece of a [`Curve`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// Where it starts.
    pub from_mm: [f64; 2],
    /// Where it ends. A full circle ends where it starts.
    pub to_mm: [f64; 2],
    /// An arc's centre; `None` for a straight line.
    pub centre_mm: Option<[f64; 2]>,
    /// The degrees that an arc turns about its centre, negative if clockwise; zero for a straight line.
    pub sweep: f64,
}

impl Curve {
    /// `path` and `placement` are in the design's unit.
    pub(super) fn placed(design: &Design, path: &Path, placement: Placement) -> Self {
        let (mut path, place) = (path.clone(), placement.mapper());
        path.transform(placement.mirror, |point| place(point).map(|length| length_mm(design, length)));
        Self(path)
    }

    /// Its lines and arcs, in order.
    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        self.0.segments().map(|segment| {
            let (from, to) = segment.ends();
            let centre = if let geometry::Segment::Arc { centre, .. } = segment { Some(centre) } else { None };
            let sweep = segment.sweep().to_degrees();
            Segment { from_mm: pair(from), to_mm: pair(to), centre_mm: centre.map(pair), sweep }
        })
    }

    /// Its vertices, with chords that stray about 1 µm at most in place of arcs.
    pub fn points_mm(&self) -> Vec<[f64; 2]> {
        self.0.flattened(tolerance().chord).into_iter().map(pair).collect()
    }

    /// Its length, along the true arcs.
    pub fn length_mm(&self) -> f64 {
        self.0.segments().map(geometry::Segment::length).sum()
    }
}
