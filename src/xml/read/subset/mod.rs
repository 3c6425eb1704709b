//! Reads the declarations of a DTD.
//!
//! XML calls them the internal subset where they stand within a document's `<!DOCTYPE a […]>`, and
//! the external subset where they have files of their own. One parser reads both. The internal
//! subset is stricter: it has no conditional sections, refers to parameter entities only between
//! declarations, and loads a file only if the user allows it.

mod attributes;
mod declarations;
mod doubts;
mod elements;
mod entities;
mod input;
mod parser;
mod validity;

pub use declarations::{
    AttributeDefinition, AttributeType, Content, Declarations, Particle, Presence,
};
pub use input::ExternalId;
pub use parser::{read_doctype, read_external};
