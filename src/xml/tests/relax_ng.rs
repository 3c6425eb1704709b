//! The expected values are those of the RELAX NG specification, whose sections the comments name.

use super::{assert_values, content, read, refusal};
use crate::xml::datatypes::XSD;
use crate::xml::relax_ng::NAMESPACE;

fn grammar(components: &str) -> String {
    format!(
        "<grammar xmlns='{NAMESPACE}' xmlns:p='u' datatypeLibrary='{XSD}'>{components}</grammar>"
    )
}

/// A schema whose root holds `pattern`, from line 2 on.
fn schema(pattern: &str, definitions: &str) -> String {
    grammar(&format!("<start><element name='a'>\n{pattern}</element></start>{definitions}"))
}

fn leaf(name: &str) -> String {
    format!("<element name='{name}'><empty/></element>")
}

#[test]
fn patterns_are_simplified() {
    let (b, c) = (leaf("b"), leaf("c"));
    for (pattern, expected) in [
        // 4.1, 4.8–4.10
        (format!("<p:note><text/></p:note>{b}"), "b"),
        (
            format!("<group ns='v'><attribute name='x'/>{b}{}</group>", leaf("p:c")),
            "(@x,{v}b,{u}c)",
        ),
        ("<attribute ns='v'><name> x </name></attribute>".into(), "@{v}x"),
        // 4.13–4.15
        (format!("<mixed>{b}{c}</mixed>"), "(#text&(b,c))"),
        (
            format!("<optional>{b}</optional><zeroOrMore>{c}</zeroOrMore>"),
            "((#empty|b),(#empty|c+))",
        ),
        // 4.18
        ("<grammar><start><parentRef name='d'/></start></grammar>".into(), "d"),
        // 4.20, which comes before the restrictions
        (format!("<choice>{b}<list><text/><notAllowed/></list></choice>"), "b"),
    ] {
        let schema = schema(&pattern, &format!("<define name='d'>{}</define>", leaf("d")));
        assert_eq!(content(&[("a.rng", &schema)]), expected, "{pattern}");
    }
}

#[test]
fn files_are_included_overridden_and_combined() {
    let define = |name: &str, more: &str, body: &str| {
        format!("<define name='{name}' {more}>{}</define>", leaf(body))
    };
    let (own, added) = (define("x", "", "own"), define("y", "combine='choice'", "added"));
    let main = grammar(&format!("<include href='sub/b.rng' ns='v'>{own}</include>{added}"));
    let definitions = define("x", "", "old") + &define("y", "", "kept");
    let module = schema("<ref name='x'/><ref name='y'/><externalRef href='c.rng'/>", &definitions);
    let external = format!("<text xmlns='{NAMESPACE}'/>");
    let files = [("a.rng", &*main), ("sub/b.rng", &module), ("sub/c.rng", &external)];
    assert_eq!(content(&files), "({v}own,(added|{v}kept),#text)");
}

#[test]
fn an_attribute_accepts_a_set_of_strings() {
    for (pattern, accepted, refused) in [
        ("<empty/>", &["", " "][..], &["x"][..]),
        (
            "<data type='ID' datatypeLibrary='http://relaxng.org/ns/compatibility/datatypes/1.0'/>",
            &[" x"],
            &["p:x"],
        ),
        ("<value>x y</value>", &[" x  y"], &["xy"]),
        ("<value type='string'>x</value>", &["x"], &[" x"]),
        ("<data type='int'><param name='maxInclusive'>5</param></data>", &["05"], &["6"]),
        ("<data type='token'><except><value>x</value></except></data>", &["y"], &[" x"]),
        (
            "<list><value>x</value><zeroOrMore><data type='int'/></zeroOrMore></list>",
            &["x 1 2"],
            &["1"],
        ),
    ] {
        let schema = schema(&format!("<attribute name='x'>{pattern}</attribute>"), "");
        assert_values(("a.rng", &schema), accepted, refused);
    }
}

