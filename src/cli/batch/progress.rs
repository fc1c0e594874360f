//! Progress bars, drawn only when standard error is a terminal.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::Source;
use crate::cli::{paths, terminal};

/// A smaller file is done before its bar could be read.
const LARGE_FILE: u64 = 4 << 20;

pub struct Progress {
    bars: Option<MultiProgress>,
    files: ProgressBar,
}

impl Progress {
    pub fn new(files: usize, quiet: bool) -> Self {
        let bars = (!quiet && io::stderr().is_terminal()).then(MultiProgress::new);
        let template = "[{bar:30}] {pos} of {len} files, {elapsed}";
        Self { files: add(bars.as_ref().filter(|_| files > 1), files as u64, template), bars }
    }

    /// A bar for one file, if it is large or of unknown size.
    pub fn start(&self, source: &Source) -> Stages {
        let weight = source.weight();
        let large = weight >= LARGE_FILE || paths::is_stream(&source.path);
        let bar = add(self.bars.as_ref().filter(|_| large), 3 * weight.max(1), "[{bar:30}] {spinner} {wide_msg}");
        let stages = Stages { bar, name: terminal::line(paths::shown(&source.path)).trim_end().into(), weight };
        stages.enter(0, "loading");
        stages
    }

    pub fn file_done(&self) {
        self.files.inc(1);
    }

    /// Takes the bars away while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.bars {
            Some(bars) => bars.suspend(print),
            None => print(),
        }
    }
}

fn add(bars: Option<&MultiProgress>, length: u64, template: &str) -> ProgressBar {
    let Some(bars) = bars else { return ProgressBar::hidden() };
    let style = ProgressStyle::with_template(template).expect("the template is a constant").progress_chars("=> ");
    let bar = bars.add(ProgressBar::new(length).with_style(style).with_finish(ProgressFinish::AndClear));
    bar.enable_steady_tick(Duration::from_millis(100));
    bar
}

/// One file's bar, in thirds: loading, reading and writing.
pub struct Stages {
    bar: ProgressBar,
    name: String,
    weight: u64,
}

impl Stages {
    fn enter(&self, third: u64, doing: &str) {
        self.bar.set_position(third * self.weight);
        self.bar.set_message(format!("{doing} {}", self.name));
    }

    /// The file is in memory. `doing` is the work on it, such as `checking`.
    pub fn loaded(&self, doing: &str) {
        self.enter(1, doing);
    }

    /// Moves the bar as `out` is written, taking the output to be about the size of the input.
    pub fn writing<W: io::Write>(&self, out: W) -> impl io::Write + use<W> {
        self.enter(2, "writing");
        self.bar.wrap_write(out)
    }
}
