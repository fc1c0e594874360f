//! Read-only views of a board. Lengths are in millimetres, in the coordinates of each thing's step.

use std::fmt;

use serde::Serialize;

use super::read::{body, height_mm, length_mm, point_mm, stated};
use super::{Board, Outline};
use crate::geometry::Bounds;
use crate::lep::{self, Design, Item, LevelId, Role};

/// How much a file holds. Each step counts once, however often a panel repeats it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Boards and panels.
    pub steps: usize,
    /// Layers of every function.
    pub layers: usize,
    /// Those of them that are copper.
    pub copper_layers: usize,
    /// Placed parts.
    pub components: usize,
    /// Their pins.
    pub pins: usize,
    /// Nets.
    pub nets: usize,
    /// Round holes.
    pub holes: usize,
    /// Holes that are not round.
    pub slots: usize,
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |n: usize, noun: &str| format!("{n} {noun}{}", if n == 1 { "" } else { "s" });
        if self.steps > 1 {
            write!(f, "{} steps, ", self.steps)?;
        }
        write!(f, "{}, {}, ", count(self.components, "component"), count(self.nets, "net"))?;
        write!(f, "{}, ", count(self.holes, "hole"))?;
        if self.slots > 0 {
            write!(f, "{}, ", count(self.slots, "slot"))?;
        }
        write!(f, "{} ({} copper)", count(self.layers, "layer"), self.copper_layers)
    }
}

/// A face of the board.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Side {
    /// The face of copper layer 1.
    Top,
    /// The other.
    Bottom,
}

impl Side {
    pub(super) fn of(side: lep::Side) -> Self {
        match side {
            lep::Side::Top => Self::Top,
            lep::Side::Bottom => Self::Bottom,
        }
    }
}

/// A board, or a panel of boards.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// Unique in the file.
    pub name: String,
    /// The width and height of its outline, if it has one.
    pub size_mm: Option<[f64; 2]>,
    /// How many copies of other steps it places.
    pub repeats: usize,
}

/// A layer of any function.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Layer {
    /// Unique in the file.
    pub name: String,
    /// Its function as IGES names it, such as `Signal` or `Solder_Mask`.
    pub function: &'static str,
    /// The face that it lies on, if any.
    pub side: Option<Side>,
    /// For copper, its number from the top, starting at 1.
    pub copper: Option<u32>,
}

/// A placed part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Component<'a> {
    /// The step that it is on.
    pub step: &'a str,
    /// Its designator, unique in the step.
    pub ref_des: &'a str,
    /// Its package's name.
    pub package: &'a str,
    /// Its package's place among the [`Board::packages`], whose names can repeat.
    pub package_index: usize,
    /// The number by which its part is best known; [`Board::bom_lines`] says more about it.
    pub part_number: Option<&'a str>,
    /// The place of its package's origin.
    pub at_mm: [f64; 2],
    /// Degrees counter-clockwise, applied before any mirroring.
    pub rotation: f64,
    /// Whether its package's x is negated after the rotation.
    pub mirrored: bool,
    /// The face that it is mounted on.
    pub side: Side,
    /// False for a part that is not to be placed.
    pub populated: bool,
    /// Whether it lies inside the board.
    pub embedded: bool,
    /// From the board to its top, if the source gives it or its package a height above zero.
    pub height_mm: Option<f64>,
    /// From the board to its underside, if the source says.
    pub standoff_mm: Option<f64>,
    /// The outline of its package's body, where it is placed.
    pub body: Outline,
    /// Its pins, in its package's order.
    pub pins: Vec<Pin<'a>>,
}

/// A pin of a placed part.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pin<'a> {
    /// The designator of its part.
    pub ref_des: &'a str,
    /// Its number, such as `1` or `A7`. Numbers can repeat.
    pub number: &'a str,
    /// Its name, such as `VCC`, if it has one.
    pub name: Option<&'a str>,
    /// Where a probe would touch it.
    pub at_mm: [f64; 2],
    /// The name of its net, if it is connected.
    pub net: Option<&'a str>,
}

/// A net.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Net<'a> {
    /// The step that it is on.
    pub step: &'a str,
    /// Unique in the step.
    pub name: &'a str,
    /// The pins that it joins.
    pub pins: Vec<Pin<'a>>,
}

/// A round hole.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hole<'a> {
    /// The step that it is in.
    pub step: &'a str,
    /// Its centre.
    pub at_mm: [f64; 2],
    /// Its finished diameter.
    pub diameter_mm: f64,
    /// Whether it is plated.
    pub plated: bool,
    /// Whether it is a via's.
    pub via: bool,
    /// Whether it is drilled into a plated hole, to remove the barrel from the layers of its `span`.
    pub backdrill: bool,
    /// The first and last copper layer that it pierces, if the file has copper layers.
    pub span: Option<(u32, u32)>,
    /// The name of its net, if it has one.
    pub net: Option<&'a str>,
}

