//! Nodes with content models, and the stepwise automaton that they make.
//!
//! A state of the grammar stands for whole trees. Each node adds one for each derivative of its
//! content: the label leads to the first, a child leads on to the next, and where nothing more must
//! follow, an ε-rule leads to the node's own state.

use super::content::{Content, Contents, Model};
use super::labels::{EXTEND, Head, Labels, Test};
use super::language::Language;
use crate::automaton::{Automaton, Draft, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit};
use crate::base::store::Names;
use crate::term::{Alphabet, Expression, Node, Ranking, Term};
use crate::xml::classes::{Facts, Label, Reading};
use crate::xml::datatypes::is_blank;
use rustc_hash::FxHashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

#[derive(Default)]
pub struct Grammar {
    pub contents: Contents,
    draft: Draft,
    heads: Vec<Head>,
    head_numbers: FxHashMap<Head, usize>,
    /// Each is a head, a content, and the state of such nodes.
    nodes: Vec<(usize, Content, State)>,
    anonymous: FxHashMap<(usize, Content), State>,
    parts: Vec<(Arc<Language>, State)>,
    any: Option<State>,
    /// Each is the state of a node, the content that may follow, and the state of such nodes.
    continuations: Vec<(State, Content, State)>,
    /// Set if the trees are documents, whatever the labels.
    pub(super) reading: Option<Reading>,
    pub(super) facts: Option<Arc<Facts>>,
}

impl Grammar {
    /// One whose first states are nonterminals with these names.
    pub fn with_nonterminals(names: Names) -> Grammar {
        Grammar { draft: Draft::with_states(names), ..Grammar::default() }
    }

    pub fn nonterminal(&mut self) -> State {
        self.draft.fresh_state()
    }

    /// Lets such nodes be trees of `target`.
    pub fn produce(&mut self, target: State, head: Head, content: Content) {
        let head = self.number(head);
        self.nodes.push((head, content, target));
    }

    /// Lets a node in the state `from` take a child of that state.
    pub(super) fn extend(&mut self, from: State, child: State, to: State) {
        self.draft.rule(EXTEND, &[from, child], to);
    }

    /// Lets a node in the state `from` go on with `content`, and be a tree of `target`.
    pub(super) fn continue_with(&mut self, from: State, content: Content, target: State) {
        self.continuations.push((from, content, target));
    }

    /// Lets the trees of `content` be trees of `target`. Fails if it is more than a choice of single trees.
    pub fn include(&mut self, target: State, content: Content) -> bool {
        let mut pending = vec![content];
        while let Some(content) = pending.pop() {
            match self.contents[content] {
                Model::Nothing => {}
                Model::Item(source) => self.draft.epsilon_rule(source, target),
                Model::Choice(left, right) => pending.extend([right, left]),
                _ => return false,
            }
        }
        true
    }

    /// One child that is such a node.
    pub fn node(&mut self, head: Head, content: Content) -> Content {
        let head = self.number(head);
        let state = *self.anonymous.entry((head, content)).or_insert_with(|| {
            let state = self.draft.fresh_state();
            self.nodes.push((head, content, state));
            state
        });
        self.contents.item(state)
    }

    /// One child of any kind.
    pub fn any(&mut self) -> Content {
        let state = *self.any.get_or_insert_with(|| self.draft.fresh_state());
        self.contents.item(state)
    }

    /// One child from a finished language.
    pub fn language(&mut self, language: Arc<Language>) -> Content {
        let state = self.draft.fresh_state();
        self.parts.push((language, state));
        self.contents.item(state)
    }

    /// One child that is this tree.
    pub fn tree(&mut self, tree: &Expression) -> Content {
        let is_document = tree.signature().alphabet.ranking == Ranking::Document;
        self.reading = self.reading.or(is_document.then_some(Reading::Pattern));
        let is_seen =
            |&node: &Node| !is_document || !Label::parse(tree.label(node)).is_declaration();
        let mut done = vec![Content::EMPTY; tree.size()];
        for node in tree.nodes().rev().filter(is_seen) {
            let kind = |child: Node| is_document.then(|| Label::parse(tree.label(child)));
            let has_element =
                tree.children(node).any(|child| matches!(kind(child), Some(Label::Element(_))));
            let is_spacing = |&child: &Node| {
                has_element
                    && matches!(kind(child), Some(Label::Text(text)) if is_blank(text.or("text")))
            };
            let children: Vec<Content> = tree
                .children(node)
                .filter(|child| !is_spacing(child))
                .map(|child| done[child])
                .collect();
            let content = self.contents.sequence(children.into_iter());
            done[node] = self.node(Head::label(tree.label(node)), content);
        }
        done[Expression::ROOT]
    }

