//! Large inputs. Nothing may recurse on a deep one, so they run on the small stack of a test
//! thread. Wide ones take the paths that indexes open, and must get the same answers there.

#[path = "../../benches/table/workload.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
pub mod workload;

use crate::support::{Folder, json, last, size, text};
use eqta::{Automaton, Limits, Tree};
use std::collections::BTreeSet;
use workload::Random;

const NODES: usize = 1_000_000;

#[test]
fn a_tree_a_million_deep_is_read_checked_printed_and_dropped() {
    let tree = workload::family("chain", NODES);
    let objects = json(&format!(
        "let t = {tree}; build A = t; check t in A; check g(t) in A; show t; check A is empty"
    ));
    assert_eq!((&objects[1]["states"], &objects[1]["rules"]), (&NODES.into(), &NODES.into()));
    assert_eq!((&objects[2]["holds"], &objects[3]["holds"]), (&true.into(), &false.into()));
    assert!(objects[4]["expression"] == tree);
    assert!(objects[5]["witness_script"].as_str().unwrap().ends_with(&tree));
}

#[test]
fn the_families_have_the_sizes_that_their_shapes_give() {
    let size = |name, nodes| size(&workload::family(name, nodes));
    assert_eq!(size("products", NODES), (333_334, 333_334));
    assert_eq!(size("collapse", NODES), (3, 5));
    assert_eq!(size("constants", NODES), (500_001, 500_001));
    // (n² + 5n + 2)/2 for n = 4,000.
    assert_eq!(size("dense", 16_000), (4_001, 8_010_001));
}

#[test]
fn the_random_families_agree_with_the_derivatives() {
    for name in ["dictionary", "random"] {
        let expression = workload::family(name, 50_000);
        assert_eq!(size(&expression), size(&format!("derivative({expression})")));
    }
}

#[test]
fn reduction_merges_the_many_states_of_one_constant() {
    // The states that take `b` become one. Each `f` keeps its state, as do the two other leaves.
    let reduced = size(&format!("reduce({})", workload::family("constants", NODES)));
    assert_eq!(reduced, (250_003, 250_003));
}

#[test]
fn every_operation_takes_a_deep_automaton() {
    let deep = workload::family("chain", 100_000);
    let script = format!(
        "let E = {deep}; let F = expression(minimize(reduce(intersect(derivative(E), follow(E))))); check F == E"
    );
    assert_eq!(last(&script)["holds"], true);
    assert_eq!(last(&format!("let E = {deep}; explain E in E"))["holds"], true);
}

#[test]
fn a_witness_may_have_the_largest_rank() {
    let witness = format!("f({})", ["a"; 65_535].join(", "));
    assert!(last("alphabet a, f/65535; check a is universal")["witness"] == witness);
}

#[test]
fn shapes_that_search_much_and_find_little_have_their_sizes_at_a_million_nodes() {
    // A state for the whole and one for each `g`. Each has a rule for the next `g` and for its
    // constants.
    let with = |count: u64, constants: u64| (count + 1, count + constants * (count + 1));
    let size = |name| size(&workload::family(name, NODES));
    assert_eq!(size("fan"), (200_001, 400_000));
    assert_eq!(size("empties"), (200_001, 200_000));
    // These also lead back to the first `g`.
    assert_eq!(size("towers"), (250_001, with(250_000, 1).1 + 250_000));
    assert_eq!(size("twins"), (142_858, with(142_857, 2).1 + 142_857));
}

/// `derivative` takes the rules in another order, so the order is checked in
/// `tests/scripts/release-1`.
#[test]
fn the_shapes_agree_with_the_derivatives() {
    for name in workload::SHAPES.into_iter().chain(["braid"]) {
        let expression = workload::family(name, 700);
        assert_eq!(size(&expression), size(&format!("derivative({expression})")), "{name}");
    }
}

fn schema(file: &str, text: String) -> Automaton {
    let folder = Folder::new().with(file, text);
    Automaton::from_schema(folder.path().join(file), None, &Limits::default()).unwrap()
}

