//! What the resolve pass needs to know of files.
//!
//! A file can change what a statement means. `import("x") & ~a` is about ranked trees if the file
//! holds a Timbuk automaton, and about documents if it holds a DTD. So the pass has to ask.

use super::context::Context;
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::scan::Form;

pub trait Importer {
    /// The value of `import(path)`, or of `import(path, name)`.
    fn import(&self, context: Context, path: Span, name: Option<&str>)
    -> Result<Value, Diagnostic>;

    /// The form of the trees in the file that a `scan` names.
    fn form(&self, context: Context, path: Span) -> Result<Form, Diagnostic>;
}
