//! Graphviz's language, streamed, for pictures of any size.

use crate::render::{Figure, Role, Shape, Text, Vertex};
use std::io::{self, Write};

/// Graphviz refuses a string of more than 16 KB.
const LONGEST_LINE: usize = 200;
const MOST_LINES: usize = 12;

pub fn write(figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph {{")?;
    match figure {
        Figure::Forest(tree) => {
            writeln!(out, "  ordering=out;")?;
            let mut path: Vec<usize> = Vec::new();
            for (index, &depth) in tree.depths.iter().enumerate() {
                vertex(index, &(tree.vertex)(index), out)?;
                path.truncate(depth as usize);
                if let Some(father) = path.last() {
                    writeln!(out, "  n{father} -> n{index} [arrowhead=none];")?;
                }
                path.push(index);
            }
            for (from, to) in &tree.links {
                writeln!(out, "  n{from} -> n{to} [style=dotted, constraint=false];")?;
            }
        }
        Figure::Graph(graph) => {
            (0..graph.vertex_count).try_for_each(|index| vertex(index, &(graph.vertex)(index), out))?;
            for edge in (0..graph.vertex_count).flat_map(&graph.edges) {
                writeln!(out, "  n{} -> n{} [label=\"{}\"];", edge.from, edge.to, escaped(&edge.label))?;
            }
        }
    }
    writeln!(out, "}}")
}

fn vertex(index: usize, vertex: &Vertex, out: &mut dyn Write) -> io::Result<()> {
    let label: Vec<String> = vertex.lines.iter().take(MOST_LINES).map(escaped).collect();
    let shape = match vertex.shape {
        Shape::Round => "shape=ellipse",
        Shape::Double => "shape=ellipse, peripheries=2",
        Shape::Box => "shape=box, width=0.3, height=0.3",
    };
    let tone = match vertex.tone {
        Role::Good => ", color=darkgreen",
        Role::Bad => ", color=red, penwidth=2",
        Role::Dim => ", color=gray50, style=dashed",
        _ => "",
    };
    writeln!(out, "  n{index} [label=\"{}\", {shape}{tone}];", label.join("\\n"))
}

fn escaped(text: &Text) -> String {
    let plain = text.clipped(LONGEST_LINE).to_plain();
    plain.trim().replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
