//! A witness that is a real document, and one that other validators confirm if there is such a one.

use super::identities::identity_fault;
use super::order::Kind;
use super::outline::Outline;
use super::search::Search;
use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::term::{Dag, Expression, Node, Symbol, Witness};
use crate::unranked::grammar::Grammar;
use crate::unranked::labels::{Head, Labels, Test};
use crate::unranked::language::Language;
use crate::xml::classes::{self as schema, Atom, Class, Classes, Facts, Label, Reading};
use crate::xml::datatypes::{Identity, Values, is_tidy};
use std::sync::Arc;

/// Two automata over the same classes, of which the left is to accept and the right to refuse.
#[derive(Clone, Copy)]
pub struct Sides<'a> {
    pub left: &'a Automaton,
    pub right: Option<&'a Automaton>,
    pub labels: &'a Arc<Labels>,
    pub classes: &'a Classes,
    pub checked: Option<&'a Facts>,
    pub budget: &'a Budget,
}

/// A document of the left automaton that the right one rejects, if there is one.
pub fn outside(
    [left, right]: [&Automaton; 2],
    labels: &Arc<Labels>,
    checked: Option<&Facts>,
    budget: &Budget,
) -> Result<Option<Witness>, Refusal> {
    let Some(classes) = &labels.documents else { return Ok(None) };
    let sides = Sides { left, right: Some(right), labels, classes, checked, budget };
    let find = |left: &Automaton| {
        let search = Search::run([left, right], costs(classes), false, budget)?;
        search
            .refused
            .first()
            .map(|refused| sides.document(&search.dag, refused.tree.node))
            .transpose()
    };
    let Some(mut found) = find(left)? else { return Ok(None) };
    for has_ids in [true, false] {
        if sides.lacks_ids(&found) {
            let other = sides.narrowed(has_ids).and_then(|narrowed| find(&narrowed));
            found =
                optional(other)?.flatten().filter(|other| !sides.lacks_ids(other)).unwrap_or(found);
        }
    }
    Ok(Some(witness(&found)))
}

/// A second attempt may fail, since there is an answer already.
pub fn optional<T>(attempt: Result<T, Refusal>) -> Result<Option<T>, Refusal> {
    match attempt {
        Err(Refusal::Said(..) | Refusal::Stopped(Stop::Exceeded { .. })) => Ok(None),
        other => other.map(Some),
    }
}

pub fn witness(tree: &Expression) -> Witness {
    let mut dag = Dag::default();
    Witness { root: dag.add_expression(tree), dag, signature: tree.signature().clone() }
}

/// From this cost on, a class is one that other validators may not confirm.
pub const AWKWARD: u64 = 200;

/// A node costs about 4, and more the more can go wrong with it.
pub fn costs(classes: &Classes) -> impl Iterator<Item = (Symbol, Kind, u64)> {
    let cost = |class: Symbol| match classes.class(class) {
        Class::Attribute(.., cell) | Class::Text { cell, .. } if cell.example.is_none() => 1 << 44,
        Class::Element(atom) => 4 + u64::from(!atom.is_single(classes.reading)),
        Class::Text { is_blank, .. } => 3 + 3 * u64::from(is_blank),
        Class::Attribute(_, atom, cell) => {
            let name = atom.name(true);
            let types = classes.facts.iter().filter_map(|facts| facts.identities.get(name.written));
            let identity = match types.flat_map(|elements| elements.values()).max() {
                Some(Identity::Entity | Identity::Entities) => 2000,
                Some(Identity::Reference | Identity::References) => 40,
                _ => 0,
            };
            let spelling = match name.declared_prefix() {
                Some(_) => AWKWARD,
                None => u64::from(!atom.is_single(classes.reading) || name.written.contains(':')),
            };
            4 + identity
                + spelling
                + if cell
                    .example
                    .as_deref()
                    .is_some_and(|value| !is_tidy(value) || has_markup(value))
                {
                    8000
                } else {
                    0
                }
        }
    };
    classes.all().map(move |class| (class, Kind::of(classes, class), cost(class)))
}

fn has_markup(value: &str) -> bool {
    value.contains(['&', '<'])
}

