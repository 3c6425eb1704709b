//! A pattern of XML Schema, compiled when it is first used.
//!
//! A large schema has many patterns that a given document never meets, so reading one only parses
//! it. The first use determinises it. If that would cost too much, the nondeterministic automaton
//! is kept and simulated instead.

use super::alphabet::Alphabet;
use super::classes::{CharSet, has};
use super::counted::{Lengths, loosen};
use super::machine::Machine;
use super::nfa::{Nfa, Regex};
use super::syntax;
use crate::base::limits::{Budget, Limits};
use crate::xml::datatypes::compared::compared_by;
use std::sync::{Arc, OnceLock};

const MAX_SIZE: u64 = 300_000;

/// The limits for determinising one pattern, which amount to some milliseconds.
const ALLOWANCE: Limits = Limits { max_subsets: 100_000, ..Limits::DEFAULT };

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pattern(Arc<Parts>);

#[derive(Debug)]
struct Parts {
    /// The source, and whether a count has been taken out of it.
    key: (String, bool),
    regex: Regex,
    sets: Vec<CharSet>,
    compiled: OnceLock<Result<Machine<bool>, Nfa>>,
}

compared_by!(Parts, key);

impl Pattern {
    pub fn new(source: &str) -> Result<Pattern, String> {
        let (regex, sets) = syntax::parse(source)?;
        Pattern::of((source.to_owned(), false), regex, sets)
    }

    /// Reads `source` as a pattern and perhaps some lengths. A string matches `source` just if it
    /// matches that pattern and has one of those lengths.
    pub fn with_lengths(source: &str) -> Result<(Pattern, Option<Lengths>), String> {
        let (mut regex, sets) = syntax::parse(source)?;
        let lengths = loosen(&mut regex);
        Ok((Pattern::of((source.to_owned(), lengths.is_some()), regex, sets)?, lengths))
    }

    fn of(key: (String, bool), regex: Regex, sets: Vec<CharSet>) -> Result<Pattern, String> {
        if regex.size() > MAX_SIZE {
            return Err(format!(
                "it has more than {MAX_SIZE} parts when its counts are written out"
            ));
        }
        Ok(Pattern(Arc::new(Parts { key, regex, sets, compiled: OnceLock::new() })))
    }

    /// Makes a pattern that is written in this program, and panics if it is malformed.
    pub fn fixed(source: &str) -> Pattern {
        Pattern::new(source).expect("the built-in patterns are correct")
    }

    /// Returns the source of a pattern that matches just `c`.
    pub fn escape(c: char) -> String {
        if syntax::SIGNS.contains(c) { format!("\\{c}") } else { c.into() }
    }

    #[inline]
    pub fn matches(&self, text: &str) -> bool {
        match self.compiled() {
            Ok(machine) => *machine.run(text),
            Err(nfa) => {
                nfa.accepts(text.chars(), |symbol, c| has(&self.0.sets[symbol as usize], c))
            }
        }
    }

    /// The deterministic automaton, unless it is too large.
    pub fn machine(&self) -> Option<&Machine<bool>> {
        self.compiled().as_ref().ok()
    }

    fn compiled(&self) -> &Result<Machine<bool>, Nfa> {
        self.0.compiled.get_or_init(|| {
            let nfa = Nfa::new(&self.0.regex);
            determinize(&nfa, &self.0.sets).ok_or(nfa)
        })
    }
}

fn determinize(nfa: &Nfa, sets: &[CharSet]) -> Option<Machine<bool>> {
    let ranges = sets.iter().flat_map(CharSet::ranges);
    let cuts = ranges.flat_map(|range| [range.start().into(), u32::from(range.end()) + 1]);
    let alphabet = Alphabet::new(cuts, |c| Vec::from_iter(sets.iter().map(|set| has(set, c))));
    let mut walker = nfa.walker();
    let start = walker.start();
    let step = |subset: &[u32], c, next: &mut _| {
        walker.step(subset, |symbol| has(&sets[symbol as usize], c), next)
    };
    let budget = Budget::new(&ALLOWANCE);
    let machine = Machine::explore(alphabet, &start, step, Nfa::is_final, &budget).ok()?;
    Some(machine.minimized(&budget).unwrap_or(machine))
}
