//! What each statement does. It sees the scope, and returns the change to make to it.

mod bind;
mod dispatch;
mod execution;
mod explain;
mod rewrite;
mod save;
mod scan;
mod settings;
mod show;
mod trees;

pub use dispatch::execute;
pub use execution::Effect;
