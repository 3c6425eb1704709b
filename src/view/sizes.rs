//! Sizes: of an expression, of an automaton, and of the constructions side by side.

use super::notation::Stages;
use crate::automaton::Automaton;
use crate::construction::{Construction, construct};
use crate::limits::{Budget, Stop};
use crate::render::{Document, Text};

/// Each row is a JSON field, its name in words, and its value.
fn figures<'a>(rows: &[(&'static str, &'static str, usize)]) -> Document<'a> {
    let table = rows.iter().map(|&(_, name, value)| vec![name.into(), Text::number(value)]).collect();
    rows.iter().fold(Document::titled("Sizes").rows(&[], table), |document, &(field, _, value)| {
        document.field(field, value)
    })
}

pub fn expression_stats<'a>(stages: &Stages, budget: &Budget) -> Result<Document<'a>, Stop> {
    let expression = stages.expression();
    let automaton = construct(Construction::Equation, &stages.zpc.expression, budget)?.automaton;
    Ok(figures(&[
        ("size", "size (nodes)", expression.size()),
        ("width", "width (occurrences of symbols)", expression.width()),
        ("symbols", "symbols in the alphabet", expression.signature().alphabet.len()),
        ("positions", "positions", stages.zpc.positions.count()),
        ("subexpressions", "distinct subexpressions", stages.psi.representative.len() - 1),
        ("continuations", "continuations, with ε's", stages.zpc.positions.slot_count()),
        ("classes", "classes of equal continuations", stages.classes.len()),
        ("states", "states of the equation automaton", automaton.state_count()),
        ("rules", "rules of the equation automaton", automaton.rules().len()),
    ]))
}

pub fn automaton_stats<'a>(automaton: &Automaton) -> Document<'a> {
    let alphabet = automaton.alphabet();
    figures(&[
        ("states", "states", automaton.state_count()),
        ("final_states", "final states", automaton.finals().count()),
        ("rules", "rules", automaton.rules().len()),
        ("left_sides", "distinct left sides", automaton.side_count()),
        ("symbols", "symbols in the alphabet", alphabet.len()),
        (
            "largest_rank",
            "largest rank",
            alphabet.symbols().map(|symbol| alphabet.rank(symbol)).max().unwrap_or(0),
        ),
    ])
}

pub fn comparison<'a>(stages: &Stages, budget: &Budget) -> Result<Document<'a>, Stop> {
    let constructions = [
        ("continuation", Construction::Continuation),
        ("position", Construction::Position),
        ("follow", Construction::Follow),
        ("quotient", Construction::Quotient),
        ("equation", Construction::Equation),
    ];
    let mut rows = Vec::new();
    for (name, construction) in constructions {
        rows.push(match construct(construction, &stages.zpc.expression, budget) {
            Ok(built) => vec![
                name.into(),
                Text::number(built.automaton.state_count()),
                Text::number(built.automaton.rules().len()),
            ],
            Err(Stop::Exceeded { limit, .. }) => {
                vec![name.into(), Text::default(), format!("past {}", limit.name()).into()]
            }
            Err(stop) => return Err(stop),
        });
    }
    Ok(Document::default().rows(&["construction", "states", "rules"], rows))
}
