//! Breaks cycles, by putting the nodes in a sequence.
//!
//! Layers need a graph without cycles. Any sequence of the nodes gives one: a strand that runs
//! against the sequence is laid out as if reversed, and is drawn pointing backwards.

use super::shuffle::Shuffler;
use crate::render::layout::graph::network::Network;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Search {
    /// Follows the strands. That leaves few of them backwards, and none if there is no cycle.
    DepthFirst,
    /// Spreads from one node, both along and against the strands. That draws a cycle as a ring.
    BreadthFirst,
}

pub fn sequence(network: &Network, search: Search, shuffler: &mut Shuffler) -> Vec<usize> {
    let neighbours = network.neighbours();
    let (mut junctions, mut roots): (Vec<usize>, Vec<usize>) =
        (0..network.nodes.len()).partition(|&node| network.is_junction(node));
    // The search steps straight from a tail to the head. Junctions are put in afterwards.
    let mut next = vec![Vec::new(); network.nodes.len()];
    for strand in network.strands.iter().filter(|strand| !network.is_junction(strand.from)) {
        let head =
            if network.is_junction(strand.to) { neighbours[strand.to][1][0] } else { strand.to };
        next[strand.from].push(head);
        next[head].extend((search == Search::BreadthFirst).then_some(strand.from));
    }
    next.iter_mut().for_each(|nodes| shuffler.shuffle(nodes));
    shuffler.shuffle(&mut roots);
    // Nodes with an entry are tried first, since that is where a run starts.
    roots.sort_by_key(|&root| network.entries.iter().all(|entry| entry.0 != root));
    let found = match search {
        Search::DepthFirst => reverse_postorder(&next, &roots),
        Search::BreadthFirst => by_distance(&next, roots[0]),
    };

    // Each node gets three places, so that a junction can go just before or just after its head.
    let mut places = vec![0; network.nodes.len()];
    found.iter().enumerate().for_each(|(index, &node)| places[node] = 3 * index + 1);
    let hangs = |junction: usize| {
        neighbours[junction][0].iter().all(|&tail| tail == neighbours[junction][1][0])
    };
    junctions.sort_by_key(|&junction| hangs(junction));
    for junction in junctions {
        let (tails, head) = (&neighbours[junction][0], neighbours[junction][1][0]);
        let is_earlier = |node: &usize| places[*node] < places[head];
        let is_before = match hangs(junction) {
            // All its tails are its head, as in `f(q, q) -> q`. It takes the less busy side.
            true => {
                let around = neighbours[head].iter().flatten();
                let others = around.filter(|&&node| places[node] > 0 && node != junction);
                let (before, after): (Vec<usize>, Vec<usize>) =
                    others.partition(|node| is_earlier(node));
                before.len() < after.len()
            }
            false => tails.iter().any(is_earlier),
        };
        places[junction] = if is_before { places[head] - 1 } else { places[head] + 1 };
    }
    let mut sequence: Vec<usize> = (0..network.nodes.len()).collect();
    sequence.sort_by_key(|&node| places[node]);
    sequence
}

fn reverse_postorder(next: &[Vec<usize>], roots: &[usize]) -> Vec<usize> {
    let (mut seen, mut finished) = (vec![false; next.len()], Vec::new());
    for &root in roots {
        let mut path = Vec::new();
        path.extend((!std::mem::replace(&mut seen[root], true)).then(|| (root, next[root].iter())));
        while let Some((node, rest)) = path.last_mut() {
            match rest.find(|&&other| !std::mem::replace(&mut seen[other], true)) {
                Some(&other) => path.push((other, next[other].iter())),
                None => {
                    finished.push(*node);
                    path.pop();
                }
            }
        }
    }
    finished.reverse();
    finished
}

fn by_distance(next: &[Vec<usize>], root: usize) -> Vec<usize> {
    let (mut seen, mut queue, mut done) = (vec![false; next.len()], vec![root], 0);
    seen[root] = true;
    while let Some(&node) = queue.get(done) {
        queue
            .extend(next[node].iter().filter(|&&other| !std::mem::replace(&mut seen[other], true)));
        done += 1;
    }
    queue
}
