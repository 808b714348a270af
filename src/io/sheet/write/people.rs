//! The sheets of an instance that are about its resources, needs, assemblies and overtime.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::book::Book;
use super::layout::Value;
use super::plant::shift_rows;
use crate::io::sheet::Clock;
use crate::{Instance, Job, Need, Operation, Resource, ResourceId, Result, Time};

/// Spells lists of an instance's resources so that the reader gets each name back.
#[derive(Clone, Copy)]
pub struct Lists<'a> {
    instance: &'a Instance,
    quotes: bool,
}

impl<'a> Lists<'a> {
    pub fn new(instance: &'a Instance, exact_names: bool) -> Self {
        let is_tricky = |resource: Resource<'_>| resource.name().contains(['|', '"', '[', '{']);
        Self { instance, quotes: exact_names || instance.resources().any(is_tricky) }
    }

    pub fn spell(self, resources: &[ResourceId]) -> Value<'a> {
        let spelled =
            |name: &str| if self.quotes { format!("\"{}\"", name.replace('"', "\"\"")) } else { String::from(name) };
        let names =
            resources.iter().filter_map(|&id| self.instance.resource(id)).map(|resource| spelled(resource.name()));
        (!resources.is_empty()).then(|| names.collect::<Vec<_>>().join(" | ")).into()
    }
}

/// Adds those that have rows, or with `also_empty` all of them.
pub fn add_sheets(book: &mut Book, lists: Lists<'_>, also_empty: bool) -> Result<()> {
    let instance = lists.instance;
    let clock = Clock::new(instance);
    let mut add = |name, headers: &[&str], rows: Vec<Vec<Value<'_>>>| {
        if rows.is_empty() && !also_empty { Ok(()) } else { book.table(name, headers, rows.iter()).map(drop) }
    };
    let people = instance.resources().flat_map(|resource| resource_rows(clock, resource));
    add("People and tools", &["Person or tool", "Capacity", "Days", "From", "To", "Period?"], people.collect())?;
    add("Needs", &["Machine", "Setups of", "Job", "Step", "One of", "Amount"], need_rows(lists))?;

    let waits = instance.jobs().flat_map(Job::operations).flat_map(|operation| {
        let parts = operation.after().iter().filter_map(|&part| instance.job(part));
        parts.map(move |part| [&job_and_step(operation)[..], &[part.name().into()]].concat())
    });
    add("Assemblies", &["Job", "Step", "After"], waits.collect())?;

    let mut absences = Vec::new();
    let mut overtime = Vec::new();
    for machine in instance.machines() {
        overtime.extend(span_rows(clock, &[machine.name().into(), Value::Empty], machine.overtime()));
    }
    for resource in instance.resources() {
        let name = lists.spell(&[resource.id()]);
        absences.extend(span_rows(clock, core::slice::from_ref(&name), resource.downtime()));
        overtime.extend(span_rows(clock, &[Value::Empty, name], resource.overtime()));
    }
    add("Absences", &["Person or tool", "From", "To"], absences)?;
    add("Overtime", &["Machine", "Person or tool", "From", "To"], overtime)
}

/// A row for each shift, or one if there are none.
fn resource_rows(clock: Clock, resource: Resource<'_>) -> Vec<Vec<Value<'_>>> {
    let mut shifts = shift_rows(clock, resource.name(), resource.shifts());
    if shifts.is_empty() {
        shifts.push(Default::default());
    }
    let owner = [resource.name().into(), Value::Count(resource.capacity())];
    shifts.iter().map(|shift| [&owner[..], &shift[1..]].concat()).collect()
}

fn span_rows<'a>(clock: Clock, owner: &[Value<'a>], spans: &[(Time, Time)]) -> Vec<Vec<Value<'a>>> {
    let row =
        |&(start, end): &(Time, Time)| [owner, &[start, end].map(|tick| Value::exact_moment(clock, tick))].concat();
    spans.iter().map(row).collect()
}

fn job_and_step(operation: Operation<'_>) -> [Value<'_>; 2] {
    [operation.job().name().into(), Value::Count(operation.step() as i64 + 1)]
}

fn need_rows<'a>(lists: Lists<'a>) -> Vec<Vec<Value<'a>>> {
    let row = |column: usize, owner: &[Value<'a>], need: Need<'_>| {
        let mut row = alloc::vec![Value::Empty; 4];
        row[column..][..owner.len()].clone_from_slice(owner);
        row.extend([lists.spell(need.from()), Value::Count(need.amount())]);
        row
    };
    let mut rows = Vec::new();
    for machine in lists.instance.machines() {
        rows.extend(machine.needs().map(|need| row(0, &[machine.name().into()], need)));
        rows.extend(machine.setup_needs().map(|need| row(1, &[machine.name().into()], need)));
    }
    for operation in lists.instance.jobs().flat_map(Job::operations) {
        rows.extend(operation.needs().map(|need| row(2, &job_and_step(operation), need)));
    }
    rows
}
