//! Names, each known by its first spelling.

use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::Reader;
use crate::io::sheet::value::text;
use crate::{Result, fallible};

/// A set of names in which `Drill 1` and `drill1` are one, unless it is `exact`.
#[derive(Debug, Default)]
pub struct Names {
    pub exact: bool,
    names: Vec<String>,
    indexes: HashMap<String, u32>,
    /// Some spellings that were taken for a name's first, each with its index.
    variants: Vec<(String, u32)>,
}

impl Names {
    fn key(&self, name: &str) -> String {
        if self.exact { name.into() } else { text::fold(name) }
    }

    pub fn get(&self, index: u32) -> &str {
        &self.names[index as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.names.iter().map(String::as_str)
    }

    pub fn contains(&self, name: &str) -> bool {
        self.indexes.contains_key(&self.key(name))
    }

    pub fn find(&mut self, name: &str) -> Option<u32> {
        let index = *self.indexes.get(&self.key(name))?;
        let unseen =
            |variants: &[(String, u32)]| variants.len() < 8 && variants.iter().all(|variant| variant.0 != name);
        if self.get(index) != name && unseen(&self.variants) {
            self.variants.push((name.into(), index));
        }
        Some(index)
    }

    /// The index of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> Result<u32> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        }
        let index = self.names.len() as u32;
        self.indexes.try_reserve(1)?;
        self.indexes.insert(self.key(name), index);
        fallible::push(&mut self.names, fallible::string(name)?)?;
        Ok(index)
    }
}

impl Reader<'_, '_> {
    pub(super) fn note_spellings(&mut self) {
        let draft = &self.draft;
        for (noun, names) in [
            ("job", &draft.job_names),
            ("machine", &draft.machine_names),
            ("person or tool", &draft.resource_names),
            ("family", &draft.families),
            ("agent", &draft.agents),
        ] {
            for (variant, index) in &names.variants {
                self.remarks.state(alloc::format!("\"{variant}\" is read as the {noun} \"{}\"", names.get(*index)));
            }
        }
    }
}
