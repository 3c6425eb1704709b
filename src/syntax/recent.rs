//! A large text is the same few short words again and again, so each is looked up once.

use super::{Diagnostic, Span};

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
        let length = span.end - span.start;
        let window = text.as_bytes()[span.start as usize..].first_chunk::<8>().filter(|_| length < 8);
        let Some(&window) = window else { return resolve() };
        // The bit above the last byte tells the length.
        let end = 1u64 << (8 * length);
        let key = (u64::from_le_bytes(window) & (end - 1) | end, usage);
        let hash = (key.0 ^ u64::from(usage) << 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let slot = (hash >> 52) as usize & (self.0.len() - 1);
        match self.0[slot] {
            Some((known, meaning)) if known == key => Ok(meaning),
            _ => resolve().inspect(|&meaning| self.0[slot] = Some((key, meaning))),
        }
    }
}
