//! An instance as the tables that the reader takes.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::collections::HashSet;

use super::book::Book;
use super::layout::{Purpose, Value};
use super::people::{self, Lists};
use super::{delimited, plant};
use crate::error::error;
use crate::io::sheet::meaning::split_list;
use crate::io::sheet::value::text;
use crate::io::sheet::words::Word;
use crate::io::sheet::{Clock, Listing};
use crate::{Instance, Job, MachineId, Operation, Result, Time, Transfer};

const OPERATION_HEADERS: [&str; 22] = [
    "Job",
    "Step",
    "Operation",
    "Machine",
    "Duration",
    "Lag",
    "Pausable",
    "Operation family",
    "Fixed machine",
    "Fixed start",
    "Fixed end",
    "Step not before?",
    "Step must end by?",
    "Fixed resources?",
    "Operation id?",
    "Transfer lots?",
    "Longest wait?",
    "Size in load?",
    "Old plan machine?",
    "Old plan start?",
    "Frozen?",
    "Old plan resources?",
];
const JOB_HEADERS: [&str; 7] = ["Job", "Release", "Due", "Weight", "Agent", "Family", "Must end by?"];
/// The places of the lag and of the id among an operation's cells.
const LAG: usize = 5;
const ID: usize = 14;
/// In one table, so many of the operation's columns stand ahead of the job's.
const LEADING: usize = 11;
/// The most machines in one cell.
const LONGEST_LIST: usize = 64;

/// An `.xlsx` workbook that holds everything about `instance`, and that [`read`](crate::io::sheet::read) takes back.
pub fn instance_workbook(instance: &Instance) -> Result<Vec<u8>> {
    listed_workbook(instance, &Listing::default())
}

/// Like [`instance_workbook`], with the planner's own columns from the list that `instance` was read from.
pub fn listed_workbook(instance: &Instance, listing: &Listing) -> Result<Vec<u8>> {
    book_of(instance, listing, false)?.finish()
}

/// A workbook `to_fill_in` also has the sheets and columns that the instance has no use for.
pub fn book_of(instance: &Instance, listing: &Listing, to_fill_in: bool) -> Result<Book> {
    let clock = Clock::new(instance);
    if let Some(blank) = all_names(instance).into_iter().flatten().find(|name| text::is_blank(name)) {
        return Err(error!(Unsupported, "a workbook cannot tell the name \"{blank}\" from an empty cell"));
    }
    let exact = name_needing_care(instance).is_some();
    let mut book = Book::new(clock, Purpose::Reading);
    let header = |header: &'static str| if to_fill_in { header.trim_end_matches('?') } else { header };
    let mut headers =
        OPERATION_HEADERS.map(|own| if own.starts_with("Old plan") || own == "Frozen?" { own } else { header(own) });
    // Without this column, even an empty one, the steps' numbers would become ids.
    headers[ID] = if to_fill_in || ids_are_steps(instance) { OPERATION_HEADERS[ID] } else { "Operation id" };
    let own = own_headers(listing);
    let rows = operation_rows(instance, !exact).map(|(operation, row)| {
        let cells = listing.cells(operation.id()).map(own_cell);
        row.into_iter().chain(cells).collect::<Vec<_>>()
    });
    book.table("Operations", &headers.into_iter().chain(own.iter().map(String::as_str)).collect::<Vec<_>>(), rows)?;
    book.table("Jobs", &JOB_HEADERS.map(header), instance.jobs().map(|job| job_row(clock, job, true)))?;
    plant::add_sheets(&mut book, instance, exact, &own)?;
    people::add_sheets(&mut book, Lists::new(instance, exact), to_fill_in)?;
    Ok(book)
}

/// The planner's headers, each unlike ours and fit to stand in a list.
fn own_headers(listing: &Listing) -> Vec<String> {
    let is_ours = |header: &str| {
        OPERATION_HEADERS.iter().any(|ours| text::fold(header).starts_with(&text::fold(ours.trim_end_matches('?'))))
    };
    let tidy = |header: &String| text::clean(&header.replace('|', "/")).trim_end_matches('?').to_string();
    listing
        .headers()
        .iter()
        .map(tidy)
        .map(
            |header| {
                if is_ours(&header) || header.is_empty() { format!("Listed {header}").trim().into() } else { header }
            },
        )
        .collect()
}

