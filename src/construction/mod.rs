//! From an expression to an automaton, after Mignot, Ouali Sebti and Ziadi, "An Efficient Algorithm
//! for the Equation Tree Automaton via the k-C-Continuations" (arXiv 1401.5951).
//!
//! Read a tree from its root down. On entering the k-th argument of some `f` of the expression, the
//! trees that may stand there are again described by an expression: the *continuation* of that
//! argument. Here is the example that the files of this folder share:
//!
//! ```text
//! E = S .a b, where S = f(g(a), a)*a
//!
//! argument   continuation       can start with   state   rules
//! ε          S .a b             f₁, b            q0      f(q1, q2) -> q0    b -> q0
//! f₁¹        g(a) .a S .a b     g₂               q1      g(q2) -> q1
//! f₁²        a .a S .a b        f₁, b            q2      f(q1, q2) -> q2    b -> q2
//! g₂¹        a .a S .a b        f₁, b            q2
//! ```
//!
//! The *equation automaton* has a state for each distinct continuation that can be reached from ε,
//! which stands for the whole of E and is final. A state has a rule for each symbol that its
//! continuation can start with. Written out, the continuations can be far larger than E, so the
//! algorithm finds the equal ones without building any:
//!
//! | stage | file |
//! |---|---|
//! | number the positions fⱼ and their arguments fⱼᵏ | `positions` |
//! | add the γ links, which say what follows each node | `zpc` |
//! | give equal subexpressions equal numbers, by Revuz | `psi`, `revuz` |
//! | spell each continuation as a word of those numbers, and merge equal words, by Revuz | `paths` |
//! | find what each continuation can start with | `first` |
//! | write the rules of each class | `rules` |
//!
//! `equation` chains the stages. `derivatives` builds the same automaton from its definition and
//! shares none of them, so that each checks the other. `composite` lets automata stand in an
//! expression.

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
