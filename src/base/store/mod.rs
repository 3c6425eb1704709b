//! Flat containers addressed by 32-bit ids.
//!
//! Trees and automata can have millions of parts. With a box for each part, they would be slow to
//! build, and dropping a deep one would overflow the stack. So parts live in vectors and refer to
//! each other by index. `id!` gives each kind of index a type of its own, so that a state cannot be
//! passed where a node is meant.
//!
//! | to | use |
//! |---|---|
//! | keep a list for each id | [`Lists`] |
//! | give equal lists, or equal strings, the same id | [`Interner`], [`Names`] |
//! | do that for values that are stored elsewhere | [`IdTable`] |
//! | collect ids into a sorted set | [`Gather`] |

mod gather;
mod ids;
mod interner;
mod lists;

pub use gather::{Gather, intersect_sorted, is_sorted_subset};
pub use ids::Id;
pub(crate) use ids::id;
pub use interner::{IdTable, Interner, Names};
pub use lists::Lists;
