//! Instances whose jobs are `J1`, `J2`, … and whose machines are `M1`, `M2`, …, as benchmarks have them.

use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;

use crate::Result;
use crate::error::ensure;
use crate::model::{InstanceBuilder, JobId, MAX_JOBS, MAX_MACHINES, MAX_OPERATIONS, MachineId, Shop, Time};

/// About the most pairs of an operation and a machine that fit an instance file.
const MOST_DURATIONS: usize = 1 << 24;

/// Refuses a number of `things` that is 0 or past `most`.
pub(super) fn admit(things: &str, count: impl TryInto<i128>, most: usize) -> Result<usize> {
    let count = count.try_into().unwrap_or(i128::MAX);
    ensure!(count > 0, InvalidInstance, "{count} {things} are too few");
    ensure!(count <= most as i128, TooLarge, "{count} {things} are more than the limit of {most}");
    Ok(count as usize)
}

/// Refuses so many jobs of `steps` operations, which have `choices` machines between them.
pub(super) fn admit_routes(jobs: usize, steps: usize, choices: usize) -> Result<()> {
    admit("operations", jobs as u128 * steps as u128, MAX_OPERATIONS)?;
    admit("pairs of an operation and a machine", jobs as u128 * choices as u128, MOST_DURATIONS).map(drop)
}

pub(super) fn job_name(job: usize) -> alloc::string::String {
    format!("J{}", job + 1)
}

/// A builder with all its machines and jobs, but no operations yet.
pub(super) fn empty_shop(shop: Option<Shop>, jobs: usize, machines: usize) -> Result<InstanceBuilder> {
    let mut builder = InstanceBuilder::new();
    builder.plant.settings.shop = shop;
    for machine in 1..=admit("machines", machines, MAX_MACHINES)? {
        builder.add_machine(&format!("M{machine}"))?;
    }
    for job in 0..admit("jobs", jobs, MAX_JOBS)? {
        builder.add_job(&job_name(job))?;
    }
    Ok(builder)
}

/// The machines of each stage, when the stages have so many each.
pub(super) fn stages(widths: impl IntoIterator<Item = usize>) -> Vec<Range<usize>> {
    let next = |first: &mut usize, width| Some(core::mem::replace(first, *first + width)..*first);
    widths.into_iter().scan(0, next).collect()
}

/// A shop in which every job passes all `stages`. `time` is asked job by job, for each stage and its machines.
pub(super) fn staged_shop(
    shop: Shop,
    jobs: usize,
    stages: &[Range<usize>],
    mut time: impl FnMut(usize, usize, usize) -> Time,
) -> Result<InstanceBuilder> {
    let machines = stages.last().map_or(0, |stage| stage.end);
    admit_routes(jobs, stages.len(), machines)?;
    let (mut builder, mut durations) = (empty_shop(Some(shop), jobs, machines)?, Vec::new());
    for job in 0..jobs {
        for (stage, machines) in stages.iter().enumerate() {
            durations.clear();
            durations.extend(machines.clone().map(|machine| (MachineId::new(machine), time(job, stage, machine))));
            builder.add_operation(JobId::new(job), &durations)?;
        }
    }
    Ok(builder)
}

/// A flow shop, with the `time` of a job on a machine.
pub(super) fn flow_shop(jobs: usize, machines: usize, time: impl Fn(usize, usize) -> Time) -> Result<InstanceBuilder> {
    staged_shop(Shop::Flow, jobs, &stages((0..machines).map(|_| 1)), |job, machine, _| time(job, machine))
}

/// Gives the jobs their due dates in turn.
pub(super) fn with_dues(mut builder: InstanceBuilder, dues: impl IntoIterator<Item = Time>) -> Result<InstanceBuilder> {
    dues.into_iter().enumerate().try_for_each(|(job, due)| builder.set_due(JobId::new(job), due))?;
    Ok(builder)
}
