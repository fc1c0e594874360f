//! Lists everything that goes on a step's layers.

use super::roles::{fresh_layers_of, slot_in};
use crate::geometry::Placement;
use crate::ipc::Tag;
use crate::lep::{Drawn, HoleKind, Item, NetId, Owner, Role, Shape, SiteId, Value};
use crate::map::connectivity::{SitePart, SiteWriter, noted_parts};
use crate::map::context::Dialect;
use crate::map::layers::OutputLayer;
use crate::map::notes::{Chain, Kind, Record};

/// One element on its way into a LayerFeature.
pub struct Feature<'a> {
    pub layer: OutputLayer,
    /// None if it is written fresh.
    pub chain: Option<Chain<'a>>,
    pub(super) content: Content<'a>,
}

#[derive(Clone)]
pub(super) enum Content<'a> {
    /// An element that draws nothing.
    Loose,
    Item(&'a Item),
    /// A slot's closed curve, to be written in place of the shapes that the source gave.
    /// Its islands follow it in the list.
    Slot(&'a Item, &'a [Item]),
    /// One shape of an item or land that has no note.
    Fresh(Box<Drawn<'a>>),
    Site(SiteId, SitePart<'a>),
}

/// The features of the writer's step, in the order in which they are written.
pub fn gather_features<'a>(writer: &mut SiteWriter<'_, 'a>) -> Vec<Feature<'a>> {
    let mut features = Vec::new();
    gather_loose(writer, &mut features);
    gather_items(writer, &mut features);
    for site in writer.step.sites.ids() {
        gather_site(writer, site, &mut features);
    }
    features.sort_by_cached_key(|feature| (feature.layer, feature.chain.map_or(i32::MAX, |chain| chain.run)));
    features
}

fn gather_loose<'a>(SiteWriter { cx, layers, step, .. }: &mut SiteWriter<'_, 'a>, features: &mut Vec<Feature<'a>>) {
    for id in cx.notes.each(step.properties, Kind::Record(Record::Chain)).collect::<Vec<_>>() {
        if let Some(chain) = cx.notes.chain(id)
            && let Some(leaf) = cx.leaf(chain)
        {
            let level = cx.notes.marked_level(&leaf);
            features.push(Feature { layer: layers.layer_for(cx, level), chain: Some(chain), content: Content::Loose });
        }
    }
}

fn gather_items<'a>(writer: &mut SiteWriter<'_, 'a>, features: &mut Vec<Feature<'a>>) {
    // The slot that the last noted item lay in. Its derived edge follows that item.
    let mut slot = None;
    for (index, item) in writer.step.items.iter().enumerate() {
        let notes = &writer.cx.notes;
        let chain = notes.chain_in(item.properties);
        if let Some(chain) = chain {
            slot = slot_in(notes, chain).filter(|_| writer.cx.dialect == Dialect::Standard);
        }
        let (chain, content) = match (chain, slot) {
            (_, Some(slot)) if matches!(item.role, Role::Slot { .. }) => {
                let later = &writer.step.items[index + 1..];
                let islands = later.iter().take_while(|item| item.role == Role::SlotIsland).count();
                (slot, Content::Slot(item, &later[..islands]))
            }
            (Some(chain), None) if notes.starts_with(chain, Tag::LayerFeature) => (chain, Content::Item(item)),
            (None, _) if !item.blanked && item.role != Role::LayerOutline && !notes.is_derived(item.properties) => {
                gather_fresh(writer, item, Placement::IDENTITY, item.net, Owner::Item(index), features);
                continue;
            }
            _ => continue,
        };
        features.push(Feature { layer: writer.layers.layer_for(writer.cx, item.level), chain: Some(chain), content });
    }
}

