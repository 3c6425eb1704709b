//! Languages as a textbook makes them: operators on automata, grammars and homomorphisms.

use super::error::within;
use super::expression::read;
use super::tree::{checked_label, checked_name};
use super::{Automaton, Error, Expression, Tree};
use crate::base::limits::{Budget, Limits, Stop};
use crate::base::{Diagnostic, Refusal};
use crate::construction::compose;
use crate::language::{Kind, Language, Mapping, Pattern, Value, ranked_only};
use crate::render::Document;
use crate::resolve::Role;
use crate::term::{self, Alphabet, Op, Quoting, Signature, Symbol};
use crate::{automaton as inner, view};
use std::sync::Arc;
use std::{fmt, io, str};

impl Automaton {
    /// The automaton of any language that a script can write: an expression with operators, a
    /// pattern, a grammar, an automaton or an operation. `_` and `~` range over the symbols of the
    /// text, or over all labels if it has a `[`.
    ///
    /// ```
    /// # use eqta::{Automaton, Limits};
    /// let limits = Limits::default();
    /// let even = Automaton::parse("grammar { Even -> z | s(s(Even)) }", &limits)?;
    /// let odd = Automaton::apply("s", [&even], &limits)?;
    /// assert_eq!(odd.distinguishing_tree(&Automaton::parse("~s(s(z))*z", &limits)?, &limits)?, None);
    /// # Ok::<(), eqta::Error>(())
    /// ```
    pub fn parse(text: &str, limits: &Limits) -> Result<Automaton, Error> {
        read(text, limits, Role::Language, |evaluator, operand| evaluator.language(operand))
            .map(Automaton)
    }

    /// All trees over these symbols, each a name and a rank.
    pub fn any_tree<'a>(
        alphabet: impl IntoIterator<Item = (&'a str, usize)>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        let alphabet = checked_alphabet(alphabet)?;
        within(limits, |budget| inner::Automaton::universal(&alphabet, budget)).map(Automaton::of)
    }

    /// `symbol(L, M, …)`: the symbol over a tree of each language.
    pub fn apply<'a>(
        symbol: &str,
        children: impl IntoIterator<Item = &'a Automaton>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        let children: Vec<&Automaton> = children.into_iter().collect();
        if !children.iter().any(|child| child.is_unranked()) {
            return composed(symbol, children.len(), Op::Symbol, &children, limits);
        }
        let label = checked_label(symbol)?;
        let pattern = Pattern::of(|pattern| {
            let items: Vec<_> = children.iter().map(|_| pattern.grammar.part()).collect();
            pattern.node(&label, &items)
        });
        let node = within(limits, |budget| {
            let parts = children.iter().map(|child| child.0.without_ranks(budget));
            pattern.language(&parts.collect::<Result<Vec<Language>, _>>()?, budget)
        });
        node.map(Automaton)
    }

    /// `L .c M`: each leaf `constant` is replaced by some tree of the other language.
    pub fn product(
        &self,
        constant: &str,
        other: &Automaton,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        composed(constant, 0, Op::Product, &[self, other], limits)
    }

    /// `L*c`: the constant, and what comes of replacing it again and again.
    pub fn closure(&self, constant: &str, limits: &Limits) -> Result<Automaton, Error> {
        composed(constant, 0, Op::Closure, &[self], limits)
    }

    /// The trees over its alphabet that have a subtree in the language.
    pub fn has_subtree(&self, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.has_subtree(self.0.engine().alphabet(), budget))
            .map(Automaton)
    }

    /// The trees whose paths are all paths of the language. A language that includes its closure
    /// has a deterministic top-down automaton.
    pub fn path_closure(&self, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.0.path_closure(budget)).map(Automaton)
    }

    /// Whether it has at most one initial state when it is read from the root down, and no state has
    /// two rules for one symbol.
    pub fn is_top_down_deterministic(&self) -> Result<bool, Error> {
        Ok(self.ranked("a top-down automaton")?.top_down_choice().is_none())
    }

    /// Whether it is deterministic, with no useless state and none to merge. One sink is allowed.
    pub fn is_minimal(&self, limits: &Limits) -> Result<bool, Error> {
        let automaton = self.ranked("minimality")?;
        within(limits, |budget| automaton.excess(budget)).map(|excess| excess.is_none())
    }

    /// A smallest tree with two accepting runs, if there is one.
    pub fn ambiguous_tree(&self, limits: &Limits) -> Result<Option<Tree>, Error> {
        let automaton = self.ranked("ambiguity")?;
        let tree = within(limits, |budget| {
            automaton.ambiguous_tree(budget)?.map(|tree| tree.written_out(budget)).transpose()
        })?;
        Ok(tree.map(Tree::of))
    }

    /// If `other` is this automaton with its states renamed, each old name with the new one.
    pub fn renaming_to(
        &self,
        other: &Automaton,
        limits: &Limits,
    ) -> Result<Option<Vec<(String, String)>>, Error> {
        let (left, right) = (self.ranked("isomorphism")?, other.ranked("isomorphism")?);
        let names = |(old, new)| (left.names().get(old).into(), right.names().get(new).into());
        let renaming = within(limits, |budget| left.renaming_to(right, budget))?;
        Ok(renaming.map(|states| left.states().zip(states).map(names).collect()))
    }

    /// An expression for infinitely many of its trees, or `None` if the language is finite.
    pub fn pump(&self, limits: &Limits) -> Result<Option<Expression>, Error> {
        let automaton = self.ranked("an expression")?;
        within(limits, |budget| {
            automaton
                .pump(budget)?
                .map(|pump| Ok::<_, Stop>(Expression(Arc::new(pump.written_out(budget)?))))
                .transpose()
        })
    }

    /// The language as `grammar { … }`, which [`Automaton::parse`] reads back with its alphabet.
    pub fn to_grammar(&self, limits: &Limits) -> Result<String, Error> {
        within(limits, |budget| -> Result<String, Refusal> {
            Ok(match self.0.kind() {
                Kind::Ranked => plain_text(view::grammar(
                    &*self.0.engine().trim(budget)?,
                    true,
                    Quoting::STANDALONE,
                )),
                Kind::Unranked | Kind::Documents => {
                    plain_text(view::unranked::grammar(&self.0, Quoting::STANDALONE, budget)?)
                }
            })
        })
    }

    /// Writes it in Tiburon's RTG format. Returns each symbol that the format cannot hold, with the
    /// name that was written in its place.
    pub fn write_rtg(&self, mut out: impl io::Write) -> io::Result<Vec<(String, String)>> {
        let automaton = self.ranked("the RTG format").map_err(io::Error::other)?;
        crate::formats::rtg::write(&*automaton.trim(&Budget::new(&Limits::default()))?, &mut out)
    }
}

