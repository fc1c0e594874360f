//! A whole file: definitions, and the steps that place them.

use super::tag::Tag;
use super::{Hole, Id, Item, Level, LevelId, Properties, PropertySet, Shape, Side, Table};
use crate::geometry::{Placement, Point, Tolerance, Unit};
use crate::names::{Name, Names};
use crate::warning::Position;

pub type FigureId = Id<Figure>;
pub type PadstackId = Id<Padstack>;
pub type PackageId = Id<Package>;
pub type StepId = Id<Step>;
/// These three index their step's tables.
pub type NetId = Id<Net>;
pub type SiteId = Id<Site>;
pub type ComponentId = Id<Component>;

/// Everything in one file.
///
/// Whoever builds one keeps these true. Every number is finite. Names are not empty and are unique
/// among levels; among figures and padstacks together; among packages; among steps; and within a
/// step among components and among nets. A figure instances only earlier figures and a step repeats
/// only earlier steps, within [`crate::limits`], so nothing is cyclic.
#[derive(Clone, Debug, Default)]
pub struct Design {
    pub names: Names,
    pub properties: Properties,
    pub unit: Unit,
    pub levels: Table<Level>,
    pub figures: Table<Figure>,
    pub padstacks: Table<Padstack>,
    pub packages: Table<Package>,
    /// At least one, unless the file is a part library.
    pub steps: Table<Step>,
    /// The day of the last revision, where the source states it.
    pub revised: Option<jiff::civil::Date>,
    /// What describes the file as a whole. It rides on the first top-level instance.
    pub file_properties: PropertySet,
}

/// A Geometry Figure Definition (3.4.3.5), or a Generic Part Definition (3.3.2.4).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub name: Name,
    pub items: Vec<Item>,
    pub properties: PropertySet,
}

/// A Padstack Definition (3.3.2.18).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Padstack {
    pub name: Name,
    pub lands: Vec<Item>,
    pub holes: Vec<Hole>,
    pub properties: PropertySet,
}

/// A Package Figure Definition (3.3.2.16), as seen on the top side.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Package {
    /// The definition's own name.
    pub name: Name,
    /// `component_std_name`: what the source calls the package, which several definitions may share.
    pub std_name: Name,
    /// `component_pkg_type`, or empty.
    pub kind: Name,
    /// `component_height`.
    pub height: Option<f64>,
    /// `component_insertion_origin`.
    pub pickup: Option<Point>,
    /// The body outline and drawings. None of them is a layer's artwork.
    pub items: Vec<Item>,
    pub pins: Vec<PackagePin>,
    /// Its lands and holes, if no component places it, as in a part library. Otherwise those are on the steps.
    pub sites: Vec<PackageSite>,
    pub properties: PropertySet,
    pub position: Position,
}

/// A padstack that a package holds itself. It is on no net.
#[derive(Clone, Debug, PartialEq)]
pub struct PackageSite {
    pub site: Site,
    /// The index of the pin that it belongs to.
    pub pin: Option<u32>,
}

/// A connect point of a package.
#[derive(Clone, Debug, PartialEq)]
pub struct PackagePin {
    /// CID. Numbers may repeat, or be empty.
    pub number: Name,
    /// CFN, or empty.
    pub name: Name,
    pub at: Point,
    pub kind: PinKind,
    /// Tagged `pin1`.
    pub first: bool,
    /// PTR: the index of the package's item that shows the pin.
    pub land: Option<u32>,
    pub properties: PropertySet,
}

/// A connect point's type flag.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PinKind {
    #[default]
    Unspecified,
    Surface,
    Blind,
    Through,
}

/// A LEP Definition (3.3.2.12), or a Panel Definition (3.3.2.20) if it repeats other steps.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Step {
    pub name: Name,
    /// Outlines, copper, slots and every other drawn thing outside padstacks, in source order.
    pub items: Vec<Item>,
    pub sites: Table<Site>,
    pub components: Table<Component>,
    pub nets: Table<Net>,
    /// One for each copy.
    pub repeats: Vec<Repeat>,
    pub properties: PropertySet,
    pub position: Position,
}

/// A Padstack Instance (3.3.2.19): the lands and holes at one pin, via or other place.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    pub padstack: PadstackId,
    pub placement: Placement,
    /// The net of the pin or via that points here, else of the flow that lists it as a join.
    pub net: Option<NetId>,
    /// Whether a connect point tagged `standalone_via` stands at its origin.
    pub via: bool,
    /// `allowable_test_point` rather than `not_allowable_test_point`.
    pub test_point: bool,
    pub properties: PropertySet,
    pub position: Position,
}

impl Site {
    /// One on no net, which is neither a via nor a test point.
    pub fn new(padstack: PadstackId, placement: Placement, position: Position) -> Self {
        Self {
            padstack,
            placement,
            net: None,
            via: false,
            test_point: false,
            properties: PropertySet::default(),
            position,
        }
    }
}

