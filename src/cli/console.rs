//! The process's streams, as the host of a session.
//!
//! Results, diagnostics and the progress line may all share one terminal. Everything is written
//! through the [`Console`], so it can take the progress line away before anything else is printed.
//! It also decides once, for each stream, whether there is colour.

use super::output::pager::Pager;
use super::output::progress::Indicator;
use super::output::{colours, report};
use super::process::signals::Signals;
use crate::base::Diagnostic;
use crate::base::decode::Decoded;
use crate::base::limits::Watch;
use crate::render::{Screen, harmless};
use crate::session::{Ending, Host, Interpreter};
use anstream::{AutoStream, ColorChoice};
use std::cell::RefCell;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::Arc;
use std::sync::atomic::Ordering;

pub struct Console {
    pub has_colour: bool,
    has_colour_on_stderr: bool,
    is_terminal: bool,
    /// Whether a diagnostic takes one line.
    is_short: bool,
    pub signals: Signals,
    indicator: Arc<Indicator>,
    /// There is one only at the prompt, and only if the results go to a terminal.
    pager: RefCell<Option<Pager>>,
}

impl Console {
    pub fn new(colour: clap::ColorChoice, is_short: bool) -> Console {
        colours::choose(colour);
        Console {
            has_colour: AutoStream::auto(io::stdout()).current_choice() != ColorChoice::Never,
            has_colour_on_stderr: AutoStream::auto(io::stderr()).current_choice()
                != ColorChoice::Never,
            is_terminal: io::stdout().is_terminal(),
            is_short,
            signals: Signals::default(),
            indicator: Arc::default(),
            pager: RefCell::default(),
        }
    }

    /// How running work hears of Ctrl-C, and tells of its progress.
    pub fn watch(&self) -> Watch {
        let mut watch =
            Watch { cancelled: Arc::clone(&self.signals.cancelled), ..Watch::default() };
        if io::stderr().is_terminal() {
            let indicator = Arc::clone(&self.indicator);
            watch.progress = Some(Arc::new(move |progress| indicator.show(progress)));
        }
        watch
    }

    /// Runs a script, or reports why it could not be read.
    pub fn run(
        &self,
        interpreter: &mut Interpreter,
        script: Result<Decoded, Diagnostic>,
    ) -> Ending {
        let mut out = BufWriter::with_capacity(1 << 16, Stdout(self));
        let ending = interpreter.run(script, &mut out, self);
        self.indicator.hide();
        // Ctrl-C must also stop the scripts that follow, even if it came too late for this one.
        if ending == Ending::Finished && self.signals.cancelled.load(Ordering::Relaxed) {
            Ending::Cancelled
        } else {
            ending
        }
    }

    pub fn page_long_results(&self) {
        if self.is_terminal {
            let terminal = Arc::clone(self.signals.terminal());
            self.pager.replace(Pager::new(terminal, Arc::clone(&self.signals.cancelled)));
        }
    }

    fn to_stderr(&self, text: &str) {
        self.indicator.hide();
        // There is nowhere left to report a failure to.
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

impl Host for Console {
    fn diagnose(&self, diagnostic: &Diagnostic) {
        match self.is_short {
            true => self.to_stderr(&report::one_line(diagnostic)),
            false => self.to_stderr(&report::render(diagnostic, self.has_colour_on_stderr)),
        }
    }

    fn aside(&self, line: &str) {
        self.to_stderr(&format!("{}\n", harmless(line)));
    }

    fn screen(&self) -> Screen {
        let width = || {
            terminal_size::terminal_size_of(io::stdout())
                .map_or(80, |(width, _)| usize::from(width.0).max(20))
        };
        Screen {
            columns: self.is_terminal.then(width),
            paint: if self.has_colour { Some(colours::paint) } else { None },
            ..Screen::default()
        }
    }

    fn end_result(&self) {
        if let Some(pager) = &mut *self.pager.borrow_mut() {
            pager.end();
        }
    }

    fn guard(&self, is_writing: bool) {
        self.signals.guard(is_writing);
    }
}

/// Standard output, which takes the progress line off a terminal before it writes there.
struct Stdout<'a>(&'a Console);

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.is_terminal {
            self.0.indicator.hide();
        }
        match &mut *self.0.pager.borrow_mut() {
            Some(pager) => pager.write(bytes).map(|()| bytes.len()),
            None => io::stdout().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut *self.0.pager.borrow_mut() {
            Some(pager) => pager.flush(),
            None => io::stdout().flush(),
        }
    }
}
