//! Explains the answer to an inclusion or an equality.
//!
//! If some tree is in only one of the languages, that *witness* is shown with its run on each
//! automaton. If an inclusion holds, its proof is shown. That is either a simulation between the
//! states of the two automata, or a table of states and sets of states that covers every tree.

use super::sheet::{MOST_ROWS, Sheet};
use crate::automaton::{Automaton, Proof, State};
use crate::base::limits::{Budget, Stop};
use crate::render::{Document, Role, Text};
use crate::term::{Quoting, Witness};
use crate::view::rules::{state_name, state_set};
use crate::view::run::run_parts;

const SIDES: [&str; 2] = ["left", "right"];

/// `directions` lists the inclusions to check, each by the side that must be included in the other:
/// `[0]` for `<=`, `[1]` for `>=`, and `[0, 1]` for `==`. The answer is yes if they all hold.
/// `is_negated` reverses the answer, for `!=`.
pub fn comparison<'a>(
    automata: [&Automaton; 2],
    directions: &[usize],
    is_negated: bool,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let mut sheet =
        Sheet::new(if directions.len() == 1 { "Inclusion" } else { "Equality" }, quoting);
    let (mut proofs, mut witnesses, mut failure) = (Vec::new(), Vec::new(), None);
    for &side in directions {
        let mut proof = Proof { most_pairs: MOST_ROWS, ..Proof::default() };
        match automata[side].outside_recording(automata[1 - side], Some(&mut proof), budget) {
            Ok(Some(witness)) => witnesses.push((witness, side)),
            Ok(None) => proofs.push((proof, side)),
            // A limit is no failure yet: a witness from the other direction would still tell the
            // languages apart.
            Err(stop @ Stop::Exceeded { .. }) => failure = Some(stop),
            Err(stop) => return Err(stop),
        }
    }
    let found = witnesses.into_iter().min_by_key(|(witness, _)| witness.size());
    let holds = found.is_none() != is_negated;
    let verdict = if holds { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
    let Some((witness, side)) = found else {
        failure.map_or(Ok(()), Err)?;
        let claim = match directions {
            [side] => {
                format!(
                    ": every tree of the {} language is in the {} one",
                    SIDES[*side],
                    SIDES[1 - side]
                )
            }
            _ => ": the languages have the same trees".into(),
        };
        sheet.say(verdict.words(claim));
        proofs.into_iter().for_each(|(proof, side)| prove(&mut sheet, &proof, side));
        return Ok(sheet.document.field("holds", holds).field("witness", None::<Text>));
    };
    let text = sheet.term(&witness.dag, witness.root, &witness.signature);
    sheet.say(
        verdict.words(": ").then(text).words(format!(" is in the {} language only", SIDES[side])),
    );
    if witness.size() > Witness::MOST_PRINTED {
        sheet.say("The tree is too large for its runs to be shown; `check` prints it as a script.");
        return Ok(sheet.document.field("holds", holds).field("witness", None::<Text>));
    }
    let whole =
        crate::view::notation::term(&witness.dag, witness.root, &witness.signature, quoting)
            .clipped(usize::MAX);
    let tree = witness.written_out(budget)?;
    for (automaton, name) in automata.into_iter().zip(SIDES) {
        let (verdict, parts) = run_parts(automaton, &tree, MOST_ROWS, quoting, budget)?;
        sheet.step(&format!("Its run on the {name}"), verdict);
        sheet.document.parts.extend(parts);
    }
    Ok(sheet.document.field("holds", holds).field("witness", whole))
}

fn prove(sheet: &mut Sheet, proof: &Proof, side: usize) {
    let (from, to) = (SIDES[side], SIDES[1 - side]);
    let sentence = match proof.is_simulation {
        true => format!(
            "A state on the {to} simulates one on the {from} if it matches each of its rules with \
             one whose children simulate that rule's, and so takes all its trees. Every final \
             state is simulated by a final one."
        ),
        false => format!(
            "Each row is a tree, a state that it reaches on the {from}, and all that it reaches \
             on the {to}. Any rule over such rows gives a state and a set that holds the set of \
             one of that state's rows. So every tree is covered, and wherever the state is final, \
             the set has a final state."
        ),
    };
    sheet.step(&format!("The {from} language is in the {to} one"), sentence);
    if proof.is_of_shrunk {
        sheet.say(
            "The automata were reduced first, so the states are those of `reduce`, or of \
             `minimize` for a deterministic one.",
        );
    }
    let row = |(state, set, tree): &(State, Vec<State>, Option<Witness>)| {
        let tree = tree.iter().map(|tree| sheet.term(&tree.dag, tree.root, &tree.signature));
        tree.chain([state_name(&proof.names[0], *state), state_set(&proof.names[1], set)]).collect()
    };
    let rows: Vec<Vec<Text>> = proof.pairs.iter().map(row).collect();
    let header =
        if proof.is_simulation { vec![from, "is simulated by"] } else { vec!["tree", from, to] };
    sheet.table(&header, proof.pair_count, "row", rows.into_iter());
}
