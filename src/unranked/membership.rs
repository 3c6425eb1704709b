//! Whether a tree is in a language, and why or why not.

use super::documents;
use super::hedges::Hedges;
use super::labels::Labels;
use super::language::Language;
use super::validator::{Expected, Validator};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Expression, Node, Ranking, Symbol};
use crate::xml::classes::{Reading, need_classes};
use std::sync::Arc;

/// A tree and a language, each as the other sees it.
pub struct Membership {
    pub language: Arc<Language>,
    pub tree: Arc<Expression>,
    classes: Vec<Symbol>,
    /// The unparsed entities of a document.
    entities: Vec<String>,
}

/// The first place, in the order of the text, after which no tree of the language goes on.
pub struct Rejection {
    /// The nodes that are open there, from the root.
    pub path: Vec<Node>,
    /// The child that cannot stand there, or none if the last of them ends too early.
    pub misplaced: Option<Node>,
    pub cause: Cause,
}

pub enum Cause {
    Expected(Expected),
    /// What is wrong with a document.
    Said(String),
}

impl Language {
    /// The same language, with its labels as tests of names and values.
    pub fn of_documents(self: &Arc<Language>, budget: &Budget) -> Result<Arc<Language>, Refusal> {
        if self.labels.documents.is_some() {
            return Ok(Arc::clone(self));
        }
        let labels = Labels::for_documents(Reading::Pattern, None, &[&self.labels], &[], budget)?;
        self.refined(labels, budget).map(Arc::new)
    }
}

impl Membership {
    pub fn new(
        tree: &Arc<Expression>,
        language: &Arc<Language>,
        budget: &Budget,
    ) -> Result<Membership, Refusal> {
        let alphabet = &tree.signature().alphabet;
        let named = || language.labels.named();
        let is_for_xml = |label: &str| label.starts_with(['@', '#']) && label.len() > 1;
        let is_document = alphabet.ranking == Ranking::Document
            || (named().any(is_for_xml)
                && need_classes(named().chain(alphabet.symbols().map(|own| alphabet.name(own)))));
        let language =
            if is_document { language.of_documents(budget)? } else { Arc::clone(language) };
        let Some(documents) = &language.labels.documents else {
            let classes =
                tree.nodes().map(|node| language.labels.class(tree.label(node))).collect();
            return Ok(Membership {
                language,
                tree: Arc::clone(tree),
                classes,
                entities: Vec::new(),
            });
        };
        let arranged = documents.arrange(tree, budget)?;
        Ok(Membership {
            language,
            tree: Arc::new(arranged.tree),
            classes: arranged.classes,
            entities: arranged.entities,
        })
    }

    /// As the tree is read when the language is compared with another.
    pub fn beside(
        tree: &Arc<Expression>,
        language: &Arc<Language>,
        other: Option<&Arc<Language>>,
        budget: &Budget,
    ) -> Result<Membership, Refusal> {
        let Some(other) = other.filter(|other| other.labels.reading() > language.labels.reading())
        else {
            return Membership::new(tree, language, budget);
        };
        let labels = Labels::common(&[&language.labels, &other.labels], &[], budget)?;
        Membership::new(tree, &Arc::new(language.refined(labels, budget)?), budget)
    }

    pub fn holds(&self, budget: &Budget) -> Result<bool, Stop> {
        Ok(self.is_accepted(budget)? && self.identity_fault().is_none())
    }

    fn is_accepted(&self, budget: &Budget) -> Result<bool, Stop> {
        self.language.labels.accepts(&self.language.automaton, &self.tree, &self.classes, budget)
    }

    fn identity_fault(&self) -> Option<(Node, String)> {
        documents::identity_fault(self.language.checked.as_ref()?, &self.tree, &self.entities)
    }

    pub fn rejection(&self, budget: &Budget) -> Result<Option<Rejection>, Stop> {
        let (tree, labels) = (&*self.tree, &*self.language.labels);
        let said = |(node, sentence): (Node, String)| {
            let is_open = |above: &Node| above.index() + tree.subtree_size(*above) > node.index();
            let path = tree.nodes().take(node.index() + 1).filter(is_open).collect();
            Rejection { path, misplaced: None, cause: Cause::Said(sentence) }
        };
        if self.is_accepted(budget)? {
            return Ok(self.identity_fault().map(said));
        }
        let automaton = self.language.automaton.trim(budget)?;
        let mut validator = Validator::new(&automaton, budget)?;
        if let Some(classes) = &labels.documents {
            return Ok(documents::Run::new(validator, classes)
                .tree(tree, &self.classes, false)?
                .map(said));
        }
        let (mut path, mut next) = (Vec::<Node>::new(), 0);
        let misplaced = loop {
            budget.spend(4)?;
            match path.last() {
                Some(&node) if node.index() + tree.subtree_size(node) == next => {
                    match validator.close()? {
                        true => _ = path.pop(),
                        false => break None,
                    }
                }
                None if next > 0 => return Ok(None),
                _ if validator.open(self.classes[next])? => {
                    path.push(Node::new(next));
                    next += 1;
                }
                _ => break Some(Node::new(next)),
            }
        };
        Ok(Some(Rejection { path, misplaced, cause: Cause::Expected(validator.expected()?) }))
    }

    /// For each node, its nonterminal in an accepting run, or else all that its subtree derives from.
    pub fn derivation(&self, hedges: &Hedges, budget: &Budget) -> Result<Vec<Vec<usize>>, Stop> {
        let (binary, tops) = self.language.labels.encode(&self.tree, &self.classes);
        let run = hedges.automaton.run(&binary, budget)?;
        let chosen = run.accepting(budget)?;
        let nonterminals = |top: Node| {
            let states = chosen
                .as_ref()
                .map_or_else(|| run.states(top), |chosen| std::slice::from_ref(&chosen[top]));
            let mut found: Vec<usize> =
                states.iter().filter_map(|&state| hedges.nonterminal[state]).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        Ok(tops.into_iter().map(nonterminals).collect())
    }
}
