//! Pipes and devices, which can keep us waiting.
//!
//! A plain `read` of a silent pipe blocks for ever, and neither Ctrl-C nor the timeout would be
//! noticed. So a [`Stream`] waits for a twentieth of a second at a time, and checks its budget in
//! between. A regular file never blocks, and is read directly.

use crate::base::limits::Budget;
use std::fs::{File, OpenOptions};
use std::io::{self, Read, Write};
use std::path::Path;

/// An open file of any kind. When its budget ends a wait, the error holds the `Stop`.
pub struct Stream {
    file: File,
    /// What can end a wait. A regular file never blocks, and has none.
    budget: Option<Budget>,
    /// The length of a regular file.
    pub length: Option<u64>,
    /// What has not been read yet of the last line from a terminal.
    #[cfg(unix)]
    typed: std::collections::VecDeque<u8>,
}

impl Stream {
    pub fn new(file: File, budget: &Budget) -> Stream {
        let length = file
            .metadata()
            .ok()
            .filter(|metadata| metadata.is_file())
            .map(|metadata| metadata.len());
        // A forked budget shows no progress line, which would overwrite what is being typed.
        Stream {
            file,
            budget: length.is_none().then(|| budget.fork()),
            length,
            #[cfg(unix)]
            typed: Default::default(),
        }
    }

    /// Standard input without the standard library's buffer, whose contents `poll` would not see.
    pub fn standard_input(budget: &Budget) -> io::Result<Stream> {
        Ok(Stream::new(duplicate(io::stdin())?, budget))
    }

    /// Opens a path. For a named pipe that would block until its other end is opened, so we ask not
    /// to block, and try again for as long as the budget allows.
    pub fn open(path: &Path, options: &mut OpenOptions, budget: &Budget) -> io::Result<Stream> {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{FileTypeExt, OpenOptionsExt};
            options.custom_flags(rustix::fs::OFlags::NONBLOCK.bits() as i32);
            while path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo()) {
                match options.open(path) {
                    Err(error)
                        if error.raw_os_error() == Some(rustix::io::Errno::NXIO.raw_os_error()) =>
                    {
                        budget.poll()?
                    }
                    opened => return Ok(Stream::new(opened?, budget)),
                }
                std::thread::sleep(std::time::Duration::from_millis(20));
            }
        }
        Ok(Stream::new(options.open(path)?, budget))
    }

    /// Reads one byte only, because what follows the line may be meant for another stream.
    #[cfg(unix)]
    fn next_typed_byte(&mut self, line_length: usize) -> io::Result<Option<u8>> {
        if let Some(budget) = &self.budget {
            budget.allow_bytes(line_length, "the length of a line")?;
        }
        let mut byte = [0];
        let count = self.when_ready(true, |file| file.read(&mut byte))?;
        Ok(byte[..count].first().copied())
    }

    /// Runs `transfer` once the file is ready for it, unless the budget ends the wait first.
    fn when_ready(
        &mut self,
        is_reading: bool,
        mut transfer: impl FnMut(&mut File) -> io::Result<usize>,
    ) -> io::Result<usize> {
        let Some(budget) = &self.budget else { return transfer(&mut self.file) };
        loop {
            let ready = await_briefly(&self.file, is_reading);
            budget.poll()?;
            match ready.and_then(|()| transfer(&mut self.file)) {
                Err(error)
                    if matches!(
                        error.kind(),
                        io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted
                    ) => {}
                result => return result,
            }
        }
    }
}

impl Read for Stream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        #[cfg(unix)]
        if let Some(typing) = super::typing::Typing::of(&self.file) {
            if self.typed.is_empty() {
                self.typed = typing.line(|length| self.next_typed_byte(length))?.into();
            }
            return self.typed.read(buffer);
        }
        self.when_ready(true, |file| file.read(buffer))
    }
}

impl Write for Stream {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.when_ready(false, |file| file.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[cfg(unix)]
fn await_briefly(file: &File, is_reading: bool) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
    let wanted = if is_reading { PollFlags::IN } else { PollFlags::OUT };
    match poll(&mut [PollFd::new(file, wanted)], Some(&MOMENT))? {
        0 => Err(io::ErrorKind::WouldBlock.into()),
        _ => Ok(()),
    }
}

#[cfg(not(unix))]
fn await_briefly(_: &File, _: bool) -> io::Result<()> {
    Ok(())
}

#[cfg(unix)]
pub fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
pub fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}
