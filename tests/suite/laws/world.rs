//! Random documents, schemas and patterns over a few names, so that they often meet.
//!
//! They are full of what the kinds see differently: prefixes, declarations, attributes out of
//! order, white space between elements, and white space in CDATA sections.

use crate::support::Dice;

/// A DTD cannot meet RELAX NG or a pattern with a namespace, so each world has one of the two.
#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Schemas {
    Dtd,
    RelaxNg,
}

pub struct World {
    dice: Dice,
    pub schemas: Schemas,
}

impl World {
    pub fn new(seed: u64) -> World {
        let schemas = if seed.is_multiple_of(2) { Schemas::Dtd } else { Schemas::RelaxNg };
        World { dice: Dice::new(seed), schemas }
    }

    pub fn below(&mut self, count: usize) -> usize {
        self.dice.below(count)
    }

    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.below(choices.len())]
    }

    pub fn document(&mut self, depth: usize, mut has_prefix: bool) -> String {
        let name = self.pick(&["a", "a", "a", "b", "b", "p:a"]);
        let mut attributes = Vec::new();
        for attribute in ["y", "p:x", "x"] {
            if self.below(if attribute == "p:x" { 8 } else { 3 }) == 0 {
                attributes.push(format!("{attribute}='{}'", self.pick(&["1", "2", "t"])));
            }
        }
        if !has_prefix && (name.contains(':') || attributes.iter().any(|own| own.contains(':'))) {
            attributes.push("xmlns:p='u'".into());
            has_prefix = true;
        }
        if self.below(8) == 0 {
            attributes.push("xmlns='u'".into());
        }
        let mut content = String::new();
        for _ in 0..self.below(3) {
            content += &match self.below(if depth == 0 { 3 } else { 8 }) {
                0 => self.pick(&["1", "t", " "]).into(),
                1 => self.pick(&["<![CDATA[ ]]>", "<!-- -->", " "]).into(),
                2 => String::new(),
                _ => self.document(depth - 1, has_prefix),
            };
        }
        format!("<{name} {}>{content}</{name}>", attributes.join(" "))
    }

    /// A file's extension and its text.
    pub fn schema(&mut self) -> (&'static str, String) {
        match self.schemas {
            Schemas::Dtd => ("dtd", self.dtd()),
            Schemas::RelaxNg => ("rng", self.relax_ng()),
        }
    }

    fn dtd(&mut self) -> String {
        let mut text = String::new();
        for name in ["a", "b", "p:a"] {
            let content = self.pick(&[
                "ANY",
                "ANY",
                "(#PCDATA)",
                "(#PCDATA | a | b)*",
                "(a | b | p:a)*",
                "(a?, b*)",
                "EMPTY",
            ]);
            text += &format!("<!ELEMENT {name} {content}>\n");
            for attribute in ["x", "y", "p:x", "xmlns", "xmlns:p"] {
                let definition = match self.below(12) {
                    0 | 1 => continue,
                    2 => "CDATA #REQUIRED",
                    3 if attribute.starts_with("xmlns") => "CDATA #FIXED 'u'",
                    3 => "(1 | 2) #IMPLIED",
                    _ => "CDATA #IMPLIED",
                };
                text += &format!("<!ATTLIST {name} {attribute} {definition}>\n");
            }
        }
        text
    }

    fn relax_ng(&mut self) -> String {
        let either = "<choice><ref name='a'/><ref name='b'/></choice>";
        let mut text = format!(
            "<grammar xmlns='http://relaxng.org/ns/structure/1.0' \
             datatypeLibrary='http://www.w3.org/2001/XMLSchema-datatypes'><start>{either}</start>"
        );
        for name in ["a", "b"] {
            let names = match self.below(3) {
                0 => format!("<name ns=''>{name}</name>"),
                _ => {
                    format!("<choice><name ns=''>{name}</name><name ns='u'>{name}</name></choice>")
                }
            };
            text += &format!("<define name='{name}'><element>{names}");
            for attribute in ["name='x'", "name='y'", "name='x' ns='u'"] {
                let value = self.pick(&["<text/>", "<text/>", "<data type='integer'/>"]);
                let attribute = format!("<attribute {attribute}>{value}</attribute>");
                text += &match self.below(8) {
                    0 => String::new(),
                    1 => attribute,
                    _ => format!("<optional>{attribute}</optional>"),
                };
            }
            text += &match self.below(4) {
                0 => "<text/>".into(),
                1 => format!("<zeroOrMore>{either}</zeroOrMore>"),
                _ => format!("<mixed><zeroOrMore>{either}</zeroOrMore></mixed>"),
            };
            text += "</element></define>";
        }
        text + "</grammar>"
    }

    /// A pattern that is no single tree.
    pub fn pattern(&mut self) -> String {
        match self.below(5) {
            0 => format!("has-subtree({})", self.node(0)),
            1 => format!("has-subtree({}[])", self.attribute()),
            2 => format!("union({}, {})", self.node(1), self.node(1)),
            _ => format!("union({}, _[{}, _*])", self.node(1), self.attribute()),
        }
    }

    fn node(&mut self, depth: usize) -> String {
        let label = match (self.below(8), self.schemas) {
            (0, Schemas::Dtd) => "\"p:a\"",
            (0, Schemas::RelaxNg) => "\"{u}*\"",
            _ => self.pick(&["a", "a", "b", "_", "{a, b}", "(_ - a)"]),
        };
        let count = self.below(4);
        let items = self.items(count, depth);
        format!("{label}[{}]", items.join(", "))
    }

    /// Children of one element. They do not require one attribute twice, or a text after a text,
    /// since a tree of that shape has plain labels.
    pub fn items(&mut self, count: usize, depth: usize) -> Vec<String> {
        loop {
            let items: Vec<String> = (0..count).map(|_| self.item(depth)).collect();
            let required = |marks: &[&str]| {
                let is_leaf = |own: &&String| own.starts_with('"') && own.ends_with('"');
                let leaves = items.iter().filter(is_leaf);
                leaves.filter(|own| marks.iter().any(|mark| own.contains(mark))).count()
            };
            let kinds: [&[&str]; 3] = [&["@x", ":x", "}x"], &["@y"], &["#text", "=t"]];
            if kinds.iter().all(|marks| required(marks) <= 1) {
                return items;
            }
        }
    }

    pub fn item(&mut self, depth: usize) -> String {
        let item = match self.below(if depth == 0 { 6 } else { 8 }) {
            0 | 1 => return "_*".into(),
            2 | 3 => self.attribute().into(),
            4 => self
                .pick(&["\"#text\"", "\"#text: integer\"", "\"=t\"", "\"@*\"", "(_ - b)"])
                .into(),
            5 => self.pick(&["a", "b", "_"]).into(),
            _ => self.node(depth - 1),
        };
        item + self.pick(&["", "", "?", "*"])
    }

    pub fn attribute(&mut self) -> &'static str {
        match (self.below(8), self.schemas) {
            (0, Schemas::Dtd) => "\"@p:x\"",
            (0, Schemas::RelaxNg) => "\"@{u}x\"",
            _ => self.pick(&["\"@x\"", "\"@y\"", "\"@x=1\"", "\"@y: integer\""]),
        }
    }
}
