//! The `scan` statement: its input, and what each mode prints.

use super::execution::Execution;
use crate::base::{Diagnostic, Severity};
use crate::language::{Kind, Language};
use crate::render::{Document, Json, Screen, Text, harmless, write_json_line};
use crate::scan::{Event, Finding, Form, Scan, Totals};
use crate::session::importer::Stream;
use crate::session::output::{Destination, json_warnings};
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::{Command, Format, ScanMode};
use std::io::{self, Write};

impl Execution<'_, '_> {
    pub fn scan(
        &mut self,
        mode: Option<ScanMode>,
        stream: Stream,
        language: Operand,
    ) -> Result<Totals, Diagnostic> {
        let (context, budget, options) = (self.context, self.context.budget, self.output.options);
        let offered = [Format::Text, Format::Json, Format::Latex, Format::Html];
        let destination = Destination::new(
            context,
            self.clause,
            &offered[..if mode.is_some() { 2 } else { 4 }],
            options.json,
        )?;
        let Stream { input, name, length, outside } = stream;
        let threads = options.thread_count();
        let value = self.evaluator.value(language)?;
        let is_validation = input.form == Form::Xml && mode != Some(ScanMode::Matches);
        let schema = value.value.large_schema().filter(|_| is_validation);
        let language = match input.form {
            _ if schema.is_some() => Language::any_unranked(budget)?,
            Form::Ranked => self.evaluator.as_language(&value)?,
            Form::Bracketed | Form::Treebank | Form::Xml => self.evaluator.as_unranked(&value)?,
        };
        let schema = schema.map(|lazy| &lazy.schema);
        let scan =
            Scan { language: &language, schema, name: &name, length, mode, threads, outside };
        let (reporter, turn) = (self.output.reporter, self.output.turn_field());
        let (mut fault, mut matches) = (None, 0usize);
        let (mut errors, mut result) = (Vec::new(), Ok(Totals::default()));
        let run = |screen: Screen, out: &mut dyn Write| {
            let mut written = Ok(());
            result = scan.run(input, budget, &mut |event| {
                written = match event {
                    Event::Found(line, finding) => {
                        matches += 1;
                        let closing = || {
                            let mut fields =
                                vec![("warnings", json_warnings(&reporter.warnings.borrow()))];
                            fields.extend(turn.clone().map(|turn| ("for", Json::Plain(turn))));
                            fields
                        };
                        write_finding(
                            line,
                            finding,
                            mode,
                            destination.format,
                            &closing,
                            screen,
                            out,
                        )
                    }
                    Event::Fault { line, column, reason } => {
                        fault = Some((line, column, reason));
                        Ok(())
                    }
                    Event::CaughtUp => out.flush(),
                    Event::Remark(remark) => {
                        reporter.report(&remark);
                        reporter.verdict()?;
                        if remark.severity == Severity::Error {
                            errors.push(remark);
                        }
                        Ok(())
                    }
                };
                if written.is_ok() { Ok(()) } else { Err(Diagnostic::error("the output failed")) }
            });
            match (written, &result) {
                // The output's own error is the one to report.
                (Err(error), _) => {
                    result = Ok(Totals::default());
                    Err(error)
                }
                // A scan that fails must not leave half a file in place of the old one.
                (Ok(()), Err(_)) => Err(io::ErrorKind::Other.into()),
                (Ok(()), Ok(_)) => Ok(()),
            }
        };
        let mut text = Vec::new();
        let is_wrapped =
            options.json && destination.path.is_none() && destination.format != Format::Json;
        let written = match &destination.path {
            Some(file) if mode.is_some() => {
                self.output.write_file(file, budget, |out| run(Screen::default(), out))
            }
            _ if is_wrapped => self.output.stream(budget, |_, _| run(Screen::default(), &mut text)),
            _ => self.output.stream(budget, run),
        };
        for error in &errors {
            self.output.error_object(error);
        }
        let totals = result?;
        written?;

        let summary = format!(
            "{} accepted, {} rejected, {} malformed",
            totals.accepted, totals.rejected, totals.malformed
        );
        // The totals are of whole trees, and few of those in a corpus are what is looked for.
        let matches =
            (mode == Some(ScanMode::Matches) && language.kind() != Kind::Ranked).then_some(matches);
        let summary = match matches {
            Some(1) => format!("1 match; of the whole trees, {summary}"),
            Some(count) => format!("{count} matches; of the whole trees, {summary}"),
            None => summary,
        };
        let complaint = fault
            .as_ref()
            .map(|(line, column, reason)| format!("{name}:{line}:{column}: {reason}"));
        let document = || {
            let mut document =
                complaint.iter().cloned().fold(Document::titled(&*name), Document::prose);
            document.fields.extend(fault.clone().map(|(line, column, reason)| {
                (
                    "fault",
                    Json::object([
                        ("line", line.into()),
                        ("column", column.into()),
                        ("reason", reason.into()),
                    ]),
                )
            }));
            document.fields.extend(matches.map(|count| ("matches", count.into())));
            document
                .prose(summary.clone())
                .field("accepted", totals.accepted)
                .field("rejected", totals.rejected)
                .field("malformed", totals.malformed)
        };
        let write = self.output.writer(Command::Scan, document(), destination.format, budget);
        let write = |out: &mut dyn Write| write(Screen::default(), out);
        let counts = [
            ("accepted", totals.accepted),
            ("rejected", totals.rejected),
            ("malformed", totals.malformed),
        ];
        let mut row = Vec::from(counts.map(|(name, count)| (name, Text::number(count))));
        row.extend(matches.map(|count| ("matches", Text::number(count))));
        row.extend(complaint.clone().map(|complaint| ("message", complaint.into())));
        if self.tabulate(&Document::record(row))? {
            return Ok(totals);
        }
        match (mode, &destination.path) {
            (None, _) if !options.json => self.send(Command::Scan, document(), &destination)?,
            (Some(_), _) if !options.json => {
                for line in complaint.iter().chain([&summary]) {
                    reporter.host.aside(line);
                }
            }
            (None, Some(file)) => self.output.write_file(file, budget, write)?,
            (None, None) if is_wrapped => self.output.stream(budget, |_, _| write(&mut text))?,
            _ => {}
        }
        // Wherever the output went, the statement's object has the totals.
        if options.json {
            let mut object = document();
            object.fields.extend(destination.fields());
            object.fields.extend(
                is_wrapped.then(|| ("text", String::from_utf8_lossy(&text).into_owned().into())),
            );
            self.output.reply(Command::Scan, object, budget)?;
        }
        Ok(totals)
    }
}

