//! The objects of the 1993 hybrid protocol (NIST TN 1295, 5.3).
//!
//! It gives its own entities and properties no fixed numbers, only "5xxx", and IGES never adopted them.
//! So they are known by their Object Type property, and by what their parameters point to.

use super::{Class, Source};
use crate::geometry::Point;
use crate::iges::{Entity, Kind, Parameter};
use crate::lep::tag::Tag;

/// What an Object Type property (5.3.2.30) says that its owner is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Object {
    /// What this tag of LEP would say.
    Tagged(Tag),
    Land,
    VariableText,
    AlternateComponents,
    ComponentPlacement,
    DecouplingCapacitor,
    FiducialsOfComponent,
    MachinedHoleFigure,
    PinOut,
    TestPointOf,
}

impl Object {
    /// For a property of an implementor's form, whose two strings are a type and a sub-type.
    pub(super) fn stated_by(property: Entity<'_>) -> Option<Self> {
        let [kind, subkind] = [2, 3].map(|index| property.string(index).to_ascii_lowercase().replace(' ', "_"));
        Some(match (&*kind, &*subkind) {
            ("join", "area") => Self::Tagged(Tag::Area),
            ("join", "jumper_wire") => Self::Tagged(Tag::JumperWire),
            ("join", "via") => Self::Tagged(Tag::StandaloneVia),
            ("join", "wire_bond") => Self::Tagged(Tag::WireBond),
            ("fiducial", _) => Self::Tagged(Tag::Fiducial),
            ("generic_part" | "package_symbol", _) => Self::Tagged(Tag::StandardName),
            ("hole", _) => Self::Tagged(Tag::Slot),
            ("layer_outline", _) => Self::Tagged(Tag::LayerOutline),
            ("layered_electrical_product", _) => Self::Tagged(Tag::AssemblyNumber),
            ("padstack", _) => Self::Tagged(Tag::PadstackDefinition),
            ("panel", _) => Self::Tagged(Tag::Panel),
            ("test_point", _) => Self::Tagged(Tag::AllowableTestPoint),
            ("land", _) => Self::Land,
            ("variable_text", _) => Self::VariableText,
            ("alternate_component_associativity", _) => Self::AlternateComponents,
            ("component_placement_associativity", _) => Self::ComponentPlacement,
            ("decoupling_capacitor_associativity", _) => Self::DecouplingCapacitor,
            ("fiducial_associativity", _) => Self::FiducialsOfComponent,
            ("machined_hole_figure_associativity", _) => Self::MachinedHoleFigure,
            ("pin_out_associativity", _) => Self::PinOut,
            ("test_point_associativity", _) => Self::TestPointOf,
            _ => return None,
        })
    }
}

/// An entity of an implementor's type, as far as it can be understood.
pub enum Implementors<'a> {
    /// An Object Locator (5.3.4.13): a hole, a via, a test point, or the lands of one layer.
    Locator { at: Option<Point>, targets: Vec<Entity<'a>> },
    /// A Planar Composite Area (5.3.3.18): its boundary, then its islands.
    CompositeArea(Vec<Entity<'a>>),
}

/// Whether the entity could bound an area.
fn may_be_closed(entity: Entity<'_>) -> bool {
    matches!(entity.kind, Kind::ARC | Kind::COMPOSITE_CURVE | Kind::CONIC | Kind::COPIOUS_DATA)
        || matches!(entity.kind, Kind::SPLINE | Kind::B_SPLINE)
}

impl<'a> Source<'a> {
    pub fn object(self, entity: Entity<'_>) -> Option<Object> {
        entity.properties().find_map(|pointer| match self.class(pointer) {
            Class::Object(object) => Some(object),
            _ => None,
        })
    }

    /// The entity with its properties found, if it is of an implementor's type.
    pub fn laid_out<'e>(self, entity: Entity<'e>) -> Entity<'e> {
        if entity.kind < Kind::IMPLEMENTORS {
            return entity;
        }
        entity.with_inferred_layout(|pointer| self.class(pointer) != Class::Stray).unwrap_or(entity)
    }

    /// What an entity of an implementor's type is, once [`Self::laid_out`].
    pub fn implementors(self, entity: Entity<'_>) -> Option<Implementors<'a>> {
        if entity.kind < Kind::IMPLEMENTORS {
            return None;
        }
        let (mut reals, mut targets, mut others) = (Vec::new(), Vec::new(), 0);
        for index in 1..=entity.own_count() {
            match entity.parameter(index) {
                Parameter::Real(value) => reals.push(self.converted(value)),
                // A count of the parameters after it, or a null pointer.
                Parameter::Integer(value) if value == 0 || value as usize == entity.own_count() - index => {}
                Parameter::Integer(_) => match self.get(entity.pointer_at(index)) {
                    Some(target) => targets.push(target),
                    None => others += 1,
                },
                Parameter::String(_) => others += 1,
                Parameter::Defaulted => {}
            }
        }
        match self.object(entity) {
            Some(Object::Tagged(Tag::Slot | Tag::StandaloneVia | Tag::AllowableTestPoint)) => {
                targets.retain(|target| matches!(target.kind, Kind::SUBFIGURE_DEFINITION | Kind::SUBFIGURE_INSTANCE));
            }
            Some(Object::Land) => targets.retain(|&target| {
                may_be_closed(target) || matches!(target.kind, Kind::FLASH | Kind::SUBFIGURE_INSTANCE)
            }),
            _ => {
                let is_area =
                    reals.is_empty() && others == 0 && targets.len() > 1 && targets.iter().copied().all(may_be_closed);
                return if is_area { Some(Implementors::CompositeArea(targets)) } else { None };
            }
        }
        let at = if let [x, y, ..] = reals[..] { Some(Point::new(x, y)) } else { None };
        Some(Implementors::Locator { at, targets })
    }
}
