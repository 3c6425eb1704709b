//! Reduces a graph to what the layout needs: nodes of known sizes, and strands between them.
//!
//! A strand has two ends, but an arrow may have several tails. Such an arrow gets a node of its
//! own, the junction:
//!
//! ```text
//! p --1--\
//!         •--f--> r      f(p, q) -> r is one junction and three strands
//! q --2--/
//! ```

use crate::base::limits::{Budget, Stop};
use crate::render::layout::drawing::Node;
use crate::render::layout::geometry::Point;
use crate::render::layout::label::{Label, Measure};
use crate::render::{Graph, Shape};

/// A connected part of a graph.
#[derive(Default)]
pub struct Network {
    pub nodes: Vec<Node>,
    pub strands: Vec<Strand>,
    /// Arrows from a node to itself.
    pub loops: Vec<(usize, Label)>,
    /// Arrows into a node from nowhere.
    pub entries: Vec<(usize, Label)>,
    /// The size that the picture must fit, if there is one.
    pub room: Option<Point>,
}

/// One curve between two different nodes.
pub struct Strand {
    pub from: usize,
    pub to: usize,
    pub label: Label,
    /// If it goes to a junction, which tail of the arrow it is, counted from 1.
    pub argument: Option<usize>,
    /// Which of the graph's arrows it is part of.
    pub arrow: usize,
}

impl Network {
    /// Splits a graph into its connected parts, in the order of their first vertices.
    pub fn parts(graph: &Graph, measure: Measure, budget: &Budget) -> Result<Vec<Network>, Stop> {
        let arrows: Vec<_> = graph.arrows(budget)?.collect();
        // This is union-find: each vertex points to an earlier one of its part, and the first to
        // itself.
        let mut earlier: Vec<usize> = (0..graph.vertex_count).collect();
        let first = |earlier: &[usize], mut vertex: usize| {
            while earlier[vertex] != vertex {
                vertex = earlier[vertex];
            }
            vertex
        };
        for (tail, head) in
            arrows.iter().flat_map(|arrow| arrow.tails.iter().map(|&tail| (tail, arrow.head)))
        {
            let (x, y) = (first(&earlier, tail), first(&earlier, head));
            earlier[x.max(y)] = x.min(y);
        }

        let mut parts: Vec<Network> = Vec::new();
        let (mut part_of, mut node_of) = (vec![0; graph.vertex_count], vec![0; graph.vertex_count]);
        for index in 0..graph.vertex_count {
            let vertex = (graph.vertex)(index);
            if vertex.shape != Shape::Junction {
                part_of[index] =
                    if earlier[index] == index { parts.len() } else { part_of[earlier[index]] };
                parts.resize_with(parts.len().max(part_of[index] + 1), Network::default);
                node_of[index] = parts[part_of[index]].nodes.len();
                let name = vertex.lines.first().filter(|_| vertex.shape != Shape::Start);
                let name = name.map(|name| name.clipped(200).to_plain());
                parts[part_of[index]].nodes.push(Node { name, ..Node::new(&vertex, measure) });
            }
        }
        for (index, arrow) in arrows.into_iter().enumerate() {
            let tails: Vec<usize> = arrow.tails.iter().map(|&tail| node_of[tail]).collect();
            parts[part_of[arrow.head]].add(
                index,
                &tails,
                node_of[arrow.head],
                Label::listing(&arrow.labels, measure),
                measure,
            );
        }
        Ok(parts)
    }

    fn add(&mut self, arrow: usize, tails: &[usize], head: usize, label: Label, measure: Measure) {
        match *tails {
            [] => self.entries.push((head, label)),
            [tail] if tail == head => self.loops.push((head, label)),
            [tail] => {
                self.strands.push(Strand { from: tail, to: head, label, argument: None, arrow })
            }
            _ => {
                let junction = self.nodes.len();
                self.nodes.push(Node::junction());
                self.strands.extend(tails.iter().zip(1..).map(|(&tail, number)| Strand {
                    from: tail,
                    to: junction,
                    label: Label::small_number(number, measure),
                    argument: Some(number),
                    arrow,
                }));
                self.strands.push(Strand {
                    from: junction,
                    to: head,
                    label,
                    argument: None,
                    arrow,
                });
            }
        }
    }

    pub fn is_junction(&self, node: usize) -> bool {
        self.nodes[node].shape == Shape::Junction
    }

    /// For each node, the nodes with a strand to it and the nodes with a strand from it.
    pub fn neighbours(&self) -> Vec<[Vec<usize>; 2]> {
        let mut neighbours = vec![[Vec::new(), Vec::new()]; self.nodes.len()];
        for strand in &self.strands {
            neighbours[strand.to][0].push(strand.from);
            neighbours[strand.from][1].push(strand.to);
        }
        neighbours
    }
}
