//! Bottom-up finite tree automata, and everything that is done with them.
//!
//! An automaton reads a tree from the leaves up. The rule `f(p, q) -> r` says that a node `f` may
//! take the state `r` if its children have taken `p` and `q`. The tree then *reaches* `r`. It is
//! accepted if it reaches a final state. These rules accept `g(g(a))` but not `g(a)`:
//!
//! ```text
//! a -> even     g(even) -> odd     g(odd) -> even     final even
//! ```
//!
//! A rule is stored as two integers: its left [`Side`], such as `f(p, q)`, and its target. All code
//! here relies on three facts: no side is stored twice, no rule is, and every side has a rule. An
//! automaton never changes once it is built, so its indexes can be made on first use.
//!
//! | to | see |
//! |---|---|
//! | make an automaton | [`Builder`], or [`Draft`] for names and ε-rules |
//! | find rules by a state or a symbol | `index` |
//! | run it on a tree, or on a pattern | `run`, `matching`, `powerset` |
//! | make a language from others | `combine/` |
//! | get another automaton for the same language | `simplify/` |
//! | ask a question, and get a witness | `decide/` |
//! | count, list or draw trees | `count/` |
//! | turn it back into an expression | `elimination` |

mod builder;
mod combine;
mod count;
mod decide;
mod draft;
mod elimination;
mod index;
mod matching;
mod powerset;
mod run;
mod simplify;
mod storage;

pub use builder::{Builder, next_tuple};
pub use combine::Boolean;
pub use count::{Examples, Trees};
pub use decide::{Choice, Excess, Proof};
pub use draft::Draft;
pub use elimination::Elimination;
pub use matching::PatternMatcher;
pub use powerset::{Fit, Powerset, Subset};
pub use run::Verdict;
pub use simplify::{Reduction, Refinement};
pub use storage::{Automaton, Origin, Side, State, StateNames};
