//! Tanaka and Araki (2008), identical parallel machines: `jobs machines`; a line `job time due` a job.

use super::lines::duration;
use super::{Format, Lines};
use crate::Result;
use crate::error::ensure;
use crate::io::numbered::{staged_shop, stages, with_dues};
use crate::model::{InstanceBuilder, Shop, Time};

pub(super) const FORMAT: Format =
    Format::new("tanaka", "Parallel machines, a number, a time and a due date a line", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.sizes("machines", 2..=2)?;
    let rows = lines.each("job", jobs, |lines, job| {
        let row = lines.row(format_args!("the number, time and due date of {job}"), 3)?;
        ensure!(row[0] == job.index as Time + 1, Syntax, "{job} has the number {}", row[0]);
        Ok((duration(row[1]).map_err(|error| error.at(job))?, row[2]))
    })?;
    let builder = staged_shop(Shop::Parallel, jobs, &stages([machines]), |job, _, _| rows[job].0)?;
    with_dues(builder, rows.iter().map(|row| row.1))
}
