//! The translation, against the specification's rules and against trang.

use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use crate::xml::read::document::{Node, Tree};
use crate::xml::read::locate::Address;
use crate::xml::relax_ng::context::NAMESPACE;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::Command;

fn budget() -> Budget {
    Budget::new(&Limits::default())
}

/// Writes a schema of either syntax in one form, with what each element inherits spelled out. An
/// inherited namespace is `?`. The addresses are left out, and gathered in `hrefs`.
fn outline(node: Node, ns: &str, library: &str, hrefs: &mut Vec<String>) -> String {
    let (local, ns) = (node.local(), node.attribute("ns").unwrap_or(ns));
    let library = node.attribute("datatypeLibrary").unwrap_or(library);
    let name = |name: &str, default: &str| match name.split_once(':') {
        Some((prefix, local)) => format!("{{{}}}{local}", node.namespace(prefix).unwrap()),
        None => format!("{{{default}}}{name}"),
    };
    hrefs.extend(node.attribute("href").map(str::to_owned));
    let mut parts = Vec::from_iter(node.children().map(|child| outline(child, ns, library, hrefs)));
    let mut head = vec![local.to_owned()];
    match (local, node.attribute("name"), node.attribute("type")) {
        ("name", ..) => return name(node.text(), ns),
        ("element", Some(own), _) => head.push(name(own, ns)),
        ("attribute", Some(own), _) => head.push(name(own, node.attribute("ns").unwrap_or(""))),
        ("element" | "attribute", None, _) => head.push(parts.remove(0)),
        ("nsName" | "include" | "externalRef", ..) => head.push(format!("{{{ns}}}")),
        ("value", _, Some("QName")) => head.push(name(node.text(), ns)),
        ("value", _, Some("token")) if library.is_empty() => {}
        (_, _, Some(datatype)) => head.push(format!("{library}#{datatype}")),
        (_, own, _) => head.extend(own.map(str::to_owned)),
    }
    head.extend(node.attribute("combine").map(str::to_owned));
    match local {
        "value" | "param" => head.push(format!("{:?}", node.text())),
        "attribute" if parts.is_empty() => parts.push("(text)".into()),
        "except" if parts.len() > 1 => parts = vec![format!("(choice {})", parts.join(" "))],
        "group" | "choice" | "interleave" if parts.len() == 1 => return parts.remove(0),
        "element" | "define" | "optional" | "zeroOrMore" | "oneOrMore" | "list" | "mixed"
            if parts.len() > 1 =>
        {
            parts = vec![format!("(group {})", parts.join(" "))];
        }
        _ => {}
    }
    format!("({})", [head, parts].concat().join(" "))
}

fn lowered(bytes: &[u8]) -> Result<String, Diagnostic> {
    let tree = super::read(Path::new("a.rnc"), bytes, &budget())?;
    assert_eq!(tree.root().uri(), NAMESPACE);
    Ok(outline(tree.root(), "?", "", &mut Vec::new()))
}

