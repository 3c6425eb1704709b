//! The inner loop of a scan. It takes one step for each delimiter, and while its caches know the
//! input, it has no branch that depends on the shape of the trees.
//!
//! A stack holds the prefix of each open subtree, with the stream itself at the bottom. Every piece
//! of text is handled by the same three moves:
//!
//! 1. Write the piece's name just above the top, and `NOTHING` above that.
//! 2. Move the top up, down or not at all.
//! 3. Give the new top the entry just above it as an argument.
//!
//! | piece | the top moves | and so |
//! |---|---|---|
//! | `(f(`, `,f(` | up | `f` is pushed, and takes `NOTHING`, which leaves it as it is |
//! | `(a,`, `,a)` | not at all | the top takes the argument `a` |
//! | `),`, `))` | down | the finished subtree becomes an argument of its parent |
//!
//! A line end acts as a comma between the arguments of the stream.
//!
//! There are three speeds. `sprint` runs through the pieces and steps that are cached. `step` takes
//! a single piece, and fills the caches. A line with anything else in it, an error included, is not
//! *plain*: it is read again from its start by [`Careful`].

use super::careful::Careful;
use super::pieces::{AtHand, Cache, Meaning, Pieces, WINDOW};
use crate::base::Span;
use crate::base::limits::{Budget, Stop};
use crate::scan::batch::{Batch, Outcome};
use crate::scan::chunks::{Chunk, PADDING};
use crate::scan::delimiters::{STRIPE, Stripe, line_end, line_start};
use crate::scan::machine::{Machine, Prefix, Steps, event};
use crate::scan::matches::Matches;
use crate::syntax::vocabulary::ScanMode;

/// The index of the stream on the stack. The entries below it are spare: `sprint` takes a slice of
/// the stack in which the top has this index, and the top cannot move this far within one stripe.
const FLOOR: usize = STRIPE + 1;
/// A power of two above every index that a stripe can reach in that slice. Taking an index modulo
/// this changes nothing, but shows the compiler that it needs no bounds check.
const REACH: usize = 1 << 14;

pub struct Scanner<'a> {
    machine: Machine<'a>,
    careful: Careful,
    mode: Option<ScanMode>,
    budget: &'a Budget,
    pieces: Pieces,
    /// The machine's generation when `pieces` was last emptied. The prefixes in `pieces` are valid
    /// only while it lasts.
    generation: u32,
    stack: Vec<Prefix>,
    top: usize,
    stripe: Box<Stripe>,
    /// For each piece of the stripe, whether it ended a line, and with what verdict.
    events: Box<[u8; STRIPE]>,
}

