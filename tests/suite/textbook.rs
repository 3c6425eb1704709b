//! Operators, grammars, textbook automata and homomorphisms, against sets of small trees.

use crate::oracle::{
    ALPHABET, DECLARATION, Language, Nfta, Tree, all_trees, apply, automata, expressions,
    least_fixed_point, seeded,
};
use crate::support::{Folder, data, json, last, strings, text};
use proptest::prelude::*;
use std::collections::BTreeSet;
use std::sync::LazyLock;

const BOUND: usize = 5;
static ALL: LazyLock<Language> = LazyLock::new(|| all_trees(&ALPHABET, BOUND));

/// The trees of at most `BOUND` nodes that a script's language `L` has.
#[track_caller]
pub fn small_trees(script: &str) -> BTreeSet<String> {
    let counts = json(&format!(
        "{script}\n{}",
        (1..=BOUND).map(|size| format!("count L size {size}\n")).collect::<String>()
    ));
    let count: u64 = counts
        .iter()
        .rev()
        .take(BOUND)
        .map(|found| found["count"].as_str().expect(script).parse::<u64>().unwrap())
        .sum();
    strings(&last(&format!("{script}\nenumerate {count} of L"))["trees"]).into_iter().collect()
}

fn texts(language: &Language) -> BTreeSet<String> {
    language.iter().map(Tree::to_string).collect()
}

/// A language with any of the operators: its text, and its small trees.
fn mixed() -> impl Strategy<Value = (String, Language)> {
    let leaf = prop_oneof![
        expressions(2, true).prop_map(|e| (e.to_string(), e.language(BOUND))),
        automata().prop_map(|a| (a.to_string(), a.language(&ALL))),
        Just(("_".to_owned(), ALL.clone())),
    ];
    leaf.prop_recursive(3, 12, 2, |inner| {
        (inner.clone(), inner, prop_oneof![Just("a"), Just("b")], 0..11).prop_map(
            |((x, xs), (y, ys), c, shape)| {
                let product = |left: &Language, right: &Language| -> Language {
                    left.iter().flat_map(|tree| tree.substitute(c, right, BOUND)).collect()
                };
                match shape {
                    0 => (format!("f({x}, {y})"), apply("f", &[xs, ys], BOUND)),
                    1 => (format!("g({x})"), apply("g", &[xs], BOUND)),
                    2 => (format!("{{{x}, {y}}}"), &xs | &ys),
                    3 => (format!("({x} & {y})"), &xs & &ys),
                    4 => (format!("({x} - {y})"), &xs - &ys),
                    5 | 6 => (format!("(~{x})"), &*ALL - &xs),
                    7 => (format!("({x} .{c} {y})"), product(&xs, &ys)),
                    8 => (
                        format!("({x})*{c}"),
                        least_fixed_point(|trees| &product(&xs, trees) | &apply(c, &[], BOUND)),
                    ),
                    9 => (format!("(~{x} & {y} - ~{y})"), &ys - &xs),
                    _ => (
                        format!("has-subtree({x})"),
                        ALL.iter()
                            .filter(|tree| tree.preorder().iter().any(|below| xs.contains(below)))
                            .cloned()
                            .collect(),
                    ),
                }
            },
        )
    })
}

/// A term over the alphabet and these leaves.
fn terms(leaves: &'static [&'static str]) -> impl Strategy<Value = Tree> {
    let leaf = prop::sample::select(leaves).prop_map(|name| Tree(name.into(), Vec::new()));
    leaf.prop_recursive(2, 6, 2, |inner| {
        (2..5usize, inner.clone(), inner).prop_map(|(symbol, x, y)| {
            Tree(ALPHABET[symbol].0.into(), [x, y][..ALPHABET[symbol].1].to_vec())
        })
    })
}

/// The right sides of a homomorphism for a, g and f. Others map to themselves.
fn homomorphisms() -> impl Strategy<Value = [Tree; 3]> {
    (terms(&["a", "b"]), terms(&["x", "x", "b"]), terms(&["x", "y", "a"])).prop_map(Into::into)
}

fn written([a, g, f]: &[Tree; 3]) -> String {
    format!("homomorphism {{ a -> {a}; g(x) -> {g}\n f(x, y) -> {f} }}")
}

fn image(rules: &[Tree; 3], tree: &Tree) -> Tree {
    fn fill(pattern: &Tree, arguments: &[Tree]) -> Tree {
        let variable = ["x", "y"].iter().position(|name| *name == pattern.0);
        variable.map_or_else(
            || {
                Tree(
                    pattern.0.clone(),
                    pattern.1.iter().map(|child| fill(child, arguments)).collect(),
                )
            },
            |place| arguments[place].clone(),
        )
    }
    let children: Vec<Tree> = tree.1.iter().map(|child| image(rules, child)).collect();
    ["a", "g", "f"]
        .iter()
        .position(|name| *name == tree.0)
        .map_or(Tree(tree.0.clone(), children.clone()), |rule| fill(&rules[rule], &children))
}

