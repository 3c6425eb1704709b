//! Builds one machine that answers all the questions of some sets at once.
//!
//! It runs the machines of the questions side by side. They expect normalised strings, each in its
//! own way, while the product reads raw ones. So it normalises white space on the fly, in `feed`.

use super::formula::{Answers, Formula, Question, Survey, Truth};
use super::measure::{BEFORE_WORDS, IN_GAP, IN_WORD, Measure};
use super::trie::Trie;
use crate::base::limits::{Budget, Stop};
use crate::xml::datatypes::chars::{WhiteSpace, is_space};
use crate::xml::datatypes::regular::{Alphabet, Machine, Nfa, allow_work};
use crate::xml::datatypes::values::{List, Values};
use crate::xml::datatypes::xsd::{Outcomes, Probe};
use rustc_hash::FxHashMap;

pub struct Product<'a> {
    /// The formula of each set.
    pub formulas: Vec<Formula<'a>>,
    pub questions: Vec<Question<'a>>,
    /// The probes that the machine asks, with those within lists.
    pub probes: Vec<&'a Probe>,
    /// The machine, whose outputs are indexes into `answers`.
    pub machine: Machine<usize>,
    pub answers: Vec<Answers<'a>>,
    /// The length that the machine does not count. It leaves the questions about it open.
    pub measure: Option<Measure>,
    /// For each state, where it stands among the words.
    pub places: Vec<u32>,
}

impl<'a> Product<'a> {
    /// Builds the product for `sets`, and for any further questions that `survey` already holds.
    /// Lengths and digits are counted up to `horizon`, but with `may_measure` one length is not.
    pub fn new(
        mut survey: Survey<'a>,
        sets: &'a [Values],
        horizon: u64,
        may_measure: bool,
        budget: &Budget,
    ) -> Result<Product<'a>, Stop> {
        let formulas = sets.iter().map(|set| survey.formula(set)).collect();
        let Survey { questions, tokens, strings, .. } = survey;
        let (mut parts, mut probes, mut transitions) = (Vec::new(), Vec::new(), 0);
        let measure = Measure::choose(&questions).filter(|_| may_measure);
        for &question in &questions {
            let machine = match question {
                _ if measure.is_some_and(|measure| measure.bound(question).is_some()) => {
                    Machine::constant(Outcomes::ORDERED)
                }
                Question::Probe(_, probe) => {
                    probes.push(probe);
                    probe.machine(horizon, budget)?
                }
                Question::List(list) => {
                    let product =
                        Product::new(Survey::default(), &list.sets, horizon, false, budget)?;
                    probes.extend(&product.probes);
                    product.list_machine(list, budget)?
                }
            };
            transitions += machine.outputs.len() * machine.alphabet.classes.len();
            allow_work(budget, transitions, "the automaton of the datatypes")?;
            budget.poll()?;
            parts.push((question.white_space(), machine));
        }
        let (tokens, strings) = (Trie::new(&tokens), Trie::new(&strings));
        let signs = if measure == Some(Measure::Sextets) { " \t\n\r=" } else { " \t\n\r" };
        let named = Alphabet::of(tokens.chars().chain(strings.chars()).chain(signs.chars()));
        let alphabet =
            Alphabet::common(parts.iter().map(|(_, machine)| &machine.alphabet).chain([&named]));

