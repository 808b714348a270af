//! The last stage: from what the tables mean to an instance.
//!
//! Only when all times are known can the origin and the length of a tick be chosen.

mod scale;

use alloc::format;

use super::Options;
use super::meaning::draft::Draft;
use super::meaning::times::Times;
use super::meaning::{Meaning, Remarks};
use super::value::text;
use crate::{InstanceBuilder, Result};

struct Assembly<'a> {
    options: &'a Options,
    draft: Draft,
    times: Times,
    remarks: &'a mut Remarks,
}

pub fn build(file: &str, meaning: Meaning, options: &Options, remarks: &mut Remarks) -> Result<InstanceBuilder> {
    let mut assembly = Assembly { options, draft: meaning.draft, times: meaning.times, remarks };
    let origin = assembly.settle_origin(file);
    assembly.place_shifts(file, origin)?;
    let (clock, ticks) = assembly.settle_scale(file, origin)?;
    let Assembly { mut draft, remarks, .. } = assembly;
    // A mistyped name shows here as one machine too many.
    remarks.state(format!("machines: {}", text::list(draft.machine_names.iter())));
    if !draft.resources.is_empty() {
        remarks.state(format!("people and tools: {}", text::list(draft.resource_names.iter())));
    }
    draft.shop = options.shop.or(draft.shop);
    draft.drain(clock, &ticks).map_err(|error| error.at(file))
}
