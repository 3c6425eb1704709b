//! XML: schemas as automata, and documents as trees.

use super::error::within;
use super::{Automaton, Error, Schema, Tree};
use crate::base::limits::Limits;
use crate::{language, xml};
use std::io;
use std::path::Path;
use std::sync::Arc;

/// An element at which one schema is not included in another.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Break {
    /// Its name.
    pub element: String,
    /// What the other schema says of it. The wording may change between releases.
    pub reason: String,
    /// A document that shows it, unless it depends on an open question about datatypes.
    pub document: Option<Tree>,
}

impl Automaton {
    /// The documents of a DTD or a RELAX NG schema, as `import` reads them. A `root` keeps
    /// those that have it. Also fails if a file cannot be read, or the schema is incorrect.
    ///
    /// ```
    /// # use eqta::{Automaton, Limits};
    /// let limits = Limits::default();
    /// let old = Automaton::from_schema("examples/recipe-1.dtd", Some("recipe"), &limits)?;
    /// let new = Automaton::from_schema("examples/recipe-2.dtd", Some("recipe"), &limits)?;
    /// let witness = old.tree_not_in(&new, &limits)?.expect("the new version breaks the old");
    /// assert!(witness.to_xml()?.contains("<recipe"));
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn from_schema(
        path: impl AsRef<Path>,
        root: Option<&str>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        Schema::read(path, root, limits)?.automaton(limits)
    }

    /// Its documents, with an attribute erased.
    pub fn without_attribute(&self, name: &str, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.without_attribute(name, budget))
            .map(|(erased, _)| Automaton(erased))
    }

    /// Every element at which one of its documents is not one of the other's.
    pub fn breaks(&self, other: &Automaton, limits: &Limits) -> Result<Vec<Break>, Error> {
        let breaks = within(limits, |budget| {
            self.0.as_included(budget)?.breaks(&*other.0.as_documents(budget)?, budget)
        })?;
        let breaks = breaks.into_iter().map(|found| Break {
            element: found.element,
            reason: found.sentence,
            document: found.document.map(Tree::of_document),
        });
        Ok(breaks.collect())
    }
}

impl Tree {
    /// A document as `xml-document` reads it. Also fails if it is not well-formed.
    ///
    /// ```
    /// let tree = eqta::Tree::from_xml(&b"<a href='top'>back</a>"[..], &Default::default())?;
    /// assert_eq!(tree.to_string(), r#"a["@href=top", "=back"]"#);
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn from_xml(bytes: impl io::Read, limits: &Limits) -> Result<Tree, Error> {
        within(limits, |budget| xml::Document::read(bytes, "the document", None, budget))
            .map(Tree::of_document)
    }

    /// The tree as a document. Fails if it is none, as when a label is no XML name.
    pub fn to_xml(&self) -> Result<String, Error> {
        self.0.to_xml().map_err(Error::new)
    }

    fn of_document(document: xml::Document) -> Tree {
        Tree(language::Tree::Document(Arc::new(document)))
    }
}
