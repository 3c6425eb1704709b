//! A resolved statement: the parts of its operands, each after the parts that it is made from.

use super::binding::{Declared, Marks};
use crate::automaton::{Boolean, Draft, State};
use crate::base::store::{Id, Names, id};
use crate::base::{Diagnostic, Span};
use crate::language::{Pattern, Value};
use crate::syntax::ast::Operand;
use crate::syntax::vocabulary::Operation;
use crate::term::{Alphabet, Expression, Symbol};
use std::sync::Arc;

id! {
    /// The place of a part in its plan.
    PartId
}

#[derive(Default)]
pub struct Plan {
    pub parts: Vec<Part>,
    pub inputs: Vec<Input>,
    /// What a ranked `_`, `~` or `has-subtree` ranges over, if the statement has any.
    pub range: Option<Arc<Alphabet>>,
    /// What the inputs of a transducer's `preimage` range over, beside the symbols of its rules.
    pub input_range: Option<Arc<Alphabet>>,
    /// Whether the statement is about unranked trees. It is worked out only where that matters.
    pub is_open: bool,
    /// What the statement inherits from the names that it uses.
    pub marks: Marks,
    /// The alphabet that an `alphabet` statement declares.
    pub declared: Option<Declared>,
    /// The error for a symbol in the tree of `t in L` that the current alphabet lacks. It counts
    /// only if L turns out to be over that alphabet. Otherwise any witness of L can be read back.
    pub undeclared: Option<Diagnostic>,
}

/// An operand of the statement.
#[derive(Clone, Copy)]
pub struct Input {
    pub operand: Operand,
    /// Its parts are those from `first` to `root`.
    pub first: PartId,
    pub root: PartId,
    /// Where the name is, if the operand is a bound name alone.
    pub name: Option<Span>,
    /// The operation at its root. A sign counts as the operation that it does.
    pub operation: Option<Operation>,
}

pub struct Part {
    pub making: Making,
    pub operands: Vec<PartId>,
    pub sort: Sort,
    /// Its name or its sign.
    pub span: Span,
}

/// What a part's value will be. Whether unranked trees are documents is for `language` to say,
/// since a typed value keeps both readings until it meets one that settles it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Ranked,
    Unranked,
    Rules,
}

/// How a part's value is made from those of its operands.
pub enum Making {
    /// A value that needs no more work, such as that of a name, a file or a plain expression.
    Given(Value),
    /// `xml-document` of the file whose name stands here.
    File(Span),
    Random {
        size: u64,
        seed: u64,
    },
    /// `_`
    Any,
    Expression(Box<Skeleton>),
    /// A written automaton, or a grammar of ranked trees.
    Ranked(Box<RankedDraft>),
    Tree(Box<Template>),
    Pattern(Box<PatternDraft>),
    Operation(Operation),
    /// `image` under a renaming of namespaces.
    Renaming,
    /// `without-attribute`, with the place of the attribute's name.
    Erasure(Span),
    Sign(Sign),
    /// `~`
    Negation,
    Negations(Box<Negations>),
}

/// An expression with a hole for each operand.
pub struct Skeleton {
    pub expression: Expression,
    /// The placeholder that stands for each operand.
    pub holes: Vec<Symbol>,
    /// Whether it must be one tree.
    pub is_tree: bool,
}

pub struct RankedDraft {
    pub draft: Draft,
    /// The state that the trees of each operand lead to.
    pub targets: Vec<State>,
    /// The left side of each rule that should derive some tree, with its nonterminal.
    pub left_sides: Vec<(Span, State)>,
    /// Whether it is an automaton that was written from the root down.
    pub is_top_down: bool,
}

pub struct PatternDraft {
    /// Its parts are the operands, in their order.
    pub pattern: Pattern,
    pub left_sides: Vec<(Span, State)>,
}

/// An unranked tree with a hole for each operand. It is a tree if all of those are.
#[derive(Default)]
pub struct Template {
    pub labels: Names,
    /// In preorder. A symbol here is the number of a label.
    pub pieces: Vec<Piece>,
}

#[derive(Clone, Copy)]
pub enum Piece {
    /// A symbol, and its number of children.
    Node(Symbol, u32),
    /// The operand of this number.
    Hole(u32),
}

/// `&` or `-`. A difference may take any number of languages away from its first operand.
pub struct Sign {
    pub operation: Boolean,
    /// For each operand, the `~` that it was taken out from under.
    pub negations: Vec<Option<Span>>,
    /// If it is `L & name[_*]`: which operand is the L, and where the name is.
    pub root: Option<(usize, Span)>,
}

/// Ranked symbols under many nested `~`.
pub struct Negations {
    pub alphabet: Arc<Alphabet>,
    /// In postorder, each with whether an odd number of `~` stands above it.
    pub pieces: Vec<(Piece, bool)>,
}

impl Sort {
    pub fn of(value: &Value) -> Sort {
        match value.kind() {
            None => Sort::Rules,
            Some(_) if value.is_unranked() => Sort::Unranked,
            Some(_) => Sort::Ranked,
        }
    }
}

impl Plan {
    pub(super) fn push(
        &mut self,
        making: Making,
        operands: Vec<PartId>,
        sort: Sort,
        span: Span,
    ) -> PartId {
        self.parts.push(Part { making, operands, sort, span });
        PartId::new(self.parts.len() - 1)
    }

    pub(super) fn given(&mut self, value: Value, span: Span) -> PartId {
        let sort = Sort::of(&value);
        self.push(Making::Given(value), Vec::new(), sort, span)
    }

    /// The value of a part, if that needs no more work.
    pub fn known(&self, part: PartId) -> Option<&Value> {
        if let Making::Given(value) = &self.parts[part].making { Some(value) } else { None }
    }

    /// One of the statement's own operands.
    pub fn input(&self, operand: Operand) -> Input {
        let place = self.inputs.iter().position(|input| input.operand.root == operand.root);
        self.inputs[place.unwrap_or_default()]
    }
}
