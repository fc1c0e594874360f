//! `lepconv view`

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use lepconv::{ViewFormat, ViewOptions};

use super::{Selection, Verbosity, read_board};
use crate::cli::failure::{Failure, InFile, Result};
use crate::cli::output::Output;
use crate::cli::{Exit, paths};

/// Draw a board as a picture, or as a page that works offline
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv view board.xml -o board.html
  lepconv view board.igs -o top.png --layers TOP,TOP_SILK")]
pub struct View {
    /// A file, or - for standard input
    input: PathBuf,
    /// The output; its extension decides its format
    #[arg(short, long, value_name = "FILE.html|svg|png")]
    output: PathBuf,
    /// The output's format, where its name does not tell
    #[arg(long, ignore_case = true)]
    format: Option<FormatFlag>,
    /// The layers to show; `lepconv info` lists them
    #[arg(long, value_delimiter = ',', value_name = "A,B")]
    layers: Vec<String>,
    #[command(flatten)]
    selection: Selection,
    #[command(flatten)]
    verbosity: Verbosity,
}

#[derive(Clone, Copy, ValueEnum)]
enum FormatFlag {
    #[value(alias = "htm")]
    Html,
    Svg,
    Png,
}

impl From<FormatFlag> for ViewFormat {
    fn from(flag: FormatFlag) -> Self {
        match flag {
            FormatFlag::Html => Self::Html,
            FormatFlag::Svg => Self::Svg,
            FormatFlag::Png => Self::Png,
        }
    }
}

impl View {
    pub fn run(&self) -> Result<Exit> {
        let mut options = ViewOptions::new(self.format.map_or_else(|| format_named(&self.output), |f| Ok(f.into()))?);
        (options.layers, options.title) = (self.layers.clone(), title(&self.input));
        let output = Output::open_apart_from(&self.output, &[&self.input])?;
        let board = read_board(&self.input, &self.selection)?;
        output.write(|out| board.view(out, &options)).in_file(&self.input)?;
        Ok(self.verbosity.conclude(&self.input, board.warnings()))
    }
}

pub fn format_named(path: &Path) -> Result<ViewFormat> {
    let flag = FormatFlag::from_str(&paths::extension(&paths::unwrapped(path)), true);
    flag.map(Into::into).map_err(|_| Failure::usage(format!("{} must end in .html, .svg or .png", path.display())))
}

/// The file's name without its folders, which are nobody else's business when a page is passed on.
pub fn title(path: &Path) -> String {
    paths::shown(path.file_name().map_or(path, Path::new))
}
