//! Shows a transducer as the block that reads back, and its work on a tree step by step.
//!
//! A step rewrites a *configuration*, which is part input and part output. Top-down, the output is
//! above the states, and they sink to the leaves. Bottom-up, it is below them, and they rise.
//!
//! ```text
//! top-down     q(g(a))    h(q(a))    h(b)
//! bottom-up    g(a)       g(q(b))    q(h(b))
//! ```

use super::answers::Answer;
use super::grammar::block;
use super::rules::{alphabet, json_alphabet};
use super::working::sheet::{MOST_ROWS, Sheet};
use crate::automaton::{State, Trees};
use crate::base::store::Id;
use crate::base::{counted, excerpt};
use crate::render::{Document, Json, Role, Text};
use crate::term::name::guarded_spelling;
use crate::term::{Alphabet, Dag, Expression, Node, Op, Quoting, Signature, Symbol, Term};
use crate::transducer::{Derivation, Direction, Piece, Transducer};
use std::sync::Arc;

fn state(transducer: &Transducer, state: State) -> Text<'static> {
    Text::of(Role::State, guarded_spelling(transducer.states.get(state.index())))
}

fn text(transducer: &Transducer, pieces: Vec<Piece>) -> Text<'static> {
    pieces.into_iter().fold(Text::default(), |text, piece| match piece {
        Piece::State(own) => text.then(state(transducer, own)),
        Piece::Name(name) => text.and(Role::Name, name),
        Piece::Sign(sign) => text.sign(sign),
    })
}

/// With `declares`, the block lists its alphabet, and so means the same in any session.
pub fn transducer(transducer: &Transducer, declares: bool) -> Document<'_> {
    let list = |keyword: &'static str, states: Vec<State>| {
        let names = Text::joined(", ", move || {
            states.clone().into_iter().map(|own| state(transducer, own))
        });
        Text::of(Role::Code, keyword).words(" ").then(names)
    };
    let mut has_rule = vec![false; transducer.states.len()];
    for rule in transducer.rules() {
        has_rule[rule.state] = true;
    }
    let (inputs, outputs) = (&transducer.inputs, &transducer.outputs);
    let has_homonyms = |own: &Alphabet| own.symbols().any(|symbol| own.homonym(symbol).is_some());
    let has_unread = inputs.symbols().any(|symbol| transducer.rules_of(Some(symbol)).is_empty());

    let mut heading = Vec::new();
    if outputs.has_plain_labels {
        heading.push(Text::of(Role::Code, "reading ").words("labels"));
    }
    if declares || has_unread || has_homonyms(inputs) || has_homonyms(outputs) {
        heading.push(Text::of(Role::Code, "alphabet ").then(alphabet(inputs)));
    }
    if has_rule.contains(&false) {
        heading.push(list("states", State::range(has_rule.len()).collect()));
    }
    heading.push(list(transducer.direction.keyword(), transducer.roots.clone()));
    let count = heading.len() + transducer.rules().len();
    let line = move |index: usize| match index.checked_sub(heading.len()) {
        Some(rule) => text(transducer, transducer.rule_pieces(rule)),
        None => heading[index].clone(),
    };

    let name = move |state: State| transducer.states.get(state.index());
    let json_rule = move |number: usize| {
        let whole = transducer.rule_pieces(number);
        let arrow =
            whole.iter().position(|piece| matches!(piece, Piece::Sign(" -> "))).unwrap_or(0);
        let [left, right] =
            [&whole[..arrow], &whole[arrow + 1..]].map(|side| transducer.spell(side));
        Json::object([("left", left.into()), ("right", right.into())])
    };
    block("Transducer", "transducer", count, line)
        .field("direction", transducer.direction.name())
        .field("alphabet", json_alphabet(inputs))
        .field("states", Json::list(State::range(transducer.states.len()).map(name)))
        .field(
            transducer.direction.keyword(),
            Json::list(transducer.roots.iter().copied().map(name)),
        )
        .field("rules", Json::list((0..transducer.rules().len()).map(json_rule)))
}

