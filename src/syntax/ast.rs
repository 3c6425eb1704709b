//! Statements as they were written. A name is a span of the source, and terms are flat.

use super::Span;
use crate::vocabulary::{Command, Format, Property, ScanMode, Setting, View};

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    pub terms: Terms,
    pub clause: Clause,
}

#[derive(Debug)]
pub enum Action {
    /// A binding's name, or a command that takes nothing.
    Bare(Span),
    Alphabet(Option<Span>, Vec<Declaration>),
    Use(Span),
    Let(Span, Operand),
    Build(Span, Operand),
    Check(Question),
    Assert(Question),
    Show(Option<View>, Operand),
    /// `show derivatives E by f g`.
    Derive(Operand, Vec<Span>),
    Explain(Operand),
    ExplainRun(Operand, Operand),
    Enumerate(u64, Operand),
    Count(Operand, Option<u64>),
    Sample {
        count: u64,
        language: Operand,
        size: u64,
        seed: u64,
    },
    Scan {
        mode: Option<ScanMode>,
        path: Span,
        language: Operand,
    },
    Load(Span),
    Set(Setting, Span),
    Help(Option<Span>),
    List,
    Reset,
    Quit(Command),
}

#[derive(Clone, Copy, Debug)]
pub enum Question {
    Relation(Operand, Relation, Operand),
    Is { language: Operand, property: Property, negated: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    In,
    NotIn,
    Included,
    Equal,
    Unequal,
}

/// A closing `as FORMAT` and `to "file"`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clause {
    pub format: Option<(Format, Span)>,
    pub path: Option<Span>,
}

#[derive(Clone, Copy, Debug)]
pub struct Declaration {
    pub name: Span,
    pub rank: usize,
    /// The name and the rank together.
    pub span: Span,
}

/// An expression, a tree or a language: the grammar does not tell them apart.
#[derive(Clone, Copy, Debug)]
pub struct Operand {
    pub root: u32,
    pub span: Span,
}

/// All the operands of a statement, in postorder.
#[derive(Debug, Default)]
pub struct Terms {
    pub nodes: Vec<Phrase>,
    /// In the order of the text.
    pub blocks: Vec<Block>,
}

#[derive(Clone, Copy, Debug)]
pub struct Phrase {
    pub kind: Kind,
    /// The name or subscript, or else the sign.
    pub span: Span,
    pub arity: u32,
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Empty,
    Name,
    /// A name with brackets: a symbol or an operation.
    Call,
    Union,
    Product,
    /// Its subscript touches a `(`, and may be the next operand's symbol.
    DoubtfulProduct,
    Closure,
    Block,
}

/// `automaton { … }`.
#[derive(Debug, Default)]
pub struct Block {
    pub keyword: Span,
    pub rules: Vec<Rule>,
    pub finals: Vec<Span>,
    /// It says `final`, if only with an empty list.
    pub has_final: bool,
    pub states: Vec<Span>,
    /// Its own alphabet, if it declares one.
    pub symbols: Option<Vec<Declaration>>,
}

#[derive(Debug)]
pub struct Rule {
    pub symbol: Span,
    /// `None` without brackets, when the left side may be a state.
    pub children: Option<Vec<Span>>,
    pub target: Span,
}

impl Kind {
    pub fn has_subscript(self) -> bool {
        matches!(self, Kind::Product | Kind::DoubtfulProduct | Kind::Closure)
    }
}

impl Action {
    /// The languages that it shows or asks about.
    pub fn subjects(&self) -> Vec<Operand> {
        match *self {
            Action::Check(question) | Action::Assert(question) => match question {
                Question::Relation(_, Relation::In | Relation::NotIn, language)
                | Question::Is { language, .. } => vec![language],
                Question::Relation(left, _, right) => vec![left, right],
            },
            Action::Show(_, language)
            | Action::Explain(language)
            | Action::ExplainRun(_, language)
            | Action::Enumerate(_, language)
            | Action::Count(language, _)
            | Action::Sample { language, .. }
            | Action::Scan { language, .. } => vec![language],
            _ => Vec::new(),
        }
    }
}

impl Terms {
    pub fn subtree(&self, root: u32) -> &[Phrase] {
        let end = root as usize + 1;
        &self.nodes[end - self.nodes[root as usize].size as usize..end]
    }

    /// The phrases of one term from its root back, each by its index and with its depth.
    pub fn depths_backwards(phrases: &[Phrase]) -> impl Iterator<Item = (usize, usize)> {
        // A depth for each child that is still to come. Writing a few in any case spares a loop.
        let (mut waiting, mut count) = (vec![0u32; 8], 1);
        phrases.iter().enumerate().rev().map(move |(index, phrase)| {
            count -= 1;
            let (depth, arity) = (waiting[count], phrase.arity as usize);
            if count + arity + 4 > waiting.len() {
                waiting.resize(2 * (count + arity + 4), 0);
            }
            waiting[count..count + 4].fill(depth + 1);
            if arity > 4 {
                waiting[count..count + arity].fill(depth + 1);
            }
            count += arity;
            (index, depth as usize)
        })
    }

    pub fn children(&self, parent: u32) -> Vec<u32> {
        let mut end = parent;
        let previous = |_| {
            let child = end - 1;
            end -= self.nodes[child as usize].size;
            child
        };
        let mut children: Vec<u32> = (0..self.nodes[parent as usize].arity).map(previous).collect();
        children.reverse();
        children
    }

    pub fn block(&self, node: Phrase) -> &Block {
        &self.blocks[self.blocks.partition_point(|block| block.keyword.start < node.span.start)]
    }
}
