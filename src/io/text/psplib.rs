//! Kolisch and Sprecher (1996), projects with renewable resources, in Patterson's layout: `activities resources`; the
//! capacities; a line an activity, with its time, its demand for each resource, a count and so many successors from 1.
//!
//! The first and the last activity only mark the start and the end, and are left out. Each of the others is a job
//! with a machine of its own, so that only the resources hold it back.

use alloc::format;
use alloc::vec::Vec;

use super::lines::{duration, numbers, words};
use super::{Format, Lines};
use crate::Result;
use crate::error::ensure;
use crate::io::numbered::{admit, empty_shop};
use crate::model::{InstanceBuilder, JobId, MAX_MACHINES, MachineId, OperationId, ResourceId, Shop, Time};

pub(super) const FORMAT: Format = Format::new("psplib", "Project with resources, in Patterson's layout", read);

struct Activity {
    time: Time,
    demands: Vec<i64>,
    /// Counted from 1.
    successors: Vec<i64>,
}

fn read(lines: &mut Lines) -> Result<InstanceBuilder> {
    let (count, resources) = lines.sizes("resources", 2..=2)?;
    let capacities = lines.row("the capacities", resources)?;
    let activities = lines.each("activity", count, |lines, nth| {
        let line = lines.line(format_args!("the time, demands and successors of {nth}"))?;
        let activity = activity(line, resources, nth.index + 1, count).map_err(|error| error.at(nth))?;
        lines.accept();
        Ok(activity)
    })?;

    let jobs = admit("activities between the first and the last", count.saturating_sub(2), MAX_MACHINES)?;
    let mut builder = empty_shop(Some(Shop::Job), jobs, jobs)?;
    for (number, capacity) in (1..).zip(capacities) {
        let resource = builder.add_resource(&format!("R{number}"))?;
        builder.set_capacity(resource, capacity)?;
    }
    let real = &activities[1..=jobs];
    for (index, activity) in real.iter().enumerate() {
        let operation = builder.add_operation(JobId::new(index), &[(MachineId::new(index), activity.time)])?;
        for (resource, &amount) in activity.demands.iter().enumerate().filter(|(_, amount)| **amount != 0) {
            builder.add_operation_need(operation, &[ResourceId::new(resource)], amount)?;
        }
    }
    for (index, activity) in real.iter().enumerate() {
        for later in activity.successors.iter().map(|&number| number as usize - 2).filter(|&later| later < jobs) {
            builder.add_after(OperationId::new(later), JobId::new(index))?;
        }
    }
    Ok(builder)
}

/// The activity with this `number`, of `count`.
fn activity(line: &str, resources: usize, number: usize, count: usize) -> Result<Activity> {
    let row = numbers(words(line))?;
    ensure!(row.len() >= resources + 2, Syntax, "expected a time, {resources} demands and a count of successors");
    let announced = row[resources + 1];
    let successors = &row[resources + 2..];
    let found = successors.len();
    ensure!(announced == found as i64, Syntax, "it announces {announced} successors, but has {found}");
    let is_known = |successor: &i64| (2..=count as i64).contains(successor);
    ensure!(successors.iter().all(is_known), InvalidInstance, "a successor is not one of 2 to {count}");
    let is_marker = number == 1 || number == count;
    ensure!(!is_marker || row[0] == 0, InvalidInstance, "it marks the project's start or end, so its time must be 0");
    ensure!(number < count || found == 0, InvalidInstance, "it marks the project's end, so nothing can follow it");
    Ok(Activity { time: duration(row[0])?, demands: row[1..=resources].to_vec(), successors: successors.to_vec() })
}
