//! `grammar { … }`. A nonterminal is a state, and so is each term inside a right side.

use crate::automaton::{Draft, State};
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span, nearest};
use crate::resolve::plan::{Making, PartId, Plan, RankedDraft, Sort};
use crate::resolve::resolver::Resolver;
use crate::resolve::terms::places::Wanted;
use crate::resolve::terms::slips::MOST_EXAMINED;
use crate::resolve::terms::symbols::{Discipline, Symbols};
use crate::syntax::ast::{Block, PhraseKind};
use crate::term::name::starts_placeholder;
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The nonterminals that a new constant is compared with, to find a slip.
const MOST_COMPARED: usize = 200;

impl Resolver<'_> {
    /// What stands in the right sides beside symbols, unions and nonterminals, from left to right.
    pub(in crate::resolve) fn parts_of_grammar(&self, index: u32) -> Result<Vec<u32>, Diagnostic> {
        let first = index + 1 - self.phrase(index).size;
        let (mut parts, mut next, mut names) = (Vec::new(), index, None);
        while next > first {
            let (at, node) = (next - 1, self.phrase(next - 1));
            next -= 1;
            let is_symbol = node.kind == PhraseKind::Name && self.scope.bindings.is_empty();
            if is_symbol
                || !(node.kind.has_subscript()
                    || self.bound(node).is_some()
                    || self.is_part(at, Wanted::Expression))
            {
                continue;
            }
            let names = match &names {
                Some(names) => names,
                None => names.insert(self.nonterminals(index)?),
            };
            if self.nonterminal(node, names).is_none() {
                self.require_no_nonterminal(at, names)?;
                parts.push(at);
                next -= node.size - 1;
            }
        }
        parts.reverse();
        Ok(parts)
    }

    /// A block has names of its own.
    pub(in crate::resolve) fn require_no_nonterminal(
        &self,
        part: u32,
        names: &Names,
    ) -> Result<(), Diagnostic> {
        let (mut next, first) = (part + 1, part + 1 - self.phrase(part).size);
        while next > first {
            let node = self.phrase(next - 1);
            self.budget.spend(2)?;
            if self.nonterminal(node, names).is_some() {
                return Err(Diagnostic::error(format!(
                    "the nonterminal `{}` cannot stand here",
                    self.written(node.span)
                ))
                .at(node.span, "a nonterminal")
                .at(self.phrase(part).span, "this works on finished languages")
                .help(
                    "nonterminals stand under symbols and unions; bind a grammar of its own to \
                     operate on it",
                ));
            }
            next -= if node.kind == PhraseKind::Block { node.size } else { 1 };
        }
        Ok(())
    }

    pub(in crate::resolve) fn grammar(
        &self,
        index: u32,
        parts: &[(u32, PartId)],
        plan: &mut Plan,
    ) -> Result<PartId, Diagnostic> {
        let block = self.terms.block(self.phrase(index));
        let own = self.declare(block.symbols.as_deref().unwrap_or_default(), true)?;
        let discipline =
            if block.symbols.is_none() { self.discipline() } else { Discipline::Declared(&own) };
        let sides = self.terms.rules(index);
        let (names, targets) = self.left_sides(&sides)?;
        let occurrences = self.occurrences(self.terms.subtree(index), &names);
        let draft = Draft::with_states(names);
        let mut rules = Productions {
            resolver: self,
            symbols: Symbols::new(self, discipline),
            draft,
            parts,
            plan,
            first: index + 1 - self.phrase(index).size,
            occurrences,
            embedded: FxHashMap::default(),
            waiting: Vec::new(),
            children: Vec::new(),
        };

        let mut pending = Vec::new();
        for (&[_, right], &target) in sides.iter().zip(&targets) {
            pending.push((right, target));
            rules.add(&mut pending)?;
        }
        let Productions { mut draft, symbols, waiting, .. } = rules;
        for start in self.starts(block, draft.given_names())? {
            draft.set_final(State::new(start));
        }
        draft.alphabet = Alphabet::clone(&symbols.finish());
        draft.alphabet.has_plain_labels |= self.has_plain_labels(block)?;
        self.bring_symbols(index, Arc::clone(&own.alphabet));
        let left_sides = self.deriving(&sides, &targets);
        let (operands, targets) = waiting.into_iter().unzip();
        let making = Making::Ranked(Box::new(RankedDraft {
            draft,
            targets,
            left_sides,
            is_top_down: false,
        }));
        Ok(plan.push(making, operands, Sort::Ranked, block.keyword))
    }

    pub(in crate::resolve) fn starts(
        &self,
        block: &Block,
        names: &Names,
    ) -> Result<Vec<usize>, Diagnostic> {
        if names.len() == 0 {
            return Err(Diagnostic::error("this grammar has no rule")
                .at(block.keyword, "written here")
                .help("write `grammar { X -> a | f(X, X) }`"));
        }
        let Some(starts) = &block.initials else { return Ok(vec![0]) };
        let find = |&span: &Span| {
            names.find(&self.name(span)).ok_or_else(|| {
                Diagnostic::error(format!("the start `{}` has no rule", self.written(span)))
                    .at(span, "expected a nonterminal")
                    .suggest(
                        nearest(&self.name(span), (0..names.len()).map(|index| names.get(index))),
                        "the nonterminals are the names left of `->`",
                    )
            })
        };
        starts.iter().map(find).collect()
    }

    /// For each nonterminal that should derive some tree, the left side of its first such rule.
    /// `X -> ∅` says that deriving none is meant.
    pub(in crate::resolve) fn deriving(
        &self,
        sides: &[[u32; 2]],
        targets: &[State],
    ) -> Vec<(Span, State)> {
        let mut found: Vec<(Span, State)> = Vec::new();
        for (&[left, right], &target) in sides.iter().zip(targets) {
            if self.phrase(right).kind != PhraseKind::Empty
                && found.last().is_none_or(|last| last.1 != target)
            {
                found.push((self.phrase(left).span, target));
            }
        }
        found
    }
}

