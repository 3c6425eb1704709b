//! The one error type of the library.

use super::interrupt;
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits, Stop};
use std::fmt;

/// What went wrong, and where in the text if it was about one.
#[derive(Clone, Debug)]
pub struct Error(Diagnostic);

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is wrong, or could not be read.
    Input,
    /// The work passed one of its [`Limits`](crate::Limits).
    Limit,
    /// An [`Interrupt`](crate::Interrupt) called the work off.
    Cancelled,
}

impl Error {
    pub(super) fn new(cause: impl Into<Diagnostic>) -> Error {
        Error(cause.into())
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        match self.0.stop {
            Some(Stop::Exceeded { .. } | Stop::Timeout(_)) => ErrorKind::Limit,
            Some(Stop::Cancelled) => ErrorKind::Cancelled,
            None => ErrorKind::Input,
        }
    }

    /// What is wrong, in one line. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// A next step, if there is one to suggest.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// The name of the text that it is about, and the line of that text where it is.
    pub fn source_line(&self) -> Option<(&str, &str)> {
        self.0.place().map(|(source, place)| (&*source.name, place.line_span.of(&source.text)))
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self) -> Option<(u64, u64)> {
        self.0.place().map(|(_, place)| (place.line, place.column))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.0.in_one_line())
    }
}

impl std::error::Error for Error {}

/// Does some work within the limits.
pub(super) fn within<T, E: Into<Diagnostic>>(
    limits: &Limits,
    work: impl FnOnce(&Budget) -> Result<T, E>,
) -> Result<T, Error> {
    work(&interrupt::budget(limits)).map_err(Error::new)
}
