//! Reads the declarations at the start of a compact schema, which hold for that one file.
//!
//! ```text
//! default namespace = "urn:a"    the namespace of elements without a prefix
//! namespace b = inherit          whichever namespace the including file passes on
//! datatypes d = "urn:types"      a library of datatypes
//! ```

use super::lexer::Token;
use super::tokens::Tokens;
use crate::base::{Diagnostic, Span, excerpt, nearest};
use crate::xml::datatypes::{XML_NAMESPACE, XSD};
use crate::xml::relax_ng::context::is_absolute_uri;
use std::collections::BTreeMap;
use std::rc::Rc;

/// A namespace URI, or `None` for `inherit`. The elements made for such a name get no `ns`, and so
/// inherit one just as in the XML syntax.
pub type Namespace = Option<Rc<str>>;

#[derive(Default)]
pub struct Scope {
    pub default: Namespace,
    namespaces: BTreeMap<String, Namespace>,
    libraries: BTreeMap<String, Rc<str>>,
}

impl Scope {
    pub fn read(tokens: &mut Tokens) -> Result<Scope, Diagnostic> {
        let (mut scope, mut has_default) = (Scope::default(), false);
        loop {
            let span = tokens.span();
            if tokens.eat("datatypes") {
                scope.declare_library(tokens)?;
            } else if tokens.eat("namespace") {
                scope.declare_prefix(tokens)?;
            } else if tokens.eat("default") {
                if std::mem::replace(&mut has_default, true) {
                    return Err(tokens.error_at(span, "the default namespace is declared twice"));
                }
                tokens.expect("namespace")?;
                scope.default = if tokens.is_at("=") {
                    namespace(tokens, "")?
                } else {
                    scope.declare_prefix(tokens)?
                };
            } else {
                break;
            }
        }
        scope.namespaces.insert("xml".into(), Some(XML_NAMESPACE.into()));
        scope.libraries.insert("xsd".into(), XSD.into());
        Ok(scope)
    }

    fn declare_prefix(&mut self, tokens: &mut Tokens) -> Result<Namespace, Diagnostic> {
        let (span, prefix) = (tokens.span(), tokens.word("a prefix")?);
        if prefix == "xmlns" {
            return Err(tokens.error_at(span, "the prefix `xmlns` cannot be declared"));
        }
        let uri = namespace(tokens, &prefix)?;
        if self.namespaces.insert(prefix.clone(), uri.clone()).is_some() {
            return Err(declared_twice(tokens, span, &prefix));
        }
        Ok(uri)
    }

    fn declare_library(&mut self, tokens: &mut Tokens) -> Result<(), Diagnostic> {
        let (span, prefix) = (tokens.span(), tokens.word("a prefix")?);
        tokens.expect("=")?;
        let (uri_span, uri) = (tokens.span(), tokens.literal()?);
        if prefix == "xsd" && uri != XSD {
            return Err(tokens.error_at(uri_span, format!("the prefix `xsd` stands for {XSD}")));
        }
        if !uri.is_empty() && !is_absolute_uri(&uri) {
            let message = format!("`{}` is no absolute URI without a fragment", excerpt(&uri));
            return Err(tokens.error_at(uri_span, message));
        }
        if self.libraries.insert(prefix.clone(), uri.into()).is_some() {
            return Err(declared_twice(tokens, span, &prefix));
        }
        Ok(())
    }

    /// Looks up a prefix, which must be that of the next token.
    pub fn namespace(&self, prefix: &str, tokens: &Tokens) -> Result<Namespace, Diagnostic> {
        look_up(&self.namespaces, "namespace", prefix, tokens)
    }

    /// Looks up the prefix of a datatype, which must be that of the next token.
    pub fn library(&self, prefix: &str, tokens: &Tokens) -> Result<Rc<str>, Diagnostic> {
        look_up(&self.libraries, "datatypes", prefix, tokens)
    }

    /// The prefixes that a value of the type `QName` may use.
    pub fn bindings(&self) -> Vec<(String, String)> {
        let prefixes = self.namespaces.iter();
        prefixes
            .filter_map(|(prefix, uri)| Some((prefix.clone(), uri.as_deref()?.into())))
            .collect()
    }

    /// Reads the `inherit = prefix` that may follow an address, and returns the namespace that is
    /// passed on to that file.
    pub fn passed_on(&self, tokens: &mut Tokens) -> Result<Namespace, Diagnostic> {
        if !tokens.eat("inherit") {
            return Ok(self.default.clone());
        }
        tokens.expect("=")?;
        let uri = match tokens.peek() {
            Token::Identifier(prefix) => self.namespace(prefix, tokens)?,
            Token::Keyword(prefix) => self.namespace(prefix, tokens)?,
            _ => return Err(tokens.expected("a prefix")),
        };
        tokens.advance();
        Ok(uri)
    }
}

/// Reads the `=` and the namespace that `prefix` is bound to.
fn namespace(tokens: &mut Tokens, prefix: &str) -> Result<Namespace, Diagnostic> {
    tokens.expect("=")?;
    let span = tokens.span();
    let uri = if tokens.eat("inherit") { None } else { Some(tokens.literal()?) };
    if (prefix == "xml") != (uri.as_deref() == Some(XML_NAMESPACE)) {
        let message = format!("the prefix `xml`, and no other, stands for {XML_NAMESPACE}");
        return Err(tokens.error_at(span, message));
    }
    Ok(uri.map(Rc::from))
}

fn declared_twice(tokens: &Tokens, span: Span, prefix: &str) -> Diagnostic {
    tokens.error_at(span, format!("the prefix `{}` is declared twice", excerpt(prefix)))
}

fn look_up<T: Clone>(
    declared: &BTreeMap<String, T>,
    keyword: &str,
    prefix: &str,
    tokens: &Tokens,
) -> Result<T, Diagnostic> {
    declared.get(prefix).cloned().ok_or_else(|| {
        let shown = excerpt(prefix);
        tokens.error(format!("the prefix `{shown}` is not declared")).suggest(
            nearest(prefix, declared.keys().map(String::as_str)),
            format!("write `{keyword} {shown} = \"…\"` at the start of this file"),
        )
    })
}
