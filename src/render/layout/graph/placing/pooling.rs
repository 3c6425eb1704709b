//! Puts the items of one layer as near to their wishes as their order and their sizes allow.
//!
//! Subtract from each item's y the room that the items before it need. Then "no two overlap" just
//! says that these values never decrease. Finding the nearest such values is isotonic regression,
//! and pooling adjacent violators solves it in linear time: when an item wishes to be before its
//! predecessor, the two join and take the weighted mean of their wishes.
//!
//! ```text
//! wishes    1  5  3  8
//! granted   1  4  4  8
//! ```

/// Where an item would like to be, and how strongly.
#[derive(Clone, Copy)]
pub struct Wish {
    pub y: f64,
    pub weight: f64,
}

impl Wish {
    /// No wish. Its weight is not quite 0, so that `and` never divides by zero.
    pub const NONE: Wish = Wish { y: 0.0, weight: 1e-12 };

    /// Combines two wishes into their weighted mean, which has the least sum of weighted squares.
    pub fn and(self, other: Wish) -> Wish {
        let weight = self.weight + other.weight;
        Wish { y: (self.y * self.weight + other.y * other.weight) / weight, weight }
    }
}

/// Sets the `ys` of the items in `row`. `offsets` are the ys that they would have if packed tightly
/// from 0.
pub fn settle(
    row: &[usize],
    offsets: &[f64],
    ys: &mut [f64],
    wish: impl Fn(usize, &[f64]) -> Wish,
) {
    // A pool is a run of items that touch and so move as one: their joint wish, and their number.
    let mut pools: Vec<(Wish, usize)> = Vec::with_capacity(row.len());
    for &item in row {
        let own = wish(item, ys);
        let mut pool = (Wish { y: own.y - offsets[item], ..own }, 1);
        while let Some(last) = pools.pop_if(|last| last.0.y > pool.0.y) {
            pool = (pool.0.and(last.0), pool.1 + last.1);
        }
        pools.push(pool);
    }
    let granted = pools.into_iter().flat_map(|(wish, length)| std::iter::repeat_n(wish.y, length));
    row.iter().zip(granted).for_each(|(&item, y)| ys[item] = y + offsets[item]);
}
