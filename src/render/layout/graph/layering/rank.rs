//! Gives each node a rank, so that the strands follow the sequence and are short in total.
//!
//! First each node takes the lowest rank after all its earlier neighbours. Then nodes are moved up
//! or down a rank, together with those in their way, for as long as that shortens the strands.

use super::shuffle::Shuffler;
use crate::base::limits::{Budget, Stop};
use crate::render::layout::graph::network::Network;

/// The change of rank towards each side.
const STEPS: [isize; 2] = [-1, 1];

/// Returns the rank of each node. Ranks start at 0, and the ends of a strand never share one. At
/// the end, `pushes` random nodes are moved by a rank.
pub fn ranks(
    network: &Network,
    sequence: &[usize],
    pushes: usize,
    shuffler: &mut Shuffler,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let mut places = vec![0; sequence.len()];
    sequence.iter().enumerate().for_each(|(place, &node)| places[node] = place);
    let mut neighbours = vec![[Vec::new(), Vec::new()]; sequence.len()];
    for strand in &network.strands {
        let is_forward = places[strand.from] < places[strand.to];
        neighbours[strand.from][usize::from(is_forward)].push(strand.to);
        neighbours[strand.to][usize::from(!is_forward)].push(strand.from);
    }
    let mut ranks = vec![0; sequence.len()];
    for &node in sequence {
        ranks[node] =
            neighbours[node][0].iter().map(|&before| ranks[before] + 1).max().unwrap_or(0);
    }
    // A group moves only if more strands shrink than grow. The total length falls each time, so the
    // loop ends.
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        for &node in sequence.iter().rev() {
            budget.spend(sequence.len())?;
            for side in [1, 0] {
                let group = in_the_way(node, side, &neighbours, &ranks);
                let count = |side: usize| {
                    group.iter().map(|&member| neighbours[member][side].len()).sum::<usize>()
                };
                if count(side) > count(1 - side) {
                    group.into_iter().for_each(|member| ranks[member] += STEPS[side]);
                    has_moved = true;
                }
            }
        }
    }
    // The shortest strands are not always those that cross least, so some trials push nodes about.
    for _ in 0..pushes {
        let (node, side) = (shuffler.pick(ranks.len()), shuffler.pick(2));
        in_the_way(node, side, &neighbours, &ranks)
            .into_iter()
            .for_each(|member| ranks[member] += STEPS[side]);
    }
    let least = ranks.iter().copied().min().unwrap_or(0);
    Ok(ranks.into_iter().map(|rank| rank.abs_diff(least)).collect())
}

/// Returns a node and all those that it would push along if it moved one rank towards `side`.
fn in_the_way(
    node: usize,
    side: usize,
    neighbours: &[[Vec<usize>; 2]],
    ranks: &[isize],
) -> Vec<usize> {
    let (mut group, mut is_member, mut done) = (vec![node], vec![false; ranks.len()], 0);
    is_member[node] = true;
    while let Some(&member) = group.get(done) {
        let adjacent = neighbours[member][side]
            .iter()
            .filter(|&&other| ranks[other] == ranks[member] + STEPS[side]);
        group.extend(adjacent.filter(|&&other| !std::mem::replace(&mut is_member[other], true)));
        done += 1;
    }
    group
}
