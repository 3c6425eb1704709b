//! Each kind of input at two sizes. Ten times the input should take about ten times as long.

use crate::measure::{Usage, attempt, eqta, row, time};
use std::process::Stdio;

/// The seconds after which a run is given up, so that a slow build can still be measured.
const PATIENCE: u32 = 30;

/// What is measured, the smaller size, and the script for a size.
type Case = (&'static str, usize, fn(usize) -> String);

const CASES: [Case; 20] = [
    ("calls of a definition", 10_000, |n| {
        format!("let E(0) = a; let E(n) = f(b, E(n - 1)) + k_{{2*n - 1}}; build A = E({n})")
    }),
    ("turns of a loop", 10_000, |n| format!("for n in 1..{n} {{ count g(k_{{n}}) }} as csv")),
    ("lines `let Name1 = g(c1)`", 1000, |n| each(n, "let Name# = g(c#)", "\n")),
    ("levels of `g(~g(~…a…))`", 100, |n| {
        format!("alphabet a, g/1\nbuild A = {}a{}", "g(~".repeat(n), ")".repeat(n))
    }),
    ("operands of `L - c1 - c2 - …`", 1000, |n| {
        format!("let L = {}\nbuild A = L - {}", each(n + 1, "c#", " + "), each(n, "c#", " - "))
    }),
    ("required attributes of one element", 500, attributes),
    ("rules in `preimage`", 1000, |n| {
        let rules = each(n, "h#(x) -> f(x, c#)", "\n");
        format!("build A = preimage(homomorphism {{ {rules} }}, {})", comb(n))
    }),
    ("rules in `image`", 1000, |n| {
        let rules = each(n, "g#(x) -> f(x, c#)", "\n");
        format!("build A = image(homomorphism {{ {rules} }}, {})", chain(n))
    }),
    ("rules in `compose`", 1000, |n| {
        let rules = each(n, "q#(g(x)) -> g(q$(x))", "\n");
        format!("let T = transducer {{ initial q0\n{rules}\nq{n}(a) -> a }}; let U = compose(T, T)")
    }),
    ("states in `isomorphic`", 10_000, |n| {
        format!(
            "build A = {}a{}; check A is isomorphic to minimize(A)",
            "g(".repeat(n),
            ")".repeat(n)
        )
    }),
    ("rules and steps in `rewrite`", 1000, |n| {
        format!("rewrite f(a, c0) by {}", system(n, "f(x, c#) -> f(x, c$)"))
    }),
    ("rules in `irreducible`", 1000, |n| {
        format!("build A = irreducible({})", system(n, "g#(a) -> a"))
    }),
    ("rules in `reachable`", 1000, |n| {
        format!("build A = reachable({}, {})", system(n, "f(a, c#) -> f(a, d#)"), comb(n))
    }),
    ("rules in `closed under`", 1000, |n| {
        format!("check {} is closed under {}", comb(n), system(n, "f(x, c$) -> f(x, c#)"))
    }),
    ("rules with a common child in `&`", 10_000, |n| format!("build A = {0} & {0}", comb(n))),
    ("symbols of one state in `&`", 10_000, |n| format!("build A = {} & {}", loops(n), chain(n))),
    ("rules with a common child in `reduce`", 1000, |n| format!("build A = reduce({})", comb(n))),
    ("states around one in `expression`", 2000, |n| {
        let rules = each(n, "h#(q#, q#) -> s, g#(s) -> q#, c#() -> q#", "\n");
        format!("let E = expression(automaton {{ {rules}\nfinal s }})")
    }),
    ("symbols in `explain t in L`", 10_000, |n| format!("explain {} in {}", chain(n), loops(n))),
    ("rules in `reducible`", 1000, |n| {
        format!("build A = reducible({})", system(n, "f(x, c#) -> x"))
    }),
];

pub fn rows() {
    for (work, size, script) in CASES {
        let [small, large] = [size, 10 * size].map(|size| measure(&script(size)));
        let growth = match (&small, &large) {
            (Some(small), Some(large)) => {
                format!("{:.1}× the time of {}", large.seconds / small.seconds, grouped(size))
            }
            _ => String::new(),
        };
        let seconds = large.map_or(failure(), |usage| time(usage.seconds));
        row(&format!("{} {work}", grouped(10 * size)), seconds, growth);
    }
    let patterns = each(10, "has-subtree(l#[_*])", " & ");
    let usage = measure(&format!("check {patterns} is empty"));
    row(
        "ten patterns `has-subtree(l1[_*]) & …`, `is empty`",
        usage.map_or(failure(), |usage| usage.time_and_memory()),
        String::new(),
    );
}

/// Returns the median of five runs, or `None` if the script fails. A slow one is run only once.
fn measure(script: &str) -> Option<Usage> {
    write("growth.tre", script);
    let mut command = eqta(&["--timeout", &PATIENCE.to_string(), "growth.tre"]);
    command.stderr(Stdio::null());
    let mut runs = vec![attempt(&mut command)?];
    while runs.len() < 5 && runs[0].seconds < 2.0 {
        runs.push(attempt(&mut command)?);
    }
    runs.sort_by(|x, y| x.seconds.total_cmp(&y.seconds));
    Some(runs.swap_remove(runs.len() / 2))
}

fn failure() -> String {
    format!("an error, or over {PATIENCE} s")
}

fn write(path: &str, text: &str) {
    std::fs::write(path, text).unwrap_or_else(|error| panic!("cannot write {path}: {error}"));
}

/// Writes a number below a million, with a comma after its thousands.
fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{thousands},{:03}", number % 1000),
    }
}

/// Joins copies of `template`. In each, `#` is its number and `$` is the next one.
fn each(count: usize, template: &str, separator: &str) -> String {
    let copy = |number: usize| {
        template.replace('#', &number.to_string()).replace('$', &(number + 1).to_string())
    };
    Vec::from_iter((0..count).map(copy)).join(separator)
}

fn system(count: usize, rule: &str) -> String {
    format!("rewriting {{ vars x\n{} }}", each(count, rule, "\n"))
}

/// `f(a, c0) + f(a, c1) + …`, in which one state is a child of every rule of `f`.
fn comb(count: usize) -> String {
    format!("({})", each(count, "f(a, c#)", " + "))
}

/// `g0(g1(…a…))`, which has a state for each symbol.
fn chain(count: usize) -> String {
    format!("{}a{}", each(count, "g#(", ""), ")".repeat(count))
}

/// `(g0(a) + g1(a) + …)*a`, which has one state for all symbols.
fn loops(count: usize) -> String {
    format!("({})*a", each(count, "g#(a)", " + "))
}

/// Writes a DTD, and returns the script that imports it.
fn attributes(count: usize) -> String {
    let list = each(count, "a# CDATA ", "").replace("CDATA ", "CDATA #REQUIRED\n");
    write("growth.dtd", &format!("<!ELEMENT r EMPTY>\n<!ATTLIST r {list}>"));
    "build A = import(\"growth.dtd\")".into()
}
