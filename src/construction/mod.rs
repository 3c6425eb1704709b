//! From an expression to an automaton, after Mignot, Ouali Sebti and Ziadi, "An Efficient Algorithm
//! for the Equation Tree Automaton via the k-C-Continuations" (arXiv 1401.5951).
//!
//! | stage | file |
//! |---|---|
//! | number the positions fⱼ and their arguments fⱼᵏ | `positions` |
//! | add the γ links to the syntax tree | `zpc` |
//! | number the distinct subexpressions, by Revuz | `psi`, `revuz` |
//! | spell each continuation as a path of B, and merge equal ones, by Revuz | `paths` |
//! | find what each continuation can start with | `first` |
//! | write the rules of each class | `rules` |
//!
//! `equation` chains the stages. `derivatives` builds the same automaton from its definition and
//! shares none of them, so that each checks the other. `composite` lets automata stand in an expression.

mod composite;
mod derivatives;
mod equation;
mod first;
mod paths;
mod positions;
mod psi;
mod revuz;
mod rules;
mod zpc;

pub use composite::compose;
pub use derivatives::{Derivatives, derivatives};
pub use equation::{Built, Construction, Legend, construct, follow_sets};
pub use first::{Head, Heads};
pub use paths::{Letter, Paths};
pub use positions::Slot;
pub use psi::psi;
pub use revuz::{Acyclic, Class, Partition};
pub use zpc::Zpc;
