//! Budgets: the limits on one piece of work, its cancellation and its progress.
//!
//! A short input can ask for an exponential result. So every long computation takes a [`Budget`],
//! and ends with a [`Stop`] instead of hanging or running out of memory. It has two duties:
//!
//! ```text
//! budget.spend(steps)?;                          in every long loop
//! budget.allow(Limit::Rules, count, "what")?;    before it takes more memory
//! ```
//!
//! `spend` watches time. It costs a subtraction until enough work has added up to justify a look at
//! the clock and the cancellation flag. `allow` watches size. It keeps no total, and only compares
//! the caller's count with the limit.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Bounds on what one operation may build. Passing one is an error, never a crash.
///
/// ```
/// let mut limits = eqta::Limits::default();
/// limits.max_subsets = 1_000;
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Nodes of an expression or tree, with its names expanded. 20 million by default.
    pub max_nodes: u64,
    /// Rules of any automaton. 50 million by default.
    pub max_rules: u64,
    /// Sets of states in determinisation and what rests on it. One million by default.
    pub max_subsets: u64,
    /// Time for one operation or statement. None by default.
    pub timeout: Option<Duration>,
    /// Rows of a table on a terminal. 100 by default.
    pub max_rows: u64,
    /// Rounds of tree automata completion. 100 by default.
    pub max_rounds: u64,
    /// Steps in rewriting one term. 100,000 by default.
    pub max_steps: u64,
    /// Calls of definitions in one statement, and turns of one loop. One million by default.
    pub max_calls: u64,
}

impl Limits {
    pub(crate) const DEFAULT: Limits = Limits {
        max_nodes: 20_000_000,
        max_rules: 50_000_000,
        max_subsets: 1_000_000,
        timeout: None,
        max_rows: 100,
        max_rounds: 100,
        max_steps: 100_000,
        max_calls: 1_000_000,
    };

    /// Returns the value in force. It is capped below 2³⁰, so that ids and packed ids never
    /// overflow.
    pub(crate) fn get(&self, limit: Limit) -> u64 {
        let value = match limit {
            Limit::Nodes => self.max_nodes,
            Limit::Rules => self.max_rules,
            Limit::Subsets => self.max_subsets,
            Limit::Rounds => self.max_rounds,
            Limit::Steps => self.max_steps,
            Limit::Calls => self.max_calls,
        };
        value.min(1_000_000_000)
    }

    /// Returns the value of a limit, or its default if that is higher. Bounds that are derived from
    /// a limit use this: whoever lowers `max_nodes` to 10 means small trees, and does not mean to
    /// shorten the script as well.
    pub(crate) fn at_least_default(&self, limit: Limit) -> u64 {
        self.get(limit).max(Limits::DEFAULT.get(limit))
    }

    /// These limits, each lowered to that of `ceiling` where it is higher. The timeout is always
    /// the ceiling's.
    pub(crate) fn under(&self, ceiling: &Limits) -> Limits {
        Limits {
            max_nodes: self.max_nodes.min(ceiling.max_nodes),
            max_rules: self.max_rules.min(ceiling.max_rules),
            max_subsets: self.max_subsets.min(ceiling.max_subsets),
            timeout: ceiling.timeout,
            max_rows: self.max_rows.min(ceiling.max_rows),
            max_rounds: self.max_rounds.min(ceiling.max_rounds),
            max_steps: self.max_steps.min(ceiling.max_steps),
            max_calls: self.max_calls.min(ceiling.max_calls),
        }
    }

    /// The working memory that a limit allows, in 32-bit words.
    #[inline]
    pub(crate) fn most_words(&self, limit: Limit) -> u64 {
        (self.at_least_default(limit) * limit.words_each()).min(u32::MAX.into())
    }

    /// The most bytes in a text that is read whole, or in one line of a stream.
    pub(crate) fn max_bytes(&self) -> usize {
        (self.at_least_default(Limit::Nodes) * 16).min(1 << 30) as usize
    }
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::DEFAULT
    }
}

/// The limits that count something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Nodes,
    Rules,
    Subsets,
    Rounds,
    Steps,
    Calls,
}

impl Limit {
    pub fn name(self) -> &'static str {
        match self {
            Limit::Nodes => "max_nodes",
            Limit::Rules => "max_rules",
            Limit::Subsets => "max_subsets",
            Limit::Rounds => "max_rounds",
            Limit::Steps => "max_steps",
            Limit::Calls => "max_calls",
        }
    }

    /// The 32-bit words of working memory that one counted thing may take: 800 MB at each default.
    fn words_each(self) -> u64 {
        match self {
            Limit::Nodes => 10,
            Limit::Rules => 4,
            Limit::Subsets => 200,
            // These count time, and hold nothing.
            Limit::Rounds | Limit::Steps | Limit::Calls => 0,
        }
    }
}

/// Why a piece of work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Stop {
    #[error("{what} passes the limit {} = {max}", limit.name())]
    Exceeded { what: &'static str, limit: Limit, max: u64 },
    #[error("the work passed the limit timeout = {} s", .0.as_secs_f64())]
    Timeout(Duration),
    #[error("cancelled")]
    Cancelled,
}

