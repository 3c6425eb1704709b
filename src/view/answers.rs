//! Answers to questions, and lists of trees.

use super::notation::{label, term};
use super::rules::{left_side, state_name};
use crate::automaton::{Automaton, Side, State, Trees};
use crate::render::{Document, Figure, Forest, Json, Part, Role, Shape, Text, Vertex};
use crate::term::{Node, Quoting, Symbol, Term, Witness};

#[derive(Default)]
pub struct Answer {
    pub holds: bool,
    /// What is said in place of "yes" or "no".
    pub word: Option<&'static str>,
    pub reason: Option<Text<'static>>,
    /// With what is so about it, such as "is in the left language only".
    pub witness: Option<(Witness, &'static str)>,
    /// An expression for infinitely many trees of the language.
    pub pump: Option<Witness>,
    /// For `==` and `!=`: the side that has the witness.
    pub witness_in: Option<Option<&'static str>>,
    /// If the witness is a document: its XML, or else why no validator would confirm it.
    pub xml: Option<Result<String, String>>,
    /// For `closed under`: the step that takes the witness out of the language.
    pub step: Option<Option<Step>>,
    /// For `image(T, L) <= M`: the tree of L that has the witness for an output.
    pub input: Option<Witness>,
    /// Sentences that help to read a document, each with the name of its JSON field.
    pub advice: Vec<(&'static str, String)>,
    /// What JSON has of the reason, beside its sentence.
    pub fields: Vec<(&'static str, serde_json::Value)>,
}

pub struct Step {
    /// The rule's number, and its text.
    pub rule: (usize, Text<'static>),
    pub result: Witness,
}

impl Answer {
    pub fn ambiguity(automaton: &Automaton, side: Side) -> Text<'static> {
        let targets = Text::set(|| {
            automaton.targets(side).iter().map(|&target| state_name(automaton.names(), target))
        });
        left_side(automaton, automaton.symbol(side), automaton.children(side))
            .words(" leads to ")
            .then(targets)
            .clipped(300)
    }

    pub fn gap(automaton: &Automaton, symbol: Symbol, children: &[State]) -> Text<'static> {
        Text::from("there is no rule for ")
            .then(left_side(automaton, symbol, children))
            .clipped(300)
    }

    /// Its row in the table of a loop.
    pub fn row<'a>(
        &'a self,
        label: Option<Text<'a>>,
        quoting: Quoting<'a>,
    ) -> Vec<(&'static str, Text<'a>)> {
        let verdict =
            if self.holds { Text::of(Role::Good, "yes") } else { Text::of(Role::Bad, "no") };
        let (witness, claim) = match &self.witness {
            Some((witness, claim)) => {
                let tree =
                    pump_text(witness, quoting).unwrap_or("a tree too large to print".into());
                (tree, Some(Text::from("the witness ").words(*claim)))
            }
            None => (Text::default(), None),
        };
        let message = self.reason.clone().or(claim).unwrap_or_default().then(self.origin(quoting));
        vec![
            ("label", label.unwrap_or_default()),
            ("verdict", verdict),
            ("witness", witness),
            ("message", message),
        ]
    }

    /// Says which input the witness comes from, if it comes from one.
    fn origin<'a>(&'a self, quoting: Quoting<'a>) -> Text<'a> {
        let Some(input) = &self.input else { return Text::default() };
        let input = pump_text(input, quoting).unwrap_or("a tree too large to print".into());
        Text::from(", as an output of ").then(input)
    }

    pub fn document<'a>(&'a self, quoting: Quoting<'a>) -> Document<'a> {
        let (tone, word) = if self.holds { (Role::Good, "yes") } else { (Role::Bad, "no") };
        let mut line = Text::of(tone, self.word.unwrap_or(word));
        let (mut tree, mut script) = (None, None);
        let pump = self.pump.as_ref().and_then(|pump| pump_text(pump, quoting));
        for detail in self.reason.iter().filter(|_| self.xml.is_none()).chain(&pump) {
            line = line.words(": ").then(detail.clone());
        }
        match &self.witness {
            Some((witness, claim)) if witness.size() > Witness::MOST_PRINTED => {
                line = line.words(format!(": the last tree bound below {claim}"));
                script = Some(witness.script(quoting));
            }
            Some((witness, claim)) => {
                let text = term(&witness.dag, witness.root, &witness.signature, quoting);
                let subject =
                    if let Some(Ok(_)) = self.xml { "this document".into() } else { text.clone() };
                line = line.words(": ").then(subject).words(format!(" {claim}"));
                tree = Some(text);
            }
            None => {}
        }
        let mut step = None;
        if let Some(Some(Step { rule: (number, rule), result })) = &self.step {
            let result = pump_text(result, quoting);
            line = (line.words(", and ").then(rule.clone()).words(" takes it to "))
                .then(result.clone().unwrap_or("a tree too large to print".into()))
                .words(", which is not");
            step = Some(Json::object([("rule", (*number).into()), ("term", result.into())]));
        }
        let mut document = Document::default()
            .prose(line.then(self.origin(quoting)))
            .field("holds", self.holds)
            .field("witness", tree);
        document
            .fields
            .extend(self.input.iter().map(|own| ("input", pump_text(own, quoting).into())));
        document
            .fields
            .extend(self.fields.iter().map(|(name, own)| (*name, Json::Plain(own.clone()))));
        document.fields.extend(self.step.is_some().then(|| ("step", step.into())));
        document.fields.extend(self.witness_in.map(|side| ("witness_in", side.into())));
        document.fields.extend(self.reason.clone().map(|reason| ("reason", reason.into())));
        document.fields.extend(pump.map(|pump| ("pump", pump.into())));
        if let Some(xml) = &self.xml {
            document.parts.extend(self.reason.clone().map(Part::Prose));
            document = with_xml(document, xml).field("document", xml.clone().ok());
            document.fields.extend(xml.clone().err().map(|doubt| ("unconfirmed", doubt.into())));
        }
        for (name, sentence) in &self.advice {
            document = document.prose(sentence.clone()).field(name, sentence.clone());
        }
        match script {
            Some(lines) => document.field("witness_script", lines.join("\n")).table(
                &[],
                lines.len(),
                move |index| vec![lines[index].clone().into()],
            ),
            None => document,
        }
    }
}

/// Puts the label of a question before its answer.
pub fn labelled(mut answer: Document, label: String) -> Document {
    if let Some(Part::Prose(line)) = answer.parts.first_mut() {
        *line = Text::from(format!("{label}: ")).then(std::mem::take(line));
    }
    answer.field("label", label)
}

/// Adds the lines of a document, or why there is none.
pub(super) fn with_xml<'a>(document: Document<'a>, xml: &Result<String, String>) -> Document<'a> {
    match xml {
        Ok(xml) => document.rows(
            &[],
            xml.lines().map(|line| vec![Text::of(Role::Code, line.to_owned())]).collect(),
        ),
        Err(doubt) => {
            document.prose(format!("No validator would confirm this as a document: {doubt}."))
        }
    }
}

