//! Errors: what they say, where they point, and what they suggest.

use crate::support::{Folder, objects, run};
use eqta::Session;

/// `^` stands before the place that the error must point at.
#[track_caller]
fn fails(marked: &str, message: &str, help: &str) {
    let before = marked.split('^').next().unwrap();
    let place = (
        before.split('\n').count() as u64,
        before.rsplit('\n').next().unwrap().chars().count() as u64 + 1,
    );
    let transcript = Session::new().run(&marked.replacen('^', "", 1));
    let [error] = &transcript.errors[..] else { panic!("{marked}: {:?}", transcript.errors) };
    assert!(error.message().contains(message), "{marked}: {error}");
    assert!(error.help().unwrap().contains(help), "{marked}: {:?}", error.help());
    assert_eq!((error.position(), transcript.status), (Some(place), 2), "{marked}");
}

#[test]
fn names_and_ranks() {
    fails("alphabet nil, cons/2\nshow ^cnos(nil, nil)", "unknown symbol `cnos`", "`cons`");
    fails("alphabet a; let Even = a; show ^Evn", "unknown symbol or name `Evn`", "`Even`");
    fails("alphabet a; count ^intersection(a, a)", "unknown symbol", "`intersect`");
    fails("let Even = a; ^Evn", "unknown name", "`Even`");
    fails("alphabet σ, f/2; check ^f(σ) in σ", "takes 2 arguments", "declaration");
    fails("show f(a) + ^f(a, a)", "two ranks", "another name");
    fails("let E = f(a); show f + ^E", "two ranks", "another name");
    fails("alphabet a, g/1; show a .^g a", "not a constant", "constant");
    fails("show g(a)*^g", "not a constant", "constant");
    fails("alphabet a; let ^a = a", "cannot be bound", "another name");
    fails("alphabet ^f/65536", "at most 65,535", "binary");
    fails("build A = a; show follow ^A", "expected an expression", "expression(L)");
    fails("build A = ^union(a)", "1 operand", "quote");
    fails("build A = ^f(@1)", "never substituted", ".@1");
    fails("alphabet Nat = z; use ^Nta", "unknown alphabet", "`Nat`");
}

#[test]
fn syntax() {
    fails("let F = E^*", "no subscript", "g(a)*a");
    fails("let E = f(a) . ^g(b)", "no subscript", ".c g(");
    fails("let E = f(a) . ^g(b, c)", "no subscript", ".c g(");
    fails("let E = f(a) ^. (b)", "no subscript", "E .c F");
    fails("let E = f(a) . b^", "end of statement", "`b` was read as the subscript");
    fails("let E = f^(a, g(b)", "never closed", ")");
    fails("let E = f^(a,\nlet F = g(a)\n", "never closed", ")");
    fails("let E = f^(a\ncheck a in a\n", "never closed", ")");
    fails("check f^(a, g(a) in a\ncheck a in a", "never closed", ")");
    fails("build A = automaton ^{ a -> q", "never closed", "}");
    fails("check f(a ^+ b) in a", "symbols alone", "<=");
    fails("let E = a + b; check ^E in E", "not a tree", "<=");
    fails("check a ^= b", "unexpected `=`", "==");
    fails("^E = a", "does not start a statement", "let E");
    fails("^chek a in a", "does not start a statement", "`check`");
    fails("^f(a)", "does not start a statement", "`show E`");
    fails("show continuation ^E", "unexpected `E`", "`continuations`");
    fails("check a is ^emtpy", "not a property", "`empty`");
    fails("check a is ^nonempty", "not a property", "`not empty`");
    fails("show minimize ^E", "unexpected `E`", "`minimize(L)`");
    fails("show f(a)*^g(b)", "no subscript", "closure");
    fails("show automaton { final q, alphabet ^a/0 }", "no rule or list", "line of its own");
    fails("alphabet f(^x, y), a", "unexpected `x`", "`f(,)`");
    fails("show a ^– b", "unexpected character", "hyphen");
    fails("alphabet a; show ^random-expression(0, 1)", "at least one node", "size");
    fails("show a as ^sgv", "not a format", "`svg`");
    fails("set ^max_node 5", "not a setting", "`max_nodes`");
    fails("show ^\"a", "never closed", "doubled");
    fails("show a ^% b", "unexpected character `%`", "quoted");
    fails("enumerate ^few of a", "not a number", "digits");
    fails("load ^\"no such file.tre\"", "no such file", "relative");
}

#[test]
fn expected_tokens_are_in_a_users_words() {
    for (script, expected) in [
        ("let E = +", "expected an expression"),
        ("let = a", "expected a name"),
        ("count a size", "expected a number"),
        ("show a to x", "expected a path in quotes"),
        ("check a is", "empty, finite, infinite"),
    ] {
        assert!(run(&["-e", script]).err.contains(expected), "{script}");
    }
}

#[test]
fn a_wrong_rank_points_at_its_declaration_in_another_file() {
    let folder = Folder::new()
        .with("sigma.tre", "\nalphabet a/0, f/2")
        .with("main.tre", "load sigma.tre\nlet E = f(a)");
    let ran = folder.run(&["main.tre"]);
    assert!(ran.err.contains("main.tre:2:9") && ran.err.contains("sigma.tre:2:15"), "{}", ran.err);
    assert!(ran.err.contains(" 2 │ let E = f(a)"), "{}", ran.err);
}

