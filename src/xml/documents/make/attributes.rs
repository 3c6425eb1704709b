//! The attributes of an element's pattern, taken out of it one at a time.
//!
//! Most attributes are *free*: they are optional, and the rest of the element does not depend on
//! them. The others are *tied*. Reading a tied attribute turns the pattern into its derivative,
//! which is the pattern for what may still follow. Attributes come sorted by name, so once one is
//! read, all those with earlier names have *expired*:
//!
//! ```text
//! a, (b | c), d    after a:  (b | c), d    after c:  d
//! ```
//!
//! That keeps the derivatives few. Twenty required attributes have twenty, and not a million.
//!
//! Each derivative is cheap too. The attributes of a group are arranged as a balanced tree in the
//! order of their names, and each pattern has a [`Summary`] of the names within it. So a step
//! rebuilds one path of that tree, and shares the rest with the pattern before it.

use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::xml::classes::Atom;
use crate::xml::name::Name;
use crate::xml::schema::{NameClass, Pattern, PatternId, Patterns};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The place of a name among all the schema's attribute names, as they are sorted. The first is 1.
type Position = u32;

/// A position after that of every name.
const END: Position = Position::MAX;

/// Attribute patterns in increasing order, each with the derivative by it.
type Steps = Rc<[(PatternId, PatternId)]>;

pub struct Attributes<'a> {
    pub patterns: Patterns,
    budget: &'a Budget,
    /// The position of each attribute pattern that has a single name.
    positions: FxHashMap<PatternId, Position>,
    /// For each position, the first and the last of those that are sorted under the same name, as
    /// `href` and `xlink:href` are. Such attributes may come in any order among themselves.
    ties: Vec<(Position, Position)>,
    /// One for each pattern, as far as they have been asked for.
    summaries: Vec<Summary>,
    arranged: FxHashMap<PatternId, PatternId>,
    steps: FxHashMap<(PatternId, Position), Steps>,
    step_count: usize,
    remainders: FxHashMap<(PatternId, Position), PatternId>,
}

/// What a walk must know of a pattern to pass it by without looking inside.
#[derive(Clone, Copy)]
struct Summary {
    /// The earliest and the latest name within. Without any, they are [`END`] and 0.
    first: Position,
    last: Position,
    /// The pattern can no longer match once this name has expired, so no later one can come next.
    deadline: Position,
    /// Whether some attribute within has many names. Such a one may come anywhere.
    has_wildcard: bool,
    has_children: bool,
}

impl Summary {
    const EMPTY: Summary =
        Summary { first: END, last: 0, deadline: END, has_wildcard: false, has_children: false };

    fn has_attributes(self) -> bool {
        self.has_attribute_by(END - 1)
    }

    /// Whether some attribute within may have a name at or before this position.
    fn has_attribute_by(self, position: Position) -> bool {
        self.has_wildcard || self.first <= position.min(self.last)
    }
}

