//! The source of all of an engine's buffers.
//!
//! The code that builds an engine also measures it: given a measuring [`Memory`], each request is
//! counted and comes back empty. A constructor therefore takes its sizes from the problem, and touches a
//! new buffer only inside the closure of [`Memory::table`].
//!
//! That makes running out simple too. From the first refused request on, a [`Memory`] only measures, so constructors
//! need not return errors, and whoever made it asks [`Memory::check`] once before anything that was built is used.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::{Error, Result, fallible};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Mode {
    #[default]
    Allocating,
    Measuring,
    Exhausted,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Memory {
    mode: Mode,
    bytes: u64,
}

impl Memory {
    pub fn allocating() -> Self {
        Self { mode: Mode::Allocating, bytes: 0 }
    }

    pub fn measuring() -> Self {
        Self { mode: Mode::Measuring, bytes: 0 }
    }

    /// Whether buffers come back empty. Ask after taking those that are to be touched.
    pub fn is_measuring(&self) -> bool {
        self.mode != Mode::Allocating
    }

    /// Fails if a request was refused.
    pub fn check(&self) -> Result<()> {
        if self.mode == Mode::Exhausted { Err(Error::OUT_OF_MEMORY) } else { Ok(()) }
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    pub fn count(&mut self, bytes: u64) {
        self.bytes = self.bytes.saturating_add(bytes);
    }

    /// An empty vector that can grow to `capacity` without allocating.
    pub fn empty<T>(&mut self, capacity: usize) -> Vec<T> {
        self.count((capacity as u64).saturating_mul(size_of::<T>() as u64));
        let mut items = Vec::new();
        if !self.is_measuring() && items.try_reserve_exact(capacity).is_err() {
            self.mode = Mode::Exhausted;
        }
        items
    }

    #[inline(never)]
    pub fn filled<T: Clone>(&mut self, len: usize, value: T) -> Vec<T> {
        let mut items = self.empty(len);
        if !self.is_measuring() {
            items.resize(len, value);
        }
        items
    }

    /// A small buffer that is not kept, and so is there when measuring too. `None` is a refusal like any other.
    pub fn scratch<T: Clone>(&mut self, len: usize, value: T) -> Option<Vec<T>> {
        fallible::filled(len, value).inspect_err(|_| self.mode = Mode::Exhausted).ok()
    }

    /// `len` copies of `value`, which `fill` then writes over.
    pub fn table<T: Clone>(&mut self, len: usize, value: T, fill: impl FnOnce(&mut [T])) -> Vec<T> {
        let mut items = self.filled(len, value);
        if !self.is_measuring() {
            fill(&mut items);
        }
        items
    }

    /// `item(0)` to `item(len - 1)`.
    pub fn generated<T>(&mut self, len: usize, item: impl FnMut(usize) -> T) -> Vec<T> {
        let mut items = self.empty(len);
        if !self.is_measuring() {
            items.extend((0..len).map(item));
        }
        items
    }

    /// `len` items that each take the same memory.
    pub fn each<T>(&mut self, len: usize, mut item: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let mut items = self.empty(len);
        if self.is_measuring() {
            let mut one = Self::measuring();
            item(&mut one);
            self.count(one.bytes.saturating_mul(len as u64));
        } else {
            items.extend((0..len).map(|_| item(self)));
        }
        items
    }

    /// An item for each of `sources`, which may take memory of its own.
    pub fn mapped<S, T>(
        &mut self,
        sources: impl Iterator<Item = S> + Clone,
        mut item: impl FnMut(S, &mut Self) -> T,
    ) -> Vec<T> {
        let mut items = self.empty(sources.clone().count());
        for source in sources {
            let made = item(source, self);
            items.extend((!self.is_measuring()).then_some(made));
        }
        items
    }

    /// Boxes what `make` returns, also when measuring. See [`fallible::boxed`].
    pub fn boxed<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Result<Box<T>> {
        self.count(size_of::<T>() as u64);
        fallible::boxed(|| make(self))
    }
}
