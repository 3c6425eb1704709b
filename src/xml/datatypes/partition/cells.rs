//! Turns the classes of strings that the product tells apart into cells with examples.
//!
//! Several classes may fall into one cell, which then keeps the plainest of their examples. Every
//! example is tested against the sets themselves, so it is right even where a machine was unsure.

use super::cases::combinations;
use super::classes::{Class, classes};
use super::formula::{Answers, Question, Survey};
use super::paths::Size;
use super::product::Product;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::chars::{WhiteSpace, is_space, is_tidy};
use crate::xml::datatypes::regular::{Pattern, allow_work, oddness};
use crate::xml::datatypes::values::Values;
use crate::xml::datatypes::xsd::{Outcomes, Probe};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

/// How far the machines count digits, and the lengths that are not measured: at first, and at most
/// on a second try.
///
/// Counting multiplies the states of the product. Mostly it is enough to leave long lengths open,
/// and to find examples by pumping short strings. The second try is made only if some cell is left
/// without an example.
const NEAR_HORIZON: u64 = 40;
const FAR_HORIZON: u64 = 100_000;

/// The most work, roughly in characters read, that is spent on trying candidates for examples.
const MAX_TRIED: usize = 50_000_000;

/// Matches words with single spaces between them. No set needs this question. It puts tidy strings
/// in classes of their own, so that a cell gets a tidy example if it has one.
static TIDY: LazyLock<Probe> = LazyLock::new(|| Probe::Match(Pattern::fixed(r"\S+( \S+)*")));

/// The strings that are in some of the sets and in none of the others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cell {
    /// The sorted indexes of the sets that hold the strings.
    pub inside: Vec<u32>,
    /// One of the strings, as read with no namespace declared. If none was found, the cell may be
    /// empty.
    pub example: Option<String>,
    pub size: Size,
}

/// Splits all strings of XML characters by the sets that hold them, whichever namespaces are
/// declared. A combination of sets is left out only if it is proved empty. The cells are sorted by
/// `inside`.
pub fn partition(sets: &[Values], budget: &Budget) -> Result<Vec<Cell>, Stop> {
    let near = Splitter::new(sets, NEAR_HORIZON, true, budget)?;
    let is_measured = near.product.measure.is_some();
    match split_twice(near) {
        // The lengths of a contrived pattern may take too long to repeat. Counting still works.
        Err(Stop::Exceeded { .. }) if is_measured => {
            split_twice(Splitter::new(sets, NEAR_HORIZON, false, budget)?)
        }
        outcome => outcome,
    }
}

fn split_twice(near: Splitter) -> Result<Vec<Cell>, Stop> {
    let (sets, budget, is_measured) = (near.sets, near.budget, near.product.measure.is_some());
    let bounds = near.product.probes.iter().filter_map(|probe| match **probe {
        Probe::Count(_, bound) if bound <= FAR_HORIZON => Some(bound),
        _ => None,
    });
    let horizon = bounds.max().unwrap_or(0);
    let cells = near.split()?;
    if horizon <= NEAR_HORIZON || cells.iter().all(|cell| cell.example.is_some()) {
        return Ok(cells);
    }
    match Splitter::new(sets, horizon, is_measured, budget).and_then(Splitter::split) {
        // The first result is sound, so it stands if counting further costs too much.
        Err(Stop::Exceeded { .. }) => Ok(cells),
        finer => finer,
    }
}

struct Splitter<'a> {
    sets: &'a [Values],
    product: Product<'a>,
    budget: &'a Budget,
    /// The cells found so far, each under the indexes of the sets that hold it.
    sizes: BTreeMap<Vec<u32>, Size>,
    examples: BTreeMap<Vec<u32>, (Awkwardness, String)>,
    /// The work spent on candidates so far, to compare with `MAX_TRIED`.
    tried: usize,
}

