//! A partition whose blocks can be split in time proportional to the elements that are marked.
//!
//! All elements lie in one array, block by block. Marking an element swaps it to the front of its
//! block, so a split only has to draw a new boundary:
//!
//! ```text
//! [a b c d]     mark c     [c | b a d]     split     [c] [b a d]
//! ```
//!
//! Only the smaller part is renumbered, which is where the logarithm in Hopcroft's bound comes
//! from.

pub struct Refinable {
    /// The elements, block by block, with the marked ones first in each block.
    elements: Vec<u32>,
    location: Vec<u32>,
    block_of: Vec<u32>,
    blocks: Vec<Bounds>,
    touched: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Bounds {
    start: u32,
    marked_end: u32,
    end: u32,
}

impl Refinable {
    /// `block_of` gives each element's block, among `block_count` blocks.
    pub fn new(block_of: Vec<u32>, block_count: usize) -> Refinable {
        let mut sizes = vec![0u32; block_count];
        for &block in &block_of {
            sizes[block as usize] += 1;
        }
        let starts = sizes.iter().scan(0, |next, size| Some(std::mem::replace(next, *next + size)));
        let mut blocks: Vec<Bounds> =
            starts.map(|start| Bounds { start, marked_end: start, end: start }).collect();
        let mut elements = vec![0; block_of.len()];
        let mut location = Vec::with_capacity(block_of.len());
        for (&block, element) in block_of.iter().zip(0..) {
            let end = &mut blocks[block as usize].end;
            elements[*end as usize] = element;
            location.push(*end);
            *end += 1;
        }
        Refinable { elements, location, block_of, blocks, touched: Vec::new() }
    }

    pub fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub fn block_of(&self, element: u32) -> usize {
        self.block_of[element as usize] as usize
    }

    pub fn members(&self, block: usize) -> &[u32] {
        &self.elements[self.blocks[block].start as usize..self.blocks[block].end as usize]
    }

    /// Marks an element that is not marked yet.
    pub fn mark(&mut self, element: u32) {
        let number = self.block_of[element as usize];
        let block = &mut self.blocks[number as usize];
        if block.marked_end == block.start {
            self.touched.push(number);
        }
        let (from, to) = (self.location[element as usize], block.marked_end);
        block.marked_end += 1;
        self.location[self.elements[to as usize] as usize] = from;
        self.location[element as usize] = to;
        self.elements.swap(from as usize, to as usize);
    }

    /// Parts the marked elements of each block from the others. The smaller part gets the new
    /// number. `observe` hears of each block that loses a part.
    pub fn split(&mut self, mut observe: impl FnMut(usize)) {
        while let Some(number) = self.touched.pop() {
            let Bounds { start, marked_end: middle, end } = self.blocks[number as usize];
            let unmarked = |start: u32, end: u32| Bounds { start, marked_end: start, end };
            let (mut small, mut large) = (unmarked(start, middle), unmarked(middle, end));
            if middle - start > end - middle {
                std::mem::swap(&mut small, &mut large);
            }
            self.blocks[number as usize] = large;
            if small.start < small.end {
                for &element in &self.elements[small.start as usize..small.end as usize] {
                    self.block_of[element as usize] = self.blocks.len() as u32;
                }
                observe(number as usize);
                self.blocks.push(small);
            }
        }
    }
}
