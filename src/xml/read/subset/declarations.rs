//! The elements and attributes that a DTD declares, much as they were written. Its general entities
//! are kept by the `Expander`.

use crate::base::Diagnostic;
use crate::base::store::Names;
use crate::xml::datatypes::Identity;
use crate::xml::schema::Line;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Declarations {
    /// The names of the declared elements. The number of a name is its index in `contents`.
    pub elements: Names,
    pub contents: Vec<Content>,
    /// Where each element is declared.
    pub lines: Vec<Line>,
    /// The attributes, by the name of their element. That element need not be declared.
    pub attributes: FxHashMap<String, AttributeList>,
    pub warnings: Vec<Diagnostic>,
    pub(super) notations: FxHashSet<String>,
    /// Notations that were used before any declaration, each with the warning if none follows.
    pub(super) notation_uses: Vec<(String, Diagnostic)>,
    /// The elements with a `NOTATION` attribute, each with the warning if it is `EMPTY`.
    pub(super) notation_owners: Vec<(String, Diagnostic)>,
}

pub enum Content {
    Empty,
    Any,
    /// Text among any number of these.
    Mixed(Vec<Particle>),
    Children(Particle),
}

pub enum Particle {
    Name(String),
    Sequence(Vec<Particle>),
    Choice(Vec<Particle>),
    Optional(Box<Particle>),
    ZeroOrMore(Box<Particle>),
    OneOrMore(Box<Particle>),
}

#[derive(Default)]
pub struct AttributeList {
    /// The names of the attributes. The number of a name is its index in `definitions`.
    pub names: Names,
    pub definitions: Vec<AttributeDefinition>,
    /// The indexes of the attributes that have a default or fixed value.
    pub defaulted: Vec<usize>,
    pub(super) has_id: bool,
    pub(super) has_notation: bool,
}

impl AttributeList {
    pub fn iter(&self) -> impl Iterator<Item = (&str, &AttributeDefinition)> {
        self.definitions
            .iter()
            .enumerate()
            .map(|(index, definition)| (self.names.get(index), definition))
    }
}

pub struct AttributeDefinition {
    pub kind: AttributeType,
    pub presence: Presence,
    /// Whether the members of its enumeration are notations.
    pub(super) is_notation: bool,
    pub line: Line,
}

#[derive(PartialEq, Eq)]
pub enum AttributeType {
    Cdata,
    Identity(Identity),
    Token,
    Tokens,
    /// Name tokens, or notations.
    Enumeration(Vec<String>),
}

/// Whether an attribute must be given, and its value if it is not. The values are normalised.
pub enum Presence {
    Required,
    Implied,
    Default(String),
    Fixed(String),
}
