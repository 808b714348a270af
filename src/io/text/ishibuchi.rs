//! Ishibuchi, Yoshida and Murata (2003), flow shops: `jobs machines`; a line of times a job; a line of due dates.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::{flow_shop, with_dues};
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format = Format::new("ishibuchi", "Flow shop, a line a job and then the due dates", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.grid("machines", 2..=2)?;
    let times = lines.matrix("job", jobs, machines)?;
    let dues = lines.row("the due dates", jobs)?;
    lines.doubt_dues(&dues, &times);
    with_dues(flow_shop(jobs, machines, |job, machine| times[job][machine])?, dues)
}
