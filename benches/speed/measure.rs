//! Times whole processes, and takes their peak memory from GNU time.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A command to measure.
pub struct Task {
    pub words: Vec<OsString>,
    /// Removed before each run, so that every run makes a new file.
    pub output: Option<PathBuf>,
}

#[derive(Clone, Copy)]
pub struct Cost {
    /// The median wall time.
    pub seconds: f64,
    pub peak_bytes: f64,
}

/// Runs the tasks in turn, `rounds` times over, so that any drift in the machine's speed meets all alike.
pub fn compare<const N: usize>(tasks: [Task; N], rounds: usize) -> [Cost; N] {
    // This first round also warms the page cache.
    let peaks = tasks.each_ref().map(Task::peak_bytes);
    let times: Vec<_> = (0..rounds).map(|_| tasks.each_ref().map(Task::seconds)).collect();
    std::array::from_fn(|task| {
        let mut seconds: Vec<_> = times.iter().map(|round| round[task]).collect();
        seconds.sort_by(f64::total_cmp);
        Cost { seconds: seconds[rounds / 2], peak_bytes: peaks[task] }
    })
}

impl Task {
    fn seconds(&self) -> f64 {
        self.run(Command::new(&self.words[0]).args(&self.words[1..])).0
    }

    fn peak_bytes(&self) -> f64 {
        let (_, stderr) = self.run(Command::new("time").args(["--format", "%M"]).args(&self.words));
        let kibibytes = stderr.lines().last().and_then(|line| line.parse::<f64>().ok());
        kibibytes.expect("GNU time prints the peak last") * 1024.0
    }

    fn run(&self, command: &mut Command) -> (f64, String) {
        self.output.iter().for_each(|output| _ = std::fs::remove_file(output));
        let start = Instant::now();
        let done = command.stdout(Stdio::null()).output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
        let seconds = start.elapsed().as_secs_f64();
        let stderr = String::from_utf8_lossy(&done.stderr).into_owned();
        // 1 is lepconv's status for findings, which are work done.
        let done_well = done.status.success() || (done.status.code() == Some(1) && self.words[0] == crate::LEPCONV);
        assert!(done_well, "{command:?}: {}\n{stderr}", done.status);
        (seconds, stderr)
    }
}
