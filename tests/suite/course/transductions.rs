//! Random transducers of both kinds, against the definitions by brute force.

use crate::oracle::{Language, Tree, all_trees};
use crate::support::{Dice, share_of};
use eqta::{Automaton, Limits, Transducer};
use std::collections::BTreeSet;

const SYMBOLS: [(&str, usize); 4] = [("a", 0), ("b", 0), ("g", 1), ("f", 2)];
const STATES: [&str; 2] = ["p", "q"];
const VARIABLES: [&str; 2] = ["x", "y"];

/// The state of a top-down rule's left side or of a bottom-up one's right side, the symbol, the
/// states of a bottom-up rule's arguments, and the right side.
struct Rule(&'static str, &'static str, Vec<&'static str>, Tree);

struct Machine {
    is_top_down: bool,
    roots: Vec<&'static str>,
    rules: Vec<Rule>,
}

fn leaf(name: &str) -> Tree {
    Tree(name.into(), vec![])
}

/// All trees with this label over one tree of each set.
fn product(label: &str, sets: &[Language]) -> Language {
    let mut tuples = vec![vec![]];
    for set in sets {
        let longer = |old: &Vec<Tree>| {
            Vec::from_iter(set.iter().map(|tree| [&old[..], std::slice::from_ref(tree)].concat()))
        };
        tuples = tuples.iter().flat_map(longer).collect();
    }
    tuples.into_iter().map(|children| Tree(label.into(), children)).collect()
}

impl Machine {
    /// `style` makes it linear (1), deterministic and total (2), or anything (0).
    fn random(dice: &mut Dice, is_top_down: bool, style: usize) -> Machine {
        let mut rules = Vec::new();
        for (symbol, rank) in SYMBOLS {
            for left in 0..if is_top_down { 2 } else { 1 << rank } {
                for _ in 0..if style == 2 { 1 } else { [0, 1, 1, 1, 2][dice.below(5)] } {
                    let mut free: Vec<&str> = VARIABLES[..rank].to_vec();
                    let right = Machine::right(dice, &mut free, (is_top_down, style == 1), 2);
                    let children = (0..rank).map(|place| STATES[left >> place & 1]).collect();
                    let state = STATES[if is_top_down { left } else { dice.below(2) }];
                    rules.push(Rule(state, symbol, children, right));
                }
            }
        }
        let roots = STATES[..if style == 2 { 1 } else { 1 + dice.below(2) }].to_vec();
        Machine { is_top_down, roots, rules }
    }

    fn right(dice: &mut Dice, free: &mut Vec<&str>, kind: (bool, bool), depth: usize) -> Tree {
        if !free.is_empty() && dice.below(4) > depth {
            let place = dice.below(free.len());
            let variable = leaf(if kind.1 { free.remove(place) } else { free[place] });
            return if kind.0 {
                Tree(STATES[dice.below(2)].into(), vec![variable])
            } else {
                variable
            };
        }
        let (symbol, rank) =
            SYMBOLS[dice.below(if depth == 0 || free.is_empty() { 2 + depth / 2 } else { 4 })];
        Tree(
            symbol.into(),
            (0..rank).map(|_| Machine::right(dice, free, kind, depth - 1)).collect(),
        )
    }

    fn text(&self) -> String {
        let keyword = if self.is_top_down { "initial" } else { "final" };
        let mut text = format!(
            "transducer {{ alphabet a, b, g/1, f/2\nstates p, q\n{keyword} {}\n",
            self.roots.join(", ")
        );
        for Rule(state, symbol, children, right) in &self.rules {
            let argument = |(child, variable): (&&str, &str)| match self.is_top_down {
                true => leaf(variable),
                false => Tree((*child).into(), vec![leaf(variable)]),
            };
            let read =
                Tree((*symbol).into(), children.iter().zip(VARIABLES).map(argument).collect());
            text += &match self.is_top_down {
                true => format!("{state}({read}) -> {right}\n"),
                false => format!("{read} -> {state}({right})\n"),
            };
        }
        text + "}"
    }

    fn outputs(&self, tree: &Tree) -> Language {
        self.roots.iter().flat_map(|root| self.outputs_of(root, tree)).collect()
    }

    fn outputs_of(&self, state: &str, tree: &Tree) -> Language {
        let mut all = Language::new();
        for Rule(_, _, children, right) in
            self.rules.iter().filter(|own| own.0 == state && own.1 == tree.0)
        {
            if self.is_top_down {
                all.extend(self.copied_then_chosen(right, &tree.1));
                continue;
            }
            let sets: Vec<Language> = children
                .iter()
                .zip(&tree.1)
                .map(|(own, below)| self.outputs_of(own, below))
                .collect();
            all.extend(product("", &sets).iter().map(|chosen| substituted(right, &chosen.1)));
        }
        all
    }

    fn copied_then_chosen(&self, right: &Tree, arguments: &[Tree]) -> Language {
        if STATES.contains(&&*right.0) {
            return self.outputs_of(&right.0, &arguments[usize::from(right.1[0].0 == "y")]);
        }
        product(
            &right.0,
            &Vec::from_iter(right.1.iter().map(|own| self.copied_then_chosen(own, arguments))),
        )
    }
}

fn substituted(right: &Tree, values: &[Tree]) -> Tree {
    match VARIABLES.iter().position(|&own| own == right.0) {
        Some(place) => values[place].clone(),
        None => Tree(right.0.clone(), right.1.iter().map(|own| substituted(own, values)).collect()),
    }
}

fn random_language(dice: &mut Dice) -> Automaton {
    let mut text = String::from("automaton { alphabet a, b, g/1, f/2\n final s0\n a -> s0");
    for _ in 0..3 + dice.below(6) {
        let (symbol, rank) = SYMBOLS[dice.below(4)];
        let children: Vec<String> = (0..rank).map(|_| format!("s{}", dice.below(3))).collect();
        text += &format!("\n{symbol}({}) -> s{}", children.join(", "), dice.below(3));
    }
    language(&(text + "}"))
}

fn language(text: &str) -> Automaton {
    Automaton::parse(text, &Limits::default()).unwrap()
}

fn parsed(tree: &Tree) -> eqta::Tree {
    tree.to_string().parse().unwrap()
}

fn oracle_tree(tree: &eqta::Tree) -> Tree {
    read(&mut tree.to_string().chars().filter(char::is_ascii_alphabetic))
}

fn read(preorder: &mut impl Iterator<Item = char>) -> Tree {
    let name = preorder.next().unwrap().to_string();
    let rank = SYMBOLS.iter().find(|own| own.0 == name).unwrap().1;
    Tree(name, (0..rank).map(|_| read(preorder)).collect())
}

fn accepts(language: &Automaton, tree: &Tree) -> bool {
    language.accepts(&parsed(tree), &Limits::default()).unwrap()
}

fn listed(language: &Automaton) -> BTreeSet<String> {
    language
        .enumerate(u64::MAX, &Limits::default())
        .unwrap()
        .iter()
        .map(ToString::to_string)
        .collect()
}

fn spelled(trees: impl IntoIterator<Item = Tree>) -> BTreeSet<String> {
    trees.into_iter().map(|tree| tree.to_string()).collect()
}

fn each_machine(count: usize, mut test: impl FnMut(&mut Dice, &Machine, &Transducer)) {
    for seed in 0..share_of(count) {
        let mut dice = Dice::new(seed as u64);
        let machine = Machine::random(&mut dice, seed % 2 == 0, seed / 2 % 3);
        let transducer: Transducer =
            machine.text().parse().unwrap_or_else(|_| panic!("{}", machine.text()));
        test(&mut dice, &machine, &transducer.to_string().parse().unwrap());
    }
}

#[test]
fn the_outputs_of_trees_and_of_finite_languages_are_those_of_the_definition() {
    let (trees, limits) = (Vec::from_iter(all_trees(&SYMBOLS, 4)), Limits::default());
    each_machine(300, |dice, machine, transducer| {
        let some: Vec<&Tree> = (0..5).map(|_| &trees[dice.below(trees.len())]).collect();
        let outputs = transducer.outputs(&parsed(some[0]), &limits).unwrap();
        assert_eq!(
            listed(&outputs),
            spelled(machine.outputs(some[0])),
            "{transducer} on {}",
            some[0]
        );

        // Minimising lets one state stand for several trees, which a copy must then keep apart.
        let union = Vec::from_iter(some.iter().map(ToString::to_string)).join(" + ");
        let image = transducer.image(&language(&format!("minimize({union})")), &limits).unwrap();
        let expected = spelled(some.iter().flat_map(|tree| machine.outputs(tree)));
        assert_eq!(listed(&image), expected, "{transducer} on {union}");

        let shown = crate::support::last(&format!("show image({transducer}, {})", some[0]));
        let only = Some(machine.outputs(some[0])).filter(|all| all.len() == 1).map(spelled);
        assert_eq!(shown["expression"].as_str(), only.iter().flatten().next().map(|own| &**own));
    });
}

#[test]
fn the_preimage_has_the_trees_with_an_output_in_the_language() {
    let (trees, limits) = (all_trees(&SYMBOLS, 4), Limits::default());
    each_machine(300, |dice, machine, transducer| {
        let target = random_language(dice);
        let preimage = transducer.preimage(&target, &limits).unwrap();
        for tree in &trees {
            let expected = machine.outputs(tree).iter().any(|output| accepts(&target, output));
            assert_eq!(accepts(&preimage, tree), expected, "{transducer} on {tree}");
        }
    });
}

#[test]
fn type_checking_agrees_with_the_preimage_of_the_complement_and_its_witness_is_one() {
    let (limits, mut verdicts) = (Limits::default(), [0; 2]);
    each_machine(600, |dice, machine, transducer| {
        let inputs = random_language(dice);
        let allowed = random_language(dice).union(&random_language(dice), &limits).unwrap();
        let allowed =
            if dice.below(2) == 0 { allowed } else { allowed.complement(&limits).unwrap() };
        let found = transducer.type_error(&inputs, &allowed, &limits).unwrap();
        let bad = transducer.preimage(&allowed.complement(&limits).unwrap(), &limits).unwrap();
        let witness = inputs.intersect(&bad, &limits).unwrap().smallest_tree(&limits).unwrap();
        assert_eq!(found.is_some(), witness.is_some(), "{transducer}");
        verdicts[usize::from(found.is_some())] += 1;
        if let Some((input, output)) = found {
            let (input, output) = (oracle_tree(&input), oracle_tree(&output));
            assert!(accepts(&inputs, &input) && !accepts(&allowed, &output), "{transducer}");
            assert!(input.size() > 4 || machine.outputs(&input).contains(&output), "{transducer}");
        }
    });
    assert!(verdicts.iter().all(|&count| count > 10), "{verdicts:?}");
}

#[test]
fn the_image_of_an_infinite_language_has_just_the_trees_whose_preimage_meets_it() {
    let (trees, limits) = (all_trees(&SYMBOLS, 3), Limits::default());
    each_machine(180, |dice, _, transducer| {
        let inputs = random_language(dice);
        let image = match transducer.image(&inputs, &limits) {
            Ok(image) => image,
            Err(error) => {
                return assert!(!transducer.is_linear() && error.message().contains("copies"));
            }
        };
        for tree in &trees {
            let sources = transducer.preimage(&language(&tree.to_string()), &limits).unwrap();
            let source =
                inputs.intersect(&sources, &limits).unwrap().smallest_tree(&limits).unwrap();
            assert_eq!(accepts(&image, tree), source.is_some(), "{transducer} to {tree}");
        }
    });
}

#[test]
fn a_composition_is_made_just_under_bakers_conditions_and_does_the_work_of_both() {
    let (trees, limits, mut made) = (all_trees(&SYMBOLS, 3), Limits::default(), 0);
    each_machine(600, |dice, machine, first| {
        let style = dice.below(3);
        let next = Machine::random(dice, machine.is_top_down, style);
        let second: Transducer = next.text().parse().unwrap();
        let is_allowed = match machine.is_top_down {
            true => {
                (first.is_deterministic() || second.is_linear())
                    && (first.is_total() || second.is_nondeleting())
            }
            false => first.is_linear() || second.is_deterministic(),
        };
        let both = first.compose(&second, &limits);
        assert_eq!(both.is_ok(), is_allowed, "{first} {second}");
        let Ok(both) = both else { return };
        assert!(both.is_deterministic() || !first.is_deterministic() || !second.is_deterministic());
        let both: Transducer = both.to_string().parse().unwrap_or_else(|_| panic!("{both}"));
        for tree in &trees {
            let middle = machine.outputs(tree);
            // Brute force cannot list what copying and choosing make of a large tree.
            if middle.iter().all(|own| own.size() <= 5) {
                let expected = spelled(middle.iter().flat_map(|own| next.outputs(own)));
                assert_eq!(
                    listed(&both.outputs(&parsed(tree), &limits).unwrap()),
                    expected,
                    "{first} {second} {tree}"
                );
            }
        }
        made += 1;
    });
    assert!(made > 30);
}
