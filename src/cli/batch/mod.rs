//! Runs one command over many files, and accounts for each.

mod pool;
mod progress;
mod sources;
mod survey;
#[cfg(test)]
mod tests;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::time::Instant;

use lepconv::ErrorKind;
use progress::Progress;
pub use progress::Stages;
use serde::Serialize;
use serde_json::Value;
pub use sources::{Source, Sources, is_batch, load};
pub use survey::Survey;

use crate::cli::failure::{Failure, Result};
use crate::cli::output::Output;
use crate::cli::{Exit, terminal};

/// Rises when a field of the JSON report is removed or changes its meaning.
const REPORT_VERSION: u32 = 1;

/// The options of every command that takes many files.
#[derive(clap::Args)]
pub struct Options {
    /// Use at most N threads [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Exit with 1 on any warning
    #[arg(long)]
    pub strict: bool,
    /// Write each file's status, counts, warnings and time as JSON
    #[arg(long, value_name = "FILE.json")]
    pub report: Option<PathBuf>,
    /// Print no progress or summaries, and no warnings unless they count
    #[arg(short, long)]
    pub quiet: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    #[default]
    Ok,
    Findings,
    /// Its output was up to date.
    Skipped,
    Failed,
}

impl Status {
    pub fn findings_if(found: bool) -> Self {
        if found { Self::Findings } else { Self::Ok }
    }
}

/// What came of one file.
#[derive(Default)]
pub struct Outcome {
    pub status: Status,
    /// For standard output, unless JSON is asked for.
    pub data: String,
    /// For standard error.
    pub notes: String,
    /// An object: the command's own fields in the file's JSON record.
    pub fields: Option<Value>,
}

#[derive(Serialize)]
struct Record {
    input: String,
    status: Status,
    #[serde(skip_serializing_if = "Option::is_none")]
    seconds: Option<f64>,
    #[serde(flatten)]
    fields: Option<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Failure>,
}

#[derive(Serialize)]
struct Report {
    version: u32,
    command: &'static str,
    files: Vec<Record>,
    passed_over: Vec<String>,
}

/// One run of a command.
pub struct Batch<'a> {
    pub command: &'static str,
    pub options: &'a Options,
    /// Print the report on standard output, instead of each file's data.
    pub json: bool,
    /// Whether to end with a tally.
    pub many: bool,
    pub passed_over: &'a [PathBuf],
}

impl Batch<'_> {
    /// Does `work` for every job, whatever becomes of the others.
    pub fn run<J: AsRef<Source> + Sync>(
        &self,
        jobs: &[J],
        work: impl Fn(&J, &Stages) -> Result<Outcome> + Sync,
    ) -> Result<Exit> {
        let inputs: Vec<&Path> = jobs.iter().map(|job| job.as_ref().path.as_path()).collect();
        let report_file =
            self.options.report.as_ref().map(|path| Output::open_apart_from(path, &inputs)).transpose()?;
        let weights: Vec<_> = jobs.iter().map(|job| job.as_ref().weight()).collect();
        let progress = Progress::new(jobs.len(), self.options.quiet);
        let (mut files, mut printed) = (Vec::new(), Ok(()));
        let attempt = |index: usize| {
            let attempted = attempt(inputs[index], || work(&jobs[index], &progress.start(jobs[index].as_ref())));
            progress.file_done();
            attempted
        };
        pool::run(&weights, self.threads(), attempt, |(mut record, outcome)| {
            printed = progress.suspend(|| self.show(&record, &outcome));
            record.fields = outcome.fields.filter(|_| self.json || report_file.is_some());
            files.push(record);
            if printed.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        drop(progress);
        printed?;
        self.conclude(files, report_file)
    }

    /// The number of files to work on at once. A limit that the user sets binds the library too.
    fn threads(&self) -> usize {
        let cores = std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        let Some(jobs) = self.options.jobs else { return cores };
        // On a failure here the library runs on its default pool.
        let _ = rayon::ThreadPoolBuilder::new().num_threads(jobs.get().min(cores)).build_global();
        jobs.get()
    }

    fn show(&self, record: &Record, outcome: &Outcome) -> Result<()> {
        if !self.json {
            terminal::print(&outcome.data)?;
        }
        match &record.error {
            Some(failure) => terminal::note(&failure.notice()),
            None if !self.options.quiet || record.status == Status::Findings => terminal::note(&outcome.notes),
            None => {}
        }
        Ok(())
    }

    fn conclude(&self, files: Vec<Record>, report_file: Option<Output>) -> Result<Exit> {
        let exit = |record: &Record| match record.status {
            Status::Failed => Exit::Failed,
            status => Exit::findings_if(status == Status::Findings),
        };
        let exit = files.iter().map(exit).max().unwrap_or(Exit::Done);
        if self.many && (!self.options.quiet || exit == Exit::Failed) {
            terminal::note(&self.tally(&files));
        }
        let passed_over = self.passed_over.iter().map(|path| path.display().to_string()).collect();
        let mut report = Report { version: REPORT_VERSION, command: self.command, files, passed_over };
        if let Some(file) = report_file {
            let text = terminal::json(&report)?;
            file.write(|out| Ok(out.write_all(text.as_bytes())?))?;
        }
        if self.json {
            // Without the times, the same files always print the same.
            report.files.iter_mut().for_each(|record| record.seconds = None);
            terminal::print(&terminal::json(&report)?)?;
        }
        Ok(exit)
    }

    fn tally(&self, files: &[Record]) -> String {
        use Status::*;
        let words = [(Ok, "done"), (Findings, "with findings"), (Skipped, "up to date"), (Failed, "failed")];
        let counts = words.map(|(status, words)| (files.iter().filter(|file| file.status == status).count(), words));
        let counts: Vec<_> = counts.iter().filter(|(n, _)| *n > 0).map(|(n, words)| format!("{n} {words}")).collect();
        let mut text = format!("{}: {}", terminal::count(files.len(), "file"), counts.join(", "));
        if !self.passed_over.is_empty() {
            text += &format!("; passed over {} not IPC-2581 or IGES", terminal::count(self.passed_over.len(), "file"));
        }
        let failed = files.iter().filter(|file| file.status == Failed);
        terminal::line(text) + &failed.map(|file| terminal::line(format!("failed: {}", file.input))).collect::<String>()
    }
}

/// Times one file's work, and keeps even a panic in it from the other files.
fn attempt(input: &Path, work: impl FnOnce() -> Result<Outcome>) -> (Record, Outcome) {
    let start = Instant::now();
    let bug = |_| Err(Failure::new(ErrorKind::Content, "this file met a bug in lepconv; please report it"));
    let (outcome, error) = match catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(bug) {
        Ok(outcome) => (outcome, None),
        Err(failure) => (Outcome { status: Status::Failed, ..Outcome::default() }, Some(failure.in_file(input))),
    };
    let seconds = Some(start.elapsed().as_micros() as f64 / 1e6);
    (Record { input: input.display().to_string(), status: outcome.status, seconds, fields: None, error }, outcome)
}
