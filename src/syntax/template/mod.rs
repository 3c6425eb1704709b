//! Text with holes: a statement in a loop, or the body of a definition.
//!
//! ```text
//! f(b, E(n - 1)) + k_{2*n - 1}
//!      ^^^^^^^^      ^^^^^^^^^
//!      a call        a number
//! ```
//!
//! Filling the holes gives an ordinary text, which is parsed and run like any other. So a number or
//! a path can stand wherever one can be written, and the grammar need not know of them.
//!
//! What a word means is for the caller to say, since only a session knows its names. The caller
//! numbers them, and a hole refers to a name by that number, its *slot*.

mod formula;
mod holes;
mod reader;
mod steps;

lalrpop_util::lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    arithmetic
);

pub use formula::{Formula, literal};
pub use holes::{Argument, Filling, Form, Fragment, Meaning, Mention, Takes, Template};
pub use reader::{Extent, read};
