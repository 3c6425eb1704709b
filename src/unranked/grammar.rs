//! Nodes with content models, and the stepwise automaton that they make.
//!
//! A state of the grammar stands for whole trees. Each rule `X -> a[r]` adds one more state for
//! each partial derivative of its content model `r`:
//!
//! ```text
//! X -> a[Y, Z*]      a -> p      p @ Y -> q      q @ Z -> q      q -> X
//! ```
//!
//! The label leads to the first state, and each child leads on to the next. Where nothing more must
//! follow, an ε-rule leads to the node's own state.

use super::classes::{EXTEND, Head, LabelClasses};
use super::content::{Content, Contents, Model};
use super::stepwise::Stepwise;
use crate::automaton::{Draft, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Names;
use crate::term::{Alphabet, Symbol};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::Arc;

/// A grammar whose labels are tests of the type `T`.
#[derive(Clone)]
pub struct Grammar<T> {
    pub contents: Contents,
    pub rules: Vec<NodeRule>,
    heads: Vec<Head<T>>,
    head_numbers: FxHashMap<Head<T>, usize>,
    draft: Draft,
    /// The state of each node that is written inside a content model, so that equal ones share it.
    anonymous: FxHashMap<(usize, Content), State>,
    /// The state of each finished language that the grammar uses.
    parts: Vec<State>,
    any: Option<State>,
    /// Each is a state of a node, the content that may follow there, and the node's own state.
    continuations: Vec<(State, Content, State)>,
}

/// The rule `target -> head[content]`.
#[derive(Clone, Copy)]
pub struct NodeRule {
    pub head: usize,
    pub content: Content,
    pub target: State,
}

impl<T: Clone + Eq + Hash> Grammar<T> {
    /// A grammar without rules, whose first states are nonterminals with these names.
    pub fn new(nonterminals: Names) -> Grammar<T> {
        Grammar {
            contents: Contents::default(),
            rules: Vec::new(),
            heads: Vec::new(),
            head_numbers: FxHashMap::default(),
            draft: Draft::with_states(nonterminals),
            anonymous: FxHashMap::default(),
            parts: Vec::new(),
            any: None,
            continuations: Vec::new(),
        }
    }

    pub fn nonterminal(&mut self) -> State {
        self.draft.fresh_state()
    }

    /// Adds the rule `target -> head[content]`.
    pub fn produce(&mut self, target: State, head: Head<T>, content: Content) {
        let head = self.number(head);
        self.rules.push(NodeRule { head, content, target });
    }

    /// Lets the leaves of one class be trees of `target`. The class must be among those that the
    /// grammar will be finished with.
    pub fn produce_leaf(&mut self, target: State, class: Symbol) {
        self.draft.rule(class, &[], target);
    }

    /// Lets a node in the state `from` take a tree of `child`, and then be in the state `to`.
    pub fn extend(&mut self, from: State, child: State, to: State) {
        self.draft.rule(EXTEND, &[from, child], to);
    }

    /// Lets a node in the state `from` go on with `content`, and then be a tree of `target`.
    pub fn continue_with(&mut self, from: State, content: Content, target: State) {
        self.continuations.push((from, content, target));
    }

    /// Lets the trees of `content` be trees of `target`. That works only if the content is a choice
    /// of single trees, and the result says whether it was.
    pub fn include(&mut self, target: State, content: Content) -> bool {
        let mut pending = vec![content];
        while let Some(content) = pending.pop() {
            match self.contents[content] {
                Model::Nothing => {}
                Model::Item(source) => self.draft.epsilon_rule(source, target),
                Model::Choice(left, right) => pending.extend([right, left]),
                Model::Empty | Model::Sequence(..) | Model::Star(_) | Model::Interleave(..) => {
                    return false;
                }
            }
        }
        true
    }

    /// The content that is one child `head[content]`.
    pub fn node(&mut self, head: Head<T>, content: Content) -> Content {
        let head = self.number(head);
        let state = *self.anonymous.entry((head, content)).or_insert_with(|| {
            let target = self.draft.fresh_state();
            self.rules.push(NodeRule { head, content, target });
            target
        });
        self.contents.item(state)
    }

    /// The content that is any one child.
    pub fn any(&mut self) -> Content {
        let state = *self.any.get_or_insert_with(|| self.draft.fresh_state());
        self.contents.item(state)
    }

    /// The content that is one child from a finished language. [`Grammar::finish`] takes those
    /// languages in the order of these calls.
    pub fn part(&mut self) -> Content {
        let state = self.draft.fresh_state();
        self.parts.push(state);
        self.contents.item(state)
    }

    fn number(&mut self, head: Head<T>) -> usize {
        *self.head_numbers.entry(head).or_insert_with_key(|head| {
            self.heads.push(head.clone());
            self.heads.len() - 1
        })
    }

    pub fn head(&self, rule: NodeRule) -> &Head<T> {
        &self.heads[rule.head]
    }

    pub fn tests(&self) -> impl Iterator<Item = &T> {
        self.heads.iter().flat_map(Head::tests)
    }

    /// The same grammar, with each test replaced by a choice of others.
    pub fn translated<U, E>(
        self,
        mut translate: impl FnMut(T, &mut Vec<U>) -> Result<(), E>,
    ) -> Result<Grammar<U>, E> {
        let mut translate_all = |tests: Vec<T>| {
            let mut translated = Vec::with_capacity(tests.len());
            for test in tests {
                translate(test, &mut translated)?;
            }
            Ok(translated)
        };
        let mut heads = Vec::with_capacity(self.heads.len());
        for Head { among, except } in self.heads {
            let among = among.map(&mut translate_all).transpose()?;
            heads.push(Head { among, except: translate_all(except)? });
        }
        let Grammar { contents, rules, draft, anonymous, parts, any, continuations, .. } = self;
        let head_numbers = FxHashMap::default();
        Ok(Grammar {
            contents,
            rules,
            heads,
            head_numbers,
            draft,
            anonymous,
            parts,
            any,
            continuations,
        })
    }

    /// The classes that tell apart all that its tests and these `others` do.
    pub fn classes<C>(&self, others: &[&Arc<C>], budget: &Budget) -> Result<Arc<C>, Refusal>
    where
        C: LabelClasses<Test = T>,
    {
        C::common(others, &Vec::from_iter(self.tests()), budget)
    }

    /// Builds the automaton, whose first states are those of the grammar.
    ///
    /// The `classes` must be fine enough for the grammar's tests and for the `parts`. The leaves of
    /// the sorted classes that are `hidden` may stand anywhere among the children of the grammar's
    /// own nodes, and no wildcard matches them.
    pub fn finish<C: LabelClasses<Test = T>>(
        mut self,
        starts: &[State],
        parts: &[&Stepwise<C>],
        classes: Arc<C>,
        hidden: &[Symbol],
        budget: &Budget,
    ) -> Result<Stepwise<C>, Stop> {
        self.draft.alphabet = Alphabet::clone(classes.alphabet());
        for (part, &state) in parts.iter().zip(&self.parts) {
            self.draft.embed(&*part.over(&classes, budget)?, state, |_| None, budget)?;
        }
        let mut skipped = None;
        for &class in hidden {
            let state = *skipped.get_or_insert_with(|| self.draft.fresh_state());
            self.draft.rule(class, &[], state);
        }

        let heads: Vec<Vec<Symbol>> =
            self.heads.iter().map(|head| head.classes(&*classes, hidden)).collect();
        let mut writer = ContentWriter {
            contents: &mut self.contents,
            draft: &mut self.draft,
            states: FxHashMap::default(),
            pending: Vec::new(),
            skipped,
            budget,
        };
        for &NodeRule { head, content, target } in &self.rules {
            let first = writer.state(target, content);
            for &class in &heads[head] {
                writer.draft.rule(class, &[], first);
            }
            budget.spend(heads[head].len())?;
            writer.write_pending(target)?;
        }
        for &(before, content, target) in &self.continuations {
            let first = writer.state(target, content);
            writer.draft.epsilon_rule(before, first);
            writer.let_skip(before);
            writer.write_pending(target)?;
        }

        if let Some(any) = self.any {
            for class in classes.all().filter(|class| hidden.binary_search(class).is_err()) {
                writer.draft.rule(class, &[], any);
            }
            writer.draft.rule(EXTEND, &[any, any], any);
            writer.let_skip(any);
        }
        for &start in starts {
            self.draft.set_final(start);
        }
        Ok(Stepwise::new(self.draft.finish(budget)?, classes))
    }
}

/// Writes the word automata of the content models into the draft.
struct ContentWriter<'a> {
    contents: &'a mut Contents,
    draft: &'a mut Draft,
    /// The state of a node, by the node's own state and the content that is still to come.
    states: FxHashMap<(State, Content), State>,
    /// The states whose rules are still to be written.
    pending: Vec<(State, Content)>,
    /// The state of the hidden leaves, if there are any.
    skipped: Option<State>,
    budget: &'a Budget,
}

