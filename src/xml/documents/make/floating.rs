//! Lets the attributes of a pattern be written anywhere in it.
//!
//! In normal form an element's attributes come first, sorted by name. A pattern such as
//! `p[a, "@y", "@x"]` would match no such tree as it stands. So a child that the pattern asks for
//! *by an attribute's name* may *float* to the front, as it does in RELAX NG. Reading the attribute
//! takes that child out of the content model, wherever it is:
//!
//! ```text
//! a, "@y", "@x"    after x:  a, "@y"    after y:  a
//! ```
//!
//! Once an attribute is read, those with earlier names have *expired*, and are dropped from the
//! model. That keeps the derivatives few.
//!
//! A wildcard such as `_` or `"@*"` does not float: it matches the child that stands in its place.
//! But the named attributes before it are not in its way, since they can wait for their turn. So in
//! `p["@y", _*]` the wildcard may take an `x`.

use crate::automaton::State;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::Symbol;
use crate::unranked::{Content, Contents, Grammar, LabelClasses, Model, NodeRule, Stepwise};
use crate::xml::classes::{Atom, Class, Classes, Test};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::{BTreeMap, BTreeSet};

/// The place of an attribute's name in the order of the normal form.
type Rank = u32;

/// A rank after that of every name.
const END: Rank = Rank::MAX;

/// The rounds of a repeated group whose named attributes may wait at one time.
const MOST_WAITING: u32 = 2;

/// Rewrites the rules of `grammar` in which some attribute stands out of place, and says whether
/// there were any. `as_written` is the grammar's automaton without that, not trimmed.
pub fn let_attributes_float(
    grammar: &mut Grammar<Test>,
    as_written: &Stepwise<Classes>,
    budget: &Budget,
) -> Result<bool, Stop> {
    if !as_written.classes.names_attributes() {
        return Ok(false);
    }
    let mut items = items(as_written, budget)?;
    let named_parts = named_parts(&mut items, grammar);
    let mut floater =
        Floater { items, named_parts, summaries: Vec::new(), leaves: FxHashMap::default(), budget };
    let mut is_changed = false;
    for rule in std::mem::take(&mut grammar.rules) {
        match floater.explore(rule.content, &mut grammar.contents)? {
            Some(stages) => {
                floater.write(rule, &stages, grammar)?;
                is_changed = true;
            }
            None => grammar.rules.push(rule),
        }
    }
    Ok(is_changed)
}

/// What a state of the grammar accepts of attributes.
#[derive(Default)]
struct Item {
    /// The classes that it asks for by name, by their rank.
    named: BTreeMap<Rank, Vec<Symbol>>,
    /// Whether it accepts anything else: a wildcard's attribute, an element or a text.
    has_others: bool,
}

/// The items of the states that accept some attribute.
fn items(trees: &Stepwise<Classes>, budget: &Budget) -> Result<FxHashMap<State, Item>, Stop> {
    let (automaton, classes) = (&trees.automaton, &*trees.classes);
    let mut accepted: FxHashMap<State, Vec<(Symbol, &Atom, Rank)>> = FxHashMap::default();
    let (mut rank, mut name) = (0, None);
    for class in classes.all() {
        let Class::Attribute(_, atom, _) = classes.class(class) else { continue };
        if atom.sorted_as() != name {
            (rank, name) = (rank + 1, atom.sorted_as());
        }
        for &side in automaton.sides_of(class) {
            budget.spend(4 * automaton.targets(side).len())?;
            for &state in automaton.targets(side) {
                accepted.entry(state).or_default().push((class, atom, rank));
            }
        }
    }
    let mut items = FxHashMap::default();
    for (state, attributes) in accepted {
        let wildcards: Vec<&Atom> =
            attributes.iter().map(|own| own.1).filter(|atom| atom.local.is_none()).collect();
        let mut item = Item::default();
        for &(class, atom, rank) in &attributes {
            if !wildcards.iter().any(|wildcard| wildcard.covers(atom)) {
                item.named.entry(rank).or_default().push(class);
            }
        }
        let named: usize = item.named.values().map(Vec::len).sum();
        item.has_others = automaton.sides_into(state).len() > named;
        items.insert(state, item);
    }
    Ok(items)
}

/// For each item that accepts more than its named attributes, adds one that accepts just those.
fn named_parts(
    items: &mut FxHashMap<State, Item>,
    grammar: &mut Grammar<Test>,
) -> FxHashMap<State, State> {
    let is_mixed = |(_, item): &(&State, &Item)| item.has_others && !item.named.is_empty();
    let mut mixed: Vec<State> = items.iter().filter(is_mixed).map(|(&state, _)| state).collect();
    mixed.sort_unstable();
    let mut parts = FxHashMap::default();
    for state in mixed {
        let (part, named) = (grammar.nonterminal(), items[&state].named.clone());
        for &class in named.values().flatten() {
            grammar.produce_leaf(part, class);
        }
        items.insert(part, Item { named, has_others: false });
        parts.insert(state, part);
    }
    parts
}

