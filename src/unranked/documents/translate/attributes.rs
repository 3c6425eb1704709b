//! The attributes of an element's pattern, taken out of it one at a time.
//!
//! Most are *free*: optional, and of no consequence for the rest. The others are *tied*, and each is a
//! derivative of the pattern. Attributes come sorted, so after one, all with earlier names have
//! expired. That keeps the derivatives few: twenty required attributes have twenty, and not a million.

use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::xml::classes::{Atom, Name};
use crate::xml::schema::{NameClass, Pattern, PatternId, Patterns};
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Attributes<'a> {
    pub patterns: Patterns,
    budget: &'a Budget,
    /// The attribute patterns in each pattern, in order.
    inside: FxHashMap<PatternId, Rc<[PatternId]>>,
    derivatives: FxHashMap<(PatternId, PatternId), PatternId>,
    remainders: FxHashMap<(PatternId, Option<PatternId>), PatternId>,
}

pub fn operands(pattern: &Pattern) -> &[PatternId] {
    match pattern {
        Pattern::Choice(parts) | Pattern::Group(parts) | Pattern::Interleave(parts) => parts,
        Pattern::OneOrMore(repeated) => std::slice::from_ref(repeated),
        _ => &[],
    }
}

impl<'a> Attributes<'a> {
    pub fn new(patterns: Patterns, budget: &'a Budget) -> Attributes<'a> {
        let (inside, derivatives, remainders) = Default::default();
        Attributes { patterns, budget, inside, derivatives, remainders }
    }

    /// The attribute patterns within one.
    pub fn inside(&mut self, pattern: PatternId) -> Rc<[PatternId]> {
        if let Some(known) = self.inside.get(&pattern) {
            return Rc::clone(known);
        }
        let mut found = Vec::from_iter(
            matches!(self.patterns[pattern], Pattern::Attribute(..)).then_some(pattern),
        );
        for part in operands(&self.patterns[pattern]).to_vec() {
            found.extend(self.inside(part).iter());
        }
        found.sort_unstable();
        found.dedup();
        Rc::clone(self.inside.entry(pattern).or_insert(found.into()))
    }

    /// Adds the free attributes of a pattern to `free`, and returns it without them.
    pub fn set_aside(
        &mut self,
        pattern: PatternId,
        free: &mut Vec<PatternId>,
    ) -> Result<PatternId, Stop> {
        self.budget.spend(4)?;
        if self.inside(pattern).is_empty() {
            return Ok(pattern);
        }
        if self.is_free(pattern, false) {
            free.extend(self.inside(pattern).iter());
            return Ok(Patterns::EMPTY);
        }
        match self.patterns[pattern] {
            Pattern::Group(_) | Pattern::Interleave(_) => {
                self.mapped(pattern, |own, part| own.set_aside(part, free))
            }
            _ => Ok(pattern),
        }
    }

    /// Whether it matches every set of its attributes, and no child. `is_excused` spares the empty set.
    fn is_free(&self, pattern: PatternId, is_excused: bool) -> bool {
        match &self.patterns[pattern] {
            Pattern::Empty => true,
            Pattern::Attribute(name, _) => is_excused && matches!(name, NameClass::Name { .. }),
            Pattern::Group(parts) | Pattern::Interleave(parts) => {
                parts.iter().all(|&part| self.is_free(part, false))
            }
            Pattern::Choice(parts) => match parts[..] {
                [Patterns::EMPTY, only] => self.is_free(only, true),
                [Patterns::EMPTY, first, ref rest @ ..] => {
                    self.name(first).is_some()
                        && rest.iter().all(|&other| self.name(other) == self.name(first))
                }
                _ => false,
            },
            &Pattern::OneOrMore(repeated) => {
                let is_one = |part: &PatternId| {
                    matches!(self.patterns[*part], Pattern::Attribute(..) | Pattern::Empty)
                };
                match &self.patterns[repeated] {
                    Pattern::Choice(parts) => {
                        (is_excused || parts[0] == Patterns::EMPTY) && parts.iter().all(is_one)
                    }
                    _ => is_excused && is_one(&repeated),
                }
            }
            _ => false,
        }
    }

    /// The one name of an attribute pattern, as attributes are sorted.
    fn name(&self, pattern: PatternId) -> Option<(String, Box<str>, &str)> {
        match &self.patterns[pattern] {
            Pattern::Attribute(NameClass::Name { uri, local }, _) => {
                let local = Atom::new(Some(uri), Some(local)).local?;
                Some((Name::new(None, &local).sorted_as().to_owned(), local, uri))
            }
            _ => None,
        }
    }

    /// What may follow the attribute.
    pub fn after(&mut self, pattern: PatternId, attribute: PatternId) -> Result<PatternId, Stop> {
        let derivative = self.derivative(pattern, attribute)?;
        if self.name(attribute).is_some() {
            self.remainder(derivative, Some(attribute))
        } else {
            Ok(derivative)
        }
    }

    /// What may follow the last attribute.
    pub fn content(&mut self, pattern: PatternId) -> Result<PatternId, Stop> {
        self.remainder(pattern, None)
    }

    fn derivative(&mut self, pattern: PatternId, attribute: PatternId) -> Result<PatternId, Stop> {
        if pattern == attribute {
            return Ok(Patterns::EMPTY);
        } else if self.inside(pattern).binary_search(&attribute).is_err() {
            return Ok(Patterns::NOT_ALLOWED);
        } else if let Some(&known) = self.derivatives.get(&(pattern, attribute)) {
            return Ok(known);
        }
        let derivative = match self.patterns[pattern] {
            Pattern::Choice(_) => {
                self.mapped(pattern, |own, part| own.derivative(part, attribute))?
            }
            Pattern::OneOrMore(repeated) => {
                let parts =
                    [self.derivative(repeated, attribute)?, self.patterns.optional(pattern)];
                self.patterns.group(parts)
            }
            // No attribute is in two parts of a group.
            _ => self.mapped(pattern, |own, part| {
                match own.inside(part).binary_search(&attribute) {
                    Ok(_) => own.derivative(part, attribute),
                    Err(_) => Ok(part),
                }
            })?,
        };
        self.derivatives.insert((pattern, attribute), derivative);
        Ok(derivative)
    }

    /// The pattern without the attributes up to `last`, or without any.
    fn remainder(
        &mut self,
        pattern: PatternId,
        last: Option<PatternId>,
    ) -> Result<PatternId, Stop> {
        if self.inside(pattern).is_empty() {
            return Ok(pattern);
        } else if let Some(&known) = self.remainders.get(&(pattern, last)) {
            return Ok(known);
        }
        let remainder = match self.patterns[pattern] {
            Pattern::Attribute(..) => {
                let is_ahead = |last: PatternId| {
                    self.name(pattern).is_none_or(|own| Some(own) > self.name(last))
                };
                if last.is_some_and(is_ahead) { pattern } else { Patterns::NOT_ALLOWED }
            }
            _ => self.mapped(pattern, |own, part| own.remainder(part, last))?,
        };
        self.remainders.insert((pattern, last), remainder);
        Ok(remainder)
    }

    /// The same operator over other operands.
    pub fn mapped(
        &mut self,
        pattern: PatternId,
        mut change: impl FnMut(&mut Self, PatternId) -> Result<PatternId, Stop>,
    ) -> Result<PatternId, Stop> {
        let mut parts = operands(&self.patterns[pattern]).to_vec();
        self.budget.spend(16 + 4 * parts.len())?;
        let words = self.patterns.words() + 16 * (self.inside.len() + self.remainders.len()) as u64;
        self.budget.allow_words(Limit::Rules, 4 * words, "the automaton of the attributes")?;
        for part in &mut parts {
            *part = change(self, *part)?;
        }
        Ok(match self.patterns[pattern] {
            Pattern::Choice(_) => self.patterns.choice(parts),
            Pattern::Group(_) => self.patterns.group(parts),
            Pattern::Interleave(_) => self.patterns.interleave(parts),
            Pattern::OneOrMore(_) => self.patterns.one_or_more(parts[0]),
            _ => pattern,
        })
    }

    /// For each pattern, the same with one name to an attribute wherever it has a choice of them.
    pub fn with_single_names(&mut self) -> Result<Vec<PatternId>, Stop> {
        let mut changed: Vec<PatternId> = Vec::new();
        for pattern in PatternId::range(self.patterns.len()) {
            let single = match self.patterns[pattern].clone() {
                Pattern::Attribute(names @ NameClass::Choice(_), values) => {
                    let one =
                        |name: &NameClass| self.patterns.attribute(name.clone(), values.clone());
                    let parts: Vec<PatternId> = names.alternatives().into_iter().map(one).collect();
                    self.patterns.choice(parts)
                }
                _ => self.mapped(pattern, |_, part| Ok(changed[part]))?,
            };
            changed.push(single);
        }
        Ok(changed)
    }
}