fn write_finding(
    line: u64,
    finding: Finding,
    mode: Option<ScanMode>,
    format: Format,
    closing: &dyn Fn() -> Vec<(&'static str, Json<'static>)>,
    screen: Screen,
    out: &mut dyn Write,
) -> io::Result<()> {
    match (finding, format) {
        (Finding::Match(column), Format::Json) => write_json_line(
            "tree",
            [("line", line.into()), ("column", column.into())]
                .into_iter()
                .chain(closing())
                .collect(),
            out,
        ),
        (Finding::Match(column), _) => {
            // A file can have a match every few bytes, and `write!` would take longer than finding
            // it.
            let (mut left, mut right) = (itoa::Buffer::new(), itoa::Buffer::new());
            let mut text = [0; 32];
            let mut rest = &mut text[..];
            for part in [left.format(line), ":", right.format(column), "\n"] {
                rest.write_all(part.as_bytes())?;
            }
            let unused = rest.len();
            out.write_all(&text[..text.len() - unused])
        }
        (Finding::Line(outcome, text), Format::Json) => {
            let mut fields: Vec<(&str, Json)> = vec![
                ("line", line.into()),
                ("verdict", outcome.name().into()),
                ("tree", (&*text).into()),
            ];
            fields.extend(closing());
            write_json_line("tree", fields, out)
        }
        (Finding::Line(outcome, _), _) if mode == Some(ScanMode::Verdicts) => {
            writeln!(out, "{}", outcome.name())
        }
        (Finding::Line(_, text), _) if screen.columns.is_some() => text
            .lines()
            .try_for_each(|line| writeln!(out, "{}", harmless(&line.replace('\t', " ")))),
        (Finding::Line(_, text), _) => writeln!(out, "{text}"),
    }
}
