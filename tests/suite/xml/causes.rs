//! The causes of a failed inclusion, and the files that accept them.

use crate::support::{Dice, Folder, array, objects};
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// What each element has before and after a change, and the id of that change.
const CHANGES: [[&str; 3]; 10] = [
    ["attribute old { text }?", "empty", "removed-attribute:old"],
    [
        "attribute size { 's' | 'm' | 'l' }?",
        "attribute size { 's' | 'l' }?",
        "removed-value:size=m",
    ],
    [
        "attribute n { xsd:integer }?",
        "attribute n { xsd:positiveInteger }?",
        "narrowed-type:n=positiveInteger",
    ],
    ["empty", "attribute key { text }", "required-attribute:key"],
    ["element gone { empty }?", "empty", "removed-element:gone"],
    ["element must { empty }?", "element must { empty }", "required-element:must"],
    ["element many { empty }*", "element many { empty }?", "narrowed-count:many<=1"],
    [
        "(element x { empty }? & element y { empty }?)",
        "element x { empty }?, element y { empty }?",
        "changed-order:x<y",
    ],
    [
        "attribute p { text }?, attribute q { text }?",
        "(attribute p { text } | attribute q { text })?",
        "removed-combination:@p+@q",
    ],
    // This one breaks nothing.
    ["element more { empty }?", "element more { text }*", ""],
];
const ELEMENTS: usize = 7;

/// A tree of elements, each on a line of its own, with these changes planted in them.
fn planted(changes: &BTreeSet<(usize, usize)>) -> String {
    let mut text = String::from("start = e0\n");
    for element in 0..ELEMENTS {
        let side = |change: usize| {
            CHANGES[change][usize::from(changes.contains(&(change, element)))].into()
        };
        let children = (1..3).map(|number| 2 * element + number).filter(|&child| child < ELEMENTS);
        let parts: Vec<String> =
            (0..CHANGES.len()).map(side).chain(children.map(|own| format!("e{own}*"))).collect();
        text += &format!("e{element} = element e{element} {{ {} }}\n", parts.join(", "));
    }
    text
}

fn report(folder: &Folder, flags: &[&str]) -> (i32, Value) {
    let ran = folder.run(&[&["--json", "--compare", "old.rnc", "new.rnc"], flags].concat());
    (ran.status, objects(&ran.out).remove(0))
}

fn ids(report: &Value) -> BTreeSet<&str> {
    array(&report["causes"]).iter().map(|cause| cause["id"].as_str().unwrap()).collect()
}

fn ids_between(old: &str, new: &str) -> Vec<String> {
    let (_, report) = report(&Folder::new().with("old.rnc", old).with("new.rnc", new), &[]);
    ids(&report).into_iter().map(String::from).collect()
}

#[test]
fn planted_changes_come_back_exactly() {
    for seed in 0..20 {
        let mut dice = Dice::new(seed);
        let count = 1 + dice.below(12);
        let changes: BTreeSet<_> =
            (0..count).map(|_| (dice.below(CHANGES.len()), dice.below(ELEMENTS))).collect();
        let mut expected: BTreeMap<&str, Vec<String>> = BTreeMap::new();
        for &(change, element) in changes.iter().filter(|own| !CHANGES[own.0][2].is_empty()) {
            expected.entry(CHANGES[change][2]).or_default().push(format!("e{element}"));
        }
        let expected = Vec::from_iter(
            expected.iter().map(|(change, names)| format!("{change}@{}", names.join(","))),
        );
        let mut folder = Folder::new()
            .with("old.rnc", planted(&BTreeSet::new()))
            .with("new.rnc", planted(&changes));
        let (status, found) = report(&folder, &[]);
        assert_eq!(Vec::from_iter(ids(&found)), expected, "seed {seed}");
        assert_eq!(status, i32::from(!expected.is_empty()));

        for cause in array(&found["causes"]) {
            // The document is refused even if this change is the only one.
            let is_it = |own: &&(usize, usize)| {
                cause["id"].as_str().unwrap().starts_with(&format!("{}@", CHANGES[own.0][2]))
            };
            let alone: BTreeSet<_> = changes.iter().filter(is_it).copied().collect();
            folder = folder
                .with("alone.rnc", planted(&alone))
                .with("d.xml", cause["document"].as_str().unwrap());
            let script = r#"let d = xml-document("d.xml"); assert d in import("old.rnc"); assert d not in import("alone.rnc")"#;
            assert_eq!(folder.run(&["-e", script]).status, 0, "{cause}");
            assert!(
                alone.iter().any(|&(_, element)| cause["right"]["line"] == element + 2),
                "{cause}"
            );
            assert_eq!(cause["right"]["file"], "new.rnc");
        }
        folder = folder
            .with("all.txt", expected.join("\n"))
            .with("most.txt", expected.get(1..).unwrap_or_default().join("\n"));
        assert_eq!(report(&folder, &["--except", "all.txt"]).0, 0);
        assert_eq!(
            Vec::from_iter(ids(&report(&folder, &["--except", "most.txt"]).1)),
            expected[..expected.len().min(1)]
        );
    }
}

