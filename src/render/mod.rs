//! A few neutral shapes, and a writer for each format.
//!
//! A view describes itself as a [`Document`] of prose, tables, trees and graphs, and so gets every
//! format. Rows and their text are produced as they are written, so a table may be larger than
//! memory. The writers know nothing of tree automata, and each keeps any name harmless in its format.

mod arrows;
mod document;
mod json;
mod layout;
mod text;
mod write;

pub use document::{Document, Edge, Figure, Forest, Graph, Part, Picture, Shape, Table, Vertex};
pub use json::Json;
pub use text::{Emit, Role, Text, harmless};
pub use write::{Screen, write_json_line, write_json_text};
