//! The interactive loop, on rustyline.

use super::completion::complete;
use super::console::Console;
use super::highlight::highlight;
use super::{colours, history};
use crate::session::{Ending, Host, Interpreter, Scope, Status};
use crate::syntax::keywords::is_unfinished;
use crate::syntax::{Diagnostic, Source};
use owo_colors::OwoColorize;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};
use std::borrow::Cow;
use std::cell::Cell;

const BANNER: [&str; 3] = [
    concat!("eqta ", env!("CARGO_PKG_VERSION"), ": regular tree expressions and tree automata"),
    "Try `let E = f(a, a)*a .a b`, then `check f(b, b) in E` or `explain E`.",
    "`help` lists the statements, Tab completes, and Ctrl-D leaves.",
];

/// A longer line is not coloured, since that is redone at every key.
const LONGEST_HIGHLIGHTED: usize = 4000;

/// What goes wrong at the prompt has been seen there, so it does not count for the exit status.
pub fn converse(interpreter: &mut Interpreter, console: &Console) {
    let status = interpreter.status;
    console.catch_interrupts(false);
    if !interpreter.options.quiet {
        BANNER.iter().for_each(|line| console.aside(line));
    }
    interpreter.status = match read_and_run(interpreter, console) {
        Ok(()) => status,
        Err(error) => {
            console.diagnose(&Diagnostic::error(format!("cannot read from the terminal: {error}")));
            Status::Error
        }
    };
}

fn read_and_run(interpreter: &mut Interpreter, console: &Console) -> rustyline::Result<()> {
    let config = Config::builder()
        .max_history_size(100_000)?
        .completion_type(CompletionType::List)
        .behavior(Behavior::PreferTerm)
        .color_mode(if console.has_colour { ColorMode::Forced } else { ColorMode::Disabled })
        .build();
    let mut editor: Editor<Helper, FileHistory> = Editor::with_config(config)?;
    // History is a convenience, so one that cannot be read or written is no error.
    let history = history::file();
    let _ = history.as_ref().map(|path| editor.load_history(path));
    let mut entry = String::new();
    loop {
        editor.set_helper(Some(Helper {
            scope: interpreter.scope.clone(),
            earlier: entry.clone(),
            is_submitted: Cell::new(false),
        }));
        let read = editor.readline(if entry.is_empty() { "eqta> " } else { "  ... " });
        editor.set_helper(None);
        match read {
            Ok(line) => {
                entry.push_str(&line);
                if !line.trim().is_empty() && is_unfinished(&entry) {
                    entry.push('\n');
                    continue;
                }
            }
            Err(ReadlineError::Eof) if entry.is_empty() => return Ok(()),
            Err(ReadlineError::Eof) => {}
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                console.diagnose(
                    &Diagnostic::error("the terminal sent text that is not UTF-8")
                        .help("set its encoding to UTF-8"),
                );
                entry.clear();
            }
            Err(error) => return Err(error),
        }
        let text = std::mem::take(&mut entry);
        if editor.add_history_entry(text.trim_end())? {
            let _ = history.as_ref().map(|path| editor.append_history(path));
        }
        console.forget_interrupt();
        if console.run(interpreter, Ok((Source::new("<prompt>", None, text), None))) == Ending::Quit {
            return Ok(());
        }
    }
}

struct Helper {
    scope: Scope,
    /// The lines of an unfinished statement.
    earlier: String,
    /// The line is being drawn for the last time, so no bracket is current.
    is_submitted: Cell<bool>,
}

impl Completer for Helper {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &rustyline::Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let (start, candidates) = complete(&format!("{}{}", self.earlier, &line[..cursor]), &self.scope);
        Ok((start.saturating_sub(self.earlier.len()), candidates))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.earlier.len() + line.len() > LONGEST_HIGHLIGHTED {
            return Cow::Borrowed(line);
        }
        let cursor = (!self.is_submitted.get()).then_some(self.earlier.len() + cursor);
        highlight(&format!("{}{line}", self.earlier), self.earlier.len(), cursor, &self.scope).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        prompt.style(colours::FAINT).to_string().into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_submitted.set(kind == CmdKind::ForcedRefresh);
        line.len() <= LONGEST_HIGHLIGHTED
    }
}

impl rustyline::hint::Hinter for Helper {
    type Hint = String;
}

impl rustyline::validate::Validator for Helper {}

impl rustyline::Helper for Helper {}
