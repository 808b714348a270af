//! JSPLIB and the OR-Library: `jobs machines`; a line a job, of `machine time` pairs in the order of its route.
//!
//! Titles may stand around an instance, and then the file may hold several. Routes may differ in length.

use super::routes::Numbering;
use super::{Format, Lines};
use crate::Result;
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format =
    Format::new("jsplib", "Job shop or flow shop, a line of machines and times a job", read).repeating();

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let is_titled = lines.titles();
    let (jobs, machines) = lines.sizes("machines", 2..=2)?;
    let mut numbering = Numbering::new(machines, 0);
    let routes = numbering.read_routes(lines, jobs)?;
    // Without titles between them, further rows are not an instance but more than the header announces.
    let mut ahead = lines.clone();
    if !(is_titled && ahead.titles()) {
        lines.end()?;
    } else if ahead.peek().is_none() {
        lines.titles();
    }
    numbering.build(&routes)
}
