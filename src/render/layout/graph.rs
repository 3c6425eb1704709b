//! Graphs in layers, from top to bottom. This is the only file that knows `graphlay`.

use super::drawing::{Drawing, LINE_HEIGHT, Line, MARGIN, Placed, Point, Style, label, width};
use super::nudge::{Route, nudge};
use crate::limits::Budget;
use crate::render::{Edge, Graph};
use graphlay::{Direction, EdgeRoute, GraphBuilder, LabelReservation, LayoutOptions, Shape, Size};
use std::io;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

const PORT_GAP: f64 = 16.0;
const BAND: f64 = 20.0;

pub fn draw(graph: &Graph, budget: &Budget) -> io::Result<Drawing> {
    let mut nodes: Vec<Placed> =
        (0..graph.vertex_count).map(|index| Placed::new(&(graph.vertex)(index))).collect();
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
        node.size.0 = node.size.0.max(PORT_GAP * outgoing.max(incoming) + node.corner_radius());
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
    options.labels.reservation = LabelReservation::Never;
    // Wide enough for a number to stand on one of several parallel edges.
    (options.spacing.port_gap, options.spacing.dummy_gap, options.routing.lane_gap) =
        (PORT_GAP, PORT_GAP, 13.0);

    let graph = builder.build();
    let layout = wait_for(move || graphlay::layout(&graph, &options), budget)?.map_err(io::Error::other)?;

    let bounds = layout.bounds;
    // Bands are opened for the labels: above the layer that an edge comes into, and for a long label,
    // which may not fit among the edges there, also below the one that it leaves.
    let side_of_layer = |vertex: usize, side: f64| {
        let layer = layout.nodes.iter().filter(|node| node.rank == layout.nodes[vertex].rank);
        side * layer.map(|node| side * node.center.y + node.size.height / 2.0 + 1.0).fold(f64::MIN, f64::max)
    };
    let mut bands = Vec::new();
    for (edge, label) in edges.iter().zip(&labels) {
        bands.extend(label.as_ref().map(|_| side_of_layer(edge.to, -1.0)));
        bands.extend(
            label.as_ref().filter(|label| width(label) > PORT_GAP).map(|_| side_of_layer(edge.from, 1.0)),
        );
    }
    bands.retain(|&y| bounds.min.y < y && y < bounds.max.y);
    bands.sort_by(f64::total_cmp);
    bands.dedup();
    let place = |point: graphlay::Point| {
        let above = bands.partition_point(|&top| top < point.y) as f64;
        (point.x - bounds.min.x + MARGIN, point.y - bounds.min.y + MARGIN + BAND * above)
    };
    nodes.iter_mut().zip(&layout.nodes).for_each(|(node, placement)| node.centre = place(placement.center));
    let route = |(route, edge): (&EdgeRoute, &Edge)| Route {
        ends: [edge.from, edge.to],
        points: route.points.iter().copied().map(place).collect(),
    };
    let mut routes: Vec<Route> = layout.edges.iter().zip(&edges).map(route).collect();
    nudge(&mut routes, &nodes);
    let line = |Route { ends: [from, to], mut points }| {
        if let [first, .., last] = &mut points[..] {
            (*first, *last) = (on_outline(*first, &nodes[from]), on_outline(*last, &nodes[to]));
        }
        Line { points, style: Style::Arrow, label: None }
    };
    let lines = routes.into_iter().map(line).collect();
    let (right, bottom) = place(bounds.max);
    let mut drawing = Drawing { size: (right + MARGIN, bottom + MARGIN), lines, nodes };
    super::labels::place(&mut drawing, labels);
    Ok(drawing)
}

/// A layout can take seconds and knows no budget, so it gets a thread, which a stop leaves behind.
fn wait_for<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static, budget: &Budget) -> io::Result<T> {
    let (sender, receiver) = channel();
    std::thread::Builder::new().spawn(move || sender.send(work()).is_ok())?;
    loop {
        match receiver.recv_timeout(Duration::from_millis(50)) {
            Err(RecvTimeoutError::Timeout) => budget.poll()?,
            result => {
                return result.map_err(|_| io::Error::other("the layout failed; write it `as dot` instead"));
            }
        }
    }
}

/// Moves the end of an edge from a node's bounding box in to its rounded corner.
fn on_outline((x, y): Point, node: &Placed) -> Point {
    let radius = node.corner_radius();
    let (dx, dy) = (x - node.centre.0, y - node.centre.1);
    let (to_side, to_top) = (node.size.0 / 2.0 - dx.abs(), node.size.1 / 2.0 - dy.abs());
    let inset = |room: f64| radius - (radius.powi(2) - (radius - room).clamp(0.0, radius).powi(2)).sqrt();
    if to_top < to_side {
        (x, y - dy.signum() * inset(to_side))
    } else {
        (x - dx.signum() * inset(to_top), y)
    }
}
