//! The expected values are those of XML 1.0 (fifth edition).

use super::{assert_values, content, read, refusal, shown};
use crate::xml::datatypes::Identity;
use crate::xml::schema::Entity;

const LEAVES: &str = "<!ELEMENT b EMPTY><!ELEMENT c EMPTY>";

#[test]
fn declarations_become_patterns() {
    for (dtd, expected) in [
        ("<!ELEMENT a (b, (b | c)+, c?)>", "(b,(b|c)+,(#empty|c))"),
        ("<!ELEMENT a (b*)>", "(#empty|b+)"),
        ("<!ELEMENT a (#PCDATA)>", "#text"),
        ("<!ELEMENT a (#PCDATA | b)*>", "(#text|b)+"),
        ("<!ELEMENT a ANY>", "(#text|a|b|c)+"),
        ("<!ELEMENT a (b | undeclared)>", "b"),
        ("<!ELEMENT a (b)><!ATTLIST a p:x CDATA #REQUIRED y CDATA '1'>", "(@p:x,(#empty|@y),b)"),
        ("<!ATTLIST a x CDATA #REQUIRED><!ATTLIST a x CDATA #IMPLIED><!ELEMENT a EMPTY>", "@x"),
        ("<!ENTITY % p 'b'><!ENTITY % p 'c'><!ENTITY % q '%p;|a'><!ELEMENT a (%q;)>", "(a|b)"),
        (
            "<!ENTITY % off 'IGNORE'><![%off;[<![INCLUDE[ ]]> %x; ]]><![INCLUDE[<!ELEMENT a \
             (c)>]]>",
            "c",
        ),
    ] {
        assert_eq!(content(&[("a.dtd", &format!("{dtd}{LEAVES}"))]), expected, "{dtd}");
    }
}

#[test]
fn an_attribute_accepts_the_values_of_its_type() {
    for (definition, accepted, refused) in [
        ("CDATA #REQUIRED", &["", " < "][..], &[][..]),
        ("CDATA #FIXED 'x  &#121;'", &["x  y"], &["x y", " x  y"]),
        ("(x | 1) #IMPLIED", &["x", " 1 "], &["", "x 1", "\tx"]),
        ("NOTATION (x) #IMPLIED", &["x"], &["y"]),
        ("NMTOKEN #FIXED ' x '", &["x", " x"], &["y"]),
        ("NMTOKENS #REQUIRED", &["1  -"], &["", "1,2"]),
        ("ID #REQUIRED", &["p:x"], &["1", "x y"]),
        ("IDREFS #REQUIRED", &["x y"], &["", "x 1"]),
    ] {
        assert_values(
            ("a.dtd", &format!("<!ELEMENT a EMPTY><!ATTLIST a x {definition}>")),
            accepted,
            refused,
        );
    }
}

#[test]
fn a_root_is_chosen_or_any_element_is_one() {
    let start = |root| read(&[("a.dtd", LEAVES)], root).map(|schema| shown(&schema, schema.start));
    assert_eq!(start(None).unwrap(), "(b|c)");
    assert_eq!(start(Some("c")).unwrap(), "c");
    assert!(start(Some("d")).unwrap_err().message.contains("declares no element `d`"));
}

#[test]
fn ids_and_entities_are_kept_for_validation() {
    let dtd = "<!ELEMENT a EMPTY><!ATTLIST a x ID #IMPLIED><!ENTITY e '&#65;&f;'>";
    let schema = read(&[("a.dtd", dtd)], None).unwrap();
    assert_eq!(
        schema.identities,
        [(Some(("".into(), "a".into())), ("".into(), "x".into()), Identity::Id)]
    );
    assert_eq!(schema.entities["e"], Entity::Internal("A&f;".into()));
    assert!(schema.elements[0].is_void);
}

#[test]
fn a_module_is_found_beside_the_file_that_declares_it() {
    let files = [
        ("a.dtd", "<!ENTITY % outer SYSTEM 'sub/outer.mod'>%outer;%inner;"),
        ("sub/outer.mod", "<?xml encoding='UTF-8'?><!ENTITY % inner PUBLIC 'p' 'inner.mod'>"),
        ("sub/inner.mod", "<!ELEMENT a (a?)>"),
    ];
    assert_eq!(content(&files), "(#empty|a)");
    assert!(
        refusal(&[files[0], files[1], ("sub/inner.mod", "\n<!ELEMENT a>")])
            .contains("inner.mod:2 ")
    );
}

#[test]
fn an_error_has_its_line() {
    for (dtd, message) in [
        ("<!ELEMENT a (#PCDATA | b)>", "expected `|` or `)*`"),
        ("<!ELEMENT a (%p;)>", "`%p;` is not declared"),
        ("<!ENTITY % p 'b,|'><!ELEMENT a (%p;)>", "expected a name"),
        ("<!ENTITY % p 'ANY>'><!ELEMENT a %p;", "must end in the entity where it starts"),
        ("<!ATTLIST a x STRING #IMPLIED>", "no type of attribute"),
        ("<!ATTLIST a x NOTATION (1) #IMPLIED>", "expected a name"),
        ("<![INCLUDE[", "never closed"),
        ("<!ENTITY % p SYSTEM 'a.dtd'>%p;", "refers to itself"),
        ("<!ENTITY % p SYSTEM 'http://schema.invalid/p'>%p;", "nothing is ever fetched"),
        (&format!("<!ELEMENT a {}", "(".repeat(100_000)), "nested more than"),
    ] {
        let refusal = refusal(&[("a.dtd", &format!("{LEAVES}\n{dtd}"))]);
        assert!(refusal.starts_with("a.dtd:2 ") && refusal.contains(message), "{refusal}");
    }
}

#[test]
fn parameter_entities_end_at_a_limit() {
    let laughs =
        (1..12).map(|n| format!("<!ENTITY % e{n} '{}'>", format!("%e{};", n - 1).repeat(10)));
    let dtd = format!("<!ENTITY % e0 'ha'>{}", String::from_iter(laughs));
    assert!(read(&[("a.dtd", &dtd)], None).unwrap_err().stop.is_some());
}
