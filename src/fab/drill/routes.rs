//! The paths along which round tools cut out a slot. Like every size in a drill file, theirs are finished sizes.

use crate::fab::grid::tolerance;
use crate::fab::oval::Oval;
use crate::fab::profile::EXPORTED_SAG;
use crate::geometry::{LineEnd, Path, Point, Region, Ring, Stroke, fitted};

/// The router bits that are tried on a slot that is no oval, the largest first.
const BITS: [f64; 7] = [2.0, 1.6, 1.2, 1.0, 0.8, 0.6, 0.4];
/// Stands for whatever the fabricator clears sharp corners with. It comes within 21 µm of a right angle.
pub const FINEST: f64 = 0.1;
/// Material that holds no circle of this radius counts as gone.
const THIN: f64 = 0.005;
/// Passes of one tool, each half its width further in. Any core that is left falls out, unless the slot has a floor.
const MOST_PASSES: usize = 100;

/// One plunge of a tool, and where it goes until it is lifted.
#[derive(Clone, Debug)]
pub struct Route {
    pub diameter: f64,
    /// At least two, which may be the same.
    pub points: Vec<Point>,
}

#[derive(Clone, Debug, Default)]
pub struct Routing {
    pub routes: Vec<Route>,
    /// Whether the slot has corners or necks that no usual bit fits.
    pub sharp: bool,
    /// Whether it is so wide that only its rim is routed.
    pub has_core: bool,
}

impl Routing {
    pub fn of(outline: &Path, islands: &[Path]) -> Self {
        // Fitting arcs can bend a straight side by as much as it mends a coarse end, so it is the second try.
        let exact = Oval::of(outline, tolerance().chord);
        let outline = fitted(outline, EXPORTED_SAG);
        if let Some(oval) = exact.or_else(|| Oval::of(&outline, EXPORTED_SAG)).filter(|_| islands.is_empty()) {
            // The width is measured, not stated, so digits finer than the measurement are noise.
            let route = Route { diameter: (oval.width * 1e3).round() / 1e3, points: oval.ends.to_vec() };
            return Self { routes: vec![route], ..Self::default() };
        }
        let slot = Region::enclosed(&outline, islands, tolerance());
        let fitting: Vec<_> =
            BITS.into_iter().map(|bit| (bit, reach(&slot, bit))).filter(|(_, reach)| !reach.is_empty()).collect();
        let whole = fitting.iter().find(|(_, reach)| is_cleared(&slot, reach));
        let mut router = Router { slot: &slot, cut: Vec::new(), routing: Self::default() };
        if let Some((bit, reach)) = whole.or(fitting.first()) {
            router.pocket(*bit, reach);
        }
        if whole.is_none() {
            router.routing.sharp = true;
            router.pocket(FINEST, &reach(&slot, FINEST));
        }
        router.routing
    }
}

struct Router<'a> {
    slot: &'a Region,
    /// Rings around all that the routes so far remove.
    cut: Vec<Ring>,
    routing: Routing,
}

impl Router<'_> {
    /// Follows the slot's edge, further in each time, until all that this tool can reach is gone.
    fn pocket(&mut self, diameter: f64, reach: &[Ring]) {
        let reach = Region::union_of(reach, tolerance());
        for pass in 1..=MOST_PASSES {
            let centres = shrunk(self.slot, pass as f64 * diameter / 2.0);
            if centres.is_empty() || is_cleared(&reach, &self.cut) {
                return;
            }
            for ring in centres.rings() {
                self.cut.push(swept(ring, diameter));
                self.routing.routes.push(Route { diameter, points: Path::polygon(ring.iter().copied()).points });
            }
        }
        // The core counts as gone, or a finer tool would be sent after it.
        self.routing.has_core = true;
        self.cut.extend(shrunk(self.slot, MOST_PASSES as f64 * diameter / 2.0).into_rings());
    }
}

/// What a tool removes on its way round a ring.
fn swept(ring: &Ring, diameter: f64) -> Ring {
    let closed = Path::polygon(ring.iter().copied());
    Stroke { width: diameter, end: LineEnd::Round }.outline(&closed.points, tolerance().chord)
}

/// What lies at least `depth` inside a region.
fn shrunk(region: &Region, depth: f64) -> Region {
    let rim: Vec<_> = region.rings().map(|ring| swept(ring, 2.0 * depth)).collect();
    Region::difference_of(region.rings(), &rim, tolerance())
}

/// Rings around all of a slot that a tool can remove without leaving it.
fn reach(slot: &Region, diameter: f64) -> Vec<Ring> {
    let centres = shrunk(slot, diameter / 2.0);
    let mut rings: Vec<_> = centres.rings().map(|ring| swept(ring, diameter)).collect();
    rings.extend(centres.into_rings());
    rings
}

fn is_cleared(region: &Region, cut: &[Ring]) -> bool {
    shrunk(&Region::difference_of(region.rings(), cut, tolerance()), THIN).is_empty()
}
