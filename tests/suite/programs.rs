//! Programs as users: `--stream`, and the fields that they rely on.

use crate::support::{Folder, binary, json, last, objects};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

#[test]
fn a_stream_answers_each_statement_before_the_next_is_sent() {
    let mut command = binary();
    command
        .args(["--stream", "--json"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut child = command.spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (sent, kinds, line) in [
        ("let E = g(a)*a", &["let"][..], 1),
        ("show f(; use S; count a", &["error", "error", "count"], 2),
        ("build A = automaton {\n a -> q\n final q\n}", &["build"], 3),
        ("count (a +\n", &["error"], 7),
        ("check A <= E", &["check"], 9),
    ] {
        writeln!(input, "{sent}").unwrap();
        for kind in kinds {
            let answer = &objects(&output.next().unwrap().unwrap())[0];
            assert_eq!((&answer["kind"], &answer["line"]), (&json!(kind), &json!(line)), "{sent}");
        }
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[test]
fn a_load_that_fails_in_a_stream_is_undone() {
    let folder = Folder::new().with("half.tre", "let E = b; use S; count E");
    assert_eq!(
        folder.pipe(&["-q", "--stream"], "let E = a; load half.tre; E\ncount E").out,
        "a\n1\n"
    );
}

#[test]
#[ignore = "needs python3"]
fn the_python_of_the_manual_holds_a_session() {
    let page = include_str!("../../docs/json.md");
    let program = page.split("```python\n").nth(1).unwrap().split("```").next().unwrap();
    let folder =
        std::path::Path::new(binary().get_program()).parent().unwrap().display().to_string();
    let path = format!("{folder}:{}", std::env::var("PATH").unwrap());
    let output = std::process::Command::new("python3")
        .args(["-c", program])
        .env("PATH", path)
        .output()
        .unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "g(a)\n");
}

#[test]
fn every_statement_has_its_line() {
    let lines: Vec<Value> = json("let E = a\n\nshow E as dot; count E\nshow syntax E")
        .iter()
        .map(|found| found["line"].clone())
        .collect();
    assert_eq!(lines, [1, 3, 3, 4]);
    let loaded =
        objects(&Folder::new().with("x", "\n\n\ncount a").run(&["--json", "-e", "\nload x"]).out);
    assert_eq!([&loaded[0]["line"], &loaded[1]["line"]], [4, 2]);
}

#[test]
fn states_name_their_members() {
    let automaton = r#"automaton { a -> p, a -> "q 1", final p }"#;
    let members =
        |language: String| last(&format!("show {language}"))["states"][0]["members"].clone();
    assert_eq!(members(format!("determinize({automaton})")), json!(["p", "q 1"]));
    assert_eq!(members(format!("intersect({automaton}, a)")), json!(["p", "q0"]));
    assert_eq!(
        members("reduce(automaton { a -> p, a -> q, final p q })".into()),
        json!(["p", "q"])
    );
}

fn is_within(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(name, old)| new.get(name).is_some_and(|new| is_within(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_within(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn every_field_of_the_first_release_is_still_given() {
    let ran = Folder::new().pipe(&["--json"], include_str!("../scripts/release-1/statements.tre"));
    let (old, new) =
        (objects(include_str!("../scripts/release-1/statements.jsonl")), objects(&ran.out));
    assert_eq!((old.len(), ran.status), (new.len(), 1));
    old.iter().zip(&new).for_each(|(old, new)| assert!(is_within(old, new), "{old}\n{new}"));
}

#[test]
fn every_field_of_the_second_release_is_still_given() {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/scripts/release-2");
    let ran =
        crate::support::run(&["--json", &folder.join("statements.tre").display().to_string()]);
    let old = objects(&std::fs::read_to_string(folder.join("statements.jsonl")).unwrap());
    let new = objects(&ran.out);
    assert_eq!((old.len(), ran.status), (new.len(), 1));
    for (old, new) in old.iter().zip(&new) {
        assert!(is_within(old, new), "{old}\n{new}");
    }
}
