//! `lepconv info`

use std::fmt::Display;
use std::path::PathBuf;

use lepconv::{Bom, EntityCount, Layer, Side, Step};

use crate::cli::failure::{InFile, Result};
use crate::cli::{Exit, batch, paths, terminal};

/// Say what a file is and what it holds
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv info board.xml
  lepconv info board.igs --json")]
pub struct Info {
    /// A file, or - for standard input
    input: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    verbosity: super::Verbosity,
}

impl Info {
    pub fn run(&self) -> Result<Exit> {
        let info = batch::load(&self.input)?.info().in_file(&self.input)?;
        terminal::print(&if self.json { terminal::json(&info)? } else { self.describe(&info) })?;
        Ok(self.verbosity.conclude(&self.input, &info.warnings))
    }

    fn describe(&self, info: &lepconv::Info) -> String {
        let format = format!("{} {}", info.format, info.revision.as_deref().unwrap_or("(no revision stated)"));
        let mut text = field("File", [paths::shown(&self.input)]) + &field("Format", [format]);
        text += &field("Protocol", &info.protocol);
        text += &field("Sender", &info.sender);
        text += &field("Unit", info.unit);
        text += &field("Holds", info.summary);
        text += &field("No board", &info.refusal);
        text += &field("Steps", info.steps.iter().map(step));
        let has_variants = info.boms.iter().any(|bom| !bom.chosen);
        text += &field("BOMs", info.boms.iter().map(|each| bom(each, has_variants)));
        let width = info.layers.iter().map(|layer| layer.name.chars().count()).max().unwrap_or(0).min(40);
        text += &field("Layers", info.layers.iter().map(|each| layer(each, width)));
        text + &field("Entities", info.entities.iter().map(entity))
    }
}

/// A line for each value, the first with the label.
fn field(label: &str, values: impl IntoIterator<Item = impl Display>) -> String {
    let labels = [label].into_iter().chain(std::iter::repeat(""));
    labels.zip(values).map(|(label, value)| terminal::line(format_args!("{label:10}{value}"))).collect()
}

fn step(step: &Step) -> String {
    let size = step.size_mm.map(|[width, height]| format!(", {width:.2} x {height:.2} mm"));
    let repeats = (step.repeats > 0).then(|| format!(", a panel of {}", step.repeats));
    format!("{}{}{}", step.name, size.unwrap_or_default(), repeats.unwrap_or_default())
}

fn bom(bom: &Bom, has_variants: bool) -> String {
    let state = match (has_variants, bom.chosen) {
        (false, _) => "",
        (true, true) => ", chosen",
        (true, false) => ", another assembly variant",
    };
    format!("{}{state}", bom.name)
}

fn layer(layer: &Layer, width: usize) -> String {
    let place = match (layer.copper, layer.side) {
        (Some(number), _) => format!(", copper {number}"),
        (None, Some(Side::Top)) => ", top".into(),
        (None, Some(Side::Bottom)) => ", bottom".into(),
        _ => String::new(),
    };
    format!("{:width$}  {}{place}", layer.name, layer.function)
}

fn entity(entity: &EntityCount) -> String {
    format!("{:<8} {} ({})", entity.count, entity.name, entity.entity_type)
}
