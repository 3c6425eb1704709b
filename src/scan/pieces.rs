//! A *piece* is the text from one delimiter to the next, with both. Pieces repeat, so each is lexed
//! once and then found by its raw bytes, spaces and all. With its first delimiter in it, a piece is
//! well-formed or not by itself, and only well-formed ones are ever found.

use super::machine::{AT_LINE_END, Machine, Prefix};
use crate::syntax::lexer::{Lexer, Token, is_space, name_of, next_token};
use rustc_hash::FxHashMap;

/// What a piece does, as masks, so that every piece takes the same instructions.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    /// The row of the name that it pushes, or the column of the leaf that it gives the top.
    row: u32,
    /// Also with [`AT_LINE_END`].
    column: u32,
    /// All ones if the top stays; all ones if it falls.
    stays: i32,
    falls: i32,
    /// What it does to the height of the stack.
    pub rise: i32,
}

impl Piece {
    /// The row and column of its step, given the `top` and the row `below` that.
    #[inline(always)]
    pub fn step(&self, top: Prefix, below: u32) -> (u32, u32) {
        let (stays, falls) = (self.stays as u32, self.falls as u32);
        (top.row & stays | (below & falls | self.row), top.column & falls | self.column)
    }

    fn new(Meaning { name, rise, ends_line }: Meaning) -> Piece {
        let (row, column) = if rise > 0 { (name.row, 0) } else { (0, name.column) };
        let mark = if ends_line { AT_LINE_END } else { 0 };
        Piece {
            row,
            column: column | mark,
            stays: -i32::from(rise == 0),
            falls: -i32::from(rise < 0),
            rise,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Meaning {
    /// The prefix of its name, or nothing.
    pub name: Prefix,
    pub rise: i32,
    pub ends_line: bool,
}

/// The bytes that end with a piece's last delimiter.
pub type Window = [u8; WINDOW];
pub const WINDOW: usize = 32;

/// The bytes of pieces that are remembered before all are forgotten.
const MOST_REMEMBERED: usize = 2 << 20;

#[derive(Default)]
pub struct Pieces {
    pub at_hand: AtHand,
    /// How often a piece was too long for the cache at hand.
    overlong: usize,
    all: FxHashMap<Box<[u8]>, Option<Meaning>>,
    remembered: usize,
}

/// The narrowest cache that nearly all pieces fit, since a wider one is slower.
pub enum AtHand {
    Short(Cache<1>),
    Middling(Cache<2>),
    Long(Cache<4>),
}

impl Default for AtHand {
    fn default() -> AtHand {
        AtHand::Short(Cache::default())
    }
}

impl Pieces {
    /// The meaning of a piece, unless it is ill-formed or holds more than one name and spaces.
    #[inline]
    pub fn meaning(&mut self, bytes: &[u8], machine: &mut Machine) -> Option<Meaning> {
        self.all.get(bytes).copied().unwrap_or_else(|| {
            let piece = lex(bytes, machine);
            self.remembered += bytes.len() + 64;
            if self.remembered > MOST_REMEMBERED {
                (self.all, self.remembered) = Default::default();
            } else {
                self.all.insert(bytes.into(), piece);
            }
            piece
        })
    }

    /// Like [`Pieces::meaning`], and keeps the piece at hand.
    pub fn learn(&mut self, bytes: &[u8], machine: &mut Machine) -> Option<Meaning> {
        let piece = self.meaning(bytes, machine)?;
        let fits = match &mut self.at_hand {
            AtHand::Short(cache) => cache.insert(bytes, piece),
            AtHand::Middling(cache) => cache.insert(bytes, piece),
            AtHand::Long(cache) => cache.insert(bytes, piece),
        };
        self.overlong += usize::from(!fits && bytes.len() <= WINDOW);
        if self.overlong > 64 {
            self.at_hand = match self.at_hand {
                AtHand::Short(_) => AtHand::Middling(Cache::default()),
                _ => AtHand::Long(Cache::default()),
            };
            self.overlong = 0;
        }
        Some(piece)
    }

    /// Long pieces that are rare do not add up to a wider cache.
    pub fn begin_stripe(&mut self) {
        self.overlong = self.overlong.saturating_sub(8);
    }
}

fn lex(bytes: &[u8], machine: &mut Machine) -> Option<Meaning> {
    let [first, ref text @ .., last] = *bytes else { return None };
    let text = str::from_utf8(text).ok()?.trim_matches(is_space);
    let name = match next_token(&mut Lexer::new(text)) {
        Some((Token::Name | Token::Quoted, span)) if span.of(text) == text => {
            Some(machine.start(&name_of(text)))
        }
        _ if text.is_empty() => None,
        _ => return None,
    };
    let (starts_line, ends_line) =
        (matches!(first, b'\n' | b'\r'), !matches!(last, b'(' | b',' | b')'));
    let (name, rise) = match (first, name, last) {
        _ if bytes == b"\r\n" => (Prefix::NOTHING, 0),
        (_, None, _) if starts_line && ends_line => (Prefix::BLANK, 0),
        (b')', Some(_), _) | (b')', _, b'(') => return None,
        (b')', None, _) => (Prefix::NOTHING, -1),
        (b'(', None, b')') => (Prefix::NOTHING, 0),
        (_, Some(name), _) => (name, i32::from(last == b'(')),
        (_, None, _) => return None,
    };
    Some(Meaning { name, rise, ends_line })
}

const SLOTS: usize = 1 << 14;

/// Pieces of up to 8 × `WORDS` bytes, each in one of the two slots that its hash gives.
pub struct Cache<const WORDS: usize>(Box<[([u64; WORDS], Piece); SLOTS]>);

impl<const WORDS: usize> Default for Cache<WORDS> {
    fn default() -> Self {
        let slots = vec![([0; WORDS], Piece::default()); SLOTS];
        Cache(slots.try_into().unwrap_or_else(|_| unreachable!("the length is SLOTS")))
    }
}

impl<const WORDS: usize> Cache<WORDS> {
    /// The piece in the last `length` bytes of a window.
    #[inline(always)]
    pub fn get(&self, window: &Window, length: usize) -> Option<&Piece> {
        let (key, mut slot) = Self::locate(window, length)?;
        if self.0[slot].0 != key {
            std::hint::cold_path();
            slot = Some(slot ^ 1).filter(|&other| self.0[other].0 == key)?;
        }
        Some(&self.0[slot].1)
    }

    /// Says whether the piece is short enough. The first to come is likely to be the most frequent,
    /// and keeps its slot.
    fn insert(&mut self, bytes: &[u8], piece: Meaning) -> bool {
        let mut window = [0; WINDOW];
        let Some(start) = WINDOW.checked_sub(bytes.len()) else { return false };
        window[start..].copy_from_slice(bytes);
        let Some((key, slot)) = Self::locate(&window, bytes.len()) else { return false };
        let is_free = self.0[slot].0 == [0; WORDS] || self.0[slot].0 == key;
        self.0[slot ^ usize::from(!is_free)] = (key, Piece::new(piece));
        true
    }

    /// The piece with zeros before it, and its slot.
    #[inline(always)]
    fn locate(window: &Window, length: usize) -> Option<([u64; WORDS], usize)> {
        /// From index n on, it is a mask for the last n bytes of a window.
        static RAMP: [Window; 2] = [[0; WINDOW], [0xff; WINDOW]];
        let mask: &Window =
            RAMP.as_flattened()[..WINDOW + 8 * WORDS].get(length..)?.first_chunk()?;
        let word =
            |bytes: &Window, index: usize| u64::from_le_bytes(bytes.as_chunks().0[3 - index]);
        let key: [u64; WORDS] =
            std::array::from_fn(|index| word(window, index) & word(mask, index));
        let hash = key.iter().fold(0u64, |hash, word| {
            (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        });
        Some((key, (hash >> (64 - SLOTS.ilog2())) as usize))
    }
}
