//! What is drilled and routed in one step, in millimetres.

use rustc_hash::FxHashMap;

use super::routes::{FINEST, Route, Routing};
use super::{Usage, loops};
use crate::fab::grid::{self, Dot};
use crate::fab::layout::Layout;
use crate::geometry::{Path, Point};
use crate::lep::{HoleKind, StepId, ToolSizes};
use crate::warning::{Position, WarningKind, Warnings};

/// One plunge of a tool.
#[derive(Clone)]
pub struct Cut {
    /// The centre of a hole, or the points of a route.
    pub points: Vec<Point>,
    pub diameter: f64,
    pub plated: bool,
    /// The first and last physical layer.
    pub span: (u32, u32),
    pub usage: Usage,
    pub position: Position,
}

pub fn cuts(layout: &Layout, id: StepId, sizes: &ToolSizes, warnings: &mut Warnings) -> Vec<Cut> {
    let (design, mm) = (layout.design, layout.design.unit.mm());
    let step = &design.steps[id];
    let mut cuts = Vec::new();
    for (site, hole) in design.holes(step) {
        let site = &step.sites[site];
        cuts.push(Cut {
            points: vec![hole.at * mm],
            diameter: sizes.size(hole.diameter) * mm,
            plated: hole.plated,
            span: hole.span,
            usage: if hole.kind == HoleKind::Backdrill { Usage::BackDrill } else { usage(hole.plated, site.via) },
            position: site.position,
        });
    }
    let mut router = SlotRouter::default();
    let last_layer = design.last_layer();
    for slot in &loops::joined(&layout.contents(id).slots, design.tolerance()) {
        // A drill file can state no depth but a span, so the other cavities have files of their own.
        let Some(span) = slot.reach.span(last_layer) else { continue };
        let mut curves: Vec<_> = [&slot.outline].into_iter().chain(&slot.islands).cloned().collect();
        for curve in &mut curves {
            curve.transform(false, |p| p * mm);
        }
        let site = slot.site.map(|site| &step.sites[site]);
        let usage = usage(slot.plated, site.is_some_and(|site| site.via));
        let position = site.map_or(step.position, |site| site.position);
        let kind = Cut { points: Vec::new(), diameter: 0.0, plated: slot.plated, span, usage, position };
        cuts.extend(router.cuts(curves, &kind, warnings));
    }
    cuts
}

fn usage(plated: bool, via: bool) -> Usage {
    match (plated, via) {
        (true, true) => Usage::Via,
        (true, false) => Usage::Component,
        (false, _) => Usage::Mechanical,
    }
}

/// Works out the routes of each shape of slot once. Some exporters write every via as a square slot.
#[derive(Default)]
struct SlotRouter {
    known: FxHashMap<Vec<CurveKey>, Routing>,
}

/// A curve's points and bends.
type CurveKey = (Vec<Dot>, Vec<(u32, Dot, bool)>);

fn key(curve: &Path) -> CurveKey {
    let bends = curve.bends.iter().map(|bend| (bend.to, Dot::of(bend.centre), bend.clockwise));
    (curve.points.iter().copied().map(Dot::of).collect(), bends.collect())
}

impl SlotRouter {
    /// The cuts that make a slot, which are like `kind` but for their tools and points.
    /// `curves` are its edge, and then those of its islands.
    fn cuts(&mut self, mut curves: Vec<Path>, kind: &Cut, warnings: &mut Warnings) -> Vec<Cut> {
        let centre = curves[0].bounds().centre();
        // On the grid, slots that count as one shape are the very same, so it does not matter which comes first.
        for curve in &mut curves {
            curve.transform(false, |p| Dot::of(p - centre).mm());
        }
        let shape = curves.iter().map(key).collect();
        let routing = self.known.entry(shape).or_insert_with(|| Routing::of(&curves[0], &curves[1..]));

        let mut warn = |kind_of_warning, what: &str| {
            warnings.add(kind_of_warning, kind.position, format_args!("the slot at {}, {what}", grid::place(centre)));
        };
        if routing.routes.is_empty() {
            warn(WarningKind::Unrepresentable, &format!("which is narrower than {FINEST} mm"));
        } else if routing.sharp {
            warn(
                WarningKind::Approximated,
                &format!("whose corners no router bit fits; a {FINEST} mm tool marks them"),
            );
        }
        if routing.has_core {
            warn(WarningKind::Approximated, "which is so wide that only its rim is routed");
        }
        let cut = |route: &Route| Cut {
            points: route.points.iter().map(|&p| p + centre).collect(),
            diameter: route.diameter,
            ..kind.clone()
        };
        routing.routes.iter().map(cut).collect()
    }
}
