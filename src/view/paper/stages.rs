//! Maps the name of a view, as in `show follow E`, to the function that makes it.

use super::{continuations, derivatives, paths, subexpressions};
use crate::base::limits::{Budget, Stop};
use crate::construction::{Built, Construction, construct};
use crate::render::Document;
use crate::syntax::vocabulary::View;
use crate::view::automaton::{automaton, marked};
use crate::view::{Stages, expression, sizes};
use std::sync::Arc;

/// Makes one of the views that need only a plain expression. A view that is not listed here gives
/// the expression's statistics.
pub fn stage<'a>(
    view: View,
    stages: &'a Stages<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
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
        View::Marked => marked(built(Construction::Continuation)?, stages.quoting, budget)?,
        View::Sizes => sizes::comparison(stages, true, budget)?,
        View::Quotient => automaton(built(Construction::Quotient)?, stages.quoting, budget)?,
        _ => sizes::expression_stats(stages, budget)?,
    })
}
