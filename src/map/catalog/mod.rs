//! Reads the stack-up, BOM and AVL out of a design's notes.

mod net_shorts;

use rustc_hash::FxHashMap;

use self::net_shorts::net_shorts;
use super::context::{Back, Dialect};
use super::notes::{Draft, Kind, Mark, Record};
use super::parts::bom_digest;
use super::structure::restore_root;
use crate::catalog::{Boms, stackups};
use crate::ipc::{Attr, Tag};
use crate::lep::{Catalog, Component, Design};
use crate::warning::Warnings;

pub fn catalog(design: &Design) -> Catalog {
    // Whatever there is to warn about is reported when the design is written as XML.
    let mut warnings = Warnings::default();
    let mut back = Back::new(design, Dialect::Source, &mut warnings);
    let mut root = restore_root(&mut back);
    let (colours, net_shorts) = (layer_colours(&mut back, &root).into_iter().collect(), net_shorts(&mut back));
    for step in design.steps.iter() {
        let Some(mut draft) = back.noted(step.properties, &[Tag::Step]) else { continue };
        draft.children.retain(|child| matches!(child.tag, Tag::StackupZone | Tag::NonstandardAttribute));
        draft.set(Attr::Name, step.name);
        draft.children.extend(step.components.iter().map(|component| bare_component(&mut back, component)));
        root.children.push(draft);
    }
    back.emit(root);
    let document = back.builder.finish();
    let Boms { lines: bom, all: boms, warnings: bom_warnings } = Boms::read(document.root());
    Catalog { stackups: stackups(document.root(), design), bom, boms, bom_warnings, colours, net_shorts }
}

fn rgb(colour: &Draft) -> [u8; 3] {
    [Attr::R, Attr::G, Attr::B].map(|attr| colour.number(attr).unwrap_or(0.0) as u8)
}

/// What the BOM is compared with: the designator, and the part unless an edit has given it another number.
fn bare_component(cx: &mut Back, component: &Component) -> Draft {
    let mut draft = cx.noted(component.properties, &[Tag::Component]).unwrap_or(Draft::new(Tag::Component));
    draft.children.clear();
    draft.restore_name(Attr::RefDes, component.ref_des);
    if draft.mark(Mark::Digest) == Some(bom_digest(component, &cx.design.names)) {
        draft.fill(Attr::Part, component.part.generic);
    }
    draft
}

/// Exporters give a layer its colour in a Set that holds nothing else.
fn layer_colours(cx: &mut Back, root: &Draft) -> Vec<(String, [u8; 3])> {
    let entries = root
        .child(Tag::Content)
        .and_then(|content| content.child(Tag::DictionaryColor))
        .into_iter()
        .flat_map(|dictionary| &dictionary.children);
    let dictionary: FxHashMap<_, _> =
        entries.filter_map(|entry| Some((entry.name(Attr::Id)?, rgb(entry.child(Tag::Color)?)))).collect();
    let design = cx.design;
    let chains: Vec<_> =
        design.steps.iter().flat_map(|step| cx.notes.each(step.properties, Kind::Record(Record::Chain))).collect();
    let colour = |chain| {
        let set = cx.draft(cx.notes.chain(chain)?.leaf()?)?;
        let referenced = || dictionary.get(&set.child(Tag::ColorRef)?.name(Attr::Id)?).copied();
        Some((
            design.names[design.levels[cx.notes.marked_level(&set)?].name].to_owned(),
            set.child(Tag::Color).map(rgb).or_else(referenced)?,
        ))
    };
    chains.into_iter().rev().filter_map(colour).collect()
}
