//! From a statement's syntax to a [`Plan`], in which each name is known for what it is.
//!
//! The grammar of scripts reserves no word, so it cannot tell `minimize(E)` from `f(a)`, or a bound
//! name from a constant. This pass can, since it sees the [`Scope`]. It turns each operand into a
//! list of *parts*, each with its sort and with the way to make it from earlier parts:
//!
//! ```text
//! minimize(f(A, b) & ~B)     0  the value of A                  ranked
//!                            1  the expression f(□, b)   of 0   ranked
//!                            2  the value of B                  ranked
//!                            3  difference               of 1, 2
//!                            4  minimize                 of 3
//! ```
//!
//! Every warning about a slip in the text comes from here. The pass builds no automaton and writes
//! no file. It learns what a file holds only through the [`Importer`].
//!
//! | where | its job |
//! |---|---|
//! | `scope`, `context` | the names and settings of a session; the text of one statement |
//! | `binding`, `definition` | what a name holds |
//! | `calls/` | definitions, calls and loops, which are followed before the pass |
//! | `trial` | the pass over a text whose values are not all known |
//! | `plan`, `importer` | what the pass gives, and what it needs of files |
//! | `statement`, `operands` | the pass over a statement, and over each of its operands |
//! | `resolver`, `survey` | what is known while it runs; questions about the statement as a whole |
//! | `terms/` | ranked expressions and trees, and the slips in them |
//! | `blocks/` | what is written between braces |
//! | `unranked/` | what is written with `[` |

mod binding;
mod blocks;
mod calls;
mod context;
mod definition;
mod importer;
mod operands;
mod plan;
mod resolver;
mod scope;
mod statement;
mod survey;
mod terms;
mod trial;
mod unranked;

pub use binding::{Binding, Declared, Exactness, Marks, Turn, Variable};
pub use blocks::{needs_alphabet, variable_or_constant};
pub use calls::{
    Entry, EntryId, Expansion, Filled, Instance, Turns, define, expand, needs_filling, range,
    reference, turns,
};
pub use context::Context;
pub use definition::{Body, Clause, Definition, Slot};
pub use importer::Importer;
pub use plan::{
    Making, Negations, PartId, PatternDraft, Piece, Plan, RankedDraft, Sign, Skeleton, Sort,
    Template,
};
pub use scope::Scope;
pub use statement::{Role, resolve, resolve_operand};
pub use trial::{attempt, is_unknown, unknown};
