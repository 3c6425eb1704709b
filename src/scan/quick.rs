//! The inner loop: one step for each delimiter, and no branch that depends on the tree.
//!
//! A *piece* is the text up to and including the next delimiter. Pieces repeat, so each is lexed
//! once and then found by its raw bytes, spaces and all. There are three kinds:
//!
//! | piece | step |
//! |---|---|
//! | `f(` | push the current prefix, and start one for `f` |
//! | `a,` and `a)` | give the current prefix the argument `a` |
//! | `,` and `)`, after a `)` | pop a prefix, and give it the current one as its argument |
//!
//! Each is written as one [`Machine::apply`] whose operands are selected, not branched on. Whatever
//! else turns up, an error included, sends its line to [`Careful`].

use super::batch::{Batch, Outcome};
use super::careful::Careful;
use super::chunks::Chunk;
use super::delimiters::delimiters;
use super::machine::{Machine, Prefix};
use crate::automaton::Automaton;
use crate::limits::{Budget, Limit, Stop};
use crate::syntax::Span;
use crate::syntax::lexer::{Lexer, Token, is_space, name_of, next_token};
use crate::vocabulary::ScanMode;
use rustc_hash::FxHashMap;
use std::hint::select_unpredictable;

#[derive(Clone, Copy, Default)]
struct Piece {
    /// The prefix of its name, or the identity if it has none.
    name: Prefix,
    /// The `Context` that it can follow, or 0 if it always needs a closer look.
    follows: u8,
    leaves: u8,
    /// What it does to the height of the stack.
    height: i8,
}

/// A name must come next.
const BEFORE_TREE: u8 = 1;
/// A `)` was read, so no name may come next.
const AFTER_TREE: u8 = 2;

/// A piece of up to 16 bytes, padded with zeros.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Cached {
    key: [u64; 2],
    piece: Piece,
}

const CACHED: usize = 1 << 12;

/// The bytes of pieces that are remembered before all are forgotten.
const MOST_REMEMBERED: usize = 2 << 20;

pub struct Scanner<'a> {
    machine: Machine<'a>,
    careful: Careful,
    mode: Option<ScanMode>,
    budget: &'a Budget,
    cache: Box<[Cached; CACHED]>,
    /// All pieces, also those that are long or that lost their place in the cache.
    pieces: FxHashMap<Box<[u8]>, Option<Piece>>,
    remembered: usize,
    /// The generation of the machine that the pieces are from.
    generation: u32,
    stack: Vec<Prefix>,
}

/// Where the scan stands.
#[derive(Clone, Copy)]
struct Cursor {
    /// Where the next piece starts.
    start: usize,
    height: usize,
    top: Prefix,
    context: u8,
    /// The block of 64 bytes being read, and its delimiters from `start` on.
    block: usize,
    mask: u64,
}

impl Cursor {
    fn at_line(bytes: &[u8], start: usize) -> Cursor {
        let mask = bytes[start..].first_chunk().map_or(0, delimiters);
        Cursor { start, height: 0, top: Prefix::IDENTITY, context: BEFORE_TREE, block: start, mask }
    }
}

