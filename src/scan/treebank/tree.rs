//! Runs the automaton over one S-expression, without building the tree.
//!
//! A stack holds the prefix of each open node. A `(` and its label push a prefix. Any other word is
//! a leaf, and becomes an argument of the top. A `)` pops the top, which becomes an argument of its
//! parent. The tree ends when the stack is empty.

use super::layout::Layout;
use super::text::{Text, is_line_end};
use crate::base::limits::{Budget, Stop};
use crate::scan::batch::text_of;
use crate::scan::machine::{Machine, Prefix};
use crate::scan::matches::Matches;
use crate::term::name::composed;
use std::borrow::Cow;
use wide::u8x16;

pub enum Run {
    Tree {
        is_accepted: bool,
        end: usize,
    },
    Malformed {
        fault: Fault,
        at: usize,
        end: usize,
    },
    /// The text in memory ends too early to tell.
    Unfinished,
}

#[derive(Clone, Copy)]
pub enum Fault {
    Unclosed,
    Overclosed,
    Unlabelled,
    Outside,
}

const SLOTS: usize = 1 << 14;

pub struct Runner<'a> {
    machine: Machine<'a>,
    /// The prefixes of the open nodes, from the root down.
    stack: Vec<Prefix>,
    /// A cache of the prefixes of words of up to 16 bytes, each in the slot that its hash gives. It
    /// is emptied when the machine's generation is no longer `generation`.
    words: Vec<(u128, Prefix)>,
    generation: u32,
    pub matches: Option<Matches>,
    /// The offsets of the first word beyond ASCII that is UTF-8, and of the first that is not.
    encodings: [Option<usize>; 2],
    /// The text up to this offset is already known to have no `)` too many.
    balanced: usize,
    /// Whether the stream is a file. A pipe's next line may be long in coming, so there a tree of
    /// one line is judged without a look at the next.
    is_file: bool,
}

impl<'a> Runner<'a> {
    pub fn new(machine: Machine<'a>, wants_matches: bool, is_file: bool) -> Runner<'a> {
        Runner {
            generation: machine.generation,
            machine,
            stack: Vec::new(),
            words: vec![Default::default(); SLOTS],
            matches: wants_matches.then(Matches::default),
            encodings: [None; 2],
            balanced: 0,
            is_file,
        }
    }

    /// Forgets its offsets. It must be called whenever the text has moved in its buffer.
    pub fn moved(&mut self) {
        // A word's encoding is noted only when the cache lacks the word. The notes are about to be
        // lost, so the words must be looked at again.
        if self.encodings != [None; 2] {
            self.words.fill(Default::default());
        }
        (self.encodings, self.balanced) = ([None; 2], 0);
    }

    /// Returns the encodings noted since the last call, in the order of the text. Each is 0 for
    /// UTF-8 or 1 for Windows-1252, with the offset of a word that has it.
    pub fn encodings(&mut self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let seen = std::mem::take(&mut self.encodings);
        let order = if seen[0] < seen[1] { [0, 1] } else { [1, 0] };
        order.into_iter().filter_map(move |encoding| Some((encoding, seen[encoding]?)))
    }

    /// Skips spaces and comments from `at` on, and runs the next tree. Returns where that starts,
    /// and how the run went.
    pub fn next(
        &mut self,
        text: &Text,
        mut at: usize,
        budget: &Budget,
    ) -> Result<(usize, Run), Stop> {
        let bytes = text.bytes();
        loop {
            at = skip_spaces(text.padded(), at);
            match &bytes[at..] {
                [] => return Ok((at, Run::Unfinished)),
                [b'#' | b';', rest @ ..] | [b'/', b'/', rest @ ..] => {
                    match memchr::memchr2(b'\n', b'\r', rest) {
                        Some(length) => at = bytes.len() - rest.len() + length,
                        None => return Ok((at, Run::Unfinished)),
                    }
                }
                [first, ..] => {
                    let layout = Layout::new(text, at);
                    let run = match first {
                        b'(' => self.tree(text, layout, at, budget)?,
                        b')' => malformed(Fault::Overclosed, at, layout),
                        _ => malformed(Fault::Outside, at, layout),
                    };
                    return Ok((at, run.unwrap_or(Run::Unfinished)));
                }
            }
        }
    }

    /// Runs the tree whose `(` is at `start`. Returns `None` if more text is needed.
    fn tree(
        &mut self,
        text: &Text,
        layout: Layout,
        start: usize,
        budget: &Budget,
    ) -> Result<Option<Run>, Stop> {
        let (bytes, length) = (text.padded(), text.bytes().len());
        self.stack.clear();
        self.matches.iter_mut().for_each(Matches::clear);
        let unclosed = |end: usize| Some(Run::Malformed { fault: Fault::Unclosed, at: start, end });
        let cut_off = || unclosed(length).filter(|_| text.is_whole);
        let inner = skip_spaces(bytes, start + 1);
        // A treebank may put a bracket without a label around each tree: `( (S …) )`.
        let is_wrapped = bytes[inner] == b'(';
        let mut at = if is_wrapped { inner } else { start };
        // A bracket before this offset is known not to start the next tree.
        let mut trusted = at + 1;
        let root = loop {
            let finished = match bytes[at] {
                b'(' if at >= length => return Ok(cut_off()),
                b'(' => {
                    if (bytes[at.max(1) - 1] < b' ' || layout.indent > 0)
                        && at >= trusted
                        && layout.is_at_margin(at)
                    {
                        match layout.interrupts(at, self.stack.len() + usize::from(is_wrapped)) {
                            Some(Ok(())) => return Ok(unclosed(at)),
                            Some(Err(until)) => trusted = until,
                            None => return Ok(None),
                        }
                    }
                    let label =
                        if bytes[at + 1] > b' ' { at + 1 } else { skip_spaces(bytes, at + 1) };
                    let end = word_end(bytes, label);
                    if end >= length {
                        return Ok(cut_off());
                    } else if end == label {
                        return Ok(malformed(Fault::Unlabelled, at, layout));
                    }
                    self.matches.iter_mut().for_each(|matches| matches.start(at as u32));
                    let node = self.word(bytes, label, end);
                    self.stack.push(node);
                    at = skip_spaces(bytes, end);
                    continue;
                }
                b')' => {
                    at += 1;
                    self.stack.pop().unwrap_or_default()
                }
                _ => {
                    let end = word_end(bytes, at);
                    if end >= length {
                        return Ok(cut_off());
                    }
                    self.matches.iter_mut().for_each(|matches| matches.start(at as u32));
                    self.word(bytes, std::mem::replace(&mut at, end), end)
                }
            };
            self.matches
                .iter_mut()
                .for_each(|matches| matches.finish(self.machine.accepts(finished)));
            let Some((parent, above)) = self.stack.split_last_mut() else { break finished };
            match self.machine.steps.known(parent.row, finished.column) {
                Some(extended) => *parent = extended,
                None => {
                    *parent = self.machine.apply(*parent, finished, above);
                    self.machine.charge(budget)?;
                    if std::mem::replace(&mut self.generation, self.machine.generation)
                        != self.generation
                    {
                        self.words.fill(Default::default());
                    }
                }
            }
            if bytes[at] <= b' ' {
                at = skip_spaces(bytes, at);
            }
        };
        if is_wrapped {
            at = skip_spaces(bytes, at);
            match bytes[at] {
                b')' => at += 1,
                _ if at >= length => return Ok(cut_off()),
                _ if layout.is_at_margin(at) => return Ok(unclosed(at)),
                _ => return Ok(malformed(Fault::Unlabelled, start, layout)),
            }
        }
        budget.spend((at - start) / 8)?;
        if at >= self.balanced {
            match layout
                .stray(at, self.is_file || bytes[start..at].iter().any(|&byte| is_line_end(byte)))
            {
                Some(Ok(stray)) => return Ok(malformed(Fault::Overclosed, stray, layout)),
                Some(Err(until)) => self.balanced = until,
                None => return Ok(None),
            }
        }
        Ok(Some(Run::Tree { is_accepted: self.machine.accepts(root), end: at }))
    }

    /// Returns the prefix of the word from `start` to `end`.
    #[inline]
    fn word(&mut self, bytes: &[u8], start: usize, end: usize) -> Prefix {
        if end - start > 16 {
            return self.new_word(bytes, start, end);
        }
        // The shift drops the bytes that follow the word.
        let key = u128::from_le_bytes(block(bytes, start)) << (128 - 8 * (end - start));
        let hash = ((key >> 64) as u64 ^ (key as u64).rotate_left(23)).rotate_left(32);
        let slot = (hash.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2())) as usize;
        if self.words[slot].0 != key {
            self.words[slot] = (key, self.new_word(bytes, start, end));
        }
        self.words[slot].1
    }

