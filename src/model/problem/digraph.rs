//! A small directed graph, for ordering stages and begun jobs.

use alloc::vec::Vec;

use crate::{Result, fallible};

#[derive(Debug, Default)]
pub(crate) struct Digraph {
    /// Node `n`'s successors are `targets[starts[n]..starts[n + 1]]`.
    starts: Vec<u32>,
    targets: Vec<u32>,
}

impl Digraph {
    pub fn new(nodes: usize, edges: impl Iterator<Item = (u32, u32)> + Clone) -> Result<Self> {
        let mut starts = fallible::filled(nodes + 2, 0_u32)?;
        for (from, _) in edges.clone() {
            starts[from as usize + 2] += 1;
        }
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut targets = fallible::filled(starts[nodes + 1] as usize, 0)?;
        for (from, to) in edges {
            let next = &mut starts[from as usize + 1];
            targets[*next as usize] = to;
            *next += 1;
        }
        starts.pop();
        Ok(Self { starts, targets })
    }

    pub fn nodes(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn has_edges(&self) -> bool {
        !self.targets.is_empty()
    }

    pub fn successors(&self, node: u32) -> &[u32] {
        &self.targets[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// How many edges lead to each node.
    pub fn in_degrees(&self) -> Result<Vec<u32>> {
        let mut degrees = fallible::filled(self.nodes(), 0)?;
        for &target in &self.targets {
            degrees[target as usize] += 1;
        }
        Ok(degrees)
    }

    /// The nodes in an order that follows the edges. Those on or behind a cycle are left out.
    pub fn topological_order(&self) -> Result<Vec<u32>> {
        let mut waiting = self.in_degrees()?;
        let mut order = fallible::with_capacity(self.nodes())?;
        order.extend((0..self.nodes() as u32).filter(|&node| waiting[node as usize] == 0));
        let mut done = 0;
        while let Some(&node) = order.get(done) {
            for &next in self.successors(node) {
                waiting[next as usize] -= 1;
                if waiting[next as usize] == 0 {
                    order.push(next);
                }
            }
            done += 1;
        }
        Ok(order)
    }
}
