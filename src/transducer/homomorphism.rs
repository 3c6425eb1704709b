//! Tree homomorphisms: each symbol is replaced by a term over its arguments.
//!
//! With `g(x) -> f(x, x)`, the tree `g(g(a))` becomes `f(f(a, a), f(a, a))`. A homomorphism has no
//! alphabet of its own, since a symbol without a rule maps to itself. Given one, it is a transducer
//! with one state, and all its work is done as such.

use super::rules::{Call, Direction, Rule, Transducer};
use crate::automaton::State;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Names;
use crate::term::{Alphabet, Expression, Op, Signature, Symbol};
use std::sync::Arc;

#[derive(Debug)]
pub struct Homomorphism {
    /// The symbols that have a rule.
    pub sources: Alphabet,
    /// The symbols of the right sides.
    pub targets: Arc<Alphabet>,
    /// The right side of each source, over `targets`. Its placeholders are the source's arguments.
    pub images: Vec<Arc<Expression>>,
}

impl Homomorphism {
    /// The symbols that may occur in a preimage: those with a rule, and those of `alphabet` whose
    /// name has none.
    pub fn preimage_alphabet(&self, alphabet: &Alphabet) -> Alphabet {
        let mut sources = self.sources.clone();
        sources.absorb(
            &alphabet.filtered(|symbol| self.sources.named(alphabet.name(symbol)).next().is_none()),
        );
        sources
    }

    /// The transducer that does the same to the trees over `inputs`. With one rule for each symbol
    /// there is nothing to choose and nothing to refuse, so either direction will do.
    pub fn over(&self, inputs: &Arc<Alphabet>, direction: Direction) -> Transducer {
        let sources = inputs.translate(&self.sources);
        let mut outputs = Alphabet::clone(&self.targets);
        outputs.absorb(&inputs.filtered(|symbol| sources[symbol].is_none()));
        let (kept, outputs) = (inputs.translate(&outputs), Arc::new(outputs));

        let (state, mut rules) = (State(0), Vec::with_capacity(inputs.len()));
        for symbol in inputs.symbols() {
            let arguments = 0..inputs.rank(symbol);
            let right = match sources[symbol] {
                Some(source) => Arc::clone(&self.images[source]),
                None => {
                    let below = arguments.clone().map(Symbol::placeholder);
                    let ops = kept[symbol].into_iter().chain(below).map(Op::Symbol).collect();
                    Arc::new(Expression::from_preorder(Signature::of(&outputs), ops))
                }
            };
            let names = &right.signature().placeholders;
            let variables = (0..names.len()).map(|index| names.get(index).to_owned()).collect();
            let calls = arguments.map(|argument| Call { state, argument }).collect();
            let rule = Rule { state, symbol, calls, right, variables };
            rules.push(match direction {
                Direction::TopDown => with_a_call_for_each_use(rule),
                Direction::BottomUp => rule,
            });
        }
        let mut states = Names::default();
        states.intern("h");
        Transducer::new(direction, [Arc::clone(inputs), outputs], states, vec![state], rules)
    }

    /// The homomorphism that does this one and then `second`.
    pub fn then(&self, second: &Homomorphism, budget: &Budget) -> Result<Homomorphism, Stop> {
        let mut sources = self.sources.clone();
        sources.absorb(&second.sources);
        let first = self.over(&Arc::new(sources.clone()), Direction::TopDown);
        let both = first.composed(&second.over(&first.outputs, Direction::TopDown), budget)?;
        // Each is total and deterministic, so the composition has one rule for each source.
        let image = |source: Symbol| {
            let rule = &both.rules()[both.rules_of(Some(source))[0]];
            let mut signature = Signature::of(&both.outputs);
            for argument in 0..sources.rank(source) {
                signature.placeholders.intern(&rule.variable(argument));
            }
            let of_argument = |op: &Op| match op.symbol().and_then(Symbol::placeholder_index) {
                Some(call) => Op::Symbol(Symbol::placeholder(rule.calls[call].argument)),
                None => *op,
            };
            let ops = rule.right.ops().iter().map(of_argument).collect();
            Arc::new(Expression::from_preorder(signature, ops))
        };
        let images = sources.symbols().map(image).collect();
        Ok(Homomorphism { sources, targets: Arc::clone(&both.outputs), images })
    }
}

/// Brings a rule into the top-down form.
fn with_a_call_for_each_use(rule: Rule) -> Rule {
    let (mut calls, mut ops) = (Vec::new(), rule.right.ops().to_vec());
    for op in &mut ops {
        if let Some(call) = op.symbol().and_then(Symbol::placeholder_index) {
            *op = Op::Symbol(Symbol::placeholder(calls.len()));
            calls.push(rule.calls[call]);
        }
    }
    let signature = Signature::of(&rule.right.signature().alphabet);
    Rule { calls, right: Arc::new(Expression::from_preorder(signature, ops)), ..rule }
}
