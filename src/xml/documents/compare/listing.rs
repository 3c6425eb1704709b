//! The smallest documents of a language. One name and one value stand for each class.
//!
//! The engine can list the smallest binary trees of the automaton, but not all of those are in
//! normal form. Mostly enough of them are. Only otherwise is the automaton kept to the normal form
//! first, since that gives it a state for each last attribute, which is costly for a large schema.

use super::questions::unreal;
use super::witness::{Realised, Sides};
use crate::automaton::{Automaton, Trees};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Node, Quoting, Symbol, Term, to_text};
use crate::unranked::{EXTEND, LabelClasses};
use crate::xml::documents::language::{Documents, Made};
use crate::xml::documents::order::{self, Phase, Role};
use crate::xml::tree::Document;
use rustc_hash::FxHashSet;

/// The automaton of the language's trees in normal form, over the classes that are `kept`.
pub fn in_normal_form(
    language: &Documents,
    kept: &dyn Fn(Symbol) -> bool,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let automaton = &language.trees.automaton;
    let is_used = |class: Symbol| kept(class) && !automaton.sides_of(class).is_empty();
    let role = |class: Symbol| language.listed_role(class).filter(|_| is_used(class));
    let order = order::automaton(language.classes().alphabet(), &role, budget)?;
    automaton.intersect(&order, budget)?.trimmed(budget)
}

impl Documents {
    pub(super) fn sides<'a>(&'a self, budget: &'a Budget) -> Sides<'a> {
        let (left, checked) = (&self.trees.automaton, self.checked.as_deref());
        Sides { left, right: None, classes: self.classes(), checked, budget }
    }

    /// The role of a class, unless listings and counts leave the class out. Escaped white space
    /// makes no new document, just as other white space between elements does not. It counts only
    /// where a document could be in the language with it and not without.
    fn listed_role(&self, class: Symbol) -> Option<Role> {
        let reading = &self.classes().reading;
        let counts = reading.has_documents || (reading.is_mixed && self.made == Made::ByNegation);
        Some(Role::of(self.classes(), class)).filter(|&role| role != Role::Escape || counts)
    }

    /// The `count` smallest binary trees of an automaton over its classes. Only those in normal
    /// form are kept, with the elements first. The flag says whether the automaton has no more
    /// trees.
    fn smallest(
        &self,
        automaton: &Automaton,
        count: u64,
        budget: &Budget,
    ) -> Result<(Trees, bool), Stop> {
        let mut trees = automaton.enumerate(count, budget)?;
        let mut shapes: Vec<Option<(Role, Phase)>> = Vec::new();
        for node in Node::range(trees.dag.len()) {
            let shape = match *trees.dag.operands(node) {
                [parent, child] => match (shapes[parent], shapes[child]) {
                    (Some((Role::Element, phase)), Some((child, _))) => {
                        phase.after(child).map(|phase| (Role::Element, phase))
                    }
                    _ => None,
                },
                _ => {
                    let class = trees.dag.op(node).symbol().unwrap_or_default();
                    self.listed_role(class).map(|role| (role, Phase::START))
                }
            };
            shapes.push(shape);
        }
        let is_all = (trees.roots.len() as u64) < count;
        trees.roots.retain(|&root| shapes[root].is_some());
        trees.roots.sort_by_key(|&root| !matches!(shapes[root], Some((Role::Element, _))));
        Ok((trees, is_all))
    }

    /// Whether one of its first few documents has a class that passes `test`.
    pub(super) fn smallest_have(
        &self,
        test: &dyn Fn(Symbol) -> bool,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let (trees, _) = self.smallest(&self.trees.automaton, 1000, budget)?;
        let mut has: Vec<bool> = Vec::new();
        for node in Node::range(trees.dag.len()) {
            let own =
                trees.dag.op(node).symbol().is_some_and(|class| class != EXTEND && test(class));
            has.push(own || trees.dag.children(node).any(|child| has[child]));
        }
        Ok(trees.roots.iter().any(|&root| has[root]))
    }

    /// Its `count` smallest documents. Lone attributes and texts come after the elements.
    pub fn enumerate(&self, count: u64, budget: &Budget) -> Result<Vec<Document>, Refusal> {
        let (mut ordered, mut factor) = (None, 2u64);
        loop {
            let automaton = ordered.as_ref().unwrap_or(&self.trees.automaton);
            let (trees, is_all) = self.smallest(automaton, count.saturating_mul(factor), budget)?;
            if is_all || trees.roots.len() as u64 >= count {
                let documents = self.realised(&trees, count, budget)?;
                let are_elements = documents.iter().all(Document::is_element);
                if is_all || (documents.len() as u64 == count && are_elements) {
                    return Ok(documents);
                }
            }
            factor = factor.saturating_mul(8);
            if factor > 128 && ordered.is_none() {
                (ordered, factor) = (Some(in_normal_form(self, &|_| true, budget)?), 1);
            }
        }
    }

    /// The documents for the first `count` trees that have one.
    pub(super) fn realised(
        &self,
        trees: &Trees,
        count: u64,
        budget: &Budget,
    ) -> Result<Vec<Document>, Refusal> {
        let (sides, has_twins) = (self.sides(budget), self.classes().has_twins());
        let (mut documents, mut seen) = (Vec::new(), FxHashSet::default());
        for &root in &trees.roots {
            if documents.len() as u64 == count {
                break;
            }
            match sides.document(&trees.dag, root)? {
                Realised::Fit(document) => {
                    let tree = document.tree();
                    let text =
                        to_text(&**tree, Document::ROOT, tree.signature(), Quoting::STANDALONE);
                    if seen.insert(text) {
                        documents.push(document);
                    }
                }
                Realised::Unfit(_) if has_twins => {}
                Realised::Unfit(_) => return Err(unreal()),
            }
        }
        Ok(documents)
    }
}
