//! The progress line, for work that has gone on for a second without any output.
//!
//! Running work reports its progress whenever it checks its budget, from any of its threads. Most
//! statements end long before a person would wonder, so the first second shows nothing. A scan of a
//! file knows its length and gets a bar. All other work gets a spinner.

use crate::base::limits::Progress;
use indicatif::{ProgressBar, ProgressStyle};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub struct Indicator(Mutex<Gauge>);

#[derive(Default)]
struct Gauge {
    bar: Option<ProgressBar>,
    /// When something else was last written to the terminal.
    hidden_at: Option<Instant>,
}

impl Indicator {
    pub fn show(&self, progress: Progress) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if progress.elapsed < PATIENCE
            || state.hidden_at.is_some_and(|then| then.elapsed() < PATIENCE)
        {
            return;
        }
        let bar = state.bar.get_or_insert_with(|| {
            let template = match progress.bytes {
                Some(_) => "[{bar:30}] {bytes} of {total_bytes}, {eta} left",
                None => "{spinner} working, {elapsed} (Ctrl-C cancels)",
            };
            let style = ProgressStyle::with_template(template)
                .unwrap_or_else(|_| ProgressStyle::default_spinner());
            let bar = ProgressBar::no_length()
                .with_style(style.progress_chars("=> "))
                .with_elapsed(progress.elapsed);
            bar.enable_steady_tick(Duration::from_millis(100));
            bar
        });
        if let Some((read, total)) = progress.bytes {
            bar.set_length(total);
            bar.set_position(read);
        }
    }

    pub fn hide(&self) {
        let mut state = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        state.hidden_at = Some(Instant::now());
        if let Some(bar) = state.bar.take() {
            bar.disable_steady_tick();
            bar.finish_and_clear();
        }
    }
}
