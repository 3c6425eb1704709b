//! Nothing recurses: huge and deep inputs on the small stack of a test thread.

#[path = "../../benches/table/workload.rs"]
#[allow(dead_code, reason = "the benchmark uses the rest")]
pub mod workload;

use crate::support::{json, last, size};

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
    // A state for the whole and one for each `g`. Each has a rule for the next `g` and for its constants.
    let with = |count: u64, constants: u64| (count + 1, count + constants * (count + 1));
    let size = |name| size(&workload::family(name, NODES));
    assert_eq!(size("fan"), (200_001, 400_000));
    assert_eq!(size("empties"), (200_001, 200_000));
    // These also lead back to the first `g`.
    assert_eq!(size("towers"), (250_001, with(250_000, 1).1 + 250_000));
    assert_eq!(size("twins"), (142_858, with(142_857, 2).1 + 142_857));
}

/// `derivative` takes the rules in another order, so the order is checked in `tests/scripts/release-1`.
#[test]
fn the_shapes_agree_with_the_derivatives() {
    for name in workload::SHAPES.into_iter().chain(["braid"]) {
        let expression = workload::family(name, 700);
        assert_eq!(size(&expression), size(&format!("derivative({expression})")), "{name}");
    }
}
