//! Schemas: seeded properties against the rules of RELAX NG, and hostile input.

mod causes;
mod clark;
mod direct;
mod faults;
mod matcher;
mod reading;
mod real_schemas;

use crate::oracle::seeded;
use crate::support::Folder;
use crate::unranked::matcher::plain;
use eqta::{Automaton, Limits, Session, Tree};
use matcher::{Pattern, contents, documents};
use proptest::prelude::*;

fn relax_ng(start: impl std::fmt::Display) -> String {
    format!(
        "<grammar xmlns='http://relaxng.org/ns/structure/1.0'
          datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'><start>{start}</start></grammar>"
    )
}

/// The correct ones of the schemas with a root `r`.
fn schemas() -> impl Strategy<Value = (Pattern, Automaton)> {
    contents().prop_filter_map("incorrect", |content| {
        let root = Pattern::Element(Some("r"), Box::new(content));
        let folder = Folder::new().with("s.rng", relax_ng(&root));
        Some((
            root,
            Automaton::from_schema(folder.path().join("s.rng"), None, &Limits::default()).ok()?,
        ))
    })
}

fn read(document: &str) -> Tree {
    Tree::from_xml(document.as_bytes(), &Limits::default()).unwrap()
}

/// As another program would see it.
fn written(tree: &Tree) -> crate::oracle::Tree {
    plain(&read(&tree.to_xml().unwrap()))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn validation_follows_the_specification((pattern, schema) in schemas()) {
        for document in documents().into_iter().step_by(2) {
            let (tree, limits) = (read(&document), &Limits::default());
            let is_valid = pattern.accepts(&plain(&tree));
            assert_eq!(schema.accepts(&tree, limits).unwrap(), is_valid, "{document}");
            assert_eq!(schema.scan(document.as_bytes(), limits).unwrap().accepted == 1, is_valid, "{document}");
        }
    }

    #[test]
    fn a_no_has_a_document_and_a_yes_has_none((p, left) in schemas(), (q, right) in schemas()) {
        let limits = &Limits::default();
        let separates = |tree: &crate::oracle::Tree| p.accepts(tree) && !q.accepts(tree);
        let (witness, breaks) = (left.tree_not_in(&right, limits).unwrap(), left.breaks(&right, limits).unwrap());
        assert_eq!(witness.is_none(), breaks.is_empty());
        assert!(witness.is_some() || !documents().iter().any(|document| separates(&plain(&read(document)))));
        let smallest = left.difference(&right, limits).unwrap().smallest_tree(limits).unwrap();
        assert_eq!(witness.is_none(), smallest.is_none());
        for tree in witness.into_iter().chain(smallest).chain(breaks.into_iter().map(|own| own.document.unwrap())) {
            assert!(separates(&written(&tree)), "{tree}");
        }
        assert!(left.tree_not_in(&right.union(&left, limits).unwrap(), limits).unwrap().is_none());
    }

    #[test]
    fn listed_documents_are_valid((pattern, schema) in schemas()) {
        for tree in schema.enumerate(10, &Limits::default()).unwrap() {
            assert!(pattern.accepts(&written(&tree)), "{tree}");
        }
    }

    #[test]
    fn a_saved_schema_is_the_same((pattern, schema) in schemas()) {
        let folder = Folder::new().with("s.rng", relax_ng(&pattern));
        let (at, limits, mut session) = (folder.path().display(), &Limits::default(), Session::new());
        let ran = session.run(&format!("build A = import(\"{at}/s.rng\"); save \"{at}/a.tre\"; reset; load \"{at}/a.tre\""));
        assert_eq!(ran.status, 0);
        assert!(session.automaton("A").unwrap().distinguishing_tree(&schema, limits).unwrap().is_none());
    }
}

#[test]
fn the_automaton_of_a_wide_interleave_meets_a_limit_and_many_attributes_do_not() {
    let branches = |kind: &str| {
        let branch =
            |number| format!("<optional><{kind} name='n{number}'><text/></{kind}></optional>");
        relax_ng(format!(
            "<element name='r'><interleave>{}</interleave></element>",
            String::from_iter((0..40).map(branch))
        ))
    };
    let folder =
        Folder::new().with("wide.rng", branches("element")).with("free.rng", branches("attribute"));
    let ran = folder.run(&["-e", r#"build A = trim(import("wide.rng"))"#]);
    assert!(
        ran.status == 2 && ran.err.contains("interleave") && ran.err.contains("max_rules"),
        "{}",
        ran.err
    );
    assert_eq!(
        folder.run(&["-e", r#"assert r["@n1=a", "@n7=b"] in trim(import("free.rng"))"#]).status,
        0
    );
}

#[test]
fn a_document_cannot_pull_in_a_file_or_swell_without_bound() {
    let levels = (1..30).map(|level| format!("<!ENTITY e{level} '&e{0};&e{0};&e{0};'>", level - 1));
    let folder = Folder::new()
        .with("secret.txt", "confidential")
        .with("pull.xml", "<!DOCTYPE r [<!ENTITY x SYSTEM 'secret.txt'>]><r>&x;</r>")
        .with(
            "swell.xml",
            format!("<!DOCTYPE r [<!ENTITY e0 'text'>{}]><r>&e29;</r>", String::from_iter(levels)),
        );
    for (file, said) in [("pull.xml", "external"), ("swell.xml", "max_nodes")] {
        for statement in
            [format!("show xml-document(\"{file}\")"), format!("scan \"{file}\" in r[_*]")]
        {
            let ran = folder.run(&["-e", &statement]);
            assert!(ran.status == 2 && ran.err.contains(said), "{}", ran.err);
            assert!(!(ran.out + &ran.err).contains("confidential"));
        }
    }
}
