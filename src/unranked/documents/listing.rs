//! The smallest documents of a language, and random ones. One name and value stand for each class.

use super::order::{self, Kind, Phase};
use super::witness::{AWKWARD, Sides, costs};
use crate::automaton::{Automaton, Side, State, Trees};
use crate::base::Refusal;
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Dag, Expression, Node, Op, Ranking, Signature, Symbol, Term};
use crate::unranked::labels::EXTEND;
use crate::unranked::language::Language;
use crate::xml::classes::Classes;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};
use std::sync::Arc;

/// The optional attributes that one seed draws from.
const MOST_OPTIONAL: usize = 8;

/// How often a draw is made again, if its IDs or its prefixes change its size.
const MOST_ATTEMPTS: usize = 50;

/// The automaton that accepts nothing but well-formed trees. It has a state for each last attribute.
pub fn well_formed(
    language: &Language,
    classes: &Classes,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    kept_to(language, |class| Some(Kind::of(classes, class)), budget)
}

fn kept_to(
    language: &Language,
    kind: impl Fn(Symbol) -> Option<Kind>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let is_used = |&class: &Symbol| !language.automaton.sides_of(class).is_empty();
    let ordered = order::automaton(
        language.labels.alphabet(),
        |class| Some(class).filter(is_used).and_then(&kind),
        budget,
    )?;
    language.automaton.intersect(&ordered, budget)?.trimmed(budget)
}

/// The well-formed ones among the `count` smallest binary trees, and whether those are all there are.
fn smallest(
    language: &Language,
    classes: &Classes,
    count: u64,
    budget: &Budget,
) -> Result<(Trees, bool), Stop> {
    let mut trees = language.automaton.enumerate(count, budget)?;
    let mut shapes: Vec<Option<(Kind, Phase)>> = Vec::new();
    for node in Node::range(trees.dag.len()) {
        shapes.push(match *trees.dag.operands(node) {
            [father, child] => {
                shapes[father].zip(shapes[child]).and_then(|((own, phase), (kind, _))| {
                    Some((own, phase.after(kind).filter(|_| own == Kind::Element)?))
                })
            }
            _ => trees.dag.op(node).symbol().map(|class| (Kind::of(classes, class), Phase::START)),
        });
    }
    let is_all = (trees.roots.len() as u64) < count;
    trees.roots.retain(|&root| shapes[root].is_some_and(|(kind, _)| kind == Kind::Element));
    Ok((trees, is_all))
}

/// Whether one of its first few documents has a class that passes `test`.
pub fn smallest_have(
    language: &Language,
    classes: &Classes,
    test: impl Fn(Symbol) -> bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let (trees, _) = smallest(language, classes, 1000, budget)?;
    let mut has: Vec<bool> = Vec::new();
    for node in Node::range(trees.dag.len()) {
        let own = trees.dag.op(node).symbol().is_some_and(|class| class != EXTEND && test(class));
        has.push(own || trees.dag.children(node).any(|child| has[child]));
    }
    Ok(trees.roots.iter().any(|&root| has[root]))
}

