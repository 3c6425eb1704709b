//! The `eqta-repl` command: arguments, the terminal, and the exit status.
//!
//! A session knows nothing of terminals. It writes its results to a stream, and tells its host
//! about everything else. `console` is that host, and [`main`] feeds the session its files, each
//! `-e`, and then whatever `input` brings. `output` decides how things look, and `process` how it
//! all ends.
//!
//! This module is public only so that `main.rs` can reach it. It is no part of the library's
//! interface.

mod arguments;
mod check;
mod console;
#[cfg(fuzzing)]
pub mod fuzz;
mod input;
mod output;
mod process;

use crate::base::decode::{self, Decoded};
use crate::base::{Diagnostic, Source};
use crate::session::{Ending, Interpreter};
use crate::{files, lsp};
use arguments::{Arguments, Style};
use clap::Parser;
use console::Console;
use input::{lines, prompt};
use output::colours;
use process::signals;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

/// What a shell reports for a command that a closed pipe ended.
const PIPE_CLOSED: u8 = 141;

/// Runs the command with the process's arguments.
pub fn main() -> ExitCode {
    // Help and usage errors are printed before `--color` is known.
    colours::choose(clap::ColorChoice::Auto);
    let mut arguments = Arguments::parse();
    arguments.execute.extend(arguments.comparison());
    if let Some(printed) = arguments.print_manual() {
        return printed;
    }
    if arguments.lsp {
        let served =
            lsp::serve(&mut io::stdin().lock(), &mut io::stdout().lock(), arguments.strict);
        return if matches!(served, Ok(true)) { ExitCode::SUCCESS } else { ExitCode::FAILURE };
    }
    let console = Console::new(arguments.color, arguments.diagnostics == Style::Short);
    let mut interpreter = Interpreter {
        options: arguments.options(),
        watch: console.watch(),
        ..Interpreter::default()
    };
    interpreter.scope.limits = arguments.limits();
    interpreter.scope.switches.is_strict = arguments.strict;
    interpreter.scope.switches.has_external_files = arguments.external_files;

    let script_count = arguments.files.len() + arguments.execute.len();
    if arguments.check {
        let scripts = (0..script_count.max(1))
            .map(|index| script(&arguments, index, &mut interpreter))
            .collect();
        return ExitCode::from(check::check(scripts, &interpreter, &console) as u8);
    }

    let mut ending = Ending::Finished;
    for index in 0..script_count {
        interpreter.options.has_later_input = index + 1 < script_count;
        let script = script(&arguments, index, &mut interpreter);
        ending = console.run(&mut interpreter, script);
        if ending != Ending::Finished {
            break;
        }
    }
    interpreter.options.has_later_input = false;
    let is_interactive = arguments.interactive
        || arguments.stream
        || (arguments.files.is_empty() && arguments.execute.is_empty());
    if is_interactive && matches!(ending, Ending::Finished | Ending::Failed) {
        if arguments.stream {
            ending = lines::stream(&mut interpreter, &console);
        } else if io::stdin().is_terminal() {
            ending = prompt::converse(&mut interpreter, &console);
        } else {
            let script = standard_input(&mut interpreter);
            ending = console.run(&mut interpreter, script);
        }
    }
    let status = match ending {
        Ending::Cancelled => signals::INTERRUPTED,
        Ending::Closed => PIPE_CLOSED,
        _ => interpreter.status as u8,
    };
    // The system takes the memory back faster than dropping would.
    std::mem::forget(interpreter);
    ExitCode::from(status)
}

/// The script of this number, among the files and then the `-e`. Past those it is standard input.
fn script(
    arguments: &Arguments,
    index: usize,
    interpreter: &mut Interpreter,
) -> Result<Decoded, Diagnostic> {
    match arguments.files.get(index) {
        Some(path) if path != Path::new("-") => {
            files::read_file(path, &interpreter.untimed_budget())
        }
        None if let Some(statements) = arguments.execute.get(index - arguments.files.len()) => {
            let name = if arguments.compare.is_some() { "<--compare>" } else { "<-e>" };
            Ok((Source::new(name, None, statements.clone()), None))
        }
        _ => standard_input(interpreter),
    }
}

fn standard_input(interpreter: &mut Interpreter) -> Result<Decoded, Diagnostic> {
    // A terminal can be read again after its end.
    interpreter.options.is_stdin_spent = !io::stdin().is_terminal();
    let budget = interpreter.untimed_budget();
    decode::read(files::open_standard_input(&budget)?, 0, files::STANDARD_INPUT, None, &budget)
}
