//! Trees: from text or from parts, and back.

use super::Error;
use super::expression::{display, read};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limit, Limits};
use crate::language::{self, Kind};
use crate::resolve::Role;
use crate::term::name::composed;
use crate::term::{Alphabet, Expression, MAX_RANK, Node, Op, Ranking, Signature, Term};
use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::{fmt, str};

/// A tree, such as `f(a, g(b))` or the unranked `S[NP, VP[runs]]`. It is read with [`str::parse`],
/// and printed with `Display`.
///
/// ```
/// use eqta::Tree;
///
/// let a = Tree::new("a", [])?;
/// let tree = Tree::new("f", [&a, &Tree::new("g", [&a])?])?;
/// assert_eq!(tree, "f(a, g(a))".parse()?);
/// assert_eq!(tree.symbol(), "f");
/// assert_eq!(tree.children()[1].to_string(), "g(a)");
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Tree(pub(super) language::Tree);

impl Tree {
    /// A symbol over copies of its children. Fails as [`Tree::from_preorder`] does, which builds a
    /// deep tree without copying.
    pub fn new<'a>(
        symbol: &str,
        children: impl IntoIterator<Item = &'a Tree>,
    ) -> Result<Tree, Error> {
        let children: Vec<&Tree> = children.into_iter().collect();
        let nodes = [(symbol, children.len())]
            .into_iter()
            .chain(children.iter().flat_map(|child| child.preorder()));
        let has = |kind: Kind| children.iter().any(|child| child.0.kind() == kind);
        if !has(Kind::Unranked) && !has(Kind::Documents) {
            return Tree::build(Ranking::Ranked, nodes);
        }
        // What is made from a document is one, if a document can have that shape.
        let tree = Tree::build(Ranking::Unranked, nodes)?;
        Ok(match has(Kind::Documents).then(|| tree.0.as_document()) {
            Some(Ok(document)) => Tree(language::Tree::Document(document)),
            Some(Err(_)) | None => tree,
        })
    }

    pub(super) fn of(term: Expression) -> Tree {
        Tree(language::Tree::of_term(term))
    }

    /// The tree with these nodes, each a symbol and its number of children, parents first. Fails
    /// unless they make exactly one tree within the default [`Limits`].
    pub fn from_preorder<S: AsRef<str>>(
        nodes: impl IntoIterator<Item = (S, usize)>,
    ) -> Result<Tree, Error> {
        Tree::build(Ranking::Ranked, nodes)
    }

    /// Like [`Tree::from_preorder`], for an unranked tree. A node may have any number of children,
    /// and no label is empty.
    pub fn from_labels<S: AsRef<str>>(
        nodes: impl IntoIterator<Item = (S, usize)>,
    ) -> Result<Tree, Error> {
        Tree::build(Ranking::Unranked, nodes)
    }

    fn build<S: AsRef<str>>(
        ranking: Ranking,
        nodes: impl IntoIterator<Item = (S, usize)>,
    ) -> Result<Tree, Error> {
        let (mut alphabet, mut ops, mut missing) = (Alphabet::new(ranking), Vec::new(), 1usize);
        let budget = Budget::new(&Limits::default());
        for (name, rank) in nodes {
            missing = missing.checked_sub(1).ok_or_else(|| {
                Error::new(Diagnostic::error("there are nodes after the end of the tree"))
            })?;
            let name = match ranking {
                Ranking::Ranked => checked_name(name.as_ref(), rank)?,
                Ranking::Unranked => checked_label(name.as_ref())?,
            };
            missing = missing.saturating_add(rank);
            budget
                .allow(
                    Limit::Nodes,
                    missing.saturating_add(ops.len() + 1) as u64,
                    "the size of the tree",
                )
                .map_err(Error::new)?;
            ops.push(Op::Symbol(alphabet.add(&name, rank)));
        }
        if missing > 0 {
            return Err(Error::new(Diagnostic::error("the nodes end before the tree does")));
        }
        Ok(Tree::of(Expression::from_preorder(Signature::of(&Arc::new(alphabet)), ops)))
    }

    /// Whether it is written with `[`.
    pub fn is_unranked(&self) -> bool {
        self.0.kind() != Kind::Ranked
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.0.term().size()
    }

    /// The symbol at the root.
    pub fn symbol(&self) -> &str {
        self.node(Expression::ROOT).0
    }

    /// Copies of the subtrees under the root.
    pub fn children(&self) -> Vec<Tree> {
        self.0.term().children(Expression::ROOT).map(|child| Tree(self.0.subtree(child))).collect()
    }

    /// Each node's symbol and number of children, parents first.
    pub fn preorder(&self) -> impl Iterator<Item = (&str, usize)> {
        self.0.term().nodes().map(|node| self.node(node))
    }

    fn node(&self, node: Node) -> (&str, usize) {
        let (alphabet, symbol) = (
            &self.0.term().signature().alphabet,
            self.0.term().op(node).symbol().unwrap_or_default(),
        );
        (alphabet.name(symbol), alphabet.rank(symbol))
    }
}

/// A name as scripts would read it, unless no script could hold it.
pub(super) fn checked_name(name: &str, rank: usize) -> Result<Cow<'_, str>, Error> {
    match name {
        _ if rank > MAX_RANK => Err(Error::new(Diagnostic::error("a rank is at most 65,535"))),
        _ if name.contains(['\n', '\r']) => {
            Err(Error::new(Diagnostic::error("a name cannot hold a line end")))
        }
        _ => Ok(composed(name.into())),
    }
}

/// A label as a script would read it in quotes, unless no script could hold it.
pub(super) fn checked_label(label: &str) -> Result<Cow<'_, str>, Error> {
    if checked_name(label, 0)?.is_empty() {
        return Err(Error::new(Diagnostic::error("a label cannot be empty")));
    }
    Ok(label.into())
}

impl PartialEq for Tree {
    fn eq(&self, other: &Tree) -> bool {
        self.preorder().eq(other.preorder())
    }
}

impl Eq for Tree {}

impl Hash for Tree {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.preorder().for_each(|node| node.hash(hasher));
    }
}

impl str::FromStr for Tree {
    type Err = Error;

    fn from_str(text: &str) -> Result<Tree, Error> {
        read(text, &Limits::default(), Role::Tree, |evaluator, operand| evaluator.one_tree(operand))
            .map(Tree)
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        display(self.0.term(), formatter)
    }
}
