//! What a language can see of a document.
//!
//! Patterns and RELAX NG see neither the declarations of namespaces nor how white space is written.
//! A DTD sees both, and so does the language of one given document. When the two sorts meet, those
//! nodes get classes, and the language that cannot see them skips them wherever they stand. So each
//! language keeps its documents, whatever it meets.

use super::atom::Atom;
use crate::base::Refusal;
use crate::xml::schema::Dialect;

/// What went into some classes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reading {
    /// The language of the schemas, if there were any.
    pub dialect: Option<Dialect>,
    /// Whether a DTD has met a pattern.
    pub is_mixed: bool,
    /// Whether there was a document, or a pattern that names a declaration.
    pub has_documents: bool,
    /// A name whose namespace a pattern asked for. A DTD cannot answer that.
    pub namespaced: Option<Atom>,
}

/// How the labels of a listed grammar are read. Such a grammar describes an automaton as it is, so
/// its attributes stand where they are written, and it skips nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    /// A bare name has any prefix, and declarations are not seen.
    Pattern,
    /// A bare name has no prefix, and declarations are attributes.
    Dtd,
    /// The same as for a DTD, but the names may have namespaces too.
    Document,
}

impl Reading {
    pub fn of_schema(dialect: Dialect) -> Reading {
        Reading { dialect: Some(dialect), ..Reading::default() }
    }

    pub fn of_documents() -> Reading {
        Reading { has_documents: true, ..Reading::default() }
    }

    pub fn of_listing(listing: Listing) -> Reading {
        match listing {
            Listing::Pattern => Reading::default(),
            Listing::Dtd => Reading { is_mixed: true, ..Reading::of_schema(Dialect::Dtd) },
            Listing::Document => Reading::of_documents(),
        }
    }

    pub fn listing(&self) -> Listing {
        match self.dialect {
            Some(Dialect::Dtd) => Listing::Dtd,
            _ if self.has_documents => Listing::Document,
            _ => Listing::Pattern,
        }
    }

    pub fn is_dtd(&self) -> bool {
        self.dialect == Some(Dialect::Dtd)
    }

    /// Whether each prefix in a document must be declared, as RELAX NG requires.
    pub fn needs_namespaces(&self) -> bool {
        self.dialect == Some(Dialect::RelaxNg)
    }

    /// Whether declarations and escaped white space are nodes.
    pub fn sees_spelling(&self) -> bool {
        self.is_dtd() || self.has_documents
    }

    /// Whether escaped white space can tell two languages apart where text could not. DTDs alone
    /// take it for text.
    pub fn minds_escapes(&self) -> bool {
        self.has_documents || self.is_mixed
    }

    /// Whether a class of names counts as one name. Parts that nothing here can see do not count.
    pub fn is_single(&self, atom: &Atom) -> bool {
        match (&atom.local, &atom.prefix, &atom.uri) {
            (None, ..) => false,
            _ if atom.is_declaration => true,
            (_, prefix, _) if self.is_dtd() => prefix.is_some(),
            (_, prefix, uri) if self.has_documents => prefix.is_some() && uri.is_some(),
            _ => atom.is_unique(),
        }
    }

    /// The reading of two languages together.
    pub fn joined(&self, other: &Reading) -> Result<Reading, Refusal> {
        if self.dialect.zip(other.dialect).is_some_and(|(own, other)| own != other) {
            return Err(Refusal::Said(
                "a DTD cannot be compared or combined with a RELAX NG schema".into(),
                "one matches names as written, and the other by namespace; `trang` converts a DTD",
            ));
        }
        let joined = Reading {
            dialect: self.dialect.or(other.dialect),
            is_mixed: self.is_mixed || other.is_mixed || self.is_dtd() != other.is_dtd(),
            has_documents: self.has_documents || other.has_documents,
            namespaced: self.namespaced.as_ref().or(other.namespaced.as_ref()).cloned(),
        };
        match &joined.namespaced {
            Some(atom) if joined.is_dtd() => Err(Refusal::Said(
                format!(
                    "`{}` has a namespace, which a DTD does not know",
                    atom.spelled(false, false)
                ),
                "a DTD matches names as they are written, prefix and all",
            )),
            _ => Ok(joined),
        }
    }
}
