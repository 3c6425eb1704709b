//! What is wrong with a document, in words.

use super::arrange::Arranged;
use super::run::{Fault, Run};
use crate::base::limits::Stop;
use crate::base::one_of;
use crate::base::store::Id;
use crate::term::{Node, Symbol, Term};
use crate::unranked::Expected;
use crate::xml::classes::Class;
use crate::xml::documents::order::Role;
use crate::xml::name::Name;
use crate::xml::tree::{Document, Item};

/// The names that a sentence lists.
const MOST_LISTED: usize = 12;

fn clipped(text: &str, most: usize) -> String {
    let text: String =
        text.chars().take(most + 1).map(|c| if c.is_control() { ' ' } else { c }).collect();
    text.char_indices().nth(most).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

impl Run<'_> {
    /// `node` is the child or the attribute that is at fault, if one is.
    pub fn sentence(&self, fault: &Fault, node: Item) -> String {
        let element = self.open.last().map(|&class| match self.classes.class(class) {
            Class::Element(atom) if let Some(name) = atom.name() => format!("`{name}`"),
            _ => "this element".into(),
        });
        let (name, value) = match node {
            Item::Element(name) => (Some(name), ""),
            Item::Attribute(name, value) => (Some(name), value),
            Item::Text(text) => (None, text),
            Item::Escaped(_) | Item::Entity(_) => (None, ""),
        };
        let (written, value) =
            (clipped(name.map_or("", |name| name.written), 60), clipped(value, 40));
        let own = element.as_deref().unwrap_or("the root");
        match fault {
            Fault::Missing(attributes) => {
                let names = attributes.iter().map(|&class| self.name(class, None));
                let ending = if attributes.len() == 1 { "" } else { "s" };
                format!("{own} lacks the attribute{ending} {}", Vec::from_iter(names).join(" and "))
            }
            Fault::Attribute { is_known: true, .. } => {
                format!("{own} cannot have the attribute `{written}` beside its others")
            }
            Fault::Attribute { .. } => format!("{own} cannot have the attribute `{written}`"),
            Fault::Value(_, allowed) => {
                format!(
                    "the attribute `{written}` of {own} cannot be \"{value}\": expected {}",
                    self.values(allowed)
                )
            }
            Fault::Unfinished(expected) => {
                format!("{own} cannot end here: {}", self.expectation(expected, None))
            }
            Fault::Misplaced(class, expected) => {
                let expectation = self.expectation(expected, name);
                let takes_text = expected
                    .classes
                    .iter()
                    .any(|&class| Role::of(self.classes, class) == Role::Text);
                match Role::of(self.classes, *class) {
                    Role::Element if element.is_none() => {
                        format!("the root cannot be `{written}`: {expectation}")
                    }
                    Role::Element => format!("{own} cannot hold `{written}` here: {expectation}"),
                    _ if element.is_none() => {
                        format!(
                            "the root cannot be `{}`: {expectation}",
                            clipped(&node.to_string(), 60)
                        )
                    }
                    Role::Escape => {
                        format!("{own} cannot hold text, and to a DTD escaped white space is text")
                    }
                    _ if takes_text => {
                        format!("{own} cannot hold the text \"{value}\": {expectation}")
                    }
                    Role::Blank => {
                        format!("{own} cannot hold even white space or a comment: {expectation}")
                    }
                    _ => format!("{own} cannot hold text here: {expectation}"),
                }
            }
        }
    }

    /// A namespace is told only where it is what sets a name apart from the one that was `found`.
    fn name(&self, class: Symbol, found: Option<Name>) -> String {
        let (atom, noun) = match self.classes.class(class) {
            Class::Element(atom) => (atom, "element"),
            Class::Attribute(_, atom, _) => (atom, "name"),
            Class::Text { .. } | Class::Escape => return "text".into(),
        };
        let is_found = |local: &str| {
            !self.classes.reading.is_dtd() && found.is_some_and(|found| found.local == local)
        };
        match (atom.name().as_deref(), atom.uri.as_deref()) {
            (Some(local), Some("")) if is_found(local) => format!("`{local}` in no namespace"),
            (Some(local), Some(uri)) if is_found(local) => {
                format!("`{local}` in the namespace {uri}")
            }
            (Some(_), Some(uri)) if noun == "name" && !uri.is_empty() => {
                format!("`{}`", atom.spelled(true, false))
            }
            (Some(local), _) => format!("`{local}`"),
            (None, Some(uri)) if !uri.is_empty() => format!("another {noun} of {uri}"),
            (None, _) => format!("another {noun}"),
        }
    }

    fn values(&self, siblings: &[Symbol]) -> String {
        let values = self.classes.values(siblings).to_string();
        clipped(
            values
                .strip_prefix("tokenized{")
                .and_then(|inner| inner.strip_suffix('}'))
                .unwrap_or(&values),
            200,
        )
    }

    fn expectation(&self, Expected { classes, may_end }: &Expected, found: Option<Name>) -> String {
        let of = |kinds: &[Role]| {
            Vec::from_iter(
                classes
                    .iter()
                    .copied()
                    .filter(|&class| kinds.contains(&Role::of(self.classes, class))),
            )
        };
        let mut names: Vec<String> =
            of(&[Role::Element]).into_iter().map(|class| self.name(class, found)).collect();
        // The name that was found, in another namespace, is the likeliest to be meant.
        names.sort_by_key(|name| (!name.contains("` in "), !name.starts_with('`')));
        names.dedup();
        let more = names.len().saturating_sub(MOST_LISTED);
        names.truncate(MOST_LISTED);
        names.extend((more > 0).then(|| format!("{more} more")));
        if !of(&[Role::Text]).is_empty() {
            let texts = of(&[Role::Text, Role::Blank]);
            let is_any = self.classes.siblings(texts[0]).all(|class| texts.contains(&class));
            names.push(if is_any {
                "text".into()
            } else {
                format!("text in {}", self.values(&texts))
            });
        }
        // Only a pattern has a lone attribute as its root.
        let is_attribute = |class: &Symbol| Role::of(self.classes, *class).is_attribute();
        let attributes: Vec<Symbol> = classes.iter().copied().filter(is_attribute).collect();
        for siblings in
            self.classes.by_name(&attributes).take(MOST_LISTED).filter(|_| self.open.is_empty())
        {
            names.push(format!(
                "an attribute {} in {}",
                self.name(siblings[0], None),
                self.values(siblings)
            ));
        }
        names.extend(may_end.then(|| "its end".into()));
        if names.is_empty() {
            "nothing is allowed there".into()
        } else {
            format!("expected {}", one_of(names))
        }
    }

    /// The element in which a document first goes wrong, and how. The document must be the normal
    /// form of `arranged`. If `is_shallow`, what is inside the root's children does not count.
    pub fn first_fault(
        &mut self,
        document: &Document,
        arranged: &Arranged,
        is_shallow: bool,
    ) -> Result<Option<(Node, String)>, Stop> {
        self.clear();
        let (tree, classes) = (document.tree(), self.classes);
        let class = |node: Node| arranged.nodes[node].class;
        let role = |node: Node| Role::of(classes, class(node));
        let (mut path, mut next) = (Vec::<Node>::new(), 0);
        loop {
            let mut culprit = Node::new(next);
            let fault = match path.last() {
                Some(&open) if open.index() + tree.subtree_size(open) == next => {
                    let fault = self.end()?;
                    path.pop_if(|_| fault.is_none());
                    culprit = open;
                    fault
                }
                None if next > 0 => return Ok(None),
                _ if role(culprit) != Role::Element => {
                    next += 1;
                    self.text(class(culprit))?
                }
                Some(_) if is_shallow => {
                    next += tree.subtree_size(culprit);
                    self.skip(class(culprit))?
                }
                _ => {
                    let children = tree.children(culprit);
                    let attributes: Vec<Node> =
                        children.take_while(|&child| role(child).is_attribute()).collect();
                    let fault =
                        self.start(class(culprit), attributes.iter().map(|&own| class(own)))?;
                    if self.open.len() > path.len() {
                        path.push(culprit);
                    }
                    next += 1 + attributes.len();
                    if let Some(number) = fault.as_ref().and_then(Fault::attribute) {
                        culprit = attributes[number];
                    }
                    fault
                }
            };
            if let Some(fault) = fault {
                let sentence = self.sentence(&fault, document.item(culprit));
                return Ok(Some((path.last().copied().unwrap_or(culprit), sentence)));
            }
        }
    }
}
