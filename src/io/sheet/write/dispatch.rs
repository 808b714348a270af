//! A schedule as a dispatch list: what each machine does, in order.

use alloc::string::{String, ToString};
use alloc::vec::Vec;

use rust_xlsxwriter::{Chart, ChartMarker, ChartMarkerType, ChartSolidFill, ChartType};

use super::book::{Book, unwritable};
use super::layout::{Purpose, Value};
use super::{delimited, tasks};
use crate::error::ensure;
use crate::io::sheet::Clock;
use crate::{
    CheckedSchedule, Instance, Job, Measure, Objective, Placement, Plan, Resource, ResourceId, Result, Time, fallible,
};

const HEADERS: [&str; 18] = [
    "Machine",
    "Position",
    "Job",
    "Step",
    "Operation?",
    "Family?",
    "Setup?",
    "Setup start?",
    "Start",
    "End",
    "Duration",
    "Due?",
    "Job late by?",
    "Fixed?",
    "Resources?",
    "Setup resources?",
    "Setup end?",
    "Deadline missed by?",
];
/// The columns of a CSV file for an instance without needs and deadlines.
const PLAIN_COLUMNS: usize = 14;
const JOB_HEADERS: [&str; 11] = [
    "Job",
    "Agent?",
    "Weight?",
    "Release?",
    "Start",
    "End",
    "Due?",
    "Lateness?",
    "Late?",
    "Deadline?",
    "Deadline missed by?",
];

/// A schedule as CSV: a row an operation, machine by machine. An invalid schedule is refused.
pub fn dispatch_csv(instance: &Instance, schedule: &[Placement]) -> Result<Vec<u8>> {
    plan_csv(&Plan::of_placements(instance, schedule)?)
}

/// Like [`dispatch_csv`], for a plan. Where its instance has needs or deadlines, four columns follow for those.
pub fn plan_csv(plan: &Plan) -> Result<Vec<u8>> {
    let list = List::new(plan)?;
    let instance = plan.instance();
    let has_deadlines = instance.operations().any(|operation| instance.plant().latest_end(operation.id()).is_some());
    // Programs read this file, so its columns do not depend on the schedule.
    let headers = HEADERS.map(|header| header.trim_end_matches('?'));
    let columns = if instance.needs_resources() || has_deadlines { headers.len() } else { PLAIN_COLUMNS };
    delimited::table(list.clock, Purpose::Showing, &headers[..columns], list.rows())
}

/// An `.xlsx` workbook with a schedule's dispatch list, its jobs with their lateness, and the front with a chart.
///
/// `front` has each point's values of `objectives`, and `schedule` is that of the point at index `picked`.
pub fn dispatch_workbook(
    instance: &Instance,
    schedule: &[Placement],
    objectives: &[Objective],
    front: &[&[i64]],
    picked: usize,
) -> Result<Vec<u8>> {
    plan_workbook(&Plan::of_placements(instance, schedule)?, objectives, front, picked)
}

/// Like [`dispatch_workbook`], for a plan. A further sheet has a list for each resource that it uses.
pub fn plan_workbook(plan: &Plan, objectives: &[Objective], front: &[&[i64]], picked: usize) -> Result<Vec<u8>> {
    ensure!(picked < front.len(), BadIndex, "there is no point with index {picked}; there are {}", front.len());
    let fits = !objectives.is_empty() && front.iter().all(|point| point.len() == objectives.len());
    ensure!(fits, InvalidConfig, "each point needs one value for each objective");
    let instance = plan.instance();
    let list = List::new(plan)?;
    let mut book = Book::new(list.clock, Purpose::Showing);
    book.table("Dispatch list", &HEADERS, list.rows())?;
    let weighted = instance.jobs().any(|job| job.weight() != 1);
    book.table("Jobs", &JOB_HEADERS, instance.jobs().map(|job| list.job_row(job, weighted)))?;
    add_front(&mut book, list.clock, objectives, front, picked)?;
    tasks::add_sheet(&mut book, plan, &list.checked)?;
    book.finish()
}

struct List<'a> {
    plan: &'a Plan,
    instance: &'a Instance,
    clock: Clock,
    checked: CheckedSchedule,
    by_machine: Vec<Placement>,
}

impl<'a> List<'a> {
    fn new(plan: &'a Plan) -> Result<Self> {
        let instance = plan.instance();
        let checked = plan.check()?;
        let mut by_machine = fallible::copied(plan.placements())?;
        // Stable, since operations that tie are listed in the order they run.
        by_machine.sort_by_key(|placement| (placement.machine, placement.start, placement.end));
        Ok(Self { plan, instance, clock: Clock::new(instance), checked, by_machine })
    }

