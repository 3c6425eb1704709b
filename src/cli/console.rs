//! The process's streams and signals, as the host of a session.

use super::progress::Indicator;
use super::{colours, report};
use crate::limits::Watch;
use crate::render::{Screen, harmless};
use crate::session::{Ending, Host, Interpreter};
use crate::syntax::Diagnostic;
use crate::syntax::decode::Decoded;
use anstream::{AutoStream, ColorChoice};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Once};

pub struct Console {
    pub has_colour: bool,
    has_colour_on_stderr: bool,
    is_terminal: bool,
    cancelled: Arc<AtomicBool>,
    handler: Once,
    indicator: Arc<Indicator>,
}

impl Console {
    pub fn new(colour: clap::ColorChoice) -> Console {
        colours::choose(colour);
        Console {
            has_colour: AutoStream::auto(io::stdout()).current_choice() != ColorChoice::Never,
            has_colour_on_stderr: AutoStream::auto(io::stderr()).current_choice() != ColorChoice::Never,
            is_terminal: io::stdout().is_terminal(),
            cancelled: Arc::default(),
            handler: Once::new(),
            indicator: Arc::default(),
        }
    }

    pub fn watch(&self) -> Watch {
        let mut watch = Watch { cancelled: Arc::clone(&self.cancelled), progress: None };
        if io::stderr().is_terminal() {
            let indicator = Arc::clone(&self.indicator);
            watch.progress = Some(Arc::new(move |progress| indicator.show(progress)));
        }
        watch
    }

    pub fn run(&self, interpreter: &mut Interpreter, script: Result<Decoded, Diagnostic>) -> Ending {
        let mut out = BufWriter::with_capacity(1 << 16, Stdout(self));
        let ending = interpreter.run(script, &mut out, self);
        self.indicator.hide();
        if ending == Ending::Finished && self.cancelled.load(Ordering::Relaxed) {
            Ending::Cancelled
        } else {
            ending
        }
    }

    pub fn forget_interrupt(&self) {
        self.cancelled.store(false, Ordering::Relaxed);
    }

    /// Makes Ctrl-C cancel the statement. With `twice_exits`, a second one ends the process, which
    /// may be waiting for input and so not looking at the flag.
    pub fn catch_interrupts(&self, twice_exits: bool) {
        self.handler.call_once(|| {
            let cancelled = Arc::clone(&self.cancelled);
            // Without a handler, Ctrl-C still ends the process.
            let _ = ctrlc::set_handler(move || {
                if cancelled.swap(true, Ordering::Relaxed) && twice_exits {
                    std::process::exit(super::INTERRUPTED.into());
                }
            });
        });
    }

    fn to_stderr(&self, text: &str) {
        self.indicator.hide();
        // There is nowhere left to report a failure to.
        let _ = io::stderr().write_all(text.as_bytes());
    }
}

impl Host for Console {
    fn diagnose(&self, diagnostic: &Diagnostic) {
        self.to_stderr(&report::render(diagnostic, self.has_colour_on_stderr));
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
            paint: self.has_colour.then_some(colours::paint),
            ..Screen::default()
        }
    }

    fn guard(&self) {
        self.catch_interrupts(true);
    }
}

/// Standard output, which takes the progress line off a terminal before it writes there.
struct Stdout<'a>(&'a Console);

impl Write for Stdout<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.is_terminal {
            self.0.indicator.hide();
        }
        io::stdout().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
