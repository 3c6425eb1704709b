//! What the fuzzer needs beyond the public library: the parts that face a terminal.
//!
//! Highlighting, completion and the drawing of diagnostics all cut text at offsets, and they meet
//! text that is half typed. So each input of the fuzzer goes through them, after it has run.

use super::input::highlight;
use super::output::report;
use crate::base::{Diagnostic, decode};
use crate::editor::{Checker, Index, colours, complete};
use crate::render::Screen;
use crate::resolve::Scope;
use crate::session::{Host, Interpreter};
use std::path::Path;
use std::time::Duration;

pub use crate::xml::fuzz as xml;

struct NarrowTerminal;

impl Host for NarrowTerminal {
    fn diagnose(&self, diagnostic: &Diagnostic) {
        report::render(diagnostic, false);
    }

    fn screen(&self) -> Screen {
        Screen { columns: Some(30), ..Screen::default() }
    }
}

/// Decodes, checks, runs, highlights and completes a script, within small limits.
pub fn exercise(bytes: &[u8]) {
    let mut interpreter = Interpreter::default();
    interpreter.options.keep_going = true;
    let limits = &mut interpreter.scope.limits;
    (limits.max_nodes, limits.max_rules, limits.max_subsets) = (500, 60, 50);
    limits.max_calls = 50;
    limits.timeout = Some(Duration::from_millis(50));
    let script = decode::read(bytes, 0, "fuzz", None, &interpreter.budget());
    let text = script.as_ref().map(|(source, _)| source.text.clone()).unwrap_or_default();
    if let Ok((source, _)) = &script {
        let (budget, read) =
            (interpreter.budget(), |_: &Path| Err(Diagnostic::error("no file is read")));
        let mut checker = Checker::new(Scope::default(), &budget, &read);
        checker.index = Some(Index::default());
        checker.script(script.clone());
        for finding in &checker.findings {
            NarrowTerminal.diagnose(&finding.diagnostic);
        }
        colours(source, &checker.index.unwrap_or_default());
    }
    // No input may name a file or lift a limit.
    let letters: String = text.to_lowercase().chars().filter(char::is_ascii_alphabetic).collect();
    let has_quote = text.contains(['"', '\'', '“', '”', '„', '«', '‘']);
    let words = ["load", "save", "scan", "import", "xmldocument", "timeout", "max"];
    if words.iter().any(|word| letters.contains(word))
        || (has_quote && (letters.contains("to") || letters.contains("for")))
    {
        return;
    }
    interpreter.run(script, &mut std::io::sink(), &NarrowTerminal);
    highlight::highlight(&text, 0, Some(text.len()), &interpreter.scope);
    complete(&text, &interpreter.scope, Path::new(""));
}
