//! Slips that must not pass in silence: strict mode, and the warnings of each statement.

use crate::support::{Folder, array, objects, run};

/// The messages of the warnings that a script's objects carry. The script must run.
fn warnings(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let ran = folder.run(&[&["--json"], arguments].concat());
    assert_eq!(ran.status, 0, "{}", ran.err);
    let all = objects(&ran.out);
    let warnings = all.iter().flat_map(|object| array(&object["warnings"]));
    warnings.map(|warning| warning["message"].as_str().unwrap().to_owned()).collect()
}

fn warns(script: &str, words: &str) -> bool {
    warnings(&Folder::new(), &["-e", script]).iter().any(|message| message.contains(words))
}

#[test]
fn strict_mode_refuses_a_mistyped_name() {
    let script = "build Old = a[b]; build New = a[b*] + _[]; assert Odl <= New";
    assert_eq!(run(&["-e", script]).status, 0);
    assert_eq!(run(&["--strict", "-e", script]).status, 2);
    assert_eq!(run(&["-e", &format!("set strict on; {script}")]).status, 2);
    assert_eq!(run(&["--strict", "-e", &format!("set strict off; {script}")]).status, 0);
}

#[test]
fn strict_mode_takes_symbols_that_something_declares() {
    let folder = Folder::new().with(
        "a.tmb",
        "Ops a:0 g:1 Automaton A States q Final States q Transitions a -> q g(q) -> q",
    );
    for (script, status) in [
        ("check g(a) in g(a)*a", 2),
        ("alphabet a, g/1; assert g(a) in g(a)*a", 0),
        ("alphabet a, g/1; check g(b) in a[_*]", 2),
        ("assert g(a)*a == import(\"a.tmb\")", 0),
        ("check g(b) in import(\"a.tmb\")", 2),
        ("assert a in automaton { alphabet a; a -> q; final q }", 0),
        ("assert S[NP, VP] in S[_*]", 0),
        (
            "build A = import(\"a.tmb\"); let E = g(a); save \"s.tre\"; reset; load \"s.tre\"; assert E <= A",
            0,
        ),
    ] {
        let ran = folder.run(&["--strict", "-e", script]);
        assert_eq!(ran.status, status, "{script}\n{}", ran.err);
    }
}

#[test]
fn in_strict_mode_a_statement_with_a_warning_changes_nothing() {
    let folder = Folder::new().with("kept.tmb", "old");
    let script = "let Noun = n[]; let P = Noun[_]; list
        alphabet \"a b\"; show \"a b\" to \"kept.tmb\"";
    let ran = folder.run(&["--strict", "--json", "-k", "-e", script]);
    let answers = objects(&ran.out);
    let kinds: Vec<&str> = answers.iter().map(|own| own["kind"].as_str().unwrap()).collect();
    assert_eq!(kinds, ["let", "error", "list", "alphabet", "error"]);
    assert_eq!(array(&answers[2]["bindings"]).len(), 1);
    assert_eq!((ran.status, folder.read("kept.tmb")), (2, "old".into()));
}

#[test]
fn each_object_has_the_warnings_of_its_own_statement() {
    let answers = objects(
        &run(&[
            "--json",
            "-k",
            "-e",
            "check a in a\ncheck a in Odl\ncount a\nshow table Odl[a] + Odl(,)",
        ])
        .out,
    );
    let of = |kind: &str, line: u64| {
        answers.iter().find(|own| own["kind"] == kind && own["line"] == line).unwrap()
    };
    assert!(answers.iter().all(|own| own["warnings"].is_array()));
    assert!(
        array(&of("check", 1)["warnings"]).is_empty()
            && array(&of("count", 3)["warnings"]).is_empty()
    );
    let warning = &of("check", 2)["warnings"][0];
    assert_eq!((&warning["line"], &warning["column"]), (&2.into(), &12.into()));
}

#[test]
fn quit_warns_if_it_skips_other_scripts() {
    let folder = Folder::new().with("q.tre", "quit\nassert a == b\n");
    assert_eq!(warnings(&folder, &["q.tre"]).len(), 0);
    assert_eq!(warnings(&folder, &["q.tre", "-e", "assert a == b"]).len(), 1);
    assert_eq!(warnings(&folder, &["-e", "load \"q.tre\"; assert a == b"]).len(), 1);
    assert_eq!(folder.run(&["--strict", "q.tre", "-e", "list"]).status, 2);
}

#[test]
fn a_bound_name_before_a_bracket_warns() {
    assert!(warns("let Noun = NN[_]; let P = NP[Noun[_]]", "before `[`"));
    assert!(!warns("let Noun = NN[_]; let P = NP[\"Noun\"[_], Noun]", "before `[`"));
}

#[test]
fn deterministic_warns_where_it_is_about_another_automaton() {
    let top_down = "automaton { initial q; q -> f(p, p); p -> a }";
    assert!(warns(&format!("check {top_down} is deterministic"), "from the leaves up"));
    assert!(warns(
        &format!("build A = {top_down}; let B = A; check B is deterministic"),
        "from the leaves up"
    ));
    assert!(warns("check a[b*] is deterministic", "stepwise"));
    assert!(!warns(&format!("check minimize({top_down}) is deterministic"), "deterministic"));
}

#[test]
fn a_tag_asked_for_as_a_leaf_gets_a_hint() {
    let folder = Folder::new().with("t.mrg", "(S (NP (DT the) (NN cat)) (VP (VB sat)))\n");
    let hints = |pattern: &str| {
        warnings(&folder, &["-e", &format!("scan \"t.mrg\" in has-subtree({pattern})")])
    };
    assert!(hints("NP[DT, NN[_]]")[0].contains("a leaf `DT`"));
    assert!(hints("NP[DT[_], NN]")[0].contains("a leaf `NN`"));
    assert_eq!(hints("NP[DT, NN]").len(), 1);
    for pattern in ["NP[DT[_], NN[_]]", "NP[DT[the], _*]", "NP[_*]", "S[(_ - VP)*]"] {
        assert_eq!(hints(pattern).len(), 0, "{pattern}");
    }
}

#[test]
fn a_lost_subscript_is_named_on_its_own_line() {
    for script in [
        "let L = g(c).a\ncheck a in a",
        "let L = g(c).a",
        "alphabet a, c, g/1; let L = g(c).a\nlist",
    ] {
        let answers = objects(&run(&["--json", "-e", script]).out);
        let error = answers.iter().find(|own| own["kind"] == "error").unwrap();
        assert!(
            error["message"].as_str().unwrap().contains("subscript") && error["line"] == 1,
            "{error}"
        );
    }
    assert!(warns("let L = g(c).a\nlist", "subscript"));
    assert!(!warns("let L = g(c) .c\n  a", "subscript"));
}

#[test]
fn a_label_with_a_hyphen_can_stand_in_a_set_before_a_bracket() {
    let script =
        "assert NP-SBJ[x] in {NP, NP-SBJ}[_*]; assert NP-SBJ[x] not in (_ - {NP, NP-SBJ})[_*]
        assert NP-SBJ[] in {NP-SBJ, NP-OBJ}[]; assert f(a-b, {c-d}) == f(a, c)";
    let ran = run(&["-e", script]);
    assert_eq!(ran.status, 0, "{}", ran.err);
}
