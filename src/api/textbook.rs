//! Languages as a textbook makes them: operators on automata, grammars and homomorphisms.

use super::expression::read;
use super::kind::{made, ranked_only, within};
use super::tree::checked_name;
use super::{Automaton, Error, Expression, Tree};
use crate::base::Diagnostic;
use crate::base::limits::{Budget, Limits};
use crate::construction::compose;
use crate::render::Document;
use crate::session::Value;
use crate::term::{self, Alphabet, Op, Quoting, Signature, Symbol};
use crate::unranked::{Grammar, Head};
use crate::{automaton as inner, view};
use std::sync::Arc;
use std::{fmt, io, str};

impl Automaton {
    /// The automaton of any language that a script can write: an expression with operators, a
    /// pattern, a grammar, an automaton or an operation. `_` and `~` range over the symbols of the text,
    /// or over all labels if it has a `[`.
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
        read(text, limits, |context, operand| {
            Automaton::of_value(&context.any_language(operand)?)
                .ok_or_else(|| Diagnostic::error("expected a language"))
        })
    }

    /// All trees over these symbols, each a name and a rank.
    pub fn any_tree<'a>(
        alphabet: impl IntoIterator<Item = (&'a str, usize)>,
        limits: &Limits,
    ) -> Result<Automaton, Error> {
        let alphabet = checked_alphabet(alphabet)?;
        made(limits, |budget| inner::Automaton::universal(&alphabet, budget))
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
        let (head, budget) = (Head::label(&checked_name(symbol, 0)?), &Budget::new(limits));
        let parts: Result<Vec<_>, _> =
            children.iter().map(|child| child.as_unranked(budget)).collect();
        let node = parts.and_then(|parts| {
            Grammar::of(
                |grammar| {
                    let items: Vec<_> =
                        parts.into_iter().map(|part| grammar.language(part)).collect();
                    let content = grammar.contents.sequence(items.into_iter());
                    grammar.node(head, content)
                },
                budget,
            )
        });
        node.map(Automaton::of_language).map_err(Error::new)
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
        self.either(
            limits,
            |automaton, budget| {
                automaton.has_subtree(automaton.alphabet(), budget).map(Automaton::of)
            },
            |language, budget| Ok(Automaton::of_language(language.has_subtree(budget)?)),
        )
    }

    /// The trees whose paths are all paths of the language. A language that includes its closure
    /// has a deterministic top-down automaton.
    pub fn path_closure(&self, limits: &Limits) -> Result<Automaton, Error> {
        let automaton = self.ranked("the path closure")?;
        made(limits, |budget| automaton.path_closure(budget))
    }

    /// An expression for infinitely many of its trees, or `None` if the language is finite.
    pub fn pump(&self, limits: &Limits) -> Result<Option<Expression>, Error> {
        let automaton = self.ranked("an expression")?;
        within(limits, |budget| {
            automaton
                .pump(budget)?
                .map(|pump| Ok(Expression(Arc::new(pump.written_out(budget)?))))
                .transpose()
        })
    }

    /// The language as `grammar { … }`, which [`Automaton::parse`] reads back with its alphabet.
    pub fn to_grammar(&self, limits: &Limits) -> Result<String, Error> {
        self.either(
            limits,
            |automaton, budget| {
                Ok(plain_text(view::grammar(&*automaton.trim(budget)?, true, Quoting::STANDALONE)))
            },
            |language, budget| {
                Ok(plain_text(view::unranked::grammar(language, Quoting::STANDALONE, budget)?))
            },
        )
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
        within(limits, |budget| {
            Ok(term::Expression::random(&alphabet, size, seed, budget)?
                .map(|drawn| Expression(Arc::new(drawn))))
        })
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
    made(limits, |budget| compose(&term::Expression::from_preorder(signature, ops), &parts, budget))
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
    /// The image of one tree.
    pub fn apply(&self, tree: &Tree, limits: &Limits) -> Result<Tree, Error> {
        if tree.is_unranked() {
            return Err(ranked_only("a homomorphism"));
        }
        within(limits, |budget| {
            Ok(Tree(Arc::new(self.0.apply(&tree.0, budget)?.written_out(budget)?)))
        })
    }

    /// The images of a language's trees. Also fails if a rule that they need copies a variable.
    pub fn image(&self, language: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        let language = language.trim(limits)?;
        let language = language.ranked("a homomorphism")?;
        match language.copying_symbol(&self.0) {
            Some((_, variable)) => Err(Error::new(Diagnostic::error(format!(
                "a rule copies `{variable}`, so the image need not be regular"
            )))),
            None => made(limits, |budget| language.image_under(&self.0, budget)),
        }
    }

    /// The trees whose image is in the language, over the left sides and the language's other symbols.
    pub fn preimage(&self, language: &Automaton, limits: &Limits) -> Result<Automaton, Error> {
        let language = language.ranked("a homomorphism")?;
        let alphabet = self.0.preimage_alphabet(language.alphabet());
        made(limits, |budget| language.preimage_under(&self.0, &alphabet, budget))
    }
}

impl str::FromStr for Homomorphism {
    type Err = Error;

    fn from_str(text: &str) -> Result<Homomorphism, Error> {
        read(text, &Limits::default(), |context, operand| match context.binding(operand)? {
            Value::Homomorphism(homomorphism) => Ok(Homomorphism(homomorphism)),
            other => {
                Err(Diagnostic::error("expected `homomorphism { … }`")
                    .at(operand.span, other.kind()))
            }
        })
    }
}

impl fmt::Display for Homomorphism {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(plain_text(view::homomorphism(&self.0)).trim_end())
    }
}
