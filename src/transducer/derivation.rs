//! What a transducer makes of one tree.
//!
//! From the leaves up, each node learns which states have an output for its subtree, and keeps one
//! such output for each. A rule applies if each of its calls is answered by a child. So a top-down
//! rule does not mind a child that it deletes, while a bottom-up one has called it.
//!
//! Copying doubles the size at each level, so the outputs share their equal subtrees.

use super::rules::Transducer;
use crate::automaton::State;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Lists};
use crate::term::{Dag, Expression, Node, Op, Signature, Term, Witness};

/// One output of a state for a subtree.
#[derive(Clone, Copy)]
pub struct Answer {
    pub state: State,
    /// The number of the rule that gave it.
    pub rule: usize,
    pub output: Node,
    /// How many rules its run applies.
    pub steps: u64,
    /// Whether the state has other outputs too.
    has_others: bool,
}

pub struct Derivation {
    /// The answers of each node, from the last node on. Those of one node are sorted by state.
    answers: Lists<usize, Answer>,
    outputs: Dag,
    signature: Signature,
    /// The first answer for the whole tree in an initial or a final state.
    pub result: Option<Answer>,
}

impl Derivation {
    pub fn new(
        transducer: &Transducer,
        tree: &Expression,
        budget: &Budget,
    ) -> Result<Derivation, Stop> {
        let symbols = tree.signature().alphabet.translate(&transducer.inputs);
        let (mut answers, mut outputs) = (Lists::<usize, Answer>::default(), Dag::default());
        let (mut children, mut called, mut here) = (Vec::new(), Vec::<Answer>::new(), Vec::new());
        for node in tree.nodes().rev() {
            children.clear();
            children.extend(tree.children(node).map(|child| tree.size() - 1 - child.index()));
            for &number in transducer.rules_of(tree.op(node).symbol().and_then(|own| symbols[own]))
            {
                let rule = &transducer.rules()[number];
                budget.spend(8 * rule.right.size() + rule.calls.len())?;
                called.clear();
                for call in &rule.calls {
                    called.extend(find(&answers[children[call.argument]], call.state));
                }
                if called.len() < rule.calls.len() {
                    continue;
                }
                let output = rule.right.fold(
                    |call| called[call].output,
                    |symbol, below| outputs.add(Op::Symbol(symbol), below),
                );
                let has_others = rule.right.variables().any(|call| called[call].has_others);
                let steps =
                    called.iter().fold(1, |steps, own: &Answer| own.steps.saturating_add(steps));
                let answer = Answer { state: rule.state, rule: number, output, steps, has_others };
                match here.last_mut().filter(|last: &&mut Answer| last.state == rule.state) {
                    Some(first) => first.absorb(answer),
                    None => here.push(answer),
                }
            }
            answers.push(here.drain(..));
            let words = outputs.words() + 8 * answers.total();
            budget.allow_words(Limit::Nodes, words as u64, "the size of the image")?;
        }

        let mut result: Option<Answer> = None;
        for &answer in answers[tree.size() - 1].iter().filter(|own| transducer.is_root(own.state)) {
            result.get_or_insert(answer).absorb(answer);
        }
        Ok(Derivation { answers, outputs, signature: Signature::of(&transducer.outputs), result })
    }

    /// The states that have an output for the subtree at `node`.
    pub fn answers(&self, node: Node) -> &[Answer] {
        &self.answers[self.answers.len() - 1 - node.index()]
    }

    pub fn answer(&self, node: Node, state: State) -> Option<Answer> {
        find(self.answers(node), state)
    }

    /// The output of the whole tree, if it has exactly one.
    pub fn into_only_output(self) -> Option<Witness> {
        let root = self.result.filter(|result| !result.has_others)?.output;
        Some(Witness { signature: self.signature, dag: self.outputs, root })
    }
}

impl Answer {
    /// Notes another answer for the same subtree.
    fn absorb(&mut self, other: Answer) {
        self.has_others |= other.has_others || other.output != self.output;
    }
}

fn find(answers: &[Answer], state: State) -> Option<Answer> {
    answers.binary_search_by_key(&state, |answer| answer.state).ok().map(|place| answers[place])
}
