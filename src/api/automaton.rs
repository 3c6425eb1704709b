//! Automata: constructing, running, combining, deciding, importing and exporting.

use super::{Error, Expression, Tree};
use crate::automaton::{self as inner, Verdict};
use crate::construction::{Built, Construction, construct};
use crate::formats::timbuk;
use crate::limits::{Budget, Limits, Stop};
use crate::scan::{Scan, Totals};
use crate::syntax::Source;
use crate::term::Witness;
use std::sync::Arc;
use std::{fmt, io};

/// A bottom-up finite tree automaton, with its alphabet. It never changes, and is cheap to clone.
///
/// Two automata combine over the union of their alphabets. A method that takes [`Limits`] fails
/// only by passing them, unless it says otherwise.
#[derive(Clone)]
pub struct Automaton(pub(super) Arc<Built>);

impl Automaton {
    /// Builds an automaton for the language of an expression.
    pub fn from_expression(
        expression: &Expression,
        construction: Construction,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        within(limits, |budget| construct(construction, &expression.0, budget))
            .map(|built| Automaton(Arc::new(built)))
    }

    /// Reads the automaton called `name` from the text of a Timbuk, VTF or RTG file, or else the first.
    /// Fails if the text is malformed or holds no such automaton.
    ///
    /// ```
    /// let text = "Ops a:0 g:1 Automaton A States q Final States q Transitions a -> q g(q) -> q";
    /// let automaton = eqta::Automaton::from_timbuk(text, None, &Default::default())?;
    /// assert_eq!(automaton.rule_count(), 2);
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn from_timbuk(text: &str, name: Option<&str>, limits: &Limits) -> Result<Automaton, Error> {
        let budget = Budget::new(limits);
        let source = Source::checked("<text>", text, &budget).map_err(Error::new)?;
        let automaton = crate::formats::read(text, name, &mut Vec::new(), &budget)
            .map_err(|error| Error::new(error.within(&source)))?;
        Ok(Automaton(Arc::new(automaton.into())))
    }

    /// Writes it in the Timbuk format. Returns each name that the format cannot hold, with the name
    /// that was written in its place.
    pub fn write_timbuk(&self, name: &str, mut out: impl io::Write) -> io::Result<Vec<(String, String)>> {
        timbuk::write(self.inner(), name, &mut out)
    }

    /// An expression for its language, by state elimination.
    pub fn to_expression(&self, limits: &Limits) -> Result<Expression, Error> {
        within(limits, |budget| self.inner().to_expression(budget))
            .map(|expression| Expression(Arc::new(expression)))
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.inner().state_count()
    }

    /// The number of rules.
    pub fn rule_count(&self) -> usize {
        self.inner().rules().len()
    }

    /// Whether the tree is in the language. A symbol outside the alphabet rejects it.
    pub fn accepts(&self, tree: &Tree, limits: &Limits) -> Result<bool, Error> {
        within(limits, |budget| Ok(self.inner().check(&tree.0, budget)? == Verdict::Accepted))
    }

    /// Checks a stream of trees, one a line, on this thread. Also fails if it cannot be read as text.
    pub fn scan(&self, trees: impl io::Read + Send, limits: &Limits) -> Result<Totals, Error> {
        let scan = Scan { automaton: self.inner(), name: "the stream", length: None, mode: None, threads: 1 };
        scan.run(trees, &Budget::new(limits), &mut |_| Ok(())).map_err(Error::new)
    }

    /// The trees of either language.
    pub fn union(&self, other: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().union(other.inner(), budget))
    }

    /// The trees of both languages.
    pub fn intersect(&self, other: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().intersect(other.inner(), budget))
    }

    /// The trees of this language that are not in the other.
    pub fn difference(&self, other: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().difference(other.inner(), budget))
    }

    /// The other trees over its alphabet.
    pub fn complement(&self, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().complement(budget))
    }

    /// The states that some accepting run uses.
    pub fn trim(&self, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| Ok(self.inner().trim(budget)?.into_owned()))
    }

    /// The automaton of the reachable, non-empty sets of states.
    pub fn determinize(&self, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().determinize(budget))
    }

    /// A rule for every symbol and tuple of states, with a sink if one is needed.
    pub fn complete(&self, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().complete(budget))
    }

    /// The minimal deterministic automaton, without a sink.
    pub fn minimize(&self, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().minimize(budget))
    }

    /// A smaller nondeterministic automaton, by downward simulation.
    pub fn reduce(&self, limits: &Limits) -> Result<Automaton, Error> {
        made(limits, |budget| self.inner().reduce(budget))
    }

    /// A smallest tree of the language, or `None` if it is empty.
    pub fn smallest_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| self.inner().smallest_tree(budget))
    }

    /// A tree of this language that is not in the other, or `None` if this one is included in it.
    pub fn tree_not_in(&self, other: &Automaton, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| self.inner().outside(other.inner(), budget))
    }

    /// A tree in exactly one of the languages, or `None` if they are equal.
    ///
    /// ```
    /// # use eqta::{Automaton, Construction, Limits};
    /// let limits = Limits::default();
    /// let build = |text: &str| Automaton::from_expression(&text.parse()?, Construction::Equation, &limits);
    /// let tree = build("g(a)*a")?.distinguishing_tree(&build("g(g(a))*a")?, &limits)?;
    /// assert_eq!(tree.map(|tree| tree.to_string()).as_deref(), Some("g(a)"));
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn distinguishing_tree(&self, other: &Automaton, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| {
            Ok(self.inner().distinguish(other.inner(), budget)?.map(|(witness, _)| witness))
        })
    }

    /// A tree over its alphabet that is not in the language, or `None` if that is universal.
    pub fn rejected_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| self.inner().rejected_tree(budget))
    }

    /// Whether the language is finite.
    pub fn is_finite(&self, limits: &Limits) -> Result<bool, Error> {
        within(limits, |budget| self.inner().is_finite(budget))
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.inner().ambiguous_side().is_none()
    }

    /// Whether every symbol has a rule for every tuple of states.
    pub fn is_complete(&self) -> bool {
        self.inner().missing_side().is_none()
    }

    pub(super) fn inner(&self) -> &inner::Automaton {
        &self.0.automaton
    }
}

impl fmt::Debug for Automaton {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Automaton")
            .field("states", &self.state_count())
            .field("rules", &self.rule_count())
            .finish()
    }
}

pub(super) fn within<T>(limits: &Limits, work: impl FnOnce(&Budget) -> Result<T, Stop>) -> Result<T, Error> {
    work(&Budget::new(limits)).map_err(Error::new)
}

pub(super) fn made(
    limits: &Limits,
    work: impl FnOnce(&Budget) -> Result<inner::Automaton, Stop>,
) -> Result<Automaton, Error> {
    within(limits, work).map(|automaton| Automaton(Arc::new(automaton.into())))
}

fn written_out(
    limits: &Limits,
    find: impl FnOnce(&Budget) -> Result<Option<Witness>, Stop>,
) -> Result<Option<Tree>, Error> {
    within(limits, |budget| {
        let Some(witness) = find(budget)? else { return Ok(None) };
        Ok(Some(Tree(Arc::new(witness.written_out(budget)?))))
    })
}
