//! The words that a search puts together: the attributes and children of one element.
//!
//! A search makes far more words than it keeps, so a word is only a recipe that points to shorter
//! ones. It is spelled out when it becomes a witness.

use super::grammar::{Grammar, NODE};
use super::letters::{Letter, Letters};
use super::models::{Model, ModelId, Takes, TypeId};
use super::strings::Example;
use crate::base::limits::{Limit, Stop};
use crate::base::store::{Id, id};
use std::rc::Rc;

id!(RecipeId);

#[derive(Clone, Copy, Debug)]
pub struct Word {
    recipe: RecipeId,
    pub cost: u64,
}

/// One letter of a word.
#[derive(Clone, Debug)]
pub enum Item {
    Text,
    /// An attribute, or the one string.
    Value(Letter, Example),
    Element(Child),
}

#[derive(Clone, Debug)]
pub struct Child {
    pub letter: Letter,
    pub of: TypeId,
    pub content: Word,
    /// The types of the other schema that are known to refuse it.
    pub refused_by: Rc<[TypeId]>,
}

enum Recipe {
    Smallest(ModelId),
    Joined(Word, Word),
    Item(Item),
}

pub struct Words(Vec<Recipe>);

impl Default for Words {
    fn default() -> Words {
        Words(vec![Recipe::Smallest(ModelId::default())])
    }
}

impl Words {
    pub const EMPTY: Word = Word { recipe: RecipeId(0), cost: 0 };

    /// Roughly the memory held, in 32-bit words.
    pub fn size(&self) -> u64 {
        (self.0.len() * size_of::<Recipe>() / 4) as u64
    }

    fn push(&mut self, recipe: Recipe, cost: u64) -> Word {
        self.0.push(recipe);
        Word { recipe: RecipeId::new(self.0.len() - 1), cost }
    }

    /// The cheapest word of a model.
    pub fn smallest(&mut self, model: ModelId, grammar: &Grammar) -> Word {
        match grammar.models.summary(model) {
            summary if summary.is_nullable => Words::EMPTY,
            summary => self.push(Recipe::Smallest(model), summary.cost),
        }
    }

    pub fn join(&mut self, first: Word, second: Word) -> Word {
        match (first.recipe, second.recipe) {
            (RecipeId(0), _) => second,
            (_, RecipeId(0)) => first,
            _ => self.push(Recipe::Joined(first, second), first.cost.saturating_add(second.cost)),
        }
    }

    pub fn item(&mut self, item: Item, grammar: &Grammar) -> Word {
        let cost = match &item {
            Item::Text => NODE - 1,
            Item::Value(letter, example) => grammar.cost(*letter, example),
            Item::Element(child) => child.content.cost.saturating_add(NODE),
        };
        self.push(Recipe::Item(item), cost)
    }

    pub fn of_items(&mut self, items: &[Item], grammar: &Grammar) -> Word {
        items.iter().fold(Words::EMPTY, |word, item| {
            let item = self.item(item.clone(), grammar);
            self.join(word, item)
        })
    }

    /// Spells out a word, but not the content of its elements.
    pub fn items(&mut self, word: Word, grammar: &mut Grammar) -> Result<Vec<Item>, Stop> {
        let (mut items, mut pending) = (Vec::new(), vec![word]);
        while let Some(word) = pending.pop() {
            grammar.budget.spend(8)?;
            grammar.budget.allow(Limit::Nodes, items.len() as u64, "the size of a witness")?;
            let model = match &self.0[word.recipe] {
                Recipe::Smallest(model) => *model,
                Recipe::Joined(first, second) => {
                    pending.extend([*second, *first]);
                    continue;
                }
                Recipe::Item(item) => {
                    items.push(item.clone());
                    continue;
                }
            };
            match grammar.models[model].clone() {
                Model::Empty | Model::Nothing | Model::Star(_) => {}
                Model::Leaf(leaf) => {
                    let letter =
                        grammar.letters.plainest(grammar.models.sets.members(leaf.letters));
                    items.extend(self.smallest_item(letter, leaf.takes, grammar)?);
                }
                Model::Choice(branches) => {
                    let cheapest =
                        branches.iter().min_by_key(|&&own| grammar.models.summary(own).cost);
                    pending.extend(cheapest.map(|&branch| self.smallest(branch, grammar)));
                }
                Model::Sequence(parts) | Model::Interleave(parts) => {
                    pending.extend(parts.iter().rev().map(|&part| self.smallest(part, grammar)))
                }
            }
        }
        Ok(items)
    }

    fn smallest_item(
        &mut self,
        letter: Letter,
        takes: Takes,
        grammar: &mut Grammar,
    ) -> Result<Option<Item>, Stop> {
        let mut example = |set| grammar.strings.example(set, grammar.budget);
        Ok(match takes {
            Takes::Text => Some(Item::Text),
            Takes::Data(set) => example(set)?.map(|own| Item::Value(Letters::STRING, own)),
            Takes::Attribute(set) => example(set)?.map(|own| Item::Value(letter, own)),
            Takes::Element(TypeId::ANY) => None,
            Takes::Element(of) => {
                let content = self.smallest(grammar.contents[of], grammar);
                Some(Item::Element(Child { letter, of, content, refused_by: Rc::default() }))
            }
        })
    }
}