/// Whether `schema` takes an empty element `r` with these attributes.
fn takes_attributes(schema: &Automaton, names: impl Iterator<Item = String>) -> bool {
    let attributes: String = names.map(|name| format!(" {name}=''")).collect();
    let document = format!("<r{attributes}/>");
    let tree = Tree::from_xml(document.as_bytes(), &Limits::default()).unwrap();
    schema.accepts(&tree, &Limits::default()).unwrap()
}

#[test]
fn an_element_needs_each_of_its_500_required_attributes() {
    let list: String =
        (0..500).map(|n| format!(" a{n} CDATA #REQUIRED a{n}x CDATA #IMPLIED")).collect();
    let dtd = schema("r.dtd", format!("<!ELEMENT r EMPTY> <!ATTLIST r{list}>"));
    let required = || (0..500).map(|n| format!("a{n}"));
    assert!(takes_attributes(&dtd, required()));
    assert!(takes_attributes(&dtd, required().chain(["a7x".into(), "a499x".into()])));
    assert!(!takes_attributes(&dtd, required().chain(["a500".into()])));
    for missing in ["a0", "a1", "a250", "a499", "a99"] {
        assert!(!takes_attributes(&dtd, required().filter(|name| name != missing)), "{missing}");
    }
}

/// A random pattern of RELAX NG over some of the attributes `a0`, `a1`, …, and the sets of them
/// that it matches, as bit masks.
fn attribute_pattern(random: &mut Random, names: &[usize]) -> (String, BTreeSet<u32>) {
    let attribute = |name: &usize| format!("<attribute name='a{name}'/>");
    match (names, random.below(8)) {
        ([], _) => ("<empty/>".into(), [0].into()),
        (_, 0) => {
            let (inner, mut sets) = attribute_pattern(random, names);
            sets.insert(0);
            (format!("<optional>{inner}</optional>"), sets)
        }
        ([name], _) => (attribute(name), [1 << name].into()),
        (_, 1) => {
            let branches: String = names.iter().map(attribute).collect();
            let all: u32 = names.iter().map(|name| 1 << name).sum();
            let sets = (1..=all).filter(|set| set & !all == 0).collect();
            (format!("<oneOrMore><choice>{branches}</choice></oneOrMore>"), sets)
        }
        (_, 2 | 3) => {
            let (left, right) = (&names[1..], &names[..names.len() - 1]);
            let [left, right] = [left, right].map(|some| attribute_pattern(random, some));
            (format!("<choice>{}{}</choice>", left.0, right.0), &left.1 | &right.1)
        }
        (_, draw) => {
            let (left, right): (Vec<_>, Vec<_>) = names.iter().partition(|_| random.below(2) == 0);
            let [left, right] = [left, right].map(|some| attribute_pattern(random, &some));
            let sets = left.1.iter().flat_map(|x| right.1.iter().map(move |y| x | y)).collect();
            let operator = if draw == 4 { "interleave" } else { "group" };
            (format!("<{operator}>{}{}</{operator}>", left.0, right.0), sets)
        }
    }
}

#[test]
fn attributes_that_depend_on_each_other_come_in_just_the_sets_that_their_pattern_gives() {
    let mut random = Random::new(1);
    for round in 0..150 {
        let (pattern, sets) = attribute_pattern(&mut random, &[0, 1, 2, 3, 4, 5]);
        // The name `a2w` is sorted among the others, and only the wildcard takes it.
        let known: String = (0..6).map(|name| format!("<name>a{name}</name>")).collect();
        let others = format!("<attribute><anyName><except>{known}</except></anyName></attribute>");
        let (others, extra) = match round % 3 {
            0 => (format!("<oneOrMore>{others}</oneOrMore>"), Some("a2w".to_owned())),
            _ => (String::new(), None),
        };
        let start = "<element name='r' xmlns='http://relaxng.org/ns/structure/1.0'>";
        let element = schema("r.rng", format!("{start}{pattern}{others}</element>"));
        for set in 0..64 {
            let names = (0..6).filter(|name| set >> name & 1 == 1).map(|name| format!("a{name}"));
            let is_taken = takes_attributes(&element, names.chain(extra.clone()));
            assert_eq!(is_taken, sets.contains(&set), "{set:06b} in {pattern}");
        }
    }
}

fn joined(
    numbers: impl IntoIterator<Item = usize>,
    separator: &str,
    item: impl Fn(usize) -> String,
) -> String {
    Vec::from_iter(numbers.into_iter().map(item)).join(separator)
}

