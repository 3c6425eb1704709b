//! Tree homomorphisms: each symbol is replaced by a term over its arguments.
//!
//! With `g(x) -> f(x, x)`, the tree `g(g(a))` becomes `f(f(a, a), f(a, a))`. Copying doubles the
//! size at each level, so the image of a tree is built with its equal subtrees shared.

use crate::base::limits::{Budget, Limit, Stop};
use crate::term::{Alphabet, Dag, Expression, Node, Op, Signature, Witness};
use std::sync::Arc;

/// A symbol without a rule maps to itself.
#[derive(Debug)]
pub struct Homomorphism {
    /// The symbols that have a rule.
    pub sources: Alphabet,
    /// The symbols of the right sides.
    pub targets: Arc<Alphabet>,
    /// The right side of each source, over `targets`. Its placeholders are the source's arguments.
    pub images: Vec<Expression>,
}

impl Homomorphism {
    pub fn image_of(&self, name: &str, rank: usize) -> Option<&Expression> {
        self.sources.find(name, rank).map(|source| &self.images[source])
    }

    /// The symbols that the trees over `alphabet` are taken to.
    pub fn image_alphabet(&self, alphabet: &Alphabet) -> Alphabet {
        let mut image = Alphabet::clone(&self.targets);
        image.absorb(&alphabet.filtered(|symbol| {
            self.image_of(alphabet.name(symbol), alphabet.rank(symbol)).is_none()
        }));
        image
    }

    /// The symbols that may occur in a preimage: those with a rule, and those of `alphabet` whose
    /// name has none.
    pub fn preimage_alphabet(&self, alphabet: &Alphabet) -> Alphabet {
        let mut sources = self.sources.clone();
        sources.absorb(
            &alphabet.filtered(|symbol| self.sources.named(alphabet.name(symbol)).next().is_none()),
        );
        sources
    }

    /// The image of one tree, which can be exponentially larger.
    pub fn apply(&self, tree: &Expression, budget: &Budget) -> Result<Witness, Stop> {
        let alphabet = &tree.signature().alphabet;
        let result = self.image_alphabet(alphabet);
        let (sources, kept) = (alphabet.translate(&self.sources), alphabet.translate(&result));
        let (mut dag, mut done) = (Dag::default(), Vec::<Node>::new());
        for symbol in tree.ops().iter().rev().filter_map(|op| op.symbol()) {
            let arguments: Vec<Node> =
                done.drain(done.len() - alphabet.rank(symbol)..).rev().collect();
            let image = sources[symbol].map(|source| &self.images[source]);
            budget.spend(8 * image.map_or(1, Expression::size))?;
            budget.allow_words(Limit::Nodes, dag.words() as u64, "the size of the image")?;
            done.push(match image {
                Some(image) => image.fold(
                    |argument| arguments[argument],
                    |symbol, children| dag.add(Op::Symbol(symbol), children),
                ),
                None => dag.add(Op::Symbol(kept[symbol].unwrap_or_default()), &arguments),
            });
        }
        Ok(Witness { signature: Signature::of(&Arc::new(result)), dag, root: done[0] })
    }
}
