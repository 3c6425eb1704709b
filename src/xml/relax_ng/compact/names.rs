//! Reads the name class after `element` or `attribute`.
//!
//! ```text
//! a | p:b          two names
//! * - (a | p:*)    any name but `a` and those in the namespace of `p`
//! ```

use super::annotations::{Annotations, skip_following};
use super::draft::{Draft, draft};
use super::lexer::Token;
use super::scope::{Namespace, Scope};
use super::tokens::Tokens;
use crate::base::Diagnostic;

pub struct Names<'a> {
    pub tokens: &'a mut Tokens,
    pub scope: &'a Scope,
    /// The namespace of a name without a prefix.
    pub default: Namespace,
}

impl Names<'_> {
    pub fn class(&mut self) -> Result<Draft, Diagnostic> {
        let (mut first, is_wildcard) = self.simple()?;
        let has_except = is_wildcard && self.tokens.is_at("-");
        if has_except {
            let except = draft("except", self.tokens.span());
            self.tokens.advance();
            first = first.with_child(except.with_child(self.simple()?.0));
        }
        skip_following(self.tokens, self.scope)?;
        if !has_except && self.tokens.is_at("|") {
            first = draft("choice", first.span).with_child(first);
            while self.tokens.eat("|") {
                first = first.with_child(self.simple()?.0);
                skip_following(self.tokens, self.scope)?;
            }
        }
        if self.tokens.is_at("|") || self.tokens.is_at("-") {
            let error = self.tokens.error("this operator cannot follow the names before it");
            return Err(error.help("`-` follows `*` or `p:*`, and needs parentheses beside `|`"));
        }
        Ok(first)
    }

    /// Reads a class without an operator, and says whether it is a bare `*` or `p:*`.
    fn simple(&mut self) -> Result<(Draft, bool), Diagnostic> {
        let annotations = Annotations::read(self.tokens, self.scope)?;
        let is_wildcard = matches!(self.tokens.peek(), Token::Sign("*") | Token::AnyIn(_));
        let mut class = if self.tokens.is_at("(") {
            self.tokens.open("(")?;
            let inner = self.class()?;
            self.tokens.close(")")?;
            inner
        } else {
            self.single()?
        };
        class.annotations.merge(annotations, self.tokens)?;
        Ok((class, is_wildcard))
    }

    fn single(&mut self) -> Result<Draft, Diagnostic> {
        let span = self.tokens.span();
        let name =
            |uri, local: &str| draft("name", span).with_namespace(uri).with_text(local.into());
        let namespace = |prefix| self.scope.namespace(prefix, self.tokens);
        let class = match self.tokens.peek() {
            Token::Identifier(local) => name(self.default.clone(), local),
            Token::Keyword(local) => name(self.default.clone(), local),
            Token::Prefixed(prefix, local) => name(namespace(prefix)?, local),
            Token::AnyIn(prefix) => draft("nsName", span).with_namespace(namespace(prefix)?),
            Token::Sign("*") => draft("anyName", span),
            _ => return Err(self.tokens.expected("a name")),
        };
        self.tokens.advance();
        Ok(class)
    }
}
