//! Chang, Chen and Lin (2005), identical parallel machines: `jobs machines`; a line `time due` a job.

use super::lines::duration;
use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::{staged_shop, stages, with_dues};
use crate::model::{InstanceBuilder, Shop};

pub(super) const FORMAT: Format = Format::new("pcb", "Parallel machines, a time and a due date a line", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.sizes("machines", 2..=2)?;
    let rows = lines.each("job", jobs, |lines, job| {
        let row = lines.row(format_args!("the time and due date of {job}"), 2)?;
        Ok((duration(row[0]).map_err(|error| error.at(job))?, row[1]))
    })?;
    let builder = staged_shop(Shop::Parallel, jobs, &stages([machines]), |job, _, _| rows[job].0)?;
    with_dues(builder, rows.iter().map(|row| row.1))
}
