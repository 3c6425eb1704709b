//! The state of a session between its statements.

use crate::base::limits::{Budget, Limits, Watch};
use crate::resolve::Scope;
use crate::syntax::vocabulary::Switches;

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
    /// The host gets the pictures of each result that is printed as text.
    pub draws: bool,
    /// Files are not written, as for an imported script.
    pub is_dry: bool,
    /// The script is that of `--compare`, so a "no" of its `explain` sets the exit status.
    pub is_comparison: bool,
    /// For `scan`. Without a number, one for each core.
    pub threads: Option<usize>,
}

impl Options {
    pub fn thread_count(&self) -> usize {
        self.threads.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, usize::from))
    }
}

/// The worst that has happened, as an exit status.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Success = 0,
    AssertionFailed = 1,
    Error = 2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// All of it was tried.
    Finished,
    /// An error stopped it.
    Failed,
    Cancelled,
    Quit,
    /// Nobody reads the output any more.
    Closed,
}

#[derive(Default)]
pub struct Interpreter {
    pub scope: Scope,
    pub options: Options,
    pub watch: Watch,
    pub status: Status,
    /// For an imported script, the settings of the session that imports it. It cannot loosen them.
    pub ceiling: Option<(Limits, Switches)>,
}

impl Interpreter {
    pub fn budget(&self) -> Budget {
        Budget::watched(&self.scope.limits, self.watch.clone())
    }

    /// For reading a script, which is no statement and so has no timeout.
    pub fn untimed_budget(&self) -> Budget {
        let mut budget = self.budget();
        budget.limits.timeout = None;
        budget
    }

    /// Takes the settings that a `set` asks for, as far as they are allowed.
    pub fn set(&mut self, mut limits: Limits, mut switches: Switches) {
        if let Some((highest, outer)) = &self.ceiling {
            limits = limits.under(highest);
            switches.is_strict |= outer.is_strict;
            switches.has_external_files = outer.has_external_files;
        }
        (self.scope.limits, self.scope.switches) = (limits, switches);
    }
}
