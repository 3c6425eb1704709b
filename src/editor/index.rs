//! Where each name gets its meaning, and where it is used.
//!
//! ```text
//! let E = a            a site
//! let E = g(E)         a second site, and a use of the first
//! ```
//!
//! A name may be bound again, so a use belongs to the site that was the latest when it was read.

use crate::base::{Source, Span, original};
use crate::resolve::Scope;
use crate::syntax::ast::{Action, Declaration, Statement};
use crate::syntax::keywords::Statements;
use crate::syntax::lexer::{Token, is_quoted, name_of};
use crate::syntax::template::{self, Extent, Formula, Meaning, Takes, literal};
use crate::syntax::vocabulary::{Command, Operation, Word};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SiteKind {
    Binding,
    Definition,
    /// A further clause of the latest definition of its name.
    LaterClause,
    Alphabet,
    Symbol,
    /// A parameter, or the variable of a loop.
    Variable,
}

pub struct Site {
    pub kind: SiteKind,
    pub source: Arc<Source>,
    /// Where the name is.
    pub span: Span,
    pub statement: Span,
    /// What it is, as in "an automaton".
    pub noun: String,
    /// The first site of the same thing. Only the clauses of a definition share one.
    pub first: usize,
}

#[derive(Default)]
pub struct Index {
    pub sites: Vec<Site>,
    /// Each place where a name stands, with the number of its site. The sites are among them.
    pub uses: Vec<(Arc<Source>, Span, usize)>,
    names: FxHashMap<String, usize>,
    symbols: FxHashMap<String, usize>,
    alphabets: FxHashMap<String, usize>,
    /// The variables and parameters that are in force, from the outermost.
    variables: Vec<(String, Meaning, usize)>,
}

impl Index {
    /// The site of the name that stands at `offset`.
    pub fn site_at(&self, source: &Arc<Source>, offset: u32) -> Option<(Span, &Site)> {
        let &(_, span, site) =
            self.uses.iter().find(|own| Arc::ptr_eq(&own.0, source) && own.1.touches(offset))?;
        Some((span, &self.sites[site]))
    }

    pub(super) fn declare(
        &mut self,
        kind: SiteKind,
        source: &Arc<Source>,
        span: Span,
        statement: Span,
        noun: String,
    ) -> usize {
        let (name, number) = (name_of(span.of(&source.text)).into_owned(), self.sites.len());
        let earlier = self.names.get(&name).filter(|_| kind == SiteKind::LaterClause);
        let first = earlier.map_or(number, |&site| self.sites[site].first);
        match kind {
            SiteKind::Binding | SiteKind::Definition | SiteKind::LaterClause => {
                self.names.insert(name, number)
            }
            SiteKind::Alphabet => self.alphabets.insert(name, number),
            SiteKind::Symbol => self.symbols.insert(name, number),
            SiteKind::Variable => None,
        };
        self.sites.push(Site { kind, source: Arc::clone(source), span, statement, noun, first });
        self.uses.push((Arc::clone(source), span, number));
        number
    }

    pub(super) fn declare_alphabet(
        &mut self,
        source: &Arc<Source>,
        name: Option<Span>,
        declarations: &[Declaration],
        statement: Span,
    ) {
        let mut declare = |kind, span, noun| {
            let (source, span) = original(source, span);
            self.declare(kind, source, span, statement, noun);
        };
        if let Some(name) = name {
            declare(SiteKind::Alphabet, name, "an alphabet".into());
        }
        for declaration in declarations {
            declare(
                SiteKind::Symbol,
                declaration.name,
                format!("a symbol of rank {}", declaration.rank),
            );
        }
    }

    pub(super) fn leave_loop(&mut self) {
        self.variables.pop();
    }

