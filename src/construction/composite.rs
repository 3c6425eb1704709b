//! Expressions that have automata among their leaves, such as `A .c b` for an automaton A.
//!
//! The construction knows only symbols, so each automaton is disguised as one:
//!
//! ```text
//! A .c b                    the expression
//! A′(c) .c b                A′ has an argument for each constant of A that may be replaced
//! A′(q) -> r,  b -> q       the equation automaton of that: the skeleton
//! ```
//!
//! The children of a rule for A′ say what replaces each of those constants at that place. The rule
//! is then exchanged for a copy of A, in which the state q stands in for the constant c and the
//! final states lead to r.

use super::equation::{Construction, construct};
use crate::automaton::{Automaton, Draft};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::name::{as_placeholder, of_placeholder};
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Builds the automaton of an expression in which some placeholders stand for the automata in
/// `parts`. Any other placeholder that stays open becomes a constant of the result.
pub fn compose(
    expression: &Expression,
    parts: &[(Symbol, &Automaton)],
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let Signature { alphabet, placeholders } = expression.signature();
    let mut own = Alphabet::clone(alphabet);
    let constants: Vec<Symbol> = (0..placeholders.len())
        .map(|index| own.add(&of_placeholder(placeholders.get(index)), 0))
        .collect();
    let as_constant =
        |symbol: Symbol| symbol.placeholder_index().map_or(symbol, |index| constants[index]);
    // Only a constant that a product or a closure names can ever be replaced.
    let operators =
        expression.ops().iter().filter(|op| matches!(op, Op::Product(_) | Op::Closure(_)));
    let subscripts: FxHashSet<Symbol> =
        operators.filter_map(|op| op.symbol()).map(as_constant).collect();

    // `leaves` maps the placeholder of a part to the symbol that disguises it and to that symbol's
    // arguments. Each argument is a constant, as numbered in `own` and in the part's alphabet.
    let mut leaves: FxHashMap<Symbol, (Symbol, Vec<(Symbol, Symbol)>)> = FxHashMap::default();
    let mut part_of: FxHashMap<Symbol, (Symbol, &Automaton)> = FxHashMap::default();
    for &(placeholder, part) in parts {
        budget.spend(part.alphabet().len())?;
        let here = own.absorb(part.alphabet());
        let arguments: Vec<_> = part
            .alphabet()
            .symbols()
            .map(|there| (here[there], there))
            .filter(|(here, _)| subscripts.contains(here))
            .collect();
        let symbol = own.add(&format!("\npart {}", placeholder.0), arguments.len());
        leaves.insert(placeholder, (symbol, arguments));
        part_of.insert(symbol, (placeholder, part));
    }
    let mut ops = Vec::new();
    for &op in expression.ops() {
        match op {
            Op::Symbol(leaf) if let Some((symbol, arguments)) = leaves.get(&leaf) => {
                ops.push(Op::Symbol(*symbol));
                ops.extend(arguments.iter().map(|&(here, _)| Op::Symbol(here)));
                budget.allow(Limit::Nodes, ops.len() as u64, "the size of the expression")?;
            }
            _ => ops.push(op.map_symbol(as_constant)),
        }
    }
    let own = Arc::new(own);
    let skeleton = Arc::new(Expression::from_preorder(Signature::of(&own), ops));
    let skeleton = construct(Construction::Equation, &skeleton, budget)?.automaton;

    let mut draft = Draft::default();
    draft.alphabet = Alphabet::clone(&own);
    for _ in skeleton.states() {
        draft.fresh_state();
    }
    for state in skeleton.finals() {
        draft.set_final(state);
    }
    for side in skeleton.sides() {
        let (symbol, children, targets) =
            (skeleton.symbol(side), skeleton.children(side), skeleton.targets(side));
        let Some((placeholder, part)) = part_of.get(&symbol) else {
            for &target in targets {
                draft.rule(symbol, children, target);
            }
            continue;
        };
        let (arguments, top) = (&leaves[placeholder].1, draft.fresh_state());
        // The arguments were collected in the order of the part's alphabet, so they are sorted.
        let replacement = |constant: Symbol| {
            arguments
                .binary_search_by_key(&constant, |&(_, there)| there)
                .ok()
                .map(|place| children[place])
        };
        draft.embed(part, top, replacement, budget)?;
        for &target in targets {
            draft.epsilon_rule(top, target);
        }
    }
    let whole = draft.finish_trimmed(budget)?;
    // The disguises leave the alphabet, and so do the placeholders that no rule uses.
    let is_kept = |symbol: Symbol| match own.name(symbol) {
        name if as_placeholder(name).is_some() => !whole.sides_of(symbol).is_empty(),
        _ => !part_of.contains_key(&symbol),
    };
    Ok(whole.over(&Arc::new(own.filtered(is_kept))))
}
