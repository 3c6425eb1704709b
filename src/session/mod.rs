//! Names, settings, and the execution of statements.
//!
//! A statement first works out all that it needs, against a [`Scope`] that it cannot change, and
//! only then binds its name. So one that fails leaves the session as it was.

mod evaluate;
mod host;
mod output;
mod runner;
mod scope;
mod statements;

pub use evaluate::{Context, schema};
pub use host::Host;
pub use runner::Ending;
pub use scope::{Exactness, Scope, Value};

use crate::base::limits::Watch;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub json: bool,
    pub quiet: bool,
    pub keep_going: bool,
    /// An error ends its own statement only, and a `load` that it is in.
    pub is_stream: bool,
    /// A script was read from standard input, so nothing is left there.
    pub is_stdin_spent: bool,
    /// For `scan`. Without a number, one for each core.
    pub threads: Option<usize>,
}

/// The worst that has happened, as an exit status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    AssertionFailed = 1,
    Error = 2,
}

#[derive(Default)]
pub struct Interpreter {
    pub scope: Scope,
    pub options: Options,
    pub watch: Watch,
    pub status: Status,
}