#[test]
fn a_change_is_one_cause_and_hides_no_other() {
    let r = |content: &str| {
        format!(
            "start = element r {{ {content} }}\na = element a {{ empty }}\nb = element b {{ empty }}\nc = element c {{ empty }}"
        )
    };
    let any = "element ext { element * { attribute * { text }* } }?";
    for (old, new, expected) in [
        ("a | b", "b", &["removed-element:a@r"][..]),
        ("a*", "a", &["narrowed-count:a=1@r"]),
        ("(a | b | c)*", "(a | b | c)+", &["required-one-of:a|b|c@r"]),
        ("c, a, b", "a, b, c", &["changed-order:a<c;b<c@r"]),
        ("(text | a)*", "a*", &["removed-text@r"]),
        ("text", "xsd:date", &["narrowed-type:text()=date@r"]),
        ("attribute * { text }*", "attribute k { text }?", &["removed-attribute:*@r"]),
        (
            "element ext { element * { attribute * { text }* }* }",
            "element ext { (a | b | c | element d { text })* }",
            &["narrowed-wildcard:a,b,c,d@ext", "removed-element:*@ext"],
        ),
        // Every document has the old version, and the order must be found all the same.
        (
            "attribute v { '1' }, (a & b)",
            "attribute v { '2' }, a, b",
            &["changed-order:a<b@r", "removed-value:v=1@r"],
        ),
        (
            &format!(
                "element a {{ attribute x {{ text }}? }}?, element b {{ attribute y {{ text }}? }}?, {any}"
            ),
            &format!("a?, b?, {any}"),
            &["removed-attribute:x@a", "removed-attribute:y@b"],
        ),
        // The other kind of `s` still has the attribute, so only the parent tells.
        (
            "(attribute t { '1' }, element s { attribute x { text }? }) | (attribute t { '2' }, element s { attribute x { text }? })",
            "(attribute t { '1' }, element s { attribute x { text }? }) | (attribute t { '2' }, element s { empty })",
            &["removed-attribute:x@s"],
        ),
        (
            "attribute t { '1' | '2' }, a?",
            "(attribute t { '1' }, a?) | attribute t { '2' }",
            &["removed-combination:@t='2'+a@r"],
        ),
    ] {
        assert_eq!(ids_between(&r(old), &r(new)), expected, "{old}  to  {new}");
    }
    assert!(
        ids_between(&r("(a, a)*"), &r("(a, a, a)*"))
            .iter()
            .any(|id| id.starts_with("changed-content:"))
    );
}

#[test]
fn the_list_is_complete_after_a_content_was_rewritten() {
    let folder = Folder::new()
        .with(
            "old.rnc",
            "element r { element a { empty }* | element a { (element a { empty } | text)+ } }",
        )
        .with(
            "new.rnc",
            "element r { element a { empty }*, element a { (text, element a { empty })+ } }",
        );
    let (status, found) = report(&folder, &[]);
    assert!(status == 1 && found["cut_short"].is_null(), "{found}");
}

