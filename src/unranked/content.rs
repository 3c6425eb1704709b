//! Content models: regular expressions over the children of a node.
//!
//! A model becomes a word automaton by Antimirov's partial derivatives, just as a tree expression
//! becomes the equation automaton. A derivative by a child is a model of what may follow that
//! child. The models are the states, and each derivative is a transition:
//!
//! ```text
//! model       first child   what may follow
//! a?, b, c*   a             b, c*
//!             b             c*
//! b, c*       b             c*
//! c*          c             c*
//! ```
//!
//! Equal models are stored once, so they share their derivatives. Thus `(a | b | …)*` with n names
//! is one state with n transitions, where a position automaton would have n² transitions.

use crate::automaton::State;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, IdTable, id};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;
use std::rc::Rc;

id! {
    /// The id of a model in [`Contents`].
    Content
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    /// Matches only the empty sequence of children.
    Empty,
    /// Matches no sequence at all, not even the empty one.
    Nothing,
    /// Matches one child: a tree that reaches this state.
    Item(State),
    Sequence(Content, Content),
    Choice(Content, Content),
    Star(Content),
    /// The children of both, mixed in any way that keeps the order of each.
    Interleave(Content, Content),
}

/// The partial derivatives of a model: each child that can come first, with the model of what
/// follows it.
pub type Steps = Rc<[(State, Content)]>;

/// A store that holds each distinct model once. A model's id is greater than those of its parts.
/// The constructors simplify as they go, so that more models turn out to be equal.
#[derive(Clone)]
pub struct Contents {
    models: Vec<Model>,
    is_nullable: Vec<bool>,
    table: IdTable,
    steps: FxHashMap<Content, Steps>,
    step_count: usize,
}

impl Content {
    pub const EMPTY: Content = Content(0);
    pub const NOTHING: Content = Content(1);
}

impl Default for Contents {
    fn default() -> Contents {
        let mut contents = Contents {
            models: Vec::new(),
            is_nullable: Vec::new(),
            table: IdTable::default(),
            steps: FxHashMap::default(),
            step_count: 0,
        };
        contents.intern(Model::Empty, true);
        contents.intern(Model::Nothing, false);
        contents
    }
}

impl Contents {
    fn intern(&mut self, model: Model, is_nullable: bool) -> Content {
        let fresh = Content::new(self.models.len());
        let content = self.table.intern(FxBuildHasher.hash_one(&model), fresh, |known: Content| {
            self.models[known] == model
        });
        if content == fresh {
            self.models.push(model);
            self.is_nullable.push(is_nullable);
        }
        content
    }

    pub fn len(&self) -> usize {
        self.models.len()
    }

    /// Whether the model matches the empty sequence of children.
    pub fn is_nullable(&self, content: Content) -> bool {
        self.is_nullable[content]
    }

    pub fn item(&mut self, state: State) -> Content {
        self.intern(Model::Item(state), false)
    }

    pub fn then(&mut self, first: Content, rest: Content) -> Content {
        match (first, rest) {
            (Content::NOTHING, _) | (_, Content::NOTHING) => Content::NOTHING,
            (Content::EMPTY, only) | (only, Content::EMPTY) => only,
            _ => self.intern(
                Model::Sequence(first, rest),
                self.is_nullable[first] && self.is_nullable[rest],
            ),
        }
    }

    /// Joins the parts in order. It nests to the right, as `a, (b, c)`, so that what follows each
    /// part is already a model in the store.
    pub fn sequence(&mut self, parts: impl DoubleEndedIterator<Item = Content>) -> Content {
        parts.rfold(Content::EMPTY, |rest, first| self.then(first, rest))
    }

