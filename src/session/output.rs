//! Where results go: to the output, into a JSON object, or to a file.

use super::host::Reporter;
use super::interpreter::Options;
use crate::base::limits::{Budget, Limits, Stop};
use crate::base::{Diagnostic, one_of};
use crate::files;
use crate::render::{
    Document, Json, Role, Screen, Text, harmless, write_json_line, write_json_text,
};
use crate::resolve::{Context, Turn, Variable};
use crate::syntax::ast::Clause;
use crate::syntax::vocabulary::{Command, Format, Word};
use crate::view::Tabulation;
use std::io::{self, Write};
use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

pub struct Output<'a> {
    out: &'a mut dyn Write,
    pub reporter: &'a Reporter<'a>,
    pub options: Options,
    /// A statement failed in the middle of a line.
    is_mid_line: bool,
    /// The reader has gone, as in `| head -1`.
    pub is_closed: bool,
    /// The line on which the statement starts.
    pub line: u64,
    /// Whether statements in other scripts are still to run after this script.
    pub has_later_input: bool,
    /// When it started, if it is timed.
    pub started: Option<Instant>,
    /// The variables of the loops that are under way, from the outermost.
    pub variables: Vec<Variable>,
    /// The tables of those that have `as` or `to`. Results go into the last.
    pub tables: Vec<Tabulation>,
    /// What the question that is under way is called, if one is.
    pub label: Option<Label>,
}

pub enum Label {
    Given(String),
    /// It has no label, and is known by this text.
    Written(String),
}

impl Label {
    pub fn given(&self) -> Option<&str> {
        if let Label::Given(label) = self { Some(label) } else { None }
    }

    pub fn text(&self) -> Text<'static> {
        let (Label::Given(text) | Label::Written(text)) = self;
        text.clone().into()
    }
}

/// The format and file that a statement asks for.
pub struct Destination {
    pub format: Format,
    pub path: Option<PathBuf>,
}

impl Destination {
    /// `offered` are the formats that make sense for what is written.
    pub fn new(
        context: Context,
        clause: Clause,
        offered: &[Format],
        is_json: bool,
    ) -> Result<Destination, Diagnostic> {
        let path = clause.path.map(|span| context.path(span));
        let choices = format!(
            "the formats for this are {}",
            one_of(offered.iter().map(|format| format.name()))
        );
        let (format, span) = match (clause.format, clause.path) {
            (Some(named), _) => named,
            (None, Some(span)) => {
                let extension = path.as_ref().and_then(|path| path.extension()?.to_str());
                let unknown = || {
                    Diagnostic::error("the file's name gives no format")
                        .at(span, choices.clone())
                        .help("add `as FORMAT`, or use the format's extension")
                };
                (extension.and_then(Format::from_extension).ok_or_else(unknown)?, span)
            }
            (None, None) => {
                return Ok(Destination {
                    format: if is_json { Format::Json } else { Format::Text },
                    path,
                });
            }
        };
        if !offered.contains(&format) {
            return Err(Diagnostic::error(format!(
                "this cannot be written as {}: {choices}",
                format.name()
            ))
            .at(span, "asked for here")
            .help(match format {
                Format::Csv => "csv is for a result with exactly one table",
                _ => "choose one of those",
            }));
        }
        Ok(Destination { format, path })
    }

    /// What a statement's object says of the file that it wrote, if it wrote one.
    pub fn fields(&self) -> Vec<(&'static str, Json<'static>)> {
        let fields = |path: &PathBuf| {
            [("file", path.display().to_string().into()), ("format", self.format.name().into())]
        };
        self.path.iter().flat_map(fields).collect()
    }
}

impl<'a> Output<'a> {
    pub fn new(out: &'a mut dyn Write, reporter: &'a Reporter<'a>, options: Options) -> Output<'a> {
        Output {
            out,
            reporter,
            options,
            is_mid_line: false,
            is_closed: false,
            line: 0,
            has_later_input: false,
            started: None,
            variables: Vec::new(),
            tables: Vec::new(),
            label: None,
        }
    }

    /// The result of a statement that takes no `as` or `to`.
    pub fn reply(
        &mut self,
        command: Command,
        document: Document,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        let format = if self.options.json { Format::Json } else { Format::Text };
        let write = self.writer(command, document, format, budget);
        self.stream(budget, write)
    }

    /// The fields that every statement's object ends with.
    fn closing_fields<'j>(&self) -> Vec<(&'static str, Json<'j>)> {
        let seconds = |started: Instant| {
            Json::Later(Box::new(move || (started.elapsed().as_micros() as f64 / 1e6).into()))
        };
        // Writing the result can bring more warnings, so they are listed as late as can be.
        let warnings = Rc::clone(&self.reporter.warnings);
        let warnings = Json::Later(Box::new(move || json_warnings(&warnings.borrow())));
        [("line", self.line.into()), ("warnings", warnings)]
            .into_iter()
            .chain(self.turn_field().map(|turn| ("for", Json::Plain(turn))))
            .chain(self.started.map(|started| ("seconds", seconds(started))))
            .collect()
    }

