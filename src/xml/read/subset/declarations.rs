//! What a DTD declares, its entities apart.

use crate::base::Diagnostic;
use crate::base::store::Names;
use crate::xml::datatypes::Identity;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Declarations {
    /// The declared elements, numbered as their `contents`.
    pub elements: Names,
    pub contents: Vec<Content>,
    /// By the name of an element, which need not be declared.
    pub attributes: FxHashMap<String, AttributeList>,
    pub warnings: Vec<Diagnostic>,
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
    /// Numbered as their `definitions`.
    pub names: Names,
    pub definitions: Vec<AttributeDefinition>,
    /// Those that supply a value.
    pub defaulted: Vec<usize>,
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

/// Its values are normalised.
pub enum Presence {
    Required,
    Implied,
    Default(String),
    Fixed(String),
}
