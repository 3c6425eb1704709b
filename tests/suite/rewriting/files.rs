//! Files of rewriting systems.

use crate::support::Folder;
use eqta::{Equations, Limits, RewritingSystem};

const ARI: &str = "; addition\n(format TRS)\n(fun |0| 0) (fun s 1) (fun + 2)\n(rule (+ |0| y) y)\n(rule (+ (s x) y) (s (+ x y)))\n";
const TRS: &str =
    "(COMMENT addition)\n(VAR x y)\n(RULES\n  +(0, y) -> y\n  +(s(x), y) -> s(+(x, y))\n)\n";
const TIMBUK: &str = "(* addition *)\nOps 0:0 s:1 +:2\nVars x y\nTRS R\n  +(0, y) -> y\n  +(s(x), y) -> s(+(x, y))\n";

fn read(text: &str) -> Result<RewritingSystem, eqta::Error> {
    RewritingSystem::import(text, text.contains("Ops").then_some("R"), &Limits::default())
}

#[test]
fn each_format_gives_the_same_system_with_any_line_end() {
    let expected = [(r#""+"(0, y)"#, "y"), (r#""+"(s(x), y)"#, r#"s("+"(x, y))"#)]
        .map(|(left, right)| (left.into(), right.into()));
    for text in [ARI, TRS, TIMBUK] {
        for end in ["\n", "\r\n", "\r", " \t\n\n"] {
            assert_eq!(read(&text.replace('\n', end)).unwrap().rules(), expected, "{text}");
        }
    }
}

#[test]
fn what_would_change_a_step_is_refused_by_name() {
    for (text, what) in [
        (ARI.replace("TRS", "CTRS oriented"), "conditions"),
        (ARI.replace("y) y)", "y) y (= y |0|))"), "conditions"),
        (ARI.replace("TRS", "ETRS"), "theories"),
        (ARI.replace("+ 2", "+ 2 :theory AC"), "theories"),
        (ARI.replace("s 1", "s 1 :replacement-map ()"), "strategies"),
        (ARI.replace("y) y)", "y) y :cost 0)"), "relative rules"),
        (TRS.replace("-> y", "-> y | y == 0"), "conditions"),
        (TRS.replace("-> y", "->= y"), "relative rules"),
        (format!("{TRS}(THEORY (AC +))"), "theories"),
        (format!("{TRS}(STRATEGY INNERMOST)"), "strategies"),
        (TIMBUK.replace("-> y", "-> y if y = 0"), "conditions"),
    ] {
        let error = read(&text).unwrap_err();
        assert!(
            error.message().ends_with(&format!("{what} are not supported")),
            "{error} for {text}"
        );
        assert!(error.position().is_some());
    }
    let text = format!("{TIMBUK}Approximation E\nStates q\nRules\n[s(x) -> y] -> [x -> q]\n");
    let error = Equations::import(&text, "E", &Limits::default()).unwrap_err();
    assert_eq!(error.message(), "Timbuk's approximation rules are not supported");
    assert!(read(&text).is_ok());
}

#[test]
fn a_file_that_is_cut_or_loses_a_character_never_panics() {
    for text in [ARI, TRS, TIMBUK] {
        for at in 0..text.len() {
            for damaged in [
                text[..at].to_owned(),
                format!("{}{}", &text[..at], &text[at + 1..]),
                format!("{}é{}", &text[..at], &text[at..]),
            ] {
                if let Ok(system) = read(&damaged) {
                    assert_eq!(
                        system.to_string().parse::<RewritingSystem>().unwrap().rules(),
                        system.rules(),
                        "{damaged}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_specification_gives_each_part_by_name() {
    let parts = "Set Start\n+(s(0), 0)\n+(0, 0)\nPatterns\ns(s(_))\n+(x, s(y))\nEquations E\nRules\ns(s(x))=s(x)\n";
    let script = r#"alphabet 0/0, s/1, "+"/2
        build Start = import("plus.txt", "Start")
        assert Start == "+"(s(0) + 0, 0)
        assert import("plus.txt", "Patterns") == s(s(_)) + "+"(_, s(_))
        assert reachable(import("plus.txt", "R"), Start, import("plus.txt", "E")) == Start + s("+"(0, 0)) + s(0) + 0"#;
    let ran = Folder::new().with("plus.txt", format!("{TIMBUK}{parts}")).run(&["-e", script]);
    assert_eq!((ran.status, &*ran.err), (0, ""), "{}", ran.out);
}

#[test]
fn a_system_is_not_taken_for_a_script_nor_its_variables_for_constants() {
    let folder = Folder::new().with("plus.ari", ARI).with("plus.trs", TRS.replace("(VAR x y)", ""));
    assert!(folder.run(&["plus.ari"]).err.contains("`let R = import(\"plus.ari\")`"));
    assert!(
        folder
            .run(&["-e", "let R = import(\"plus.trs\")"])
            .err
            .contains("no `VAR`, so `x` is read as a constant")
    );
}
