//! Compact schemas, internal subsets, the faults of DTDs, and the files that a document may use.
//! The expected values are those of XML 1.0 and XInclude 1.0.

use crate::support::{Folder, Ran};

const XI: &str = "xmlns:xi='http://www.w3.org/2001/XInclude'";

fn allowed(folder: &Folder, script: &str) -> Ran {
    folder.run(&["--external-files", "-q", "-e", script])
}

/// Requires `d/doc.xml` to be the same document as `expected`, in memory and as a stream.
#[track_caller]
fn assert_reads_as(folder: Folder, expected: &str) {
    let folder = folder.with("expected.xml", expected);
    let ran = allowed(
        &folder,
        r#"let e = xml-document("expected.xml")
           assert xml-document("d/doc.xml") == e
           scan "d/doc.xml" in e"#,
    );
    assert!(ran.status == 0 && ran.out.contains("1 accepted"), "{}{}", ran.out, ran.err);
}

#[track_caller]
fn assert_refused(folder: &Folder, said: &str) {
    for script in [r#"show xml-document("d/doc.xml")"#, r#"scan "d/doc.xml" in r[_*]"#] {
        let ran = allowed(folder, script);
        let err = Vec::from_iter(ran.err.split_whitespace()).join(" ");
        assert!(ran.status == 2 && err.contains(said), "{said}: {}{err}", ran.out);
        assert!(!(ran.out + &err).contains("confidential"));
    }
}

