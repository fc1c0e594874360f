//! Writes a step's features as LayerFeatures and Sets.

use super::gather::{Content, Feature};
use super::roles::{fresh_with_role, slot_around};
use crate::geometry::Placement;
use crate::ipc::xml::Polarity;
use crate::ipc::{Attr, Tag};
use crate::lep::{Drawn, NetId, Owner, Role};
use crate::map::artwork::{Nesting, Pen};
use crate::map::connectivity::SiteWriter;
use crate::map::notes::{Chain, Draft, NoteReader, Record};

/// Writes the LayerFeatures as it goes, since they are nearly all of a large file.
pub fn emit_features(writer: &mut SiteWriter, features: &[Feature]) {
    let groups: Vec<_> = features.chunk_by(|a, b| share_layer_feature(&writer.cx.notes, a, b)).collect();
    for group in groups {
        let (first, cx) = (&group[0], &mut *writer.cx);
        let noted = layer_chain(&cx.notes, first).and_then(|chain| cx.draft(chain.root()?));
        let mut layer = noted.unwrap_or_else(|| Draft::new(Tag::LayerFeature).with(Attr::LayerRef, first.layer.name));
        layer.fill(Attr::LayerRef, first.layer.name);
        cx.open(&mut layer);
        let (mut nesting, mut last_net) = (Nesting::default(), None);
        for feature in group {
            add_feature(writer, feature, &mut nesting, &mut last_net);
            writer.cx.emit_all(nesting.done.drain(..));
        }
        writer.cx.emit_all(nesting.finish());
        writer.cx.builder.close();
    }
}

/// The feature's chain, if the source had it in a LayerFeature.
fn layer_chain<'a>(notes: &NoteReader, feature: &Feature<'a>) -> Option<Chain<'a>> {
    feature.chain.filter(|&chain| notes.starts_with(chain, Tag::LayerFeature))
}

fn share_layer_feature(notes: &NoteReader, a: &Feature, b: &Feature) -> bool {
    let is_empty_layer = |feature: &Feature| feature.chain.is_some_and(|chain| chain.inner().is_none());
    if a.layer != b.layer || is_empty_layer(a) || is_empty_layer(b) {
        return false;
    }
    let root = |feature| layer_chain(notes, feature).and_then(Chain::root);
    root(a).zip(root(b)).is_none_or(|(a, b)| a == b)
}

/// `last_net` is the net of the noted feature before.
fn add_feature(writer: &mut SiteWriter, feature: &Feature, nesting: &mut Nesting, last_net: &mut Option<NetId>) {
    let step = writer.step;
    // A pad that had its net from its pin needs none on its Set.
    let (net, must_name_net) = match feature.content {
        Content::Loose => (None, false),
        Content::Item(item) | Content::Slot(item, _) => (item.net, true),
        Content::Fresh(ref drawn) => (drawn.net, true),
        Content::Site(id, _) => {
            (step.sites[id].net, writer.cx.notes.has_record(step.sites[id].properties, Record::Unconnected))
        }
    };
    let net_name = net.map(|net| step.nets[net].name);
    let Some(chain) = layer_chain(&writer.cx.notes, feature) else {
        let set = match feature.content {
            Content::Fresh(ref drawn) => fresh_set(writer, **drawn),
            Content::Site(id, part) => writer.set_for_part(id, part, feature.chain),
            _ => Draft::new(Tag::Set),
        };
        let mut set = set.with_some(Attr::Net, net_name);
        // What LEP shows is material, and a negative layer's own Sets take material away.
        if matches!(feature.content, Content::Fresh(_)) && writer.layers.is_negative(feature.layer) {
            set.set(Attr::Polarity, writer.cx.intern(Polarity::Negative.as_str()));
        }
        return nesting.add_apart(set);
    };
    let Some(chain) = chain.inner() else { return };
    // A Set that names no net may hold pads and holes of several.
    let names_net = must_name_net || nesting.outermost().is_some_and(|set| set.has(Attr::Net));
    let chain = if std::mem::replace(last_net, net) != net && names_net { chain.apart() } else { chain };
    add_noted(writer, feature.content.clone(), chain, nesting);
    if let (Some(set), Some(name)) = (nesting.outermost(), net_name) {
        if must_name_net { set.fill_or_add(Attr::Net, name) } else { set.fill(Attr::Net, name) }
    }
}

fn add_noted(writer: &mut SiteWriter, content: Content, chain: Chain, nesting: &mut Nesting) {
    if let Content::Item(item) = content {
        let pen = Pen::plain(writer.cx.design.unit);
        return writer.shapes.restore_item(writer.cx, nesting, chain, item, pen);
    }
    nesting.descend(writer.cx, chain);
    if let Some(leaf) = writer.cx.leaf(chain) {
        nesting.add(match content {
            Content::Slot(item, islands) => slot_around(writer.cx, leaf, &item.shape, islands),
            Content::Site(id, part) => writer.restore_part(leaf, id, part),
            _ => leaf,
        });
    }
}

fn fresh_set(writer: &mut SiteWriter, drawn: Drawn) -> Draft {
    let mut placed = None;
    if drawn.placement != Placement::IDENTITY {
        placed.insert(drawn.shape.clone()).transform(1.0, drawn.placement, |v| writer.cx.tolerance.restored(v));
    }
    let shape = placed.as_ref().unwrap_or(drawn.shape);
    let attributes = match drawn.owner {
        Owner::Site(site) if drawn.role == Role::Artwork => return writer.fresh_pad_set(site, shape),
        Owner::Site(_) => Vec::new(),
        Owner::Item(index) => {
            let item = &writer.step.items[index];
            writer.cx.foreign_attributes(item.properties, item.position)
        }
    };
    Draft::new(Tag::Set).holding(attributes).holding(fresh_with_role(
        writer.cx,
        writer.shapes,
        writer.layers,
        shape,
        drawn.role,
    ))
}
