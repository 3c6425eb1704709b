//! Shows whether a tree is in a language, for each kind of tree.

use super::{run as ranked, top_down, unranked};
use crate::base::limits::{Budget, Stop};
use crate::language::Membership;
use crate::render::{Document, Text};
use crate::term::Quoting;

/// Why the tree is rejected, if it is.
pub fn rejection(
    membership: &Membership,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Option<Text<'static>>, Stop> {
    let fault = match membership {
        Membership::Ranked(built, tree) => {
            let verdict = built.automaton.check(tree, budget)?;
            return Ok(ranked::rejection(&built.automaton, tree, &verdict, quoting));
        }
        Membership::Unranked(membership) => unranked::in_tree(membership, budget)?,
        Membership::Document(validation) => unranked::in_document(validation, budget)?,
    };
    Ok(fault.map(|(_, reason)| reason))
}

/// The tree with an accepting run, or else with the place where it fails. The run on a ranked tree
/// goes the way that its automaton was written, unless `is_top_down` says which.
pub fn run<'a>(
    membership: &'a Membership,
    is_top_down: Option<bool>,
    quoting: Quoting<'a>,
    budget: &Budget,
) -> Result<Document<'a>, Stop> {
    match membership {
        Membership::Ranked(built, tree) if is_top_down.unwrap_or(built.is_top_down()) => {
            top_down::run(&built.automaton, tree, quoting, budget)
        }
        Membership::Ranked(built, tree) => ranked::run(&built.automaton, tree, quoting, budget),
        Membership::Unranked(membership) => unranked::run_on_tree(membership, budget),
        Membership::Document(validation) => unranked::run_on_document(validation, budget),
    }
}
