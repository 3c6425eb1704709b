//! Finds the file that a schema names. An address is only ever looked up, never fetched.

mod address;
mod catalog;
mod resolver;
#[cfg(test)]
mod tests;

pub use address::{Address, scheme};
pub use resolver::{Open, Resolver};