    /// One child from a ranked language, in which `f(a, b)` is `f[a, b]`.
    pub fn ranked(&mut self, automaton: &Automaton) -> Content {
        let states: Vec<State> = automaton.states().map(|_| self.nonterminal()).collect();
        for &(side, target) in automaton.rules() {
            let children =
                automaton.children(side).iter().map(|&child| self.contents.item(states[child]));
            let children: Vec<Content> = children.collect();
            let content = self.contents.sequence(children.into_iter());
            self.produce(
                states[target],
                Head::label(automaton.alphabet().name(automaton.symbol(side))),
                content,
            );
        }
        automaton.finals().fold(Content::NOTHING, |others, state| {
            let item = self.contents.item(states[state]);
            self.contents.choice(others, item)
        })
    }

    fn number(&mut self, head: Head) -> usize {
        *self.head_numbers.entry(head).or_insert_with_key(|head| {
            self.heads.push(head.clone());
            self.heads.len() - 1
        })
    }

    /// The language of the one child that `write` describes.
    pub fn of(
        write: impl FnOnce(&mut Grammar) -> Content,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let mut grammar = Grammar::default();
        let (content, start) = (write(&mut grammar), grammar.nonterminal());
        grammar.include(start, content);
        Ok(grammar.finish(&[start], budget)?.trimmed(budget)?)
    }

    pub fn finish(mut self, starts: &[State], budget: &Budget) -> Result<Language, Refusal> {
        let parts: Vec<&Arc<Labels>> = self.parts.iter().map(|(part, _)| &part.labels).collect();
        let tests: Vec<&Test> = self.heads.iter().flat_map(Head::tests).collect();
        let labels = match self.reading {
            Some(reading) => {
                Labels::for_documents(reading, self.facts.clone(), &parts, &tests, budget)?
            }
            None => Labels::common(&parts, &tests, budget)?,
        };
        self.draft.alphabet = Alphabet::clone(labels.alphabet());
        for (part, state) in &self.parts {
            self.draft.embed(&*part.over(&labels, budget)?, *state, |_| None, budget)?;
        }
        self.add_nodes(&labels, budget)?;
        if let Some(any) = self.any {
            labels.classes().for_each(|class| self.draft.rule(class, &[], any));
            self.draft.rule(EXTEND, &[any, any], any);
        }
        starts.iter().for_each(|&start| self.draft.set_final(start));
        Ok(Language::new(self.draft.finish(budget)?, labels))
    }

    fn add_nodes(&mut self, labels: &Labels, budget: &Budget) -> Result<(), Refusal> {
        let Grammar { contents, draft, .. } = self;
        let classes: Vec<_> =
            self.heads.iter().map(|head| labels.matching(head)).collect::<Result<_, _>>()?;
        let (mut states, mut pending) = (FxHashMap::default(), Vec::new());
        let nodes = self
            .nodes
            .iter()
            .map(|&(head, content, target)| (&classes[head][..], None, content, target));
        let continuations = self
            .continuations
            .iter()
            .map(|&(from, content, target)| (&[][..], Some(from), content, target));
        for (classes, before, content, target) in nodes.chain(continuations) {
            // The state of a node of `target` whose children must go on with `rest`.
            let mut state = |rest: Content,
                             draft: &mut Draft,
                             pending: &mut Vec<(State, Content)>| {
                match states.entry((target, rest)) {
                    _ if rest == Content::EMPTY => target,
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(place) => {
                        let state = *place.insert(draft.fresh_state());
                        pending.push((state, rest));
                        state
                    }
                }
            };
            let first = state(content, draft, &mut pending);
            classes.iter().for_each(|&class| draft.rule(class, &[], first));
            before.into_iter().for_each(|before| draft.epsilon_rule(before, first));
            while let Some((from, rest)) = pending.pop() {
                if contents.is_nullable(rest) {
                    draft.epsilon_rule(from, target);
                }
                for &(child, rest) in contents.steps(rest, budget)?.iter() {
                    let to = state(rest, draft, &mut pending);
                    draft.rule(EXTEND, &[from, child], to);
                }
                budget.allow_words(
                    Limit::Rules,
                    12 * draft.rule_count() as u64,
                    "the automaton",
                )?;
            }
            budget.spend(8 + classes.len())?;
            budget.allow(Limit::Rules, draft.rule_count() as u64, "the automaton")?;
        }
        Ok(())
    }
}
