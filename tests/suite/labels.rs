//! Labels that look like the signs of a format: they are read, and what is written reads back.

use crate::oracle::seeded;
use crate::support::{Folder, array, objects};
use eqta::{Automaton, AutomatonBuilder, Limits, Session};
use proptest::prelude::*;
use std::collections::BTreeSet;

/// The signs and keywords of every format, and characters that a reader might drop or change.
const PIECES: [&str; 62] = [
    "%",
    "#",
    "@",
    "\"",
    "#!",
    "\"\"",
    "'",
    "“",
    "”",
    "„",
    "«",
    "’",
    "\\",
    "(",
    ")",
    "(*",
    "*)",
    "[",
    "]",
    "{",
    "}",
    ",",
    ":",
    ";",
    ".",
    "|",
    "*",
    "-",
    "--",
    "->",
    "→",
    "=",
    "/",
    "//",
    "<",
    "_",
    " ",
    "\t",
    "\u{a0}",
    "\u{200b}",
    "\u{feff}",
    "\u{2028}",
    "\u{1a}",
    "\u{1b}",
    "é",
    "木",
    "a",
    "q0",
    "NP",
    "0",
    "1",
    "e",
    "percent",
    "start",
    "final",
    "alphabet",
    "Final",
    "States",
    "Ops",
    "Regexp",
    "Transitions",
    "@NTA",
];

fn label() -> impl Strategy<Value = String> {
    prop::collection::vec(prop::sample::select(&PIECES[..]), 0..4).prop_map(|parts| parts.concat())
}

/// Three labels, for a binary symbol and two constants.
fn labels() -> impl Strategy<Value = [String; 3]> {
    [label(), label(), label()].prop_filter("distinct", |[f, a, b]| f != a && f != b && a != b)
}

fn quoted(label: &str) -> String {
    format!("\"{}\"", label.replace('"', "\"\""))
}

/// The automaton for the trees `f(a, b)` and `b`. Its states are called as its symbols are.
fn automaton([f, a, b]: &[String; 3]) -> Automaton {
    let mut builder = AutomatonBuilder::new();
    builder.rule(a, [], b).rule(b, [], a).rule(f, [&**b, &**a], f).final_state(f).final_state(a);
    builder.build(&Limits::default()).unwrap()
}

fn trees([f, a, b]: &[String; 3]) -> String {
    format!("{0}({1}, {2}) + {2}", quoted(f), quoted(a), quoted(b))
}

/// Runs a script in which `A` is bound and `FILE` is a path, and then another in a new session.
#[track_caller]
fn write_and_read(labels: &[String; 3], write: &str, read: &str) -> String {
    let folder = Folder::new();
    let path = quoted(&folder.path().join("file").display().to_string());
    let mut writer = Session::new();
    writer.bind("A", &automaton(labels)).unwrap();
    let mut output = String::new();
    for (mut session, script) in [(writer, write), (Session::new(), read)] {
        let ran = session.run(&script.replace("FILE", &path));
        let file = std::fs::read_to_string(folder.path().join("file"));
        assert_eq!(ran.status, 0, "{script}\n{}{:?}\n{file:?}", ran.output, ran.errors.first());
        output = ran.output;
    }
    output
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn rtg_files_and_scripts_keep_every_label(labels in labels()) {
        let trees = trees(&labels);
        let imported = format!("assert import(FILE) == {trees}");
        write_and_read(&labels, "show A as rtg to FILE", &imported);
        for write in ["show A as tre to FILE", "save FILE"] {
            write_and_read(&labels, write, &format!("load FILE; assert A == {trees}"));
        }
        let write = format!("let E = {trees}; show E as tre to FILE");
        write_and_read(&labels, &write, &format!("load FILE; assert E == {trees}"));
    }

    #[test]
    fn timbuk_files_keep_every_label_or_say_what_it_became(labels in labels()) {

        let renamed = automaton(&labels).write_timbuk("A", std::io::sink()).unwrap();
        let names = labels.clone().map(|label| {
            renamed.iter().find(|(old, _)| *old == label).map_or(label, |(_, new)| new.clone())
        });
        prop_assert_eq!(names.iter().collect::<BTreeSet<_>>().len(), 3);
        let read = format!("assert import(FILE) == {}", trees(&names));
        write_and_read(&labels, "show A as timbuk to FILE", &read);
    }

    #[test]
    fn files_of_trees_keep_every_label_that_they_take(labels in labels()) {
        let scan = format!("scan FILE in {} as json", trees(&labels));
        let has = |test: fn(char) -> bool| labels.iter().any(|label| label.contains(test));
        let mut formats = Vec::new();
        // Text spells out what could command a terminal, and S-expressions have no quotes.
        if !has(|c| c.is_control() || c == '\u{2028}') {
            formats.push("text");
        }
        // A label such as `{u}a` makes a language one of documents, which no treebank can meet.
        let is_unfit = |label: &String| label.is_empty();
        if !has(|c| c <= ' ' || c == '(' || c == ')') && !labels.iter().any(is_unfit) {
            formats.push("sexp");
        }
        for format in formats {
            for count in [1, 2] {
                let write = format!("enumerate {count} of A as {format} to FILE");
                let totals = write_and_read(&labels, &write, &scan);
                prop_assert_eq!(&objects(&totals)[0]["accepted"], count, "{}", format);
            }
        }
    }
}

