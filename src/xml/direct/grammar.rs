//! One or two schemas as content models over common letters.
//!
//! Each declared element is a *type*, with a model for its content. The start of a schema is one
//! more type, whose content is the root. What no document can hold is left out here, so a letter of
//! a model really occurs in one of its words.

use super::count::Times;
use super::derive::{Reach, Replaced};
use super::letters::{Kind, Letter, Letters, SetId};
use super::models::{Leaf, ModelId, Models, Takes, TypeId};
use super::strings::{Example, Strings, ValuesId};
use super::twins::{Side, twins};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::xml::datatypes::{Identity, Values, XML_NAMESPACE, is_tidy};
use crate::xml::schema::{ElementId, Pattern, PatternId, Patterns, Schema};
use rustc_hash::FxHashMap;

/// The cost of an element or an attribute. Searches find the cheapest document.
pub const NODE: u64 = 4;
/// The cost of a value for which no example is known, which exceeds that of any real document.
pub const DOUBT: u64 = 1 << 44;

pub struct Grammar<'a> {
    pub letters: Letters,
    pub models: Models,
    pub strings: Strings,
    pub budget: &'a Budget,
    /// The content of each type.
    pub contents: Vec<ModelId>,
    /// For each schema, the type of its start. Those of its elements follow.
    pub starts: Vec<TypeId>,
    /// Whether values need examples. A validator has the document's own.
    needs_examples: bool,
    /// What an attribute costs beyond a node, if it refers to something that must exist too.
    surcharges: FxHashMap<Letter, u64>,
    with_strings: Replaced,
    /// For each element of the right schema, the left one whose type it has if they are alike.
    twins: Vec<Option<ElementId>>,
}

