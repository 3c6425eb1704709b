//! The inner loop: one step for each delimiter, and no branch that depends on the tree.
//!
//! A stack holds the prefix of each open subtree. Every [`Piece`] takes the same step: put its name
//! above the top and nothing above that, move the top, and give the new top what is above it.
//!
//! | piece | the top moves | and so |
//! |---|---|---|
//! | `(f(`, `,f(` | up | `f` is pushed |
//! | `(a,`, `,a)` | not at all | the top takes the argument `a` |
//! | `),`, `))` | down | the finished subtree becomes an argument of its father |
//!
//! Whatever else turns up, an error included, sends its line to [`Careful`].

use super::batch::{Batch, Outcome};
use super::careful::Careful;
use super::chunks::{Chunk, PADDING};
use super::delimiters::delimiters;
use super::machine::{Machine, Prefix};
use super::matches::Matches;
use super::pieces::{Piece, Pieces, WINDOW};
use crate::automaton::Automaton;
use crate::limits::{Budget, Stop};
use crate::syntax::Span;
use crate::vocabulary::ScanMode;

/// The top of an empty stack. The top moves at most this far in a block, so that a byte indexes all
/// that a block can reach, and no index needs a test. Up to here, the stack holds nothing.
const FLOOR: usize = 64;
const REACH: usize = 256 + 2;

pub struct Scanner<'a> {
    machine: Machine<'a>,
    careful: Careful,
    mode: Option<ScanMode>,
    budget: &'a Budget,
    pieces: Pieces,
    /// The generation of the machine that the pieces are from.
    generation: u32,
    stack: Vec<Prefix>,
}

/// Where the scan stands.
struct Cursor {
    /// The last delimiter that was taken.
    last: usize,
    top: usize,
    /// The block of 64 bytes being read, and its delimiters after `last`.
    block: usize,
    mask: u64,
}

