//! Errors and warnings, as the classes of `lepconv/_errors.py`.

use std::io;
use std::path::Path;

use lepconv::{Error, ErrorKind, Position, Warning};
use pyo3::call::PyCallArgs;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

use crate::records::{Object, Record, tuple};

fn instance<'py>(py: Python<'py>, class: &str, arguments: impl PyCallArgs<'py>) -> Object<'py> {
    py.import("lepconv._errors")?.getattr(class)?.call1(arguments)
}

fn raised(made: Object) -> PyErr {
    made.map_or_else(|failure| failure, PyErr::from_value)
}

fn line_and_entity(position: Position) -> (Option<u32>, Option<u32>) {
    match position {
        Position::Line(line) => (Some(line), None),
        Position::Entity(number) => (None, Some(number)),
        _ => (None, None),
    }
}

pub fn exception(py: Python, error: &Error) -> PyErr {
    let class = match error.kind() {
        ErrorKind::Io => return os_error(py, error),
        ErrorKind::Format => "FormatError",
        ErrorKind::Syntax => "ParseError",
        ErrorKind::Content => "ContentError",
        ErrorKind::Limit => "LimitError",
        ErrorKind::Options => "OptionsError",
        _ => "Error",
    };
    let (line, entity) = line_and_entity(error.position());
    raised(instance(py, class, (error.to_string(), error.file().map(Path::as_os_str), line, entity)))
}

/// With the `errno` and `filename` that Python's own errors have, where the cause is a usual one.
fn os_error(py: Python, error: &Error) -> PyErr {
    use io::ErrorKind::*;
    let code = match error.io_kind().unwrap_or(Other) {
        NotFound => "ENOENT",
        PermissionDenied => "EACCES",
        IsADirectory => "EISDIR",
        NotADirectory => "ENOTDIR",
        ReadOnlyFilesystem => "EROFS",
        StorageFull => "ENOSPC",
        FileTooLarge => "EFBIG",
        kind => return io::Error::new(kind, error.to_string()).into(),
    };
    let arguments = |number| (number, error.message(), error.file().map(Path::as_os_str));
    let number = py.import("errno").and_then(|module| module.getattr(code));
    raised(number.and_then(|number| py.get_type::<PyOSError>().call1(arguments(number))))
}

pub fn wrong_option(py: Python, message: String) -> PyErr {
    raised(instance(py, "OptionsError", (message,)))
}

impl Record for Warning {
    fn record<'py>(self, py: Python<'py>) -> Object<'py> {
        let (line, entity) = line_and_entity(self.position);
        let message = self.to_string();
        instance(py, "BoardWarning", (message, self.kind.id(), self.count, tuple(py, self.subjects)?, line, entity))
    }
}
