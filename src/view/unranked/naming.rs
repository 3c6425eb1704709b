//! What nonterminals and sets of labels are called when a language is shown.
//!
//! The automaton knows only the numbers of classes. [`Naming`] is what the views ask about them,
//! and plain labels and documents each answer in their own way.

use crate::automaton::Automaton;
use crate::base::Refusal;
use crate::base::limits::Budget;
use crate::base::store::Names;
use crate::language::Language;
use crate::render::{Role, Text};
use crate::term::Symbol;
use crate::term::name::{continues_name, quoted, spelled, spelled_label};
use crate::unranked::{Hedges, LabelClasses, Labels};
use crate::xml::{Choice, Class, Classes};
use rustc_hash::FxHashMap;

pub trait Naming {
    /// The word that a nonterminal with the labels of these sorted classes is named after.
    fn stem(&self, classes: &[Symbol]) -> Option<String>;

    /// The labels of some sorted classes, which are not all there are.
    fn describe(&self, classes: &[Symbol]) -> Vec<Choice>;

    fn class_count(&self) -> usize;

    /// Whether a node of this class can have children.
    fn takes_children(&self, class: Symbol) -> bool;

    /// The labels of these sorted classes, in as few choices as it takes.
    fn choices(&self, classes: &[Symbol]) -> Vec<Choice> {
        if classes.len() == self.class_count() {
            vec![Choice::default()]
        } else {
            self.describe(classes)
        }
    }
}

impl Naming for Labels {
    fn takes_children(&self, _: Symbol) -> bool {
        true
    }

    fn stem(&self, classes: &[Symbol]) -> Option<String> {
        if let [class] = *classes { capitalised(self.sole(class)?) } else { None }
    }

    fn describe(&self, classes: &[Symbol]) -> Vec<Choice> {
        let named = |classes: &mut dyn Iterator<Item = Symbol>| {
            classes.filter_map(|class| self.sole(class)).map(String::from).collect()
        };
        if classes.contains(&Labels::OTHER) {
            let mut others = self.all().filter(|class| classes.binary_search(class).is_err());
            vec![Choice { among: Vec::new(), except: named(&mut others) }]
        } else {
            vec![Choice { among: named(&mut classes.iter().copied()), except: Vec::new() }]
        }
    }

    fn class_count(&self) -> usize {
        self.alphabet().len() - 1
    }
}

impl Naming for Classes {
    fn takes_children(&self, class: Symbol) -> bool {
        matches!(self.class(class), Class::Element(_))
    }

    fn stem(&self, classes: &[Symbol]) -> Option<String> {
        let is_one_name = self.by_name(classes).count() == 1;
        match [classes.first()?, classes.last()?].map(|&class| self.class(class)) {
            [Class::Element(atom), _] if is_one_name => capitalised(&atom.name()?),
            [Class::Attribute(..), Class::Attribute(..)] => Some("Attribute".into()),
            [Class::Text { .. }, _] => Some("Text".into()),
            _ => None,
        }
    }

    fn describe(&self, classes: &[Symbol]) -> Vec<Choice> {
        Classes::describe(self, classes)
    }

    fn class_count(&self) -> usize {
        self.alphabet().len() - 1
    }
}

/// Calls `show` with the stepwise automaton of a language, and the naming of its classes.
pub fn with_naming<T>(
    language: &Language,
    budget: &Budget,
    show: &dyn Fn(&Automaton, &dyn Naming) -> Result<T, Refusal>,
) -> Result<T, Refusal> {
    match language {
        Language::Ranked(_) => with_naming(&language.without_ranks(budget)?, budget, show),
        Language::Unranked(language, _) => show(&language.automaton, &*language.classes),
        Language::Documents(language, _) => show(&language.trees.automaton, &**language.classes()),
    }
}

/// A bare name for each nonterminal: its own, or else one after its label.
pub fn nonterminals(hedges: &Hedges, naming: &dyn Naming) -> Names {
    let mut stems: Vec<Option<String>> = vec![None; hedges.members.len()];
    for production in &hedges.productions {
        let stem = naming.stem(&production.classes).unwrap_or_else(|| "X".into());
        let known = stems[production.nonterminal].get_or_insert_with(|| stem.clone());
        if *known != stem {
            *known = "X".into();
        }
    }
    let given =
        |nonterminal: usize| hedges.given_name(nonterminal).filter(|name| spelled(name) == *name);
    let mut taken = Names::default();
    for name in (0..stems.len()).filter_map(given) {
        taken.intern(&name);
    }
    let (mut names, mut counts) = (Names::default(), FxHashMap::<String, u32>::default());
    for (nonterminal, stem) in stems.into_iter().enumerate() {
        let name = given(nonterminal).map(String::from).unwrap_or_else(|| {
            let stem = stem.unwrap_or_default();
            let count = counts.entry(stem.clone()).or_default();
            let mut numbered = std::iter::repeat_with(|| {
                *count += 1;
                if *count == 1 { stem.clone() } else { format!("{stem}{count}") }
            });
            numbered.find(|name| taken.find(name).is_none()).unwrap_or_default()
        });
        taken.intern(&name);
        names.intern(&name);
    }
    names
}

/// `ArticleTitle` for `article-title`.
fn capitalised(label: &str) -> Option<String> {
    let words = label.split(|c: char| !continues_name(c)).flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    Some(String::from_iter(words))
        .filter(|name| name.starts_with(char::is_uppercase) && name.len() <= 40)
}

pub fn label(label: &str) -> Text<'static> {
    Text::of(Role::Name, spelled_label(label).into_owned())
}

/// What stands before `[`: a label, `{a, b}`, `_` or `(_ - {a, b})`. No labels at all stand for
/// any.
pub fn head(Choice { among, except }: &Choice) -> Text<'static> {
    let list = |names: &[String]| {
        let names: Vec<Text> =
            names.iter().map(|name| Text::of(Role::Name, member(name))).collect();
        match &names[..] {
            [] => Text::of(Role::Sign, "_"),
            [only] => only.clone(),
            _ => Text::set(move || names.clone().into_iter()),
        }
    };
    match (&among[..], &except[..]) {
        ([only], []) => label(only),
        (_, []) => list(among),
        _ => Text::of(Role::Sign, "(").then(list(among)).sign(" - ").then(list(except)).sign(")"),
    }
}

/// A label in a set. One with a hyphen is quoted there, so that it cannot be misread as a
/// difference.
fn member(label: &str) -> String {
    if spelled_label(label) == label { spelled(label).into_owned() } else { quoted(label) }
}
