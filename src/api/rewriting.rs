//! Term rewriting: systems, equations, and the languages that they give.

use super::error::within;
use super::expression::{imported, read};
use super::interrupt;
use super::textbook::plain_text;
use super::{Automaton, Error, Session, Tree};
use crate::base::Diagnostic;
use crate::base::limits::Limits;
use crate::formats::Imported;
use crate::language::{Value, ranked_only};
use crate::resolve::Role;
use crate::rewriting::{self as inner, Failure};
use crate::term::{Quoting, Witness};
use crate::view::rewriting as view;
use std::sync::Arc;
use std::{fmt, str};

/// A term rewriting system. It is read with [`str::parse`], and prints in a form that reads back.
///
/// Beside passing its [`Limits`], a method fails on unranked trees, on a rule for which it would be
/// unsound, and if there is no constant to make terms of.
///
/// ```
/// # use eqta::{Automaton, Equations, Limits, RewritingSystem};
/// let limits = Limits::default();
/// let system: RewritingSystem = "rewriting { vars x; f(x) -> f(s(s(x))) }".parse()?;
/// let equations: Equations = "equations { vars x; s(s(x)) = x }".parse()?;
/// let reachable = system.reachable(&Automaton::parse("f(a)", &limits)?, Some(&equations), &limits)?;
/// assert!(!reachable.automaton.accepts(&"f(s(a))".parse()?, &limits)?);
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct RewritingSystem(Arc<inner::System>);

/// Terms that [`RewritingSystem::reachable`] need not tell apart. It is read with [`str::parse`].
#[derive(Clone, Debug)]
pub struct Equations(Arc<inner::Equations>);

/// The result of completion.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reachable {
    /// It accepts every reachable term.
    pub automaton: Automaton,
    /// Whether it is certain to accept no others.
    pub is_exact: bool,
}

/// One use of a rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// The term before it.
    pub from: Tree,
    /// The rule's place in the system, from 0.
    pub rule: usize,
    /// The term after it.
    pub to: Tree,
}

impl RewritingSystem {
    /// Reads the text of an ARI or `.trs` file, or the `TRS` called `name` in a Timbuk
    /// specification.
    pub fn import(
        text: &str,
        name: Option<&str>,
        limits: &Limits,
    ) -> Result<RewritingSystem, Error> {
        match imported(text, name, limits)? {
            Imported::System(system) => Ok(RewritingSystem(Arc::new(system))),
            _ => Err(Error::new(
                Diagnostic::error("this is no rewriting system").help("name a `TRS` section"),
            )),
        }
    }

    /// The two sides of each rule, as they print.
    pub fn rules(&self) -> Vec<(String, String)> {
        view::sides(&self.0)
    }

    /// The ground terms with a redex, over the system's alphabet.
    pub fn reducible(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.0
            .reducible(&interrupt::budget(limits))
            .map(Automaton::of)
            .map_err(|failure| self.error(failure))
    }

    /// The ground normal forms, over the system's alphabet. The automaton can be very large.
    pub fn irreducible(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.0
            .irreducible(&interrupt::budget(limits))
            .map(Automaton::of)
            .map_err(|failure| self.error(failure))
    }

    /// All that the terms of `start` rewrite to, by completion.
    pub fn reachable(
        &self,
        start: &Automaton,
        equations: Option<&Equations>,
        limits: &Limits,
    ) -> Result<Reachable, Error> {
        let equations = equations.map(|equations| &*equations.0);
        let result = self.0.reachable(
            start.ranked("rewriting")?,
            equations,
            None,
            &interrupt::budget(limits),
        );
        let result = result.map_err(|failure| self.error(failure))?;
        Ok(Reachable { is_exact: result.is_exact(), automaton: Automaton::of(result.automaton) })
    }

