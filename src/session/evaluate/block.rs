//! Automata that are written out: `automaton { … }`.

use super::Context;
use super::slips::MOST_EXAMINED;
use super::symbols::{Discipline, Symbols};
use crate::automaton::{Automaton, Draft, State};
use crate::formats::epsilon_note;
use crate::syntax::ast::Block;
use crate::syntax::{Diagnostic, Span};
use crate::vocabulary::nearest;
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
            (self.remark)(epsilon_note(epsilon_rules.len(), first));
        }
        self.stray(block, &symbols).or_else(|| self.missed_final(block)).into_iter().for_each(self.remark);
        draft.alphabet = Arc::unwrap_or_clone(symbols.finish());
        Ok(draft.finish(self.budget)?)
    }

    /// A state that nothing leads to may be meant as a constant, or as the start of a list.
    fn stray(&self, block: &Block, symbols: &Symbols) -> Option<Diagnostic> {
        const CONSTANT: &str = "a rule's arguments are states: lead the constant to one, as in `a -> q`";
        const LIST: &str = "`final` runs to the end of its line, so start this list on another";
        let is_constant = |span: &&Span| symbols.is_declared_constant(&self.name(**span));
        let is_list =
            |span: &&Span| ["states", "alphabet"].contains(&&*span.of(&self.source.text).to_lowercase());
        let children = block.rules.iter().flat_map(|rule| rule.children.iter().flatten());
        let constants = children.filter(is_constant).map(|&span| (span, CONSTANT));
        let lists = block.finals.iter().filter(is_list).map(|&span| (span, LIST));
        let mut suspects = constants.chain(lists).peekable();
        suspects.peek()?;
        let targets = block.rules.iter().map(|rule| &rule.target);
        let intended: FxHashSet<_> = targets.chain(&block.states).map(|&span| self.name(span)).collect();
        let (span, help) = suspects.find(|&(span, _)| !intended.contains(&self.name(span)))?;
        let warning = Diagnostic::warning(format!("`{}` is read as a state", self.written(span)));
        Some(warning.at(span, "no rule leads to it").help(help))
    }

    /// No final state, or one that no rule leads to. An export, which lists its alphabet, may mean that.
    fn missed_final(&self, block: &Block) -> Option<Diagnostic> {
        if block.finals.is_empty() {
            let warning = Diagnostic::warning("this automaton has no final state, and accepts no tree");
            let last = block.rules.last().map_or("q".into(), |rule| self.written(rule.target));
            let is_meant = block.has_final && block.symbols.is_some();
            return (!is_meant).then(|| {
                warning.at(block.keyword, "written here").help(format!("name one, as in `final {last}`"))
            });
        }
        let listed = block.states.iter().filter(|_| block.symbols.is_some());
        let targets: FxHashSet<_> =
            block.rules.iter().map(|rule| &rule.target).chain(listed).map(|&span| self.name(span)).collect();
        let &span = block.finals.iter().find(|&&span| !targets.contains(&self.name(span)))?;
        let names: Vec<_> =
            block.rules.iter().take(MOST_EXAMINED).map(|rule| self.name(rule.target)).collect();
        let warning =
            Diagnostic::warning(format!("no rule reaches the final state `{}`", self.written(span)));
        let near = nearest(&self.name(span), names.iter().map(|name| &**name));
        Some(
            warning
                .at(span, "no tree can end here")
                .suggest(near, "a final state is the target of some rule"),
        )
    }
}
