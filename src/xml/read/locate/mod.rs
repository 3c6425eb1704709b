//! Finds the file that a schema names.
//!
//! Schemas often name their modules by a web address or a public identifier. Nothing is ever
//! fetched. Instead, XML catalogs map such names to files on this computer.

mod catalog;
mod resolver;
#[cfg(test)]
mod tests;

pub use super::markup::{Address, scheme};
pub use resolver::{Open, Resolver};