impl<'a> Grammar<'a> {
    pub fn new(
        schemas: &[&Schema],
        needs_examples: bool,
        budget: &'a Budget,
    ) -> Result<Grammar<'a>, Stop> {
        let letters = Letters::new(schemas);
        let mut surcharges = FxHashMap::default();
        for (_, (uri, local), identity) in schemas.iter().flat_map(|own| &own.identities) {
            let surcharge = match identity {
                Identity::Id => continue,
                Identity::Reference | Identity::References => 10 * NODE,
                Identity::Entity | Identity::Entities => 500 * NODE,
            };
            surcharges.insert(letters.find(Kind::Attribute, uri, local), surcharge);
        }
        let (strings, contents, starts, with_strings) = Default::default();
        let mut grammar = Grammar {
            models: Models::new(&letters),
            letters,
            strings,
            budget,
            contents,
            starts,
            needs_examples,
            surcharges,
            with_strings,
            twins: Vec::new(),
        };
        let mut sides = Vec::new();
        for &schema in schemas {
            let (leaves, Grammar { letters, models, .. }) = (grammar.leaves(schema)?, &mut grammar);
            let names =
                schema.elements.iter().map(|own| letters.matching(Kind::Element, &own.name));
            sides.push(Side {
                schema,
                leaves,
                names: names.map(|own| models.sets.of(own)).collect(),
            });
        }
        grammar.add(&sides[0], &[])?;
        if let [left, right] = &sides[..] {
            let twins = twins([left, right], budget)?;
            grammar.add(right, &twins)?;
            grammar.twins = twins;
        }
        Ok(grammar)
    }

    /// The declaration that a type of the schema of this number is, unless it is the start.
    pub fn element(&self, schema: usize, of: TypeId) -> Option<ElementId> {
        match of.index().checked_sub(self.starts[schema].index()) {
            Some(number) => number.checked_sub(1).map(ElementId::new),
            None => {
                self.twins.iter().position(|&own| own == self.element(0, of)).map(ElementId::new)
            }
        }
    }

    pub fn check_size(&self) -> Result<(), Stop> {
        self.budget.allow_words(Limit::Nodes, self.models.words(), "the content models")
    }

    fn add(&mut self, side: &Side, twins: &[Option<ElementId>]) -> Result<(), Stop> {
        let (start, schema, mut models) =
            (TypeId::new(self.contents.len()), side.schema, side.leaves.clone());
        let costs = self.element_costs(schema, &models)?;
        for id in PatternId::range(schema.patterns.len()) {
            let of = |parts: &[PatternId]| Vec::from_iter(parts.iter().map(|&part| models[part]));
            models[id] = match &schema.patterns[id] {
                Pattern::Element(element) if costs[*element] == u64::MAX => Models::NOTHING,
                Pattern::Element(element) => {
                    let twin = twins.get(element.index()).copied().flatten();
                    let number = twin.map_or(start.index() + element.index(), ElementId::index);
                    let (letters, takes) =
                        (side.names[*element], Takes::Element(TypeId::new(number + 1)));
                    self.models.leaf(Leaf { letters, takes, cost: costs[*element] })
                }
                Pattern::Choice(branches) => {
                    let mut parts = of(branches);
                    for (part, &branch) in parts.iter_mut().zip(branches) {
                        if let Pattern::OneOrMore(inner) = schema.patterns[branch]
                            && branches.contains(&Patterns::EMPTY)
                        {
                            *part = self.models.star(models[inner]);
                        }
                    }
                    self.choice_of_values(parts)?
                }
                Pattern::Group(parts) => self.models.sequence(of(parts)),
                Pattern::Interleave(parts) => self.models.interleave(of(parts)),
                Pattern::OneOrMore(inner) => self.models.plus(models[*inner]),
                _ => models[id],
            };
            self.budget.spend(16)?;
            self.check_size()?;
        }
        self.starts.push(start);
        self.contents.push(models[schema.start]);
        for element in &schema.elements {
            // Even white space is content to a DTD's `EMPTY`.
            let void =
                if element.is_void { self.data(Values::exactly(""))? } else { Models::EMPTY };
            self.contents.push(self.models.interleave([models[element.content], void]));
        }
        Ok(())
    }

    /// The model of each pattern that has no parts and is no element.
    fn leaves(&mut self, schema: &Schema) -> Result<Vec<ModelId>, Stop> {
        let is_erased = |&letter: &Letter| {
            let label = self.letters.label(letter);
            schema.erased.iter().any(|own| {
                // The prefix `xml` counts as a part of the name.
                let is_anywhere = own.uri.is_none() && label.uri.as_deref() != Some(XML_NAMESPACE);
                label.local.as_ref() == Some(&own.local) && (is_anywhere || own.uri == label.uri)
            })
        };
        let erased = self.models.sets.of(self.letters.of_kind(Kind::Attribute).filter(is_erased));
        let mut models = Vec::new();
        for id in PatternId::range(schema.patterns.len()) {
            models.push(match &schema.patterns[id] {
                Pattern::Empty => Models::EMPTY,
                Pattern::Text => {
                    let text = self.text();
                    self.models.star(text)
                }
                Pattern::Data(values) => self.data(values.clone())?,
                Pattern::Attribute(names, values) => {
                    let letters =
                        self.models.sets.of(self.letters.matching(Kind::Attribute, names));
                    let attribute = self.attribute(letters, values.clone())?;
                    self.models.erase(attribute, erased)
                }
                _ => Models::NOTHING,
            });
        }
        Ok(models)
    }

    /// The cost of the smallest tree of each element. Costs only fall, round by round.
    fn element_costs(&self, schema: &Schema, leaves: &[ModelId]) -> Result<Vec<u64>, Stop> {
        let mut elements = vec![u64::MAX; schema.elements.len()];
        let mut patterns: Vec<u64> =
            leaves.iter().map(|&own| self.models.summary(own).cost).collect();
        // The largest cost means "no tree", so a sum that is merely huge stays below it.
        let add = |one: u64, other: u64| match one.max(other) {
            u64::MAX => u64::MAX,
            _ => one.saturating_add(other).min(u64::MAX - 1),
        };
        loop {
            self.budget.spend(4 * patterns.len())?;
            for id in PatternId::range(patterns.len()) {
                patterns[id] = match &schema.patterns[id] {
                    Pattern::Element(element) => elements[*element],
                    Pattern::Choice(branches) => {
                        branches.iter().map(|&own| patterns[own]).fold(u64::MAX, u64::min)
                    }
                    Pattern::Group(parts) | Pattern::Interleave(parts) => {
                        parts.iter().map(|&own| patterns[own]).fold(0, add)
                    }
                    Pattern::OneOrMore(inner) => patterns[*inner],
                    _ => patterns[id],
                };
            }
            let next: Vec<u64> =
                schema.elements.iter().map(|own| add(NODE, patterns[own.content])).collect();
            if next == elements {
                return Ok(elements);
            }
            elements = next;
        }
    }

    pub fn text(&mut self) -> ModelId {
        let letters = self.models.sets.of([Letters::TEXT]);
        self.models.leaf(Leaf { letters, takes: Takes::Text, cost: NODE - 1 })
    }

    fn data(&mut self, values: Values) -> Result<ModelId, Stop> {
        let (letters, set) = (self.models.sets.of([Letters::TEXT]), self.strings.intern(values));
        let Some(cost) = self.cost_of_set(Letters::STRING, set)? else {
            return Ok(Models::NOTHING);
        };
        Ok(self.models.leaf(Leaf { letters, takes: Takes::Data(set), cost }))
    }

    pub fn attribute(&mut self, letters: SetId, values: Values) -> Result<ModelId, Stop> {
        let letter = self.letters.plainest(self.models.sets.members(letters));
        let set = self.strings.intern(values);
        let Some(cost) = self.cost_of_set(letter, set)? else { return Ok(Models::NOTHING) };
        Ok(self.models.leaf(Leaf { letters, takes: Takes::Attribute(set), cost }))
    }

    /// The cost of an attribute with some value of the set, unless the set is empty.
    fn cost_of_set(&mut self, letter: Letter, set: ValuesId) -> Result<Option<u64>, Stop> {
        if !self.needs_examples {
            return Ok(Some(NODE));
        }
        Ok(self.strings.example(set, self.budget)?.map(|example| self.cost(letter, &example)))
    }

    /// The cost of an attribute, or of the one string, with this value.
    pub fn cost(&self, letter: Letter, example: &Example) -> u64 {
        let Example::Known(value) = example else { return DOUBT };
        // Validators disagree about stray white space, so a witness avoids it if it can.
        let untidiness = if is_tidy(value) { 0 } else { 50 * NODE };
        untidiness
            + match letter {
                Letters::STRING if value.is_empty() => 0,
                Letters::STRING => NODE - 1,
                _ => NODE + self.surcharges.get(&letter).unwrap_or(&0),
            }
    }

    /// A choice, in which all values become one set.
    fn choice_of_values(&mut self, branches: Vec<ModelId>) -> Result<ModelId, Stop> {
        let (mut others, mut sets) = (Vec::new(), Vec::new());
        for branch in branches {
            match self.models.as_leaf(branch).map(|leaf| leaf.takes) {
                Some(Takes::Data(set)) => sets.push(set),
                _ => others.push(branch),
            }
        }
        if !sets.is_empty() {
            others.push(self.data(self.strings.union(sets))?);
        }
        Ok(self.models.choice(others))
    }

    /// The contents of a type and of its `rivals`, in a form in which they can be compared.
    pub fn comparable(
        &mut self,
        own: TypeId,
        rivals: &[TypeId],
    ) -> Result<(ModelId, Vec<ModelId>), Stop> {
        let mut all: Vec<_> = [own].iter().chain(rivals).map(|&of| self.contents[of]).collect();
        if all.iter().any(|&content| self.models.summary(content).has_data) {
            for content in &mut all {
                *content = self.with_string(*content)?;
            }
        }
        Ok((all.remove(0), all))
    }

    /// Rewrites a content so that each word has either a child element or the one string. An
    /// element with nothing in it has the string `""`, and white space also counts as nothing.
    fn with_string(&mut self, content: ModelId) -> Result<ModelId, Stop> {
        if let Some(&known) = self.with_strings.get(&content) {
            return Ok(known);
        }
        let (attributes, elements) = (self.models.attributes, self.models.elements);
        let mut childless = vec![(self.models.restrict(content, attributes), Values::blank())];
        for leaf in self.models.takers(&[content], Letters::TEXT, Reach::Anywhere) {
            let token = self.models.token(Letters::TEXT, Reach::Anywhere, &[leaf]);
            let rest = self.models.derive(content, token);
            let values = match self.models.as_leaf(leaf).map(|leaf| leaf.takes) {
                Some(Takes::Data(set)) => self.strings[set].clone(),
                _ => Values::any(),
            };
            childless.push((self.models.restrict(rest, attributes), values));
        }
        childless.sort_by_key(|&(rest, _)| rest);
        let string = self.models.sets.of([Letters::STRING]);
        let mut branches = vec![self.models.counter(elements).keep(content, Times::at_least(1))];
        for same in childless.chunk_by(|one, other| one.0 == other.0) {
            let values = Values::union(same.iter().map(|(_, values)| values.clone()));
            let parts = [same[0].0, self.attribute(string, values)?];
            branches.push(self.models.interleave(parts));
        }
        let rewritten = self.models.choice(branches);
        self.with_strings.insert(content, rewritten);
        Ok(rewritten)
    }

    /// The sets of values that some leaves take.
    pub fn value_sets(&self, leaves: &[ModelId]) -> Vec<ValuesId> {
        let set = |&leaf: &ModelId| match self.models.as_leaf(leaf)?.takes {
            Takes::Attribute(set) | Takes::Data(set) => Some(set),
            Takes::Text | Takes::Element(_) => None,
        };
        let mut sets: Vec<ValuesId> = leaves.iter().filter_map(set).collect();
        sets.sort_unstable();
        sets.dedup();
        sets
    }

    /// The types of the elements that some leaves take.
    pub fn types(&self, leaves: &[ModelId]) -> Vec<TypeId> {
        let mut types: Vec<TypeId> = leaves.iter().filter_map(|&leaf| self.type_of(leaf)).collect();
        types.sort_unstable();
        types.dedup();
        types
    }

    /// The type of a leaf, if it takes an element and cares what is in it.
    pub fn type_of(&self, leaf: ModelId) -> Option<TypeId> {
        match self.models.as_leaf(leaf)?.takes {
            Takes::Element(of) if of != TypeId::ANY => Some(of),
            _ => None,
        }
    }

    /// Whether a leaf takes a value. One that asks nothing of values does.
    #[inline]
    pub fn takes_value(&self, leaf: ModelId, holds: impl Fn(ValuesId) -> bool) -> bool {
        match self.models.as_leaf(leaf).map(|leaf| leaf.takes) {
            Some(Takes::Attribute(set) | Takes::Data(set)) => holds(set),
            _ => true,
        }
    }
}
