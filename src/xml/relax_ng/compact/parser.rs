//! Reads the patterns and grammars of a compact schema, by recursive descent.
//!
//! The operators have no precedence. So `a, b | c` is an error, and so is `token - "a" | b`: one
//! pair of brackets holds one kind of operator. Only `?`, `*` and `+` bind tighter.

use super::annotations::{Annotations, skip_element, skip_following};
use super::draft::{Draft, draft};
use super::lexer::Token;
use super::names::Names;
use super::scope::Scope;
use super::tokens::Tokens;
use crate::base::Diagnostic;
use crate::base::limits::Budget;
use crate::xml::read::document::Tree;
use std::rc::Rc;

/// Each sign with the element that it stands for.
type Operators = [(&'static str, &'static str); 3];
const JOINS: Operators = [(",", "group"), ("|", "choice"), ("&", "interleave")];
const REPEATS: Operators = [("?", "optional"), ("*", "zeroOrMore"), ("+", "oneOrMore")];

pub fn parse(mut tokens: Tokens, budget: &Budget) -> Result<Tree, Diagnostic> {
    let scope = Scope::read(&mut tokens)?;
    let mut parser = Parser { tokens, scope };
    let root = parser.top_level()?;
    root.into_tree(parser.tokens.source, parser.scope.bindings(), budget)
}

struct Parser {
    tokens: Tokens,
    scope: Scope,
}

impl Parser {
    fn top_level(&mut self) -> Result<Draft, Diagnostic> {
        if self.is_at_grammar() {
            let grammar = self.members(draft("grammar", self.tokens.span()), true)?;
            return self.end("a definition").map(|()| grammar);
        }
        let pattern = self.pattern()?;
        self.end("an operator or the end of the file")?;
        // A `value` holds only text, so its annotations would stand beside the root in XML.
        if pattern.is_followed || (pattern.local == "value" && pattern.annotations.has_elements) {
            let message = "no annotation may stand beside the pattern that is the whole schema";
            return Err(self.tokens.error_at(pattern.span, message));
        }
        Ok(pattern)
    }

    fn end(&self, otherwise: &str) -> Result<(), Diagnostic> {
        if *self.tokens.peek() == Token::End {
            Ok(())
        } else {
            Err(self.tokens.expected(otherwise))
        }
    }

    /// Whether the file holds definitions rather than a pattern. What follows the first
    /// annotations tells.
    fn is_at_grammar(&self) -> bool {
        let (mut ahead, mut depth) = (0, 0usize);
        loop {
            match (self.tokens.ahead(ahead), self.tokens.ahead(ahead + 1)) {
                (Token::End, _) => return true,
                (Token::Sign("["), _) => depth += 1,
                (Token::Sign("]"), _) if depth > 0 => depth -= 1,
                (Token::Documentation, _) => {}
                _ if depth > 0 => {}
                (Token::Keyword("start" | "div" | "include"), _) => return true,
                (_, next) => return matches!(next, Token::Sign("=" | "|=" | "&=" | "[")),
            }
            ahead += 1;
        }
    }

    /// Adds definitions to `parent`, up to a `}` or the end of the file.
    fn members(&mut self, mut parent: Draft, may_include: bool) -> Result<Draft, Diagnostic> {
        loop {
            match (self.tokens.peek(), self.tokens.ahead(1)) {
                (Token::End | Token::Sign("}"), _) => return Ok(parent),
                (Token::Identifier(_) | Token::Prefixed(..), Token::Sign("[")) => {
                    skip_element(&mut self.tokens, &self.scope)?;
                }
                _ => {
                    let annotations = Annotations::read(&mut self.tokens, &self.scope)?;
                    let mut component = self.component(may_include)?;
                    component.annotations = annotations;
                    parent = parent.with_child(component);
                }
            }
        }
    }

    fn braced_members(&mut self, parent: Draft, may_include: bool) -> Result<Draft, Diagnostic> {
        self.tokens.open("{")?;
        let parent = self.members(parent, may_include)?;
        self.tokens.close("}")?;
        Ok(parent)
    }

