//! A newcomer's first query is `NP[DT, NN]`, and it finds nothing: in a treebank a tag is no leaf,
//! since its word stands under it. This looks for that slip.

use crate::automaton::State;
use crate::base::{Diagnostic, excerpt};
use crate::term::Symbol;
use crate::term::name::spelled_label;
use crate::unranked::{LabelClasses, Labels, Unranked};
use rustc_hash::FxHashSet;

/// A warning if the language asks for a leaf whose label is only a tag in `head`, which is the
/// start of the treebank. The automaton must be indexed.
pub fn leaf_hint(language: &Unranked, head: &str) -> Option<Diagnostic> {
    let (mut tags, mut leaves) = (FxHashSet::default(), FxHashSet::default());
    // Each piece starts after a `(`, so its first word is a label. The head may end within the
    // last.
    for piece in head.split('(').skip(1) {
        let (own, after) = piece.split_once(')').unzip();
        let mut words = own.unwrap_or(piece).split_whitespace().peekable();
        let label = words.next();
        let is_leaf = own.is_some() && words.peek().is_none();
        if is_leaf {
            leaves.extend(label)
        } else {
            tags.extend(label)
        }
        leaves.extend(words.chain(after.unwrap_or_default().split([')', ' ', '\n', '\t', '\r'])));
    }

    let (automaton, labels) = (&language.automaton, &language.classes);
    let states =
        |class: Symbol| automaton.sides_of(class).iter().flat_map(|&side| automaton.targets(side));
    // A state that other labels reach too belongs to a wildcard.
    let is_asked_as_leaf = |class: Symbol| {
        let is_own = |state: &&State| !states(Labels::OTHER).any(|other| other == *state);
        let takes_children =
            |state: &State| automaton.uses(*state).iter().any(|own| own.argument.place == 0);
        states(class).any(|state| is_own(&state))
            && !states(class).filter(is_own).any(takes_children)
    };
    let mut named = labels.all().filter_map(|class| Some((class, labels.sole(class)?)));
    let (_, tag) = named.find(|&(class, label)| {
        tags.contains(label) && !leaves.contains(label) && is_asked_as_leaf(class)
    })?;
    let tag = excerpt(&spelled_label(tag)).into_owned();
    let warning = Diagnostic::warning(format!(
        "the pattern asks for a leaf `{tag}`, but in this treebank `{tag}` has children"
    ));
    Some(warning.help(format!(
        "a tag has its word under it: write `{tag}[_]`, or `{tag}[_*]` for any children"
    )))
}
