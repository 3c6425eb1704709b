//! The tables and figures of the paper, with its errors corrected. The expected values are written
//! from the paper; only the numbers of ψ and of the nodes, which are arbitrary, are looked up.

use crate::support::{SECTION_5, array, last, lines, size, strings, text};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

const SMALL: &str = "(f(a, a) + f(a, a))*a .a h(b)";
const STAR: &str = "(f(a, h(c, b)) .c a + g(a))*b";

fn sorted<T: ToString>(items: impl IntoIterator<Item = T>) -> Vec<String> {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.sort();
    items
}

/// Our number for each of the paper's subexpressions, which must be all there are.
fn psi(expression: &str, papers: &[&str]) -> BTreeMap<String, String> {
    let shown = last(&format!("show psi {expression}"));
    assert_eq!(
        sorted(array(&shown["rows"]).iter().map(|row| row["expression"].as_str().unwrap())),
        sorted(papers)
    );
    let papers_number =
        |row: &Value| papers.iter().position(|&known| row["expression"] == known).unwrap() + 1;
    array(&shown["rows"])
        .iter()
        .map(|row| (row["psi"].to_string(), papers_number(row).to_string()))
        .collect()
}

fn section_5_psi() -> BTreeMap<String, String> {
    let papers = [
        "a",
        "b",
        "c",
        "h(c, b)",
        "g(a)",
        "h(c, b) .c a",
        "h(h(c, b) .c a, a)",
        "f(a, h(c, b))",
        "f(a, h(c, b)) .c a",
        "f(a, h(c, b)) .c a + g(a)",
        STAR,
        SECTION_5,
    ];
    psi(SECTION_5, &papers)
}

fn small_psi() -> BTreeMap<String, String> {
    psi(SMALL, &["a", "b", "f(a, a)", "f(a, a) + f(a, a)", "(f(a, a) + f(a, a))*a", "h(b)", SMALL])
}

/// The words of a drawn word automaton from the node labelled `start`, in the paper's numbers.
fn words(
    view: &str,
    expression: &str,
    start: &str,
    psi: &BTreeMap<String, String>,
) -> (Vec<String>, usize) {
    let graph = &last(&format!("show {view} {expression}"))["parts"][0];
    let start = array(&graph["nodes"]).iter().position(|node| node["label"][0] == start).unwrap();
    let (mut words, mut pending) = (Vec::new(), vec![(start, String::new())]);
    while let Some((node, word)) = pending.pop() {
        words.extend((graph["nodes"][node]["final"] == true).then(|| word.trim().to_owned()));
        for edge in array(&graph["edges"]).iter().filter(|edge| edge["from"] == node) {
            for letter in edge["label"].as_str().unwrap().split(", ") {
                let parts = letter
                    .split(' ')
                    .filter(|&part| part != "ε")
                    .map(|part| format!(" {}", psi.get(part).map_or(part, |n| n)));
                pending.push((
                    edge["to"].as_u64().unwrap() as usize,
                    word.clone() + &parts.collect::<String>(),
                ));
            }
        }
    }
    (sorted(words), array(&graph["nodes"]).len())
}

#[test]
fn the_equation_automata() {
    for (expression, expected) in [
        (SECTION_5, (6, 8)),
        (SMALL, (3, 5)),
        ("a .a g(a)*a", (1, 2)),
        ("g(a .a g(a)*a)", (2, 3)),
        ("a .b g(c)", (1, 1)),
    ] {
        assert_eq!(size(&format!("equation({expression})")), expected, "{expression}");
        assert_eq!(size(&format!("derivative({expression})")), expected, "{expression}");
    }
    text(&format!(
        "let E = {SECTION_5}; assert h(h(a, b), a) in E; assert h(h(a, g(a)), a) in E; assert h(a, a) not in E"
    ));
}

