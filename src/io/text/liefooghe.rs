//! Liefooghe, Basseur, Jourdan and Talbi (2007), flow shops: `jobs`; `machines`; `seed`; then three lines a job,
//! with its index, its due date and its times.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::{flow_shop, with_dues};
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format = Format::new("liefooghe", "Flow shop with due dates, three lines a job", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.stacked_grid("machines")?;
    lines.row("the seed", 1)?;
    let rows = lines.each("job", jobs, |lines, job| {
        lines.row(format_args!("the index of {job}"), 1)?;
        let due = lines.row(format_args!("the due date of {job}"), 1)?[0];
        Ok((due, lines.times(format_args!("the times of {job}"), machines)?))
    })?;
    with_dues(flow_shop(jobs, machines, |job, machine| rows[job].1[machine])?, rows.iter().map(|row| row.0))
}
