//! Property values and names (3.3.2.30, 3.4.4).

use rustc_hash::FxHashMap;

use super::{Mark, Protocol, Tag};
use crate::check::rules::Rule;
use crate::iges::{Entity, Kind, Parameter, Pointer, form};

const SIDES: &[&str] = &["top", "bottom"];
const PAD_TECHNOLOGIES: &[&str] = &[
    "smt",
    "thru_hole_anti",
    "thru_hole_regular",
    "thru_hole_thermal",
    "edge_finger_pad",
    "connector_socket",
    "connector_pin",
    "no_connection",
];

/// What must be unique, and among what.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Named(&'static str, Pointer, &'a str),
    ConnectPoint(Pointer, i32),
}

impl<'a> Protocol<'a, '_> {
    pub(super) fn check_properties(&mut self, entity: Entity<'_>) {
        if let Some(Mark::Tag(tag)) = Mark::of(entity)
            && let Some(wanted) = value_fault(tag, entity)
        {
            self.report(Rule::LepProperty, entity, format_args!("{} should be {wanted}", tag.name()));
        }
        let is_instance = matches!(entity.kind, Kind::SUBFIGURE_INSTANCE | Kind::NETWORK_INSTANCE);
        if self.has(entity, Mark::PartNumber) && !is_instance {
            self.report(Rule::LepProperty, entity, format_args!("a Part Number is on a type {} entity", entity.kind));
        }
        if self.has(entity, Mark::LineWidening) && !matches!(entity.kind.0, 100..=125 | 212) {
            self.report(Rule::LepProperty, entity, format_args!("a Line Widening is on a type {} entity", entity.kind));
        }
        if self.has(entity, Tag::Fiducial) && matches!(entity.kind, Kind::SECTIONED_AREA | Kind::SUBFIGURE_INSTANCE) {
            let message = format_args!("fiducial is on a type {} entity, not on a closed curve", entity.kind);
            self.report(Rule::LepProperty, entity, message);
        }
        self.check_keep(entity);
    }

    fn check_keep(&mut self, curve: Entity<'_>) {
        let says_what = self.has_any(curve, &[Tag::ComponentKeep, Tag::TraceKeep, Tag::ViaKeep]);
        // 3.3.2.28 lists keepin and keepout among the property's values, and 3.3.2.30 among the names.
        let is_value = |tag: Tag| {
            let property = self.property(curve, tag.into());
            property.is_some_and(|found| matches!(Tag::parse(found.string(5)), Some(Tag::Keepin | Tag::Keepout)))
        };
        let says_where = self.has_any(curve, &[Tag::Keepin, Tag::Keepout])
            || says_what && (is_value(Tag::TraceKeep) || is_value(Tag::ViaKeep));
        if says_what || says_where {
            self.require(Rule::LepKeep, curve, "a keep-in or keep-out", &[Mark::Restriction]);
        }
        if self.has_any(curve, &[Tag::TraceKeep, Tag::ViaKeep]) && !says_where {
            self.report(Rule::LepKeep, curve, "it is tagged neither keepin nor keepout");
        } else if says_where && !says_what {
            self.report(Rule::LepKeep, curve, "it does not say whether it restricts components, traces or vias");
        }
    }

    pub(super) fn check_names(&mut self) {
        let mut first: FxHashMap<Key<'a>, Pointer> = FxHashMap::default();
        for entity in self.space.file.entities() {
            let Some(key) = self.key(entity).filter(|key| !matches!(key, Key::Named(_, _, ""))) else { continue };
            let earlier = first.entry(key).or_insert(entity.pointer).0;
            match key {
                _ if earlier == entity.pointer.0 => {}
                Key::Named(what, _, name) => {
                    self.report(Rule::LepName, entity, format_args!("{what} \"{name}\" is also D{earlier}"))
                }
                Key::ConnectPoint(_, id) => {
                    self.report(Rule::LepName, entity, format_args!("CPID {id} is also D{earlier}"))
                }
            }
        }
    }

    fn key(&self, entity: Entity<'a>) -> Option<Key<'a>> {
        let parent = self.parents[entity.pointer.index()];
        let in_file = |what| Key::Named(what, Pointer::NULL, entity.string(2));
        Some(match entity.kind {
            Kind::SUBFIGURE_DEFINITION if self.has(entity, Tag::PadstackDefinition) => in_file("padstack"),
            Kind::SUBFIGURE_DEFINITION if self.has(entity, Tag::Panel) => in_file("panel"),
            Kind::SUBFIGURE_DEFINITION => in_file("subfigure"),
            Kind::NETWORK_DEFINITION => in_file(if self.is_board(entity) { "board" } else { "package" }),
            Kind::PROPERTY if entity.form == form::NAME => in_file("name"),
            Kind::NETWORK_INSTANCE if !self.is_board(self.definition(entity)?) => {
                Key::Named("component", parent, entity.string(9))
            }
            Kind::ASSOCIATIVITY if entity.form == form::FLOW => Key::Named("net", parent, entity.flow_names().next()?),
            Kind::CONNECT_POINT if !self.is_board(self.parent(entity)?) => {
                Key::ConnectPoint(parent, entity.integer(11))
            }
            _ => return None,
        })
    }
}

/// What the property's values should be, if they are not.
fn value_fault(tag: Tag, property: Entity<'_>) -> Option<&'static str> {
    let value = |number: usize| {
        if number <= property.count(3) { property.parameter(3 + 2 * number) } else { Parameter::Defaulted }
    };
    let is_one_of = |number, words: &[&str]| matches!(value(number), Parameter::String(text) if words.iter().any(|word| word.eq_ignore_ascii_case(text)));
    let is_number = |number| matches!(value(number), Parameter::Integer(_) | Parameter::Real(_));
    let (holds, wanted) = match tag {
        Tag::InstanceSide => (is_one_of(1, SIDES), "top or bottom"),
        Tag::InstanceRotation => (is_number(1), "a number"),
        Tag::PanelOffset => (is_number(1) && is_number(2), "two numbers"),
        Tag::PadTechType => {
            (is_one_of(1, PAD_TECHNOLOGIES), "smt, thru_hole_regular or another of the protocol's words")
        }
        Tag::Fiducial => (
            is_one_of(1, &["component", "cluster", "board", "panel"]) && is_one_of(2, SIDES),
            "component, cluster, board or panel, then top or bottom",
        ),
        Tag::Date => (
            matches!(value(1), Parameter::String(day) if day.len() == 10 && jiff::civil::Date::strptime("%m/%d/%Y", day).is_ok())
                && is_one_of(2, &["file_creation", "last_revision", "revision_effective"]),
            "mm/dd/yyyy, then file_creation, last_revision or revision_effective",
        ),
        _ => return None,
    };
    (!holds).then_some(wanted)
}
