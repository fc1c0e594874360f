//! `lepconv check`

use lepconv::Input;

use crate::batch::{Outcome, Status, Survey};
use crate::failure::Result;
use crate::{Exit, terminal};

/// Check conformance rule by rule, and the copper against the netlist
///
/// Exits with 1 on a finding of error level, or on any finding under --strict.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv check board.xml
  lepconv check incoming/ --strict --json")]
pub struct Check {
    #[command(flatten)]
    survey: Survey,
}

impl Check {
    pub fn run(&self) -> Result<Exit> {
        self.survey.run("check", "checking", |path, input: Input| {
            let report = input.check()?;
            let found = report.has_errors() || (self.survey.options.strict && !report.findings().is_empty());
            let data = terminal::line(format_args!("{}:", crate::paths::shown(path))) + &terminal::paragraph(&report);
            let fields = serde_json::to_value(&report).ok();
            Ok(Outcome { status: Status::findings_if(found), data, fields, ..Outcome::default() })
        })
    }
}
