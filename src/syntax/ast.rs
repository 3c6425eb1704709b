//! Statements as they were written. A name is a span of the source, and terms are flat.

use crate::base::Span;
use crate::syntax::vocabulary::{BlockKind, Command, Format, Property, ScanMode, Setting, View};
use std::borrow::Cow;
use std::collections::BTreeMap;

#[derive(Debug)]
pub struct Statement {
    pub action: Action,
    pub span: Span,
    pub terms: Terms,
    pub clause: Clause,
    /// The subscript of a product that ends a line, if the next line was hardly meant as its
    /// operand.
    pub lost_subscript: Option<Span>,
    /// The first name such as `q_⊥` that was read as two.
    pub split_name: Option<Span>,
    /// Whether it may have numbers to work out, as `k_{2*3}` has.
    pub has_arithmetic: bool,
    /// Whether its `show` or `check` was left out.
    pub is_implied: bool,
    /// Whether it is a `check` or an `assert`. That is known of a deferred statement too.
    pub is_question: bool,
}

#[derive(Debug)]
pub enum Action {
    /// A binding's name, or a command that takes nothing.
    Bare(Span),
    Alphabet(Option<Span>, Vec<Declaration>),
    Use(Span),
    Let(Span, Operand),
    /// `let E(n) = …`, with the name, the parameters and the body.
    Define(Span, Vec<Span>, Operand),
    /// The head of a loop, with the variable, and the range or the pattern.
    For(Span, Span),
    /// The `}` of a loop.
    EndLoop,
    /// A statement in a loop. It is parsed anew in each turn, with the variables filled in.
    Deferred,
    Build(Span, Operand),
    Check(Question),
    Assert(Question),
    Show(Option<View>, Operand),
    /// `show derivatives E by f g`.
    Derive(Operand, Vec<Span>),
    Explain(Operand),
    ExplainRun(Operand, Operand),
    ExplainComparison(Operand, Relation, Operand),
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
    /// A tree, and a system.
    Rewrite(Operand, Operand),
    Load(Span),
    Save(Span),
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
    Closed { language: Operand, system: Operand, negated: bool },
    Isomorphic { left: Operand, right: Operand, negated: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    In,
    NotIn,
    Included,
    Includes,
    Equal,
    Unequal,
}

/// A closing `as FORMAT` and `to "file"`, or the label of a question.
#[derive(Clone, Copy, Debug, Default)]
pub struct Clause {
    pub format: Option<(Format, Span)>,
    pub path: Option<Span>,
    pub label: Option<Span>,
    /// The file after `except`.
    pub accepted: Option<Span>,
    /// `top-down` or `bottom-up`, after `explain`.
    pub direction: Option<View>,
}

impl Relation {
    /// The sides that must be included in the other, where 0 is the left one.
    pub fn included_sides(self) -> &'static [usize] {
        match self {
            Relation::Included | Relation::In | Relation::NotIn => &[0],
            Relation::Includes => &[1],
            Relation::Equal | Relation::Unequal => &[0, 1],
        }
    }
}

impl Clause {
    /// Whether it has neither `as` nor `to`.
    pub fn is_silent(&self) -> bool {
        self.format.is_none() && self.path.is_none()
    }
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
    /// By where their keywords start.
    pub blocks: BTreeMap<u32, Block>,
    /// The phrases that are written with `[`, in order.
    pub bracketed: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
pub struct Phrase {
    pub kind: PhraseKind,
    /// The name or subscript, or else the sign.
    pub span: Span,
    pub arity: u32,
    pub size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PhraseKind {
    Empty,
    Name,
    /// A name with brackets: a symbol or an operation.
    Call,
    Union,
    Product,
    /// Its subscript touches a `(`, and may be the next operand's symbol.
    DoubtfulProduct,
    Closure,
    /// `L^{n_c}`
    Power,
    Any,
    Not,
    And,
    Minus,
    /// Its children are the two sides of each of its rules.
    Block,
    /// Stands for a part that was evaluated on its own.
    Part,
    /// `label[…]`, over its content if it has any.
    Node,
    /// `_[…]` or `{a, b}[…]`, over its set of labels and then its content.
    OpenNode,
    Sequence,
    Star,
    Plus,
    Optional,
}

/// What `automaton { … }` and its kin hold beside their rules.
#[derive(Debug)]
pub struct Block {
    pub kind: BlockKind,
    pub keyword: Span,
    /// The states after `final`, if it says that.
    pub finals: Option<Vec<Span>>,
    /// Those after `initial`, or the nonterminals after `start`.
    pub initials: Option<Vec<Span>>,
    pub states: Vec<Span>,
    /// The names after `vars`.
    pub variables: Vec<Span>,
    /// The word after `reading`.
    pub reading: Option<Span>,
    /// Its own alphabet, if it declares one.
    pub symbols: Option<Vec<Declaration>>,
}

impl Statement {
    /// A statement that has no terms.
    pub fn bare(action: Action, span: Span) -> Statement {
        let (terms, clause, lost_subscript, has_arithmetic, is_implied, is_question) =
            Default::default();
        Statement {
            action,
            span,
            terms,
            clause,
            lost_subscript,
            split_name: None,
            has_arithmetic,
            is_implied,
            is_question,
        }
    }
}

impl PhraseKind {
    pub fn has_subscript(self) -> bool {
        use PhraseKind::*;
        matches!(self, Product | DoubtfulProduct | Closure | Power)
    }
}

impl Action {
    pub fn explain(left: Operand, relation: Relation, right: Operand) -> Action {
        match relation {
            Relation::In | Relation::NotIn => Action::ExplainRun(left, right),
            _ => Action::ExplainComparison(left, relation, right),
        }
    }

