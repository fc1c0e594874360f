//! The files that a command's arguments name.

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};

use lepconv::{ErrorKind, Format, Input};
use walkdir::{DirEntry, WalkDir};

use crate::cli::failure::{Failure, InFile, Result};
use crate::cli::paths;

/// Loads a file, or standard input for `-`.
pub fn load(path: &Path) -> Result<Input> {
    if paths::is_standard(path) { Input::from_reader(io::stdin().lock()) } else { Input::open(path) }.in_file(path)
}

/// One input.
pub struct Source {
    pub path: PathBuf,
    /// The folder argument that it was found under, or else its own folder.
    pub root: PathBuf,
    /// Why its folder could not be searched.
    trouble: Option<Failure>,
}

impl Source {
    pub fn load(&self) -> Result<Input> {
        self.searched()?;
        load(&self.path)
    }

    pub fn format(&self) -> Result<lepconv::Format> {
        self.searched()?;
        Ok(Input::format_of(&self.path)?)
    }

    fn searched(&self) -> Result<()> {
        self.trouble.clone().map_or(Ok(()), Err)
    }

    /// Its path below its root.
    pub fn relative(&self) -> &Path {
        self.path.strip_prefix(&self.root).unwrap_or(&self.path)
    }

    /// Roughly its size once unpacked, in bytes.
    pub fn weight(&self) -> u64 {
        const USUAL_RATIO: u64 = 20;
        let size = self.path.metadata().map_or(0, |found| found.len());
        size.saturating_mul(if paths::is_wrapped(&self.path) { USUAL_RATIO } else { 1 })
    }
}

impl AsRef<Self> for Source {
    fn as_ref(&self) -> &Self {
        self
    }
}

/// Every input of a run.
#[derive(Default)]
pub struct Sources {
    pub files: Vec<Source>,
    /// Files in the folders that are not boards.
    pub passed_over: Vec<PathBuf>,
}

impl Sources {
    /// Each file named, and the boards in each folder named and below it, but for the folder `except`.
    pub fn gather(arguments: &[PathBuf], except: Option<&Path>) -> Result<Self> {
        let mut sources = Self::default();
        let except = except.map(paths::identity);
        for argument in arguments {
            if is_folder(argument) {
                sources.search(argument, except.as_deref());
            } else {
                let root = argument.parent().unwrap_or(Path::new("")).into();
                sources.files.push(Source { path: argument.clone(), root, trouble: None });
            }
        }
        let mut seen = HashSet::new();
        sources.files.retain(|source| seen.insert(source.path.clone()));
        if sources.files.is_empty() {
            let odb = arguments[0].join("matrix/matrix").is_file();
            let reason = if odb { "is an ODB++ job, not IPC-2581 or IGES" } else { "holds no IPC-2581 or IGES file" };
            return Err(Failure::new(ErrorKind::Format, format!("the folder {reason}")).in_file(&arguments[0]));
        }
        Ok(sources)
    }

    fn search(&mut self, root: &Path, except: Option<&Path>) {
        let wanted = |entry: &DirEntry| {
            let hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            let excepted = entry.file_type().is_dir() && except == Some(&paths::identity(entry.path()));
            entry.depth() == 0 || !(hidden || excepted)
        };
        for entry in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(wanted) {
            let (path, trouble) = match entry {
                Ok(entry) if entry.file_type().is_dir() || (entry.depth() == 0 && entry.path().is_dir()) => continue,
                Ok(entry) if is_candidate(entry.path()) => (entry.into_path(), None),
                Ok(entry) => {
                    self.passed_over.push(entry.into_path());
                    continue;
                }
                Err(error) => {
                    let path = error.path().unwrap_or(root).to_path_buf();
                    let cause = error.into_io_error().unwrap_or_else(|| io::Error::other("cannot be searched"));
                    (path.clone(), Some(Failure::from(cause).in_file(&path)))
                }
            };
            self.files.push(Source { path, root: root.into(), trouble });
        }
    }
}

/// Whether the arguments ask for a batch, however few files they turn out to hold.
pub fn is_batch(arguments: &[PathBuf]) -> bool {
    arguments.len() > 1 || arguments.iter().any(|argument| is_folder(argument))
}

fn is_folder(path: &Path) -> bool {
    !paths::is_standard(path) && path.is_dir()
}

/// A board, a file named as one, or a file too damaged to tell: the last two must fail aloud.
fn is_candidate(path: &Path) -> bool {
    let foreign = || Input::format_of(path).is_err_and(|error| error.kind() == ErrorKind::Format);
    let is_named_as_board = matches!(paths::format_named(path), Some(Format::Xml | Format::Iges));
    !paths::is_stream(path) && (is_named_as_board || !foreign())
}
