//! The states of the open elements, and the steps of a document that is valid.

use crate::base::limits::{Budget, Stop};
use crate::xml::classes::Facts;
use crate::xml::datatypes::{Namespaces, is_blank};
use crate::xml::direct::derive::Reach;
use crate::xml::direct::grammar::Grammar;
use crate::xml::direct::letters::{Kind, Letter, Letters};
use crate::xml::direct::models::{ModelId, Models, TypeId};
use crate::xml::name::Name;
use crate::xml::schema::{Dialect, Schema};
use rustc_hash::FxHashMap;
use std::rc::Rc;
use std::sync::Arc;

/// What is wrong, as the validator knows it.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The names from the root to the element in which it is wrong.
    pub path: String,
    pub message: String,
    /// The attribute and its element, if the fault is that one is missing.
    pub lacks: Option<String>,
}

#[derive(Clone, Copy)]
pub(super) struct State {
    pub of: TypeId,
    pub model: ModelId,
}

/// An open element, or the document around the root.
#[derive(Default)]
pub(super) struct Frame {
    pub letter: Letter,
    /// Where its states start, and where its name does.
    pub states: usize,
    pub name: usize,
    pub has_child: bool,
    /// Whether it was out of place, so that its parent has gone on without it.
    pub is_loose: bool,
    /// The children that a fault has said were expected. If one comes late, that is no new fault.
    pub excused: Vec<Letter>,
}

pub struct Validator<'a> {
    /// The length in bytes of the document, if its progress is to be shown.
    pub length: Option<u64>,
    pub(super) schema: &'a Schema,
    pub(super) facts: Arc<Facts>,
    pub(super) grammar: Grammar<'a>,
    pub(super) frames: Vec<Frame>,
    pub(super) states: Vec<State>,
    /// The names of the open elements, each after a `/`.
    pub(super) path: String,
    /// How deep the reader is inside an element that nothing is known of.
    pub(super) skipped: usize,
    /// The white space that is all the innermost element has so far.
    blank: String,
    pub(super) faults: Vec<Fault>,
    takers: FxHashMap<(ModelId, Letter), Rc<[ModelId]>>,
    /// Room for the work of one step.
    next: Vec<State>,
    taking: Vec<ModelId>,
    types: Vec<TypeId>,
}

