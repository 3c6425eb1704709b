//! Reads annotations: foreign attributes and elements, which say nothing about documents.
//!
//! ```text
//! ## Documentation.
//! [ a:defaultValue = "1"  s:note [ "before" ] ]  attribute n { text }  >> s:note [ "after" ]
//! ```
//!
//! They are checked as the specification asks, and then dropped. Only `xml:base` is kept, since it
//! changes which file an address means.

use super::lexer::Token;
use super::scope::Scope;
use super::tokens::Tokens;
use crate::base::{Diagnostic, Span};
use crate::xml::datatypes::XML_NAMESPACE;
use crate::xml::relax_ng::context::NAMESPACE;
use std::collections::BTreeMap;
use std::rc::Rc;

const XMLNS_NAMESPACE: &str = "http://www.w3.org/2000/xmlns";

/// A namespace and a local name.
type Name = (Rc<str>, String);

/// The annotations before a construct.
#[derive(Default)]
pub struct Annotations {
    /// The place and the value of each attribute.
    attributes: BTreeMap<Name, (Span, String)>,
    pub has_elements: bool,
}

impl Annotations {
    /// Reads the documentation and the square brackets that may come next.
    pub fn read(tokens: &mut Tokens, scope: &Scope) -> Result<Annotations, Diagnostic> {
        let mut annotations = Annotations::default();
        while *tokens.peek() == Token::Documentation {
            tokens.advance();
            annotations.has_elements = true;
        }
        if tokens.is_at("[") {
            tokens.open("[")?;
            annotations.read_attributes(tokens, scope, true)?;
            while !tokens.is_at("]") {
                skip_element(tokens, scope)?;
                annotations.has_elements = true;
            }
            tokens.close("]")?;
        }
        Ok(annotations)
    }

    /// `is_outermost` says whether the attributes are those of an element of RELAX NG itself.
    fn read_attributes(
        &mut self,
        tokens: &mut Tokens,
        scope: &Scope,
        is_outermost: bool,
    ) -> Result<(), Diagnostic> {
        while *tokens.ahead(1) == Token::Sign("=") && !tokens.is_at("]") {
            let (span, name) = (tokens.span(), name(tokens, scope)?);
            let fault = match (&*name.0, name.1.as_str()) {
                ("", _) if is_outermost => Some("needs a prefix with a namespace"),
                (NAMESPACE, _) if is_outermost => Some("may not be in the namespace of RELAX NG"),
                ("", "xmlns") => Some("may not declare a namespace"),
                (uri, _) if uri.strip_suffix('/').unwrap_or(uri) == XMLNS_NAMESPACE => {
                    Some("may not declare a namespace")
                }
                _ => None,
            };
            if let Some(fault) = fault {
                return Err(tokens.error_at(span, format!("this annotation {fault}")));
            }
            tokens.expect("=")?;
            let value = tokens.literal()?;
            self.add(name, (span, value), tokens)?;
        }
        Ok(())
    }

    fn add(&mut self, name: Name, own: (Span, String), tokens: &Tokens) -> Result<(), Diagnostic> {
        let span = own.0;
        match self.attributes.insert(name, own) {
            Some(_) => Err(tokens.error_at(span, "this attribute of an annotation is given twice")),
            None => Ok(()),
        }
    }

    /// Adds the annotations that stand before parentheses around the same construct.
    pub fn merge(&mut self, outer: Annotations, tokens: &Tokens) -> Result<(), Diagnostic> {
        self.has_elements |= outer.has_elements;
        for (name, own) in outer.attributes {
            self.add(name, own, tokens)?;
        }
        Ok(())
    }

    /// The value of `xml:base`.
    pub fn base(&self) -> Option<&str> {
        let mut attributes = self.attributes.iter();
        let found = attributes.find(|((uri, local), _)| local == "base" && **uri == *XML_NAMESPACE);
        found.map(|(_, (_, value))| value.as_str())
    }
}

/// Skips the annotations that follow a construct after `>>`, and says whether there were any.
pub fn skip_following(tokens: &mut Tokens, scope: &Scope) -> Result<bool, Diagnostic> {
    let has_any = tokens.is_at(">>");
    while tokens.eat(">>") {
        skip_element(tokens, scope)?;
    }
    Ok(has_any)
}

/// Skips `name [ … ]`, where it stands directly within an element of RELAX NG.
pub fn skip_element(tokens: &mut Tokens, scope: &Scope) -> Result<(), Diagnostic> {
    let (span, (uri, _)) = (tokens.span(), name(tokens, scope)?);
    if *uri == *NAMESPACE {
        return Err(tokens.error_at(span, "an annotation may not be in the namespace of RELAX NG"));
    }
    skip_content(tokens, scope)
}

fn skip_content(tokens: &mut Tokens, scope: &Scope) -> Result<(), Diagnostic> {
    tokens.open("[")?;
    Annotations::default().read_attributes(tokens, scope, false)?;
    while !tokens.is_at("]") {
        if matches!(tokens.peek(), Token::Literal(_)) {
            tokens.literal()?;
        } else {
            name(tokens, scope)?;
            skip_content(tokens, scope)?;
        }
    }
    tokens.close("]")
}

fn name(tokens: &mut Tokens, scope: &Scope) -> Result<Name, Diagnostic> {
    let Token::Prefixed(prefix, local) = tokens.peek() else {
        return Ok(("".into(), tokens.word("the name of an annotation")?));
    };
    let Some(uri) = scope.namespace(prefix, tokens)? else {
        return Err(tokens.error("an annotation may not use a prefix that is bound to `inherit`"));
    };
    let name = (uri, local.clone());
    tokens.advance();
    Ok(name)
}
