//! Net ties: where two nets are meant to meet. A tie excuses its own place and no other.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::conductors::{Conductor, Conductors, Form, Part};
use super::graph::Contact;
use crate::check::body::Body;
use crate::check::report::Findings;
use crate::check::rules::Rule;
use crate::check::spot::Subject;
use crate::geometry::{Bounds, LineEnd, Point, Region, Ring, Stroke};
use crate::lep::{Design, Named, NetShort, Owner, Package, Shape};
use crate::limits;

/// An overlap of two nets that comes this near to a tie's location is that tie.
const REACH_MM: f64 = 1.0;
/// A shape at a tie's location that measures more than this is a pour, and not the tie's own copper.
const LARGEST_BRIDGE_MM: f64 = 10.0;
/// A part with more pins than this is no net tie, whatever its package is called.
const MOST_TIE_PINS: usize = 8;

/// A seam and the operations on it cost about this many times as much as a walk along its ring.
const SEAM_COST: usize = 64;

/// The ties that parts stand for. Most exporters write no NetShort, and leave only the package's name to go by.
pub fn of_parts(Subject { design, step, names }: Subject<'_>, findings: &mut Findings) -> Vec<NetShort> {
    let is_tie = |package: &Package| {
        let letters = design.names[package.std_name].to_ascii_lowercase().replace(['-', '_', ' '], "");
        letters.contains("nettie") || (letters.contains("jumper") && letters.contains("bridged"))
    };
    let tie_packages: Vec<_> = design.packages.iter().map(is_tie).collect();
    let (mut ties, mut parts) = (Vec::new(), Vec::new());
    for part in step.components.iter().filter(|part| tie_packages[part.package.index()]) {
        let nets: BTreeSet<_> = part.pins.iter().filter_map(|pin| pin.net).collect();
        if nets.len() < 2 || part.pins.len() > MOST_TIE_PINS {
            continue;
        }
        let nets: Vec<_> = nets.into_iter().map(|net| design.names[step.nets[net].name].to_owned()).collect();
        let pins = part.pins.iter().map(|pin| pin.at);
        for at in pins.clone().chain([Bounds::of(pins).centre()]) {
            ties.push(NetShort { nets: nets.clone(), at: Some(at), ..NetShort::default() });
        }
        parts.push(names.of(Named::Part, part.ref_des));
    }
    if !parts.is_empty() && findings.wants(Rule::CopperShort) {
        let what = format!("shorts between the pins of {}", parts.join(", "));
        findings.skip(&what, "the package's name says that it is a net tie");
    }
    ties
}

/// The ties of one step.
pub struct Ties<'a> {
    design: &'a Design,
    conductors: &'a Conductors<'a>,
    by_net: FxHashMap<&'a str, Vec<&'a NetShort>>,
    /// What each conductor covers, by its layer and index.
    outlines: FxHashMap<(u32, usize), Vec<Ring>>,
    /// The ties and vertices that may still be looked at.
    budget: usize,
}

impl<'a> Ties<'a> {
    pub fn new(design: &'a Design, conductors: &'a Conductors<'a>, ties: impl Iterator<Item = &'a NetShort>) -> Self {
        let mut by_net: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for tie in ties {
            for net in &tie.nets {
                by_net.entry(net.as_str()).or_default().push(tie);
            }
        }
        Self { design, conductors, by_net, outlines: FxHashMap::default(), budget: limits::TIE_VERTICES }
    }

    /// Whether the limit was reached, after which no tie excuses anything.
    pub fn is_exhausted(&self) -> bool {
        self.budget == 0
    }

    /// A point of this contact between two nets that no tie accounts for, if there is one.
    pub fn unexcused(&mut self, nets: [&str; 2], contact: &Contact) -> Option<Point> {
        let ties = self.by_net.get(nets[0]).filter(|_| !self.is_exhausted()).map_or(&[][..], Vec::as_slice);
        self.budget = self.budget.saturating_sub(ties.iter().map(|tie| tie.nets.len()).sum());
        let is_on_layer = |tie: &NetShort| {
            let layers = tie.levels.iter().map(|&level| &self.design.levels[level]);
            let mut copper = layers.filter(|level| level.is_copper()).peekable();
            copper.peek().is_none() || copper.any(|level| level.layer == contact.layer)
        };
        let ties = ties.iter().filter(|tie| tie.nets.iter().any(|net| net == nets[1]) && is_on_layer(tie));
        // A tie that does not say where it is could be anywhere.
        let places: Vec<Point> = ties.map(|tie| tie.at).collect::<Option<_>>()?;
        let reach = REACH_MM / self.design.unit.mm();
        let Some(pair) = contact.conductors.filter(|_| !places.is_empty()) else {
            return Some(contact.at).filter(|at| places.iter().all(|place| place.distance(*at) > reach));
        };
        let both = pair.map(|index| &self.conductors.layers[&contact.layer][index]);
        if both.iter().any(|conductor| self.is_bridge(conductor, &places)) {
            return None;
        }
        let is_near = |place: &Point| both.iter().all(|conductor| conductor.bounds().grown(reach).contains(*place));
        if !places.iter().any(is_near) {
            return Some(contact.at);
        }
        // Two pours or bent tracks can meet at the tie and again far from it.
        let overlaps = Body::of_region(self.overlap(contact.layer, pair));
        let is_tied = |overlap: &Body| places.iter().any(|&place| overlap.comes_within(&Body::disc(place, 0.0), reach));
        overlaps.iter().find(|overlap| !is_tied(overlap)).map(Body::anchor)
    }

    /// Whether it is a tie's own copper: a pad or small shape at its location. A net's track is not.
    fn is_bridge(&self, conductor: &Conductor<'_>, places: &[Point]) -> bool {
        let is_track = matches!(
            (conductor.node.part, conductor.node.net, conductor.form),
            (Part::Drawn(Owner::Item(_)), Some(_), Form::Shape(Shape::Curve(..)))
        );
        let bounds = conductor.bounds();
        !is_track
            && bounds.size().length() * self.design.unit.mm() <= LARGEST_BRIDGE_MM
            && places.iter().any(|&place| bounds.contains(place))
    }

    /// Where two conductors of a layer overlap, or come near enough to touch.
    fn overlap(&mut self, layer: u32, pair: [usize; 2]) -> Region {
        let tolerance = self.design.tolerance();
        let both = pair.map(|index| &self.conductors.layers[&layer][index]);
        for (index, conductor) in pair.into_iter().zip(both) {
            self.outlines.entry((layer, index)).or_insert_with(|| conductor.rings(tolerance));
        }
        let vertices = |rings: &[Ring]| rings.iter().map(Vec::len).sum::<usize>();
        let mut outlines = pair.map(|index| self.outlines[&(layer, index)].as_slice());
        outlines.sort_by_key(|rings| vertices(rings));
        let [small, large] = outlines;
        self.budget = self.budget.saturating_sub(vertices(large) + vertices(small) * SEAM_COST);

        // Shapes that only abut have no area in common until one has a seam around it.
        let seam = Stroke { width: 8.0 * tolerance.chord, end: LineEnd::Round };
        let seams = small.iter().map(|ring| seam.outline(&[ring.as_slice(), &ring[..1]].concat(), tolerance.chord));
        let grown = Region::union_of(small.iter().chain(&Vec::from_iter(seams)), tolerance);
        let window = grown.bounds().grown(seam.width);
        let near = large.iter().filter(|ring| Bounds::of(ring.iter().copied()).meets(window));
        let near: Vec<_> = near.map(|ring| window.clip_ring(ring)).collect();
        grown.intersection(&Region::union_of(&near, tolerance), tolerance)
    }
}
