//! What nonterminals and sets of labels are called.

use crate::base::store::Names;
use crate::render::{Role, Text};
use crate::term::name::{continues_name, spelled, spelled_label};
use crate::term::{Expression, Node, Ranking, Symbol};
use crate::unranked::{Hedges, Labels};
use crate::xml::classes::{Choice, Class, Label};
use rustc_hash::FxHashMap;

/// A bare name for each nonterminal: its own, or else one after its label.
pub fn nonterminals(hedges: &Hedges, labels: &Labels) -> Names {
    let mut stems: Vec<Option<String>> = vec![None; hedges.members.len()];
    for production in &hedges.productions {
        let stem = stem(&production.classes, labels).unwrap_or_else(|| "X".into());
        let known = stems[production.nonterminal].get_or_insert_with(|| stem.clone());
        if *known != stem {
            *known = "X".into();
        }
    }
    let given =
        |nonterminal: usize| hedges.given_name(nonterminal).filter(|name| spelled(name) == *name);
    let mut taken = Names::default();
    (0..stems.len()).filter_map(given).for_each(|name| _ = taken.intern(&name));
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

fn stem(classes: &[Symbol], labels: &Labels) -> Option<String> {
    let Some(documents) = &labels.documents else {
        return if let [class] = *classes { capitalised(labels.sole(class)?) } else { None };
    };
    let is_one_name = documents.by_name(classes).count() == 1;
    match [classes.first()?, classes.last()?].map(|&class| documents.class(class)) {
        [Class::Element(atom), _] if is_one_name => capitalised(atom.local.as_deref()?),
        [Class::Attribute(..), Class::Attribute(..)] => Some("Attribute".into()),
        [Class::Text { .. }, _] => Some("Text".into()),
        _ => None,
    }
}

/// The label of a node. An element goes without its namespace.
pub fn short_label(tree: &Expression, node: Node) -> Text<'static> {
    match Label::parse(tree.label(node)) {
        Label::Element(name) if tree.signature().alphabet.ranking == Ranking::Document => {
            label(name.written)
        }
        _ => label(tree.label(node)),
    }
    .clipped(80)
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

/// The labels of these classes, as few choices as it takes.
pub fn choices(classes: &[Symbol], labels: &Labels) -> Vec<Choice> {
    let named = |classes: &mut dyn Iterator<Item = Symbol>| {
        classes.filter_map(|class| labels.sole(class)).map(String::from).collect()
    };
    match &labels.documents {
        _ if classes.len() == labels.classes().count() => vec![Choice::default()],
        Some(documents) => documents.describe(classes),
        None if classes.iter().all(|&class| labels.sole(class).is_some()) => {
            vec![Choice { among: named(&mut classes.iter().copied()), except: Vec::new() }]
        }
        None => {
            let mut others = labels.classes().filter(|class| classes.binary_search(class).is_err());
            vec![Choice { among: Vec::new(), except: named(&mut others) }]
        }
    }
}

/// What stands before `[`: a label, `{a, b}`, `_` or `(_ - {a, b})`. No labels at all stand for any.
pub fn head(Choice { among, except }: &Choice) -> Text<'static> {
    let list = |names: &[String]| {
        let names: Vec<Text> =
            names.iter().map(|name| Text::of(Role::Name, spelled(name).into_owned())).collect();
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
