//! Reads RELAX NG's compact syntax, by lowering it to the elements of the XML syntax.
//!
//! ```text
//! element a { b?, text }    <element> <name>a</name>
//!                             <group> <optional><ref name="b"/></optional> <text/> </group>
//!                           </element>
//! ```
//!
//! The OASIS specification of 2002 defines the syntax by this very translation, so all later steps
//! serve both syntaxes. Each element keeps the place of the token that it came from, and so errors
//! point into the compact file.
//!
//! | step | file |
//! |---|---|
//! | escapes, and then tokens | `lexer`, `tokens` |
//! | the declarations of namespaces and datatypes | `scope` |
//! | annotations, which are checked and dropped | `annotations` |
//! | name classes, patterns and grammars | `names`, `parser` |
//! | the elements that they make | `draft` |

mod annotations;
mod draft;
mod lexer;
mod names;
mod parser;
mod scope;
#[cfg(test)]
mod tests;
mod tokens;

use crate::base::Diagnostic;
use crate::base::decode::sniff;
use crate::base::limits::Budget;
use crate::xml::datatypes::is_space;
use crate::xml::read::document::Tree;
use crate::xml::read::markup::decode;
use std::path::Path;

/// Whether a schema is in the compact syntax. Only one in XML syntax can start with `<`.
pub fn is_compact(bytes: &[u8]) -> bool {
    let Ok((encoding, mark)) = sniff(bytes, "") else { return false };
    let text = encoding.decode_without_bom_handling(&bytes[mark..]).0;
    !text.trim_start_matches(is_space).starts_with('<')
}

pub fn read(path: &Path, bytes: &[u8], budget: &Budget) -> Result<Tree, Diagnostic> {
    let source = decode(path, bytes, budget).map_err(|error| match error.stop {
        Some(_) => error,
        None => {
            error.help("a compact schema is text in UTF-8, or in UTF-16 with a byte-order mark")
        }
    })?;
    parser::parse(tokens::Tokens::new(source, budget)?, budget)
}
