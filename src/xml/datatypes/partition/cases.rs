//! Finds the cells that a class may reach when a machine has left some questions open.
//!
//! The search supposes each outcome of an open question in turn, until every formula is decided. It
//! drops suppositions that contradict each other: no date is both before 2000 and after 2010.

use super::formula::{Answers, Question, Truth};
use super::product::Product;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::allow_work;
use std::collections::BTreeSet;

/// Returns every combination of sets that a string with these answers may be in, each as a sorted
/// list of indexes.
pub fn combinations(
    product: &Product,
    answers: &Answers,
    budget: &Budget,
) -> Result<BTreeSet<Vec<u32>>, Stop> {
    let (mut found, mut work) = (BTreeSet::new(), 0);
    // Each case has the answers so far, and the questions that were answered by supposing.
    let mut cases = vec![(answers.clone(), Vec::new())];
    while let Some((answers, supposed)) = cases.pop() {
        let steps = product.formulas.len() + product.questions.len();
        work += steps;
        budget.spend(steps)?;
        allow_work(budget, work, "the number of cases of the datatypes")?;
        let Some(open) = product.formulas.iter().find_map(|formula| formula.doubt(&answers)) else {
            let numbered = (0..).zip(&product.formulas);
            found.insert(
                numbered
                    .filter(|(_, formula)| formula.truth(&answers) == Truth::Yes)
                    .map(|(set, _)| set)
                    .collect(),
            );
            continue;
        };
        for outcome in answers.outcomes[open].members() {
            let fits =
                |&earlier: &usize| match (product.questions[earlier], product.questions[open]) {
                    (Question::Probe(white_space, a), Question::Probe(same, b))
                        if white_space == same =>
                    {
                        a.implies(answers.outcomes[earlier], b).meets(outcome)
                    }
                    _ => true,
                };
            if supposed.iter().all(fits) {
                let mut answers = answers.clone();
                answers.outcomes[open] = outcome;
                cases.push((answers, [&supposed[..], &[open]].concat()));
            }
        }
    }
    Ok(found)
}