#[test]
fn a_compact_schema_equals_its_xml_form() {
    let xml = "<element name='r' ns='urn:a' xmlns='http://relaxng.org/ns/structure/1.0'>\
               <zeroOrMore><element name='b'><text/></element></zeroOrMore></element>";
    let folder = Folder::new()
        .with("s.rng", xml)
        .with("s.rnc", "namespace a = 'urn:a'\ninclude 'm/m.rnc' inherit = a { c = text }")
        .with("m/m.rnc", "start = element r { element b { c }* }\nc = notAllowed");
    let ran = folder.run(&["-e", r#"assert import("s.rnc") == import("s.rng")"#]);
    assert_eq!(ran.status, 0, "{}", ran.err);
}

#[test]
fn the_defaults_of_an_internal_subset_count_except_under_a_dtd() {
    let folder = Folder::new()
        .with("a.dtd", "<!ELEMENT a EMPTY>")
        .with("a.rnc", "element a { attribute k { '1' } }")
        .with("a.xml", "<!DOCTYPE a SYSTEM 'a.dtd' [<!ATTLIST a k CDATA '1'>]><a/>");
    for schema in ["a.dtd", "a.rnc"] {
        let script = format!(
            r#"let d = xml-document("a.xml"); build L = import("{schema}")
               assert d in L; assert xml-document("a.xml") <= L; scan "a.xml" in L"#
        );
        let ran = folder.run(&["-e", &script]);
        assert!(ran.status == 0 && ran.out.contains("1 accepted"), "{}{}", ran.out, ran.err);
    }
}

#[test]
fn the_validity_faults_of_a_dtd_get_a_warning() {
    for (declarations, said) in [
        ("<!ELEMENT a EMPTY>", "declared again"),
        ("<!ELEMENT b (#PCDATA | a | a)*>", "lists `a` twice"),
        ("<!ATTLIST a k (x | x) #IMPLIED>", "lists `x` twice"),
        ("<!ATTLIST a i ID #IMPLIED j ID #IMPLIED>", "second of the type ID"),
        ("<!ATTLIST a i ID 'x'>", "no default"),
        ("<!ATTLIST a k (x | y) 'z'>", "its type refuses"),
        ("<!ATTLIST a k NMTOKEN 'x y'>", "its type refuses"),
        ("<!ATTLIST a k NOTATION (n) #IMPLIED>", "`n` is not declared"),
        ("<!ENTITY e SYSTEM 'e' NDATA n>", "`n` is not declared"),
        ("<!NOTATION n SYSTEM 'n'><!NOTATION n SYSTEM 'n'>", "declared again"),
        ("<!ATTLIST b k NOTATION (n) 'n'><!NOTATION n SYSTEM 'n'><!ELEMENT b EMPTY>", "no EMPTY"),
        ("<!ATTLIST a k NOTATION (n) 'n' k ID 'x'><!NOTATION n SYSTEM 'n'>", ""),
        ("<!ENTITY % unused SYSTEM 'missing.ent'>", ""),
    ] {
        let folder = Folder::new().with("a.dtd", format!("<!ELEMENT a ANY>\n{declarations}"));
        let ran = folder.run(&["--diagnostics", "short", "-e", r#"build L = import("a.dtd")"#]);
        assert!(ran.status == 0 && ran.err.contains(said), "{declarations}: {}", ran.err);
        assert_eq!(ran.err.contains("a.dtd:2:"), !said.is_empty(), "{declarations}: {}", ran.err);
    }
}

#[test]
fn external_entities_start_at_the_file_that_declares_them() {
    let doctype = "<!DOCTYPE r SYSTEM 'r.dtd' [<!ENTITY % p SYSTEM 'sub/p.ent'>%p;]>";
    let folder = Folder::new()
        .with("d/doc.xml", format!("{doctype}<r>1&c;4&late;</r>"))
        .with("d/r.dtd", "<!ENTITY late '%five;'><!ENTITY % m SYSTEM '../m'>%m;<!ELEMENT r %any;>")
        .with("d/sub/p.ent", "<!ENTITY % five '5'><![INCLUDE[<!ENTITY c SYSTEM 'c.xml'>]]>")
        .with("d/sub/c.xml", b"<?xml encoding='ISO-8859-1'?>2<b>\xe9</b>3");
    assert_reads_as(folder, "<r>12<b>é</b>345</r>");
}

#[test]
fn xinclude_takes_documents_texts_and_fallbacks() {
    let document = format!(
        "<!DOCTYPE r [<!ATTLIST c k CDATA 'outer'>]><r xmlns='urn:r' {XI}>\
         a<xi:include href='t.txt' parse='text'/>b\
         <s xml:base='sub/'><xi:include href='c.xml'><xi:fallback>no</xi:fallback></xi:include></s>\
         <xi:include href='none.xml' xmlns:p='urn:p'>x<xi:fallback><p:f/>\
         <xi:include href='t.txt' parse='text'/></xi:fallback></xi:include><include/></r>"
    );
    let chapter = format!(
        "<!DOCTYPE c [<!ENTITY e 'own'>]><c v='&#10;\"'>&e;<xi:include {XI} href='../e.xml'/></c>"
    );
    let folder = Folder::new()
        .with("d/doc.xml", document)
        .with("d/t.txt", "<&]]>")
        .with("d/sub/c.xml", chapter)
        .with("d/e.xml", "<e/>");
    let expected = format!(
        "<r xmlns='urn:r' {XI}>a&lt;&amp;]]&gt;b\
         <s xml:base='sub/'><c xmlns='' v='&#10;\"'>own<e/></c></s>\
         <p:f xmlns:p='urn:p'/>&lt;&amp;]]&gt;<include/></r>"
    );
    assert_reads_as(folder, &expected);
}

#[test]
fn a_faulty_inclusion_is_an_error() {
    for (attributes, said) in [
        ("href='doc.xml'", "includes itself"),
        ("href='none.xml'", "no such file"),
        ("href='bad.xml'", "bad.xml:2:"),
        ("href='bad.xml' xpointer='a'", "XPointer"),
        ("href='bad.xml' parse='html'", "either"),
        ("href='0.xml'", "max_nodes"),
    ] {
        let mut folder = Folder::new()
            .with("d/doc.xml", format!("<r {XI}><xi:include {attributes}/></r>"))
            .with("d/bad.xml", "<a>\n</b>")
            .with("d/20.xml", "<a/>");
        for level in 0..20 {
            let include = format!("<xi:include href='{}.xml'/>", level + 1).repeat(3);
            let padding = " ".repeat(20_000);
            folder =
                folder.with(&format!("d/{level}.xml"), format!("<a {XI}{padding}>{include}</a>"));
        }
        assert_refused(&folder, said);
    }
}

#[test]
fn a_document_cannot_leave_its_folder() {
    let mut folder = Folder::new().with("secret.txt", "confidential").with("d/sub/a.txt", "");
    let secret = folder.path().join("secret.txt").display().to_string();
    let mut cases = vec![
        ("../secret.txt".to_owned(), "outside"),
        ("sub/%2E%2E/../secret.txt".to_owned(), "outside"),
        ("../missing.txt".to_owned(), "outside"),
        (format!("file://{secret}"), "outside"),
        (secret, "outside"),
        ("sub".to_owned(), "no plain file"),
        ("urn:example:secret".to_owned(), "nothing is ever fetched"),
    ];
    #[cfg(unix)]
    for (link, target, address) in
        [("d/l.txt", "../secret.txt", "l.txt"), ("d/up", "..", "up/secret.txt")]
    {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
        cases.push((address.to_owned(), "behind a link"));
    }
    for (address, said) in cases {
        for document in [
            format!("<!DOCTYPE r [<!ENTITY e SYSTEM '{address}'>]><r>&e;</r>"),
            format!("<!DOCTYPE r [<!ENTITY % p SYSTEM '{address}'>%p;]><r>&e;</r>"),
            format!(
                "<r {XI}><xi:include href='{address}' parse='text'><xi:fallback/></xi:include></r>"
            ),
        ] {
            folder = folder.with("d/doc.xml", document);
            assert_refused(&folder, said);
        }
    }
}

#[test]
fn only_the_session_itself_allows_external_files() {
    let document = "<!DOCTYPE r [<!ENTITY e SYSTEM 'e.txt'>]><r>&e;</r>";
    let script = "set external_files on; let t = a";
    let folder = Folder::new().with("doc.xml", document).with("e.txt", "x").with("s.tre", script);
    let show = r#"show xml-document("doc.xml")"#;
    assert_eq!(folder.run(&["s.tre", "-e", show]).status, 0);
    let after_import = folder.run(&["-e", r#"let t = import("s.tre", "t")"#, "-e", show]);
    assert!(after_import.err.contains("`&e;` is not read"), "{}", after_import.err);
    let piped = folder.pipe(&["--external-files", "-e", r#"scan "-" in r[_*]"#], document);
    assert!(piped.status == 2 && piped.err.contains("stream"), "{}", piped.err);
}
