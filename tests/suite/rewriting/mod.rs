//! Rewriting, against plain rewriting of small terms.

mod files;
mod real_systems;

use crate::oracle::{ALPHABET, DECLARATION, Language, Nfta, Tree, all_trees, automata, seeded};
use crate::support::{Folder, array, json, last, text};
use eqta::{Automaton, Equations, ErrorKind, Limits, RewritingSystem, Session};
use proptest::prelude::*;
use std::collections::BTreeMap;
use std::sync::LazyLock;

static ALL: LazyLock<Language> = LazyLock::new(|| all_trees(&ALPHABET, 5));

/// Leaves that start with `x` are variables.
type Rule = (Tree, Tree);

fn is_variable(tree: &Tree) -> bool {
    tree.0.starts_with('x')
}

fn variables(tree: &Tree) -> Vec<&Tree> {
    tree.preorder().into_iter().filter(|node| is_variable(node)).collect()
}

fn matches<'a>(
    pattern: &'a Tree,
    tree: &'a Tree,
    values: &mut BTreeMap<&'a str, &'a Tree>,
) -> bool {
    if is_variable(pattern) {
        return *values.entry(&pattern.0).or_insert(tree) == tree;
    }
    pattern.0 == tree.0
        && pattern.1.iter().zip(&tree.1).all(|(pattern, tree)| matches(pattern, tree, values))
}

fn instance(pattern: &Tree, values: &BTreeMap<&str, &Tree>) -> Tree {
    match values.get(&*pattern.0) {
        Some(&value) => value.clone(),
        None => {
            Tree(pattern.0.clone(), pattern.1.iter().map(|child| instance(child, values)).collect())
        }
    }
}

/// Each step from a tree with its rule, the leftmost innermost one first.
fn steps(rules: &[Rule], tree: &Tree) -> Vec<(usize, Tree)> {
    let mut found = Vec::new();
    for (place, child) in tree.1.iter().enumerate() {
        for (rule, result) in steps(rules, child) {
            let mut next = tree.clone();
            next.1[place] = result;
            found.push((rule, next));
        }
    }
    for (rule, (left, right)) in rules.iter().enumerate() {
        let mut values = BTreeMap::new();
        found.extend(matches(left, tree, &mut values).then(|| (rule, instance(right, &values))));
    }
    found
}

/// What the trees reach without passing a size.
fn descendants(rules: &[Rule], mut reached: Language, bound: usize) -> Language {
    let mut pending = Vec::from_iter(reached.clone());
    while let Some(tree) = pending.pop() {
        let next = steps(rules, &tree).into_iter().map(|(_, next)| next);
        pending.extend(next.filter(|next| next.size() <= bound && reached.insert(next.clone())));
    }
    reached
}

fn patterns() -> impl Strategy<Value = Tree> {
    let leaf = prop::sample::select(&["a", "b", "x1", "x1", "x2"][..])
        .prop_map(|name| Tree(name.into(), vec![]));
    leaf.prop_recursive(2, 5, 2, |inner| {
        (2..ALPHABET.len(), inner.clone(), inner).prop_map(|(symbol, x, y)| {
            Tree(ALPHABET[symbol].0.into(), [x, y][..ALPHABET[symbol].1].to_vec())
        })
    })
}

/// Puts `a` in the place of each variable that is not to stay.
fn ground(tree: &mut Tree, stays: &mut impl FnMut(&str) -> bool) {
    if is_variable(tree) && !stays(&tree.0) {
        tree.0 = "a".into();
    }
    tree.1.iter_mut().for_each(|child| ground(child, stays));
}

/// With no new variable on a right side. `is_linear` is for the left sides, and for the right.
fn systems(is_linear: [bool; 2]) -> impl Strategy<Value = Vec<Rule>> {
    let rule = (patterns(), patterns()).prop_map(move |(mut left, mut right)| {
        if is_variable(&left) {
            left = Tree("g".into(), vec![left]);
        }
        let mut seen = [(); 2].map(|()| std::collections::BTreeSet::new());
        ground(&mut left, &mut |name| seen[0].insert(name.to_owned()) || !is_linear[0]);
        ground(&mut right, &mut |name| {
            seen[0].contains(name) && (seen[1].insert(name.to_owned()) || !is_linear[1])
        });
        (left, right)
    });
    prop::collection::vec(rule, 1..4)
}

