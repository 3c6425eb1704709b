//! Standard input for `scan`, which Ctrl-C and the timeout can stop while it waits.

use std::io::{self, Read};

/// On Unix, a read that has waited a moment ends as `Interrupted`, and is then tried again.
pub struct StandardInput;

impl Read for StandardInput {
    #[cfg(unix)]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        use rustix::event::{PollFd, PollFlags, Timespec, poll};
        const MOMENT: Timespec = Timespec { tv_sec: 0, tv_nsec: 50_000_000 };
        // Past the standard library's buffer, whose contents `poll` would not see.
        let input = io::stdin();
        match poll(&mut [PollFd::new(&input, PollFlags::IN)], Some(&MOMENT))? {
            0 => Err(io::ErrorKind::Interrupted.into()),
            _ => Ok(rustix::io::read(&input, buffer)?),
        }
    }

    #[cfg(not(unix))]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }
}
