//! One tree, of any kind.

use super::kinds::{Clues, Kind};
use crate::base::Refusal;
use crate::base::store::Id;
use crate::term::{Expression, Node, Term};
use crate::xml::{Document, Literal, no_document};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum Tree {
    Ranked(Arc<Expression>),
    /// A tree as it was typed. Whether it is a document depends on what it meets.
    Unranked(Arc<Expression>),
    Document(Arc<Document>),
}

impl Tree {
    /// The tree of a term, which knows whether it is written with `[`.
    pub fn of_term(term: Expression) -> Tree {
        if term.signature().is_unranked() {
            Tree::Unranked(Arc::new(term))
        } else {
            Tree::Ranked(Arc::new(term))
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            Tree::Ranked(_) => Kind::Ranked,
            Tree::Unranked(_) => Kind::Unranked,
            Tree::Document(_) => Kind::Documents,
        }
    }

    /// The tree as it is typed and printed.
    pub fn term(&self) -> &Arc<Expression> {
        match self {
            Tree::Ranked(term) | Tree::Unranked(term) => term,
            Tree::Document(document) => document.tree(),
        }
    }

    /// The tree as a document. A value that a typed tree leaves open gets an example.
    pub fn as_document(&self) -> Result<Arc<Document>, Refusal> {
        match self {
            Tree::Ranked(term) | Tree::Unranked(term) => {
                Ok(Literal::read(term).map_err(no_document)?.document)
            }
            Tree::Document(document) => Ok(Arc::clone(document)),
        }
    }

    /// The one document that it is, unless it leaves something open or is a lone attribute or text.
    pub fn one_document(&self) -> Option<Arc<Document>> {
        let (clues, literal) = self.clues();
        let is_open = clues.has_labels || literal.is_some_and(|own| !own.is_one_document());
        self.as_document().ok().filter(|document| !is_open && document.is_element())
    }

    pub fn to_xml(&self) -> Result<String, Refusal> {
        self.as_document()?.to_xml().map_err(no_document)
    }

    pub fn subtree(&self, root: Node) -> Tree {
        match self {
            Tree::Ranked(term) | Tree::Unranked(term) => {
                let ops = term.ops()[root.index()..][..term.subtree_size(root)].to_vec();
                Tree::of_term(Expression::from_preorder(term.signature().clone(), ops))
            }
            Tree::Document(document) => Tree::Document(Arc::new(document.subtree(root))),
        }
    }

    /// Whether its labels are plain words, which mean the same under each reading.
    pub fn has_only_words(&self) -> bool {
        let (clues, _) = self.clues();
        !(clues.is_ambiguous || clues.has_labels || clues.has_documents)
    }

    /// What its labels say, and its reading as a document if that is another than the plain one.
    pub(super) fn clues(&self) -> (Clues, Option<Literal>) {
        let term = match self {
            Tree::Ranked(term) | Tree::Unranked(term) => term,
            Tree::Document(_) => return (Clues { has_documents: true, ..Clues::default() }, None),
        };
        // An alphabet may have symbols that the tree does not use.
        let alphabet = &term.signature().alphabet;
        let mut is_used = vec![false; alphabet.len()];
        for node in term.nodes() {
            is_used[term.op(node).symbol().unwrap_or_default()] = true;
        }
        let mut clues = Clues { has_labels: alphabet.has_plain_labels, ..Clues::default() };
        for symbol in alphabet.symbols().filter(|&symbol| is_used[symbol]) {
            clues = clues.and(Clues::of_label(alphabet.name(symbol), alphabet.rank(symbol) == 0));
        }
        if !clues.is_ambiguous || clues.has_labels {
            return (clues, None);
        }
        // A tree that no document has the shape of, such as `"@NP"[a, b]`, has plain labels.
        let literal = Literal::read(term).ok().filter(|literal| !literal.is_declaration());
        (Clues { has_labels: literal.is_none(), ..clues }, literal)
    }
}
