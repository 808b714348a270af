//! Dispatch lists read back: ours, edited by hand, or the plant's own.

mod headers;
mod matching;
mod moments;
mod plans;
mod rows;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use moments::Timing;
pub use plans::ListOrder;
use rows::Reading;

use super::value::Ratio;
use super::{Options, tables};
use crate::error::{ensure, error};
use crate::{Instance, MachineId, OperationId, Progress, ResourceId, Result, Time, WorkStatus};

/// A plan as a table, with a row an operation: its job, step, machine and start, and what has been done of it.
///
/// Only the job is always needed. Without starts the list gives each machine's order, and without machines it only
/// reports progress. Its methods take the instance that it was read for, or one [refined](Instance::refined) from it
/// or replanned; times are rounded to that instance's ticks.
///
/// ```
/// use shopfront::io::sheet::{self, DispatchList, Options};
///
/// let orders = "Order,Op,Machine,Hours\nA,10,Mill,4\nA,20,Mill,6\n";
/// let instance = sheet::read(&[("orders.csv", orders.as_bytes())], &Options::new())?.builder.finish()?;
///
/// let booked = "Order,Op,Machine,Start\nA,10,Mill,1\nA,20,Mill,5\n";
/// let list = DispatchList::read("booked.csv", booked.as_bytes(), &instance, &Options::new())?;
/// assert_eq!(list.plan(&instance)?.check()?.value(&"makespan".parse()?)?, 11);
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Debug)]
pub struct DispatchList {
    /// In the order of the rows.
    bookings: Vec<Booking>,
    /// By operation: what is reported of it, and the row that names it.
    reports: Vec<Report>,
    places: Vec<Option<String>>,
    ticks_per_unit: i64,
    notes: Vec<String>,
}

/// Where and when a row puts an operation. Times are in units since tick 0.
#[derive(Debug)]
struct Booking {
    operation: OperationId,
    /// Out of range if the instance has no machine of that name.
    machine: MachineId,
    position: Option<f64>,
    start: Option<Ratio>,
    end: Option<Ratio>,
    /// Whether it had begun when we wrote the list.
    was_fixed: bool,
    resources: Vec<ResourceId>,
    setup: Option<(Ratio, Ratio)>,
    setup_resources: Vec<ResourceId>,
}

/// [`Progress`], in units since tick 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Report {
    status: Option<WorkStatus>,
    machine: Option<MachineId>,
    start: Option<Ratio>,
    end: Option<Ratio>,
    remaining: Option<Ratio>,
}

fn ticks(instance: &Instance, units: Ratio) -> Time {
    units.times(instance.ticks_per_unit()).rounded()
}

impl DispatchList {
    /// Reads a CSV file or a workbook. Of the `options` it uses `dates`, `decimal` and `encoding`.
    ///
    /// Rows whose job or step `instance` lacks are left out, with a note.
    pub fn read(name: &str, bytes: &[u8], instance: &Instance, options: &Options) -> Result<Self> {
        let spelling = Options {
            order: options.order,
            bare: options.bare,
            mark: options.mark,
            encoding: options.encoding,
            ..Options::new()
        };
        let tables = tables::load(&[(name, bytes)], &spelling)?;
        let sheets = headers::sheets(&tables, instance).map_err(|error| error.at(name))?;
        let mut reading = Reading::new(instance, Timing::new(instance, &spelling, &sheets)?)?;
        sheets.iter().try_for_each(|sheet| reading.read(sheet))?;
        let mut list = reading.finish();
        let names_any = list.places.iter().any(Option::is_some);
        ensure!(names_any, InvalidSchedule, "{name}: none of its jobs is in this instance; jobs are matched by name");
        if let Some(machine) = list.contradicting_position().and_then(|id| instance.machine(id)) {
            let machine = machine.name();
            list.notes
                .push(format!("  the positions on {machine} are not in the order of the starts; the starts count"));
        }
        list.notes = list.notes.iter().map(|note| error!(Syntax, "{note}").message().into()).collect();
        Ok(list)
    }

    /// Lines for the user: the columns used, and the rows left out. They are safe to print.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The file and row that name an operation, such as `dispatch.csv, row 7`.
    pub fn place(&self, operation: OperationId) -> Option<&str> {
        self.places.get(operation.index())?.as_deref()
    }

    /// The ticks per unit that hold its times, a multiple of those of the instance it was read for.
    pub fn ticks_per_unit(&self) -> i64 {
        self.ticks_per_unit
    }

    /// Whether it has starts, and not only each machine's order.
    pub fn has_starts(&self) -> bool {
        self.bookings.iter().any(|booking| booking.start.is_some())
    }

    /// What it reports: status, actual start and end, and remaining time.
    pub fn progress(&self, instance: &Instance) -> Vec<(OperationId, Progress)> {
        let reported = instance.operations().zip(&self.reports).filter(|(_, report)| **report != Report::default());
        let progress = |report: &Report| {
            let [start, end, remaining] =
                [report.start, report.end, report.remaining].map(|units| Some(ticks(instance, units?)));
            Progress { status: report.status, machine: report.machine, start, end, remaining }
        };
        reported.map(|(operation, report)| (operation.id(), progress(report))).collect()
    }
}