impl<'a> Scanner<'a> {
    pub fn new(automaton: &'a Automaton, mode: Option<ScanMode>, budget: &'a Budget) -> Scanner<'a> {
        let mut careful = Careful::default();
        careful.matches = (mode == Some(ScanMode::Matches)).then(Matches::default);
        Scanner {
            machine: Machine::new(automaton),
            careful,
            mode,
            budget,
            pieces: Pieces::default(),
            generation: 0,
            stack: vec![Prefix::NOTHING; REACH],
        }
    }

    pub fn scan(&mut self, chunk: Chunk) -> Result<Batch, Stop> {
        let mut batch = Batch::new(self.mode);
        let bytes = &chunk.buffer[..];
        let is_ascii = bytes[PADDING..chunk.end].is_ascii();
        let is_utf8 = is_ascii || str::from_utf8(&bytes[PADDING..chunk.end]).is_ok();
        let mut start = PADDING;
        while start < chunk.end {
            batch.lines += 1;
            self.careful.matches.iter_mut().for_each(Matches::clear);
            let end = match self.line(bytes, start)? {
                Some(end) => {
                    let is_accepted = self.machine.accepts(self.stack[FLOOR + 1]);
                    let outcome =
                        std::hint::select_unpredictable(is_accepted, Outcome::Accepted, Outcome::Rejected);
                    batch.judge(outcome, Span::from(start..end));
                    if let Some(matches) = &self.careful.matches {
                        matches.report(&String::from_utf8_lossy(&bytes[start..end]), &mut batch);
                    }
                    end
                }
                None => {
                    let end =
                        memchr::memchr2(b'\n', b'\r', &bytes[start..]).map_or(chunk.end, |at| start + at);
                    let (line, span) = (&bytes[start..end], Span::from(start..end));
                    self.careful.line(line, span, &mut self.machine, &mut batch, self.budget)?;
                    self.refresh();
                    end
                }
            };
            if !is_ascii && (!is_utf8 || batch.encodings[0].is_none()) {
                batch.note_encoding(&bytes[start..end], Span::from(start..end));
            }
            start = end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"));
        }
        batch.chunk = chunk;
        Ok(batch)
    }

    /// Leaves the tree of the line at `start` on the stack and returns the line's end, if it is plain.
    #[inline]
    fn line(&mut self, bytes: &[u8], start: usize) -> Result<Option<usize>, Stop> {
        let mut cursor = Cursor { last: start - 1, top: FLOOR, block: start, mask: block_at(bytes, start) };
        loop {
            let end = self.sprint(bytes, &mut cursor);
            let text = &bytes[cursor.last..=end];
            if let [b')', ..] = text
                && let Some(matches) = &mut self.careful.matches
            {
                matches.finish(self.machine.accepts(self.stack[cursor.top]));
            }
            if let [b')', b'\n' | b'\r'] = text {
                return Ok((cursor.top == FLOOR + 1).then_some(end));
            }
            let known = bytes[..=end].last_chunk().and_then(|window| self.pieces.known(window, text.len()));
            let Some(Piece { name, rise }) = known.or_else(|| self.pieces.learn(text, &mut self.machine))
            else {
                return Ok(None);
            };
            if name != Prefix::NOTHING
                && let Some(matches) = &mut self.careful.matches
            {
                matches.start((cursor.last + 1 - start) as u32);
                if bytes[end] != b'(' {
                    matches.finish(self.machine.accepts(name));
                }
            }
            (self.stack[cursor.top + 1], self.stack[cursor.top + 2]) = (name, Prefix::NOTHING);
            let top = cursor.top.wrapping_add_signed(rise.into());
            // The machine never learns a step from the floor, so `sprint` stops there too.
            if top == FLOOR || matches!(bytes[end], b'\n' | b'\r') {
                return Ok((top == FLOOR + 1).then_some(end));
            }
            let (prefix, argument) = (self.stack[top], self.stack[top + 1]);
            self.stack[top] = self.machine.apply(prefix, argument, &mut self.stack[FLOOR + 1..top]);
            self.refresh();
            self.machine.charge(self.budget)?;
            cursor = Cursor { last: end, top, block: cursor.block, mask: cursor.mask & (cursor.mask - 1) };
        }
    }

    /// Takes steps for as long as the caches know them, and none if subtrees are to be noted.
    /// Returns the delimiter that stopped it.
    #[inline]
    fn sprint(&mut self, bytes: &[u8], cursor: &mut Cursor) -> usize {
        loop {
            let base = cursor.top - FLOOR;
            if self.stack.len() < base + REACH {
                self.stack.resize(base + 2 * REACH, Prefix::NOTHING);
            }
            // Both are there: the stack has just grown, and a chunk is padded at both ends.
            if self.careful.matches.is_none()
                && let (Some(text), Some(stack)) =
                    (bytes[cursor.block + 1 - WINDOW..].first_chunk(), self.stack[base..].first_chunk_mut())
            {
                take_block(text, stack, cursor, &self.pieces, &self.machine);
            }
            if cursor.mask != 0 {
                return cursor.block + cursor.mask.trailing_zeros() as usize;
            }
            cursor.block += 64;
            cursor.mask = block_at(bytes, cursor.block);
        }
    }

    /// Drops the pieces if the machine has renumbered its prefixes.
    fn refresh(&mut self) {
        if std::mem::replace(&mut self.generation, self.machine.generation) != self.generation {
            self.pieces = Pieces::default();
        }
    }
}

/// The delimiters of a block. A chunk ends with a line end and is padded, so there is such a block.
#[inline(always)]
fn block_at(bytes: &[u8], start: usize) -> u64 {
    bytes[start..].first_chunk().map_or(1, delimiters)
}

/// `text` is the block with the rest of a window before it, and the top is at `stack[FLOOR]`.
/// It is a function of its own so that the loop has all the registers.
#[inline(never)]
fn take_block(
    text: &[u8; WINDOW + 63],
    stack: &mut [Prefix; REACH],
    cursor: &mut Cursor,
    pieces: &Pieces,
    machine: &Machine,
) {
    let (mut mask, mut last, mut top) = (cursor.mask, cursor.last.wrapping_sub(cursor.block), FLOOR as u8);
    while mask != 0 {
        let end = mask.trailing_zeros() as usize;
        let known =
            text[end..].first_chunk().and_then(|window| pieces.known(window, end.wrapping_sub(last) + 1));
        let Some(Piece { name, rise }) = known else { break };
        (stack[usize::from(top) + 1], stack[usize::from(top) + 2]) = (name, Prefix::NOTHING);
        let next = top.wrapping_add_signed(rise);
        let Some(result) = machine.known(stack[usize::from(next)], stack[usize::from(next) + 1]) else {
            break;
        };
        stack[usize::from(next)] = result;
        (mask, last, top) = (mask & (mask - 1), end, next);
    }
    let (last, top) = (last.wrapping_add(cursor.block), cursor.top + usize::from(top) - FLOOR);
    *cursor = Cursor { last, top, block: cursor.block, mask };
}
