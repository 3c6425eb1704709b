//! Writes a picture in DOT, the language of Graphviz. Graphviz does the layout, so the picture may
//! have any size.
//!
//! DOT has no edges with several tails. Such an arrow becomes a small point, with a numbered line
//! from each tail and one arrow to the head.

use crate::base::limits::Budget;
use crate::render::arrows::Arrow;
use crate::render::layout::graph::{Flow, flow};
use crate::render::layout::label::Label;
use crate::render::{Figure, Forest, Graph, Role, Shape, Text, Vertex};
use std::io::{self, Write};

const DEFAULTS: &str = r#"  node [fontname="Times-Italic", width=0.42, height=0.42, margin="0.03,0.02"];
  edge [fontname="Times-Italic", arrowhead=vee, arrowtail=vee, arrowsize=0.6];"#;

/// The most characters in the label of a circle. A longer label gets an ellipse.
const LONGEST_IN_CIRCLE: usize = 3;

pub fn write(figure: &Figure, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph {{\n{DEFAULTS}")?;
    match figure {
        Figure::Plot(_) => {}
        Figure::Forest(found) => forest(found, out)?,
        Figure::Graph(found) => {
            // Left to itself, Graphviz puts a junction on a cycle after all its states, not between
            // them. So our own layout decides which edges run backwards.
            let hints = if figure.refusal().is_none() {
                flow(found, width, budget)?
            } else {
                Flow::default()
            };
            graph(found, &hints, budget, out)?;
        }
    }
    writeln!(out, "}}")
}

fn forest(forest: &Forest, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "  ordering=out; ranksep=0.3;")?;
    let mut path: Vec<usize> = Vec::new();
    for (index, &depth) in forest.depths.iter().enumerate() {
        vertex(index, &(forest.vertex)(index), out)?;
        path.truncate(depth as usize);
        if let Some(parent) = path.last() {
            writeln!(out, "  n{parent} -> n{index} [arrowhead=none];")?;
        }
        path.push(index);
    }
    let mut links = forest.links.iter();
    links.try_for_each(|(from, to)| {
        writeln!(out, "  n{from} -> n{to} [style=dotted, constraint=false];")
    })
}

fn graph(graph: &Graph, flow: &Flow, budget: &Budget, out: &mut dyn Write) -> io::Result<()> {
    let directions = if graph.is_reversed { ["RL", "BT"] } else { ["LR", "TB"] };
    writeln!(out, "  rankdir={}; ranksep=0.35;", directions[usize::from(flow.is_downwards)])?;
    for index in 0..graph.vertex_count {
        budget.spend(16)?;
        let found = (graph.vertex)(index);
        if found.shape != Shape::Junction {
            vertex(index, &found, out)?;
        }
    }
    // The rules of a top-down automaton are laid out as they are stored, and drawn the other way.
    let [with_head, against] = match graph.is_reversed {
        true => ["dir=back, ", ""],
        false => ["", "dir=back, "],
    };
    let (to_head, to_tail) = match graph.is_reversed {
        true => (["dir=none, "; 2], [with_head, against]),
        false => ([with_head, against], ["dir=none, "; 2]),
    };
    for (index, Arrow { tails, head, labels }) in graph.arrows(budget)?.enumerate() {
        let label = quoted(&Label::listing(&labels, width));
        let (joint, head) = (format!("a{index}"), format!("n{head}"));
        // A backward edge is written reversed, so that Graphviz ranks its ends in that order.
        let ends = |from: &str, to: &str, number: Option<usize>| {
            let [forwards, backwards] = match number {
                Some(_) => to_tail,
                None if tails.len() > 1 => to_head,
                None => [with_head, against],
            };
            match flow.backward.contains(&(index, number)) {
                false => format!("{from} -> {to} [{forwards}"),
                true => format!("{to} -> {from} [{backwards}"),
            }
        };
        match tails[..] {
            [] => writeln!(
                out,
                "  {joint} [label={label}, shape=plain];\n  {joint} -> {head} [{with_head}weight=8];"
            )?,
            [tail] => writeln!(out, "  {}label={label}];", ends(&format!("n{tail}"), &head, None))?,
            _ => {
                writeln!(out, "  {joint} [shape=point, width=0.07, height=0.07];")?;
                for (tail, number) in tails.iter().zip(1..) {
                    let ends = ends(&format!("n{tail}"), &joint, Some(number));
                    writeln!(
                        out,
                        "  {ends}label=\"{number}\", fontname=\"Times-Roman\", fontsize=10];"
                    )?;
                }
                writeln!(out, "  {}label={label}];", ends(&joint, &head, None))?;
            }
        }
    }
    Ok(())
}

fn vertex(index: usize, vertex: &Vertex, out: &mut dyn Write) -> io::Result<()> {
    if vertex.shape == Shape::Start {
        return writeln!(out, "  n{index} [shape=point, style=invis, width=0, height=0];");
    }
    let is_short =
        matches!(&vertex.lines[..], [line] if line.width(LONGEST_IN_CIRCLE) <= LONGEST_IN_CIRCLE);
    let shape = if is_short { "circle" } else { "ellipse" };
    let outlines = if vertex.shape == Shape::Double { ", peripheries=2" } else { "" };
    let tone = match vertex.tone {
        Role::Good => ", color=darkgreen",
        Role::Bad => ", color=red, penwidth=2",
        Role::Dim => ", color=gray50, style=dashed",
        _ => "",
    };
    let label = quoted(&Label::stacked(&vertex.lines, width));
    writeln!(out, "  n{index} [label={label}, shape={shape}{outlines}{tone}];")
}

/// Estimates the width of a line. Graphviz measures the text itself, so this only decides where
/// lines break.
fn width(line: &Text) -> f64 {
    7.0 * line.width(usize::MAX) as f64
}

fn quoted(label: &Label) -> String {
    let escaped = |line: &Text| {
        line.to_plain().trim().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
    };
    // Graphviz refuses a string of more than 16 KB, but lets `+` join several.
    let parts = label
        .lines
        .chunks(4)
        .map(|lines| lines.iter().map(escaped).collect::<Vec<_>>().join("\\n"));
    format!("\"{}\"", parts.collect::<Vec<_>>().join("\\n\" + \""))
}
