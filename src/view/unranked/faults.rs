//! Where a tree goes wrong, and what could have stood there.

use super::naming::label;
use crate::base::limits::{Budget, Stop};
use crate::base::one_of;
use crate::render::Text;
use crate::term::name::spelled_label;
use crate::term::{Expression, Node, Term};
use crate::unranked::{Expected, LabelClasses, Labels, Membership, Rejection};
use crate::xml::{Document, Item, Validation};

/// The labels that a sentence lists, and the nodes of a path that it spells.
const MOST_LISTED: usize = 12;
const LONGEST_PATH: usize = 6;

/// The node at which a tree goes wrong, and how.
pub type Fault = (Option<Node>, Text<'static>);

pub fn in_tree(membership: &Membership, budget: &Budget) -> Result<Option<Fault>, Stop> {
    let Some(rejection) = membership.rejection(budget)? else { return Ok(None) };
    let node = rejection.misplaced.or(rejection.path.last().copied());
    Ok(Some((node, reason(&rejection, &membership.tree, &membership.language.classes))))
}

pub fn in_document(validation: &Validation, budget: &Budget) -> Result<Option<Fault>, Stop> {
    let Some((nodes, sentence)) = validation.rejection(budget)? else { return Ok(None) };
    let document = validation.normal_form();
    let reason = if nodes.len() > 1 {
        let place = path(&nodes, document.tree(), &|node| short_label(document, node));
        Text::from("at ").then(place).words(format!(", {sentence}"))
    } else {
        sentence.into()
    };
    Ok(Some((nodes.last().copied(), reason)))
}

/// The label of a document's node. An element goes without its namespace.
pub fn short_label(document: &Document, node: Node) -> Text<'static> {
    match document.item(node) {
        Item::Element(name) => label(name.written).clipped(80),
        _ => label(document.tree().label(node)).clipped(80),
    }
}

fn reason(rejection: &Rejection, tree: &Expression, labels: &Labels) -> Text<'static> {
    let name = |node: Node| label(tree.label(node)).clipped(80);
    let (place, expected) = (path(&rejection.path, tree, &name), &rejection.expected);
    let fault = match (rejection.path.last(), rejection.misplaced) {
        (Some(&parent), Some(child)) => {
            let number = 1 + tree.children(parent).take_while(|&other| other != child).count();
            Text::from(format!("child {number} of "))
                .then(place)
                .words(" cannot be ")
                .then(name(child))
        }
        (Some(&node), None) => match tree.children(node).last() {
            Some(last) => place.words(" cannot end after ").then(name(last)),
            None => place.words(" cannot be empty"),
        },
        (None, _) => Text::from("the root cannot be ").then(name(Expression::ROOT)),
    };
    fault.words(format!(": {}", expectation(expected, labels)))
}

/// `S/VP/NP(2)`, where a number counts the siblings with that label.
fn path(nodes: &[Node], tree: &Expression, name: &dyn Fn(Node) -> Text<'static>) -> Text<'static> {
    let first = nodes.len().saturating_sub(LONGEST_PATH);
    let mut text = Text::default().sign(if first > 0 { "…/" } else { "" });
    for (level, &node) in nodes.iter().enumerate().skip(first) {
        text = text.sign(if level > first { "/" } else { "" }).then(name(node));
        let siblings =
            level.checked_sub(1).into_iter().flat_map(|above| tree.children(nodes[above]));
        let earlier = siblings.take_while(|&other| other != node);
        let before = earlier.filter(|&other| tree.label(other) == tree.label(node)).count();
        if before > 0 {
            text = text.words(format!("({})", before + 1));
        }
    }
    text
}

fn expectation(expected: &Expected, labels: &Labels) -> String {
    let Expected { classes, may_end } = expected;
    let listed = |names: Vec<&str>| {
        let mut listed: Vec<String> =
            names.iter().take(MOST_LISTED).map(|name| spelled_label(name).into()).collect();
        listed.extend(
            (names.len() > MOST_LISTED).then(|| format!("{} more", names.len() - MOST_LISTED)),
        );
        listed
    };
    let mut choices = listed(classes.iter().filter_map(|&class| labels.sole(class)).collect());
    if classes.iter().any(|&class| labels.sole(class).is_none()) {
        let others = labels.all().filter(|class| classes.binary_search(class).is_err());
        choices = match listed(others.filter_map(|class| labels.sole(class)).collect()) {
            others if others.is_empty() => vec!["more children, with any label".into()],
            others => vec![format!("any label but {}", one_of(others))],
        };
    }
    choices.extend(may_end.then(|| "its end".into()));
    if choices.is_empty() {
        "the language is empty".into()
    } else {
        format!("expected {}", one_of(choices))
    }
}