#[test]
fn a_homomorphism_of_many_rules_maps_each_tree_by_its_own() {
    let rules = joined(0..2000, "\n", |n| format!("h{n}(x) -> f(x, c{n})"));
    let sources = joined((0..2000).step_by(3), " + ", |n| format!("h{n}(a)"));
    let images = joined((0..2000).step_by(3), " + ", |n| format!("f(a, c{n})"));
    // Symbols without a rule stay as they are, so each image is in its own preimage.
    text(&format!(
        "let H = homomorphism {{ {rules} }}; let S = {sources}; let T = {images}
         assert image(H, S) == T; assert preimage(H, T) == S + T"
    ));
}

#[test]
fn a_system_of_many_rules_applies_each_to_its_own_terms() {
    let system = |rule: fn(usize) -> String| {
        format!("rewriting {{ vars x\n{} }}", joined(0..2000, "\n", rule))
    };
    let counting = system(|n| format!("f(x, c{n}) -> f(x, c{})", n + 1));
    let rewritten = last(&format!("rewrite f(a, c0) by {counting}"));
    assert_eq!(rewritten["step_count"], 2000);
    assert_eq!(rewritten["normal_form"], "f(a, c2000)");

    let renaming = system(|n| format!("f(a, c{n}) -> f(a, d{n})"));
    let start = joined((0..2000).step_by(3), " + ", |n| format!("f(a, c{n})"));
    let ends = start.replace('c', "d");
    text(&format!(
        "let R = {renaming}; let S = {start}; let T = {ends}
         assert reachable(R, S) == S + T; assert S + T is closed under R; assert S is not closed under R"
    ));

    // Each symbol has a redex over `a`, and no term over `b` has one.
    let erasing = system(|n| format!("g{n}(a) -> b"));
    let over_b = joined(0..2000, " + ", |n| format!("g{n}(b)"));
    text(&format!("assert irreducible({erasing}) == a + ({over_b})*b"));
}

#[test]
fn an_intersection_of_states_with_many_uses_has_the_common_trees() {
    let mut random = Random::new(2);
    for round in 0..12 {
        // Most children are `a`, so that its state is in hundreds of rules.
        let mut trees = |count: usize| -> BTreeSet<String> {
            let tree = |_| {
                let [x, y] = [400, 3].map(|bound| random.below(bound));
                match random.below(8) {
                    0 => format!("g{x}(a)"),
                    1 => format!("f(g{y}(c{x}), a)"),
                    2..=4 => format!("f(a, c{x})"),
                    _ => format!("t(c{y}, a, c{x})"),
                }
            };
            (0..count).map(tree).collect()
        };
        let (left, right) = (trees(1500), trees([1500, 300, 20][round % 3]));
        let set =
            |trees: &BTreeSet<String>| format!("{{{}}}", Vec::from_iter(trees.clone()).join(", "));
        text(&format!(
            "let L = {}; let M = {}; let Both = {}; assert L & M == Both; assert M & L == Both",
            set(&left),
            set(&right),
            set(&(&left & &right))
        ));
    }
}

fn with_all_labels(count: usize) -> String {
    joined(0..count, " & ", |n| format!("has-subtree(l{n}[_*])"))
}

#[test]
fn ten_patterns_need_only_a_state_for_each_set_of_labels() {
    let flat = |count: usize| format!("r[{}]", joined(0..count, ", ", |n| format!("l{n}")));
    let answers = json(&format!(
        "set max_rules 2000000; let L = {}; check L is empty; count L; check {} in L; check {} in L",
        with_all_labels(10),
        flat(10),
        flat(9)
    ));
    let [.., empty, count, all, nearly] = &answers[..] else { panic!("{answers:?}") };
    assert_eq!([&empty["holds"], &all["holds"], &nearly["holds"]], [false, true, false]);
    assert_eq!(count["count"], "infinite");
}

#[test]
fn shrinking_the_operands_of_an_intersection_keeps_its_trees() {
    // Seven nodes have 132 shapes, and the seven labels can be dealt to them in 7! ways.
    let counted = text(&format!("count {} size 7", with_all_labels(7)));
    assert_eq!(counted.trim(), (132 * 5040).to_string());
}
