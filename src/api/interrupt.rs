//! Calling work off from another thread.

use crate::base::limits::{Budget, Limits, Watch};
use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A flag that ends the work which is done under it, as Ctrl-C does. Its clones share the flag.
///
/// ```
/// use eqta::{ErrorKind, Interrupt, Session};
/// let interrupt = Interrupt::new();
/// interrupt.raise(); // Usually another thread does this, with a clone.
/// let transcript = interrupt.watching(|| Session::new().run("count f(a, a)*a size 1001"));
/// assert_eq!(transcript.errors[0].kind(), ErrorKind::Cancelled);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<AtomicBool>);

thread_local! {
    /// The interrupt that this thread works under. So the methods need no further argument for it.
    static WATCHED: RefCell<Interrupt> = RefCell::default();
}

impl Interrupt {
    /// A flag that is not raised.
    pub fn new() -> Interrupt {
        Interrupt::default()
    }

    /// Raises the flag, for good. The work soon fails with [`ErrorKind::Cancelled`](crate::ErrorKind).
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Calls `work`, and has all that this crate does in it watch the flag.
    pub fn watching<T>(&self, work: impl FnOnce() -> T) -> T {
        let _outer = Restore(WATCHED.replace(self.clone()));
        work()
    }
}

/// Puts the earlier interrupt back, even after a panic.
struct Restore(Interrupt);

impl Drop for Restore {
    fn drop(&mut self) {
        WATCHED.set(self.0.clone());
    }
}

pub(super) fn watch() -> Watch {
    Watch { cancelled: WATCHED.with_borrow(|own| Arc::clone(&own.0)), ..Watch::default() }
}

/// The budget of one call of the library.
pub(super) fn budget(limits: &Limits) -> Budget {
    Budget::watched(limits, watch())
}
