//! A network in layers. A strand gets an item in each layer that it passes, so that only items of
//! adjacent layers are joined. Nodes take the even layers, which leaves the odd ones to labels.

use super::network::Network;

/// The first items are the network's nodes.
pub struct Layers {
    pub items: Vec<Item>,
    /// The items of each layer, in order.
    pub rows: Vec<Vec<usize>>,
    /// The items of each strand, from its start to its end.
    pub chains: Vec<Vec<usize>>,
}

#[derive(Default)]
pub struct Item {
    pub layer: usize,
    /// Its neighbours in the layer before and in the layer after.
    pub neighbours: [Vec<usize>; 2],
    /// The junction and the number of a strand that is about to reach one.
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
            items[chain[chain.len() - 1]].argument = strand.argument.map(|number| (strand.to, number));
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

    /// The item that keeps room for a strand's label: the one next to its junction, or its middle one.
    pub fn label_item(&self, network: &Network, strand: usize) -> usize {
        let chain = &self.chains[strand];
        match [chain[0], chain[chain.len() - 1]].map(|end| network.is_junction(end)) {
            [true, _] => chain[1],
            [_, true] => chain[chain.len() - 2],
            _ => chain[chain.len() / 2],
        }
    }
}
