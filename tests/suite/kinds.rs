//! Where the kinds of tree meet. Each expected answer follows from the rule in `docs/unranked.md`,
//! and those about schemas are the verdicts of xmllint and jing.

use crate::support::{Folder, json, last, objects};
use eqta::{Automaton, Homomorphism, Limits};

const RELAX_NG: &str = "xmlns='http://relaxng.org/ns/structure/1.0'";

fn folder() -> Folder {
    Folder::new()
        .with("declared.dtd", "<!ELEMENT a EMPTY><!ATTLIST a xmlns CDATA #REQUIRED>")
        .with("declared.xml", "<a xmlns='u'/>")
        .with("links.dtd", "<!ELEMENT a EMPTY><!ATTLIST a x:href CDATA #IMPLIED xmlns:x CDATA #IMPLIED>")
        .with("links.xml", "<a xmlns:x='urn:x' href='1' x:href='2'/>")
        .with("ohm.rng", format!("<element name='r' {RELAX_NG}><attribute name='u'><value>\u{2126}</value></attribute></element>"))
        .with("ohm.xml", "<r u='\u{2126}'/>")
        .with("omega.xml", "<r u='\u{3a9}'/>")
        .with("brace.rng", format!("<element name='r' {RELAX_NG}><attribute name='k' ns='${{a}}=b}}'/></element>"))
        .with("brace.xml", "<r xmlns:p='${a}=b}' p:k='1'/>")
        .with("mixed.dtd", "<!ELEMENT a (#PCDATA | b)*><!ELEMENT b EMPTY>")
        .with("bare.dtd", "<!ELEMENT a (b*)><!ELEMENT b EMPTY>")
        .with("escaped.xml", "<a><![CDATA[ ]]><b/></a>")
        .with("tweets.mrg", "(S (@NP (X @user) (Y #)) (X @user=1))\n")
        .with("binarised.rtg", "q\nq -> S(a \"@x\")\n")
}

/// Runs a script whose assertions must all hold.
fn holds(script: &str) {
    let ran = folder().pipe(&["-q"], script);
    assert_eq!(ran.status, 0, "{script}\n{}{}", ran.out, ran.err);
}

