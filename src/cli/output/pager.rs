//! A result that is taller than the terminal goes through `$PAGER`, as git's do.

use std::io::{self, Write};
use std::process::{Child, Command, Stdio};

/// What is kept of a paged result, in case the pager turns out not to run.
const MOST_KEPT: usize = 16 << 20;

/// The output of one result. It is held back until it is flushed or proves too tall.
#[derive(Default)]
pub struct Pager {
    held: Vec<u8>,
    child: Option<Child>,
}

impl Pager {
    pub fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.held.len() < MOST_KEPT {
            self.held.extend(bytes);
        }
        let unsent = match self.child {
            Some(_) => bytes,
            None => {
                let height = terminal_size::terminal_size_of(io::stdout())
                    .map(|(_, height)| usize::from(height.0));
                let is_tall = height
                    .is_some_and(|height| memchr::memchr_iter(b'\n', &self.held).count() >= height);
                if !is_tall && self.held.len() < MOST_KEPT / 2 {
                    return Ok(());
                }
                self.child = start();
                &self.held
            }
        };
        match self.child.as_mut().and_then(|child| child.stdin.as_mut()) {
            // Whoever leaves the pager early has seen enough.
            Some(input) => input.write_all(unsent).or(Ok(())),
            None => self.flush(),
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.child.is_none() {
            io::stdout().write_all(&std::mem::take(&mut self.held))?;
        }
        io::stdout().flush()
    }

    /// Waits until the reader is done.
    pub fn end(&mut self) {
        let Some(mut child) = self.child.take() else { return };
        // These are a shell's statuses for a command that it could not run.
        if !child.wait().is_ok_and(|status| matches!(status.code(), Some(126 | 127))) {
            self.held.clear();
        }
        let _ = self.flush();
    }
}

fn start() -> Option<Child> {
    let variable = |name: &str| std::env::var(name).ok();
    let is_installed = || {
        std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
            .any(|folder| folder.join("less").is_file())
    };
    let pager = variable("PAGER").or_else(|| is_installed().then(|| "less".into()))?;
    if ["", "cat"].contains(&pager.trim())
        || (variable("PAGER").is_none() && variable("TERM").is_none_or(|name| name == "dumb"))
    {
        return None;
    }
    let mut command = Command::new("sh");
    command
        .args(["-c", &pager])
        .env("LESS", variable("LESS").unwrap_or("FRX".into()))
        .stdin(Stdio::piped())
        .spawn()
        .ok()
}
