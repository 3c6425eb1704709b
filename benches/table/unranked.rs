//! Patterns, and a real treebank from the folder that `EQTA_DATA` names.

use crate::measure::{command, eqta, files, medians, row, time};
use std::fs::{File, read_to_string, write};
use std::io::{self, Write};

/// A pattern, and what `tgrep` calls it.
const QUERY: [&str; 2] = ["NP[_*, PP[_*], _*]", "NP < PP"];

const TGREP: &str = "
import sys
from nltk.tgrep import tgrep_nodes
from nltk.tree import ParentedTree, Tree
text = open(sys.argv[2], encoding='utf-8').read()
trees = [ParentedTree.convert(tree) for tree in Tree.fromstring(f'(all {text})')]
print(sum(map(len, tgrep_nodes(sys.argv[1], trees))))
";

pub fn rows() {
    let done =
        extremes().and_then(|()| std::env::var("EQTA_DATA").map_or(Ok(()), |data| treebank(&data)));
    done.unwrap_or_else(|error| panic!("{error}"));
}

fn extremes() -> io::Result<()> {
    let names = Vec::from_iter((0..200).map(|number| format!("n{number}"))).join(" | ");
    let [built] = medians(21, [eqta(&["-e", &format!("build A = p[({names})*]")])]);
    row("a content model of 200 names", time(built.seconds), String::new());
    write("wide.ptb", format!("(r{})", " a".repeat(1_000_000)))?;
    write("deep.ptb", format!("{}a{}", "(r ".repeat(1_000_000), ")".repeat(1_000_000)))?;
    for (file, work) in
        [("wide", "`scan`, a million children"), ("deep", "`scan`, a depth of a million")]
    {
        let [ran] = medians(
            5,
            [eqta(&["-e", &format!("scan \"{file}.ptb\" in grammar {{ N -> r[(N | a)*] }}")])],
        );
        assert!(ran.output.starts_with("1 accepted"));
        row(work, ran.time_and_memory(), String::new());
    }
    Ok(())
}

fn treebank(data: &str) -> io::Result<()> {
    let paths = files(&format!("{data}/treebank"), "ptb");
    let text: String =
        paths.iter().map(|path| Ok(read_to_string(path)? + "\n")).collect::<io::Result<_>>()?;
    for (name, bytes) in [("large.ptb", 200_000_000usize), ("part.ptb", 2_000_000)] {
        let mut file = File::create(name)?;
        (0..bytes.div_ceil(text.len())).try_for_each(|_| file.write_all(text.as_bytes()))?;
    }
    let scan = |statement: String| eqta(&["-q", "--threads", "1", "-e", &statement]);
    for (work, statement) in [
        (
            "`scan` of a treebank, 200 MB, one thread",
            format!("scan \"large.ptb\" in has-subtree({})", QUERY[0]),
        ),
        (
            "the same with `matches`",
            format!("scan matches \"large.ptb\" in {} to \"places.txt\"", QUERY[0]),
        ),
    ] {
        let mut ours = scan(statement);
        ours.stderr(std::process::Stdio::null());
        let [ours, md5sum] = medians(7, [ours, command("md5sum", &["large.ptb"])]);
        let share = ours.cpu_seconds / md5sum.cpu_seconds;
        let beside = format!("{share:.2}× `md5sum`'s CPU time");
        row(work, ours.time_and_memory(), beside);
    }
    let Ok(python) = std::env::var("EQTA_NLTK") else { return Ok(()) };
    let mut ours = scan(format!("scan matches \"part.ptb\" in {}", QUERY[0]));
    ours.stderr(std::process::Stdio::null());
    let [ours, theirs] = medians(3, [ours, command(&python, &["-c", TGREP, QUERY[1], "part.ptb"])]);
    assert_eq!(ours.output.lines().count().to_string(), theirs.output.trim());
    let beside = format!(
        "NLTK's `tgrep` {}: {:.0}× as fast",
        time(theirs.seconds),
        theirs.seconds / ours.seconds
    );
    row(&format!("its {} matches in 2 MB", theirs.output.trim()), time(ours.seconds), beside);
    Ok(())
}
