//! Says what is wrong where no state is left, and goes on as if it had been mended.
//!
//! One mistake should get one complaint. But an element that is out of place may be a stray one, a
//! misspelled one, or one that comes too early or too late, and only the rest of its parent can
//! tell. So the validator goes on under all of these guesses at once, as a choice of states.

use super::run::{Fault, Validator};
use crate::base::store::Id;
use crate::base::{excerpt, nearest, one_of};
use crate::xml::direct::derive::{Reach, Replaced};
use crate::xml::direct::letters::{Kind, Letter, Letters};
use crate::xml::direct::models::{Model, ModelId, Models, Takes, TypeId};
use crate::xml::direct::naming::{shown, value_text};
use crate::xml::name::Name;

/// The names that a sentence lists.
const MOST_LISTED: usize = 12;

impl Validator<'_> {
    fn models(&self) -> Vec<ModelId> {
        self.own().map(|index| self.states[index].model).collect()
    }

    /// The whole content of each type that the innermost element may have.
    fn contents(&self) -> Vec<ModelId> {
        self.own().map(|index| self.grammar.contents[self.states[index].of]).collect()
    }

    fn own_name(&self) -> String {
        format!("`{}`", excerpt(self.path.rsplit('/').next().unwrap_or_default()))
    }

    fn complain(&mut self, message: String, lacks: Option<String>) {
        self.faults.push(Fault { path: self.path.trim_start_matches('/').into(), message, lacks });
    }

    /// Handles an element that cannot come next, and returns the types to check its content by.
    #[cold]
    pub(super) fn misplaced(&mut self, letter: Letter, name: Name) -> Vec<TypeId> {
        let (states, contents) = (self.models(), self.contents());
        let known = self.grammar.models.takers(&contents, letter, Reach::Anywhere);
        let expected = self.next_letters(&states);
        if let Some(place) = self.frame().excused.iter().position(|&own| own == letter) {
            self.frame().excused.remove(place);
        } else {
            let (written, expectation) = (excerpt(name.written), self.expectation(Some(name)));
            let message = match self.frames.len() {
                1 => format!("the root cannot be `{written}`: {expectation}"),
                _ => format!("{} cannot hold `{written}` here: {expectation}", self.own_name()),
            };
            self.complain(message, None);
            if !known.is_empty() {
                self.frame().excused = expected.clone();
            }
        }
        for (index, content) in self.own().zip(contents) {
            let (state, models) = (self.states[index].model, &mut self.grammar.models);
            let own = models.sets.of([letter]);
            // It is a stray one, or it has come before its turn.
            let optional = &mut |models: &mut Models, leaf| {
                let leaf = models.leaf(leaf);
                models.optional(leaf)
            };
            let mut guesses = vec![models.replace(state, own, &mut Replaced::default(), optional)];
            // Something is missing before it, or something later has come too early.
            let (token, content) = (
                models.token(letter, Reach::Skipping, &known),
                models.erase(content, models.attributes),
            );
            guesses.extend([state, content].map(|model| models.derive(model, token)));
            // It is a misspelling of one that may come.
            for &meant in expected.iter().filter(|_| known.is_empty()) {
                let leaves = models.takers(&[state], meant, Reach::Next);
                let token = models.token(meant, Reach::Next, &leaves);
                guesses.push(models.derive(state, token));
            }
            self.states[index].model = models.choice(guesses);
        }
        if !known.is_empty() {
            return self.grammar.types(&known);
        }
        let (uri, local) = (name.uri.filter(|_| !self.is_dtd()).unwrap_or(""), name.local);
        let local = if self.is_dtd() { name.written } else { local };
        let declared = self.schema.elements.iter().enumerate();
        let named = declared.filter(|(_, element)| element.name.as_name() == Some((uri, local)));
        let types = named.map(|(number, _)| TypeId::new(number + 1));
        types.filter(|&of| self.grammar.contents[of] != Models::NOTHING).collect()
    }

    /// Handles an attribute that no state takes. `given` are all the attributes of its tag.
    #[cold]
    pub(super) fn refused_attribute(
        &mut self,
        letter: Letter,
        name: Name,
        value: &str,
        given: &[Letter],
    ) {
        let (states, contents, own) = (self.models(), self.contents(), self.own_name());
        let (grammar, written) = (&self.grammar, excerpt(name.written));
        let leaves = grammar.models.takers(&states, letter, Reach::Anywhere);
        let mut meant = letter;
        let message = if !leaves.is_empty() {
            let expected = value_text(&grammar.strings.union(grammar.value_sets(&leaves)));
            let value = one_line(value);
            format!("the attribute `{written}` of {own} cannot be \"{value}\": expected {expected}")
        } else if contents.iter().any(|&content| grammar.models.has(content, letter)) {
            format!("{own} cannot have the attribute `{written}` beside its others")
        } else {
            let is_absent = |&own: &Letter| {
                !given.contains(&own) && states.iter().any(|&state| grammar.models.has(state, own))
            };
            let absent: Vec<Letter> =
                grammar.letters.of_kind(Kind::Attribute).filter(is_absent).collect();
            let local = |&own: &Letter| grammar.letters.label(own).local.as_deref();
            let near = nearest(name.local, absent.iter().filter_map(local));
            meant = absent
                .iter()
                .copied()
                .find(|own| near.is_some() && local(own) == near)
                .unwrap_or(letter);
            let hint = near.map_or(String::new(), |near| format!(": did you mean `{near}`?"));
            format!("{own} cannot have the attribute `{written}`{hint}")
        };
        self.complain(message, None);
        self.change(&mut |models, state| {
            let leaves = models.takers(&[state], meant, Reach::Anywhere);
            let token = models.token(meant, Reach::Anywhere, &leaves);
            let rest = models.derive(state, token);
            models.choice([state, rest])
        });
    }

    /// Handles a start tag after which every state still needs an attribute.
    #[cold]
    pub(super) fn missing_attributes(&mut self) {
        let (states, own) = (self.models(), self.own_name());
        let models = &mut self.grammar.models;
        let whole = models.choice(states);
        let attributes = models.sets.intersection(models.letters(whole), models.attributes);
        let mut needs: Vec<Vec<Letter>> = Vec::new();
        for letter in Vec::from_iter(models.sets.members(attributes)) {
            let only = models.sets.of([letter]);
            needs.extend((models.without(whole, only) == Models::NOTHING).then(|| vec![letter]));
        }
        if needs.is_empty() {
            needs.push(alternatives(models, whole));
        }
        for letters in needs {
            let mut names: Vec<String> =
                letters.iter().map(|&letter| shown(self.grammar.letters.label(letter))).collect();
            names.dedup();
            let names = listed(names);
            self.complain(
                format!("{own} lacks the attribute {names}"),
                Some(format!("{names} on {own}")),
            );
        }
        self.change(&mut |models, state| models.erase(state, models.attributes));
    }

    #[cold]
    pub(super) fn refused_text(&mut self, text: &str) {
        let (own, expectation) = (self.own_name(), self.expectation(None));
        let leaves = self.grammar.models.takers(&self.models(), Letters::TEXT, Reach::Next);
        let message = if !leaves.is_empty() && !self.is_dtd() {
            format!("{own} cannot hold the text \"{}\": {expectation}", one_line(text))
        } else if text.trim().is_empty() {
            format!("{own} cannot hold text, and to a DTD escaped white space is text")
        } else {
            format!("{own} cannot hold text here: {expectation}")
        };
        self.complain(message, None);
        self.advance(Letters::TEXT, Reach::Next, &|_, _| true);
    }

    /// Handles an element that ends too soon.
    #[cold]
    pub(super) fn unfinished(&mut self, has_blank: bool) {
        let (own, expectation) = (self.own_name(), self.expectation(None));
        let is_void = self.is_dtd()
            && self.models().iter().any(|&own| self.grammar.models.summary(own).has_data);
        if is_void && self.frame().has_child {
            // What stood in it has had its complaint.
        } else if is_void && has_blank {
            self.complain(
                format!("{own} cannot hold even white space or a comment: {expectation}"),
                None,
            );
        } else {
            self.complain(format!("{own} cannot end here: {expectation}"), None);
        }
    }

    /// The elements that may come next.
    fn next_letters(&self, states: &[ModelId]) -> Vec<Letter> {
        let models = &self.grammar.models;
        let leaves = models.leaves(states, models.elements, Reach::Next);
        let mut letters: Vec<Letter> =
            leaves.iter().flat_map(|&leaf| models.sets.members(models.letters(leaf))).collect();
        letters.sort_unstable();
        letters.dedup();
        letters
    }

    /// A namespace is told only where it is what sets a name apart from the one that was `found`.
    fn expectation(&self, found: Option<Name>) -> String {
        let (grammar, states) = (&self.grammar, self.models());
        let mut names = Vec::new();
        for letter in self.next_letters(&states) {
            let label = grammar.letters.label(letter);
            let is_found =
                |local| !self.is_dtd() && found.is_some_and(|found| found.local == local);
            names.push(match (label.local.as_deref(), label.uri.as_deref().unwrap_or("")) {
                (Some(local), "") if is_found(local) => format!("`{local}` in no namespace"),
                (Some(local), uri) if is_found(local) => {
                    format!("`{local}` in the namespace {uri}")
                }
                (Some(local), _) => format!("`{local}`"),
                (None, "") => "another element".into(),
                (None, uri) => format!("another element of {uri}"),
            });
        }
        names.sort_by_key(|name| (!name.contains("` in "), !name.starts_with('`'), name.clone()));
        names.dedup();
        let mut names = shortened(names);
        let texts = grammar.models.takers(&states, Letters::TEXT, Reach::Next);
        let is_free = |&leaf: &ModelId| {
            grammar.models.as_leaf(leaf).is_some_and(|own| own.takes == Takes::Text)
        };
        if texts.iter().any(is_free) {
            names.push("text".into());
        } else if !texts.is_empty() && !self.is_dtd() {
            names.push(format!(
                "text in {}",
                value_text(&grammar.strings.union(grammar.value_sets(&texts)))
            ));
        }
        let is_void = self.is_dtd() && !texts.is_empty();
        if is_void || states.iter().any(|&state| grammar.models.is_nullable(state)) {
            names.push("its end".into());
        }
        if names.is_empty() {
            "nothing is allowed there".into()
        } else {
            format!("expected {}", one_of(names))
        }
    }
}

/// The attributes of the parts of a model that cannot do without one.
fn alternatives(models: &mut Models, model: ModelId) -> Vec<Letter> {
    if models.restrict(model, models.children) != Models::NOTHING {
        return Vec::new();
    }
    let mut letters = Vec::new();
    match models[model].clone() {
        Model::Leaf(leaf) => letters.extend(models.sets.members(leaf.letters)),
        shape => shape.parts().iter().for_each(|&part| letters.extend(alternatives(models, part))),
    }
    letters.sort_unstable();
    letters.dedup();
    letters
}

fn shortened(mut names: Vec<String>) -> Vec<String> {
    let more = names.len().saturating_sub(MOST_LISTED);
    names.truncate(MOST_LISTED);
    names.extend((more > 0).then(|| format!("{more} more")));
    names
}

fn listed(names: Vec<String>) -> String {
    one_of(shortened(names))
}

fn one_line(text: &str) -> String {
    excerpt(
        &text.chars().take(200).map(|c| if c.is_control() { ' ' } else { c }).collect::<String>(),
    )
    .into()
}
