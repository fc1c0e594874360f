//! Whether a part is on a face of the board or inside it.

use super::components::has_attribute;
use crate::ipc::xml::{self, LayerFunction};
use crate::ipc::{Attr, EMBEDDED, EXPOSED, Element, Tag};
use crate::lep::LevelId;
use crate::map::context::Forward;
use crate::map::layers::Layers;

/// The fields of a component that say how deep it lies.
#[derive(Clone, Copy)]
pub struct Mounting {
    pub level: Option<LevelId>,
    pub inner_layer: u32,
    pub embedded: bool,
}

impl Mounting {
    pub fn of(cx: &Forward, layers: &Layers, component: Element, level: LevelId, has_ledges: bool) -> Self {
        let inner_layer = cx.design.copper_layer_of(Some(level)).filter(|&layer| 1 < layer && layer < layers.through.1);
        let is_stated =
            component.str(Attr::MountType).is_some_and(|mount| mount.trim().eq_ignore_ascii_case("EMBEDDED"))
                || has_attribute(component, EMBEDDED)
                || matches!(
                    function(layers, level),
                    Some(LayerFunction::EmbeddedComponent | LayerFunction::ComponentEmbedded)
                );
        let is_exposed =
            has_ledges || component.child(Tag::SlotCavityRef).is_some() || has_attribute(component, EXPOSED);
        let is_outer_copper = cx.design.levels[level].is_copper() && cx.design.levels[level].side.is_some();
        Self {
            level: Some(level).filter(|_| !is_outer_copper),
            inner_layer: inner_layer.unwrap_or(0),
            embedded: is_stated || inner_layer.is_some() && !is_exposed,
        }
    }
}

/// Whether the outer layers cover only a part of the step, as on a rigid-flex board, so that inner ones lie open.
pub fn has_ledges(cx: &Forward, layers: &Layers, step: Element) -> bool {
    let is_partial = |level| {
        let has_outline = layers.get(level).element.is_some_and(|layer| layer.child(Tag::Profile).is_some());
        has_outline && cx.design.levels[level].is_copper()
            || function(layers, level) == Some(LayerFunction::Dielcoverlay)
    };
    step.children().any(|child| matches!(child.tag(), Tag::StackupZone | Tag::BendArea))
        || cx.design.levels.ids().any(is_partial)
}

fn function(layers: &Layers, level: LevelId) -> Option<LayerFunction> {
    layers.get(level).element?.cast::<xml::Layer>()?.layer_function()
}