#[test]
fn the_known_sizes() {
    let sizes = |expression: &str| {
        ["position", "follow", "equation"].map(|name| size(&format!("{name}({expression})")))
    };
    assert_eq!(sizes(SMALL), [(6, 16), (2, 3), (3, 5)]);
    assert_eq!(
        sizes("(f(a)*a .a b + h(b))*b + g(c,a)*c .c (f(a)*a .a b + h(b))*b"),
        [(7, 23), (5, 17), (5, 15)]
    );
    for n in 2..12 {
        let join = |item: &dyn Fn(u64) -> String, sign: &str| {
            (1..=n).map(item).collect::<Vec<_>>().join(sign)
        };
        let quadratic = (n + 1, (n * n + 5 * n + 2) / 2);
        assert_eq!(
            sizes(&join(&|i| format!("f{i}(a)*a"), " .a ")),
            [quadratic, (n, n * (n + 3) / 2), quadratic]
        );
        assert_eq!(
            sizes(&format!("({})*a", join(&|i| format!("f{i}(a)"), " + "))),
            [(n + 1, (n + 1) * (n + 1)), (1, n + 1), (2, 2 * n + 2)]
        );
        assert_eq!(
            sizes(&join(&|_| "f(a)*a".into(), " + ")),
            [(n + 1, 3 * n + 1), (n + 1, 3 * n + 1), (2, 4)]
        );
    }
}

#[test]
fn the_linearised_expression_and_its_continuations() {
    let star = "(f₃(a, h₄(c, b)) .c a + g₅(a))*b";
    let expected = [
        ("ε¹", "h₁(h₂(c, b) .c a, a)"),
        ("h₁¹", "h₂(c, b) .c a"),
        ("h₁²", "a"),
        ("h₂¹", "c .c a"),
        ("h₂²", "b .c a"),
        ("f₃¹", "a .c a"),
        ("f₃²", "h₄(c, b) .c a"),
        ("h₄¹", "c .c a"),
        ("h₄²", "b .c a"),
        ("g₅¹", "a"),
    ];
    assert_eq!(
        lines(&format!("show linear {SECTION_5}")),
        [format!("{} .b {star}", expected[0].1)]
    );
    assert_eq!(
        lines(&format!("show continuations {SECTION_5}"))[1..],
        expected.map(|(slot, start)| format!("{slot} {start} .b {star}"))
    );
    assert_eq!(
        lines(&format!("show positions {SECTION_5}"))[4..],
        ["h₁ 2", "h₂ 2", "f₃ 2", "h₄ 2", "g₅ 1"]
    );
    let rows = &last(&format!("show continuations {SECTION_5}"))["rows"];
    assert_eq!(
        rows[0],
        serde_json::json!({ "symbol": "ε", "position": 0, "k": 1, "expression": SECTION_5 })
    );
    assert_eq!(
        rows[6],
        serde_json::json!({ "symbol": "f", "position": 3, "k": 2, "expression": format!("h(c, b) .c a .b {STAR}") })
    );
    assert_eq!(
        lines(&format!("show continuations {SMALL}"))[2],
        "f₁¹ a .a (f₁(a, a) + f₂(a, a))*a .a h₃(b)"
    );
}

#[test]
fn first_and_follow() {
    assert_eq!(lines(&format!("show first {SECTION_5}")), ["First = {h₁}"]);
    let expected = [
        "h₁¹ {h₂}",
        "h₁² {a}",
        "h₂¹ {a}",
        "h₂² {b, f₃, g₅}",
        "f₃¹ {a}",
        "f₃² {h₄}",
        "h₄¹ {a}",
        "h₄² {b, f₃, g₅}",
        "g₅¹ {a}",
    ];
    assert_eq!(lines(&format!("show follow {SECTION_5}"))[1..], expected);
    assert_eq!(lines("show follow a .b g(c)")[1..], ["g₁¹ ∅"]);
}

#[test]
fn the_continuation_automaton() {
    assert_eq!(size(&format!("continuation({SECTION_5})")), (10, 14));
    let expected = [
        "h₁(h₁¹, h₁²) -> ε¹",
        "h₂(h₂¹, h₂²) -> h₁¹",
        "a -> h₁²",
        "a -> h₂¹",
        "g₅(g₅¹) -> h₂²",
        "f₃(f₃¹, f₃²) -> h₂²",
        "a -> f₃¹",
        "h₄(h₄¹, h₄²) -> f₃²",
        "a -> g₅¹",
        "a -> h₄¹",
        "f₃(f₃¹, f₃²) -> h₄²",
        "g₅(g₅¹) -> h₄²",
        "b -> h₂²",
        "b -> h₄²",
    ];
    assert_eq!(
        sorted(
            lines(&format!("show marked {SECTION_5}")).iter().filter(|line| line.contains("->"))
        ),
        sorted(expected)
    );
}

