//! Turns sets into Boolean formulas over the questions that they ask of a string.
//!
//! ```text
//! integer{minInclusive='5'} - '7'
//!
//! is it an integer numeral?  and  is it at least 5?  and not  is it the token 7?
//! ```
//!
//! A machine may leave a question open, so a formula is true, false or undecided.

use crate::xml::datatypes::chars::WhiteSpace;
use crate::xml::datatypes::regular::Pattern;
use crate::xml::datatypes::values::{List, Node, Values, has_token};
use crate::xml::datatypes::xsd::{Outcomes, Probe};
use rustc_hash::FxHashMap;
use std::sync::{Arc, LazyLock};

static ONLY_SPACES: LazyLock<Probe> = LazyLock::new(|| Probe::Match(Pattern::fixed(r"[^\t\n\r]*")));

/// What is asked of a string: a probe of its normalised form, or whether its words match a list.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question<'a> {
    Probe(WhiteSpace, &'a Probe),
    List(&'a List),
}

impl Question<'_> {
    pub fn white_space(self) -> WhiteSpace {
        match self {
            Question::Probe(white_space, _) => white_space,
            Question::List(_) => WhiteSpace::Collapse,
        }
    }
}

/// What is known of a string.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Answers<'a> {
    /// The possible outcomes of each question, in the order of `Survey::questions`.
    pub outcomes: Vec<Outcomes>,
    /// The string itself, if a set names it.
    pub exactly: Option<&'a str>,
    /// Its collapsed form, if a set names that.
    pub token: Option<&'a str>,
}

/// Kleene's three values, in which "and" is the minimum and "or" the maximum.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Truth {
    No,
    Maybe,
    Yes,
}

pub enum Formula<'a> {
    Tokens(&'a [Arc<str>]),
    Exactly(&'a str),
    Passes { question: usize, passing: Outcomes },
    Not(Box<Formula<'a>>),
    And(Vec<Formula<'a>>),
    Or(Vec<Formula<'a>>),
}

impl Formula<'_> {
    pub fn truth(&self, answers: &Answers) -> Truth {
        let known = |holds| if holds { Truth::Yes } else { Truth::No };
        match self {
            Formula::Tokens(tokens) => {
                known(answers.token.is_some_and(|token| has_token(tokens, token)))
            }
            Formula::Exactly(text) => known(answers.exactly == Some(text)),
            Formula::Passes { question, passing } => match answers.outcomes[*question] {
                outcomes if outcomes.meets(*passing) && !outcomes.is_within(*passing) => {
                    Truth::Maybe
                }
                outcomes => known(outcomes.meets(*passing)),
            },
            Formula::Not(part) => match part.truth(answers) {
                Truth::Maybe => Truth::Maybe,
                truth => known(truth == Truth::No),
            },
            Formula::And(parts) => {
                parts.iter().map(|part| part.truth(answers)).min().unwrap_or(Truth::Yes)
            }
            Formula::Or(parts) => {
                parts.iter().map(|part| part.truth(answers)).max().unwrap_or(Truth::No)
            }
        }
    }

    /// Returns an open question that keeps the formula undecided, or `None` if it is decided.
    pub fn doubt(&self, answers: &Answers) -> Option<usize> {
        match self {
            _ if self.truth(answers) != Truth::Maybe => None,
            Formula::Tokens(_) | Formula::Exactly(_) => None,
            Formula::Passes { question, .. } => Some(*question),
            Formula::Not(part) => part.doubt(answers),
            Formula::And(parts) | Formula::Or(parts) => {
                parts.iter().find_map(|part| part.doubt(answers))
            }
        }
    }
}

/// Collects the questions that some sets ask, and the tokens and strings that they name. A question
/// that several sets share is listed once.
#[derive(Default)]
pub struct Survey<'a> {
    pub questions: Vec<Question<'a>>,
    numbers: FxHashMap<Question<'a>, usize>,
    pub tokens: Vec<&'a str>,
    pub strings: Vec<&'a str>,
}

impl<'a> Survey<'a> {
    /// Registers a question, and returns the formula "its outcome is among `passing`".
    pub fn ask(&mut self, question: Question<'a>, passing: Outcomes) -> Formula<'a> {
        let question = *self.numbers.entry(question).or_insert_with(|| {
            self.questions.push(question);
            self.questions.len() - 1
        });
        Formula::Passes { question, passing }
    }

    pub fn formula(&mut self, set: &'a Values) -> Formula<'a> {
        match set.node() {
            Node::Tokens(tokens) => {
                self.tokens.extend(tokens.iter().map(|token| &**token));
                Formula::Tokens(tokens)
            }
            Node::Exactly(text) => {
                self.strings.push(text);
                Formula::Exactly(text)
            }
            Node::Data(datatype) => {
                let (tests, white_space) = (datatype.0.tests.iter(), datatype.0.white_space);
                Formula::And(
                    tests
                        .map(|test| {
                            self.ask(Question::Probe(white_space, &test.probe), test.passing)
                        })
                        .collect(),
                )
            }
            Node::List(list) => self.ask(Question::List(list), Outcomes::YES),
            Node::Tokenized(set) => {
                let only_spaces =
                    self.ask(Question::Probe(WhiteSpace::Preserve, &ONLY_SPACES), Outcomes::YES);
                Formula::And(vec![only_spaces, self.formula(set)])
            }
            Node::Except(kept, removed) => Formula::And(vec![
                self.formula(kept),
                Formula::Not(Box::new(self.formula(removed))),
            ]),
            Node::Union(sets) => Formula::Or(sets.iter().map(|set| self.formula(set)).collect()),
            Node::Intersection(sets) => {
                Formula::And(sets.iter().map(|set| self.formula(set)).collect())
            }
        }
    }
}
