//! What differs between two designs, object by object and number by number: the test of the codec.
//!
//! Unlike [`crate::diff`], which compares boards as an engineer sees them, this takes any change
//! of encoding for a change. Only positions and the numbering of names and properties do not count.

use std::fmt::Display;

use rustc_hash::FxHashMap;

use crate::lep::fields::{COMPONENT_FIELDS, Field, PACKAGE_FIELDS};
use crate::lep::{
    Component, Design, Figure, Item, Level, LevelId, NetId, Package, Padstack, PropertyId, PropertySet, Shape, Site,
    Step, Value,
};
use crate::names::Name;
use crate::warning::Position;

/// One difference, and where it lies in the first design's file.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub position: Position,
    pub message: String,
}

/// What changed from `old` to `new`, in the order of `old`.
pub fn compare(old: &Design, new: &Design) -> Vec<Change> {
    let pair = Pair::new(old, new);
    let mut report = Report { pair: &pair, changes: Vec::new() };
    let file = [
        ("unit", old.unit == new.unit),
        ("date", old.revised == new.revised),
        ("properties", pair.properties(old.file_properties, new.file_properties)),
    ];
    report.fields(&"the file", Position::File, file);
    // Levels are numbered by their places. Among other named objects, order has no meaning.
    if !report.named("level", &old.levels, &new.levels, |level| (level.name, Position::File), Report::level) {
        report.add(Position::File, "levels are in another order".to_owned());
    }
    report.named("figure", &old.figures, &new.figures, |figure| (figure.name, Position::File), Report::figure);
    report.named(
        "padstack",
        &old.padstacks,
        &new.padstacks,
        |padstack| (padstack.name, Position::File),
        Report::padstack,
    );
    report.named("package", &old.packages, &new.packages, |package| (package.name, package.position), Report::package);
    report.named("step", &old.steps, &new.steps, |step| (step.name, step.position), Report::step);
    report.changes
}

/// Whether each field of an object, by its name, is the same in both designs.
type Fields<const N: usize> = [(&'static str, bool); N];

/// Tells whether a thing of the old design is the same as one of the new.
struct Pair<'a> {
    old: &'a Design,
    new: &'a Design,
    /// For each property of the new design, its equal in the old, or a number that none there has.
    equals: Vec<PropertyId>,
}

impl<'a> Pair<'a> {
    fn new(old: &'a Design, new: &'a Design) -> Self {
        let (mut names, mut properties, mut equals) =
            (old.names.clone(), old.properties.clone(), Vec::<PropertyId>::new());
        for property in new.properties.ids().map(|id| new.properties.get(id)) {
            let translate = |&value: &Value| match value {
                Value::String(text) => Value::String(names.intern(&new.names[text])),
                Value::Pointer(id) => Value::Pointer(equals[id.index()]),
                plain => plain,
            };
            let values: Vec<_> = property.values.iter().map(translate).collect();
            equals.push(properties.add(names.intern(&new.names[property.name]), &values));
        }
        Self { old, new, equals }
    }

    fn name(&self, a: Name, b: Name) -> bool {
        self.old.names[a] == self.new.names[b]
    }

    fn optional_name(&self, a: Option<Name>, b: Option<Name>) -> bool {
        a.map(|a| &self.old.names[a]) == b.map(|b| &self.new.names[b])
    }

    fn properties(&self, a: PropertySet, b: PropertySet) -> bool {
        self.old.properties.members(a).iter().eq(self
            .new
            .properties
            .members(b)
            .iter()
            .map(|id| &self.equals[id.index()]))
    }

    fn level(&self, a: Option<LevelId>, b: Option<LevelId>) -> bool {
        self.optional_name(a.map(|id| self.old.levels[id].name), b.map(|id| self.new.levels[id].name))
    }

    fn net(&self, steps: Steps<'_>, a: Option<NetId>, b: Option<NetId>) -> bool {
        self.optional_name(a.map(|id| steps.0.nets[id].name), b.map(|id| steps.1.nets[id].name))
    }

    fn shape(&self, a: &Shape, b: &Shape) -> bool {
        match (a, b) {
            (Shape::Text(a), Shape::Text(b)) => {
                self.name(a.string, b.string) && (a.placement, a.size) == (b.placement, b.size)
            }
            (Shape::Figure(a), Shape::Figure(b)) => {
                a.placement == b.placement
                    && self.name(self.old.figures[a.figure].name, self.new.figures[b.figure].name)
            }
            _ => a == b,
        }
    }

    fn item(&self, steps: Option<Steps<'_>>, a: &Item, b: &Item) -> Fields<6> {
        [
            ("shape", self.shape(&a.shape, &b.shape)),
            ("level", self.level(a.level, b.level)),
            ("net", steps.map_or(a.net == b.net, |steps| self.net(steps, a.net, b.net))),
            ("role", a.role == b.role),
            ("blanking", a.blanked == b.blanked),
            ("properties", self.properties(a.properties, b.properties)),
        ]
    }

    fn site(&self, steps: Steps<'_>, a: &Site, b: &Site) -> Fields<6> {
        [
            ("padstack", self.name(self.old.padstacks[a.padstack].name, self.new.padstacks[b.padstack].name)),
            ("placement", a.placement == b.placement),
            ("net", self.net(steps, a.net, b.net)),
            ("use as a via", a.via == b.via),
            ("use as a test point", a.test_point == b.test_point),
            ("properties", self.properties(a.properties, b.properties)),
        ]
    }
}

/// The old step and the new.
type Steps<'a> = (&'a Step, &'a Step);

struct Report<'a> {
    pair: &'a Pair<'a>,
    changes: Vec<Change>,
}

