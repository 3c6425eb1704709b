//! The language of one document.
//!
//! It has that document and no other spelling of it: the prefixes and the declarations are fixed,
//! and so are the namespaces. So it lies within just those languages that accept the document.

use crate::automaton::{Automaton, Draft, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Node, Symbol};
use crate::unranked::{EXTEND, LabelClasses, Stepwise};
use crate::xml::classes::{Atom, Classes, Reading, Test};
use crate::xml::datatypes::Values;
use crate::xml::documents::language::Documents;
use crate::xml::documents::validate::arrange::{Arranged, Origin, Placed};
use crate::xml::name::Name;
use crate::xml::tree::{Bindings, Document, Item, no_document};
use rustc_hash::FxHashSet;

impl Documents {
    /// The language of `document`. The nodes that are `open`, which must be in order, have any of
    /// their values in place of the one in the document.
    pub fn of_document(
        document: &Document,
        open: &[(Node, Values)],
        budget: &Budget,
    ) -> Result<Documents, Refusal> {
        let open_values = |node: Node| {
            open.binary_search_by_key(&node, |&(own, _)| own).ok().map(|place| &open[place].1)
        };
        let tests = tests(document, &open_values, budget)?;
        let reading = Reading::of_documents();
        let classes = Classes::new(reading, Vec::new(), &[], &Vec::from_iter(&tests), budget)?;
        let choices = |node: Placed| match node.origin {
            Origin::Node(own) if let Some(values) = open_values(own) => {
                classes.siblings_within(node.class, values)
            }
            Origin::Node(_) | Origin::Implied(_) => vec![node.class],
        };
        let automaton = of_shape(&classes.arrange(document, budget)?, &classes, &choices, budget)?;
        Ok(Documents::new(Stepwise::new(automaton, classes)))
    }
}

/// A test for each name and value in the document, the implied declarations included.
fn tests<'a>(
    document: &Document,
    open_values: &dyn Fn(Node) -> Option<&'a Values>,
    budget: &Budget,
) -> Result<Vec<Test>, Refusal> {
    let values = |node, value| open_values(node).cloned().unwrap_or_else(|| Values::exactly(value));
    #[allow(clippy::mutable_key_type, reason = "a set caches its machine, which no hash looks at")]
    let mut tests = FxHashSet::default();
    let (mut bindings, mut ends) = (Bindings::default(), Vec::<usize>::new());
    for (node, item) in document.items() {
        budget.spend(64)?;
        while ends.pop_if(|end| *end <= node.index()).is_some() {
            bindings.leave();
        }
        let (element, children) = match item {
            Item::Element(name) => (name, Vec::from_iter(document.children(node))),
            Item::Attribute(..) if node == Document::ROOT => {
                (Name::new(None, "element"), vec![(node, item)])
            }
            Item::Text(text) | Item::Escaped(text) => {
                tests.insert(Test::Text(values(node, text)));
                continue;
            }
            Item::Attribute(..) | Item::Entity(_) => continue,
        };
        let (mut nodes, mut attributes) = (Vec::new(), Vec::new());
        for (child, item) in children {
            if let Item::Attribute(name, value) = item {
                nodes.push(child);
                attributes.push((name, value));
            }
        }
        let tag = bindings.enter(element, &attributes).map_err(no_document)?;
        ends.push(node.index() + document.tree().subtree_size(node));
        tests.insert(Test::Element(Atom::exact(bindings.element(element.written), false)));
        for (number, &(name, value)) in attributes.iter().enumerate() {
            let atom = Atom::exact(bindings.attribute(tag.written(number, name)), true);
            tests.insert(Test::Attribute(atom, values(nodes[number], value)));
        }
        for (name, uri) in &tag.implied {
            tests.insert(Test::Attribute(Atom::written(name, true), Values::exactly(uri)));
        }
    }
    Ok(Vec::from_iter(tests))
}

/// The automaton of the trees with the shape of `arranged`, and one of its `choices` at each node.
pub fn of_shape(
    arranged: &Arranged,
    classes: &Classes,
    choices: &dyn Fn(Placed) -> Vec<Symbol>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut draft = Draft::default();
    draft.alphabet = Alphabet::clone(classes.alphabet());
    // Going backwards, the states of a node's children are on top, with the first child topmost.
    let mut finished: Vec<State> = Vec::new();
    for &node in arranged.nodes.iter().rev() {
        budget.spend(16)?;
        let mut state = match choices(node)[..] {
            [only] => draft.nested(only, &[]),
            ref several => {
                let state = draft.fresh_state();
                for &class in several {
                    draft.rule(class, &[], state);
                }
                state
            }
        };
        for child in finished.drain(finished.len() - node.children as usize..).rev() {
            state = draft.nested(EXTEND, &[state, child]);
        }
        finished.push(state);
    }
    draft.set_final(finished[0]);
    draft.finish(budget)
}