impl Board {
    /// Counts what the file holds.
    pub fn summary(&self) -> Summary {
        let design = &self.design;
        let slots = |items: &[Item]| items.iter().filter(|i| matches!(i.role, Role::Slot { .. }) && !i.blanked).count();
        let mut summary = Summary { steps: design.steps.len(), ..Summary::default() };
        for layer in self.layers() {
            summary.layers += 1;
            summary.copper_layers += usize::from(layer.copper.is_some());
        }
        for step in design.steps.iter() {
            summary.components += step.components.len();
            summary.pins += step.components.iter().map(|component| component.pins.len()).sum::<usize>();
            summary.nets += step.nets.len();
            summary.slots += slots(&step.items);
            for padstack in step.sites.iter().map(|site| &design.padstacks[site.padstack]) {
                summary.holes += padstack.holes.iter().filter(|hole| hole.kind != crate::lep::HoleKind::Square).count();
                summary.slots += slots(&padstack.lands);
            }
        }
        summary
    }

    /// The boards and panels, each before any panel that repeats it.
    pub fn steps(&self) -> impl Iterator<Item = Step> {
        let design = &self.design;
        design.steps.iter().map(|step| {
            let bounds = design.outline(step).fold(Bounds::EMPTY, |bounds, path| bounds.union(path.bounds()));
            let size_mm = (!bounds.is_empty()).then(|| point_mm(design, bounds.size()));
            Step { name: design.names[step.name].into(), size_mm, repeats: step.repeats.len() }
        })
    }

    /// The layers, in the file's order.
    pub fn layers(&self) -> impl Iterator<Item = Layer> {
        self.design.source_levels().map(|id| Layer::of(&self.design, id))
    }

    /// The placed parts of every step.
    ///
    /// ```
    /// # let board = lepconv::Board::open("fixtures/demo.xml")?;
    /// let underneath = board.components().filter(|part| part.side == lepconv::Side::Bottom);
    /// assert!(underneath.count() > 0);
    /// # Ok::<(), lepconv::Error>(())
    /// ```
    pub fn components(&self) -> impl Iterator<Item = Component<'_>> {
        let design = &self.design;
        design
            .steps
            .iter()
            .flat_map(move |step| step.components.iter().map(move |component| Component::of(design, step, component)))
    }

    /// The nets of every step.
    pub fn nets(&self) -> impl Iterator<Item = Net<'_>> {
        self.design.steps.iter().flat_map(|step| nets_of(&self.design, step))
    }

    /// The round holes of every step.
    pub fn holes(&self) -> impl Iterator<Item = Hole<'_>> {
        let design = &self.design;
        design.steps.iter().flat_map(move |step| {
            design.holes(step).map(move |(site, hole)| Hole {
                step: &design.names[step.name],
                at_mm: point_mm(design, hole.at),
                diameter_mm: length_mm(design, hole.diameter),
                plated: hole.plated,
                via: step.sites[site].via,
                backdrill: hole.kind == lep::HoleKind::Backdrill,
                span: (hole.span.0 > 0).then_some(hole.span),
                net: step.sites[site].net.map(|net| &design.names[step.nets[net].name]),
            })
        })
    }
}

impl Layer {
    pub(super) fn of(design: &Design, id: LevelId) -> Self {
        let level = &design.levels[id];
        Self {
            name: design.names[level.name].into(),
            function: level.function.keyword(),
            side: level.side.map(Side::of),
            copper: level.is_copper().then_some(level.layer),
        }
    }
}

impl<'a> Component<'a> {
    pub(super) fn of(design: &'a Design, step: &'a lep::Step, component: &'a lep::Component) -> Self {
        let package = &design.packages[component.package];
        Self {
            step: &design.names[step.name],
            ref_des: &design.names[component.ref_des],
            package: &design.names[package.std_name],
            package_index: component.package.index(),
            part_number: component.part.best().map(|number| &design.names[number]),
            at_mm: point_mm(design, component.placement.at),
            rotation: component.placement.rotation,
            mirrored: component.placement.mirror,
            side: Side::of(component.side),
            populated: component.populated,
            embedded: component.embedded,
            height_mm: height_mm(design, component.height).or(height_mm(design, package.height)),
            standoff_mm: component.standoff.map(|standoff| length_mm(design, standoff)),
            body: body(design, package, component.placement),
            pins: pins(design, step, component).collect(),
        }
    }
}

/// In the order of the step's table.
pub(super) fn nets_of<'a>(design: &'a Design, step: &'a lep::Step) -> Vec<Net<'a>> {
    let empty = |net: &lep::Net| Net { step: &design.names[step.name], name: &design.names[net.name], pins: vec![] };
    let mut nets: Vec<_> = step.nets.iter().map(empty).collect();
    for component in step.components.iter() {
        for (pin, view) in component.pins.iter().zip(pins(design, step, component)) {
            if let Some(net) = pin.net {
                nets[net.index()].pins.push(view);
            }
        }
    }
    nets
}

fn pins<'a>(design: &'a Design, step: &'a lep::Step, part: &'a lep::Component) -> impl Iterator<Item = Pin<'a>> {
    part.pins.iter().zip(&design.packages[part.package].pins).map(move |(pin, definition)| Pin {
        ref_des: &design.names[part.ref_des],
        number: &design.names[definition.number],
        name: stated(&design.names[definition.name]),
        at_mm: point_mm(design, pin.at),
        net: pin.net.map(|net| &design.names[step.nets[net].name]),
    })
}
