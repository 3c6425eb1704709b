//! A tree as a schema sees it. The attributes come first, sorted by name. White space is a child
//! only where it is the only one, and namespace declarations are attributes only to a DTD.

use super::classes::Classes;
use super::label::{Label, Name};
use super::names::Reading;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::base::store::Id;
use crate::term::{Expression, Node, Ranking, Symbol, Term};
use crate::xml::datatypes::{XML_NAMESPACE, is_blank};
use rustc_hash::FxHashMap;

pub struct Arranged {
    pub tree: Expression,
    /// That of each node.
    pub classes: Vec<Symbol>,
    /// The unparsed entities that the document declares.
    pub entities: Vec<String>,
}

enum Task<'t> {
    Enter(Node),
    /// Puts back what a prefix meant outside an element.
    Restore(&'t str, Option<String>),
}

pub fn no_document(fault: String) -> Refusal {
    Refusal::Said(
        format!("this tree is no document: {fault}"),
        "`help xml` says how documents are trees",
    )
}

impl Classes {
    pub fn arrange(&self, tree: &Expression, budget: &Budget) -> Result<Arranged, Refusal> {
        if !matches!(Label::parse(tree.label(Expression::ROOT)), Label::Element(_)) {
            return Err(no_document("its root is no element".into()));
        }
        let (mut nodes, mut classes, mut entities) =
            (Vec::<(Node, usize)>::new(), Vec::new(), Vec::new());
        let mut scope: FxHashMap<&str, String> =
            [("", String::new()), ("xml", XML_NAMESPACE.into())].into_iter().collect();
        let mut tasks = vec![Task::Enter(Expression::ROOT)];
        while let Some(task) = tasks.pop() {
            budget.spend(32)?;
            let node = match task {
                Task::Enter(node) => node,
                Task::Restore(prefix, uri) => {
                    _ = uri.map_or(scope.remove(prefix), |uri| scope.insert(prefix, uri));
                    continue;
                }
            };
            let label = Label::parse(tree.label(node));
            let (mut attributes, mut children) = (Vec::new(), Vec::new());
            for child in tree.children(node) {
                let label = Label::parse(tree.label(child));
                if tree.subtree_size(child) > 1 && !matches!(label, Label::Element(_)) {
                    return Err(no_document(format!("`{label}` has children")));
                }
                match label {
                    Label::Attribute(name, value) => {
                        let declared = name.declared_prefix();
                        tasks.extend(declared.map(|prefix| {
                            Task::Restore(prefix, scope.insert(prefix, value.or("").into()))
                        }));
                        attributes.extend(
                            (declared.is_none() || self.reading == Reading::Dtd)
                                .then_some((name, value, child)),
                        );
                    }
                    Label::Entity(name) => entities.push(name.to_owned()),
                    label => children.push((label, child)),
                }
            }
            let namespaces = |prefix: &str| scope.get(prefix).map(String::as_str);
            classes.push(match &label {
                Label::Element(name) => self.element(self.resolved(*name, &scope, false)?),
                Label::Escaped(spaces) if self.reading != Reading::Dtd => {
                    self.text(spaces, &namespaces)
                }
                Label::Text(value) => self.text(value.or("text"), &namespaces),
                _ => self.text("text", &namespaces),
            });
            self.drop_spacing(&mut children)?;
            nodes.push((node, attributes.len() + children.len()));
            let mut sorted = Vec::new();
            for (name, value, child) in attributes {
                let name = self.resolved(name, &scope, true)?;
                sorted.push((
                    self.attribute_key(name),
                    self.attribute(name, value.or(""), &namespaces),
                    child,
                ));
            }
            sorted.sort_unstable();
            if let Some([(_, _, twice), _]) =
                sorted.array_windows().find(|[left, right]| left.0 == right.0)
            {
                return Err(no_document(format!(
                    "`{label}` has `{}` and another of that name",
                    tree.label(*twice)
                )));
            }
            nodes.extend(sorted.iter().map(|&(_, _, child)| (child, 0)));
            classes.extend(sorted.iter().map(|&(_, class, _)| class));
            tasks.extend(children.iter().rev().map(|&(_, child)| Task::Enter(child)));
        }
        let is_same = nodes.len() == tree.size()
            && nodes.iter().enumerate().all(|(at, (node, _))| node.index() == at);
        let tree = match is_same && tree.signature().is_unranked() {
            true => tree.clone(),
            false => Expression::from_labels(
                Ranking::Document,
                nodes.iter().map(|&(node, count)| (tree.label(node), count)),
            ),
        };
        Ok(Arranged { tree, classes, entities })
    }

    /// A label without braces has the namespace that is in scope.
    fn resolved<'a>(
        &self,
        name: Name<'a>,
        scope: &'a FxHashMap<&str, String>,
        is_attribute: bool,
    ) -> Result<Name<'a>, Refusal> {
        let declared = match name.prefix() {
            "" if is_attribute => Some(""),
            prefix => scope.get(prefix).map(String::as_str),
        };
        match name.uri.or(declared) {
            None if self.reading == Reading::RelaxNg => {
                Err(no_document(format!("the prefix of `{}` is not declared", name.written)))
            }
            uri => Ok(Name { uri, ..name }),
        }
    }

    fn drop_spacing(&self, children: &mut Vec<(Label, Node)>) -> Result<(), Refusal> {
        let is_text = |label: &Label| !matches!(label, Label::Element(_));
        if let Some([(first, _), _]) =
            children.array_windows().find(|[left, right]| is_text(&left.0) && is_text(&right.0))
        {
            return Err(no_document(format!("more text follows `{first}`")));
        }
        if children.len() > 1 {
            children.retain(|(label, _)| match label {
                Label::Text(value) => !is_blank(value.or("text")),
                Label::Escaped(_) => self.reading == Reading::Dtd,
                _ => true,
            });
        }
        Ok(())
    }
}
