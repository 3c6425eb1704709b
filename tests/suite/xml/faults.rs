//! `scan faults`: one complaint for each mistake, in many files.

use crate::support::{Folder, objects};

const BOOK: &str = "element book {
  attribute lang { 'en' | 'de' }, attribute year { xsd:gYear }?,
  element title { text }, element author { text }+, element pages { xsd:int }?,
  element chapter { attribute name { text }, element p { text }* }+, element index { empty }? }";

/// The lines that have a fault, where each piece of the book is a line.
fn faulty_lines(lines: &[&str]) -> Vec<u64> {
    let folder = Folder::new().with("book.rnc", BOOK).with("d.xml", lines.join("\n"));
    let ran = folder.run(&["--json", "-e", r#"scan faults "d.xml" in import("book.rnc")"#]);
    let found = Vec::from_iter(objects(&ran.out).into_iter().filter(|own| own["kind"] == "tree"));
    assert_eq!(ran.status, i32::from(!found.is_empty()), "{}", ran.out);
    assert!(found.iter().all(|own| own["file"] == "d.xml"));
    found.iter().map(|own| own["line"].as_u64().unwrap()).collect()
}

#[test]
fn each_mistake_gets_one_complaint() {
    let [book, title, author, chapter, index, end] =
        ["<book lang='en'>", "<title/>", "<author/>", "<chapter name='c'/>", "<index/>", "</book>"];
    for (lines, expected) in [
        (&[book, title, author, chapter, end][..], &[][..]),
        (&[book, author, chapter, end], &[2]),
        (&[book, "<titel>T<b/></titel>", author, chapter, end], &[2]),
        (&[book, author, title, chapter, end], &[2]),
        (&[book, author, chapter, title, end], &[2]),
        (&[book, index, title, author, chapter, end], &[2]),
        (&[book, title, title, author, chapter, end], &[3]),
        (&[book, title, "<stray/>", author, chapter, end], &[3]),
        (&[book, title, "words", author, chapter, end], &[3]),
        (&[book, title, author, end], &[4]),
        (&["<book lng='en'>", title, author, chapter, end], &[1]),
        (&["<book lang='fr' year='soon'>", title, author, chapter, end], &[1, 1]),
        (
            &[
                "<book>",
                title,
                author,
                "<pages>many</pages>",
                "<chapter/>",
                "<chapter name='' x=''><q/></chapter>",
                end,
            ],
            &[1, 4, 5, 6, 6],
        ),
        // An element that is out of place is still looked into.
        (&[book, "<chapter/>", title, author, end], &[2, 2]),
        (&[book, title, "<stray/>", "</buch>"], &[3, 4]),
    ] {
        assert_eq!(faulty_lines(lines), expected, "{lines:?}");
    }
}

#[test]
fn patterns_and_folders_stand_for_files_and_a_bad_one_stops_nothing() {
    let folder = Folder::new().with(
        "r.dtd",
        "<!ELEMENT r (a*)><!ELEMENT a EMPTY><!ATTLIST a id ID #IMPLIED to IDREF #IMPLIED>",
    );
    std::fs::create_dir_all(folder.path().join("docs/deep")).unwrap();
    let folder = folder
        .with("docs/a.xml", "<r>\n  <a id='x'/><a id='x'/>\n  <a to='y'/><a to='z'/>\n</r>")
        .with("docs/b.xml", "<r><a/></r>")
        .with("docs/notes.txt", "no document")
        .with("docs/deep/c.xml", "<r><a>text</a></r>");
    let scan = |threads: &str, path: &str| {
        let ran = folder.run(&[
            "--threads",
            threads,
            "-e",
            &format!("scan faults \"{path}\" in import(\"r.dtd\")"),
        ]);
        let places =
            Vec::from_iter(ran.out.lines().map(|line| line.split(": ").next().unwrap().to_owned()));
        (ran.status, places.join(" "))
    };
    let first = "docs/a.xml:2:14 docs/a.xml:3:3 docs/a.xml:3:14";
    assert_eq!(scan("1", "docs/*.xml"), (1, first.into()));
    assert_eq!(scan("3", "docs"), (1, format!("{first} docs/deep/c.xml:1:7")));
    assert_eq!(scan("1", "docs/b.xml"), (0, String::new()));
    assert_eq!(scan("1", "other/*.xml").0, 2);
    std::os::unix::fs::symlink("nowhere", folder.path().join("docs/0.xml")).unwrap();
    assert_eq!(scan("2", "docs/*.xml"), (2, first.into()));
}
