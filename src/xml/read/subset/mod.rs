//! The markup declarations of a DTD, in a document's internal subset or in files of their own.

mod attributes;
mod declarations;
mod doubts;
mod elements;
mod entities;
mod input;
mod parser;

pub use declarations::{
    AttributeDefinition, AttributeType, Content, Declarations, Particle, Presence,
};
pub use input::ExternalId;
pub use parser::{read_doctype, read_external};
