//! Decides all that needs no coordinates: which layer each node is in, and in what order.
//!
//! `sequence` lines the nodes up, which settles the strands that run backwards. `rank` gives each
//! node its layer, `layers` cuts long strands into short steps, and `order` sorts each layer.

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
