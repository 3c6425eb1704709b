//! `homomorphism { g(x, y) -> f(y, x) }`. The arguments on a rule's left side are its variables, so
//! no list of them is needed. A word on the right that is none of those is a constant, or else a
//! slip.

use crate::base::store::Names;
use crate::base::{Diagnostic, Span, excerpt};
use crate::resolve::resolver::Resolver;
use crate::resolve::terms::symbols::{Discipline, Symbols};
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::term::name::{looks_like_variable, starts_placeholder};
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use crate::transducer::Homomorphism;
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Resolver<'_> {
    pub(in crate::resolve) fn homomorphism(&self, index: u32) -> Result<Homomorphism, Diagnostic> {
        let rules = self.terms.rules(index);
        // The two sides are over two alphabets, of which at most one is current.
        let (mut sources, mut targets) =
            (Symbols::new(self, Discipline::Own), Symbols::new(self, Discipline::Own));
        let mut variables = Vec::new();
        for &[left, _] in &rules {
            let node = self.symbol_phrase(left)?;
            let source = sources.symbol(&self.name(node.span), node.arity as usize, node.span)?;
            if let Some(&first) =
                sources.first_uses.get(source.0 as usize).filter(|&&first| first != node.span)
            {
                return Err(Diagnostic::error(format!(
                    "`{}` has two rules",
                    self.written(node.span)
                ))
                .at(node.span, "the second")
                .at(first, "the first")
                .help("a homomorphism gives each symbol one right side"));
            }
            self.check_against_alphabets(node)?;
        }
        for &[left, _] in &rules {
            variables.push(self.arguments(left, sources.alphabet())?);
        }
        let all_variables: FxHashSet<&str> =
            variables.iter().flat_map(|own| (0..own.len()).map(|index| own.get(index))).collect();
        let mut patterns = Vec::new();
        for (&[_, right], own) in rules.iter().zip(&variables) {
            let (mut ops, mut pending) = (Vec::new(), vec![right]);
            while let Some(index) = pending.pop() {
                self.budget.spend(8)?;
                let node = self.symbol_phrase(index)?;
                let (name, is_bare) = (
                    self.name(node.span),
                    node.kind == PhraseKind::Name && !self.is_quoted(node.span),
                );
                pending.extend(self.terms.children_backwards(index));
                if let Some(variable) = own.find(&name).filter(|_| is_bare) {
                    ops.push(Op::Symbol(Symbol::placeholder(variable)));
                    continue;
                }
                let known = targets.first_uses.len();
                ops.push(Op::Symbol(targets.symbol(&name, node.arity as usize, node.span)?));
                if known < targets.first_uses.len() {
                    let is_variable = looks_like_variable(&name) || all_variables.contains(&*name);
                    if is_bare
                        && is_variable
                        && sources.alphabet().find(&name, 0).is_none()
                        && !self.is_known(&name, 0)
                    {
                        return Err(self.unbound_variable(node.span));
                    }
                    if is_bare && self.bound(node).is_some() {
                        return Err(not_a_term(node.span, "a bound name"));
                    }
                    self.check_against_alphabets(node)?;
                }
            }
            patterns.push(ops);
        }
        let targets = targets.finish();
        let image = |(ops, placeholders): (Vec<Op>, Names)| {
            let signature = Signature { alphabet: Arc::clone(&targets), placeholders };
            Arc::new(Expression::from_preorder(signature, ops))
        };
        let images = patterns.into_iter().zip(variables).map(image).collect();
        Ok(Homomorphism { sources: Alphabet::clone(&sources.finish()), targets, images })
    }

    pub(in crate::resolve) fn symbol_phrase(&self, index: u32) -> Result<Phrase, Diagnostic> {
        let node = self.phrase(index);
        let is_symbol = matches!(node.kind, PhraseKind::Name | PhraseKind::Call)
            && !node.span.of(&self.source.text).starts_with(starts_placeholder);
        if is_symbol {
            Ok(node)
        } else {
            Err(not_a_term(node.span, "this belongs in an expression"))
        }
    }

    fn arguments(&self, left: u32, sources: &Alphabet) -> Result<Names, Diagnostic> {
        let (mut names, arguments) = (Names::default(), self.terms.children(left));
        for (place, &argument) in arguments.iter().enumerate() {
            let node = self.symbol_phrase(argument)?;
            let name = self.name(node.span);
            if node.kind != PhraseKind::Name
                || self.is_quoted(node.span)
                || sources.find(&name, 0).is_some()
            {
                return Err(Diagnostic::error(
                    "the arguments of a homomorphism's left side are variables",
                )
                .at(node.span, "a symbol")
                .help("a rule is for one symbol, whatever stands under it: `g(x, y) -> f(y, x)`"));
            }
            if !looks_like_variable(&name) && self.scope.is_symbol(&name) {
                (self.remark)(variable_or_constant(&name).at(node.span, "it stands for any tree"));
            }
            if let first = names.intern(&name)
                && first < place
            {
                return Err(self.repeated_variable(self.phrase(arguments[first]).span, node.span));
            }
        }
        Ok(names)
    }

    /// Under an alphabet, a symbol that nothing knows is an error at another rank, and else a
    /// likely slip.
    pub(super) fn check_against_alphabets(&self, node: Phrase) -> Result<(), Diagnostic> {
        let (name, rank) = (self.name(node.span), node.arity as usize);
        let Some(declared) = self.scope.current.as_deref().filter(|_| !self.is_known(&name, rank))
        else {
            return Ok(());
        };
        let error =
            Symbols::new(self, self.discipline()).undeclared(declared, &name, rank, node.span);
        if declared.alphabet.named(&name).next().is_some() {
            return Err(error);
        }
        let warning = Diagnostic::warning(format!(
            "`{}` is in no alphabet, and is read as a new symbol",
            self.written(node.span)
        ));
        (self.remark)(
            warning.at(node.span, "not declared").help(error.help.clone().unwrap_or_default()),
        );
        Ok(())
    }
}

pub fn variable_or_constant(name: &str) -> Diagnostic {
    Diagnostic::warning(format!(
        "`{}` is a variable in the homomorphism, not the constant",
        excerpt(name)
    ))
    .help("a rule is for one symbol, whatever stands under it; call its variables `x`, `y`, `z`")
}

pub(in crate::resolve) fn not_a_term(span: Span, what: &str) -> Diagnostic {
    Diagnostic::error("the sides of this rule are made of symbols and variables alone")
        .at(span, what)
        .help("write a rule such as `g(x, y) -> f(y, h(x))`")
}
