//! What stops a job.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::warning::Position;

/// The outcome of anything that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is not IPC-2581 or IGES, or is a form of them that is not read.
    Format,
    /// The input breaks its format's syntax, or ends early.
    Syntax,
    /// The input is well formed but describes no usable board.
    Content,
    /// The input, or the output it asks for, is past a documented limit.
    Limit,
    /// The options do not fit the input or each other.
    Options,
}

/// Why a job could not be done, and where.
#[derive(Debug, thiserror::Error)]
pub struct Error(Box<Cause>);

#[derive(Debug)]
struct Cause {
    kind: ErrorKind,
    message: String,
    position: Position,
    file: Option<PathBuf>,
    io: Option<std::io::ErrorKind>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, position: Position, message: impl Into<String>) -> Self {
        Self(Box::new(Cause { kind, message: message.into(), position, file: None, io: None }))
    }

    /// Names the file, unless one is named already.
    #[must_use]
    pub fn in_file(mut self, file: impl Into<PathBuf>) -> Self {
        self.0.file.get_or_insert_with(|| file.into());
        self
    }

    /// What kind of failure this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause, without the file or position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Where in the input the cause lies.
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// The file concerned, where one is known.
    pub fn file(&self) -> Option<&Path> {
        self.0.file.as_deref()
    }

    /// What the operating system reported, for an error of kind [`ErrorKind::Io`].
    pub fn io_kind(&self) -> Option<std::io::ErrorKind> {
        self.0.io
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(f, "{}: ", file.display())?;
        }
        if self.position() != Position::File {
            write!(f, "{}: ", self.position())?;
        }
        f.write_str(self.message())
    }
}

impl From<std::io::Error> for Error {
    fn from(cause: std::io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, Position::File, cause.to_string());
        error.0.io = Some(cause.kind());
        error
    }
}
