//! Writing a board as shapes: the `flat`, `solid` and `stack` profiles.

use std::collections::BTreeSet;
use std::io::Write;

use jiff::Timestamp;

use super::{Board, Format, Profile, WriteOptions};
use crate::error::Result;
use crate::lep::{Named, ShortNames};
use crate::map::{Purpose, warn_of_unmodelled};
use crate::mcad;
use crate::warning::Warnings;

impl Board {
    pub(super) fn write_shapes(
        &self,
        options: &WriteOptions,
        date: Timestamp,
        out: &mut dyn Write,
        warnings: &mut Warnings,
    ) -> Result<()> {
        let &WriteOptions { thickness_mm, height_mm, plating_mm, .. } = options;
        let job = mcad::Job::new(&self.design, self.catalog(), mcad::Defaults { thickness_mm, height_mm, plating_mm });
        if options.profile != Profile::Flat {
            warn_of_unmodelled(&self.design, Purpose::Shape, warnings);
        }
        let assembly = match options.profile {
            Profile::Flat => {
                let drawing = mcad::flat(&job, &self.levels(&options.layers)?, warnings)?;
                return mcad::iges::write_drawing(&drawing, date, out);
            }
            Profile::Stack => mcad::stack(&job, &self.selection(&job, options)?, warnings)?,
            _ => mcad::solid(&job, warnings)?,
        };
        match options.format {
            Format::Step => mcad::step::write_assembly(&assembly, date, out),
            _ => mcad::iges::write_assembly(&assembly, date, out),
        }
    }

    /// The layers and nets of the stack that the options name, in the source's spelling or the short one.
    fn selection(&self, job: &mcad::Job, options: &WriteOptions) -> Result<mcad::Selection> {
        let (mut selection, names) = (mcad::Selection::default(), ShortNames::new(&self.design));
        let layers = mcad::stack_layers(job);
        for name in &options.layers {
            let choices = layers.iter().map(|layer| (layer, layer.as_str()));
            let layer = self.choose("layer of the stack", names.of_text(Named::Layer, name), choices)?;
            if !selection.layers.contains(layer) {
                selection.layers.push(layer.clone());
            }
        }
        let nets: BTreeSet<_> =
            self.design.steps.iter().flat_map(|step| step.nets.iter()).map(|net| net.name).collect();
        for name in &options.nets {
            let choices = nets.iter().map(|&net| (net, names.of(Named::Net, net)));
            selection.nets.push(self.choose("net", names.of_text(Named::Net, name), choices)?);
        }
        Ok(selection)
    }
}