#[rustfmt::skip]
const TRANSLATIONS: &[(&str, &str)] = &[
    ("", "(grammar)"),
    ("element a { b?, (c | d)+ }", "(element {?}a (group (optional (ref b)) (oneOrMore (choice (ref c) (ref d)))))"),
    (r"\x{65}lement element { \element* & parent \text }", "(element {?}element (interleave (zeroOrMore (ref element)) (parentRef text)))"),
    ("default namespace p = 'u' element a { attribute a | p:b | xml:c { text } }",
     "(element {u}a (attribute (choice {}a {u}b {http://www.w3.org/XML/1998/namespace}c) (text)))"),
    ("namespace p = inherit namespace q = '' element * - (p:* - p:a) { attribute q:* { empty } }",
     "(element (anyName (except (nsName {?} (except {?}a)))) (attribute (nsName {}) (empty)))"),
    (r#"'a"' ~ "'" ~ '''b''c''' ~ """\xx{A}"d""" ~ '\x{5C}x{41}\d'"#, r#"(value "a\"'b''c\n\"d\\x{41}\\d")"#),
    ("string '''a\r\nb\rc''' # x \\x{A} y", r#"(value #string "a\nb\nc")"#),
    ("datatypes d = 'urn:d' d:t { text = '1' [ ] b = '' } - ('a' | token)",
     r#"(data urn:d#t (param text "1") (param b "") (except (choice (value "a") (data #token))))"#),
    ("default namespace = 'u' xsd:QName 'a'", r#"(value {u}a "a")"#),
    ("start |= list { mixed { notAllowed } } div { a &= grammar { } }",
     "(grammar (start choice (list (mixed (notAllowed)))) (div (define a interleave (grammar))))"),
    ("default namespace = 'u' namespace p = 'v' include 'x' include 'y' inherit = p { a = external 'z' }",
     "(grammar (include {u}) (include {v} (define a (externalRef {u}))))"),
    ("namespace s = 'u'\ns:a [ b = '1' 'c' d [ ] ]\n## x\n# y\n## z\n[ s:b = '' s:c [ ] ] a = [ ] (b >> c [ ])* >> d [ ] e [ ]",
     "(grammar (define a (zeroOrMore (ref b))))"),
];

#[test]
fn each_construct_is_lowered_as_specified() {
    for (text, expected) in TRANSLATIONS {
        assert_eq!(lowered(text.as_bytes()).expect(text), *expected, "{text}");
    }
}

#[test]
fn a_byte_order_mark_names_the_encoding() {
    let text = "\u{FEFF}'é𝄞'";
    let wide = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
    for bytes in [text.into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        assert!(super::is_compact(&bytes));
        assert_eq!(lowered(&bytes).unwrap(), "(value \"é𝄞\")");
    }
    assert!(lowered(b"'\xe9'").is_err());
}

#[test]
fn what_the_specification_forbids_is_refused() {
    #[rustfmt::skip]
    let texts = [
        "a, b | c", "a**", "token - 'a' | b", "b | token - 'a'", "(token) - 'a'", "token - 'a'*", "a - b",
        "element * - a | b { text }", "element a | * - b { text }", "element a - b { text }", "element a { }",
        "'a\nb'", "'''a", r"'\x{}'", r"'\x{0}'", r"'\x{D800}'", r"'\x{41'", "a ~ 'b'", "text = a", "a = b c",
        "a = b\n## c", "element p:a { text }", "p:a", "namespace xmlns = 'u' a", "namespace xml = 'u' a",
        "namespace p = 'http://www.w3.org/XML/1998/namespace' a", "namespace p = 'u' namespace p = 'u' a",
        "default namespace = 'u' default namespace = 'u' a", "datatypes xsd = 'urn:d' a", "datatypes d = 'd' a",
        "[ a = '' ] b", "namespace p = '' [ p:a = '' ] b", "[ xml:a = '' xml:a = '' ] b", "a [ xmlns = '' ]",
        "[ xml:a = '' ] ([ xml:a = '' ] b)", "namespace p = inherit p:a [ ]", "a >> b [ ]", "## a\n'b'",
        "namespace r = 'http://relaxng.org/ns/structure/1.0' r:a [ ]", "include 'a' { div { include 'b' } }",
        "a = b namespace p = 'u'", "a = b }",
    ];
    for text in texts {
        assert!(lowered(text.as_bytes()).expect_err(text).place().is_some(), "{text}");
    }
    for opening in ["(", "element a {", "a [", "div {", "grammar { a = "] {
        assert!(lowered(opening.repeat(5_000).as_bytes()).unwrap_err().message.contains("deep"));
    }
}

#[test]
#[ignore = "needs trang and EQTA_DATA"]
fn real_schemas_are_what_trang_makes_of_them() {
    let data = std::fs::canonicalize(std::env::var("EQTA_DATA").unwrap()).unwrap();
    let files = glob::glob(&format!("{}/xml/versions/**/*.rnc", data.display())).unwrap();
    let mut files = BTreeSet::from_iter(files.map(Result::unwrap));
    let folder = tempfile::tempdir().unwrap();
    // A few published files are incorrect, and trang must refuse those too.
    files.retain(|file| {
        let bytes = std::fs::read(file).unwrap();
        let Err(error) = super::read(file, &bytes, &budget()) else { return true };
        let ran = Command::new("trang").arg(file).arg(folder.path().join("a.rng")).output();
        assert!(!ran.unwrap().status.success(), "{}: {}", file.display(), error.message);
        false
    });
    assert!(!files.is_empty());
    // trang converts every file that a schema names, so one run serves for all.
    let (compact, xml) = (folder.path().join("all.rnc"), folder.path().join("all.rng"));
    let externals = Vec::from_iter(files.iter().map(|file| format!("external {file:?}")));
    std::fs::write(&compact, externals.join(" | ")).unwrap();
    assert!(Command::new("trang").args([&compact, &xml]).status().unwrap().success());

    let (mut pending, mut compared) = (vec![(compact, xml)], BTreeSet::new());
    while let Some((compact, xml)) = pending.pop() {
        if !compared.insert(compact.clone()) {
            continue;
        }
        let (ours, our_files) = read_file(&compact, super::read);
        let (theirs, their_files) = read_file(&xml, Tree::read);
        for (ours, theirs) in ours.split("(define").zip(theirs.split("(define")) {
            assert_eq!(ours, theirs, "{}", compact.display());
        }
        assert_eq!(ours.len(), theirs.len(), "{}", compact.display());
        pending.extend(our_files.into_iter().zip(their_files));
    }
    assert!(files.is_subset(&compared));
}

/// Returns the outline of a file, and the files that it names.
fn read_file(
    path: &Path,
    read: fn(&Path, &[u8], &Budget) -> Result<Tree, Diagnostic>,
) -> (String, Vec<PathBuf>) {
    let tree = read(path, &std::fs::read(path).unwrap(), &budget()).unwrap();
    let mut hrefs = Vec::new();
    let outline = outline(tree.root(), "?", "", &mut hrefs);
    let base = Address::File(path.to_owned());
    (outline, hrefs.iter().map(|href| base.join(href).to_string().into()).collect())
}
