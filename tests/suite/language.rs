//! The language as its reference describes it: spellings, statement ends, names and alphabets.

use crate::support::{array, json, last, size, strings, text};
use eqta::Session;
use serde_json::json;

fn printed(expression: &str) -> String {
    last(&format!("show {expression}"))["expression"].as_str().unwrap().to_owned()
}

fn warnings(script: &str) -> Vec<String> {
    let transcript = Session::new().run(script);
    assert_eq!(transcript.status, 0, "{script}");
    transcript.warnings
}

#[test]
fn every_spelling_of_an_operator() {
    for closure in ["*c", " * c", "*_c", "^*c", "∗c", "^{*_c}", "^{*_{c}}"] {
        assert_eq!(printed(&format!("g(c){closure}")), "g(c)*c");
    }
    for product in [" .c ", " . c ", " ._c ", "·c ", " ⋅_c ", r" \cdot_c ", r"\cdot_{c}"] {
        assert_eq!(printed(&format!("c{product}g(a)")), "c .c g(a)");
    }
    assert_eq!(printed(r"a() | {} + \emptyset + {b + c}"), "a + ∅ + ∅ + (b + c)");
    assert_eq!(printed("a + b .c d*e .c f"), "a + b .c d*e .c f");
    assert_eq!(printed("g(c) ._c(a + b)"), "g(c) .c (a + b)");
    assert_eq!(last("alphabet a, c, g/1; show g(c) .c(a + a)")["expression"], "g(c) .c (a + a)");
}

#[test]
fn where_a_statement_ends() {
    for source in
        ["a +\n b", "a\n + b", "a # note\n\n // more\n | b", "(a\n+\nb\n)", "\n a + b", "a\r+ b"]
    {
        assert_eq!(last(&format!("let E = {source}\nshow E"))["expression"], "a + b", "{source}");
    }
    assert_eq!(last("let E = a .c\n b\n .c d; show E")["expression"], "a .c b .c d");
    assert_eq!(last("alphabet a/0,\n b/0")["symbols"], 2);
    assert_eq!(json("show a*a\nshow b;; show c").len(), 3);
}

#[test]
fn no_word_is_reserved() {
    text(
        "alphabet in, let, 0, not/1, and/2, first/1, size; build A = not(in) + and(let, 0); assert not(in) in A; assert in not in A",
    );
    assert_eq!(last("COUNT size + of SIZE 1")["count"], "2");
    assert_eq!(last("let List = a; List")["expression"], "a");
    assert_eq!(last("let List = a; :list")["kind"], "list");
    assert_eq!(last("let show = a; show show")["expression"], "a");
    assert_eq!(size("automaton { final -> final, g(final) -> q, final final }"), (2, 2));
    assert_eq!(printed("first"), "first");
    assert_eq!(printed("first as json"), "first");
    assert_eq!(printed("first(a, b)"), "first(a, b)");
    assert!(last("show follow(g(a))")["rules"].is_array());
    assert!(last("show follow (g(a))")["rows"].is_array());
    assert_eq!(last("show derivatives as(to(a)) by as to as json")["expressions"], json!(["a"]));
}