/// Most random automata have next to nothing to rewrite.
fn starts() -> impl Strategy<Value = Nfta> {
    (automata(), automata()).prop_map(|(mut a, more)| {
        a.rules.extend(more.rules.into_iter().take(3).chain([("a", Vec::new(), 0)]));
        a.finals.insert(1);
        a
    })
}

fn block(keyword: &str, sign: &str, rules: &[Rule]) -> String {
    let lines: Vec<String> =
        rules.iter().map(|(left, right)| format!("{left} {sign} {right}")).collect();
    format!("{keyword} {{ {DECLARATION}; vars x1, x2; {} }}", lines.join("; "))
}

fn system(rules: &[Rule]) -> RewritingSystem {
    block("rewriting", "->", rules).parse().unwrap()
}

fn limits() -> Limits {
    let mut limits = Limits::default();
    (limits.max_rounds, limits.max_steps, limits.max_rules) = (6, 8, 3000);
    limits
}

fn automaton(text: impl ToString) -> Automaton {
    Automaton::parse(&text.to_string(), &Limits::default()).unwrap()
}

fn accepts(automaton: &Automaton, tree: &Tree) -> bool {
    automaton.accepts(&tree.to_string().parse().unwrap(), &Limits::default()).unwrap()
}

fn small_trees(automaton: &Automaton) -> Language {
    ALL.iter().filter(|tree| accepts(automaton, tree)).cloned().collect()
}

