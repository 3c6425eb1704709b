//! Reads a start tag and its attributes.
//!
//! All names and values are copied end to end into one string, and an attribute is a pair of ranges
//! in it. The next tag reuses the buffers.

use super::namespaces::Namespaces;
use crate::base::excerpt;
use crate::base::limits::Limit;
use crate::xml::name::{Name, declared_prefix};
use crate::xml::read::markup::{Cursor, Expander, Fault, collapse_spaces};
use crate::xml::read::subset::{AttributeType, Declarations, Presence};
use std::ops::Range;

/// The memory charged for an attribute, in 32-bit words. It includes what later stages build.
const WORDS_PER_ATTRIBUTE: u64 = 100;

#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    pub name: Name<'a>,
    /// The value, normalised as CDATA unless the internal subset gives it another type.
    pub value: &'a str,
    /// The value as it would be without the internal subset. It is `None` for a default.
    pub written: Option<&'a str>,
}

/// An attribute, as ranges of the tag's text.
struct Slot {
    name: Range<usize>,
    value: Range<usize>,
    /// Where the written value ends. It starts right after the name, and a default has none.
    written_end: Option<usize>,
    /// Where it stands in the input.
    at: usize,
}

#[derive(Default)]
pub struct Tag {
    /// The name, and then the names and values of the attributes.
    text: String,
    name_length: usize,
    slots: Vec<Slot>,
    /// The slots in the order of their names.
    order: Vec<usize>,
    scratch: String,
    /// Whether the tag ends in `/>`.
    pub is_closed: bool,
    /// The slot of a namespace declaration that is not allowed, and why.
    misdeclared: Option<(usize, &'static str)>,
}

impl Tag {
    #[inline]
    pub fn name(&self) -> &str {
        &self.text[..self.name_length]
    }

