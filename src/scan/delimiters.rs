//! Finding `(`, `)`, `,` and line ends, 64 bytes at a time. `wide` compiles this to SSE2 or NEON,
//! and to plain loops where there is neither.

use wide::u8x16;

/// A bit for each byte of the block, set where it is a delimiter.
#[inline]
pub fn delimiters(block: &[u8; 64]) -> u64 {
    let (lanes, _) = block.as_chunks::<16>();
    lanes.iter().enumerate().fold(0, |mask, (index, &lane)| {
        let bytes = u8x16::from_array(lane);
        let is = |byte: u8| bytes.simd_eq(u8x16::splat(byte));
        // The two brackets differ in their last bit alone.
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
                assert_eq!(super::delimiters(&block), u64::from(b"(),\n\r".contains(&byte)) << place);
            }
        }
    }
}
