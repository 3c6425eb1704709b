//! The questions about languages, each with a tree that shows the answer.

use super::kinds::{Kind, Language, Origin};
use super::tree::Tree;
use crate::automaton::Trees;
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Dag, Node, Op, Ranking, Signature, Term, Witness};
use crate::xml::{Document, Documents, Literal};
use num_bigint::BigUint;
use std::sync::Arc;

/// A tree that shows an answer.
#[derive(Clone)]
pub enum Example {
    /// It shares its equal subtrees, since it may be too large to write out.
    Shared(Box<Witness>),
    Document(Arc<Document>),
}

impl Example {
    fn shared(witness: Witness) -> Example {
        Example::Shared(Box::new(witness))
    }

    fn of_document(document: Document) -> Example {
        Example::Document(Arc::new(document))
    }

    pub fn into_tree(self, budget: &Budget) -> Result<Tree, Stop> {
        match self {
            Example::Shared(witness) => witness.written_out(budget).map(Tree::of_term),
            Example::Document(document) => Ok(Tree::Document(document)),
        }
    }

    pub fn into_witness(self) -> Witness {
        match self {
            Example::Shared(witness) => *witness,
            Example::Document(document) => {
                let (tree, mut dag) = (document.tree(), Dag::default());
                Witness { root: dag.add_expression(tree), dag, signature: tree.signature().clone() }
            }
        }
    }
}

/// Some trees of a language.
pub struct Examples {
    /// The trees as they are printed.
    pub trees: Trees,
    /// The same trees as documents, if that is what they are.
    documents: Vec<Arc<Document>>,
}

impl Examples {
    fn of_trees(trees: Trees) -> Examples {
        Examples { trees, documents: Vec::new() }
    }

    fn of_documents(documents: Vec<Document>) -> Examples {
        let (mut alphabet, mut dag, mut roots) =
            (Alphabet::new(Ranking::Unranked), Dag::default(), Vec::new());
        for tree in documents.iter().map(Document::tree) {
            let mut added = vec![Node::new(0); tree.size()];
            for node in tree.nodes().rev() {
                let children: Vec<Node> = tree.children(node).map(|child| added[child]).collect();
                let symbol = alphabet.add(tree.label(node), children.len());
                added[node] = dag.add(Op::Symbol(symbol), &children);
            }
            roots.push(added[Document::ROOT]);
        }
        let trees = Trees { signature: Signature::of(&Arc::new(alphabet)), dag, roots };
        Examples { trees, documents: documents.into_iter().map(Arc::new).collect() }
    }

    /// Each tree on its own.
    pub fn each(&self) -> impl Iterator<Item = Tree> {
        let Trees { signature, dag, roots } = &self.trees;
        roots.iter().enumerate().map(|(index, &root)| match self.documents.get(index) {
            Some(document) => Tree::Document(Arc::clone(document)),
            None => Tree::of_term(dag.expand(root, signature.clone())),
        })
    }
}