fn plain(tree: &eqta::Tree) -> Tree {
    Tree(tree.symbol().into(), tree.children().iter().map(plain).collect())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn the_reducible_terms_are_those_with_a_step(rules in systems([true, false])) {
        let (with, without): (Language, Language) = ALL.iter().cloned().partition(|tree| !steps(&rules, tree).is_empty());
        prop_assert_eq!(small_trees(&system(&rules).reducible(&limits()).unwrap()), with);
        prop_assert_eq!(small_trees(&system(&rules).irreducible(&limits()).unwrap()), without);
    }

    #[test]
    fn a_language_is_closed_or_has_a_step_out_of_it(rules in systems([false, false]), a in starts()) {
        let is_in = |tree: &Tree| !a.reached(tree).is_disjoint(&a.finals);
        match system(&rules).step_out_of(&automaton(&a), &Limits::default()).unwrap() {
            Some(step) => {
                let (from, to) = (plain(&step.from), plain(&step.to));
                prop_assert!(is_in(&from) && !is_in(&to) && steps(&rules, &from).contains(&(step.rule, to)));
            }
            None => for tree in a.language(&ALL) {
                prop_assert!(steps(&rules, &tree).iter().all(|(_, next)| is_in(next)), "{}", tree);
            }
        }
    }

    /// No rule shrinks a term here, so a small term is reached through small ones only.
    #[test]
    fn completion_of_a_linear_system_is_exact(mut rules in systems([true, true]), a in starts()) {
        rules.retain(|(left, right)| variables(left).len() == variables(right).len());
        for (left, right) in &mut rules {
            if left.size() > right.size() && !is_variable(right) {
                std::mem::swap(left, right);
            }
        }
        rules.retain(|(left, right)| left.size() <= right.size());
        let Ok(reachable) = system(&rules).reachable(&automaton(&a), None, &limits()) else { return Ok(()) };
        prop_assert!(reachable.is_exact);
        prop_assert_eq!(small_trees(&reachable.automaton), descendants(&rules, a.language(&ALL), 5));
    }

    /// Here rules may shrink, drop and copy, and the start is finite.
    #[test]
    fn a_result_that_is_called_exact_is_so(
        rules in systems([true, false]),
        start in prop::sample::subsequence(Vec::from_iter(ALL.clone()), 1..4),
    ) {
        let listed: Vec<String> = start.iter().map(ToString::to_string).collect();
        let start_automaton = automaton(listed.join(" + ")).minimize(&limits()).unwrap();
        let Ok(reachable) = system(&rules).reachable(&start_automaton, None, &limits()) else { return Ok(()) };
        let reached = |bound: usize| descendants(&rules, start.iter().cloned().collect(), bound);
        prop_assert!(reached(10).iter().take(500).all(|tree| accepts(&reachable.automaton, tree)));
        // The way to a small term may lead through large ones.
        let small = small_trees(&reachable.automaton);
        prop_assert!(!reachable.is_exact || (8..20).any(|bound| small.is_subset(&reached(bound))));
    }

    #[test]
    fn completion_with_equations_holds_every_reachable_term(
        rules in systems([true, false]),
        equations in prop::collection::vec((patterns(), patterns()), 0..3),
        a in starts(),
    ) {
        let equations: Equations = block("equations", "=", &equations).parse().unwrap();
        let Ok(reachable) = system(&rules).reachable(&automaton(&a), Some(&equations), &limits()) else { return Ok(()) };
        let reached = descendants(&rules, a.language(&ALL), 6);
        prop_assert!(reached.iter().all(|tree| accepts(&reachable.automaton, tree)));
        let escape = system(&rules).step_out_of(&reachable.automaton, &Limits::default()).unwrap();
        prop_assert!(escape.is_none(), "{:?}", escape);
    }

    #[test]
    fn rewriting_is_leftmost_innermost(rules in systems([false, false]), tree in prop::sample::select(Vec::from_iter(ALL.clone()))) {
        let next = |(_, tree): &(usize, Tree)| steps(&rules, tree).into_iter().next();
        let expected: Vec<_> = std::iter::successors(Some((0, tree.clone())), next).skip(1).take(9).collect();
        match system(&rules).steps(&tree.to_string().parse().unwrap(), &limits()) {
            Ok(found) => prop_assert_eq!(found.map(|step| (step.rule, plain(&step.to))).collect::<Vec<_>>(), expected),
            Err(error) => prop_assert_eq!((error.kind(), expected.len()), (ErrorKind::Limit, 9)),
        }
    }

    #[test]
    fn a_system_prints_as_it_was_written_and_reads_back(rules in systems([false, false])) {
        let sides: Vec<_> = rules.iter().map(|(left, right)| (left.to_string(), right.to_string())).collect();
        prop_assert_eq!(system(&rules).to_string().parse::<RewritingSystem>().unwrap().rules(), sides);
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    /// Many left sides share a start here, and several fit one redex.
    #[test]
    fn the_first_of_many_rules_is_taken(
        parts in prop::collection::vec(systems([false, false]), 12),
        tree in prop::sample::select(Vec::from_iter(ALL.clone())),
    ) {
        let rules = parts.concat();
        let (system, mut limits) = (system(&rules), limits());
        limits.max_steps = 30;
        let next = |(_, tree): &(usize, Tree)| steps(&rules, tree).into_iter().next();
        if let Ok(found) = system.steps(&tree.to_string().parse().unwrap(), &limits) {
            let expected: Vec<_> = std::iter::successors(Some((0, tree)), next).skip(1).collect();
            let found: Vec<_> = found.map(|step| (step.rule, plain(&step.to))).collect();
            prop_assert_eq!(found, expected);
        }
    }

    /// With this many left sides, the matcher finds them by their children. Completion always ends
    /// on ground rules, and none of these shrinks a term.
    #[test]
    fn completion_by_many_ground_rules_is_exact(
        lefts in prop::sample::subsequence(Vec::from_iter(ALL.clone()), 80),
        rights in prop::collection::vec(prop::sample::select(Vec::from_iter(ALL.clone())), 80),
        a in starts(),
    ) {
        let mut rules: Vec<Rule> = lefts.into_iter().zip(rights).collect();
        rules.retain(|(left, right)| left.size() <= right.size());
        let reachable = system(&rules).reachable(&automaton(&a), None, &Limits::default()).unwrap();
        prop_assert_eq!(small_trees(&reachable.automaton), descendants(&rules, a.language(&ALL), 5));
    }
}

const GROWING: &str =
    "let R = rewriting { vars x; f(x) -> f(s(s(x))) }; let Q = equations { vars x; s(s(x)) = x }";

#[test]
fn whatever_is_made_from_an_inexact_result_is_marked() {
    let start = format!("{GROWING}; build A = reachable(R, f(a), Q)");
    for made in [
        "A",
        "minimize(A)",
        "g(A) + b",
        "~A",
        "expression(A)",
        "smallest-tree(A)",
        "grammar { X -> g(A) }",
        "list[A*]",
        "reachable(rewriting { a -> b }, A)",
    ] {
        let script = format!("{start}; let B = {made}; check B is empty");
        assert!(json(&script)[2..].iter().all(|object| object["exact"] == false), "{made}");
        let notes = Session::new().run(&script).warnings;
        assert_eq!(
            notes.iter().filter(|note| note.contains("only may be reachable")).count(),
            3,
            "{made}"
        );
    }
    for unmarked in [
        "build B = grammar { A -> a | g(A) }",
        "build A = f(a); build B = A",
        "reset; build A = a; build B = A",
    ] {
        assert!(last(&format!("{start}; {unmarked}")).get("exact").is_none(), "{unmarked}");
    }
    assert_eq!(
        last("build A = reachable(rewriting { a -> b }, f(a)); build B = minimize(A)")["exact"],
        true
    );
}

#[test]
fn copying_is_inexact_only_for_a_variable_of_several_terms() {
    let built = |start: &str| {
        last(&format!("build A = reachable(rewriting {{ vars x; g(x) -> f(x, x) }}, {start})"))
    };
    assert_eq!(built("g(h(a))")["exact"], true);
    assert_eq!(built("g(a + b)")["exact"], false);
}

/// `g(b)` would come of reusing the start's state for `a`, and `b` of a match with a state without
/// terms.
#[test]
fn the_start_automaton_adds_no_unreachable_term() {
    text(
        "let R = rewriting { vars x; c -> g(a); h(x) -> b }
         assert reachable(R, automaton { a -> p, b -> p, f(p) -> q, c -> q, final q }) == f(a + b) + c + g(a)
         assert reachable(R, automaton { states p; \n a -> q, h(p) -> q, final q }) == a",
    );
}

#[test]
fn the_new_words_stay_symbols_and_names() {
    text(
        "assert reducible(irreducible(a)) in reducible(irreducible(a + b))
         assert count in reachable(a, b) + count
         let rewrite = rewriting(under, vars); let closed = equations
         rewrite
         assert rewriting(under, vars) in rewrite
         let R = rewriting { vars -> by; by -> as }
         rewrite vars by R as json",
    );
}

#[test]
fn systems_and_equations_survive_save_and_load() {
    let folder = Folder::new();
    let odd =
        r#"let S = rewriting { vars y; "+"(x(), y, _) -> "R"(y); "vars" -> "Q" }; alphabet b, g/1"#;
    let shown = "show R; show Q; show S";
    let before = folder.run(&["-q", "-e", &format!("{GROWING}; {odd}; save \"all.tre\"; {shown}")]);
    let after = folder.run(&["-q", "all.tre", "-e", shown]);
    assert_eq!((before.status, after.status, &*after.err, &after.out), (0, 0, "", &before.out));
}

#[test]
fn the_limits_are_flags_too() {
    for (flag, statement) in
        [("--max-rounds", "show reachable(R, f(a))"), ("--max-steps", "rewrite f(a) by R")]
    {
        let ran = Folder::new().run(&[flag, "3", "-e", GROWING, "-e", statement]);
        assert!(
            ran.status == 2 && ran.err.contains(&format!("{} = 3", flag[2..].replace('-', "_"))),
            "{}",
            ran.err
        );
    }
}

#[test]
fn completion_that_doubles_in_each_round_ends_early() {
    let error =
        json("build A = reachable(rewriting { vars x; f(x) -> f(g(x)); f(x) -> f(h(x)) }, f(a))")
            .remove(0);
    assert_eq!(error["message"], "the growth of completion passes the limit max_rounds = 100");
    assert!(error["help"].as_str().unwrap().contains("equations"));
}

#[test]
fn a_long_derivation_is_cut_and_still_gives_its_normal_form() {
    let answer = last("set max_nodes 7; rewrite g(g(g(g(a)))) by rewriting { vars x; g(x) -> x }");
    assert_eq!(
        (array(&answer["steps"]).len(), &answer["step_count"], &answer["normal_form"]),
        (2, &4.into(), &"a".into())
    );
}

#[test]
fn depth_is_no_limit() {
    let deep = |symbol: &str, leaf: &str| {
        format!("{}{leaf}{}", format!("{symbol}(").repeat(100_000), ")".repeat(100_000))
    };
    let script = format!(
        "let R = rewriting {{ vars x; f(x) -> {}; a -> b }}; let t = {}
         assert {} in reachable(R, f(a)); rewrite t by R; show R; build A = reducible(R)",
        deep("g", "x"),
        deep("h", "a"),
        deep("g", "b")
    );
    assert!(text(&script).contains(&format!("after 1 step: {}", deep("h", "b"))));
}
