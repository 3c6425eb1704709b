//! `cargo bench` prints the table of docs/performance.md, which also gives the method.
//! `cargo bench -- scan peers` prints only those parts, by their names in `main`.
//! To compare two builds, run it again with `EQTA_BINARY` set to the other one.

mod editor;
mod growth;
mod measure;
mod peers;
mod rewriting;
mod transducers;
mod unranked;
mod workload;
mod xml;

use measure::{command, eqta, medians, row, time, uneven_medians};
use std::fs::write;
use std::io;
use workload::{FAMILIES, Random, SHAPES, family};

const MILLION: usize = 1_000_000;
const WORD_EXPRESSIONS: u64 = 3;

fn main() -> io::Result<()> {
    let parts: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if parts == ["generate"] {
        return generate();
    }
    for variable in ["EQTA_BINARY", "EQTA_DATA", "EQTA_VATA"] {
        let is_relative = std::env::var_os(variable)
            .is_some_and(|path| std::path::Path::new(&path).is_relative());
        assert!(!is_relative, "{variable} must be an absolute path");
    }
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    // These rows write their own small inputs.
    if parts.is_empty()
        || parts.iter().any(|part| {
            !["growth", "editor", "transducers", "schemas", "xml"].contains(&part.as_str())
        })
    {
        // This is a process of its own, since a child's peak memory starts at its parent's.
        medians(1, [command(&std::env::current_exe()?.to_string_lossy(), &["generate"])]);
    }

    println!("| work | eqta | beside |\n|---|---|---|");
    let all: [(&str, fn()); 16] = [
        ("build", build),
        ("shapes", shapes),
        ("reduce", reduce),
        ("grammar", grammar),
        ("derivative", derivative),
        ("scan", scan),
        ("start", start),
        ("unranked", unranked::rows),
        ("xml", xml::rows),
        ("schemas", xml::large_schemas),
        ("rewriting", rewriting::rows),
        ("transducers", transducers::rows),
        ("growth", growth::rows),
        ("editor", editor::rows),
        ("peers", peers::fado),
        ("peers", peers::real_automata),
    ];
    for (name, print) in all {
        if parts.is_empty() || parts.iter().any(|part| part == name) {
            print();
        }
    }
    Ok(())
}

fn generate() -> io::Result<()> {
    let script = |name: &str, expression: String| {
        write(format!("{name}.tre"), format!("let E = {expression}\n"))
    };
    for name in FAMILIES.into_iter().chain(SHAPES) {
        script(name, family(name, MILLION))?;
        script(&format!("{name}10"), family(name, 10 * MILLION))?;
    }
    script("dense", family("dense", 16_000))?;
    for (name, nodes) in [("dense", 4000), ("dense", 8000), ("braid", 20_000), ("braid", 40_000)] {
        script(&format!("{name}{nodes}"), family(name, nodes))?;
    }
    for (name, expression, trees) in workload::other_trees(200 * MILLION) {
        write(format!("{name}.tre"), expression)?;
        write(format!("{name}.txt"), trees)?;
    }
    let (grammar, timbuk) = workload::rules(MILLION);
    write("grammar.tre", grammar)?;
    write("rules.tmb", timbuk)?;
    script("products_small", family("products", 10_000))?;
    for seed in 0..WORD_EXPRESSIONS {
        let (trees, words) = workload::word_expression(&mut Random::new(seed), 10_000);
        script(&format!("word{seed}"), trees)?;
        write(format!("word{seed}.txt"), words)?;
    }
    write("schema.tre", workload::SCHEMA)?;
    write("trees.txt", workload::trees(200 * MILLION))
}

fn building(name: &str) -> std::process::Command {
    eqta(&[&format!("{name}.tre"), "-e", "build A = E"])
}

/// The row of a family at a million nodes and at ten, beside another command.
fn family_row(name: &str, other: (&str, std::process::Command)) {
    // A short run can fall wholly in a quiet or a busy moment, so it gets more turns.
    let [small, large, beside] =
        uneven_medians(3, [(5, building(name)), (1, building(&format!("{name}10"))), (2, other.1)]);
    let (share, bytes, growth) = (
        small.seconds / beside.seconds,
        small.peak_bytes / MILLION as f64,
        large.seconds / small.seconds,
    );
    row(
        &format!("`{name}`, 1 million nodes"),
        format!("{}, {bytes:.0} bytes a node", time(small.seconds)),
        format!("{share:.2}× {}; 10 million take {growth:.1}×", other.0),
    );
}

