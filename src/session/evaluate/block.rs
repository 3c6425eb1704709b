//! Automata that are written out: `automaton { … }`.

use super::Context;
use super::symbols::{Discipline, Symbols};
use crate::automaton::{Automaton, Draft, State};
use crate::formats::timbuk;
use crate::syntax::ast::Block;
use crate::syntax::{Diagnostic, Span};
use rustc_hash::FxHashSet;
use std::sync::Arc;

impl Context<'_> {
    pub(super) fn block(&self, block: &Block) -> Result<Automaton, Diagnostic> {
        // An exported automaton brings its own alphabet, whichever is current.
        let own = self.declare(block.symbols.as_deref().unwrap_or_default(), true)?;
        let mut symbols = Symbols::new(
            self,
            if block.symbols.is_none() { self.discipline() } else { Discipline::Declared(&own) },
        );
        self.warn_of_homonyms(&own.alphabet, &[], block.keyword);

        let mut draft = Draft::default();
        let in_rules =
            block.rules.iter().flat_map(|rule| rule.children.iter().flatten().chain([&rule.target]));
        for &state in block.states.iter().chain(in_rules).chain(&block.finals) {
            self.budget.spend(4)?;
            draft.state(&self.name(state));
        }
        let mut epsilon_rules = Vec::new();
        for rule in &block.rules {
            self.budget.spend(8)?;
            let (name, target) = (self.name(rule.symbol), draft.state(&self.name(rule.target)));
            if rule.children.is_none()
                && draft.try_epsilon_rule(&name, symbols.is_declared_constant(&name), target)
            {
                epsilon_rules.push(rule.symbol);
                continue;
            }
            let children: Vec<State> =
                rule.children.iter().flatten().map(|&child| draft.state(&self.name(child))).collect();
            draft.rule(symbols.symbol(&name, children.len(), rule.symbol)?, &children, target);
        }
        for &name in &block.finals {
            let state = draft.state(&self.name(name));
            draft.set_final(state);
        }
        if let Some(&first) = epsilon_rules.first() {
            (self.remark)(timbuk::epsilon_note(epsilon_rules.len(), first));
        }
        self.warn_of_strays(block, &symbols);
        draft.alphabet = Arc::unwrap_or_clone(symbols.finish());
        Ok(draft.finish(self.budget)?)
    }

    /// A state that nothing leads to may be meant as a constant, or as the start of a list.
    fn warn_of_strays(&self, block: &Block, symbols: &Symbols) {
        const CONSTANT: &str = "a rule's arguments are states: lead the constant to one, as in `a -> q`";
        const LIST: &str = "`final` runs to the end of its line, so start this list on another";
        let is_constant = |span: &&Span| symbols.is_declared_constant(&self.name(**span));
        let is_list =
            |span: &&Span| ["states", "alphabet"].contains(&&*span.of(&self.source.text).to_lowercase());
        let children = block.rules.iter().flat_map(|rule| rule.children.iter().flatten());
        let constants = children.filter(is_constant).map(|&span| (span, CONSTANT));
        let lists = block.finals.iter().filter(is_list).map(|&span| (span, LIST));
        let mut suspects = constants.chain(lists).peekable();
        if suspects.peek().is_none() {
            return;
        }
        let targets = block.rules.iter().map(|rule| &rule.target);
        let intended: FxHashSet<_> = targets.chain(&block.states).map(|&span| self.name(span)).collect();
        if let Some((span, help)) = suspects.find(|&(span, _)| !intended.contains(&self.name(span))) {
            let warning = Diagnostic::warning(format!("`{}` is read as a state", self.written(span)));
            (self.remark)(warning.at(span, "no rule leads to it").help(help));
        }
    }
}
