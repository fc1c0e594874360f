//! An assembly may place its bare board as one of its parts (2.3.8). The model has one step for both.

use super::{OpenStep, Steps};
use crate::error::Result;
use crate::lep::decode::contents::{Contents, Copies};
use crate::lep::decode::output::{Named, Output};
use crate::lep::decode::source::{Frame, understood};
use crate::lep::tag::Tag;
use crate::lep::{Component, Design, Package, PartNumber, Side, StepId};
use crate::names::Name;
use crate::warning::Position;

/// What a board's instance says of it as a part.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AsPart {
    pub ref_des: Name,
    pub part: PartNumber,
    pub position: Position,
}

impl Steps {
    /// If the assembly places just one board, and that has no parts, copies it in. It stays on the bill of
    /// materials as a component that is not to be placed.
    pub fn take_in_bare_board(&mut self, assembly: &mut Contents, copies: &mut Copies, out: &mut Output) -> Result<()> {
        let [repeat] = assembly.repeats[..] else { return Ok(()) };
        let board = &mut self.0[repeat.step.index()];
        let is_bare =
            board.contents.repeats.is_empty() && board.contents.components.len() == usize::from(board.has_terminals);
        let is_numbered =
            [board.properties, repeat.properties].iter().any(|&set| out.design.has_tag(set, Tag::PwbNumber));
        if !is_bare || repeat.placement.mirror || assembly.components.is_empty() && !is_numbered {
            return Ok(());
        }
        assembly.repeats.clear();
        board.is_bare_board = true;
        let AsPart { ref_des, part, position } = board.as_part;
        copies.copy_into(&board.contents, Frame::of(repeat.placement), position, assembly, out)?;
        if !board.has_terminals {
            let (name, std_name) = (out.free_name(Named::Package, board.name), board.name);
            let package = out.design.packages.push(Package { name, std_name, position, ..Package::default() });
            assembly.components.push(Component::new(ref_des, package, repeat.placement, Side::Top));
        }
        // What a component has fields for was kept as properties of the instance.
        let Design { properties, names, .. } = &mut out.design;
        let has_field = |name: &str| {
            name.ends_with("part_number") || Tag::parse(name).is_some_and(|tag| understood::COMPONENT.tag(tag))
        };
        let mut kept = [board.properties, repeat.properties].map(|set| properties.members(set)).concat();
        kept.retain(|&id| !has_field(&names[properties.get(id).name]));
        kept.sort();
        kept.dedup();
        if let Some(component) = assembly.components.last_mut() {
            (component.part, component.populated) = (part, false);
            (component.properties, component.position) = (properties.set_of(&kept), position);
        }
        Ok(())
    }
}

/// The steps but for the bare boards that nothing repeats any more.
pub(super) fn without_bare_boards(steps: Vec<OpenStep>) -> Vec<OpenStep> {
    let mut stays: Vec<_> = steps.iter().map(|step| !step.is_bare_board).collect();
    for repeat in steps.iter().flat_map(|step| &step.contents.repeats) {
        stays[repeat.step.index()] = true;
    }
    let (mut kept, mut new_ids) = (Vec::new(), Vec::new());
    for (mut step, stays) in steps.into_iter().zip(stays) {
        new_ids.push(StepId::new(kept.len()));
        for repeat in &mut step.contents.repeats {
            repeat.step = new_ids[repeat.step.index()];
        }
        if stays {
            kept.push(step);
        }
    }
    kept
}
