//! Sets of names, and the table of a schema's patterns.

use crate::base::Refusal;
use crate::base::store::{Id, IdTable, id};
use crate::xml::datatypes::Values;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

id!(PatternId);
id!(ElementId);

/// Patterns are walked by recursion. Real ones nest a few dozen deep.
const MOST_NESTED: u32 = 1000;

/// A set of names. A DTD's names have an empty `uri`, and `local` as written, prefix and all.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum NameClass {
    Name { uri: String, local: String },
    Namespace { uri: String, except: Option<Box<NameClass>> },
    Any { except: Option<Box<NameClass>> },
    Choice(Vec<NameClass>),
}

impl NameClass {
    pub fn contains(&self, namespace: &str, name: &str) -> bool {
        let spares = |except: &Option<Box<NameClass>>| {
            except.as_ref().is_none_or(|except| !except.contains(namespace, name))
        };
        match self {
            NameClass::Name { uri, local } => local == name && uri == namespace,
            NameClass::Namespace { uri, except } => uri == namespace && spares(except),
            NameClass::Any { except } => spares(except),
            NameClass::Choice(classes) => {
                classes.iter().any(|class| class.contains(namespace, name))
            }
        }
    }

    /// The classes that this one unites, none of which is a choice.
    pub fn alternatives(&self) -> Vec<&NameClass> {
        match self {
            NameClass::Choice(classes) => {
                classes.iter().flat_map(NameClass::alternatives).collect()
            }
            _ => vec![self],
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Pattern {
    Empty,
    NotAllowed,
    Text,
    /// One string of the set. An element with no text at all may count as holding `""`, but that is
    /// left to the code that matches elements.
    Data(Values),
    /// An attribute. The set holds every value that it accepts, including the white space that
    /// RELAX NG lets match `empty`.
    Attribute(NameClass, Values),
    Element(ElementId),
    Choice(Vec<PatternId>),
    Group(Vec<PatternId>),
    Interleave(Vec<PatternId>),
    OneOrMore(PatternId),
}

impl Pattern {
    pub fn parts(&self) -> &[PatternId] {
        match self {
            Pattern::Choice(parts) | Pattern::Group(parts) | Pattern::Interleave(parts) => parts,
            Pattern::OneOrMore(inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }
}

/// A table of distinct patterns. A child has a smaller id than its parent, so a loop over the ids
/// works from the leaves up. The constructors simplify `NotAllowed` away, so it is never a child.
#[derive(Clone, Debug)]
pub struct Patterns {
    pub(super) patterns: Vec<Pattern>,
    pub(super) table: IdTable,
    /// The number of children in all patterns together, for `words`.
    pub(super) children: usize,
}

impl Default for Patterns {
    fn default() -> Patterns {
        let mut patterns =
            Patterns { patterns: Vec::new(), table: IdTable::default(), children: 0 };
        for constant in [Pattern::Empty, Pattern::NotAllowed, Pattern::Text] {
            patterns.intern(constant);
        }
        patterns
    }
}

impl Patterns {
    pub const EMPTY: PatternId = PatternId(0);
    pub const NOT_ALLOWED: PatternId = PatternId(1);
    pub const TEXT: PatternId = PatternId(2);

    pub fn len(&self) -> usize {
        self.patterns.len()
    }

    /// Roughly the memory held, in 32-bit words.
    pub fn words(&self) -> u64 {
        (self.children + self.len() * size_of::<Pattern>() / 4) as u64
    }

    pub fn require_shallow(&self) -> Result<(), Refusal> {
        let mut depths: Vec<u32> = Vec::new();
        for pattern in &self.patterns {
            let parts = pattern.parts();
            let own =
                if let Pattern::Interleave(_) = pattern { 1 + parts.len().ilog2() } else { 1 };
            depths.push(own + parts.iter().map(|&part| depths[part]).max().unwrap_or(0));
        }
        if depths.into_iter().all(|depth| depth <= MOST_NESTED) {
            return Ok(());
        }
        let message = format!("the content of an element nests more than {MOST_NESTED} deep");
        Err(Refusal::Said(message, "each definition that it refers to counts"))
    }

    pub fn data(&mut self, values: Values) -> PatternId {
        if values.is_none() { Patterns::NOT_ALLOWED } else { self.intern(Pattern::Data(values)) }
    }

    pub fn attribute(&mut self, name: NameClass, values: Values) -> PatternId {
        if values.is_none() {
            Patterns::NOT_ALLOWED
        } else {
            self.intern(Pattern::Attribute(name, values))
        }
    }

    pub fn element(&mut self, element: ElementId) -> PatternId {
        self.intern(Pattern::Element(element))
    }

    pub fn choice(&mut self, branches: impl IntoIterator<Item = PatternId>) -> PatternId {
        let mut branches = Vec::from_iter(branches);
        branches.sort_unstable();
        branches.dedup();
        let mut flat = Vec::with_capacity(branches.len());
        for branch in branches {
            match &self[branch] {
                Pattern::NotAllowed => {}
                Pattern::Choice(inner) => flat.extend(inner),
                _ => flat.push(branch),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        flat.shrink_to_fit();
        self.join(flat, Patterns::NOT_ALLOWED, Pattern::Choice)
    }

    /// Makes a sequence. Unlike choices, groups stay nested: if each of `n` groups holds the one
    /// before twice, flattening would make 2ⁿ children.
    pub fn group(&mut self, parts: impl IntoIterator<Item = PatternId>) -> PatternId {
        self.product(parts, Pattern::Group)
    }

    pub fn interleave(&mut self, parts: impl IntoIterator<Item = PatternId>) -> PatternId {
        let mut parts = Vec::from_iter(parts);
        parts.sort_unstable();
        self.product(parts, Pattern::Interleave)
    }

    pub fn one_or_more(&mut self, repeated: PatternId) -> PatternId {
        match self[repeated] {
            Pattern::Empty | Pattern::NotAllowed | Pattern::Text | Pattern::OneOrMore(_) => {
                repeated
            }
            _ => self.intern(Pattern::OneOrMore(repeated)),
        }
    }

    pub fn optional(&mut self, pattern: PatternId) -> PatternId {
        self.choice([Patterns::EMPTY, pattern])
    }

    pub fn zero_or_more(&mut self, repeated: PatternId) -> PatternId {
        let some = self.one_or_more(repeated);
        self.optional(some)
    }

    fn product(
        &mut self,
        parts: impl IntoIterator<Item = PatternId>,
        operator: fn(Vec<PatternId>) -> Pattern,
    ) -> PatternId {
        let parts: Vec<_> = parts.into_iter().filter(|&part| part != Patterns::EMPTY).collect();
        if parts.contains(&Patterns::NOT_ALLOWED) {
            return Patterns::NOT_ALLOWED;
        }
        self.join(parts, Patterns::EMPTY, operator)
    }

    fn join(
        &mut self,
        operands: Vec<PatternId>,
        neutral: PatternId,
        operator: fn(Vec<PatternId>) -> Pattern,
    ) -> PatternId {
        match operands[..] {
            [] => neutral,
            [only] => only,
            _ => {
                self.children += operands.len();
                self.intern(operator(operands))
            }
        }
    }

    pub(super) fn intern(&mut self, pattern: Pattern) -> PatternId {
        let fresh = PatternId::new(self.len());
        let hash = FxBuildHasher.hash_one(&pattern);
        let id = self.table.intern(hash, fresh, |id: PatternId| self.patterns[id] == pattern);
        if id == fresh {
            self.patterns.push(pattern);
        }
        id
    }
}

impl std::ops::Index<PatternId> for Patterns {
    type Output = Pattern;

    fn index(&self, id: PatternId) -> &Pattern {
        &self.patterns[id]
    }
}
