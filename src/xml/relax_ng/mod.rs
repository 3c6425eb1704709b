//! Reads a RELAX NG schema in either syntax, and refuses it if it is not correct.
//!
//! The specification defines the language by simplifying it step by step to a small core, and then
//! restricting that core. This module takes the same steps. Section numbers, here and in its files,
//! are those of the OASIS specification of 2001.
//!
//! | step | sections | file |
//! |---|---|---|
//! | the compact syntax as elements of the XML syntax | | `compact/` |
//! | what each element may carry, and inherits | 3, 4.1–4.4, 4.9 | `context` |
//! | names and datatypes | 4.8, 4.10, 4.16 | `names`, `data` |
//! | files to one graph of patterns | 4.5–4.7, 4.11–4.15, 4.17, 4.18 | `parse`, `grammar`, `graph` |
//! | references expanded, `empty` and `notAllowed` absorbed | 4.19–4.21 | `simplify` |
//! | what a schema may not say | 7 | `restrictions`, `overlap` |
//! | the graph as hash-consed patterns | | `translate`, `identities` |
//!
//! Equal patterns are merged only in the last step. Until then each keeps its own place in a file,
//! for error messages.

mod compact;
mod context;
mod data;
mod grammar;
mod graph;
mod identities;
mod names;
mod overlap;
mod parse;
mod restrictions;
mod simplify;
mod translate;

pub use context::NAMESPACE;

use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::xml::read::locate::Resolver;
use crate::xml::schema::Schema;
use std::path::Path;

pub fn read(
    path: &Path,
    bytes: &[u8],
    resolver: &mut Resolver,
    budget: &Budget,
) -> Result<Schema, Diagnostic> {
    let (mut graph, start) = parse::parse(path, bytes, resolver, budget)?;
    let (start, order) = simplify::simplify(&mut graph, start)?;
    restrictions::check(&graph, start, &order, budget)?;
    overlap::check(&graph, &order, budget)?;
    translate::translate(&graph, start, &order, budget)
}
