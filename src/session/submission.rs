//! `import("x.tre", "Name")`: one binding of a script that is not trusted.
//!
//! The script may be a student's, and the session may hold the answers. So it runs in a session of
//! its own, from which nothing comes out but the value:
//!
//! | it tries to | and |
//! |---|---|
//! | print, write a file, or assert | nothing happens |
//! | read a file | that is an error |
//! | raise a limit, or leave strict mode | the setting stays as it is |
//! | run for long | it has only the time that the importing statement has |
//! | `quit` | only the script ends |

use super::host::Host;
use super::interpreter::{Ending, Interpreter, Options};
use crate::base::decode::Decoded;
use crate::base::{Diagnostic, Span, excerpt};
use crate::language::Value;
use crate::resolve::{Context, Exactness};
use std::cell::RefCell;
use std::io::{self, Write};

/// How a script is run. The runner passes this in, since it is the runner that comes here.
pub type Run =
    fn(&mut Interpreter, Result<Decoded, Diagnostic>, &mut dyn Write, &dyn Host) -> Ending;

/// The value that `script` binds to `name`. `span` is where its path is written.
pub fn binding(
    context: Context,
    span: Span,
    script: Decoded,
    name: Option<&str>,
    run: Run,
) -> Result<Value, Diagnostic> {
    let file = script.0.name.clone();
    let Some(name) = name else {
        return Err(Diagnostic::error(format!(
            "{file} is a script, so `import` needs one of its names"
        ))
        .at(span, "named here")
        .help("write `import(\"file.tre\", \"Name\")`, or run all of it with `load`"));
    };
    let mut own = Interpreter {
        scope: context.scope.emptied(),
        options: Options { quiet: true, is_dry: true, ..Options::default() },
        watch: context.budget.inner_watch(),
        ceiling: Some((context.scope.limits.clone(), context.scope.switches)),
        ..Interpreter::default()
    };
    own.scope.is_confined = true;
    let first_error = FirstError::default();
    if let Ending::Failed | Ending::Cancelled =
        run(&mut own, Ok(script), &mut io::sink(), &first_error)
        && let Some(error) = first_error.0.take()
    {
        return Err(error.at(span, "imported here"));
    }
    let Some(value) = own.scope.bindings.get(name) else {
        let error = Diagnostic::error(format!("{file} does not bind `{}`", excerpt(name)))
            .at(span, "imported here");
        return Err(match own.scope.definitions.get(name) {
            Some(_) => error.help("it is a definition there, and only a value can be imported"),
            None => error.suggest(
                own.scope.nearest_name(name),
                "the script needs a `let` or a `build` of that name",
            ),
        });
    };
    if let Some(Exactness::Inexact(reason)) = own.scope.exactness(name) {
        (context.remark)(Diagnostic::note(format!(
            "this rests on an inexact completion, whose terms only may be reachable: {reason}"
        )));
    }
    Ok(value.clone())
}

/// Keeps the error that stopped a script, and drops all else that it says.
#[derive(Default)]
struct FirstError(RefCell<Option<Diagnostic>>);

impl Host for FirstError {
    fn diagnose(&self, _: &Diagnostic) {}

    fn fail(&self, error: &Diagnostic) {
        self.0.borrow_mut().get_or_insert_with(|| error.clone());
    }
}
