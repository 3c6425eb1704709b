//! The cause of last resort, for a content that has changed in no way that has a name.
//!
//! Its id holds a digest of both contents. So accepting it accepts this edit, and no later one.

use super::local::{Difference, Local};
use crate::base::Refusal;
use crate::base::store::Id;
use crate::xml::direct::derive::Reach;
use crate::xml::direct::models::{Model, ModelId, Takes};
use crate::xml::direct::naming::digest;
use crate::xml::direct::words::Word;

impl Local<'_, '_> {
    pub(super) fn changed_content(&mut self, word: Word) -> Result<(), Refusal> {
        let models = &mut self.search.grammar.models;
        let typed = models.restrict(self.typed, models.letters(self.left));
        let mut parts = vec![self.fingerprint(self.left), self.fingerprint(typed)];
        // Where a child has several types, the change may lie in which of them goes where.
        let grammar = &self.search.grammar;
        let leaves = grammar.models.leaves(&[typed], grammar.models.elements, Reach::Anywhere);
        let mut rivals = Vec::new();
        for (_, leaves) in grammar.models.classes(&leaves, grammar.models.elements) {
            rivals.extend(
                Some(grammar.types(&leaves)).filter(|types| types.len() > 1).into_iter().flatten(),
            );
        }
        for of in rivals {
            parts.push(self.fingerprint(self.search.grammar.contents[of]));
        }
        parts[2..].sort_unstable();
        parts.dedup();
        self.allowance.covers_all = true;
        self.found.push(Difference {
            change: format!("changed-content:{}", digest(&parts.concat())),
            sentence: "the attributes and children can no longer be combined in all the old ways"
                .into(),
            subject: None,
            word,
        });
        Ok(())
    }

    /// A digest of a model by its names, which does not depend on the order of the declarations.
    fn fingerprint(&mut self, model: ModelId) -> String {
        if let Some(known) = self.fingerprints.get(&model) {
            return known.clone();
        }
        let shape = self.search.grammar.models[model].clone();
        let mut parts: Vec<String> =
            shape.parts().iter().map(|&own| self.fingerprint(own)).collect();
        if !matches!(shape, Model::Sequence(_)) {
            parts.sort_unstable();
        }
        let grammar = &self.search.grammar;
        let head = match shape {
            Model::Leaf(leaf) => {
                if let Takes::Attribute(set) | Takes::Data(set) = leaf.takes {
                    parts.push(grammar.strings[set].to_string());
                }
                &self.names
                    [grammar.letters.plainest(grammar.models.sets.members(leaf.letters)).index()]
            }
            Model::Empty => "empty",
            Model::Nothing | Model::Choice(_) => "|",
            Model::Sequence(_) => ",",
            Model::Interleave(_) => "&",
            Model::Star(_) => "*",
        };
        let fingerprint = digest(&format!("{head}({})", parts.join(" ")));
        self.fingerprints.insert(model, fingerprint.clone());
        fingerprint
    }
}
