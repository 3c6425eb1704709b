//! Expressions with automata among their leaves.
//!
//! Each such leaf becomes a symbol whose arguments are those of its constants that the expression
//! substitutes for. The equation automaton then has a rule for the leaf, whose children say what
//! replaces each of those constants at that place. A copy of the automaton takes the place of the rule.

use super::equation::{Construction, construct};
use crate::automaton::{Automaton, Draft};
use crate::base::limits::{Budget, Limit, Stop};
use crate::term::name::{as_placeholder, of_placeholder};
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// `parts` has the automaton that stands for some of the expression's placeholders. The other
/// placeholders may stay open, as constants of the result.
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
    let operators =
        expression.ops().iter().filter(|op| matches!(op, Op::Product(_) | Op::Closure(_)));
    let subscripts: FxHashSet<Symbol> =
        operators.filter_map(|op| op.symbol()).map(as_constant).collect();

    // For each part: its symbol, and its arguments here and in its own alphabet.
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
                ops.extend(
                    [*symbol]
                        .into_iter()
                        .chain(arguments.iter().map(|&(here, _)| here))
                        .map(Op::Symbol),
                );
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
    skeleton.states().for_each(|_| _ = draft.fresh_state());
    skeleton.finals().for_each(|state| draft.set_final(state));
    for side in skeleton.sides() {
        let (symbol, children, targets) =
            (skeleton.symbol(side), skeleton.children(side), skeleton.targets(side));
        let Some((placeholder, part)) = part_of.get(&symbol) else {
            targets.iter().for_each(|&target| draft.rule(symbol, children, target));
            continue;
        };
        let (arguments, top) = (&leaves[placeholder].1, draft.fresh_state());
        let replacement = |constant: Symbol| {
            arguments
                .binary_search_by_key(&constant, |&(_, there)| there)
                .ok()
                .map(|place| children[place])
        };
        draft.embed(part, top, replacement, budget)?;
        targets.iter().for_each(|&target| draft.epsilon_rule(top, target));
    }
    let whole = draft.finish_trimmed(budget)?;
    let is_kept = |symbol: Symbol| match own.name(symbol) {
        name if as_placeholder(name).is_some() => !whole.sides_of(symbol).is_empty(),
        _ => !part_of.contains_key(&symbol),
    };
    Ok(whole.over(&Arc::new(own.filtered(is_kept))))
}
