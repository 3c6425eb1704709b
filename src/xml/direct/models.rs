//! Content models: regular expressions with interleave, over attributes, elements and text.
//!
//! Each distinct model is stored once, so a group of attributes that 400 elements share is one
//! model, and is compared once. The constructors bring out what is independent, since the search
//! takes the branches of an interleave one at a time:
//!
//! ```text
//! (@id?, title, @lang?, p+)    becomes    @id? & @lang? & (title, p, p*)
//! (a | b | c)*                 becomes    a* & b* & c*
//! ```

use super::letters::{Kind, Letter, Letters, SetId, Sets};
use super::strings::ValuesId;
use crate::base::store::{Id, IdTable, Interner, id};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::hash::BuildHasher;
use std::rc::Rc;

id!(ModelId);
id!(TokenId);
id! {
    /// The declaration of an element, or the start of a schema.
    TypeId
}

impl TypeId {
    /// The type of an element whose content does not matter.
    pub const ANY: TypeId = TypeId(u32::MAX);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Takes {
    Text,
    /// The one text of an element, if it is in this set.
    Data(ValuesId),
    Attribute(ValuesId),
    Element(TypeId),
}

/// One attribute, element or text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Leaf {
    pub letters: SetId,
    pub takes: Takes,
    /// The cost of the smallest thing that it matches.
    pub cost: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Model {
    Empty,
    Nothing,
    Leaf(Leaf),
    Choice(Rc<[ModelId]>),
    Sequence(Rc<[ModelId]>),
    Interleave(Rc<[ModelId]>),
    Star(ModelId),
}

/// What is known of a model without walking it.
#[derive(Clone, Copy, Default)]
pub struct Summary {
    /// The letters that occur in its words.
    pub letters: SetId,
    pub is_nullable: bool,
    /// Whether it has more than attributes.
    pub has_children: bool,
    pub has_data: bool,
    /// The cost of its smallest word.
    pub cost: u64,
    /// Roughly the number of its derivatives by elements.
    pub states: u32,
}

pub struct Models {
    models: Vec<Model>,
    summaries: Vec<Summary>,
    table: IdTable,
    pub sets: Sets,
    /// The letters of attributes, with that of the one string.
    pub attributes: SetId,
    pub elements: SetId,
    /// The letters of elements, with that of text.
    pub children: SetId,
    pub all: SetId,
    pub(super) tokens: Interner<TokenId, u32>,
    pub(super) derivatives: FxHashMap<(ModelId, TokenId), ModelId>,
    pub(super) restrictions: FxHashMap<(ModelId, SetId), ModelId>,
    /// The `x` of each model that was made as `x+`.
    repeated: FxHashMap<ModelId, ModelId>,
    /// The number of parts in all models together.
    parts: usize,
}

impl Model {
    pub fn parts(&self) -> &[ModelId] {
        match self {
            Model::Empty | Model::Nothing | Model::Leaf(_) => &[],
            Model::Choice(parts) | Model::Sequence(parts) | Model::Interleave(parts) => parts,
            Model::Star(inner) => std::slice::from_ref(inner),
        }
    }
}

impl Models {
    pub const EMPTY: ModelId = ModelId(0);
    pub const NOTHING: ModelId = ModelId(1);

    pub fn new(letters: &Letters) -> Models {
        let mut sets = Sets::new(letters.len());
        let (models, summaries, table, tokens, derivatives, restrictions) = Default::default();
        let mut store = Models {
            attributes: sets.of(letters.of_kind(Kind::Attribute).chain([Letters::STRING])),
            elements: sets.of(letters.of_kind(Kind::Element)),
            children: sets.of(letters.of_kind(Kind::Element).chain([Letters::TEXT])),
            all: sets.of(Letter::range(letters.len())),
            sets,
            models,
            summaries,
            table,
            tokens,
            derivatives,
            restrictions,
            repeated: FxHashMap::default(),
            parts: 0,
        };
        store.intern(Model::Empty);
        store.intern(Model::Nothing);
        store
    }

    /// Roughly the memory held, in 32-bit words.
    pub fn words(&self) -> u64 {
        let remembered = self.derivatives.len() + self.restrictions.len();
        (self.parts + 20 * self.models.len() + 5 * remembered + self.sets.words()) as u64
    }

