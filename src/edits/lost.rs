//! Edits that reached the model, but not the XML.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::facts::{Fact, each_fact};
use super::field::{Aspect, Field, Object};
use super::keys::Mode;
use super::seal::Edits;
use crate::iges::Checksum;
use crate::ipc::{Attr, Document, Tag};
use crate::lep::Design;
use crate::map::{self, Dialect};
use crate::warning::{Position, WarningKind, Warnings};

/// Makes the design's XML, reads that again, and warns of what it lacks in the fields that were touched
/// and in the vital ones.
pub fn warn_of_lost(design: &Design, edits: &Edits, warnings: &mut Warnings) {
    // The conversion itself gives the warnings of the way back.
    let (unheard, of_reading) = (&mut Warnings::default(), &mut Warnings::default());
    let again = map::to_ipc(design, Dialect::Source, unheard).and_then(|xml| Ok((map::to_lep(&xml, of_reading)?, xml)));
    // An edited text arrives whole, and yet its font may not draw it.
    let subjects = of_reading.as_slice().iter().flat_map(|warning| &warning.subjects);
    let has_new_shapes = edits.touched.iter().any(|&Field(_, aspect)| aspect == Aspect::Shape);
    for glyph in subjects.filter(|subject| has_new_shapes && subject.starts_with(map::MISSING_GLYPH)) {
        warnings.add(
            WarningKind::Unrepresentable,
            Position::File,
            format_args!("{glyph}, which its text's font lacks"),
        );
    }
    match again {
        Ok((again, xml)) => compare(design, &again, &xml, &edits.touched, warnings),
        Err(error) => {
            let subject = format_args!("lost edits, since the XML cannot be read again: {}", error.message());
            warnings.add(WarningKind::Unchecked, Position::File, subject);
        }
    }
}

fn compare(edited: &Design, again: &Design, xml: &Document, touched: &BTreeSet<Field>, warnings: &mut Warnings) {
    let is_compared = |field: Field| field.is_vital() || touched.contains(&field);
    let identity = |fact: Fact| (fact.field, fact.object.and(fact.value));
    let mut kept: FxHashMap<(Field, Checksum), u64> = FxHashMap::default();
    each_fact(again, Mode::Comparison, |fact| {
        if is_compared(fact.field) {
            *kept.entry(identity(fact)).or_default() += 1;
        }
    });
    // Another program's property is kept as one of these, and so does not come back as it was.
    let attributes = xml.root().descendants().filter(|element| element.tag() == Tag::NonstandardAttribute);
    let attributes: FxHashSet<_> = attributes.filter_map(|element| element.str(Attr::Name)).collect();

    // An object that is lost has lost all its fields, and is reported once.
    let mut reported: FxHashSet<(Object, Checksum)> = FxHashSet::default();
    each_fact(edited, Mode::Comparison, |fact| {
        if !is_compared(fact.field) {
            return;
        }
        if let Some(count @ 1..) = kept.get_mut(&identity(fact)) {
            *count -= 1;
        } else if let Some(name) = fact.property.map(|name| &edited.names[name]) {
            if !attributes.contains(name) {
                warnings.add(WarningKind::Unrepresentable, fact.position, format_args!("property \"{name}\""));
            }
        } else if reported.insert((fact.field.0, fact.object)) {
            let Field(kind, aspect) = fact.field;
            // A shape is known by its geometry, so one that was changed seems not to exist.
            let is_touched = touched.contains(&fact.field)
                || (aspect == Aspect::Existence
                    && [Aspect::Shape, Aspect::Place].iter().any(|&a| touched.contains(&Field(kind, a))));
            let subject = if is_touched { fact.field.change() } else { fact.field.side_effect() };
            warnings.add(WarningKind::Unrepresentable, fact.position, subject);
        }
    });

    // What was deleted and is in the XML all the same. An object whose change was lost is left over too.
    let changed: FxHashSet<_> = reported.into_iter().map(|(kind, _)| kind).collect();
    let mut left: Vec<_> = kept.into_iter().filter(|&(_, count)| count > 0).collect();
    left.sort_unstable();
    for ((field @ Field(kind, aspect), _), count) in left {
        match aspect {
            _ if changed.contains(&kind) => {}
            // A reference that no longer finds its pin makes a new one.
            Aspect::Net if kind == Object::Pin => {
                warnings.add_many(WarningKind::Unrepresentable, Position::File, count, field.side_effect())
            }
            _ if !touched.contains(&field) => {}
            Aspect::Existence => {
                warnings.add_many(WarningKind::Unrepresentable, Position::File, count, field.removal())
            }
            Aspect::Properties => {
                warnings.add_many(WarningKind::Unrepresentable, Position::File, count, field.change())
            }
            _ => {}
        }
    }
}
