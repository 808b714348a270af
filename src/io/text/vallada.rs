//! Vallada, Ruiz and Minella (2008), flow shops: `jobs`; `machines`; a line of due dates; a line of times a job.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::{flow_shop, with_dues};
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format = Format::new("vallada", "Flow shop, the due dates and then a line a job", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.stacked_grid("machines")?;
    let dues = lines.row("the due dates", jobs)?;
    let times = lines.matrix("job", jobs, machines)?;
    lines.doubt_dues(&dues, &times);
    with_dues(flow_shop(jobs, machines, |job, machine| times[job][machine])?, dues)
}
