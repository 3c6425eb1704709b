//! Each value and each stage of the construction as a [`Document`], in no format yet.

mod answers;
mod automaton;
mod continuations;
mod derivatives;
mod diagram;
mod explain;
mod expression;
mod grammar;
mod help;
mod notation;
mod paths;
mod run;
mod sizes;
mod subexpressions;

pub use answers::{Answer, pump_text, trees};
pub use automaton::{alphabet, automaton, json_alphabet};
pub use derivatives::derivatives_by;
pub use explain::explain;
pub use expression::expression;
pub use grammar::{grammar, homomorphism};
pub use help::{help, topics};
pub use notation::Stages;
pub use run::{rejection, run};
pub use sizes::automaton_stats;

use crate::construction::{Built, Construction, construct};
use crate::limits::{Budget, Stop};
use crate::render::Document;
use crate::vocabulary::View;
use std::sync::Arc;

/// One of the views that take a plain expression.
pub fn stage<'a>(view: View, stages: &'a Stages<'a>, budget: &Budget) -> Result<Document<'a>, Stop> {
    let built = |construction: Construction| -> Result<Arc<Built>, Stop> {
        construct(construction, &stages.zpc.expression, budget).map(Arc::new)
    };
    Ok(match view {
        View::Syntax => expression::syntax(stages),
        View::Linear => expression::linear(stages),
        View::Positions => expression::positions(stages),
        View::Zpc => expression::zpc(stages),
        View::First => continuations::first(stages, budget)?,
        View::Follow => continuations::follow(stages, budget)?,
        View::Derivatives => derivatives::derivatives(stages, budget)?,
        View::Continuations => continuations::continuations(stages),
        View::Subexpressions => subexpressions::automaton(stages),
        View::SubexpressionsMin => subexpressions::minimal(stages),
        View::Psi => subexpressions::psi(stages),
        View::Pseudo => paths::pseudo(stages),
        View::Paths => paths::with_epsilon(stages),
        View::PathsFree => paths::epsilon_free(stages),
        View::PathsMin => paths::minimal(stages),
        View::Classes => continuations::classes(stages),
        View::Marked => automaton::marked(built(Construction::Continuation)?, stages.quoting, budget)?,
        View::Quotient => automaton(built(Construction::Quotient)?, stages.quoting, budget)?,
        _ => sizes::expression_stats(stages, budget)?,
    })
}