    #[cold]
    fn new_word(&mut self, bytes: &[u8], start: usize, end: usize) -> Prefix {
        let word = &bytes[start..end];
        // A word that mixes two encodings is noted under both, which ends the scan with an error.
        let Some(text) = text_of(word) else {
            self.encodings = [self.encodings[0].or(Some(start)), self.encodings[1].or(Some(start))];
            return self.machine.start("");
        };
        if !word.is_ascii() {
            self.encodings[usize::from(matches!(text, Cow::Owned(_)))].get_or_insert(start);
        }
        self.machine.start(&composed(text))
    }
}

fn malformed(fault: Fault, at: usize, layout: Layout) -> Option<Run> {
    layout.resumption(at).map(|end| Run::Malformed { fault, at, end })
}

#[inline(always)]
fn block(bytes: &[u8], at: usize) -> [u8; 16] {
    bytes[at..].first_chunk().copied().unwrap_or([b'('; 16])
}

/// Marks the bytes that count as spaces: the space itself, and all below it.
#[inline(always)]
fn spaces(lane: u8x16) -> u8x16 {
    lane.min(u8x16::splat(b' ')).simd_eq(lane)
}

/// Returns the first offset from `at` on whose byte `stops` marks. It tests 16 bytes at a time.
#[inline(always)]
fn find(bytes: &[u8], mut at: usize, stops: impl Fn(u8x16) -> u8x16) -> usize {
    loop {
        match stops(u8x16::from_array(block(bytes, at))).to_bitmask() {
            0 => at += 16,
            mask => return at + mask.trailing_zeros() as usize,
        }
    }
}

#[inline(always)]
fn skip_spaces(bytes: &[u8], at: usize) -> usize {
    find(bytes, at, |lane| !spaces(lane))
}

#[inline(always)]
fn word_end(bytes: &[u8], at: usize) -> usize {
    // `(` and `)` differ only in their lowest bit, so one comparison finds both.
    find(bytes, at, |lane| spaces(lane) | (lane | u8x16::splat(1)).simd_eq(u8x16::splat(b')')))
}
