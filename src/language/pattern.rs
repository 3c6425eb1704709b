//! A language of unranked trees as it was typed, before it is known how its labels will be read.

use super::kinds::{Clues, Kind, Language};
use super::tree::Tree;
use crate::automaton::{Automaton, Boolean, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit};
use crate::base::store::Names;
use crate::term::name::composed;
use crate::term::{Alphabet, Expression, Term};
use crate::unranked::{Content, Grammar, Head, Labels, Unranked};
use crate::xml::{Documents, Listing, Spelling};
use std::sync::Arc;

/// A grammar whose labels are as they were written.
#[derive(Clone)]
pub struct Pattern {
    pub grammar: Grammar<Box<str>>,
    pub starts: Vec<State>,
    /// What a grammar's `reading` line says.
    pub reading: Option<Reading>,
}

/// The one way in which the labels of a grammar are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reading {
    Labels,
    Documents(Listing),
}

impl Reading {
    pub const ALL: [Reading; 4] = [
        Reading::Labels,
        Reading::Documents(Listing::Pattern),
        Reading::Documents(Listing::Dtd),
        Reading::Documents(Listing::Document),
    ];

    /// The word that follows `reading`.
    pub fn name(self) -> &'static str {
        match self {
            Reading::Labels => "labels",
            Reading::Documents(Listing::Pattern) => "pattern",
            Reading::Documents(Listing::Dtd) => "dtd",
            Reading::Documents(Listing::Document) => "document",
        }
    }
}

impl Pattern {
    /// A pattern without rules, whose first states are nonterminals with these names.
    pub fn new(nonterminals: Names) -> Pattern {
        Pattern { grammar: Grammar::new(nonterminals), starts: Vec::new(), reading: None }
    }

    /// The pattern of the one child that `write` describes.
    pub fn of(write: impl FnOnce(&mut Pattern) -> Content) -> Pattern {
        let mut pattern = Pattern::new(Names::default());
        let (content, start) = (write(&mut pattern), pattern.grammar.nonterminal());
        pattern.grammar.include(start, content);
        pattern.starts.push(start);
        pattern
    }

    /// The content that is one child with this label and these children.
    pub fn node(&mut self, label: &str, children: &[Content]) -> Content {
        let content = self.grammar.contents.sequence(children.iter().copied());
        self.grammar.node(Head::of(label.into()), content)
    }

    /// The content that is this one tree.
    pub fn tree(&mut self, tree: &Expression) -> Content {
        let mut done = vec![Content::EMPTY; tree.size()];
        for node in tree.nodes().rev() {
            let children: Vec<Content> = tree.children(node).map(|child| done[child]).collect();
            done[node] = self.node(tree.label(node), &children);
        }
        done[Expression::ROOT]
    }

    /// The content that is one tree of a ranked automaton, in which `f(a, b)` is `f[a, b]`.
    fn ranked(&mut self, automaton: &Automaton) -> Content {
        let grammar = &mut self.grammar;
        let states: Vec<State> = automaton.states().map(|_| grammar.nonterminal()).collect();
        for &(side, target) in automaton.rules() {
            let children = automaton.children(side).iter();
            let children: Vec<Content> =
                children.map(|&child| grammar.contents.item(states[child])).collect();
            let content = grammar.contents.sequence(children.into_iter());
            let label = automaton.alphabet().name(automaton.symbol(side));
            grammar.produce(states[target], Head::of(label.into()), content);
        }
        let mut choice = Content::NOTHING;
        for state in automaton.finals() {
            let item = grammar.contents.item(states[state]);
            choice = grammar.contents.choice(choice, item);
        }
        choice
    }

    fn clues(&self) -> Clues {
        let mut clues = Clues::default();
        match self.reading {
            Some(Reading::Labels) => clues.has_labels = true,
            Some(Reading::Documents(_)) => return Clues { has_documents: true, ..clues },
            None => {}
        }
        for &rule in &self.grammar.rules {
            let head = self.grammar.head(rule);
            for label in head.tests() {
                clues = clues.and(Clues::of_label(label, rule.content == Content::EMPTY));
            }
            // An attribute or a text that must have children is none.
            let is_leaf = |label: &str| Spelling::of(label) == Spelling::Leaf;
            clues.has_labels |= clues.is_ambiguous
                && head.among.as_ref().is_some_and(|labels| labels.iter().all(|own| is_leaf(own)))
                && !self.grammar.contents.is_nullable(rule.content);
        }
        clues
    }

    /// Builds its language. `parts` are the finished languages that the grammar uses.
    pub fn language(&self, parts: &[Language], budget: &Budget) -> Result<Language, Refusal> {
        self.inspected(parts, &mut |_| Ok(()), budget)
    }

    /// Like [`Pattern::language`], but first shows `inspect` the automaton before it is trimmed,
    /// whose first states are still the nonterminals.
    pub fn inspected(
        &self,
        parts: &[Language],
        inspect: &mut dyn FnMut(&Automaton) -> Result<(), Refusal>,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let clues = parts.iter().map(Language::clues).fold(self.clues(), Clues::and);
        // Only the reading that the language has when it stands alone is inspected.
        let (mut of_labels, mut of_documents) =
            if clues.are_documents() { (None, Some(inspect)) } else { (Some(inspect), None) };
        clues.build(
            &mut || {
                let language = self.clone().with_labels(parts, budget)?;
                if let Some(inspect) = &mut of_labels {
                    inspect(&language.automaton)?;
                }
                Ok(language.trimmed(budget)?)
            },
            &mut || {
                let language = self.clone().with_documents(parts, budget)?;
                if let Some(inspect) = &mut of_documents {
                    inspect(&language.trees.automaton)?;
                }
                Ok(language.trimmed(budget)?)
            },
            None,
        )
    }

