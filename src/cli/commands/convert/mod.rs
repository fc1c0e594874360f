//! `lepconv convert`

mod journal;
mod options;
mod plan;

use std::fs;
use std::path::{Path, PathBuf};

use journal::{Recipe, Stamp};
use lepconv::{Board, Format, Profile, Warning};
use options::Settings;
use plan::{Destination, Job};
use serde_json::{Value, json};

use crate::cli::batch::{self, Batch, Outcome, Sources, Stages, Status};
use crate::cli::failure::{Failure, InFile, Result};
use crate::cli::output::{self, Output};
use crate::cli::{Exit, paths, terminal};

/// Convert IPC-2581 to IGES and back, or either to Gerber or STEP
///
/// Each input's content decides the direction. A name that lepconv derives never replaces a file
/// without --force, unless an earlier batch wrote that file and nothing has changed it since. A batch
/// skips outputs that are up to date, so one that was interrupted resumes.
#[derive(clap::Args)]
#[command(verbatim_doc_comment)]
#[command(after_help = "\
Examples:
  lepconv convert board.xml                               write board.igs
  lepconv convert board.igs -o back.xml                   restore the source
  lepconv convert board.xml --revision C -o valid.xml     repair an export
  lepconv convert board.xml -o board.step                 3D, for mechanical CAD
  lepconv convert board.xml --to gerber                   write board.zip, for a fabricator
  lepconv convert exports/ -o iges/ --report run.json     a whole tree")]
pub struct Convert {
    /// Files, folders, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The output; a name ending in .gz or .zst is compressed [default: beside each input]
    #[arg(short, long, value_name = "FILE|DIR|-")]
    output: Option<PathBuf>,
    /// Replace existing files, even those that are up to date
    #[arg(short, long)]
    force: bool,
    #[command(flatten)]
    batch: batch::Options,
    #[command(flatten)]
    options: options::Options,
}

impl Convert {
    pub fn run(&self) -> Result<Exit> {
        let destination = Destination::new(self.output.as_deref(), &self.inputs)?;
        let settings = self.options.settle(destination)?;
        let many = batch::is_batch(&self.inputs);
        let Sources { files, passed_over } = Sources::gather(&self.inputs, destination.folder())?;
        let jobs = plan::plan(files, destination, settings.to, many);
        plan::refuse_collisions(&jobs, self.batch.report.as_deref())?;
        if let Some(folder) = destination.folder() {
            fs::create_dir_all(folder).in_file(folder)?;
        }
        let batch = Batch { command: "convert", options: &self.batch, json: false, many, passed_over: &passed_over };
        batch.run(&jobs, |job, stages| self.convert(job, &settings, stages, many))
    }

    fn convert(&self, job: &Job, settings: &Settings, stages: &Stages, many: bool) -> Result<Outcome> {
        let (source, target) = (&job.source.path, job.output.clone()?);
        let journal = job.journal.as_deref().map(|journal| {
            let (input, stamp) = (journal.name_of(source), Stamp::of_path(source));
            (journal, Recipe { input, stamp, settings: settings.fingerprint() })
        });
        // An output made from some other input is as much the user's as any file.
        let earlier = journal.as_ref().and_then(|(journal, recipe)| {
            journal.entry(&target).filter(|entry| entry.recipe.input == recipe.input).map(|entry| (entry, recipe))
        });
        match earlier {
            _ if self.force => {}
            Some((entry, recipe)) if entry.recipe == *recipe && !(self.batch.strict && has_warnings(&entry.fields)) => {
                return Ok(skipped(source, &target, entry.fields.clone()));
            }
            Some(_) => {}
            None => refuse_to_replace(job, &target)?,
        }

        let input = job.source.load()?;
        let mut options = settings.for_input(input.format());
        stages.loaded("reading");
        let board = settings.selection.apply(input.read()?)?;
        if job.derived {
            fs::create_dir_all(paths::folder_of(&target)).in_file(&target)?;
        }
        let mut output =
            if options.format == Format::Gerber { Output::open_archive(&target) } else { Output::open(&target) }?;
        options.file_name = output.file_name();
        let warnings = output.fill(|out| board.write(stages.writing(out), &options))?;
        let lep = options.format == Format::Iges && options.profile == Profile::Lep;
        let outcome = self.converted(source, output.name(), &board, &warnings, lep && !many);
        let fields = json!({
            "from": board.format(), "to": options.format, "summary": board.summary(), "warnings": warnings,
        });
        if let Some((journal, recipe)) = journal {
            journal.add(&mut output, recipe, fields.clone())?;
        }
        output.commit()?;
        if !many {
            // The process is about to end, which frees a large board far faster.
            std::mem::forget(board);
        }
        Ok(Outcome { fields: Some(with_output(fields, &target)), ..outcome })
    }

    fn converted(&self, source: &Path, target: &Path, board: &Board, warnings: &[Warning], hint: bool) -> Outcome {
        let mut notes = terminal::line(format_args!(
            "{} -> {}: {}, {}",
            paths::shown(source),
            target.display(),
            board.summary(),
            terminal::count(warnings.len(), "warning")
        ));
        notes += &terminal::warning_lines(warnings);
        if hint && !self.batch.quiet {
            notes += "Mechanical CAD shows little of LEP; for that, use --profile flat (2D) or --profile solid (3D).\n";
        }
        Outcome { status: Status::findings_if(self.batch.strict && !warnings.is_empty()), notes, ..Outcome::default() }
    }
}

fn refuse_to_replace(job: &Job, target: &Path) -> Result<()> {
    let reason = if output::would_replace(target, &job.source.path) {
        "the output would replace its own input"
    } else if job.derived && target.symlink_metadata().is_ok() {
        "already exists"
    } else {
        return Ok(());
    };
    Err(Failure::usage(format!("{reason}; name another output with -o, or replace it with --force")).in_file(target))
}

fn skipped(source: &Path, target: &Path, fields: Value) -> Outcome {
    let notes = terminal::line(format_args!("{} -> {}: up to date", source.display(), target.display()));
    Outcome { status: Status::Skipped, notes, fields: Some(with_output(fields, target)), ..Outcome::default() }
}

fn has_warnings(fields: &Value) -> bool {
    fields["warnings"].as_array().is_none_or(|warnings| !warnings.is_empty())
}

fn with_output(fields: Value, target: &Path) -> Value {
    let mut fields = if let Value::Object(fields) = fields { fields } else { Default::default() };
    fields.insert("output".into(), target.to_string_lossy().into());
    fields.into()
}
