//! `lepconv check`

use std::path::{Path, PathBuf};

use lepconv::{CheckOptions, CheckReport, Input, ViewOptions};

use super::view::{format_named, title};
use crate::cli::batch::{Outcome, Status, Survey};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::Output;
use crate::cli::{Exit, terminal};

/// Check the board for faults that would spoil it, and the file against its standard
///
/// Exits with 1 on a finding of error level, or on any finding under --strict.
#[derive(clap::Args)]
#[command(after_help = "\
The groups of rules are board (which includes copper), copper, xml, iges and lep.

Examples:
  lepconv check board.xml
  lepconv check board.xml --only board --view faults.html
  lepconv check incoming/ --ignore xml-name,xml-order --strict --json")]
pub struct Check {
    #[command(flatten)]
    survey: Survey,
    /// Apply only these rules or groups of rules
    #[arg(long, value_delimiter = ',', value_name = "RULE,GROUP")]
    only: Vec<String>,
    /// Leave out these rules or groups of rules
    #[arg(long, value_delimiter = ',', value_name = "RULE,GROUP")]
    ignore: Vec<String>,
    /// Also show the findings on the board, as a page or a picture
    #[arg(long, value_name = "FILE.html")]
    view: Option<PathBuf>,
}

impl Check {
    pub fn run(&self) -> Result<Exit> {
        let mut options = CheckOptions::default();
        (options.only, options.ignore) = (self.only.clone(), self.ignore.clone());
        options.validate()?;
        if let Some(view) = &self.view {
            format_named(view)?;
            if self.survey.only_input().is_none() {
                return Err(Failure::usage("--view shows one board; name one file"));
            }
        }
        self.survey.run("check", "checking", |path, input: Input| {
            let report = match &self.view {
                Some(view) => check_and_show(path, input, &options, view)?,
                None => input.check_with(&options)?,
            };
            let found = report.has_errors() || (self.survey.options.strict && !report.findings().is_empty());
            let data =
                terminal::line(format_args!("{}:", crate::cli::paths::shown(path))) + &terminal::paragraph(&report);
            let fields = serde_json::to_value(&report).ok();
            Ok(Outcome { status: Status::findings_if(found), data, fields, ..Outcome::default() })
        })
    }
}

fn check_and_show(path: &Path, input: Input, options: &CheckOptions, view: &Path) -> Result<CheckReport> {
    let output = Output::open_apart_from(view, &[path])?;
    let (board, report) = input.read_and_check(options)?;
    let mut shown = ViewOptions::new(format_named(view)?);
    (shown.title, shown.findings) = (title(path), Some(&report));
    output.write(|out| board.view(out, &shown))?;
    Ok(report)
}
