//! What each statement does. It sees the scope, and returns the change to make to it.

mod bind;
mod define;
mod dispatch;
mod execution;
mod explain;
mod faults;
mod rewrite;
mod save;
mod scan;
mod settings;
mod show;
mod trees;
mod words;

pub use dispatch::{Surroundings, execute};
pub use execution::Effect;
pub use words::{bare_action, help_page, named_alphabet};
