//! Describes sets of strings, and tests whether a string is in one.
//!
//! A description is a tree of unions, intersections and differences over datatypes and literal
//! strings. The constructors tidy it as they build: they flatten nested operators, sort the
//! operands and drop repeats. So many descriptions of the same set come out equal.
//!
//! ```text
//! 'b' | ('a' | 'b')    becomes    'a' | 'b'
//! (A - B) - C          becomes    A - (B | C)
//! ```

use super::chars::{Namespaces, WhiteSpace, words};
use super::compared::compared_by;
use super::regular::{Nfa, Regex};
use super::xsd::{Datatype, DatatypeError};
use std::sync::Arc;

/// The greatest depth and size that [`Values::shallow`] allows.
pub(super) const MAX_DEPTH: u32 = 100;
const MAX_PARTS: u32 = 1_000_000;

/// A set of strings, cheap to clone. `==` compares descriptions, so two unequal values may still be
/// the same set. Only a partition can tell.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Values(Arc<(Node, Extent)>);

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Node {
    /// The strings that equal one of these once their white space is collapsed. The list is sorted,
    /// for binary search.
    Tokens(Vec<Arc<str>>),
    Exactly(String),
    Data(Datatype),
    List(List),
    Tokenized(Values),
    Except(Values, Values),
    /// With no operands, this is the empty set.
    Union(Vec<Values>),
    /// With no operands, this is the set of all strings.
    Intersection(Vec<Values>),
}

/// A regular expression over the words of a list.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Words {
    Empty,
    Word(Values),
    Sequence(Vec<Words>),
    Choice(Vec<Words>),
    OneOrMore(Box<Words>),
}

/// The strings whose words match an expression.
///
/// Lists are compared by `words` alone. `sets` repeats what `words` holds, so comparing both would
/// double the work at each level of nesting.
#[derive(Debug)]
pub(super) struct List {
    pub words: Words,
    /// The automaton of `words`. Its symbols are indexes into `sets`.
    pub nfa: Nfa,
    pub sets: Vec<Values>,
}

compared_by!(List, words);

/// The depth and size of a description. A shared part counts once for each use, since a recursive
/// walk visits it that often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Extent {
    depth: u32,
    parts: u32,
}

impl Extent {
    fn above(children: impl IntoIterator<Item = Extent>) -> Extent {
        children.into_iter().fold(Extent { depth: 1, parts: 1 }, |sum, child| Extent {
            depth: sum.depth.max(child.depth + 1),
            parts: sum.parts.saturating_add(child.parts),
        })
    }
}

impl Values {
    /// Returns the namespace and the local part of each `QName` value that the set offers. It does
    /// not look into lists or exceptions.
    pub fn qualified_names(&self) -> Vec<(&str, &str)> {
        match self.node() {
            Node::Data(datatype) => {
                Vec::from_iter(datatype.0.tests.iter().filter_map(|test| match &test.probe {
                    super::xsd::Probe::Name { uri, local } => Some((uri.as_str(), local.as_str())),
                    _ => None,
                }))
            }
            Node::Union(sets) | Node::Intersection(sets) => {
                sets.iter().flat_map(Values::qualified_names).collect()
            }
            Node::Except(set, _) => set.qualified_names(),
            _ => Vec::new(),
        }
    }

    /// The values that its description lists, each as it is written and with all its spellings.
    /// An exception may have taken some of them out again.
    pub fn literals(&self) -> Vec<(String, Values)> {
        match self.node() {
            Node::Tokens(tokens) => {
                tokens.iter().map(|token| (token.to_string(), Values::token(token))).collect()
            }
            Node::Exactly(text) => vec![(text.clone(), self.clone())],
            Node::Data(datatype) => {
                datatype.0.value.iter().map(|text| (text.clone(), self.clone())).collect()
            }
            Node::Tokenized(set) | Node::Except(set, _) => set.literals(),
            Node::Union(sets) | Node::Intersection(sets) => {
                sets.iter().flat_map(Values::literals).collect()
            }
            Node::List(_) => Vec::new(),
        }
    }

    /// Whether its description shows that it holds no string but one of its literals.
    pub fn is_at_most_one(&self) -> bool {
        match self.node() {
            Node::Exactly(_) => true,
            Node::Intersection(sets) => sets.iter().any(Values::is_at_most_one),
            _ => self.is_none(),
        }
    }

    fn of(node: Node) -> Values {
        let extent = match &node {
            Node::Tokens(_) | Node::Exactly(_) | Node::Data(_) => Extent::above([]),
            Node::List(list) => Extent::above([list.words.extent()]),
            Node::Tokenized(set) => Extent::above([set.extent()]),
            Node::Except(kept, removed) => Extent::above([kept.extent(), removed.extent()]),
            Node::Union(sets) | Node::Intersection(sets) => {
                Extent::above(sets.iter().map(Values::extent))
            }
        };
        Values(Arc::new((node, extent)))
    }