        // A state is a tuple: the place among the words, the states of the two tries, and then the
        // state of each part.
        let step = |state: &[u32], c, next: &mut Vec<u32>| {
            let place = state[0];
            next.push(match place {
                _ if !is_space(c) => IN_WORD,
                BEFORE_WORDS => BEFORE_WORDS,
                _ => IN_GAP,
            });
            next.push(feed(WhiteSpace::Collapse, place, state[1], c, |state, c| {
                tokens.step(state, c)
            }));
            next.push(strings.step(state[2], c));
            next.extend(parts.iter().zip(&state[3..]).map(|((white_space, machine), &state)| {
                feed(*white_space, place, state, c, |state, c| machine.step(state, c))
            }));
            parts.len()
        };
        let (mut answers, mut numbers) = (Vec::new(), FxHashMap::default());
        let mut places = Vec::new();
        let output = |state: &[u32]| {
            places.push(state[0]);
            let outcomes =
                parts.iter().zip(&state[3..]).map(|((_, machine), &state)| *machine.output(state));
            let found = Answers {
                outcomes: outcomes.collect(),
                token: tokens.string(state[1]),
                exactly: strings.string(state[2]),
            };
            *numbers.entry(found).or_insert_with_key(|found| {
                answers.push(found.clone());
                answers.len() - 1
            })
        };
        let machine = Machine::explore(alphabet, &vec![0; 3 + parts.len()], step, output, budget)?;
        Ok(Product { formulas, questions, probes, machine, answers, measure, places })
    }

    /// Builds the machine that tells whether a collapsed string matches `list`. `self` must be the
    /// product of `list.sets`, and classifies each word.
    ///
    /// It may be unsure whether a set holds a word. So the list's automaton is run twice, by
    /// subsets: once on the sets that surely hold each word, and once on those that may. The answer
    /// is open if only the second run accepts. A state is laid out so:
    ///
    /// ```text
    /// [state within the word, length of the sure subset, sure subset…, possible subset…]
    /// ```
    fn list_machine(&self, list: &List, budget: &Budget) -> Result<Machine<Outcomes>, Stop> {
        const BETWEEN_WORDS: u32 = u32::MAX;
        let walker = std::cell::RefCell::new(list.nfa.walker());
        let middle = |state: &[u32]| 2 + state[1] as usize;
        let end_word = |state: &[u32], next: &mut Vec<u32>| {
            if state[0] == BETWEEN_WORDS {
                next.extend(state);
                return state.len();
            }
            let answers = &self.answers[*self.machine.output(state[0])];
            let truth = |set: u32| self.formulas[set as usize].truth(answers);
            next.extend([BETWEEN_WORDS, 0]);
            let work = walker.borrow_mut().step(
                &state[2..middle(state)],
                |set| truth(set) == Truth::Yes,
                next,
            );
            next[1] = next.len() as u32 - 2;
            work + walker.borrow_mut().step(
                &state[middle(state)..],
                |set| truth(set) != Truth::No,
                next,
            )
        };
        let step = |state: &[u32], c, next: &mut Vec<u32>| {
            if is_space(c) {
                return end_word(state, next);
            }
            next.extend(state);
            // Once both subsets are empty, the words no longer matter.
            if state.len() > 2 {
                next[0] =
                    self.machine.step(if state[0] == BETWEEN_WORDS { 0 } else { state[0] }, c);
            }
            state.len()
        };
        let output = |state: &[u32]| {
            let mut last = Vec::new();
            end_word(state, &mut last);
            let (surely, possibly) = (&last[2..middle(&last)], &last[middle(&last)..]);
            Outcomes::from(Nfa::is_final(surely)).or(Nfa::is_final(possibly).into())
        };
        let first = walker.borrow_mut().start();
        let start = [&[BETWEEN_WORDS, first.len() as u32], &first[..], &first].concat();
        let machine =
            Machine::explore(self.machine.alphabet.clone(), &start, step, output, budget)?;
        // The states tell apart what other words of the list would ask, and most of that is moot.
        match machine.minimized(budget) {
            Err(Stop::Exceeded { .. }) => Ok(machine),
            smaller => smaller,
        }
    }
}

/// Passes the raw character `c` to an automaton that expects normalised strings. `place` is where
/// the reading stood before `c`.
#[inline]
fn feed(
    white_space: WhiteSpace,
    place: u32,
    state: u32,
    c: char,
    step: impl Fn(u32, char) -> u32,
) -> u32 {
    match white_space {
        WhiteSpace::Replace if is_space(c) => step(state, ' '),
        WhiteSpace::Collapse if is_space(c) => state,
        WhiteSpace::Collapse if place == IN_GAP => step(step(state, ' '), c),
        _ => step(state, c),
    }
}
