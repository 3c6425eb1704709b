//! Tree automata completion, after Genet.
//!
//! A *critical pair* is a rule l → r with states for its variables, such that l reaches a state q and r
//! does not. It is resolved by giving r transitions of its own and a *link*, an ε-rule, from its top
//! to q. Equations then merge states. When no pair is left, the language is closed under the rules.
//!
//! Why it is exact. Call the terms that reach a state without links its base. Until states merge, no
//! base changes, and that of a new state holds just the instances of the term it was made for. Each
//! instance of r is a step from an instance of l, provided that copies of a variable are equal. So
//! whatever reaches a state is reachable from its base, and the base of the final states is the start
//! language. That proof fails only by a merge, or by a copied variable whose base has several terms.

mod growing;
mod matcher;
mod merging;
mod reachable;
mod record;
mod samples;

pub use reachable::Inexact;
pub use record::{CriticalPair, Merge, Record};
