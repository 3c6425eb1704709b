//! `scan faults`: which files a path stands for, and how their faults are printed.

use super::execution::Execution;
use crate::base::{Diagnostic, Span, counted};
use crate::files;
use crate::render::{Document, Json, Text, harmless, write_json_line};
use crate::scan::{Audit, Examined, Fault};
use crate::session::importer::Files;
use crate::session::interpreter::Status;
use crate::session::output::Destination;
use crate::syntax::ast::Operand;
use crate::syntax::lexer::unquoted;
use crate::syntax::vocabulary::{Command, Format};
use std::io::{self, Write};
use std::path::PathBuf;

impl Execution<'_, '_> {
    pub fn scan_faults(
        &mut self,
        path: Span,
        language: Operand,
        files: &Files,
    ) -> Result<Status, Diagnostic> {
        let (context, budget, options) = (self.context, self.context.budget, self.output.options);
        let destination =
            Destination::new(context, self.clause, &[Format::Text, Format::Json], options.json)?;
        let (paths, value) = (self.documents(path, files)?, self.evaluator.value(language)?);
        let Some(lazy) = value.value.schema() else {
            let help = "only a schema can go on after a fault; plain `scan` finds the first in any language";
            return Err(value.mismatch("a schema").help(help));
        };
        let has_external_files = context.scope.switches.has_external_files;
        let audit =
            Audit { schema: &lazy.schema, threads: options.thread_count(), has_external_files };
        let examined = audit.files(&paths, budget)?;

        let is_json =
            destination.format == Format::Json || (options.json && destination.path.is_none());
        let turn = self.output.turn_field();
        let write = |out: &mut dyn Write| {
            paths.iter().zip(&examined).try_for_each(|(path, examined)| {
                write_faults(&path.display().to_string(), examined, is_json, &turn, out)
            })
        };
        match &destination.path {
            Some(file) => self.output.write_file(file, budget, write)?,
            None => self.output.stream(budget, |_, out| write(out))?,
        }
        for error in examined.iter().filter_map(|own| own.error.as_ref()) {
            self.output.reporter.report(error);
            self.output.error_object(error);
        }

        let count = |is_counted: fn(&&Examined) -> bool| examined.iter().filter(is_counted).count();
        let totals = [
            ("accepted", count(|own| own.faults.is_empty() && own.error.is_none())),
            (
                "rejected",
                count(|own| !own.faults.is_empty() && !own.is_malformed && own.error.is_none()),
            ),
            ("malformed", count(|own| own.is_malformed)),
            ("unreadable", count(|own| own.error.is_some())),
            ("faults", examined.iter().map(|own| own.faults.len()).sum()),
        ];
        let [.., unreadable, faults] = totals.map(|(_, count)| count);
        let is_tabulated = self.tabulate(&Document::record(
            totals.map(|(name, count)| (name, Text::number(count))).into(),
        ))?;
        if options.json {
            let mut object = Document {
                fields: totals.map(|(name, count)| (name, count.into())).into(),
                ..Document::default()
            };
            object.fields.extend(destination.fields());
            self.output.reply(Command::Scan, object, budget)?;
        } else if !is_tabulated {
            let files = totals[..4]
                .iter()
                .filter(|own| own.1 > 0)
                .map(|(name, count)| format!("{count} {name}"));
            let summary = format!(
                "{} in {}: {}",
                counted(faults, "fault"),
                counted(paths.len(), "file"),
                Vec::from_iter(files).join(", ")
            );
            self.output.reporter.host.aside(&summary);
        }
        Ok(match (unreadable, faults) {
            (0, 0) => Status::Success,
            (0, _) => Status::AssertionFailed,
            _ => Status::Error,
        })
    }

    /// The files of a pattern, or the `.xml` files in a folder and below it.
    fn documents(&self, span: Span, files: &Files) -> Result<Vec<PathBuf>, Diagnostic> {
        let (context, path) = (self.context, self.context.path_to_read(span)?);
        let mut pattern = unquoted(span.of(&context.source.text)).into_owned();
        if pattern == "-" {
            files.require_standard_input(span)?;
            return Ok(vec![pattern.into()]);
        } else if path.is_dir() {
            pattern = format!(
                "{}/**/*.[xX][mM][lL]",
                glob::Pattern::escape(pattern.trim_end_matches('/'))
            );
        } else if !pattern.contains(['*', '?', '[']) {
            return Ok(vec![path]);
        }
        let found = files::matching(context.folder(), &pattern, context.budget);
        let found = found.map_err(|error| error.or_at(span, "named here"))?;
        if found.is_empty() {
            return Err(Diagnostic::error("no file matches").at(span, "named here").help(
                "a path starts at the script's folder, and a folder stands for its `.xml` files",
            ));
        }
        Ok(found.iter().map(|own| files::as_stored(context.folder(), own)).collect())
    }
}

fn write_faults(
    file: &str,
    examined: &Examined,
    is_json: bool,
    turn: &Option<serde_json::Value>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for Fault { line, column, message } in &examined.faults {
        if !is_json {
            writeln!(out, "{}", harmless(&format!("{file}:{line}:{column}: {message}")))?;
            continue;
        }
        let mut fields: Vec<(&str, Json)> = vec![
            ("file", file.into()),
            ("line", (*line).into()),
            ("column", (*column).into()),
            ("verdict", if examined.is_malformed { "malformed" } else { "rejected" }.into()),
            ("reason", message.as_str().into()),
            ("warnings", Json::list(std::iter::empty::<&str>())),
        ];
        fields.extend(turn.clone().map(|turn| ("for", Json::Plain(turn))));
        write_json_line("tree", fields, out)?;
    }
    Ok(())
}
