//! Expands general entities such as `&name;`, within a limit.
//!
//! Ten entities that each refer ten times to the one before make a short file expand to billions of
//! bytes. So every expansion is charged to an allowance, which grows only with real input.

use super::cursor::{Cursor, Fault, Reference};
use crate::base::limits::{Budget, Limit};
use crate::base::{excerpt, nearest};
use crate::xml::schema::{Entities, Entity};
use std::sync::Arc;

const MOST_NESTED: usize = 64;
/// What each byte of real input adds to the allowance, so that a long text may expand further.
const EXPANSION_PER_BYTE: u64 = 4;
/// What a reference costs beside its text, so that empty entities are not free.
const BYTES_PER_REFERENCE: u64 = 8;

pub struct Expander<'a> {
    pub budget: &'a Budget,
    pub declared: Entities,
    /// The entities of a DTD that was supplied from outside. Those in `declared` take precedence.
    inherited: Option<&'a Entities>,
    /// Whether the document names an external subset, which might declare an unknown entity.
    pub has_unread_subset: bool,
    /// The bytes that references may still add.
    allowance: u64,
}

impl<'a> Expander<'a> {
    pub fn new(inherited: Option<&'a Entities>, budget: &'a Budget) -> Expander<'a> {
        let allowance = budget.limits.at_least_default(Limit::Nodes);
        Expander {
            budget,
            declared: Entities::default(),
            inherited,
            has_unread_subset: false,
            allowance,
        }
    }

    /// Raises the allowance for `bytes` of real input.
    pub fn credit(&mut self, bytes: usize) {
        self.allowance += EXPANSION_PER_BYTE * bytes as u64;
    }

    /// Takes an expansion of `bytes` from the allowance. `at` is the offset to blame if it runs
    /// out.
    pub fn charge(&mut self, bytes: usize, at: usize) -> Result<(), Fault> {
        let left = self.allowance.checked_sub(bytes as u64 + BYTES_PER_REFERENCE);
        let left =
            left.ok_or_else(|| self.budget.exceeded(Limit::Nodes, "the expansion of entities"));
        self.allowance = left.map_err(Fault::stopped(at))?;
        self.budget.spend(bytes).map_err(Fault::stopped(at))
    }

    /// Returns the text of the entity `name`, and charges for it. `at` is the offset of the
    /// reference.
    pub fn replacement(&mut self, name: &str, at: usize) -> Result<Arc<str>, Fault> {
        let fault = |what: &str| Fault::new(at, format!("the entity `&{};` {what}", excerpt(name)));
        let text = match self.declared.get(name).or_else(|| self.inherited?.get(name)) {
            Some(Entity::Internal(text)) => Arc::clone(text),
            Some(Entity::External) => {
                return Err(fault(
                    "is external, and a document's external entities are never read",
                )
                .help("if you trust the document, expand them first with `xmllint --noent`"));
            }
            Some(Entity::Unparsed) => {
                return Err(fault("is unparsed, so only an attribute can name it"));
            }
            None if self.has_unread_subset && self.inherited.is_none_or(Entities::is_empty) => {
                return Err(fault(
                    "is not declared here, and a document's external subset is never read",
                )
                .help(
                    "if you trust the document, expand it first with `xmllint --noent --loaddtd`",
                ));
            }
            None => {
                let known =
                    self.declared.keys().chain(self.inherited.into_iter().flat_map(Entities::keys));
                let diagnostic = fault("is not declared").diagnostic.suggest(
                    nearest(name, known.map(String::as_str)),
                    "declare it, or write the character itself",
                );
                return Err(Fault { at, diagnostic });
            }
        };
        self.charge(text.len(), at)?;
        Ok(text)
    }

    /// Appends the value of a CDATA attribute (XML 1.0, 3.3.3). References in the `literal` are
    /// expanded, and its tabs and line ends become spaces.
    #[inline]
    pub fn attribute_value(&mut self, literal: Cursor, value: &mut String) -> Result<(), Fault> {
        self.normalise(literal, &[], value)
    }

    fn normalise(
        &mut self,
        mut cursor: Cursor,
        open: &[&str],
        value: &mut String,
    ) -> Result<(), Fault> {
        loop {
            let is_plain = |byte: &&u8| **byte >= b' ' && !matches!(byte, b'<' | b'&');
            value.push_str(cursor.take(cursor.rest().iter().take_while(is_plain).count()));
            let at = cursor.at;
            match cursor.peek() {
                None => return Ok(()),
                Some(b'<') => {
                    return Err(Fault::new(at, "an attribute's value may not hold `<`")
                        .help("write `&lt;`, or close the quote before it"));
                }
                Some(b'&') => match cursor.reference()? {
                    Reference::Character(c) | Reference::Predefined(c) => value.push(c),
                    Reference::Entity(name) => {
                        check_nesting(name, open.iter().copied(), at)?;
                        let text = self.replacement(name, at)?;
                        self.normalise(Cursor::new(&text), &[open, &[name]].concat(), value)
                            .map_err(|fault| Fault { at, ..fault })?;
                        self.budget
                            .allow_bytes(value.len(), "a tag's length")
                            .map_err(Fault::stopped(at))?;
                    }
                },
                Some(_) => {
                    cursor.at += 1;
                    value.push(' ');
                }
            }
        }
    }
}

/// Refuses to enter the entity `name` if it is already `open`, or if too many others are.
pub fn check_nesting<'a>(
    name: &str,
    open: impl Iterator<Item = &'a str>,
    at: usize,
) -> Result<(), Fault> {
    for (depth, outer) in (1..).zip(open) {
        if outer == name {
            return Err(Fault::new(at, format!("the entity `{}` refers to itself", excerpt(name))));
        }
        if depth == MOST_NESTED {
            return Err(Fault::new(
                at,
                format!("entities are nested more than {MOST_NESTED} deep"),
            ));
        }
    }
    Ok(())
}

/// Appends `value` trimmed and with single spaces, as every attribute type but CDATA wants it.
pub fn collapse_spaces(value: &str, collapsed: &mut String) {
    for (index, word) in value.split(' ').filter(|word| !word.is_empty()).enumerate() {
        collapsed.extend((index > 0).then_some(' '));
        collapsed.push_str(word);
    }
}
