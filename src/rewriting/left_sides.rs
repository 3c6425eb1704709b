//! An index of left sides, which finds the first rule that fits a term without trying each one.
//!
//! It is a discrimination tree. Each left side is read in preorder, with `*` for every variable,
//! and these words are stored in a trie:
//!
//! ```text
//! 1  f(a, x)        f ─┬─ a ─── *          rule 1
//! 2  f(x, g(y))        └─ * ─┬─ g ─── *    rule 2
//! 3  f(x, x)                 └─ *          rule 3
//! ```
//!
//! A term walks down the trie. At each of its nodes it may follow the edge of its symbol, or follow
//! `*` and skip the whole subterm. The trie does not know that a variable repeats, as in rule 3, so
//! each rule that it finds must still be matched.

use super::system::Rule;
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, id};
use crate::term::{Dag, Node, Op, Symbol, Term};
use rustc_hash::FxHashMap;

id! {
    /// A node of the trie, which stands for the start of some left sides.
    Prefix
}

const ROOT: Prefix = Prefix(0);
const WILDCARD: Op = Op::Symbol(Symbol::placeholder(0));

/// The subterms that a walk has yet to read, as an index into `LeftSideIndex::cells`.
type Unread = Option<usize>;

pub(super) struct LeftSideIndex {
    edges: FxHashMap<(Prefix, Op), Prefix>,
    /// The first rule whose left side starts with each prefix.
    first_rule: Vec<usize>,
    /// The rules whose whole left side is a prefix, in order.
    ending: FxHashMap<Prefix, Vec<usize>>,
    /// Linked lists of subterms. Walks that part ways share the tails of their lists.
    cells: Vec<(Node, Unread)>,
    walks: Vec<(Prefix, Unread)>,
}

impl LeftSideIndex {
    pub fn new(rules: &[Rule], budget: &Budget) -> Result<LeftSideIndex, Stop> {
        let mut index = LeftSideIndex {
            edges: FxHashMap::default(),
            first_rule: vec![0],
            ending: FxHashMap::default(),
            cells: Vec::new(),
            walks: Vec::new(),
        };
        for (number, rule) in rules.iter().enumerate() {
            budget.spend(8 * rule.left.size())?;
            let mut prefix = ROOT;
            for &op in rule.left.ops() {
                let is_variable = op.symbol().and_then(Symbol::placeholder_index).is_some();
                let label = if is_variable { WILDCARD } else { op };
                let fresh = Prefix::new(index.first_rule.len());
                prefix = *index.edges.entry((prefix, label)).or_insert(fresh);
                if prefix == fresh {
                    index.first_rule.push(number);
                }
            }
            index.ending.entry(prefix).or_default().push(number);
        }
        Ok(index)
    }

    /// Finds the first rule whose left side has the shape of the term at `root` and that `matches`
    /// accepts. Returns that rule with the answer of `matches`.
    pub fn first<T>(
        &mut self,
        dag: &Dag,
        root: Node,
        mut matches: impl FnMut(usize) -> Result<Option<T>, Stop>,
        budget: &Budget,
    ) -> Result<Option<(usize, T)>, Stop> {
        let (mut best, mut bound) = (None, usize::MAX);
        self.cells.clear();
        self.cells.push((root, None));
        self.walks.clear();
        self.walks.push((ROOT, Some(0)));
        while let Some((prefix, unread)) = self.walks.pop() {
            budget.spend(8)?;
            if self.first_rule[prefix] >= bound {
                continue;
            }
            let Some((node, mut rest)) = unread.map(|cell| self.cells[cell]) else {
                for &rule in &self.ending[&prefix] {
                    if rule >= bound {
                        break;
                    }
                    if let Some(answer) = matches(rule)? {
                        (best, bound) = (Some((rule, answer)), rule);
                    }
                }
                continue;
            };
            if let Some(&next) = self.edges.get(&(prefix, WILDCARD)) {
                self.walks.push((next, rest));
            }
            if let Some(&next) = self.edges.get(&(prefix, dag.op(node))) {
                budget.spend(dag.operands(node).len())?;
                for &child in dag.operands(node).iter().rev() {
                    self.cells.push((child, rest));
                    rest = Some(self.cells.len() - 1);
                }
                self.walks.push((next, rest));
            }
        }
        Ok(best)
    }
}
