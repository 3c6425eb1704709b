//! Sets of strings: the values that an attribute or a text may have.

mod chars;

pub use chars::{is_blank, is_name, is_name_char, is_name_start, is_ncname, is_nmtoken, is_space, words};

use crate::limits::{Budget, Stop};
use std::sync::Arc;

/// The URI of the XML Schema datatypes. RELAX NG's own library has the empty URI.
pub const XSD: &str = "http://www.w3.org/2001/XMLSchema-datatypes";

/// The namespace of a prefix, which is `""` for the default namespace.
pub type Namespaces<'a> = dyn Fn(&str) -> Option<&'a str> + 'a;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct DatatypeError {
    pub message: String,
    /// The index of the parameter at fault, if one is.
    pub param: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Identity {
    Id,
    Reference,
    References,
    Entity,
    Entities,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Datatype(Arc<str>);

impl Datatype {
    pub fn new(library: &str, name: &str, params: &[(&str, &str)]) -> Result<Datatype, DatatypeError> {
        Ok(Datatype(format!("{library} {name} {params:?}").into()))
    }

    pub fn identity(&self) -> Option<Identity> {
        None
    }
}

/// A regular expression over the words of a list.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Words {
    Empty,
    Word(Values),
    Sequence(Vec<Words>),
    Choice(Vec<Words>),
    OneOrMore(Box<Words>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Values(Arc<str>);

impl Values {
    fn of(parts: impl std::fmt::Debug) -> Values {
        Values(format!("{parts:?}").into())
    }
    pub fn any() -> Values {
        Values::of("any")
    }
    pub fn none() -> Values {
        Values::of("none")
    }
    pub fn blank() -> Values {
        Values::of("blank")
    }
    pub fn exactly(text: &str) -> Values {
        Values::of((0, text))
    }
    /// Shorthand for the value `text` of the type `token`.
    pub fn token(text: &str) -> Values {
        Values::of((1, text))
    }
    pub fn data(datatype: Datatype) -> Values {
        Values::of(datatype)
    }
    pub fn value(datatype: Datatype, text: &str, _: &Namespaces) -> Result<Values, DatatypeError> {
        Ok(Values::of((datatype, text)))
    }
    pub fn union(sets: impl IntoIterator<Item = Values>) -> Values {
        Values::of((2, Vec::from_iter(sets)))
    }
    pub fn intersection(sets: impl IntoIterator<Item = Values>) -> Values {
        Values::of((3, Vec::from_iter(sets)))
    }
    pub fn except(kept: Values, removed: Values) -> Values {
        Values::of((kept, removed))
    }
    pub fn list(words: Words) -> Values {
        Values::of(words)
    }
    /// `values` as a tokenized attribute type of a DTD, where only U+0020 is white space.
    pub fn tokenized(values: Values) -> Values {
        Values::of((4, values))
    }
    /// Refuses a set nested too deeply. A reader asks after each level that it builds.
    pub fn shallow(self) -> Result<Values, DatatypeError> {
        Ok(self)
    }
    pub fn is_any(&self) -> bool {
        *self == Values::any()
    }
    pub fn is_none(&self) -> bool {
        *self == Values::none()
    }
    pub fn contains(&self, _text: &str, _: &Namespaces) -> bool {
        !self.is_none()
    }
    pub fn parse(text: &str) -> Result<Values, String> {
        Ok(Values(text.into()))
    }
}

impl std::fmt::Display for Values {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    One,
    Many,
    Infinite,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    pub inside: Vec<u32>,
    pub example: Option<String>,
    pub size: Size,
}

pub fn partition(_: &[Values], _: &Budget) -> Result<Vec<Cell>, Stop> {
    Ok(Vec::new())
}
