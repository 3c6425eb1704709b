//! Unranked languages and trees in their own terms: nonterminals, labels and content models.

mod content;
mod documents;
mod explanations;
mod faults;
mod grammar;
mod naming;

pub use documents::breaks;
pub use explanations::{comparison, endless, outline, portrait, run, stats};
pub use faults::rejection;
pub use grammar::grammar;