impl Language {
    /// Its documents on the left of `<=`, if it is one typed tree.
    ///
    /// As a pattern, `a[b]` also matches `<p:a xmlns:p="u"><p:b/></p:a>`. But on the left of `in`
    /// it is the document `<a><b/></a>`, and so it is on the left of `<=`, since the two must
    /// agree.
    pub fn as_one_document(&self, budget: &Budget) -> Result<Option<Documents>, Refusal> {
        let tree = match self {
            _ if let Some(tree) = self.typed_tree() => Arc::clone(tree),
            Language::Ranked(_) | Language::Unranked(..) if self.has_one_reading() => {
                if !self.is_finite(budget)? {
                    return Ok(None);
                }
                let Trees { signature, dag, roots } = self.enumerate(2, budget)?.trees;
                let [root] = roots[..] else { return Ok(None) };
                Arc::new(Witness { signature, dag, root }.written_out(budget)?)
            }
            Language::Ranked(_) | Language::Unranked(..) | Language::Documents(..) => {
                return Ok(None);
            }
        };
        match Literal::read(&tree) {
            Ok(literal) if !literal.has_wildcard => {
                Documents::of_document(&literal.document, &literal.open_values()?, budget).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Whether its trees as plain labels settle what its documents are.
    fn has_one_reading(&self) -> bool {
        let clues = self.clues();
        !clues.has_labels && (self.kind() == Kind::Ranked || !clues.is_ambiguous)
    }

    /// Its documents on the left of `<=`.
    pub fn as_included(&self, budget: &Budget) -> Result<Arc<Documents>, Refusal> {
        match self.as_one_document(budget)? {
            Some(document) => Ok(Arc::new(document)),
            None => self.as_documents(budget),
        }
    }

    /// Whether it is one typed tree that, read as a pattern, would have a document outside `other`.
    pub fn is_wider_as_pattern(&self, other: &Language, budget: &Budget) -> Result<bool, Refusal> {
        if self.kind_beside(other) != Kind::Documents || self.as_one_document(budget)?.is_none() {
            return Ok(false);
        }
        let outside = || self.as_documents(budget)?.outside(&*other.as_documents(budget)?, budget);
        match outside() {
            Ok(found) => Ok(found.is_some()),
            Err(Refusal::Said(..)) => Ok(true),
            Err(stopped) => Err(stopped),
        }
    }

    /// Whether it is read as documents, and has none though it has trees with plain labels.
    pub fn has_trees_but_no_document(&self, budget: &Budget) -> Result<bool, Refusal> {
        match self {
            Language::Documents(documents, Origin::Typed(readings)) => {
                let has_trees = readings.labels.automaton.finals().next().is_some();
                match documents.smallest_document(budget) {
                    Ok(found) => Ok(has_trees && found.is_none()),
                    Err(Refusal::Said(..) | Refusal::Stopped(Stop::Exceeded { .. })) => Ok(false),
                    Err(stopped) => Err(stopped),
                }
            }
            Language::Ranked(_)
            | Language::Unranked(..)
            | Language::Documents(_, Origin::Words | Origin::Fixed) => Ok(false),
        }
    }

    /// A tree of this language that `other` rejects, if there is one.
    pub fn outside(&self, other: &Language, budget: &Budget) -> Result<Option<Example>, Refusal> {
        Ok(match self.kind_beside(other) {
            Kind::Ranked => self.engine().outside(other.engine(), budget)?.map(Example::shared),
            Kind::Unranked => {
                let (left, right) = (self.as_unranked(budget)?, other.as_unranked(budget)?);
                left.outside(&right, budget)?.map(Example::shared)
            }
            Kind::Documents => {
                let (left, right) = (self.as_included(budget)?, other.as_documents(budget)?);
                left.outside(&right, budget)?.map(Example::of_document)
            }
        })
    }

    /// A tree in exactly one of the languages, and whether that is this one.
    pub fn distinguish(
        &self,
        other: &Language,
        budget: &Budget,
    ) -> Result<Option<(Example, bool)>, Refusal> {
        let found = match self.kind_beside(other) {
            Kind::Ranked => self.engine().distinguish(other.engine(), budget)?,
            Kind::Unranked => {
                let (left, right) = (self.as_unranked(budget)?, other.as_unranked(budget)?);
                left.distinguish(&right, budget)?
            }
            // A document on one side is enough, even if the other side is an open question.
            Kind::Documents => {
                return match self.outside(other, budget) {
                    Ok(Some(found)) => Ok(Some((found, true))),
                    first => match other.outside(self, budget)? {
                        Some(found) => Ok(Some((found, false))),
                        None => first.map(|_| None),
                    },
                };
            }
        };
        Ok(found.map(|(witness, is_left)| (Example::shared(witness), is_left)))
    }

    pub fn smallest_tree(&self, budget: &Budget) -> Result<Option<Example>, Refusal> {
        Ok(match self {
            Language::Ranked(built) => built.automaton.smallest_tree(budget)?.map(Example::shared),
            Language::Unranked(language, _) => language.smallest_tree(budget)?.map(Example::shared),
            Language::Documents(language, _) => {
                language.smallest_document(budget)?.map(Example::of_document)
            }
        })
    }

    /// A tree that is not in the language. A ranked one is over its alphabet.
    pub fn rejected_tree(&self, budget: &Budget) -> Result<Option<Example>, Refusal> {
        Ok(match self {
            Language::Ranked(built) => built.automaton.rejected_tree(budget)?.map(Example::shared),
            Language::Unranked(language, _) => language.rejected_tree(budget)?.map(Example::shared),
            Language::Documents(language, _) => {
                language.rejected_document(budget)?.map(Example::of_document)
            }
        })
    }

    pub fn is_finite(&self, budget: &Budget) -> Result<bool, Refusal> {
        match self {
            Language::Ranked(built) => Ok(built.automaton.is_finite(budget)?),
            Language::Unranked(language, _) => Ok(language.is_finite(budget)?),
            Language::Documents(language, _) => language.is_finite(budget),
        }
    }

    /// The number of its trees, or of those of one size. `None` means infinitely many.
    pub fn count(&self, size: Option<u64>, budget: &Budget) -> Result<Option<BigUint>, Refusal> {
        match self {
            Language::Ranked(built) => Ok(match size {
                Some(size) => Some(built.automaton.count_of_size(size, budget)?),
                None => built.automaton.count(budget)?,
            }),
            Language::Unranked(language, _) => Ok(language.count(size, budget)?),
            Language::Documents(language, _) => language.count(size, budget),
        }
    }

    /// Its `count` smallest trees, or all if there are fewer.
    pub fn enumerate(&self, count: u64, budget: &Budget) -> Result<Examples, Refusal> {
        Ok(match self {
            Language::Ranked(built) => {
                Examples::of_trees(built.automaton.enumerate(count, budget)?)
            }
            Language::Unranked(language, _) => {
                Examples::of_trees(language.enumerate(count, budget)?)
            }
            Language::Documents(language, _) => {
                Examples::of_documents(language.enumerate(count, budget)?)
            }
        })
    }

    /// Draws `count` trees of `size` nodes. The result is `None` if there is no such tree.
    pub fn sample(
        &self,
        count: u64,
        size: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<Examples>, Refusal> {
        Ok(match self {
            Language::Ranked(built) => {
                built.automaton.sample(count, size, seed, budget)?.map(Examples::of_trees)
            }
            Language::Unranked(language, _) => {
                language.sample(count, size, seed, budget)?.map(Examples::of_trees)
            }
            Language::Documents(language, _) => {
                language.sample(count, size, seed, budget)?.map(Examples::of_documents)
            }
        })
    }
}
