//! Tree transducers.

use super::error::within;
use super::expression::{imported, read};

use super::textbook::plain_text;
use super::{Automaton, Error, Homomorphism, Tree};
use crate::base::limits::{Budget, Limits};
use crate::base::{Diagnostic, Refusal};
use crate::formats::Imported;
use crate::language::{Mapping, Value};
use crate::resolve::Role;
use crate::transducer::{self as inner, Direction, Quality};
use crate::view;
use std::sync::Arc;
use std::{fmt, str};

/// A top-down or a bottom-up tree transducer. It is read with [`str::parse`], and prints in a form
/// that reads back.
///
/// ```
/// # use eqta::{Automaton, Limits, Transducer};
/// let limits = Limits::default();
/// let double: Transducer = "transducer { initial q; q(g(x)) -> f(q(x), q(x)); q(a) -> a }".parse()?;
/// let inputs = Automaton::parse("g(a)*a", &limits)?;
/// let combs = Automaton::parse("f(a, c)*c .c a", &limits)?;
/// let (input, output) = double.type_error(&inputs, &combs, &limits)?.unwrap();
/// assert_eq!(input.to_string(), "g(g(a))");
/// assert_eq!(output.to_string(), "f(f(a, a), f(a, a))");
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Transducer(pub(super) Arc<inner::Transducer>);

impl Transducer {
    /// Reads the text of a Tiburon tree-to-tree transducer, without its weights.
    pub fn import(text: &str, limits: &Limits) -> Result<Transducer, Error> {
        match imported(text, None, limits)? {
            Imported::Transducer(transducer) => Ok(Transducer(Mapping::imported(transducer))),
            _ => Err(Error::new(Diagnostic::error("this is no transducer"))),
        }
    }

    fn mapping(&self) -> Mapping {
        Mapping::Transducer(Arc::clone(&self.0))
    }

    fn has(&self, quality: Quality) -> bool {
        let limits = Limits { max_rules: u64::MAX, ..Limits::default() };
        matches!(self.0.flaw(quality, &Budget::new(&limits)), Ok(None))
    }

    /// Whether it has initial states. Otherwise it is bottom-up, and has final ones.
    pub fn is_top_down(&self) -> bool {
        self.0.direction == Direction::TopDown
    }

    /// Whether no two rules have the same left side, and there is at most one initial state.
    pub fn is_deterministic(&self) -> bool {
        self.has(Quality::Deterministic)
    }

    /// Whether no rule copies a variable.
    pub fn is_linear(&self) -> bool {
        self.has(Quality::Linear)
    }

    /// Whether no rule drops a variable.
    pub fn is_nondeleting(&self) -> bool {
        self.has(Quality::Nondeleting)
    }

    /// Whether every left side over its input symbols has a rule.
    pub fn is_total(&self) -> bool {
        self.has(Quality::Total)
    }

    /// The language of the outputs of one tree.
    pub fn outputs(&self, tree: &Tree, limits: &Limits) -> Result<Automaton, Error> {
        let image = |budget: &Budget| -> Result<_, Refusal> {
            let language = Value::of_tree(tree.0.clone()).language(budget)?;
            language.map(|language| self.mapping().image(&language, budget)).transpose()
        };
        let no_tree = || Error::new(Diagnostic::error("this is no tree"));
        within(limits, image)?.map(Automaton).ok_or_else(no_tree)
    }

    /// The outputs of a language's trees. It also fails if a rule copies infinitely many trees.
    pub fn image(&self, language: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.mapping().image(&language.0, budget)).map(Automaton)
    }

    /// The trees over its input symbols that have some output in the language.
    pub fn preimage(&self, language: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.mapping().preimage(&language.0, None, budget)).map(Automaton)
    }

    /// A tree of `inputs` and an output of it that is not in `allowed`, if there are such.
    pub fn type_error(
        &self,
        inputs: &Automaton,
        allowed: &Automaton,
        limits: &Limits,
    ) -> Result<Option<(Tree, Tree)>, Error> {
        type_error(&self.mapping(), inputs, allowed, limits)
    }

    /// The transducer that does this one and then `second`. It fails unless Baker's conditions hold.
    pub fn compose(&self, second: &Transducer, limits: &Limits) -> Result<Transducer, Error> {
        let both = within(limits, |budget| self.mapping().then(&second.mapping(), None, budget))?;
        Ok(Transducer(both.on(&self.0.inputs)))
    }
}

impl Homomorphism {
    /// A tree of `inputs` and its image, if some image is not in `allowed`.
    pub fn type_error(
        &self,
        inputs: &Automaton,
        allowed: &Automaton,
        limits: &Limits,
    ) -> Result<Option<(Tree, Tree)>, Error> {
        type_error(&Mapping::Homomorphism(Arc::clone(&self.0)), inputs, allowed, limits)
    }

    /// The homomorphism that does this one and then `second`.
    pub fn compose(&self, second: &Homomorphism, limits: &Limits) -> Result<Homomorphism, Error> {
        within(limits, |budget| self.0.then(&second.0, budget))
            .map(|both| Homomorphism(both.into()))
    }
}

fn type_error(
    mapping: &Mapping,
    inputs: &Automaton,
    allowed: &Automaton,
    limits: &Limits,
) -> Result<Option<(Tree, Tree)>, Error> {
    within(limits, |budget| -> Result<_, Refusal> {
        let Some(found) = mapping.ill_typed(&inputs.0, &allowed.0, budget)? else {
            return Ok(None);
        };
        Ok(Some((
            Tree::of(found.input.written_out(budget)?),
            Tree::of(found.output.written_out(budget)?),
        )))
    })
}

impl str::FromStr for Transducer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Transducer, Error> {
        read(text, &Limits::default(), Role::Binding, |evaluator, operand| {
            match evaluator.value(operand)?.value {
                Value::Mapping(Mapping::Transducer(transducer)) => Ok(Transducer(transducer)),
                other => {
                    Err(Diagnostic::error("expected `transducer { … }`")
                        .at(operand.span, other.noun()))
                }
            }
        })
    }
}

impl fmt::Display for Transducer {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(plain_text(view::transducer(&self.0, false)).trim_end())
    }
}
