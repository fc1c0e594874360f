//! Writes a file as the command does, for the Python package.

use std::io::Write;
use std::path::Path;

use lepconv::{Board, Format, ViewFormat, ViewOptions, Warning, WriteOptions};

use super::failure::Result;
use super::output::Output;
use super::{commands, paths};

/// The format that a file's name asks for.
pub fn format_named(path: &Path) -> Option<Format> {
    if paths::extension(path) == "zip" { Some(Format::Gerber) } else { paths::format_named(path) }
}

/// The same for a picture.
pub fn view_format_named(path: &Path) -> lepconv::Result<ViewFormat> {
    Ok(commands::view_format_named(path)?)
}

/// [`Board::write`] to a file, which appears whole or not at all.
pub fn save(board: &Board, path: &Path, mut options: WriteOptions) -> lepconv::Result<Vec<Warning>> {
    let open = if options.format == Format::Gerber { Output::open_archive } else { Output::open };
    let output = open_file(open, path)?;
    options.file_name = output.file_name();
    Ok(output.write(|out| board.write(out, &options))?)
}

/// The same for [`Board::view`].
pub fn save_view(board: &Board, path: &Path, options: &ViewOptions) -> lepconv::Result<()> {
    Ok(open_file(Output::open, path)?.write(|out: &mut dyn Write| board.view(out, options))?)
}

/// To a program, `-` is a name like any other.
fn open_file(open: fn(&Path) -> Result<Output>, path: &Path) -> Result<Output> {
    open(if paths::is_standard(path) { Path::new("./-") } else { path })
}
