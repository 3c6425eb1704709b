//! Maps from trees to trees, and what they make of a language.
//!
//! A transducer is an automaton that writes a tree as it reads one. These two rules both turn `g`
//! into an `f` with two copies of its child:
//!
//! ```text
//! top-down     q(g(x)) -> f(q(x), q(x))     copies the input, and then chooses for each copy
//! bottom-up    g(q(x)) -> q(f(x, x))        chooses an output, and then copies that
//! ```
//!
//! `rules` stores both in one form, so that each algorithm is written once. A homomorphism is the
//! transducer with one state and one rule for each symbol.
//!
//! | operation | when it has a result | file |
//! |---|---|---|
//! | the outputs of one tree | always | `derivation` |
//! | the preimage of a language | always | `preimage` |
//! | its image | if no rule copies, or the language is finite | `image`, with `runs` and `finite` |
//! | whether the image lies within another language | always | `typing` |
//! | the composition of two | under Baker's conditions | `compose` |
//!
//! `saturation` and `behaviour` serve several of those. `properties` has the questions about the
//! rules, and `print` writes a rule.

mod behaviour;
mod compose;
mod derivation;
mod finite;
mod homomorphism;
mod image;
mod preimage;
mod print;
mod properties;
mod rules;
mod runs;
mod saturation;
#[cfg(test)]
mod tests;
mod typing;

pub use compose::Obstacle;
pub use derivation::Derivation;
pub use homomorphism::Homomorphism;
pub use print::Piece;
pub use properties::{Flaw, Quality};
pub use rules::{Call, Direction, Rule, Transducer};
pub use runs::ImageFailure;
pub use typing::IllTyped;
