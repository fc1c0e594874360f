//! What the schema declares, taken from xsd-parser's interpretation of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use xsd_parser::config::{InterpreterConfig, ParserConfig, Schema};
use xsd_parser::models::meta::{AttributeMetaVariant, ComplexMeta, ElementMetaVariant, ElementMode, MetaTypeVariant};
use xsd_parser::models::schema::QName;
use xsd_parser::models::schema::xs::{GroupType, GroupTypeContent, SchemaContent};
use xsd_parser::{IdentType, MetaTypes, Schemas, TypeIdent, exec_interpreter, exec_parser};

use crate::Result;

#[derive(Default)]
pub struct Vocabulary {
    pub elements: BTreeMap<String, Element>,
    /// The elements that each group stands for.
    pub groups: BTreeMap<String, BTreeSet<String>>,
    /// The words of each enumeration.
    pub enumerations: BTreeMap<String, Vec<String>>,
}

pub struct Element {
    pub attributes: Vec<Attribute>,
    pub children: BTreeSet<String>,
    pub has_text: bool,
}

pub struct Attribute {
    pub name: String,
    pub type_name: String,
}

impl Vocabulary {
    pub fn load(schema: &Path) -> Result<Self> {
        let schemas = exec_parser(ParserConfig { schemas: vec![Schema::File(schema.into())], ..Default::default() })?;
        let types = exec_interpreter(InterpreterConfig::default(), &schemas)?;
        let mut vocabulary = Self { groups: groups(&schemas), ..Self::default() };
        for (ident, meta) in &types.items {
            let name = ident.name.to_string();
            match (ident.type_, &meta.variant) {
                (IdentType::Element, _) => {
                    let complex = complex(&types, ident).ok_or_else(|| format!("{name} needs a complex type"))?;
                    vocabulary.elements.insert(name, element(&types, complex));
                }
                (IdentType::Type, MetaTypeVariant::Enumeration(enumeration)) => {
                    let words = enumeration.variants.iter().map(|variant| variant.ident.name.to_string());
                    vocabulary.enumerations.insert(name, words.collect());
                }
                _ => {}
            }
        }
        Ok(vocabulary)
    }

    pub fn attribute_names(&self) -> BTreeSet<&str> {
        self.elements.values().flat_map(|element| &element.attributes).map(|attribute| &*attribute.name).collect()
    }
}

fn complex<'a>(types: &'a MetaTypes, ident: &TypeIdent) -> Option<&'a ComplexMeta> {
    match &types.items.get(ident)?.variant {
        MetaTypeVariant::ComplexType(complex) => Some(complex),
        MetaTypeVariant::Reference(reference) => complex(types, &reference.type_),
        _ => None,
    }
}

fn element(types: &MetaTypes, complex: &ComplexMeta) -> Element {
    let attributes = complex.attributes.iter().filter_map(|attribute| match &attribute.variant {
        AttributeMetaVariant::Type(of) => {
            Some(Attribute { name: attribute.ident.name.to_string(), type_name: of.name.to_string() })
        }
        AttributeMetaVariant::Any(_) => None,
    });
    Element {
        attributes: attributes.collect(),
        children: complex.content.iter().flat_map(|content| members(types, content)).collect(),
        has_text: complex.is_mixed,
    }
}

/// The elements of a choice, through any groups within it.
fn members(types: &MetaTypes, ident: &TypeIdent) -> BTreeSet<String> {
    let group = match types.items.get(ident).map(|meta| &meta.variant) {
        Some(MetaTypeVariant::Choice(group) | MetaTypeVariant::Sequence(group)) => group,
        Some(MetaTypeVariant::Reference(reference)) => return members(types, &reference.type_),
        _ => return BTreeSet::new(),
    };
    let names = group.elements.iter().flat_map(|member| match &member.variant {
        ElementMetaVariant::Type { type_, mode: ElementMode::Group } => members(types, type_),
        ElementMetaVariant::Type { .. } => BTreeSet::from([member.ident.name.to_string()]),
        _ => BTreeSet::new(),
    });
    names.collect()
}

/// The named groups. These come from the parsed schema, since the interpreter dissolves them into their users.
fn groups(schemas: &Schemas) -> BTreeMap<String, BTreeSet<String>> {
    fn gather(group: &GroupType, named: &BTreeMap<String, &GroupType>) -> BTreeSet<String> {
        let local = |name: &QName| String::from_utf8_lossy(name.local_name()).into_owned();
        let group = group.ref_.as_ref().map_or(group, |name| named[&local(name)]);
        let members = group.content.iter().flat_map(|content| match content {
            GroupTypeContent::Choice(inner) | GroupTypeContent::Group(inner) => gather(inner, named),
            GroupTypeContent::Element(element) => element.ref_.iter().map(local).collect(),
            _ => BTreeSet::new(),
        });
        members.collect()
    }
    let contents = schemas.schemas().flat_map(|(_, file)| &file.schema.content);
    let named: BTreeMap<_, _> = contents
        .filter_map(|content| match content {
            SchemaContent::Group(group) => Some((group.name.clone()?, group)),
            _ => None,
        })
        .collect();
    named.iter().map(|(name, group)| (name.clone(), gather(group, &named))).collect()
}
