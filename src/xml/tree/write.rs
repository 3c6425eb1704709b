//! A tree as a document. Namespaces are declared where the labels need them, and elements are
//! indented where no text is around them.

use crate::base::excerpt;
use crate::term::{Node, Signature, Term};
use crate::xml::classes::{Label, Name};
use crate::xml::datatypes::{XML_NAMESPACE, is_name, is_ncname};

/// Deeper elements are indented no further.
const MOST_INDENTED: usize = 32;

enum Task<'t> {
    /// With its depth, unless it stands in text.
    Node(Node, Option<usize>),
    /// The end tag, its depth if it has a line, and the bindings that stay.
    End(&'t str, Option<usize>, usize),
}

struct Binding {
    prefix: String,
    uri: String,
    /// The tree has it as an attribute, so that a label without braces is in its namespace.
    is_written: bool,
}

#[derive(Default)]
struct Writer {
    out: String,
    scope: Vec<Binding>,
}

/// Fails with the reason if the tree is no document.
pub fn write_tree(term: &impl Term, root: Node, signature: &Signature) -> Result<String, String> {
    let label = |node: Node| {
        Label::parse(signature.alphabet.name(term.op(node).symbol().unwrap_or_default()))
    };
    let mut writer = Writer::default();
    writer.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    let Label::Element(name) = label(root) else { return Err("its root is no element".into()) };
    let entities = term
        .children(root)
        .filter_map(|child| if let Label::Entity(name) = label(child) { Some(name) } else { None });
    writer.doctype(name.written, &Vec::from_iter(entities))?;
    let mut tasks = vec![Task::Node(root, Some(0))];
    while let Some(task) = tasks.pop() {
        let (node, depth) = match task {
            Task::Node(node, depth) => (node, depth),
            Task::End(name, depth, bindings) => {
                writer.indent(depth);
                writer.out.extend(["</", name, ">"]);
                writer.scope.truncate(bindings);
                continue;
            }
        };
        let name = match label(node) {
            Label::Element(name) => name,
            Label::Text(text) if text.or("text").is_empty() => {
                writer.out.push_str("<!---->");
                continue;
            }
            Label::Text(text) => {
                writer.escape(text.or("text"), false)?;
                continue;
            }
            Label::Escaped(spaces) => {
                writer.out.extend(["<![CDATA[", &spaces, "]]>"]);
                continue;
            }
            _ => continue,
        };
        let (mut attributes, mut children, mut has_text) = (Vec::new(), Vec::new(), false);
        for child in term.children(node) {
            match label(child) {
                Label::Element(_) => children.push(child),
                leaf if term.children(child).next().is_some() => {
                    return Err(format!("`{}` has children", excerpt(&leaf.to_string())));
                }
                Label::Attribute(name, value) => attributes.push((name, value.or("").to_owned())),
                Label::Entity(_) => {}
                _ => {
                    children.push(child);
                    has_text = true;
                }
            }
        }
        let bindings = writer.scope.len();
        writer.indent(depth);
        writer.start_tag(name, &attributes)?;
        if children.is_empty() {
            writer.out.push_str("/>");
            writer.scope.truncate(bindings);
            continue;
        }
        writer.out.push('>');
        let depth = depth.filter(|_| !has_text);
        tasks.push(Task::End(name.written, depth, bindings));
        tasks.extend(
            children.into_iter().rev().map(|child| Task::Node(child, depth.map(|depth| depth + 1))),
        );
    }
    Ok(writer.out + "\n")
}

fn checked(name: &str) -> Result<&str, String> {
    if is_name(name) { Ok(name) } else { Err(format!("`{}` is no XML name", excerpt(name))) }
}

impl Writer {
    fn indent(&mut self, depth: Option<usize>) {
        self.out.extend(depth.into_iter().flat_map(|depth| {
            ["\n"].into_iter().chain(std::iter::repeat_n("  ", depth.min(MOST_INDENTED)))
        }));
    }

