//! What a file holds that the design does not.

use super::Decoder;
use super::output::Output;
use crate::error::{Error, ErrorKind, Result};
use crate::iges::{Entity, form};
use crate::lep::Shape;
use crate::warning::{Position, WarningKind};

const PARTS_OF_OTHERS: &str = "curves and notes that are parts of other entities";

impl Decoder<'_> {
    /// Warns of every entity that the design does not account for.
    pub(super) fn count_leftovers(&mut self) {
        for entity in self.file.entities().filter(|entity| !self.source.note(entity.pointer).seen) {
            if let Some(subject) = leftover(entity) {
                self.out.warnings.add(WarningKind::Unrepresentable, entity.position(), subject);
            }
        }
    }

    pub(super) fn check_usable(&self) -> Result<()> {
        let Output { design, drafts, warnings, .. } = &*self.out;
        let figures = design.figures.iter().map(|figure| &figure.items);
        let mut items = figures.chain(drafts.iter().map(|draft| &draft.contents.items)).flatten();
        let has_parts = !(design.padstacks.is_empty() && design.packages.is_empty());
        let has_nets = drafts.iter().any(|draft| !draft.contents.nets.is_empty());
        // We write a step or a figure even if it is empty.
        let is_declared = !(self.source.foreign || drafts.is_empty() && design.figures.is_empty());
        if has_parts || has_nets || is_declared || items.any(|item| !matches!(item.shape, Shape::Figure(_))) {
            return Ok(());
        }
        let lost = warnings.as_slice().iter().find(|warning| warning.kind == WarningKind::Unrepresentable);
        let subjects = lost.iter().flat_map(|lost| &lost.subjects).map(String::as_str);
        let held: Vec<_> = subjects.filter(|&subject| subject != PARTS_OF_OTHERS).collect();
        let only = if held.is_empty() { "" } else { ", only " };
        let message = format!("the file holds no board and no plane drawing{only}{}", held.join("; "));
        Err(Error::new(ErrorKind::Content, Position::File, message))
    }
}

/// What a warning calls an entity that was not read; `None` if it shows nothing by itself.
fn leftover(entity: Entity<'_>) -> Option<&'static str> {
    Some(match entity.kind.0 {
        402 if entity.form == form::FLOW => "the flows of a schematic",
        0 | 123 | 124 | 302 | 304 | 310 | 314 | 316 | 322 | 402 | 404 | 406 | 416 | 422 => return None,
        108 | 114 | 118 | 120 | 122 | 128 | 140..=144 | 190..=198 => "surfaces",
        150..=186 | 430 | 502..=514 => "solids",
        134..=138 | 146 | 148 | 418 => "finite elements",
        202..=210 | 213..=228 => "dimensions, leaders and symbols",
        312 => "text display templates",
        410 => "views",
        100..=132 | 212 | 230 if entity.status.is_physically_dependent() => PARTS_OF_OTHERS,
        _ => "entities of types or forms that LEP does not use",
    })
}