impl Expression {
    /// What `random-expression(size, seed)` gives over these symbols, each a name and a rank. It is
    /// `None` if the size is 0 or there is no constant.
    pub fn random<'a>(
        alphabet: impl IntoIterator<Item = (&'a str, usize)>,
        size: u64,
        seed: u64,
        limits: &Limits,
    ) -> Result<Option<Expression>, Error> {
        let alphabet = checked_alphabet(alphabet)?;
        let drawn =
            within(limits, |budget| term::Expression::random(&alphabet, size, seed, budget))?;
        Ok(drawn.map(|drawn| Expression(Arc::new(drawn))))
    }
}

fn checked_alphabet<'a>(
    symbols: impl IntoIterator<Item = (&'a str, usize)>,
) -> Result<Arc<Alphabet>, Error> {
    let mut alphabet = Alphabet::default();
    for (name, rank) in symbols {
        alphabet.add(&checked_name(name, rank)?, rank);
    }
    Ok(Arc::new(alphabet))
}

fn composed(
    name: &str,
    rank: usize,
    op: fn(Symbol) -> Op,
    operands: &[&Automaton],
    limits: &Limits,
) -> Result<Automaton, Error> {
    let mut alphabet = Alphabet::default();
    let mut ops = vec![op(alphabet.add(&checked_name(name, rank)?, rank))];
    let (mut signature, mut parts) = (Signature::of(&Arc::new(alphabet)), Vec::new());
    for (place, operand) in operands.iter().enumerate() {
        let leaf = Symbol::placeholder(signature.placeholders.intern(&format!("@{place}")));
        ops.push(Op::Symbol(leaf));
        parts.push((leaf, operand.ranked("substitution")?));
    }
    let skeleton = term::Expression::from_preorder(signature, ops);
    within(limits, |budget| compose(&skeleton, &parts, budget)).map(Automaton::of)
}

pub(super) fn plain_text(document: Document) -> String {
    let mut text = Vec::new();
    // Writing text to memory cannot fail.
    let _ = document.write_verbatim(&mut text);
    String::from_utf8_lossy(&text).into_owned()
}

/// A tree homomorphism. It is read with [`str::parse`], and prints in a form that reads back.
///
/// ```
/// let mirror: eqta::Homomorphism = "homomorphism { f(x, y) -> f(y, x) }".parse()?;
/// assert_eq!(mirror.apply(&"f(a, f(b, c))".parse()?, &Default::default())?.to_string(), "f(f(c, b), a)");
/// # Ok::<(), eqta::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Homomorphism(pub(super) Arc<crate::transducer::Homomorphism>);

impl Homomorphism {
    fn mapping(&self) -> Mapping {
        Mapping::Homomorphism(Arc::clone(&self.0))
    }

    /// The image of one tree.
    pub fn apply(&self, tree: &Tree, limits: &Limits) -> Result<Tree, Error> {
        if tree.is_unranked() {
            return Err(Error::new(ranked_only("a homomorphism")));
        }
        let output = within(limits, |budget| {
            self.mapping()
                .only_output(&tree.0, budget)?
                .map(|own| own.written_out(budget))
                .transpose()
        })?;
        // A homomorphism has exactly one output for each tree.
        Ok(output.map_or_else(|| tree.clone(), Tree::of))
    }

    /// The images of a language's trees. It also fails if there are infinitely many trees, and a
    /// rule that they need copies a variable.
    pub fn image(&self, language: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.mapping().image(&language.0, budget)).map(Automaton)
    }

    /// The trees whose image is in the language, over the left sides and the language's other
    /// symbols.
    pub fn preimage(&self, language: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        within(limits, |budget| self.mapping().preimage(&language.0, None, budget)).map(Automaton)
    }
}

impl str::FromStr for Homomorphism {
    type Err = Error;

    fn from_str(text: &str) -> Result<Homomorphism, Error> {
        read(text, &Limits::default(), Role::Binding, |evaluator, operand| {
            match evaluator.value(operand)?.value {
                Value::Mapping(Mapping::Homomorphism(homomorphism)) => {
                    Ok(Homomorphism(homomorphism))
                }
                other => Err(Diagnostic::error("expected `homomorphism { … }`")
                    .at(operand.span, other.noun())),
            }
        })
    }
}

impl fmt::Display for Homomorphism {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(plain_text(view::homomorphism(&self.0, Quoting::STANDALONE)).trim_end())
    }
}
