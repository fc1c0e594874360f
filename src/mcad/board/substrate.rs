//! A step's outline, and what is drilled or routed out of it.

use super::in_mm;
use crate::geometry::{Bounds, LineEnd, Path, Placement, Point, Stroke, fitted};
use crate::lep::{Design, Hole, HoleKind, NetId, Reach, Role, SiteId, Step};
use crate::mcad::shape::{Cover, THINNEST};
use crate::names::Name;
use crate::warning::{WarningKind, Warnings};

/// KiCad exports the arcs of outlines and slots as chords that stray 5 µm from them.
const EXPORTED_SAG: f64 = 0.006;
/// What an outline that stands in for a missing one leaves around the board's contents.
const MARGIN: f64 = 1.0;

/// A hole, slot or cavity.
#[derive(Clone)]
pub struct Cut {
    pub outer: Path,
    /// What is left standing within it.
    pub islands: Vec<Path>,
    pub plated: bool,
    pub net: Option<Name>,
    /// Its lengths are in the design's unit.
    pub reach: Reach,
    /// The first and last physical layer that back drills leave to its barrel.
    pub spared: (u32, u32),
}

impl Cut {
    /// An unplated one without islands.
    pub fn new(outer: Path, reach: Reach) -> Self {
        Self { outer, islands: Vec::new(), plated: false, net: None, reach, spared: (0, u32::MAX) }
    }

    pub fn curves(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.outer).chain(&self.islands)
    }

    pub fn placed(&self, placement: Placement) -> Self {
        let islands = self.islands.iter().map(|island| island.placed(placement)).collect();
        Self { outer: self.outer.placed(placement), islands, ..*self }
    }

    /// Its centre and radius, if it is a round hole.
    pub fn circle(&self) -> Option<(Point, f64)> {
        match (&self.outer.points[..], &self.outer.bends[..], &self.islands[..]) {
            ([start, _], [bend], []) => Some((bend.centre, start.distance(bend.centre))),
            _ => None,
        }
    }

    /// What it removes, with a margin all round.
    pub fn cover(&self, margin: f64) -> Cover {
        let mut cover = Cover::default();
        if let Some((centre, radius)) = self.circle() {
            cover.fill_simple(&Path::circle(centre, radius + margin), &[]);
            return cover;
        }
        cover.fill(&self.outer, &self.islands);
        for curve in self.curves().filter(|_| margin > 0.0) {
            cover.stroke(curve, Stroke { width: 2.0 * margin, end: LineEnd::Round });
        }
        cover
    }
}

/// A closed curve of the design, in millimetres and with its arcs restored.
pub fn contour(design: &Design, mut curve: Path) -> Path {
    curve.close();
    fitted(&in_mm(design, curve), EXPORTED_SAG)
}

/// The step's own outline and cutouts, which combine even-odd.
pub fn outline(design: &Design, step: &Step) -> Vec<Path> {
    design.outline(step).map(|curve| contour(design, curve.clone())).collect()
}

pub fn cuts(design: &Design, step: &Step, warnings: &mut Warnings) -> Vec<Cut> {
    let last_layer = design.last_layer();
    let name = |net: Option<NetId>| net.map(|net| step.nets[net].name);
    let mut cuts = Vec::new();
    for (site, hole) in design.holes(step) {
        let diameter = hole.diameter * design.unit.mm();
        if diameter < THINNEST {
            warnings.add(WarningKind::DegenerateShape, step.sites[site].position, "a hole without a diameter");
            continue;
        }
        let reach = hole.blind_span(last_layer).map_or(Reach::Through, |(first, last)| Reach::Layers(first, last));
        let mut cut = Cut::new(Path::circle(hole.at * design.unit.mm(), diameter / 2.0), reach);
        (cut.plated, cut.net) = (hole.plated, name(step.sites[site].net));
        cut.spared = spared(design, step, site, &hole).unwrap_or(cut.spared);
        cuts.push(cut);
    }
    for slot in design.slots(step) {
        if slot.reach == Reach::Unknown {
            warnings.add(WarningKind::Approximated, step.position, "a cavity of unknown depth, cut right through");
        }
        let mut cut = Cut::new(contour(design, slot.outline), slot.reach);
        cut.islands = slot.islands.into_iter().map(|island| contour(design, island)).collect();
        (cut.plated, cut.net) = (slot.plated, name(slot.net));
        if let Some(site) = slot.site {
            let holes = &design.padstacks[step.sites[site].padstack].holes;
            let square = holes.iter().find(|hole| hole.kind == HoleKind::Square);
            cut.spared = square.and_then(|hole| spared(design, step, site, hole)).unwrap_or(cut.spared);
        }
        cuts.push(cut);
    }
    cuts
}

/// The layers that a hole's barrel still joins, if it is back-drilled.
fn spared(design: &Design, step: &Step, site: SiteId, hole: &Hole) -> Option<(u32, u32)> {
    Some(design.barrel(&step.sites[site], hole)).filter(|&layers| hole.plated && layers != hole.span)
}

/// For a board without an outline: that of its largest layer, else a box around all that is on it.
pub fn stand_in_outline(design: &Design, step: &Step, warnings: &mut Warnings) -> Vec<Path> {
    let (curves, how) = match largest_layer_outline(design, step) {
        Some(curves) => (curves, "its largest layer's"),
        None => {
            let contents = contents(design, step);
            if contents.is_empty() {
                return Vec::new();
            }
            let corners = contents.grown(MARGIN / design.unit.mm()).corners();
            (vec![in_mm(design, Path::polygon(corners))], "a box 1 mm around its contents")
        }
    };
    let subject = format_args!("the outline of step {:?} ({how})", &design.names[step.name]);
    warnings.add(WarningKind::MissingValue, step.position, subject);
    curves
}

fn largest_layer_outline(design: &Design, step: &Step) -> Option<Vec<Path>> {
    let of_layers = step.items.iter().filter(|item| item.role == Role::LayerOutline && !item.blanked);
    let of_layers = of_layers.filter(|item| item.level.is_some_and(|level| design.levels[level].is_copper()));
    let area = |size: Point| size.x * size.y;
    let largest =
        of_layers.clone().max_by(|a, b| area(a.shape.bounds().size()).total_cmp(&area(b.shape.bounds().size())))?;
    let curves = of_layers.filter(|item| item.level == largest.level).filter_map(|item| item.shape.boundary());
    let mut repeats = crate::geometry::Repeats::default();
    Some(curves.filter(|curve| repeats.is_first(curve)).map(|curve| contour(design, curve)).collect())
}

/// Around the copper, holes and parts. Other layers count only without those: they often hold drawings.
fn contents(design: &Design, step: &Step) -> Bounds {
    let (mut board, mut drawings) = (Bounds::EMPTY, Bounds::EMPTY);
    design.draw_step(step, &mut |drawn| {
        let is_copper = drawn.level.is_some_and(|level| design.levels[level].is_copper());
        let bounds = if is_copper || matches!(drawn.role, Role::Slot { .. }) { &mut board } else { &mut drawings };
        *bounds = bounds.union(drawn.bounds());
    });
    let holes = design.holes(step).map(|(_, hole)| Bounds::of([hole.at]).grown(hole.diameter / 2.0));
    let parts =
        step.components.iter().map(|part| Bounds::of(part.pins.iter().map(|pin| pin.at).chain([part.placement.at])));
    let board = holes.chain(parts).fold(board, Bounds::union);
    if board.is_empty() { drawings } else { board }
}