impl Report<'_> {
    fn add(&mut self, position: Position, message: String) {
        self.changes.push(Change { position, message });
    }

    fn fields<const N: usize>(&mut self, what: &dyn Display, position: Position, fields: Fields<N>) {
        let changed: Vec<_> = fields.iter().filter(|(_, same)| !same).map(|&(field, _)| field).collect();
        if !changed.is_empty() {
            self.add(position, format!("{what}: {} changed", changed.join(", ")));
        }
    }

    /// Compares the objects of equal name, and returns whether they come in the same order.
    fn named<T>(
        &mut self,
        noun: &str,
        old: &[T],
        new: &[T],
        identity: impl Fn(&T) -> (Name, Position),
        each: impl Fn(&mut Self, &str, &T, &T),
    ) -> bool {
        let (old_name, new_name) = (|a| &self.pair.old.names[identity(a).0], |b| &self.pair.new.names[identity(b).0]);
        let mut unmatched: FxHashMap<_, _> = new.iter().enumerate().map(|(index, b)| (new_name(b), index)).collect();
        let mut order = Vec::new();
        for a in old {
            let what = format!("{noun} {:?}", old_name(a));
            match unmatched.remove(old_name(a)) {
                Some(index) => {
                    order.push(index);
                    each(self, &what, a, &new[index]);
                }
                None => self.add(identity(a).1, format!("{what} was removed")),
            }
        }
        for name in new.iter().map(new_name).filter(|name| unmatched.contains_key(name)) {
            self.add(Position::File, format!("{noun} {name:?} was added"));
        }
        order.is_sorted()
    }

    /// Compares objects by their places, once what the lists share at either end is set aside.
    fn listed<T, const N: usize>(
        &mut self,
        noun: &dyn Display,
        (old, new): (&[T], &[T]),
        position: impl Fn(&T) -> Position,
        fields: impl Fn(&T, &T) -> Fields<N>,
    ) {
        let same = |&(a, b): &(&T, &T)| fields(a, b).iter().all(|(_, same)| *same);
        let head = old.iter().zip(new).take_while(same).count();
        let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(same).count();
        let (old_end, new_end) = (old.len() - tail, new.len() - tail);
        for index in head..old_end.max(new_end) {
            let what = format_args!("{noun} {}", index + 1);
            match (old[..old_end].get(index), new[..new_end].get(index)) {
                (Some(a), Some(b)) => self.fields(&what, position(a), fields(a, b)),
                (Some(a), None) => self.add(position(a), format!("{what} was removed")),
                (None, _) => self.add(Position::File, format!("{what} was added")),
            }
        }
    }

    fn items(&mut self, owner: &str, steps: Option<Steps<'_>>, items: (&[Item], &[Item])) {
        let pair = self.pair;
        self.listed(&format_args!("{owner}, shape"), items, |item| item.position, |a, b| pair.item(steps, a, b));
    }

    fn level(&mut self, what: &str, a: &Level, b: &Level) {
        let fields =
            [("layer", a.layer == b.layer), ("function", a.function == b.function), ("side", a.side == b.side)];
        self.fields(&what, Position::File, fields);
    }

    fn figure(&mut self, what: &str, a: &Figure, b: &Figure) {
        self.fields(&what, Position::File, [("properties", self.pair.properties(a.properties, b.properties))]);
        self.items(what, None, (&a.items, &b.items));
    }

    fn padstack(&mut self, what: &str, a: &Padstack, b: &Padstack) {
        let pair = self.pair;
        self.fields(&what, Position::File, [("properties", pair.properties(a.properties, b.properties))]);
        self.items(what, None, (&a.lands, &b.lands));
        self.listed(
            &format_args!("{what}, hole"),
            (&a.holes, &b.holes),
            |_| Position::File,
            |a, b| {
                [
                    ("place", a.at == b.at),
                    ("diameter", a.diameter == b.diameter),
                    ("plating", a.plated == b.plated),
                    ("span", a.span == b.span),
                    ("level", pair.level(Some(a.level), Some(b.level))),
                ]
            },
        );
    }

    fn tagged_fields<T>(&mut self, what: &str, position: Position, fields: &[Field<T>], (a, b): (&T, &T)) {
        let Pair { old, new, .. } = self.pair;
        for field in fields {
            let is_same = field.values(a, old) == field.values(b, new);
            self.fields(&what, position, [(field.tag.name(), is_same)]);
        }
    }

    fn package(&mut self, what: &str, a: &Package, b: &Package) {
        let (pair, position) = (self.pair, a.position);
        self.tagged_fields(what, position, PACKAGE_FIELDS, (a, b));
        self.fields(&what, position, [("properties", pair.properties(a.properties, b.properties))]);
        self.items(what, None, (&a.items, &b.items));
        let padstacks = |package: &Package, design: &Design| -> Vec<_> {
            let name = |site: &Site| design.names[design.padstacks[site.padstack].name].to_owned();
            package.sites.iter().map(|own| (own.pin, own.site.placement, name(&own.site))).collect()
        };
        self.fields(&what, position, [("padstacks", padstacks(a, pair.old) == padstacks(b, pair.new))]);
        self.listed(
            &format_args!("{what}, connect point"),
            (&a.pins, &b.pins),
            |_| position,
            |a, b| {
                [
                    ("number", pair.name(a.number, b.number)),
                    ("name", pair.name(a.name, b.name)),
                    ("place", a.at == b.at),
                    ("type", a.kind == b.kind),
                    ("use as pin 1", a.first == b.first),
                    ("land", a.land == b.land),
                    ("properties", pair.properties(a.properties, b.properties)),
                ]
            },
        );
    }

    fn step(&mut self, what: &str, a: &Step, b: &Step) {
        let (pair, steps, position) = (self.pair, (a, b), a.position);
        self.fields(&what, position, [("properties", pair.properties(a.properties, b.properties))]);
        self.items(what, Some(steps), (&a.items, &b.items));
        let sites = (&*a.sites, &*b.sites);
        self.listed(
            &format_args!("{what}, padstack instance"),
            sites,
            |site| site.position,
            |a, b| pair.site(steps, a, b),
        );
        let identity = |part: &Component| (part.ref_des, part.position);
        self.named(&format!("{what}, component"), &a.components, &b.components, identity, |report, what, a, b| {
            report.component(what, steps, a, b);
        });
        self.named(
            &format!("{what}, net"),
            &a.nets,
            &b.nets,
            |net| (net.name, position),
            |report, what, a, b| {
                let fields = [
                    ("function", a.function == b.function),
                    ("properties", pair.properties(a.properties, b.properties)),
                ];
                report.fields(&what, position, fields);
            },
        );
        self.listed(
            &format_args!("{what}, copy"),
            (&a.repeats, &b.repeats),
            |_| position,
            |a, b| {
                [
                    ("step", pair.name(pair.old.steps[a.step].name, pair.new.steps[b.step].name)),
                    ("placement", a.placement == b.placement),
                    ("properties", pair.properties(a.properties, b.properties)),
                ]
            },
        );
    }

    fn component(&mut self, what: &str, steps: Steps<'_>, a: &Component, b: &Component) {
        let (pair, position) = (self.pair, a.position);
        let numbers = |part: crate::lep::PartNumber| [part.generic, part.military, part.vendor, part.internal];
        let fields = [
            ("package", pair.name(pair.old.packages[a.package].name, pair.new.packages[b.package].name)),
            ("placement", a.placement == b.placement),
            ("side", a.side == b.side),
            ("part number", numbers(a.part).into_iter().zip(numbers(b.part)).all(|(a, b)| pair.name(a, b))),
            ("properties", pair.properties(a.properties, b.properties)),
        ];
        self.fields(&what, position, fields);
        self.tagged_fields(what, position, COMPONENT_FIELDS, (a, b));
        self.listed(
            &format_args!("{what}, connect point"),
            (&a.pins, &b.pins),
            |_| position,
            |a, b| {
                [
                    ("place", a.at == b.at),
                    ("net", pair.net(steps, a.net, b.net)),
                    ("padstack instance", a.site == b.site),
                    ("properties", pair.properties(a.properties, b.properties)),
                ]
            },
        );
    }
}
