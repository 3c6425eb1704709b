//! A call means what its body means when it is written out.

use crate::support::{Folder, json, last, lines, run, share_of, text};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

const FAMILY: &str =
    "let E(0) = a; let E(n) = f(b, E(n - 1)) + k_{2*n - 1}; let Twice(L) = f(L, L)\n";

fn shown(script: &str) -> String {
    lines(script).pop().unwrap()
}

fn error(script: &str) -> String {
    let last = json(script).pop().unwrap();
    assert_eq!(last["kind"], "error", "{script}");
    last["message"].as_str().unwrap().to_owned()
}

#[test]
fn a_call_is_its_body_written_out() {
    for (call, expected) in [
        ("E(2)", "f(b, f(b, a) + k_1) + k_3"),
        ("E(2*(3 - 2) - 1)", "f(b, a) + k_1"),
        ("Twice(Twice(a + b))", "f(f(a + b, a + b), f(a + b, a + b))"),
        ("E(1)*a .a E(0)", "(f(b, a) + k_1)*a .a a"),
        ("g(c_{1}) .c_{0 + 1} x_{2}_{3*4}", "g(c_1) .c_1 x_2_12"),
        ("\"E\"(a)", "\"E\"(a)"),
    ] {
        assert_eq!(shown(&format!("{FAMILY}show {call}")), expected);
    }
    assert_eq!(shown("let T(0) = a[]; let T(n) = s[T(n-1), n]; show T(2)"), "s[s[a, 1], 2]");
    let any_value = "let Apply(H, L) = image(H, L); show Apply(homomorphism { a -> b }, g(a))";
    assert_eq!(shown(any_value), "g(b)");
    assert_eq!(
        last("let G(n, L) = grammar { X -> L | g_{n}(X) }; count G(1, a + b) size 3")["count"],
        "2"
    );
}

/// A body over the holes `P`, which is the call before, and `L`, which is a parameter.
fn body(random: &mut ChaCha8Rng, is_unranked: bool, depth: u32) -> String {
    let forms: &[&str] = match (depth, is_unranked) {
        (0, _) => &["P", "P", "L", "a", "k_{n}"],
        (_, false) => {
            &["f(#, #)", "g(#)", "(# + #)", "(# .a #)", "g(#)*a", "(# - #)", "trim(#)", "(#)^{n_a}"]
        }
        (_, true) => &[
            "s[#, #]",
            "t[#]",
            "s[(#)*]",
            "s[(# | #)?]",
            "t[~s[#]]",
            "union(s[#], t[#])",
            "s[g(#)]",
        ],
    };
    let form = forms[random.next_u32() as usize % forms.len()];
    let mut pieces = form.split('#');
    let first = pieces.next().unwrap().to_owned();
    pieces.fold(first, |text, piece| text + &body(random, is_unranked, depth - 1) + piece)
}

#[test]
fn calls_agree_with_one_binding_for_each() {
    for seed in 0..share_of(300) as u64 {
        let (mut random, is_unranked) = (ChaCha8Rng::seed_from_u64(seed), seed % 2 == 1);
        let body = body(&mut random, is_unranked, 2);
        let argument = if is_unranked { "t[b*]" } else { "b + g(a)" };
        let mut script =
            format!("let D(0, L) = a; let D(n, L) = {}\n", body.replace('P', "D(n - 1, L)"));
        script += &format!("let L = {argument}; let P = a\n");
        for n in 1..=2 {
            script += &format!(
                "let P = {}\n",
                body.replace("_{n}", &format!("_{n}")).replace("{n_", &format!("{{{n}_"))
            );
        }
        text(&format!("{script}assert D(2, {argument}) == P"));
    }
}

#[test]
fn the_iterated_product_is_the_papers() {
    for base in ["f(c, c)", "g(c) + b", "f(c, a) + g(g(c))", "∅", "minimize(f(c, c) + a)", "c"] {
        let mut script = format!("let L = {base}; let P = c\n");
        for n in 0..4 {
            script += &format!("assert L^{{{n}_c}} == P; let P = P + L .c P\n");
        }
        text(&script);
    }
    assert_eq!(shown("show g(c)^{0_c}"), "c");
    assert_eq!(last("count g(c)^{(1+2)_{c}}")["count"], "4");
    assert!(error("show g(c)^{99999999999_c}").contains("max_nodes"));
    assert_eq!("g(c)^{1+1_c}".parse::<eqta::Expression>().unwrap().size(), 9);
}

#[test]
fn a_literal_wins_and_a_repeated_clause_replaces() {
    assert_eq!(shown("let F(n) = a; let F(1) = b; let F(m) = c; show f(F(0), F(1))"), "f(c, b)");
    let two = "let G(m, n) = a; let G(m, 0) = b; let G(0, n) = c; let G(2, 0) = d\n";
    assert_eq!(shown(&format!("{two}show f(G(1, 1), G(1, 0), G(0, 0), G(2, 0))")), "f(a, b, c, d)");
    assert_eq!(shown("let F(n) = a; let F = b; show g(F)"), "g(b)");
}

