//! Finds the elements that two schemas declare alike, down to all their descendants.
//!
//! Such *twins* become one type. The models that hold them are then equal too, and need no search.
//! That matters most for a wildcard, which would otherwise meet every declaration of the other side.
//!
//! All elements start with one colour. In each round an element's new colour stands for its names
//! and its content, with the old colours in place of the children. When no colour splits any more,
//! elements of one colour have the same trees.

use super::letters::SetId;
use super::models::ModelId;
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Interner, id};
use crate::xml::schema::{ElementId, Pattern, PatternId, Schema};
use rustc_hash::{FxHashMap, FxHashSet};

id!(Colour);

/// A schema, with the model of each pattern that has no parts and the names of each element.
pub struct Side<'s> {
    pub schema: &'s Schema,
    pub leaves: Vec<ModelId>,
    pub names: Vec<SetId>,
}

/// For each element of the right schema, its twin in the left one if it has one.
pub fn twins(sides: [&Side; 2], budget: &Budget) -> Result<Vec<Option<ElementId>>, Stop> {
    let (mut colours, mut count) = (sides.map(|side| vec![Colour(0); side.names.len()]), 1);
    loop {
        budget.spend(16 * sides.iter().map(|side| side.leaves.len()).sum::<usize>())?;
        let mut table = Interner::default();
        colours = [0, 1].map(|side| recolour(sides[side], &colours[side], &mut table));
        let distinct = FxHashSet::from_iter(colours.iter().flatten()).len();
        if std::mem::replace(&mut count, distinct) == distinct {
            break;
        }
    }
    let firsts: FxHashMap<Colour, ElementId> =
        ElementId::range(colours[0].len()).rev().map(|own| (colours[0][own], own)).collect();
    Ok(colours[1].iter().map(|colour| firsts.get(colour).copied()).collect())
}

fn recolour(side: &Side, old: &[Colour], table: &mut Interner<Colour, u32>) -> Vec<Colour> {
    let (schema, mut patterns) = (side.schema, Vec::<Colour>::new());
    for id in PatternId::range(schema.patterns.len()) {
        let pattern = &schema.patterns[id];
        let mut key = Vec::from_iter(pattern.parts().iter().map(|&part| patterns[part].0));
        if !matches!(pattern, Pattern::Group(_)) {
            key.sort_unstable();
        }
        key.extend(match pattern {
            Pattern::Choice(_) => [0, 0],
            Pattern::Group(_) => [0, 1],
            Pattern::Interleave(_) => [0, 2],
            Pattern::OneOrMore(_) => [0, 3],
            Pattern::Element(element) => [old[element.index()].0, 4],
            _ => [side.leaves[id].0, 5],
        });
        patterns.push(table.intern(&key));
    }
    let elements = schema.elements.iter().zip(&side.names);
    elements
        .map(|(own, names)| {
            table.intern(&[patterns[own.content].0, names.0, own.is_void.into(), 6])
        })
        .collect()
}
