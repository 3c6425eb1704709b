//! Transducers as a script has them.

use super::{error, holds};
use crate::support::{Folder, array, last, lines, strings};

const SWAP: &str =
    "let T = transducer { initial q;  q(f(x, y)) -> f(q(y), p(x));  q(a) -> a;  p(a) -> b }\n";
const UP: &str = "let U = transducer { a -> p(b);  f(p(x), p(y)) -> q(g(y));  final q }\n";
const DOUBLE: &str = "let D = transducer { initial q; q(g(x)) -> f(q(x), q(x)); q(a) -> a }\n";

fn outputs(script: &str) -> Vec<String> {
    let mut trees = strings(&last(script)["trees"]);
    trees.sort();
    trees
}

#[test]
fn top_down_copies_and_then_chooses_while_bottom_up_chooses_and_then_copies() {
    let down = "transducer { initial q; q(g(x)) -> f(q(x), q(x)); q(a) -> b; q(a) -> c }";
    let up = "transducer { a -> q(b), a -> q(c), g(q(x)) -> q(f(x, x)), final q }";
    assert_eq!(
        outputs(&format!("enumerate 9 of image({down}, g(a))")),
        ["f(b, b)", "f(b, c)", "f(c, b)", "f(c, c)"]
    );
    assert_eq!(outputs(&format!("enumerate 9 of image({up}, g(a))")), ["f(b, b)", "f(c, c)"]);
}

#[test]
fn only_bottom_up_reads_what_it_deletes_and_a_symbol_without_a_rule_has_no_output() {
    let down = "let T = transducer { initial q; q(f(x, y)) -> q(y); q(a) -> a }\n";
    assert_eq!(last(&format!("{down} show image(T, f(z1(c), a))"))["expression"], "a");
    assert!(holds(&format!("{down} check image(T, f(a, c)) is empty")));
    assert!(holds(&format!("{UP} check image(U, f(c, a)) is empty")));
    // The deleted subtree ranges over all that the statement has.
    assert!(holds(&format!("{down} check f(h(c), a) in preimage(T, a)")));
    assert!(holds(&format!("{down} let L = f(c, a); check L <= preimage(T, a)")));
    assert!(holds(&format!("{down} check preimage(T, a) == grammar {{ X -> a | f(_, X) }}")));
}

#[test]
fn type_checking_gives_an_input_and_its_bad_output() {
    for question in
        ["check image(D, g(a)*a) <= f(a, c)*c .c a", "explain f(a, c)*c .c a >= image(D, g(a)*a)"]
    {
        let answer = last(&format!("{DOUBLE}{question}"));
        assert_eq!([&answer["input"], &answer["witness"]], ["g(g(a))", "f(f(a, a), f(a, a))"]);
    }
    assert!(holds(&format!("{DOUBLE} check image(D, g(a)*a) <= f(a, a)*a")));
    assert!(holds("check image(homomorphism { g(x) -> f(x, x) }, g(a)*a) <= f(a, a)*a"));
    assert_eq!(
        lines(&format!("{SWAP} check image(T, f(a, a)) <= a"))[1],
        "no: f(a, b) is in the left language only, as an output of f(a, a)"
    );
    assert_eq!(
        error(&format!("{DOUBLE} build I = image(D, g(a)*a)")),
        "the rule `q(g(x)) -> f(q(x), q(x))` copies `x`, so the image need not be regular"
    );
}

