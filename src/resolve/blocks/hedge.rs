//! `automaton { item[] -> i; list[i+] -> l; final l }`, a hedge automaton.
//!
//! It is a grammar of unranked trees with its arrows turned round, and becomes the same `Pattern`.
//! As in any written automaton, a word under a label is a state, and `_` there is every state.

use crate::automaton::State;
use crate::base::store::{Id, Names};
use crate::base::{Diagnostic, Span};
use crate::language::Pattern;
use crate::resolve::plan::PatternDraft;
use crate::resolve::resolver::Resolver;
use crate::resolve::terms::content::regular_operator;
use crate::syntax::ast::PhraseKind;
use crate::unranked::{Content, Head};

impl Resolver<'_> {
    pub(in crate::resolve) fn hedge_automaton(
        &self,
        index: u32,
    ) -> Result<PatternDraft, Diagnostic> {
        let block = self.terms.block(self.phrase(index));
        self.require_one_direction(block)?;
        if block.symbols.is_some() {
            return Err(Diagnostic::error("a hedge automaton has no alphabet")
                .at(block.keyword, "its rules are written with `[`")
                .help("leave the `alphabet` line out: labels need no declaration"));
        }
        let mut rules: Vec<(u32, Span)> = Vec::new();
        for [left, right] in self.terms.rules(index) {
            let (term, state) = if block.is_top_down() { (right, left) } else { (left, right) };
            if self.phrase(state).kind != PhraseKind::Name {
                return Err(Diagnostic::error(
                    "this side of a hedge automaton's rule is one state",
                )
                .at(self.phrase(state).span, "expected a state")
                .help("write `list[i+] -> l`, or with `initial`, `l -> list[i+]`"));
            }
            rules.push((term, self.phrase(state).span));
        }

        let targets: Vec<Span> = rules.iter().map(|rule| rule.1).collect();
        let children: Vec<Span> = rules.iter().flat_map(|rule| self.states_under(rule.0)).collect();
        let roots = || block.finals.iter().chain(&block.initials).flatten();
        let mut states = Names::default();
        for &span in targets.iter().chain(&children).chain(&block.states).chain(roots()) {
            states.intern(&self.state_name(span));
        }
        self.warn_of_lists(block, &targets, std::iter::empty(), &children);

        let mut hedges = Hedges { resolver: self, pattern: Pattern::new(states.clone()), states };
        for (term, target) in rules {
            let (target, content) = (hedges.state(target), hedges.left_side(term, target)?);
            hedges.pattern.grammar.include(target, content);
        }
        hedges.pattern.starts = roots().map(|&span| hedges.state(span)).collect();
        hedges.pattern.reading = self.reading(block)?;
        Ok(PatternDraft { pattern: hedges.pattern, left_sides: Vec::new() })
    }

    /// The words below the root of a term, other than its labels.
    fn states_under(&self, root: u32) -> Vec<Span> {
        let (mut states, mut pending) = (Vec::new(), Vec::from_iter(self.contents_below(root)));
        while let Some(index) = pending.pop() {
            match self.phrase(index) {
                leaf if leaf.kind == PhraseKind::Name => states.push(leaf.span),
                _ => pending.extend(self.contents_below(index)),
            }
        }
        states
    }
}

struct Hedges<'a> {
    resolver: &'a Resolver<'a>,
    pattern: Pattern,
    states: Names,
}

impl Hedges<'_> {
    fn state(&self, span: Span) -> State {
        State::new(self.states.find(&self.resolver.state_name(span)).unwrap_or_default())
    }

    /// The one child that a rule's term describes.
    fn left_side(&mut self, root: u32, target: Span) -> Result<Content, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(root));
        resolver.require_no_lone_any(node)?;
        // A word alone is a label, unless it is another state.
        let name = resolver.state_name(node.span);
        let is_state = self.states.find(&name).is_some() && name != resolver.state_name(target);
        if node.kind == PhraseKind::Name && !is_state {
            return Ok(self.pattern.node(&resolver.label(node)?, &[]));
        }
        let (mut pending, mut done) = (vec![(root, false)], Vec::<Content>::new());
        while let Some((index, is_entered)) = pending.pop() {
            resolver.budget.spend(8)?;
            if is_entered {
                let below = done.split_off(done.len() - resolver.contents_below(index).count());
                done.push(self.compose(index, &below)?);
            } else {
                pending.push((index, true));
                pending.extend(resolver.contents_below(index).map(|child| (child, false)));
            }
        }
        Ok(done[0])
    }

    fn compose(&mut self, index: u32, below: &[Content]) -> Result<Content, Diagnostic> {
        let (resolver, node) = (self.resolver, self.resolver.phrase(index));
        let (state, contents) = (self.state(node.span), &mut self.pattern.grammar.contents);
        let head = match node.kind {
            PhraseKind::Name => return Ok(contents.item(state)),
            PhraseKind::Any => {
                let mut any = Content::NOTHING;
                for state in State::range(self.states.len()) {
                    let item = contents.item(state);
                    any = contents.choice(any, item);
                }
                return Ok(any);
            }
            PhraseKind::Call | PhraseKind::Node => Head::of(resolver.label(node)?.into()),
            PhraseKind::OpenNode => resolver.head(resolver.terms.children(index)[0])?,
            kind => {
                return regular_operator(kind, below, contents).ok_or_else(|| {
                    Diagnostic::error("the children in a hedge automaton's rule are made of states")
                        .at(node.span, "expected a state, or one of `,` `|` `*` `+` `?`")
                        .help("other languages can stand in a `grammar { … }`")
                });
            }
        };
        let content = contents.sequence(below.iter().copied());
        Ok(self.pattern.grammar.node(head, content))
    }
}