    /// The value of the field `for`, within a loop.
    pub fn turn_field(&self) -> Option<serde_json::Value> {
        let pair = |variable: &Variable| match &variable.turn {
            Turn::Number(number) => (variable.name.clone(), serde_json::Value::from(*number)),
            Turn::Path(path) => (variable.name.clone(), path.as_str().into()),
        };
        (!self.variables.is_empty()).then(|| self.variables.iter().map(pair).collect())
    }

    /// Adds rows to the table of the loop, if one is being made. `subject` says what they are
    /// about. Returns whether they were all that the statement has to print.
    pub fn tabulate(
        &mut self,
        subject: &str,
        document: &Document,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let Some(table) = self.tables.last_mut() else { return Ok(false) };
        let own = |variable: &Variable| {
            let number = if let Turn::Number(number) = variable.turn { Some(number) } else { None };
            (variable.name.clone(), variable.turn.to_string(), number)
        };
        table.add(self.variables.iter().map(own), subject, document, budget)?;
        Ok(!self.options.json)
    }

    /// Says how long the statement took, unless its object has.
    pub fn tell_time(&self) {
        if let Some(seconds) = self
            .started
            .filter(|_| !self.options.json)
            .map(|started| started.elapsed().as_secs_f64())
        {
            let time = if seconds < 1.0 {
                format!("{:.2} ms", 1000.0 * seconds)
            } else {
                format!("{seconds:.2} s")
            };
            self.reporter.host.aside(&format!("time: {time}"));
        }
    }

    /// What writes a statement's document in a format.
    pub fn writer<'d, 'b>(
        &self,
        command: Command,
        document: Document<'d>,
        format: Format,
        budget: &'b Budget,
    ) -> impl FnOnce(Screen, &mut dyn Write) -> io::Result<()> + use<'d, 'b> {
        let closing = self.closing_fields();
        move |screen, out| match format {
            Format::Json => {
                let fields = document.into_fields().into_iter().chain(closing);
                write_json_line(command.name(), fields.collect(), out)
            }
            _ => document.write(command.name(), format, screen, budget, out),
        }
    }

    /// A reply that `--quiet` leaves out, as does a loop that makes a table.
    pub fn confirm(
        &mut self,
        command: Command,
        document: Document,
        budget: &Budget,
    ) -> Result<(), Diagnostic> {
        if (self.options.quiet || !self.tables.is_empty()) && !self.options.json {
            Ok(())
        } else {
            self.reply(command, document, budget)
        }
    }

