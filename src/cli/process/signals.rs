//! Signals. Until they are caught they end the process, which is right while nothing can be lost.

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag, low_level};
use std::cell::{Cell, OnceCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// What a shell reports for a command that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

#[cfg(unix)]
const FATAL: [i32; 2] = [SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const FATAL: [i32; 1] = [SIGTERM];

/// A handler that cannot be set is no error: the signal then does what it always does.
#[derive(Default)]
pub struct Signals {
    pub cancelled: Arc<AtomicBool>,
    /// Set once the handlers are. It is true unless a file is being replaced.
    is_free_to_end: OnceCell<Arc<AtomicBool>>,
    /// A fatal signal that came in the meantime.
    deferred: Arc<AtomicUsize>,
    /// The action by which a second Ctrl-C ends a script that is stuck in a write.
    second_interrupt: Cell<Option<SigId>>,
}

impl Signals {
    /// From now on Ctrl-C cancels the statement, and never ends the process.
    pub fn converse(&self) {
        self.catch();
        self.second_interrupt.take().map(low_level::unregister);
    }

    /// While `is_writing`, a fatal signal cancels the work, and takes effect once that has tidied up.
    pub fn guard(&self, is_writing: bool) {
        self.catch().store(!is_writing, Ordering::SeqCst);
        if let signal @ 1.. = self.deferred.load(Ordering::SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }

    pub fn forget_interrupt(&self) {
        self.cancelled.store(false, Ordering::Relaxed);
    }

    fn catch(&self) -> &AtomicBool {
        self.is_free_to_end.get_or_init(|| {
            let (is_free, cancelled) =
                (Arc::new(AtomicBool::new(true)), || Arc::clone(&self.cancelled));
            self.second_interrupt.set(
                flag::register_conditional_shutdown(SIGINT, INTERRUPTED.into(), cancelled()).ok(),
            );
            let _ = flag::register(SIGINT, cancelled());
            for signal in FATAL.into_iter().filter(|&signal| !is_ignored(signal)) {
                let _ = flag::register_conditional_default(signal, Arc::clone(&is_free))
                    .and_then(|_| {
                        flag::register_usize(signal, Arc::clone(&self.deferred), signal as usize)
                    })
                    .and_then(|_| flag::register(signal, cancelled()));
            }
            is_free
        })
    }
}

/// Whether whoever started us chose to ignore a signal, as `nohup` does. Only Linux tells.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal - 1) & 1 == 1)
}