/// Nothing if its smallest trees are too large to print.
pub fn pump_text<'a>(pump: &'a Witness, quoting: Quoting<'a>) -> Option<Text<'a>> {
    (pump.size() <= Witness::MOST_PRINTED)
        .then(|| term(&pump.dag, pump.root, &pump.signature, quoting))
}

/// One tree a line, so that the text can be scanned.
pub fn trees<'a>(trees: &'a Trees, quoting: Quoting<'a>) -> Document<'a> {
    let text = move |&root: &Node| term(&trees.dag, root, &trees.signature, quoting);
    let (mut nodes, mut depths) = (Vec::new(), Vec::new());
    let mut pending: Vec<(Node, u32)> = trees.roots.iter().rev().map(|&root| (root, 0)).collect();
    while let Some((node, depth)) = pending.pop() {
        nodes.push(node);
        depths.push(depth);
        pending.extend(trees.dag.operands(node).iter().rev().map(|&child| (child, depth + 1)));
    }
    let vertex = move |index: usize| {
        Vertex::new(Shape::Round, label(trees.dag.op(nodes[index]), &trees.signature, quoting))
    };
    Document::titled("Trees")
        .table(&[], trees.roots.len(), move |index| vec![text(&trees.roots[index])])
        .extra_picture(Figure::Forest(Forest {
            depths,
            vertex: Box::new(vertex),
            links: Vec::new(),
        }))
        .field("trees", Json::list(trees.roots.iter().map(text)))
}
