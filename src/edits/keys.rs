//! Turns the model's values into checksums, in one of two ways.

use crate::geometry::{Path, Placement, Point};
use crate::iges::Checksum;
use crate::lep::{Design, Flash, FlashForm, Item, LevelId, PropertySet, Shape, Value};
use crate::map::{self, Provenance};
use crate::names::Name;

/// Numbers that round to the same multiple of this are the same to a comparison.
const GRID: f64 = 1e-5;

pub const NOTHING: Checksum = Checksum::EMPTY;

/// How objects and numbers are told apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    /// Objects by their places in their lists, and numbers exactly. That is quick, and it keeps a
    /// change to one field, such as a name, from showing in the fields that refer to its object.
    Seal,
    /// Objects by their names or geometry, and numbers on a grid, since another design has other lists.
    Comparison,
}

pub struct Keys<'a> {
    pub design: &'a Design,
    pub mode: Mode,
    /// Where each property comes from, and if from another program, what it says.
    properties: Vec<(Provenance, Checksum)>,
    figures: Vec<Checksum>,
}

impl<'a> Keys<'a> {
    pub fn new(design: &'a Design, mode: Mode) -> Self {
        let mut keys = Self { design, mode, properties: Vec::new(), figures: Vec::new() };
        for property in design.properties.ids().map(|id| design.properties.get(id)) {
            let provenance = map::provenance(&design.names[property.name]);
            let says = match provenance {
                Provenance::Foreign => {
                    property.values.iter().fold(keys.name(property.name), |sum, &v| sum.and(keys.value(v)))
                }
                _ => NOTHING,
            };
            keys.properties.push((provenance, says));
        }
        for (id, figure) in design.figures.entries() {
            let shapes = || keys.sources(&figure.items).map(|item| keys.shape(&item.shape, Placement::IDENTITY));
            keys.figures.push(keys.reference(id.index(), || shapes().fold(NOTHING, Checksum::plus)));
        }
        keys
    }

    fn value(&self, value: Value) -> Checksum {
        match value {
            Value::None => NOTHING,
            Value::Integer(number) => self.number(number.into()),
            Value::Real(number) => self.number(number),
            Value::String(text) => self.name(text),
            Value::Pointer(id) => self.properties[id.index()].1,
            Value::Logical(truth) => code(truth),
        }
    }

    /// What stands for the object at this index of its list.
    pub fn reference(&self, index: usize, identity: impl FnOnce() -> Checksum) -> Checksum {
        if self.mode == Mode::Seal { NOTHING.word(index as u64) } else { identity() }
    }

    pub fn name(&self, name: Name) -> Checksum {
        NOTHING.text(&self.design.names[name])
    }

    pub fn level(&self, level: Option<LevelId>) -> Checksum {
        level.map_or(NOTHING, |id| self.reference(id.index(), || self.name(self.design.levels[id].name)))
    }

    pub fn figure(&self, index: usize) -> Checksum {
        self.figures[index]
    }

    pub fn has(&self, set: PropertySet, provenance: Provenance) -> bool {
        self.design.properties.members(set).iter().any(|id| self.properties[id.index()].0 == provenance)
    }

    /// The name of each property that is not our own, and what it says.
    pub fn foreign(&self, set: PropertySet) -> impl Iterator<Item = (Name, Checksum)> {
        let members = self.design.properties.members(set).iter();
        let foreign = members.filter(|id| self.properties[id.index()].0 == Provenance::Foreign);
        foreign.map(|&id| (self.design.properties.get(id).name, self.properties[id.index()].1))
    }

    /// The items that the XML is made from, or all if there are none such.
    fn sources<'i>(&self, items: &'i [Item]) -> impl Iterator<Item = &'i Item> {
        let is_derived = |item: &Item| self.has(item.properties, Provenance::Derived);
        let has_sources = !items.iter().all(is_derived);
        items.iter().filter(move |item| !has_sources || !is_derived(item))
    }

    #[inline]
    fn with(&self, sum: Checksum, number: f64) -> Checksum {
        sum.number(if self.mode == Mode::Seal { number } else { rounded(number) })
    }

    pub fn number(&self, number: f64) -> Checksum {
        self.with(NOTHING, number)
    }

    pub fn optional(&self, number: Option<f64>) -> Checksum {
        number.map_or(NOTHING, |number| self.number(number))
    }

    #[inline]
    pub fn point(&self, point: Point) -> Checksum {
        self.with(self.number(point.x), point.y)
    }

    pub fn placement(&self, Placement { at, rotation, mirror }: Placement) -> Checksum {
        self.with(self.point(at), rotation).word(mirror.into())
    }

    fn path(&self, Path { points, bends }: &Path) -> Checksum {
        let sum = points.iter().fold(NOTHING, |sum, &point| sum.and(self.point(point)));
        bends
            .iter()
            .fold(sum, |sum, bend| sum.word(bend.to.into()).and(self.point(bend.centre)).word(bend.clockwise.into()))
    }

    /// The shape where it lands.
    pub fn shape(&self, shape: &Shape, placement: Placement) -> Checksum {
        if placement != Placement::IDENTITY {
            return self.shape(&shape.placed(placement), Placement::IDENTITY);
        }
        match shape {
            Shape::Point(at) => self.point(*at),
            Shape::Curve(path, None) => self.path(path).word(1),
            Shape::Curve(path, Some(stroke)) => self.with(self.path(path), stroke.width).word(stroke.end as u64),
            Shape::Area(area) => {
                let islands = area.islands.iter().fold(NOTHING, |sum, island| sum.plus(self.path(island)));
                self.path(&area.outer).and(islands).word(area.solid.into())
            }
            Shape::Flash(flash) => self.flash(*flash),
            Shape::Text(text) => self.name(text.string).and(self.placement(text.placement)).and(self.point(text.size)),
            Shape::Figure(instance) => match &self.design.figures[instance.figure].items[..] {
                // A shape that was written afresh may come back as a figure of its own.
                [only] if self.mode == Mode::Comparison => self.shape(&only.shape, instance.placement),
                _ => self.figure(instance.figure.index()).and(self.placement(instance.placement)),
            },
        }
    }

    fn flash(&self, Flash { form, at, rotation }: Flash) -> Checksum {
        let (kind, size) = match form {
            FlashForm::Circle { diameter } => (1, Point::new(diameter, 0.0)),
            FlashForm::Rectangle { width, height } => (2, Point::new(width, height)),
            FlashForm::Donut { outer, inner } => (3, Point::new(outer, inner)),
            FlashForm::Canoe { length, width } => (4, Point::new(length, width)),
        };
        // A half turn changes no form.
        self.with(self.point(at).and(self.point(size)), rotation % 180.0).word(kind)
    }
}

/// A flag, or the number of an enum's variant.
pub fn code(value: impl Into<u64>) -> Checksum {
    NOTHING.word(value.into())
}

/// The number of the grid's step that a number lies in.
pub fn rounded(number: f64) -> f64 {
    // The odd offset keeps round numbers away from the boundaries.
    (number / GRID + 0.371).floor()
}
