//! Reads `schema/revisions/` and renders what each revision allows. Its README gives the notation.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use crate::Result;
use crate::render::camel;
use crate::vocabulary::{Attribute, Element, Vocabulary};

/// In the order of `Edition`'s variants.
const EDITIONS: &str = "IAB1C";

/// A word of a table, such as `side=NONE@AB`.
#[derive(Clone)]
struct Item {
    name: String,
    value: Option<String>,
    editions: String,
}

impl Item {
    fn parse(word: &str) -> Self {
        let (word, editions) = word.split_once('@').unwrap_or((word, EDITIONS));
        let (name, value) = word.split_once('=').map_or((word, None), |(name, value)| (name, Some(value.into())));
        Self { name: name.into(), value, editions: editions.into() }
    }
}

/// An unindented line, and each item under it with the first word of its line.
struct Entry {
    head: Item,
    items: Vec<(String, Item)>,
}

impl Entry {
    fn under<'a>(&'a self, key: &'a str) -> impl Iterator<Item = &'a Item> {
        self.items.iter().filter(move |(line, _)| line == key).map(|(_, item)| item)
    }

    fn find<'a>(&'a self, key: &'a str, name: &str, edition: char) -> Option<&'a Item> {
        self.under(key).find(|item| item.name == name && item.editions.contains(edition))
    }
}

fn entries(file: &Path) -> Result<BTreeMap<String, Entry>> {
    let mut entries = Vec::<Entry>::new();
    for line in fs::read_to_string(file)?.lines().filter(|line| !line.starts_with('#')) {
        let mut words = line.split_whitespace();
        match (words.next(), entries.last_mut()) {
            (Some(key), Some(entry)) if line.starts_with(' ') => {
                entry.items.extend(words.map(|word| (key.to_owned(), Item::parse(word))));
            }
            (Some(head), _) => entries.push(Entry { head: Item::parse(head), items: Vec::new() }),
            (None, _) => {}
        }
    }
    Ok(entries.into_iter().map(|entry| (entry.head.name.clone(), entry)).collect())
}

pub struct Tables<'a> {
    vocabulary: &'a Vocabulary,
    elements: BTreeMap<String, Entry>,
    words: BTreeMap<String, Entry>,
}

impl<'a> Tables<'a> {
    pub fn load(folder: &Path, vocabulary: &'a Vocabulary) -> Result<Self> {
        let mut tables = Self { vocabulary, elements: BTreeMap::new(), words: BTreeMap::new() };
        for file in fs::read_dir(folder)? {
            let file = file?.path();
            if file.ends_with("words.txt") {
                tables.words = entries(&file)?;
            } else if file.extension().is_some_and(|extension| extension == "txt") {
                tables.elements.extend(entries(&file)?);
            }
        }
        tables.elements.iter().try_for_each(|(name, entry)| tables.check(name, entry))?;
        Ok(tables)
    }

    fn check(&self, name: &str, entry: &Entry) -> Result<()> {
        let element = self.vocabulary.elements.get(name).ok_or_else(|| format!("the schema lacks {name}"))?;
        for (key, item) in &entry.items {
            let is_declared = match key.as_str() {
                "only" | "needs" | "types" => element.attributes.iter().any(|attribute| attribute.name == item.name),
                "holds" => self.members(particle(&item.name)?.0).all(|child| element.children.contains(child)),
                "text" => element.has_text,
                _ => false,
            };
            if !is_declared {
                return Err(format!("{name}: the schema does not bear out `{key} {}`", item.name).into());
            }
        }
        Ok(())
    }

    /// The elements that `a|b` stands for.
    fn members<'s>(&'s self, choice: &'s str) -> impl Iterator<Item = &'s str> {
        choice.split('|').flat_map(|name| match self.vocabulary.groups.get(name) {
            Some(group) => group.iter().map(String::as_str).collect(),
            None => vec![name],
        })
    }

    fn entry(&self, name: &str, edition: char) -> Option<&Entry> {
        self.elements.get(name).filter(|entry| entry.head.editions.contains(edition))
    }

