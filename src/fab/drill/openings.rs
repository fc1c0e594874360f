//! What is drilled and routed in one step, in millimetres.

use rustc_hash::FxHashMap;

use super::Usage;
use super::routes::{FINEST, Route, Routing};
use crate::fab::grid::{self, Dot};
use crate::fab::layout::Layout;
use crate::geometry::{Path, Point};
use crate::lep::{StepId, ToolSizes};
use crate::warning::{Position, WarningKind, Warnings};

/// One plunge of a tool.
#[derive(Clone)]
pub struct Cut {
    /// The centre of a hole, or the points of a route.
    pub points: Vec<Point>,
    pub diameter: f64,
    pub plated: bool,
    /// The first and last physical layer; none if it stops short and the source does not say where.
    pub span: Option<(u32, u32)>,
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
            span: Some(hole.span),
            usage: usage(hole.plated, site.via),
            position: site.position,
        });
    }
    let mut router = SlotRouter::default();
    for mut slot in design.slots(step) {
        slot.outline.transform(false, |p| p * mm);
        let span = (!slot.partial).then_some((1, design.last_layer()));
        let (plated, position) = (slot.plated, step.position);
        let kind = Cut { points: Vec::new(), diameter: 0.0, plated, span, usage: usage(plated, false), position };
        cuts.extend(router.cuts(&slot.outline, &kind, warnings));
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
    known: FxHashMap<(Vec<Dot>, Vec<(u32, Dot, bool)>), Routing>,
}

impl SlotRouter {
    /// The cuts that make a slot, which are like `kind` but for their tools and points.
    fn cuts(&mut self, outline: &Path, kind: &Cut, warnings: &mut Warnings) -> Vec<Cut> {
        let centre = outline.bounds().centre();
        // On the grid, slots that count as one shape are the very same, so it does not matter which comes first.
        let mut shape = outline.clone();
        shape.transform(false, |p| Dot::of(p - centre).mm());
        let points = shape.points.iter().copied().map(Dot::of).collect();
        let bends = shape.bends.iter().map(|bend| (bend.to, Dot::of(bend.centre), bend.clockwise)).collect();
        let routing = self.known.entry((points, bends)).or_insert_with(|| Routing::of(&shape));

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
        if kind.span.is_none() {
            warn(WarningKind::MissingValue, "a cavity whose depth is not stated");
        }
        let cut = |route: &Route| Cut {
            points: route.points.iter().map(|&p| p + centre).collect(),
            diameter: route.diameter,
            ..kind.clone()
        };
        routing.routes.iter().map(cut).collect()
    }
}
