//! The drill files: one for each plating and span.

mod loops;
mod openings;
pub mod routes;
mod xnc;

use std::collections::BTreeMap;

use super::archive::{FileNames, Identity, Member};
use super::grid::{self, Dot, Nanometres};
use super::layout::Layout;
use crate::error::Result;
use crate::lep::{Facing, ToolSizes};
use crate::warning::{WarningKind, Warnings};
use openings::Cut;

/// What the holes of one file have in common. The fields are in the order of the archive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pass {
    depth: Depth,
    /// The first and last copper layer.
    span: (u32, u32),
    unplated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Depth {
    Through,
    Blind,
    Buried,
    /// Takes the plating off the unused end of a plated hole.
    BackDrill,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tool {
    pub diameter: Nanometres,
    pub usage: Usage,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Via,
    Component,
    Mechanical,
    BackDrill,
}

/// What one tool does.
#[derive(Default)]
pub struct Work {
    pub holes: Vec<Dot>,
    pub routes: Vec<Vec<Dot>>,
}

pub struct DrillFile {
    pub name: String,
    pub pass: Pass,
    /// Numbered from 1.
    pub tools: Vec<(Tool, Work)>,
}

impl Pass {
    /// The fields of `.FileFunction`.
    fn function(self) -> String {
        let kind = match self.depth {
            Depth::Through if self.unplated => "NPTH",
            Depth::Through => "PTH",
            Depth::Buried => "Buried",
            Depth::Blind | Depth::BackDrill => "Blind",
        };
        format!("{},{},{},{kind}", if self.unplated { "NonPlated" } else { "Plated" }, self.span.0, self.span.1)
    }

    fn label(self) -> String {
        let ((from, to), plating) = (self.span, if self.unplated { "NPTH" } else { "PTH" });
        match self.depth {
            Depth::Through => plating.into(),
            Depth::Blind | Depth::Buried => format!("{plating}-l{from}-l{to}"),
            Depth::BackDrill => format!("backdrill-l{from}-l{to}"),
        }
    }

    pub fn description(self) -> String {
        let ((from, to), plating) = (self.span, if self.unplated { "Unplated" } else { "Plated" });
        match self.depth {
            Depth::Through => format!("{plating}, right through"),
            Depth::Blind => format!("{plating}, blind, layers {from} to {to}"),
            Depth::Buried => format!("{plating}, buried, layers {from} to {to}"),
            Depth::BackDrill if from == 1 => {
                format!("Back drills from the top, through layer {to}; must not cut layer {}", to + 1)
            }
            Depth::BackDrill => {
                format!("Back drills from the bottom, through layer {from}; must not cut layer {}", from - 1)
            }
        }
    }
}

impl Usage {
    /// The value of `.AperFunction`.
    fn function(self) -> &'static str {
        match self {
            Self::Via => "ViaDrill",
            Self::Component => "ComponentDrill",
            Self::Mechanical => "MechanicalDrill",
            Self::BackDrill => "BackDrill",
        }
    }

    pub fn as_str(self) -> &'static str {
        match self {
            Self::Via => "via",
            Self::Component => "component",
            Self::Mechanical => "mechanical",
            Self::BackDrill => "back drill",
        }
    }
}

impl DrillFile {
    pub fn member(&self) -> Result<Member> {
        let (text, identity) =
            (xnc::text(self).map_err(std::io::Error::other)?, Identity::positive(self.pass.function()));
        Member::new(self.name.clone(), self.pass.description(), Some(identity), text.as_bytes())
    }
}

/// A pass with more tools than the format can number goes on in another file.
pub fn files(layout: &Layout, names: &mut FileNames, warnings: &mut Warnings) -> Vec<DrillFile> {
    let mut files: Vec<DrillFile> = Vec::new();
    for ((pass, tool), mut work) in gather(layout, warnings) {
        work.holes.sort_unstable();
        work.holes.dedup();
        work.routes.sort_unstable();
        work.routes.dedup();
        match files.last_mut() {
            Some(file) if file.pass == pass && file.tools.len() < xnc::MOST_TOOLS => file.tools.push((tool, work)),
            _ => files.push(DrillFile { name: names.claim(&pass.label(), "drl"), pass, tools: vec![(tool, work)] }),
        }
    }
    files
}

fn gather(layout: &Layout, warnings: &mut Warnings) -> BTreeMap<(Pass, Tool), Work> {
    let design = layout.design;
    let holes = design.steps.iter().flat_map(|step| design.holes(step));
    let sizes = ToolSizes::of(design, holes.map(|(_, hole)| hole.diameter));
    let mut of_steps = BTreeMap::new();
    let mut all = BTreeMap::<_, Work>::new();
    for copy in &layout.copies {
        let cuts = of_steps.entry(copy.step).or_insert_with(|| openings::cuts(layout, copy.step, &sizes, warnings));
        let place = layout.in_mm(copy.placement).mapper();
        for cut in cuts.iter() {
            let dots: Vec<_> = cut.points.iter().map(|&p| Dot::of(place(p))).collect();
            let tool = Tool { diameter: Nanometres::nominal(cut.diameter), usage: cut.usage };
            if let Some(fault) = fault(tool, &dots) {
                let subject = format_args!("a hole at {}, {fault}", grid::place(place(cut.points[0])));
                warnings.add(WarningKind::Unrepresentable, cut.position, subject);
                continue;
            }
            let work = all.entry((pass(layout, cut, copy.facing()), tool)).or_default();
            match dots[..] {
                [centre] => work.holes.push(centre),
                _ => work.routes.push(dots),
            }
        }
    }
    all
}

fn fault(tool: Tool, dots: &[Dot]) -> Option<&'static str> {
    if tool.diameter.0 == 0 {
        Some("which has no size")
    } else if !(tool.diameter.is_in_reach() && dots.iter().all(|dot| dot.is_in_reach())) {
        Some("which reaches past Gerber's 2147 mm")
    } else {
        None
    }
}

fn pass(layout: &Layout, cut: &Cut, facing: Facing) -> Pass {
    let last = layout.layers.len().max(1) as u32;
    let numbered =
        Some(cut.span).filter(|span| span.1 > 0).map(|(from, to)| (layout.layer_number(from), layout.layer_number(to)));
    let span = facing.span(numbered.unwrap_or((1, last)), last);
    let depth = match (span.0 == 1, span.1 == last) {
        (true, false) | (false, true) if cut.usage == Usage::BackDrill => Depth::BackDrill,
        (true, true) => Depth::Through,
        (false, false) => Depth::Buried,
        _ => Depth::Blind,
    };
    Pass { depth, span, unplated: !cut.plated }
}