impl<'a> Scanner<'a> {
    pub fn new(machine: Machine<'a>, mode: Option<ScanMode>, budget: &'a Budget) -> Scanner<'a> {
        let mut careful = Careful::default();
        careful.matches = (mode == Some(ScanMode::Matches)).then(Matches::default);
        let mut stack = vec![Prefix::NOTHING; 2 * REACH];
        stack[FLOOR] = Prefix::STREAM;
        Scanner {
            machine,
            careful,
            mode,
            budget,
            pieces: Pieces::default(),
            generation: 0,
            stack,
            top: FLOOR,
            stripe: Box::default(),
            events: Box::new([event::NONE; STRIPE]),
        }
    }

    pub fn scan(&mut self, chunk: Chunk) -> Result<Batch, Stop> {
        let mut batch = Batch::new(self.mode);
        let bytes = &chunk.buffer[..];
        let is_utf8 = batch.note_encodings(bytes, PADDING..chunk.end);
        let (mut last, mut start) = (PADDING - 1, PADDING);
        while start < chunk.end {
            let limit = chunk.end.min(start + STRIPE);
            // A comment that mixes encodings makes its line malformed. So comments are skipped
            // unread only if the whole chunk is UTF-8.
            last = self.stripe.cut(bytes, last, start, limit, is_utf8);
            last = last.max(self.take_stripe(bytes, &mut batch)?);
            start = limit.max(last + 1);
        }
        batch.chunk = chunk;
        Ok(batch)
    }

    /// Runs the pieces of one stripe. Returns the end of the last line that went to [`Careful`], or
    /// 0 if none did. That end may lie beyond the stripe.
    fn take_stripe(&mut self, bytes: &[u8], batch: &mut Batch) -> Result<usize, Stop> {
        self.pieces.begin_stripe();
        if self.stack.len() < self.top + 2 * REACH - FLOOR {
            self.stack.resize(2 * (self.top + REACH), Prefix::NOTHING);
        }
        let (mut next, mut counted, mut skipped_to) = (0, 0, 0);
        loop {
            // A search for matches must see every subtree, so it goes step by step.
            if self.careful.matches.is_none() {
                next = self.sprint(bytes, next);
            }
            if next == self.stripe.count {
                self.count_lines(bytes, counted..next, batch);
                return Ok(skipped_to);
            }
            let at = self.stripe.end(next);
            let is_plain = self.step(bytes, next)?;
            next += usize::from(is_plain);
            if !is_plain || (self.careful.matches.is_some() && self.top == FLOOR) {
                self.count_lines(bytes, counted..next, batch);
                let line = Span::from(line_start(bytes, at)..line_end(bytes, at));
                let text = &bytes[line.start as usize..line.end as usize];
                if !is_plain {
                    (batch.lines, self.top, skipped_to) =
                        (batch.lines + 1, FLOOR, line.end as usize);
                    self.careful.line(text, line, &mut self.machine, batch, self.budget)?;
                    self.refresh();
                    next += (next..self.stripe.count)
                        .take_while(|&piece| self.stripe.end(piece) <= skipped_to)
                        .count();
                } else if let Some(matches) = &self.careful.matches {
                    matches.report(&String::from_utf8_lossy(text), line.start, batch);
                }
                self.careful.matches.iter_mut().for_each(Matches::clear);
                counted = next;
            }
        }
    }

    /// Takes steps from the piece `next` on, for as long as the caches know them. Returns the index
    /// of the first piece that it did not take.
    #[inline]
    fn sprint(&mut self, bytes: &[u8], next: usize) -> usize {
        // Both slices always exist: `take_stripe` has made the stack long enough, and a chunk is
        // padded at both ends.
        let base = self.top - FLOOR;
        let (Some(text), Some(stack)) = (
            bytes[self.stripe.start + 1 - WINDOW..].first_chunk(),
            self.stack[base..].first_chunk_mut(),
        ) else {
            return next;
        };
        let track = Track {
            text,
            stack,
            stripe: &self.stripe,
            events: &mut self.events,
            steps: &self.machine.steps,
        };
        let (next, top) = match &self.pieces.at_hand {
            AtHand::Short(pieces) => track.run(pieces, next),
            AtHand::Middling(pieces) => track.run(pieces, next),
            AtHand::Long(pieces) => track.run(pieces, next),
        };
        self.top = base + top;
        next
    }

    /// Takes one piece, and works out whatever the caches lack. Returns `false` if the piece is not
    /// plain, or cannot stand at this depth, as when a line ends inside a tree.
    fn step(&mut self, bytes: &[u8], index: usize) -> Result<bool, Stop> {
        let end = self.stripe.end(index);
        let length = match self.stripe.lengths[index] {
            // The true length did not fit in a byte, so look back for the first delimiter.
            u8::MAX => {
                2 + bytes[..end].iter().rev().take_while(|byte| !b"(),\n\r".contains(byte)).count()
            }
            length => length.into(),
        };
        let text = &bytes[end + 1 - length..=end];
        let meaning = match self.careful.matches {
            Some(_) => self.pieces.meaning(text, &mut self.machine),
            None => self.pieces.learn(text, &mut self.machine),
        };
        let Some(Meaning { name, rise, ends_line }) = meaning else { return Ok(false) };
        let top = self.top.wrapping_add_signed(rise as isize);
        if top < FLOOR || (top == FLOOR) != ends_line {
            return Ok(false);
        }
        if let Some(matches) = &mut self.careful.matches {
            if name != Prefix::NOTHING && name != Prefix::BLANK {
                matches.start((end + 2 - length) as u32);
                (rise == 0).then(|| matches.finish(self.machine.accepts(name)));
            }
            (rise < 0).then(|| matches.finish(self.machine.accepts(self.stack[self.top])));
        }
        (self.stack[self.top + 1], self.stack[self.top + 2]) = (name, Prefix::NOTHING);
        let (prefix, argument) = (self.stack[top], self.stack[top + 1]);
        self.stack[top] = match top {
            FLOOR => self.machine.end_line(argument),
            _ => self.machine.apply(prefix, argument, &mut self.stack[FLOOR + 1..top]),
        };
        (self.top, self.events[index]) = (top, self.stack[top].event());
        self.refresh();
        self.machine.charge(self.budget).map(|()| true)
    }

    /// Adds the lines that ended in these pieces to the batch.
    fn count_lines(&self, bytes: &[u8], pieces: std::ops::Range<usize>, batch: &mut Batch) {
        let events = &self.events[pieces.clone()];
        if matches!(self.mode, None | Some(ScanMode::Matches)) {
            // The sum of a run of 240 fits in a byte, which lets the compiler add many events in
            // one instruction.
            let count = |wanted: u8| -> u32 {
                events
                    .chunks(240)
                    .map(|run| {
                        u32::from(run.iter().map(|&event| u8::from(event == wanted)).sum::<u8>())
                    })
                    .sum()
            };
            let (accepted, rejected) = (count(event::ACCEPTED), count(event::REJECTED));
            batch.lines += accepted + rejected + count(event::BLANK);
            batch.totals.accepted += u64::from(accepted);
            batch.totals.rejected += u64::from(rejected);
            return;
        }
        for index in memchr::memchr3_iter(event::BLANK, event::ACCEPTED, event::REJECTED, events) {
            batch.lines += 1;
            if events[index] != event::BLANK {
                let at = self.stripe.end(pieces.start + index);
                let outcome = if events[index] == event::ACCEPTED {
                    Outcome::Accepted
                } else {
                    Outcome::Rejected
                };
                batch.judge(outcome, || Span::from(line_start(bytes, at)..line_end(bytes, at)));
            }
        }
    }

    /// Forgets the pieces if the machine has renumbered the prefixes that they hold.
    fn refresh(&mut self) {
        if std::mem::replace(&mut self.generation, self.machine.generation) != self.generation {
            self.pieces = Pieces::default();
        }
    }
}

