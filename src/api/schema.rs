//! Schemas that validate and compare without an automaton.

use super::error::within;
use super::{Automaton, Error, Tree, interrupt};
use crate::base::limits::Limits;
use crate::files;
use crate::language::{self, Language};
use crate::scan::Examined;
use crate::xml::{self, LazySchema, Renaming, Validator};
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

/// A DTD or a RELAX NG schema. Unlike its [`Automaton`], it is as small as its files, however many
/// branches its interleaves have.
///
/// ```
/// # use eqta::{Limits, Schema};
/// let limits = Limits::default();
/// let old = Schema::read("examples/recipe-1.dtd", Some("recipe"), &limits)?;
/// let new = Schema::read("examples/recipe-2.dtd", None, &limits)?;
/// let causes = old.causes(&new, &limits)?;
/// assert!(causes.list.iter().any(|cause| cause.id == "removed-value:unit=cup@ingredient"));
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Clone)]
pub struct Schema(pub(super) Arc<LazySchema>);

/// A reason for which one schema refuses documents of another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Cause {
    /// What a file of accepted causes calls it.
    pub id: String,
    /// The wording may change between releases.
    pub reason: String,
    /// The elements in which it occurs. `/` is the place of the root.
    pub elements: Vec<String>,
    /// A document that shows it, unless it depends on an open question about datatypes.
    pub document: Option<Tree>,
    /// The file and the line in the schema that accepts the document.
    pub left: (String, u64),
    /// Those in the schema that refuses it.
    pub right: (String, u64),
}

/// The causes of one comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Causes {
    /// In the order of their lines in the schema that refuses.
    pub list: Vec<Cause>,
    /// Whether each refused document shows one of them. It is false if a limit cut the list short.
    pub is_complete: bool,
}

/// One mistake in a document.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fault {
    /// From 1.
    pub line: u64,
    /// In characters, from 1.
    pub column: u64,
    /// The wording may change between releases.
    pub message: String,
}

fn tree(witness: xml::Witness) -> Tree {
    Tree(language::Tree::Document(witness.document))
}

impl Schema {
    /// Reads a schema as `import` does. A `root` keeps the documents that have it. Also fails if a
    /// file cannot be read, or the schema is incorrect.
    pub fn read(
        path: impl AsRef<Path>,
        root: Option<&str>,
        limits: &Limits,
    ) -> Result<Schema, Error> {
        let (path, budget) = (path.as_ref(), &interrupt::budget(limits));
        let open = |path: &Path| files::read_bytes(path, budget);
        let schema = open(path).and_then(|bytes| {
            xml::import_schema(path, &bytes, root, &open, &mut Vec::new(), budget)
        });
        Ok(Schema(Arc::new(schema.map_err(Error::new)?)))
    }

    /// The automaton of its documents, which every other operation takes.
    pub fn automaton(&self, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.documents(budget))
            .map(|own| Automaton(Language::of_documents(own)))
    }

    /// The same schema, with its names moved from the old namespace to the new one. The empty
    /// string is no namespace. Also fails for a DTD, and if two namespaces would be merged.
    pub fn in_namespace(&self, old: &str, new: &str, limits: &Limits) -> Result<Schema, Error> {
        let renaming = Renaming(vec![(old.into(), new.into())]);
        within(limits, |budget| self.0.renamed(&renaming, budget)).map(|own| Schema(Arc::new(own)))
    }

    /// One of its documents that the other refuses, if there is one.
    pub fn document_not_in(&self, other: &Schema, limits: &Limits) -> Result<Option<Tree>, Error> {
        within(limits, |budget| self.0.outside(Some(&other.0), budget)).map(|found| found.map(tree))
    }

    /// Every reason for which the other refuses some of its documents.
    pub fn causes(&self, other: &Schema, limits: &Limits) -> Result<Causes, Error> {
        let report = within(limits, |budget| self.0.causes(&other.0, budget))?;
        let cause = |cause: xml::Cause| {
            let [left, right] = cause.lines.map(|line| (line.file.to_string(), line.number));
            let document = cause.witness.ok().map(tree);
            Cause {
                id: cause.id,
                reason: cause.reason,
                elements: cause.elements,
                document,
                left,
                right,
            }
        };
        Ok(Causes {
            list: report.causes.into_iter().map(cause).collect(),
            is_complete: report.cut_short_by.is_none(),
        })
    }

    /// Every mistake in a document, as `scan faults` lists them.
    pub fn faults(&self, document: impl io::Read, limits: &Limits) -> Result<Vec<Fault>, Error> {
        let budget = &interrupt::budget(limits);
        let mut validator = Validator::new(&self.0.schema, budget).map_err(Error::new)?;
        let examined = Examined::of(document, "the document", None, &mut validator, budget);
        examined.error.map_or(Ok(()), |error| Err(Error::new(error)))?;
        let faults = examined.faults.into_iter();
        Ok(faults
            .map(|own| Fault { line: own.line, column: own.column, message: own.message })
            .collect())
    }
}

impl fmt::Debug for Schema {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Schema").field(&self.0.file()).finish()
    }
}