#[test]
fn other_names_are_fixed_and_stay_so_when_saved() {
    let folder = Folder::new()
        .with("sub/g.tmb", "Ops e:0 Automaton A States q Final States q Transitions e -> q");
    let folder = folder.with("sub/in.tre", "let File(n) = import(\"g.tmb\")");
    let script = "load \"sub/in.tre\"
        let X = a; let G(n) = b; let F(n) = f(X, y, G(n), H(a))
        let X = c; let y = d; let G(n) = e; let H(L) = L
        for m in 7..7 { let Inner(n) = k_{m + n} + m }
        alphabet p, g/1; let Own = p; let Other(n) = ~g(Own)
        alphabet q";
    let questions = "assert F(0) == expression { f(a, \"y\", b, \"H\"(a)) }; assert G(0) == File(0)
        assert Inner(1) == expression { k_8 + 7 }; assert Other(0) == expression { p + g(g(p)*p .p g(p)) }";
    for between in ["", "save \"s.tre\"; reset; load \"s.tre\""] {
        let ran = folder.run(&["-e", script, "-e", between, "-e", questions]);
        assert_eq!((ran.status, &*ran.err), (0, ""), "{between}");
    }
    let ran = folder.run(&["-e", "let F(n) = k_{n}; let k_1 = a; save \"t.tre\""]);
    assert!(ran.status == 2 && ran.err.contains("`k_1` was bound after"), "{}", ran.err);
}

#[test]
fn deep_calls_take_no_stack_and_equal_ones_are_worked_out_once() {
    assert_eq!(last(&format!("{FAMILY}let X = E(100000)"))["nodes"], 400_001);
    let wrapped = "let W(0, L) = L; let W(n, L) = W(n - 1, s[L]); let X = W(50000, a[])";
    assert_eq!(last(wrapped)["nodes"], 50_001);
    // The full binary tree of height 200 has a state for each height.
    let full = "let A(0, L) = L; let A(n, L) = minimize(f(A(n - 1, trim(L)), A(n - 1, trim(L))))";
    assert_eq!(last(&format!("{full}; build B = A(200, a)"))["states"], 201);
    let chain: String = (1..20_000).map(|n| format!("let D{n}(n) = g(D{}(n))\n", n - 1)).collect();
    assert_eq!(last(&format!("let D0(n) = a\n{chain}let X = D19999(0)"))["nodes"], 20_000);
}

#[test]
fn an_endless_definition_ends_and_shows_its_calls() {
    let message = error("set max_calls 1000; let E(n) = g(E(n + 1)); show E(0)");
    assert!(message.contains("max_calls = 1000") && message.contains("E(0) -> E(1)"), "{message}");
    assert!(
        error("set max_calls 1000; let F(L) = F(minimize(g(L))); show F(a)").contains("max_calls")
    );
    assert!(error("let E(n) = g(E(n - 1)); show E(1)").ends_with("E(1) -> E(0)"));
    assert!(error("let E(n) = E(n); show E(1)").contains("needs itself"));
    assert!(error("let E(n) = E(n*n); show E(2)").contains("too large"));
    let doubling = "set max_nodes 9999; let E(0) = a; let E(n) = f(E(n - 1), E(n - 1)); show E(90)";
    assert!(error(doubling).contains("max_nodes"));
}

#[test]
fn slips_are_named_where_they_were_written() {
    for (script, words) in [
        ("show E(a)", "2:8: `a` is not a number"),
        ("show g(E)", "2:8: `E` takes 1 argument"),
        ("show E(1, 2)", "2:6: `E` takes 1 argument"),
        ("let Z(0) = a; show Z(1)", "2:20: no clause fits `Z(1)`"),
        ("let P(L) = L[_*]", "2:12: a parameter cannot stand before `[`"),
        ("let P(n, n) = a", "2:10: `n` stands twice"),
        ("let union(n) = a", "2:5: `union` is an operation"),
        ("alphabet c; let P(n) = h(c)", "2:24: unknown symbol `h`"),
        ("let P(n) = k_n", "2:12: warning: `k_n` is one fixed name"),
        ("let P(n) = Odd(n - 1)", "2:12: warning: `Odd` is no definition"),
        ("show F(3)", "2:6: warning: `F` is no definition"),
        ("let P(n) = f(_, a); check f(b, a) in P(0)", "2:38: warning: in `P(0)`, any tree means"),
        ("show Twice(f(a))", "`f` has two ranks"),
    ] {
        let ran = run(&["--diagnostics", "short", "-e", &format!("{FAMILY}{script}")]);
        assert!(ran.err.contains(words), "{script}: {}", ran.err);
    }
}

#[test]
fn an_operation_or_a_question_needs_no_command() {
    let names = "let E = g(a)*a; let F = a + g(E); let D(n) = k_{n}\n";
    for (bare, full) in [
        ("minimize(E)", "show"),
        ("E == F", "check"),
        ("E is empty", "check"),
        ("D(1)", "show"),
        ("E & F", "show"),
    ] {
        assert_eq!(json(&format!("{names}{bare}")), json(&format!("{names}{full} {bare}")));
    }
    assert!(error("shwo(a)").contains("does not start a statement"));
    for (slip, hint) in [
        ("show sizes(E)", "`show sizes E`"),
        ("alphabet a, g/1; show sizes(E)", "`show sizes E`"),
        ("explain E is empty", "`explain trim(E)`"),
    ] {
        let ran = run(&["--json", "-e", &format!("{names}{slip}")]);
        assert!(ran.out.contains(hint), "{}", ran.out);
        text(&format!("{names}{}", hint.trim_matches('`')));
    }
}
