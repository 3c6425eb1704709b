//! Type checking, on random transducers and grammars.

use crate::measure::{eqta, medians, row, time};
use crate::workload::Random;

/// The symbols are `s0` to `s19`, and the rank of each is its number modulo 3.
const SYMBOLS: usize = 20;
const NONTERMINALS: usize = 20;

pub fn rows() {
    for is_top_down in [true, false] {
        let random = &mut Random::new(1);
        let script = format!(
            "let T = {}\nbuild Inputs = {}\nbuild Some = {}\nbuild All = {}",
            transducer(random, is_top_down),
            grammar(random, false),
            grammar(random, false),
            grammar(random, true),
        );
        if let Err(error) = std::fs::write("transducer.tre", script) {
            panic!("cannot write the script: {error}");
        }
        let [no, yes] = medians(
            5,
            ["Some", "All"].map(|allowed| {
                eqta(&[
                    "-q",
                    "transducer.tre",
                    "-e",
                    &format!("check image(T, Inputs) <= {allowed}"),
                ])
            }),
        );
        assert!(no.output.starts_with("no") && yes.output.starts_with("yes"));
        let direction = if is_top_down { "top-down" } else { "bottom-up" };
        row(
            &format!(
                "type checking a linear {direction} transducer of 1,000 rules against grammars of 100"
            ),
            format!("{} for a \"yes\"", time(yes.seconds)),
            format!("{} for a \"no\"", time(no.seconds)),
        );
    }
}

fn applied(symbol: usize, mut argument: impl FnMut(usize) -> String) -> String {
    format!("s{symbol}({})", Vec::from_iter((0..symbol % 3).map(&mut argument)).join(", "))
}

/// Five rules for each nonterminal. With `is_total`, the start also derives every tree.
fn grammar(random: &mut Random, is_total: bool) -> String {
    let mut text = String::from("grammar {\n");
    for symbol in (0..SYMBOLS).filter(|_| is_total) {
        text += &format!("N0 -> {}\n", applied(symbol, |_| "N0".into()));
    }
    for rule in 0..5 * NONTERMINALS {
        let symbol = if rule % 5 == 0 { 3 * random.below(7) } else { random.below(SYMBOLS) };
        let right = applied(symbol, |_| format!("N{}", random.below(NONTERMINALS)));
        text += &format!("N{} -> {right}\n", rule / 5);
    }
    text + "}"
}

/// Each right side is a symbol of the same rank under a unary one, with the arguments turned round.
fn transducer(random: &mut Random, is_top_down: bool) -> String {
    let states = if is_top_down { 25 } else { 7 };
    let mut text = format!("transducer {{ {} q0\n", if is_top_down { "initial" } else { "final" });
    let mut rules = std::collections::BTreeSet::new();
    while rules.len() < 1000 {
        let (symbol, state) = (random.below(SYMBOLS), random.below(states));
        let (same, unary) = (symbol % 3 + 3 * random.below(6), 1 + 3 * random.below(7));
        let mut called = |place: usize| format!("q{}(x{place})", random.below(states));
        let turned = |place: usize| symbol % 3 - 1 - place;
        rules.insert(match is_top_down {
            true => {
                let right = applied(same, |place| called(turned(place)));
                format!(
                    "q{state}({}) -> s{unary}({right})\n",
                    applied(symbol, |place| format!("x{place}"))
                )
            }
            false => {
                let right = applied(same, |place| format!("x{}", turned(place)));
                format!("{} -> q{state}(s{unary}({right}))\n", applied(symbol, called))
            }
        });
    }
    text.extend(rules);
    text + "}"
}
