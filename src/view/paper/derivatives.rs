//! Shows the partial derivatives of an expression: all of them, or those by one word.
//!
//! The derivative of E by a symbol f says what the children of an f at the root may be. It is a set
//! of tuples of expressions. Both views read the tuples off the automaton of the derivatives, whose
//! states are expressions: a rule `f(G, H) -> E` means that `(G, H)` is in the derivative of E by
//! f.

use crate::automaton::{Automaton, Side, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::construction::{self, Derivatives};
use crate::render::{Document, Json, Role, Text};
use crate::term::{Quoting, Symbol};
use crate::view::notation::{Stages, term};
use std::rc::Rc;

#[derive(Clone)]
struct Derived<'a>(Rc<(Automaton, Derivatives)>, Quoting<'a>);

impl<'a> Derived<'a> {
    fn new(stages: &Stages<'a>, budget: &Budget) -> Result<Derived<'a>, Stop> {
        Ok(Derived(
            Rc::new(construction::derivatives(stages.expression(), budget)?),
            stages.quoting,
        ))
    }

    fn automaton(&self) -> &Automaton {
        &self.0.0
    }

    fn expression(&self, state: State) -> Text<'a> {
        let Derived(shared, quoting) = self.clone();
        Text::streamed(move |emit| {
            term(&shared.1.dag, shared.1.states[state], &shared.1.signature, quoting).emit(emit)
        })
    }

    fn tuple(&self, side: Side, member: impl Fn(State) -> Text<'a>) -> Text<'a> {
        let children = self.automaton().children(side).iter().enumerate();
        children
            .fold(Text::default(), |text, (place, &child)| {
                text.sign(if place == 0 { "(" } else { ", " }).then(member(child))
            })
            .sign(")")
    }
}

fn name<'a>(state: State) -> Text<'a> {
    Text::of(Role::State, format!("q{}", state.0))
}

pub fn derivatives<'a>(stages: &'a Stages, budget: &Budget) -> Result<Document<'a>, Stop> {
    let derived = Derived::new(stages, budget)?;
    let automaton = derived.automaton();
    let rules: Rc<[(Side, State)]> = automaton
        .rules()
        .iter()
        .copied()
        .filter(|&(side, _)| !automaton.children(side).is_empty())
        .collect();
    let count = rules.len();
    let (for_states, for_rules, json_rules) = (derived.clone(), derived.clone(), Rc::clone(&rules));
    let document = Document::titled("The partial derivatives")
        .table(&["state", "expression"], automaton.state_count(), move |index| {
            vec![name(State::new(index)), for_states.expression(State::new(index))]
        })
        .table(&["state", "by", "tuple", "written out"], rules.len(), move |index| {
            let (side, state) = rules[index];
            let symbol = stages.notation().symbol(Role::Name, for_rules.automaton().symbol(side));
            vec![
                name(state),
                symbol,
                for_rules.tuple(side, name),
                for_rules.tuple(side, |child| for_rules.expression(child)),
            ]
        });
    let json_row = move |index: usize| {
        let ((side, state), automaton) = (json_rules[index], derived.automaton());
        let tuple: Vec<Text> =
            automaton.children(side).iter().map(|&child| derived.expression(child)).collect();
        let symbol = automaton.alphabet().name(automaton.symbol(side));
        Json::object([
            ("expression", derived.expression(state).into()),
            ("symbol", symbol.into()),
            ("tuple", Json::list(tuple.into_iter())),
        ])
    };
    Ok(document.field("rows", Json::list((0..count).map(json_row))))
}

/// Shows the derivatives by a word, the paper's `∂_w(E)`. It starts from E alone. Each letter
/// replaces the expressions so far by all members of all tuples in their derivatives by that
/// letter.
pub fn derivatives_by<'a>(
    stages: &'a Stages,
    word: &[Symbol],
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let derived = Derived::new(stages, budget)?;
    let (automaton, alphabet) = (derived.automaton(), derived.automaton().alphabet());
    let mut states = vec![State(0)];
    for &letter in word {
        budget.spend(automaton.rules().len())?;
        let sides = states.iter().flat_map(|&state| automaton.sides_into(state));
        let sides =
            sides.filter(|&&side| alphabet.name(automaton.symbol(side)) == alphabet.name(letter));
        states = sides.flat_map(|&side| automaton.children(side)).copied().collect();
        states.sort_unstable();
        states.dedup();
    }
    let expressions: Vec<Text> = states.iter().map(|&state| derived.expression(state)).collect();
    let rows = if states.is_empty() {
        vec![vec![Text::from("no derivatives")]]
    } else {
        expressions.iter().map(|text| vec![text.clone()]).collect()
    };
    Ok(Document::titled("The partial derivatives by a word")
        .rows(&[], rows)
        .field("expressions", Json::list(expressions.into_iter())))
}
