//! Taillard (1993), flow shops, ten to a file: a title; `jobs machines seed upper lower`; a title; a line a machine.

use super::{Format, Lines};
use crate::Result;
use crate::io::numbered::flow_shop;
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format = Format::new("taillard", "Taillard's flow shops, ten to a file", read).repeating();

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    lines.heading("number of jobs");
    let (jobs, machines) = lines.grid("machines", 5..=5)?;
    lines.heading("processing times");
    let times = lines.matrix("machine", machines, jobs)?;
    flow_shop(jobs, machines, |job, machine| times[machine][job])
}