fn paths(tree: &Tree) -> BTreeSet<String> {
    let below = tree.1.iter().enumerate().flat_map(|(place, child)| {
        paths(child).into_iter().map(move |path| format!("{}{place}{path}", tree.0))
    });
    if tree.1.is_empty() { [tree.0.clone()].into() } else { below.collect() }
}

/// The rules with variables: each `f(p(x0), q(x1))`, `f(x0, x1)` and target.
fn long_rules(a: &Nfta) -> impl Iterator<Item = (String, String, u8)> {
    a.rules.iter().map(|(name, children, target)| {
        let applied = |argument: &dyn Fn(usize) -> Tree| {
            Tree((*name).into(), (0..children.len()).map(argument).collect()).to_string()
        };
        let variable = |place: usize| Tree(format!("x{place}"), Vec::new());
        (
            applied(&|place| Tree(format!("q{}", children[place]), vec![variable(place)])),
            applied(&variable),
            *target,
        )
    })
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn operators_work_on_any_languages((language, trees) in mixed()) {
        prop_assert_eq!(small_trees(&format!("{DECLARATION}; let L = {language}")), texts(&trees), "{}", language);
    }

    #[test]
    fn a_grammar_derives_its_least_fixed_point(rules in prop::collection::vec((0..3usize, terms(&["X", "Y", "Z", "a", "b", "_", "T"])), 0..7)) {
        let names = ["X", "Y", "Z"];
        fn derived(term: &Tree, known: &[Language]) -> Language {
            match ["X", "Y", "Z", "_", "T"].iter().position(|name| *name == term.0) {
                Some(index) => known[index].clone(),
                None => apply(&term.0, &term.1.iter().map(|child| derived(child, known)).collect::<Vec<_>>(), BOUND),
            }
        }
        let mut known = vec![Language::new(), Language::new(), Language::new(), ALL.clone(), apply("h", &[apply("a", &[], BOUND)], BOUND)];
        while let Some((left, more)) = rules.iter().map(|(left, right)| (*left, derived(right, &known))).find(|(left, more)| !more.is_subset(&known[*left])) {
            known[left].extend(more);
        }
        let lines: String = rules.iter().map(|(left, right)| format!("{} ::= {right}\n", names[*left])).collect();
        let script = format!("{DECLARATION}; let T = h(a); let L = grammar {{ start X, Z; Y -> ∅\n X -> X; Z -> ∅\n{lines} }}");
        prop_assert_eq!(small_trees(&script), texts(&(&known[0] | &known[2])), "{}", script);
    }

    #[test]
    fn grammars_and_rtg_files_read_back(a in automata()) {
        let shown = json(&format!("build A = {a}; show grammar A; show A as rtg"));
        let folder = Folder::new().with("g", shown[2]["text"].as_str().unwrap());
        let rtg = format!("import(\"{}\")", folder.path().join("g").display());
        for language in [shown[1]["grammar"].as_str().unwrap(), &rtg] {
            prop_assert_eq!(small_trees(&format!("let L = {language}")), texts(&a.language(&ALL)), "{}", language);
        }
    }

    #[test]
    fn the_textbook_forms_of_an_automaton_agree(a in automata()) {
        let ends: Vec<String> = a.finals.iter().map(|state| format!("q{state}")).collect();
        let each = |rule: &dyn Fn((String, String, u8)) -> String| long_rules(&a).map(rule).collect::<Vec<_>>().join("\n");
        let short = a.rules.iter().map(|(name, children, target)| format!("q{target} -> {}\n", Tree((*name).into(), children.iter().map(|child| Tree(format!("q{child}"), Vec::new())).collect())));
        for rules in [
            each(&|(term, plain, target)| format!("{term} -> q{target}({plain})")) + "\nfinal",
            each(&|(term, plain, target)| format!("q{target}({plain}) -> {term}")) + "\ninitial",
            short.collect::<String>() + "states q0 q1 q2\ninitial",
        ] {
            let script = format!("let L = automaton {{ {rules} {{{}}} }}", ends.join(", "));
            prop_assert_eq!(small_trees(&script), texts(&a.language(&ALL)), "{}", script);
        }
    }

    #[test]
    fn a_preimage_has_the_trees_whose_image_is_accepted(h in homomorphisms(), a in automata()) {
        let expected = ALL.iter().filter(|tree| !a.reached(&image(&h, tree)).is_disjoint(&a.finals)).cloned().collect();
        let script = format!("{DECLARATION}; let H = {}; let L = preimage(H, {a})", written(&h));
        prop_assert_eq!(small_trees(&script), texts(&expected), "{}", script);
    }

    #[test]
    fn an_image_has_the_images_of_a_finite_language(h in homomorphisms(), trees in prop::collection::btree_set(terms(&["a", "b"]), 1..5)) {
        let set = |trees: &Language| format!("{{{}}}", texts(trees).into_iter().collect::<Vec<_>>().join(", "));
        let images: Language = trees.iter().map(|tree| image(&h, tree)).collect();
        let answer = json(&format!("let H = {}; check image(H, minimize({})) == {}", written(&h), set(&trees), set(&images))).pop().unwrap();
        prop_assert_eq!(&answer["holds"], true, "{}", answer);
    }

    #[test]
    fn a_path_closure_has_the_trees_with_only_known_paths(trees in prop::collection::btree_set(terms(&["a", "b"]), 1..5)) {
        let known: BTreeSet<String> = trees.iter().flat_map(paths).collect();
        let expected: Language = ALL.iter().filter(|tree| paths(tree).is_subset(&known)).cloned().collect();
        let script = format!("let M = {}; let L = path-closure(M)", texts(&trees).into_iter().collect::<Vec<_>>().join(" + "));
        prop_assert_eq!(small_trees(&script), texts(&expected));
        let answer = last(&format!("{script}; check M is path-closed"));
        match answer["witness"].as_str() {
            Some(witness) => _ = text(&format!("{script}; assert {witness} in L - M; assert L is path-closed")),
            None => prop_assert!(expected.is_subset(&trees)),
        }
    }

    #[test]
    fn a_pump_is_an_infinite_part(a in automata()) {
        let answers = json(&format!("let A = {a}; check A is infinite; count A"));
        prop_assert_eq!(answers[1]["holds"] == true, answers[2]["count"] == "infinite");
        prop_assert_eq!(answers[1]["holds"] == true, answers[1]["pump"].is_string());
        if let Some(pump) = answers[2]["pump"].as_str() {
            text(&format!("assert {a} >= {pump}; assert {pump} is not finite"));
        }
    }
}

