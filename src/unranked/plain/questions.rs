//! The questions whose answer is a tree, and the decoding of that tree.

use crate::automaton::{Automaton, Trees};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Dag, Node, Op, Ranking, Signature, Witness};
use crate::unranked::{Aligned, LabelClasses, Labels, Unranked, relabel, spine};
use std::sync::Arc;

impl Unranked {
    /// Takes a ranked automaton as a stepwise one. Its constants are the labels, the constant
    /// without a name is all other labels, and its one binary symbol adds a child.
    pub fn from_stepwise(automaton: &Automaton, budget: &Budget) -> Result<Unranked, Refusal> {
        let alphabet = automaton.alphabet();
        let (constants, others): (Vec<_>, Vec<_>) =
            alphabet.symbols().partition(|&symbol| alphabet.rank(symbol) == 0);
        if others.len() > 1 || others.iter().any(|&symbol| alphabet.rank(symbol) != 2) {
            return Err(Refusal::Said(
                "a stepwise automaton has constants and one binary symbol".into(),
                "its constants are the labels, and the binary symbol gives a node one more child",
            ));
        }
        let names = constants.iter().map(|&constant| alphabet.name(constant));
        let names: Vec<Box<str>> = names.filter(|name| !name.is_empty()).map(Box::from).collect();
        let labels = Labels::common(&[], &Vec::from_iter(&names), budget)?;
        let source = |class| alphabet.find(labels.alphabet().name(class), 0);
        let automaton = relabel(automaton, labels.alphabet(), &source, budget)?;
        Ok(Unranked::new(automaton, labels))
    }

    /// A tree of this language that `other` rejects, if there is one.
    pub fn outside(&self, other: &Unranked, budget: &Budget) -> Result<Option<Witness>, Refusal> {
        let Aligned { automata: [left, right], classes } = self.aligned(other, budget)?;
        Ok(classes.decode_found(left.outside(&right, budget)?, budget)?)
    }

    /// A tree in exactly one of the languages, and whether that is this one.
    pub fn distinguish(
        &self,
        other: &Unranked,
        budget: &Budget,
    ) -> Result<Option<(Witness, bool)>, Refusal> {
        let Aligned { automata: [left, right], classes } = self.aligned(other, budget)?;
        let (found, is_left) = left.distinguish(&right, budget)?.unzip();
        Ok(classes.decode_found(found, budget)?.zip(is_left))
    }

    pub fn smallest_tree(&self, budget: &Budget) -> Result<Option<Witness>, Stop> {
        self.classes.decode_found(self.automaton.smallest_tree(budget)?, budget)
    }

    pub fn rejected_tree(&self, budget: &Budget) -> Result<Option<Witness>, Stop> {
        let all = Automaton::universal(self.classes.alphabet(), budget)?;
        self.classes.decode_found(all.outside(&self.automaton, budget)?, budget)
    }
}

impl Labels {
    /// The unranked trees that binary ones stand for. They still share their subtrees, since a
    /// witness can be exponentially large. One fresh label stands for all that nobody has named.
    pub(super) fn decode(
        &self,
        binary: &Dag,
        roots: &[Node],
        budget: &Budget,
    ) -> Result<Trees, Stop> {
        // A binary node may also stand for a node with only its first children. Those are skipped.
        let mut is_whole = vec![false; binary.len()];
        for &root in roots {
            is_whole[root] = true;
        }
        for node in Node::range(binary.len()).rev() {
            if is_whole[node] {
                let (_, children) = spine(binary, node);
                budget.spend(1 + children.len())?;
                for child in children {
                    is_whole[child] = true;
                }
            }
        }

        let unnamed = self.unnamed().next().unwrap_or_default();
        let (mut alphabet, mut dag) = (Alphabet::new(Ranking::Unranked), Dag::default());
        let mut decoded = vec![Node(0); binary.len()];
        for node in Node::range(binary.len()).filter(|&node| is_whole[node]) {
            let (class, mut children) = spine(binary, node);
            for child in &mut children {
                *child = decoded[*child];
            }
            let symbol = alphabet.add(self.sole(class).unwrap_or(&unnamed), children.len());
            decoded[node] = dag.add(Op::Symbol(symbol), &children);
            budget.allow_words(Limit::Nodes, dag.words() as u64, "the size of the trees")?;
        }
        let roots = roots.iter().map(|&root| decoded[root]).collect();
        Ok(Trees { signature: Signature::of(&Arc::new(alphabet)), dag, roots })
    }

    fn decode_found(
        &self,
        found: Option<Witness>,
        budget: &Budget,
    ) -> Result<Option<Witness>, Stop> {
        let Some(binary) = found else { return Ok(None) };
        let Trees { signature, dag, roots } = self.decode(&binary.dag, &[binary.root], budget)?;
        Ok(Some(Witness { signature, dag, root: roots[0] }))
    }
}
