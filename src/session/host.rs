//! What a session says beside its results, and to whom.

use crate::base::{Diagnostic, Severity};
use crate::render::Screen;
use std::cell::Cell;

/// What a session needs from the program around it, beside a place for its results.
pub trait Host {
    fn diagnose(&self, diagnostic: &Diagnostic);

    /// A line for the user that is no result.
    fn aside(&self, _line: &str) {}

    fn screen(&self) -> Screen {
        Screen::default()
    }

    /// A result has been written and flushed.
    fn end_result(&self) {}

    /// While a file is being replaced, a signal should cancel rather than kill.
    fn guard(&self, _is_writing: bool) {}
}

/// The diagnostics of one severity that are shown before the rest are only counted.
const MOST_SHOWN: usize = 20;

/// Passes diagnostics on, and spares the user thousands of them.
pub struct Reporter<'a> {
    pub host: &'a dyn Host,
    errors: Cell<usize>,
    others: Cell<usize>,
}

impl<'a> Reporter<'a> {
    pub fn new(host: &'a dyn Host) -> Reporter<'a> {
        Reporter { host, errors: Cell::new(0), others: Cell::new(0) }
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        let count =
            if diagnostic.severity == Severity::Error { &self.errors } else { &self.others };
        if count.replace(count.get() + 1) < MOST_SHOWN {
            self.host.diagnose(diagnostic);
        }
    }

    pub fn count_the_rest(&self) {
        for (count, noun) in [(self.others.get(), "warnings"), (self.errors.get(), "errors")] {
            if count > MOST_SHOWN {
                self.host
                    .aside(&format!("… and {} more: {count} {noun} in all", count - MOST_SHOWN));
            }
        }
    }
}