#[test]
fn each_quality_names_what_is_at_fault() {
    let choosing = "let C = transducer { initial q; q(a) -> a; q(a) -> b }\nlet H = homomorphism { g(x) -> a }\n";
    for (question, reason) in [
        ("T is total", "there is no rule for `p(f(x1, x2))`"),
        ("U is total", "there is no rule for `f(p(x1), q(x2))`"),
        ("U is nondeleting", "the rule `f(p(x), p(y)) -> q(g(y))` deletes `x`"),
        ("D is linear", "the rule `q(g(x)) -> f(q(x), q(x))` copies `x`"),
        ("C is deterministic", "the rules `q(a) -> a` and `q(a) -> b` have the same left side"),
        ("H is nondeleting", "the rule for `g` deletes `x`"),
    ] {
        assert_eq!(
            last(&format!("{SWAP}{UP}{DOUBLE}{choosing} check {question}"))["reason"],
            reason
        );
    }
    for question in
        ["T is deterministic", "T is linear", "T is nondeleting", "D is total", "U is not total"]
    {
        assert!(holds(&format!("{SWAP}{UP}{DOUBLE} {question}")), "{question}");
    }
    assert!(!holds(&format!("alphabet a, b, g/1, f/2; {DOUBLE} check D is total")));
    assert!(error("check g(a) is linear").contains("expected a transducer"));
}

#[test]
fn a_composition_says_which_condition_fails() {
    let all = format!(
        "{SWAP}{UP}{DOUBLE} let C = transducer {{ initial q; q(a) -> g(a); q(a) -> a }}
        let K = transducer {{ initial q; q(f(x, y)) -> a }}\n"
    );
    assert!(
        error(&format!("{all} show compose(T, U)"))
            .contains("first transducer is top-down and the second bottom-up")
    );
    assert!(
        error(&format!("{all} show compose(C, D)"))
            .contains("first is deterministic or the second is linear")
    );
    assert!(
        error(&format!("{all} show compose(T, K)"))
            .contains("first is total or the second is nondeleting")
    );
    assert_eq!(
        last(&format!("{all} show image(compose(compose(D, T), homomorphism {{ b -> c }}), g(a))"))
            ["expression"],
        "f(a, c)"
    );
    assert_eq!(
        last(&format!("{all} show image(compose(homomorphism {{ h(x) -> f(x, x) }}, U), h(a))"))["expression"],
        "g(b)"
    );
    let twice = "let H = homomorphism { g(x) -> f(x, a); a -> b }; let HH = compose(H, H)\n";
    assert_eq!(last(&format!("{twice} show image(HH, k(g(a)))"))["expression"], "k(f(b, b))");
    assert_eq!(last("show compose(a, b)")["expression"], "compose(a, b)");
}

#[test]
fn the_rules_of_other_transducers_are_refused_by_name() {
    for (rules, message) in [
        ("initial q; q(x) -> g(q(x))", "ε-rule"),
        ("initial q; q(t) -> q(t)", "ε-rule"),
        ("final q; a -> p(a); p(x) -> q(x)", "ε-rule"),
        ("initial q; q(f(g(x), y)) -> a", "deeper"),
        ("initial q; q(f(a, y)) -> q(y); q(a) -> a", "deeper"),
        ("initial q; q(f(b, y)) -> q(y); q(a) -> b", "deeper"),
        ("final q; a -> q(a); f(a, q(x)) -> q(x)", "deeper"),
        ("final q; a -> q(a); g(g(q(x))) -> q(x)", "deeper"),
        ("initial q; q(g(x)) -> h(x)", "has no state"),
        ("initial q; q(g(x)) -> q(y)", "not on the left side"),
        ("final q; g(q(x)) -> q(y)", "not on the left side"),
        ("initial q; q(f(x, x)) -> a", "twice"),
        ("initial q; q(g(x)) -> q(q(x))", "cannot stand here"),
        ("initial q; a -> q(b)", "no rule of a top-down"),
        ("final q; q(a) -> a", "no rule of a bottom-up"),
        ("q(a) -> a", "no `initial` and no `final`"),
        ("initial q; q(a) -> a; final q", "both"),
    ] {
        let found = error(&format!("let T = transducer {{ {rules} }}"));
        assert!(found.contains(message), "{rules}: {found}");
    }
}