    fn component(&mut self, may_include: bool) -> Result<Draft, Diagnostic> {
        let span = self.tokens.span();
        let is_assigned = matches!(self.tokens.ahead(1), Token::Sign("=" | "|=" | "&="));
        match self.tokens.peek() {
            Token::Keyword("start") => self.definition(draft("start", span)),
            Token::Identifier(name) => self.definition(draft("define", span).with("name", &**name)),
            Token::Keyword("div") if !is_assigned => {
                self.tokens.advance();
                self.braced_members(draft("div", span), may_include)
            }
            Token::Keyword("include") if !may_include => {
                Err(self.tokens.error("an `include` may not hold another"))
            }
            Token::Keyword("include") if !is_assigned => {
                let include = self.address("include")?;
                if self.tokens.is_at("{") {
                    self.braced_members(include, false)
                } else {
                    Ok(include)
                }
            }
            Token::Keyword("namespace" | "default" | "datatypes") if !is_assigned => {
                Err(self.tokens.error("a declaration must come before everything else in its file"))
            }
            _ => Err(self.tokens.expected("a definition")),
        }
    }

    /// Reads a definition from its name on, which `head` already has.
    fn definition(&mut self, head: Draft) -> Result<Draft, Diagnostic> {
        self.tokens.advance();
        let head = match self.tokens.peek() {
            Token::Sign("=") => head,
            Token::Sign("|=") => head.with("combine", "choice"),
            Token::Sign("&=") => head.with("combine", "interleave"),
            _ => {
                let error = self.tokens.expected("`=`, `|=` or `&=`");
                let label = "this starts a definition, since no operator stands before it";
                return Err(error.at_source(&self.tokens.source, head.span, label));
            }
        };
        self.tokens.advance();
        Ok(head.with_child(self.pattern()?))
    }

    /// Reads `include` or `external` with its address, as the element `local`.
    fn address(&mut self, local: &'static str) -> Result<Draft, Diagnostic> {
        self.tokens.advance();
        let reference = draft(local, self.tokens.span()).with("href", self.tokens.literal()?);
        Ok(reference.with_namespace(self.scope.passed_on(&mut self.tokens)?))
    }

    fn operator(&self, operators: Operators) -> Option<(&'static str, &'static str)> {
        operators.into_iter().find(|(sign, _)| self.tokens.is_at(sign))
    }

    fn pattern(&mut self) -> Result<Draft, Diagnostic> {
        let (mut pattern, is_datatype) = self.annotated()?;
        if is_datatype && self.tokens.is_at("-") {
            let except = draft("except", self.tokens.span());
            self.tokens.advance();
            pattern = pattern.with_child(except.with_child(self.annotated()?.0));
            pattern.is_followed = skip_following(&mut self.tokens, &self.scope)?;
        } else {
            pattern = self.repeated(pattern)?;
            if let Some((sign, local)) = self.operator(JOINS) {
                pattern = draft(local, self.tokens.span()).with_child(pattern);
                while self.tokens.eat(sign) {
                    let operand = self.annotated()?.0;
                    pattern = pattern.with_child(self.repeated(operand)?);
                }
            }
        }
        self.no_operator().map(|()| pattern)
    }

    /// Refuses an operator after a pattern that is complete.
    fn no_operator(&self) -> Result<(), Diagnostic> {
        let Token::Sign(sign @ ("," | "|" | "&" | "-" | "?" | "*" | "+")) = self.tokens.peek()
        else {
            return Ok(());
        };
        let help = match *sign {
            "-" => "`-` follows a datatype, and both stand in parentheses beside other operators",
            _ => "operators have no precedence, so parentheses must say which comes first",
        };
        Err(self.tokens.error(format!("`{sign}` cannot follow the pattern before it")).help(help))
    }

    /// Reads the annotations and the one `?`, `*` or `+` that may follow `operand`.
    fn repeated(&mut self, mut operand: Draft) -> Result<Draft, Diagnostic> {
        operand.is_followed |= skip_following(&mut self.tokens, &self.scope)?;
        let Some((_, local)) = self.operator(REPEATS) else { return Ok(operand) };
        let mut repeated = draft(local, self.tokens.span()).with_child(operand);
        self.tokens.advance();
        repeated.is_followed = skip_following(&mut self.tokens, &self.scope)?;
        Ok(repeated)
    }

