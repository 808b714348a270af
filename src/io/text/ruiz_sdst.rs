//! Ruiz, Maroto and Alcaraz (2005), flow shops with setups: `jobs`; `machines`; a line of times a job; then for
//! each machine a square of setups from job to job. Each job is a family of its own.

use alloc::vec::Vec;

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::{flow_shop, job_name};
use crate::model::{InstanceBuilder, JobId, MachineId};

pub(super) const FORMAT: Format = Format::new("ruiz_sdst", "Flow shop with a square of setups for each machine", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.stacked_grid("machines")?;
    let times = lines.matrix("job", jobs, machines)?;
    let mut builder = flow_shop(jobs, machines, |job, machine| times[job][machine])?;
    let families: Vec<_> = (0..jobs).map(job_name).collect();
    families.iter().enumerate().try_for_each(|(job, family)| builder.set_job_family(JobId::new(job), family))?;
    lines.each("machine", machines, |lines, machine| {
        lines.each("job", jobs, |lines, job| {
            let setups = lines.times(format_args!("the setups after {job} on {machine}"), jobs)?;
            let (machine, from) = (MachineId::new(machine.index), &families[job.index]);
            let mut needed = families.iter().zip(setups).filter(|&(_, ticks)| ticks > 0);
            needed.try_for_each(|(to, ticks)| builder.set_setup(machine, from, to, ticks))
        })
    })?;
    Ok(builder)
}
