//! A *piece* is the text from one delimiter to the next, with both. Pieces repeat, so each is lexed
//! once and then found by its raw bytes, spaces and all. With its first delimiter in it, a piece is
//! well-formed or not by itself, and only well-formed ones are ever found.

use super::machine::{Machine, Prefix};
use crate::syntax::lexer::{Lexer, Token, is_space, name_of, next_token};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
pub struct Piece {
    /// The prefix of its name, or nothing.
    pub name: Prefix,
    /// What it does to the height of the stack.
    pub rise: i8,
}

/// The bytes that end with a piece's last delimiter.
pub type Window = [u8; WINDOW];
pub const WINDOW: usize = 32;

/// The bytes of pieces that are remembered before all are forgotten.
const MOST_REMEMBERED: usize = 2 << 20;

#[derive(Default)]
pub struct Pieces {
    short: Cache<1>,
    /// Also for the short pieces whose slot was taken.
    long: Cache<4>,
    all: FxHashMap<Box<[u8]>, Option<Piece>>,
    remembered: usize,
}

impl Pieces {
    /// The piece in the last `length` bytes of a window, if it is at hand and ends no line.
    #[inline(always)]
    pub fn known(&self, window: &Window, length: usize) -> Option<Piece> {
        self.short.get(window, length).or_else(|| {
            std::hint::cold_path();
            self.long.get(window, length)
        })
    }

    /// The meaning of a piece, unless it is ill-formed or holds more than one name and spaces.
    pub fn learn(&mut self, bytes: &[u8], machine: &mut Machine) -> Option<Piece> {
        let piece = self.all.get(bytes).copied().unwrap_or_else(|| {
            let piece = lex(bytes, machine);
            self.remembered += bytes.len() + 64;
            if self.remembered > MOST_REMEMBERED {
                (self.all, self.remembered) = Default::default();
            } else {
                self.all.insert(bytes.into(), piece);
            }
            piece
        })?;
        if bytes.len() <= WINDOW && !matches!(bytes.last(), Some(b'\n' | b'\r')) {
            let mut window = [0; WINDOW];
            window[WINDOW - bytes.len()..].copy_from_slice(bytes);
            // The first to come is likely to be the most frequent, and keeps its slot.
            match self.short.slot(&window, bytes.len()) {
                Some((key, slot)) if slot.0 == [0] || slot.0 == key => *slot = (key, piece),
                _ if let Some((key, slot)) = self.long.slot(&window, bytes.len()) => *slot = (key, piece),
                _ => {}
            }
        }
        Some(piece)
    }
}

fn lex(bytes: &[u8], machine: &mut Machine) -> Option<Piece> {
    let [first, ref text @ .., last] = *bytes else { return None };
    let text = str::from_utf8(text).ok()?.trim_matches(is_space);
    let name = match next_token(&mut Lexer::new(text)) {
        Some((Token::Name | Token::Quoted, span)) if span.of(text) == text => machine.start(&name_of(text)),
        _ if text.is_empty() => Prefix::NOTHING,
        _ => return None,
    };
    let rise = match (first, name != Prefix::NOTHING, last) {
        (b')', false, b',' | b')') => -1,
        (b')', false, b'\n' | b'\r') | (b'(', false, b')') => 0,
        (b')', ..) | (_, false, _) => return None,
        (_, true, b',' | b')') => 0,
        // A constant alone on its line is pushed like `a(`.
        (_, true, b'(') | (b'\n' | b'\r', true, _) => 1,
        _ => return None,
    };
    Some(Piece { name, rise })
}

const SLOTS: usize = 1 << 12;

/// Pieces of up to 8 × `WORDS` bytes, each in the one slot that its hash gives.
struct Cache<const WORDS: usize>(Box<[Pigeonhole<WORDS>; SLOTS]>);

type Pigeonhole<const WORDS: usize> = ([u64; WORDS], Piece);

impl<const WORDS: usize> Default for Cache<WORDS> {
    fn default() -> Self {
        Cache(Box::new([([0; WORDS], Piece::default()); SLOTS]))
    }
}

impl<const WORDS: usize> Cache<WORDS> {
    #[inline(always)]
    fn get(&self, window: &Window, length: usize) -> Option<Piece> {
        let (key, slot) = Self::locate(window, length)?;
        let (cached, piece) = &self.0[slot];
        (*cached == key).then_some(*piece)
    }

    fn slot(&mut self, window: &Window, length: usize) -> Option<([u64; WORDS], &mut Pigeonhole<WORDS>)> {
        Self::locate(window, length).map(|(key, slot)| (key, &mut self.0[slot]))
    }

    /// The piece with zeros before it, and its slot.
    #[inline(always)]
    fn locate(window: &Window, length: usize) -> Option<([u64; WORDS], usize)> {
        /// From index n on, it is a mask for the last n bytes of a window.
        static RAMP: [Window; 2] = [[0; WINDOW], [0xff; WINDOW]];
        let mask: &Window = RAMP.as_flattened()[..WINDOW + 8 * WORDS].get(length..)?.first_chunk()?;
        let word = |bytes: &Window, index: usize| u64::from_le_bytes(bytes.as_chunks().0[3 - index]);
        let key: [u64; WORDS] = std::array::from_fn(|index| word(window, index) & word(mask, index));
        let hash = key
            .iter()
            .fold(0u64, |hash, word| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15));
        Some((key, (hash >> (64 - SLOTS.ilog2())) as usize))
    }
}
