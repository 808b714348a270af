//! Vallada, Ruiz and Framinan (2015), flow shops: `jobs machines`; a line of times a machine.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::flow_shop;
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format = Format::new("vrf", "Flow shop, a line a machine", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.grid("machines", 2..=2)?;
    let times = lines.matrix("machine", machines, jobs)?;
    flow_shop(jobs, machines, |job, machine| times[machine][job])
}
