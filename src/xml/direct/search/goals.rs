//! The questions of a search, each answered once and again whenever what it read has changed.

use super::outcomes::{Mask, Outcomes, Rival, numbered};
use crate::base::Refusal;
use crate::base::limits::Limit;
use crate::base::store::{Id, id};
use crate::xml::direct::grammar::Grammar;
use crate::xml::direct::models::{Model, ModelId, Models, TypeId};
use crate::xml::direct::words::{Word, Words};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

id!(GoalId);
id!(ProblemId);

/// A question about the trees of a left type.
struct Goal {
    own: TypeId,
    rivals: Vec<TypeId>,
    outcomes: Outcomes,
    readers: Vec<Reader>,
    is_queued: bool,
}

/// A question about the words of a left model. Its outcomes are `None` while they are out of date.
#[derive(Default)]
struct Problem {
    outcomes: Option<Outcomes>,
    readers: Vec<Reader>,
}

/// Who has read an answer, and must hear if it changes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reader {
    Nobody,
    Goal(GoalId),
    Problem(ProblemId),
}

/// Changes the contents of a left type and its rivals before they are compared.
pub type Adjust<'f> = dyn FnMut(&mut Grammar, TypeId, ModelId, Vec<Rival>) -> Result<(ModelId, Vec<Rival>), Refusal>
    + 'f;

/// Leaves the contents as they are.
pub fn exactly(
    _: &mut Grammar,
    _: TypeId,
    left: ModelId,
    rivals: Vec<Rival>,
) -> Result<(ModelId, Vec<Rival>), Refusal> {
    Ok((left, rivals))
}

pub struct Search<'a> {
    pub grammar: Grammar<'a>,
    pub words: Words,
    goals: Vec<Goal>,
    goal_ids: FxHashMap<(TypeId, Vec<TypeId>), GoalId>,
    queue: VecDeque<GoalId>,
    problems: Vec<Problem>,
    problem_ids: FxHashMap<(ModelId, Vec<ModelId>), ProblemId>,
}