#[test]
fn slips_that_would_let_type_checking_pass_are_reported() {
    for (script, message) in [
        ("let T = transducer { a -> q(a); f(q(x)) -> g(x); final q }", "`g` is not final"),
        ("let T = transducer { initial q; q(a) -> b; qq(f(x)) -> q(x) }", "`qq` is not initial"),
        ("let T = transducer { initial q; q(cons(nil, y)) -> q(y) }", "`nil` is a variable"),
        ("build A = a; check image(A, g(a)) <= ~b", "`image` is read as a symbol"),
    ] {
        assert!(last(script)["warnings"].to_string().contains(message), "{script}");
    }
    let folder = Folder::new().with("lazy.tre", "let Ans = a");
    let ran = folder.run(&["-e", "assert image(import(\"lazy.tre\", \"Ans\"), a) <= ~b"]);
    assert!(ran.status == 2 && ran.err.contains("expected a transducer"), "{}", ran.err);
    let script = format!("{DOUBLE} let C = compose(D, D); show image(C, a)");
    assert_eq!(folder.run(&["--check", "-e", &script]).err, "");
}

#[test]
fn transducers_meet_definitions_patterns_and_lowered_names() {
    let counted = "let T(n) = transducer { initial q_⊤; q_⊤(a) -> g(n) }; show image(T(3), a)";
    assert_eq!(last(counted)["expression"], "g(3)");
    assert!(holds("let A(n) = automaton { a -> {q_{n}, r}; final {r, q_{n}} }; A(1) == a"));
    assert!(holds(&format!("{DOUBLE} check image(D, g(a)*a) <= a + f[_*]")));
    assert_eq!(last(&format!("{DOUBLE} check image(D, g(a)*a) <= _[a*]"))["input"], "g(g(a))");
}

#[test]
fn the_steps_are_those_of_the_textbook() {
    let steps = |script: String| -> Vec<String> {
        array(&last(&script)["steps"])
            .iter()
            .map(|step| step["term"].as_str().unwrap().into())
            .collect()
    };
    assert_eq!(
        steps(format!("{SWAP} explain image(T, f(a, a))")),
        ["f(q(a), p(a))", "f(a, p(a))", "f(a, b)"]
    );
    assert_eq!(
        steps(format!("{UP} explain image(U, f(a, a))")),
        ["f(p(b), a)", "f(p(b), p(b))", "q(g(b))"]
    );
    assert!(
        lines(&format!("{SWAP} explain image(T, f(f(a, a), a))"))
            .concat()
            .contains("p(f(a, a)), and p has no rule for f")
    );
}

#[test]
fn transducers_and_top_down_automata_are_saved_whole() {
    let odd = "let O = transducer { states initial, s; initial initial
        initial(x()) -> \"s\"(y()); initial(g(a)) -> s(a) }\n"
        .replace("initial(", "\"initial\"(");
    let script = format!(
        "{SWAP}{UP}{odd} let a = c; let TT = compose(T, homomorphism {{ b -> c }})
        build A = automaton {{ initial {{p, r}}; {{r, p}} -> f(q_⊥, q_⊥); q_⊥ -> q_⊥() }}\n"
    );
    let shown = "-q|-e|T; U; O; TT; A";
    let folder = Folder::new().with("a.tre", script);
    let run = |arguments: String| folder.run(&Vec::from_iter(arguments.split('|')));
    let before = run(format!("a.tre|{shown}|-e|save \"s.tre\""));
    let after = run(format!("--strict|s.tre|{shown}"));
    assert_eq!((after.status, &after.out, &*after.err), (0, &before.out, ""), "{}", before.err);
    assert!(after.out.contains("{p, r} -> f(q_⊥, q_⊥)"));
    assert_eq!(
        run("--check|a.tre|-e|check TT is linear; check image(TT, b) <= b".into()).status,
        0
    );
}

#[test]
fn depth_and_exponential_outputs_are_no_obstacle() {
    let deep = "let G(0) = a; let G(n) = g(G(n - 1))\n";
    assert!(holds(&format!("{DOUBLE}{deep} check image(D, G(50000)) <= f(a, a)*a")));
    assert!(error(&format!("{DOUBLE}{deep} show image(D, G(100))")).contains("max_nodes"));
}
