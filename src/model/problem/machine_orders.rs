//! The order that the machines of a line impose on its jobs, leaving open that of operations which tie.

use alloc::vec::Vec;

use super::Digraph;
use crate::{Result, fallible};

/// Operations in a row on one machine that have the same key.
#[derive(Clone, Copy)]
struct Group<K> {
    key: K,
    node: u32,
    previous: Option<u32>,
}

/// The jobs are the first nodes. Each group leads to an extra node, and that node to whatever follows the group.
pub(super) struct MachineOrders<K> {
    /// By machine, its last.
    groups: Vec<Option<Group<K>>>,
    edges: Vec<(u32, u32)>,
    nodes: u32,
}

impl<K: Copy + PartialEq> MachineOrders<K> {
    pub fn new(jobs: usize, machines: usize, operations: usize) -> Result<Self> {
        let edges = fallible::with_capacity(2 * operations)?;
        Ok(Self { groups: fallible::filled(machines, None)?, edges, nodes: jobs as u32 })
    }

    /// Makes `job` the next on `machine`. It ties with those just before it that have its `key`.
    pub fn append(&mut self, machine: usize, job: u32, key: K) -> Result<()> {
        let last = self.groups[machine];
        let fresh = Group { key, node: self.nodes, previous: last.map(|group| group.node) };
        let group = last.filter(|group| group.key == key).unwrap_or(fresh);
        self.groups[machine] = Some(group);
        self.nodes += 1;
        fallible::push(&mut self.edges, (job, group.node))?;
        group.previous.map_or(Ok(()), |previous| fallible::push(&mut self.edges, (previous, job)))
    }

    /// Puts `job` behind all that `machine` has so far.
    pub fn put_behind(&mut self, machine: usize, job: u32) -> Result<()> {
        self.groups[machine].map_or(Ok(()), |group| fallible::push(&mut self.edges, (group.node, job)))
    }

    pub fn graph(&self) -> Result<Digraph> {
        Digraph::new(self.nodes as usize, self.edges.iter().copied())
    }
}