/// All that the inner loop touches. The arrays have fixed lengths, so that the compiler can drop
/// bounds checks.
struct Track<'t> {
    /// The stripe and the `WINDOW - 1` bytes before it. So the window that ends at offset `i` of
    /// the stripe starts at index `i` here.
    text: &'t [u8; WINDOW + STRIPE - 1],
    /// The part of the stack around its top, which is at `FLOOR` to begin with.
    stack: &'t mut [Prefix; REACH + 2],
    stripe: &'t Stripe,
    events: &'t mut [u8; STRIPE],
    steps: &'t Steps,
}

impl Track<'_> {
    /// Runs until a cache misses or the stripe ends, and returns the indices of the next piece and
    /// of the top. It is never inlined, so that the loop has all the registers to itself.
    #[inline(never)]
    fn run<const WORDS: usize>(self, pieces: &Cache<WORDS>, mut next: usize) -> (usize, usize) {
        let Track { text, stack, stripe, events, steps } = self;
        let count = stripe.count.min(STRIPE);
        // Each step needs the result of the one before, so the top is kept in `current`, where it
        // can stay in registers. Only its row is written to the stack: a prefix below the top takes
        // another argument before its column is needed, and that gives it a new column.
        let (mut below, mut current) = (FLOOR - 1, stack[FLOOR]);
        while next < count {
            let window = text[usize::from(stripe.ends[next]) % STRIPE..].first_chunk();
            let Some(piece) =
                window.and_then(|window| pieces.get(window, stripe.lengths[next].into()))
            else {
                break;
            };
            let (row, column) = piece.step(current, stack[below].row);
            let Some(result) = steps.known(row, column) else { break };
            stack[below + 1].row = current.row;
            (current, events[next]) = (result, result.event());
            (next, below) = (next + 1, below.wrapping_add_signed(piece.rise as isize) % REACH);
        }
        stack[below + 1] = current;
        (next, below + 1)
    }
}
