//! Uses line breaks and indentation to tell where a tree ends when its brackets are wrong.
//!
//! By brackets alone, one missing `)` would make all later trees children of this one, and one too
//! many would cut the tree in two. So the lines decide. The *margin* is the indentation of the line
//! on which the tree starts, and a line that is indented no further may start the next tree:
//!
//! ```text
//! (S (NP she)
//!    (VP runs)      this tree lacks a `)`
//! (S (NP he)        at the margin, so the next tree starts here
//!    (VP walks))
//! ```
//!
//! A method that must look ahead returns `None` if the text in memory ends too early to tell. The
//! caller then reads more, and asks again.

use super::text::{Text, is_line_end};

/// How many bytes ahead brackets are counted, when the lines leave a doubt.
const HORIZON: usize = 64 << 10;

/// The layout of the tree that starts at `start`, on a line that is indented by `indent` bytes.
#[derive(Clone, Copy)]
pub struct Layout<'t> {
    text: &'t Text<'t>,
    start: usize,
    pub indent: usize,
}

impl<'t> Layout<'t> {
    pub fn new(text: &'t Text<'t>, start: usize) -> Layout<'t> {
        let line = &text.bytes()[text.line_start(start)..start];
        Layout { text, start, indent: line.len() - line.trim_ascii_start().len() }
    }

    /// Whether only spaces come before `at` on its line, and no more of them than `indent`.
    #[inline]
    pub fn is_at_margin(&self, at: usize) -> bool {
        let before = self.text.bytes()[..at].iter().rev().take(self.indent + 1);
        before.take_while(|&&byte| byte <= b' ').any(|&byte| is_line_end(byte))
    }

    /// Decides whether the `(` at `at` starts the next tree. It is at the margin, and `depth`
    /// brackets are open before it. `Ok` means that it does. `Err(offset)` means that it does not,
    /// and that there is no need to ask again before that offset.
    pub fn interrupts(&self, at: usize, depth: usize) -> Option<Result<(), usize>> {
        let bytes = self.text.bytes();
        let so_far = bytes[self.start..at].trim_ascii_end();
        if has_blank_line(&bytes[self.start + so_far.len()..at]) {
            return Some(Ok(()));
        }
        // A line that ends in a label, as in `(S`, still waits for a child.
        let last_word = so_far.rsplit(|&byte| byte <= b' ').next().unwrap_or_default();
        if last_word.starts_with(b"(") && !last_word.ends_with(b")") {
            return Some(Err(at + 1));
        }
        // If this tree has indented its lines so far, a line at the margin is no part of it.
        let is_indented = |line: &[u8]| line.len() - line.trim_ascii_start().len() > self.indent;
        if so_far.rsplit(|&byte| is_line_end(byte)).take(50).any(is_indented) {
            return Some(Ok(()));
        }
        // The lines do not tell, so count brackets. The tree goes on if it closes within the
        // horizon, and before a bracket at the margin repeats the label of its root.
        let mut depth = depth;
        for (offset, &byte) in bytes.iter().enumerate().skip(at).take(HORIZON) {
            match byte {
                b'(' if self.is_at_margin(offset)
                    && self.label(offset)? == self.label(self.start)? =>
                {
                    return Some(Ok(()));
                }
                b'(' => depth += 1,
                b')' if depth == 1 => return Some(Err(offset)),
                b')' => depth -= 1,
                _ => {}
            }
        }
        (self.text.is_whole || bytes.len() >= at + HORIZON).then_some(Ok(()))
    }

    /// Looks for a `)` too many after the tree that was closed just before `end`. It searches the
    /// text that, by its layout, still belongs to that tree, but goes past a line end only with
    /// `reads_next_line`. `Ok` gives the offset of such a bracket. `Err(offset)` means that there
    /// is none before that offset.
    pub fn stray(&self, end: usize, reads_next_line: bool) -> Option<Result<usize, usize>> {
        let (bytes, mut depth, mut last) = (self.text.bytes(), 0, end);
        for (offset, &byte) in bytes.iter().enumerate().skip(end).take(HORIZON) {
            match byte {
                b'\n' | b'\r' if !reads_next_line || has_blank_line(&bytes[last..=offset]) => {
                    return Some(Err(offset));
                }
                ..=b' ' => continue,
                _ if self.is_at_margin(offset) => return Some(Err(offset)),
                b'#' | b';' if depth == 0 => return Some(Err(offset)),
                b'(' => depth += 1,
                b')' if depth == 0 => return Some(Ok(offset)),
                b')' => depth -= 1,
                _ => {}
            }
            last = offset + 1;
        }
        (self.text.is_whole || bytes.len() >= end + HORIZON).then_some(Err(end + HORIZON / 2))
    }

    /// Finds where to go on after a fault at `at`: at the next bracket or comment at the margin, or
    /// after the next blank line.
    pub fn resumption(&self, at: usize) -> Option<usize> {
        let (bytes, mut last) = (self.text.bytes(), at + 1);
        for (offset, &byte) in
            bytes.iter().enumerate().skip(at + 1).filter(|&(_, &byte)| byte > b' ')
        {
            let is_start = matches!(byte, b'(' | b'#' | b';') && self.is_at_margin(offset);
            if is_start || has_blank_line(&bytes[last..offset]) {
                return Some(offset);
            }
            last = offset + 1;
        }
        self.text.is_whole.then_some(bytes.len())
    }

    /// Returns the word that touches the `(` at `bracket`.
    fn label(&self, bracket: usize) -> Option<&[u8]> {
        let rest = &self.text.bytes()[bracket + 1..];
        rest.iter().position(|&byte| byte <= b' ' || byte | 1 == b')').map(|length| &rest[..length])
    }
}

fn has_blank_line(spaces: &[u8]) -> bool {
    [b'\n', b'\r'].iter().any(|end| spaces.iter().filter(|&byte| byte == end).nth(1).is_some())
}
