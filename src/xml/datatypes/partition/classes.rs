//! Lists the classes of strings that a product tells apart, each with its size and an example.
//!
//! If the product leaves a length to be measured, the bounds on that length cut the numbers into
//! ranges, and each output makes a class for each range in which it occurs.

use super::formula::Answers;
use super::lengths::Lengths;
use super::measure::Measure;
use super::paths::{self, Size};
use super::product::Product;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::regular::allow_work;
use crate::xml::datatypes::xsd::MAX_EXAMPLE;
use std::collections::BTreeSet;

/// The strings that get the same answers.
pub struct Class<'a> {
    pub answers: Answers<'a>,
    /// The plainest of them, unless it is too long to write.
    pub example: Option<String>,
    pub size: Size,
}

pub fn classes<'a>(product: &Product<'a>, budget: &Budget) -> Result<Vec<Class<'a>>, Stop> {
    if let Some(measure) = product.measure {
        return measured(product, measure, budget);
    }
    let (machine, count) = (&product.machine, product.answers.len());
    let (examples, sizes) =
        (paths::plainest(machine, count, budget)?, paths::sizes(machine, count));
    let mut classes = Vec::new();
    for ((answers, example), size) in product.answers.iter().zip(examples).zip(sizes) {
        classes.push(Class { answers: answers.clone(), example: Some(example), size });
    }
    Ok(classes)
}

fn measured<'a>(
    product: &Product<'a>,
    measure: Measure,
    budget: &Budget,
) -> Result<Vec<Class<'a>>, Stop> {
    let weight = |state: usize, c| measure.weight(product.places[state], c);
    let lengths = Lengths::new(&product.machine, weight, budget)?;
    let bounds = Vec::from_iter(product.questions.iter().map(|&question| measure.bound(question)));
    // Each range runs from one of these up to the next.
    let starts = bounds.iter().flatten().flat_map(|&bound| [bound, bound.saturating_add(1)]);
    let mut starts = BTreeSet::from_iter(starts.chain([0])).into_iter().peekable();
    let (mut classes, mut work) = (Vec::new(), 0);
    while let Some(least) = starts.next() {
        let most = starts.peek().map(|next| next - 1);
        for (output, found) in lengths.outputs(least, most, budget)? {
            let mut answers = product.answers[output].clone();
            for (outcome, bound) in answers.outcomes.iter_mut().zip(&bounds) {
                if let Some(bound) = bound {
                    *outcome = least.cmp(bound).into();
                }
            }
            let example = (found.length <= MAX_EXAMPLE).then(|| lengths.example(&found));
            let steps = bounds.len() + example.as_ref().map_or(0, String::len);
            work += steps;
            budget.spend(steps)?;
            allow_work(budget, work, "the examples of the datatypes")?;
            classes.push(Class { answers, example, size: found.size });
        }
    }
    Ok(classes)
}
