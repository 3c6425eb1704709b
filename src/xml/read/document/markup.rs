//! Writes events back as markup, so that an included document can be read in place as an entity is.
//!
//! Reading the markup gives the same events again. Entities are already expanded in it, since the
//! including document does not know them.

use super::tag::Attribute;

#[derive(Default)]
pub struct Markup {
    pub text: String,
    /// How many elements are open.
    pub depth: usize,
}

impl Markup {
    /// Writes a start tag. It declares the prefixes of `bindings`, unless an attribute does.
    pub fn start<'a>(
        &mut self,
        name: &str,
        attributes: impl Iterator<Item = Attribute<'a>>,
        mut bindings: Vec<(&str, &str)>,
    ) {
        self.text.extend(["<", name]);
        for attribute in attributes {
            bindings.retain(|&(prefix, _)| Some(prefix) != attribute.name.declared_prefix());
            self.attribute(attribute.name.written, attribute.value);
        }
        bindings.sort_unstable();
        bindings.dedup();
        for (prefix, uri) in bindings {
            let colon = if prefix.is_empty() { "" } else { ":" };
            self.attribute(&["xmlns", colon, prefix].concat(), uri);
        }
        self.text.push('>');
        self.depth += 1;
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.text.extend([" ", name, "=\""]);
        for c in value.chars() {
            match c {
                '\t' => self.text.push_str("&#9;"),
                '\n' => self.text.push_str("&#10;"),
                '\r' => self.text.push_str("&#13;"),
                _ => self.character(c),
            }
        }
        self.text.push('"');
    }

    pub fn characters(&mut self, text: &str, is_escaped: bool) {
        if is_escaped {
            self.text.push_str("<![CDATA[]]>");
        }
        for c in text.chars() {
            self.character(c);
        }
    }

    fn character(&mut self, c: char) {
        match c {
            '<' => self.text.push_str("&lt;"),
            '>' => self.text.push_str("&gt;"),
            '&' => self.text.push_str("&amp;"),
            '"' => self.text.push_str("&quot;"),
            _ => self.text.push(c),
        }
    }

    pub fn end(&mut self, name: &str, is_void: bool) {
        self.text.extend([if is_void { "</" } else { "<!----></" }, name, ">"]);
        self.depth -= 1;
    }
}
