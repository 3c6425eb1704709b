//! Automata: constructing, running, combining, deciding, importing and exporting.

use super::kind::{Kind, within};
use super::{Error, Expression, Tree};
use crate::automaton::{self as inner, Boolean, Verdict};
use crate::base::Source;
use crate::base::limits::{Budget, Limits};
use crate::construction::{Construction, construct};
use crate::formats::timbuk;
use crate::scan::{Form, Input, Scan, Subject, Totals};
use crate::term::Witness;
use crate::unranked::{Language, Membership};
use std::sync::Arc;
use std::{fmt, io};

/// A bottom-up finite tree automaton, with its alphabet. It never changes, and is cheap to clone.
///
/// Two automata combine over the union of their alphabets. A method that takes [`Limits`] fails
/// only by passing them, unless it says otherwise.
///
/// It can also be a language of unranked trees, whose labels are open. A ranked automaton that meets
/// one stands for the same trees, and a method that needs ranks fails.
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
pub struct Automaton(pub(super) Kind);

impl Automaton {
    /// Builds an automaton for the language of an expression.
    pub fn from_expression(
        expression: &Expression,
        construction: Construction,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        within(limits, |budget| construct(construction, &expression.0, budget))
            .map(|built| Automaton(Kind::Ranked(Arc::new(built))))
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
    pub fn from_timbuk(
        text: &str,
        name: Option<&str>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        let budget = Budget::new(limits);
        let source = Source::checked("<text>", text, &budget).map_err(Error::new)?;
        let automaton = crate::formats::read(text, name, &mut Vec::new(), &budget)
            .map_err(|error| Error::new(error.within(&source)))?;
        Ok(Automaton::of(automaton))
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
        matches!(self.0, Kind::Unranked(_))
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
        if !self.is_unranked() && !tree.is_unranked() {
            return within(limits, |budget| {
                Ok(self.engine().check(&tree.0, budget)? == Verdict::Accepted)
            });
        }
        let budget = &Budget::new(limits);
        let membership = self
            .as_unranked(budget)
            .and_then(|language| Membership::new(&tree.0, &language, budget));
        membership.map_err(Error::new)?.holds(budget).map_err(Error::new)
    }

    /// Checks a stream in any form that `scan` reads, on this thread. Also fails if it cannot be read as text.
    pub fn scan(&self, trees: impl io::Read + Send, limits: &Limits) -> Result<Totals, Error> {
        let (budget, name) = (&Budget::new(limits), "the stream");
        let input = Input::new(trees, name, budget).map_err(Error::new)?;
        let is_unranked = self.is_unranked() || input.form != Form::Ranked;
        let suited = |language: Arc<Language>| {
            if input.form == Form::Xml { language.of_documents(budget) } else { Ok(language) }
        };
        let language = is_unranked
            .then(|| self.as_unranked(budget).and_then(suited))
            .transpose()
            .map_err(Error::new)?;
        let subject =
            language.as_deref().map_or_else(|| Subject::Ranked(self.engine()), Subject::Unranked);
        let scan = Scan { subject, name, length: None, mode: None, threads: 1 };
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
        self.either(
            limits,
            |automaton, budget| automaton.complement(budget).map(Automaton::of),
            |language, budget| Ok(Automaton::of_language(language.complement(budget)?)),
        )
    }

    /// The states that some accepting run uses.
    pub fn trim(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.map(|automaton, budget| Ok(automaton.trim(budget)?.into_owned()), limits)
    }

    /// The automaton of the reachable, non-empty sets of states.
    pub fn determinize(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.map(inner::Automaton::determinize, limits)
    }

    /// A rule for every symbol and tuple of states, with a sink if one is needed.
    pub fn complete(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.map(inner::Automaton::complete, limits)
    }

    /// The minimal deterministic automaton, without a sink.
    pub fn minimize(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.map(inner::Automaton::minimize, limits)
    }

    /// A smaller nondeterministic automaton, by downward simulation.
    pub fn reduce(&self, limits: &Limits) -> Result<Automaton, Error> {
        self.map(inner::Automaton::reduce, limits)
    }

    /// A smallest tree of the language, or `None` if it is empty.
    pub fn smallest_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(
            self.either(limits, inner::Automaton::smallest_tree, Language::smallest_tree)?,
            limits,
        )
    }

    /// A tree of this language that is not in the other, or `None` if this one is included in it.
    pub fn tree_not_in(&self, other: &Automaton, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(self.both(other, limits, inner::Automaton::outside, Language::outside)?, limits)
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
        let found =
            self.both(other, limits, inner::Automaton::distinguish, Language::distinguish)?;
        written_out(found.map(|(witness, _)| witness), limits)
    }

    /// A tree over its alphabet that is not in the language, or `None` if that is universal.
    pub fn rejected_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        written_out(
            self.either(limits, inner::Automaton::rejected_tree, Language::rejected_tree)?,
            limits,
        )
    }

    /// Whether the language is finite.
    pub fn is_finite(&self, limits: &Limits) -> Result<bool, Error> {
        self.either(limits, inner::Automaton::is_finite, Language::is_finite)
    }

    /// Whether no two rules have the same left side.
    pub fn is_deterministic(&self) -> bool {
        self.engine().ambiguous_side().is_none()
    }

    /// Whether every symbol has a rule for every tuple of states.
    pub fn is_complete(&self) -> bool {
        self.engine().missing_side().is_none()
    }

    fn size(&self) -> (usize, usize) {
        match &self.0 {
            Kind::Ranked(built) => (built.automaton.state_count(), built.automaton.rules().len()),
            // Without a timeout, counting cannot fail.
            Kind::Unranked(language) => {
                language.size(&Budget::new(&Limits::default())).unwrap_or_default()
            }
        }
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

fn written_out(found: Option<Witness>, limits: &Limits) -> Result<Option<Tree>, Error> {
    within(limits, |budget| {
        found.map(|witness| Ok(Tree(Arc::new(witness.written_out(budget)?)))).transpose()
    })
}
