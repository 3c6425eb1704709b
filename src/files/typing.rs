//! Lines of any length from a terminal that no line editor drives, such as one with `TERM=dumb`.
//!
//! Normally the system collects a line, lets the user erase from it, and hands it over at Enter.
//! But its buffer is small, 4,096 bytes on Linux, and it drops the rest of a longer line without a
//! word. So [`Typing`] asks for each byte as it comes, and does that little editing itself.
//!
//! This lasts for the whole session, because a pasted line can arrive while a statement runs. A
//! statement may read the terminal too, as `scan "-"` does, so every stream asks [`Typing::of`].

use rustix::termios::{self, LocalModes, OptionalActions, SpecialCodeIndex, Termios};
use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;
use unicode_width::UnicodeWidthStr;

/// A terminal's modes belong to the whole process, and so does this.
static TYPING: OnceLock<Typing> = OnceLock::new();

/// The terminal on standard input, after we have taken over its editing.
pub struct Typing {
    /// The modes that it had before, which name the user's editing keys.
    original: Termios,
    /// Where typed text is shown. There is none if the terminal shows it itself, as Emacs does.
    echo: Option<File>,
}

impl Typing {
    /// Takes over the editing of standard input, and shows what is typed on `screen`. The caller
    /// must restore the terminal's modes before the process ends.
    pub fn start(screen: File) -> io::Result<()> {
        let original = termios::tcgetattr(io::stdin())?;
        let echo = Some(screen).filter(|_| original.local_modes.contains(LocalModes::ECHO));
        TYPING.get_or_init(|| Typing { original, echo }).set_modes()
    }

    /// The editing that `file` needs, if it is a terminal that has been taken over.
    pub fn of(file: &File) -> Option<&'static Typing> {
        TYPING.get().filter(|_| file.is_terminal())
    }

    fn set_modes(&self) -> io::Result<()> {
        let mut modes = self.original.clone();
        modes.local_modes -= LocalModes::ICANON | LocalModes::ECHO | LocalModes::ECHONL;
        modes.special_codes[SpecialCodeIndex::VMIN] = 1;
        modes.special_codes[SpecialCodeIndex::VTIME] = 0;
        Ok(termios::tcsetattr(io::stdin(), OptionalActions::Now, &modes)?)
    }

    /// Collects a line with its end. Ctrl-D hands over what there is, so an empty result is the end
    /// of the input. `next_byte` is told how long the line is so far.
    pub fn line(
        &self,
        mut next_byte: impl FnMut(usize) -> io::Result<Option<u8>>,
    ) -> io::Result<Vec<u8>> {
        let mut line = Vec::new();
        // After Ctrl-Z and `fg`, the shell has put its own modes back. The system then edits and
        // shows the rest of that line, and we take over again at the next.
        if is_edited_by_system() {
            self.set_modes()?;
        }
        while let Some(byte) = next_byte(line.len())? {
            // A code of zero marks a key that is turned off.
            let is_key = |key| byte != 0 && byte == self.original.special_codes[key];
            if is_key(SpecialCodeIndex::VEOF) {
                break;
            } else if is_key(SpecialCodeIndex::VERASE) {
                let last_character = line.iter().rposition(|byte| !matches!(byte, 0x80..0xc0));
                self.erase(&mut line, last_character.unwrap_or(0));
            } else if is_key(SpecialCodeIndex::VWERASE) {
                let last_space = line.trim_ascii_end().iter().rposition(u8::is_ascii_whitespace);
                self.erase(&mut line, last_space.map_or(0, |space| space + 1));
            } else if is_key(SpecialCodeIndex::VKILL) {
                self.erase(&mut line, 0);
            } else {
                line.push(byte);
                self.show(&visible(&[byte]));
                if byte == b'\n' {
                    break;
                }
            }
        }
        Ok(line)
    }

    fn erase(&self, line: &mut Vec<u8>, from: usize) {
        let columns = String::from_utf8_lossy(&visible(&line.split_off(from))).width();
        self.show(&b"\x08 \x08".repeat(columns));
    }

    fn show(&self, bytes: &[u8]) {
        if let Some(mut screen) = self.echo.as_ref()
            && !is_edited_by_system()
        {
            // A terminal that has gone is noticed at the next read.
            let _ = screen.write_all(bytes);
        }
    }
}

fn is_edited_by_system() -> bool {
    let modes = termios::tcgetattr(io::stdin());
    modes.is_ok_and(|modes| modes.local_modes.contains(LocalModes::ICANON))
}

/// How typed bytes are shown. An escape becomes `^[`, so that it does not command the terminal,
/// and a tab becomes one space, so that erasing it takes one column.
fn visible(typed: &[u8]) -> Vec<u8> {
    let mut shown = Vec::new();
    for &byte in typed {
        match byte {
            b'\n' => shown.push(byte),
            b'\t' => shown.push(b' '),
            _ if byte.is_ascii_control() => shown.extend([b'^', byte ^ 0x40]),
            _ => shown.push(byte),
        }
    }
    shown
}
