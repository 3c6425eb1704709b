//! Homomorphisms and transducers as values, and each operation on them once.

use super::kinds::Language;
use super::tree::Tree;
use crate::base::limits::{Budget, Stop};
use crate::base::{Refusal, excerpt};
use crate::term::{Alphabet, Witness};
use crate::transducer::{
    Derivation, Direction, Flaw, Homomorphism, IllTyped, ImageFailure, Obstacle, Quality,
    Transducer,
};
use crate::xml::Spelling;
use std::sync::Arc;

/// What takes ranked trees to ranked trees.
#[derive(Clone)]
pub enum Mapping {
    Homomorphism(Arc<Homomorphism>),
    Transducer(Arc<Transducer>),
}

impl Mapping {
    /// A transducer from another tool's file, whose names are plain labels however they are spelled.
    pub fn imported(mut transducer: Transducer) -> Arc<Transducer> {
        let is_plain = |own: &Alphabet| {
            own.symbols().all(|symbol| Spelling::of(own.name(symbol)) == Spelling::Word)
        };
        if !is_plain(&transducer.inputs) || !is_plain(&transducer.outputs) {
            Arc::make_mut(&mut transducer.inputs).has_plain_labels = true;
            Arc::make_mut(&mut transducer.outputs).has_plain_labels = true;
        }
        Arc::new(transducer)
    }

