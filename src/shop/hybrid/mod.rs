//! Hybrid flow shops: job orders, decoded stage by stage.

use alloc::boxed::Box;

use super::{Context, JobByJob, Orders};
use crate::Result;
use crate::memory::Memory;

pub(super) fn orders<'a>(context: &'a Context, memory: &mut Memory) -> Result<Box<dyn Orders + 'a>> {
    let orders = JobByJob::new(context, memory)?;
    Ok(memory.boxed(orders)?)
}
