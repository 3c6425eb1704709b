//! Scans S-expressions, as treebanks and parsers write them. A tree may span many lines:
//!
//! ```text
//! (S (NP (PRP she))
//!    (VP (VBZ runs)))
//! ```
//!
//! The first word in a bracket is the node's label, and the rest are its children. A word is
//! whatever stands between spaces and round brackets, so nothing inside a tree is a quote or a
//! comment.
//!
//! | file | its job |
//! |---|---|
//! | `text` | holds the part of the stream that is in memory |
//! | `tree` | runs the automaton over one tree in that text |
//! | `layout` | tells from the lines where a tree with too few or too many brackets ends |

mod hint;
mod layout;
mod stream;
mod text;
mod tree;

pub use hint::leaf_hint;
pub use stream::scan;
