//! Pictures, and the pages that hold them.

mod browser;
mod paper;
mod shapes;

use crate::support::{Folder, SECTION_5, data, last};
use shapes::{Shapes, distance};

const GALLERY: &str = include_str!("gallery.tre");

fn written(script: &str, format: &str) -> String {
    last(&format!("{script} as {format}"))["text"].as_str().unwrap().to_owned()
}

fn drawn(script: &str) -> Shapes {
    Shapes::of(&written(script, "svg"))
}

/// The name of each automaton of the gallery, and a script that shows it.
fn gallery() -> Vec<(&'static str, String)> {
    let names = GALLERY.lines().filter_map(|line| line.strip_prefix("build ")?.split(' ').next());
    names.map(|name| (name, format!("{GALLERY}show {name}"))).collect()
}

/// The same for the paper's word automata and trees.
fn stages() -> Vec<(&'static str, String)> {
    let views = [
        "paths",
        "paths_free",
        "paths_min",
        "subexpressions",
        "subexpressions_min",
        "marked",
        "zpc",
        "psi",
    ];
    views.map(|view| (view, format!("show {view} {SECTION_5}"))).into()
}

/// Shows the automaton with the rules that `rule` gives for each number below `count`.
fn family(count: usize, rule: impl Fn(usize) -> String) -> String {
    format!(
        "show automaton {{ {}; final q0 }}",
        (0..count).map(rule).collect::<Vec<_>>().join("; ")
    )
}

/// Automata that would by nature be far too long, too tall or too crowded.
fn extremes() -> Vec<(&'static str, String)> {
    vec![
        ("ring", family(40, |n| format!("s(q{n}) -> q{}", (n + 1) % 40))),
        ("chain with loops", family(30, |n| format!("a(q{n}) -> q{n}; b(q{n}) -> q{}", n + 1))),
        ("star", family(40, |n| format!("a{n} -> p{n}; g(p{n}) -> q0"))),
        ("apart", family(30, |n| format!("a -> q{n}"))),
        ("many symbols", family(60, |n| format!("c{n} -> q0; g{n}(q0) -> q0; f{n}(q0, q0) -> q1"))),
        ("complete", family(25, |n| format!("g{n}(q{}) -> q{}", n / 5, n % 5))),
        (
            "long names",
            family(2, |n| format!("{}(q0, {}) -> q{n}", "symbol".repeat(12), "State".repeat(15))),
        ),
    ]
}

fn real(name: &str) -> String {
    format!("show import(\"{}/{name}\")", data("timbuk/artmc_moderate"))
}

#[test]
fn the_picture_in_the_readme_is_current() {
    assert!(
        written(&format!("show equation({SECTION_5})"), "svg")
            == include_str!("../../../docs/equation.svg")
    );
}

#[test]
fn constants_and_unary_rules_are_single_arrows() {
    let ring = drawn(&format!("{GALLERY}show Ring"));
    assert_eq!(ring.labels(), ["a", "q0", "q1", "q2", "q3", "s", "s", "s", "s"]);
    assert_eq!((ring.paths.len(), ring.ellipses.len(), ring.crossings()), (5, 5, 0));
    assert!(ring.ellipses.iter().all(|(_, radii)| radii.0 == radii.1));
}

#[test]
fn rules_that_differ_only_in_their_symbol_share_an_arrow() {
    // The eight binary rules have six different triples of states.
    let script = format!("{GALLERY}show Booleans");
    let picture = drawn(&script);
    assert_eq!(picture.labels().iter().filter(|&&label| label == "and, or").count(), 2);
    assert_eq!((picture.paths.len(), picture.crossings()), (6 * 3 + 2 + 2, 0));
    let (dot, tikz) = (written(&script, "dot"), written(&script, "tikz"));
    assert_eq!((dot.matches("\"and, or\"").count(), dot.matches("shape=point").count()), (2, 6));
    assert_eq!(
        (tikz.matches("\\draw[branch]").count(), tikz.matches("\\draw[arrow]").count()),
        (12, 10)
    );
}

#[test]
fn children_reach_their_junction_in_order() {
    let picture =
        drawn("show automaton { a -> x; b -> y; c -> z; d -> w; f(z, x, w, y) -> q; final q }");
    let children = ["z", "x", "w", "y"].map(|label| picture.place_of(label));
    assert!(children.is_sorted_by_key(|place| place.1));
    for (child, number) in children.into_iter().zip(["1", "2", "3", "4"]) {
        let (x, baseline) = picture.place_of(number);
        assert!(distance(picture.nearest_path((x, baseline - 3.5))[0], child) < 20.0, "{number}");
    }
}

#[test]
fn pictures_have_the_shape_of_a_page_and_lines_avoid_nodes() {
    for (name, script) in crate::support::some_of([gallery(), stages(), extremes()].concat()) {
        let picture = drawn(&script);
        assert!((0.5..=5.0).contains(&(picture.width / picture.height)), "{name}");
        assert!(!picture.has_line_through_node(), "{name}");
    }
}

#[test]
fn a_long_name_is_broken_and_not_cut() {
    let name = "abcdefghij".repeat(10);
    let picture = drawn(&format!("show automaton {{ {name} -> q }}"));
    assert_eq!(
        picture.texts.iter().map(|(text, _)| &**text).collect::<String>(),
        format!("q{name}")
    );
}

#[test]
fn a_layout_stops_at_the_timeout() {
    let dense = family(500, |n| format!("f(q{}, q{}) -> q{}", n % 97, n * 7 % 89, n * 13 % 83));
    let (_, automaton) = dense.split_once(' ').unwrap();
    let ran = Folder::new()
        .run(&["-e", &format!("build A = {automaton}; set timeout 0.001; show A as svg")]);
    assert!(ran.err.contains("timeout") && !ran.out.contains("<svg"), "{}", ran.err);
}

/// The areas and the crossings are printed with `--nocapture`.
#[test]
#[ignore = "needs Graphviz and the real automata"]
fn pictures_are_about_as_small_and_as_untangled_as_graphvizs() {
    let mut worse = Vec::new();
    for (name, script) in
        [gallery(), vec![("A0053", real("A0053")), ("A0055", real("A0055"))]].concat()
    {
        let folder = Folder::new().with("a.dot", written(&script, "dot"));
        let output = std::process::Command::new("dot")
            .args(["-Tsvg", "a.dot"])
            .current_dir(folder.path())
            .output();
        let theirs = Shapes::of(&String::from_utf8(output.expect("dot").stdout).unwrap());
        // Both have a font of 14 units.
        let ours = drawn(&script);
        let area = ours.width * ours.height / (theirs.width * theirs.height);
        let crossings = [ours.crossings(), theirs.crossings()];
        println!(
            "{name:14} {area:.2} of the area, crossings {} against {}",
            crossings[0], crossings[1]
        );
        if area > 1.3 || 10 * crossings[0] > 13 * crossings[1] {
            worse.push(name);
        }
    }
    assert!(worse.is_empty(), "{worse:?}");
}
