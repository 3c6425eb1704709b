//! Schemas that are validated and compared with no automaton, against the rules of RELAX NG and
//! against their automata.

use super::matcher::{Pattern, contents, documents};
use super::{read, relax_ng, written};
use crate::oracle::seeded;
use crate::support::{Folder, objects};
use crate::unranked::matcher::plain;
use eqta::{Limits, Schema};
use proptest::prelude::*;

fn schema(content: Pattern) -> Option<(Pattern, Schema)> {
    let root = Pattern::Element(Some("r"), Box::new(content));
    let folder = Folder::new().with("s.rng", relax_ng(&root));
    Some((root, Schema::read(folder.path().join("s.rng"), None, &Limits::default()).ok()?))
}

/// Two schemas that are made of the same three parts, so that they are often alike.
fn pairs() -> impl Strategy<Value = [(Pattern, Schema); 2]> {
    let operator = || prop::sample::select(vec!["choice", "group", "interleave"]);
    let shape = || (operator(), operator(), Just([0, 1, 2]).prop_shuffle(), any::<[bool; 2]>());
    (prop::array::uniform3(contents()), [shape(), shape()]).prop_filter_map(
        "incorrect",
        |(parts, shapes)| {
            let [left, right] = shapes.map(|(outer, inner, order, [is_nested, is_repeated])| {
                let [first, second, third] = order.map(|index: usize| parts[index].clone());
                let mut pair = Pattern::Pair(inner, Box::new([second, third]));
                if is_repeated {
                    pair = Pattern::OneOrMore(Box::new(pair));
                }
                if is_nested {
                    pair = Pattern::Element(Some("a"), Box::new(pair));
                }
                schema(Pattern::Pair(outer, Box::new([first, pair])))
            });
            Some([left?, right?])
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { max_local_rejects: u32::MAX, ..seeded(250) })]

    #[test]
    fn a_document_has_faults_exactly_if_it_is_invalid((pattern, schema) in contents().prop_filter_map("incorrect", schema)) {
        for document in documents().into_iter().step_by(5) {
            let faults = schema.faults(document.as_bytes(), &Limits::default()).unwrap();
            assert_eq!(faults.is_empty(), pattern.accepts(&plain(&read(&document))), "{document}");
        }
    }

    #[test]
    fn patterns_and_automata_agree_on_inclusion([(p, left), (q, right)] in pairs()) {
        let limits = &Limits::default();
        let [flat_left, flat_right] = [&left, &right].map(|own| own.automaton(limits).unwrap());
        let is_included = flat_left.tree_not_in(&flat_right, limits).unwrap().is_none();
        let (witness, causes) = (left.document_not_in(&right, limits).unwrap(), left.causes(&right, limits).unwrap());
        assert_eq!([witness.is_none(), causes.list.is_empty(), causes.is_complete], [is_included, is_included, true]);
        for tree in witness.into_iter().chain(causes.list.into_iter().map(|own| own.document.unwrap())) {
            assert!(p.accepts(&written(&tree)) && !q.accepts(&written(&tree)), "{tree}");
        }
    }
}

/// A root whose children `o0` and so on have this suffix, and are joined by this sign.
fn wide(order: impl Iterator<Item = usize>, suffix: &str, sign: &str) -> String {
    let branches =
        Vec::from_iter(order.map(|number| format!("element o{number} {{ text }}{suffix}")));
    format!("element r {{ {} }}", branches.join(sign))
}

fn verdicts(folder: &Folder, script: &str) -> Vec<bool> {
    let ran = folder.run(&["--json", "-e", script]);
    assert_eq!(ran.status, 0, "{}", ran.out);
    objects(&ran.out).iter().filter_map(|object| object["holds"].as_bool()).collect()
}

