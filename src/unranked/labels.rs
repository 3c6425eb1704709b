//! Labels are open: there are always more than anyone has named. A language tells only a few apart,
//! so it has a constant for each class of them. Before two languages meet, both get the classes of
//! the two together.

use crate::automaton::{Automaton, Builder, Side};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::term::{Alphabet, Symbol};
use crate::xml::classes::{self as schema, Classes, Facts, Reading, need_classes};
use crate::xml::datatypes::Size;
use std::sync::Arc;

/// The binary symbol that gives a node one more child.
pub const EXTEND: Symbol = Symbol(0);

/// The class of the labels that have none of their own. No label is empty, so that is its name.
const OTHER: Symbol = Symbol(1);

/// A condition on a label.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// As a pattern writes it.
    Label(Box<str>),
    Document(schema::Test),
}

impl Test {
    fn in_documents(&self) -> Result<schema::Test, Refusal> {
        match self {
            Test::Label(label) => schema::Test::parse(label),
            Test::Document(test) => Ok(test.clone()),
        }
    }

    fn label(&self) -> Option<&str> {
        if let Test::Label(label) = self { Some(label) } else { None }
    }
}

/// The labels that a node may have.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Head {
    /// It passes one of these, if they are given.
    pub among: Option<Vec<Test>>,
    pub except: Vec<Test>,
}

impl Head {
    pub fn label(label: &str) -> Head {
        Head::of(Test::Label(label.into()))
    }

    pub fn of(test: Test) -> Head {
        Head { among: Some(vec![test]), except: Vec::new() }
    }

    pub(super) fn tests(&self) -> impl Iterator<Item = &Test> {
        self.among.iter().flatten().chain(&self.except)
    }
}

/// A partition of all labels, as the alphabet of a stepwise automaton.
#[derive(Debug)]
pub struct Labels {
    alphabet: Arc<Alphabet>,
    /// Set if the trees are documents. Otherwise each named label is a class, and all others are one.
    pub documents: Option<Classes>,
}

impl Labels {
    /// The coarsest classes that tell apart all that `parts` and `tests` do.
    pub(super) fn common(
        parts: &[&Arc<Labels>],
        tests: &[&Test],
        budget: &Budget,
    ) -> Result<Arc<Labels>, Refusal> {
        let named = parts
            .iter()
            .flat_map(|part| part.named())
            .chain(tests.iter().filter_map(|test| test.label()));
        if parts.iter().any(|part| part.documents.is_some())
            || tests.iter().any(|test| test.label().is_none())
            || need_classes(named)
        {
            return Labels::for_documents(Reading::Pattern, None, parts, tests, budget);
        }
        let mut alphabet = Alphabet::default();
        alphabet.add("@", 2);
        alphabet.add("", 0);
        for part in parts {
            budget.spend(4 * part.alphabet.len())?;
            alphabet.absorb(&part.alphabet);
        }
        for label in tests.iter().filter_map(|test| test.label()) {
            if label.is_empty() {
                let help = "a label of quotation marks is quoted itself, as in `\"''\"`";
                return Err(Refusal::Said(
                    "a label of an unranked tree cannot be empty".into(),
                    help,
                ));
            }
            alphabet.add(label, 0);
        }
        Ok(match parts.first() {
            Some(first) if first.alphabet.len() == alphabet.len() => Arc::clone(first),
            _ => Arc::new(Labels { alphabet: Arc::new(alphabet), documents: None }),
        })
    }

    /// The same for documents, in which each named label is a test of names and values.
    pub(super) fn for_documents(
        reading: Reading,
        facts: Option<Arc<Facts>>,
        parts: &[&Arc<Labels>],
        tests: &[&Test],
        budget: &Budget,
    ) -> Result<Arc<Labels>, Refusal> {
        let named = parts.iter().flat_map(|part| part.named()).map(schema::Test::parse);
        let tests: Vec<schema::Test> =
            named.chain(tests.iter().map(|test| test.in_documents())).collect::<Result<_, _>>()?;
        let known: Vec<&Classes> =
            parts.iter().filter_map(|part| part.documents.as_ref()).collect();
        let classes =
            Classes::new(reading, Vec::from_iter(facts), &known, &Vec::from_iter(&tests), budget)?;
        let like = parts
            .iter()
            .find(|part| part.documents.as_ref().is_some_and(|own| classes.is_like(own)));
        Ok(like.map_or_else(|| Labels::of(classes), |&like| Arc::clone(like)))
    }

