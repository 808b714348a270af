//! The source of all of an engine's buffers.
//!
//! The code that builds an engine also measures it: given a measuring [`Memory`], each request is
//! counted and comes back empty. A constructor therefore takes its sizes from the problem, and touches a
//! new buffer only inside the closure of [`Memory::table`].

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::{Result, fallible};

#[derive(Debug)]
pub(crate) struct Memory {
    measuring: bool,
    bytes: u64,
}

impl Memory {
    pub fn allocating() -> Self {
        Self { measuring: false, bytes: 0 }
    }

    pub fn measuring() -> Self {
        Self { measuring: true, bytes: 0 }
    }

    /// Another tally of the same kind, from 0.
    pub fn fresh(&self) -> Self {
        Self { measuring: self.measuring, bytes: 0 }
    }

    pub fn is_measuring(&self) -> bool {
        self.measuring
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    pub fn count(&mut self, bytes: u64) {
        self.bytes = self.bytes.saturating_add(bytes);
    }

    /// An empty vector that can grow to `capacity` without allocating.
    pub fn empty<T>(&mut self, capacity: usize) -> Result<Vec<T>> {
        self.count((capacity as u64).saturating_mul(size_of::<T>() as u64));
        fallible::with_capacity(if self.measuring { 0 } else { capacity })
    }

    pub fn filled<T: Clone>(&mut self, len: usize, value: T) -> Result<Vec<T>> {
        self.table(len, value, |_| {})
    }

    /// `len` copies of `value`, which `fill` then writes over.
    pub fn table<T: Clone>(&mut self, len: usize, value: T, fill: impl FnOnce(&mut [T])) -> Result<Vec<T>> {
        let mut items = self.empty(len)?;
        if !self.measuring {
            items.resize(len, value);
            fill(&mut items);
        }
        Ok(items)
    }

    /// `item(0)` to `item(len - 1)`.
    pub fn generated<T>(&mut self, len: usize, item: impl FnMut(usize) -> T) -> Result<Vec<T>> {
        let mut items = self.empty(len)?;
        if !self.measuring {
            items.extend((0..len).map(item));
        }
        Ok(items)
    }

    /// `len` items that each take the same memory.
    pub fn each<T>(&mut self, len: usize, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = self.empty(len)?;
        if self.measuring {
            let mut one = self.fresh();
            item(&mut one)?;
            self.count(one.bytes.saturating_mul(len as u64));
        } else {
            for _ in 0..len {
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    /// Boxes a small value, also when measuring.
    pub fn boxed<T>(&mut self, value: T) -> Result<Box<T>> {
        self.count(size_of::<T>() as u64);
        fallible::boxed(value)
    }
}