    pub fn noun(&self) -> &'static str {
        match self {
            Mapping::Homomorphism(_) => "a homomorphism",
            Mapping::Transducer(_) => "a transducer",
        }
    }

    /// The symbols that its rules read, and those that they write.
    pub fn alphabets(&self) -> (&Alphabet, &Arc<Alphabet>) {
        match self {
            Mapping::Homomorphism(homomorphism) => (&homomorphism.sources, &homomorphism.targets),
            Mapping::Transducer(transducer) => (&transducer.inputs, &transducer.outputs),
        }
    }

    /// The transducer that does its work on the trees over `inputs`.
    pub fn on(&self, inputs: &Arc<Alphabet>) -> Arc<Transducer> {
        self.directed(inputs, Direction::BottomUp)
    }

    /// A homomorphism can run in either direction, and a transducer keeps its own.
    pub fn directed(&self, inputs: &Arc<Alphabet>, direction: Direction) -> Arc<Transducer> {
        match self {
            Mapping::Homomorphism(homomorphism) => Arc::new(homomorphism.over(inputs, direction)),
            Mapping::Transducer(transducer) => Arc::clone(transducer),
        }
    }

    /// The output of a ranked tree, if it has exactly one.
    pub fn only_output(&self, tree: &Tree, budget: &Budget) -> Result<Option<Witness>, Stop> {
        let (tree, transducer) = (tree.term(), self.on(&tree.term().signature().alphabet));
        Ok(Derivation::new(&transducer, tree, budget)?.into_only_output())
    }

    /// Whether it has a rule that copies for some symbol that the trees of a ranked language have.
    pub fn copies_in(&self, language: &Language, budget: &Budget) -> Result<bool, Stop> {
        let automaton = language.engine().trim(budget)?;
        let used = automaton.alphabet().filtered(|symbol| !automaton.sides_of(symbol).is_empty());
        Ok(self.on(&Arc::new(used)).flaw(Quality::Linear, budget)?.is_some())
    }

    /// All outputs of the trees of a language. If a rule copies, the language must be finite.
    pub fn image(&self, language: &Language, budget: &Budget) -> Result<Language, Refusal> {
        let automaton = &language.as_ranked(self.noun())?.automaton;
        let transducer = self.on(automaton.alphabet());
        match transducer.image(automaton, budget) {
            Ok(image) => Ok(Language::ranked(image)),
            Err(ImageFailure::Stopped(stop)) => Err(stop.into()),
            Err(ImageFailure::Copies { rule, argument }) => {
                let reason = self.describe(&transducer, &Flaw::Copies { rule, argument });
                Err(Refusal::Said(
                    format!("{reason}, so the image need not be regular"),
                    "it still has an `image` of a finite language and a `preimage` of any, and \
                     `check image(T, L) <= M` is always answered",
                ))
            }
        }
    }

    /// The trees with an output in the language. They are over `alphabet` and the symbols of a
    /// transducer's rules. Without one, a homomorphism has its left sides and the language's other
    /// symbols.
    pub fn preimage(
        &self,
        language: &Language,
        alphabet: Option<&Arc<Alphabet>>,
        budget: &Budget,
    ) -> Result<Language, Refusal> {
        let automaton = &language.as_ranked(self.noun())?.automaton;
        let alphabet = match (self, alphabet) {
            (Mapping::Homomorphism(_), Some(alphabet)) => Arc::clone(alphabet),
            (Mapping::Homomorphism(own), None) => {
                own.preimage_alphabet(automaton.alphabet()).into()
            }
            (Mapping::Transducer(own), Some(alphabet)) => Alphabet::union(&own.inputs, alphabet),
            (Mapping::Transducer(own), None) => Arc::clone(&own.inputs),
        };
        Ok(Language::ranked(self.on(&alphabet).preimage(automaton, &alphabet, budget)?))
    }

    /// A tree of `inputs` with an output that is not in `allowed`, if there is one.
    pub fn ill_typed(
        &self,
        inputs: &Language,
        allowed: &Language,
        budget: &Budget,
    ) -> Result<Option<IllTyped>, Refusal> {
        let inputs = &inputs.as_ranked(self.noun())?.automaton;
        let transducer = self.on(inputs.alphabet());
        let allowed = allowed.with_ranks(&transducer.outputs, budget)?;
        Ok(transducer.ill_typed(inputs, allowed.engine(), budget)?)
    }

    /// Why it lacks a quality, if it does.
    pub fn flaw(&self, quality: Quality, budget: &Budget) -> Result<Option<String>, Stop> {
        let transducer = self.on(&Arc::new(self.alphabets().0.clone()));
        Ok(transducer.flaw(quality, budget)?.map(|flaw| self.describe(&transducer, &flaw)))
    }

    /// A homomorphism's rules were written without their state, so they go by their symbols.
    fn describe(&self, transducer: &Transducer, flaw: &Flaw) -> String {
        let (rule, verb, argument) = match (self, flaw) {
            (Mapping::Homomorphism(_), &Flaw::Copies { rule, argument }) => {
                (rule, "copies", argument)
            }
            (Mapping::Homomorphism(_), &Flaw::Deletes { rule, argument }) => {
                (rule, "deletes", argument)
            }
            _ => return transducer.describe(flaw),
        };
        let rule = &transducer.rules()[rule];
        let (symbol, variable) = (transducer.inputs.name(rule.symbol), rule.variable(argument));
        format!("the rule for `{}` {verb} `{}`", excerpt(symbol), excerpt(&variable))
    }

    /// What does this and then `second`. A homomorphism that comes before a transducer reads the
    /// symbols of `alphabet` too.
    pub fn then(
        &self,
        second: &Mapping,
        alphabet: Option<&Arc<Alphabet>>,
        budget: &Budget,
    ) -> Result<Mapping, Refusal> {
        let (one, other) = match (self, second) {
            (Mapping::Homomorphism(one), Mapping::Homomorphism(other)) => {
                return Ok(Mapping::Homomorphism(Arc::new(one.then(other, budget)?)));
            }
            (Mapping::Homomorphism(one), Mapping::Transducer(other)) => {
                let mut inputs = one.sources.clone();
                inputs.absorb(&other.inputs);
                inputs.absorb(alphabet.unwrap_or(&other.inputs));
                (self.directed(&Arc::new(inputs), other.direction), Arc::clone(other))
            }
            (Mapping::Transducer(one), _) => {
                (Arc::clone(one), second.directed(&one.outputs, one.direction))
            }
        };
        match one.obstacle(&other, budget)? {
            None => {}
            Some(Obstacle::Directions) => {
                let [first, second] = [one, other].map(|own| own.direction.name());
                return Err(Refusal::Said(
                    format!(
                        "the first transducer is {first} and the second {second}, and only two of one kind compose"
                    ),
                    APPLY_IN_TURN,
                ));
            }
            Some(Obstacle::Neither([(wanted, flaw), (other_wanted, other_flaw)])) => {
                return Err(Refusal::Said(
                    format!(
                        "{} transducers compose if the first is {} or the second is {}, but in \
                         the first {}, and in the second {}",
                        one.direction.name(),
                        wanted.name(),
                        other_wanted.name(),
                        self.describe(&one, &flaw),
                        second.describe(&other, &other_flaw),
                    ),
                    APPLY_IN_TURN,
                ));
            }
        }
        let both = one.composed(&other, budget)?;
        // A top-down one has only the states that are called, and trimming it could end its totality.
        Ok(Mapping::Transducer(Arc::new(match both.direction {
            Direction::TopDown => both,
            Direction::BottomUp => both.trimmed(budget)?,
        })))
    }
}

const APPLY_IN_TURN: &str =
    "apply them in turn, as in `image(U, image(T, t))` or `preimage(T, preimage(U, L))`";
