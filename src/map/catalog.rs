//! Reads the stack-up, BOM and AVL out of a design's notes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::bom_lines::read_bom;
use super::context::{Back, Dialect};
use super::notes::{Draft, Kind, Record};
use super::structure::restore_root;
use crate::ipc::{Attr, Element, Tag, xml};
use crate::lep::{Catalog, Design, StackupLayer};
use crate::names::Name;
use crate::warning::Warnings;

pub fn catalog(design: &Design) -> Catalog {
    // Whatever there is to warn about is reported when the design is written as XML.
    let mut warnings = Warnings::default();
    let mut back = Back::new(design, Dialect::Source, &mut warnings);
    let root = restore_root(&mut back);
    let (colours, net_shorts) = (layer_colours(&mut back, &root).into_iter().collect(), net_shorts(&mut back));
    back.emit(root);
    let document = back.builder.finish();
    let root = document.root();
    let stackup = root.descendants().find(|element| element.tag() == Tag::Stackup);
    let specs = root
        .descendants()
        .filter(|element| element.tag() == Tag::Spec)
        .filter_map(|spec| Some((spec.str(Attr::Name)?, spec)))
        .collect();
    Catalog {
        thickness: stackup.and_then(|stackup| stackup.number(Attr::OverallThickness)),
        stackup: stackup
            .map(stacked_layers)
            .unwrap_or_default()
            .into_iter()
            .map(|layer| stackup_layer(layer, &specs))
            .collect(),
        bom: read_bom(root),
        colours,
        net_shorts,
    }
}

/// An attribute as text, whatever its type; empty if it is missing.
pub fn spelled(element: Element, attr: Attr) -> String {
    element.get(attr).map(|value| value.spelled(&element.document().names)).unwrap_or_default()
}

/// Those of the attributes that are stated, with spaces between.
pub fn joined(element: Element, attrs: &[Attr]) -> String {
    attrs.iter().map(|&attr| spelled(element, attr)).filter(|text| !text.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The layers of a stack-up from the top, by `sequence`: throughout if no number repeats, else within each group.
fn stacked_layers(stackup: Element) -> Vec<xml::StackupLayer> {
    let mut layers = Vec::new();
    for group in stackup.children().filter(|child| child.tag() == Tag::StackupGroup) {
        let start = layers.len();
        layers.extend(group.all::<xml::StackupLayer>());
        sort_by_sequence(&mut layers[start..]);
    }
    let mut seen = FxHashSet::default();
    if layers.iter().all(|layer| seen.insert(layer.sequence().map(f64::to_bits))) {
        sort_by_sequence(&mut layers);
    }
    layers
}

/// The names of a stack-up's layers, from the top.
pub fn stacked_names(stackup: Element) -> Vec<Name> {
    stacked_layers(stackup).into_iter().filter_map(|layer| layer.layer_or_group_ref()).collect()
}

fn sort_by_sequence(layers: &mut [xml::StackupLayer]) {
    if layers.iter().all(|layer| layer.sequence().is_some()) {
        layers.sort_by(|a, b| a.sequence().unwrap_or(0.0).total_cmp(&b.sequence().unwrap_or(0.0)));
    }
}

fn stackup_layer(layer: xml::StackupLayer, specs: &FxHashMap<&str, Element>) -> StackupLayer {
    let names = &layer.document().names;
    let referenced = layer.all::<xml::SpecRef>().filter_map(|reference| specs.get(reference.str(Attr::Id)?)).take(64);
    let mut found = Vec::new();
    for kind in referenced.flat_map(|spec| spec.children().take(64)) {
        let name = format!("{} {}", kind.tag().name(names), spelled(kind, Attr::Type));
        let properties = kind.children().filter(|child| child.tag() == Tag::Property).take(64);
        found
            .extend(properties.map(|property| {
                (name.trim_end().to_owned(), joined(property, &[Attr::Text, Attr::Value, Attr::Unit]))
            }));
    }
    found.extend(layer.str(Attr::MaterialType).map(|material| ("General MATERIAL".to_owned(), material.to_owned())));
    StackupLayer { name: spelled(*layer, Attr::LayerOrGroupRef), thickness: layer.thickness(), specs: found }
}

fn rgb(colour: &Draft) -> [u8; 3] {
    [Attr::R, Attr::G, Attr::B].map(|attr| colour.number(attr).unwrap_or(0.0) as u8)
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

fn net_shorts(cx: &mut Back) -> Vec<Vec<String>> {
    let notes: Vec<_> =
        cx.design.properties.ids().filter(|&id| cx.notes.kind(id) == Kind::Note(Tag::NetShort)).collect();
    let nets = |note| {
        let short = cx.draft(note)?;
        let references = short.children.iter().filter(|child| child.tag == Tag::NetRef);
        Some(references.filter_map(|net| Some(cx.names()[net.name(Attr::Name)?].to_owned())).collect())
    };
    let mut shorts: Vec<Vec<String>> = notes.into_iter().filter_map(nets).collect();
    shorts.sort();
    shorts
}
