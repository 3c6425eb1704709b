//! A drawing under way, which finds free room for loops, entries and labels.
//!
//! The search is greedy. For each new thing it tries a number of places, gives each a cost for what
//! it would touch and for its distance from the ideal, and takes the cheapest. Nothing is moved
//! later.

use super::obstacles::{Obstacle, Obstacles};
use crate::render::layout::curve::Curve;
use crate::render::layout::drawing::{Caption, Drawing, Line, Node, Style};
use crate::render::layout::geometry::{Point, Rectangle, point};
use crate::render::layout::graph::placing::{ENTRY_LENGTH, LOOP_HEIGHT};
use crate::render::layout::label::Label;

// The cost of each fault, as the pixels of distance from the ideal place that would be as bad.
const OVERLAP: f64 = 100_000.0;
const LINE_THROUGH: f64 = 1000.0;
const LINE_CROSSED: f64 = 150.0;
/// A label next to another line or label might be taken to belong with that.
const TOUCHING: f64 = 70.0;
const CLOSE: f64 = 22.0;

/// About how far a label may slide each way along its line, in samples of the curve.
const MOST_STEPS: usize = 24;

pub struct Canvas {
    pub drawing: Drawing,
    pub obstacles: Obstacles,
    /// How many labels lie on a node or on another label.
    pub overlaps: usize,
    /// The total cost of the labels' faults, with that of each capped at `LINE_THROUGH`.
    pub crowding: f64,
    middle: Point,
    /// The direction in which the items of a layer follow each other.
    across: Point,
}

impl Canvas {
    pub fn new(nodes: Vec<Node>, across: Point) -> Canvas {
        let mut obstacles = Obstacles::default();
        nodes
            .iter()
            .enumerate()
            .for_each(|(index, node)| obstacles.add(Obstacle::Node(index, node.outline)));
        let bounds = Rectangle::spanning(nodes.iter().map(|node| node.outline.centre));
        let middle = bounds.min.towards(bounds.max, 0.5);
        Canvas {
            middle,
            across,
            drawing: Drawing { nodes, ..Drawing::default() },
            obstacles,
            overlaps: 0,
            crowding: 0.0,
        }
    }

    pub fn add_line(&mut self, curve: Curve, style: Style) {
        let line = self.drawing.lines.len();
        curve
            .points()
            .windows(2)
            .for_each(|ends| self.obstacles.add(Obstacle::Segment(line, [ends[0], ends[1]])));
        self.drawing.lines.push(Line { curve, style });
    }

    /// Puts a label beside a line, as near to `wanted` as there is room.
    pub fn label_line(&mut self, line: usize, label: &Label, wanted: Point) {
        let points = self.drawing.lines[line].curve.points();
        let segments = points
            .windows(2)
            .map(|ends| (ends[0].towards(ends[1], 0.5), (ends[1] - ends[0]).unit().normal()));
        let mut spots: Vec<(Point, Point)> = segments.collect();
        spots.sort_by(|x, y| (x.0 - wanted).length().total_cmp(&(y.0 - wanted).length()));
        let (first, last) = (points[0], points[points.len() - 1]);
        let mut best = (f64::MAX, wanted);
        for (at, normal) in spots.into_iter().take(2 * MOST_STEPS) {
            for side in [normal, normal * -1.0] {
                // Prefer the outside of a bend, then the outside of the picture, then the upper
                // side.
                let bulge = (at - at.nearest_on([first, last])).dot(side).clamp(-6.0, 6.0);
                let outwards = self.outwards(at).dot(side);
                let cost = (at - wanted).length() - 1.5 * bulge - 6.0 * outwards + side.y;
                if cost < best.0 {
                    let centre = beside(at, side, label);
                    let cost = cost + self.label_cost(Rectangle::around(centre, label.size), line);
                    best = if cost < best.0 { (cost, centre) } else { best };
                }
            }
        }
        self.add_caption(best.1, label, line);
    }

    pub fn add_loop(&mut self, node: usize, label: &Label, wanted: Point) {
        let outline = self.drawing.nodes[node].outline;
        self.attach(node, label, wanted, |direction, extra| {
            let (foot, side) = (outline.exit(direction), direction.normal());
            let [start, end] =
                [7.0, -7.0].map(|aside| outline.exit(foot + side * aside - outline.centre));
            let tip = foot + direction * (LOOP_HEIGHT + extra);
            let rise = direction * (0.55 * (LOOP_HEIGHT + extra));
            let half =
                |from: Point, side: Point| [from, from + rise + side * 7.0, tip + side * 10.0, tip];
            let mut back = half(end, side * -1.0);
            back.reverse();
            (Curve(vec![half(start, side), back]), tip)
        });
    }

    pub fn add_entry(&mut self, node: usize, label: &Label, wanted: Point) {
        let outline = self.drawing.nodes[node].outline;
        self.attach(node, label, wanted, |direction, extra| {
            let tail = outline.exit(direction) + direction * (ENTRY_LENGTH + extra);
            (Curve::through(&[tail, outline.exit(direction)]), tail)
        });
    }

