//! The passes from IPC-2581 to LEP, in order.

use super::context::Forward;
use super::layers::Layers;
use super::parts::Parts;
use super::structure::{Sections, Steps};
use crate::catalog::read_bom;
use crate::error::Result;
use crate::ipc::{Document, Tag};
use crate::lep::{Design, Own, Step};
use crate::warning::Warnings;

pub fn to_lep(document: &Document, warnings: &mut Warnings) -> Result<Design> {
    let mut forward = Forward::new(document, warnings);
    let cx = &mut forward;
    let sections = Sections::of(cx.document);

    let assumed_unit = sections.choose_unit(cx);
    cx.design.revised = sections.revised();
    let mut layers = Layers::map(cx, sections.all(Tag::Layer));
    let mut library = sections.map_dictionaries(cx);
    let mut parts = Parts::new(read_bom(document.root()), sections.exporter());
    Steps::new(cx, &mut layers, &mut library, &mut parts, sections.steps()).map_all();
    sections.note_file(cx, &layers, assumed_unit);

    supply_essentials(cx, &mut layers, sections.has_steps());
    forward.finish()
}

/// Adds what no LEP file can do without.
fn supply_essentials(cx: &mut Forward, layers: &mut Layers, has_steps: bool) {
    if cx.design.levels.is_empty() {
        // The level map is mandatory and cannot be empty.
        layers.own_level(cx, Own::Outline);
    }
    if !has_steps {
        // The file's properties need a board to ride on.
        let name = cx.design.names.intern("design");
        cx.design.steps.push(Step { name, properties: cx.derived, ..Step::default() });
    }
}
