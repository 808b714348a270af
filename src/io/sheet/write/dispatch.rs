//! A schedule as a dispatch list: what each machine does, in order.

use alloc::string::String;
use alloc::vec::Vec;

use super::book::Book;
use super::further::Further;
use super::layout::{Purpose, Value};
use super::list::{HEADERS, JOB_HEADERS, List};
use super::{answers, changes, delimited, front, hand_out, tasks};
use crate::error::ensure;
use crate::io::sheet::Listing;
use crate::{Instance, Objective, Placement, Plan, Result, Time};

/// A schedule as CSV: a row an operation, machine by machine. An invalid schedule is refused.
pub fn dispatch_csv(instance: &Instance, schedule: &[Placement]) -> Result<Vec<u8>> {
    plan_csv(&Plan::of_placements(instance, schedule)?)
}

/// Like [`dispatch_csv`], for a plan. Where its instance has needs or deadlines, four columns follow for those.
/// [`HandOut::csv`] adds more.
pub fn plan_csv(plan: &Plan) -> Result<Vec<u8>> {
    let list = List::new(plan)?;
    delimited::table(list.clock, Purpose::Showing, &list.csv_headers(), list.rows())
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
/// [`HandOut::workbook`] adds more.
pub fn plan_workbook(plan: &Plan, objectives: &[Objective], front: &[&[i64]], picked: usize) -> Result<Vec<u8>> {
    let list = List::new(plan)?;
    let mut book = Book::new(list.clock, Purpose::Showing);
    book.table(LIST_SHEET, &HEADERS, list.rows())?;
    add_overview(&mut book, &list, objectives, front, picked)?;
    book.finish()
}

/// The sheet that is read when a workbook comes back.
pub const LIST_SHEET: &str = "Dispatch list";

/// The sheets that follow the dispatch list in every workbook.
fn add_overview(
    book: &mut Book,
    list: &List<'_>,
    objectives: &[Objective],
    front: &[&[i64]],
    picked: usize,
) -> Result<()> {
    ensure!(picked < front.len(), BadIndex, "there is no point with index {picked}; there are {}", front.len());
    let fits = !objectives.is_empty() && front.iter().all(|point| point.len() == objectives.len());
    ensure!(fits, InvalidConfig, "each point needs one value for each objective");
    let weighted = list.instance.jobs().any(|job| job.weight() != 1);
    book.table("Jobs", &JOB_HEADERS, list.instance.jobs().map(|job| list.job_row(job, weighted)))?;
    front::add_sheet(book, list.clock, objectives, front, picked)?;
    tasks::add_sheet(book, list.plan, &list.checked)
}

/// A plan as it goes to the shop floor, and comes back as a [`DispatchList`](crate::io::sheet::DispatchList).
///
/// Its files begin with the columns and sheets of [`plan_csv`] and [`plan_workbook`]. Further columns have each
/// operation's id, latest start and load, room to report progress, and the planner's own columns. Further sheets
/// have what changed, why orders are late, the machines' loads, and a page to print for each machine.
#[derive(Debug)]
pub struct HandOut<'a> {
    pub(super) list: List<'a>,
    pub(super) title: String,
    pub(super) listing: Option<&'a Listing>,
    pub(super) buffer: Time,
    pub(super) limits: &'a [(Objective, i64)],
}

impl<'a> HandOut<'a> {
    /// The hand-out of a plan, with the title that its pages carry. An invalid plan is refused.
    pub fn new(plan: &'a Plan, title: &str) -> Result<Self> {
        Ok(Self { list: List::new(plan)?, title: title.into(), listing: None, buffer: 0, limits: &[] })
    }

    /// Shows the planner's own columns, from the job list that the plan's instance was read from.
    pub fn set_listing(&mut self, listing: &'a Listing) {
        self.listing = Some(listing);
    }

    /// What the latest starts keep to, as for [`Plan::latest_starts`]. The default is no buffer and no limits.
    pub fn set_margins(&mut self, buffer: Time, limits: &'a [(Objective, i64)]) {
        self.buffer = buffer;
        self.limits = limits;
    }

    /// The dispatch list as CSV. Its columns depend on the instance and the listing, and not on the plan.
    pub fn csv(&self) -> Result<Vec<u8>> {
        let further = Further::new(self)?;
        let headers = self.list.csv_headers();
        let rows = self.rows(headers.len(), &further);
        delimited::table(self.list.clock, Purpose::Showing, &[headers, further.headers()].concat(), rows.iter())
    }

    /// An `.xlsx` workbook. `front` has each point's values of `objectives`, and the plan is the one at `picked`.
    pub fn workbook(&self, objectives: &[Objective], front: &[&[i64]], picked: usize) -> Result<Vec<u8>> {
        let further = Further::new(self)?;
        let mut book = Book::new(self.list.clock, Purpose::Showing);
        let headers = [&HEADERS[..], &further.headers()].concat();
        book.table(LIST_SHEET, &headers, self.rows(HEADERS.len(), &further).iter())?;
        add_overview(&mut book, &self.list, objectives, front, picked)?;
        if let Some(changes) = &further.changes {
            changes::add_sheet(&mut book, &self.list, changes)?;
        }
        answers::add_sheets(&mut book, &self.list)?;
        hand_out::add_sheets(&mut book, self, &further)?;
        book.finish()
    }

    /// The first `kept` columns that every list has, and the further ones.
    fn rows<'s>(&'s self, kept: usize, further: &Further<'s>) -> Vec<Vec<Value<'s>>> {
        let rows = self.list.rows().zip(&self.list.by_machine);
        rows.map(|(row, placement)| row.into_iter().take(kept).chain(further.row(placement)).collect()).collect()
    }
}
