//! Tiburon's regular tree grammars: the start state, and then one rule a line.
//!
//! ```text
//! q
//! q -> S(np VP(runs)) # 0.5 @ 3   % a weight, a tie and a comment
//! np -> she
//! ```
//!
//! A grammar is an automaton with its arrows turned round. Nothing declares the states: a leaf is
//! a state if it has rules, and a symbol otherwise. So `read` goes over the lines of `tokens`
//! twice, first to find the states. `write` spells every label so that Tiburon can read it too, and
//! `stand_ins` deals with the labels that have no such spelling. Tiburon's transducers have the same
//! lines, and are read in `transducer`.

mod read;
mod stand_ins;
mod tokens;
mod transducer;
mod write;

pub use read::{is_rtg, read};
pub use transducer::{is_transducer, read_transducer};
pub use write::write;
