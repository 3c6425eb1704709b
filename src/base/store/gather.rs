//! Sets of ids as sorted slices: collecting, intersecting and comparing them.
//!
//! A sorted slice without repeats is the only spelling of its set, so it can be hashed and interned
//! as it is. Unlike a bit set, it takes room only for its members.

use super::Id;

/// Collects ids in any order, with repeats, and hands them out sorted.
///
/// It is a bit set that remembers which of its words are in use. So reading and clearing it cost in
/// proportion to the ids collected, and not to the size of the universe.
pub struct Gather<T> {
    bits: Vec<u64>,
    /// The indexes of the words of `bits` that are not zero.
    touched: Vec<u32>,
    sorted: Vec<T>,
}

impl<T: Id> Gather<T> {
    /// Makes an empty set for the ids below `universe`.
    pub fn new(universe: usize) -> Self {
        Gather { bits: vec![0; universe.div_ceil(64)], touched: Vec::new(), sorted: Vec::new() }
    }

    pub fn grow(&mut self, universe: usize) {
        self.bits.resize(universe.div_ceil(64), 0);
    }

    #[inline]
    pub fn add(&mut self, id: T) {
        let word = &mut self.bits[id.index() / 64];
        if *word == 0 {
            self.touched.push((id.index() / 64) as u32);
        }
        *word |= 1 << (id.index() % 64);
    }

    /// Returns the ids added since the last call, sorted, and empties the set.
    pub fn take(&mut self) -> &[T] {
        self.sorted.clear();
        self.touched.sort_unstable();
        for index in self.touched.drain(..) {
            let mut word = std::mem::take(&mut self.bits[index as usize]);
            while word != 0 {
                self.sorted.push(T::new(index as usize * 64 + word.trailing_zeros() as usize));
                word &= word - 1;
            }
        }
        &self.sorted
    }
}

/// Replaces `common` with the items that are in both sorted slices.
pub fn intersect_sorted<T: Id>(left: &[T], right: &[T], common: &mut Vec<T>) {
    let (short, long) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    common.clear();
    if short.len() * 16 < long.len() {
        common.extend(short.iter().filter(|item| long.binary_search(item).is_ok()));
        return;
    }
    // Which side advances is as good as random, so the merge has no branch on it. Each item is
    // written, but only a match advances `found`.
    common.resize(short.len(), T::default());
    let (mut i, mut j, mut found) = (0, 0, 0);
    while i < short.len() && j < long.len() {
        let (x, y) = (short[i], long[j]);
        common[found] = x;
        found += usize::from(x == y);
        i += usize::from(x <= y);
        j += usize::from(y <= x);
    }
    common.truncate(found);
}

/// Whether every item of `small` is in `large`. Both must be sorted and without repeats.
pub fn is_sorted_subset<T: Id>(small: &[T], large: &[T]) -> bool {
    let mut rest = large.iter();
    small.len() <= large.len() && small.iter().all(|x| rest.find(|y| *y >= x) == Some(x))
}
