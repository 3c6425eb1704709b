//! Whether a language is closed under a system, so that no step leads out of it.
//!
//! A step can itself be written as a tree. At the redex stands a new symbol that names the rule,
//! over the values of its variables. If rule 1 is `g(x) -> h(x)`:
//!
//! ```text
//! f(g(a), b)     ◀── left ──     f(rule₁(a), b)     ── right ──▶     f(h(a), b)
//! ```
//!
//! The two arrows are homomorphisms. The language is closed if each step whose left image is in it
//! also has its right image in it, and that is an inclusion between two preimages. Preimages are
//! regular even where variables repeat, so this works for any rule.

use super::failure::Failure;
use super::normal_forms::pass_upwards;
use super::system::{Rule, System, require_constant};
use crate::automaton::{Automaton, Draft};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Dag, Expression, Node, Op, Signature, Symbol, Term, Witness};
use crate::transducer::{Direction, Homomorphism};
use std::collections::BTreeMap;
use std::sync::Arc;

/// A term of a language, and its step out of it.
#[derive(Clone, Debug)]
pub struct Escape {
    pub from: Witness,
    pub rule: usize,
    pub to: Witness,
}

/// Some rules of a system, each with a new symbol for its steps.
struct StepSymbols<'a> {
    system: &'a System,
    /// The rule of each new symbol.
    rules: &'a [usize],
    /// The symbols of terms.
    plain: &'a Arc<Alphabet>,
    /// The same, followed by the new symbols.
    labelled: Arc<Alphabet>,
}

impl System {
    /// A step out of `language`, unless it is closed.
    pub fn escape(&self, language: &Automaton, budget: &Budget) -> Result<Option<Escape>, Failure> {
        let plain = Alphabet::union(self.alphabet(), language.alphabet());
        require_constant(&plain)?;
        // A repeated variable takes a deterministic automaton, and each variable multiplies the
        // preimage by the number of states. So the cheap rules get their chance first.
        let mut groups: BTreeMap<(bool, usize), Vec<usize>> = BTreeMap::new();
        for (index, rule) in self.rules().iter().enumerate() {
            let repeats = rule.left.copied_variable().or(rule.right.copied_variable()).is_some();
            groups.entry((repeats, rule.variables().len())).or_default().push(index);
        }
        let (mut language, mut is_minimal) = (language.reduce(budget)?, false);
        for ((repeats, _), rules) in groups {
            if repeats && !is_minimal {
                (language, is_minimal) = (language.minimize(budget)?, true);
            }
            if let Some(escape) =
                StepSymbols::new(self, &rules, &plain).escape(&language, budget)?
            {
                return Ok(Some(escape));
            }
        }
        Ok(None)
    }
}

impl<'a> StepSymbols<'a> {
    fn new(system: &'a System, rules: &'a [usize], plain: &'a Arc<Alphabet>) -> StepSymbols<'a> {
        let mut labelled = Alphabet::clone(plain);
        for &rule in rules {
            // No name that a user can give holds a line end.
            labelled.add(&format!("\n{rule}"), system.rules()[rule].variables().len());
        }
        StepSymbols { system, rules, plain, labelled: Arc::new(labelled) }
    }

    fn rule_of(&self, symbol: Symbol) -> Option<usize> {
        symbol.index().checked_sub(self.plain.len()).map(|label| self.rules[label])
    }

    fn escape(&self, language: &Automaton, budget: &Budget) -> Result<Option<Escape>, Stop> {
        let preimage = |side: fn(&Rule) -> &Expression| {
            let homomorphism = Homomorphism {
                sources: self.labelled.filtered(|symbol| self.rule_of(symbol).is_some()),
                targets: Arc::clone(self.system.alphabet()),
                images: self
                    .rules
                    .iter()
                    .map(|&rule| Arc::new(side(&self.system.rules()[rule]).clone()))
                    .collect(),
            };
            let alphabet = Arc::new(Alphabet::clone(&self.labelled));
            homomorphism.over(&alphabet, Direction::BottomUp).preimage(language, &alphabet, budget)
        };
        let steps = preimage(|rule| &rule.left)?.intersect(&self.single_steps(budget)?, budget)?;
        let step = steps.outside(&preimage(|rule| &rule.right)?, budget)?;
        Ok(step.map(|step| self.ends_of(&step)))
    }

    /// The trees with exactly one new symbol.
    fn single_steps(&self, budget: &Budget) -> Result<Automaton, Stop> {
        let mut draft = Draft::default();
        draft.alphabet = Alphabet::clone(&self.labelled);
        let (none, one) = (draft.fresh_state(), draft.fresh_state());
        draft.set_final(one);
        pass_upwards(&mut draft, one, none, self.plain, budget)?;
        for symbol in self.labelled.symbols() {
            let target = if self.rule_of(symbol).is_some() { one } else { none };
            draft.rule(symbol, &vec![none; self.labelled.rank(symbol)], target);
        }
        draft.finish(budget)
    }

    /// The terms before and after a step.
    fn ends_of(&self, step: &Witness) -> Escape {
        let symbols = step.signature.alphabet.translate(&self.labelled);
        let mut dag = Dag::default();
        // For each node: its two images, and the rule whose label is below it.
        let mut images: Vec<([Node; 2], Option<usize>)> = Vec::new();
        for node in Node::range(step.dag.len()) {
            let symbol =
                step.dag.op(node).symbol().and_then(|symbol| symbols[symbol]).unwrap_or_default();
            let label = self.rule_of(symbol);
            let ends = [0, 1].map(|end| {
                let below: Vec<Node> =
                    step.dag.children(node).map(|child| images[child].0[end]).collect();
                match label.map(|index| &self.system.rules()[index]) {
                    Some(rule) => [&rule.left, &rule.right][end].fold(
                        |variable| below[variable],
                        |symbol, nodes| dag.add(Op::Symbol(symbol), nodes),
                    ),
                    None => dag.add(Op::Symbol(symbol), &below),
                }
            });
            images.push((
                ends,
                label.or_else(|| step.dag.children(node).find_map(|child| images[child].1)),
            ));
        }
        let (roots, rule) = images[step.root];
        let [from, to] = roots.map(|root| Witness {
            signature: Signature::of(self.plain),
            dag: dag.clone(),
            root,
        });
        Escape { from, rule: rule.unwrap_or_default(), to }
    }
}
