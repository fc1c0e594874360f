//! `lepconv completions` and `lepconv man`

use std::fs;
use std::path::{Path, PathBuf};

use clap::CommandFactory;

use crate::cli::failure::{InFile, Result};
use crate::cli::output::Output;
use crate::cli::{Arguments, Exit};

/// Print a shell's completion script
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv completions bash > ~/.local/share/bash-completion/completions/lepconv
  lepconv completions fish > ~/.config/fish/completions/lepconv.fish")]
pub struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

impl Completions {
    pub fn run(&self) -> Result<Exit> {
        // The generator panics if it cannot write, so it never gets a pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "lepconv", &mut script);
        Output::open(Path::new("-"))?.write(|out| Ok(out.write_all(&script)?))?;
        Ok(Exit::Done)
    }
}

/// Print the man page, or write one for each command
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv man | man -l -
  lepconv man -o ~/.local/share/man/man1")]
pub struct Man {
    /// Write lepconv.1, lepconv-convert.1 and the rest into this folder
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
}

impl Man {
    pub fn run(&self) -> Result<Exit> {
        let mut main = Arguments::command().disable_help_subcommand(true);
        main.build();
        let Some(folder) = &self.output else { return write_page(&main, Path::new("-")).map(|()| Exit::Done) };
        fs::create_dir_all(folder).in_file(folder)?;
        for command in [&main].into_iter().chain(main.get_subcommands()) {
            write_page(command, &folder.join(clap_mangen::Man::new(command.clone()).get_filename()))?;
        }
        Ok(Exit::Done)
    }
}

fn write_page(command: &clap::Command, path: &Path) -> Result<()> {
    Output::open(path)?.write(|out| Ok(clap_mangen::Man::new(command.clone()).render(out)?))
}