    #[inline]
    pub fn summary(&self, model: ModelId) -> Summary {
        self.summaries[model]
    }

    #[inline]
    pub fn letters(&self, model: ModelId) -> SetId {
        self.summaries[model].letters
    }

    #[inline]
    pub fn is_nullable(&self, model: ModelId) -> bool {
        self.summaries[model].is_nullable
    }

    #[inline]
    pub fn has(&self, model: ModelId, letter: Letter) -> bool {
        self.sets.contains(self.letters(model), letter)
    }

    pub fn touches(&self, model: ModelId, letters: SetId) -> bool {
        self.sets.overlap(self.letters(model), letters)
    }

    pub fn as_leaf(&self, model: ModelId) -> Option<Leaf> {
        if let Model::Leaf(leaf) = self[model] { Some(leaf) } else { None }
    }

    pub fn leaf(&mut self, leaf: Leaf) -> ModelId {
        if leaf.letters == Sets::NONE { Models::NOTHING } else { self.intern(Model::Leaf(leaf)) }
    }

    pub fn choice(&mut self, branches: impl IntoIterator<Item = ModelId>) -> ModelId {
        let mut flat = Vec::new();
        for branch in branches {
            match &self[branch] {
                Model::Nothing => {}
                Model::Choice(inner) => flat.extend_from_slice(inner),
                _ => flat.push(branch),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        if flat.first() == Some(&Models::EMPTY)
            && flat[1..].iter().any(|&own| self.is_nullable(own))
        {
            flat.remove(0);
        }
        self.join(flat, Models::NOTHING, Model::Choice)
    }

    pub fn optional(&mut self, model: ModelId) -> ModelId {
        self.choice([Models::EMPTY, model])
    }

    /// Attributes have no order, so they are taken out of the sequence.
    pub fn sequence(&mut self, parts: impl IntoIterator<Item = ModelId>) -> ModelId {
        let (mut ordered, mut attributes) = (Vec::new(), Vec::new());
        for mut part in parts {
            if let Model::Interleave(branches) = &self[part]
                && branches.iter().any(|&own| !self.summary(own).has_children)
            {
                let (children, loose): (Vec<_>, Vec<_>) =
                    branches.iter().partition(|&&own| self.summary(own).has_children);
                attributes.extend(loose);
                part = self.interleave(children);
            }
            match &self[part] {
                Model::Nothing => return Models::NOTHING,
                Model::Empty => {}
                Model::Sequence(inner) => ordered.extend_from_slice(inner),
                _ if !self.summary(part).has_children => attributes.push(part),
                _ => ordered.push(part),
            }
        }
        attributes.push(self.join(ordered, Models::EMPTY, Model::Sequence));
        self.interleave(attributes)
    }

    pub fn interleave(&mut self, parts: impl IntoIterator<Item = ModelId>) -> ModelId {
        let mut flat = Vec::new();
        for part in parts {
            match &self[part] {
                Model::Nothing => return Models::NOTHING,
                Model::Empty => {}
                Model::Interleave(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        flat.sort_unstable();
        flat.dedup_by(|one, other| one == other && self.is_loop(*one));
        self.join(flat, Models::EMPTY, Model::Interleave)
    }

    pub fn star(&mut self, repeated: ModelId) -> ModelId {
        let (mut pending, mut seen, mut bare) = (vec![repeated], FxHashSet::default(), Vec::new());
        while let Some(part) = pending.pop() {
            match &self[part] {
                _ if !seen.insert(part) => {}
                Model::Empty | Model::Nothing => {}
                // Under a star, `a?`, `a*` and `(a?, b?)` say no more than `a` and `a | b`.
                Model::Choice(_) | Model::Star(_) => pending.extend(self[part].parts()),
                Model::Sequence(parts) if self.is_nullable(part) => pending.extend(&**parts),
                _ if let Some(&once) = self.repeated.get(&part) => pending.push(once),
                Model::Interleave(parts) if self.is_nullable(part) && self.is_letterwise(part) => {
                    pending.extend(&**parts)
                }
                _ => bare.push(part),
            }
        }
        if bare.iter().all(|&part| self.as_leaf(part).is_some()) {
            let loops: Vec<_> =
                bare.into_iter().map(|leaf| self.intern(Model::Star(leaf))).collect();
            return self.interleave(loops);
        }
        let inner = self.choice(bare);
        self.intern(Model::Star(inner))
    }

    pub fn plus(&mut self, repeated: ModelId) -> ModelId {
        let more = self.star(repeated);
        if self.is_nullable(repeated) {
            return more;
        }
        let plus = self.sequence([repeated, more]);
        self.repeated.insert(plus, repeated);
        plus
    }

    /// The model that has the operator of `model`, over other parts.
    pub fn rebuild(&mut self, model: ModelId, parts: Vec<ModelId>) -> ModelId {
        match &self[model] {
            same if same.parts() == parts => model,
            Model::Empty | Model::Nothing | Model::Leaf(_) => model,
            Model::Choice(_) => self.choice(parts),
            Model::Sequence(_) => self.sequence(parts),
            Model::Interleave(_) => self.interleave(parts),
            Model::Star(_) => self.star(parts[0]),
        }
    }

    /// Whether it is the star of one leaf.
    pub fn is_loop(&self, model: ModelId) -> bool {
        matches!(self[model], Model::Star(inner) if self.as_leaf(inner).is_some())
    }

    /// Whether each leaf in it is a word of its own.
    fn is_letterwise(&self, model: ModelId) -> bool {
        let parts = self[model].parts();
        let is_product = matches!(self[model], Model::Sequence(_) | Model::Interleave(_));
        (!is_product || self.is_nullable(model)) && parts.iter().all(|&own| self.is_letterwise(own))
    }

    fn join(
        &mut self,
        parts: Vec<ModelId>,
        neutral: ModelId,
        operator: fn(Rc<[ModelId]>) -> Model,
    ) -> ModelId {
        match parts[..] {
            [] => neutral,
            [only] => only,
            _ => self.intern(operator(parts.into())),
        }
    }

    fn intern(&mut self, model: Model) -> ModelId {
        let (fresh, hash) = (ModelId::new(self.models.len()), FxBuildHasher.hash_one(&model));
        let id = self.table.intern(hash, fresh, |id: ModelId| self.models[id] == model);
        if id == fresh {
            let summary = self.summarise(&model);
            self.parts += model.parts().len();
            self.summaries.push(summary);
            self.models.push(model);
        }
        id
    }

    fn summarise(&mut self, model: &Model) -> Summary {
        let parts = || model.parts().iter().map(|&part| self.summaries[part]);
        let mut summary = Summary {
            letters: self.sets.union(parts().map(|part| part.letters)),
            is_nullable: parts().all(|part| part.is_nullable),
            has_children: parts().any(|part| part.has_children),
            has_data: parts().any(|part| part.has_data),
            cost: parts().map(|part| part.cost).fold(0, u64::saturating_add),
            states: parts().map(|part| part.states).max().unwrap_or(1),
        };
        match model {
            Model::Empty => {}
            Model::Nothing => (summary.is_nullable, summary.cost) = (false, u64::MAX),
            Model::Leaf(leaf) => {
                (summary.letters, summary.cost) = (leaf.letters, leaf.cost);
                summary.is_nullable = false;
                summary.has_children = !matches!(leaf.takes, Takes::Attribute(_));
                summary.has_data = matches!(leaf.takes, Takes::Data(_));
                summary.states += u32::from(summary.has_children);
            }
            Model::Choice(_) => {
                summary.is_nullable = parts().any(|part| part.is_nullable);
                summary.cost = parts().map(|part| part.cost).min().unwrap_or(0);
            }
            Model::Sequence(_) => {
                summary.states = parts().map(|part| part.states - 1).fold(1, u32::saturating_add)
            }
            Model::Interleave(_) => {
                summary.states = parts().map(|part| part.states).fold(1, u32::saturating_mul)
            }
            Model::Star(_) => {
                (summary.is_nullable, summary.cost) = (true, 0);
                summary.states = (summary.states - 1).max(1);
            }
        }
        summary
    }
}

impl std::ops::Index<ModelId> for Models {
    type Output = Model;

    #[inline]
    fn index(&self, model: ModelId) -> &Model {
        &self.models[model]
    }
}
