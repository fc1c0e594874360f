//! The passes from LEP to IPC-2581, in order.

use super::artwork::ShapeWriter;
use super::context::{Back, Dialect};
use super::edits;
use super::layers::OutputLayers;
use super::notes::Mark;
use super::structure::{self, FileWriter};
use crate::error::Result;
use crate::ipc::{Checksum, Document};
use crate::lep::{Design, Step};
use crate::warning::{Position, WarningKind, Warnings};

pub fn to_ipc(design: &Design, dialect: Dialect, warnings: &mut Warnings) -> Result<Document> {
    if design.steps.is_empty() {
        // A part library has no board, but IPC-2581 keeps packages and padstacks in a step.
        warnings.add(WarningKind::Supplied, Position::File, "a Step named \"library\", to hold the definitions");
        let mut design = design.clone();
        design.steps.push(Step { name: design.names.intern("library"), ..Step::default() });
        return to_ipc(&design, dialect, warnings);
    }
    let mut back = Back::new(design, dialect, warnings);
    let cx = &mut back;
    cx.require_known_format()?;
    edits::verify(cx);

    let mut root = structure::restore_root(cx);
    let (all_fresh, has_checksum) = (!root.is(Mark::Anchor), root.is(Mark::Checksum));
    let shapes = ShapeWriter::restore_dictionaries(cx, &mut root, all_fresh);
    let mut layers = OutputLayers::plan(cx, &mut root);
    let mut writer = FileWriter { cx, shapes: &shapes, layers: &mut layers };
    let (steps, layer_profiles) = writer.plan_steps();
    writer.restore_layers(&mut root, &steps, layer_profiles, all_fresh);
    if all_fresh {
        structure::list_contents(&mut root, &steps);
    }
    writer.emit_file(root, steps);

    let mut document = back.finish()?;
    if has_checksum {
        document.checksum = Checksum::Valid;
    }
    Ok(document)
}
