//! `lepconv roundtrip`

use std::path::Path;

use lepconv::RoundTrip;

use crate::cli::batch::{Outcome, Status, Survey};
use crate::cli::failure::Result;
use crate::cli::{Exit, paths, terminal};

/// The changes listed for one file. JSON has them all.
const CHANGES_SHOWN: usize = 50;

/// Convert there and back in memory, and name what changed
///
/// Writes no file. Exits with 1 if anything changed.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lepconv roundtrip board.xml
  lepconv roundtrip exports/ --json")]
pub struct Roundtrip {
    #[command(flatten)]
    survey: Survey,
}

impl Roundtrip {
    pub fn run(&self) -> Result<Exit> {
        self.survey.run("roundtrip", "converting", |path, input| {
            let trip = input.roundtrip()?;
            let found = !trip.changes.is_empty() || (self.survey.options.strict && !trip.warnings.is_empty());
            Ok(Outcome {
                status: Status::findings_if(found),
                data: describe(path, &trip),
                notes: super::warnings_of(path, &trip.warnings),
                fields: serde_json::to_value(&trip).ok(),
            })
        })
    }
}

fn describe(path: &Path, trip: &RoundTrip) -> String {
    let (name, from, via) = (paths::shown(path), trip.format, trip.format.other());
    let verdict = match trip.changes.len() {
        0 => "nothing changed".into(),
        changes => terminal::count(changes, "change"),
    };
    let mut text = terminal::line(format_args!("{name}: {from} to {via} and back: {verdict}"));
    text.extend(trip.changes.iter().take(CHANGES_SHOWN).map(|change| terminal::line(format_args!("  {change}"))));
    if trip.changes.len() > CHANGES_SHOWN {
        text += &format!("  and {} more, which --json lists\n", trip.changes.len() - CHANGES_SHOWN);
    }
    text
}
