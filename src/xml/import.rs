//! Reads a schema of either language, and says what to do with any other XML.

use super::recognise::{FileKind, recognise};
use super::{dtd, relax_ng};
use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::xml::documents::Documents;
use crate::xml::read::document::Reader;
use crate::xml::read::locate::{Open, Resolver};
use crate::xml::schema::Schema;
use std::path::Path;

/// The documents of the schema in the `bytes` of a file, as [`read_schema`] reads it.
pub fn import_schema(
    path: &Path,
    bytes: &[u8],
    root: Option<&str>,
    open: &Open,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Documents, Diagnostic> {
    let schema = read_schema(path, bytes, root, open, remarks, budget)?;
    let language = Documents::of_schema(schema, budget)?;
    if language.trees.automaton.finals().next().is_none() {
        let help =
            "a required element can never be complete; such a schema is included in every other";
        remarks.push(Diagnostic::warning("this schema accepts no document").help(help));
    }
    Ok(language)
}

/// The schema in the `bytes` of a file. Modules and catalogs are read with `open`, and only a DTD
/// takes a `root`. An error that concerns a place has its file, and one about the whole has no
/// label.
pub fn read_schema(
    path: &Path,
    bytes: &[u8],
    root: Option<&str>,
    open: &Open,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Schema, Diagnostic> {
    let name = path.display();
    let refuse =
        |what: &str, help: &str| Err(Diagnostic::error(format!("{name} is {what}")).help(help));
    let catalogs = std::env::var("XML_CATALOG_FILES").ok();
    let mut resolver = Resolver::new(catalogs.as_deref(), open, budget);
    let schema = match recognise(path, bytes, |_, _| false) {
        Some(FileKind::Dtd) => dtd::read(path, bytes, root, &mut resolver, remarks, budget),
        Some(FileKind::RelaxNg | FileKind::Compact) if root.is_some() => {
            refuse("a RELAX NG schema, which names its own roots", "leave the root out")
        }
        Some(FileKind::RelaxNg | FileKind::Compact) => {
            relax_ng::read(path, bytes, &mut resolver, budget)
        }
        Some(FileKind::XmlSchema) => refuse(
            "a W3C XML Schema (.xsd), which is not read",
            "import a DTD or a RELAX NG schema instead",
        ),
        Some(FileKind::Document) => Err(not_a_schema(&name.to_string(), bytes, budget)?),
        None => refuse(
            "neither a DTD nor a RELAX NG schema",
            "`help import` lists the formats that are read",
        ),
    };
    remarks.append(&mut resolver.warnings);
    schema
}

/// The refusal of a document, unless it is too broken to tell what it is.
fn not_a_schema(name: &str, bytes: &[u8], budget: &Budget) -> Result<Diagnostic, Diagnostic> {
    let mut reader = Reader::new(bytes, name, None, budget)?;
    reader.next()?;
    let error = Diagnostic::error(format!("{name} is an XML document, not a schema"));
    let label = format!("a schema's root would be in the namespace {}", relax_ng::NAMESPACE);
    let help = format!("read it as a tree with `xml-document(\"{name}\")`");
    Ok(reader.locate(error, reader.position(), &label).help(help))
}
