//! Where a tree ends when its brackets do not say. With one `)` missing, all later trees would be its
//! children, and one too many would cut it in two. So the lines decide: a tree starts on a line that is
//! indented no further than the last one's. Each answer is `None` until enough text is at hand.

use super::text::{Text, is_line_end};

/// How far brackets are counted ahead when the lines leave a doubt.
const HORIZON: usize = 64 << 10;

/// The tree that starts at `start`, on a line with this indentation.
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

    /// Whether `at` is the first of its line, and no further in than the tree's own.
    #[inline]
    pub fn is_at_margin(&self, at: usize) -> bool {
        let before = self.text.bytes()[..at].iter().rev().take(self.indent + 1);
        before.take_while(|&&byte| byte <= b' ').any(|&byte| is_line_end(byte))
    }

    /// Whether the `(` at the margin, at this depth, starts the next tree. If it does not, there is
    /// no need to ask again before the offset that is returned.
    pub fn interrupts(&self, at: usize, depth: usize) -> Option<Result<(), usize>> {
        let bytes = self.text.bytes();
        let so_far = bytes[self.start..at].trim_ascii_end();
        if has_blank_line(&bytes[self.start + so_far.len()..at]) {
            return Some(Ok(()));
        }
        // A line that ends in `(S` wants a child.
        let last_word = so_far.rsplit(|&byte| byte <= b' ').next().unwrap_or_default();
        if last_word.starts_with(b"(") && !last_word.ends_with(b")") {
            return Some(Err(at + 1));
        }
        let is_indented = |line: &[u8]| line.len() - line.trim_ascii_start().len() > self.indent;
        if so_far.rsplit(|&byte| is_line_end(byte)).take(50).any(is_indented) {
            return Some(Ok(()));
        }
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

    /// A `)` too many in what still belongs to the tree that was closed before `end`. If there is
    /// none, there is none before the offset that is returned.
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

    /// Where the next tree may start, after a fault at `at`.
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

    fn label(&self, bracket: usize) -> Option<&[u8]> {
        let rest = &self.text.bytes()[bracket + 1..];
        rest.iter().position(|&byte| byte <= b' ' || byte | 1 == b')').map(|length| &rest[..length])
    }
}

fn has_blank_line(spaces: &[u8]) -> bool {
    [b'\n', b'\r'].iter().any(|end| spaces.iter().filter(|&byte| byte == end).nth(1).is_some())
}
