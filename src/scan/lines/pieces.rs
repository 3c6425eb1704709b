//! Remembers what each piece of text means, so that it need not be lexed again.
//!
//! A *piece* is the text from one delimiter to the next, with both of them. So neighbours overlap:
//!
//! ```text
//! f(a, g(b))   has the pieces   "\nf("   "(a,"   ", g("   "(b)"   "))"   ")\n"
//! ```
//!
//! A stream repeats the same pieces again and again. Each is lexed once, and is then found by its
//! raw bytes, spaces and all. Since a piece includes its first delimiter, it can be judged alone:
//! `,a)` is well-formed and `)a)` is not. Only well-formed pieces enter the inner loop's cache, so
//! a piece that is found there needs no further check.

use crate::scan::machine::{AT_LINE_END, Machine, Prefix};
use crate::syntax::lexer::{Lexer, Token, is_space, name_of, next_token};
use rustc_hash::FxHashMap;

/// A [`Meaning`] in the form that the inner loop uses. Masks take the place of branches, so that
/// every piece runs the same instructions.
#[derive(Clone, Copy, Default)]
pub struct Piece {
    /// The row of the name that it pushes, or 0 if it pushes none.
    row: u32,
    /// The column of the leaf that it gives to the top of the stack, or 0 if it gives none. It has
    /// the mark [`AT_LINE_END`] if the piece ends a line.
    column: u32,
    /// All ones if the stack keeps its height, and otherwise zero.
    stays: i32,
    /// All ones if the top of the stack is popped, and otherwise zero.
    falls: i32,
    /// How the height of the stack changes: by 1, 0 or -1.
    pub rise: i32,
}

impl Piece {
    /// Returns the row and column of the piece's step, given the `top` of the stack and the row of
    /// the prefix `below` it.
    ///
    /// | `rise` | row | column |
    /// |---|---|---|
    /// | 1 | the name's | that of `NOTHING` |
    /// | 0 | the top's | the leaf's |
    /// | -1 | the one below | the top's |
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

/// What a well-formed piece does to the stack of open subtrees.
#[derive(Clone, Copy)]
pub struct Meaning {
    /// The prefix of its name. A piece without a name has `NOTHING`, or `BLANK` if it is an empty
    /// line.
    pub name: Prefix,
    pub rise: i32,
    pub ends_line: bool,
}

/// The bytes that end with a piece's last delimiter.
pub type Window = [u8; WINDOW];
pub const WINDOW: usize = 32;

/// About how many bytes the map of all pieces may take. Beyond that it is emptied.
const MOST_REMEMBERED: usize = 2 << 20;

/// The pieces seen so far, at two levels: a fast cache of short ones for the inner loop, and a map
/// that also holds the long and the ill-formed ones.
#[derive(Default)]
pub struct Pieces {
    pub at_hand: AtHand,
    /// Counts the recent pieces that were too long for the cache at hand, but would fit a wider
    /// one.
    overlong: usize,
    all: FxHashMap<Box<[u8]>, Option<Meaning>>,
    remembered: usize,
}

/// The inner loop's cache, for pieces of up to 8, 16 or 32 bytes. A wider cache is slower, so a
/// scan starts with the narrowest, and moves on only if many pieces do not fit.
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
    /// Returns what a piece means. Gives `None` if the piece is ill-formed, or holds anything more
    /// than spaces and one name between its delimiters.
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

    /// Like [`Pieces::meaning`], but also puts the piece in the inner loop's cache.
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

    /// Lowers the count of overlong pieces, so that rare ones never add up to a wider cache.
    pub fn begin_stripe(&mut self) {
        self.overlong = self.overlong.saturating_sub(8);
    }
}

fn lex(bytes: &[u8], machine: &mut Machine) -> Option<Meaning> {
    let [first, ref text @ .., last] = *bytes else { return None };
    let text = str::from_utf8(text).ok()?.trim_matches(is_space);
    let name = match next_token(&mut Lexer::new(text)) {
        Some((Token::Name | Token::Quoted, span)) if span.of(text) == text => {
            let name = name_of(text);
            if machine
                .typed
                .is_some_and(|typed| !typed.are_ranked && typed.may_be_document(&name, true))
            {
                return None;
            }
            Some(machine.start(&name))
        }
        _ if text.is_empty() => None,
        _ => return None,
    };
    // The last byte may also be the sign of a comment, which ends the line as well.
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

/// A hash table for pieces of up to 8 × `WORDS` bytes. A piece is in the slot that its hash gives,
/// or in that slot's neighbour.
pub struct Cache<const WORDS: usize>(Box<[([u64; WORDS], Piece); SLOTS]>);

impl<const WORDS: usize> Default for Cache<WORDS> {
    fn default() -> Self {
        let slots = vec![([0; WORDS], Piece::default()); SLOTS];
        Cache(slots.try_into().unwrap_or_else(|_| unreachable!("the length is SLOTS")))
    }
}

impl<const WORDS: usize> Cache<WORDS> {
    /// Looks up the piece that is the last `length` bytes of `window`.
    #[inline(always)]
    pub fn get(&self, window: &Window, length: usize) -> Option<&Piece> {
        let (key, mut slot) = Self::locate(window, length)?;
        if self.0[slot].0 != key {
            std::hint::cold_path();
            slot = Some(slot ^ 1).filter(|&other| self.0[other].0 == key)?;
        }
        Some(&self.0[slot].1)
    }

    /// Stores a piece, or returns `false` if it is too long. Of the pieces that compete for a slot,
    /// the first to come is likely to be the most frequent. So it keeps the slot, and later ones
    /// take turns in the neighbour.
    fn insert(&mut self, bytes: &[u8], piece: Meaning) -> bool {
        let mut window = [0; WINDOW];
        let Some(start) = WINDOW.checked_sub(bytes.len()) else { return false };
        window[start..].copy_from_slice(bytes);
        let Some((key, slot)) = Self::locate(&window, bytes.len()) else { return false };
        let is_free = self.0[slot].0 == [0; WORDS] || self.0[slot].0 == key;
        self.0[slot ^ usize::from(!is_free)] = (key, Piece::new(piece));
        true
    }

    /// Returns a piece's key and slot, unless it is too long. The key is the end of the window,
    /// with the bytes before the piece set to zero.
    #[inline(always)]
    fn locate(window: &Window, length: usize) -> Option<([u64; WORDS], usize)> {
        /// The 32 bytes from index `n` on are a mask that keeps the last `n` bytes of a window.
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
