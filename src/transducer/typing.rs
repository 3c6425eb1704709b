//! Type checking: is every output of every tree of one language in another?
//!
//! The image need not be regular, but a preimage always is. So the question is turned round: is some
//! input in the preimage of the *complement*? `behaviour` builds that preimage along the inputs, and
//! complements only as far as the outputs lead. The search ends at the first bad input.
//!
//! A linear transducer has a regular image, and the engine decides an inclusion without
//! determinising. That is the quicker way, and the preimage then only has to find an input for the
//! one bad output.

use super::behaviour::{Behaviours, Keep};
use super::rules::Transducer;
use super::runs::ImageFailure;
use crate::automaton::{Automaton, Draft, State};
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Node, Signature, Term, Witness};

/// An input, and an output of it that is not allowed.
pub struct IllTyped {
    pub input: Witness,
    pub output: Witness,
}

impl Transducer {
    pub fn ill_typed(
        &self,
        inputs: &Automaton,
        allowed: &Automaton,
        budget: &Budget,
    ) -> Result<Option<IllTyped>, Stop> {
        let inputs = &*inputs.trim(budget)?;
        let mut stopped = None;
        if self.copying().is_some() {
            match self.ill_typed_by_preimage(inputs, allowed, budget) {
                // The image may be regular all the same, and then be the easier way.
                Err(stop @ Stop::Exceeded { .. }) => stopped = Some(stop),
                answer => return answer,
            }
        }
        let image = match (self.image(inputs, budget), stopped) {
            (Ok(image), _) => image,
            (Err(_), Some(stop)) | (Err(ImageFailure::Stopped(stop)), None) => return Err(stop),
            (Err(ImageFailure::Copies { .. }), None) => {
                return self.ill_typed_by_preimage(inputs, allowed, budget);
            }
        };
        let Some(output) = image.outside(allowed, budget)? else { return Ok(None) };
        let alphabet = Alphabet::union(&self.inputs, inputs.alphabet());
        let sources = self.preimage(&automaton_of(&output, budget)?, &alphabet, budget)?;
        match inputs.intersect(&sources, budget)?.smallest_tree(budget)? {
            Some(input) => Ok(Some(IllTyped { input, output })),
            None => self.ill_typed_by_preimage(inputs, allowed, budget),
        }
    }

    pub(super) fn ill_typed_by_preimage(
        &self,
        inputs: &Automaton,
        allowed: &Automaton,
        budget: &Budget,
    ) -> Result<Option<IllTyped>, Stop> {
        let allowed = &*allowed.trim(budget)?;
        let mut behaviours = Behaviours::new(self, [inputs, allowed], Keep::Least, budget)?;
        let mut found = None;
        behaviours.explore(&mut |behaviours, _, _, item| {
            found = behaviours.root_output(item, false).map(|output| (item, output));
            Ok(found.is_none())
        })?;
        Ok(found.map(|(item, output)| IllTyped {
            input: Witness {
                signature: Signature::of(inputs.alphabet()),
                dag: behaviours.input_trees,
                root: behaviours.inputs[item],
            },
            output: Witness {
                signature: Signature::of(&self.outputs),
                dag: behaviours.output_trees,
                root: output,
            },
        }))
    }
}

/// The automaton of one tree, with a state for each distinct subtree.
fn automaton_of(tree: &Witness, budget: &Budget) -> Result<Automaton, Stop> {
    let mut draft = Draft::default();
    draft.alphabet = Alphabet::clone(&tree.signature.alphabet);
    for node in Node::range(tree.root.index() + 1) {
        let state = draft.fresh_state();
        let children: Vec<State> = tree.dag.children(node).map(|child| State(child.0)).collect();
        if let Some(symbol) = tree.dag.op(node).symbol() {
            draft.rule(symbol, &children, state);
        }
    }
    draft.set_final(State(tree.root.0));
    draft.finish_trimmed(budget)
}