#[derive(Clone, Copy)]
struct Summary {
    has_named: bool,
    /// The last rank that can come next. After a later one, the model can no longer match.
    deadline: Rank,
}

/// A content model that is left after some attributes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Remainder {
    content: Content,
    /// Taking an attribute out of a repeated group writes that group out once more. So that this
    /// ends, it is done only for ranks from this one on.
    least_unrolled: Rank,
    /// How often a wildcard has left an attribute of a repeated group waiting. That is bounded too.
    waiting: u32,
}

/// The remainders of one content model, each with its steps to others by their numbers.
type Stages = Vec<(Remainder, Vec<(Child, usize)>)>;

/// What a step reads: a tree of a state, or only its attributes of one rank.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Child {
    item: State,
    rank: Option<Rank>,
}

/// One way to take an attribute out of a content model.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Float {
    item: State,
    rest: Content,
    is_unrolled: bool,
}

/// One way for a wildcard to take the next child, past the named attributes before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pass {
    item: State,
    rest: Content,
    /// Whether some attribute is left waiting, and whether that is one of a repeated group.
    leaves_waiting: bool,
    is_repeated: bool,
}

struct Floater<'a> {
    items: FxHashMap<State, Item>,
    named_parts: FxHashMap<State, State>,
    /// One for each content model, as far as they have been asked for.
    summaries: Vec<Summary>,
    leaves: FxHashMap<Child, State>,
    budget: &'a Budget,
}

