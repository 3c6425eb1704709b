//! The interactive loop, on rustyline.
//!
//! Each turn reads a line. Once the lines make a whole statement, it goes into the history and runs
//! as a small script. The editor sees one line at a time, so its [`Helper`] carries the earlier
//! lines and the session's names, which completion and colour need.
//!
//! On a dumb terminal there is no editor, and lines come straight from standard input.

use super::highlight::highlight;
use super::history::{History, MOST_ENTRIES};
use super::lines::{Entry, Lines};
use crate::base::limits::Stop;
use crate::base::{Diagnostic, Source};
use crate::cli::console::Console;
use crate::cli::output::colours;
use crate::editor::complete;
use crate::resolve::Scope;
use crate::session::{Ending, Host, Interpreter, Status};
use owo_colors::OwoColorize;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::MemHistory;
use rustyline::{Behavior, ColorMode, CompletionType, Config, Editor};
use std::borrow::Cow;
use std::cell::Cell;
use std::io::{self, Write};
use std::path::Path;

const BANNER: [&str; 3] = [
    concat!("eqta ", env!("CARGO_PKG_VERSION"), ": regular tree expressions and tree automata"),
    "Try `let E = f(a, a)*a .a b`, then `check f(b, b) in E` or `explain E`.",
    "`help` lists the statements, Tab completes, and Ctrl-D leaves.",
];

/// A longer line is not coloured, since that is redone at every key.
const LONGEST_HIGHLIGHTED: usize = 4000;

/// Runs the prompt until the user leaves. What goes wrong there has been seen, so it does not count
/// for the exit status.
pub fn converse(interpreter: &mut Interpreter, console: &Console) -> Ending {
    let status = interpreter.status;
    console.signals.converse();
    console.signals.protect_terminal();
    console.page_long_results();
    if !interpreter.options.quiet {
        for line in BANNER {
            console.aside(line);
        }
    }
    let ending = read_and_run(interpreter, console);
    console.signals.terminal().restore();
    interpreter.status = match &ending {
        Ok(_) => status,
        Err(error) => {
            console.diagnose(&Diagnostic::error(format!("cannot read from the terminal: {error}")));
            Status::Error
        }
    };
    ending.unwrap_or(Ending::Failed)
}

fn read_and_run(interpreter: &mut Interpreter, console: &Console) -> rustyline::Result<Ending> {
    let config = Config::builder()
        .max_history_size(MOST_ENTRIES)?
        .completion_type(CompletionType::List)
        .behavior(Behavior::PreferTerm)
        .color_mode(if console.has_colour { ColorMode::Forced } else { ColorMode::Disabled })
        .build();
    let memory = MemHistory::with_config(&config);
    let mut editor: Editor<Helper, MemHistory> = Editor::with_history(config, memory)?;
    let (history, entries) = History::open();
    for entry in entries {
        editor.add_history_entry(entry)?;
    }
    // These are the terminals on which rustyline does not edit.
    let is_dumb = std::env::var("TERM")
        .is_ok_and(|name| ["dumb", "cons25", "emacs"].contains(&&*name.to_lowercase()));
    console.signals.terminal().save(is_dumb)?;
    let mut plain = is_dumb.then(|| Lines::new(interpreter));
    let mut entry = Entry::default();
    loop {
        editor.set_helper(Some(Helper {
            scope: interpreter.scope.clone(),
            earlier: entry.text.clone(),
            is_submitted: Cell::new(false),
        }));
        let prompt = if entry.text.is_empty() { "eqta> " } else { "  ... " };
        console.signals.forget_interrupt();
        let read = match &mut plain {
            Some(lines) => read_plainly(lines, prompt),
            None => editor.readline(prompt),
        };
        editor.set_helper(None);
        match read {
            Ok(line) if entry.push(&line) => {}
            Ok(_) => continue,
            Err(ReadlineError::Eof) if entry.text.is_empty() => return Ok(Ending::Finished),
            Err(ReadlineError::Eof) => {}
            Err(ReadlineError::Interrupted) => entry = Entry::default(),
            Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                console.diagnose(
                    &Diagnostic::error("the terminal sent text that is not UTF-8")
                        .help("set its encoding to UTF-8"),
                );
                entry = Entry::default();
            }
            Err(error) => return Err(error),
        }
        let text = std::mem::take(&mut entry).text;
        if editor.add_history_entry(text.trim_end())? {
            let _ = history.append(text.trim_end());
        }
        console.signals.forget_interrupt();
        let ending = console.run(interpreter, Ok((Source::new("<prompt>", None, text), None)));
        if matches!(ending, Ending::Quit | Ending::Closed) {
            return Ok(ending);
        }
    }
}

/// Reads a line on a dumb terminal. rustyline could do that too, but would not notice Ctrl-C.
fn read_plainly(lines: &mut Lines, prompt: &str) -> rustyline::Result<String> {
    write!(io::stdout(), "{prompt}").and_then(|()| io::stdout().flush())?;
    match lines.next() {
        Ok(Some((line, _))) => Ok(line),
        Ok(None) => Err(ReadlineError::Eof),
        Err(error) if error.stop == Some(Stop::Cancelled) => {
            writeln!(io::stdout())?;
            Err(ReadlineError::Interrupted)
        }
        Err(error) => Err(io::Error::other(error.message.clone()).into()),
    }
}

struct Helper {
    scope: Scope,
    /// The lines of an unfinished statement.
    earlier: String,
    /// Whether the line is being drawn for the last time. No pair of brackets is marked then.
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
        let (start, candidates) =
            complete(&format!("{}{}", self.earlier, &line[..cursor]), &self.scope, Path::new(""));
        Ok((start.saturating_sub(self.earlier.len()), candidates))
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        if self.earlier.len() + line.len() > LONGEST_HIGHLIGHTED {
            return Cow::Borrowed(line);
        }
        let cursor = if self.is_submitted.get() { None } else { Some(self.earlier.len() + cursor) };
        highlight(&format!("{}{line}", self.earlier), self.earlier.len(), cursor, &self.scope)
            .into()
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
