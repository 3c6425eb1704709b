//! `--check`: reports what is wrong in scripts, and runs none of them.

use super::console::Console;
use crate::base::decode::Decoded;
use crate::base::{Diagnostic, Severity};
use crate::editor::{Checker, Finding};
use crate::files;
use crate::render::write_json_line;
use crate::session::{Host, Interpreter, Status, diagnostic_fields};
use std::io;
use std::path::Path;

/// Checks the scripts as one session, which starts with the settings of `interpreter`.
pub fn check(
    scripts: Vec<Result<Decoded, Diagnostic>>,
    interpreter: &Interpreter,
    console: &Console,
) -> Status {
    let budget = interpreter.untimed_budget();
    let read = |path: &Path| files::read_file(path, &budget);
    let mut checker = Checker::new(interpreter.scope.clone(), &budget, &read);
    for script in scripts {
        checker.script(script);
    }
    let mut status = Status::Success;
    for Finding { diagnostic, .. } in &checker.findings {
        console.diagnose(diagnostic);
        let is_error = diagnostic.severity == Severity::Error;
        if is_error {
            status = Status::Error;
        }
        if interpreter.options.json {
            let kind = if is_error { "error" } else { "warning" };
            // If this fails, the diagnostic has already said what matters.
            let _ = write_json_line(kind, diagnostic_fields(diagnostic), &mut io::stdout());
        }
    }
    status
}
