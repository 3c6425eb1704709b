//! Term rewriting, and the regular languages that it gives.
//!
//! A rule such as `plus(zero, x) -> x` may be applied anywhere in a term. A subterm that fits its
//! left side is a *redex*, and what replaces it is the *contractum*. A term without a redex is a
//! *normal form*. A side is *linear* if it has no variable twice. Some methods need linear left
//! sides, since an automaton cannot check that two subterms are equal.
//!
//! | question | file |
//! |---|---|
//! | what is a system, and which rules does a method refuse? | `system` |
//! | how does one term reach its normal form? | `innermost`, `left_sides`, `derivation` |
//! | which terms have a redex, and which have none? | `normal_forms` |
//! | does a step ever leave a language? | `closure` |
//! | which terms does a language reach? | `completion/` |
//! | why is there no answer? | `failure`, `growth` |

mod closure;
mod completion;
mod derivation;
mod failure;
mod growth;
mod innermost;
mod left_sides;
mod normal_forms;
mod system;

pub use closure::Escape;
pub use completion::{CriticalPair, Inexact, Merge, Record};
pub use derivation::Derivation;
pub use failure::Failure;
pub use growth::Growth;
pub use system::{Equations, Flaw, Rule, RuleDraft, Rules, System, Unfit};