    #[inline]
    pub fn attributes<'a>(
        &'a self,
        namespaces: &'a Namespaces,
    ) -> impl ExactSizeIterator<Item = Attribute<'a>> + Clone {
        self.slots.iter().map(|slot| Attribute {
            name: namespaces.attribute(slot.name(&self.text)),
            value: slot.value(&self.text),
            written: slot.written_end.and_then(|end| self.text.get(slot.name.end..end)),
        })
    }

    /// Reads from `<` to `>`, and adds what the internal `subset` says about the element.
    #[inline]
    pub fn read(
        &mut self,
        cursor: &mut Cursor,
        expander: &mut Expander,
        subset: &Declarations,
    ) -> Result<(), Fault> {
        let start = cursor.at;
        self.text.clear();
        self.slots.clear();
        cursor.expect("<")?;
        self.text.push_str(
            cursor.name().map_err(|fault| fault.help("write `&lt;` for the sign `<` itself"))?,
        );
        self.name_length = self.text.len();
        while cursor.space() && cursor.is_at_name() {
            let (at, name) = (cursor.at, append(&mut self.text, cursor.name()?));
            cursor.equals()?;
            expander.attribute_value(cursor.literal()?, &mut self.text)?;
            let end = self.text.len();
            self.slots.push(Slot { value: name.end..end, written_end: Some(end), name, at });
            let words = WORDS_PER_ATTRIBUTE * self.slots.len() as u64;
            let allowed =
                expander.budget.allow_words(Limit::Nodes, words, "the number of attributes");
            allowed.map_err(Fault::stopped(at))?;
        }
        self.is_closed = cursor.eat("/>");
        if !self.is_closed && !cursor.eat(">") {
            return Err(cursor.expected("`>`, `/>`, or a space and an attribute"));
        }
        if let Some(slot) =
            repeated(self.slots.len(), &mut self.order, |slot| self.slots[slot].name(&self.text))
        {
            let name = excerpt(self.slots[slot].name(&self.text));
            return Err(Fault::new(
                self.slots[slot].at,
                format!("the attribute `{name}` is given twice"),
            ));
        }
        if subset.attributes.is_empty() { Ok(()) } else { self.complete(subset, expander, start) }
    }

    /// Normalises values by their declared types, and supplies the defaults.
    fn complete(
        &mut self,
        subset: &Declarations,
        expander: &mut Expander,
        at: usize,
    ) -> Result<(), Fault> {
        let Some(list) = subset.attributes.get(self.name()) else { return Ok(()) };
        for slot in &mut self.slots {
            let definition =
                list.names.find(slot.name(&self.text)).map(|index| &list.definitions[index]);
            if definition.is_some_and(|definition| definition.kind != AttributeType::Cdata) {
                self.scratch.clear();
                collapse_spaces(slot.value(&self.text), &mut self.scratch);
                slot.value = append(&mut self.text, &self.scratch);
            }
        }
        for &index in &list.defaulted {
            let name = list.names.get(index);
            // `read` has sorted the given attributes into `order`, in its search for repeats.
            let is_given =
                self.order.binary_search_by_key(&name, |&slot| self.slots[slot].name(&self.text));
            if let (Err(_), Presence::Default(value) | Presence::Fixed(value)) =
                (is_given, &list.definitions[index].presence)
            {
                // A default can blow up a short document just as an entity can, so it is charged
                // alike.
                expander.charge(name.len() + value.len(), at)?;
                let (name, value) = (append(&mut self.text, name), append(&mut self.text, value));
                self.slots.push(Slot { name, value, written_end: None, at });
            }
        }
        Ok(())
    }

    #[inline]
    pub fn declare_namespaces(&mut self, namespaces: &mut Namespaces, depth: usize) {
        self.misdeclared = None;
        for (index, slot) in self.slots.iter().enumerate() {
            if let Some(prefix) = declared_prefix(slot.name(&self.text))
                && let Err(reason) = namespaces.declare(prefix, slot.value(&self.text), depth)
            {
                self.misdeclared = Some((index, reason));
            }
        }
    }

    /// Finds a name that breaks the rules of namespaces, and returns it with the reason.
    pub fn namespace_fault<'a>(
        &'a mut self,
        namespaces: &'a Namespaces,
    ) -> Option<(&'a str, &'static str)> {
        let attribute = |slot: usize| namespaces.attribute(self.slots[slot].name(&self.text));
        if let Some((slot, reason)) = self.misdeclared {
            return Some((attribute(slot).written, reason));
        }
        const UNBOUND: &str = "has a prefix that no `xmlns:` declares, or a misplaced colon";
        let element = namespaces.element(&self.text[..self.name_length]);
        if element.uri.is_none() || element.written.starts_with("xmlns:") {
            return Some((element.written, UNBOUND));
        }
        let mut prefixed = 0;
        for name in (0..self.slots.len()).map(attribute) {
            let Some(uri) = name.uri else { return Some((name.written, UNBOUND)) };
            prefixed += usize::from(!uri.is_empty());
        }
        // Names that are written differently can be the same only if both have a prefix.
        if prefixed < 2 {
            return None;
        }
        let expanded = |slot| Some(attribute(slot)).map(|name| (name.local, name.uri));
        let slot = repeated(self.slots.len(), &mut self.order, expanded)?;
        Some((attribute(slot).written, "is another attribute's name under another prefix"))
    }
}

impl Slot {
    #[inline]
    fn name<'a>(&self, text: &'a str) -> &'a str {
        &text[self.name.clone()]
    }

    #[inline]
    fn value<'a>(&self, text: &'a str) -> &'a str {
        &text[self.value.clone()]
    }
}

#[inline]
fn append(text: &mut String, piece: &str) -> Range<usize> {
    text.push_str(piece);
    text.len() - piece.len()..text.len()
}

/// Fills `order` with the indexes below `count`, sorted by `key`. If two have the same key, it
/// returns the later one.
#[inline]
fn repeated<K: Ord>(
    count: usize,
    order: &mut Vec<usize>,
    key: impl Fn(usize) -> K,
) -> Option<usize> {
    order.clear();
    order.extend(0..count);
    order.sort_unstable_by_key(|&index| key(index));
    order.windows(2).find(|pair| key(pair[0]) == key(pair[1])).map(|pair| pair[0].max(pair[1]))
}
