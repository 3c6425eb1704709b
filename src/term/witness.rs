//! A tree that answers a question, such as one that shows two languages to differ.
//!
//! Even the smallest such tree can be exponentially larger than the automata, so it is kept in a
//! [`Dag`]. When it is too large to print in full, it prints as a script that names what repeats:
//!
//! ```text
//! let w1 = f(a, a)
//! let w2 = f(w1, w1)
//! ```

use super::{Dag, Expression, Lexeme, Node, Op, Quoting, Signature, Term, print_whole};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use std::convert::Infallible;

#[derive(Clone, Debug)]
pub struct Witness {
    pub signature: Signature,
    pub dag: Dag,
    pub root: Node,
}

impl Witness {
    /// Past this many nodes, a witness is printed as a script.
    pub const MOST_PRINTED: u64 = 100_000;

    pub fn size(&self) -> u64 {
        self.dag.size(self.root)
    }

    /// Expands the witness into a plain tree, unless that would pass the limit on nodes.
    pub fn written_out(self, budget: &Budget) -> Result<Expression, Stop> {
        budget.allow(Limit::Nodes, self.size(), "the size of the tree")?;
        Ok(self.dag.expand(self.root, self.signature))
    }

    /// Returns `let` lines that name the repeated subtrees. The last line binds the whole tree.
    pub fn script(&self, quoting: Quoting) -> Vec<String> {
        // A subtree gets a name if it is used twice. The root counts as such, to get the last line.
        let mut uses = vec![0u32; self.dag.len()];
        uses[self.root] = 2;
        for node in Node::range(self.dag.len()).rev() {
            if uses[node] > 0 {
                for child in self.dag.children(node) {
                    uses[child] += 1;
                }
            }
        }
        let is_taken = |name: &str| {
            (quoting.is_bound)(name) || self.signature.alphabet.named(name).next().is_some()
        };
        let mut fresh_names =
            (1u64..).map(|number| format!("w{number}")).filter(|name| !is_taken(name));
        let mut named = Named { dag: &self.dag, names: vec![None; self.dag.len()] };
        let mut lines = Vec::new();
        for node in
            Node::range(self.dag.len()).filter(|&node| uses[node] > 1 && self.dag.size(node) > 1)
        {
            let name = fresh_names.next().unwrap_or_default();
            let mut line = format!("let {name} = ");
            let Ok(()) = print_whole(&named, node, &self.signature, &mut |lexeme| {
                match lexeme {
                    Lexeme::Symbol(_, at) if let Some(name) = &named.names[at] => {
                        line.push_str(name)
                    }
                    _ => lexeme.append_to(&mut line, &self.signature, quoting),
                }
                Ok::<(), Infallible>(())
            });
            named.names[node] = Some(name);
            lines.push(line);
        }
        lines
    }
}

/// A view of the tree in which a subtree that has a name looks like a leaf, so that the printer
/// does not descend into it.
struct Named<'a> {
    dag: &'a Dag,
    names: Vec<Option<String>>,
}

impl Term for Named<'_> {
    fn op(&self, node: Node) -> Op {
        self.dag.op(node)
    }

    fn children(&self, node: Node) -> impl Iterator<Item = Node> {
        self.dag.children(node).take_while(move |_| self.names[node].is_none())
    }
}
