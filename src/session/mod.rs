//! Runs statements.
//!
//! Each statement is first resolved into a plan, against a scope that it cannot change. Then the
//! plan is evaluated and the result is written. Only at the end is the statement's *effect*
//! applied, such as the binding of a name. So a statement that fails leaves the session as it was.
//!
//! | where | its job |
//! |---|---|
//! | `interpreter`, `runner` | the state of a session; scripts, and the scripts that they load |
//! | `evaluate/` | from a plan to values and answers |
//! | `statements/` | what each statement does with those |
//! | `importer` | the files that a statement reads |
//! | `host`, `output` | where diagnostics go; where results go |

mod evaluate;
mod host;
mod importer;
mod interpreter;
mod output;
mod runner;
mod statements;

pub use evaluate::Evaluator;
pub use host::Host;
pub use importer::Files;
pub use interpreter::{Interpreter, Options, Status};
pub use runner::Ending;
