//! From a name with a rank to a symbol, by the rules of the alphabet in force.
//!
//! Under an `alphabet`, each symbol must be one of its own. Without one, a symbol is declared by
//! its first use. That is handy at the prompt, but it turns a mistyped name into a constant, so
//! strict mode allows only symbols that some alphabet, file or value has.

use crate::base::store::Id;
use crate::base::{Diagnostic, Span, counted, excerpt, nearest};
use crate::resolve::binding::Declared;
use crate::resolve::resolver::Resolver;
use crate::syntax::ast::Declaration;
use crate::syntax::lexer::{label_of, name_of};
use crate::syntax::vocabulary::{Operation, Word};
use crate::term::name::spelled;
use crate::term::{Alphabet, MAX_RANK, Symbol};
use crate::xml::is_saved_reading;
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone, Copy)]
pub enum Discipline<'a> {
    /// Every symbol is one of these.
    Declared(&'a Declared),
    /// A symbol is declared by its first use, and keeps that rank.
    Inferred,
    /// The same, and also in strict mode, since the block cannot declare any.
    Own,
    /// Anything goes, so that any witness can be read back.
    Free,
    /// The same, and also in strict mode: these are the outputs of a transducer that was saved.
    Exported,
}

/// The alphabet of the value being read.
pub struct Symbols<'a> {
    resolver: &'a Resolver<'a>,
    pub discipline: Discipline<'a>,
    /// If one is declared, this is empty until something is added to it.
    own: Alphabet,
    /// Where each symbol of `own` came in.
    pub first_uses: Vec<Span>,
}

impl<'a> Resolver<'a> {
    pub(in crate::resolve) fn discipline(&self) -> Discipline<'a> {
        self.scope.current.as_deref().map_or(Discipline::Inferred, Discipline::Declared)
    }

    pub(in crate::resolve) fn repeated_variable(&self, first: Span, second: Span) -> Diagnostic {
        Diagnostic::error(format!(
            "the variable `{}` stands twice on a left side",
            self.written(second)
        ))
        .at(second, "here")
        .at(first, "and here")
        .help("give each argument a variable of its own")
    }

    pub(in crate::resolve) fn unbound_variable(&self, span: Span) -> Diagnostic {
        let name = self.written(span);
        Diagnostic::error(format!("the variable `{name}` is not on the left side"))
            .at(span, "unbound")
            .help(format!("if it is a constant, write `{name}()` or declare it"))
    }

    /// What reads the names of a block with these declarations. The symbols of a saved language of
    /// documents hold names and values of XML, which must not be normalised.
    pub(in crate::resolve) fn name_reader(
        &self,
        declarations: &[Declaration],
    ) -> fn(&str) -> Cow<str> {
        let marks_documents =
            |own: &Declaration| own.rank == 1 && is_saved_reading(&self.name(own.name));
        if declarations.iter().any(marks_documents) { label_of } else { name_of }
    }

    /// An `alphabet` list. Only an exported automaton may have one name at two ranks.
    pub fn declare(
        &self,
        declarations: &[Declaration],
        allows_homonyms: bool,
    ) -> Result<Declared, Diagnostic> {
        let (mut alphabet, mut spans) = (Alphabet::default(), Vec::new());
        let read = self.name_reader(declarations);
        for declaration in declarations {
            self.budget.spend(4)?;
            let symbol =
                alphabet.add(&read(declaration.name.of(&self.source.text)), declaration.rank);
            if symbol.index() == spans.len() {
                spans.push(declaration.span);
            }
            if let Some(earlier) = alphabet.homonym(symbol).filter(|_| !allows_homonyms) {
                return Err(two_ranks(&alphabet, symbol, earlier, &spans));
            }
        }
        Ok(Declared { alphabet: Arc::new(alphabet), source: Arc::clone(self.source), spans })
    }
}

