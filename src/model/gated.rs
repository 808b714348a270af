//! Facts that take no room in a build without their Cargo feature.

use crate::Result;
use crate::error::error;

/// A `T` if `PRESENT` is 1, and nothing if it is 0. Code that reads it needs no `cfg`, and is optimised away.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Gated<T, const PRESENT: usize>([T; PRESENT]);

pub(crate) type Processes<T> = Gated<T, { cfg!(feature = "processes") as usize }>;
pub(crate) type OldPlans<T> = Gated<T, { cfg!(feature = "old-plans") as usize }>;

impl<T: Default, const PRESENT: usize> Default for Gated<T, PRESENT> {
    fn default() -> Self {
        Self(core::array::from_fn(|_| T::default()))
    }
}

impl<T: Default, const PRESENT: usize> Gated<T, PRESENT> {
    pub fn get(&self) -> Option<&T> {
        self.0.first()
    }

    pub fn get_mut(&mut self) -> Option<&mut T> {
        self.0.first_mut()
    }

    /// Like [`get_mut`](Self::get_mut), but refuses a build that leaves out `what`.
    pub fn edit(&mut self, what: &str) -> Result<&mut T> {
        self.get_mut().ok_or_else(|| error!(Unsupported, "this build leaves out {what}"))
    }

    pub fn set(&mut self, value: T) {
        if let Some(slot) = self.get_mut() {
            *slot = value;
        }
    }

    pub fn try_map(&self, make: impl FnOnce(&T) -> Result<T>) -> Result<Self> {
        let mut made = Self::default();
        if let Some(value) = self.get() {
            made.set(make(value)?);
        }
        Ok(made)
    }
}