    pub(super) fn node(&self) -> &Node {
        &self.0.0
    }

    fn extent(&self) -> Extent {
        self.0.1
    }

    pub fn any() -> Values {
        Values::of(Node::Intersection(Vec::new()))
    }

    pub fn none() -> Values {
        Values::of(Node::Union(Vec::new()))
    }

    /// The strings of white space, the empty one included.
    pub fn blank() -> Values {
        Values::token("")
    }

    pub fn exactly(text: &str) -> Values {
        Values::of(Node::Exactly(text.to_owned()))
    }

    /// The strings with the same words as `text`.
    pub fn token(text: &str) -> Values {
        Values::of(Node::Tokens(vec![WhiteSpace::Collapse.normalize(text).into()]))
    }

    pub fn data(datatype: Datatype) -> Values {
        if datatype.0.tests.is_empty() { Values::any() } else { Values::of(Node::Data(datatype)) }
    }

    /// The strings that have the same value as `text`, as `+1.0` has the same as `1` in `decimal`.
    pub fn value(
        datatype: Datatype,
        text: &str,
        namespaces: &Namespaces,
    ) -> Result<Values, DatatypeError> {
        let text = datatype.0.checked(text, namespaces)?;
        Ok(match datatype.0.white_space {
            WhiteSpace::Preserve => Values::exactly(&text),
            WhiteSpace::Collapse if datatype.0.is_textual() => Values::token(&text),
            _ => Values::data(datatype.0.confined_to(&text, namespaces)?),
        })
    }

    pub fn union(sets: impl IntoIterator<Item = Values>) -> Values {
        let (mut members, mut tokens) = (Vec::new(), Vec::new());
        for set in sets {
            let parts = if let Node::Union(parts) = set.node() {
                parts
            } else {
                std::slice::from_ref(&set)
            };
            for part in parts {
                match part.node() {
                    Node::Tokens(more) => tokens.extend_from_slice(more),
                    _ if part.is_any() => return Values::any(),
                    _ => members.push(part.clone()),
                }
            }
        }
        if !tokens.is_empty() {
            members.push(Values::of(Node::Tokens(sorted(tokens))));
        }
        only(sorted(members)).unwrap_or_else(|members| Values::of(Node::Union(members)))
    }

    pub fn intersection(sets: impl IntoIterator<Item = Values>) -> Values {
        let mut members = Vec::new();
        for set in sets {
            match set.node() {
                Node::Intersection(parts) => members.extend_from_slice(parts),
                _ if set.is_none() => return set,
                _ => members.push(set),
            }
        }
        only(sorted(members)).unwrap_or_else(|members| Values::of(Node::Intersection(members)))
    }

    pub fn except(kept: Values, removed: Values) -> Values {
        match kept.node() {
            _ if kept.is_none() || removed.is_none() => kept,
            _ if removed.is_any() || kept == removed => Values::none(),
            _ if let Node::Except(all, spared) = removed.node()
                && kept.is_any()
                && all.is_any() =>
            {
                spared.clone()
            }
            Node::Except(kept, earlier) => {
                Values::except(kept.clone(), Values::union([earlier.clone(), removed]))
            }
            _ => Values::of(Node::Except(kept, removed)),
        }
    }

    /// The strings whose words, between white space, match `words`.
    pub fn list(words: Words) -> Values {
        let (words, mut sets) = (words.normalized(), Vec::new());
        let nfa = Nfa::new(&words.regex(&mut sets));
        Values::of(Node::List(List { words, nfa, sets }))
    }

    /// Restricts `values` to strings without tabs and line ends, for a DTD's tokenized attribute
    /// types. A DTD collapses only U+0020, so a tab that came as a character reference stays in the
    /// value and makes it invalid.
    pub fn tokenized(values: Values) -> Values {
        if values.is_none() { values } else { Values::of(Node::Tokenized(values)) }
    }

    /// Refuses a set that is too deep or too large to recurse on. Code that builds sets from a
    /// user's text must call this at each level, since comparing or dropping a set recurses too.
    pub fn shallow(self) -> Result<Values, DatatypeError> {
        match self.extent() {
            Extent { depth, .. } if depth > MAX_DEPTH => Err(too_deep().into()),
            Extent { parts, .. } if parts > MAX_PARTS => {
                Err(format!("the datatype has more than {MAX_PARTS} parts").into())
            }
            _ => Ok(self),
        }
    }

    /// Whether the set is described as `text`. Another description may hold every string too.
    pub fn is_any(&self) -> bool {
        matches!(self.node(), Node::Intersection(sets) if sets.is_empty())
    }