impl<'a> Validator<'a> {
    pub fn new(schema: &'a Schema, budget: &'a Budget) -> Result<Validator<'a>, Stop> {
        let (frames, states, path, blank, faults, takers, next, taking, types) = Default::default();
        Ok(Validator {
            length: None,
            schema,
            facts: Arc::new(Facts::of(schema)),
            grammar: Grammar::new(&[schema], false, budget)?,
            frames,
            states,
            path,
            skipped: 0,
            blank,
            faults,
            takers,
            next,
            taking,
            types,
        })
    }

    /// Starts a document.
    pub(super) fn clear(&mut self) {
        let of = self.grammar.starts[0];
        self.states = vec![State { of, model: self.grammar.contents[of] }];
        (self.frames, self.skipped) = (vec![Frame::default()], 0);
        self.path.clear();
    }

    pub(super) fn is_dtd(&self) -> bool {
        self.schema.dialect == Dialect::Dtd
    }

    #[inline]
    pub(super) fn letter(&self, kind: Kind, name: Name) -> Letter {
        match self.is_dtd() {
            true => self.grammar.letters.find(kind, "", name.written),
            false => self.grammar.letters.find(kind, name.uri.unwrap_or(""), name.local),
        }
    }

    #[inline]
    pub(super) fn frame(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    /// The places of the innermost element's states.
    #[inline]
    pub(super) fn own(&self) -> std::ops::Range<usize> {
        self.frames.last().map_or(0, |frame| frame.states)..self.states.len()
    }

    #[inline]
    pub(super) fn start<'n>(
        &mut self,
        name: Name,
        attributes: impl Iterator<Item = (Name<'n>, &'n str)> + Clone,
        namespaces: &Namespaces,
    ) {
        if self.skipped > 0 {
            self.skipped += 1;
            return;
        }
        let letter = self.letter(Kind::Element, name);
        self.frame().has_child = true;
        self.types.clear();
        for index in self.own() {
            let leaves = self.takers(self.states[index].model, letter, Reach::Next);
            self.types.extend(leaves.iter().filter_map(|&leaf| self.grammar.type_of(leaf)));
        }
        let is_loose = self.types.is_empty();
        if is_loose {
            self.types = self.misplaced(letter, name);
        }
        if self.types.is_empty() {
            self.skipped = 1;
            return;
        }
        self.types.sort_unstable();
        self.types.dedup();
        let (states, start) = (self.states.len(), self.path.len());
        self.frames.push(Frame { letter, states, name: start, is_loose, ..Frame::default() });
        self.path.extend(["/", name.written]);
        self.blank.clear();
        self.states
            .extend(self.types.iter().map(|&of| State { of, model: self.grammar.contents[of] }));

        for (name, value) in attributes.clone() {
            if !self.is_dtd() && name.declared_prefix().is_some() {
                continue;
            }
            let letter = self.letter(Kind::Attribute, name);
            if !self.take_value(letter, value, namespaces) {
                let given = attributes.clone().map(|(own, _)| self.letter(Kind::Attribute, own));
                self.refused_attribute(letter, name, value, &Vec::from_iter(given));
            }
        }
        if !self.change(&mut |models, model| models.restrict(model, models.children)) {
            self.missing_attributes();
        }
    }

    /// `is_escaped` says that the text is more than spacing to a DTD, even if it is blank.
    #[inline]
    pub(super) fn text(&mut self, text: &str, is_escaped: bool, namespaces: &Namespaces) {
        if self.skipped > 0 {
            return;
        }
        if is_blank(text) && !(is_escaped && self.is_dtd()) {
            self.blank.clear();
            self.blank.push_str(text);
            return;
        }
        self.frame().has_child = true;
        // To a DTD's `EMPTY`, an empty CDATA section is content too.
        let text = if text.is_empty() { " " } else { text };
        if !self.take_value(Letters::TEXT, text, namespaces) {
            self.refused_text(text);
        }
    }

    /// `is_void` says that nothing at all stood between the tags.
    #[inline]
    pub(super) fn end(&mut self, is_void: bool) {
        if self.skipped > 0 {
            self.skipped -= 1;
            return;
        }
        let may_be_data = !self.frame().has_child;
        if may_be_data && !is_void && self.blank.is_empty() && self.is_dtd() {
            self.blank.push(' ');
        }
        self.types.clear();
        for index in self.own() {
            let State { of, model } = self.states[index];
            if self.grammar.models.is_nullable(model) || (may_be_data && self.takes_blank(model)) {
                self.types.push(of);
            }
        }
        if self.types.is_empty() {
            self.unfinished(may_be_data && !self.blank.is_empty());
            self.types = self.own().map(|index| self.states[index].of).collect();
        }
        let Some(frame) = self.frames.pop() else { return };
        self.states.truncate(frame.states);
        self.path.truncate(frame.name);
        if !frame.is_loose {
            let types = std::mem::take(&mut self.types);
            let takes = |grammar: &Grammar, leaf| {
                grammar.type_of(leaf).is_some_and(|of| types.contains(&of))
            };
            self.advance(frame.letter, Reach::Next, &takes);
            self.types = types;
        }
    }

    /// Whether a datatype takes the white space, or the nothing, that is all of an element.
    fn takes_blank(&mut self, model: ModelId) -> bool {
        let leaves = self.takers(model, Letters::TEXT, Reach::Next);
        let holds = |set| self.grammar.strings[set].contains(&self.blank, &|_| None);
        let taking: Vec<ModelId> =
            leaves.iter().copied().filter(|&leaf| self.grammar.takes_value(leaf, holds)).collect();
        let models = &mut self.grammar.models;
        let token = models.token(Letters::TEXT, Reach::Next, &taking);
        let rest = models.derive(model, token);
        models.is_nullable(rest)
    }

    #[inline]
    fn take_value(&mut self, letter: Letter, value: &str, namespaces: &Namespaces) -> bool {
        let reach = if letter == Letters::TEXT { Reach::Next } else { Reach::Anywhere };
        self.advance(letter, reach, &|grammar, leaf| {
            grammar.takes_value(leaf, |set| grammar.strings[set].contains(value, namespaces))
        })
    }

    /// Derives the innermost states by a letter, unless none would be left. Says whether it did.
    #[inline]
    pub(super) fn advance(
        &mut self,
        letter: Letter,
        reach: Reach,
        takes: &dyn Fn(&Grammar, ModelId) -> bool,
    ) -> bool {
        self.next.clear();
        for index in self.own() {
            let State { of, model } = self.states[index];
            let leaves = self.takers(model, letter, reach);
            self.taking.clear();
            self.taking.extend(leaves.iter().filter(|&&leaf| takes(&self.grammar, leaf)));
            let token = self.grammar.models.token(letter, reach, &self.taking);
            self.next.push(State { of, model: self.grammar.models.derive(model, token) });
        }
        self.commit()
    }

    /// Replaces each of the innermost states, unless none would be left. Says whether it did.
    #[inline]
    pub(super) fn change(&mut self, new: &mut dyn FnMut(&mut Models, ModelId) -> ModelId) -> bool {
        self.next.clear();
        for index in self.own() {
            let State { of, model } = self.states[index];
            self.next.push(State { of, model: new(&mut self.grammar.models, model) });
        }
        self.commit()
    }

    #[inline]
    fn commit(&mut self) -> bool {
        self.next.retain(|state| state.model != Models::NOTHING);
        if !self.next.is_empty() {
            self.states.truncate(self.own().start);
            self.states.extend_from_slice(&self.next);
        }
        !self.next.is_empty()
    }

    /// A letter is always read with the same reach, so that is no part of the key.
    #[inline]
    fn takers(&mut self, model: ModelId, letter: Letter, reach: Reach) -> Rc<[ModelId]> {
        let found = || self.grammar.models.takers(&[model], letter, reach).into();
        Rc::clone(self.takers.entry((model, letter)).or_insert_with(found))
    }
}