fn build() {
    let md5sum = || command("md5sum", &["trees.txt", "trees.txt"]);
    for name in FAMILIES {
        family_row(name, ("`md5sum` on 400 MB", md5sum()));
    }
    let [dense, md5sum] = medians(5, [building("dense"), md5sum()]);
    let share = dense.seconds / md5sum.seconds;
    let measured = dense.time_and_memory();
    row("`dense`, 8 million rules", measured, format!("{share:.2}× `md5sum` on 400 MB"));
}

fn shapes() {
    for name in SHAPES {
        family_row(name, ("`random`", building("random")));
    }
    let [small, large] = medians(3, [building("braid20000"), building("braid40000")]);
    let growth = large.seconds / small.seconds;
    row("`braid`, 40,000 nodes", time(large.seconds), format!("{growth:.1}× the time of 20,000"));
}

/// Twice the nodes are twice the states and four times the rules.
fn reduce() {
    for statement in ["build A = reduce(E)", "let F = expression(E)"] {
        let [small, large] = medians(
            3,
            ["dense4000.tre", "dense8000.tre"].map(|file| eqta(&[file, "-e", statement])),
        );
        let (name, growth) =
            (statement.split([' ', '(']).nth(3).unwrap_or_default(), large.seconds / small.seconds);
        let beside = format!("{growth:.1}× the time of half the nodes");
        row(&format!("`{name}` of `dense`, 2 million rules"), time(large.seconds), beside);
    }
}

fn grammar() {
    let [grammar, timbuk] =
        medians(5, [eqta(&["grammar.tre"]), eqta(&["-e", "build A = import(\"rules.tmb\")"])]);
    assert_eq!(grammar.output, timbuk.output);
    let share = grammar.seconds / timbuk.seconds;
    row(
        "a grammar of 1 million rules",
        time(grammar.seconds),
        format!("{share:.2}× the same rules in a Timbuk file"),
    );
}

fn derivative() {
    for (file, work) in [
        ("word0", "a word expression of 10,000 nodes"),
        ("products_small", "`products`, 10,000 nodes"),
        ("random", "`random`, 1 million nodes"),
    ] {
        let commands = ["equation", "derivative"]
            .map(|name| eqta(&[&format!("{file}.tre"), "-e", &format!("build A = {name}(E)")]));
        let [equation, derivative] = medians(5, commands);
        assert_eq!(equation.output, derivative.output);
        let beside = format!(
            "`derivative` {}: {:.1}× as fast",
            time(derivative.seconds),
            derivative.seconds / equation.seconds
        );
        row(&format!("`equation`, {work}"), time(equation.seconds), beside);
    }
}

fn scan() {
    let scan = |threads: &str| {
        eqta(&["--threads", threads, "schema.tre", "-e", "scan \"trees.txt\" in E"])
    };
    let [one, two, md5sum] = medians(9, [scan("1"), scan("2"), command("md5sum", &["trees.txt"])]);
    assert_eq!(one.output, two.output);
    let (share, gain) = (one.cpu_seconds / md5sum.cpu_seconds, one.seconds / two.seconds);
    let measured = one.time_and_memory();
    row("`scan` of 200 MB, one thread", measured, format!("{share:.2}× `md5sum`'s CPU time"));
    row("`scan`, two threads", time(two.seconds), format!("{gain:.2}× as fast"));
    let other = |name: &str| {
        eqta(&[
            "--threads",
            "1",
            &format!("{name}.tre"),
            "-e",
            &format!("scan \"{name}.txt\" in E"),
        ])
    };
    for (name, work) in [("wide", "`scan`, 300 symbols"), ("short", "`scan`, lines of a few bytes")]
    {
        let [ours, md5sum] =
            medians(7, [other(name), command("md5sum", &[&format!("{name}.txt")])]);
        let share = ours.cpu_seconds / md5sum.cpu_seconds;
        row(work, time(ours.seconds), format!("{share:.2}× `md5sum`'s CPU time"));
    }
    let [with, without] = medians(7, [other("commented"), scan("1")]);
    assert!(with.output == without.output);
    let share = with.cpu_seconds / without.cpu_seconds;
    row(
        "`scan`, a comment on each line",
        time(with.seconds),
        format!("{share:.2}× the time without"),
    );
}

fn start() {
    let [ours, nothing] = medians(
        501,
        [eqta(&[concat!(env!("CARGO_MANIFEST_DIR"), "/examples/paper.tre")]), command("true", &[])],
    );
    let share = ours.seconds / nothing.seconds;
    row("start, the paper's example, exit", time(ours.seconds), format!("{share:.1}× `true`"));
}
