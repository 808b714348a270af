//! Chromosomes end to end, so that a run of them can be scored in one call.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::pareto::Point;

pub(super) struct Population {
    width: usize,
    genes: Vec<u32>,
    pub points: Vec<Point>,
}

impl Population {
    pub fn new(memory: &mut Memory, size: usize, width: usize) -> Self {
        let genes = memory.filled(size.saturating_mul(width), 0);
        Self { width, genes, points: memory.filled(size, Point::default()) }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline]
    pub fn genes(&self, member: usize) -> &[u32] {
        &self.genes[member * self.width..][..self.width]
    }

    #[inline]
    pub fn genes_mut(&mut self, member: usize) -> &mut [u32] {
        &mut self.genes[member * self.width..][..self.width]
    }

    pub fn batch(&mut self, members: Range<usize>) -> (&[u32], &mut [Point]) {
        (&self.genes[members.start * self.width..members.end * self.width], &mut self.points[members])
    }

    #[inline]
    pub fn put(&mut self, member: usize, genes: &[u32], point: &Point) {
        self.genes_mut(member).copy_from_slice(genes);
        self.points[member] = *point;
    }

    /// Puts a member of another population in the place of `member`.
    #[inline]
    pub fn adopt(&mut self, member: usize, other: &Self, source: usize) {
        self.put(member, other.genes(source), &other.points[source]);
    }
}