    /// Adds a loop or an entry on the freest side of a node. Given a direction and an extra length,
    /// `arrow` returns the curve and the point at which its label goes.
    fn attach(
        &mut self,
        node: usize,
        label: &Label,
        wanted: Point,
        arrow: impl Fn(Point, f64) -> (Curve, Point),
    ) {
        let mut best = (f64::MAX, wanted, 0.0);
        for (direction, extra) in
            directions().flat_map(|direction| [0.0, 12.0, 30.0].map(|extra| (direction, extra)))
        {
            let slant = if direction.x * direction.y == 0.0 { 0.0 } else { 10.0 };
            let (curve, tip) = arrow(direction, extra);
            // Of two sides that are as good, the inner one keeps the picture small.
            let outwards = self.outwards(self.drawing.nodes[node].outline.centre).dot(direction);
            let bounds = Rectangle::around(beside(tip, direction, label), label.size);
            let cost = 8.0 * (direction - wanted).length()
                + slant
                + outwards
                + extra
                + self.label_cost(bounds, usize::MAX)
                + self.line_cost(&curve, node);
            best = if cost < best.0 { (cost, direction, extra) } else { best };
        }
        let (curve, tip) = arrow(best.1, best.2);
        self.add_line(curve, Style::Arrow);
        self.add_caption(beside(tip, best.1, label), label, self.drawing.lines.len() - 1);
    }

    /// Returns a vector that points away from the picture's middle line. It has length 1, except
    /// close to that line, where it fades to 0.
    fn outwards(&self, at: Point) -> Point {
        self.across * ((at - self.middle).dot(self.across) / 10.0).clamp(-1.0, 1.0)
    }

    fn add_caption(&mut self, centre: Point, label: &Label, line: usize) {
        if !label.lines.is_empty() {
            let bounds = Rectangle::around(centre, label.size);
            let cost = self.label_cost(bounds, line);
            self.crowding += cost.min(LINE_THROUGH);
            self.overlaps += usize::from(cost >= OVERLAP);
            self.obstacles.add(Obstacle::Caption(bounds));
            self.drawing.captions.push(Caption {
                centre,
                label: label.clone(),
                covers_lines: cost >= LINE_THROUGH,
            });
        }
    }

    /// Returns the cost of the worst fault that a label of the line `own` would have at `bounds`.
    fn label_cost(&self, bounds: Rectangle, own: usize) -> f64 {
        let around = bounds.grown(7.0);
        let cost = |obstacle: &Obstacle| match *obstacle {
            Obstacle::Node(_, outline) if outline.overlaps(bounds.grown(1.0)) => OVERLAP,
            Obstacle::Caption(other) if other.overlaps(bounds.grown(1.0)) => OVERLAP,
            Obstacle::Node(_, outline) if outline.overlaps(bounds.grown(3.0)) => TOUCHING,
            Obstacle::Caption(other) if other.overlaps(bounds.grown(4.0)) => TOUCHING,
            Obstacle::Caption(other) if other.overlaps(bounds.grown(12.0)) => CLOSE,
            Obstacle::Segment(line, ends) if around.meets(ends) => match line == own {
                _ if bounds.meets(ends) => LINE_THROUGH,
                true => 0.0,
                false if bounds.grown(4.0).meets(ends) => TOUCHING,
                false => CLOSE,
            },
            _ => 0.0,
        };
        let worst = self.obstacles.near(bounds.grown(12.0)).map(cost).fold(0.0, f64::max);
        if worst == CLOSE && self.is_nearer_to_another(bounds, own) { TOUCHING } else { worst }
    }

    /// Whether the middle of a label is about as near to another line as to its own.
    fn is_nearer_to_another(&self, bounds: Rectangle, own: usize) -> bool {
        let centre = bounds.min.towards(bounds.max, 0.5);
        let mut nearest = [f64::MAX; 2];
        for obstacle in self.obstacles.near(bounds.grown(7.0)) {
            if let Obstacle::Segment(line, ends) = *obstacle {
                let known = &mut nearest[usize::from(line != own)];
                *known = known.min((centre - centre.nearest_on(ends)).length());
            }
        }
        nearest[1] < 1.25 * nearest[0]
    }

    /// Returns the cost of the worst fault that a curve attached to the node `own` would have.
    fn line_cost(&self, curve: &Curve, own: usize) -> f64 {
        let cost_at = |at: Point| {
            let spot = Rectangle::around(at, point(8.0, 8.0));
            self.obstacles.near(spot.grown(3.0)).map(move |obstacle| match *obstacle {
                Obstacle::Node(node, outline) if node != own && outline.overlaps(spot) => OVERLAP,
                Obstacle::Caption(bounds) if bounds.overlaps(spot) => OVERLAP,
                Obstacle::Segment(_, ends) if spot.meets(ends) => LINE_CROSSED,
                Obstacle::Segment(_, ends) if spot.grown(3.0).meets(ends) => CLOSE,
                _ => 0.0,
            })
        };
        curve.points().into_iter().flat_map(cost_at).fold(0.0, f64::max)
    }
}

/// Returns the centre for a label that just clears a line. The line passes through `at`, and `side`
/// is its normal.
fn beside(at: Point, side: Point, label: &Label) -> Point {
    at + side * ((side.x.abs() * label.size.x + side.y.abs() * label.size.y) / 2.0 + 1.5)
}

/// Yields sixteen directions around the compass, made without trigonometry.
fn directions() -> impl Iterator<Item = Point> {
    let square = (-2..=2).flat_map(|x| (-2..=2).map(move |y| point(f64::from(x), f64::from(y))));
    square.filter(|at| at.x.abs().max(at.y.abs()) == 2.0).map(Point::unit)
}