    /// Makes `left | right`. An optional model `x?` is stored as a choice with the empty model on
    /// the left, and that option is moved outwards: `a? | b` becomes `(a | b)?`. So the empty model
    /// is only ever the left operand of the outermost choice.
    pub fn choice(&mut self, left: Content, right: Content) -> Content {
        let required = |content: Content| match self.models[content] {
            Model::Choice(Content::EMPTY, some) => some,
            _ => content,
        };
        let bare = (required(left), required(right));
        match (left, right) {
            (Content::NOTHING, only) | (only, Content::NOTHING) => only,
            (Content::EMPTY, only) | (only, Content::EMPTY) if self.is_nullable[only] => only,
            _ if left == right => left,
            (_, Content::EMPTY) => self.optional(left),
            _ if bare != (left, right) => {
                let some = self.choice(bare.0, bare.1);
                self.optional(some)
            }
            _ => self.intern(
                Model::Choice(left, right),
                self.is_nullable[left] || self.is_nullable[right],
            ),
        }
    }

    /// Interleaves the parts. It makes a balanced tree of them, because `steps` recurses into an
    /// interleaving, and a chain would make that recursion deep.
    pub fn interleave(&mut self, parts: &[Content]) -> Content {
        let (left, right) = match *parts {
            [] => return Content::EMPTY,
            [only] => return only,
            _ => parts.split_at(parts.len() / 2),
        };
        match (self.interleave(left), self.interleave(right)) {
            (Content::NOTHING, _) | (_, Content::NOTHING) => Content::NOTHING,
            (Content::EMPTY, only) | (only, Content::EMPTY) => only,
            (left, right) => self.intern(
                Model::Interleave(left, right),
                self.is_nullable[left] && self.is_nullable[right],
            ),
        }
    }

    pub fn star(&mut self, repeated: Content) -> Content {
        match self.models[repeated] {
            Model::Empty | Model::Nothing => Content::EMPTY,
            Model::Star(_) => repeated,
            _ => self.intern(Model::Star(repeated), true),
        }
    }

    pub fn plus(&mut self, repeated: Content) -> Content {
        let star = self.star(repeated);
        self.then(repeated, star)
    }

    pub fn optional(&mut self, content: Content) -> Content {
        self.choice(Content::EMPTY, content)
    }

    /// Returns the partial derivatives of a model by every child. They are computed only once.
    ///
    /// The search works on pairs: a part of the model, and the rest that follows that part. An item
    /// gives a step to its rest. Where a part may be empty, the search also goes on into the rest.
    pub fn steps(&mut self, content: Content, budget: &Budget) -> Result<Steps, Stop> {
        if let Some(known) = self.steps.get(&content) {
            return Ok(Rc::clone(known));
        }
        let (mut steps, mut visited) = (Vec::new(), FxHashSet::default());
        let mut pending = vec![(content, Content::EMPTY)];
        while let Some((part, rest)) = pending.pop() {
            budget.spend(4)?;
            if !visited.insert((part, rest)) {
                continue;
            }
            match self.models[part] {
                Model::Empty => pending.push((rest, Content::EMPTY)),
                Model::Nothing => {}
                Model::Item(child) => steps.push((child, rest)),
                Model::Sequence(first, second) => pending.push((first, self.then(second, rest))),
                Model::Choice(left, right) => pending.extend([(right, rest), (left, rest)]),
                Model::Interleave(left, right) => {
                    for (moving, [before, after]) in
                        [(left, [Content::EMPTY, right]), (right, [left, Content::EMPTY])]
                    {
                        for &(child, moved) in self.steps(moving, budget)?.iter() {
                            let moved = self.interleave(&[before, moved, after]);
                            steps.push((child, self.then(moved, rest)));
                        }
                    }
                    pending.extend(self.is_nullable[part].then_some((rest, Content::EMPTY)));
                }
                Model::Star(repeated) => {
                    pending.extend([(rest, Content::EMPTY), (repeated, self.then(part, rest))])
                }
            }
            let words =
                12 * self.models.len() + 16 * (self.step_count + steps.len()) + 4 * visited.len();
            budget.allow_words(
                Limit::Rules,
                words as u64,
                "the automaton of the content models",
            )?;
        }
        self.step_count += steps.len();
        Ok(Rc::clone(self.steps.entry(content).or_insert(steps.into())))
    }
}

impl std::ops::Index<Content> for Contents {
    type Output = Model;

    fn index(&self, content: Content) -> &Model {
        &self.models[content]
    }
}
