//! Turns neutral shapes into text, JSON, CSV, HTML, LaTeX and pictures.
//!
//! A view describes itself once, as a [`Document`] of prose, tables, trees and graphs, and so gets
//! every format:
//!
//! ```text
//! view --> Document --> write -------------> text, JSON, CSV, DOT
//!                   --> layout --> write --> SVG, TikZ, and the pictures in HTML and LaTeX
//! ```
//!
//! Rows and their text are produced as they are written, so a table may be larger than memory. The
//! writers know nothing of tree automata. Names come from users, so each writer escapes whatever
//! would be markup or a command in its format.

mod arrows;
mod document;
mod json;
mod layout;
mod text;
mod write;

pub use document::{
    Document, Edge, Figure, Forest, Graph, Part, Picture, Plot, Series, Shape, Table, Vertex,
};
pub use json::Json;
pub use text::{Emit, Role, Text, harmless};
pub use write::{Screen, write_json_line, write_json_text};