impl<'a> Search<'a> {
    pub fn new(grammar: Grammar<'a>) -> Search<'a> {
        let (words, goals, goal_ids, queue, problems, problem_ids) = Default::default();
        Search { grammar, words, goals, goal_ids, queue, problems, problem_ids }
    }

    /// For each left type, the cheapest content that all its rivals refuse.
    pub fn refused_contents(
        &mut self,
        questions: &[(TypeId, &[TypeId])],
        adjust: &mut Adjust,
    ) -> Result<Vec<Option<Word>>, Refusal> {
        self.forget_goals();
        for &(own, rivals) in questions {
            self.goal(own, rivals, Reader::Nobody);
        }
        while let Some(goal) = self.queue.pop_front() {
            self.improve(goal, adjust)?;
        }
        let refused = |&(own, rivals)| self.goal(own, rivals, Reader::Nobody).refused();
        Ok(questions.iter().map(refused).collect())
    }

    /// The cheapest word of a model that none of the `others` has. Those must ask nothing of the
    /// content of elements.
    pub fn refused_word(
        &mut self,
        left: ModelId,
        others: impl IntoIterator<Item = ModelId>,
    ) -> Result<Option<Word>, Refusal> {
        let rivals: Vec<Rival> = others.into_iter().map(|model| (model, 1)).collect();
        Ok(self.solve(left, &rivals, Reader::Nobody)?.refused())
    }

    /// Another adjustment may take outcomes away, so nothing that rests on a goal can be kept.
    fn forget_goals(&mut self) {
        for goal in std::mem::take(&mut self.goals) {
            self.notify(goal.readers, false);
        }
        for problem in &mut self.problems {
            problem.readers.retain(|reader| !matches!(reader, Reader::Goal(_)));
        }
        self.goal_ids.clear();
    }

    /// What is known so far of the contents of a type. At first that is only that there is one.
    pub(super) fn goal(&mut self, own: TypeId, rivals: &[TypeId], reader: Reader) -> Outcomes {
        let mut first = Outcomes::default();
        let fresh = GoalId::new(self.goals.len());
        let id = match rivals {
            [] => fresh,
            _ => *self.goal_ids.entry((own, rivals.to_vec())).or_insert(fresh),
        };
        if id == fresh {
            let all = Mask::MAX.checked_shr(Mask::BITS.saturating_sub(rivals.len() as u32));
            first.offer(
                all.unwrap_or(0),
                self.words.smallest(self.grammar.contents[own], &self.grammar),
            );
            if rivals.is_empty() {
                return first;
            }
            let (rivals, readers) = (rivals.to_vec(), Vec::new());
            self.goals.push(Goal { own, rivals, outcomes: first, readers, is_queued: true });
            self.queue.push_back(id);
        }
        subscribe(&mut self.goals[id].readers, reader);
        self.goals[id].outcomes.clone()
    }

    fn improve(&mut self, id: GoalId, adjust: &mut Adjust) -> Result<(), Refusal> {
        self.goals[id].is_queued = false;
        let own = self.goals[id].own;
        let (left, contents) = self.grammar.comparable(own, &self.goals[id].rivals)?;
        let (left, rivals) = adjust(&mut self.grammar, own, left, numbered(contents.into_iter())?)?;
        let mut has_changed = false;
        for found in self.solve(left, &rivals, Reader::Goal(id))?.0 {
            has_changed |= self.goals[id].outcomes.offer(found.accepting, found.word);
        }
        if has_changed {
            let readers = std::mem::take(&mut self.goals[id].readers);
            self.notify(readers, true);
        }
        Ok(())
    }

    /// Marks all that rests on an answer as out of date.
    fn notify(&mut self, mut readers: Vec<Reader>, queues_goals: bool) {
        while let Some(reader) = readers.pop() {
            match reader {
                Reader::Problem(id) => {
                    self.problems[id].outcomes = None;
                    readers.append(&mut self.problems[id].readers);
                }
                Reader::Goal(id) if queues_goals && !self.goals[id].is_queued => {
                    self.goals[id].is_queued = true;
                    self.queue.push_back(id);
                }
                Reader::Goal(_) | Reader::Nobody => {}
            }
        }
    }

    /// The outcomes of the words of a model among some rivals.
    pub(super) fn solve(
        &mut self,
        left: ModelId,
        rivals: &[Rival],
        reader: Reader,
    ) -> Result<Outcomes, Refusal> {
        let mut rivals = self.relevant(left, rivals);
        let sure = self.sure(left, &rivals);
        rivals.retain(|&(_, mask)| mask & !sure != 0);
        if rivals.is_empty() || left == Models::NOTHING {
            let mut outcomes = Outcomes::default();
            if left != Models::NOTHING {
                outcomes.offer(sure, self.words.smallest(left, &self.grammar));
            }
            return Ok(outcomes);
        }
        let models = || rivals.iter().map(|&(model, _)| model);
        let id = *self.problem_ids.entry((left, models().collect())).or_insert_with(|| {
            self.problems.push(Problem::default());
            ProblemId::new(self.problems.len() - 1)
        });
        subscribe(&mut self.problems[id].readers, reader);
        if let Some(known) = &self.problems[id].outcomes {
            return Ok(known.earned(&rivals, sure));
        }
        let found = self.explore(left, numbered(models())?, Reader::Problem(id))?;
        let size = self.words.size() + 40 * self.problems.len() as u64;
        self.grammar.budget.allow_words(Limit::Nodes, size, "the search for a document")?;
        Ok(self.problems[id].outcomes.insert(found).earned(&rivals, sure))
    }

    /// The rivals as far as words of `left` can meet them, in order and each once.
    pub(super) fn relevant(&mut self, left: ModelId, rivals: &[Rival]) -> Vec<Rival> {
        let models = &mut self.grammar.models;
        let letters = models.letters(left);
        let mut rivals: Vec<Rival> =
            rivals.iter().map(|&(model, mask)| (models.restrict(model, letters), mask)).collect();
        rivals.retain(|&(model, _)| model != Models::NOTHING);
        rivals.sort_unstable();
        rivals.dedup_by(|later, earlier| {
            earlier.1 |= if later.0 == earlier.0 { later.1 } else { 0 };
            later.0 == earlier.0
        });
        rivals
    }

    /// What all words of `left` earn, if no rival is left that could refuse one.
    pub(super) fn is_settled(&self, left: ModelId, rivals: &[Rival]) -> Option<Mask> {
        let sure = self.sure(left, rivals);
        rivals.iter().all(|&(_, mask)| mask & !sure == 0).then_some(sure)
    }

    /// The bits of the rivals that are `left` itself or have it as a branch, and so need no search.
    fn sure(&self, left: ModelId, rivals: &[Rival]) -> Mask {
        let has_it = |model: ModelId| match &self.grammar.models[model] {
            Model::Choice(branches) if branches.binary_search(&left).is_ok() => true,
            _ => model == left,
        };
        rivals.iter().filter(|own| has_it(own.0)).fold(0, |all, &(_, mask)| all | mask)
    }
}

fn subscribe(readers: &mut Vec<Reader>, reader: Reader) {
    if reader != Reader::Nobody && readers.last() != Some(&reader) {
        readers.push(reader);
    }
}
