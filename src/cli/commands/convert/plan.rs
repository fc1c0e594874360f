//! Decides every output's name, and finds collisions, before any work is done.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lepconv::Format;

use super::journal::Journal;
use crate::cli::batch::{Source, is_batch};
use crate::cli::failure::{Failure, Result};
use crate::cli::paths;

/// What `-o` asks for.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    /// One file, or standard output, that the user named.
    File(&'a Path),
    Folder(&'a Path),
    BesideInput,
}

impl<'a> Destination<'a> {
    pub fn new(output: Option<&'a Path>, inputs: &[PathBuf]) -> Result<Self> {
        let many = is_batch(inputs);
        let Some(path) = output else {
            let piped = !many && paths::is_stream(&inputs[0]);
            return Ok(if piped { Self::File(Path::new("-")) } else { Self::BesideInput });
        };
        let marked = path.to_string_lossy().ends_with(std::path::is_separator);
        if !paths::is_standard(path) && (marked || path.is_dir()) {
            Ok(Self::Folder(path))
        } else if !many {
            Ok(Self::File(path))
        } else if paths::is_standard(path) || path.exists() || paths::format_named(path).is_some() {
            Err(Failure::usage(format!("-o {} names one file, but several inputs need a folder", path.display())))
        } else {
            Ok(Self::Folder(path))
        }
    }

    pub fn folder(self) -> Option<&'a Path> {
        if let Self::Folder(folder) = self { Some(folder) } else { None }
    }
}

pub struct Job {
    pub source: Source,
    /// A failure here is this file's alone.
    pub output: Result<PathBuf>,
    /// Whether lepconv chose the output's name.
    pub derived: bool,
    pub journal: Option<Arc<Journal>>,
}

impl AsRef<Source> for Job {
    fn as_ref(&self) -> &Source {
        &self.source
    }
}

/// A job for each source. `to` is the output format, where the options settle it.
pub fn plan(sources: Vec<Source>, destination: Destination, to: Option<Format>, many: bool) -> Vec<Job> {
    let mut journals: HashMap<PathBuf, Arc<Journal>> = HashMap::new();
    let job = |source: Source| {
        let folder = match destination {
            Destination::File(path) => return Job { source, output: Ok(path.into()), derived: false, journal: None },
            Destination::Folder(folder) => folder,
            Destination::BesideInput => &source.root,
        };
        let journal = (many || destination.folder().is_some())
            .then(|| journals.entry(folder.into()).or_insert_with(|| Arc::new(Journal::read(folder))).clone());
        let output = derived_name(&source, to).map(|name| folder.join(name));
        Job { source, output, derived: true, journal }
    };
    without_own_outputs(sources.into_iter().map(job).collect())
}

fn derived_name(source: &Source, to: Option<Format>) -> Result<PathBuf> {
    if paths::is_stream(&source.path) {
        return Err(Failure::usage("has no name to give its output; convert it alone, with -o FILE"));
    }
    let from = source.format()?;
    Ok(paths::converted(source.relative(), to.unwrap_or(from.other())))
}

/// A rerun in place finds the last run's outputs among its inputs. They are not to be converted back.
fn without_own_outputs(jobs: Vec<Job>) -> Vec<Job> {
    let inputs: HashMap<_, _> = jobs.iter().zip(0..).map(|(job, n)| (paths::identity(&job.source.path), n)).collect();
    let mut made = vec![false; jobs.len()];
    for (index, job) in jobs.iter().enumerate() {
        if let (Ok(output), Some(journal), false) = (&job.output, &job.journal, made[index])
            && journal.entry(output).is_some_and(|entry| entry.recipe.input == journal.name_of(&job.source.path))
            && let Some(&other) = inputs.get(&paths::identity(output))
            && other != index
        {
            made[other] = true;
        }
    }
    jobs.into_iter().zip(made).filter_map(|(job, made)| (!made).then_some(job)).collect()
}

/// Refuses two jobs with one output, and an output that is another job's input or the report.
pub fn refuse_collisions(jobs: &[Job], report: Option<&Path>) -> Result<()> {
    let outputs = || jobs.iter().filter_map(|job| Some((job.source.path.display(), job.output.as_deref().ok()?)));
    let mut writers = HashMap::new();
    if let Some(report) = report {
        writers.insert(paths::identity(report), "--report".to_string());
    }
    for (input, output) in outputs() {
        if let Some(earlier) = writers.insert(paths::identity(output), input.to_string()) {
            return Err(Failure::usage(format!("{earlier} and {input} would both be written to {}", output.display())));
        }
    }
    for input in jobs.iter().map(|job| &job.source.path).filter(|input| !paths::is_stream(input)) {
        let name = input.display().to_string();
        if let Some(writer) = writers.get(&paths::identity(input)).filter(|&writer| *writer != name) {
            return Err(Failure::usage(format!("{writer} would be written to {name}, which is an input")));
        }
    }
    Ok(())
}
