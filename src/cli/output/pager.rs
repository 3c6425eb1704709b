//! A result that is taller than the terminal goes through `$PAGER`, as git's do.
//!
//! A result is written piece by piece, and its height is not known in advance. So it is held back
//! until it ends or proves too tall, and only then is a pager started. A copy is kept for as long
//! as the pager runs. If the pager fails, at once or after reading everything, the copy is printed.

use crate::cli::process::terminal::Terminal;
use crate::render::harmless;
use std::env;
use std::io::{self, Write};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// A result of so many bytes is paged even if it has few lines.
const MOST_HELD: usize = 8 << 20;

/// Standard output at the prompt.
pub struct Pager {
    /// The shell command of the pager.
    command: String,
    stage: Stage,
    /// The part of the current result that the user may not have seen.
    kept: Vec<u8>,
    terminal: Arc<Terminal>,
    cancelled: Arc<AtomicBool>,
}

/// What becomes of the next bytes of the current result.
enum Stage {
    /// They are held back, after so many lines.
    Measuring(usize),
    Paging(Child),
    /// They are dropped, since the user has left the pager.
    Left,
    /// They are printed, since the pager has failed.
    Failed,
}

impl Pager {
    /// There is none if the user wants none, or if `less` would have to serve and cannot.
    pub fn new(terminal: Arc<Terminal>, cancelled: Arc<AtomicBool>) -> Option<Pager> {
        let command = match env::var("PAGER") {
            Ok(command) if ["", "cat"].contains(&command.trim()) => return None,
            Ok(command) => command,
            Err(_) if can_use_less() => "less".into(),
            Err(_) => return None,
        };
        Some(Pager { command, stage: Stage::Measuring(0), kept: Vec::new(), terminal, cancelled })
    }

    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        let unsent = self.kept.len();
        match &mut self.stage {
            Stage::Left => Ok(()),
            Stage::Failed => io::stdout().write_all(bytes),
            Stage::Paging(_) => {
                self.kept.extend(bytes);
                self.send(unsent)
            }
            Stage::Measuring(lines) => {
                self.kept.extend(bytes);
                *lines += memchr::memchr_iter(b'\n', bytes).count();
                if is_too_tall(*lines) || self.kept.len() >= MOST_HELD {
                    self.start()?;
                }
                Ok(())
            }
        }
    }

    /// Prints what is held back. A slow result, such as that of a scan, thus shows as it comes.
    pub fn flush(&mut self) -> io::Result<()> {
        if let Stage::Measuring(lines) = &mut self.stage {
            *lines = 0;
            self.print_kept()?;
        }
        io::stdout().flush()
    }

    /// Ends the current result, and waits until the user has read it.
    pub fn end(&mut self) {
        // If the terminal has gone, the next prompt notices.
        let _ = self.await_pager().and_then(|()| self.flush());
        if let Stage::Failed = std::mem::replace(&mut self.stage, Stage::Measuring(0)) {
            let command = harmless(&self.command);
            let _ =
                writeln!(io::stderr(), "the pager `{command}` failed; `PAGER=cat` turns it off");
        }
    }

    fn start(&mut self) -> io::Result<()> {
        match spawn(&self.command) {
            Ok(child) => {
                self.terminal.set_pager(Some(child.id()));
                self.stage = Stage::Paging(child);
                self.send(0)
            }
            Err(_) => self.fail(),
        }
    }

    /// Sends what is kept, from this offset on. That fails when the pager has ended.
    fn send(&mut self, from: usize) -> io::Result<()> {
        if let Stage::Paging(Child { stdin: Some(input), .. }) = &mut self.stage
            && input.write_all(&self.kept[from..]).is_err()
        {
            self.await_pager()?;
        }
        Ok(())
    }

    fn await_pager(&mut self) -> io::Result<()> {
        let Stage::Paging(child) = &mut self.stage else { return Ok(()) };
        let has_succeeded = child.wait().is_ok_and(|status| status.success());
        self.terminal.set_pager(None);
        // Ctrl-C makes some pagers exit with an error, but whoever presses it has seen enough.
        if has_succeeded || self.cancelled.load(Ordering::SeqCst) {
            (self.stage, self.kept) = (Stage::Left, Vec::new());
            return Ok(());
        }
        self.fail()
    }

    fn fail(&mut self) -> io::Result<()> {
        self.stage = Stage::Failed;
        self.print_kept()
    }

    fn print_kept(&mut self) -> io::Result<()> {
        io::stdout().write_all(&std::mem::take(&mut self.kept))
    }
}

fn is_too_tall(lines: usize) -> bool {
    let size = terminal_size::terminal_size_of(io::stdout());
    size.is_some_and(|(_, height)| lines >= usize::from(height.0))
}

fn can_use_less() -> bool {
    let folders = env::var_os("PATH").unwrap_or_default();
    env::var("TERM").is_ok_and(|name| name != "dumb")
        && env::split_paths(&folders).any(|folder| folder.join("less").is_file())
}

fn spawn(pager: &str) -> io::Result<Child> {
    // `exec` puts the pager in the shell's place, so that a signal from us reaches it. That is only
    // sure to keep the meaning of a plain command.
    let is_plain = !pager.contains(['|', '&', ';', '(', '{', '!', '\n'])
        && pager.split_whitespace().next().is_some_and(|program| !program.contains('='));
    let script = if is_plain { format!("exec {pager}") } else { pager.to_owned() };
    // Without -R, less shows our colours as `ESC[32m`. It goes before the user's own options, since
    // one such as -P takes the rest of the variable for its text.
    let mut options = std::ffi::OsString::from("-R ");
    options.push(env::var_os("LESS").unwrap_or("-FX".into()));
    let mut command = Command::new("sh");
    command.args(["-c", &script]).env("LESS", options).stdin(Stdio::piped());
    // Our output is UTF-8 whatever the locale, in which less might show `ε` as `<CE><B5>`.
    if env::var_os("LESSCHARSET").is_none() {
        command.env("LESSCHARSET", "utf-8");
    }
    command.spawn()
}
