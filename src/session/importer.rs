//! The files that a statement reads: those of `import`, and the stream of a `scan`.

use crate::base::{Diagnostic, Span, decode};
use crate::formats::{self, Imported};
use crate::language::{Language, Value};
use crate::resolve::{Context, Importer};
use crate::scan::{Form, Input};
use crate::{files, xml};
use std::cell::RefCell;
use std::sync::Arc;

#[derive(Default)]
pub struct Files {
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
}

impl Importer for Files {
    fn import(
        &self,
        context: Context,
        span: Span,
        name: Option<&str>,
    ) -> Result<Value, Diagnostic> {
        let (path, budget, mut remarks) = (context.path(span), context.budget, Vec::new());
        let placed = |error: Diagnostic| error.or_at(span, "named here");
        let bytes = files::read_bytes(&path, budget).map_err(placed)?;
        if formats::xml_kind(&path, &bytes).is_some() {
            let open = |module: &_| files::read_bytes(module, budget);
            let schema = xml::import_schema(&path, &bytes, name, &open, &mut remarks, budget);
            for remark in remarks {
                (context.remark)(placed(remark));
            }
            return Ok(Value::Language(Language::of_documents(schema.map_err(placed)?)));
        }

        let (source, warning) =
            decode::source(bytes, &path.display().to_string(), Some(&path)).map_err(placed)?;
        if let Some(warning) = warning {
            (context.remark)(warning.at(span, "named here"));
        }
        let imported = formats::read_any(&source.text, name, &mut remarks, budget)
            .map_err(|error| error.within(&source))?;
        for remark in remarks {
            (context.remark)(remark.within(&source));
        }
        let value = match imported {
            Imported::Automaton(automaton) => Value::Language(Language::imported(automaton)),
            Imported::System(system) => Value::System(Arc::new(system)),
            Imported::Equations(equations) => Value::Equations(Arc::new(equations)),
        };
        context.warn_of_homonyms(value.alphabet(), &[], span);
        Ok(value)
    }

    fn form(&self, context: Context, path: Span) -> Result<Form, Diagnostic> {
        let budget = context.budget;
        let (reader, name) = if context.name(path) != "-" {
            let file = context.path(path);
            let reader =
                files::open(&file, budget).map_err(|error| error.at(path, "named here"))?;
            (reader, file.display().to_string())
        } else if self.is_stdin_spent {
            return Err(Diagnostic::error(
                "standard input was read as a script, so it holds no trees",
            )
            .at(path, "standard input")
            .help("give the statements with `-e` or in a file"));
        } else {
            (files::open_standard_input(budget)?, files::STANDARD_INPUT.to_owned())
        };
        let length = reader.length;
        let input = Input::new(reader, &name, budget)?;
        let form = input.form;
        self.stream.replace(Some(Stream { input, name, length }));
        Ok(form)
    }
}