impl ContentWriter<'_> {
    /// The state of a node of `target` whose children must go on with `rest`.
    fn state(&mut self, target: State, rest: Content) -> State {
        // A node that is complete needs no state of its own, unless hidden leaves may follow.
        if rest == Content::EMPTY && self.skipped.is_none() {
            return target;
        }
        *self.states.entry((target, rest)).or_insert_with(|| {
            let state = self.draft.fresh_state();
            self.pending.push((state, rest));
            state
        })
    }

    fn let_skip(&mut self, state: State) {
        if let Some(skipped) = self.skipped {
            self.draft.rule(EXTEND, &[state, skipped], state);
        }
    }

    fn write_pending(&mut self, target: State) -> Result<(), Stop> {
        while let Some((from, rest)) = self.pending.pop() {
            if self.contents.is_nullable(rest) {
                self.draft.epsilon_rule(from, target);
            }
            self.let_skip(from);
            for &(child, rest) in self.contents.steps(rest, self.budget)?.iter() {
                let to = self.state(target, rest);
                self.draft.rule(EXTEND, &[from, child], to);
            }
            let words = 12 * self.draft.rule_count() as u64;
            self.budget.allow_words(Limit::Rules, words, "the automaton")?;
        }
        self.budget.spend(8)?;
        self.budget.allow(Limit::Rules, self.draft.rule_count() as u64, "the automaton")
    }
}
