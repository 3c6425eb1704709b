//! Giving the terminal back as we found it.
//!
//! The prompt turns off the terminal's echo and line editing, and so does a pager. Both undo that
//! when they finish, but a fatal signal gives them no chance. The shell would then show nothing
//! that is typed. So the modes are saved here first, where any thread can restore them.

#[cfg(unix)]
pub use unix::Terminal;

#[cfg(not(unix))]
pub use other::Terminal;

#[cfg(unix)]
mod unix {
    use crate::files::{Typing, duplicate};
    use rustix::process::{Pid, Signal, getpgrp, kill_process};
    use rustix::termios::{self, OptionalActions, Termios};
    use std::fs::File;
    use std::io::{self, Write};
    use std::sync::OnceLock;
    use std::sync::atomic::{AtomicU32, Ordering};
    use std::time::Duration;

    const BRACKETED_PASTE_OFF: &str = "\x1b[?2004l";

    /// The terminal of the prompt. Until [`Terminal::save`] is called, there is nothing to restore.
    #[derive(Default)]
    pub struct Terminal {
        saved: OnceLock<Saved>,
        /// The process id of the running pager, or 0.
        pager: AtomicU32,
    }

    struct Saved {
        modes: Termios,
        screen: File,
        is_dumb: bool,
    }

    impl Terminal {
        /// Saves the modes. On a dumb terminal it then takes over the editing of lines.
        pub fn save(&self, is_dumb: bool) -> io::Result<()> {
            let modes = termios::tcgetattr(io::stdin())?;
            // Standard output may be a file, and standard input may be open for reading only.
            let screen =
                File::options().write(true).open("/dev/tty").or_else(|_| duplicate(io::stdin()))?;
            let saved = self.saved.get_or_init(|| Saved { modes, screen, is_dumb });
            if is_dumb {
                Typing::start(saved.screen.try_clone()?)?;
            }
            Ok(())
        }

        pub fn restore(&self) {
            if let Some(saved) = self.in_foreground() {
                let _ = termios::tcsetattr(io::stdin(), OptionalActions::Now, &saved.modes);
            }
        }

        pub fn set_pager(&self, id: Option<u32>) {
            self.pager.store(id.unwrap_or(0), Ordering::SeqCst);
        }

        /// Undoes all that the prompt and the pager may be in the middle of.
        pub fn abandon(&self) {
            self.stop_pager();
            self.restore();
            if let Some(Saved { screen, is_dumb, .. }) = self.in_foreground() {
                // A terminal that Ctrl-S has stopped would block the write, and we must still end.
                let (text, screen) =
                    (if *is_dumb { "" } else { BRACKETED_PASTE_OFF }, screen.try_clone());
                let (done, finished) = std::sync::mpsc::channel();
                let write = move || done.send(screen.and_then(|mut out| writeln!(out, "{text}")));
                if std::thread::Builder::new().spawn(write).is_ok() {
                    let _ = finished.recv_timeout(Duration::from_secs(1));
                }
            }
        }

        /// A pager that outlived us would compete with the shell for the keys. It gets a second to
        /// put its screen away.
        fn stop_pager(&self) {
            let running = || Pid::from_raw(self.pager.load(Ordering::SeqCst).try_into().ok()?);
            let Some(pager) = running() else { return };
            let _ = kill_process(pager, Signal::TERM);
            for _ in 0..100 {
                if running().is_none() {
                    break;
                }
                std::thread::sleep(Duration::from_millis(10));
            }
        }

        /// While we are a background job, the terminal is the shell's and must be left alone.
        fn in_foreground(&self) -> Option<&Saved> {
            let is_background = termios::tcgetpgrp(io::stdin()).is_ok_and(|job| job != getpgrp());
            self.saved.get().filter(|_| !is_background)
        }
    }
}

#[cfg(not(unix))]
mod other {
    /// Other systems send no signal that leaves the console in our modes.
    #[derive(Default)]
    pub struct Terminal {}

    impl Terminal {
        pub fn save(&self, _: bool) -> std::io::Result<()> {
            Ok(())
        }

        pub fn restore(&self) {}

        pub fn set_pager(&self, _: Option<u32>) {}

        pub fn abandon(&self) {}
    }
}
