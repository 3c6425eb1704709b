//! One type for every language, and each operation on it once.
//!
//! There are three kinds of tree, and so three kinds of [`Language`]:
//!
//! | kind | a tree | its labels are |
//! |---|---|---|
//! | ranked | `f(a, g(b))` | symbols with a fixed number of children |
//! | unranked | `S[NP, VP[runs]]` | plain words |
//! | documents | `p["@id=n1", "=See ", a]` | elements, attributes and texts |
//!
//! The session and the library both call the methods here, so they cannot drift apart. No `match`
//! on the kinds has a wildcard arm, so the compiler lists what a fourth kind would need.
//!
//! | file | its job |
//! |---|---|
//! | `kinds` | the type, and the rule for what kind two values have when they meet |
//! | `tree`, `value` | a tree of any kind; anything that a name can be bound to |
//! | `pattern` | a language that was typed, built under each reading that it may need |
//! | `operations`, `saved` | new languages from old ones; a language as automata that a script holds |
//! | `mapping` | homomorphisms and transducers, with their images and preimages |
//! | `questions`, `membership` | the answers about languages, and about a tree in one |

mod kinds;
mod mapping;
mod membership;
mod operations;
mod pattern;
mod questions;
mod saved;
mod tree;
mod value;

pub use kinds::{Kind, Language, ranked_only};
pub use mapping::Mapping;
pub use membership::{Judge, Membership};
pub use operations::Simplification;
pub use pattern::{Pattern, Reading};
pub use questions::{Example, Examples};
pub use tree::Tree;
pub use value::Value;
