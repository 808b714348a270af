//! Birgin, Feofiloff, Fernandes, de Melo, Oshiro and Ronconi (2014), flexible job shops whose operations form a graph:
//! `operations arcs machines`; a line `from to` an arc; a line an operation, with a count and so many `machine time`
//! pairs. All count from 0.
//!
//! The graph is cut into chains, which become jobs that wait for each other.

use alloc::vec::Vec;

use super::lines::{number, words};
use super::routes::Numbering;
use super::{Format, Lines};
use crate::error::{ensure, error};
use crate::io::numbered::{admit, empty_shop};
use crate::model::{InstanceBuilder, JobId, MAX_AFTER, MAX_MACHINES, MAX_OPERATIONS, OperationId, Shop, Time};
use crate::{Result, fallible};

pub(super) const FORMAT: Format = Format::new("dafjs", "Flexible job shop with assemblies, as a graph", read);

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let header = lines.row("the header with the numbers of operations, arcs and machines", 3)?;
    let operations = admit("operations", header[0], MAX_OPERATIONS)?;
    let arcs = if header[1] == 0 { 0 } else { admit("arcs", header[1], MAX_OPERATIONS + MAX_AFTER)? };
    let machines = admit("machines", header[2], MAX_MACHINES)?;
    let mut arcs = lines.each("arc", arcs, |lines, arc| {
        let ends = lines.row(format_args!("the ends of {arc}"), 2)?;
        let leads_on = 0 <= ends[0] && ends[0] < ends[1] && ends[1] < operations as Time;
        ensure!(
            leads_on,
            InvalidInstance,
            "{arc}: it must lead to a later one of the operations 0 to {}",
            operations - 1
        );
        Ok((ends[0] as usize, ends[1] as usize))
    })?;
    let mut numbering = Numbering::new(machines, 0);
    let choices = lines.each("operation", operations, |lines, operation| {
        let mut words = words(lines.line(format_args!("the machines and times of {operation}"))?);
        let mut next = || number(words.next().ok_or_else(|| error!(Syntax, "the line ends before its last time"))?);
        let pairs = numbering.read_choices(&mut next, "it").map_err(|error| error.at(operation))?;
        ensure!(words.next().is_none(), Syntax, "{operation}: the line goes on after its {} machines", pairs.len());
        lines.accept();
        Ok(pairs)
    })?;

    arcs.sort_by_key(|arc| arc.1);
    let (job_of, jobs) = chains(operations, &arcs)?;
    let mut builder = empty_shop(Some(Shop::Job), jobs, machines)?;
    let mut order = fallible::collect(0..operations)?;
    order.sort_by_key(|&operation| job_of[operation]);
    let mut ids = fallible::filled(operations, OperationId::new(0))?;
    for operation in order {
        ids[operation] = builder.add_operation(job_of[operation], &numbering.durations(&choices[operation]))?;
    }
    for (from, to) in arcs.into_iter().filter(|&(from, to)| job_of[from] != job_of[to]) {
        builder.add_after(ids[to], job_of[from])?;
    }
    Ok(builder)
}

/// Each operation's job, and the number of jobs. `arcs` are sorted by where they lead.
///
/// An operation joins the first of its predecessors that leads nowhere else. So every arc between two jobs starts at
/// a job's last step, which is what `after` can say.
fn chains(operations: usize, arcs: &[(usize, usize)]) -> Result<(Vec<JobId>, usize)> {
    let mut successors = fallible::filled(operations, 0_usize)?;
    arcs.iter().for_each(|arc| successors[arc.0] += 1);
    let mut step_before = fallible::filled(operations, None)?;
    for &(from, to) in arcs.iter().filter(|arc| successors[arc.0] == 1) {
        step_before[to].get_or_insert(from);
    }
    let mut job_of: Vec<JobId> = fallible::with_capacity(operations)?;
    let mut jobs = 0;
    for before in step_before {
        job_of.push(before.map_or(JobId::new(jobs), |before| job_of[before]));
        jobs += usize::from(before.is_none());
    }
    Ok((job_of, jobs))
}
