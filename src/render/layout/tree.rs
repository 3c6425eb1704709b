//! Lays out ordered trees, after Reingold and Tilford.
//!
//! It works from the leaves up. Each subtree is laid out alone, and is then known only by its
//! contour: how far it reaches left and right on each level. Siblings are pushed together until
//! their contours nearly meet, and the parent is centred above them.
//!
//! ```text
//!       f          The subtree of g is wide only on its lowest level,
//!     g   c        so c can stand close to g.
//!   a b d
//! ```

use super::curve::Curve;
use super::drawing::{Drawing, Line, Node, Style};
use super::geometry::{Ellipse, point};
use super::label::Measure;
use crate::render::Forest;

const SIBLING_GAP: f64 = 12.0;
const LEVEL_GAP: f64 = 20.0;
/// The room for a dotted arrow, to the right of the node that it leaves.
const LINK_ROOM: f64 = 24.0;
/// The least that a branch falls for each pixel that it goes sideways.
const LEAST_SLOPE: f64 = 0.16;

/// How far a subtree reaches left and right on each of its levels. The deepest comes first, so that
/// a parent can be added with a push.
type Contour = Vec<[f64; 2]>;

pub fn draw(forest: &Forest, measure: Measure) -> Drawing {
    let count = forest.depths.len();
    let mut nodes: Vec<Node> =
        (0..count).map(|index| Node::new(&(forest.vertex)(index), measure)).collect();
    // The roots are the children of one more node, which is not drawn.
    let mut children: Vec<Vec<usize>> = vec![Vec::new(); count + 1];
    let (mut path, mut parents) = (vec![count], Vec::new());
    for (index, &depth) in forest.depths.iter().enumerate() {
        path.truncate(depth as usize + 1);
        parents.push(path[path.len() - 1]);
        children[parents[index]].push(index);
        path.push(index);
    }

    let mut reach: Vec<[f64; 2]> =
        nodes.iter().map(|node| [-node.outline.radii.x, node.outline.radii.x]).collect();
    forest.links.iter().for_each(|&(from, _)| reach[from][1] += LINK_ROOM);
    let mut contours: Vec<Contour> = vec![Vec::new(); count];
    let mut offsets = vec![0.0; count];
    // In reverse preorder, every child comes before its parent.
    for index in (0..count).rev() {
        contours[index] = side_by_side(&children[index], &mut contours, &mut offsets);
        contours[index].push(reach[index]);
    }
    side_by_side(&children[count], &mut contours, &mut offsets);

    let levels = levels(&forest.depths, &nodes, &offsets);
    for index in 0..count {
        let x = nodes.get(parents[index]).map_or(0.0, |parent| parent.outline.centre.x)
            + offsets[index];
        nodes[index].outline.centre = point(x, levels[forest.depths[index] as usize]);
    }
    let branches = (0..count)
        .filter_map(|child| Some(branch(nodes.get(parents[child])?.outline, nodes[child].outline)));
    let links = forest.links.iter().map(|&(from, to)| link(nodes[from].outline, nodes[to].outline));
    Drawing { lines: branches.chain(links).collect(), nodes, ..Drawing::default() }.framed()
}

/// Gives siblings their offsets from the middle of their row, and returns their joint contour.
fn side_by_side(siblings: &[usize], contours: &mut [Contour], offsets: &mut [f64]) -> Contour {
    let mut joint = Contour::new();
    for &sibling in siblings {
        let mut next = std::mem::take(&mut contours[sibling]);
        let overlaps =
            joint.iter().rev().zip(next.iter().rev()).map(|(left, right)| left[1] - right[0]);
        offsets[sibling] = overlaps.reduce(f64::max).map_or(0.0, |overlap| overlap + SIBLING_GAP);
        next.iter_mut().flatten().for_each(|x| *x += offsets[sibling]);
        // The shallower contour is merged into the deeper, so only the shared levels are visited.
        if next.len() > joint.len() {
            std::mem::swap(&mut joint, &mut next);
        }
        for (level, other) in joint.iter_mut().rev().zip(next.iter().rev()) {
            *level = [level[0].min(other[0]), level[1].max(other[1])];
        }
    }
    let middle = siblings.last().map_or(0.0, |&last| offsets[last] / 2.0);
    siblings.iter().for_each(|&sibling| offsets[sibling] -= middle);
    joint.iter_mut().flatten().for_each(|x| *x -= middle);
    joint
}

/// Returns the y of each depth. Levels move apart where a branch would otherwise be too flat.
fn levels(depths: &[u32], nodes: &[Node], offsets: &[f64]) -> Vec<f64> {
    let count = depths.iter().max().map_or(0, |&deepest| deepest as usize + 1);
    let (mut radii, mut gaps) = (vec![0.0f64; count], vec![LEVEL_GAP; count]);
    for ((&depth, node), offset) in depths.iter().zip(nodes).zip(offsets) {
        radii[depth as usize] = radii[depth as usize].max(node.outline.radii.y);
        gaps[depth as usize] = gaps[depth as usize].max(LEAST_SLOPE * offset.abs());
    }
    let mut bottom = 0.0;
    let level = |(radius, gap): (f64, f64)| {
        bottom += gap + 2.0 * radius;
        bottom - radius
    };
    radii.into_iter().zip(gaps).map(level).collect()
}

/// Draws the line from a parent to a child. A flat one aims at the top of the child, so that it
/// passes over the child's siblings.
fn branch(parent: Ellipse, child: Ellipse) -> Line {
    let step = child.centre - parent.centre;
    let end = if step.x.abs() > 1.6 * step.y {
        child.exit(point(0.0, -1.0))
    } else {
        child.exit(step * -1.0)
    };
    Line { curve: Curve::through(&[parent.exit(end - parent.centre), end]), style: Style::Branch }
}

/// Draws a dotted arrow: straight across to a sibling, or in a bend on the right up to the parent.
fn link(from: Ellipse, to: Ellipse) -> Line {
    let bend = from.centre.towards(to.centre, 0.5)
        + point(from.radii.x.max(to.radii.x) + 0.4 * LINK_ROOM, 0.0);
    let knots = if to.centre.y < from.centre.y {
        vec![from.centre, bend, to.centre]
    } else {
        vec![from.centre, to.centre]
    };
    Line { curve: Curve::through(&knots).between(from, to), style: Style::DottedArrow }
}
