//! What the profiles make and the writers take.

use super::shape::{Face, Solid};
use crate::error::{Error, ErrorKind, Result};
use crate::geometry::{Path, Placement};
use crate::lep::{Id, Table};
use crate::limits;
use crate::names::{Names, Scope};
use crate::warning::Position;

pub type StyleId = Id<Style>;
pub type DefinitionId = Id<Definition>;

/// A kind of shape, by which users show and hide them.
#[derive(Clone, Debug, PartialEq)]
pub struct Style {
    pub name: String,
    pub colour: [u8; 3],
}

/// Curves and faces in the plane z = 0.
pub struct Drawing {
    pub name: String,
    pub levels: Vec<Level>,
}

pub struct Level {
    pub style: Style,
    pub faces: Vec<Face>,
    /// Curves, and the places of their copies.
    pub curves: Vec<(Vec<Path>, Vec<Placement>)>,
}

/// Solids, and copies of other solids.
pub struct Assembly {
    pub profile: &'static str,
    pub styles: Table<Style>,
    /// Each places only earlier ones, and has a name of its own.
    pub definitions: Table<Definition>,
    pub root: Definition,
    taken_names: (Scope, Names),
    /// The facets and instances of the definitions.
    size: usize,
}

#[derive(Default)]
pub struct Definition {
    pub name: String,
    pub bodies: Vec<Body>,
    pub instances: Vec<Instance>,
    /// An earlier definition of the same one solid in another style. A format that can colour an instance uses that.
    pub restyles: Option<DefinitionId>,
}

/// Solids that share a name. There is at least one.
pub struct Body {
    pub name: String,
    pub style: StyleId,
    pub solids: Vec<Solid>,
}

/// A copy of a definition. A mirrored placement turns it over about its own z = 0; it is never reflected.
pub struct Instance {
    pub name: String,
    pub definition: DefinitionId,
    pub placement: Placement,
    pub z: f64,
    pub style: StyleId,
}

impl Definition {
    pub fn is_empty(&self) -> bool {
        self.bodies.is_empty() && self.instances.is_empty()
    }
}

impl Assembly {
    pub fn new(profile: &'static str) -> Self {
        let (styles, definitions, root, taken_names) = Default::default();
        Self { profile, styles, definitions, root, taken_names, size: 0 }
    }

    /// The style of this name, which is added if it is new.
    pub fn style(&mut self, name: &str, colour: [u8; 3]) -> StyleId {
        let known = self.styles.entries().find(|(_, style)| style.name == name).map(|(id, _)| id);
        known.unwrap_or_else(|| self.styles.push(Style { name: name.to_owned(), colour }))
    }

    /// Adds a definition, with a suffix to its name if that is taken.
    pub fn define(&mut self, mut definition: Definition) -> Result<DefinitionId> {
        let solids = definition.bodies.iter().flat_map(|body| &body.solids);
        self.size += definition.instances.len() + solids.map(Solid::facets).sum::<usize>();
        if self.size > limits::SOLID_FACES {
            let message = format!("the solids would have more than {} faces", limits::SOLID_FACES);
            return Err(Error::new(ErrorKind::Limit, Position::File, message));
        }
        let (scope, names) = &mut self.taken_names;
        let wanted = names.intern(&definition.name);
        let name = scope.claim(names, wanted, "unnamed");
        definition.name = names[name].to_owned();
        Ok(self.definitions.push(definition))
    }
}
