//! The last stage: from what the tables mean to an instance.
//!
//! Only when all times are known can the origin and the length of a tick be chosen.

mod builder;
mod calendars;
mod listing;
mod scale;
mod summary;

use alloc::format;

use super::meaning::draft::Draft;
use super::meaning::times::Times;
use super::meaning::{Meaning, Remarks};
use super::value::text;
use super::{Listing, Options};
use crate::{InstanceBuilder, Result};

struct Assembly<'a> {
    options: &'a Options,
    draft: Draft,
    times: Times,
    remarks: &'a mut Remarks,
}

pub fn build(
    file: &str,
    meaning: Meaning<'_>,
    options: &Options,
    remarks: &mut Remarks,
) -> Result<(InstanceBuilder, Listing)> {
    let mut assembly = Assembly { options, draft: meaning.draft, times: meaning.times, remarks };
    assembly.settle_zones();
    let origin = assembly.settle_origin(file);
    assembly.settle_weeks(origin);
    let calendars = assembly.place_calendars(file, origin)?;
    let (clock, ticks) = assembly.settle_scale(file, origin)?;
    let Assembly { mut draft, remarks, .. } = assembly;
    // A mistyped name shows here as one machine too many.
    remarks.state(format!("machines: {}", text::list(summary::machines(&draft))));
    if !draft.resources.is_empty() {
        remarks.state(format!("people and tools: {}", text::list(draft.resource_names.iter())));
    }
    calendars.into_iter().for_each(|line| remarks.state(line));
    draft.shop = options.shop.or(draft.shop);
    if options.keeps_progress {
        // The caller is about to say when now is, so work that began after the list's own now is no fault yet.
        let starts =
            draft.jobs.iter().flat_map(|job| &job.operations).filter_map(|operation| Some(operation.fixed.as_ref()?.1));
        let now = draft.now.map_or(0, |now| ticks[now.index()]);
        draft.now =
            starts.filter(|start| ticks[start.index()] > now).max_by_key(|start| ticks[start.index()]).or(draft.now);
    }
    let listing = listing::of(&draft, &meaning.entries, &ticks, options.keeps_progress)?;
    let builder = builder::fill(draft, clock, &ticks, remarks).map_err(|error| error.at(file))?;
    Ok((builder, listing))
}