/// A planner's cell, as a number if that shows the same.
fn own_cell(cell: &str) -> Value<'_> {
    match cell.parse::<i32>() {
        _ if cell.is_empty() => Value::Empty,
        Ok(count) if count.to_string() == cell => Value::Count(count.into()),
        _ => cell.into(),
    }
}

fn ids_are_steps(instance: &Instance) -> bool {
    instance.operations().all(|operation| operation.external_id() == Some(&(operation.step() + 1).to_string()))
}

/// A CSV file with a row an operation. It is refused for an instance that one table cannot hold: one with shifts,
/// downtime, setups, resources, an origin or the like. A tick may be read back as another fraction of the unit.
pub fn instance_csv(instance: &Instance) -> Result<Vec<u8>> {
    if let Some(fact) = beyond_one_table(instance)? {
        return Err(error!(Unsupported, "one CSV table cannot hold {fact}; write .xlsx or .json instead"));
    }
    let clock = Clock::new(instance);
    let weighted = instance.jobs().any(|job| job.weight() != 1);
    let mut headers = joined(&OPERATION_HEADERS, &JOB_HEADERS);
    // In a list, a plain lag after the last step would count toward the job's end.
    if instance.jobs().filter_map(|job| job.operations().last()).any(|last| last.lag() > 0) {
        headers[LAG] = "Lag to next step";
    }
    let optional: Vec<_> = headers.iter().map(|header| format!("{}?", header.trim_end_matches('?'))).collect();
    let rows =
        operation_rows(instance, true).map(|(operation, row)| joined(&row, &job_row(clock, operation.job(), weighted)));
    delimited::table(clock, Purpose::Reading, &optional.iter().map(|header| &header[..]).collect::<Vec<_>>(), rows)
}

/// An operation's cells and its job's in one row, which names the job once.
fn joined<T: Clone>(operation: &[T], job: &[T]) -> Vec<T> {
    [&operation[..LEADING], &job[1..], &operation[LEADING..]].concat()
}

/// Something about `instance` that a list of its operations would lose.
fn beyond_one_table(instance: &Instance) -> Result<Option<String>> {
    let mut idle = alloc::vec![true; instance.machines().len()];
    instance.operations().flat_map(Operation::durations).for_each(|(machine, _)| idle[machine.index()] = false);
    let of_machines = instance.machines().find_map(|machine| {
        let facts = [
            (machine.shifts().is_some(), "the shifts of"),
            (!machine.downtime().is_empty(), "the downtime of"),
            (!machine.overtime().is_empty(), "the overtime of"),
            (machine.rate() != 1, "the rate of"),
            (machine.setups().len() > 0, "the setups of"),
            (machine.ready().is_some(), "the ready time of"),
            (machine.initial_family().is_some(), "the initial family of"),
            (
                machine.is_unlimited() || Word::Outside.within(machine.name()) || Word::External.within(machine.name()),
                "whether work is done outside on",
            ),
            (machine.batch().is_some(), "the loads of"),
            (machine.forbidden().len() > 0, "the forbidden changeovers of"),
            (idle[machine.id().index()], "the unused"),
            (split_list(machine.name()) != [machine.name()], "the name, which reads as a list, of"),
        ];
        facts.iter().find(|fact| fact.0).map(|(_, fact)| format!("{fact} machine {}", machine.name()))
    });
    let mut unasked = instance.to_builder()?;
    unasked.plant.settings.shop = None;
    let settings = [
        (instance.resources().len() > 0, "resources"),
        (instance.plant().has_assemblies(), "assemblies"),
        (instance.operations().any(|operation| operation.size() != 1), "sizes"),
        (instance.origin().is_some(), "an origin"),
        (instance.now() != 0, "a time for now"),
        (instance.transfer() != Transfer::Buffered, "a transfer rule"),
        (unasked.finish().ok().map(|unasked| unasked.shop()) != Some(instance.shop()), "the choice of shop"),
    ];
    let setting = settings.iter().find(|setting| setting.0).map(|setting| setting.1.into());
    let altered = all_names(instance).into_iter().flatten().find(|name| text::unguarded(&text::guarded(name)) != *name);
    Ok(of_machines.or(setting).or(altered.or(name_needing_care(instance)).map(|name| format!("the name \"{name}\""))))
}