/// Explains `image(T, t)`. `outputs` are the smallest outputs, of which there are `count` in all.
pub fn steps<'a>(
    transducer: &Transducer,
    tree: &Expression,
    derivation: &Derivation,
    (outputs, count): (&Trees, String),
    quoting: Quoting<'a>,
) -> Document<'a> {
    let mut sheet = Sheet::new("The steps of a transducer", quoting);
    let mut configurations = Configurations::new(transducer, tree, derivation);
    let (steps, total) = match derivation.result {
        Some(result) => configurations.steps(result.state),
        None => (Vec::new(), 0),
    };
    let mut rows = Vec::new();
    for (number, &(rule, term)) in steps.iter().enumerate() {
        let rule = rule.map(|rule| text(transducer, transducer.rule_pieces(rule)).clipped(400));
        let term = configurations.text(term, &sheet);
        rows.push(vec![Text::number(number), rule.unwrap_or_default(), term]);
    }
    let json = |(step, row): (&(Option<usize>, Node), &Vec<Text<'static>>)| {
        Some(Json::object([("rule", (step.0? + 1).into()), ("term", row[2].clone().into())]))
    };
    let json_steps: Vec<Json> = steps.iter().zip(&rows).filter_map(json).collect();

    if derivation.result.is_none() {
        sheet.step("No run", configurations.obstacle(&sheet));
    } else {
        sheet.step("One run", match transducer.direction {
            Direction::TopDown => "An initial state starts at the root. Each step replaces a state and the symbol under it by the right side of a rule.",
            Direction::BottomUp => "The run starts at the leaves. Each step replaces a symbol and the states under it by the right side of a rule.",
        });
        sheet.table(&["step", "rule", "configuration"], total, "step", rows.into_iter());
    }
    let trees: Vec<Text> = outputs
        .roots
        .iter()
        .map(|&root| sheet.term(&outputs.dag, root, &outputs.signature))
        .collect();
    if !trees.is_empty() {
        sheet.step(
            "The outputs",
            match &*count {
                "1" => "Every run gives this tree.".into(),
                _ if count == trees.len().to_string() => {
                    format!("The runs give {count} trees in all.")
                }
                _ => format!(
                    "The runs give {count} trees in all. These are the {} smallest.",
                    trees.len()
                ),
            },
        );
        sheet.table(&[], trees.len(), "tree", trees.iter().map(|tree| vec![tree.clone()]));
    }
    sheet
        .document
        .field("steps", Json::list(json_steps.into_iter()))
        .field("outputs", Json::list(trees.into_iter()))
        .field("count", count)
}

/// Explains `image(T, L) <= M`.
pub fn type_check<'a>(answer: &'a Answer, quoting: Quoting<'a>) -> Document<'a> {
    let next = match answer.input {
        Some(_) => {
            "`explain image(T, t)` shows the steps for that input, and `explain t in M` why its output is refused."
        }
        None => "No input has an output outside the allowed language.",
    };
    let document =
        Document { title: "Type checking".into(), gives_parts: true, ..answer.document(quoting) };
    document
        .prose(
            "If a rule copies, the image need not be regular. But the inputs with a bad output are: \
             they are the preimage of the complement, and it is searched for a tree of the input \
             language. If no rule copies, the image itself is built and compared.",
        )
        .prose(next)
}

/// The configurations of one run, as terms over the inputs, the outputs and the states.
struct Configurations<'a> {
    transducer: &'a Transducer,
    tree: &'a Expression,
    derivation: &'a Derivation,
    signature: Signature,
    dag: Dag,
    /// What the tree's symbols, the outputs and the states are in the signature.
    symbols: [Vec<Symbol>; 3],
}

/// A place in a top-down configuration.
#[derive(Clone, Copy)]
enum Place {
    Output(Symbol),
    /// A state that has still to read this subtree of the input.
    Waiting(State, Node),
}

impl<'a> Configurations<'a> {
    fn new(transducer: &'a Transducer, tree: &'a Expression, derivation: &'a Derivation) -> Self {
        let mut all = Alphabet::default();
        let (inputs, outputs) =
            (all.absorb(&tree.signature().alphabet), all.absorb(&transducer.outputs));
        let states = (0..transducer.states.len()).map(|own| all.add(transducer.states.get(own), 1));
        let symbols = [inputs, outputs, states.collect()];
        let signature = Signature::of(&Arc::new(all));
        Configurations { transducer, tree, derivation, signature, dag: Dag::default(), symbols }
    }