    pub(super) fn of(classes: Classes) -> Arc<Labels> {
        let mut alphabet = Alphabet::default();
        alphabet.add("@", 2);
        classes.all().for_each(|class| _ = alphabet.add(&classes.constant(class), 0));
        Arc::new(Labels { alphabet: Arc::new(alphabet), documents: Some(classes) })
    }

    pub(super) fn reading(&self) -> Option<Reading> {
        self.documents.as_ref().map(|classes| classes.reading)
    }

    /// The labels that are classes by themselves.
    pub fn named(&self) -> impl Iterator<Item = &str> {
        self.classes().filter_map(|class| self.sole(class))
    }

    pub(super) fn size(&self, class: Symbol) -> Size {
        match &self.documents {
            Some(classes) => classes.size(class),
            None if class == OTHER => Size::Infinite,
            None => Size::One,
        }
    }

    pub fn alphabet(&self) -> &Arc<Alphabet> {
        &self.alphabet
    }

    pub fn classes(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        self.alphabet.symbols().skip(1)
    }

    /// The class of a label, unless the trees are documents.
    #[inline]
    pub fn class(&self, label: &str) -> Symbol {
        self.alphabet.find(label, 0).unwrap_or(OTHER)
    }

    /// The one label of a class, unless it has infinitely many or is one of documents.
    pub fn sole(&self, class: Symbol) -> Option<&str> {
        (class != OTHER && self.documents.is_none()).then(|| self.alphabet.name(class))
    }

    /// Distinct labels that nobody has named.
    pub(super) fn unnamed(&self) -> impl Iterator<Item = String> {
        let numbered = (2u64..).map(|number| format!("other{number}"));
        ["other".to_owned()].into_iter().chain(numbered).filter(|label| self.class(label) == OTHER)
    }

    /// The classes of a head whose tests these labels were made for, in order.
    pub(super) fn matching(&self, head: &Head) -> Result<Vec<Symbol>, Refusal> {
        let passing = |tests: &[Test]| {
            let mut classes = Vec::new();
            for test in tests {
                match &self.documents {
                    Some(documents) => classes.extend(documents.matching(&test.in_documents()?)),
                    None => classes.extend(test.label().map(|label| self.class(label))),
                }
            }
            classes.sort_unstable();
            classes.dedup();
            Ok::<_, Refusal>(classes)
        };
        let mut classes =
            head.among.as_deref().map_or_else(|| Ok(self.classes().collect()), passing)?;
        let except = passing(&head.except)?;
        classes.retain(|class| except.binary_search(class).is_err());
        Ok(classes)
    }

    /// An automaton over these labels as one over `finer` ones: each class gets the rules of the
    /// class that it is part of.
    pub(super) fn refine(
        &self,
        automaton: &Automaton,
        finer: &Labels,
        budget: &Budget,
    ) -> Result<Automaton, Refusal> {
        Ok(match (&self.documents, &finer.documents) {
            (Some(own), Some(classes)) => {
                relabel(automaton, finer, |class| own.coarser(classes, class), budget)
            }
            (None, Some(classes)) => {
                let mut coarser = vec![OTHER; finer.alphabet.len()];
                for label in self.named() {
                    let matching = classes.matching(&schema::Test::parse(label)?);
                    matching.into_iter().for_each(|class| coarser[class] = self.class(label));
                }
                relabel(automaton, finer, |class| Some(coarser[class.index()]), budget)
            }
            _ => relabel(
                automaton,
                finer,
                |class| Some(self.class(finer.alphabet.name(class))),
                budget,
            ),
        }?)
    }
}

/// The automaton in which each class of `labels` has the rules of its `source`, or none.
pub(super) fn relabel(
    automaton: &Automaton,
    labels: &Labels,
    source: impl Fn(Symbol) -> Option<Symbol>,
    budget: &Budget,
) -> Result<Automaton, Stop> {
    let mut builder = Builder::new(&labels.alphabet, budget);
    builder.reserve(0, automaton.side_count(), 2 * automaton.side_count());
    automaton.states().for_each(|state| _ = builder.state_with(automaton.is_final(state)));
    let mut copy = |symbol: Symbol, old: Side| {
        let side = builder.fresh_side(symbol, automaton.children(old));
        automaton.targets(old).iter().try_for_each(|&target| builder.rule(side, target))
    };
    for class in labels.classes() {
        source(class)
            .iter()
            .flat_map(|&old| automaton.sides_of(old))
            .try_for_each(|&old| copy(class, old))?;
    }
    automaton
        .sides()
        .filter(|&old| automaton.children(old).len() == 2)
        .try_for_each(|old| copy(EXTEND, old))?;
    Ok(builder.finish().named_as(automaton))
}
