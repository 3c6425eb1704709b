//! Gives each node a rank, such that strands follow the sequence and are short in total.

use super::network::Network;
use crate::limits::{Budget, Stop};

/// The ranks start at 0, and the ends of a strand never share one.
pub fn ranks(network: &Network, sequence: &[usize], budget: &Budget) -> Result<Vec<usize>, Stop> {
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
        ranks[node] = neighbours[node][0].iter().map(|&before| ranks[before] + 1).max().unwrap_or(0);
    }
    // Each move makes the total length less, so this ends.
    let mut has_moved = true;
    while std::mem::take(&mut has_moved) {
        for &node in sequence.iter().rev() {
            budget.spend(sequence.len())?;
            has_moved |= push(node, 1, &neighbours, &mut ranks) | push(node, 0, &neighbours, &mut ranks);
        }
    }
    let least = ranks.iter().copied().min().unwrap_or(0);
    Ok(ranks.into_iter().map(|rank| rank.abs_diff(least)).collect())
}

/// Moves a node to one side, with all those in its way, if more strands shrink than grow by it.
fn push(node: usize, side: usize, neighbours: &[[Vec<usize>; 2]], ranks: &mut [isize]) -> bool {
    let step = [-1, 1][side];
    let (mut group, mut is_member, mut done) = (vec![node], vec![false; ranks.len()], 0);
    is_member[node] = true;
    let mut gain = 0;
    while let Some(&member) = group.get(done) {
        gain += neighbours[member][side].len() as isize - neighbours[member][1 - side].len() as isize;
        let in_the_way =
            neighbours[member][side].iter().filter(|&&other| ranks[other] == ranks[member] + step);
        group.extend(in_the_way.filter(|&&other| !std::mem::replace(&mut is_member[other], true)));
        done += 1;
    }
    if gain > 0 {
        group.into_iter().for_each(|member| ranks[member] += step);
    }
    gain > 0
}