#[test]
fn a_state_that_looks_like_a_constant_or_a_list_gets_a_warning() {
    for (items, stray) in [
        ("a -> q; final q; states p", Some("states")),
        ("a -> q, f(a) -> q, final q", Some("a")),
        ("a -> a, f(a) -> states, final states", None),
    ] {
        let ran = run(&["-e", &format!("alphabet a, f/1; count automaton {{ {items} }}")]);
        let expected = stray.map(|name| format!("warning: `{name}` is read as a state"));
        assert_eq!((ran.status, ran.err.lines().next()), (0, expected.as_deref()));
    }
}

#[test]
fn a_load_cycle_is_named() {
    let ran = Folder::new()
        .with("a.tre", "load b.tre")
        .with("b.tre", "\n load \"./a.tre\"")
        .run(&["--json", "a.tre"]);
    let error = &objects(&ran.out)[0];
    assert_eq!(
        (&error["file"], &error["line"], &error["column"]),
        (&"b.tre".into(), &2.into(), &7.into())
    );
    assert!(ran.err.contains("a.tre -> b.tre -> a.tre"));
}

#[test]
fn an_error_in_a_long_line_is_a_window_with_the_true_column() {
    let half = "é + ".repeat(125_000);
    let ran = Folder::new().with("long.tre", format!("let E = {half}?{half}a")).run(&["long.tre"]);
    assert!(ran.err.contains("long.tre:1:500009") && ran.err.len() < 1500, "{:.2000}", ran.err);
}

#[test]
fn thousands_of_errors_are_a_few_and_a_count() {
    for (line, flags) in [("let = a\n", &[][..]), ("use S\n", &["--keep-going"])] {
        let ran = Folder::new().pipe(flags, line.repeat(5000));
        assert!(
            ran.err.contains("5000 errors") && ran.err.lines().count() < 300,
            "{:.2000}",
            ran.err
        );
    }
}

#[test]
fn a_diagnostic_cannot_drive_the_terminal() {
    let ran = run(&["-e", "alphabet a; show \"\u{1b}[2J\u{9b}\"(a) # \u{7}"]);
    assert!(ran.status == 2 && !ran.err.contains(['\u{1b}', '\u{9b}', '\u{7}']));
}

#[test]
fn a_second_place_may_follow_wide_characters() {
    let ran = run(&["-e", "alphabet σσσσσσσσσσσσσσσ, f/2\nshow f(σσσσσσσσσσσσσσσ)"]);
    assert!(
        ran.status == 2
            && ran.err.contains("<-e>:1:27")
            && ran.err.contains("declared with rank 2")
    );
}

#[test]
fn a_diagnostic_is_folded_between_words() {
    let folder = crate::support::Folder::new().with("x.tmb", "Final States q Transitions f(q -> q");
    let ran = folder.run(&[
        "-k",
        "-e",
        "show import(\"x.tmb\"); show f(a, b, c, d, e, a, b, c, d) as pdf; show nonsense a",
    ]);
    assert!(ran.err.lines().all(|line| line.chars().count() <= 80), "{}", ran.err);
    assert!(
        ["`Final States q`", "`f(q, q) -> q`", "subexpressions_min"]
            .iter()
            .all(|word| ran.err.contains(word))
    );
}

#[test]
fn an_explanation_is_headed_by_its_name() {
    assert_eq!(crate::support::lines("let Term = g(a); explain Term")[1], "Term = g(a)");
}

#[test]
fn a_slip_in_a_block_does_not_pass_silently() {
    let remarks = |script: &str| -> Vec<String> {
        let ran = run(&["-e", script]);
        let is_heading = |line: &&str| line.starts_with("warning:") || line.starts_with("error:");
        ran.err.lines().filter(is_heading).map(String::from).collect()
    };
    for (script, expected) in [
        ("alphabet a, b, g/1; let H = homomorphism { g(a) -> b }", "`a` is a variable"),
        ("show image(homomorphism { not(true) -> false }, not(true))", "`true` is a variable"),
        ("show image(homomorphism { f(x) -> x }, f(a, b))", "another rank than 2"),
        ("show preimage(homomorphism { f(x) -> x }, f(a, b))", "another rank than 2"),
        ("let H = homomorphism { g(x) -> x }; show image(h, g(a))", "`image` is read as a symbol"),
        ("show automaton { a -> q; f(q(a())) -> r; final r }", "`q` is a state, but here a symbol"),
        ("show automaton { a -> q; f(q(x), y) -> r(f(x, y)); final r }", "`y` has no state"),
        ("show automaton { a -> p; f(p, r) -> q; final q }", "no rule reaches the state `r`"),
        ("show automaton { initial q; q(g(x)) -> g(p(x)) }", "no rule starts from the state `p`"),
        ("show automaton { initial q; q -> f(Q) }", "`Q` has no rule"),
        ("show grammar { list -> nil | cons(a, lst) }", "`lst` has no rule"),
        ("let lists = nil; show grammar { S -> f(lsts) }", "`lsts` has no rule"),
        ("show my-list", "difference of two constants"),
    ] {
        let found = remarks(script);
        assert!(found.iter().any(|message| message.contains(expected)), "{script}: {found:?}");
    }
    for script in [
        "show image(homomorphism { g(x) -> f(x, x); a -> b }, g(a))",
        "show grammar { Nat -> zero | s(Nat) | nat }",
        "show automaton { initial q; q -> f(q, a); q -> a }",
        "show a - b",
    ] {
        assert_eq!(remarks(script), [""; 0], "{script}");
    }
}