#[test]
fn nothing_recurses_on_the_depth_of_a_block_or_an_operator() {
    let deep = |open: &str, core: &str, close: &str, depth: usize| {
        format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
    };
    let chain = |core: &str| deep("g(", core, ")", 200_000);
    let script = format!(
        "let t = {}; let H = homomorphism {{ h(x) -> {} }}; assert t in {}; assert t in grammar {{ X -> {} }}
         assert t in automaton {{ {} -> q, final q }}; assert t in image(H, h(a) + b); assert h(a) in preimage(H, g(a)*a)
         assert a in {}; assert a in {}",
        chain("a"), chain("x"), chain("a & _"), chain("a"), chain("a()"),
        deep("~", "a", "", 20_000), deep("grammar { X -> trim(", "a", ") }", 3000),
    );
    assert_eq!(text(&script).matches("accepted").count(), 7);
}

#[test]
fn a_negation_beside_a_language_is_not_completed() {
    let wide = format!("w({})", ["a + b + c + d"; 30].join(", "));
    assert_eq!(last(&format!("set max_rules 1000; count {{a, b}} & ~({wide} + a)"))["count"], "1");
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn tiburons_grammars_have_no_more_trees_than_derivations() {
    let table = std::fs::read_to_string(data("grammars/derivations.tsv")).unwrap();
    for (file, derivations) in table.lines().skip(1).filter_map(|line| line.split_once('\t')) {
        let trees = match file {
            "ambig.rtg" | "type.rtg" => "2",
            "unweighted_finite.rtg" => "16",
            // Two trees have `likes` by two rules; four have a subject on both sides.
            "wrtg2.rtg" => "4",
            "wrtg3.rtg" => "8",
            _ => derivations,
        };
        let import = format!("import(\"{}\")", data(&format!("grammars/{file}")));
        assert_eq!(last(&format!("count {import}"))["count"], trees, "{file}");
        let grammar = last(&format!("show grammar {import}"));
        text(&format!("assert {} == {import}", grammar["grammar"].as_str().unwrap()));
    }
    assert_eq!(table.lines().count(), 28);
}

proptest! {
    #![proptest_config(seeded(200))]

    /// Lines that end in a space are never taken as a run of plain rules.
    #[test]
    fn a_grammar_reads_the_same_however_it_is_spaced(
        lines in prop::collection::vec(
            "(X|Y|start|alphabet|in|let) ->( ?)(a|X|0|as|grammar|union|g\\((Y|a|of)\\)|f\\(X,( ?)(Y|b)\\)|f\\(X, Y\\) \\| a|b \\| g\\(X\\) \\| Y|f\\(X,\\))|\\| b|start X",
            1..8,
        )
    ) {
        let read = |parting: &str| {
            let transcript = eqta::Session::new().run(&format!("show grammar {{{parting}{}\n}} as tre", lines.join(parting)));
            (transcript.status, transcript.output)
        };
        prop_assert_eq!(read("\n"), read(" \n"));
prop_assert_eq!(read("\n  "), read(" \n"));
    }
}
