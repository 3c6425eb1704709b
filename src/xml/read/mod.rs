//! From bytes to the tags and declarations of XML.

pub mod document;
pub mod locate;
pub mod markup;
pub mod subset;
