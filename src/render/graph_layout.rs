//! Graphs in layers, from top to bottom. This is the only file that knows `graphlay`.

use super::Graph;
use super::drawing::{Drawing, LINE_HEIGHT, Line, MARGIN, Node, Style, label, width};
use graphlay::{Direction, GraphBuilder, LayoutOptions, Shape, Size};
use std::io;

pub fn draw(graph: &Graph) -> io::Result<Drawing> {
    let mut nodes: Vec<Node> =
        (0..graph.vertex_count).map(|index| Node::new(&(graph.vertex)(index))).collect();
    if nodes.is_empty() {
        return Ok(Drawing { size: (2.0 * MARGIN, 2.0 * MARGIN), ..Drawing::default() });
    }
    let edges: Vec<_> = (0..graph.vertex_count).flat_map(&graph.edges).collect();
    // Edges meet a node side by side, so a busy one needs room for them.
    let mut degrees = vec![[0.0f64; 2]; nodes.len()];
    for edge in &edges {
        degrees[edge.from][0] += 1.0;
        degrees[edge.to][1] += 1.0;
    }
    let mut builder = GraphBuilder::new();
    let mut ids = Vec::new();
    for (node, [outgoing, incoming]) in nodes.iter_mut().zip(degrees) {
        node.size.0 = node.size.0.max(12.0 * outgoing.max(incoming) + node.corner_radius());
        let (size, shape) = (Size::new(node.size.0, node.size.1), Shape::Box);
        ids.push(builder.add_node(graphlay::Node { size, shape, ..Default::default() }));
    }
    let labels: Vec<_> =
        edges.iter().map(|edge| (!edge.label.is_empty()).then(|| label(&edge.label))).collect();
    for (edge, label) in edges.iter().zip(&labels) {
        let label_size = label.as_ref().map(|label| Size::new(width(label) + 4.0, LINE_HEIGHT));
        builder.add_edge(graphlay::Edge { label_size, ..graphlay::Edge::new(ids[edge.from], ids[edge.to]) });
    }
    let mut options = LayoutOptions::layered_default();
    options.direction = Direction::TopBottom;
    let layout = graphlay::layout(&builder.build(), &options).map_err(io::Error::other)?;

    let bounds = layout.bounds;
    let place = |point: graphlay::Point| (point.x - bounds.min.x + MARGIN, point.y - bounds.min.y + MARGIN);
    nodes.iter_mut().zip(&layout.nodes).for_each(|(node, placement)| node.centre = place(placement.center));
    let lines = layout.edges.iter().zip(labels).map(|(route, label)| Line {
        points: route.points.iter().copied().map(place).collect(),
        style: Style::Arrow,
        label: route.label_anchor.map(place).zip(label),
    });
    Ok(Drawing {
        size: (bounds.width() + 2.0 * MARGIN, bounds.height() + 2.0 * MARGIN),
        lines: lines.collect(),
        nodes,
    })
}