#[test]
fn output_quotes_what_would_read_back_as_something_else() {
    assert_eq!(printed(r#""+"("a""b\", q', σ, "x")"#), r#""+"("a""b\", q', σ, x)"#);
    assert_eq!(printed(r#""union"(a, "trim")"#), r#""union"(a, trim)"#);
    assert_eq!(last(r#"let E = "E"; let F = f(E, "E"); show F"#)["expression"], r#"f("E", "E")"#);
    assert_eq!(last("check e\u{301} in \u{e9}")["holds"], true);
    assert_eq!(last("check a in \"A\"")["holds"], false);
}

#[test]
fn a_name_stands_for_its_value_at_that_moment() {
    assert_eq!(
        last("let E = a; let F = g(E); let E = f(E, F); show E")["expression"],
        "f(a, g(a))"
    );
    text("let t = g(a); let Open = f(@1, @1); assert f(t, t) in Open*@1 .@1 t");
}

#[test]
fn alphabets_are_declared_named_and_kept() {
    for declaration in ["a/0, f/2", "a:0 f:2", "a f/2", "{a, f/2}", "S = {\n a,\n f/2\n}"] {
        let shown = last(&format!("alphabet {declaration}; show equation(a)"));
        assert_eq!(
            shown["alphabet"],
            json!([{ "symbol": "a", "rank": 0 }, { "symbol": "f", "rank": 2 }])
        );
    }
    text(
        "alphabet S = a, g/1; let E = g(a)*a; alphabet T = a, b, g/1; let F = g(a)*a
         assert E is universal; assert F is not universal; assert E == F; assert union(E, ∅) is not universal
         assert b not in E; assert g(a, a) not in E; use S; assert g(a)*a is universal",
    );
    assert_eq!(last("check z(a) in g(a)")["reason"], "the alphabet has no symbol z of rank 1");
    assert_eq!(last("alphabet a; reset; check f(f) in union(f, f(a))")["holds"], false);
}

#[test]
fn written_automata() {
    let rules = |block: &str| array(&last(&format!("show automaton {{ {block} }}"))["rules"]).len();
    assert_eq!(size("automaton {}"), (0, 0));
    assert_eq!(
        (
            rules("0 -> 0"),
            rules("a -> q; a -> q"),
            rules("a -> q, q -> p"),
            rules("a -> q, q() -> p")
        ),
        (1, 1, 2, 2)
    );
    text(
        "assert a in automaton { a -> q, q -> p, p -> r, r -> q, final r }; assert q not in automaton { a -> q, q -> p, final p }",
    );
    text("alphabet a, q; assert q in automaton { a -> q, q -> p, final p }");
    for finals in
        ["final p q", "final p, q", "final p final q", "final p\n final q", "final p, q, c -> r"]
    {
        assert_eq!(
            strings(&last(&format!("show automaton {{ a -> p\n b -> q\n {finals} }}"))["final"]),
            ["p", "q"]
        );
    }
    assert!(text("show automaton { 0 -> 0 }").contains("0() -> 0"));
}

#[test]
fn likely_slips_get_a_warning() {
    for (script, expected) in [
        ("let Even = a; show f(Evn)", "`Evn` is not bound"),
        ("build A = minimze(g(a))", "`minimze` is no operation"),
        ("count intersection(a, b)", "`intersection` is no operation"),
        ("let E = expresion(a)", "`expresion` is no operation"),
        ("build A = union(f, f(a))", "`f` has two ranks"),
        ("build A = automaton { a -> q, q -> p, final p }", "1 ε-rule eliminated"),
        ("let E = a; show E(b)", "with brackets it is a symbol"),
        ("let x = a; alphabet x", "hides a binding"),
    ] {
        assert!(
            matches!(&warnings(script)[..], [warning] if warning.contains(expected)),
            "{script}"
        );
    }
    assert_eq!(
        warnings(
            r#"show g(N)*N + "Q" + Cons(a); check Foo in a; build A = minimise(determinise(a))"#
        ),
        [""; 0]
    );
}

#[test]
fn a_failed_statement_changes_nothing() {
    let mut session = Session::new();
    session.run("alphabet a, g/1; let E = g(a); build A = E");
    let before = session.run("list").output;
    for failing in [
        "let E = g(b)",
        "build A = union(E, f(a))",
        "alphabet a, a/1",
        "use S",
        "set max_rows many",
        "let F = a; let (",
    ] {
        assert_eq!(session.run(failing).status, 2, "{failing}");
        assert_eq!(session.run("list").output, before);
    }
}

#[test]
fn every_statement_gives_one_object_of_its_kind() {
    let script = "alphabet S = a, g/1; use S; let E = g(a); build A = E; check a in A; assert A == E; show A; explain E
                  explain a in A; enumerate 1 of A; count A; sample 1 of A size 2; set max_rows 5; list; help; reset; quit; list";
    let kinds: Vec<String> =
        json(script).iter().map(|object| object["kind"].as_str().unwrap().to_owned()).collect();
    assert_eq!(
        kinds.join(" "),
        "alphabet use let build check assert show explain explain enumerate count sample set list help reset quit"
    );
}
