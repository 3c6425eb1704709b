//! What a session says beside its results, and to whom.
//!
//! The session knows no terminal. It hands each diagnostic to a [`Host`], which may print it in
//! colour or collect it for a program.

use crate::base::{Diagnostic, Severity};
use crate::render::Screen;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

/// What a session needs from the program around it, beside a place for its results.
pub trait Host {
    fn diagnose(&self, diagnostic: &Diagnostic);

    /// A statement or a script has failed. The error is diagnosed too, unless there are too many.
    fn fail(&self, _error: &Diagnostic) {}

    /// A line for the user that is no result.
    fn aside(&self, _line: &str) {}

    fn screen(&self) -> Screen {
        Screen::default()
    }

    /// A picture of the result that is about to be written, if the session draws those.
    fn picture(&self, _svg: String) {}

    /// A result has been written and flushed.
    fn end_result(&self) {}

    /// While a file is being replaced, a signal should cancel rather than kill.
    fn guard(&self, _is_writing: bool) {}
}

/// The diagnostics of one severity that are shown before the rest are only counted.
const MOST_SHOWN: usize = 20;

/// The warnings that one statement's JSON object lists.
const MOST_LISTED: usize = 100;

/// Passes diagnostics on, and spares the user thousands of them.
pub struct Reporter<'a> {
    pub host: &'a dyn Host,
    errors: Cell<usize>,
    others: Cell<usize>,
    /// The first few warnings of the statement under way.
    pub warnings: Rc<RefCell<Vec<Diagnostic>>>,
    is_strict: Cell<bool>,
    /// In strict mode, the statement's first warning, as the error that it is there.
    refusal: RefCell<Option<Diagnostic>>,
}

impl<'a> Reporter<'a> {
    pub fn new(host: &'a dyn Host) -> Reporter<'a> {
        let (errors, others, warnings, is_strict, refusal) = Default::default();
        Reporter { host, errors, others, warnings, is_strict, refusal }
    }

    /// Starts a statement, which has had no warning yet.
    pub fn begin(&self, is_strict: bool) {
        self.warnings.borrow_mut().clear();
        self.refusal.take();
        self.is_strict.set(is_strict);
    }

    /// Fails if the statement has had a warning in strict mode. It is asked before anything is
    /// written, and before the statement takes effect.
    pub fn verdict(&self) -> Result<(), Diagnostic> {
        self.refusal.borrow().clone().map_or(Ok(()), Err)
    }

    pub fn report(&self, diagnostic: &Diagnostic) {
        if diagnostic.severity == Severity::Warning {
            if self.is_strict.get() {
                self.refusal.borrow_mut().get_or_insert_with(|| diagnostic.clone().into_error());
                return;
            }
            if self.warnings.borrow().len() < MOST_LISTED {
                self.warnings.borrow_mut().push(diagnostic.clone());
            }
        }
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
