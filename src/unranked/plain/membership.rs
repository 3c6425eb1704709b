//! Whether a tree is in a language, and where it goes wrong if it is not.

use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::name::composed;
use crate::term::{Expression, Node, Symbol, Term};
use crate::unranked::{Encoded, Expected, LabelClasses, Unranked, Validator};
use std::sync::Arc;

/// A tree, with the class that the language gives each of its nodes.
pub struct Membership {
    pub language: Arc<Unranked>,
    pub tree: Arc<Expression>,
    classes: Vec<Symbol>,
}

/// The first place, in the order of the text, after which no tree of the language goes on.
pub struct Rejection {
    /// The nodes that are open there, from the root down.
    pub path: Vec<Node>,
    /// The child that cannot stand there. Without one, the last open node ends too early.
    pub misplaced: Option<Node>,
    pub expected: Expected,
}

impl Membership {
    pub fn new(tree: Arc<Expression>, language: Arc<Unranked>) -> Membership {
        let alphabet = &tree.signature().alphabet;
        let class_of = |symbol| language.classes.class(&composed(alphabet.name(symbol).into()));
        let by_symbol: Vec<Symbol> = alphabet.symbols().map(class_of).collect();
        let classes = tree.ops().iter().map(|op| by_symbol[op.symbol().unwrap_or_default()]);
        Membership { classes: classes.collect(), language, tree }
    }

    pub fn encoded(&self) -> Encoded {
        let tree = &*self.tree;
        let nodes = tree.nodes().map(|node| (self.classes[node], tree.children(node).count()));
        Encoded::new(self.language.classes.alphabet(), nodes)
    }

    pub fn holds(&self, budget: &Budget) -> Result<bool, Stop> {
        self.encoded().is_accepted_by(&self.language.automaton, budget)
    }

    pub fn rejection(&self, budget: &Budget) -> Result<Option<Rejection>, Stop> {
        if self.holds(budget)? {
            return Ok(None);
        }
        let automaton = self.language.automaton.trim(budget)?;
        let mut validator = Validator::new(&automaton, budget)?;
        let (mut path, mut next) = (Vec::<Node>::new(), 0);
        let misplaced = loop {
            budget.spend(4)?;
            match path.last() {
                Some(&open) if open.index() + self.tree.subtree_size(open) == next => {
                    if !validator.close()? {
                        break None;
                    }
                    path.pop();
                }
                None if next > 0 => return Ok(None),
                _ => {
                    if !validator.open(self.classes[next])? {
                        break Some(Node::new(next));
                    }
                    path.push(Node::new(next));
                    next += 1;
                }
            }
        };
        Ok(Some(Rejection { path, misplaced, expected: validator.expected()? }))
    }
}
