//! `grammar { … }`. A nonterminal is a state, and so is each term inside a right side.

use crate::automaton::{Automaton, Draft, State};
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, nearest};
use crate::construction::Built;
use crate::session::Value;
use crate::session::evaluate::Context;
use crate::session::evaluate::terms::places::Wanted;
use crate::session::evaluate::terms::slips::MOST_EXAMINED;
use crate::session::evaluate::terms::symbols::{Discipline, Symbols};
use crate::syntax::ast::{Block, Kind};
use crate::term::name::starts_placeholder;
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxHashMap;
use std::sync::Arc;

impl Context<'_> {
    /// What stands in the right sides beside symbols, unions and nonterminals, from left to right.
    pub(in crate::session::evaluate) fn parts_of_grammar(
        &self,
        index: u32,
    ) -> Result<Vec<u32>, Diagnostic> {
        let first = index + 1 - self.phrase(index).size;
        let (mut parts, mut next, mut names) = (Vec::new(), index, None);
        while next > first {
            let (at, node) = (next - 1, self.phrase(next - 1));
            next -= 1;
            let is_symbol = node.kind == Kind::Name && self.scope.bindings.is_empty();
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
    pub(in crate::session::evaluate) fn require_no_nonterminal(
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
                    "nonterminals stand under symbols and unions; bind a grammar of its own to operate on it",
                ));
            }
            next -= if node.kind == Kind::Block { node.size } else { 1 };
        }
        Ok(())
    }

    pub(in crate::session::evaluate) fn grammar(
        &self,
        index: u32,
        parts: &[(u32, Value)],
    ) -> Result<Automaton, Diagnostic> {
        let block = self.terms.block(self.phrase(index));
        let own = self.declare(block.symbols.as_deref().unwrap_or_default(), true)?;
        let discipline =
            if block.symbols.is_none() { self.discipline() } else { Discipline::Declared(&own) };
        let sides = self.terms.rules(index);
        let (names, targets) = self.left_sides(&sides)?;
        let occurrences = self.occurrences(self.terms.subtree(index), &names);
        let draft = Draft::with_states(names);
        let mut rules = Productions {
            context: self,
            symbols: Symbols::new(self, discipline),
            draft,
            parts,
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
        self.starts(block, rules.draft.given_names())?
            .into_iter()
            .for_each(|start| rules.draft.set_final(State::new(start)));
        let automaton = rules.finish()?;
        self.warn_of_barren(&sides, &targets, &automaton.productive(self.budget)?);
        Ok(automaton)
    }

    pub(in crate::session::evaluate) fn starts(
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
        let find = |&span: &crate::base::Span| {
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

    /// `X -> ∅` says that it is meant.
    pub(in crate::session::evaluate) fn warn_of_barren(
        &self,
        sides: &[[u32; 2]],
        targets: &[State],
        is_productive: &[bool],
    ) {
        let is_barren = |&(&[_, right], target): &(&[u32; 2], &State)| {
            !is_productive[target.index()] && self.phrase(right).kind != Kind::Empty
        };
        if let Some((&[left, _], _)) = sides.iter().zip(targets).find(is_barren) {
            let span = self.phrase(left).span;
            let warning = Diagnostic::warning(format!(
                "the nonterminal `{}` derives no tree",
                self.written(span)
            ));
            (self.remark)(
                warning
                    .at(span, "each of its rules needs one that does not")
                    .help("give it, or one that it needs, a rule that ends, such as `X -> a`"),
            );
        }
    }
}

struct Productions<'a> {
    context: &'a Context<'a>,
    symbols: Symbols<'a>,
    draft: Draft,
    parts: &'a [(u32, Value)],
    /// The nonterminal of each phrase of the block, from its `first`.
    occurrences: Vec<Option<State>>,
    first: u32,
    /// The state of each part, and the parts that are still to be copied in.
    embedded: FxHashMap<*const Built, State>,
    waiting: Vec<(Arc<Built>, State)>,
    /// Room for one rule's children.
    children: Vec<State>,
}

impl Productions<'_> {
    /// Lets the trees of each pending phrase lead to its state.
    fn add(&mut self, pending: &mut Vec<(u32, State)>) -> Result<(), Diagnostic> {
        let (context, mut children) = (self.context, std::mem::take(&mut self.children));
        while let Some((index, target)) = pending.pop() {
            context.budget.spend(8)?;
            let node = context.phrase(index);
            match node.kind {
                _ if let Some(source) = self.named(index)? => {
                    self.draft.epsilon_rule(source, target)
                }
                Kind::Union => pending
                    .extend(context.terms.children_backwards(index).map(|child| (child, target))),
                Kind::Name | Kind::Call => {
                    children.clear();
                    for child in context.terms.children_backwards(index) {
                        children.push(match self.named(child)? {
                            Some(state) => state,
                            None if context.phrase(child).kind == Kind::Name => {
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
        let (context, node) = (self.context, self.context.phrase(index));
        let value = match self.parts.binary_search_by_key(&index, |&(place, _)| place) {
            Ok(part) => self.parts[part].1.clone(),
            Err(_)
                if node.kind == Kind::Name
                    && node.span.of(&context.source.text).starts_with(starts_placeholder) =>
            {
                context.expression(index, &[])?
            }
            Err(_) => return Ok(None),
        };
        let built = context.as_open_automaton(&value, node.span)?;
        Ok(Some(*self.embedded.entry(Arc::as_ptr(&built)).or_insert_with(|| {
            self.waiting.push((built, self.draft.fresh_state()));
            self.waiting[self.waiting.len() - 1].1
        })))
    }

    fn symbol(&mut self, index: u32) -> Result<Symbol, Diagnostic> {
        let (context, node) = (self.context, self.context.phrase(index));
        let (name, known, names) =
            (context.name(node.span), self.symbols.first_uses.len(), self.draft.given_names());
        let near = || {
            nearest(
                &name,
                (0..names.len())
                    .map(|index| names.get(index))
                    .chain(context.scope.bindings.keys().map(String::as_str)),
            )
        };
        let symbol = self.symbols.symbol(&name, node.arity as usize, node.span).map_err(
            |error| match near().filter(|_| node.kind == Kind::Name) {
                Some(intended) => error.suggest(Some(intended), ""),
                None => error,
            },
        )?;
        if symbol.index() == known
            && known < self.symbols.first_uses.len()
            && node.kind == Kind::Name
        {
            let (written, is_examined) =
                (node.span.of(&context.source.text), known < MOST_EXAMINED);
            let near = is_examined.then(near).flatten();
            // `nat` beside `Nat` is how a constant is called, and short words are all near each other.
            let is_slip = |intended: &str| {
                written.starts_with(char::is_lowercase)
                    && intended.starts_with(char::is_lowercase)
                    && name.len().min(intended.len()) > 2
                    && name.len().max(intended.len()) > 3
                    && !context.scope.is_symbol(&name)
            };
            if written.starts_with(char::is_uppercase) || near.is_some_and(is_slip) {
                (context.remark)(context.ruleless(node.span, near));
            }
        }
        Ok(symbol)
    }

    fn finish(mut self) -> Result<Automaton, Diagnostic> {
        self.draft.alphabet = Alphabet::clone(&self.symbols.finish());
        for (built, state) in &self.waiting {
            self.draft.embed(&built.automaton, *state, |_| None, self.context.budget)?;
        }
        Ok(self.draft.finish(self.context.budget)?)
    }
}
