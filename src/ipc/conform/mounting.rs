//! Keeps parts inside the board, or open on an inner layer, where the revision loses what says so.

use rustc_hash::FxHashSet;

use super::{Conformer, Node};
use crate::ipc::revision::Edition;
use crate::ipc::{Attr, EMBEDDED, EXPOSED, Tag};
use crate::warning::WarningKind;

impl Conformer<'_> {
    pub(super) fn keep_mounting(&mut self, data: &mut Node) {
        let (mut embedding, mut inner, mut has_ledges) = (FxHashSet::default(), FxHashSet::default(), false);
        for layer in data.all(Tag::Layer) {
            let is = |word| self.says(layer, Attr::LayerFunction, word);
            if self.edition == Edition::Iec && (is("EMBEDDED_COMPONENT") || is("COMPONENT_EMBEDDED")) {
                embedding.insert(layer.name(Attr::Name));
            }
            if self.is_copper(layer) && !["TOP", "BOTTOM"].iter().any(|side| self.says(layer, Attr::Side, side)) {
                inner.insert(layer.name(Attr::Name));
            }
            has_ledges |= is("DIELCOVERLAY") || self.is_copper(layer) && layer.child(Tag::Profile).is_some();
        }
        for step in data.all_mut(Tag::Step) {
            let has_ledges = has_ledges || step.child(Tag::StackupZone).or(step.child(Tag::BendArea)).is_some();
            for part in step.all_mut(Tag::Component) {
                let layer = part.name(Attr::LayerRef);
                let is_stated = self.says(part, Attr::MountType, "EMBEDDED");
                if embedding.contains(&layer) || is_stated && self.lacks_word(part, Attr::MountType) {
                    self.mark(part, EMBEDDED, " that is embedded, which other readers may put on the surface");
                } else if !is_stated
                    && inner.contains(&layer)
                    && (has_ledges || part.child(Tag::SlotCavityRef).is_some())
                {
                    self.mark(part, EXPOSED, " on an inner layer that lies open, which other readers may bury");
                }
            }
        }
    }

    fn mark(&mut self, part: &mut Node, name: &str, detail: &str) {
        if part.all(Tag::NonstandardAttribute).any(|attribute| self.says(attribute, Attr::Name, name)) {
            return;
        }
        self.warn(WarningKind::Approximated, part, detail);
        let mut mark = Node::new(Tag::NonstandardAttribute, part.position);
        for (attr, text) in [(Attr::Name, name), (Attr::Type, "BOOLEAN"), (Attr::Value, "true")] {
            mark.set(attr, self.text(text));
        }
        part.children.push(mark);
    }
}
