//! Puts the items of one layer as near to their wishes as their order and their sizes allow.
//!
//! Less the room that those before it need, each item's y must not be less than the last one's. That
//! is isotonic regression, which pooling adjacent violators solves in linear time.

/// Where an item would like to be, and how much.
#[derive(Clone, Copy)]
pub struct Wish {
    pub y: f64,
    pub weight: f64,
}

impl Wish {
    pub const NONE: Wish = Wish { y: 0.0, weight: 1e-12 };

    /// The compromise with the least sum of weighted squares.
    pub fn and(self, other: Wish) -> Wish {
        let weight = self.weight + other.weight;
        Wish { y: (self.y * self.weight + other.y * other.weight) / weight, weight }
    }
}

/// `offsets` are the ys that the items would have if they touched, from 0 on.
pub fn settle(
    row: &[usize],
    offsets: &[f64],
    ys: &mut [f64],
    wish: impl Fn(usize, &[f64]) -> Wish,
) {
    // Each pool is some adjacent items that touch, and so move as one.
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