/// Whether one of a few random documents of `size` nodes has a class that passes `test`.
pub fn drawn_have(
    language: &Language,
    classes: &Classes,
    size: u64,
    test: impl Fn(Symbol) -> bool,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let chosen = chosen(language, classes, &mut random, budget)?;
    let automaton = kept_to(
        language,
        |class| Some(Kind::of(classes, class)).filter(|_| chosen[class]),
        budget,
    )?;
    let sizes = Sizes::new(&automaton, size, budget)?;
    for &root in sizes.roots(&automaton).iter().cycle().take(MOST_ATTEMPTS) {
        let (dag, _) = sizes.draw(&automaton, root, &mut random, budget)?;
        if Node::range(dag.len())
            .filter_map(|node| dag.op(node).symbol())
            .any(|class| class != EXTEND && test(class))
        {
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn enumerate(
    language: &Language,
    classes: &Classes,
    count: u64,
    budget: &Budget,
) -> Result<Trees, Refusal> {
    let mut attempts = [2, 16, 128]
        .into_iter()
        .map(|factor| smallest(language, classes, count.saturating_mul(factor), budget));
    let is_enough = |(trees, is_all): &(Trees, bool)| *is_all || trees.roots.len() as u64 >= count;
    let trees = match attempts.find(|attempt| attempt.as_ref().map_or(true, is_enough)) {
        Some(attempt) => attempt?.0,
        None => well_formed(language, classes, budget)?.enumerate(count, budget)?,
    };
    let sides = sides(language, classes, budget);
    gathered(trees.roots.iter().take(count as usize).map(|&root| sides.document(&trees.dag, root)))
}

/// Each node is drawn evenly from those that still let the tree have `size` nodes.
pub fn sample(
    language: &Language,
    classes: &Classes,
    [count, size, seed]: [u64; 3],
    budget: &Budget,
) -> Result<Option<Trees>, Refusal> {
    budget.allow(Limit::Nodes, count.saturating_mul(size), "the total size of the trees")?;
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (chosen, sides) =
        (chosen(language, classes, &mut random, budget)?, sides(language, classes, budget));
    let mut automaton = kept_to(
        language,
        |class| Some(Kind::of(classes, class)).filter(|_| chosen[class]),
        budget,
    )?;
    let mut sizes = Sizes::new(&automaton, size, budget)?;
    if sizes.roots(&automaton).is_empty() && chosen.contains(&false) {
        automaton = well_formed(language, classes, budget)?;
        sizes = Sizes::new(&automaton, size, budget)?;
    }
    let roots = sizes.roots(&automaton);
    let mut draw = || {
        let mut attempts = 1..;
        loop {
            let (dag, root) =
                sizes.draw(&automaton, pick(&roots, &mut random), &mut random, budget)?;
            let tree = sides.document(&dag, root)?;
            if (tree.size() as u64 == size && !sides.lacks_ids(&tree))
                || attempts.next() == Some(MOST_ATTEMPTS)
            {
                return Ok(tree);
            }
        }
    };
    (!roots.is_empty()).then(|| gathered((0..count).map(|_| draw()))).transpose()
}

/// Which classes a sample may use. With all the attributes of a large schema in order, the automaton
/// has too many rules, so it takes a few names at random, and those that some element cannot do without.
fn chosen(
    language: &Language,
    classes: &Classes,
    random: &mut ChaCha8Rng,
    budget: &Budget,
) -> Result<Vec<bool>, Stop> {
    let automaton = &language.automaton;
    let mut chosen = vec![true; automaton.alphabet().len()];
    let mut is_needed = vec![false; automaton.state_count()];
    for &(side, target) in automaton.rules() {
        if let [father, child] = *automaton.children(side) {
            is_needed[child] |= father != target && !automaton.targets(side).contains(&father);
        }
    }
    budget.spend(4 * automaton.rules().len())?;
    let mut optional: Vec<Symbol> = Vec::new();
    for (class, kind, cost) in
        costs(classes).filter(|&(class, ..)| !automaton.sides_of(class).is_empty())
    {
        let mut states = automaton.sides_of(class).iter().flat_map(|&side| automaton.targets(side));
        let is_optional = kind.is_attribute() && !states.any(|&state| is_needed[state]);
        chosen[class] = !is_optional && cost < AWKWARD;
        optional.extend((is_optional && cost < AWKWARD).then_some(class));
    }
    let mut names: Vec<&[Symbol]> = classes.by_name(&optional).collect();
    for _ in 0..MOST_OPTIONAL.min(names.len()) {
        names
            .swap_remove(random.next_u32() as usize % names.len())
            .iter()
            .for_each(|&class| chosen[class] = true);
    }
    Ok(chosen)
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
        // Bit i of a state's mirror tells whether it has a tree of i nodes less than the size in hand.
        let mut mirrors = sizes.bits.clone();
        for nodes in 1..=size {
            budget.spend(words * (automaton.side_count() + automaton.state_count()))?;
            for (state, mirror) in mirrors.iter_mut().enumerate() {
                mirror[0] |= u64::from(sizes.has(State::new(state), nodes - 1));
                mirror
                    .iter_mut()
                    .fold(0, |carry, word| std::mem::replace(word, *word << 1 | carry) >> 63);
            }
            for side in automaton.sides() {
                let fits = match *automaton.children(side) {
                    [father, child] => sizes.bits[father]
                        .iter()
                        .zip(&mirrors[child])
                        .any(|(own, rest)| own & rest != 0),
                    _ => nodes == 1,
                };
                let targets = if fits { automaton.targets(side) } else { &[] };
                targets
                    .iter()
                    .for_each(|&state| sizes.bits[state][nodes / 64] |= 1 << (nodes % 64));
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
                    pair.is_some_and(|[father, child]| {
                        self.has(father, own) && self.has(child, nodes - own)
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
            if let [father, child] = *automaton.children(side) {
                let own = pick(&Vec::from_iter(splits(side)), random);
                pending.extend([(child, nodes - own), (father, own)]);
            }
        }
        let mut dag = Dag::default();
        let root = dag
            .add_expression(&Expression::from_preorder(Signature::of(automaton.alphabet()), ops));
        Ok((dag, root))
    }
}

fn sides<'a>(language: &'a Language, classes: &'a Classes, budget: &'a Budget) -> Sides<'a> {
    Sides {
        left: &language.automaton,
        right: None,
        labels: &language.labels,
        classes,
        checked: language.checked.as_deref(),
        budget,
    }
}

/// The documents over one alphabet.
fn gathered(
    documents: impl Iterator<Item = Result<Expression, Refusal>>,
) -> Result<Trees, Refusal> {
    let (mut alphabet, mut dag, mut roots) =
        (Alphabet::new(Ranking::Document), Dag::default(), Vec::new());
    for document in documents {
        let document = document?;
        let mut added = vec![Node(0); document.size()];
        for node in document.nodes().rev() {
            let children: Vec<Node> = document.children(node).map(|child| added[child]).collect();
            added[node] =
                dag.add(Op::Symbol(alphabet.add(document.label(node), children.len())), &children);
        }
        roots.push(added[Expression::ROOT]);
    }
    Ok(Trees { signature: Signature::of(&Arc::new(alphabet)), dag, roots })
}
