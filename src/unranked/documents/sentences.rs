//! What is wrong with a document, in words.

use super::order::Kind;
use super::run::{Fault, Run};
use crate::base::limits::Stop;
use crate::base::one_of;
use crate::base::store::Id;
use crate::term::{Expression, Node, Symbol, Term};
use crate::unranked::validator::Expected;
use crate::xml::classes::{Atom, Class, Label, Name};

/// The names that a sentence lists.
const MOST_LISTED: usize = 12;

fn clipped(text: &str, most: usize) -> String {
    let text: String =
        text.chars().take(most + 1).map(|c| if c.is_control() { ' ' } else { c }).collect();
    text.char_indices().nth(most).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

impl Run<'_> {
    /// `node` is the child or the attribute that is at fault, if one is.
    pub fn sentence(&self, fault: &Fault, node: &Label) -> String {
        let element = self.open.last().map(|&class| match self.classes.class(class) {
            Class::Element(Atom { local: Some(local), .. }) => format!("`{local}`"),
            _ => "this element".into(),
        });
        let (name, value) = match node {
            Label::Element(name) => (Some(*name), ""),
            Label::Attribute(name, value) => (Some(*name), value.or("")),
            Label::Text(value) => (None, value.or("text")),
            _ => (None, ""),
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
                    .any(|&class| Kind::of(self.classes, class) == Kind::Text);
                match Kind::of(self.classes, *class) {
                    Kind::Element if element.is_none() => {
                        format!("the root cannot be `{written}`: {expectation}")
                    }
                    Kind::Element => format!("{own} cannot hold `{written}` here: {expectation}"),
                    _ if takes_text => {
                        format!("{own} cannot hold the text \"{value}\": {expectation}")
                    }
                    Kind::Blank => {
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
            Class::Text { .. } => return "text".into(),
        };
        match (atom.local.as_deref(), atom.uri.as_deref()) {
            (Some(local), Some("")) if found.is_some_and(|found| found.local == local) => {
                format!("`{local}` in no namespace")
            }
            (Some(local), Some(uri)) if found.is_some_and(|found| found.local == local) => {
                format!("`{local}` in the namespace {uri}")
            }
            (Some(_), Some(uri)) if noun == "name" && !uri.is_empty() => {
                format!("`{}`", atom.name(true))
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
        let of = |kinds: &[Kind]| {
            Vec::from_iter(
                classes
                    .iter()
                    .copied()
                    .filter(|&class| kinds.contains(&Kind::of(self.classes, class))),
            )
        };
        let mut names: Vec<String> =
            of(&[Kind::Element]).into_iter().map(|class| self.name(class, found)).collect();
        // The name that was found, in another namespace, is the likeliest to be meant.
        names.sort_by_key(|name| (!name.contains("` in "), !name.starts_with('`')));
        names.dedup();
        let more = names.len().saturating_sub(MOST_LISTED);
        names.truncate(MOST_LISTED);
        names.extend((more > 0).then(|| format!("{more} more")));
        if !of(&[Kind::Text]).is_empty() {
            let texts = of(&[Kind::Text, Kind::Blank]);
            let is_any = self.classes.siblings(texts[0]).all(|class| texts.contains(&class));
            names.push(if is_any {
                "text".into()
            } else {
                format!("text in {}", self.values(&texts))
            });
        }
        names.extend(may_end.then(|| "its end".into()));
        if names.is_empty() {
            "nothing is allowed there".into()
        } else {
            format!("expected {}", one_of(names))
        }
    }

    /// The element of an arranged tree in which it first goes wrong, and how. If `is_shallow`, what
    /// is inside the root's children does not count.
    pub fn tree(
        &mut self,
        tree: &Expression,
        classes: &[Symbol],
        is_shallow: bool,
    ) -> Result<Option<(Node, String)>, Stop> {
        self.clear();
        let (mut path, mut next) = (Vec::<Node>::new(), 0);
        let documents = self.classes;
        let kind = |node: Node| Kind::of(documents, classes[node.index()]);
        loop {
            let node = Node::new(next);
            let fault = match path.last() {
                Some(&open) if open.index() + tree.subtree_size(open) == next => {
                    let fault = self.end()?;
                    path.pop_if(|_| fault.is_none());
                    fault.map(|fault| (open, fault))
                }
                None if next > 0 => return Ok(None),
                Some(_) if is_shallow || kind(node) != Kind::Element => {
                    next += tree.subtree_size(node);
                    let class = classes[node.index()];
                    if kind(node) == Kind::Element { self.skip(class)? } else { self.text(class)? }
                        .map(|fault| (node, fault))
                }
                _ => {
                    let count =
                        tree.children(node).take_while(|&child| kind(child).is_attribute()).count();
                    let fault =
                        self.start(classes[next], classes[next + 1..][..count].iter().copied())?;
                    path.extend((self.open.len() > path.len()).then_some(node));
                    next += 1 + count;
                    let culprit = |fault: &Fault| {
                        fault
                            .attribute()
                            .map_or(node, |number| Node::new(node.index() + 1 + number))
                    };
                    fault.map(|fault| (culprit(&fault), fault))
                }
            };
            if let Some((culprit, fault)) = fault {
                let sentence = self.sentence(&fault, &Label::parse(tree.label(culprit)));
                return Ok(Some((path.last().copied().unwrap_or(culprit), sentence)));
            }
        }
    }
}
