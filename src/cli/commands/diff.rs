//! `lepconv diff`

use std::path::PathBuf;

use super::{Selection, Verbosity, read_board};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::Output;
use crate::cli::{Exit, paths, terminal};

/// Compare two boards, in either format
///
/// Units, order and encoding are no difference. Exits with 1 if there is one.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv diff rev1.xml rev2.xml
  lepconv diff board.xml board.igs --json
  lepconv diff rev1.xml rev2.xml --view changes.html")]
pub struct Diff {
    /// The board before
    a: PathBuf,
    /// The board after
    b: PathBuf,
    /// Lengths this close are the same
    #[arg(long, value_name = "MM", default_value_t = lepconv::DiffOptions::default().tolerance_mm)]
    tolerance: f64,
    /// Print the differences as JSON
    #[arg(long)]
    json: bool,
    /// Also show the differences on board B, as a page or a picture
    #[arg(long, value_name = "FILE.html")]
    view: Option<PathBuf>,
    #[command(flatten)]
    verbosity: Verbosity,
}

impl Diff {
    pub fn run(&self) -> Result<Exit> {
        if paths::is_standard(&self.a) && paths::is_standard(&self.b) {
            return Err(Failure::usage("only one of the boards can be standard input"));
        }
        let view = self.view.as_deref().map(|path| -> Result<_> {
            let format = super::view::format_named(path)?;
            Ok((Output::open_apart_from(path, &[&self.a, &self.b])?, format))
        });
        let view = view.transpose()?;
        let read = |path| read_board(path, &Selection::default());
        let (a, b) = rayon::join(|| read(&self.a), || read(&self.b));
        let (a, b) = (a?, b?);
        let options = lepconv::DiffOptions { tolerance_mm: self.tolerance };
        let diff = a.diff(&b, &options)?;
        if let Some((output, format)) = view {
            let mut options = lepconv::ViewOptions::new(format);
            options.title = format!("{} to {}", super::view::title(&self.a), super::view::title(&self.b));
            options.diff = Some(&diff);
            output.write(|out| b.view(out, &options))?;
        }
        let warned = self.verbosity.conclude(&self.a, a.warnings()).max(self.verbosity.conclude(&self.b, b.warnings()));
        terminal::print(&if self.json { terminal::json(&diff)? } else { terminal::paragraph(&diff) })?;
        // The process is about to end, which frees large boards far faster.
        std::mem::forget((a, b));
        Ok(Exit::findings_if(!diff.is_empty()).max(warned))
    }
}