    /// `RULES`, by tag and edition, for `src/ipc/revision.rs`.
    pub fn render(&self) -> Result<TokenStream> {
        let (mut distinct, mut rows) = (BTreeMap::new(), Vec::new());
        for (name, element) in &self.vocabulary.elements {
            let mut row = Vec::new();
            for edition in EDITIONS.chars() {
                let Some(entry) = self.entry(name, edition) else {
                    row.push(quote!(None));
                    continue;
                };
                let (rule, next) = (self.rule(element, entry, edition)?, format_ident!("RULE_{}", distinct.len()));
                let (constant, _) = distinct.entry(rule.to_string()).or_insert((next, rule));
                row.push(quote!(Some(&#constant)));
            }
            rows.push(quote!([#(#row),*]));
        }
        let (constants, rules): (Vec<_>, Vec<_>) = distinct.into_values().unzip();
        let editions = EDITIONS.len();
        Ok(quote! {
            #(static #constants: Rule = #rules;)*
            static RULES: [[Option<&Rule>; #editions]; Tag::COUNT] = [#(#rows),*];
        })
    }

    fn rule(&self, element: &Element, entry: &Entry, edition: char) -> Result<TokenStream> {
        let exists = |a: &&Attribute| entry.under("only").all(|i| i.name != a.name || i.editions.contains(edition));
        let attributes = element.attributes.iter().filter(exists).map(|a| self.attribute(a, entry, edition));
        let mut places = Vec::new();
        for item in entry.under("holds").filter(|item| item.editions.contains(edition)) {
            let (choice, least, most) = particle(&item.name)?;
            let members: BTreeSet<_> = self.members(choice).filter(|m| self.entry(m, edition).is_some()).collect();
            let tags = members.into_iter().map(camel);
            places.push(quote!(Place { label: #choice, tags: &[#(Tag::#tags),*], least: #least, most: #most }));
        }
        let text = entry.under("text").find(|item| item.editions.contains(edition));
        let text = text.map(|item| format_ident!("{}", item.name)).map_or(quote!(None), |of| quote!(Some(Type::#of)));
        Ok(quote!(Rule { attributes: &[#(#attributes),*], places: &[#(#places),*], text: #text }))
    }

    fn attribute(&self, Attribute { name, type_name }: &Attribute, entry: &Entry, edition: char) -> TokenStream {
        let type_name = entry.find("types", name, edition).and_then(|item| item.value.as_ref()).unwrap_or(type_name);
        let words = self.words(type_name, edition);
        let (attr, of) = (camel(name), format_ident!("{}", if words.is_empty() { type_name } else { "Word" }));
        let need = entry.find("needs", name, edition);
        let (required, stand_in) = (need.is_some(), need.and_then(|item| item.value.as_deref()).unwrap_or(""));
        quote!(AttributeRule {
            attr: Attr::#attr, of: Type::#of, words: &[#(#words),*], required: #required, stand_in: #stand_in
        })
    }

    fn words(&self, type_name: &str, edition: char) -> Vec<String> {
        let limited = self.words.get(type_name).map_or(&[][..], |entry| &entry.items);
        let all = self.vocabulary.enumerations.get(type_name).into_iter().flatten();
        let unlimited = all.filter(|&word| limited.iter().all(|(_, item)| item.name != *word)).cloned();
        let here = limited.iter().filter(|(editions, _)| editions.contains(edition));
        unlimited.chain(here.map(|(_, item)| item.name.replace('~', " "))).collect()
    }
}

/// Parts `Pin*` into the choice and how often it may occur.
fn particle(word: &str) -> Result<(&str, u32, u32)> {
    let (choice, occurs) = word.split_at(word.find(['?', '*', '+', '{']).unwrap_or(word.len()));
    let (least, most) = match occurs {
        "" => (1, 1),
        "?" => (0, 1),
        "*" => (0, u32::MAX),
        "+" => (1, u32::MAX),
        _ => {
            let (least, most) = occurs.trim_matches(['{', '}']).split_once("..").ok_or(word)?;
            (least.parse()?, if most.is_empty() { u32::MAX } else { most.parse()? })
        }
    };
    Ok((choice, least, most))
}
