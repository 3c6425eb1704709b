//! Writes a rule as a script spells it, so that it reads back as the same rule.

use super::properties::Flaw;
use super::rules::{Direction, Rule, Transducer};
use crate::automaton::State;
use crate::base::excerpt;
use crate::base::store::Id;
use crate::term::name::{looks_like_variable, quoted, state_spelling};
use crate::term::{Alphabet, Op, Symbol};

/// A piece of a rule's text.
pub enum Piece {
    State(State),
    /// A symbol or a variable, as it is spelled.
    Name(String),
    Sign(&'static str),
}

impl Transducer {
    pub fn rule_pieces(&self, number: usize) -> Vec<Piece> {
        let rule = &self.rules()[number];
        let mut pieces = self.left_pieces(rule.symbol, &self.left_states(number), Some(rule));
        pieces.push(Piece::Sign(" -> "));
        match self.direction {
            Direction::TopDown => pieces.extend(self.right_pieces(rule)),
            Direction::BottomUp => pieces.extend(under(rule.state, self.right_pieces(rule))),
        }
        pieces
    }

    /// The left side with this symbol and these states. A `rule` gives the variables their names.
    pub fn left_pieces(&self, symbol: Symbol, states: &[State], rule: Option<&Rule>) -> Vec<Piece> {
        let rank = self.inputs.rank(symbol);
        let mut pieces = vec![self.symbol_piece(&self.inputs, symbol, None)];
        for argument in 0..rank {
            pieces.push(Piece::Sign(if argument == 0 { "(" } else { ", " }));
            let name = rule.map_or(format!("x{}", argument + 1), |rule| rule.variable(argument));
            match states.get(argument).filter(|_| self.direction == Direction::BottomUp) {
                Some(&state) => pieces.extend(under(state, vec![Piece::Name(name)])),
                None => pieces.push(Piece::Name(name)),
            }
        }
        if rank > 0 {
            pieces.push(Piece::Sign(")"));
        }
        match self.direction {
            Direction::TopDown => under(states[0], pieces),
            Direction::BottomUp => pieces,
        }
    }

    fn right_pieces(&self, rule: &Rule) -> Vec<Piece> {
        // For each bracket that is open, the number of arguments that are still to come.
        let (mut pieces, mut open) = (Vec::new(), Vec::<usize>::new());
        for symbol in rule.right.ops().iter().filter_map(|op| op.symbol()) {
            match symbol.placeholder_index().map(|call| rule.calls[call]) {
                Some(call) if self.direction == Direction::TopDown => pieces
                    .extend(under(call.state, vec![Piece::Name(rule.variable(call.argument))])),
                Some(call) => pieces.push(Piece::Name(rule.variable(call.argument))),
                None => pieces.push(self.symbol_piece(&self.outputs, symbol, Some(rule))),
            }
            let rank = rule.right.signature().arity(Op::Symbol(symbol));
            if rank > 0 {
                pieces.push(Piece::Sign("("));
                open.push(rank);
                continue;
            }
            while open.pop_if(|rest| *rest == 1).is_some() {
                pieces.push(Piece::Sign(")"));
            }
            if let Some(rest) = open.last_mut() {
                *rest -= 1;
                pieces.push(Piece::Sign(", "));
            }
        }
        pieces
    }

    /// A symbol is quoted if it could be taken for a state, or for a variable of the `rule`.
    fn symbol_piece(&self, alphabet: &Alphabet, symbol: Symbol, rule: Option<&Rule>) -> Piece {
        let name = alphabet.name(symbol);
        let is_taken = match alphabet.rank(symbol) {
            0 => {
                looks_like_variable(name)
                    || rule.is_some_and(|rule| rule.variables.iter().any(|own| own == name))
            }
            1 => self.states.find(name).is_some(),
            _ => false,
        };
        Piece::Name(if is_taken { quoted(name) } else { state_spelling(name) })
    }

    /// Some pieces as plain text.
    pub fn spell(&self, pieces: &[Piece]) -> String {
        let spell = |piece: &Piece| match piece {
            Piece::State(state) => state_spelling(self.states.get(state.index())),
            Piece::Name(name) => name.clone(),
            Piece::Sign(sign) => (*sign).to_owned(),
        };
        pieces.iter().map(spell).collect()
    }

    /// Says what is wrong, for an answer or an error.
    pub fn describe(&self, flaw: &Flaw) -> String {
        let rule = |number: usize| excerpt(&self.spell(&self.rule_pieces(number))).into_owned();
        let variable = |number: usize, argument| self.rules()[number].variable(argument);
        match *flaw {
            Flaw::SeveralInitial => format!("there are {} initial states", self.roots.len()),
            Flaw::SameLeftSide(first, second) => {
                format!(
                    "the rules `{}` and `{}` have the same left side",
                    rule(first),
                    rule(second)
                )
            }
            Flaw::Copies { rule: number, argument } => {
                format!("the rule `{}` copies `{}`", rule(number), variable(number, argument))
            }
            Flaw::Deletes { rule: number, argument } => {
                format!("the rule `{}` deletes `{}`", rule(number), variable(number, argument))
            }
            Flaw::Gap(symbol, ref states) => {
                let left = self.spell(&self.left_pieces(symbol, states, None));
                format!("there is no rule for `{}`", excerpt(&left))
            }
        }
    }
}

fn under(state: State, inside: Vec<Piece>) -> Vec<Piece> {
    let mut pieces = vec![Piece::State(state), Piece::Sign("(")];
    pieces.extend(inside);
    pieces.push(Piece::Sign(")"));
    pieces
}