impl Floater<'_> {
    /// Follows all ways to read attributes. The result is `None` if floating adds nothing to them.
    fn explore(
        &mut self,
        content: Content,
        contents: &mut Contents,
    ) -> Result<Option<Stages>, Stop> {
        if !self.summary(content, contents).has_named {
            return Ok(None);
        }
        let first = Remainder { content, least_unrolled: 0, waiting: 0 };
        let (mut stages, mut numbers) = (vec![(first, Vec::new())], FxHashMap::default());
        numbers.insert(first, 0);
        let (mut next, mut is_needed, mut step_count) = (0, false, 0);
        while let Some(&(from, _)) = stages.get(next) {
            for (child, to) in self.steps(from, contents, &mut is_needed)? {
                let number = *numbers.entry(to).or_insert(stages.len());
                if number == stages.len() {
                    stages.push((to, Vec::new()));
                }
                stages[next].1.push((child, number));
                step_count += 1;
            }
            let words = 16 * (step_count + contents.len() as u64);
            self.budget.allow_words(Limit::Rules, words, "the automaton of the attributes")?;
            next += 1;
        }
        Ok(is_needed.then_some(stages))
    }

    /// The steps that read one attribute. Sets `is_needed` if one of them is new, and so is not
    /// just the step of a child that stands first.
    fn steps(
        &mut self,
        from: Remainder,
        contents: &mut Contents,
        is_needed: &mut bool,
    ) -> Result<Vec<(Child, Remainder)>, Stop> {
        let (in_place, mut steps) = (contents.steps(from.content, self.budget)?, Vec::new());
        for &(item, content) in in_place.iter() {
            if self.items.get(&item).is_some_and(|item| item.has_others) {
                steps.push((Child { item, rank: None }, Remainder { content, ..from }));
            }
        }
        for Pass { item, rest, is_repeated, .. } in self.passes(from.content, contents)? {
            let mut own = in_place.iter().filter(|step| step.0 == item);
            let is_known = own.any(|&(_, after)| ends_in(after, rest, contents));
            if !is_known && (!is_repeated || from.waiting < MOST_WAITING) {
                *is_needed = true;
                let waiting = from.waiting + u32::from(is_repeated);
                steps.push((
                    Child { item, rank: None },
                    Remainder { content: rest, waiting, ..from },
                ));
            }
        }
        for rank in self.ranks(from.content, contents)? {
            for Float { item, rest, is_unrolled } in self.take_out(from.content, rank, contents)?.1
            {
                if is_unrolled && rank < from.least_unrolled {
                    continue;
                }
                if !*is_needed {
                    *is_needed = true;
                    for &(_, after) in in_place.iter().filter(|step| step.0 == item) {
                        *is_needed &= self.take_out(after, rank, contents)?.0 != rest;
                    }
                }
                let least_unrolled = if is_unrolled { rank + 1 } else { from.least_unrolled };
                let to = Remainder { content: rest, least_unrolled, ..from };
                steps.push((Child { item, rank: Some(rank) }, to));
            }
        }
        Ok(steps)
    }

    fn write(
        &mut self,
        rule: NodeRule,
        stages: &Stages,
        grammar: &mut Grammar<Test>,
    ) -> Result<(), Stop> {
        let states: Vec<State> = stages.iter().map(|_| grammar.nonterminal()).collect();
        grammar.rules.push(NodeRule { content: Content::EMPTY, target: states[0], ..rule });
        for ((remainder, steps), &from) in stages.iter().zip(&states) {
            let (children, _) = self.take_out(remainder.content, END, &mut grammar.contents)?;
            grammar.continue_with(from, children, rule.target);
            for &(child, to) in steps {
                let child = self.state_of(child, grammar);
                grammar.extend(from, child, states[to]);
            }
        }
        Ok(())
    }

    fn state_of(&mut self, child: Child, grammar: &mut Grammar<Test>) -> State {
        let item = &self.items[&child.item];
        let Some(rank) = child.rank.filter(|_| item.has_others || item.named.len() > 1) else {
            return child.item;
        };
        *self.leaves.entry(child).or_insert_with(|| {
            let state = grammar.nonterminal();
            for &class in &item.named[&rank] {
                grammar.produce_leaf(state, class);
            }
            state
        })
    }

    fn summary(&mut self, content: Content, contents: &Contents) -> Summary {
        // The parts of a model have smaller numbers than it has, so they are summarised first.
        while self.summaries.len() <= content.index() {
            let of = |part: Content| self.summaries[part];
            let both = |left, right, deadline: fn(Rank, Rank) -> Rank| Summary {
                has_named: of(left).has_named || of(right).has_named,
                deadline: deadline(of(left).deadline, of(right).deadline),
            };
            let summary = match contents[Content::new(self.summaries.len())] {
                Model::Item(state) if let Some(item) = self.items.get(&state) => {
                    Summary { has_named: !item.named.is_empty(), deadline: item.deadline() }
                }
                Model::Empty | Model::Nothing | Model::Item(_) => {
                    Summary { has_named: false, deadline: END }
                }
                Model::Sequence(left, right) | Model::Interleave(left, right) => {
                    both(left, right, Rank::min)
                }
                Model::Choice(left, right) => both(left, right, Rank::max),
                Model::Star(repeated) => Summary { deadline: END, ..of(repeated) },
            };
            self.summaries.push(summary);
        }
        self.summaries[content]
    }

    /// The parts of a model that name some attribute, each after its own parts.
    fn parts(&mut self, content: Content, contents: &Contents) -> Result<Vec<Content>, Stop> {
        let (mut found, mut pending) = (FxHashSet::default(), vec![content]);
        while let Some(part) = pending.pop() {
            self.budget.spend(16)?;
            if self.summary(part, contents).has_named && found.insert(part) {
                match contents[part] {
                    Model::Sequence(left, right)
                    | Model::Choice(left, right)
                    | Model::Interleave(left, right) => pending.extend([left, right]),
                    Model::Star(repeated) => pending.push(repeated),
                    Model::Empty | Model::Nothing | Model::Item(_) => {}
                }
            }
        }
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        Ok(found)
    }

    /// The ranks of the attributes that can come next.
    fn ranks(&mut self, content: Content, contents: &Contents) -> Result<BTreeSet<Rank>, Stop> {
        let (deadline, mut ranks) = (self.summary(content, contents).deadline, BTreeSet::new());
        for part in self.parts(content, contents)? {
            if let Model::Item(state) = contents[part] {
                ranks.extend(self.items[&state].named.range(..=deadline).map(|(&rank, _)| rank));
            }
        }
        Ok(ranks)
    }

    /// Each way for a wildcard to take the next attribute.
    fn passes(&mut self, content: Content, contents: &mut Contents) -> Result<Vec<Pass>, Stop> {
        // For each part, what it can match of named attributes alone, and its passes.
        let mut done: FxHashMap<Content, (Content, Vec<Pass>)> = FxHashMap::default();
        for part in self.parts(content, contents)? {
            let of = |part: Content, contents: &mut Contents| match done.get(&part) {
                Some(known) => Ok(known.clone()),
                None => {
                    let nothing =
                        if contents.is_nullable(part) { Content::EMPTY } else { Content::NOTHING };
                    Ok((nothing, self.passes_in_place(part, contents)?))
                }
            };
            let (named, mut passes) = match contents[part] {
                Model::Item(state) => {
                    let named =
                        self.named_parts.get(&state).map_or(part, |&own| contents.item(own));
                    (named, self.passes_in_place(part, contents)?)
                }
                Model::Sequence(first, second) | Model::Interleave(first, second) => {
                    let ((before, mut passes), (after, later)) =
                        (of(first, contents)?, of(second, contents)?);
                    for pass in &mut passes {
                        pass.rest = joined(pass.rest, second, contents);
                    }
                    for pass in later {
                        let leaves_waiting = pass.leaves_waiting || before != Content::EMPTY;
                        passes.push(Pass {
                            rest: joined(before, pass.rest, contents),
                            leaves_waiting,
                            ..pass
                        });
                    }
                    (joined(before, after, contents), passes)
                }
                Model::Choice(left, right) => {
                    let ((left, passes), (right, more)) =
                        (of(left, contents)?, of(right, contents)?);
                    (contents.choice(left, right), [passes, more].concat())
                }
                Model::Star(repeated) => {
                    let (named, mut passes) = of(repeated, contents)?;
                    for pass in &mut passes {
                        pass.rest = joined(pass.rest, part, contents);
                        pass.is_repeated |= pass.leaves_waiting;
                    }
                    (contents.star(named), passes)
                }
                Model::Empty | Model::Nothing => (part, Vec::new()),
            };
            passes.retain(|pass| pass.rest != Content::NOTHING);
            passes.sort_unstable();
            passes.dedup();
            self.budget.spend(16 * passes.len())?;
            done.insert(part, (named, passes));
        }
        Ok(done.remove(&content).map_or_else(Vec::new, |(_, passes)| passes))
    }

    /// The passes of the wildcards that stand first in a model.
    fn passes_in_place(
        &self,
        content: Content,
        contents: &mut Contents,
    ) -> Result<Vec<Pass>, Stop> {
        let mut passes = Vec::new();
        for &(item, rest) in contents.steps(content, self.budget)?.iter() {
            if self.items.get(&item).is_some_and(|item| item.has_others) {
                passes.push(Pass { item, rest, leaves_waiting: false, is_repeated: false });
            }
        }
        Ok(passes)
    }

    /// Returns the model without the attributes that have expired before `rank`, and each way to
    /// take an attribute of that rank out of it.
    fn take_out(
        &mut self,
        content: Content,
        rank: Rank,
        contents: &mut Contents,
    ) -> Result<(Content, Vec<Float>), Stop> {
        let mut done: FxHashMap<Content, (Content, Vec<Float>)> = FxHashMap::default();
        for part in self.parts(content, contents)? {
            let of = |part: Content| done.get(&part).cloned().unwrap_or((part, Vec::new()));
            let (left_over, mut floats) = match contents[part] {
                Model::Item(state) => {
                    let item = &self.items[&state];
                    let float = Float { item: state, rest: Content::EMPTY, is_unrolled: false };
                    let floats = if item.named.contains_key(&rank) { vec![float] } else { vec![] };
                    (if item.deadline() < rank { Content::NOTHING } else { part }, floats)
                }
                Model::Sequence(first, second) | Model::Interleave(first, second) => {
                    let ((first, mut floats), (second, later)) = (of(first), of(second));
                    for float in &mut floats {
                        float.rest = joined(float.rest, second, contents);
                    }
                    for float in later {
                        floats.push(Float { rest: joined(first, float.rest, contents), ..float });
                    }
                    (joined(first, second, contents), floats)
                }
                Model::Choice(left, right) => {
                    let ((left, floats), (right, more)) = (of(left), of(right));
                    (contents.choice(left, right), [floats, more].concat())
                }
                Model::Star(repeated) => {
                    let (repeated, mut floats) = of(repeated);
                    let star = contents.star(repeated);
                    for float in &mut floats {
                        let after = joined(float.rest, star, contents);
                        float.rest = joined(star, after, contents);
                        float.is_unrolled |= float.rest != star;
                    }
                    (star, floats)
                }
                Model::Empty | Model::Nothing => (part, Vec::new()),
            };
            floats.retain(|float| float.rest != Content::NOTHING);
            floats.sort_unstable();
            floats.dedup();
            self.budget.spend(16 * floats.len())?;
            done.insert(part, (left_over, floats));
        }
        Ok(done.remove(&content).unwrap_or((content, Vec::new())))
    }
}

impl Item {
    /// The last rank at which it can still match.
    fn deadline(&self) -> Rank {
        self.named.keys().next_back().copied().filter(|_| !self.has_others).unwrap_or(END)
    }
}

/// The sequence of two models, in which `x*, x*` is `x*`.
fn joined(first: Content, second: Content, contents: &mut Contents) -> Content {
    let follows = match contents[second] {
        Model::Sequence(next, _) => next,
        _ => second,
    };
    if first == follows && matches!(contents[first], Model::Star(_)) {
        second
    } else {
        contents.then(first, second)
    }
}

/// Whether `whole` is `end` after parts that may be empty, so that it matches all that `end` does.
fn ends_in(mut whole: Content, end: Content, contents: &Contents) -> bool {
    while whole != end {
        match contents[whole] {
            Model::Sequence(first, rest) if contents.is_nullable(first) => whole = rest,
            _ => return false,
        }
    }
    true
}
