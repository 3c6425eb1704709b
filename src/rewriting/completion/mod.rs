//! Tree automata completion, after Genet. It adds to an automaton until no rewriting step leaves
//! its language, which then has all the reachable terms.
//!
//! A *critical pair* is a rule l → r with states for its variables, such that l reaches a state q
//! and r does not. It is resolved by giving r transitions of its own, and a *link* (an ε-rule) to
//! q:
//!
//! ```text
//! rule        f(x) -> f(s(x))
//! automaton   a -> p     f(p) -> q
//! added       s(p) -> p1     f(p1) -> p2     p2 -> q
//! ```
//!
//! Now `f(p1)` is a critical pair in its turn, so this would go on for ever. An equation such as
//! `s(x) = x` ends it by merging states, at the risk of accepting terms that are not reachable.
//!
//! # When the result is exact
//!
//! Call the terms that reach a state without links its *base*. Until states merge, no base changes,
//! and the base of a new state has just the instances of the term that it was made for. Each
//! instance of r comes by one step from an instance of l, provided that the copies of a variable
//! are equal. So whatever reaches a state is reachable from its base, and the base of the final
//! states is the start language. Only two things break this proof: a merge, and a copied variable
//! whose base has several terms.

mod growing;
mod matcher;
mod merging;
mod reachable;
mod record;
mod samples;

pub use reachable::Inexact;
pub use record::{CriticalPair, Merge, Record};