/// A Package Figure Instance (3.3.2.17).
#[derive(Clone, Debug, PartialEq)]
pub struct Component {
    /// PRD.
    pub ref_des: Name,
    pub package: PackageId,
    pub placement: Placement,
    /// The side that it is mounted on, which need not follow from `placement.mirror`.
    pub side: Side,
    pub part: PartNumber,
    /// `component_insertion_height`: from the board to the part's top, where the part states its own.
    pub height: Option<f64>,
    /// `component_standoff`: from the board to the part's underside.
    pub standoff: Option<f64>,
    /// `component_placement_yn`: false for a part that is not to be placed.
    pub populated: bool,
    /// `component_level`: the level that the source mounts it on, unless that is the outer copper of its side.
    pub level: Option<LevelId>,
    /// `component_inner_layer`: the physical layer of its pins if that is no outer one, else 0.
    pub inner_layer: u32,
    /// `component_embedded`: whether it lies inside the board.
    pub embedded: bool,
    /// One for each of the package's pins, in the same order.
    pub pins: Vec<Pin>,
    pub properties: PropertySet,
    pub position: Position,
}

impl Component {
    /// One that is to be placed, with no pins and nothing else stated.
    pub fn new(ref_des: Name, package: PackageId, placement: Placement, side: Side) -> Self {
        Self {
            ref_des,
            package,
            placement,
            side,
            part: PartNumber::default(),
            height: None,
            standoff: None,
            populated: true,
            level: None,
            inner_layer: 0,
            embedded: false,
            pins: Vec::new(),
            properties: PropertySet::default(),
            position: Position::File,
        }
    }
}

/// A Part Number property (406/9). Any may be empty.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PartNumber {
    pub generic: Name,
    pub military: Name,
    pub vendor: Name,
    pub internal: Name,
}

impl PartNumber {
    /// The number by which the part is best known.
    pub fn best(self) -> Option<Name> {
        [self.internal, self.generic, self.vendor, self.military].into_iter().find(|number| !number.is_empty())
    }
}

/// A Pin (3.3.2.23) of a placed component.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pin {
    /// In the step's coordinates.
    pub at: Point,
    pub net: Option<NetId>,
    pub site: Option<SiteId>,
    pub properties: PropertySet,
}

/// A Net (3.3.2.15). Its members point to it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Net {
    pub name: Name,
    /// The `conductive_trace_function` and `planar_shape_function` of its joins.
    pub function: NetFunction,
    /// For each function, whether an IGES file stated it for this net. An edit can leave none, or several.
    pub stated: [bool; NetFunction::ALL.len()],
    pub properties: PropertySet,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum NetFunction {
    #[default]
    Signal,
    Power,
    Ground,
}

/// One copy of a step on a panel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Repeat {
    pub step: StepId,
    pub placement: Placement,
    pub properties: PropertySet,
}

impl Design {
    pub fn tolerance(&self) -> Tolerance {
        self.unit.tolerance()
    }

    /// The steps that no other repeats.
    pub fn top_steps(&self) -> Vec<StepId> {
        let mut repeated = vec![false; self.steps.len()];
        self.steps.iter().flat_map(|step| &step.repeats).for_each(|repeat| repeated[repeat.step.index()] = true);
        self.steps.ids().filter(|id| !repeated[id.index()]).collect()
    }

    /// The copper levels, from the top.
    pub fn copper_levels(&self) -> Vec<LevelId> {
        let mut levels: Vec<_> = self.levels.ids().filter(|&id| self.levels[id].is_copper()).collect();
        levels.sort_by_key(|&id| self.levels[id].layer);
        levels
    }

    /// The physical layer of a level that is copper.
    pub fn copper_layer_of(&self, level: Option<LevelId>) -> Option<u32> {
        Some(&self.levels[level?]).filter(|level| level.is_copper()).map(|level| level.layer)
    }

    /// Whether one of the properties is this tag.
    pub fn has_tag(&self, set: PropertySet, tag: Tag) -> bool {
        let mut names = self.properties.members(set).iter().map(|&id| self.properties.get(id).name);
        names.any(|name| Tag::parse(&self.names[name]) == Some(tag))
    }

    /// The number of the bottom physical layer.
    pub fn last_layer(&self) -> u32 {
        self.levels.iter().map(|level| level.layer).max().unwrap_or(0)
    }

    /// Adds a copy of a figure, and of those that it instances, at another scale. `claim` makes a
    /// free name from the original's. The copies and their items all get `properties`.
    pub fn scaled_figure(
        &mut self,
        id: FigureId,
        scale: f64,
        properties: PropertySet,
        claim: &mut dyn FnMut(&mut Names, Name) -> Name,
    ) -> FigureId {
        let tolerance = self.tolerance();
        let mut needed = std::collections::BTreeMap::from([(id, id)]);
        let mut pending = vec![id];
        while let Some(next) = pending.pop() {
            for item in &self.figures[next].items {
                if let Shape::Figure(inner) = item.shape
                    && needed.insert(inner.figure, inner.figure).is_none()
                {
                    pending.push(inner.figure);
                }
            }
        }
        for original in needed.keys().copied().collect::<Vec<_>>() {
            let mut figure = self.figures[original].clone();
            for item in &mut figure.items {
                item.shape.transform(scale, Placement::IDENTITY, |length| tolerance.computed(length));
                item.properties = properties;
                if let Shape::Figure(inner) = &mut item.shape {
                    inner.figure = needed[&inner.figure];
                }
            }
            (figure.name, figure.properties) = (claim(&mut self.names, figure.name), properties);
            needed.insert(original, self.figures.push(figure));
        }
        needed[&id]
    }
}
