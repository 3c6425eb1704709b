//! The reasons that come with the answers about an automaton's shape.

use super::answers::Answer;
use super::rules::{rule_from_root, state_name, state_set, symbol_name};
use crate::automaton::{Automaton, Choice, Excess, State};
use crate::base::counted;
use crate::render::Text;
use serde_json::json;

/// The most states of a renaming that its sentence lists.
const MOST_RENAMED: usize = 200;

fn refused(reason: Text<'static>) -> Answer {
    Answer { reason: Some(reason.clipped(600)), ..Answer::default() }
}

impl Answer {
    pub fn top_down_determinism(automaton: &Automaton) -> Answer {
        match automaton.top_down_choice() {
            None => Answer { holds: true, ..Answer::default() },
            Some(Choice::Initial) => {
                let initial = state_set(automaton.names(), &Vec::from_iter(automaton.finals()));
                refused(Text::from("there are several initial states, ").then(initial))
            }
            Some(Choice::Rules(state, sides)) => {
                let symbol = automaton.symbol(sides[0]);
                let [first, second] = sides.map(|side| rule_from_root(automaton, (side, state)));
                let reason = (state_name(automaton.names(), state).words(" has two rules for "))
                    .then(symbol_name(automaton.alphabet(), symbol));
                let fields = vec![
                    ("state", json!(automaton.names().get(state))),
                    ("symbol", json!(automaton.alphabet().name(symbol))),
                ];
                Answer {
                    fields,
                    ..refused(reason.words(": ").then(first).words(" and ").then(second))
                }
            }
        }
    }

    pub fn minimality(automaton: &Automaton, excess: Option<Excess>) -> Answer {
        let name = |state: State| state_name(automaton.names(), state);
        let both = |[first, second]: [State; 2]| name(first).words(" and ").then(name(second));
        refused(match excess {
            None => return Answer { holds: true, ..Answer::default() },
            Some(Excess::Nondeterministic(side)) => {
                Text::from("it is not deterministic: ").then(Answer::ambiguity(automaton, side))
            }
            Some(Excess::Unreached(state)) => Text::from("no tree reaches ").then(name(state)),
            Some(Excess::Sinks(states)) => {
                both(states).words(" both lead to no final state, and one sink is enough")
            }
            Some(Excess::Equivalent(states)) => {
                both(states).words(" can be merged, since no context tells them apart")
            }
        })
    }

    pub fn isomorphism([left, right]: [&Automaton; 2], renaming: Option<Vec<State>>) -> Answer {
        let Some(renaming) = renaming else {
            let sizes = |own: &Automaton| {
                [
                    (own.state_count(), "state"),
                    (own.finals().count(), "final state"),
                    (own.rules().len(), "rule"),
                ]
            };
            let difference =
                sizes(left).into_iter().zip(sizes(right)).find(|(one, other)| one != other);
            return refused(match difference {
                Some(((count, noun), (other, _))) => format!(
                    "the left automaton has {}, and the right one {other}",
                    counted(count, noun)
                )
                .into(),
                None => "no renaming of the states makes the rules the same".into(),
            });
        };
        let mut reason =
            Text::from(if renaming.is_empty() { "neither has a state" } else { "rename " });
        for (state, &image) in left.states().zip(&renaming).take(MOST_RENAMED) {
            reason = (reason
                .words(if state.0 > 0 { ", " } else { "" })
                .then(state_name(left.names(), state)))
            .words(" to ")
            .then(state_name(right.names(), image));
        }
        let reason = reason.words(if renaming.len() > MOST_RENAMED { ", …" } else { "" });
        let pair = |(state, &image): (State, &State)| json!({ "left": left.names().get(state), "right": right.names().get(image) });
        let fields = vec![("renaming", left.states().zip(&renaming).map(pair).collect())];
        Answer { holds: true, reason: Some(reason), fields, ..Answer::default() }
    }
}