#[test]
fn an_id_covers_only_the_elements_and_bounds_that_it_names() {
    let version =
        |a: &str, b: &str| format!("element r {{ element a {{ {a} }}?, element b {{ {b} }}? }}");
    let below = |bound: u32| format!("attribute n {{ xsd:int {{ maxInclusive = '{bound}' }} }}");
    let accepted = "# Agreed for version 2.\r  narrowed-type:n=int{maxInclusive='50'}@a  # rarely used\nremoved-element:z@r\n";
    let folder =
        Folder::new().with("old.rnc", version(&below(99), &below(99))).with("ok.txt", accepted);
    let script = r#"assert import("old.rnc") <= import("new.rnc") except "ok.txt""#;
    let mut folder = folder.with("new.rnc", version(&below(50), &below(99)));
    let ran = folder.run(&["-e", script]);
    assert!(
        ran.status == 0 && ran.err.contains("`removed-element:z@r` no longer occurs"),
        "{}",
        ran.err
    );
    for (a, b) in [
        (below(49), below(99)),
        (below(50), below(50)),
        (below(50) + ", attribute m { text }", below(99)),
    ] {
        folder = folder.with("new.rnc", version(&a, &b));
        assert_eq!(folder.run(&["-e", script]).status, 1, "{a} {b}");
    }
    for (statement, message) in [
        (r#"check a[] <= import("new.rnc") except "ok.txt""#, "expected a schema"),
        (r#"check import("old.rnc") == import("new.rnc") except "ok.txt""#, "follows an inclusion"),
        (r#"check import("old.rnc") <= import("new.rnc") except "old.rnc""#, "the id of a cause"),
        (r#"check import("old.rnc") <= import("new.rnc") except "none.txt""#, "none.txt"),
    ] {
        let ran = folder.run(&["-e", statement]);
        assert!(ran.status == 2 && ran.err.contains(message), "{statement}\n{}", ran.err);
    }
}

#[test]
fn a_report_names_files_and_lines_and_says_when_it_is_cut_short() {
    let old = "<!ELEMENT r (a*)>\n<!ELEMENT a EMPTY>\n<!ATTLIST a\n  id ID #REQUIRED\n  x_y CDATA #IMPLIED>\n";
    let folder = Folder::new()
        .with("old.dtd", old)
        .with("new.dtd", "<!ELEMENT a EMPTY>\n<!ATTLIST a id ID #REQUIRED>\n<!ELEMENT r (a?)>");
    let ran =
        folder.run(&["--compare", "old.dtd", "new.dtd", "--root", "r", "--format", "markdown"]);
    assert_eq!(ran.status, 1);
    for expected in [
        "### 1. `removed-attribute:x_y@a`",
        "See old.dtd:5 and new.dtd:1.",
        "```xml\n<?xml",
        "narrowed-count:a<=1@r",
    ] {
        assert!(ran.out.contains(expected), "{expected}\n{}", ran.out);
    }
    assert!(!ran.out.contains("left") && !ran.out.contains("right"));
    let saved = r#"build A = import("old.dtd", "r"); build B = import("new.dtd"); save "s.tre"; reset; load "s.tre"; explain A <= B as markdown"#;
    assert_eq!(folder.run(&["-q", "-e", saved]).out, ran.out);
    assert_eq!(folder.run(&["--compare", "new.dtd", "old.dtd"]).status, 0);
    assert_eq!(folder.run(&["--compare", "old.dtd", "missing.dtd"]).status, 2);

    // No word of the second element is refused, but 2¹⁴ states are needed to see that.
    let far = |attribute: &str, content: &str| {
        format!(
            "start = element r {{ {attribute}, element s {{ {content} }} }}\na = element a {{ empty }}\nb = element b {{ empty }}"
        )
    };
    let tail = ", (a | b)".repeat(13);
    let folder = Folder::new()
        .with("old.rnc", far("attribute x { text }?", &format!("(a | b)*, a{tail}")))
        .with("new.rnc", far("empty", &format!("(a | b)*, a{tail}, b?")))
        .with("ok.txt", "removed-attribute:x@r");
    let (status, found) = report(&folder, &["--max-subsets", "100"]);
    assert!(
        status == 1 && found["cut_short"].as_str().unwrap().contains("may be more causes"),
        "{found}"
    );
    assert_eq!(report(&folder, &["--max-subsets", "100", "--except", "ok.txt"]).0, 2);
}
