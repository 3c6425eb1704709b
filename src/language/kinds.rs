//! The kinds of language, and what kind two values have when they meet.
//!
//! What comes from a file has that file's kind. What is typed can be read in two ways: `"@x"` is an
//! attribute beside a schema, and a plain label beside a treebank. The two readings have different
//! answers, since `"@x" - "@x=1"` is something else in each, and neither can be had from the other
//! afterwards. So a typed value with such a label carries *both*, and each operation is applied to
//! both, until the value meets one that settles the matter. That is why a name means what its
//! definition means, whatever it meets later.

use crate::automaton::Automaton;
use crate::base::limits::{Budget, Stop};
use crate::base::{Refusal, excerpt};
use crate::construction::Built;
use crate::term::Expression;
use crate::unranked::Unranked;
use crate::xml::{Documents, Spelling};
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ranked,
    Unranked,
    Documents,
}

/// A language, in the kind that it has when it stands alone.
#[derive(Clone)]
pub enum Language {
    Ranked(Arc<Built>),
    Unranked(Arc<Unranked>, Origin),
    Documents(Arc<Documents>, Origin),
}

/// Where a language's labels come from, which says how else they can be read.
#[derive(Clone)]
pub enum Origin {
    /// They are plain words. Those tell apart the same trees as the names of elements, so the one
    /// automaton serves for both readings.
    Words,
    /// They have only the one reading, as the labels from a file do.
    Fixed,
    /// They were typed, and their two readings differ.
    Typed(Arc<Readings>),
}

pub struct Readings {
    pub labels: Arc<Unranked>,
    pub documents: Arc<Documents>,
    /// The tree that it was typed as, if it was typed as one.
    pub tree: Option<Arc<Expression>>,
}

/// What some values say about the kind that they have together.
#[derive(Clone, Copy, Default)]
pub struct Clues {
    /// Some value has plain labels and nothing else.
    pub has_labels: bool,
    /// Some value has documents and nothing else.
    pub has_documents: bool,
    /// Some value has two readings.
    pub is_ambiguous: bool,
    /// Some value was typed with a leaf in the notation of documents, or with a namespace.
    pub has_notation: bool,
}

impl Clues {
    /// What a typed label says.
    pub fn of_label(label: &str, is_leaf: bool) -> Clues {
        let (is_ambiguous, has_notation) = match Spelling::of(label) {
            Spelling::Word => (false, false),
            Spelling::Doubtful => (true, false),
            Spelling::Leaf => (true, is_leaf),
            Spelling::Namespaced => (true, true),
        };
        Clues { is_ambiguous, has_notation, ..Clues::default() }
    }

    pub fn and(self, other: Clues) -> Clues {
        Clues {
            has_labels: self.has_labels || other.has_labels,
            has_documents: self.has_documents || other.has_documents,
            is_ambiguous: self.is_ambiguous || other.is_ambiguous,
            has_notation: self.has_notation || other.has_notation,
        }
    }

    /// The rule for kinds. If both kinds are fixed, reading the plain labels as documents will
    /// fail.
    pub fn are_documents(self) -> bool {
        self.has_documents || (self.has_notation && !self.has_labels)
    }

    /// Builds a language under each reading that it may still need.
    pub fn build(
        self,
        labels: &mut dyn FnMut() -> Result<Unranked, Refusal>,
        documents: &mut dyn FnMut() -> Result<Documents, Refusal>,
        tree: Option<Arc<Expression>>,
    ) -> Result<Language, Refusal> {
        let is_settled = self.has_labels || self.has_documents || !self.is_ambiguous;
        let typed =
            |labels, documents| Origin::Typed(Arc::new(Readings { labels, documents, tree }));
        if self.are_documents() {
            let documents = Arc::new(documents()?);
            let other = if is_settled { None } else { if_possible(labels())? };
            let origin =
                other.map_or(Origin::Fixed, |labels| typed(labels, Arc::clone(&documents)));
            return Ok(Language::Documents(documents, origin));
        }
        let labels = Arc::new(labels()?);
        let origin = match is_settled {
            true if self.has_labels => Origin::Fixed,
            true => Origin::Words,
            false => if_possible(documents())?
                .map_or(Origin::Fixed, |documents| typed(Arc::clone(&labels), documents)),
        };
        Ok(Language::Unranked(labels, origin))
    }
}

/// A reading that nobody has asked for yet may fail. The language then has only its other one.
fn if_possible<T>(reading: Result<T, Refusal>) -> Result<Option<Arc<T>>, Refusal> {
    match reading {
        Ok(language) => Ok(Some(Arc::new(language))),
        Err(Refusal::Said(..) | Refusal::Stopped(Stop::Exceeded { .. })) => Ok(None),
        Err(stopped) => Err(stopped),
    }
}

impl Language {
    pub fn ranked(automaton: Automaton) -> Language {
        Language::Ranked(Arc::new(automaton.into()))
    }

    /// The language of an automaton from a file. Its names stay plain labels, however they look.
    pub fn imported(automaton: Automaton) -> Language {
        let alphabet = automaton.alphabet();
        if alphabet.symbols().all(|symbol| Spelling::of(alphabet.name(symbol)) == Spelling::Word) {
            return Language::ranked(automaton);
        }
        Language::ranked(automaton.with_plain_labels())
    }

