//! Sizes: of an expression, of an automaton, and of the constructions side by side.

use super::notation::Stages;
use crate::automaton::Automaton;
use crate::base::limits::{Budget, Stop};
use crate::construction::{Construction, construct};
use crate::render::{Document, Json, Text};

/// Each row is a JSON field, its name in words, and its value.
pub fn figures<'a>(rows: &[(&'static str, &'static str, usize)]) -> Document<'a> {
    let table =
        rows.iter().map(|&(_, name, value)| vec![name.into(), Text::number(value)]).collect();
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

/// `derivative` is left out unless it is wanted: it has the sizes of `equation`, and is far slower.
pub fn comparison<'a>(
    stages: &Stages,
    has_derivative: bool,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    let constructions = [
        ("continuation", Construction::Continuation),
        ("position", Construction::Position),
        ("follow", Construction::Follow),
        ("quotient", Construction::Quotient),
        ("equation", Construction::Equation),
        ("derivative", Construction::Derivative),
    ];
    let (mut rows, mut objects) = (Vec::new(), Vec::new());
    for &(name, construction) in &constructions[..5 + usize::from(has_derivative)] {
        // These two keep the states that lead to no final state, which is why they can be larger.
        let mut is_trimmed =
            !matches!(construction, Construction::Continuation | Construction::Quotient);
        let sizes = match construct(construction, &stages.zpc.expression, budget) {
            Ok(built) => {
                // The others go by syntax alone, so they keep the states that an `∅` makes useless.
                is_trimmed = is_trimmed && !built.automaton.useful(budget)?.0.contains(&false);
                Ok((built.automaton.state_count(), built.automaton.rules().len()))
            }
            Err(Stop::Exceeded { limit, .. }) => Err(limit),
            Err(stop) => return Err(stop),
        };
        let (states, rules) = match sizes {
            Ok((states, rules)) => (Text::number(states), Text::number(rules)),
            Err(limit) => (Text::default(), format!("past {}", limit.name()).into()),
        };
        rows.push(vec![name.into(), states, rules, if is_trimmed { "yes" } else { "no" }.into()]);
        let (states, rules) = sizes.ok().unzip();
        objects.push(Json::object([
            ("construction", name.into()),
            ("states", states.into()),
            ("rules", rules.into()),
            ("trimmed", is_trimmed.into()),
        ]));
    }
    Ok(Document::titled("Sizes")
        .rows(&["construction", "states", "rules", "trimmed"], rows)
        .field("rows", Json::list(objects.into_iter())))
}