impl Stop {
    /// Recovers a stop that travelled through `Read` or `Write` inside an I/O error.
    pub fn within(error: &std::io::Error) -> Option<Stop> {
        error.get_ref()?.downcast_ref().copied()
    }
}

impl From<Stop> for std::io::Error {
    fn from(stop: Stop) -> std::io::Error {
        std::io::Error::other(stop)
    }
}

/// How far a piece of work has come.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub elapsed: Duration,
    /// Bytes read and bytes in all, for work that reads a file of known length.
    pub bytes: Option<(u64, u64)>,
}

/// How the outside world watches work and calls it off.
#[derive(Clone, Default)]
pub(crate) struct Watch {
    pub cancelled: Arc<AtomicBool>,
    pub progress: Option<Arc<dyn Fn(Progress) + Send + Sync>>,
    /// When the clock started, if the work is a part of some larger work.
    pub since: Option<Instant>,
}

/// The allowance of one statement or library call.
pub(crate) struct Budget {
    pub limits: Limits,
    watch: Watch,
    started: Instant,
    /// The steps that may still be spent before the next poll. It is a `Cell` so that the budget
    /// can be passed by shared reference.
    until_poll: Cell<usize>,
    bytes: Cell<Option<(u64, u64)>>,
}

const STEPS_PER_POLL: usize = 1 << 15;

impl Budget {
    pub fn new(limits: &Limits) -> Budget {
        Budget::watched(limits, Watch::default())
    }

    pub fn watched(limits: &Limits, watch: Watch) -> Budget {
        Budget {
            limits: limits.clone(),
            started: watch.since.unwrap_or_else(Instant::now),
            watch,
            until_poll: Cell::new(STEPS_PER_POLL),
            bytes: Cell::new(None),
        }
    }

    /// Makes a budget for another thread, with the same limits, deadline and cancellation flag.
    /// That budget reports no progress.
    pub fn fork(&self) -> Budget {
        let watch = Watch { progress: None, ..self.watch.clone() };
        Budget { started: self.started, ..Budget::watched(&self.limits, watch) }
    }

    /// The watch for work that is a part of this, and must end by the same time.
    pub fn inner_watch(&self) -> Watch {
        Watch { since: Some(self.started), ..self.watch.clone() }
    }

    /// Makes a budget like this one that allows at most `most` rules.
    pub fn with_most_rules(&self, most: u64) -> Budget {
        let limits = Limits { max_rules: self.limits.max_rules.min(most), ..self.limits.clone() };
        Budget { started: self.started, ..Budget::watched(&limits, self.watch.clone()) }
    }

    /// Accounts for `steps` small steps of work.
    #[inline]
    pub fn spend(&self, steps: usize) -> Result<(), Stop> {
        match self.until_poll.get().checked_sub(steps) {
            Some(left) => {
                self.until_poll.set(left);
                Ok(())
            }
            None => self.poll(),
        }
    }

    /// Looks at the cancellation flag and the clock now.
    #[cold]
    pub fn poll(&self) -> Result<(), Stop> {
        self.until_poll.set(STEPS_PER_POLL);
        self.check_cancelled()?;
        let elapsed = self.started.elapsed();
        if let Some(timeout) = self.limits.timeout.filter(|&timeout| elapsed > timeout) {
            return Err(Stop::Timeout(timeout));
        }
        if let Some(progress) = &self.watch.progress {
            progress(Progress { elapsed, bytes: self.bytes.get() });
        }
        Ok(())
    }

    pub fn check_cancelled(&self) -> Result<(), Stop> {
        if self.watch.cancelled.load(Ordering::Relaxed) { Err(Stop::Cancelled) } else { Ok(()) }
    }

    /// Notes how much of a file has been read, for the next report of progress.
    pub fn report_bytes(&self, read: u64, total: u64) {
        self.bytes.set(Some((read, total)));
    }

    /// Fails if `count` passes `limit`. `what` is the subject of the error message.
    #[inline]
    pub fn allow(&self, limit: Limit, count: u64, what: &'static str) -> Result<(), Stop> {
        if count > self.limits.get(limit) { Err(self.exceeded(limit, what)) } else { Ok(()) }
    }

    /// Fails if `words` 32-bit words are more memory than `limit` allows. This catches things that
    /// are few enough but too wide, such as rules of rank 40 or huge sets of states.
    #[inline]
    pub fn allow_words(&self, limit: Limit, words: u64, what: &'static str) -> Result<(), Stop> {
        if words > self.limits.most_words(limit) { Err(self.exceeded(limit, what)) } else { Ok(()) }
    }

    /// Fails if a text of this many bytes is too long to hold in memory.
    pub fn allow_bytes(&self, bytes: usize, what: &'static str) -> Result<(), Stop> {
        if bytes > self.limits.max_bytes() {
            Err(self.exceeded(Limit::Nodes, what))
        } else {
            Ok(())
        }
    }

    pub fn exceeded(&self, limit: Limit, what: &'static str) -> Stop {
        Stop::Exceeded { what, limit, max: self.limits.get(limit) }
    }
}
