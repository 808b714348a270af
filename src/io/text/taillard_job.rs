//! Taillard (1993), job shops, several to a file: a title; `jobs machines` with up to four seeds and bounds;
//! `Times` and a line a job; `Machines` and a line a job. The words may be left out.

use super::routes::Numbering;
use super::{Format, Lines};
use crate::Result;
use crate::fallible;
use crate::model::InstanceBuilder;

pub(super) const FORMAT: Format =
    Format::new("taillard_job", "Taillard's job shops, a matrix of times and one of machines", read).repeating();

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    lines.heading("Nb of jobs");
    let (jobs, machines) = lines.grid("machines", 2..=6)?;
    lines.heading("Times");
    let times = lines.matrix("job", jobs, machines)?;
    lines.heading("Machines");
    let mut numbering = Numbering::new(machines, 1);
    let routes = lines.each("job", jobs, |lines, job| {
        let route = lines.row(format_args!("the machines of {job}"), machines)?;
        route.iter().try_for_each(|&machine| numbering.admit(machine).map(drop)).map_err(|error| error.at(job))?;
        fallible::collect(route.into_iter().zip(times[job.index].iter().copied()))
    })?;
    numbering.build(&routes)
}