    /// Sends what `write` produces where the statement asks.
    pub fn deliver(
        &mut self,
        command: Command,
        destination: &Destination,
        budget: &Budget,
        write: impl FnOnce(Screen, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        let closing = self.closing_fields();
        match (&destination.path, destination.format) {
            (Some(path), _) => {
                self.write_file(path, budget, |out| write(Screen::default(), out))?;
                let document = Document { fields: destination.fields(), ..Document::default() };
                self.confirm(command, document.prose(format!("wrote {}", path.display())), budget)
            }
            (None, Format::Json) => self.stream(budget, write),
            (None, _) if self.options.json => self.stream(budget, |_, out| {
                write_json_text(command.name(), closing, out, |out| write(Screen::default(), out))
            }),
            // A script must read back as it was, so its names are made harmless on a terminal only.
            (None, Format::Tre) => self.stream(budget, |screen, out| match screen.columns {
                Some(_) => write(screen, &mut Harmless(out)),
                None => write(screen, out),
            }),
            (None, _) => self.stream(budget, write),
        }
    }

    pub fn write_file(
        &mut self,
        path: &std::path::Path,
        budget: &Budget,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        self.reporter.verdict()?;
        if self.options.is_dry {
            let out = &mut Metered { out: &mut io::sink(), budget, is_mid_line: &mut false };
            return write(out).map_err(|error| failure(error, &path.display().to_string()));
        }
        let guard = |is_writing: bool| self.reporter.host.guard(is_writing);
        let result = files::replace(path, budget, guard, |out| {
            write(&mut Metered { out, budget, is_mid_line: &mut false })?;
            // In strict mode, a warning on the way leaves the old file as it was.
            self.reporter.verdict().map_err(|_| io::ErrorKind::Other.into())
        });
        self.reporter.verdict()?;
        self.is_closed |=
            result.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        result.map_err(|error| failure(error, &path.display().to_string()))
    }

    pub fn stream(
        &mut self,
        budget: &Budget,
        write: impl FnOnce(Screen, &mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Diagnostic> {
        self.reporter.verdict()?;
        let screen = Screen {
            max_rows: budget.limits.max_rows.try_into().unwrap_or(usize::MAX),
            ..self.reporter.host.screen()
        };
        let written = write(
            screen,
            &mut Metered { out: self.out, budget, is_mid_line: &mut self.is_mid_line },
        );
        let ended = if std::mem::take(&mut self.is_mid_line) { writeln!(self.out) } else { Ok(()) };
        let flushed = ended.and(self.out.flush());
        self.reporter.host.end_result();
        written.and(flushed).map_err(|error| {
            self.is_closed = error.kind() == io::ErrorKind::BrokenPipe;
            failure(error, "the output")
        })
    }

    /// Reports an error, which with `--json` is also a result.
    pub fn error(&mut self, error: &Diagnostic) {
        self.reporter.report(error);
        self.reporter.host.fail(error);
        self.error_object(error);
        let (label, message) = (self.label.as_ref().map(Label::text), error.in_one_line());
        let mut row = Vec::from_iter(label.map(|label| ("label", label)));
        row.extend([("verdict", Text::of(Role::Bad, "error")), ("message", message.into())]);
        // One short row passes no limit.
        let _ = self.tabulate("", &Document::record(row), &Budget::new(&Limits::default()));
    }

    pub fn error_object(&mut self, error: &Diagnostic) {
        if !self.options.json {
            return;
        }
        let mut fields = diagnostic_fields(error);
        fields.push(("warnings", json_warnings(&self.reporter.warnings.borrow())));
        let label = self.label.as_ref().and_then(Label::given);
        fields.extend(label.map(|label| ("label", label.to_owned().into())));
        fields.extend(self.turn_field().map(|turn| ("for", Json::Plain(turn))));
        // If this fails too, the diagnostic has already said what matters.
        let _ = write_json_line("error", fields, self.out).and_then(|()| self.out.flush());
    }
}

pub fn diagnostic_fields<'j>(diagnostic: &Diagnostic) -> Vec<(&'static str, Json<'j>)> {
    let place = diagnostic.place();
    vec![
        ("message", diagnostic.message.clone().into()),
        ("file", place.map(|(source, _)| source.name.clone()).into()),
        ("line", place.map(|(_, place)| place.line).into()),
        ("column", place.map(|(_, place)| place.column).into()),
        ("help", diagnostic.help.clone().into()),
    ]
}

pub fn json_warnings<'j>(warnings: &[Diagnostic]) -> Json<'j> {
    let objects: Vec<Json> =
        warnings.iter().map(|own| Json::Object(diagnostic_fields(own))).collect();
    Json::list(objects.into_iter())
}

fn failure(error: io::Error, name: &str) -> Diagnostic {
    if let Some(stop) = Stop::within(&error) {
        return stop.into();
    }
    match error.kind() {
        io::ErrorKind::NotFound => {
            Diagnostic::error(format!("cannot write {name}: its folder does not exist"))
                .help("create the folder first")
        }
        // The error of a temporary file would name that file too.
        kind if error.get_ref().is_some() && kind != io::ErrorKind::Other => {
            Diagnostic::error(format!("cannot write {name}: {kind}"))
        }
        _ => Diagnostic::error(format!("cannot write {name}: {error}")),
    }
}

/// Charges the budget for what is written, so that endless output can be cancelled.
struct Metered<'a> {
    out: &'a mut dyn Write,
    budget: &'a Budget,
    is_mid_line: &'a mut bool,
}

impl Write for Metered<'_> {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.budget.spend(4)?;
        *self.is_mid_line = bytes.last().map_or(*self.is_mid_line, |&last| last != b'\n');
        self.out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

struct Harmless<'a>(&'a mut dyn Write);

impl Write for Harmless<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let text = String::from_utf8_lossy(bytes);
        let lines: Vec<_> = text.split('\n').map(harmless).collect();
        self.0.write_all(lines.join("\n").as_bytes()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}