    /// Whether the set is described as `notAllowed`. Another description may be empty too.
    pub fn is_none(&self) -> bool {
        matches!(self.node(), Node::Union(sets) if sets.is_empty())
    }

    /// Whether the set holds `text`, which must consist of characters that XML allows.
    pub fn contains(&self, text: &str, namespaces: &Namespaces) -> bool {
        let within = |set: &Values| set.contains(text, namespaces);
        match self.node() {
            Node::Tokens(tokens) => has_token(tokens, &WhiteSpace::Collapse.normalize(text)),
            Node::Exactly(only) => only == text,
            Node::Data(datatype) => datatype.0.contains(text, namespaces),
            Node::List(list) => list.contains(text, namespaces),
            Node::Tokenized(set) => {
                !text.bytes().any(|byte| matches!(byte, b'\t' | b'\n' | b'\r')) && within(set)
            }
            Node::Except(kept, removed) => within(kept) && !within(removed),
            Node::Union(sets) => sets.iter().any(within),
            Node::Intersection(sets) => sets.iter().all(within),
        }
    }
}

impl List {
    fn contains(&self, text: &str, namespaces: &Namespaces) -> bool {
        // Nearly every list has the form `set+`, which can be checked without allocating.
        if let Words::OneOrMore(each) = &self.words
            && let Words::Word(set) = &**each
        {
            return words(text).next().is_some()
                && words(text).all(|word| set.contains(word, namespaces));
        }
        self.nfa.accepts(words(text), |symbol, word| {
            self.sets[symbol as usize].contains(word, namespaces)
        })
    }
}

impl Words {
    /// Makes a choice. Nested choices are flattened, and all branches that are a single word are
    /// merged into one union.
    pub(super) fn choice(parts: impl IntoIterator<Item = Words>) -> Words {
        let (mut pending, mut members, mut sets) = (Vec::from_iter(parts), Vec::new(), Vec::new());
        while let Some(part) = pending.pop() {
            match part {
                Words::Choice(more) => pending.extend(more),
                Words::Word(set) => sets.push(set),
                other => members.push(other),
            }
        }
        let word = Values::union(sets);
        if members.is_empty() || !word.is_none() {
            members.push(Words::Word(word));
        }
        only(sorted(members)).unwrap_or_else(Words::Choice)
    }

    fn normalized(self) -> Words {
        match self {
            Words::Empty | Words::Word(_) => self,
            Words::Choice(parts) => Words::choice(parts.into_iter().map(Words::normalized)),
            Words::Sequence(parts) => {
                let parts = parts.into_iter().flat_map(|part| match part.normalized() {
                    Words::Empty => Vec::new(),
                    Words::Sequence(more) => more,
                    other => vec![other],
                });
                only(parts.collect()).unwrap_or_else(|parts| {
                    if parts.is_empty() { Words::Empty } else { Words::Sequence(parts) }
                })
            }
            Words::OneOrMore(part) => match part.normalized() {
                same @ (Words::Empty | Words::OneOrMore(_)) => same,
                other => Words::OneOrMore(Box::new(other)),
            },
        }
    }

    fn extent(&self) -> Extent {
        match self {
            Words::Empty => Extent::above([]),
            Words::Word(set) => set.extent(),
            Words::Sequence(parts) | Words::Choice(parts) => {
                Extent::above(parts.iter().map(Words::extent))
            }
            Words::OneOrMore(part) => Extent::above([part.extent()]),
        }
    }

    /// Converts to an expression over numbers. The set of each word is appended to `sets`, and its
    /// index there is its symbol.
    fn regex(&self, sets: &mut Vec<Values>) -> Regex {
        match self {
            Words::Empty => Regex::Sequence(Vec::new()),
            Words::Word(set) => {
                sets.push(set.clone());
                Regex::Symbol(sets.len() as u32 - 1)
            }
            Words::Sequence(parts) => {
                Regex::Sequence(parts.iter().map(|part| part.regex(sets)).collect())
            }
            Words::Choice(parts) => {
                Regex::Choice(parts.iter().map(|part| part.regex(sets)).collect())
            }
            Words::OneOrMore(part) => Regex::Repeat(Box::new(part.regex(sets)), 1, None),
        }
    }
}

pub(super) fn has_token(tokens: &[Arc<str>], token: &str) -> bool {
    tokens.binary_search_by(|known| (**known).cmp(token)).is_ok()
}

pub(super) fn too_deep() -> String {
    format!("the datatype nests more than {MAX_DEPTH} deep")
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items.dedup();
    items
}

/// Returns the item if there is just one, and otherwise gives the list back.
fn only<T>(items: Vec<T>) -> Result<T, Vec<T>> {
    <[T; 1]>::try_from(items).map(|[item]| item)
}
