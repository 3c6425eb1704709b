//! Checks what any element of a schema may carry, and tracks what it inherits.
//!
//! The attributes `ns`, `datatypeLibrary` and `xml:base` hold for all that an element contains. The
//! specification copies them down the tree. Here a [`Context`] is passed down instead.

use super::graph::{MOST_NESTED, too_deep};
use crate::base::limits::{Budget, Limit, Stop};
use crate::base::{Diagnostic, excerpt, nearest, one_of};
use crate::xml::datatypes::{is_blank, is_ncname, is_space};
use crate::xml::read::document::Node;
use crate::xml::read::locate::{Address, scheme};
use std::cell::Cell;
use std::rc::Rc;
use unicode_normalization::char::is_combining_mark;

pub const NAMESPACE: &str = "http://relaxng.org/ns/structure/1.0";

/// Adds up the memory that a schema leads to. A short schema can need much, since a file counts
/// each time it is included, and a namespace each time a name copies it.
pub struct Meter<'a> {
    budget: &'a Budget,
    words: Cell<u64>,
}

impl<'a> Meter<'a> {
    pub fn new(budget: &'a Budget) -> Meter<'a> {
        Meter { budget, words: Cell::new(0) }
    }

    pub fn charge(&self, words: u64) -> Result<(), Stop> {
        self.words.update(|before| before + words);
        self.budget.allow_words(Limit::Nodes, self.words.get(), "the size of the schema")
    }

    pub fn copy(&self, uri: &str) -> Result<String, Stop> {
        self.charge(uri.len() as u64).map(|()| uri.to_owned())
    }
}

#[derive(Clone)]
pub struct Context<'a> {
    pub meter: &'a Meter<'a>,
    pub ns: &'a str,
    pub library: &'a str,
    pub base: Rc<Address>,
    /// The innermost grammar, and the one around it.
    pub grammar: Option<usize>,
    pub parent: Option<usize>,
    pub depth: usize,
}

impl<'a> Context<'a> {
    /// Checks the attributes and the text of `node`, and returns the context within it.
    pub fn enter(&self, node: Node<'a>) -> Result<Context<'a>, Diagnostic> {
        if self.depth >= MOST_NESTED {
            return Err(too_deep(&node.place()));
        }
        check_attributes(node)?;
        check_content(node)?;
        let library = node.attribute("datatypeLibrary");
        if let Some(library) =
            library.filter(|library| !library.is_empty() && !is_absolute_uri(library))
        {
            return Err(
                node.error(format!("`{}` is no absolute URI without a fragment", excerpt(library)))
            );
        }
        Ok(Context {
            ns: node.attribute("ns").unwrap_or(self.ns),
            library: library.unwrap_or(self.library),
            base: node
                .base()
                .map_or_else(|| Rc::clone(&self.base), |base| self.base.join(base).into()),
            depth: self.depth + 1,
            ..*self
        })
    }
}

fn check_attributes(node: Node) -> Result<(), Diagnostic> {
    let own: &[&str] = match node.local() {
        "element" | "attribute" | "ref" | "parentRef" | "param" => &["name"],
        "define" => &["name", "combine"],
        "start" => &["combine"],
        "data" | "value" => &["type"],
        "externalRef" | "include" => &["href"],
        _ => &[],
    };
    let allowed = || own.iter().copied().chain(["ns", "datatypeLibrary"]);
    let is_stray = |&[uri, local, _]: &[&str; 3]| {
        uri == NAMESPACE || (uri.is_empty() && allowed().all(|name| name != local))
    };
    let Some([_, name, _]) = node.attributes().find(is_stray) else { return Ok(()) };
    Err(node
        .error(format!("`{}` takes no attribute `{}`", node.local(), excerpt(name)))
        .suggest(nearest(name, allowed()), "an annotation needs a namespace of its own"))
}

fn check_content(node: Node) -> Result<(), Diagnostic> {
    let name = node.local();
    let (stray, allowed) = match name {
        "name" | "value" | "param" => (node.all_children().next(), "only text"),
        _ if !is_blank(node.text()) => {
            let text = excerpt(node.text().trim_matches(is_space));
            return Err(node.error(format!("`{name}` may not hold the text `{text}`")));
        }
        "ref" | "parentRef" | "externalRef" | "empty" | "text" | "notAllowed" => {
            (node.children().next(), "nothing")
        }
        _ => return Ok(()),
    };
    stray.map_or(Ok(()), |child| Err(child.error(format!("`{name}` may hold {allowed}"))))
}

/// Whether `text` is an absolute URI without a fragment (RFC 2396). Characters that a URI forbids
/// are allowed, since RELAX NG escapes them first.
pub fn is_absolute_uri(text: &str) -> bool {
    let is_escape = |after: &str| after.bytes().take(2).filter(u8::is_ascii_hexdigit).count() == 2;
    scheme(text).is_some_and(|scheme| text.len() > scheme.len() + 1)
        && !text.contains('#')
        && text.split('%').skip(1).all(is_escape)
}

/// Makes the error for an element that is none of those `allowed`. `what` describes them.
pub fn misplaced(node: Node, what: &str, allowed: &[&str]) -> Diagnostic {
    node.error(format!("expected {what}, but found `{}`", excerpt(node.local()))).suggest(
        nearest(node.local(), allowed.iter().copied()),
        format!("write {}", one_of(allowed)),
    )
}

pub fn required<'a>(node: Node<'a>, attribute: &str) -> Result<&'a str, Diagnostic> {
    let missing = || node.error(format!("`{}` needs the attribute `{attribute}`", node.local()));
    node.attribute(attribute).ok_or_else(missing)
}

/// The value of an attribute that is required and holds a name without a colon.
pub fn identifier<'a>(node: Node<'a>, attribute: &str) -> Result<&'a str, Diagnostic> {
    ncname(node, required(node, attribute)?.trim_matches(is_space))
}

/// Checks a name without a colon. RELAX NG rests on XML before its fifth edition, where no name
/// starts with a combining mark.
pub fn ncname<'a>(node: Node, text: &'a str) -> Result<&'a str, Diagnostic> {
    if is_ncname(text) && !text.starts_with(is_combining_mark) {
        return Ok(text);
    }
    Err(node.error(format!("`{}` is not a name that may stand here", excerpt(text))))
}

/// Collects the children of `node`, and fails if there are none. `what` describes the missing one.
pub fn some<'a>(
    node: Node,
    children: impl Iterator<Item = Node<'a>>,
    what: &str,
) -> Result<Vec<Node<'a>>, Diagnostic> {
    let children: Vec<_> = children.collect();
    if children.is_empty() {
        Err(node.error(format!("`{}` needs {what}", node.local())))
    } else {
        Ok(children)
    }
}

/// Refuses whatever is left of the children of `node`.
pub fn no_more<'a>(node: Node, mut rest: impl Iterator<Item = Node<'a>>) -> Result<(), Diagnostic> {
    let Some(extra) = rest.next() else { return Ok(()) };
    Err(extra.error(format!(
        "expected the end of `{}`, but found `{}`",
        node.local(),
        excerpt(extra.local())
    )))
}
