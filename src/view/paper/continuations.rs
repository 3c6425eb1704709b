//! Shows the continuations, what each can start with, and which of them are equal.
//!
//! The continuation of an argument, the paper's k-C-continuation, is an expression for the subtrees
//! that can stand there. Follow is the set of the positions and constants at the roots of those
//! subtrees. First is the same set for the whole expression.

use crate::base::limits::{Budget, Stop};
use crate::base::store::Id;
use crate::construction::{Head, Heads, Slot, follow_sets};
use crate::render::{Document, Json, Role, Text};
use crate::view::notation::{Marks, Notation, Stages};
use std::rc::Rc;

pub fn continuations<'a>(stages: &'a Stages) -> Document<'a> {
    let (notation, count) = (stages.notation(), stages.zpc.positions.slot_count());
    let json_row = move |slot: Slot| {
        let mut fields = notation.slot_fields(slot);
        fields.push(("expression", notation.continuation(slot, Marks::Without).into()));
        Json::Object(fields)
    };
    Document::titled("The k-C-continuations")
        .table(&["argument", "continuation"], count, move |index| {
            vec![
                notation.slot(Slot::new(index)),
                notation.continuation(Slot::new(index), Marks::With),
            ]
        })
        .field("rows", Json::list(Slot::range(count).map(json_row)))
}

pub fn classes<'a>(stages: &'a Stages) -> Document<'a> {
    let notation = stages.notation();
    let expression =
        move |class: usize| notation.continuation(stages.classes[class][0], Marks::Without);
    let json_row = move |class: usize| {
        let members =
            stages.classes[class].iter().map(move |&slot| Json::Object(notation.slot_fields(slot)));
        Json::object([("members", Json::list(members)), ("expression", expression(class).into())])
    };
    Document::titled("The classes of equal continuations")
        .table(&["class", "continuation without marks"], stages.classes.len(), move |class| {
            vec![stages.members(class), expression(class)]
        })
        .field("rows", Json::list((0..stages.classes.len()).map(json_row)))
}

pub fn first<'a>(stages: &'a Stages, budget: &Budget) -> Result<Document<'a>, Stop> {
    let heads: Rc<[Head]> = Heads::new(&stages.zpc).of(Slot::EPSILON, budget)?.into();
    let mut document = Document::titled("First")
        .formula(Text::from("First").sign(" = ").then(set(stages.notation(), heads.clone())));
    document.fields.extend(set_fields(stages.notation(), &heads));
    Ok(document)
}

pub fn follow<'a>(stages: &'a Stages, budget: &Budget) -> Result<Document<'a>, Stop> {
    let (notation, count) = (stages.notation(), stages.zpc.positions.slot_count());
    let follow = Rc::new(follow_sets(&stages.zpc, budget)?);
    let heads = move |slot: Slot| -> Rc<[Head]> { follow.sets[follow.class[slot]].into() };
    let json_heads = heads.clone();
    let json_row = move |slot: Slot| {
        let mut fields = notation.slot_fields(slot);
        fields.extend(set_fields(notation, &json_heads(slot)));
        Json::Object(fields)
    };
    Ok(Document::titled("Follow")
        .table(&["argument", "Follow"], count - 1, move |index| {
            vec![notation.slot(Slot::new(index + 1)), set(notation, heads(Slot::new(index + 1)))]
        })
        .field("rows", Json::list(Slot::range(count).skip(1).map(json_row))))
}

fn set(notation: Notation<'_>, heads: Rc<[Head]>) -> Text<'_> {
    Text::set(move || {
        let heads = Rc::clone(&heads);
        (0..heads.len()).map(move |index| match heads[index] {
            Head::Constant(symbol) => notation.symbol(Role::Name, symbol),
            Head::Position(position) => notation.position(position as usize),
        })
    })
}

fn set_fields<'a>(notation: Notation<'a>, heads: &[Head]) -> [(&'static str, Json<'a>); 2] {
    let (mut positions, mut constants) = (Vec::new(), Vec::new());
    for &head in heads {
        match head {
            Head::Position(position) => positions.push(position),
            Head::Constant(symbol) => {
                constants.push(notation.zpc.expression.signature().alphabet.name(symbol))
            }
        }
    }
    [
        ("positions", Json::list(positions.into_iter())),
        ("constants", Json::list(constants.into_iter())),
    ]
}
