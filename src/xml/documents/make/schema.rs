//! A schema as a grammar.
//!
//! Each element of the schema is a nonterminal. Its label leads into the states of its attributes,
//! which `attributes` works out, and each of those states goes on with a content model for the
//! children that may follow.

use super::attributes::Attributes;
use crate::automaton::State;
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::{Id, Names};
use crate::unranked::{Content, Grammar, Head, Model};
use crate::xml::classes::{Atom, Classes, Facts, Reading, Test};
use crate::xml::datatypes::Values;
use crate::xml::documents::language::Documents;
use crate::xml::schema::{Dialect, Element, NameClass, Pattern, PatternId, Patterns, Schema};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

struct Translator<'a> {
    grammar: Grammar<Test>,
    attributes: Attributes<'a>,
    dialect: Dialect,
    budget: &'a Budget,
    /// The states of the elements, as far as they are needed, and those that are still to be
    /// written.
    elements: Vec<Option<State>>,
    pending: Vec<(usize, State)>,
    /// The state of the leaves that match any of some attribute patterns.
    leaves: FxHashMap<Vec<PatternId>, State>,
    children: FxHashMap<PatternId, Children>,
    /// What the interleaves so far will cost, in rules.
    interleaved: u64,
}

/// What a pattern without attributes matches.
#[derive(Clone, Copy)]
struct Children {
    content: Content,
    /// No children are the text `""`, which a datatype may take.
    takes_no_text: bool,
}

impl Documents {
    pub fn of_schema(schema: Schema, budget: &Budget) -> Result<Documents, Refusal> {
        schema.patterns.require_shallow()?;
        let (facts, grammar) = (Arc::new(Facts::of(&schema)), Grammar::new(Names::default()));
        let (pending, leaves, children) = Default::default();
        let (attributes, elements) =
            (Attributes::new(schema.patterns, budget), vec![None; schema.elements.len()]);
        let mut translator = Translator {
            grammar,
            attributes,
            dialect: schema.dialect,
            budget,
            elements,
            pending,
            leaves,
            children,
            interleaved: 0,
        };
        let single = translator.attributes.with_single_names()?;
        let roots = translator.children(schema.start)?.content;
        while let Some((element, state)) = translator.pending.pop() {
            let element = &schema.elements[element];
            translator.element(element, single[element.content], state)?;
        }
        // The roots are final themselves, so that each stays one nonterminal.
        let starts = translator.grammar.contents.steps(roots, budget)?;
        let starts: Vec<State> = starts.iter().map(|&(root, _)| root).collect();
        let (grammar, reading) = (translator.grammar, Reading::of_schema(schema.dialect));
        let tests = Vec::from_iter(grammar.tests());
        let classes = Classes::new(reading, vec![Arc::clone(&facts)], &[], &tests, budget)?;
        let trees = grammar.finish(&starts, &[], classes, &[], budget)?.trimmed(budget)?;
        Ok(Documents { checked: facts.is_dtd.then_some(facts), ..Documents::new(trees) })
    }
}

