//! A pattern or a grammar that was typed, read as a language of documents.

use super::floating::let_attributes_float;
use crate::automaton::State;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::term::Symbol;
use crate::unranked::{Grammar, LabelClasses, Labels, Stepwise, Unranked, relabel};
use crate::xml::classes::{Atom, Classes, Listing, Reading, Test};
use crate::xml::documents::language::{Documents, Made};
use std::sync::Arc;

impl Documents {
    /// The documents that a grammar describes. Its labels are in the notation of documents, and its
    /// `parts` are the finished languages that it uses.
    pub fn of_grammar(
        grammar: Grammar<Box<str>>,
        starts: &[State],
        parts: &[Arc<Documents>],
        listing: Option<Listing>,
        budget: &Budget,
    ) -> Result<Documents, Refusal> {
        let mut grammar = grammar.translated(|label, tests| {
            let test = Test::of_label(&label, listing)?;
            if listing.is_some() && matches!(&test, Test::Text(values) if values.is_any()) {
                tests.push(Test::Escape);
            }
            tests.push(test);
            Ok::<(), Refusal>(())
        })?;
        let tests: Vec<&Test> = grammar.tests().collect();
        let known: Vec<&Arc<Classes>> = parts.iter().map(|part| part.classes()).collect();
        let classes = Classes::new(reading(&tests, listing), Vec::new(), &known, &tests, budget)?;

        let stepwise: Vec<&Stepwise<Classes>> = parts.iter().map(|part| &part.trees).collect();
        let hidden = if listing.is_some() { Vec::new() } else { classes.spelling() };
        let finish = |grammar: Grammar<Test>| {
            grammar.finish(starts, &stepwise, Arc::clone(&classes), &hidden, budget)
        };
        let mut trees = finish(grammar.clone())?;
        if listing.is_none() && let_attributes_float(&mut grammar, &trees, budget)? {
            trees = finish(grammar)?;
        }
        let own = if listing.is_some() { Made::ByNegation } else { Made::Directly };
        let made = parts.iter().map(|part| part.made).fold(own, Made::max);
        Ok(Documents { trees, checked: None, made })
    }

    /// The documents of a language of plain labels, with each label read as a pattern would read
    /// it.
    ///
    /// That is sound only if no node can match two of the labels, as is the case for plain words.
    /// Otherwise the result is `None`.
    pub fn of_labels(language: &Unranked, budget: &Budget) -> Result<Option<Documents>, Refusal> {
        let labels = &language.classes;
        let tests: Vec<Test> =
            labels.named().map(|label| Test::of_label(label, None)).collect::<Result<_, _>>()?;
        let tests = Vec::from_iter(&tests);
        let reading = Reading { has_documents: false, ..reading(&tests, None) };
        let classes = Classes::new(reading, Vec::new(), &[], &tests, budget)?;

        let mut sources: Vec<Symbol> = vec![Labels::OTHER; classes.alphabet().len()];
        for (label, test) in labels.named().zip(tests) {
            for class in classes.matching(test) {
                if std::mem::replace(&mut sources[class], labels.class(label)) != Labels::OTHER {
                    return Ok(None);
                }
            }
        }
        let source = |class: Symbol| Some(sources[class]);
        let automaton = relabel(&language.automaton, classes.alphabet(), &source, budget)?;
        Ok(Some(Documents::new(Stepwise::new(automaton, classes))))
    }
}

/// What a grammar with these tests can see.
fn reading(tests: &[&Test], listing: Option<Listing>) -> Reading {
    let mut reading = listing.map_or_else(Reading::default, Reading::of_listing);
    reading.has_documents |= listing.is_none() && tests.iter().any(|test| test.is_about_spelling());
    // Where declarations are listed, a namespace that comes with a prefix is a document's own.
    let is_listed = matches!(listing, Some(Listing::Dtd | Listing::Document));
    let asks = |atom: &&Atom| {
        atom.is_namespaced() && !(is_listed && atom.prefix.is_some() && atom.local.is_some())
    };
    if !reading.is_dtd() {
        reading.namespaced = tests.iter().filter_map(|test| test.atom()).find(asks).cloned();
    }
    reading
}
