//! Finds the delimiters `(`, `)`, `,` and line ends, 64 bytes at a time.
//!
//! A block of 64 bytes is first turned into a mask, with a bit set for each delimiter. A table then
//! turns each byte of the mask into a list of offsets:
//!
//! ```text
//! text      f(a,g(b))
//! mask      010101011
//! offsets   1, 3, 5, 7, 8
//! ```
//!
//! Neither step branches on the text. The `wide` crate compiles them to SSE2 or NEON, and to plain
//! loops where there is neither.

use wide::{u8x16, u16x8};

/// How many bytes have their delimiters listed at once. It is small enough for the lists to stay in
/// the processor's fastest cache.
pub const STRIPE: usize = 4096;
/// The length of those lists. Offsets are written eight at a time, even where fewer were found, so
/// a list needs spare room at its end.
const ROOM: usize = STRIPE + 128;

/// For each value of a byte: the places of its set bits, and how many there are.
static SET_BITS: ([[u16; 8]; 256], [u8; 256]) = {
    let (mut places, mut counts, mut index) = ([[0; 8]; 256], [0; 256], 0);
    while index < 256 * 8 {
        let (byte, place) = (index / 8, index % 8);
        if byte >> place & 1 == 1 {
            places[byte][counts[byte] as usize] = place as u16;
            counts[byte] += 1;
        }
        index += 1;
    }
    (places, counts)
};

/// The pieces that end in one stripe of a chunk. A piece is the text from one delimiter to the
/// next, with both of them.
pub struct Stripe {
    /// Where the stripe starts in the chunk's buffer.
    pub start: usize,
    pub count: usize,
    /// Where each piece has its last delimiter, as an offset from `start`.
    pub ends: [u16; ROOM],
    /// The length of each piece with both delimiters, or 255 if it is longer than that.
    pub lengths: [u8; ROOM],
}

impl Default for Stripe {
    fn default() -> Stripe {
        Stripe { start: 0, count: 0, ends: [0; ROOM], lengths: [0; ROOM] }
    }
}

impl Stripe {
    /// Lists the pieces that end between `start` and `limit`. The first of them starts with the
    /// delimiter at `last`. Returns the place of the delimiter that the next piece starts with.
    ///
    /// With `skips_comments`, a `#` or `//` ends a piece, and the next piece starts at the end of
    /// that line.
    pub fn cut(
        &mut self,
        bytes: &[u8],
        mut last: usize,
        start: usize,
        limit: usize,
        skips_comments: bool,
    ) -> usize {
        (self.start, self.count) = (start, 0);
        let mut from = start;
        while from < limit {
            let is_sign = |&at: &usize| bytes[at] == b'#' || bytes[at + 1] == b'/';
            let signs = || {
                memchr::memchr2_iter(b'#', b'/', &bytes[from..limit])
                    .map(|at| from + at)
                    .find(is_sign)
            };
            let (first, comment) = (self.count, skips_comments.then(signs).flatten());
            self.list(bytes, from, comment.unwrap_or(limit));
            if let Some(sign) = comment {
                self.ends[self.count] = (sign - start) as u16;
                self.count += 1;
            }
            if first < self.count {
                self.lengths[first] = (self.end(first) + 1 - last).min(255) as u8;
                let pairs =
                    self.ends[first..self.count].iter().zip(&self.ends[first + 1..self.count]);
                for (length, (before, end)) in self.lengths[first + 1..].iter_mut().zip(pairs) {
                    *length = ((end - before + 1) as i16).min(255) as u8;
                }
                last = self.end(self.count - 1);
            }
            let Some(sign) = comment else { break };
            last = line_end(bytes, sign);
            from = last + 1;
        }
        last
    }

    #[inline]
    pub fn end(&self, piece: usize) -> usize {
        self.start + usize::from(self.ends[piece])
    }

    /// Adds the delimiters between `from` and `to` to `ends`.
    #[inline]
    fn list(&mut self, bytes: &[u8], from: usize, to: usize) {
        let mut count = self.count;
        for at in (from..to).step_by(64) {
            let beyond = u64::MAX.checked_shl((to - at) as u32).unwrap_or(0);
            let mask = bytes[at..].first_chunk().map_or(0, delimiters) & !beyond;
            let Some(room) = self.ends[count..].first_chunk_mut::<{ 64 + 8 }>() else { break };
            let (mut offsets, mut found) = (u16x8::splat((at - self.start) as u16), 0);
            // Each round writes eight offsets, but counts only those that are real. The next round
            // writes over the others.
            for bits in mask.to_le_bytes().map(usize::from) {
                room[found % 64..][..8]
                    .copy_from_slice(&(u16x8::from_array(SET_BITS.0[bits]) + offsets).to_array());
                found += usize::from(SET_BITS.1[bits]);
                offsets += u16x8::splat(8);
            }
            count += found;
        }
        self.count = count;
    }
}

/// Finds the first line end at or after `from`. There always is one, since a chunk ends with one.
pub fn line_end(bytes: &[u8], from: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &bytes[from..]).map_or(bytes.len() - 1, |length| from + length)
}

/// Finds the start of the line that holds `at`. A line end belongs to the line that it ends.
pub fn line_start(bytes: &[u8], at: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &bytes[..at]).map_or(0, |end| end + 1)
}

/// Returns a mask with a bit for each byte of the block, which is set if the byte is a delimiter.
#[inline]
fn delimiters(block: &[u8; 64]) -> u64 {
    let (lanes, _) = block.as_chunks::<16>();
    lanes.iter().enumerate().fold(0, |mask, (index, &lane)| {
        let bytes = u8x16::from_array(lane);
        let is = |byte: u8| bytes.simd_eq(u8x16::splat(byte));
        // `(` and `)` differ only in their lowest bit, so one comparison finds both.
        let brackets = (bytes | u8x16::splat(1)).simd_eq(u8x16::splat(b')'));
        mask | u64::from((brackets | is(b',') | is(b'\n') | is(b'\r')).to_bitmask()) << (16 * index)
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_byte_in_every_place_agrees_with_a_plain_test() {
        for byte in 0..=255 {
            for place in 0..64 {
                let mut block = [b'x'; 64];
                block[place] = byte;
                assert_eq!(
                    super::delimiters(&block),
                    u64::from(b"(),\n\r".contains(&byte)) << place
                );
            }
        }
    }
}
