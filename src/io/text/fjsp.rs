//! Brandimarte (1993), flexible job shops: `jobs machines flexibility`; a line a job, with its number of
//! operations, and for each of them a count and so many `machine time` pairs.

use alloc::vec::Vec;

use super::lines::{number, words};
use super::routes::Numbering;
use super::{Format, Lines};
use crate::Result;
use crate::error::{ensure, error};
use crate::fallible;
use crate::io::numbered::{admit, empty_shop};
use crate::model::{InstanceBuilder, JobId, MAX_OPERATIONS, Shop, Time};

pub(super) const FORMAT: Format = Format::new("fjsp", "Flexible job shop, a line a job", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (jobs, machines) = lines.sizes("machines", 2..=3)?;
    let (mut numbering, mut operations) = (Numbering::new(machines, 1), 0);
    let routes = lines.each("job", jobs, |lines, job| {
        let line = lines.line(format_args!("the operations of {job}"))?;
        let route = route(line, &mut numbering).map_err(|error| error.at(job))?;
        operations = admit("operations", operations + route.len(), MAX_OPERATIONS)?;
        lines.accept();
        Ok(route)
    })?;
    let mut builder = empty_shop(Some(Shop::Job), jobs, machines)?;
    for (job, route) in routes.iter().enumerate() {
        for step in route {
            builder.add_operation(JobId::new(job), &numbering.durations(step))?;
        }
    }
    Ok(builder)
}

/// Each step's machine numbers and times.
fn route(line: &str, numbering: &mut Numbering) -> Result<Vec<Vec<(Time, Time)>>> {
    let mut words = words(line);
    let mut next = || number(words.next().ok_or_else(|| error!(Syntax, "the line ends before its last operation"))?);
    let mut route = Vec::new();
    for step in 1..=admit("operations", next()?, MAX_OPERATIONS)? {
        fallible::push(&mut route, numbering.read_choices(&mut next, format_args!("step {step}"))?)?;
    }
    ensure!(words.next().is_none(), Syntax, "the line goes on after its {} operations", route.len());
    Ok(route)
}
