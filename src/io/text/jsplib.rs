//! JSPLIB and the OR-Library: `jobs machines`; a line a job, of `machine time` pairs in the order of its route.

use super::routes::Numbering;
use super::{Format, Lines};
use crate::Result;
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format =
    Format::new("jsplib", "Job shop or flow shop, a line of machines and times a job", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.grid("machines", 2..=2)?;
    let mut numbering = Numbering::new(machines, 0);
    let routes = numbering.read_pairs(lines, jobs)?;
    numbering.build(&routes)
}
