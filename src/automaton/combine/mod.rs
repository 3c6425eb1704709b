//! Operations that make a language from one or two others.
//!
//! Each builds a new automaton, and leaves its operands as they are. Two automata need not have the
//! same alphabet: symbols are matched by name and rank, and the result has those of both.

mod boolean;
mod intersection;
mod paths;
mod subtrees;

pub use boolean::Boolean;