/// Adds an item that has no note, taken apart if it is a figure that no one element can stand for.
fn gather_fresh<'a>(
    writer: &mut SiteWriter<'_, 'a>,
    item: &'a Item,
    placement: Placement,
    net: Option<NetId>,
    owner: Owner,
    features: &mut Vec<Feature<'a>>,
) {
    let drawn = Drawn { shape: &item.shape, placement, level: item.level, net, role: item.role, owner };
    let is_whole = match item.shape {
        Shape::Figure(instance) => item.role == Role::Artwork && writer.shapes.is_flat(instance.figure),
        _ => true,
    };
    let design = writer.cx.design;
    let mut add = |drawn: Drawn<'a>| {
        if writer.cx.notes.afford(4) {
            for layer in fresh_layers_of(writer.cx, writer.layers, &drawn, item.position) {
                features.push(Feature { layer, chain: None, content: Content::Fresh(Box::new(drawn)) });
            }
        }
    };
    if is_whole { add(drawn) } else { design.expand(drawn, &mut add) }
}

fn gather_site<'a>(writer: &mut SiteWriter<'_, 'a>, id: SiteId, features: &mut Vec<Feature<'a>>) {
    let (design, site) = (writer.cx.design, &writer.step.sites[id]);
    let (padstack, mut parts) = (&design.padstacks[site.padstack], noted_parts(writer.cx, site));
    writer.cx.notes.afford(padstack.lands.len() + padstack.holes.len());
    let (mut noted_lands, mut noted_holes) = (vec![false; padstack.lands.len()], vec![false; padstack.holes.len()]);
    // The standard has no PadStack: its parts go on layers, and each hole only once.
    let dissolves = writer.cx.dialect == Dialect::Standard
        && parts.iter().any(|&(_, _, chain)| writer.cx.notes.starts_with(chain, Tag::PadStack));
    // Only a Hole on a layer can say that it is square, or refer to a back drill.
    if dissolves && padstack.holes.iter().any(|hole| hole.kind != HoleKind::Round) {
        parts.reverse();
    }
    for &(index, part, chain) in &parts {
        let noted = if matches!(part, SitePart::Hole(_)) { &mut noted_holes } else { &mut noted_lands };
        let is_repeat = std::mem::replace(&mut noted[index], true);
        let layer = match part {
            _ if writer.cx.notes.starts_with(chain, Tag::PadStack) && !dissolves => continue,
            SitePart::Land(land) => writer.layers.layer_for(writer.cx, land.level),
            _ if dissolves && is_repeat => continue,
            _ if writer.has_new_span(site, index) => {
                writer.layers.added_drill_layer(writer.cx, padstack.holes[index].span)
            }
            _ if dissolves => writer.layers.drill_layer(writer.cx, &padstack.holes[index]),
            _ => {
                let marked = writer.cx.leaf(chain).and_then(|leaf| writer.cx.notes.marked_level(&leaf));
                writer.layers.of_level(marked.unwrap_or(padstack.holes[index].level))
            }
        };
        features.push(Feature { layer, chain: Some(chain), content: Content::Site(id, part) });
    }
    for (land, is_noted) in padstack.lands.iter().zip(noted_lands) {
        if !is_noted && !land.blanked && !writer.cx.notes.is_derived(land.properties) {
            gather_fresh(writer, land, site.placement, site.net, Owner::Site(id), features);
        }
    }
    for index in writer.cx.notes.record(padstack.properties, Record::Implied).unwrap_or_default() {
        if let &Value::Integer(index) = index
            && let Some(is_noted) = noted_holes.get_mut(index as usize)
        {
            *is_noted = true;
        }
    }
    for (index, hole) in padstack.holes.iter().enumerate().filter(|&(index, _)| !noted_holes[index]) {
        let layer = writer.layers.drill_layer(writer.cx, hole);
        features.push(Feature { layer, chain: None, content: Content::Site(id, SitePart::Hole(index)) });
    }
    if padstack.lands.is_empty() && padstack.holes.is_empty() {
        let layer = writer.layers.layer_for(writer.cx, design.copper_levels().first().copied());
        features.push(Feature { layer, chain: None, content: Content::Site(id, SitePart::Marker) });
    }
    writer.cx.drop_foreign(site.properties, site.position);
}
