//! A builder for explanations, which gives them all the same form.
//!
//! An explanation is a list of numbered steps. Each has a heading and a sentence, and often a
//! table. It is meant to be read, so long tables and terms are cut short, and a note says how many
//! rows were left out.

use crate::automaton::Automaton;
use crate::base::counted;
use crate::base::limits::{Budget, Stop};
use crate::construction::Built;
use crate::render::{Document, Part, Role, Text};
use crate::term::{Dag, Node, Quoting, Signature};
use crate::view::notation::term;
use crate::view::rules::size;
use std::sync::Arc;

pub const MOST_ROWS: usize = 200;
const LONGEST_TERM: usize = 400;

pub struct Sheet<'a> {
    pub document: Document<'a>,
    steps: usize,
    pub quoting: Quoting<'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(title: &str, quoting: Quoting<'a>) -> Sheet<'a> {
        Sheet {
            document: Document { gives_parts: true, ..Document::titled(title) },
            steps: 0,
            quoting,
        }
    }

    pub fn step(&mut self, heading: &str, sentence: impl Into<Text<'a>>) {
        self.steps += 1;
        self.document.parts.push(Part::Heading(format!("{}. {heading}", self.steps)));
        self.say(sentence);
    }

    pub fn say(&mut self, sentence: impl Into<Text<'a>>) {
        self.document.parts.push(Part::Prose(sentence.into()));
    }

    /// Adds a table with at most [`MOST_ROWS`] of `rows`. `count` is how many the whole table would
    /// have, and `noun` is what the note about the rest calls a row.
    pub fn table(
        &mut self,
        header: &[&'static str],
        count: usize,
        noun: &str,
        rows: impl Iterator<Item = Vec<Text<'a>>>,
    ) {
        let rows: Vec<Vec<Text>> = rows.take(MOST_ROWS).collect();
        let rest = count - rows.len();
        if !rows.is_empty() {
            self.document = std::mem::take(&mut self.document).rows(header, rows);
        }
        if rest > 0 {
            self.say(Text::of(Role::Dim, format!("Left out: {} more.", counted(rest, noun))));
        }
    }

    pub fn term(&self, dag: &Dag, node: Node, signature: &Signature) -> Text<'static> {
        term(dag, node, signature, self.quoting).clipped(LONGEST_TERM)
    }

    /// Adds an automaton, or only its size if it is too large to read.
    pub fn automaton(&mut self, built: Arc<Built>, budget: &Budget) -> Result<(), Stop> {
        if built.automaton.rules().len().max(built.automaton.state_count()) > MOST_ROWS {
            self.say(format!(
                "It has {}, which are left out here: `show` prints them.",
                size(&built.automaton)
            ));
        } else {
            self.document
                .parts
                .extend(crate::view::automaton::automaton(built, self.quoting, budget)?.parts);
        }
        Ok(())
    }

    /// Adds the last step, which is a sentence and the resulting automaton, and returns the
    /// document.
    pub fn result(
        mut self,
        sentence: &'a str,
        built: Arc<Built>,
        budget: &Budget,
    ) -> Result<Document<'a>, Stop> {
        self.step("The result", sentence);
        let (states, rules) = (built.automaton.state_count(), built.automaton.rules().len());
        self.automaton(built, budget)?;
        Ok(self.document.field("states", states).field("rules", rules))
    }

    pub fn operand(
        &mut self,
        heading: &str,
        operand: &Arc<Built>,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.step(heading, "The work starts from these states and rules.");
        self.automaton(Arc::clone(operand), budget)
    }
}

pub fn built(automaton: Automaton) -> Arc<Built> {
    Arc::new(automaton.into())
}

pub fn finality(is_final: bool) -> Text<'static> {
    if is_final { Text::of(Role::Good, "final") } else { Text::default() }
}
