//! What the commands that only read their files have in common.

use std::path::{Path, PathBuf};

use lepconv::Input;

use super::{Batch, Options, Outcome, Sources, is_batch};
use crate::cli::Exit;
use crate::cli::failure::Result;

#[derive(clap::Args)]
pub struct Survey {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub options: Options,
}

impl Survey {
    /// The input, if it is one file or standard input.
    pub fn only_input(&self) -> Option<&Path> {
        self.inputs.first().filter(|_| !is_batch(&self.inputs)).map(PathBuf::as_path)
    }

    /// Examines every input. `doing` labels a file's progress bar.
    pub fn run(
        &self,
        command: &'static str,
        doing: &str,
        examine: impl Fn(&Path, Input) -> Result<Outcome> + Sync,
    ) -> Result<Exit> {
        let Sources { files, passed_over } = Sources::gather(&self.inputs, None)?;
        let many = is_batch(&self.inputs);
        let batch = Batch { command, options: &self.options, json: self.json, many, passed_over: &passed_over };
        batch.run(&files, |source, stages| {
            let input = source.load()?;
            stages.loaded(doing);
            examine(&source.path, input)
        })
    }
}
