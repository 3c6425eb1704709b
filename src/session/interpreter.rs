//! The state of a session between its statements.

use crate::base::limits::Watch;
use crate::resolve::Scope;

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub json: bool,
    pub quiet: bool,
    pub keep_going: bool,
    /// An error ends its own statement only, and a `load` that it is in.
    pub is_stream: bool,
    /// A script was read from standard input, so nothing is left there.
    pub is_stdin_spent: bool,
    /// More files or `-e` statements are to follow the script that is being run.
    pub has_later_input: bool,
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
