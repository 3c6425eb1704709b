//! The normal form of a document, worked out one event at a time.
//!
//! ```text
//! <p id="1" class="x"> <b/> </p>   is   p["@class=x", "@id=1", b]
//! <p> </p>                         is   p["= "]
//! <p><b/><![CDATA[ ]]></p>         is   p[b, "#cdata"]   to a DTD, and p[b] to others
//! ```
//!
//! Attributes come first, sorted by name. White space is a child only where it is the only one.
//! Namespace declarations, and the mark that an element had escaped white space, are children only
//! if the classes see them. A stream and a tree both pass through here, so they get one verdict.

use crate::term::Symbol;
use crate::xml::classes::Classes;
use crate::xml::datatypes::{Namespaces, is_blank};
use crate::xml::name::Name;

/// Turns events into classes. `P` is the type of a place in the document.
pub struct Normaliser<'a, P> {
    classes: &'a Classes,
    sees_spelling: bool,
    /// The attributes of the latest tag in order, each with its number in the tag.
    pub attributes: Vec<(Symbol, usize)>,
    /// The last child of the open element.
    last: Last,
    depth: usize,
    /// The open elements that have escaped white space, each by its depth and with its first place.
    escapes: Vec<(usize, P)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    Nothing,
    /// White space of this class, which counts only if nothing follows it.
    Blank(Symbol),
    Element,
    Text,
}

/// The children that an element turns out to have at its end, in this order.
pub struct Ending<P> {
    pub blank: Option<Symbol>,
    pub escape: Option<(Symbol, P)>,
}

impl<'a, P> Normaliser<'a, P> {
    pub fn new(classes: &'a Classes) -> Normaliser<'a, P> {
        Normaliser {
            classes,
            sees_spelling: classes.reading.sees_spelling(),
            attributes: Vec::new(),
            last: Last::Nothing,
            depth: 0,
            escapes: Vec::new(),
        }
    }

    /// Takes a start tag. It returns the element's class, and fills [`Normaliser::attributes`].
    #[inline]
    pub fn start<'n>(
        &mut self,
        element: Name,
        attributes: impl Iterator<Item = (Name<'n>, &'n str)> + Clone,
        namespaces: &Namespaces,
    ) -> Symbol {
        let classes = self.classes;
        (self.last, self.depth) = (Last::Nothing, self.depth + 1);
        self.attributes.clear();
        for (number, (name, value)) in attributes.clone().enumerate() {
            if self.sees_spelling || name.declared_prefix().is_none() {
                self.attributes.push((classes.attribute(name, value, namespaces), number));
            }
        }
        if self.attributes.len() > 1 {
            // Classes with a local name are numbered in the right order already.
            if self.attributes.iter().all(|&(class, _)| classes.has_local_name(class)) {
                self.attributes.sort_unstable();
            } else {
                let names: Vec<&str> = attributes.map(|(name, _)| name.sorted_as()).collect();
                self.attributes.sort_unstable_by_key(|&(class, number)| (names[number], class));
            }
        }
        classes.element(element)
    }

    /// Takes all the text between two tags. It returns its class, unless it is mere white space.
    #[inline]
    pub fn text(
        &mut self,
        text: &str,
        escaped_at: Option<P>,
        namespaces: &Namespaces,
    ) -> Option<Symbol> {
        if !is_blank(text) {
            self.last = Last::Text;
            return Some(self.classes.text(text, namespaces));
        }
        if self.last == Last::Nothing {
            self.last = Last::Blank(self.classes.text(text, namespaces));
        }
        if let Some(place) = escaped_at.filter(|_| self.sees_spelling)
            && self.escapes.last().is_none_or(|&(depth, _)| depth < self.depth)
        {
            self.escapes.push((self.depth, place));
        }
        None
    }

    /// Takes an end tag. An element with nothing but a comment in it has the empty text.
    #[inline]
    pub fn end(&mut self, has_comment: bool) -> Ending<P> {
        let blank = match self.last {
            Last::Blank(class) => Some(class),
            Last::Nothing if has_comment => Some(self.classes.text("", &|_| None)),
            Last::Nothing | Last::Element | Last::Text => None,
        };
        // An element that ends in text needs no mark, since a DTD that takes the text takes that
        // too.
        let escaped = self.escapes.pop_if(|(depth, _)| *depth == self.depth);
        let place = escaped.filter(|_| self.last != Last::Text).map(|(_, place)| place);
        (self.last, self.depth) = (Last::Element, self.depth - 1);
        Ending { blank, escape: place.and_then(|place| Some((self.classes.escape()?, place))) }
    }
}
