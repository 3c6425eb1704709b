//! Groups the characters of XML into classes that a machine does not tell apart.
//!
//! Unicode has over a million characters, too many for the columns of a table. But `[a-z]+[0-9]`
//! needs only three columns: letters, digits and the rest.

use crate::xml::datatypes::chars::is_char;
use rustc_hash::FxHashMap;
use std::hash::Hash;

/// A class of characters.
#[derive(Clone, Copy, Debug)]
pub struct Class {
    /// The member that stands for all, in transitions and in examples.
    pub plainest: char,
    /// Whether the class has more than one member.
    pub several: bool,
}

#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The first character of each interval, and its class, in ascending order.
    intervals: Vec<(char, u32)>,
    /// The class of each ASCII character, which saves the binary search.
    ascii: [u32; 128],
    pub classes: Vec<Class>,
}

impl Alphabet {
    /// Groups the characters by `key`, which may change only at the code points in `cuts`.
    pub fn new<K: Hash + Eq>(
        cuts: impl IntoIterator<Item = u32>,
        key: impl Fn(char) -> K,
    ) -> Alphabet {
        let mut cuts: Vec<u32> = cuts.into_iter().chain([0, u32::from(char::MAX) + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        let mut alphabet = Alphabet { intervals: Vec::new(), ascii: [0; 128], classes: Vec::new() };
        let mut numbers = FxHashMap::default();
        for cut in cuts.windows(2) {
            let mut members = (cut[0]..cut[1]).filter_map(char::from_u32).filter(|&c| is_char(c));
            let Some(first) = members.next() else { continue };
            let number = *numbers.entry(key(first)).or_insert_with(|| {
                alphabet.classes.push(Class { plainest: first, several: false });
                alphabet.classes.len() - 1
            });
            let class = &mut alphabet.classes[number];
            class.several |= class.plainest != first || members.clone().next().is_some();
            // All later characters are equally odd, so a wide interval need not be searched to its
            // end.
            let rivals = members.take_while(|&c| c <= FIRST_VISIBLE_BEYOND_ASCII).chain([first]);
            class.plainest =
                rivals.fold(class.plainest, |a, b| std::cmp::min_by_key(a, b, |&c| oddness(c)));
            alphabet.intervals.push((first, number as u32));
        }
        alphabet.ascii = std::array::from_fn(|code| alphabet.search(char::from(code as u8)));
        alphabet
    }

    /// Makes an alphabet with a class for each of `chars`, and one for all other characters.
    pub fn of(chars: impl IntoIterator<Item = char>) -> Alphabet {
        let mut chars = Vec::from_iter(chars);
        chars.sort_unstable();
        chars.dedup();
        let cuts = chars.iter().flat_map(|&c| [u32::from(c), u32::from(c) + 1]);
        Alphabet::new(cuts, |c| chars.binary_search(&c).ok())
    }

    /// Makes an alphabet for decimal numerals. Each of the ASCII `digits` has a class of its own,
    /// and so has zero. The digits between two of those share one.
    pub fn of_numerals(digits: &[u8]) -> Alphabet {
        let own = || digits.iter().chain(b"0+-.").map(|&byte| u32::from(byte));
        let cuts = own().flat_map(|code| [code, code + 1]).chain([u32::from(b'9') + 1]);
        // Each interval is asked once, for its first character.
        Alphabet::new(cuts, |c| (c.is_ascii_digit() || "+-.".contains(c)).then_some(c))
    }

    /// Makes the coarsest alphabet that tells two characters apart whenever one of `parts` does.
    pub fn common<'a>(parts: impl IntoIterator<Item = &'a Alphabet>) -> Alphabet {
        let parts = Vec::from_iter(parts);
        let cuts = parts.iter().flat_map(|part| &part.intervals).map(|&(first, _)| first.into());
        Alphabet::new(cuts, |c| Vec::from_iter(parts.iter().map(|part| part.class(c))))
    }

    #[inline]
    pub fn class(&self, c: char) -> usize {
        self.ascii.get(c as usize).copied().unwrap_or_else(|| self.search(c)) as usize
    }

    fn search(&self, c: char) -> u32 {
        self.intervals[self.intervals.partition_point(|&(first, _)| first <= c).saturating_sub(1)].1
    }
}

const FIRST_VISIBLE_BEYOND_ASCII: char = '¡';

/// Returns what a character costs in an example. Examples are the cheapest strings, so they prefer
/// small letters to digits, signs and white space.
pub fn oddness(c: char) -> u64 {
    let after = |first: char| u64::from(c) - u64::from(first);
    match c {
        'a'..='z' => 100 + after('a'),
        '1'..='9' => 130 + after('1'),
        '0' => 140,
        'A'..='Z' => 150 + after('A'),
        '-' | '.' | '_' => 200,
        '/' => 250,
        '<' | '>' | '&' | '"' | '\'' => 450,
        '!'..='~' => 300 + after('!'),
        ' ' => 500,
        FIRST_VISIBLE_BEYOND_ASCII.. => 2_000,
        '\t' | '\n' => 3_000,
        _ => 4_000,
    }
}
