//! Allocation that reports failure instead of aborting the host's process.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::MaybeUninit;

use triomphe::Arc;

use crate::{Error, Result};

pub(crate) fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity)?;
    Ok(items)
}

pub(crate) fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

pub(crate) fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1)?;
    items.push(item);
    Ok(())
}

pub(crate) fn collect<T>(source: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut items = with_capacity(source.size_hint().0)?;
    for item in source {
        push(&mut items, item)?;
    }
    Ok(items)
}

pub(crate) fn try_map<T, U>(source: &[T], make: impl Fn(&T) -> Result<U>) -> Result<Vec<U>> {
    let mut items = with_capacity(source.len())?;
    for item in source {
        items.push(make(item)?);
    }
    Ok(items)
}

pub(crate) fn copied<T: Copy>(source: &[T]) -> Result<Vec<T>> {
    let mut items = with_capacity(source.len())?;
    items.extend_from_slice(source);
    Ok(items)
}

pub(crate) fn string(source: &str) -> Result<String> {
    let mut text = String::new();
    text.try_reserve_exact(source.len())?;
    text.push_str(source);
    Ok(text)
}

/// Takes the room first, so that the value can be made in it and not on a caller's small stack.
#[inline(never)]
pub(crate) fn boxed<T>(make: impl FnOnce() -> T) -> Result<Box<T>> {
    let room = trybox::or_drop(MaybeUninit::uninit()).map_err(|_| Error::OUT_OF_MEMORY)?;
    Ok(Box::write(room, make()))
}

pub(crate) fn shared<T>(value: T) -> Result<Arc<T>> {
    Arc::try_new(value).map_err(|_| Error::OUT_OF_MEMORY)
}