    /// Notes the uses in a statement, and its variables or parameters.
    pub(super) fn read(&mut self, source: &Arc<Source>, statement: &Statement, scope: &Scope) {
        let (text, whole) = (&source.text, statement.span);
        match statement.action {
            Action::For(name, over) => {
                let is_path = is_quoted(over.of(text));
                self.read_range(source, over);
                let (meaning, noun) = if is_path {
                    (Meaning::Path, "a path")
                } else {
                    (Meaning::Number, "a whole number")
                };
                self.variable(
                    source,
                    name,
                    whole,
                    meaning,
                    format!("{noun}, the variable of a loop"),
                );
            }
            Action::Define(name, ref parameters, body) => {
                let (outer, mut takes) = (self.variables.len(), Vec::new());
                for &parameter in parameters {
                    let is_value = parameter.of(text).starts_with(char::is_uppercase);
                    takes.push(if is_value { Takes::Value } else { Takes::Number });
                    let (meaning, noun) = if is_value {
                        (Meaning::Parameter, "any value")
                    } else {
                        (Meaning::Number, "a whole number")
                    };
                    if literal(parameter.of(text)).is_none() {
                        self.variable(
                            source,
                            parameter,
                            whole,
                            meaning,
                            format!("{noun}, a parameter"),
                        );
                    }
                }
                let word = name_of(name.of(text)).into_owned();
                let is_later =
                    scope.definitions.get(&word).is_some_and(|earlier| *earlier.takes == takes);
                let kind = if is_later { SiteKind::LaterClause } else { SiteKind::Definition };
                let site = self.declare(kind, source, name, whole, "a definition".into());
                self.variables.push((word, Meaning::Definition(takes.into()), site));
                self.read_text(source, body.span, Extent::Operand, whole, scope);
                self.variables.truncate(outer);
            }
            _ => match Vec::from_iter(Statements::new(text, whole.start).take(2))[..] {
                [(Token::Command(Command::Alphabet), _), ..] => {}
                [(Token::Command(Command::Use), _), (_, name)] => {
                    let site = self.alphabets.get(&*name_of(name.of(text)));
                    self.uses.extend(site.map(|&site| (Arc::clone(source), name, site)));
                }
                _ => self.read_text(source, whole, Extent::Statement, whole, scope),
            },
        }
    }

    fn variable(
        &mut self,
        source: &Arc<Source>,
        name: Span,
        statement: Span,
        meaning: Meaning,
        noun: String,
    ) {
        let site = self.declare(SiteKind::Variable, source, name, statement, noun);
        self.variables.push((name_of(name.of(&source.text)).into(), meaning, site));
    }

    fn read_range(&mut self, source: &Arc<Source>, over: Span) {
        let Some(dots) = over.of(&source.text).find("..").map(|at| over.start + at as u32) else {
            return;
        };
        for end in [Span::new(over.start, dots), Span::new(dots + 2, over.end)] {
            let _ = Formula::parse(&source.text, end, &mut |word, span| {
                let &(_, _, site) = self.variables.iter().rfind(|own| own.0 == word)?;
                self.uses.push((Arc::clone(source), span, site));
                Some(0)
            });
        }
    }

    fn read_text(
        &mut self,
        source: &Arc<Source>,
        span: Span,
        extent: Extent,
        statement: Span,
        scope: &Scope,
    ) {
        let mut sites = Vec::new();
        let mut names = |word: &str| {
            let (meaning, site) = match self.variables.iter().rfind(|own| own.0 == word) {
                Some((_, meaning, site)) => (meaning.clone(), *site),
                None => match scope.definition(word) {
                    Some(definition) => {
                        (Meaning::Definition(Arc::clone(&definition.takes)), *self.names.get(word)?)
                    }
                    None => (Meaning::Value, *scope.lookup(word).and(self.names.get(word))?),
                },
            };
            sites.push((matches!(meaning, Meaning::Definition(_)), site));
            Some((meaning, sites.len() as u32 - 1))
        };
        let Ok(template) = template::read(&source.text, span, extent, &mut names) else { return };
        for mention in template.mentions {
            let word = name_of(mention.span.of(&source.text));
            let is_keyword = if mention.is_applied {
                Operation::parse(&word).is_some()
            } else {
                mention.span == statement
            };
            let site =
                match (mention.slot.map(|slot| sites[slot as usize]), self.symbols.get(&*word)) {
                    (Some((is_definition, site)), _) if is_definition || !mention.is_applied => {
                        site
                    }
                    _ if is_keyword && !scope.is_symbol(&word) => continue,
                    (_, Some(&site)) => site,
                    (_, None) => {
                        self.declare(
                            SiteKind::Symbol,
                            source,
                            mention.span,
                            statement,
                            "a symbol, declared by its first use".into(),
                        );
                        continue;
                    }
                };
            self.uses.push((Arc::clone(source), mention.span, site));
        }
    }
}
