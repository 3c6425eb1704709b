//! What nonterminals and sets of labels are called.

use crate::render::{Role, Text};
use crate::store::Names;
use crate::term::Symbol;
use crate::term::name::{continues_name, spelled, spelled_label};
use crate::unranked::{Hedges, Labels};
use rustc_hash::FxHashMap;

/// A bare name for each nonterminal: its own, or else one after its label.
pub fn nonterminals(hedges: &Hedges, labels: &Labels) -> Names {
    let mut stems: Vec<Option<String>> = vec![None; hedges.members.len()];
    for production in &hedges.productions {
        let label = if let [class] = production.classes[..] { labels.sole(class) } else { None };
        let stem = label.and_then(capitalised).unwrap_or_else(|| "X".into());
        let known = stems[production.nonterminal].get_or_insert_with(|| stem.clone());
        if *known != stem {
            *known = "X".into();
        }
    }
    let given = |nonterminal: usize| hedges.given_name(nonterminal).filter(|name| spelled(name) == *name);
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

/// `ArticleTitle` for `article-title`.
fn capitalised(label: &str) -> Option<String> {
    let words = label.split(|c: char| !continues_name(c)).flat_map(|word| {
        let mut letters = word.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
    });
    Some(String::from_iter(words)).filter(|name| name.starts_with(char::is_uppercase) && name.len() <= 40)
}

pub fn label(label: &str) -> Text<'static> {
    Text::of(Role::Name, spelled_label(label).into_owned())
}

/// What stands before `[` for these classes: a label, `{a, b}`, `_` or `(_ - {a, b})`.
pub fn head(classes: &[Symbol], labels: &Labels) -> Text<'static> {
    let list = |classes: &mut dyn Iterator<Item = Symbol>| {
        let names: Vec<String> =
            classes.filter_map(|class| labels.sole(class)).map(|name| spelled(name).into()).collect();
        match &names[..] {
            [only] => Text::of(Role::Name, only.clone()),
            _ => Text::set(move || names.clone().into_iter().map(|name| Text::of(Role::Name, name))),
        }
    };
    match classes {
        [only] if let Some(name) = labels.sole(*only) => label(name),
        _ if classes.len() == labels.classes().count() => Text::of(Role::Sign, "_"),
        _ if classes.iter().all(|&class| labels.sole(class).is_some()) => list(&mut classes.iter().copied()),
        _ => {
            let mut others = labels.classes().filter(|class| classes.binary_search(class).is_err());
            Text::of(Role::Sign, "(_ - ").then(list(&mut others)).sign(")")
        }
    }
}
