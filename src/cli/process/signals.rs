//! When a signal takes effect.
//!
//! Until a signal is caught it ends the process at once, which is right while nothing can be lost.
//! So a plain script sets no handlers. They are set when there is something to tidy up:
//!
//! | while | Ctrl-C | SIGTERM or SIGHUP |
//! |---|---|---|
//! | a file is being replaced | cancels the statement | cancels it, and then ends the process |
//! | the prompt or `--stream` runs | cancels the statement | restores the terminal, and ends it |
//!
//! A handler may do little more than set a flag. The running statement sees that flag through its
//! budget. The prompt may be blocked in a read, so a thread restores the terminal in its place.

use super::terminal::Terminal;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

/// What a shell reports for a command that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

#[cfg(unix)]
const FATAL: [i32; 2] = [SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const FATAL: [i32; 1] = [SIGTERM];

/// The handlers of the process. One that cannot be set is no error: its signal then does what it
/// always does.
#[derive(Default)]
pub struct Signals {
    pub cancelled: Arc<AtomicBool>,
    exit: Arc<Exit>,
    are_caught: Cell<bool>,
    /// While this is true, the handler of a fatal signal ends the process itself.
    ends_at_once: Arc<AtomicBool>,
    /// Whether a thread waits for a fatal signal, to restore the terminal first.
    is_watched: Cell<bool>,
    /// The action by which a second Ctrl-C ends a script that is stuck in a write.
    second_interrupt: Cell<Option<SigId>>,
}

/// What either thread needs in order to end the process tidily.
#[derive(Default)]
struct Exit {
    /// The fatal signal that has come, or 0.
    signal: Arc<AtomicUsize>,
    is_writing: AtomicBool,
    terminal: Arc<Terminal>,
    /// Held by the thread that is ending the process, so that the other goes no further.
    turn: Mutex<()>,
}

impl Exit {
    fn take_if_signalled(&self) {
        if let signal @ 1.. = self.signal.load(Ordering::SeqCst) {
            let _turn = self.turn.lock();
            self.terminal.abandon();
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

impl Signals {
    /// The terminal that a fatal signal restores.
    pub fn terminal(&self) -> &Arc<Terminal> {
        &self.exit.terminal
    }

    /// From now on Ctrl-C cancels the statement, and never ends the process.
    pub fn converse(&self) {
        self.catch();
        if let Some(action) = self.second_interrupt.take() {
            low_level::unregister(action);
        }
    }

    /// From now on a fatal signal restores the terminal before it ends the process.
    pub fn protect_terminal(&self) {
        self.catch();
        self.is_watched.set(watch(Arc::clone(&self.exit)).is_ok());
        self.guard(false);
    }

    /// While `is_writing`, a fatal signal only cancels the work, so that its temporary file is
    /// removed. The signal takes effect at the next call.
    pub fn guard(&self, is_writing: bool) {
        self.catch();
        self.exit.is_writing.store(is_writing, Ordering::SeqCst);
        self.ends_at_once.store(!is_writing && !self.is_watched.get(), Ordering::SeqCst);
        self.exit.take_if_signalled();
    }

    /// Clears a Ctrl-C before the next statement. A fatal signal cancels too, but is not forgotten.
    pub fn forget_interrupt(&self) {
        self.cancelled.store(false, Ordering::SeqCst);
        self.exit.take_if_signalled();
    }

    /// Sets the handlers, unless that has been done. Those of one signal run in this order.
    fn catch(&self) {
        if self.are_caught.replace(true) {
            return;
        }
        self.ends_at_once.store(true, Ordering::SeqCst);
        let cancelled = || Arc::clone(&self.cancelled);
        let second = flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), cancelled());
        self.second_interrupt.set(second.ok());
        let _ = flag::register(SIGINT, cancelled());
        for signal in fatal_signals() {
            let noted = Arc::clone(&self.exit.signal);
            let _ = flag::register_conditional_default(signal, Arc::clone(&self.ends_at_once))
                .and_then(|_| flag::register_usize(signal, noted, signal as usize))
                .and_then(|_| flag::register(signal, cancelled()));
        }
    }
}

/// Starts the thread that sleeps until a fatal signal comes.
#[cfg(unix)]
fn watch(exit: Arc<Exit>) -> std::io::Result<()> {
    use signal_hook::consts::{SIGTTIN, SIGTTOU};
    use std::io::Read;

    let (mut alarm, bell) = std::os::unix::net::UnixStream::pair()?;
    for signal in fatal_signals() {
        low_level::pipe::register(signal, bell.try_clone()?)?;
        // After Ctrl-Z, `kill %1` wakes us in the background. The prompt then touches the terminal,
        // which would stop all threads again before this one could act. So we exit instead.
        let has_come = Arc::new(AtomicBool::new(false));
        flag::register(signal, Arc::clone(&has_come))?;
        for stop in [SIGTTIN, SIGTTOU] {
            flag::register_conditional_shutdown(stop, 128 + signal, Arc::clone(&has_come))?;
        }
    }
    for stop in [SIGTTIN, SIGTTOU] {
        flag::register_conditional_default(stop, Arc::new(AtomicBool::new(true)))?;
    }
    std::thread::Builder::new().spawn(move || {
        while alarm.read_exact(&mut [0]).is_ok() {
            if !exit.is_writing.load(Ordering::SeqCst) {
                exit.take_if_signalled();
            }
        }
    })?;
    Ok(())
}

#[cfg(not(unix))]
fn watch(_: Arc<Exit>) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}

/// The fatal signals, except those that whoever started us chose to ignore, as `nohup` does. Only
/// Linux tells which those are.
fn fatal_signals() -> impl Iterator<Item = i32> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok())
        .unwrap_or(0);
    FATAL.into_iter().filter(move |signal| ignored >> (signal - 1) & 1 == 0)
}