impl<'a> Scanner<'a> {
    pub fn new(automaton: &'a Automaton, mode: Option<ScanMode>, budget: &'a Budget) -> Scanner<'a> {
        let mut careful = Careful::default();
        careful.matches = (mode == Some(ScanMode::Matches)).then(Vec::new);
        Scanner {
            machine: Machine::new(automaton),
            careful,
            mode,
            budget,
            cache: Box::new([Cached::default(); CACHED]),
            pieces: FxHashMap::default(),
            remembered: 0,
            generation: 0,
            stack: vec![Prefix::IDENTITY; 256],
        }
    }

    pub fn scan(&mut self, chunk: Chunk) -> Result<Batch, Stop> {
        let mut batch = Batch::new(self.mode);
        let bytes = &chunk.buffer[..];
        let mut start = 0;
        while start < chunk.length {
            batch.lines += 1;
            let quick = if self.careful.matches.is_some() { None } else { self.line(bytes, start)? };
            let end = match quick {
                Some((tree, end)) => {
                    let outcome = select_unpredictable(
                        self.machine.accepts(tree),
                        Outcome::Accepted,
                        Outcome::Rejected,
                    );
                    batch.judge(outcome, Span::from(start..end));
                    end
                }
                None => {
                    let end =
                        memchr::memchr2(b'\n', b'\r', &bytes[start..]).map_or(chunk.length, |at| start + at);
                    self.careful.line(
                        &bytes[start..end],
                        Span::from(start..end),
                        &mut self.machine,
                        &mut batch,
                        self.budget,
                    )?;
                    self.refresh();
                    end
                }
            };
            start = end + 1 + usize::from(bytes[end..].starts_with(b"\r\n"));
        }
        batch.chunk = chunk;
        Ok(batch)
    }

    /// The tree on the line at `start` and the line's end, unless the line is not plain.
    #[inline]
    fn line(&mut self, bytes: &[u8], start: usize) -> Result<Option<(Prefix, usize)>, Stop> {
        let mut cursor = Cursor::at_line(bytes, start);
        loop {
            let end = self.sprint(bytes, &mut cursor);
            let is_line_end = matches!(bytes[end], b'\n' | b'\r');
            if is_line_end && end == cursor.start && cursor.context == AFTER_TREE {
                return Ok((cursor.height == 1).then_some((cursor.top, end)));
            }
            let Some(piece) = self.piece(&bytes[cursor.start..=end]) else { return Ok(None) };
            let has_name = piece.name != Prefix::IDENTITY;
            if is_line_end {
                let is_whole =
                    cursor.height == usize::from(!has_name) && has_name == (cursor.context == BEFORE_TREE);
                return Ok(is_whole.then_some((if has_name { piece.name } else { cursor.top }, end)));
            }
            let is_empty_list =
                !has_name && bytes[end] == b')' && bytes[..cursor.start].ends_with(b"(") && cursor.height > 0;
            if !is_empty_list {
                if piece.follows != cursor.context
                    || cursor.height.wrapping_add_signed(piece.height.into()) as isize <= 0
                {
                    return Ok(None);
                }
                self.stack.resize(self.stack.len().max(cursor.height + 256), Prefix::IDENTITY);
                let (prefix, argument) = operands(piece, &mut cursor, &mut self.stack);
                cursor.top = self.machine.apply(prefix, argument, &mut self.stack[..cursor.height]);
                self.refresh();
                self.machine.powerset.charge(self.budget)?;
                self.budget.allow_words(
                    Limit::Subsets,
                    self.machine.words() as u64,
                    "the total size of the run's sets of states",
                )?;
            }
            (cursor.start, cursor.context, cursor.mask) =
                (end + 1, piece.leaves, cursor.mask & (cursor.mask - 1));
        }
    }

    /// Takes steps for as long as the caches know them. Returns the delimiter that stopped it.
    #[inline(never)]
    fn sprint(&mut self, bytes: &[u8], resume: &mut Cursor) -> usize {
        let mut cursor = *resume;
        let (cache, stack) = (&*self.cache, &mut self.stack[..]);
        let end = loop {
            while cursor.mask == 0 {
                cursor.block += 64;
                // Every chunk ends with a line end and is padded, so there is such a block.
                cursor.mask = bytes[cursor.block..].first_chunk().map_or(1, delimiters);
            }
            let end = cursor.block + cursor.mask.trailing_zeros() as usize;
            let (Some(window), Some(mask)) =
                (bytes[cursor.start..].first_chunk(), MASKS.get(end - cursor.start))
            else {
                break end;
            };
            let key = key(window, mask);
            let Cached { key: cached, piece } = cache[slot(key)];
            let height = cursor.height.wrapping_add_signed(piece.height.into());
            if cached[0] != key[0]
                || cached[1] != key[1]
                || piece.follows != cursor.context
                || height.wrapping_sub(1) >= stack.len() - 2
            {
                break end;
            }
            let mut next = cursor;
            let (prefix, argument) = operands(piece, &mut next, stack);
            let Some(top) = self.machine.known(prefix, argument) else { break end };
            cursor = Cursor {
                start: end + 1,
                top,
                context: piece.leaves,
                mask: cursor.mask & (cursor.mask - 1),
                ..next
            };
        };
        *resume = cursor;
        end
    }

    /// The meaning of a piece, unless it holds more than one name and spaces.
    fn piece(&mut self, bytes: &[u8]) -> Option<Piece> {
        let piece = match self.pieces.get(bytes) {
            Some(&piece) => piece,
            None => {
                let piece = lex(bytes, &mut self.machine);
                self.remembered += bytes.len() + 64;
                if self.remembered > MOST_REMEMBERED {
                    (self.pieces, self.remembered) = Default::default();
                } else {
                    self.pieces.insert(bytes.into(), piece);
                }
                piece
            }
        }?;
        if let Some(mask) = MASKS.get(bytes.len() - 1) {
            let mut window = [0; 16];
            window[..bytes.len()].copy_from_slice(bytes);
            let key = key(&window, mask);
            self.cache[slot(key)] = Cached { key, piece };
        }
        Some(piece)
    }

    /// Drops the pieces if the machine has renumbered its prefixes.
    fn refresh(&mut self) {
        if std::mem::replace(&mut self.generation, self.machine.generation) != self.generation {
            (self.pieces, self.remembered) = Default::default();
            self.cache.fill(Cached::default());
        }
    }
}

