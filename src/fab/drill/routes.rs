//! The paths along which round tools cut out a slot. Like every size in a drill file, theirs are finished sizes.

use crate::fab::grid::tolerance;
use crate::fab::oval::Oval;
use crate::fab::profile::EXPORTED_SAG;
use crate::geometry::{LineEnd, Path, Point, Region, Ring, Stroke, fitted};

/// The router bits that are tried on a slot that is no oval, the largest first.
const BITS: [f64; 7] = [2.0, 1.6, 1.2, 1.0, 0.8, 0.6, 0.4];
/// The widest tool that a fabricator is taken to have. A wider oval is cleared with one of the bits.
const WIDEST: f64 = 6.5;
/// The play that lets a bit into a slot of just its own width, where its centre would have no room at all.
const SNUG: f64 = 0.004;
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
        let oval = exact.or_else(|| Oval::of(&outline, EXPORTED_SAG)).filter(|_| islands.is_empty());
        // The width is measured, not stated, so digits finer than the measurement are noise.
        let pass = oval.map(|oval| Route { diameter: (oval.width * 1e3).round() / 1e3, points: oval.ends.to_vec() });
        if let Some(route) = pass.filter(|route| route.diameter <= WIDEST) {
            return Self { routes: vec![route], ..Self::default() };
        }
        let slot = Region::enclosed(&outline, islands, tolerance());
        let mut router = Router { slot: &slot, cut: Vec::new(), routing: Self::default() };
        let mut largest = None;
        for bit in BITS.into_iter().flat_map(|diameter| [0.0, SNUG].map(|play| Bit { diameter, play })) {
            let reach = reach(&slot, bit);
            if reach.is_empty() {
                continue;
            }
            if is_cleared(&slot, &reach) {
                // Chords break the path of a bit that just fits into many, each with a plunge of its own.
                let pieces = |bit: &Bit| shrunk(&slot, bit.depth(1)).polygons.len();
                router.pocket(std::cmp::min_by_key(bit, Bit { play: SNUG, ..bit }, pieces), &reach);
                return router.routing;
            }
            if bit.play == 0.0 {
                largest.get_or_insert((bit, reach));
            }
        }
        if let Some((bit, reach)) = largest {
            router.pocket(bit, &reach);
        }
        let finest = Bit { diameter: FINEST, play: 0.0 };
        router.pocket(finest, &reach(&slot, finest));
        Self { sharp: true, ..router.routing }
    }
}

#[derive(Clone, Copy)]
struct Bit {
    diameter: f64,
    /// How far it may cut beyond the slot's edge.
    play: f64,
}

impl Bit {
    /// How far inside the edge its centre runs on a pass, counted from 1.
    fn depth(self, pass: usize) -> f64 {
        pass as f64 * self.diameter / 2.0 - self.play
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
    fn pocket(&mut self, bit: Bit, reach: &[Ring]) {
        let diameter = bit.diameter;
        let reach = Region::union_of(reach, tolerance());
        for pass in 1..=MOST_PASSES {
            let centres = shrunk(self.slot, bit.depth(pass));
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
        self.cut.extend(shrunk(self.slot, bit.depth(MOST_PASSES)).into_rings());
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
fn reach(slot: &Region, bit: Bit) -> Vec<Ring> {
    let centres = shrunk(slot, bit.depth(1));
    let mut rings: Vec<_> = centres.rings().map(|ring| swept(ring, bit.diameter)).collect();
    rings.extend(centres.into_rings());
    rings
}

fn is_cleared(region: &Region, cut: &[Ring]) -> bool {
    shrunk(&Region::difference_of(region.rings(), cut, tolerance()), THIN).is_empty()
}
