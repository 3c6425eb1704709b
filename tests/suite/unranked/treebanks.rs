//! A real treebank, against NLTK.

use crate::support::{Folder, data, objects, run};
use std::collections::BTreeMap;

/// Each pattern beside what `tgrep` calls it.
const QUERIES: [(&str, &str); 7] = [
    ("NP[_*, PP[_*], _*]", "NP < PP"),
    ("NP[DT[_], JJ[_], NN[_]]", "NP <1 DT <2 JJ <3 NN !<4 *"),
    ("VP[_*] & has-subtree(SBAR[_*])", "VP << SBAR"),
    ("S[(~NP-SBJ[_*])+]", "S !< NP-SBJ"),
    (r#"_[_*, "PRP$"[_], _*]"#, r#"* < "PRP$""#),
    (r#"_[_*, ","[_], CC[_], _*]"#, r#"* < ("," $. CC)"#),
    ("IN[of]", "IN < of"),
];

/// Prints the file, line and column of each match. The nodes of a file start at its brackets.
const TGREP: &str = r#"
import re, sys
from nltk.tree import ParentedTree, Tree
from nltk.tgrep import tgrep_positions
for path in sys.argv[2:]:
    text = open(path, encoding="utf-8").read()
    starts = (found.start() for found in re.finditer(r"\(", text))
    for tree in Tree.fromstring("(all " + text + ")"):
        tree = ParentedTree.convert(tree)
        places = {node.treeposition(): next(starts) for node in tree.subtrees()}
        for at in sorted(places[own] for own in next(tgrep_positions(sys.argv[1], [tree])) if own in places):
            print(path, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at), sep=":")
"#;

fn files() -> Vec<String> {
    let entries = std::fs::read_dir(data("treebank")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path().display().to_string());
    paths.filter(|path| path.ends_with(".ptb")).collect()
}

#[test]
#[ignore = "needs EQTA_DATA and NLTK"]
fn matches_agree_with_tgrep() {
    let python = std::env::var("EQTA_NLTK").unwrap_or("python3".into());
    for (pattern, query) in QUERIES {
        let theirs = std::process::Command::new(&python)
            .args(["-c", TGREP, query])
            .args(files())
            .output()
            .unwrap();
        assert!(theirs.status.success(), "{}", String::from_utf8_lossy(&theirs.stderr));
        let mut ours = String::new();
        for path in files() {
            let ran = run(&["-e", &format!("scan matches \"{path}\" in {pattern}")]);
            assert_eq!(ran.status, 0, "{}", ran.err);
            ours.extend(ran.out.lines().map(|place| format!("{path}:{place}\n")));
        }
        assert!(ours.lines().count() > 20, "{pattern}");
        assert_eq!(ours, String::from_utf8(theirs.stdout).unwrap(), "{pattern}");
    }
}

#[test]
#[ignore = "needs EQTA_DATA"]
fn every_tree_is_read_in_any_layout() {
    let text: String =
        files().iter().map(|path| std::fs::read_to_string(path).unwrap() + "\n").collect();
    let flat = Vec::from_iter(text.split_whitespace()).join(" ");
    let layouts = BTreeMap::from([
        ("as it is", text.clone()),
        ("crlf", text.replace('\n', "\r\n")),
        ("one line", flat.clone()),
        ("tight", flat.replace(" (", "(")),
        ("outer", flat.replace("(ROOT", ")\n( (ROOT")[1..].to_owned() + ")"),
    ]);
    for (name, layout) in layouts {
        let ran = Folder::new().with(name, layout).run(&[
            "--json",
            "-e",
            &format!("scan \"{name}\" in ROOT[_]"),
        ]);
        let totals = &objects(&ran.out)[0];
        assert_eq!(
            (&totals["accepted"], ran.status),
            (&text.matches("(ROOT").count().into(), 0),
            "{name}"
        );
    }
}
