//! Automata: constructing, running, combining, deciding, importing and exporting.

use super::error::within;
use super::interrupt;
use super::{Error, Expression, Tree};
use crate::automaton::{self as inner, Boolean};
use crate::base::limits::{Budget, Limits};
use crate::base::{Refusal, Source};
use crate::construction::{Construction, construct};
use crate::formats::timbuk;
use crate::language::{self, Example, Kind, Language, Simplification};
use crate::scan::{Input, Scan, Totals};
use std::sync::Arc;
use std::{fmt, io};

/// A bottom-up finite tree automaton, with its alphabet. It never changes, and is cheap to clone.
///
/// Two automata combine over the union of their alphabets. A method that takes [`Limits`] fails
/// only by passing them, unless it says otherwise.
///
/// It can also be a language of unranked trees, whose labels are open. A ranked automaton that
/// meets one stands for the same trees, and a method that needs ranks fails. A language from a
/// schema has XML documents, and a pattern that meets it is read as documents too.
///
/// ```
/// # use eqta::{Automaton, Limits};
/// let limits = Limits::default();
/// let (some, any) = (Automaton::parse("list[item+]", &limits)?, Automaton::parse("list[item*]", &limits)?);
/// assert!(some.accepts(&"list[item, item, item]".parse()?, &limits)?);
/// assert_eq!(any.tree_not_in(&some, &limits)?.map(|tree| tree.to_string()).as_deref(), Some("list[]"));
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Clone)]
pub struct Automaton(pub(super) Language);

impl Automaton {
    /// Builds an automaton for the language of an expression.
    pub fn from_expression(
        expression: &Expression,
        construction: Construction,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        within(limits, |budget| construct(construction, &expression.0, budget))
            .map(|built| Automaton(Language::Ranked(Arc::new(built))))
    }