impl Translator<'_> {
    fn element(
        &mut self,
        element: &Element,
        pattern: PatternId,
        target: State,
    ) -> Result<(), Stop> {
        let mut free = Vec::new();
        let tied = self.attributes.set_aside(pattern, &mut free)?;
        free.sort_unstable();
        let free = (!free.is_empty()).then(|| self.leaf(free));
        let first = self.grammar.nonterminal();
        for head in self.heads(&element.name, None) {
            self.grammar.produce(first, head, Content::EMPTY);
        }
        let (mut states, mut pending) =
            (FxHashMap::from_iter([(tied, first)]), vec![(tied, first)]);
        while let Some((pattern, from)) = pending.pop() {
            if let Some(free) = free {
                self.grammar.extend(from, free, from);
            }
            let content = self.attributes.content(pattern)?;
            let content = if element.is_void {
                self.children(content)?.content
            } else {
                self.spaced(content)?
            };
            self.grammar.continue_with(from, content, target);
            for &attribute in self.attributes.inside(pattern).iter() {
                let rest = self.attributes.after(pattern, attribute)?;
                if rest != Patterns::NOT_ALLOWED {
                    let to = *states.entry(rest).or_insert_with(|| {
                        pending.push((rest, self.grammar.nonterminal()));
                        pending[pending.len() - 1].1
                    });
                    let leaf = self.leaf(vec![attribute]);
                    self.grammar.extend(from, leaf, to);
                }
            }
        }
        Ok(())
    }

    fn leaf(&mut self, attributes: Vec<PatternId>) -> State {
        if let Some(&known) = self.leaves.get(&attributes) {
            return known;
        }
        let state = self.grammar.nonterminal();
        for &attribute in &attributes {
            if let Pattern::Attribute(names, values) = &self.attributes.patterns[attribute] {
                for head in self.heads(names, Some(values)) {
                    self.grammar.produce(state, head, Content::EMPTY);
                }
            }
        }
        self.leaves.insert(attributes, state);
        state
    }

    /// Heads that together have just these names, for elements or for attributes with these
    /// `values`. An exception to an exception gets a head of its own.
    fn heads(&self, names: &NameClass, values: Option<&Values>) -> Vec<Head<Test>> {
        let test = |atom: Atom, is_excepted: bool| match values {
            None => Test::Element(atom),
            Some(_) if is_excepted => Test::Attribute(atom, Values::any()),
            Some(values) => Test::Attribute(atom, values.clone()),
        };
        let parts = |name: &'_ NameClass| match name {
            NameClass::Name { local, .. } if self.dialect == Dialect::Dtd => {
                (Atom::written(local, values.is_some()), None)
            }
            NameClass::Name { uri, local } => (Atom::expanded(Some(uri), Some(local)), None),
            NameClass::Namespace { uri, except } => {
                (Atom::expanded(Some(uri), None), except.clone())
            }
            NameClass::Any { except } => (Atom::default(), except.clone()),
            NameClass::Choice(_) => (Atom::default(), None),
        };
        let head = |atom: Atom| Head::of(test(atom, false));
        let mut heads = Vec::new();
        for (atom, except) in names.alternatives().into_iter().map(parts) {
            let mut own = head(atom);
            for (atom, spared) in except.iter().flat_map(|except| except.alternatives()).map(parts)
            {
                own.except.push(test(atom, true));
                let is_kept = |name: &&NameClass| match name {
                    NameClass::Name { uri, local } => names.contains(uri, local),
                    _ => false,
                };
                let spared = spared.iter().flat_map(|spared| spared.alternatives()).filter(is_kept);
                heads.extend(spared.map(|name| head(parts(name).0)));
            }
            heads.push(own);
        }
        heads
    }

    /// All the content of an element, where white space alone counts as nothing, and nothing as
    /// `""`.
    fn spaced(&mut self, pattern: PatternId) -> Result<Content, Stop> {
        let Children { content, takes_no_text } = self.children(pattern)?;
        let (any, steps) =
            (self.text(Values::any()), self.grammar.contents.steps(content, self.budget)?);
        let contents = &self.grammar.contents;
        let takes_any = steps.iter().any(|&(child, rest)| {
            contents[any] == Model::Item(child) && contents.is_nullable(rest)
        });
        let blank = if contents.is_nullable(content) && !takes_any {
            self.text(Values::blank())
        } else {
            Content::NOTHING
        };
        let content = self.grammar.contents.choice(content, blank);
        Ok(if takes_no_text { self.grammar.contents.optional(content) } else { content })
    }

    fn text(&mut self, values: Values) -> Content {
        // Where a DTD takes text, it takes escaped white space too.
        let mut tests = Vec::from_iter(values.is_any().then_some(Test::Escape));
        tests.push(Test::Text(values));
        self.grammar.node(Head { among: Some(tests), except: Vec::new() }, Content::EMPTY)
    }

    fn children(&mut self, pattern: PatternId) -> Result<Children, Stop> {
        if let Some(&known) = self.children.get(&pattern) {
            return Ok(known);
        }
        let shape = self.attributes.patterns[pattern].clone();
        let parts: Vec<Children> =
            shape.parts().iter().map(|&part| self.children(part)).collect::<Result<_, _>>()?;
        self.budget.spend(8 + parts.len())?;
        let contents: Vec<Content> = parts.iter().map(|part| part.content).collect();
        let content = match &shape {
            Pattern::Empty => Content::EMPTY,
            Pattern::NotAllowed | Pattern::Attribute(..) => Content::NOTHING,
            Pattern::Text => {
                let text = self.text(Values::any());
                self.grammar.contents.star(text)
            }
            Pattern::Data(values) => self.text(values.clone()),
            Pattern::Element(element) => {
                let state = *self.elements[element.index()].get_or_insert_with(|| {
                    self.pending.push((element.index(), self.grammar.nonterminal()));
                    self.pending[self.pending.len() - 1].1
                });
                self.grammar.contents.item(state)
            }
            Pattern::Choice(_) => self.choice(&contents),
            Pattern::Group(_) => self.grammar.contents.sequence(contents.into_iter()),
            Pattern::Interleave(_) => self.interleave(&contents)?,
            Pattern::OneOrMore(_) => self.repeated(contents[0]),
        };
        let takes_no_text = match &shape {
            Pattern::Data(values) => values.contains("", &|_| None),
            Pattern::Group(_) | Pattern::Interleave(_) => {
                parts.iter().all(|part| part.takes_no_text)
            }
            _ => {
                self.grammar.contents.is_nullable(content)
                    || parts.iter().any(|part| part.takes_no_text)
            }
        };
        self.children.insert(pattern, Children { content, takes_no_text });
        Ok(Children { content, takes_no_text })
    }

    /// `(x+)?` is `x*`, which has a state less.
    fn choice(&mut self, branches: &[Content]) -> Content {
        let contents = &mut self.grammar.contents;
        if let [Content::EMPTY, only] = *branches
            && let Model::Sequence(once, more) = contents[only]
            && contents[more] == Model::Star(once)
        {
            return more;
        }
        branches.iter().fold(Content::NOTHING, |others, &branch| contents.choice(others, branch))
    }

    /// Under a repetition, a choice needs no `?` or `*` of its own: `(text* | a)+` is
    /// `(text | a)*`.
    fn repeated(&mut self, repeated: Content) -> Content {
        let contents = &mut self.grammar.contents;
        let (mut pending, mut bare) = (vec![repeated], Content::NOTHING);
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            match contents[part] {
                _ if !seen.insert(part) => {}
                Model::Empty => {}
                Model::Choice(left, right) => pending.extend([right, left]),
                Model::Star(inner) => pending.push(inner),
                _ => bare = contents.choice(bare, part),
            }
        }
        if contents.is_nullable(repeated) { contents.star(bare) } else { contents.plus(bare) }
    }

    /// The states of the branches multiply, which can be told before they are built.
    fn interleave(&mut self, branches: &[Content]) -> Result<Content, Stop> {
        let (mut states, mut steps) = (1u64, 0);
        for &branch in branches {
            let (mut seen, mut pending, mut most) =
                (FxHashSet::from_iter([branch]), vec![branch], 0);
            while let Some(content) = pending.pop() {
                let own = self.grammar.contents.steps(content, self.budget)?;
                most = most.max(own.len() as u64);
                pending.extend(own.iter().map(|&(_, rest)| rest).filter(|&rest| seen.insert(rest)));
            }
            (states, steps) = (states.saturating_mul(seen.len() as u64), steps + most);
        }
        // Such a rule takes far more memory on its way than one that is read from a file.
        self.interleaved = self.interleaved.saturating_add(states.saturating_mul(16 * steps));
        self.budget.allow(Limit::Rules, self.interleaved, "the automaton of an interleave")?;
        Ok(self.grammar.contents.interleave(branches))
    }
}