#[test]
fn the_gamma_links() {
    let links = |expression: &str| {
        let zpc = last(&format!("show zpc {expression}"));
        let label =
            |node: &Value| strings(&zpc["nodes"])[node.as_u64().unwrap() as usize - 1].clone();
        array(&zpc["links"])
            .iter()
            .map(|link| format!("{} {}", label(&link["from"]), label(&link["to"])))
            .collect::<Vec<_>>()
    };
    assert_eq!(links(SECTION_5), ["h *b", "h a", "+ *b", "f a"]);
    assert_eq!(links(SMALL), ["*a h", "+ *a"]);
    let lengths = array(&last(&format!("show zpc {SECTION_5}"))["rows"])
        .iter()
        .map(|row| array(&row["gamma"]).len())
        .collect::<Vec<_>>();
    assert_eq!(lengths, [1, 2, 2, 2, 1]);
}

#[test]
fn the_automaton_of_the_subexpressions_and_its_minimal_one() {
    for (expression, psi, nodes, classes, leaves) in
        [(SECTION_5, section_5_psi(), 19, 12, 9), (SMALL, small_psi(), 11, 7, 5)]
    {
        assert_eq!(psi.len(), classes);
        let (before, states) = words("subexpressions", expression, "ν₁", &psi);
        assert_eq!((before.len(), states), (leaves, nodes + 1));
        assert_eq!(
            words("subexpressions_min", expression, &classes.to_string(), &psi),
            (before, classes + 1)
        );
    }
    let expected =
        ["g·a *a g+ f¹ a", "g·a *a g+ f² a", "g·a *a d+ f¹ a", "g·a *a d+ f² a", "d·a h¹ b"];
    assert_eq!(words("subexpressions", SMALL, "ν₁", &small_psi()).0, sorted(expected));
}

