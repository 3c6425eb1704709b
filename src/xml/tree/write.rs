//! Writes a [`Document`] as XML.
//!
//! Namespaces are declared where the names need them. Elements are indented, except where text is
//! around them, since white space would change the text there.

use super::bindings::Bindings;
use super::document::{Document, Item};
use crate::base::excerpt;
use crate::term::Node;
use crate::xml::datatypes::is_name;
use crate::xml::name::Name;

/// Deeper elements are indented no further.
const MOST_INDENTED: usize = 32;

/// A step of the walk. A depth is `None` where nothing is indented.
enum Task<'d> {
    Node(Node, Option<usize>),
    EndTag(&'d str, Option<usize>),
}

#[derive(Default)]
struct XmlWriter {
    out: String,
    bindings: Bindings,
}

impl Document {
    /// Fails with the reason if XML cannot hold it.
    pub fn to_xml(&self) -> Result<String, String> {
        let Item::Element(root) = self.item(Document::ROOT) else {
            return Err("its root is no element".into());
        };
        let mut writer = XmlWriter::default();
        writer.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
        writer.doctype(root.written, &Vec::from_iter(self.entities()))?;
        let mut tasks = vec![Task::Node(Document::ROOT, Some(0))];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Node(node, depth) => match self.item(node) {
                    Item::Element(name) => writer.element(self, node, name, depth, &mut tasks)?,
                    Item::Text("") => writer.out.push_str("<!---->"),
                    Item::Text(text) => writer.escape(text, false)?,
                    Item::Escaped(spaces) => writer.out.extend(["<![CDATA[", spaces, "]]>"]),
                    Item::Attribute(..) | Item::Entity(_) => {}
                },
                Task::EndTag(name, depth) => {
                    writer.indent(depth);
                    writer.out.extend(["</", name, ">"]);
                    writer.bindings.leave();
                }
            }
        }
        Ok(writer.out + "\n")
    }
}

fn checked(name: &str) -> Result<&str, String> {
    if is_name(name) { Ok(name) } else { Err(format!("`{}` is no XML name", excerpt(name))) }
}

impl XmlWriter {
    /// Writes the start tag, and leaves the rest of the element as tasks.
    fn element<'d>(
        &mut self,
        document: &'d Document,
        node: Node,
        name: Name<'d>,
        depth: Option<usize>,
        tasks: &mut Vec<Task<'d>>,
    ) -> Result<(), String> {
        let (mut attributes, mut children, mut has_text) = (Vec::new(), Vec::new(), false);
        for (child, item) in document.children(node) {
            match item {
                Item::Element(_) => children.push(child),
                Item::Attribute(name, value) => attributes.push((name, value)),
                Item::Text(_) | Item::Escaped(_) => {
                    children.push(child);
                    has_text = true;
                }
                Item::Entity(_) => {}
            }
        }

        self.indent(depth);
        self.out.extend(["<", checked(name.written)?]);
        let tag = self.bindings.enter(name, &attributes)?;
        for (declaration, uri) in &tag.implied {
            self.attribute(declaration, uri)?;
        }
        for (number, &(name, value)) in attributes.iter().enumerate() {
            checked(name.written)?;
            self.attribute(tag.written(number, name), value)?;
        }
        if children.is_empty() {
            self.out.push_str("/>");
            self.bindings.leave();
            return Ok(());
        }

        self.out.push('>');
        let depth = depth.filter(|_| !has_text);
        tasks.push(Task::EndTag(name.written, depth));
        for child in children.into_iter().rev() {
            tasks.push(Task::Node(child, depth.map(|depth| depth + 1)));
        }
        Ok(())
    }

    fn indent(&mut self, depth: Option<usize>) {
        if let Some(depth) = depth {
            self.out.push('\n');
            self.out.extend(std::iter::repeat_n("  ", depth.min(MOST_INDENTED)));
        }
    }

    fn doctype(&mut self, root: &str, entities: &[&str]) -> Result<(), String> {
        if entities.is_empty() {
            return Ok(());
        }
        self.out.extend(["\n<!DOCTYPE ", root, " [\n  <!NOTATION data SYSTEM \"data\">\n"]);
        for entity in entities {
            self.out.extend(["  <!ENTITY ", checked(entity)?, " SYSTEM \"data\" NDATA data>\n"]);
        }
        self.out.push_str("]>");
        Ok(())
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.out.extend([" ", name, "=\""]);
        self.escape(value, true)?;
        self.out.push('"');
        Ok(())
    }

    fn escape(&mut self, text: &str, is_attribute: bool) -> Result<(), String> {
        for character in text.chars() {
            match character {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' if is_attribute => self.out.push_str("&quot;"),
                '\t' | '\n' if !is_attribute => self.out.push(character),
                // A reader would turn these into spaces or line feeds, or they are invisible.
                '\t' | '\n' | '\r' | '\u{7f}'..='\u{9f}' => {
                    self.out.push_str(&format!("&#{};", u32::from(character)))
                }
                ..' ' | '\u{fffe}' | '\u{ffff}' => {
                    return Err(format!("XML cannot hold U+{:04X}", u32::from(character)));
                }
                _ => self.out.push(character),
            }
        }
        Ok(())
    }
}
