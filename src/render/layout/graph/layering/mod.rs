//! What needs no coordinates: which layer each node is in, and in what order.

mod layers;
mod order;
mod rank;
mod sequence;
mod shuffle;

pub use layers::Layers;
pub use order::{Tangle, untangle};
pub use rank::ranks;
pub use sequence::{Search, sequence};
pub use shuffle::Shuffler;
