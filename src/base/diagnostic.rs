//! What is said about a user's input: a message, the places it concerns, and a next step.

use super::{Place, Source, Span, original};
use crate::base::Refusal;
use crate::base::limits::Stop;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// Boxed, because it is the error of nearly every `Result` above this module.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Report>);

#[derive(Clone, Debug)]
pub struct Report {
    pub severity: Severity,
    pub message: String,
    /// The first is where the trouble is.
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// Set if the input was fine, and the work on it was cut short.
    pub stop: Option<Stop>,
    /// Set if the input could not be read, so that nothing is known about what is in it.
    pub is_unreadable: bool,
}

#[derive(Clone, Debug)]
pub struct Label {
    /// `None` until [`Diagnostic::within`] says which text was being read.
    pub source: Option<Arc<Source>>,
    pub span: Span,
    pub text: String,
}

impl Diagnostic {
    fn new(severity: Severity, message: String) -> Diagnostic {
        Diagnostic(Box::new(Report {
            severity,
            message,
            labels: Vec::new(),
            help: None,
            stop: None,
            is_unreadable: false,
        }))
    }

    pub fn error(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message.into())
    }

    pub fn warning(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Warning, message.into())
    }

    pub fn note(message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Severity::Note, message.into())
    }

    /// An error for an input that could not be read.
    pub fn unreadable(message: String) -> Diagnostic {
        let mut error = Diagnostic::error(message);
        error.0.is_unreadable = true;
        error
    }

    /// The same as an error, which is what strict mode makes of a warning.
    pub fn into_error(mut self) -> Diagnostic {
        self.0.severity = Severity::Error;
        self
    }

    pub fn at(mut self, span: Span, text: impl Into<String>) -> Diagnostic {
        self.0.labels.push(Label { source: None, span, text: text.into() });
        self
    }

    /// A label in another text than the one being read.
    pub fn at_source(
        mut self,
        source: &Arc<Source>,
        span: Span,
        text: impl Into<String>,
    ) -> Diagnostic {
        self.0.labels.push(Label { source: Some(Arc::clone(source)), span, text: text.into() });
        self
    }

    /// Gives a place to a diagnostic that has none.
    pub fn or_at(self, span: Span, text: &str) -> Diagnostic {
        if self.labels.is_empty() { self.at(span, text) } else { self }
    }

    /// Adds to the end of the message.
    pub fn continued(mut self, words: &str) -> Diagnostic {
        self.0.message.push_str(words);
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.0.help = Some(help.into());
        self
    }

    /// Offers the `nearest` spelling if there is one, and the general advice otherwise.
    pub fn suggest(self, nearest: Option<&str>, otherwise: impl Into<String>) -> Diagnostic {
        self.help(
            nearest.map_or_else(|| otherwise.into(), |name| format!("did you mean `{name}`?")),
        )
    }

    /// Says which text was being read. A place in a spliced text becomes the one that was written.
    pub fn within(mut self, source: &Arc<Source>) -> Diagnostic {
        for label in &mut self.0.labels {
            let (written, span) = original(label.source.as_ref().unwrap_or(source), label.span);
            (label.source, label.span) = (Some(Arc::clone(written)), span);
        }
        self
    }

    /// The message after its place, as in `file:line:column: message`.
    pub fn in_one_line(&self) -> String {
        match self.place() {
            Some((source, at)) => {
                format!("{}:{}:{}: {}", source.name, at.line, at.column, self.message)
            }
            None => self.message.clone(),
        }
    }

    pub fn place(&self) -> Option<(&Source, Place)> {
        let label = self.labels.first()?;
        let source = label.source.as_deref()?;
        Some((source, source.place(label.span.start)))
    }
}

impl std::ops::Deref for Diagnostic {
    type Target = Report;

    fn deref(&self) -> &Report {
        &self.0
    }
}

impl From<Stop> for Diagnostic {
    fn from(stop: Stop) -> Diagnostic {
        let mut diagnostic = Diagnostic::error(stop.to_string());
        diagnostic.0.stop = Some(stop);
        let name = match stop {
            Stop::Exceeded { limit, .. } => limit.name(),
            Stop::Timeout(_) => "timeout",
            Stop::Cancelled => return diagnostic,
        };
        diagnostic.help(format!("raise it with `set {name} N` or `--{} N`", name.replace('_', "-")))
    }
}

impl From<Refusal> for Diagnostic {
    fn from(refusal: Refusal) -> Diagnostic {
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            Refusal::Said(message, help) => Diagnostic::error(message).help(help),
        }
    }
}
