//! A [`Design`] from the entities of any IGES file: LEP, the 1993 hybrid protocol or a plain drawing.
//!
//! What lepconv wrote comes back exactly. A *foreign* file, which another system wrote, may lack
//! the protocol's tags, and what they would say is inferred.
//!
//! Each room uses only those above it:
//!
//! | Room | Job |
//! |---|---|
//! | [`output`] | The design as it grows, with its warnings and the bounds on its size |
//! | [`source`] | One file: its unit, its matrices, its tags, and which entity is part of which |
//! | [`shapes`] | Geometry entities as paths and shapes |
//! | [`levels`] | Level numbers as levels, and the order of the copper |
//! | [`pieces`] | Instances and loops that the writer took apart, whole again |
//! | [`properties`] | The properties that the model has no field for |
//! | [`nets`] | Which flow each entity is on |
//! | [`contents`] | What a definition's members amount to, and moved, scaled or turned copies of that |
//! | [`artwork`] | What a shape means: copper, a land, an outline or a keep-out |
//! | [`padstacks`] | Padstacks, their instances, and holes |
//! | [`parts`] | Packages and components |
//! | [`steps`] | Boards and panels |
//! | [`walk`] | Follows the pointers, and hands each entity to its room |

mod artwork;
mod contents;
mod levels;
mod nets;
mod output;
mod padstacks;
mod parts;
mod pieces;
mod properties;
mod shapes;
mod source;
mod steps;
#[cfg(test)]
mod tests;
mod walk;

use std::path::Path;

use self::output::Output;
use self::source::{Source, Survey};
use self::walk::{Libraries, OpenFile, Shelf, Walker};
use super::Design;
use crate::error::Result;
use crate::iges::File;
use crate::warning::Warnings;

/// Reads the design that a file holds. External references are followed only into `folder`.
pub fn decode(file: &File, folder: Option<&Path>, warnings: &mut Warnings) -> Result<Design> {
    let mut out = Output::new(file);
    let outcome = run_passes(file, folder, &mut out);
    warnings.merge(out.warnings.as_slice());
    outcome.map(|()| out.design)
}

fn run_passes(file: &File, folder: Option<&Path>, out: &mut Output) -> Result<()> {
    let survey = Survey::of_input(file, out);
    let source = Source::new(file, &survey);
    let input = OpenFile::read(source, out)?;

    let shelf = Shelf::new();
    let mut walker = Walker::new(input, Libraries::new(folder, &shelf), out);
    walker.read_definitions()?;
    walk::read_top_level(&mut walker)?;
    let steps = walker.into_steps();

    source::warn_of_leftovers(source, out);
    steps.require_content(source, out)?;
    steps.finish(source, out)?;
    levels::give_every_item_a_level(out);
    pieces::rejoin(out);
    if source.foreign {
        levels::settle_levels(out);
    }
    output::verify(&out.design)?;
    properties::drop_supplied_tags(&mut out.design);
    Ok(())
}
