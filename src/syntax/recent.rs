//! A large text is the same few short words again and again, so each is looked up once.

use crate::base::{Diagnostic, Span};

/// What recent words meant, each in the one slot that its bytes and its use give.
pub struct Recent<T>(Vec<Option<((u64, u32), T)>>);

impl<T: Copy> Recent<T> {
    /// For about so many look-ups.
    pub fn new(words: usize) -> Recent<T> {
        Recent(vec![None; (words / 8).next_power_of_two().min(4096)])
    }

    /// The meaning of the word at `span`. `usage` tells apart the ways in which a word can be used.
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

/// The first `length` of eight or more `bytes` as a number, under a bit that tells the length.
#[inline]
pub fn packed(bytes: &[u8], length: usize) -> Option<u64> {
    let window = bytes.first_chunk().filter(|_| length < 8)?;
    let end = 1u64 << (8 * length);
    Some(u64::from_le_bytes(*window) & (end - 1) | end)
}