#[test]
fn typed_values_with_notation_are_documents() {
    holds(
        r##"let A = S[a, "@x"]; assert A - S["@x=1"] is not empty; assert A != S["@x=1"]
        assert A == S["@x", a]; assert A is not empty
        assert "#text: integer"[] != "#text: boolean"[]
        assert "#text: integer"[] <= "#text: decimal"[]
        assert "{u}a"[] in a[]; assert "{u}a"[] <= a[]
        assert p["@x=1"] in p["@x"]; assert p["@x=1"] not in p["@x"] - p["@x=1"]
        assert p["@b=1", q, "@a=2"] in p[q, "@a", "@b"?]
        assert p["@a=1", q] not in p[q, _]
        assert p[b, "= ", i] in p[b, "= ", i]"##,
    );
    assert_eq!(last(r#"let A = S[a, "@x"]; check A <= S["@x=1"]"#)["holds"], false);
}

#[test]
fn a_tree_that_no_document_is_keeps_plain_labels() {
    holds(
        r#"assert "@NP"[a, b] in "@NP"[_*]; assert "@NP"[a, b] is not empty
        assert S["@user", "@user"] in S["@user"*]; assert S["@user", "@user"] <= S["@user"*]"#,
    );
}

#[test]
fn a_pattern_keeps_its_documents_beside_a_dtd() {
    holds(
        r#"build D = import("declared.dtd"); let d = xml-document("declared.xml")
        assert d in D; assert d in a[]; assert d in D & a[]; assert D & a[] is not empty
        assert d not in D - a[]; assert d <= D; assert D - d is not empty; assert d - D is empty
        assert import("links.dtd") & has-subtree("@href"[]) is not empty
        let e = xml-document("escaped.xml")
        assert e in import("mixed.dtd") & a[b]; assert e not in import("bare.dtd")
        assert (import("mixed.dtd") & a[b]) - import("bare.dtd") is not empty
        assert import("mixed.dtd") & a[] <= import("bare.dtd")"#,
    );
}

#[test]
fn a_document_is_the_language_of_itself_alone() {
    holds(
        r#"let t = xml-document("links.xml"); assert t is not empty; assert t in t; assert t == t
        assert import("bare.dtd", "b") - xml-document(b[]) is empty
        assert xml-document("declared.xml") not in xml-document(a[])"#,
    );
    let counted = folder().run(&[
        "--json",
        "-e",
        r#"count import("bare.dtd", "b") + xml-document("declared.xml")"#,
    ]);
    assert_eq!(objects(&counted.out)[0]["count"], "2");
}

#[test]
fn xml_is_not_normalised_and_a_namespace_may_hold_a_brace() {
    let questions =
        "assert xml-document(\"ohm.xml\") in O; assert o in O; assert r[\"@u=\u{2126}\"] in O
        assert xml-document(\"omega.xml\") not in O; assert k in B; assert k <= B; assert d <= D";
    holds(&format!(
        r#"build O = import("ohm.rng"); let o = xml-document("ohm.xml")
        build B = import("brace.rng"); let k = xml-document("brace.xml")
        build D = import("declared.dtd"); let d = xml-document("declared.xml")
        {questions}
        save "all.tre"; reset; load "all.tre"
        {questions}"#
    ));
    holds("assert \"\u{2126}\"[] in \"\u{3a9}\"[]");
}

#[test]
fn beside_a_treebank_the_same_labels_are_plain() {
    let script = r##"let P = X["@user"]; save "p.tre"; reset; load "p.tre"
        scan matches "tweets.mrg" in P
        scan matches "tweets.mrg" in "@NP"[_*, Y["#"]]
        scan matches "tweets.mrg" in X[_] - P"##;
    let answers = objects(&folder().pipe(&["--json"], script).out);
    let matches: Vec<_> = answers.iter().filter_map(|own| own["matches"].as_u64()).collect();
    assert_eq!(matches, [1, 1, 1]);
}

#[test]
fn what_comes_from_a_grammar_file_keeps_plain_labels() {
    let questions =
        r#"assert S[a, "@x"] in G; assert S["@x", a] not in G; assert S[a, "@x=1"] not in G + b[]"#;
    holds(&format!(
        "build G = import(\"binarised.rtg\"); {questions}; save \"g.tre\"; reset; load \"g.tre\"; {questions}"
    ));
    for script in [
        r#"check import("binarised.rtg") <= import("bare.dtd")"#,
        r#"scan "tweets.mrg" in import("bare.dtd")"#,
    ] {
        let ran = folder().run(&["-e", script]);
        assert!(ran.status == 2 && ran.err.contains("help kinds"), "{}", ran.err);
    }
}

#[test]
fn a_scanned_line_is_judged_as_check_judges_it() {
    let lines =
        ["p[\"@x=1\"]", "p[]", "p[q, \"@x=2\"]", "\"{u}p\"[\"@x=\"]", "p(\"@x=1\")", "p[\"@x\"]"];
    for language in ["p[\"@x\"]", "p[_*]", "p[_*, \"@x=2\"]", "~p[\"@x=1\"]"] {
        let checked: Vec<bool> = lines
            .iter()
            .map(|line| last(&format!("check {line} in {language}"))["holds"] == true)
            .collect();
        let folder = Folder::new().with("lines.txt", lines.join("\n"));
        let ran = folder.run(&["-e", &format!("scan verdicts \"lines.txt\" in {language}")]);
        assert_eq!(
            Vec::from_iter(ran.out.lines().map(|line| line == "accepted")),
            checked,
            "{language}"
        );
    }
}

#[test]
fn a_saved_homomorphism_loads_beside_a_name_like_its_constant() {
    holds(
        r#"let h = homomorphism { g(x) -> f(x, a) }; let a = b; save "h.tre"; reset; load "h.tre"
        assert image(h, g(c)) == f(c, "a")"#,
    );
}

#[test]
fn an_xml_file_gets_exactly_one_document() {
    let folder = Folder::new();
    for count in [0, 2] {
        let ran = folder.run(&["-e", &format!("enumerate {count} of a[b*] to \"x.xml\"")]);
        assert!(ran.status == 2 && !folder.path().join("x.xml").exists(), "{}", ran.err);
    }
    assert_eq!(folder.run(&["-e", "enumerate 1 of a[b*] to \"x.xml\""]).status, 0);
    assert!(folder.read("x.xml").ends_with("<a/>\n"));
}

#[test]
fn the_library_takes_an_image_as_a_script_does() {
    let limits = Limits::default();
    let twice: Homomorphism = "homomorphism { g(x) -> f(x, x) }".parse().unwrap();
    let parse = |text| Automaton::parse(text, &limits).unwrap();
    for (language, image) in [("g(a)", "f(a, a)"), ("g(a + b)", "f(a, a) + f(b, b)")] {
        let found = twice.image(&parse(language), &limits).unwrap();
        assert_eq!(found.distinguishing_tree(&parse(image), &limits).unwrap(), None);
        assert_eq!(last(&format!("check image({twice}, {language}) == {image}"))["holds"], true);
    }
    assert!(twice.image(&parse("g(a)*a"), &limits).is_err());
}

#[test]
fn long_chains_of_signs_have_the_trees_of_short_ones() {
    // `g(~g(~…a))` with n negations has g^k(a) for the odd k below n, and for k = n if n is even.
    // Above n it has all of them if n is odd, and none otherwise.
    for depth in [5, 6, 40, 41] {
        let nested = format!("{}a{}", "g(~".repeat(depth), ")".repeat(depth));
        let tree = |k: usize| format!("check {}a{} in N", "g(".repeat(k), ")".repeat(k));
        let questions: Vec<String> = (0..depth + 3).map(tree).collect();
        let answers = json(&format!("let N = {nested}; {}", questions.join("; ")));
        for (k, answer) in answers[1..].iter().enumerate() {
            let expected = if k < depth { k % 2 == 1 } else { (k == depth) == (depth % 2 == 0) };
            assert_eq!(answer["holds"], expected, "{depth} {k}");
        }
    }
    let constants = |range: std::ops::Range<u32>, sign: &str| {
        Vec::from_iter(range.map(|n| format!("c{n}"))).join(sign)
    };
    let (all, rest) = (constants(0..50, " + "), constants(40..50, " + "));
    holds(&format!(
        "let L = {all}; assert L - {} == {rest}; assert L & ~{} == {rest}",
        constants(0..40, " - "),
        constants(0..40, " & ~")
    ));
}

#[test]
fn a_schema_without_some_documents_keeps_its_witnesses_when_saved() {
    let names = "<choice><name ns=''>a</name><name ns='u'>a</name></choice>";
    let folder = folder()
        .with("two.rng", format!("<element {RELAX_NG}>{names}<empty/></element>"))
        .with("a.xml", "<a/>");
    let questions = r#"assert Rest is not empty; assert xml-document("declared.xml") in Rest"#;
    let script = format!(
        r#"let Rest = import("two.rng") - xml-document("a.xml"); {questions}
        save "rest.tre"; reset; load "rest.tre"; {questions}"#
    );
    let ran = folder.pipe(&["-q"], script);
    assert_eq!(ran.status, 0, "{}{}", ran.out, ran.err);
}