/// Moves the stack for a piece, and returns the operands of its step.
#[inline(always)]
fn operands(piece: Piece, cursor: &mut Cursor, stack: &mut [Prefix]) -> (Prefix, Prefix) {
    stack[cursor.height] = cursor.top;
    cursor.height = cursor.height.wrapping_add_signed(piece.height.into());
    // The identity after a push, the old top if the height stays, and the popped prefix otherwise.
    let other = select_unpredictable(piece.height > 0, Prefix::IDENTITY, stack[cursor.height]);
    let prefix = select_unpredictable(piece.height == 0, cursor.top, other);
    (prefix, select_unpredictable(piece.height < 0, cursor.top, piece.name))
}

fn lex(bytes: &[u8], machine: &mut Machine) -> Option<Piece> {
    let (&delimiter, text) = bytes.split_last()?;
    let text = str::from_utf8(text).ok()?.trim_matches(is_space);
    let name = match next_token(&mut Lexer::new(text)) {
        Some((Token::Name | Token::Quoted, span)) if span.of(text) == text => {
            Some(machine.start(&name_of(text)))
        }
        _ if text.is_empty() => None,
        _ => return None,
    };
    let (follows, height) = match (name, delimiter) {
        (Some(_), b'(') => (BEFORE_TREE, 1),
        (Some(_), b',' | b')') => (BEFORE_TREE, 0),
        (None, b',' | b')') => (AFTER_TREE, -1),
        _ => (0, 0),
    };
    let leaves = if delimiter == b')' { AFTER_TREE } else { BEFORE_TREE };
    Some(Piece { name: name.unwrap_or(Prefix::IDENTITY), follows, leaves, height })
}

/// Entry n keeps the first n + 1 bytes of a window.
static MASKS: [[u64; 2]; 16] = {
    let mut masks = [[0; 2]; 16];
    let mut last = 0;
    while last < 16 {
        let mask = u128::MAX >> (8 * (15 - last));
        masks[last] = [mask as u64, (mask >> 64) as u64];
        last += 1;
    }
    masks
};

#[inline(always)]
fn key(window: &[u8; 16], mask: &[u64; 2]) -> [u64; 2] {
    let window = u128::from_le_bytes(*window);
    [window as u64 & mask[0], (window >> 64) as u64 & mask[1]]
}

#[inline(always)]
fn slot([low, high]: [u64; 2]) -> usize {
    ((low ^ high.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHED.ilog2())) as usize
}
