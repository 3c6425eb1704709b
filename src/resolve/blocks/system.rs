//! `rewriting { … }` and `equations { … }`.
//!
//! The variables are listed after `vars`. One that is missing there would silently be a constant,
//! and its rule would never fit. So much of this file looks for that slip.

use super::homomorphism::not_a_term;
use crate::base::store::Names;
use crate::base::{Diagnostic, Span};
use crate::language::Value;
use crate::resolve::resolver::Resolver;
use crate::resolve::scope::Scope;
use crate::resolve::terms::symbols::{Discipline, Symbols};
use crate::rewriting::{Equations, Flaw, RuleDraft, Rules, System};
use crate::syntax::ast::{Phrase, PhraseKind};
use crate::syntax::vocabulary::BlockKind;
use crate::term::{Alphabet, Op};
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Resolver<'_> {
    pub(in crate::resolve) fn written_rules(&self, index: u32) -> Result<Value, Diagnostic> {
        let block = self.terms.block(self.phrase(index));
        let own =
            block.symbols.as_deref().map(|symbols| self.declare(symbols, true)).transpose()?;
        let mut reader = RuleReader {
            resolver: self,
            symbols: Symbols::new(
                self,
                own.as_ref().map_or(self.discipline(), Discipline::Declared),
            ),
            variables: Names::default(),
            draft: RuleDraft::default(),
        };
        for &span in &block.variables {
            reader.declare(span)?;
        }
        let sides = self.terms.rules(index);
        for &[left, right] in &sides {
            let ops = (reader.side(left)?, reader.side(right)?);
            reader.draft.rule(ops.0, ops.1);
        }
        if let Discipline::Inferred = reader.symbols.discipline {
            reader.look_for_missing_variables(&sides)?;
        }
        reader.draft.alphabet = Alphabet::clone(&reader.symbols.finish());
        let rules = reader.draft.finish();
        if block.kind == BlockKind::Equations {
            return Ok(Value::Equations(Arc::new(Equations(rules))));
        }
        // An export lists its alphabet, and means what it says.
        if own.is_none() {
            self.warn_of_new_variable(&rules, &sides);
        }
        Ok(Value::System(Arc::new(System(rules))))
    }

    fn warn_of_new_variable(&self, rules: &Rules, sides: &[[u32; 2]]) {
        for (rule, &[_, right]) in rules.rules().iter().zip(sides) {
            let Some(Flaw::NewVariable(variable)) = rule.new_variable() else { continue };
            let is_it = |node: &&Phrase| {
                node.kind == PhraseKind::Any
                    || self.name(node.span) == rule.variables().get(variable)
            };
            let span = self
                .terms
                .subtree(right)
                .iter()
                .find(is_it)
                .map_or(self.phrase(right).span, |node| node.span);
            let warning = Diagnostic::warning(format!(
                "the variable `{}` is not on the left side",
                self.written(span)
            ));
            return (self.remark)(
                warning
                    .at(span, "it could be any term")
                    .help("`reachable` and `rewrite` refuse such a rule"),
            );
        }
    }
}

/// Whether rules read back here only with a line for their alphabet.
pub fn needs_alphabet(rules: &Rules, scope: &Scope) -> bool {
    let alphabet = rules.alphabet();
    let is_doubtful = |symbol| {
        alphabet.homonym(symbol).is_some()
            || (alphabet.rank(symbol) == 0 && is_surely_variable(alphabet.name(symbol)))
    };
    match &scope.current {
        Some(current) => {
            current.alphabet.len() != alphabet.len() || !current.alphabet.includes(alphabet)
        }
        None => alphabet.symbols().any(is_doubtful),
    }
}

struct RuleReader<'a> {
    resolver: &'a Resolver<'a>,
    symbols: Symbols<'a>,
    variables: Names,
    draft: RuleDraft,
}

