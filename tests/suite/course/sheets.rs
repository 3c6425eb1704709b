//! The notation of exercise sheets, and top-down automata.

use super::{error, holds};
use crate::support::{array, last, lines, size, strings};

fn finals(block: &str) -> Vec<String> {
    strings(&last(&format!("show automaton {{ {block} }}"))["final"])
}

#[test]
fn an_underscore_is_every_state() {
    let written = "automaton { a -> p, f(_, p) -> q, final q }";
    assert!(holds(&format!(
        "{written} is isomorphic to automaton {{ a -> p, f(p, p) -> q, f(q, p) -> q, final q }}"
    )));
    assert_eq!(size("automaton { states r\n a -> p, f(_, _) -> q, final q }"), (3, 10));
    assert!(holds("automaton { a -> p, h(g(_)) -> q, final q } == h(g(h(g(a))*a))"));
    assert!(holds("automaton { initial q; q -> g(_); p -> a } == g(g(a)*a)"));
    assert!(error("show automaton { _ -> q, final q }").contains("every state"));
    assert!(
        error("set max_rules 99; show automaton { a -> p, f(_, _, _, _, _, _, _) -> q, final q }")
            .contains("max_rules")
    );
}

#[test]
fn a_set_is_one_state_in_any_order_and_a_tuple_in_its_own() {
    let block =
        "a -> {p, r}, g({r, p, r}) -> (s, t), g((s, t)) -> (t, s), b -> ∅, g({}) -> ({p, r}, q_⊥)";
    assert_eq!(size(&format!("automaton {{ {block}, final (t, s) }}")), (5, 5));
    for (list, expected) in [
        ("{r, p}", &["{p, r}"][..]),
        ("(s, t), (t, s)", &["(s, t)", "(t, s)"]),
        ("{(s, t), {p, r}}", &["{p, r}", "(s, t)"]),
        ("{p, r}, {}", &["{p, r}", "{}"]),
        ("({r, p}, q_⊥)", &["({p, r}, q_⊥)"]),
    ] {
        assert_eq!(finals(&format!("{block}\nfinal {list}")), expected);
    }
    assert_eq!(finals("a -> p, b -> r, final {p, r}"), ["p", "r"]);
    assert_eq!(finals("a -> p, b -> r, c -> \"{p, r}\", final {p, r}"), ["p", "r"]);
    assert!(holds("automaton { a -> s, final(s, s) -> q, final q } == final(a, a)"));
    assert!(holds("automaton { initial q; q -> final(s, s); s -> a } == final(a, a)"));
    assert!(holds("automaton { a -> {p}, {p} -> {q}, final {q} } == a"));
}

#[test]
fn a_subset_construction_on_paper_can_be_checked() {
    assert!(holds(
        "build A = automaton { a -> p, g(p) -> p, g(p) -> q, final q }
         check determinize(A) is isomorphic to automaton { a -> {p}; g({p}) -> {p, q}; g({q, p}) -> {p, q}; final {p, q} }"
    ));
}

#[test]
fn bottom_and_top_are_part_of_a_name_unless_the_text_ran_before() {
    assert_eq!(finals("a -> q_⊥, g(q_⊥) -> q_⊤, final q_⊤"), ["q_⊤"]);
    let before = last("show automaton { a -> q_, b -> ⊥, final q_⊥ }");
    assert_eq!(strings(&before["final"]), ["q_", "⊥"]);
    assert_eq!(array(&before["warnings"])[0]["message"], "`q_⊥` is read as two names here");
}

#[test]
fn rules_with_square_brackets_make_a_hedge_automaton() {
    let grammar = "grammar { L -> list[item[]+, L?] }";
    assert!(holds(&format!(
        "automaton {{ item[] -> i, list[i+, l?] -> l, final l }} == {grammar}"
    )));
    assert!(holds(&format!(
        "automaton {{ initial l; l -> list[i+, l?]; i -> item }} == {grammar}"
    )));
    assert!(holds("automaton { a -> {p, r}, {b, c}[{r, p}*] -> q, final q } == {b, c}[a*]"));
    assert!(holds(
        "automaton { a -> p, (_ - {a, b})[p] -> q, _[q, q] -> r, final r } == _[(_ - {a, b})[a], (_ - {a, b})[a]]"
    ));
    assert!(holds(
        "automaton { a -> p, f[_] -> q, g(q) -> p, final q } == grammar { Q -> f[a | Q | g[Q]] }"
    ));
    assert!(error("show automaton { a[~p] -> p, final p }").contains("made of states"));
    assert_eq!(array(&last("show automaton { a[b] -> p, final p }")["warnings"]).len(), 1);
}

#[test]
fn top_down_determinism_names_the_state_and_the_symbol() {
    let block = "automaton { initial q; q -> f(p, r); q -> f(r, p); p -> a; r -> b }";
    let answer = last(&format!("check {block} is top-down deterministic"));
    assert_eq!([&answer["state"], &answer["symbol"]], ["q", "f"]);
    assert!(holds(
        "check automaton { initial q; q -> f(p, q); q -> a; p -> a } is top-down deterministic"
    ));
    assert!(holds("automaton { initial p, q; p -> a; q -> b } is not top-down  deterministic"));
}

#[test]
fn an_automaton_is_shown_as_it_was_written_or_as_it_is_asked() {
    let both = "build Down = automaton { initial q; q -> g(p); p -> a }; build Up = automaton { a -> p, g(p) -> q, final q }\n";
    let has = |statement: &str, line: &str| {
        lines(&format!("{both}{statement}")).iter().any(|own| own.contains(line))
    };
    assert!(has("Down", "q -> g(p)") && has("show top-down Up", "q -> g(p)"));
    assert!(has("Up", "g(p) -> q") && has("show bottom-up Down", "g(p) -> q"));
    assert!(
        has("explain g(a) in Down", "g(a) q -> g(p)")
            && has("explain top-down g(a) in Up", "g(a) q -> g(p)")
    );
    assert!(has(
        "explain g(g(a)) in Down",
        "comes to g(a) in the state p, which has no rule for g"
    ));
    assert!(
        has("show top-down Up as dot", "rankdir=RL") && has("show top-down Up as tre", "initial q")
    );
    // These were differences in the earlier releases.
    assert!(holds("top-down == top") && last("show top-down(a)")["states"].is_array());
}
