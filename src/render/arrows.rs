//! Merges the edges of a graph into the arrows that a picture shows.
//!
//! Edges with the same ends share one arrow, which carries all their labels. So do junctions with
//! the same tails and head:
//!
//! ```text
//! f(p, q) -> r    g(p, q) -> r    one arrow from p and q to r, labelled "f, g"
//! ```

use super::{Graph, Shape, Text};
use crate::base::limits::{Budget, Stop};
use crate::base::store::{Interner, Lists};

/// A hyperedge, from any number of vertices to one.
pub struct Arrow<'a> {
    pub tails: Vec<usize>,
    pub head: usize,
    pub labels: Vec<Text<'a>>,
}

impl<'a> Graph<'a> {
    /// Yields every arrow once. A junction becomes an arrow, and is never the end of one. The
    /// labels are made only as the arrows are taken.
    pub(super) fn arrows(&self, budget: &Budget) -> Result<impl Iterator<Item = Arrow<'a>>, Stop> {
        let mut ends: Interner<usize, u32> = Interner::default();
        let (mut junctions, mut others) = (Vec::new(), Vec::new());
        for index in 0..self.vertex_count {
            budget.spend(16)?;
            if (self.vertex)(index).shape == Shape::Junction {
                let other_ends: Vec<u32> = (self.edges)(index)
                    .iter()
                    .map(|edge| if edge.to == index { edge.from } else { edge.to } as u32)
                    .collect();
                junctions.push((ends.intern(&other_ends), index));
            } else {
                others.push(index);
            }
        }
        let sharing = Lists::grouped(ends.len(), junctions.into_iter());
        let joined = (0..ends.len()).filter_map(move |arrow| {
            let (&head, tails) = ends[arrow].split_last()?;
            Some(Arrow {
                tails: tails.iter().map(|&tail| tail as usize).collect(),
                head: head as usize,
                labels: sharing[arrow]
                    .iter()
                    .flat_map(|&index| (self.vertex)(index).lines)
                    .collect(),
            })
        });
        Ok(others.into_iter().flat_map(|index| self.plain_arrows(index)).chain(joined))
    }

    /// Merges the parallel edges among those that a vertex lists.
    fn plain_arrows(&self, vertex: usize) -> Vec<Arrow<'a>> {
        let mut edges = (self.edges)(vertex);
        edges.sort_by_key(|edge| (edge.from, edge.to));
        let parallels = edges.chunk_by(|x, y| (x.from, x.to) == (y.from, y.to));
        parallels
            .map(|edges| Arrow {
                tails: vec![edges[0].from],
                head: edges[0].to,
                labels: edges
                    .iter()
                    .map(|edge| edge.label.clone())
                    .filter(|text| !text.is_empty())
                    .collect(),
            })
            .collect()
    }
}
