//! The files that a statement reads: those of `import`, and the stream of a `scan`.

use super::submission::{self, Run};
use crate::base::{Diagnostic, Source, Span, decode};
use crate::formats::{self, Imported};
use crate::language::{Language, Mapping, Value};
use crate::resolve::{Context, Importer};
use crate::scan::{Form, Input};
use crate::term::name::quoted;
use crate::xml::read::markup::Outside;
use crate::{files, xml};
use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::Arc;

pub struct Files {
    run: Run,
    /// Whether the statement has asked a script for a value.
    pub has_run_script: Cell<bool>,
    /// Whether a script was read from standard input, so that nothing is left there.
    pub is_stdin_spent: bool,
    /// A stream can be read only once. So it is kept from the look at its start until the scan.
    pub stream: RefCell<Option<Stream>>,
}

pub struct Stream {
    pub input: Input<'static>,
    /// What messages call it.
    pub name: String,
    /// Its length in bytes, if that is known.
    pub length: Option<u64>,
    /// The other files that it may use, if it is a document.
    pub outside: Option<Outside>,
}

impl Files {
    pub fn new(run: Run, is_stdin_spent: bool) -> Files {
        Files { run, is_stdin_spent, has_run_script: Cell::default(), stream: RefCell::default() }
    }

    /// Fails if nothing is left for the `"-"` at `path` to read.
    pub fn require_standard_input(&self, path: Span) -> Result<(), Diagnostic> {
        if !self.is_stdin_spent {
            return Ok(());
        }
        Err(Diagnostic::error("standard input was read as a script, so it holds no trees")
            .at(path, "standard input")
            .help("give the statements with `-e` or in a file"))
    }
}

impl Importer for Files {
    fn import(
        &self,
        context: Context,
        span: Span,
        name: Option<&str>,
    ) -> Result<Value, Diagnostic> {
        let (path, budget, mut remarks) = (context.path_to_read(span)?, context.budget, Vec::new());
        let may_be_script = path.extension().is_some_and(|own| own.eq_ignore_ascii_case("tre"));
        self.has_run_script.set(self.has_run_script.get() || may_be_script);
        let placed = |error: Diagnostic| error.or_at(span, "named here");
        let bytes = files::read_bytes(&path, budget).map_err(placed)?;
        if formats::xml_kind(&path, &bytes).is_some() {
            let open = |module: &_| files::read_bytes(module, budget);
            let schema = xml::import_schema(&path, &bytes, name, &open, &mut remarks, budget);
            for remark in remarks {
                (context.remark)(placed(remark));
            }
            return Ok(Value::Schema(Arc::new(schema.map_err(placed)?)));
        }

        let (source, warning) =
            decode::source(bytes, &path.display().to_string(), Some(&path)).map_err(placed)?;
        let imported = match formats::read_any(&source.text, name, &mut remarks, budget) {
            // A file that is read as an automaton stays one, whatever its name.
            Err(error)
                if may_be_script
                    && error.stop.is_none()
                    && formats::is_like_script(&source, budget) =>
            {
                return submission::binding(context, span, (source, warning), name, self.run);
            }
            imported => imported,
        };
        if let Some(warning) = warning {
            (context.remark)(warning.at(span, "named here"));
        }
        let imported = imported.map_err(|error| error.within(&source))?;
        for remark in remarks {
            (context.remark)(remark.within(&source));
        }
        let value = match imported {
            Imported::Automaton(automaton) => Value::Language(Language::imported(automaton)),
            Imported::Transducer(own) => {
                Value::Mapping(Mapping::Transducer(Mapping::imported(own)))
            }
            Imported::System(system) => Value::System(Arc::new(system)),
            Imported::Equations(equations) => Value::Equations(Arc::new(equations)),
        };
        context.warn_of_homonyms(value.alphabet(), &[], span);
        Ok(value)
    }

    fn form(&self, context: Context, path: Span) -> Result<Form, Diagnostic> {
        let (file, budget) = (context.path_to_read(path)?, context.budget);
        let (reader, name) = if context.name(path) != "-" {
            let reader =
                files::open(&file, budget).map_err(|error| error.at(path, "named here"))?;
            (reader, file.display().to_string())
        } else {
            self.require_standard_input(path)?;
            (files::open_standard_input(budget)?, files::STANDARD_INPUT.to_owned())
        };
        let length = reader.length;
        let input = Input::new(reader, &name, budget)?;
        let form = input.form;
        let is_allowed = context.scope.switches.has_external_files;
        // Standard input has no path, and so no folder.
        let own = if context.name(path) == "-" { Path::new("") } else { &file };
        let outside = is_allowed.then(|| Outside::new(own, files::read_beside));
        self.stream.replace(Some(Stream { input, name, length, outside }));
        Ok(form)
    }
}

/// The error for a file that was run as a script, if it is one that `import` reads.
pub fn not_a_script(source: &Arc<Source>) -> Option<Diagnostic> {
    let format = formats::importable(&source.text)?;
    let article = if format.starts_with('A') { "an" } else { "a" };
    let binding = if matches!(format, "ARI" | "TRS") {
        "let R"
    } else if format == "Tiburon" {
        "let A"
    } else {
        "build A"
    };
    let error =
        Diagnostic::error(format!("{} is {article} {format} file, not a script", source.name))
            .help(format!("read it with `{binding} = import({})`", quoted(&source.name)));
    Some(error.at_source(source, Span::default(), "no statement starts here"))
}
