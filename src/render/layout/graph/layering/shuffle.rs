//! The random choices that make one trial differ from another. They are seeded, so a graph always
//! gets the same picture.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Shuffler(Option<ChaCha8Rng>);

impl Shuffler {
    /// With the seed 0 it shuffles nothing and always picks 0, so that the order in which the user
    /// wrote things is tried first.
    pub fn new(seed: usize) -> Shuffler {
        Shuffler((seed > 0).then(|| ChaCha8Rng::seed_from_u64(seed as u64)))
    }

    /// Picks a number below `count`.
    pub fn pick(&mut self, count: usize) -> usize {
        self.0.as_mut().map_or(0, |random| random.next_u32() as usize % count)
    }

    pub fn shuffle(&mut self, items: &mut [usize]) {
        let Some(random) = &mut self.0 else { return };
        for last in 1..items.len() {
            items.swap(last, random.next_u32() as usize % (last + 1));
        }
    }
}
