//! Statements that come a line at a time, from a person or from a program.
//!
//! After `let E = f(a,` more must follow, and after `let E = a` the writer awaits an answer. An
//! [`Entry`] gathers lines until no bracket is open and no operator is waiting for its operand.
//! [`Lines`] reads them from standard input where there is no line editor.

use crate::base::decode::{Decoded, decode, unreadable};
use crate::base::limits::{Budget, Stop};
use crate::base::transcode::transcode;
use crate::base::{Diagnostic, Source};
use crate::cli::console::Console;
use crate::files::{self, STANDARD_INPUT};
use crate::session::{Ending, Interpreter};
use crate::syntax::keywords::is_unfinished;
use std::io::{BufRead, BufReader, Read};

/// The lines of a statement that is not finished yet.
#[derive(Default)]
pub struct Entry {
    pub text: String,
    /// A brace is known to be open, so only a line with a `}` can finish it.
    is_in_block: bool,
}

impl Entry {
    /// Adds a line, and says whether that submits the entry. A blank line always does.
    pub fn push(&mut self, line: &str) -> bool {
        self.text.push_str(line);
        // Reading the whole entry again at each line would take quadratic time. So that is the last
        // resort, after what is known of the block and what the new line shows by itself.
        self.is_in_block &= !line.contains('}');
        let goes_on = !line.trim().is_empty()
            && (self.is_in_block || is_unfinished(line) || is_unfinished(&self.text));
        self.is_in_block |= line.trim_end().ends_with('{') && is_unfinished(line);
        if goes_on {
            self.text.push('\n');
        }
        !goes_on
    }
}

/// Standard input, without line editing.
pub struct Lines {
    reader: Option<Box<dyn BufRead>>,
    budget: Budget,
}

impl Lines {
    pub fn new(interpreter: &Interpreter) -> Lines {
        Lines { reader: None, budget: interpreter.untimed_budget() }
    }

    /// The next line without its end, and a warning if its encoding was a guess.
    pub fn next(&mut self) -> Result<Option<(String, Option<Diagnostic>)>, Diagnostic> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            unopened => {
                let text = transcode(files::open_standard_input(&self.budget)?, STANDARD_INPUT)?;
                unopened.insert(Box::new(BufReader::new(text.bytes)))
            }
        };
        let mut line = Vec::new();
        let mut limited = reader.take(self.budget.limits.max_bytes() as u64 + 1);
        if limited
            .read_until(b'\n', &mut line)
            .map_err(|error| unreadable(STANDARD_INPUT, &error))?
            == 0
        {
            return Ok(None);
        }
        self.budget.allow_bytes(line.len(), "the length of a line")?;
        let (text, warning) = match String::from_utf8(line) {
            Ok(text) => (text, None),
            // If no encoding fits, the lexer gets the damaged line. It reports the place, and the
            // stream goes on.
            Err(error) => decode(error.as_bytes().to_vec(), STANDARD_INPUT)
                .unwrap_or_else(|_| (String::from_utf8_lossy(error.as_bytes()).into_owned(), None)),
        };
        Ok(Some((text.trim_end_matches(['\n', '\r']).to_owned(), warning)))
    }
}

/// Runs `--stream`, which answers each statement as soon as it is complete.
pub fn stream(interpreter: &mut Interpreter, console: &Console) -> Ending {
    console.signals.converse();
    (interpreter.options.is_stream, interpreter.options.is_stdin_spent) = (true, true);
    let (mut lines, mut entry, mut warning) = (Lines::new(interpreter), Entry::default(), None);
    let (mut first_line, mut count) = (1, 0);
    loop {
        let is_last = match lines.next() {
            Ok(Some((line, guess))) => {
                (count, warning) = (count + 1, warning.or(guess));
                if !entry.push(&line) {
                    continue;
                }
                false
            }
            Ok(None) => true,
            // An interrupt that came too late for its statement has nothing to cancel.
            Err(error) if error.stop == Some(Stop::Cancelled) => {
                console.signals.forget_interrupt();
                continue;
            }
            Err(error) => return console.run(interpreter, Err(error)),
        };
        let source =
            Source::line_of_stream(STANDARD_INPUT, first_line, std::mem::take(&mut entry).text);
        let script: Decoded = (source, warning.take());
        first_line = count + 1;
        match console.run(interpreter, Ok(script)) {
            ending @ (Ending::Quit | Ending::Closed) => return ending,
            _ if is_last => return Ending::Finished,
            _ => console.signals.forget_interrupt(),
        }
    }
}