#[test]
fn an_interleave_of_60_branches_needs_no_automaton() {
    for suffix in ["?", "", "*"] {
        let children =
            |order: Vec<usize>| String::from_iter(order.iter().map(|own| format!("<o{own}/>")));
        let folder = Folder::new()
            .with("free.rnc", wide(0..60, suffix, " & "))
            .with("mirrored.rnc", wide((0..60).rev(), suffix, " & "))
            .with("ordered.rnc", wide(0..60, suffix, ", "))
            .with("fewer.rnc", wide(0..59, suffix, " & "))
            .with("backwards.xml", format!("<r>{}</r>", children((0..60).rev().collect())))
            .with("twice.xml", format!("<r>{}</r>", children((0..60).chain([7]).collect())));
        let script = r#"
            build F = import("free.rnc"); build O = import("ordered.rnc"); show F; show stats F
            save "s.tre"; reset; load "s.tre"
            check F == import("mirrored.rnc"); check O <= F; check F <= O; check F <= import("fewer.rnc")
            check xml-document("backwards.xml") in F; check xml-document("backwards.xml") <= O
            check xml-document("twice.xml") in F; check F is empty"#;
        assert_eq!(
            verdicts(&folder, script),
            [true, true, false, false, true, false, suffix == "*", false]
        );
        let report = objects(&folder.run(&["--json", "--compare", "free.rnc", "ordered.rnc"]).out);
        let [cause] = &report[0]["causes"].as_array().unwrap()[..] else { panic!("{report:?}") };
        assert!(cause["reason"].as_str().unwrap().contains("1770 pairs"), "{cause}");
        assert!(
            folder
                .run(&["-e", r#"scan "backwards.xml" in import("free.rnc")"#])
                .out
                .starts_with("1 accepted")
        );

        let ran = folder.run(&["-e", r#"build C = ~import("free.rnc")"#]);
        assert!(suffix == "*" || (ran.status == 2 && ran.err.contains("max_rules")), "{}", ran.err);
    }
}

#[test]
fn the_types_of_unrelated_elements_stay_apart() {
    let typed = |slack: usize| {
        let field = |number: usize| match number % 3 {
            0 => format!("xsd:string {{ maxLength = '{}' }}", 2048 + number + slack),
            1 => format!("xsd:string {{ pattern = '.{{0,{}}}' }}", 255 + number + slack),
            _ => format!("xsd:integer {{ maxInclusive = '{}' }}", 1000 * number + slack),
        };
        let fields = Vec::from_iter(
            (0..200).map(|number| format!("element e{number} {{ {} }}?", field(number))),
        );
        format!("element r {{ {} }}", fields.join(", "))
    };
    let folder = Folder::new().with("tight.rnc", typed(0)).with("loose.rnc", typed(1));
    assert_eq!(verdicts(&folder, r#"check import("tight.rnc") <= import("loose.rnc")"#), [true]);
    let report = objects(&folder.run(&["--json", "--compare", "loose.rnc", "tight.rnc"]).out);
    let causes = report[0]["causes"].as_array().unwrap();
    assert_eq!(causes.len(), 200);
    assert!(
        causes.iter().any(|cause| cause["document"].as_str().unwrap().contains("<e2>2001</e2>"))
    );
}

#[test]
fn a_large_schema_meets_roots_erasures_namespaces_and_patterns() {
    let padding =
        Vec::from_iter((0..50).map(|number| format!("element p{number} {{ empty }}"))).join(" | ");
    let version = |uri: &str, number: u32| {
        format!(
            "default namespace v = '{uri}'
             start = element doc {{ attribute version {{ '{number}' }}, ({padding})*, foreign* }} | element part {{ empty }}
             foreign = element * - v:* {{ empty }}"
        )
    };
    let folder =
        Folder::new().with("1.rnc", version("urn:v1", 1)).with("2.rnc", version("urn:v2", 2));
    let names = r#"build A = import("1.rnc"); build B = import("2.rnc"); let N = namespaces { "urn:v1" -> "urn:v2" }"#;
    let questions = r#"
        check A <= B; check image(N, A) <= B; check image(N, A & part[_*]) <= B
        check image(N, import("1.rnc", "part")) <= B; check E == without-attribute(B, "version")
        check E <= B; check image(N, "{urn:v1}part"[]) in B; check E <= doc[_*] + part[_*]
        check trim(E) == without-attribute(trim(B), "version")"#;
    let erased = r#"let E = without-attribute(image(N, A), "version")"#;
    let expected = [false, false, true, true, true, false, true, true, true];
    assert_eq!(verdicts(&folder, &format!("{names}; {erased}; {questions}")), expected);
    let reloaded = format!("{names}; {erased}; save \"s.tre\"; reset; load \"s.tre\"; {questions}");
    assert_eq!(verdicts(&folder, &reloaded), expected);

    let said =
        |question: &str| folder.run(&["-q", "-e", &format!("{names}; {erased}; {question}")]);
    assert!(said("check A <= B").out.contains(r#"image(namespaces { "urn:v1" -> "urn:v2" }, A)"#));
    assert!(said("check E <= B").out.contains("it needs the erased attribute `version` on `doc`"));
    for (slip, message) in [
        (r#"show import("1.rnc", "dok")"#, "did you mean `doc`"),
        (r#"show image(namespaces { "a" -> "c"; "b" -> "c" }, A)"#, "the target of two rules"),
        (r#"show image(N, B)"#, "already"),
        (r#"show image(N, doc[_*])"#, "expected a schema or a document"),
        (r#"show namespaces { v1 -> v2 }"#, "no namespace"),
        (r#"show schema { start -> root(missing) }"#, "an earlier rule"),
        (
            r#"show schema { r -> element("r", more(data("text"))); start -> root(r) }"#,
            "whole content",
        ),
    ] {
        let ran = said(slip);
        assert!(ran.status == 2 && ran.err.contains(message), "{slip}\n{}", ran.err);
    }
}