    /// The operand that is a tree, if one is.
    pub fn tree(&self) -> Option<Operand> {
        match *self {
            Action::Check(Question::Relation(tree, Relation::In | Relation::NotIn, _))
            | Action::Assert(Question::Relation(tree, Relation::In | Relation::NotIn, _))
            | Action::ExplainRun(tree, _)
            | Action::Rewrite(tree, _) => Some(tree),
            _ => None,
        }
    }

    /// The languages that it shows or asks about.
    pub fn subjects(&self) -> Vec<Operand> {
        match *self {
            Action::Check(question) | Action::Assert(question) => match question {
                Question::Relation(_, Relation::In | Relation::NotIn, language)
                | Question::Is { language, .. }
                | Question::Closed { language, .. } => vec![language],
                Question::Relation(left, _, right) | Question::Isomorphic { left, right, .. } => {
                    vec![left, right]
                }
            },
            Action::ExplainComparison(left, _, right) => vec![left, right],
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

    /// The term at `root`, with a [`PhraseKind::Part`] in place of each of the `parts`, which are
    /// in order.
    pub fn with_parts_cut(&self, root: u32, parts: impl Iterator<Item = u32>) -> Cow<'_, [Phrase]> {
        let mut parts = parts.peekable();
        if parts.peek().is_none() {
            return Cow::Borrowed(self.subtree(root));
        }
        let (mut cut, mut sizes) = (Vec::new(), Vec::<u32>::new());
        let mut index = root + 1 - self.nodes[root as usize].size;
        while index <= root {
            let part = parts.next_if(|&part| part + 1 - self.nodes[part as usize].size == index);
            index = part.unwrap_or(index);
            let mut phrase = self.nodes[index as usize];
            if part.is_some() {
                (phrase.kind, phrase.arity) = (PhraseKind::Part, 0);
            }
            phrase.size = 1 + sizes.drain(sizes.len() - phrase.arity as usize..).sum::<u32>();
            sizes.push(phrase.size);
            cut.push(phrase);
            index += 1;
        }
        Cow::Owned(cut)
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

    #[inline]
    pub fn children_backwards(&self, parent: u32) -> impl Iterator<Item = u32> {
        let mut end = parent;
        (0..self.nodes[parent as usize].arity).map(move |_| {
            let child = end - 1;
            end -= self.nodes[child as usize].size;
            child
        })
    }

    pub fn children(&self, parent: u32) -> Vec<u32> {
        let mut children: Vec<u32> = self.children_backwards(parent).collect();
        children.reverse();
        children
    }

    /// Whether the term at `root` is written with `[`.
    pub fn has_brackets(&self, root: u32) -> bool {
        let last = self.bracketed[..self.bracketed.partition_point(|&node| node <= root)].last();
        last.is_some_and(|&node| root - node < self.nodes[root as usize].size)
    }

    pub fn block(&self, node: Phrase) -> &Block {
        &self.blocks[&node.span.start]
    }

    /// The left and right side of each rule of a block.
    pub fn rules(&self, block: u32) -> Vec<[u32; 2]> {
        self.children(block).as_chunks().0.to_vec()
    }

    /// The operands of the statement, from the last.
    pub fn roots(&self) -> impl Iterator<Item = u32> {
        let before = |end: u32| end.checked_sub(1);
        std::iter::successors(before(self.nodes.len() as u32), move |&root| {
            before(root + 1 - self.nodes[root as usize].size)
        })
    }
}

impl Block {
    /// Whether it is an automaton that is written from the root down.
    pub fn is_top_down(&self) -> bool {
        self.kind == BlockKind::Automaton && self.initials.is_some()
    }
}