impl RuleReader<'_> {
    fn declare(&mut self, span: Span) -> Result<(), Diagnostic> {
        let (resolver, name) = (self.resolver, self.resolver.name(span));
        if resolver.is_quoted(span) || self.symbols.alphabet().named(&name).next().is_some() {
            let why = if resolver.is_quoted(span) {
                "a quoted name is always one"
            } else {
                "it is in the alphabet"
            };
            return Err(Diagnostic::error(format!(
                "`{}` is a symbol, so it cannot be a variable",
                resolver.written(span)
            ))
            .at(span, why)
            .help("choose another name for the variable"));
        }
        self.variables.intern(&name);
        Ok(())
    }

    /// The preorder of a side.
    fn side(&mut self, root: u32) -> Result<Vec<Op>, Diagnostic> {
        let (resolver, mut ops, mut pending) = (self.resolver, Vec::new(), vec![root]);
        while let Some(index) = pending.pop() {
            resolver.budget.spend(8)?;
            ops.push(self.op(index)?);
            pending.extend(resolver.terms.children_backwards(index));
        }
        Ok(ops)
    }

    fn op(&mut self, index: u32) -> Result<Op, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        match node.kind {
            PhraseKind::Any => return Ok(self.draft.anonymous_variable()),
            PhraseKind::Node | PhraseKind::OpenNode => {
                return Err(Diagnostic::error("rewriting has no meaning for unranked trees")
                    .at(node.span, "written with `[`")
                    .help("it needs symbols with a fixed number of children, as in `f(x, y)`"));
            }
            _ => _ = resolver.symbol_phrase(index)?,
        }
        let name = resolver.name(node.span);
        if !resolver.is_quoted(node.span) && self.variables.find(&name).is_some() {
            return match node.kind {
                PhraseKind::Name => Ok(self.draft.variable(&name)),
                _ => Err(Diagnostic::error(format!(
                    "the variable `{}` takes no arguments",
                    resolver.written(node.span)
                ))
                .at(node.span, "it is listed after `vars`")
                .help("a variable stands for a whole term; give the symbol another name")),
            };
        }
        if resolver.bound(node).is_some() && !self.symbols.is_declared_constant(&name) {
            return Err(not_a_term(node.span, "a bound name"));
        }
        let is_unknown =
            node.kind == PhraseKind::Name && self.symbols.alphabet().named(&name).next().is_none();
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span);
        symbol.map(Op::Symbol).map_err(|error| {
            if is_unknown && may_be_variable(&name) {
                error.help(self.advice(node.span))
            } else {
                error
            }
        })
    }

    fn advice(&self, span: Span) -> String {
        let name = self.resolver.written(span);
        match (self.variables.len(), self.symbols.discipline) {
            (0, Discipline::Declared(_)) => {
                format!("if it is a variable, start the block with `vars {name}`")
            }
            (_, Discipline::Declared(_)) => "if it is a variable, add it to `vars`".into(),
            (0, _) => {
                format!(
                    "start the block with `vars {name}`; a constant is written `{name}()`, or \
                     declared"
                )
            }
            _ => format!("add it to `vars`; a constant is written `{name}()`, or declared"),
        }
    }

    /// Without an alphabet, a variable that `vars` lacks would be a constant, and its rule would
    /// never fit.
    fn look_for_missing_variables(&self, sides: &[[u32; 2]]) -> Result<(), Diagnostic> {
        let resolver = self.resolver;
        let constants = |root: u32| {
            let is_constant = |node: &&Phrase| {
                node.kind == PhraseKind::Name
                    && !resolver.is_quoted(node.span)
                    && self.variables.find(&resolver.name(node.span)).is_none()
            };
            resolver
                .terms
                .subtree(root)
                .iter()
                .filter(is_constant)
                .map(|node| (resolver.name(node.span), node.span))
        };
        let missing =
            |span: Span| format!("`{}` is not listed after `vars`", resolver.written(span));
        // A constant that some rule makes, or rewrites, is not used as a variable would be.
        let (mut suspects, mut cleared) = (Vec::new(), FxHashSet::default());
        for &[left, right] in sides {
            resolver
                .budget
                .spend(8 * (resolver.phrase(left).size + resolver.phrase(right).size) as usize)?;
            if let Some((_, span)) =
                constants(left).chain(constants(right)).find(|(name, _)| is_surely_variable(name))
            {
                return Err(Diagnostic::error(missing(span))
                    .at(span, "it looks like a variable")
                    .help(self.advice(span)));
            }
            let is_leaf = resolver.phrase(left).arity == 0;
            let given: FxHashSet<_> =
                constants(left).map(|(name, _)| name).filter(|_| !is_leaf).collect();
            cleared.extend(
                constants(left)
                    .chain(constants(right))
                    .map(|(name, _)| name)
                    .filter(|name| !given.contains(name)),
            );
            let has = |name: &str| {
                resolver.terms.subtree(left).iter().any(|node| resolver.name(node.span) == name)
            };
            // `z` is as often zero.
            let has_third = has("x") && has("y");
            suspects.extend(
                constants(left)
                    .filter(|(name, _)| may_be_variable(name) || (name == "z" && has_third)),
            );
        }
        if let Some(&(_, span)) = suspects.iter().find(|(name, _)| !cleared.contains(name)) {
            let warning =
                Diagnostic::warning(format!("{}, and is read as a constant", missing(span)));
            (resolver.remark)(
                warning.at(span, "it is used like a variable").help(self.advice(span)),
            );
        }
        Ok(())
    }
}

/// What is left of a name without its number, its primes and the `s` of a plural.
fn stem(name: &str) -> &str {
    let stem = name.trim_end_matches(|c: char| c.is_numeric() || c == '\'' || c == '_');
    stem.strip_suffix(['s', 'S']).filter(|rest| !rest.is_empty()).unwrap_or(stem)
}

/// `x`, `ys`, `X1` and the like.
fn is_surely_variable(name: &str) -> bool {
    matches!(stem(name), "x" | "y" | "X" | "Y")
}

/// A name that is seldom a constant's.
fn may_be_variable(name: &str) -> bool {
    let is_letter = matches!(stem(name).as_bytes(), [b'h'..=b'z' | b'A'..=b'Z']);
    (is_letter && !["z", "Z", "o", "O", "T", "F"].contains(&name))
        || ["head", "tail", "hd", "tl", "rest", "acc"].contains(&name)
}
