//! XML: schemas as automata, and documents as trees.

use super::{Automaton, Error, Tree};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use crate::term::Expression;
use crate::{files, session, xml};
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
    /// The documents of a DTD or a RELAX NG schema, as `import` reads them. A DTD may be given a
    /// `root`. Also fails if a file cannot be read, or the schema is incorrect.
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
        let (path, budget) = (path.as_ref(), &Budget::new(limits));
        let language = files::read_bytes(path, budget)
            .and_then(|bytes| session::schema(path, &bytes, root, &mut Vec::new(), budget));
        language.map(Automaton::of_language).map_err(Error::new)
    }

    /// Its documents, with an attribute erased.
    pub fn without_attribute(&self, name: &str, limits: &Limits) -> Result<Automaton, Error> {
        let budget = &Budget::new(limits);
        let erased =
            self.as_unranked(budget).and_then(|language| language.without_attribute(name, budget));
        erased.map(|(language, _)| Automaton::of_language(language)).map_err(Error::new)
    }

    /// Every element at which one of its documents is not one of the other's.
    pub fn breaks(&self, other: &Automaton, limits: &Limits) -> Result<Vec<Break>, Error> {
        let budget = &Budget::new(limits);
        let find = || {
            self.as_unranked(budget)?
                .of_documents(budget)?
                .breaks(&*other.as_unranked(budget)?, budget)
        };
        let breaks = find().map_err(Error::new)?.into_iter().flatten().map(|found| Break {
            element: found.element,
            reason: found.sentence,
            document: found.document.map(|tree| Tree(Arc::new(tree))),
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
        xml::read_tree(bytes, "the document", None, &Budget::new(limits))
            .map(|tree| Tree(Arc::new(tree)))
            .map_err(Error::new)
    }

    /// The tree as a document. Fails if it is none, as when a label is no XML name.
    pub fn to_xml(&self) -> Result<String, Error> {
        xml::write_tree(&*self.0, Expression::ROOT, self.0.signature()).map_err(|reason| {
            Error::new(Diagnostic::error(format!("this tree is no document: {reason}")))
        })
    }
}
