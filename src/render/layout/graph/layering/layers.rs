//! A network in layers.
//!
//! A strand gets an item of its own in each layer that it passes, so that only items of adjacent
//! layers are joined. The later steps can then treat nodes and strands alike. Nodes take the even
//! layers, so every strand has at least one item, which keeps room for its label.
//!
//! ```text
//! layer    0    1    2    3    4
//!          p -- o -- q -- o -- r      p -> q and q -> r
//!           \-- o -- o -- o --/       p -> r
//! ```

use super::shuffle::Shuffler;
use crate::render::layout::graph::network::Network;

#[derive(Clone)]
pub struct Layers {
    /// The network's nodes, under the same indexes, followed by the items of the strands.
    pub items: Vec<Item>,
    /// The items of each layer, in order.
    pub rows: Vec<Vec<usize>>,
    /// The items of each strand, from its start to its end.
    pub chains: Vec<Vec<usize>>,
}

#[derive(Clone, Default)]
pub struct Item {
    pub layer: usize,
    /// Its neighbours in the layer before and in the layer after.
    pub neighbours: [Vec<usize>; 2],
    /// If it is a strand's last item before a junction: that junction, and the strand's number.
    pub argument: Option<(usize, usize)>,
}

impl Layers {
    pub fn new(network: &Network, ranks: &[usize]) -> Layers {
        let mut items: Vec<Item> =
            ranks.iter().map(|rank| Item { layer: 2 * rank, ..Item::default() }).collect();
        let mut chains = Vec::new();
        for strand in &network.strands {
            let (start, end) = (items[strand.from].layer, items[strand.to].layer);
            let mut chain = vec![strand.from];
            for step in 1..start.abs_diff(end) {
                chain.push(items.len());
                items.push(Item {
                    layer: if start < end { start + step } else { start - step },
                    ..Item::default()
                });
            }
            items[chain[chain.len() - 1]].argument =
                strand.argument.map(|number| (strand.to, number));
            chain.push(strand.to);
            for pair in chain.windows(2) {
                items[pair[0]].neighbours[usize::from(start < end)].push(pair[1]);
                items[pair[1]].neighbours[usize::from(start > end)].push(pair[0]);
            }
            chains.push(chain);
        }
        let mut rows = vec![Vec::new(); items.iter().map(|item| item.layer + 1).max().unwrap_or(0)];
        items.iter().enumerate().for_each(|(index, item)| rows[item.layer].push(index));
        Layers { items, rows, chains }
    }

    /// Returns the index of each item in its row.
    pub fn places(&self) -> Vec<usize> {
        let mut places = vec![0; self.items.len()];
        self.rows
            .iter()
            .flat_map(|row| row.iter().enumerate())
            .for_each(|(place, &item)| places[item] = place);
        places
    }

    /// Orders the rows as a depth-first search finds their items. If the network is a tree, that
    /// tends to leave no crossings.
    pub fn order_by_search(&mut self, shuffler: &mut Shuffler) {
        let Layers { items, rows, .. } = self;
        let ends: Vec<usize> = rows[0].iter().chain(&rows[rows.len() - 1]).copied().collect();
        rows.iter_mut().for_each(Vec::clear);
        let (mut seen, mut pending) =
            (vec![false; items.len()], vec![ends[shuffler.pick(ends.len())]]);
        while let Some(item) = pending.pop() {
            if !std::mem::replace(&mut seen[item], true) {
                rows[items[item].layer].push(item);
                let known = pending.len();
                pending.extend(items[item].neighbours.iter().flatten().rev());
                shuffler.shuffle(&mut pending[known..]);
            }
        }
    }

    /// Orders the rows as nearly as it can like those of `model`, another layering of the same
    /// network.
    pub fn order_like(&mut self, model: &Layers) {
        let places = model.places();
        let height = |item: usize| {
            (places[item] as f64 + 0.5) / model.rows[model.items[item].layer].len() as f64
        };
        let mut heights = vec![0.0; self.items.len()];
        for (ours, theirs) in self.chains.iter().zip(&model.chains) {
            let (last, their_last) = (ours.len() - 1, theirs.len() - 1);
            for (step, &item) in ours.iter().enumerate() {
                // Each item copies the height of the item as far along the model's strand. An inner
                // item must not copy the node at the start.
                let their_step = step * their_last / last;
                heights[item] =
                    height(theirs[if step % last == 0 { their_step } else { their_step.max(1) }]);
            }
        }
        self.rows
            .iter_mut()
            .for_each(|row| row.sort_by(|&x, &y| heights[x].total_cmp(&heights[y])));
    }

    /// Whether a strand runs from a later layer to an earlier one.
    pub fn is_backward(&self, strand: usize) -> bool {
        self.items[self.chains[strand][0]].layer > self.items[self.chains[strand][1]].layer
    }

    /// Returns the item that keeps room for a strand's label: the one next to its junction if it
    /// has one, and otherwise the middle one.
    pub fn label_item(&self, network: &Network, strand: usize) -> usize {
        let chain = &self.chains[strand];
        match [chain[0], chain[chain.len() - 1]].map(|end| network.is_junction(end)) {
            [true, _] => chain[1],
            [_, true] => chain[chain.len() - 2],
            _ => chain[chain.len() / 2],
        }
    }
}