    /// Reads an operand with the annotations before it, and says whether it is a bare datatype.
    fn annotated(&mut self) -> Result<(Draft, bool), Diagnostic> {
        let annotations = Annotations::read(&mut self.tokens, &self.scope)?;
        let is_bare = !self.tokens.is_at("(");
        let mut pattern = match *self.tokens.peek() {
            Token::Sign("(") => self.bracketed("(", ")"),
            Token::Keyword(local @ ("element" | "attribute" | "list" | "mixed")) => {
                self.container(local)
            }
            Token::Keyword("grammar") => {
                let grammar = draft("grammar", self.tokens.span());
                self.tokens.advance();
                self.braced_members(grammar, true)
            }
            _ => self.leaf(),
        }?;
        pattern.annotations.merge(annotations, &self.tokens)?;
        let is_datatype = is_bare && pattern.local == "data";
        Ok((pattern, is_datatype))
    }

    fn bracketed(&mut self, open: &str, close: &str) -> Result<Draft, Diagnostic> {
        self.tokens.open(open)?;
        let pattern = self.pattern()?;
        self.tokens.close(close)?;
        Ok(pattern)
    }

    /// Reads a keyword, its name class if it takes one, and a pattern in braces.
    fn container(&mut self, local: &'static str) -> Result<Draft, Diagnostic> {
        let mut container = draft(local, self.tokens.span());
        self.tokens.advance();
        if matches!(local, "element" | "attribute") {
            let default =
                if local == "element" { self.scope.default.clone() } else { Some("".into()) };
            let mut names = Names { tokens: &mut self.tokens, scope: &self.scope, default };
            container = container.with_child(names.class()?);
        }
        Ok(container.with_child(self.bracketed("{", "}")?))
    }

    /// Reads a pattern that holds no other.
    fn leaf(&mut self) -> Result<Draft, Diagnostic> {
        let span = self.tokens.span();
        let typed = |library: Rc<str>, name: &str| {
            draft("data", span).with("datatypeLibrary", library).with("type", name)
        };
        let leaf = match self.tokens.peek() {
            Token::Keyword(local @ ("empty" | "text" | "notAllowed")) => draft(local, span),
            Token::Identifier(name) => draft("ref", span).with("name", &**name),
            Token::Keyword("parent") => {
                self.tokens.advance();
                let Token::Identifier(name) = self.tokens.peek() else {
                    return Err(self.tokens.expected("the name of a definition"));
                };
                draft("parentRef", self.tokens.span()).with("name", &**name)
            }
            Token::Keyword("external") => return self.address("externalRef"),
            Token::Literal(_) => return Ok(draft("value", span).with_text(self.tokens.literal()?)),
            Token::Keyword(name @ ("string" | "token")) => {
                return self.datatype(typed("".into(), name));
            }
            Token::Prefixed(prefix, name) => {
                let library = self.scope.library(prefix, &self.tokens)?;
                return self.datatype(typed(library, name));
            }
            _ => return Err(self.tokens.expected("a pattern")),
        };
        self.tokens.advance();
        Ok(leaf)
    }

    /// Reads a datatype from its name on, which `data` already has, with its value or parameters.
    fn datatype(&mut self, mut data: Draft) -> Result<Draft, Diagnostic> {
        self.tokens.advance();
        if matches!(self.tokens.peek(), Token::Literal(_)) {
            data.local = "value";
            let value = data.with_text(self.tokens.literal()?);
            return Ok(value.with_namespace(self.scope.default.clone()));
        }
        if self.tokens.eat("{") {
            while !self.tokens.eat("}") {
                Annotations::read(&mut self.tokens, &self.scope)?;
                let param = draft("param", self.tokens.span());
                let param = param.with("name", self.tokens.word("the name of a parameter")?);
                self.tokens.expect("=")?;
                data = data.with_child(param.with_text(self.tokens.literal()?));
            }
        }
        Ok(data)
    }
}
