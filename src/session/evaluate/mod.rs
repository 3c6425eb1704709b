//! From a plan to values and answers.
//!
//! A plan lists its parts from the inside out, so evaluating it is one loop. What each operation
//! means is in `language`. Here are only the places for its errors, and the few warnings that need
//! a finished automaton.
//!
//! | file | its job |
//! |---|---|
//! | `evaluator` | the loop, and a value as what its place needs |
//! | `written` | expressions, grammars and patterns, once their holes can be filled |
//! | `operations`, `rewriting` | the operations and the signs; those that take a rewriting system |
//! | `mapping` | the operations and questions that take a transducer or a homomorphism |
//! | `schemas` | those that a schema answers without its automaton |
//! | `calls` | the calls of definitions, before the statement that has them is resolved |
//! | `question` | the answers to `check` and `assert` |

mod calls;
mod evaluator;
mod mapping;
mod operations;
mod question;
mod rewriting;
mod schemas;
mod written;

pub use calls::{Spliced, fill};
pub use evaluator::{Evaluator, Placed, as_expression, require_ranked};
pub use mapping::as_mapping;
pub use question::Judged;
pub use schemas::schemas;