impl<'a> Symbols<'a> {
    pub fn new(resolver: &'a Resolver<'a>, discipline: Discipline<'a>) -> Symbols<'a> {
        Symbols { resolver, discipline, own: Alphabet::default(), first_uses: Vec::new() }
    }

    pub fn alphabet(&self) -> &Alphabet {
        match self.discipline {
            Discipline::Declared(declared) if self.own.len() == 0 => &declared.alphabet,
            _ => &self.own,
        }
    }

    pub fn finish(self) -> Arc<Alphabet> {
        match self.discipline {
            Discipline::Declared(declared) if self.own.len() == 0 => Arc::clone(&declared.alphabet),
            _ => Arc::new(self.own),
        }
    }

    pub fn is_declared_constant(&self, name: &str) -> bool {
        let Discipline::Declared(declared) = self.discipline else { return false };
        declared.alphabet.find(name, 0).is_some()
    }

    #[inline]
    pub fn symbol(&mut self, name: &str, rank: usize, span: Span) -> Result<Symbol, Diagnostic> {
        if let Discipline::Declared(declared) = self.discipline {
            return declared
                .alphabet
                .find(name, rank)
                .ok_or_else(|| self.undeclared(declared, name, rank, span));
        }
        let symbol = self.own.add(name, rank);
        if symbol.index() == self.first_uses.len() {
            self.first_uses.push(span);
            let is_strict = self.resolver.scope.switches.is_strict
                && !matches!(self.discipline, Discipline::Own | Discipline::Exported);
            if is_strict && !self.resolver.is_known(name, rank) {
                return Err(self.not_declared(name, rank, span));
            }
            if rank > MAX_RANK {
                return Err(Diagnostic::error("a rank is at most 65,535")
                    .at(span, format!("this has {rank} arguments"))
                    .help("nest them instead"));
            }
            if let (Some(earlier), Discipline::Inferred | Discipline::Own) =
                (self.own.homonym(symbol), self.discipline)
            {
                return Err(two_ranks(&self.own, symbol, earlier, &self.first_uses));
            }
        }
        Ok(symbol)
    }

    /// The constant of a product or closure.
    pub fn subscript(&mut self, name: &str, span: Span) -> Result<Symbol, Diagnostic> {
        self.symbol(name, 0, span).map_err(|error| {
            let alphabet = self.alphabet();
            let Some(other) = alphabet.named(name).find(|&symbol| alphabet.rank(symbol) > 0) else {
                return error;
            };
            let error =
                Diagnostic::error(format!("the subscript `{}` is not a constant", excerpt(name)))
                    .at(span, "expected rank 0");
            let label = format!("it has rank {}", alphabet.rank(other));
            match self.discipline {
                Discipline::Declared(declared)
                    if let Some(&at) = declared.spans.get(other.index()) =>
                {
                    error.at_source(&declared.source, at, label)
                }
                _ => error.at(self.first_uses[other], label),
            }
            .help("a product or closure replaces leaves: name a constant, as in `E .c F`")
        })
    }

    /// Takes in the alphabet of the value named at `span`, and returns what its symbols are here.
    pub fn absorb(&mut self, other: &Alphabet, span: Span) -> Result<Vec<Symbol>, Diagnostic> {
        if let Discipline::Declared(declared) = self.discipline
            && self.own.len() == 0
        {
            if std::ptr::eq(other, &*declared.alphabet) {
                return Ok(other.symbols().collect());
            }
            match other.translate(&declared.alphabet).into_iter().collect() {
                Some(symbols) if !other.has_plain_labels => return Ok(symbols),
                _ => self.own = Alphabet::clone(&declared.alphabet),
            }
        }
        let known = self.own.len();
        let symbols = self.own.absorb(other);
        self.first_uses.resize(self.own.len(), span);
        let mut clashes = self
            .own
            .symbols()
            .skip(known)
            .filter_map(|symbol| Some((symbol, self.own.homonym(symbol)?)));
        match (clashes.find(|&(_, earlier)| earlier.index() < known), self.discipline) {
            (Some((symbol, earlier)), Discipline::Inferred) => {
                return Err(two_ranks(&self.own, symbol, earlier, &self.first_uses));
            }
            (Some(_), Discipline::Declared(_)) => {
                self.resolver.warn_of_homonyms(&self.own, &[other], span)
            }
            _ => {}
        }
        Ok(symbols)
    }

    #[cold]
    fn not_declared(&self, name: &str, rank: usize, span: Span) -> Diagnostic {
        let near = self.resolver.scope.nearest_name(name).filter(|_| rank == 0);
        let advice = self.resolver.advice_on_view(span).unwrap_or_else(|| {
            format!("declare it, as in `alphabet {}/{rank}`", excerpt(&spelled(name)))
        });
        Diagnostic::error(format!(
            "`{}` is not declared, and strict mode needs that",
            excerpt(name)
        ))
        .at(span, if rank == 0 { "neither a symbol nor a bound name" } else { "not a symbol" })
        .suggest(near, advice)
    }

    #[cold]
    pub fn undeclared(
        &self,
        declared: &Declared,
        name: &str,
        rank: usize,
        span: Span,
    ) -> Diagnostic {
        let (alphabet, shown) = (&declared.alphabet, excerpt(name));
        if let Some(symbol) = alphabet.named(name).next() {
            let expected = alphabet.rank(symbol);
            return Diagnostic::error(format!(
                "`{shown}` takes {}, but has {rank} here",
                counted(expected, "argument")
            ))
            .at(span, format!("used with rank {rank}"))
            .at_source(
                &declared.source,
                declared.spans[symbol],
                format!("declared with rank {expected}"),
            )
            .help(format!("give it {}, or change the declaration", counted(expected, "argument")));
        }
        let mut symbols: Vec<Symbol> = alphabet.symbols().collect();
        symbols.sort_by_key(|&symbol| alphabet.rank(symbol) != rank);
        let bindings = self.resolver.scope.names_like(name).into_iter().filter(|_| rank == 0);
        let candidates = symbols.iter().map(|&symbol| alphabet.name(symbol)).chain(bindings);
        let near =
            nearest(name, candidates).or_else(|| Operation::near_miss(name).filter(|_| rank > 0));
        let declaration = format!("`{}/{rank}`", excerpt(&spelled(name)));
        let (noun, advice) = match rank {
            0 => (
                "symbol or name",
                format!("add {declaration} to the alphabet, or bind it with `let`"),
            ),
            _ if let Some(advice) = self.resolver.advice_on_view(span) => ("symbol", advice),
            _ if Operation::parse(name).is_some_and(Operation::takes_system) => (
                "symbol",
                "it is an operation only with a rewriting system first: see `help rewriting`"
                    .into(),
            ),
            _ => ("symbol", format!("add {declaration} to the alphabet")),
        };
        Diagnostic::error(format!("unknown {noun} `{shown}`"))
            .at(span, "not in the alphabet")
            .suggest(near, advice)
    }
}

fn two_ranks(alphabet: &Alphabet, symbol: Symbol, earlier: Symbol, spans: &[Span]) -> Diagnostic {
    let (rank, earlier_rank) = (alphabet.rank(symbol), alphabet.rank(earlier));
    Diagnostic::error(format!(
        "`{}` has two ranks, {earlier_rank} and {rank}",
        excerpt(alphabet.name(symbol))
    ))
    .at(spans[symbol.index()], format!("rank {rank} here"))
    .at(spans[earlier.index()], format!("rank {earlier_rank} here"))
    .help("a symbol has one rank: give one of them another name")
}