impl Sides<'_> {
    /// The document for a well-formed binary tree.
    pub fn document(&self, binary: &Dag, root: Node) -> Result<Expression, Refusal> {
        let fits = |tree: &Expression| {
            let arranged = self.classes.arrange(tree, self.budget)?;
            let accepts = |automaton| {
                self.labels.accepts(automaton, &arranged.tree, &arranged.classes, self.budget)
            };
            Ok(accepts(self.left)? && !self.right.map_or(Ok(false), accepts)?)
        };
        let mut outline = Outline::new(binary, root, self.classes, self.budget)?;
        if !fits(&outline.tree())? {
            let message = "the answer depends on where an attribute of an unknown name stands among the others";
            return Err(Refusal::Said(
                message.into(),
                "attributes are sorted by name, so put `\"@*\"*` on both sides of one",
            ));
        }
        outline.repair(self.checked, &fits)?;
        Ok(outline.tree())
    }

    pub fn lacks_ids(&self, tree: &Expression) -> bool {
        let facts = self.checked.or(self.classes.facts.first().map(|facts| &**facts));
        facts.and_then(|facts| identity_fault(facts, tree, &entities(tree))).is_some()
    }

    /// The left language, with an ID somewhere or else with no reference anywhere.
    pub fn narrowed(&self, has_ids: bool) -> Result<Automaton, Refusal> {
        let write = |grammar: &mut Grammar| {
            let (any, holder) = (grammar.any(), grammar.nonterminal());
            let others = grammar.contents.star(any);
            let listed = self
                .checked
                .or(self.classes.facts.first().map(|facts| &**facts))
                .map(Facts::listed);
            let mut holders: Vec<(&str, Vec<Test>)> = Vec::new();
            for (attribute, element, _) in
                listed.into_iter().flatten().filter(|(.., own)| (*own == Identity::Id) == has_ids)
            {
                holders.extend(
                    holders
                        .last()
                        .is_none_or(|last| last.0 != attribute)
                        .then(|| (attribute, Vec::new())),
                );
                let element = schema::Test::Element(Atom::new(
                    None,
                    Some(element).filter(|&name| name != "*"),
                ));
                holders
                    .last_mut()
                    .into_iter()
                    .for_each(|last| last.1.push(Test::Document(element.clone())));
            }
            for (attribute, elements) in holders {
                let test = schema::Test::Attribute(Atom::new(None, Some(attribute)), Values::any());
                let leaf = grammar
                    .node(Head::of(Test::Document(test)), crate::unranked::content::Content::EMPTY);
                let content = grammar.contents.sequence([others, leaf, others].into_iter());
                grammar.produce(
                    holder,
                    Head { among: Some(elements), except: Vec::new() },
                    content,
                );
            }
            grammar.reading = Some(self.classes.reading);
            grammar.contents.item(holder)
        };
        let marked = Grammar::of(write, self.budget)?.has_subtree(self.budget)?;
        let marked = marked.over(self.labels, self.budget)?;
        Ok(if has_ids {
            self.left.intersect(&marked, self.budget)
        } else {
            self.left.difference(&marked, self.budget)
        }?)
    }
}

fn entities(tree: &Expression) -> Vec<String> {
    let labels = tree.nodes().map(|node| Label::parse(tree.label(node)));
    labels
        .filter_map(
            |label| if let Label::Entity(name) = label { Some(name.to_owned()) } else { None },
        )
        .collect()
}

impl Language {
    /// Why another validator would not confirm a witness that this language holds, beside that one.
    pub fn doubt(&self, other: Option<&Language>, tree: &Expression) -> Option<String> {
        let entities = entities(tree);
        if let Some((_, fault)) =
            self.checked.as_ref().and_then(|facts| identity_fault(facts, tree, &entities))
        {
            return Some(format!("{fault}, and no way was found to mend that"));
        }
        let mut readings = [self]
            .into_iter()
            .chain(other)
            .filter_map(|language| language.labels.documents.as_ref());
        readings.find(|classes| classes.reading == Reading::Dtd)?;
        let spaced = tree.nodes().find_map(|node| match Label::parse(tree.label(node)) {
            Label::Attribute(name, value)
                if !is_tidy(value.or("")) && !self.is_fixed(&name, value.or("")) =>
            {
                Some(name)
            }
            _ => None,
        });
        let is_marked_up = |node: Node| matches!(Label::parse(tree.label(node)), Label::Attribute(_, value) if has_markup(value.or("")));
        match (spaced, entities.first()) {
            _ if tree.nodes().any(is_marked_up) => Some(
                "it rests on a `&` or `<` in a fixed value, where xmllint departs from the standard".into(),
            ),
            (Some(name), _) => {
                Some(format!("it rests on white space in `{name}`, where xmllint departs from the standard"))
            }
            (_, Some(name)) => {
                Some(format!("it needs the unparsed entity `{name}`, which the DTD does not declare"))
            }
            _ => None,
        }
    }

    /// Whether the language itself asks for just this value, spaces and all.
    fn is_fixed(&self, name: &schema::Name, value: &str) -> bool {
        let classes = self.labels.documents.as_ref();
        classes.is_some_and(|classes| {
            classes.size(classes.attribute(*name, value, &|_| None))
                == crate::xml::datatypes::Size::One
        })
    }
}
