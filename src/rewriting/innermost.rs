//! Leftmost-innermost rewriting of one term.
//!
//! Equal subterms are one node, so a repeated variable is matched by comparing ids, and a normal form
//! is visited once.

use super::derivation::{Derivation, Frame, Step};
use super::failure::Failure;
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

    /// For each symbol, the rules that may fit a term with that top.
    fn candidates(&self, alphabet: &Alphabet) -> Vec<Vec<usize>> {
        let mut candidates = vec![Vec::new(); alphabet.len()];
        for (index, rule) in self.rules().iter().enumerate() {
            if rule.variable_left_side().is_some() {
                candidates.iter_mut().for_each(|rules| rules.push(index));
                break;
            }
            candidates[rule.head()].push(index);
        }
        candidates
    }
}

impl Derivation {
    /// Walks down to the leftmost child that is not known to be normal, and up again when it is.
    fn normalize(&mut self, system: &System, budget: &Budget) -> Result<(), Failure> {
        let candidates = system.candidates(&self.signature.alphabet);
        let mut is_normal: Vec<bool> = Vec::new();
        let (mut context, mut focus) = (None, self.start);
        loop {
            is_normal.resize(self.dag.len(), false);
            let children = self.dag.operands(focus);
            budget.spend(8 + children.len())?;
            let words = self.dag.words() + 10 * (self.frames.len() + self.steps.len());
            budget.allow_words(Limit::Nodes, words as u64, "the size of all the steps")?;
            if is_normal[focus] {
                let Some(frame) = context.map(|at: usize| self.frames[at]) else { return Ok(()) };
                let mut children = self.dag.operands(frame.node).to_vec();
                children[frame.place] = focus;
                (context, focus) = (frame.outer, self.dag.add(self.dag.op(frame.node), &children));
            } else if let Some(place) = children.iter().position(|&child| !is_normal[child]) {
                let size = self.size(context, focus) - self.dag.size(children[place]);
                self.frames.push(Frame { outer: context, node: focus, place, size });
                (context, focus) = (Some(self.frames.len() - 1), children[place]);
            } else {
                let head = self.dag.op(focus).symbol().unwrap_or_default();
                let Some((rule, contractum)) =
                    self.contract(focus, system, &candidates[head], budget)?
                else {
                    is_normal[focus] = true;
                    continue;
                };
                budget.allow(Limit::Steps, self.steps.len() as u64 + 1, "the number of steps")?;
                budget.allow(
                    Limit::Nodes,
                    self.size(context, contractum),
                    "the size of the term",
                )?;
                self.steps.push(Step { rule, context, contractum });
                focus = contractum;
            }
        }
    }

    /// The first of the `candidates` that fits `node`, and what it makes of it.
    fn contract(
        &mut self,
        node: Node,
        system: &System,
        candidates: &[usize],
        budget: &Budget,
    ) -> Result<Option<(usize, Node)>, Failure> {
        for &index in candidates {
            let rule = &system.rules()[index];
            budget.spend(rule.left.size())?;
            let Some(values) = self.matched(rule, node) else { continue };
            if values.contains(&None)
                && let Some(flaw) = rule.new_variable()
            {
                return Err(Unfit::Rule(index, flaw).into());
            }
            budget.spend(8 * rule.right.size())?;
            let contractum = rule.right.fold(
                |variable| values[variable].unwrap_or_default(),
                |symbol, children| self.dag.add(Op::Symbol(symbol), children),
            );
            return Ok(Some((index, contractum)));
        }
        Ok(None)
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
