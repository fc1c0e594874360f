//! Why a command, or one file of a batch, could not be done.

use std::fmt;
use std::io;
use std::path::Path;

use lepconv::{ErrorKind, Position};
use serde::Serialize;

use crate::cli::{paths, terminal};

pub type Result<T, E = Failure> = std::result::Result<T, E>;

#[derive(Clone, Debug, Serialize)]
pub struct Failure {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    position: Position,
    #[serde(skip)]
    io_kind: Option<io::ErrorKind>,
}

impl Failure {
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), file: None, position: Position::File, io_kind: None }
    }

    /// The arguments do not fit each other, or the files that they name.
    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Options, message)
    }

    /// A path that cannot be written to, for a reason that the system has a name for.
    pub fn unfit_path(kind: io::ErrorKind, message: &str) -> Self {
        Self { io_kind: Some(kind), ..Self::usage(message) }
    }

    /// Names the file, unless one is named already.
    pub fn in_file(mut self, file: &Path) -> Self {
        self.file.get_or_insert_with(|| paths::shown(file));
        self
    }

    /// The line for standard error. There is none for a closed pipe: its reader has had enough.
    pub fn notice(&self) -> String {
        let is_closed_pipe = self.io_kind == Some(io::ErrorKind::BrokenPipe);
        if is_closed_pipe { String::new() } else { terminal::line(format_args!("error: {self}")) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        if self.position != Position::File {
            write!(f, "{}: ", self.position)?;
        }
        f.write_str(&self.message)
    }
}

impl From<lepconv::Error> for Failure {
    fn from(error: lepconv::Error) -> Self {
        Self {
            file: error.file().map(paths::shown),
            position: error.position(),
            io_kind: error.io_kind(),
            ..Self::new(error.kind(), error.message())
        }
    }
}

impl From<Failure> for lepconv::Error {
    fn from(Failure { kind, message, file, position, io_kind }: Failure) -> Self {
        let error = match io_kind {
            Some(kind) => io::Error::new(kind, message).into(),
            None => Self::new(kind, position, message),
        };
        file.into_iter().fold(error, Self::in_file)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        lepconv::Error::from(error).into()
    }
}

pub trait InFile<T> {
    /// Names the file in a failure that names none yet.
    fn in_file(self, file: &Path) -> Result<T>;
}

impl<T, E: Into<Failure>> InFile<T> for Result<T, E> {
    fn in_file(self, file: &Path) -> Result<T> {
        self.map_err(|error| error.into().in_file(file))
    }
}
