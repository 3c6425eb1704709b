//! Leftmost-innermost rewriting of one term.
//!
//! The children of a node are brought to normal form from left to right, and only then is a rule
//! tried on the node itself. This is how most programming languages evaluate a call.
//!
//! Equal subterms are one node. So a repeated variable is matched by comparing ids, and a subterm
//! that is known to be normal is never visited again.

use super::derivation::{Derivation, Frame, Step};
use super::failure::Failure;
use super::left_sides::LeftSideIndex;
use super::system::{Rule, System, Unfit};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Alphabet, Dag, Expression, Node, Op, Signature, Term};

impl System {
    /// `tree` is ground. Of the rules that fit a redex, the first is taken.
    pub fn rewrite(&self, tree: &Expression, budget: &Budget) -> Result<Derivation, Failure> {
        let alphabet = Alphabet::union(self.alphabet(), &tree.signature().alphabet);
        let symbols = tree.signature().alphabet.translate(&alphabet);
        let mut dag = Dag::default();
        budget.spend(8 * tree.size())?;
        let start = tree.fold(
            |_| Node::default(),
            |symbol, children| dag.add(Op::Symbol(symbols[symbol].unwrap_or_default()), children),
        );
        let mut derivation = Derivation {
            signature: Signature::of(&alphabet),
            dag,
            frames: Vec::new(),
            start,
            steps: Vec::new(),
        };
        match derivation.normalize(self, budget) {
            Ok(()) => Ok(derivation),
            Err(Failure::Stop(stop @ Stop::Exceeded { .. })) => {
                Err(Failure::Endless(stop, Box::new(derivation)))
            }
            Err(failure) => Err(failure),
        }
    }
}

impl Derivation {
    /// Walks down to the leftmost child that is not known to be normal, and up again when it is.
    fn normalize(&mut self, system: &System, budget: &Budget) -> Result<(), Failure> {
        let mut index = LeftSideIndex::new(system.rules(), budget)?;
        let mut is_normal: Vec<bool> = Vec::new();
        let (mut context, mut focus) = (None, self.start);
        // So many children of the focus are known to be normal, which spares a wide node a search
        // from its first child each time.
        let mut passed = 0;
        loop {
            is_normal.resize(self.dag.len(), false);
            budget.spend(8)?;
            let words = self.dag.words() + 10 * (self.frames.len() + self.steps.len());
            budget.allow_words(Limit::Nodes, words as u64, "the size of all the steps")?;
            if is_normal[focus] {
                let Some(frame) = context.map(|at: usize| self.frames[at]) else { return Ok(()) };
                focus = self.fill(frame, focus, budget)?;
                (context, passed) = (frame.outer, frame.place + 1);
            } else if let Some(&child) = self.dag.operands(focus).get(passed) {
                if is_normal[child] {
                    passed += 1;
                    continue;
                }
                let size = self.size(context, focus) - self.dag.size(child);
                self.frames.push(Frame { outer: context, node: focus, place: passed, size });
                (context, focus, passed) = (Some(self.frames.len() - 1), child, 0);
            } else if let Some((rule, contractum)) =
                self.contract(focus, system, &mut index, budget)?
            {
                budget.allow(Limit::Steps, self.steps.len() as u64 + 1, "the number of steps")?;
                let size = self.size(context, contractum);
                budget.allow(Limit::Nodes, size, "the size of the term")?;
                self.steps.push(Step { rule, context, contractum });
                (focus, passed) = (contractum, 0);
            } else {
                is_normal[focus] = true;
            }
        }
    }

    /// Returns the node of `frame` with `child` in its hole.
    fn fill(&mut self, frame: Frame, child: Node, budget: &Budget) -> Result<Node, Stop> {
        if self.dag.operands(frame.node)[frame.place] == child {
            return Ok(frame.node);
        }
        let mut children = self.dag.operands(frame.node).to_vec();
        budget.spend(children.len())?;
        children[frame.place] = child;
        Ok(self.dag.add(self.dag.op(frame.node), &children))
    }

    /// Returns the first rule that fits `node`, and the term that it rewrites `node` to.
    fn contract(
        &mut self,
        node: Node,
        system: &System,
        index: &mut LeftSideIndex,
        budget: &Budget,
    ) -> Result<Option<(usize, Node)>, Failure> {
        let matches = |number: usize| {
            let rule = &system.rules()[number];
            budget.spend(rule.left.size())?;
            Ok(self.matched(rule, node))
        };
        let Some((number, values)) = index.first(&self.dag, node, matches, budget)? else {
            return Ok(None);
        };
        let rule = &system.rules()[number];
        if values.contains(&None)
            && let Some(flaw) = rule.new_variable()
        {
            return Err(Unfit::Rule(number, flaw).into());
        }
        budget.spend(8 * rule.right.size())?;
        let contractum = rule.right.fold(
            |variable| values[variable].unwrap_or_default(),
            |symbol, children| self.dag.add(Op::Symbol(symbol), children),
        );
        Ok(Some((number, contractum)))
    }

    /// The values of the variables that make the left side of `rule` the term at `root`.
    fn matched(&self, rule: &Rule, root: Node) -> Option<Vec<Option<Node>>> {
        let mut values = vec![None; rule.variables().len()];
        let mut pending = vec![root];
        for &op in rule.left.ops() {
            let node = pending.pop()?;
            match op.symbol()?.placeholder_index() {
                Some(variable) if *values[variable].get_or_insert(node) == node => {}
                None if self.dag.op(node) == op => {
                    pending.extend(self.dag.operands(node).iter().rev())
                }
                _ => return None,
            }
        }
        Some(values)
    }
}
