//! Long work that Ctrl-C can end, and its errors as exceptions.
//!
//! Python handles a signal only on its main thread, and only when it is given a turn there. So the
//! work runs on a thread of its own, and the calling thread waits and asks for signals.

use eqta::{Error, ErrorKind, Interrupt};
use pyo3::prelude::*;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const BETWEEN_LOOKS: Duration = Duration::from_millis(50);

/// As much as a main thread has, which is what the deepest schema needs.
const STACK_BYTES: usize = 8 << 20;

/// Does the work, while other Python threads run.
pub fn interruptible<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let interrupt = &Interrupt::new();
    py.detach(|| {
        std::thread::scope(|scope| {
            // Nothing is sent. The receiver wakes when the worker drops its end.
            let (sender, receiver) = channel::<()>();
            let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(
                scope,
                move || {
                    let _until_done = sender;
                    interrupt.watching(work)
                },
            )?;
            while receiver.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
                Python::attach(|py| py.check_signals()).inspect_err(|_| interrupt.raise())?;
            }
            Ok(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    })
}

/// The same for work that can fail.
pub fn attempt<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    interruptible(py, work)?.map_err(|error| raised(py, &error))
}

pub fn raised(py: Python<'_>, error: &Error) -> PyErr {
    exception(py, error).map_or_else(|failure| failure, PyErr::from_value)
}

/// An `eqta.Error` with all the parts of the diagnostic.
pub fn exception<'py>(py: Python<'py>, error: &Error) -> PyResult<Bound<'py, PyAny>> {
    let class = if error.kind() == ErrorKind::Limit { "LimitError" } else { "Error" };
    let ((file, text), (line, column)) = (error.source_line().unzip(), error.position().unzip());
    py.import("eqta._errors")?.getattr(class)?.call1((
        error.message(),
        error.help(),
        file,
        line,
        column,
        text,
    ))
}