#[test]
fn an_s_expression_is_not_taken_for_a_tree_of_a_script() {
    for tree in [r#""""a""""#, "\"'a'\"", "\"a’\"", "\"f[a]\"", "f(\"[a]\")", "\"'a\"(\",\", b')"]
    {
        let script =
            format!("let T = {tree}; enumerate 1 of T to \"t.sexp\"; scan \"t.sexp\" in T");
        let ran = Folder::new().run(&["-q", "-e", &script]);
        assert_eq!(ran.out, "1 accepted, 0 rejected, 0 malformed\n", "{tree}");
    }
    let ran = Folder::new().run(&["-e", "enumerate 1 of S(a, \"[b]\", \"''\") as sexp"]);
    assert_eq!(ran.out, "(S a [b] '')\n");
}

/// The trees of a grammar's text, or the message of its error.
fn read_rtg(text: &str) -> Vec<String> {
    let ran = Folder::new().with("g", text).run(&["--json", "-e", "enumerate 9 of import(\"g\")"]);
    let result = objects(&ran.out).remove(0);
    match result["message"].as_str() {
        Some(message) => vec![message.into()],
        None => array(&result["trees"]).iter().map(|tree| tree.as_str().unwrap().into()).collect(),
    }
}

#[test]
fn rtg_labels_are_read_as_tiburon_reads_them() {
    for (rules, tree) in [
        (r#"q -> S(""" a)"#, r#"S("""", a)"#),
        (r#"q -> """("""""" "b")"#, r#"""""("""", """", b)"#),
        ("q -> S(@NP(a b) c)", r#"S("@NP"(a, b), c)"#),
        ("q -> S(a @NP) # 0.5 @ 2", r#"S(a, "@NP")"#),
        ("q -> S(a@b c)", r#"S("a@b", c)"#),
        ("q -> S(@NP b) # 1\n@NP -> a # 1", "S(a, b)"),
    ] {
        assert_eq!(read_rtg(&format!("q\n{rules}\n")), [tree], "{rules}");
    }
    assert_eq!(read_rtg("@S\n@S -> a # 1\n"), ["a"]);
}

#[test]
fn weights_ties_and_comments_are_no_part_of_a_label() {
    for end in
        ["#0.5", "@3", "#1e-3@3", " @ 3 # 0,5 % c", "% @NP", "#! c", "# 1\u{1a}", " #\u{a0}1 #! \""]
    {
        assert_eq!(read_rtg(&format!("#!tiburon\nq\nq->a{end}\nq→f(a){end}")), ["a", "f(a)"]);
    }
    assert_eq!(read_rtg("q\nq -> f(\"\" \"%\" \"# 1\")"), [r##"f("", "%", "# 1")"##]);
    assert_eq!(read_rtg("q\nq->“a”"), ["a"]);
    for rule in ["a # x", "a # 0.5x", "f(a) #", "f(a # 1", "# 1", "\"a"] {
        let read = read_rtg(&format!("q\nq -> {rule}"));
        assert_eq!(read, ["this line of an RTG file cannot be read"], "{rule}");
    }
}

#[test]
fn an_rtg_file_avoids_what_tiburon_would_misread() {
    let script = r##"show automaton {
        "100%" -> p, "@NP" -> p, """" -> p, "*" -> p, "#"(p) -> q, final q
    } as rtg"##;
    let ran = Folder::new().run(&["-e", script]);
    let expected = [
        "% TYPE RTG",
        r#"% LABEL "100percent" IS "100%""#,
        "q",
        "p -> 100percent",
        r#"p -> "@NP" # 1"#,
        r#"p -> """"#,
        r#"p -> "*""#,
        r##"q -> "#"(p) # 1"##,
    ];
    assert_eq!(ran.out.lines().collect::<Vec<_>>(), expected);
    assert!(ran.err.contains("`100%` to `100percent`"), "{}", ran.err);
}
