//! The equation automaton straight from its definition (Kuske and Meinecke).
//!
//! The partial derivative f⁻¹(E) answers the question: if a tree of E has the root f, what may its
//! children be? The answer is a set of tuples, with an expression for each child:
//!
//! ```text
//! f⁻¹(g(E₁, …, Eₙ)) = {(E₁, …, Eₙ)} if f = g, else ∅
//! f⁻¹(F + G)        = f⁻¹(F) ∪ f⁻¹(G)
//! f⁻¹(F .c G)       = f⁻¹(F) .c G, with f⁻¹(G) if c ∈ ⟦F⟧
//! f⁻¹(F*c)          = f⁻¹(F) .c F*c
//! ```
//!
//! The states are E and all expressions that repeated derivation yields. A tuple (G₁, …, Gₙ) in
//! f⁻¹(F) gives the rule `f(G₁, …, Gₙ) -> F`, and a constant c in ⟦F⟧ gives `c -> F`. The
//! expressions live in a [`Dag`], so one that turns up again is recognised by its id.

use crate::automaton::{Automaton, Builder, State};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Interner, id};
use crate::term::{Dag, Expression, Node, Op, Signature, Symbol, Term};
use rustc_hash::FxHashMap;

/// The expression of each state.
pub struct Derivatives {
    pub signature: Signature,
    pub dag: Dag,
    pub states: Vec<Node>,
}

/// Builds the automaton, and returns it with the expression of each state.
pub fn derivatives(
    expression: &Expression,
    budget: &Budget,
) -> Result<(Automaton, Derivatives), Stop> {
    let mut terms = Pool::default();
    let mut states = vec![terms.dag.add_expression(expression)];
    let mut builder = Builder::new(&expression.signature().alphabet, budget);
    let mut numbers: FxHashMap<Node, State> = FxHashMap::from_iter([(states[0], builder.state())]);
    builder.set_final(State(0));

    // `states` is also the queue: deriving one state appends those that are new.
    let mut target = State(0);
    while let Some(&term) = states.get(target.index()) {
        terms.update_constants(budget)?;
        let constants =
            terms.constants(term).iter().map(|&constant| (constant, Vec::new())).collect();
        let mut sides = Vec::new();
        for (symbol, tuple) in [constants, terms.derive(term, budget)?].into_iter().flatten() {
            let number = |&child: &Node| {
                *numbers.entry(child).or_insert_with(|| {
                    states.push(child);
                    builder.state()
                })
            };
            let children: Vec<State> = tuple.iter().map(number).collect();
            sides.push(builder.side(symbol, &children));
        }
        sides.sort_unstable();
        sides.dedup();
        sides.into_iter().try_for_each(|side| builder.rule(side, target))?;
        target.0 += 1;
    }
    Ok((
        builder.finish(),
        Derivatives { signature: expression.signature().clone(), dag: terms.dag, states },
    ))
}

id! {
    /// A set of constants.
    Constants
}

const TOO_LARGE: &str = "the size of the partial derivatives";

/// The expressions met so far, each with the constants that are trees of it (⟦F⟧ ∩ Σ₀).
#[derive(Default)]
struct Pool {
    dag: Dag,
    sets: Interner<Constants, Symbol>,
    /// For each node of `dag`, its set in `sets`. It lags behind until `update_constants`.
    constants: Vec<Constants>,
}

impl Pool {
    fn constants(&self, term: Node) -> &[Symbol] {
        &self.sets[self.constants[term]]
    }

    /// Works out the constants of the terms added since the last call. A `Dag` numbers children
    /// before parents, so the sets of the operands are always ready.
    fn update_constants(&mut self, budget: &Budget) -> Result<(), Stop> {
        let mut set = Vec::new();
        for term in (self.constants.len()..self.dag.len()).map(Node::new) {
            set.clear();
            match (self.dag.op(term), self.dag.operands(term)) {
                (Op::Symbol(constant), []) => set.push(constant),
                (Op::Union, &[f, g]) => {
                    set.extend(self.constants(f).iter().chain(self.constants(g)))
                }
                (Op::Closure(c), &[f]) => set.extend(self.constants(f).iter().chain([&c])),
                (Op::Product(c), &[f, g]) => {
                    set.extend(self.constants(f).iter().filter(|&&constant| constant != c));
                    if self.constants(f).contains(&c) {
                        set.extend(self.constants(g));
                    }
                }
                _ => {}
            }
            set.sort();
            set.dedup();
            self.constants.push(self.sets.intern(&set));
            budget.spend(1 + set.len())?;
            budget.allow_words(Limit::Nodes, self.sets.words() as u64, TOO_LARGE)?;
        }
        Ok(())
    }

    /// Computes f⁻¹(`term`) for every f at once, as pairs of a symbol and a tuple.
    fn derive(&mut self, term: Node, budget: &Budget) -> Result<Vec<(Symbol, Vec<Node>)>, Stop> {
        let mut tuples = Vec::new();
        // On the way down, each product and closure adds a factor `.c G`, which the formulae apply
        // to every tuple found below it. `factors` holds them, outermost first, and each pending
        // term remembers how many of them are its own.
        let mut factors: Vec<(Symbol, Node)> = Vec::new();
        let mut pending = vec![(term, 0)];
        while let Some((term, factor_count)) = pending.pop() {
            budget.spend(1)?;
            factors.truncate(factor_count);
            match (self.dag.op(term), self.dag.operands(term)) {
                (Op::Union, &[f, g]) => pending.extend([(g, factor_count), (f, factor_count)]),
                (Op::Product(c), &[f, g]) => {
                    if self.constants(f).contains(&c) {
                        pending.push((g, factor_count));
                    }
                    factors.push((c, g));
                    pending.push((f, factor_count + 1));
                }
                (Op::Closure(c), &[f]) => {
                    factors.push((c, term));
                    pending.push((f, factor_count + 1));
                }
                (Op::Symbol(symbol), arguments @ [_, ..]) => {
                    let mut tuple = arguments.to_vec();
                    for member in &mut tuple {
                        for &(c, g) in factors.iter().rev() {
                            *member = self.dag.add(Op::Product(c), &[*member, g]);
                        }
                        budget.spend(4 * factors.len())?;
                        budget.allow_words(Limit::Nodes, self.dag.words() as u64, TOO_LARGE)?;
                    }
                    tuples.push((symbol, tuple));
                }
                _ => {}
            }
        }
        Ok(tuples)
    }
}
