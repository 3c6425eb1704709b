//! The subtrees of one tree, and which of them are in the language.

use super::batch::Batch;
use crate::syntax::lexer::is_space;

#[derive(Default)]
pub struct Matches {
    /// In preorder: the offset of each subtree, or of spaces before it, and whether it is accepted.
    subtrees: Vec<(u32, bool)>,
    unfinished: Vec<u32>,
}

impl Matches {
    pub fn clear(&mut self) {
        self.subtrees.clear();
        self.unfinished.clear();
    }

    #[inline]
    pub fn start(&mut self, offset: u32) {
        self.unfinished.push(self.subtrees.len() as u32);
        self.subtrees.push((offset, false));
    }

    /// Ends the innermost subtree that is unfinished.
    #[inline]
    pub fn finish(&mut self, is_accepted: bool) {
        if let Some(index) = self.unfinished.pop() {
            self.subtrees[index as usize].1 = is_accepted;
        }
    }

    /// The offsets of the subtrees that are in the language, in preorder.
    pub fn accepted(&self) -> impl Iterator<Item = u32> {
        self.subtrees.iter().filter(|&&(_, is_accepted)| is_accepted).map(|&(offset, _)| offset)
    }

    /// The offsets count from where the `line` has `line_start`.
    pub fn report(&self, line: &str, line_start: u32, batch: &mut Batch) {
        report_matches(self.accepted(), line, line_start, batch);
    }
}

/// Reports the columns of the subtrees at these offsets, which must be in order.
pub fn report_matches(
    offsets: impl Iterator<Item = u32>,
    line: &str,
    line_start: u32,
    batch: &mut Batch,
) {
    let (mut counted, mut column) = (0, 1);
    for offset in offsets {
        let start =
            line.len() - line[(offset - line_start) as usize..].trim_start_matches(is_space).len();
        column += line[counted..start].chars().count() as u32;
        counted = start;
        batch.matched(column);
    }
}