    fn doctype(&mut self, root: &str, entities: &[&str]) -> Result<(), String> {
        if !entities.is_empty() {
            self.out.extend(["\n<!DOCTYPE ", root, " [\n  <!NOTATION data SYSTEM \"data\">\n"]);
            for entity in entities {
                self.out.extend([
                    "  <!ENTITY ",
                    checked(entity)?,
                    " SYSTEM \"data\" NDATA data>\n",
                ]);
            }
            self.out.push_str("]>");
        }
        Ok(())
    }

    fn start_tag(&mut self, name: Name, attributes: &[(Name, String)]) -> Result<(), String> {
        self.out.extend(["<", checked(name.written)?]);
        let outside = self.scope.len();
        for (name, uri) in attributes {
            self.scope.extend(name.declared_prefix().map(|prefix| Binding {
                prefix: prefix.into(),
                uri: uri.clone(),
                is_written: true,
            }));
        }
        let is_ours = self.binding(name.prefix()).is_some_and(|binding| !binding.is_written);
        if let Some(uri) = name.uri.or((is_ours && name.prefix().is_empty()).then_some("")) {
            self.bind(name.prefix(), uri, outside)?;
        }
        let mut written = Vec::new();
        for (name, _) in attributes {
            let uri = name.uri.filter(|uri| !uri.is_empty());
            let prefix =
                if name.prefix().is_empty() { uri.map(|uri| self.prefix_for(uri)) } else { None };
            uri.map_or(Ok(()), |uri| {
                self.bind(prefix.as_deref().unwrap_or(name.prefix()), uri, outside)
            })?;
            checked(name.written)?;
            written.push(prefix.map_or_else(
                || name.written.to_owned(),
                |prefix| format!("{prefix}:{}", name.written),
            ));
        }
        written
            .iter()
            .zip(attributes)
            .try_for_each(|(name, (_, value))| self.attribute(name, value))?;
        written.sort_unstable();
        match written.array_windows().find(|[left, right]| left == right) {
            Some([twice, _]) => Err(format!("`{}` has two attributes `{twice}`", name.written)),
            None => Ok(()),
        }
    }

    fn binding(&self, prefix: &str) -> Option<&Binding> {
        self.scope.iter().rfind(|binding| binding.prefix == prefix)
    }

    /// Declares a prefix, unless it means that already. `outside` bindings are from other tags.
    fn bind(&mut self, prefix: &str, uri: &str, outside: usize) -> Result<(), String> {
        let known = if prefix == "xml" {
            XML_NAMESPACE
        } else {
            self.binding(prefix).map_or("", |binding| &binding.uri)
        };
        if known == uri {
            return Ok(());
        } else if self.scope[outside..].iter().any(|binding| binding.prefix == prefix) {
            return Err(format!("one tag needs a prefix for both {known} and {uri}"));
        }
        self.scope.push(Binding { prefix: prefix.into(), uri: uri.into(), is_written: false });
        self.attribute(
            &if prefix.is_empty() { "xmlns".into() } else { format!("xmlns:{prefix}") },
            uri,
        )
    }

    /// One that is bound to the namespace, or a free one after its last word.
    fn prefix_for(&self, uri: &str) -> String {
        let is_usable =
            |word: &&str| is_ncname(word) && !word.to_ascii_lowercase().starts_with("xml");
        let stem = uri.rsplit(['/', ':', '#']).find(is_usable).unwrap_or("ns");
        let mut candidates = (1u64..)
            .map(|number| if number == 1 { stem.to_owned() } else { format!("{stem}{number}") });
        let found =
            candidates.find(|prefix| self.binding(prefix).is_none_or(|binding| binding.uri == uri));
        found.filter(|_| uri != XML_NAMESPACE).unwrap_or_else(|| "xml".into())
    }

    fn attribute(&mut self, name: &str, value: &str) -> Result<(), String> {
        self.out.extend([" ", name, "=\""]);
        self.escape(value, true).map(|()| self.out.push('"'))
    }

    fn escape(&mut self, text: &str, is_attribute: bool) -> Result<(), String> {
        for character in text.chars() {
            match character {
                '&' => self.out.push_str("&amp;"),
                '<' => self.out.push_str("&lt;"),
                '>' => self.out.push_str("&gt;"),
                '"' if is_attribute => self.out.push_str("&quot;"),
                '\t' | '\n' if !is_attribute => self.out.push(character),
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
