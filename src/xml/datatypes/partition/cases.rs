//! Finds the cells that a class may reach when a machine has left some questions open.
//!
//! The search supposes each outcome of an open question in turn, until every formula is decided. It
//! drops suppositions that contradict each other: no date is both before 2000 and after 2010.

use super::formula::{Answers, Question, Truth};
use super::measure::Measure;
use super::product::Product;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::allow_work;
use crate::xml::datatypes::xsd::Outcomes;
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
            let mut known = product.questions.iter().zip(&answers.outcomes);
            let supposition = (product.questions[open], outcome);
            if supposed.iter().all(fits)
                && known.all(|(&question, &own)| lengths_agree((question, own), supposition))
            {
                let mut answers = answers.clone();
                answers.outcomes[open] = outcome;
                cases.push((answers, [&supposed[..], &[open]].concat()));
            }
        }
    }
    Ok(found)
}

/// Whether one string can have both answers, as far as its lengths tell. Collapsing its white space
/// never makes it longer.
fn lengths_agree(one: (Question, Outcomes), other: (Question, Outcomes)) -> bool {
    let (Some((first, a)), Some((second, b))) = (length_range(one), length_range(other)) else {
        return true;
    };
    let may_be_shorter = |a: [u64; 2], b: [u64; 2]| a[0] <= b[1];
    match (first, second) {
        (Measure::Collapsed, Measure::Raw) => may_be_shorter(a, b),
        (Measure::Raw, Measure::Collapsed) => may_be_shorter(b, a),
        _ => first != second || (may_be_shorter(a, b) && may_be_shorter(b, a)),
    }
}

/// The least and the greatest length that an answer leaves possible.
fn length_range((question, outcomes): (Question, Outcomes)) -> Option<(Measure, [u64; 2])> {
    let (measure, bound) = Measure::asked_by(question)?;
    let is_strict = u64::from(!outcomes.meets(Outcomes::EQUAL));
    let least = if outcomes.meets(Outcomes::LESS) { 0 } else { bound.saturating_add(is_strict) };
    let most =
        if outcomes.meets(Outcomes::GREATER) { u64::MAX } else { bound.saturating_sub(is_strict) };
    Some((measure, [least, most]))
}
