//! Runs the trees of a treebank one after another, and reports on each.

use super::text::Text;
use super::tree::{Fault, Run, Runner};
use crate::base::limits::Budget;
use crate::base::transcode::Transcoded;
use crate::base::{Diagnostic, decode};
use crate::scan::batch::MOST_EXPLAINED;
use crate::scan::batch::{Finding, Outcome, Totals, text_of};
use crate::scan::machine::Machine;
use crate::scan::task::{Event, Scan};
use crate::syntax::vocabulary::ScanMode;

pub fn scan(
    scan: &Scan,
    machine: Machine,
    stream: Transcoded,
    budget: &Budget,
    listen: &mut dyn FnMut(Event) -> Result<(), Diagnostic>,
) -> Result<Totals, Diagnostic> {
    let mut runner =
        Runner::new(machine, scan.mode == Some(ScanMode::Matches), scan.length.is_some());
    let (mut text, mut totals) = (Text::new(stream.bytes, scan.name), Totals::default());
    // `encodings` says whether UTF-8 has been seen, and whether Windows-1252 has.
    let (mut at, mut encodings) = (0, [stream.is_unicode, false]);
    loop {
        let (start, run) = runner.next(&text, at, budget)?;
        let (outcome, end, fault) = match run {
            Run::Tree { is_accepted: true, end } => (Outcome::Accepted, end, None),
            Run::Tree { end, .. } => (Outcome::Rejected, end, None),
            Run::Malformed { fault, at, end } => (Outcome::Malformed, end, Some((fault, at))),
            Run::Unfinished => {
                listen(Event::CaughtUp)?;
                if text.is_whole {
                    return Ok(totals);
                }
                at = text.read_on(start, budget)?;
                runner.moved();
                scan.length.inspect(|&length| budget.report_bytes(text.read, length));
                continue;
            }
        };
        for (encoding, word) in runner.encodings() {
            if encodings[1 - encoding] {
                let label =
                    ["this is UTF-8, unlike an earlier word", "this is not UTF-8"][encoding];
                return Err(text.point(decode::mixed_encodings(), word, label));
            }
            if !std::mem::replace(&mut encodings[encoding], true) && encoding == 1 {
                listen(Event::Remark(decode::guessed_windows_1252(scan.name)))?;
            }
        }
        if let Some((fault, at)) = fault.filter(|_| (totals.malformed as usize) < MOST_EXPLAINED) {
            listen(Event::Remark(explain(fault, at, &text)))?;
        }
        totals.count(outcome);
        if outcome.is_listed_by(scan.mode) {
            let line = text.line(start);
            let bytes = text.bytes()[start..end].trim_ascii_end();
            let tree = text_of(bytes).unwrap_or_else(|| String::from_utf8_lossy(bytes));
            listen(Event::Found(line, Finding::Line(outcome, tree)))?;
        }
        for offset in
            runner.matches.iter().filter(|_| fault.is_none()).flat_map(|found| found.accepted())
        {
            let (line, column) = text.place(offset as usize);
            listen(Event::Found(line, Finding::Match(column)))?;
        }
        at = end;
    }
}

fn explain(fault: Fault, at: usize, text: &Text) -> Diagnostic {
    let escapes = "treebanks write a bracket in the text as `-LRB-` or `-RRB-`";
    let (message, label, help) = match fault {
        Fault::Unclosed => ("a tree lacks a `)`", "this one is never closed", escapes),
        Fault::Overclosed => ("a tree has a `)` too many", "this closes nothing", escapes),
        Fault::Unlabelled => (
            "a node has no label",
            "a word must follow this",
            "only a bracket around one whole tree can go without",
        ),
        Fault::Outside => (
            "there is text between the trees",
            "a tree starts with `(`",
            "between trees, `#` and `;` start a comment",
        ),
    };
    text.point(Diagnostic::error(message).help(help), at, label)
}
