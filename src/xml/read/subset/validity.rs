//! Warns where a DTD breaks one of XML's validity constraints on DTDs themselves.
//!
//! Such a DTD is well-formed, and still says which trees it allows, so it is read. But a strict
//! validator refuses every document under it.

use super::declarations::{
    AttributeDefinition, AttributeList, AttributeType, Content, Declarations, Presence,
};
use super::input::Input;
use crate::base::{Diagnostic, excerpt};
use crate::xml::datatypes::{Identity, is_name, is_name_char};
use crate::xml::read::markup::Fault;
use rustc_hash::FxHashSet;

const MOST_WARNINGS: usize = 20;

/// Makes a warning about the offset `at` of the text that is being read.
pub fn warning(input: &Input, at: usize, message: String) -> Diagnostic {
    let diagnostic = Diagnostic::warning(message)
        .help("XML forbids this, so a strict validator refuses every document under this DTD");
    input.place(Fault { at, diagnostic }).diagnostic
}

impl Declarations {
    pub fn warn(&mut self, warning: Diagnostic) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(warning);
        }
    }

    /// Warns of the faults that show only once all declarations have been read.
    pub fn check_notations(&mut self) {
        for (notation, warning) in std::mem::take(&mut self.notation_uses) {
            if !self.notations.contains(&notation) {
                self.warn(warning);
            }
        }
        for (element, warning) in std::mem::take(&mut self.notation_owners) {
            let content = self.elements.find(&element).map(|index| &self.contents[index]);
            if matches!(content, Some(Content::Empty)) {
                self.warn(warning);
            }
        }
    }

    /// Notes that `notation` must be declared somewhere.
    pub fn need_notation(&mut self, notation: &str, input: &Input, at: usize) {
        if !self.notations.contains(notation) {
            let message = format!("the notation `{}` is not declared", excerpt(notation));
            self.notation_uses.push((notation.to_owned(), warning(input, at, message)));
        }
    }
}

/// Returns a name that occurs twice.
pub fn repeated<'a>(names: impl IntoIterator<Item = &'a String>) -> Option<&'a String> {
    let mut seen = FxHashSet::default();
    names.into_iter().find(|&name| !seen.insert(name))
}

/// Says what is wrong with an attribute that is about to join `list`, if anything is.
pub fn attribute_fault(definition: &AttributeDefinition, list: &AttributeList) -> Option<String> {
    let AttributeDefinition { kind, presence, is_notation, .. } = definition;
    let is_id = *kind == AttributeType::Identity(Identity::Id);
    if let AttributeType::Enumeration(tokens) = kind
        && let Some(token) = repeated(tokens)
    {
        return Some(format!("lists `{}` twice", excerpt(token)));
    }
    if (is_id && list.has_id) || (*is_notation && list.has_notation) {
        let name = if is_id { "ID" } else { "NOTATION" };
        return Some(format!("is the second of the type {name} on its element"));
    }
    let (Presence::Default(value) | Presence::Fixed(value)) = presence else { return None };
    if is_id {
        return Some("is an ID, and so can have no default".into());
    }
    let is_token = |word: &str| !word.is_empty() && word.chars().all(is_name_char);
    let fits = match kind {
        AttributeType::Cdata => true,
        AttributeType::Identity(Identity::References | Identity::Entities) => {
            value.split(' ').all(is_name)
        }
        AttributeType::Identity(_) => is_name(value),
        AttributeType::Token => is_token(value),
        AttributeType::Tokens => value.split(' ').all(is_token),
        AttributeType::Enumeration(tokens) => tokens.contains(value),
    };
    (!fits).then(|| format!("has the default \"{}\", which its type refuses", excerpt(value)))
}
