//! Reads a schema of either language, and says what to do with any other XML.

use super::recognise::{FileKind, recognise};
use super::{dtd, relax_ng};
use crate::base::limits::Budget;
use crate::base::{Diagnostic, excerpt, nearest, one_of};
use crate::xml::direct::LazySchema;
use crate::xml::name::split_expanded;
use crate::xml::read::document::Reader;
use crate::xml::read::locate::{Open, Resolver};
use crate::xml::schema::Schema;
use std::path::Path;

/// The schema in the `bytes` of a file as a value, as [`read_schema`] reads it.
pub fn import_schema(
    path: &Path,
    bytes: &[u8],
    root: Option<&str>,
    open: &Open,
    remarks: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<LazySchema, Diagnostic> {
    let language = LazySchema::new(read_schema(path, bytes, root, open, remarks, budget)?, budget)?;
    if language.is_plainly_empty {
        let help =
            "a required element can never be complete; such a schema is included in every other";
        remarks.push(Diagnostic::warning("this schema accepts no document").help(help));
    }
    Ok(language)
}

/// The schema in the `bytes` of a file. Modules and catalogs are read with `open`, and a `root` keeps
/// the documents that have it. An error that concerns a place has its file, and one about the whole has no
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
        Some(FileKind::RelaxNg | FileKind::Compact) => {
            relax_ng::read(path, bytes, &mut resolver, budget).and_then(|own| rooted(own, root))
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
    let mut schema = schema?;
    schema.places.file = name.to_string();
    Ok(schema)
}

/// RELAX NG names its own roots, so a `root` chooses among those.
fn rooted(schema: Schema, root: Option<&str>) -> Result<Schema, Diagnostic> {
    let Some(root) = root else { return Ok(schema) };
    let (uri, local) = split_expanded(root);
    let rooted = schema.with_root(uri, local).or_else(|| schema.with_root(Some(""), local));
    rooted.filter(|own| !own.roots().is_empty()).ok_or_else(|| {
        let mut names: Vec<&str> =
            schema.root_names().into_iter().map(|(_, local)| local).collect();
        names.dedup();
        let some = one_of(names.iter().take(8).map(|name| format!("`{name}`")));
        Diagnostic::error(format!("this schema has no root `{}`", excerpt(root))).suggest(
            nearest(root, names),
            format!("name one such as {some}, or leave the root out"),
        )
    })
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