impl<'a> Splitter<'a> {
    fn new(
        sets: &'a [Values],
        horizon: u64,
        may_measure: bool,
        budget: &'a Budget,
    ) -> Result<Splitter<'a>, Stop> {
        let mut survey = Survey::default();
        survey.ask(Question::Probe(WhiteSpace::Preserve, &TIDY), Outcomes::YES);
        let product = Product::new(survey, sets, horizon, may_measure, budget)?;
        Ok(Splitter {
            sets,
            product,
            budget,
            sizes: BTreeMap::new(),
            examples: BTreeMap::new(),
            tried: 0,
        })
    }

    fn split(mut self) -> Result<Vec<Cell>, Stop> {
        let classes = classes(&self.product, self.budget)?;
        allow_work(self.budget, classes.len() * self.sets.len(), "the table of the datatypes")?;
        for Class { answers, example, size } in classes {
            let possible = match &example {
                Some(example) if self.is_alike(&answers) => {
                    BTreeSet::from([self.classify(example)?])
                }
                _ => combinations(&self.product, &answers, self.budget)?,
            };
            let size = if possible.len() == 1 { size } else { Size::Many };
            if let Some(example) = example {
                if possible.len() > 1 {
                    self.try_candidates(&example, &possible)?;
                }
                if !possible.iter().all(|cell| self.has_plainer(cell, &example)) {
                    self.offer(example)?;
                }
            }
            for inside in possible {
                self.sizes
                    .entry(inside)
                    .and_modify(|sum| *sum = size.added_to(Some(*sum)))
                    .or_insert(size);
            }
        }
        debug_assert!(self.examples.keys().all(|inside| self.sizes.contains_key(inside)));
        let cell = |(inside, size)| {
            let example = self.examples.remove(&inside).map(|(_, example)| example);
            Cell { example, inside, size }
        };
        Ok(self.sizes.into_iter().map(cell).collect())
    }

    /// Whether all strings with these answers are surely in the same cell, even if some questions
    /// are open. That is so if the class is a single string that a set names, or the spellings of
    /// one token whose open questions ignore spacing. It is never so if namespaces play a part.
    fn is_alike(&self, answers: &Answers) -> bool {
        let mut asked = self.product.questions.iter().zip(&answers.outcomes);
        let is_named = answers.exactly.is_some()
            || (answers.token.is_some()
                && asked.all(|(question, outcomes)| {
                    outcomes.is_known() || question.white_space() == WhiteSpace::Collapse
                }));
        is_named && !self.product.probes.contains(&&Probe::Declared)
    }

    /// Looks near the bounds for examples of the `wanted` cells. `string` is the plainest string of
    /// a class that may reach all of them, and can be an example of only one.
    fn try_candidates(&mut self, string: &str, wanted: &BTreeSet<Vec<u32>>) -> Result<(), Stop> {
        let has_lists =
            self.product.questions.iter().any(|question| matches!(question, Question::List(_)));
        for probe in self.product.probes.clone() {
            let is_served = |cell| self.examples.get(cell).is_some_and(|(own, _)| own.is_fit());
            if self.tried > MAX_TRIED || wanted.iter().all(is_served) {
                break;
            }
            let mut candidates = probe.candidates(string);
            // In a list, a word near a bound may stand first, last or everywhere.
            if has_lists
                && let (Some((_, rest)), Some((front, _))) =
                    (string.split_once(' '), string.rsplit_once(' '))
            {
                let count = string.split(' ').count();
                let short = candidates.iter().filter(|word| word.len() <= 100);
                let lists = short.flat_map(|word| {
                    [
                        format!("{word} {rest}"),
                        format!("{front} {word}"),
                        vec![word.as_str(); count].join(" "),
                    ]
                });
                candidates.extend(Vec::from_iter(lists));
            }
            for candidate in candidates {
                self.tried += self.product.questions.len() * (10 + candidate.len());
                self.offer(candidate)?;
            }
        }
        Ok(())
    }

    /// Returns the indexes of the sets that hold `text`.
    fn classify(&self, text: &str) -> Result<Vec<u32>, Stop> {
        self.budget.spend(self.sets.len() * (1 + text.len()))?;
        Ok((0..)
            .zip(self.sets)
            .filter(|(_, set)| set.contains(text, &|_| None))
            .map(|(index, _)| index)
            .collect())
    }

    /// Whether a cell has a fit example that is much shorter than `text`, so that `text` need not
    /// even be read.
    fn has_plainer(&self, cell: &[u32], text: &str) -> bool {
        let least_cost = oddness('a') * (text.len() / char::MAX.len_utf8()) as u64;
        let best = self.examples.get(cell);
        best.is_some_and(|(best, _)| best.is_fit() && !best.is_empty && best.cost <= least_cost)
    }

    /// Keeps `text` as the example of its cell, unless the cell has one that is at least as plain.
    fn offer(&mut self, text: String) -> Result<(), Stop> {
        let (inside, trimmed) = (self.classify(&text)?, text.trim_matches(is_space));
        let own = Awkwardness {
            is_disputed: self.product.probes.iter().any(|probe| probe.is_disputed(trimmed)),
            is_untidy: !is_tidy(&text),
            is_empty: text.is_empty(),
            cost: text.chars().map(oddness).sum(),
        };
        if self.examples.get(&inside).is_none_or(|(best, _)| own < *best) {
            self.examples.insert(inside, (own, text));
        }
        Ok(())
    }
}

/// What speaks against an example, with the gravest first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Awkwardness {
    is_untidy: bool,
    is_disputed: bool,
    is_empty: bool,
    cost: u64,
}

impl Awkwardness {
    /// Whether other validators can be expected to confirm the example.
    fn is_fit(&self) -> bool {
        !self.is_untidy && !self.is_disputed
    }
}
