//! Where a tree goes wrong, and what could have stood there.

use super::naming::{label, short_label};
use crate::base::limits::{Budget, Stop};
use crate::base::one_of;
use crate::render::Text;
use crate::term::name::spelled_label;
use crate::term::{Expression, Node, Term};
use crate::unranked::{Cause, Expected, Labels, Membership, Rejection};

/// The labels that a sentence lists, and the nodes of a path that it spells.
const MOST_LISTED: usize = 12;
const LONGEST_PATH: usize = 6;

/// Why the tree is rejected, if it is.
pub fn rejection(membership: &Membership, budget: &Budget) -> Result<Option<Text<'static>>, Stop> {
    Ok(membership
        .rejection(budget)?
        .map(|rejection| reason(&rejection, &membership.tree, &membership.language.labels)))
}

pub fn reason(rejection: &Rejection, tree: &Expression, labels: &Labels) -> Text<'static> {
    let name = |node: Node| label(tree.label(node)).clipped(80);
    let place = path(&rejection.path, tree);
    let expected = match &rejection.cause {
        Cause::Said(sentence) if rejection.path.len() > 1 => {
            return Text::from("at ").then(place).words(format!(", {sentence}"));
        }
        Cause::Said(sentence) => return sentence.clone().into(),
        Cause::Expected(expected) => expected,
    };
    let fault = match (rejection.path.last(), rejection.misplaced) {
        (Some(&father), Some(child)) => {
            let number = 1 + tree.children(father).take_while(|&other| other != child).count();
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
fn path(nodes: &[Node], tree: &Expression) -> Text<'static> {
    let first = nodes.len().saturating_sub(LONGEST_PATH);
    (first..nodes.len()).fold(
        Text::default().sign(if first > 0 { "…/" } else { "" }),
        |text, level| {
            let node = nodes[level];
            let siblings =
                level.checked_sub(1).into_iter().flat_map(|above| tree.children(nodes[above]));
            let before = siblings
                .take_while(|&other| other != node)
                .filter(|&other| tree.label(other) == tree.label(node))
                .count();
            let text =
                text.sign(if level > first { "/" } else { "" }).then(short_label(tree, node));
            if before > 0 { text.words(format!("({})", before + 1)) } else { text }
        },
    )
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
        let others = labels.classes().filter(|class| classes.binary_search(class).is_err());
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
