//! `cargo bench` prints the table of docs/performance.md, which also gives the method.
//! `cargo bench -- scan peers` prints only those parts: build, derivative, scan, start or peers.

mod measure;
mod peers;
mod workload;

use measure::{command, eqta, medians, row, time, uneven_medians};
use std::fs::write;
use std::io;
use workload::{FAMILIES, Random, family};

const MILLION: usize = 1_000_000;
const WORD_EXPRESSIONS: u64 = 3;

fn main() -> io::Result<()> {
    let parts: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    if parts == ["generate"] {
        return generate();
    }
    for variable in ["EQTA_DATA", "EQTA_VATA"] {
        let is_relative =
            std::env::var_os(variable).is_some_and(|path| std::path::Path::new(&path).is_relative());
        assert!(!is_relative, "{variable} must be an absolute path");
    }
    let folder = tempfile::tempdir()?;
    std::env::set_current_dir(&folder)?;
    // In a process of its own, since a child's peak memory starts at its parent's.
    medians(1, [command(&std::env::current_exe()?.to_string_lossy(), &["generate"])]);

    println!("| work | eqta | beside | target |\n|---|---|---|---|");
    let all: [(&str, fn()); 6] = [
        ("build", build),
        ("derivative", derivative),
        ("scan", scan),
        ("start", start),
        ("peers", peers::fado),
        ("peers", peers::real_automata),
    ];
    all.iter()
        .filter(|(name, _)| parts.is_empty() || parts.iter().any(|part| part == name))
        .for_each(|(_, print)| print());
    Ok(())
}

fn generate() -> io::Result<()> {
    let script =
        |name: &str, expression: String| write(format!("{name}.tre"), format!("let E = {expression}\n"));
    for name in FAMILIES {
        script(name, family(name, MILLION))?;
        script(&format!("{name}10"), family(name, 10 * MILLION))?;
    }
    script("dense", family("dense", 16_000))?;
    script("products_small", family("products", 10_000))?;
    for seed in 0..WORD_EXPRESSIONS {
        let (trees, words) = workload::word_expression(&mut Random::new(seed), 10_000);
        script(&format!("word{seed}"), trees)?;
        write(format!("word{seed}.txt"), words)?;
    }
    write("schema.tre", workload::SCHEMA)?;
    write("trees.txt", workload::trees(200 * MILLION))
}

fn build() {
    let build = |name: &str| eqta(&[&format!("{name}.tre"), "-e", "build A = E"]);
    let md5sum = || command("md5sum", &["trees.txt", "trees.txt"]);
    for name in FAMILIES {
        // A short run can fall wholly in a quiet or a busy moment, so it gets more turns.
        let [small, large, md5sum] =
            uneven_medians(5, [(7, build(name)), (1, build(&format!("{name}10"))), (2, md5sum())]);
        let (share, bytes, growth) = (
            small.seconds / md5sum.seconds,
            small.peak_bytes / MILLION as f64,
            large.seconds / small.seconds,
        );
        let measured = format!("{}, {bytes:.0} bytes a node", time(small.seconds));
        row(
            &format!("`{name}`, 1 million nodes"),
            measured,
            format!("{share:.2}× `md5sum` on 400 MB"),
            "1×, 200 bytes",
            Some(share <= 1.0 && bytes <= 200.0),
        );
        row(
            &format!("`{name}`, 10 million nodes"),
            time(large.seconds),
            format!("{growth:.1}× the time"),
            "13×",
            Some(growth <= 13.0),
        );
    }
    let [dense, md5sum] = medians(5, [build("dense"), md5sum()]);
    let (share, measured) = (
        dense.seconds / md5sum.seconds,
        format!("{}, {:.0} MB", time(dense.seconds), dense.peak_bytes / 1e6),
    );
    row(
        "`dense`, 8 million rules",
        measured,
        format!("{share:.2}× `md5sum` on 400 MB"),
        "1×",
        Some(share <= 1.0),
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
        row(&format!("`equation`, {work}"), time(equation.seconds), beside, "", None);
    }
}

fn scan() {
    let scan = |threads: &str| eqta(&["--threads", threads, "schema.tre", "-e", "scan \"trees.txt\" in E"]);
    let [one, two, md5sum] = medians(9, [scan("1"), scan("2"), command("md5sum", &["trees.txt"])]);
    assert_eq!(one.output, two.output);
    let (share, gain) = (one.cpu_seconds / md5sum.cpu_seconds, one.seconds / two.seconds);
    let measured = format!("{}, {:.0} MB", time(one.seconds), one.peak_bytes / 1e6);
    row(
        "`scan` of 200 MB, one thread",
        measured,
        format!("{share:.2}× `md5sum`'s CPU time"),
        "1.5×, 64 MB",
        Some(share <= 1.5 && one.peak_bytes < 64e6),
    );
    row("`scan`, two threads", time(two.seconds), format!("{gain:.2}× as fast"), "1.7×", Some(gain >= 1.7));
}

fn start() {
    let [ours, nothing] = medians(
        501,
        [eqta(&[concat!(env!("CARGO_MANIFEST_DIR"), "/examples/paper.tre")]), command("true", &[])],
    );
    let share = ours.seconds / nothing.seconds;
    row(
        "start, the paper's example, exit",
        time(ours.seconds),
        format!("{share:.1}× `true`"),
        "3×",
        Some(share <= 3.0),
    );
}
