//! Ordered trees. Each subtree gets a strip of its own, so children stay in order and never overlap.

use super::drawing::{Drawing, Line, MARGIN, Placed, Style};
use crate::render::Forest;

const SIBLING_GAP: f64 = 14.0;
const LEVEL_GAP: f64 = 28.0;
/// The room for a dotted arrow beside a node.
const LINK_ROOM: f64 = 26.0;

pub fn draw(tree: &Forest) -> Drawing {
    let count = tree.depths.len();
    let mut nodes: Vec<Placed> = (0..count).map(|index| Placed::new(&(tree.vertex)(index))).collect();
    // The roots are the children of one more node, which is not drawn.
    let mut children: Vec<Vec<usize>> = vec![Vec::new(); count + 1];
    let mut path = vec![count];
    for (index, &depth) in tree.depths.iter().enumerate() {
        path.truncate(depth as usize + 1);
        children[path[path.len() - 1]].push(index);
        path.push(index);
    }

    let mut own: Vec<f64> = nodes.iter().map(|node| node.size.0 + SIBLING_GAP).chain([0.0]).collect();
    tree.links.iter().for_each(|&(from, to)| [from, to].into_iter().for_each(|end| own[end] += LINK_ROOM));
    let (mut strips, mut below) = (own.clone(), vec![0.0; count + 1]);
    let bottom_up = || (0..count).rev().chain([count]);
    for index in bottom_up() {
        below[index] = children[index].iter().map(|&child| strips[child]).sum();
        strips[index] = strips[index].max(below[index]);
    }
    let mut lefts = vec![MARGIN; count + 1];
    for index in bottom_up().rev() {
        let mut left = lefts[index] + (strips[index] - below[index]) / 2.0;
        for &child in &children[index] {
            lefts[child] = left;
            left += strips[child];
        }
    }

    let tallest = nodes.iter().map(|node| node.size.1).fold(0.0, f64::max);
    for index in (0..count).rev() {
        let (least, most) =
            (lefts[index] + own[index] / 2.0, lefts[index] + strips[index] - own[index] / 2.0);
        let x = match children[index][..] {
            [first, .., last] | [first @ last] => (nodes[first].centre.0 + nodes[last].centre.0) / 2.0,
            [] => least,
        };
        nodes[index].centre = (
            x.min(most).max(least),
            MARGIN + tallest / 2.0 + f64::from(tree.depths[index]) * (tallest + LEVEL_GAP),
        );
    }

    let branch = |father: &Placed, child: &Placed| {
        let ends = [(father, 1.0), (child, -1.0)]
            .map(|(node, side)| (node.centre.0, node.centre.1 + side * node.size.1 / 2.0));
        Line { points: ends.into(), style: Style::Branch, label: None }
    };
    let pairs = (0..count).flat_map(|father| children[father].iter().map(move |&child| (father, child)));
    let mut lines: Vec<Line> = pairs.map(|(father, child)| branch(&nodes[father], &nodes[child])).collect();
    lines.extend(tree.links.iter().map(|&(from, to)| link(&nodes[from], &nodes[to], to < from)));
    let height = nodes.iter().map(|node| node.centre.1).fold(0.0, f64::max) + tallest / 2.0 + MARGIN;
    Drawing { size: (strips[count] + 2.0 * MARGIN, height), nodes, lines }
}

/// Straight across to a sibling, or round the right side to the father.
fn link(from: &Placed, to: &Placed, is_upwards: bool) -> Line {
    let side = |node: &Placed, sign: f64| (node.centre.0 + sign * node.size.0 / 2.0, node.centre.1);
    let (start, end) = (side(from, 1.0), side(to, if is_upwards { 1.0 } else { -1.0 }));
    let outside = start.0.max(end.0) + 0.7 * LINK_ROOM;
    let points =
        if is_upwards { vec![start, (outside, start.1), (outside, end.1), end] } else { vec![start, end] };
    Line { points, style: Style::DottedArrow, label: None }
}