#[test]
fn an_incorrect_schema_is_an_error_at_its_place() {
    let b = leaf("b");
    for (pattern, message) in [
        ("<sequence/>", "expected a pattern"),
        ("<text name='x'/>", "takes no attribute"),
        (&leaf(":b"), "not a name"),
        (&leaf("q:b"), "declares the prefix"),
        ("<externalRef href='a.rng'/>", "includes itself"),
        ("<externalRef href='http://schema.invalid/b.rng'/>", "nothing is ever fetched"),
        // 4.16–4.19
        ("<attribute name='xmlns'/>", "namespace declaration"),
        ("<data type='int'><param name='length'>1</param></data>", "length"),
        ("<ref name='d'/>", "does not define `d`"),
        ("<grammar><start><text/></start><start><text/></start></grammar>", "without `combine`"),
        (
            "<grammar><start><ref name='d'/></start><define name='d'><ref \
             name='d'/></define></grammar>",
            "itself",
        ),
        // 7
        (&format!("<attribute name='x'>{b}</attribute>"), "may not hold an element"),
        ("<list><text/></list>", "may not hold text"),
        (&format!("<group><data type='int'/>{b}</group>"), "beside other content"),
        ("<attribute><anyName/></attribute>", "not repeated"),
        ("<attribute name='x'/><attribute name='x'/>", "may occur twice"),
        (
            &format!("<interleave>{b}<element><anyName/><empty/></element></interleave>"),
            "two sides",
        ),
        ("<mixed><text/></mixed>", "two sides"),
    ] {
        let refusal = refusal(&[("a.rng", &schema(pattern, ""))]);
        assert!(
            refusal.starts_with("a.rng:2 ") && refusal.contains(message),
            "{pattern}: {refusal}"
        );
    }
}

/// `count` definitions, each of which refers to the next `times` times, and a last one.
fn chain(count: usize, times: usize) -> String {
    let link = |n| {
        format!(
            "<define name='d{n}'>{}</define>",
            format!("<ref name='d{}'/>", n + 1).repeat(times)
        )
    };
    format!(
        "{}<define name='d{count}'><value>x</value></define>",
        String::from_iter((0..count).map(link))
    )
}

#[test]
fn deep_nesting_is_refused_before_the_stack_ends() {
    let nested = |open: &str, close: &str| {
        schema(&format!("{}<text/>{}", open.repeat(1000), close.repeat(1000)), "")
    };
    for schema in [
        nested("<optional>", "</optional>"),
        nested("<element name='b'>", "</element>"),
        nested("<grammar><start>", "</start></grammar>"),
        schema("<ref name='d0'/>", &chain(1000, 1)),
    ] {
        assert!(refusal(&[("a.rng", &schema)]).contains("nested more than"));
    }
}

#[test]
fn what_multiplies_memory_ends_at_a_limit() {
    let (uri, b) = ("u".repeat(1_000_000), leaf("p:b"));
    let references =
        (0..1000).map(|n| format!("<attribute name='x{n}'><data type='IDREF'/></attribute>"));
    for schema in [
        schema("<list><ref name='d0'/></list>", &chain(60, 2)),
        schema(&format!("<group xmlns:p='{uri}'>{}</group>", b.repeat(1000)), ""),
        schema(
            &format!(
                "<element xmlns:p='{uri}' name='p:b'>{}</element>",
                String::from_iter(references)
            ),
            "",
        ),
    ] {
        assert!(read(&[("a.rng", &schema)], None).unwrap_err().stop.is_some());
    }
}

#[test]
fn an_error_points_into_the_compact_file() {
    let module = "# \\x{A}\r\na = element a {\r\n  '''\n''' | missing }";
    let refusal = refusal(&[("a.rnc", "start = a include 'm.rnc'"), ("m.rnc", module)]);
    assert_eq!(refusal, "m.rnc:4 the grammar does not define `missing`");
}

#[test]
fn a_compact_include_passes_its_namespace_only_to_the_other_file() {
    let main = "namespace p = 'u' include 'm.rnc' inherit = p { c = element own { empty } }";
    let module = "start = element r { c, element other { empty } } c = text";
    assert_eq!(content(&[("a.rnc", main), ("m.rnc", module)]), "(own,{u}other)");
}
