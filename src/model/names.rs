//! A set of distinct names, each with an index.

use alloc::string::String;
use alloc::vec::Vec;
use core::hash::{BuildHasher, Hasher};

use hashbrown::HashTable;

use crate::error::ensure;
use crate::{Error, Result, fallible};

#[derive(Debug, Default)]
pub(crate) struct Names {
    /// All names, end to end.
    text: String,
    ends: Vec<usize>,
    indexes: HashTable<u32>,
}

/// A word at a time: the hasher's way with long texts takes 2 KiB of flash.
fn hash(name: &str) -> u64 {
    let mut hasher = foldhash::fast::FixedState::default().build_hasher();
    for bytes in name.as_bytes().chunks(8) {
        hasher.write_u64(bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)));
    }
    hasher.finish()
}

fn slice<'a>(text: &'a str, ends: &[usize], index: u32) -> &'a str {
    let index = index as usize;
    &text[index.checked_sub(1).map_or(0, |previous| ends[previous])..ends[index]]
}

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, index: u32) -> &str {
        slice(&self.text, &self.ends, index)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|index| self.get(index))
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        self.indexes.find(hash(name), |&index| self.get(index) == name).copied()
    }

    /// The index of `name`, which is added if it is new. `noun` says what it names.
    pub fn intern(&mut self, noun: &str, name: &str) -> Result<u32> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        }
        ensure!(!name.is_empty(), InvalidInstance, "the {noun} name is empty");
        ensure!(!name.contains('\0'), InvalidInstance, "the {noun} name \"{name}\" holds a NUL character");
        let Self { text, ends, indexes } = self;
        text.try_reserve(name.len())?;
        ends.try_reserve(1)?;
        indexes.try_reserve(1, |&index| hash(slice(text, ends, index))).map_err(|_| Error::OUT_OF_MEMORY)?;
        let index = ends.len() as u32;
        text.push_str(name);
        ends.push(text.len());
        indexes.insert_unique(hash(name), index, |&index| hash(slice(text, ends, index)));
        Ok(index)
    }

    pub fn try_clone(&self) -> Result<Self> {
        let rehash = |&index: &u32| hash(self.get(index));
        let mut indexes = HashTable::new();
        indexes.try_reserve(self.len(), rehash).map_err(|_| Error::OUT_OF_MEMORY)?;
        for index in 0..self.len() as u32 {
            indexes.insert_unique(rehash(&index), index, rehash);
        }
        Ok(Self { text: fallible::string(&self.text)?, ends: fallible::copied(&self.ends)?, indexes })
    }
}
