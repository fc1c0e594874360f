//! Runs the command in a folder of its own.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// The command under test.
pub const LEPCONV: &str = env!("CARGO_BIN_EXE_lepconv");
/// The `SOURCE_DATE_EPOCH` of every run: 2024-01-02 03:04:05 UTC.
pub const EPOCH: i64 = 1_704_164_645;

/// The full path of a file or folder under `fixtures/`.
pub fn fixture(name: &str) -> String {
    format!("{}/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Every file under `fixtures/` with this extension, in order.
pub fn fixtures(extension: &str) -> Vec<PathBuf> {
    let mut files = files_under(Path::new(&fixture("")));
    files.retain(|file| file.extension().is_some_and(|found| found == extension));
    files
}

fn files_under(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        paths.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect();
    files.sort();
    files
}

/// A temporary folder, removed when dropped. File names are relative to it.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
        self
    }

    pub fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn text(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    /// Every file in the folder and below it, hidden ones too, in order.
    pub fn files(&self) -> Vec<String> {
        let relative = |file: &PathBuf| file.strip_prefix(self.0.path()).unwrap().to_string_lossy().replace('\\', "/");
        files_under(self.0.path()).iter().map(relative).collect()
    }

    /// Any program, set to run in this folder.
    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("SOURCE_DATE_EPOCH", EPOCH.to_string());
        command
    }

    /// Runs `lepconv` in this folder.
    pub fn run(&self, arguments: &[&str]) -> Run {
        self.command(LEPCONV).args(arguments).output().unwrap().into()
    }

    /// Runs `lepconv` with `input` on its standard input.
    pub fn pipe(&self, arguments: &[&str], input: impl Into<Vec<u8>>) -> Run {
        let mut command = assert_cmd::Command::from_std(self.command(LEPCONV));
        command.args(arguments).write_stdin(input).output().unwrap().into()
    }
}

/// What one run of the command did.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Run {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "stdout: {:.2000}\nstderr: {}", self.stdout, self.stderr);
        self
    }

    /// Asserts exit status 0.
    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    /// Asserts that standard error holds `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in: {}", self.stderr);
        self
    }

    /// Standard output, parsed.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {}", self.stdout))
    }
}
