//! Random documents of a given size.
//!
//! A table says which sizes the trees of each state can have. A tree is then drawn from the root
//! down, each step evenly among those that still let it have the size. That is not uniform over the
//! documents, but it needs no counting, which a large schema would not allow.

use super::listing::in_normal_form;
use super::questions::unreal;
use super::witness::{AWKWARD, Realised, costs};
use crate::automaton::{Automaton, Side, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::{Dag, Expression, Node, Op, Signature, Symbol, Term};
use crate::unranked::EXTEND;
use crate::xml::documents::language::Documents;
use crate::xml::documents::order::Role;
use crate::xml::tree::Document;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// The optional attributes that one seed draws from.
const MOST_OPTIONAL: usize = 8;
/// How often a draw is made again, if its IDs or its prefixes change its size.
const MOST_ATTEMPTS: usize = 50;

impl Documents {
    /// Draws `count` documents of `size` nodes. The result is `None` if there is no such document.
    pub fn sample(
        &self,
        count: u64,
        size: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<Option<Vec<Document>>, Refusal> {
        budget.allow(Limit::Nodes, count.saturating_mul(size), "the total size of the trees")?;
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let chosen = self.chosen(&mut random, budget)?;
        // A lone attribute or text is drawn only if there is no element of that size.
        let elements = |class: Symbol| size > 1 || Role::of(self.classes(), class) == Role::Element;
        let mut automaton =
            in_normal_form(self, &|class| chosen[class] && elements(class), budget)?;
        let mut sizes = Sizes::new(&automaton, size, budget)?;
        if sizes.roots(&automaton).is_empty() {
            automaton = in_normal_form(self, &|_| true, budget)?;
            sizes = Sizes::new(&automaton, size, budget)?;
        }
        let (roots, sides) = (sizes.roots(&automaton), self.sides(budget));
        if roots.is_empty() {
            return Ok(None);
        }

        let mut documents = Vec::new();
        for _ in 0..count {
            let mut drawn = None;
            for _ in 0..MOST_ATTEMPTS {
                let state = pick(&roots, &mut random);
                let (dag, root) = sizes.draw(&automaton, state, &mut random, budget)?;
                let Realised::Fit(document) = sides.document(&dag, root)? else { continue };
                let document = drawn.insert(document);
                if document.tree().size() as u64 == size && !sides.lacks_ids(document) {
                    break;
                }
            }
            documents.push(drawn.ok_or_else(unreal)?);
        }
        Ok(Some(documents))
    }

    /// Whether one of a few random documents of `size` nodes has a class that passes `test`.
    pub(super) fn drawn_have(
        &self,
        size: u64,
        test: &dyn Fn(Symbol) -> bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let chosen = self.chosen(&mut random, budget)?;
        let automaton = in_normal_form(self, &|class| chosen[class], budget)?;
        let sizes = Sizes::new(&automaton, size, budget)?;
        for &root in sizes.roots(&automaton).iter().cycle().take(MOST_ATTEMPTS) {
            let (dag, _) = sizes.draw(&automaton, root, &mut random, budget)?;
            let mut classes = Node::range(dag.len()).filter_map(|node| dag.op(node).symbol());
            if classes.any(|class| class != EXTEND && test(class)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Says for each class whether a sample may use it.
    ///
    /// With all the attributes of a large schema in order, the automaton would have too many rules.
    /// So a sample takes a few optional names at random, and those that some element needs.
    fn chosen(&self, random: &mut ChaCha8Rng, budget: &Budget) -> Result<Vec<bool>, Stop> {
        let (automaton, classes) = (&self.trees.automaton, self.classes());
        let mut is_needed = vec![false; automaton.state_count()];
        for &(side, target) in automaton.rules() {
            if let [parent, child] = *automaton.children(side) {
                is_needed[child] |= parent != target && !automaton.targets(side).contains(&parent);
            }
        }
        budget.spend(4 * automaton.rules().len())?;

        let (mut chosen, mut optional) = (vec![true; automaton.alphabet().len()], Vec::new());
        for (class, role, cost) in costs(classes) {
            let sides = automaton.sides_of(class);
            let mut states = sides.iter().flat_map(|&side| automaton.targets(side));
            let is_optional = role.is_attribute() && !states.any(|&state| is_needed[state]);
            chosen[class] = !is_optional && cost < AWKWARD;
            if is_optional && cost < AWKWARD && !sides.is_empty() {
                optional.push(class);
            }
        }
        let mut names: Vec<&[Symbol]> = classes.by_name(&optional).collect();
        for _ in 0..MOST_OPTIONAL.min(names.len()) {
            for &class in names.swap_remove(random.next_u32() as usize % names.len()) {
                chosen[class] = true;
            }
        }
        Ok(chosen)
    }
}

fn pick<T: Copy>(choices: &[T], random: &mut ChaCha8Rng) -> T {
    choices[random.next_u32() as usize % choices.len()]
}

/// For each state, a bit for each size that one of its trees has.
struct Sizes {
    size: usize,
    bits: Vec<Vec<u64>>,
}

impl Sizes {
    fn new(automaton: &Automaton, size: u64, budget: &Budget) -> Result<Sizes, Stop> {
        let work = size.saturating_mul(size / 64 + 1).saturating_mul(automaton.side_count() as u64);
        budget.allow_words(Limit::Rules, work / 16, "the table of the sizes")?;
        let (size, words) = (size as usize, size as usize / 64 + 1);
        let mut sizes = Sizes { size, bits: vec![vec![0; words]; automaton.state_count()] };
        // Bit i of a state's mirror says whether it has a tree with i nodes fewer than `nodes`. So
        // a parent's bits and a child's mirror share a bit if their sizes can add up to `nodes`.
        let mut mirrors = sizes.bits.clone();
        for nodes in 1..=size {
            budget.spend(words * (automaton.side_count() + automaton.state_count()))?;
            for (state, mirror) in mirrors.iter_mut().enumerate() {
                mirror[0] |= u64::from(sizes.has(State::new(state), nodes - 1));
                let mut carry = 0;
                for word in mirror {
                    (*word, carry) = (*word << 1 | carry, *word >> 63);
                }
            }
            for side in automaton.sides() {
                let fits = match *automaton.children(side) {
                    [parent, child] => sizes.bits[parent]
                        .iter()
                        .zip(&mirrors[child])
                        .any(|(own, rest)| own & rest != 0),
                    _ => nodes == 1,
                };
                if fits {
                    for &state in automaton.targets(side) {
                        sizes.bits[state][nodes / 64] |= 1 << (nodes % 64);
                    }
                }
            }
        }
        Ok(sizes)
    }

    fn has(&self, state: State, nodes: usize) -> bool {
        self.bits[state][nodes / 64] >> (nodes % 64) & 1 == 1
    }

    fn roots(&self, automaton: &Automaton) -> Vec<State> {
        automaton.finals().filter(|&state| self.has(state, self.size)).collect()
    }

    fn draw(
        &self,
        automaton: &Automaton,
        root: State,
        random: &mut ChaCha8Rng,
        budget: &Budget,
    ) -> Result<(Dag, Node), Stop> {
        let (mut ops, mut pending) = (Vec::new(), vec![(root, self.size)]);
        while let Some((state, nodes)) = pending.pop() {
            let splits = |side: Side| {
                let pair = automaton.children(side).first_chunk().copied();
                (1..nodes).filter(move |&own| {
                    pair.is_some_and(|[parent, child]| {
                        self.has(parent, own) && self.has(child, nodes - own)
                    })
                })
            };
            let fits = |&side: &Side| {
                if nodes == 1 {
                    automaton.symbol(side) != EXTEND
                } else {
                    splits(side).next().is_some()
                }
            };
            budget.spend(nodes * automaton.sides_into(state).len())?;
            let side = pick(
                &Vec::from_iter(automaton.sides_into(state).iter().copied().filter(fits)),
                random,
            );
            ops.push(Op::Symbol(automaton.symbol(side)));
            if let [parent, child] = *automaton.children(side) {
                let own = pick(&Vec::from_iter(splits(side)), random);
                pending.extend([(child, nodes - own), (parent, own)]);
            }
        }
        let mut dag = Dag::default();
        let root = dag
            .add_expression(&Expression::from_preorder(Signature::of(automaton.alphabet()), ops));
        Ok((dag, root))
    }
}
