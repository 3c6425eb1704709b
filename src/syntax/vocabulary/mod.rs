//! The words of the language, each listed once with its spelling and its help. Parsing, quoting,
//! execution, `help`, completion and "did you mean" all read these tables.

mod commands;
mod fit;
mod notions;
mod operations;
mod options;
mod topics;
mod views;
mod word;

pub use commands::{BlockKind, Command, Connective, Heading, Property};
pub use fit::Fit;
pub use notions::{Notion, Sign};
pub use operations::Operation;
pub use options::{Format, ScanMode, Setting, Switches};
pub use topics::Topic;
pub use views::View;
pub use word::{Help, Word};
