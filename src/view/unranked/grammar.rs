//! Shows an unranked language as a grammar with content models, which reads back as the same trees.

use super::content::Printer;
use super::naming::{Naming, head, label, nonterminals, with_naming};
use crate::automaton::{Automaton, State};
use crate::base::Refusal;
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Id, Names};
use crate::language::Language;
use crate::render::{Document, Edge, Figure, Graph, Role, Shape, Text, Vertex};
use crate::term::Quoting;
use crate::unranked::{Content, Contents, Hedges, Model, Production};
use crate::view::grammar::block;
use crate::xml::Choice;
use std::rc::Rc;

/// A nonterminal that has a line.
struct Line {
    name: String,
    is_start: bool,
    alternatives: Vec<Text<'static>>,
    /// The lines of the nonterminals in them.
    children: Vec<usize>,
}

pub fn grammar<'a>(
    language: &Language,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Document<'a>, Refusal> {
    let lines = Rc::new(with_naming(language, budget, &|automaton, naming| {
        Ok(lines(automaton, naming, quoting, budget)?)
    })?);
    let starts: Vec<String> =
        lines.iter().filter(|line| line.is_start).map(|line| line.name.clone()).collect();
    let mut headings = Vec::new();
    if let Some(reading) = language.reading() {
        headings.push(Text::of(Role::Code, "reading ").words(reading.name()));
    }
    match starts.len() {
        0 => headings.push(Text::of(Role::State, "S").sign(" -> _[∅]")),
        1 => {}
        _ => headings.push(Text::of(Role::Code, "start ").and(Role::State, starts.join(", "))),
    }
    let (skipped, count, figure) = (headings.len(), lines.len(), figure(&lines));
    let line = move |index: usize| {
        let Some(line) = index.checked_sub(skipped).map(|index| &lines[index]) else {
            return headings[index].clone();
        };
        let left = Text::of(Role::State, line.name.clone());
        let separators = [" -> "].into_iter().chain(std::iter::repeat(" | "));
        line.alternatives
            .iter()
            .zip(separators)
            .fold(left, |text, (next, sign)| text.sign(sign).then(next.clone()))
    };
    Ok(block("Grammar", "grammar", skipped + count, line).extra_picture(figure))
}

fn lines(
    automaton: &Automaton,
    naming: &dyn Naming,
    quoting: Quoting,
    budget: &Budget,
) -> Result<Vec<Line>, Stop> {
    let hedges = Hedges::new(automaton, budget)?;
    let (names, mut contents) = (nonterminals(&hedges, naming), Contents::default());
    let mut productions: Vec<Vec<(&Production, Content)>> = vec![Vec::new(); names.len()];
    for production in &hedges.productions {
        productions[production.nonterminal]
            .push((production, hedges.content(production, &mut contents, budget)?));
    }
    // Any tree and a single leaf are written where they occur.
    let inline = |(nonterminal, own): (usize, &Vec<(&Production, Content)>)| match own[..] {
        _ if hedges.given_name(nonterminal).is_some() => None,
        [(Production { classes, .. }, content)] => match contents[content] {
            Model::Empty => match &naming.choices(classes)[..] {
                [Choice { among, except }] if among.len() == 1 && except.is_empty() => {
                    Some(leaf(&among[0], &names, quoting))
                }
                _ => None,
            },
            Model::Star(item) if contents[item] == Model::Item(State::new(nonterminal)) => {
                (classes.len() == naming.class_count()).then(|| Text::of(Role::Sign, "_"))
            }
            _ => None,
        },
        _ => None,
    };
    let inlined: Vec<Option<Text>> = productions.iter().enumerate().map(inline).collect();
    let listed: Vec<usize> =
        (0..names.len()).filter(|&own| inlined[own].is_none() || hedges.is_start(own)).collect();
    let (mut lines, mut printer) = (Vec::new(), Printer { contents: &contents, budget, count: 0 });
    for &nonterminal in &listed {
        let (mut alternatives, mut children) = (Vec::new(), Vec::new());
        for &(production, content) in &productions[nonterminal] {
            // The automaton does not mind an attribute with children, but no document has one.
            let (mut classes, mut leaves) = (production.classes.clone(), Vec::new());
            if content != Content::EMPTY && classes.len() < naming.class_count() {
                (classes, leaves) =
                    classes.into_iter().partition(|&class| naming.takes_children(class));
            }
            budget.spend(production.classes.len())?;
            if !classes.is_empty() {
                let content = printer.text(content, |item| {
                    inlined[item].clone().unwrap_or_else(|| {
                        children.extend(listed.binary_search(&item.index()));
                        Text::of(Role::State, names.get(item.index()).to_owned())
                    })
                })?;
                let node = |choice: &Choice| head(choice).sign("[").then(content.clone()).sign("]");
                alternatives.extend(naming.choices(&classes).iter().map(node));
            }
            if !leaves.is_empty() && contents.is_nullable(content) {
                alternatives
                    .extend(naming.choices(&leaves).iter().map(|choice| head(choice).sign("[]")));
            }
        }
        if alternatives.is_empty() {
            alternatives.push(Text::of(Role::Sign, "_[∅]"));
        }
        children.sort_unstable();
        children.dedup();
        let (name, is_start) = (names.get(nonterminal).to_owned(), hedges.is_start(nonterminal));
        lines.push(Line { name, is_start, alternatives, children });
    }
    Ok(lines)
}

/// A bare word could be taken for a nonterminal or a value.
fn leaf(name: &str, nonterminals: &Names, quoting: Quoting) -> Text<'static> {
    let is_taken = nonterminals.find(name).is_some() || name.split('-').all(quoting.is_bound);
    if is_taken || name.starts_with(char::is_uppercase) {
        label(name).sign("[]")
    } else {
        label(name)
    }
}

/// A box for each nonterminal, and an arrow to each that it can be a child of.
fn figure<'a>(lines: &Rc<Vec<Line>>) -> Figure<'a> {
    const MOST_LINES: usize = 4;
    let (for_vertices, for_edges) = (Rc::clone(lines), Rc::clone(lines));
    let vertex = move |index: usize| {
        let Line { name, is_start, alternatives, .. } = &for_vertices[index];
        let mut vertex = Vertex::new(
            if *is_start { Shape::Double } else { Shape::Round },
            Text::of(Role::State, name.clone()),
        );
        vertex.lines.extend(
            alternatives.iter().take(MOST_LINES).map(|alternative| alternative.clipped(44)),
        );
        vertex.lines.extend(
            (alternatives.len() > MOST_LINES)
                .then(|| format!("and {} more", alternatives.len() - MOST_LINES).into()),
        );
        vertex
    };
    let edges = move |to: usize| {
        for_edges[to]
            .children
            .iter()
            .map(|&from| Edge { from, to, label: Text::default() })
            .collect()
    };
    Figure::Graph(Graph {
        is_reversed: false,
        vertex_count: lines.len(),
        vertex: Box::new(vertex),
        edges: Box::new(edges),
    })
}