    /// The language that has just this tree.
    pub fn from_tree(tree: &Tree, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| match &tree.0 {
            language::Tree::Ranked(term) => {
                Ok(Language::Ranked(Arc::new(construct(Construction::Equation, term, budget)?)))
            }
            own @ (language::Tree::Unranked(_) | language::Tree::Document(_)) => {
                Language::of_tree(own, budget)
            }
        })
        .map(Automaton)
    }

    /// Reads the automaton called `name` from the text of a Timbuk, VTF or RTG file, or else the
    /// first. Fails if the text is malformed or holds no such automaton.
    ///
    /// ```
    /// let text = "Ops a:0 g:1 Automaton A States q Final States q Transitions a -> q g(q) -> q";
    /// let automaton = eqta::Automaton::from_timbuk(text, None, &Default::default())?;
    /// assert_eq!(automaton.rule_count(), 2);
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn from_timbuk(
        text: &str,
        name: Option<&str>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        let budget = interrupt::budget(limits);
        let source = Source::checked("<text>", text, &budget).map_err(Error::new)?;
        let automaton = crate::formats::read(text, name, &mut Vec::new(), &budget)
            .map_err(|error| Error::new(error.within(&source)))?;
        Ok(Automaton(Language::imported(automaton)))
    }

    /// Writes it in the Timbuk format. Returns each name that the format cannot hold, with the name
    /// that was written in its place.
    pub fn write_timbuk(
        &self,
        name: &str,
        mut out: impl io::Write,
    ) -> io::Result<Vec<(String, String)>> {
        timbuk::write(self.ranked("the Timbuk format").map_err(io::Error::other)?, name, &mut out)
    }

    /// An expression for its language, by state elimination.
    pub fn to_expression(&self, limits: &Limits) -> Result<Expression, Error> {
        let automaton = self.ranked("an expression")?;
        within(limits, |budget| automaton.to_expression(budget))
            .map(|expression| Expression(Arc::new(expression)))
    }

    /// Whether its trees are unranked ones.
    pub fn is_unranked(&self) -> bool {
        self.0.kind() != Kind::Ranked
    }

    /// The number of states. Those of an unranked language are the nonterminals of its grammar.
    pub fn state_count(&self) -> usize {
        self.size().0
    }

    /// The number of rules. One of an unranked language is a label with a content model.
    pub fn rule_count(&self) -> usize {
        self.size().1
    }

    /// Whether the tree is in the language. A symbol outside the alphabet rejects it.
    pub fn accepts(&self, tree: &Tree, limits: &Limits) -> Result<bool, Error> {
        within(limits, |budget| {
            Ok::<_, Refusal>(self.0.judge().membership(&tree.0, budget)?.holds(budget)?)
        })
    }

    /// Checks a stream in any form that `scan` reads, on this thread. Also fails if it cannot be
    /// read as text.
    pub fn scan(&self, trees: impl io::Read + Send, limits: &Limits) -> Result<Totals, Error> {
        let (budget, name) = (&interrupt::budget(limits), "the stream");
        let input = Input::new(trees, name, budget).map_err(Error::new)?;
        let scan = Scan {
            language: &self.0,
            schema: None,
            name,
            length: None,
            mode: None,
            threads: 1,
            outside: None,
        };
        scan.run(input, budget, &mut |_| Ok(())).map_err(Error::new)
    }

    /// The trees of either language.
    pub fn union(&self, other: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        self.combine(other, Boolean::Union, limits)
    }

    /// The trees of both languages.
    pub fn intersect(&self, other: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        self.combine(other, Boolean::Intersection, limits)
    }

    /// The trees of this language that are not in the other.
    pub fn difference(&self, other: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        self.combine(other, Boolean::Difference, limits)
    }

    /// The other trees over its alphabet.
    pub fn complement(&self, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.complement(budget)).map(Automaton)
    }

    /// The states that some accepting run uses.
    pub fn trim(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.simplified(Simplification::Trim, limits)
    }

    /// The automaton of the reachable, non-empty sets of states.
    pub fn determinize(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.simplified(Simplification::Determinize, limits)
    }

    /// A rule for every symbol and tuple of states, with a sink if one is needed.
    pub fn complete(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.simplified(Simplification::Complete, limits)
    }

    /// The minimal deterministic automaton, without a sink.
    pub fn minimize(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.simplified(Simplification::Minimize, limits)
    }

    /// A smaller nondeterministic automaton, by downward simulation.
    pub fn reduce(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.simplified(Simplification::Reduce, limits)
    }

    /// A smallest tree of the language, or `None` if it is empty.
    pub fn smallest_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| self.0.smallest_tree(budget))
    }

    /// A tree of this language that is not in the other, or `None` if this one is included in it.
    pub fn tree_not_in(&self, other: &Automaton, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| self.0.outside(&other.0, budget))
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
    pub fn distinguishing_tree(
        &self,
        other: &Automaton,
        limits: &Limits,
    ) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| {
            Ok(self.0.distinguish(&other.0, budget)?.map(|(example, _)| example))
        })
    }

    /// A tree over its alphabet that is not in the language, or `None` if that is universal.
    pub fn rejected_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(limits, |budget| self.0.rejected_tree(budget))
    }

    /// Whether the language is finite.
    pub fn is_finite(&self, limits: &Limits) -> Result<bool, Error> {
        within(limits, |budget| self.0.is_finite(budget))
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.0.engine().ambiguous_side().is_none()
    }

    /// Whether every symbol has a rule for every tuple of states.
    pub fn is_complete(&self) -> bool {
        self.0.engine().missing_side().is_none()
    }

    fn size(&self) -> (usize, usize) {
        // Without a timeout, counting cannot fail.
        self.0.size(&Budget::new(&Limits::default())).unwrap_or_default()
    }

    pub(super) fn of(automaton: inner::Automaton) -> Automaton {
        Automaton(Language::ranked(automaton))
    }

    /// Fails if its trees are unranked, for which `what` has no meaning.
    pub(super) fn ranked(&self, what: &str) -> Result<&inner::Automaton, Error> {
        Ok(&self.0.as_ranked(what).map_err(Error::new)?.automaton)
    }

    fn combine(
        &self,
        other: &Automaton,
        operation: Boolean,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.combine(&other.0, operation, budget)).map(Automaton)
    }

    fn simplified(&self, how: Simplification, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.simplified(how, budget)).map(Automaton)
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

/// Finds a tree, and writes it out in full.
fn written_out(
    limits: &Limits,
    find: impl FnOnce(&Budget) -> Result<Option<Example>, Refusal>,
) -> Result<Option<Tree>, Error> {
    within(limits, |budget| match find(budget)? {
        Some(example) => Ok::<_, Refusal>(Some(Tree(example.into_tree(budget)?))),
        None => Ok(None),
    })
}