struct Productions<'a> {
    resolver: &'a Resolver<'a>,
    symbols: Symbols<'a>,
    draft: Draft,
    parts: &'a [(u32, PartId)],
    plan: &'a mut Plan,
    /// The nonterminal of each phrase of the block, from its `first`.
    occurrences: Vec<Option<State>>,
    first: u32,
    /// The state of each bound value, by its address, and of `_`, which has none.
    embedded: FxHashMap<Option<*const ()>, State>,
    /// The parts that will be copied in, each with the state that its trees lead to.
    waiting: Vec<(PartId, State)>,
    /// Room for one rule's children.
    children: Vec<State>,
}

impl Productions<'_> {
    /// Lets the trees of each pending phrase lead to its state.
    fn add(&mut self, pending: &mut Vec<(u32, State)>) -> Result<(), Diagnostic> {
        let (resolver, mut children) = (self.resolver, std::mem::take(&mut self.children));
        while let Some((index, target)) = pending.pop() {
            resolver.budget.spend(8)?;
            let node = resolver.phrase(index);
            match node.kind {
                _ if let Some(source) = self.named(index)? => {
                    self.draft.epsilon_rule(source, target)
                }
                PhraseKind::Union => pending
                    .extend(resolver.terms.children_backwards(index).map(|child| (child, target))),
                PhraseKind::Name | PhraseKind::Call => {
                    children.clear();
                    for child in resolver.terms.children_backwards(index) {
                        children.push(match self.named(child)? {
                            Some(state) => state,
                            None if resolver.phrase(child).kind == PhraseKind::Name => {
                                let constant = self.symbol(child)?;
                                self.draft.nested(constant, &[])
                            }
                            None => {
                                pending.push((child, self.draft.fresh_state()));
                                pending[pending.len() - 1].1
                            }
                        });
                    }
                    children.reverse();
                    let symbol = self.symbol(index)?;
                    self.draft.rule(symbol, &children, target);
                }
                _ => {}
            }
        }
        self.children = children;
        Ok(())
    }

    /// The state of a nonterminal or a part.
    #[inline]
    fn named(&mut self, index: u32) -> Result<Option<State>, Diagnostic> {
        if let Some(nonterminal) = self.occurrences[(index - self.first) as usize] {
            return Ok(Some(nonterminal));
        }
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        let part = match self.parts.binary_search_by_key(&index, |&(place, _)| place) {
            Ok(found) => self.parts[found].1,
            Err(_)
                if node.kind == PhraseKind::Name
                    && node.span.of(&resolver.source.text).starts_with(starts_placeholder) =>
            {
                resolver.expression(index, &[], self.plan)?
            }
            Err(_) => return Ok(None),
        };
        let address = self.plan.known(part).map(|value| value.address());
        let is_shared = address.is_some() || node.kind == PhraseKind::Any;
        if let Some(&state) = self.embedded.get(&address).filter(|_| is_shared) {
            return Ok(Some(state));
        }
        let state = self.draft.fresh_state();
        if is_shared {
            self.embedded.insert(address, state);
        }
        self.waiting.push((part, state));
        Ok(Some(state))
    }

    fn symbol(&mut self, index: u32) -> Result<Symbol, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        let (name, known, names) =
            (resolver.name(node.span), self.symbols.first_uses.len(), self.draft.given_names());
        let near = || {
            nearest(
                &name,
                (0..names.len().min(MOST_COMPARED))
                    .map(|index| names.get(index))
                    .chain(resolver.scope.names_like(&name)),
            )
        };
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span).map_err(
            |error| match near().filter(|_| node.kind == PhraseKind::Name) {
                Some(intended) => error.suggest(Some(intended), ""),
                None => error,
            },
        )?;
        if symbol.index() == known
            && known < self.symbols.first_uses.len()
            && node.kind == PhraseKind::Name
        {
            let (written, is_examined) =
                (node.span.of(&resolver.source.text), known < MOST_EXAMINED);
            let is_capitalised = written.starts_with(char::is_uppercase);
            let near =
                if is_examined && (is_capitalised || name.len() > 2) { near() } else { None };
            // `nat` beside `Nat` is how a constant is called, and short words are all near each
            // other.
            let is_slip = |intended: &str| {
                written.starts_with(char::is_lowercase)
                    && intended.starts_with(char::is_lowercase)
                    && name.len().min(intended.len()) > 2
                    && name.len().max(intended.len()) > 3
                    && !resolver.scope.is_symbol(&name)
            };
            if is_capitalised || near.is_some_and(is_slip) {
                (resolver.remark)(resolver.ruleless(node.span, near));
            }
        }
        Ok(symbol)
    }
}