/// The names of the jobs, machines, resources, families, agents and operations.
fn all_names(instance: &Instance) -> [impl Iterator<Item = &str>; 6] {
    let plant = instance.plant();
    [
        &plant.job_names,
        &plant.machine_names,
        &plant.resource_names,
        &plant.families,
        &plant.agents,
        &plant.operation_names,
    ]
    .map(|names| names.iter())
}

/// A name that the reader would tidy, pass over, or take for another spelling of some other.
fn name_needing_care(instance: &Instance) -> Option<&str> {
    all_names(instance).into_iter().find_map(|mut names| {
        let mut seen = HashSet::new();
        names.find(|&name| {
            text::clean(name) != name
                || text::is_dash(name)
                || text::is_total(name)
                || name == "*"
                || !seen.insert(text::fold(name))
        })
    })
}

fn job_row(clock: Clock, job: Job<'_>, weighted: bool) -> [Value<'_>; 7] {
    [
        job.name().into(),
        (job.release() != 0).then(|| Value::exact_moment(clock, job.release())).into(),
        job.due().map(|due| Value::exact_moment(clock, due).into_end()).into(),
        weighted.then(|| Value::Count(job.weight())).into(),
        job.agent().into(),
        job.family().into(),
        job.deadline().map(|deadline| Value::exact_moment(clock, deadline)).into(),
    ]
}

/// A row for each duration of each operation. With `lists`, machines that share a duration share a row.
fn operation_rows<'a>(
    instance: &'a Instance,
    lists: bool,
) -> impl Iterator<Item = (Operation<'a>, [Value<'a>; 22])> + Clone {
    let clock = Clock::new(instance);
    let name = |machine: MachineId| instance.plant().machine_names.get(machine.0);
    let resources = Lists::new(instance, !lists);
    let lists = lists
        && instance.machines().all(|machine| !machine.name().contains(['|', '[', '{']) && machine.name().len() < 200);
    let has_own_ids = !ids_are_steps(instance);
    let row = move |operation: Operation<'a>, durations: &[(MachineId, Time)], is_first: bool| {
        let (job, fixed) = (operation.job(), operation.fixed());
        let planned = operation.planned();
        let mut row = [
            job.name().into(),
            Value::Count(operation.step() as i64 + 1),
            operation.name().into(),
            durations.iter().map(|entry| name(entry.0)).collect::<Vec<_>>().join(" | ").into(),
            Value::exact_length(clock, durations[0].1),
            (operation.lag() > 0).then(|| Value::exact_length(clock, operation.lag())).into(),
            (!operation.is_pausable()).then_some("no").into(),
            operation.family().filter(|&own| Some(own) != job.family()).into(),
            fixed.map(|fixed| name(fixed.machine)).into(),
            fixed.map(|fixed| Value::exact_moment(clock, fixed.start)).into(),
            fixed.and_then(|fixed| fixed.end).map(|end| Value::exact_moment(clock, end)).into(),
            operation.release().map(|release| Value::exact_moment(clock, release)).into(),
            operation.deadline().map(|deadline| Value::exact_moment(clock, deadline)).into(),
            resources.spell(operation.fixed_resources()),
            operation.external_id().filter(|_| has_own_ids).into(),
            (operation.lots() != 1).then(|| Value::Count(operation.lots())).into(),
            operation.max_wait().map(|wait| Value::exact_length(clock, wait)).into(),
            (operation.size() != 1).then(|| Value::Count(operation.size())).into(),
            planned.map(|planned| name(planned.machine)).into(),
            planned.map(|planned| Value::exact_moment(clock, planned.start)).into(),
            planned.filter(|planned| planned.frozen).map(|_| "yes").into(),
            resources.spell(operation.planned_resources()),
        ];
        if !is_first {
            row[LAG..].fill(Value::Empty);
        }
        (operation, row)
    };
    instance.jobs().flat_map(Job::operations).flat_map(move |operation| {
        let runs = operation.durations().chunk_by(|left, right| left.1 == right.1);
        let runs: Vec<_> = runs.flat_map(|run| run.chunks(if lists { LONGEST_LIST } else { 1 })).collect();
        runs.into_iter().enumerate().map(move |(index, run)| row(operation, run, index == 0))
    })
}
