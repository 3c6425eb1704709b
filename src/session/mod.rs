//! Runs statements.
//!
//! Each statement is first resolved into a plan, against a scope that it cannot change. Then the
//! plan is evaluated and the result is written. Only at the end is the statement's *effect*
//! applied, such as the binding of a name. So a statement that fails leaves the session as it was.
//!
//! | where | its job |
//! |---|---|
//! | `interpreter`, `runner` | the state of a session; scripts, and the scripts that they load |
//! | `loops` | the loops that are under way |
//! | `evaluate/` | from a plan to values and answers |
//! | `statements/` | what each statement does with those |
//! | `importer`, `submission` | the files that a statement reads; a script among them |
//! | `host`, `output` | where diagnostics go; where results go |

mod evaluate;
mod host;
mod importer;
mod interpreter;
mod loops;
mod output;
mod runner;
mod statements;
mod submission;

pub use evaluate::{Evaluator, Placed, as_expression, fill, require_ranked};
pub use host::Host;
pub use importer::{Files, not_a_script};
pub use interpreter::{Ending, Interpreter, Options, Status};
pub use output::{Destination, diagnostic_fields};
pub use statements::{bare_action, help_page, named_alphabet};
