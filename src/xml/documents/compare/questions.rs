//! The questions that a document answers: inclusion, emptiness and universality.

use super::search::Search;
use super::witness::{Realised, Sides, costs, optional};
use crate::automaton::{Automaton, Builder};
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::unranked::{Aligned, LabelClasses};
use crate::xml::documents::language::Documents;
use crate::xml::documents::make::exact::of_shape;
use crate::xml::documents::validate::arrange::Placed;
use crate::xml::tree::{Document, Item};
use std::borrow::Cow;

/// How many trees that are no real documents one search may find and set aside.
const MOST_SET_ASIDE: usize = 200;

impl Documents {
    /// A document of this language that `other` rejects, if there is one.
    pub fn outside(&self, other: &Documents, budget: &Budget) -> Result<Option<Document>, Refusal> {
        let Aligned { automata: [left, right], classes } =
            self.trees.aligned(&other.trees, budget)?;
        let checked = self.checked.as_deref();
        let sides = Sides { left: &left, right: Some(&right), classes: &classes, checked, budget };
        let Some(mut found) = find(sides, &left, &right)? else { return Ok(None) };
        for has_ids in [true, false] {
            if sides.lacks_ids(&found) {
                let other = sides.narrowed(has_ids).and_then(|left| find(sides, &left, &right));
                let other = optional(other)?.flatten().filter(|other| !sides.lacks_ids(other));
                found = other.unwrap_or(found);
            }
        }
        Ok(Some(found))
    }

    pub fn smallest_document(&self, budget: &Budget) -> Result<Option<Document>, Refusal> {
        let nothing = Builder::new(self.classes().alphabet(), budget).finish();
        self.outside(&self.with(nothing), budget)
    }

    pub fn rejected_document(&self, budget: &Budget) -> Result<Option<Document>, Refusal> {
        Documents::new(self.trees.with(self.universe(budget)?)).outside(self, budget)
    }
}

/// The cheapest document that `left` accepts and `right` refuses.
fn find(sides: Sides, left: &Automaton, right: &Automaton) -> Result<Option<Document>, Refusal> {
    let (classes, budget, mut left) = (sides.classes, sides.budget, Cow::Borrowed(left));
    for _ in 0..MOST_SET_ASIDE {
        let search = Search::run([&left, right], costs(classes), false, budget)?;
        let element = search.refused.first().map(|refused| refused.tree.node);
        let Some(root) = element.or(search.refused_leaf) else { return Ok(None) };
        let unfit = match sides.document(&search.dag, root)? {
            Realised::Fit(document) => return Ok(Some(document)),
            Realised::Unfit(document) if sides.classes.has_twins() => document,
            Realised::Unfit(_) => break,
        };
        // The written names and the declarations settle the namespaces. So of all the trees that
        // differ from this document in their namespaces alone, only its own is real, and that is no
        // witness.
        let arranged = classes.arrange(&unfit, budget)?;
        let twins = |node: Placed| match arranged.item(node, &unfit) {
            Item::Attribute(_, value) => classes.twins(node.class, value),
            _ => classes.twins(node.class, ""),
        };
        let twins = of_shape(&arranged, classes, &twins, budget)?;
        left = Cow::Owned(left.difference(&twins, budget)?.trimmed(budget)?);
    }
    Err(unreal())
}

/// The refusal for a tree of classes that no document was found for.
pub fn unreal() -> Refusal {
    Refusal::Said(
        "the answer depends on where an attribute of an unknown name stands among the others, \
         or on how namespaces are declared"
            .into(),
        "attributes are sorted by name, so put `\"@*\"*` on both sides of such a one",
    )
}
