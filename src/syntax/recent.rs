//! A small cache of what short words mean.
//!
//! A large text is mostly the same few short words, again and again. A word of up to seven bytes
//! fits in one `u64`, so it can be found here with one multiplication and one comparison, and need
//! not be resolved again. Longer words bypass the cache.

use crate::base::{Diagnostic, Span};

/// The meanings of recent words. A word and its usage hash to one slot, and replace whatever was
/// there.
pub struct Recent<T>(Vec<Option<((u64, u32), T)>>);

impl<T: Copy> Recent<T> {
    /// Makes a cache whose size suits about `words` look-ups.
    pub fn new(words: usize) -> Recent<T> {
        Recent(vec![None; (words / 8).next_power_of_two().min(4096)])
    }

    /// Returns the meaning of the word at `span`, and calls `resolve` if it is not cached. A word
    /// may mean different things in different places, so `usage` is part of the key.
    #[inline]
    pub fn get_or_resolve(
        &mut self,
        text: &str,
        span: Span,
        usage: u32,
        resolve: impl FnOnce() -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let word =
            packed(&text.as_bytes()[span.start as usize..], (span.end - span.start) as usize);
        let Some(word) = word else { return resolve() };
        let key = (word, usage);
        let hash = (key.0 ^ u64::from(usage) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> 52) as usize & (self.0.len() - 1);
        match self.0[slot] {
            Some((known, meaning)) if known == key => Ok(meaning),
            _ => resolve().inspect(|&meaning| self.0[slot] = Some((key, meaning))),
        }
    }
}

/// Packs the first `length` bytes into a number. One more bit is set just above them, so that words
/// of different lengths never give the same number. Eight bytes are read at once, so this gives
/// `None` if `bytes` has fewer, or if `length` is above seven.
#[inline]
pub fn packed(bytes: &[u8], length: usize) -> Option<u64> {
    let window = bytes.first_chunk().filter(|_| length < 8)?;
    let end = 1u64 << (8 * length);
    Some(u64::from_le_bytes(*window) & (end - 1) | end)
}
