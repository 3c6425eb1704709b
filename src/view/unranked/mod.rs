//! Shows unranked languages and trees in their own terms: nonterminals, labels and content models.
//! The stepwise automaton that does the work is never seen.

mod content;
mod documents;
mod explanations;
mod faults;
mod grammar;
mod naming;
mod run;

pub(super) use documents::{SIDES, breaks};
pub use explanations::{endless, outline, portrait, stats};
pub(super) use faults::{in_document, in_tree};
pub use grammar::grammar;
pub(super) use run::{run_on_document, run_on_tree};