    /// The language of a schema or a document.
    pub fn of_documents(documents: impl Into<Arc<Documents>>) -> Language {
        Language::Documents(documents.into(), Origin::Fixed)
    }

    pub fn kind(&self) -> Kind {
        match self {
            Language::Ranked(_) => Kind::Ranked,
            Language::Unranked(..) => Kind::Unranked,
            Language::Documents(..) => Kind::Documents,
        }
    }

    /// The automaton that runs. It is a stepwise one unless the trees are ranked.
    pub fn engine(&self) -> &Automaton {
        match self {
            Language::Ranked(built) => &built.automaton,
            Language::Unranked(language, _) => &language.automaton,
            Language::Documents(language, _) => &language.trees.automaton,
        }
    }

    /// The numbers of its states and rules, as a user sees them. Unless the trees are ranked, those
    /// are the nonterminals and the productions of its grammar.
    pub fn size(&self, budget: &Budget) -> Result<(usize, usize), Stop> {
        match self {
            Language::Ranked(built) => {
                Ok((built.automaton.state_count(), built.automaton.rules().len()))
            }
            Language::Unranked(language, _) => language.size(budget),
            Language::Documents(language, _) => language.trees.size(budget),
        }
    }

    pub(super) fn clues(&self) -> Clues {
        let none = Clues::default();
        match self {
            Language::Ranked(built) => {
                let (automaton, alphabet) = (&built.automaton, built.automaton.alphabet());
                let used = alphabet.symbols().filter(|&own| !automaton.sides_of(own).is_empty());
                let mut clues = Clues { has_labels: alphabet.has_plain_labels, ..none };
                for symbol in used {
                    let is_leaf = alphabet.rank(symbol) == 0;
                    clues = clues.and(Clues::of_label(alphabet.name(symbol), is_leaf));
                    clues.has_labels |=
                        !is_leaf && Spelling::of(alphabet.name(symbol)) == Spelling::Leaf;
                }
                clues
            }
            Language::Unranked(_, Origin::Words) => none,
            Language::Unranked(_, Origin::Fixed) => Clues { has_labels: true, ..none },
            Language::Unranked(_, Origin::Typed(_)) => Clues { is_ambiguous: true, ..none },
            Language::Documents(_, Origin::Words | Origin::Fixed) => {
                Clues { has_documents: true, ..none }
            }
            Language::Documents(_, Origin::Typed(_)) => {
                Clues { is_ambiguous: true, has_notation: true, ..none }
            }
        }
    }

    /// The kind that two languages have together. A ranked one stands for the same unranked trees.
    pub fn kind_beside(&self, other: &Language) -> Kind {
        if self.kind() == Kind::Ranked && other.kind() == Kind::Ranked {
            Kind::Ranked
        } else if self.clues().and(other.clues()).are_documents() {
            Kind::Documents
        } else {
            Kind::Unranked
        }
    }

    /// Its ranked automaton. It fails for the other kinds, for which `what` has no meaning.
    pub fn as_ranked(&self, what: &str) -> Result<&Arc<Built>, Refusal> {
        match self {
            Language::Ranked(built) => Ok(built),
            Language::Unranked(..) | Language::Documents(..) => Err(ranked_only(what)),
        }
    }

    /// Its reading as trees with plain labels.
    pub fn as_unranked(&self, budget: &Budget) -> Result<Arc<Unranked>, Refusal> {
        match self {
            Language::Ranked(_) => self.without_ranks(budget)?.as_unranked(budget),
            Language::Unranked(language, _) => Ok(Arc::clone(language)),
            Language::Documents(_, Origin::Typed(readings)) => Ok(Arc::clone(&readings.labels)),
            Language::Documents(_, Origin::Words | Origin::Fixed) => Err(Refusal::Said(
                "a language of documents cannot be combined with plain labels".into(),
                "a schema or a document is always XML; `help kinds` says how the kinds meet",
            )),
        }
    }

    /// Its reading as documents.
    pub fn as_documents(&self, budget: &Budget) -> Result<Arc<Documents>, Refusal> {
        match self {
            Language::Ranked(_) => self.without_ranks(budget)?.as_documents(budget),
            Language::Unranked(_, Origin::Typed(readings)) => Ok(Arc::clone(&readings.documents)),
            Language::Unranked(language, Origin::Words) => {
                let documents = Documents::of_labels(language, budget)?;
                documents.map(Arc::new).ok_or_else(|| plain_only(language))
            }
            Language::Unranked(language, Origin::Fixed) => Err(plain_only(language)),
            Language::Documents(language, _) => Ok(Arc::clone(language)),
        }
    }
}

/// The refusal for `what` has no meaning for unranked trees.
pub fn ranked_only(what: &str) -> Refusal {
    Refusal::Said(
        format!("{what} has no meaning for unranked trees"),
        "it needs symbols with a fixed number of children; `help unranked` says what applies",
    )
}

fn plain_only(language: &Unranked) -> Refusal {
    let odd = language.classes.named().max_by_key(|label| Spelling::of(label)).unwrap_or("_");
    Refusal::Said(
        format!("documents cannot be combined with plain labels such as `{}`", excerpt(odd)),
        "such a label comes from a file that is not XML, or stands where no document can have it; \
         `help kinds` says how the kinds meet",
    )
}