    fn text(&self, term: Node, sheet: &Sheet) -> Text<'static> {
        sheet.term(&self.dag, term, &self.signature)
    }

    /// The input node over the terms of its children.
    fn input(&mut self, node: Node, terms: &[Node]) -> Node {
        let symbol = self.symbols[0][self.tree.op(node).symbol().unwrap_or_default()];
        let below: Vec<Node> = self.tree.children(node).map(|child| terms[child.index()]).collect();
        self.dag.add(Op::Symbol(symbol), &below)
    }

    fn under(&mut self, state: State, term: Node) -> Node {
        self.dag.add(Op::Symbol(self.symbols[2][state]), &[term])
    }

    fn subtrees(&mut self) -> Vec<Node> {
        let mut terms = vec![Node::default(); self.tree.size()];
        for node in self.tree.nodes().rev() {
            terms[node] = self.input(node, &terms);
        }
        terms
    }

    /// The rule that the run takes where `state` reads the subtree at `node`.
    fn rule(&self, state: State, node: Node) -> usize {
        self.derivation.answer(node, state).map_or(0, |answer| answer.rule)
    }

    /// The first configurations, each with the rule that gave it, and how many there are in all.
    fn steps(&mut self, root: State) -> (Vec<(Option<usize>, Node)>, usize) {
        match self.transducer.direction {
            Direction::TopDown => self.top_down(root),
            Direction::BottomUp => (self.bottom_up(root), self.tree.size() + 1),
        }
    }

    fn top_down(&mut self, root: State) -> (Vec<(Option<usize>, Node)>, usize) {
        let (subtrees, mut places) =
            (self.subtrees(), vec![Place::Waiting(root, Expression::ROOT)]);
        let (mut steps, mut latest) = (Vec::new(), None);
        loop {
            let mut done: Vec<Node> = Vec::new();
            for &place in places.iter().rev() {
                let term = match place {
                    Place::Waiting(state, node) => self.under(state, subtrees[node]),
                    Place::Output(symbol) => {
                        let rank = self.transducer.outputs.rank(symbol);
                        let below: Vec<Node> = done.drain(done.len() - rank..).rev().collect();
                        self.dag.add(Op::Symbol(self.symbols[1][symbol]), &below)
                    }
                };
                done.push(term);
            }
            steps.push((latest, done[0]));
            let waiting = |(at, place): (usize, &Place)| match *place {
                Place::Waiting(state, node) => Some((at, state, node)),
                Place::Output(_) => None,
            };
            let Some((at, state, node)) = places.iter().enumerate().find_map(waiting) else {
                break;
            };
            if steps.len() == MOST_ROWS {
                break;
            }
            let number = self.rule(state, node);
            let (rule, children) =
                (&self.transducer.rules()[number], Vec::from_iter(self.tree.children(node)));
            let place =
                |symbol: Symbol| match symbol.placeholder_index().map(|call| rule.calls[call]) {
                    Some(call) => Place::Waiting(call.state, children[call.argument]),
                    None => Place::Output(symbol),
                };
            places.splice(at..=at, rule.right.ops().iter().filter_map(|op| op.symbol()).map(place));
            latest = Some(number);
        }
        let total = self.derivation.result.map_or(0, |result| result.steps).saturating_add(1);
        (steps, total as usize)
    }

    fn bottom_up(&mut self, root: State) -> Vec<(Option<usize>, Node)> {
        let (tree, rules) = (self.tree, self.transducer.rules());
        let (mut states, mut parents) = (vec![root; tree.size()], vec![None; tree.size()]);
        for node in tree.nodes() {
            for (child, call) in
                tree.children(node).zip(&rules[self.rule(states[node], node)].calls)
            {
                (states[child], parents[child]) = (call.state, Some(node));
            }
        }
        // Children come before their parents, from left to right.
        let mut order: Vec<Node> = tree.nodes().collect();
        order
            .sort_by_key(|&node| (node.index() + tree.subtree_size(node), tree.subtree_size(node)));
        let (mut terms, mut outputs) = (self.subtrees(), vec![Node::default(); tree.size()]);
        let mut steps = vec![(None, terms[Expression::ROOT])];
        for node in order.into_iter().take(MOST_ROWS - 1) {
            let (number, children) =
                (self.rule(states[node], node), Vec::from_iter(tree.children(node)));
            outputs[node] = rules[number].right.fold(
                |call| outputs[children[call]],
                |symbol, below| self.dag.add(Op::Symbol(self.symbols[1][symbol]), below),
            );
            terms[node] = self.under(states[node], outputs[node]);
            for above in std::iter::successors(parents[node], |&above| parents[above]) {
                terms[above] = self.input(above, &terms);
            }
            steps.push((Some(number), terms[Expression::ROOT]));
        }
        steps
    }

    /// Says why the tree has no output.
    fn obstacle(&mut self, sheet: &Sheet) -> Text<'static> {
        let (transducer, tree, derivation) = (self.transducer, self.tree, self.derivation);
        let (subtrees, symbols) =
            (self.subtrees(), tree.signature().alphabet.translate(&transducer.inputs));
        let symbol = |node: Node| tree.op(node).symbol().and_then(|own| symbols[own]);
        let start = Text::from("The tree has no output: ");
        if transducer.direction == Direction::BottomUp {
            let is_read = |node: Node| !derivation.answers(node).is_empty();
            return match tree
                .nodes()
                .find(|&node| !is_read(node) && tree.children(node).all(is_read))
            {
                Some(node) => start
                    .words("no rule takes the subtree ")
                    .then(self.text(subtrees[node], sheet))
                    .words("."),
                None => start.words("its root reaches no final state."),
            };
        }
        let Some(&root) = transducer.roots.first() else {
            return start.words("there is no initial state.");
        };
        // Each rule of a state without an output has a call that is not answered.
        let (mut at, mut node, mut choices) = (root, Expression::ROOT, transducer.roots.len() - 1);
        while let [first, others @ ..] = transducer.rules_for(at, symbol(node)) {
            let children: Vec<Node> = tree.children(node).collect();
            let mut calls = transducer.rules()[*first]
                .calls
                .iter()
                .map(|own| (own.state, children[own.argument]));
            let Some(next) =
                calls.find(|&(state, child)| derivation.answer(child, state).is_none())
            else {
                break;
            };
            ((at, node), choices) = (next, choices + others.len());
        }
        let stuck = self.under(at, subtrees[node]);
        let rest = match choices {
            0 => String::new(),
            _ => format!(
                " The way there had {}, and each fails too.",
                counted(choices, "other choice")
            ),
        };
        (start.words("the run comes to ").then(self.text(stuck, sheet)).words(", and "))
            .then(state(transducer, at))
            .words(format!(" has no rule for {}.{rest}", excerpt(tree.label(node))))
    }
}
