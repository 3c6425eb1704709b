//! The examples, the help and the sessions that the documents show all run as they say.

use crate::support::{Folder, array, last, run, strings};
use std::path::{Path, PathBuf};

fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .collect()
}

#[test]
fn every_example_runs_and_asserts_something() {
    let (examples, mut copy) = (files("examples", "tre"), Folder::new());
    assert!(examples.len() >= 6);
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    for path in ["tre", "dtd", "xml", "ptb", "txt"].iter().flat_map(|kind| files("examples", kind))
    {
        copy = copy.with(&name(&path), std::fs::read(&path).unwrap());
    }
    for path in examples {
        let ran = copy.run(&["--json", &name(&path)]);
        assert!(ran.status == 0 && !ran.err.contains("warning"), "{path:?}: {}", ran.err);
        assert!(ran.out.contains("\"kind\":\"assert\""));
    }
    for path in files("examples", "svg") {
        assert_eq!(copy.read(&name(&path)), std::fs::read_to_string(&path).unwrap());
    }
}

#[test]
fn help_knows_the_signs_and_notions_of_the_manual() {
    let usage = |topic: &str| {
        let entries = last(&format!("help {topic}"))["entries"].clone();
        array(&entries).iter().map(|own| own["usage"].as_str().unwrap()).collect::<String>()
    };
    for (topic, expected) in [
        ("product", "E .c F"),
        (".c", "E .c F"),
        ("·x", "E .c F"),
        ("*a", "E*c"),
        ("_", "_"),
        ("~", "~L"),
        ("top-down", "initial"),
        ("top-down automata", "initial"),
        ("deterministic", "deterministic"),
        ("is empty", "empty"),
        ("^{n_c}", "L^{n_c}"),
        ("critical pairs", "reachable"),
        ("--max-calls", "max_calls"),
        ("\"#\"", "comment"),
        ("<=", "L <= M"),
        ("placeholders", "@1"),
        ("RELAX NG", "schema"),
        ("for", "1..4"),
    ] {
        assert!(usage(topic).contains(expected), "{topic}");
    }
    // Each sign that stands alone in the manual, and each notion that it sets in italics.
    let mut count = 0;
    for path in files("docs", "md").iter().filter(|path| !path.ends_with("formats.md")) {
        let page = std::fs::read_to_string(path).unwrap();
        let prose: String = page.split("```").step_by(2).collect();
        let is_sign = |code: &&str| {
            code.chars().count() == 1
                && !code.contains(|c: char| c.is_alphanumeric() || "#;'% ".contains(c))
        };
        let signs = prose.split('`').skip(1).step_by(2).filter(is_sign).filter(|&sign| sign != "⊥");
        let words: String = prose.split('`').step_by(2).collect::<String>().replace("**", "");
        let notions =
            words.split('*').skip(1).step_by(2).filter(|_| !path.ends_with("architecture.md"));
        let is_no_notion =
            |topic: &str| topic.starts_with("Tree") || ["entry", "wasteful"].contains(&topic);
        for topic in signs.chain(notions).filter(|topic| !is_no_notion(topic)) {
            count += usize::from(!usage(topic).is_empty());
        }
    }
    assert!(count > 30);
}

#[test]
fn every_help_topic_has_an_example_that_runs() {
    let topics = strings(&last("help")["topics"]);
    assert!(
        ["scan", "minimize", "paths_min", "automaton", "timeout"]
            .iter()
            .all(|topic| topics.contains(&topic.to_string()))
    );
    for topic in topics {
        for entry in array(&last(&format!("help {topic}"))["entries"]) {
            let ran = run(&["-e", entry["example"].as_str().unwrap()]);
            assert!(ran.status == 0 && !ran.err.contains("warning"), "{topic}: {}", ran.err);
        }
    }
}

/// The `eqta` blocks of a page are one session: lines after a prompt are typed, the others printed.
#[test]
fn the_sessions_in_the_documents_are_real() {
    let mut sessions = 0;
    for path in [files(".", "md"), files("docs", "md")].concat() {
        let page = std::fs::read_to_string(&path).unwrap();
        let lines = page
            .split("```eqta\n")
            .skip(1)
            .flat_map(|block| block.split("```").next().unwrap().lines());
        let (mut typed, mut printed, mut notes) = (String::new(), String::new(), String::new());
        // A note goes to standard error.
        let mut is_in_note = false;
        for line in lines {
            is_in_note = line.starts_with("note: ") || (is_in_note && line.starts_with("      "));
            match line.strip_prefix("eqta> ").or(line.strip_prefix("  ... ")) {
                Some(statement) => typed.extend([statement, "\n"]),
                None if is_in_note => notes.extend([line, "\n"]),
                None => printed.extend([line, "\n"]),
            }
        }
        sessions += usize::from(!typed.is_empty());
        let ran = Folder::new().pipe(&[], typed);
        assert_eq!((&*ran.err, &*ran.out), (&*notes, &*printed), "{path:?}");
    }
    assert!(sessions >= 2);
}