    fn with_labels(self, parts: &[Language], budget: &Budget) -> Result<Unranked, Refusal> {
        let parts: Vec<Arc<Unranked>> =
            parts.iter().map(|part| part.as_unranked(budget)).collect::<Result<_, _>>()?;
        let grammar = self.grammar.translated(|label, tests| {
            tests.push(if label.is_ascii() { label } else { composed((*label).into()).into() });
            Ok::<(), Refusal>(())
        })?;
        let known: Vec<&Arc<Labels>> = parts.iter().map(|part| &part.classes).collect();
        let labels = grammar.classes(&known, budget)?;
        let parts: Vec<&Unranked> = parts.iter().map(|part| &**part).collect();
        Ok(grammar.finish(&self.starts, &parts, labels, &[], budget)?)
    }

    fn with_documents(self, parts: &[Language], budget: &Budget) -> Result<Documents, Refusal> {
        let parts: Vec<Arc<Documents>> =
            parts.iter().map(|part| part.as_documents(budget)).collect::<Result<_, _>>()?;
        let listing = match self.reading {
            Some(Reading::Documents(listing)) => Some(listing),
            Some(Reading::Labels) | None => None,
        };
        Documents::of_grammar(self.grammar, &self.starts, &parts, listing, budget)
    }
}

impl Language {
    /// `_`, the language of all unranked trees.
    pub fn any_unranked(budget: &Budget) -> Result<Language, Refusal> {
        Pattern::of(|pattern| pattern.grammar.any()).language(&[], budget)
    }

    /// The unranked language of one tree. A typed tree is read as the pattern that it also is.
    pub fn of_tree(tree: &Tree, budget: &Budget) -> Result<Language, Refusal> {
        let term = match tree {
            Tree::Ranked(term) | Tree::Unranked(term) => term,
            Tree::Document(document) => {
                return Ok(Language::of_documents(Documents::of_document(document, &[], budget)?));
            }
        };
        budget.spend(8 * term.size())?;
        let (clues, literal) = tree.clues();
        let pattern = |term: &Expression| Pattern::of(|pattern| pattern.tree(term));
        clues.build(
            &mut || Ok(pattern(term).with_labels(&[], budget)?.trimmed(budget)?),
            &mut || {
                let seen = literal.as_ref().map(|literal| literal.as_pattern());
                let pattern = pattern(seen.as_ref().unwrap_or(term));
                Ok(pattern.with_documents(&[], budget)?.trimmed(budget)?)
            },
            Some(Arc::clone(term)),
        )
    }

    /// The same trees as unranked ones, in which `f(a, b)` is `f[a, b]`.
    pub fn without_ranks(&self, budget: &Budget) -> Result<Language, Refusal> {
        let automaton = match self {
            Language::Ranked(built) => &built.automaton,
            Language::Unranked(..) | Language::Documents(..) => return Ok(self.clone()),
        };
        let mut pattern = Pattern::of(|pattern| pattern.ranked(automaton));
        pattern.reading = automaton.alphabet().has_plain_labels.then_some(Reading::Labels);
        pattern.language(&[], budget)
    }

    /// Its trees over a ranked alphabet, as a ranked language. One that is ranked stays as it is.
    pub fn with_ranks(
        &self,
        alphabet: &Arc<Alphabet>,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        if self.kind() == Kind::Ranked {
            return Ok(self.clone());
        }
        let all = Language::ranked(Automaton::universal(alphabet, budget)?);
        let within = self.combine(&all, Boolean::Intersection, budget)?.as_unranked(budget)?;
        let (stepwise, classes) = (&within.automaton, &within.classes);
        stepwise.index_uses(budget)?;
        let mut draft = stepwise.draft_of_states(alphabet);
        for symbol in alphabet.symbols() {
            // Each way to read so many children: the state so far, and theirs.
            let class = classes.class(alphabet.name(symbol));
            let starts = stepwise.sides_of(class).iter().flat_map(|&side| stepwise.targets(side));
            let mut pending: Vec<(State, Vec<State>)> =
                starts.map(|&own| (own, Vec::new())).collect();
            while let Some((state, children)) = pending.pop() {
                budget.spend(8 + children.len() + stepwise.uses(state).len())?;
                budget.allow(
                    Limit::Rules,
                    (draft.rule_count() + pending.len()) as u64,
                    "the automaton",
                )?;
                if children.len() == alphabet.rank(symbol) {
                    draft.rule(symbol, &children, state);
                    continue;
                }
                for found in stepwise.uses(state).iter().filter(|own| own.argument.place == 0) {
                    let longer = [&children[..], &stepwise.children(found.side)[1..]].concat();
                    pending.extend(
                        stepwise.targets(found.side).iter().map(|&own| (own, longer.clone())),
                    );
                }
            }
        }
        Ok(Language::ranked(draft.finish_trimmed(budget)?))
    }

    /// The `reading` line that its grammar needs to be read back with the same trees.
    pub fn reading(&self) -> Option<Reading> {
        match self {
            Language::Ranked(built) => {
                built.automaton.alphabet().has_plain_labels.then_some(Reading::Labels)
            }
            Language::Unranked(language, _) => {
                let looks_like_xml = |label| Spelling::of(label) >= Spelling::Leaf;
                language.classes.named().any(looks_like_xml).then_some(Reading::Labels)
            }
            Language::Documents(language, _) => language.listing().map(Reading::Documents),
        }
    }
}