impl<'a> Attributes<'a> {
    pub fn new(patterns: Patterns, budget: &'a Budget) -> Attributes<'a> {
        Attributes {
            patterns,
            budget,
            positions: FxHashMap::default(),
            ties: vec![(0, 0)],
            summaries: Vec::new(),
            arranged: FxHashMap::default(),
            steps: FxHashMap::default(),
            step_count: 0,
            remainders: FxHashMap::default(),
        }
    }

    fn summary(&mut self, pattern: PatternId) -> Summary {
        // Operands have smaller ids than their parents, so they are summarised first.
        while self.summaries.len() <= pattern.index() {
            self.summaries.push(self.summarise(PatternId::new(self.summaries.len())));
        }
        self.summaries[pattern]
    }

    fn summarise(&self, pattern: PatternId) -> Summary {
        let shape = &self.patterns[pattern];
        let mut own = Summary::EMPTY;
        match shape {
            Pattern::Attribute(..) => match self.positions.get(&pattern) {
                Some(&at) => {
                    (own.first, own.last, own.deadline) = (at, at, self.ties[at as usize].1)
                }
                None => own.has_wildcard = true,
            },
            Pattern::Text | Pattern::Data(_) | Pattern::Element(_) => own.has_children = true,
            Pattern::Choice(_) => own.deadline = 0,
            _ => {}
        }
        for &part in shape.parts() {
            let part = self.summaries[part];
            own.first = own.first.min(part.first);
            own.last = own.last.max(part.last);
            own.has_wildcard |= part.has_wildcard;
            own.has_children |= part.has_children;
            // A choice lasts as long as any of its branches, and a group as long as all its parts.
            own.deadline = match shape {
                Pattern::Choice(_) => own.deadline.max(part.deadline),
                _ => own.deadline.min(part.deadline),
            };
        }
        own
    }

    /// Lists the attribute patterns inside `pattern` that may come next, in order.
    pub fn inside(&mut self, pattern: PatternId) -> Rc<[PatternId]> {
        let deadline = self.summary(pattern).deadline;
        self.attributes_by(pattern, deadline).into()
    }

    /// Lists the attribute patterns within `pattern`, except those with names after `deadline`.
    fn attributes_by(&mut self, pattern: PatternId, deadline: Position) -> Vec<PatternId> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![pattern]);
        while let Some(part) = pending.pop() {
            if self.summary(part).has_attribute_by(deadline) && seen.insert(part) {
                match &self.patterns[part] {
                    Pattern::Attribute(..) => found.push(part),
                    shape => pending.extend(shape.parts()),
                }
            }
        }
        found.sort_unstable();
        found
    }

    /// Adds the free attributes of a pattern to `free`, and returns the pattern without them.
    pub fn set_aside(
        &mut self,
        pattern: PatternId,
        free: &mut Vec<PatternId>,
    ) -> Result<PatternId, Stop> {
        let tied = self.without_free(pattern, free)?;
        self.arrange(tied)
    }

    fn without_free(
        &mut self,
        pattern: PatternId,
        free: &mut Vec<PatternId>,
    ) -> Result<PatternId, Stop> {
        self.budget.spend(4)?;
        if !self.summary(pattern).has_attributes() {
            return Ok(pattern);
        }
        if self.is_free(pattern, false) {
            free.extend(self.attributes_by(pattern, END));
            return Ok(Patterns::EMPTY);
        }
        match self.patterns[pattern] {
            Pattern::Group(_) | Pattern::Interleave(_) => {
                self.mapped(pattern, |own, part| own.without_free(part, free))
            }
            _ => Ok(pattern),
        }
    }

    /// Returns an equal pattern in which the attributes of each group form a balanced tree.
    fn arrange(&mut self, pattern: PatternId) -> Result<PatternId, Stop> {
        if !self.summary(pattern).has_attributes() {
            return Ok(pattern);
        } else if let Some(&known) = self.arranged.get(&pattern) {
            return Ok(known);
        }
        let arranged = match self.patterns[pattern] {
            Pattern::Group(_) | Pattern::Interleave(_) => {
                let mut factors = Vec::new();
                let rest = self.without_factors(pattern, &mut factors)?;
                factors.sort_unstable();
                let tree = self.balanced(&factors);
                self.patterns.group([tree, rest])
            }
            _ => self.mapped(pattern, Self::arrange)?,
        };
        self.arranged.insert(pattern, arranged);
        Ok(arranged)
    }

    /// Moves the parts of a group that hold only attributes to `factors`, each with its first name.
    /// Their place in the group does not matter, since a document's attributes have no order.
    fn without_factors(
        &mut self,
        pattern: PatternId,
        factors: &mut Vec<(Position, PatternId)>,
    ) -> Result<PatternId, Stop> {
        let summary = self.summary(pattern);
        match self.patterns[pattern] {
            _ if !summary.has_attributes() => Ok(pattern),
            Pattern::Group(_) | Pattern::Interleave(_) => {
                self.mapped(pattern, |own, part| own.without_factors(part, factors))
            }
            _ if summary.has_children => self.arrange(pattern),
            _ => {
                factors.push((summary.first, self.arrange(pattern)?));
                Ok(Patterns::EMPTY)
            }
        }
    }

    fn balanced(&mut self, factors: &[(Position, PatternId)]) -> PatternId {
        if factors.len() <= 2 {
            return self.patterns.group(factors.iter().map(|&(_, factor)| factor));
        }
        let (left, right) = factors.split_at(factors.len() / 2);
        let halves = [self.balanced(left), self.balanced(right)];
        self.patterns.group(halves)
    }

    /// Whether a pattern matches every set of its attributes, and no child. With `is_excused`, it
    /// need not match the empty set, because a choice around it already does.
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
                    let name = self.positions.get(&first);
                    name.is_some() && rest.iter().all(|other| self.positions.get(other) == name)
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

    /// Returns what may follow `attribute` when it comes next.
    pub fn after(&mut self, pattern: PatternId, attribute: PatternId) -> Result<PatternId, Stop> {
        let deadline = self.summary(pattern).deadline;
        let steps = self.steps(pattern, deadline)?;
        let Ok(index) = steps.binary_search_by_key(&attribute, |&(read, _)| read) else {
            return Ok(Patterns::NOT_ALLOWED);
        };
        let (_, derivative) = steps[index];
        match self.positions.get(&attribute) {
            Some(&position) => {
                let (first, last) = self.ties[position as usize];
                self.remainder(derivative, if first == last { last } else { first - 1 })
            }
            None => Ok(derivative),
        }
    }

    /// Returns what may follow the last attribute.
    pub fn content(&mut self, pattern: PatternId) -> Result<PatternId, Stop> {
        self.remainder(pattern, END)
    }

    /// Takes the derivatives by all attributes up to `deadline` at once, so that a wide choice is
    /// walked once and not once for each of its branches.
    fn steps(&mut self, pattern: PatternId, deadline: Position) -> Result<Steps, Stop> {
        let summary = self.summary(pattern);
        let key = (pattern, deadline.min(summary.last));
        if !summary.has_attribute_by(deadline) {
            return Ok(Steps::default());
        } else if let Some(known) = self.steps.get(&key) {
            return Ok(Rc::clone(known));
        }
        let mut found = Vec::new();
        if let Pattern::Attribute(..) = self.patterns[pattern] {
            found.push((pattern, Patterns::EMPTY));
        }
        for part in self.patterns[pattern].parts().to_vec() {
            self.budget.spend(4)?;
            for &(attribute, derivative) in self.steps(part, deadline)?.iter() {
                found.push((attribute, self.around(pattern, part, derivative)?));
            }
        }
        found.sort_unstable();
        let mut steps = Vec::new();
        for same in found.chunk_by(|x, y| x.0 == y.0) {
            steps.push((same[0].0, self.patterns.choice(same.iter().map(|step| step.1))));
        }
        self.step_count += steps.len();
        self.charge(found.len())?;
        Ok(Rc::clone(self.steps.entry(key).or_insert(steps.into())))
    }

    /// Returns what is left of `pattern` when an attribute turns its `part` into `derivative`.
    fn around(
        &mut self,
        pattern: PatternId,
        part: PatternId,
        derivative: PatternId,
    ) -> Result<PatternId, Stop> {
        match self.patterns[pattern] {
            Pattern::Choice(_) => Ok(derivative),
            // RELAX NG allows no attribute in a group under a repetition. So the attribute is a
            // whole round of it, and only further rounds can follow.
            Pattern::OneOrMore(_) => Ok(self.patterns.optional(pattern)),
            // No attribute is in two parts of a group, so `part` occurs once.
            _ => {
                self.mapped(pattern, |_, other| Ok(if other == part { derivative } else { other }))
            }
        }
    }

    /// Returns the pattern without the names up to `expired`. At [`END`], wildcards go as well.
    fn remainder(&mut self, pattern: PatternId, expired: Position) -> Result<PatternId, Stop> {
        let summary = self.summary(pattern);
        if !summary.has_attributes() || expired < summary.first {
            return Ok(pattern);
        } else if summary.deadline != END && summary.deadline <= expired {
            return Ok(Patterns::NOT_ALLOWED);
        }
        // All positions past the last name give one result, so they share one entry.
        let expired = if expired >= summary.last && !summary.has_wildcard { END } else { expired };
        if let Some(&known) = self.remainders.get(&(pattern, expired)) {
            return Ok(known);
        }
        let remainder = match self.patterns[pattern] {
            Pattern::Attribute(..) => Patterns::NOT_ALLOWED,
            _ => self.mapped(pattern, |own, part| own.remainder(part, expired))?,
        };
        self.remainders.insert((pattern, expired), remainder);
        Ok(remainder)
    }

    /// Spends time for so many operands, and checks the memory that is held.
    fn charge(&self, operands: usize) -> Result<(), Stop> {
        self.budget.spend(16 + 4 * operands)?;
        let tables = 16 * (self.steps.len() + self.remainders.len()) + self.step_count;
        let words = self.patterns.words() + tables as u64;
        self.budget.allow_words(Limit::Rules, 4 * words, "the automaton of the attributes")
    }

    /// Returns the same operator over operands that `change` has replaced.
    pub fn mapped(
        &mut self,
        pattern: PatternId,
        mut change: impl FnMut(&mut Self, PatternId) -> Result<PatternId, Stop>,
    ) -> Result<PatternId, Stop> {
        let mut parts = self.patterns[pattern].parts().to_vec();
        self.charge(parts.len())?;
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

    /// Turns each attribute with a choice of names into a choice of attributes, and returns what
    /// each pattern becomes. This must be called first, since it also sorts the names.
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
        self.sort_names();
        Ok(changed)
    }

    fn sort_names(&mut self) {
        let mut names = Vec::new();
        for pattern in PatternId::range(self.patterns.len()) {
            if let Pattern::Attribute(NameClass::Name { uri, local }, _) = &self.patterns[pattern]
                && let Some(local) = Atom::expanded(Some(uri), Some(local)).local
            {
                let sorted_as = Name::new(None, &local).sorted_as().to_owned();
                names.push(((sorted_as, local, uri), pattern));
            }
        }
        names.sort_unstable();
        for tied in names.chunk_by(|x, y| x.0.0 == y.0.0) {
            let first = self.ties.len() as Position;
            let mut last = first;
            for (same, position) in tied.chunk_by(|x, y| x.0 == y.0).zip(first..) {
                self.positions.extend(same.iter().map(|&(_, pattern)| (pattern, position)));
                last = position;
            }
            self.ties.resize(last as usize + 1, (first, last));
        }
    }
}
