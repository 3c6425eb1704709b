//! The expected values are those of XML Catalogs 1.1 and RFC 3986.

use super::{Address, Resolver};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use std::path::Path;

/// The file found for an identifier in `/schema/main.dtd`, or the error. All that exists is the
/// `catalogs` in `/etc`, of which the first is the root, and any file under `/found`.
fn resolve(catalogs: &[(&str, &str)], public: Option<&str>, system: &str) -> String {
    let open = |path: &Path| match catalogs
        .iter()
        .find(|(name, _)| path == Path::new("/etc").join(name))
    {
        Some((_, entries)) => Ok(format!(
            "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>{entries}</catalog>"
        )
        .into()),
        None if path.starts_with("/found") => Ok(Vec::new()),
        None => Err(Diagnostic::error("no such file")),
    };
    let budget = Budget::new(&Limits::default());
    let mut resolver =
        Resolver::new(Some(&format!("/etc/missing file:///etc/{}", catalogs[0].0)), &open, &budget);
    match resolver.load(public, system, &Address::File("/schema/main.dtd".into())) {
        Ok((path, _)) => path.to_string_lossy().replace('\\', "/"),
        Err(error) => error.message.clone(),
    }
}

#[test]
fn entries_are_tried_from_the_most_exact() {
    let entries = "<group xml:base='../found/'>
        <public publicId='-//A//DTD  B//EN' uri='public'/>
        <systemSuffix systemIdSuffix='/x.dtd' uri='suffix'/>
        <rewriteSystem systemIdStartString='http://a.example/' rewritePrefix='short/'/>
        <rewriteSystem systemIdStartString='http://a.example/b/' rewritePrefix='long/'/>
        <system systemId='http://a.example/b/x.dtd' uri='first'/>
        <system systemId='http://a.example/b/x.dtd' uri='second'/>
        <uri name='urn:x' uri='an%20uri'/>
        <rewriteURI uriStartString='urn:y:' rewritePrefix='y-'/>
        <uriSuffix uriSuffix='.rng' uri='rng'/>
      </group>";
    let public = Some("-//A//DTD\nB//EN");
    for (public, system, expected) in [
        (public, "../found/local", "/found/local"),
        (public, "http://a.example/b/x.dtd", "/found/first"),
        (public, "http://a.example/b/c/x.dtd", "/found/long/c/x.dtd"),
        (public, "http://a.example/x.dtd", "/found/short/x.dtd"),
        (public, "x.dtd", "/found/suffix"),
        (public, "y.dtd", "/found/public"),
        (None, "urn:publicid:-:A:DTD+B:EN", "/found/public"),
        (None, "urn:x", "/found/an uri"),
        (None, "urn:y:z", "/found/y-z"),
        (None, "http://b.example/z.rng", "/found/rng"),
        (None, "y.dtd", "no such file"),
        (
            None,
            "http://b.example/",
            "no catalog resolves http://b.example/, and nothing is ever fetched",
        ),
    ] {
        assert_eq!(resolve(&[("root", entries)], public, system), expected);
    }
}

#[test]
fn delegation_ends_the_search() {
    let catalogs = [
        (
            "root",
            "<nextCatalog catalog='next'/><delegatePublic publicIdStartString='A' catalog='delegate'/>
          <group prefer='system'><delegatePublic publicIdStartString='B' catalog='delegate'/></group>",
        ),
        ("delegate", "<public publicId='A1' uri='/found/delegated'/>"),
        ("next", "<public publicId='A2' uri='/found/next'/><public publicId='B' uri='/found/next'/>"),
    ];
    assert_eq!(resolve(&catalogs, Some("A1"), "x"), "/found/delegated");
    assert_eq!(resolve(&catalogs, Some("A2"), "x"), "no such file");
    assert_eq!(resolve(&catalogs, Some("B"), "x"), "/found/next");
}

#[test]
fn broken_and_circular_catalogs_are_passed_over() {
    let catalogs = [
        (
            "root",
            "<nextCatalog catalog='broken'/><nextCatalog catalog='root'/><nextCatalog catalog='last'/>",
        ),
        ("broken", "<public"),
        ("last", "<public publicId='A' uri='/found/last'/>"),
    ];
    assert_eq!(resolve(&catalogs, Some("A"), "x"), "/found/last");
}

#[test]
fn references_are_relative_to_their_base() {
    let base = Address::Remote("http://a/b/c/d".into());
    for (reference, expected) in [
        ("g", "http://a/b/c/g"),
        ("./g/", "http://a/b/c/g/"),
        ("/g", "http://a/g"),
        ("//g", "http://g"),
        ("../../../g", "http://a/g"),
        ("file://elsewhere/g", "file://elsewhere/g"),
    ] {
        assert_eq!(base.join(reference), Address::Remote(expected.into()));
    }
    let file = |path: &str| Address::File(path.into());
    assert_eq!(file("a.rng").join("sub/").join("../../b.rng"), file("../b.rng"));
}