    fn names(&self, resources: &[ResourceId]) -> Value<'a> {
        let names = resources.iter().filter_map(|&id| self.instance.resource(id)).map(Resource::name);
        (!resources.is_empty()).then(|| names.collect::<Vec<_>>().join(", ")).into()
    }

    fn overrun(&self, ticks: Time) -> Value<'a> {
        (ticks > 0).then(|| Value::shown(self.clock, ticks)).into()
    }

    fn due(&self, job: Job<'_>) -> Value<'a> {
        job.due().map(|due| Value::shown_moment(self.clock, due).into_end()).into()
    }

    fn rows(&self) -> impl Iterator<Item = [Value<'a>; 18]> + Clone {
        let (length, moment) = (|ticks| Value::shown(self.clock, ticks), |tick| Value::shown_moment(self.clock, tick));
        self.by_machine.iter().enumerate().filter_map(move |(index, placement)| {
            let (operation, machine) =
                (self.instance.operation(placement.operation)?, self.instance.machine(placement.machine)?);
            let (job, setup) = (operation.job(), self.checked.setup(operation.id()));
            let setter = setup.map_or(&[][..], |_| self.plan.setup_resources(operation.id()));
            let first = self.by_machine.partition_point(|other| other.machine < placement.machine);
            Some([
                machine.name().into(),
                Value::Count((index - first + 1) as i64),
                job.name().into(),
                Value::Count(operation.step() as i64 + 1),
                operation.name().into(),
                operation.family().into(),
                setup.map(|setup| length(setup.ticks)).into(),
                setup.map(|setup| moment(setup.start)).into(),
                moment(placement.start),
                moment(placement.end),
                self.instance.plant().duration_on(operation.id(), machine.id()).map(length).into(),
                self.due(job),
                self.plan.lateness(job.id()).filter(|&lateness| lateness > 0).map(length).into(),
                operation.fixed().map(|_| "yes").into(),
                self.names(self.plan.resources(operation.id())),
                self.names(setter),
                setup.filter(|_| !setter.is_empty()).map(|setup| moment(setup.end)).into(),
                self.overrun(operation.overrun(placement.end)),
            ])
        })
    }

    fn job_row(&self, job: Job<'a>, weighted: bool) -> [Value<'a>; 11] {
        let (moment, lateness) = (|tick| Value::shown_moment(self.clock, tick), self.plan.lateness(job.id()));
        let first = job.operation(0).and_then(|operation| self.checked.placement(operation.id()));
        [
            job.name().into(),
            job.agent().into(),
            weighted.then(|| Value::Count(job.weight())).into(),
            (job.release() != 0).then(|| moment(job.release())).into(),
            first.map(|first| moment(first.start)).into(),
            self.checked.completion(job.id()).map(moment).into(),
            self.due(job),
            lateness.map(|lateness| Value::shown(self.clock, lateness)).into(),
            lateness.map(|lateness| if lateness > 0 { "yes" } else { "no" }).into(),
            job.deadline().map(moment).into(),
            self.overrun(self.plan.overrun(job.id())),
        ]
    }
}

fn add_front(book: &mut Book, clock: Clock, objectives: &[Objective], front: &[&[i64]], picked: usize) -> Result<()> {
    const SHEET: &str = "Front";
    let names: Vec<String> = objectives.iter().map(ToString::to_string).collect();
    let headers: Vec<&str> = ["Point"].into_iter().chain(names.iter().map(String::as_str)).chain(["Chosen"]).collect();
    let value = |(objective, &value): (&Objective, &i64)| match objective.measure() {
        Measure::TardyJobs | Measure::Cost => Value::Count(value),
        _ => Value::shown(clock, value),
    };
    let rows = front.iter().enumerate().map(|(index, point)| {
        let (number, chosen) = (Value::Count(index as i64 + 1), (index == picked).then_some("yes").into());
        [number].into_iter().chain(objectives.iter().zip(*point).map(value)).chain([chosen]).collect::<Vec<_>>()
    });
    let sheet = book.table(SHEET, &headers, rows)?;

    // A lone objective is drawn against the point's number.
    let (across, up) = if objectives.len() > 1 { (1, 2) } else { (0, 1) };
    let mut chart = Chart::new(ChartType::Scatter);
    let series = [
        ("Front", 1, front.len(), ChartMarkerType::Circle, 7, 0x0072b2),
        ("Chosen", picked + 1, picked + 1, ChartMarkerType::Diamond, 12, 0xd55e00),
    ];
    for (name, first, last, shape, size, colour) in series {
        let cells = |column: u16| (SHEET, first as u32, column, last as u32, column);
        let mut marker = ChartMarker::new();
        marker.set_type(shape).set_size(size).set_format(ChartSolidFill::new().set_color(colour));
        chart.add_series().set_name(name).set_categories(cells(across)).set_values(cells(up)).set_marker(&marker);
    }
    chart.title().set_name("Lower is better");
    chart.x_axis().set_name((SHEET, 0, across));
    chart.y_axis().set_name((SHEET, 0, up));
    sheet.insert_chart(1, headers.len() as u16 + 1, chart.set_width(720).set_height(440)).map_err(unwritable)?;
    Ok(())
}
