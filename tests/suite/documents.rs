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
    let examples = files("examples", "tre");
    assert!(examples.len() >= 6);
    for path in examples {
        let ran = run(&["--json", path.to_str().unwrap()]);
        assert!(ran.status == 0 && !ran.err.contains("warning"), "{path:?}: {}", ran.err);
        assert!(ran.out.contains("\"kind\":\"assert\""));
    }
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
