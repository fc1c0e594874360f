//! The two ways out of the model that must not lose an edit of an IGES file in silence.

use std::io::Write;
use std::sync::OnceLock;

use super::Board;
use crate::edits::{self, Edits, FoundSeal, Seal};
use crate::error::Result;
use crate::lep::encode::{self, Cover, Sealing};
use crate::map::{self, Dialect};
use crate::warning::{Position, WarningKind, Warnings};
use crate::{iges, ipc};

impl Board {
    /// Finds out whether the file that the board was read from has been edited, and warns of what reading ignored.
    pub(super) fn notice_edits(&mut self, file: &iges::File, seal: FoundSeal<'_>) {
        if !map::carries_source(&self.design) {
            return;
        }
        let Some(edits) = Edits::find(file, seal, &self.design) else { return };
        let (mut bytes, unheard) = (Vec::new(), &mut Warnings::default());
        match self.encode(Cover::default(), &mut bytes, unheard).and_then(|()| iges::read(&bytes, unheard)) {
            Ok(again) => edits::warn_of_ignored(file, &again, &edits, &mut self.warnings),
            Err(error) => {
                let subject =
                    format_args!("ignored edits, since the board cannot be written again: {}", error.message());
                self.warnings.add(WarningKind::Unchecked, Position::File, subject);
            }
        }
        self.edits = Some(edits).filter(|edits| !edits.spare_the_model());
    }

    /// The board as IPC-2581.
    pub(super) fn restore(&self, dialect: Dialect, warnings: &mut Warnings) -> Result<ipc::Document> {
        let document = map::to_ipc(&self.design, dialect, warnings)?;
        if let Some(edits) = &self.edits {
            edits::warn_of_lost(&self.design, edits, warnings);
        }
        Ok(document)
    }

    /// Writes the board as LEP. One that was edited keeps its old seal, so that the edits are still known.
    pub(super) fn encode(&self, cover: Cover<'_>, out: &mut dyn Write, warnings: &mut Warnings) -> Result<()> {
        let (design, text) = (&self.design, OnceLock::new());
        let work_out = || match &self.edits {
            Some(edits) => edits.seal.to_text(),
            None => Seal::of(design).to_text(),
        };
        let fields = || text.get_or_init(work_out).clone();
        let is_sealed = self.edits.is_some() || map::carries_source(design);
        let seal = is_sealed.then_some(Sealing { fields: &fields, is_intact: self.edits.is_none() });
        // Encoding uses one core, which leaves another for the seal.
        rayon::in_place_scope(|scope| {
            if is_sealed {
                scope.spawn(|_| drop(fields()));
            }
            let assembly_numbers = map::assembly_numbers(design);
            encode::encode(design, &Cover { seal, assembly_numbers, ..cover }, out, warnings)
        })
    }
}