    /// A step from a term of the language to one outside it, or `None` if the language is closed.
    pub fn step_out_of(
        &self,
        language: &Automaton,
        limits: &Limits,
    ) -> Result<Option<Step>, Error> {
        let escape = self.0.escape(language.ranked("rewriting")?, &interrupt::budget(limits));
        let Some(escape) = escape.map_err(|failure| self.error(failure))? else { return Ok(None) };
        let tree =
            |witness: Witness| within(limits, |budget| witness.written_out(budget)).map(Tree::of);
        Ok(Some(Step { from: tree(escape.from)?, rule: escape.rule, to: tree(escape.to)? }))
    }

    /// The normal form that leftmost-innermost rewriting gives.
    pub fn normal_form(&self, tree: &Tree, limits: &Limits) -> Result<Tree, Error> {
        let derivation = self.derivation(tree, limits)?;
        Ok(Tree::of(derivation.term(derivation.step_count())))
    }

    /// The steps to that normal form. The terms of each are built when it is asked for.
    pub fn steps(
        &self,
        tree: &Tree,
        limits: &Limits,
    ) -> Result<impl ExactSizeIterator<Item = Step> + use<>, Error> {
        let derivation = self.derivation(tree, limits)?;
        Ok((0..derivation.step_count()).map(move |step| {
            let [from, to] = [step, step + 1].map(|steps| Tree::of(derivation.term(steps)));
            Step { from, rule: derivation.rule(step), to }
        }))
    }

    fn derivation(&self, tree: &Tree, limits: &Limits) -> Result<inner::Derivation, Error> {
        if tree.is_unranked() {
            return Err(Error::new(ranked_only("rewriting")));
        }
        self.0
            .rewrite(tree.0.term(), &interrupt::budget(limits))
            .map_err(|failure| self.error(failure))
    }

    fn error(&self, failure: Failure) -> Error {
        Error::new(view::failure(failure, &self.0))
    }
}

impl Equations {
    /// Reads the `Equations` or `Approximation` called `name` in a Timbuk specification.
    pub fn import(text: &str, name: &str, limits: &Limits) -> Result<Equations, Error> {
        match imported(text, Some(name), limits)? {
            Imported::Equations(equations) => Ok(Equations(Arc::new(equations))),
            _ => Err(Error::new(
                Diagnostic::error("this is no set of equations")
                    .help("name an `Equations` section"),
            )),
        }
    }
}

impl Session {
    /// The rewriting system that `let` bound to this name.
    pub fn rewriting_system(&self, name: &str) -> Option<RewritingSystem> {
        let Value::System(system) = self.0.scope.bindings.get(name)? else { return None };
        Some(RewritingSystem(Arc::clone(system)))
    }

    /// The equations that `let` bound to this name.
    pub fn equations(&self, name: &str) -> Option<Equations> {
        let Value::Equations(equations) = self.0.scope.bindings.get(name)? else { return None };
        Some(Equations(Arc::clone(equations)))
    }
}

impl str::FromStr for RewritingSystem {
    type Err = Error;

    fn from_str(text: &str) -> Result<RewritingSystem, Error> {
        read(text, &Limits::default(), Role::Language, |evaluator, operand| {
            evaluator.system(operand)
        })
        .map(RewritingSystem)
    }
}

impl str::FromStr for Equations {
    type Err = Error;

    fn from_str(text: &str) -> Result<Equations, Error> {
        read(text, &Limits::default(), Role::Binding, |evaluator, operand| {
            match evaluator.value(operand)?.value {
                Value::Equations(equations) => Ok(Equations(equations)),
                other => {
                    Err(Diagnostic::error("expected `equations { … }`")
                        .at(operand.span, other.noun()))
                }
            }
        })
    }
}

impl fmt::Display for RewritingSystem {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(plain_text(view::system(&self.0, true, Quoting::STANDALONE)).trim_end())
    }
}

impl fmt::Display for Equations {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .write_str(plain_text(view::equations(&self.0, true, Quoting::STANDALONE)).trim_end())
    }
}