#[test]
fn the_language_of_b() {
    let section_5 = [
        "h₂² 2 ·c 1 ·b 11",
        "h₄² 2 ·c 1 ·b 11",
        "h₂¹ 3 ·c 1 ·b 11",
        "h₄¹ 3 ·c 1 ·b 11",
        "h₁¹ 4 ·c 1 ·b 11",
        "f₃² 4 ·c 1 ·b 11",
        "h₁² 1 ·b 11",
        "g₅¹ 1 ·b 11",
        "f₃¹ 1 ·c 1 ·b 11",
        "ε¹ 7 ·b 11",
    ];
    let small = [
        "f₁¹ 1 ·a 5 ·a 6",
        "f₁² 1 ·a 5 ·a 6",
        "f₂¹ 1 ·a 5 ·a 6",
        "f₂² 1 ·a 5 ·a 6",
        "h₃¹ 2",
        "ε¹ 5 ·a 6",
    ];
    for (expression, psi, expected) in
        [(SECTION_5, section_5_psi(), &section_5[..]), (SMALL, small_psi(), &small)]
    {
        for view in ["paths", "paths_free", "paths_min"] {
            assert_eq!(words(view, expression, "νT", &psi).0, sorted(expected), "{view}");
        }
        let renumbered = |line: &String| {
            line.split(' ')
                .map(|part| psi.get(part).map_or(part, |n| n))
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(
            sorted(
                lines(&format!("show pseudo {expression}"))[1..]
                    .iter()
                    .map(|line| renumbered(line).replace('.', "·"))
            ),
            sorted(expected)
        );
    }
    // The figure's nine states, and one for ε.
    assert_eq!(words("paths_min", SECTION_5, "νT", &section_5_psi()).1, 10);
}

#[test]
fn the_classes_and_the_rules_between_them() {
    let classes = |expression: &str| {
        let member = |member: &Value| format!("{}.{}", member["position"], member["k"]);
        let shown = last(&format!("show classes {expression}"));
        sorted(
            array(&shown["rows"])
                .iter()
                .map(|row| array(&row["members"]).iter().map(member).collect::<Vec<_>>().join(" ")),
        )
    };
    assert_eq!(classes(SECTION_5), ["0.1", "1.1 3.2", "1.2 5.1", "2.1 4.1", "2.2 4.2", "3.1"]);
    assert_eq!(classes(SMALL), ["0.1", "1.1 1.2 2.1 2.2", "3.1"]);

    let shown = last(&format!("show equation({SECTION_5})"));
    let start = |name: &Value| {
        let state = array(&shown["states"]).iter().find(|state| state["name"] == *name).unwrap();
        state["expression"]
            .as_str()
            .unwrap()
            .replace(SECTION_5, "E")
            .replace(&format!(" .b {STAR}"), "")
    };
    let rule = |rule: &Value| {
        let children: Vec<String> = array(&rule["children"]).iter().map(start).collect();
        format!(
            "{}[{}] -> {}",
            rule["symbol"].as_str().unwrap(),
            children.join("; "),
            start(&rule["target"])
        )
    };
    let expected = [
        "h[h(c, b) .c a; a] -> E",
        "a[] -> a",
        "h[c .c a; b .c a] -> h(c, b) .c a",
        "a[] -> c .c a",
        "g[a] -> b .c a",
        "f[a .c a; h(c, b) .c a] -> b .c a",
        "a[] -> a .c a",
        "b[] -> b .c a",
    ];
    assert_eq!(sorted(array(&shown["rules"]).iter().map(rule)), sorted(expected));
}

#[test]
fn derivatives_by_a_word() {
    let by = |word: &str| {
        strings(&last(&format!("show derivatives {SMALL} by {word}"))["expressions"])
            .into_iter()
            .collect::<BTreeSet<_>>()
    };
    assert_eq!(by("f f"), [format!("a .a {SMALL}")].into());
    assert_eq!(by("f h"), ["b".to_owned()].into());
    assert_eq!(by("h f"), [].into());
    assert_eq!(array(&last(&format!("show derivatives {SMALL}"))["rows"]).len(), 4);
}

#[test]
fn the_quotient_marks_what_is_not_coaccessible() {
    assert_eq!(size("quotient(a .b g(c))"), (2, 2));
    assert!(lines("show quotient a .b g(c)").contains(&"q1 not coaccessible {g₁¹} c".to_owned()));
}

#[test]
fn explain_goes_through_section_5_and_ends_with_the_sizes() {
    let lines = lines(&format!("explain {SECTION_5}"));
    let places = [
        "Continuations",
        "Follow",
        "ZPC",
        "subexpressions",
        "ψ",
        "automaton B",
        "equation automaton",
    ]
    .map(|heading| {
        lines
            .iter()
            .position(|line| line.contains(". ") && line.len() < 60 && line.contains(heading))
            .unwrap()
    });
    assert!(places.is_sorted());
    assert_eq!(
        lines[lines.len() - 5..],
        [
            "continuation 10 14 no",
            "position 10 14 yes",
            "follow 5 7 yes",
            "quotient 6 8 no",
            "equation 6 8 yes"
        ]
    );
}

#[test]
fn a_run_is_explained() {
    let run = |tree: &str| {
        lines(&format!("explain {tree} in automaton {{ a -> p, a -> q, f(p, q) -> r, final r }}"))
    };
    assert_eq!(run("f(a, a)")[2..], ["f r", "├─ a p", "└─ a q"]);
    assert_eq!(run("a")[0], "rejected: the root reaches {p, q}, and no final state");
    let stuck = run("f(a, f(f(a, a), a))");
    assert_eq!(
        stuck[0],
        "rejected: no state takes the subtree f(f(a, a), a): there is no rule for f({r}, {p, q})"
    );
    assert_eq!(stuck[2..5], ["f ∅", "├─ a {p, q}", "└─ f ∅ ✗"]);
}
