//! The Timbuk reader and writer, on small files with the quirks of the real ones.

use crate::support::{Folder, last, objects, run};

/// Its size, and the headlines of what is said about it.
fn imported(arguments: &str) -> (String, Vec<String>) {
    let ran = run(&[
        "-e",
        &format!("build A = import(\"{}/tests/timbuk/{arguments})", env!("CARGO_MANIFEST_DIR")),
    ]);
    (
        ran.out,
        ran.err.lines().filter(|line| !line.starts_with([' ', '─'])).map(String::from).collect(),
    )
}

#[test]
fn odd_names_spacing_and_repeated_rules() {
    assert_eq!(imported("tight.tmb\""), ("A: 3 states, 3 rules\n".into(), vec![]));
}

#[test]
fn prolog_style() {
    assert_eq!(imported("prolog.tmb\""), ("A: 2 states, 2 rules\n".into(), vec![]));
}

#[test]
fn a_specification_with_sections_to_skip_and_two_automata() {
    let (size, remarks) = imported("specification.tmb\"");
    assert_eq!(size, "A: 3 states, 4 rules\n");
    assert_eq!(
        remarks,
        ["warning: this file holds 2 automata: Parity, Zero", "note: 1 ε-rule eliminated"]
    );
    assert_eq!(imported("specification.tmb\", \"Zero\""), ("A: 1 state, 1 rule\n".into(), vec![]));
    assert!(imported("specification.tmb\", \"One\"").1[0].contains("no automaton called `One`"));
}

#[test]
fn the_rules_win_over_the_declarations() {
    let (size, remarks) = imported("contradictory.tmb\"");
    assert_eq!(size, "A: 3 states, 3 rules\n");
    assert!(
        remarks[0].contains("`States` lacks 2")
            && remarks[1].contains("contradict `Ops`")
            && remarks[2].contains("`item` has two ranks")
    );
}

#[test]
fn a_file_without_an_automaton_gets_a_place_in_that_file() {
    for (text, line) in [
        ("", 1),
        ("Automaton\n", 1),
        ("Ops a:0\nVars x\n", 2),
        ("p <= q", 1),
        ("Final States q\nTransitions\nf(q -> q", 3),
        ("Ops\n(* open", 2),
        ("Ops a:99999999999999999999", 1),
    ] {
        let ran =
            Folder::new().with("bad", text).run(&["--json", "-e", "build A = import(\"bad\")"]);
        let error = &objects(&ran.out)[0];
        assert_eq!(
            (ran.status, &error["file"], &error["line"]),
            (2, &"bad".into(), &line.into()),
            "{text}"
        );
    }
}

#[test]
fn an_export_is_in_the_dialect_that_vata_reads() {
    let exported = last(
        "alphabet a, b, f/2; build Pairs = automaton { a -> a, f(a, a) -> q, final q }; show Pairs as timbuk",
    );
    assert_eq!(
        exported["text"],
        "Ops a:0 b:0 f:2\n\nAutomaton Pairs\nStates a q\nFinal States q\nTransitions\na() -> a\nf(a, a) -> q\n"
    );
}

#[test]
fn a_name_that_the_format_cannot_hold_is_renamed() {
    let script = r#"show automaton { "a b" -> "p,", "a:b" -> States, "f("("p,", States) -> "*", a_b_1 -> "*", final "*" } to "a.tmb"
                    count import("a.tmb"); show stats import("a.tmb") as json"#;
    let ran = Folder::new().run(&["-q", "-e", script]);
    assert_eq!(
        (ran.err.matches("warning").count(), ran.err.contains("renamed 6 names")),
        (1, true),
        "{}",
        ran.err
    );
    let shown = objects(&ran.out);
    assert_eq!(
        (&shown[0], &shown[1]["states"], &shown[1]["symbols"]),
        (&2.into(), &3.into(), &4.into())
    );
}
