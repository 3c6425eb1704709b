//! Trees: from text or from parts, and back.

use super::Error;
use super::expression::{display, read};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limit, Limits};
use crate::base::store::Id;
use crate::term::name::composed;
use crate::term::{Alphabet, Expression, MAX_RANK, Node, Op, Ranking, Signature, Term};
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::{fmt, str};

/// A tree, such as `f(a, g(b))` or the unranked `S[NP, VP[runs]]`. It is read with [`str::parse`], and printed with `Display`.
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
pub struct Tree(pub(super) Arc<Expression>);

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
        let unranked = children.iter().find(|child| child.is_unranked());
        Tree::build(
            unranked.map_or(Ranking::Ranked, |child| child.0.signature().alphabet.ranking),
            nodes,
        )
    }

    /// The tree with these nodes, each a symbol and its number of children, fathers first. Fails
    /// unless they make exactly one tree within the default [`Limits`].
    pub fn from_preorder<S: AsRef<str>>(
        nodes: impl IntoIterator<Item = (S, usize)>,
    ) -> Result<Tree, Error> {
        Tree::build(Ranking::Ranked, nodes)
    }

    /// Like [`Tree::from_preorder`], for an unranked tree. A node may have any number of children, and
    /// no label is empty.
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
            let name =
                checked_name(name.as_ref(), if ranking == Ranking::Ranked { rank } else { 0 })?;
            if name.is_empty() && ranking != Ranking::Ranked {
                return Err(Error::new(Diagnostic::error("a label cannot be empty")));
            }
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
        Ok(Tree(Arc::new(Expression::from_preorder(Signature::of(&Arc::new(alphabet)), ops))))
    }

    /// Whether it is written with `[`.
    pub fn is_unranked(&self) -> bool {
        self.0.signature().is_unranked()
    }

    /// The number of nodes.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    /// The symbol at the root.
    pub fn symbol(&self) -> &str {
        self.node(Expression::ROOT).0
    }

    /// Copies of the subtrees under the root.
    pub fn children(&self) -> Vec<Tree> {
        let subtree = |child: Node| {
            let ops = self.0.ops()[child.index()..][..self.0.subtree_size(child)].to_vec();
            Tree(Arc::new(Expression::from_preorder(self.0.signature().clone(), ops)))
        };
        self.0.children(Expression::ROOT).map(subtree).collect()
    }

    /// Each node's symbol and number of children, fathers first.
    pub fn preorder(&self) -> impl Iterator<Item = (&str, usize)> {
        self.0.nodes().map(|node| self.node(node))
    }

    fn node(&self, node: Node) -> (&str, usize) {
        let (alphabet, symbol) =
            (&self.0.signature().alphabet, self.0.op(node).symbol().unwrap_or_default());
        (alphabet.name(symbol), alphabet.rank(symbol))
    }
}

/// A name as scripts would read it, unless no script could hold it.
pub(super) fn checked_name(name: &str, rank: usize) -> Result<std::borrow::Cow<'_, str>, Error> {
    match name {
        _ if rank > MAX_RANK => Err(Error::new(Diagnostic::error("a rank is at most 65,535"))),
        _ if name.contains(['\n', '\r']) => {
            Err(Error::new(Diagnostic::error("a name cannot hold a line end")))
        }
        _ => Ok(composed(name.into())),
    }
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
        read(text, &Limits::default(), |context, operand| {
            match context.has_unranked_part(operand.root)? {
                true => context.unranked_tree(operand).map(Tree),
                false => Ok(Tree(Arc::new(context.tree(operand, None)?))),
            }
        })
    }
}

impl fmt::Display for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        display(&self.0, formatter)
    }
}
