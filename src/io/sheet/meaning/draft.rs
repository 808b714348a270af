//! A plant whose times are not yet ticks.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::calendar::{CalendarDraft, Owner};
use super::names::Names;
use super::times::{Figure, Stamp};
use crate::io::sheet::value::Ratio;
use crate::io::sheet::words::Status;
use crate::model::Place;
use crate::{ResourceId, Shop, Transfer};

#[derive(Debug, Default)]
pub struct Draft {
    pub shop: Option<Shop>,
    pub transfer: Transfer,
    pub now: Option<Stamp>,
    pub machines: Vec<MachineDraft>,
    pub machine_names: Names,
    /// The table that lists all machines, if there is one.
    pub machine_list: Option<String>,
    /// The machines that a stage's folded name stands for.
    pub stages: HashMap<String, Vec<u32>>,
    /// How many machines a table gives the work centre with this folded name.
    pub places: HashMap<String, usize>,
    /// Sets of machines, and the set that each text seen so far names.
    pub groups: Vec<Vec<u32>>,
    pub group_of: HashMap<String, u32>,
    pub resources: Vec<ResourceDraft>,
    pub resource_names: Names,
    /// A job without operations has been left out.
    pub jobs: Vec<JobDraft>,
    pub job_names: Names,
    /// The jobs that a folded name stands for beside their own names: an order of several parts, or a row's id.
    pub jobs_of: HashMap<String, Vec<u32>>,
    /// The jobs and operations that are to be planned.
    pub planned_jobs: usize,
    pub operations: usize,
    /// Also their ids.
    pub operation_names: Names,
    /// Whether operations without a number get their position as their id, since others may be left out.
    pub counts_steps: bool,
    /// The jobs whose one lag stands for those between their steps.
    pub lags_between: HashSet<u32>,
    /// Whether a lag after a job's last step only keeps back the jobs that wait for it.
    pub is_last_lag_idle: bool,
    pub families: Names,
    pub has_family_column: bool,
    pub agents: Names,
    /// Those of every machine that has none of its own for the two families.
    pub common_changeovers: Changeovers,
}

/// Each from one family to another.
#[derive(Debug, Default)]
pub struct Changeovers {
    pub setups: Vec<(u32, u32, Stamp)>,
    pub forbidden: Vec<(u32, u32)>,
}

#[derive(Debug, Default)]
pub struct MachineDraft {
    pub calendar: CalendarDraft,
    pub changeovers: Changeovers,
    pub ready: Option<Stamp>,
    pub initial_family: Option<u32>,
    pub rate: Option<Ratio>,
    pub batch: Option<Ratio>,
    pub is_unlimited: bool,
    /// For work that has a quantity and no time of its own.
    pub speed: Option<Figure>,
    pub efficiency: Option<Ratio>,
    /// How many people it takes beside those that its needs name.
    pub crew: Option<i64>,
    pub needs: Vec<NeedDraft>,
    pub setup_needs: Vec<NeedDraft>,
}

#[derive(Debug, Default)]
pub struct ResourceDraft {
    pub capacity: Option<i64>,
    pub calendar: CalendarDraft,
    pub is_tool: bool,
}

/// The resources to choose from, and the amount.
pub type NeedDraft = (Vec<ResourceId>, i64);

#[derive(Debug, Default)]
pub struct JobDraft {
    /// The row that first names it.
    pub row: u32,
    pub product: Option<String>,
    pub quantity: Option<Ratio>,
    pub release: Option<Stamp>,
    pub due: Option<Stamp>,
    pub deadline: Option<Stamp>,
    pub weight: Option<i64>,
    pub agent: Option<u32>,
    pub family: Option<u32>,
    pub operations: Vec<OperationDraft>,
    /// Whether some operation of it is to be planned.
    pub is_planned: bool,
}

/// Times that add up, though they may be in different units.
pub type Sum = [Option<Stamp>; 3];

/// A group of machines, and the duration on any of them.
pub type Choice = (u32, Sum);

#[derive(Debug, Default)]
pub struct OperationDraft {
    /// Its row's index among the entries.
    pub entry: u32,
    /// A job's operations are done in this order, and else in that of their rows.
    pub step: f64,
    /// Its number as it was written, and in the end its id.
    pub id: Option<u32>,
    pub status: Option<Status>,
    /// Empty if it is left out.
    pub choices: Vec<Choice>,
    pub lag: Sum,
    pub name: Option<u32>,
    pub family: Option<u32>,
    /// From a column that holds either the job's family or each operation's.
    pub row_family: Option<u32>,
    pub pausable: Option<bool>,
    pub fixed: Option<Box<(u32, Stamp, Option<Stamp>)>>,
    pub terms: Option<Box<TermsDraft>>,
}

/// What few operations have.
#[derive(Debug, Default)]
pub struct TermsDraft {
    pub release: Option<Stamp>,
    pub deadline: Option<Stamp>,
    pub after: Vec<u32>,
    pub needs: Vec<NeedDraft>,
    /// How many people it takes, where its row names none.
    pub crew: Option<i64>,
    pub names_people: bool,
    pub held: Option<Vec<ResourceId>>,
    pub lots: Option<i64>,
    pub max_wait: Option<Stamp>,
    pub size: Option<Ratio>,
    /// Its machine and its start in the old plan, and whether it is frozen.
    pub planned: Option<(u32, Stamp, bool)>,
    pub planned_resources: Vec<ResourceId>,
    pub actual_start: Option<Stamp>,
    pub actual_end: Option<Stamp>,
    pub remaining: Option<Sum>,
}

impl OperationDraft {
    pub fn terms(&mut self) -> &mut TermsDraft {
        self.terms.get_or_insert_default()
    }
}

impl JobDraft {
    /// Its own family, or else the one that all its rows agree on.
    pub fn family(&self) -> Option<u32> {
        let mut listed = self.operations.iter().filter_map(|operation| operation.row_family);
        self.family.or_else(|| listed.next().filter(|&first| listed.all(|other| other == first)))
    }
}

impl Draft {
    pub fn calendar(&mut self, owner: Owner) -> &mut CalendarDraft {
        match owner {
            Owner::Machine(machine) => &mut self.machines[machine as usize].calendar,
            Owner::Resource(resource) => &mut self.resources[resource.index()].calendar,
        }
    }

    /// The calendars of all machines and resources, each with whose it is.
    pub fn calendars(&mut self) -> impl Iterator<Item = (Place<'_>, &mut CalendarDraft)> {
        let machines = self.machines.iter_mut().map(|machine| &mut machine.calendar);
        let resources = self.resources.iter_mut().map(|resource| &mut resource.calendar);
        let places =
            self.machine_names.iter().map(Place::Machine).chain(self.resource_names.iter().map(Place::Resource));
        places.zip(machines.chain(resources))
    }

    /// The machines that "all" stands for. A subcontractor does not keep the plant's hours.
    pub fn own_machines(&self) -> Vec<u32> {
        (0..).zip(&self.machines).filter(|entry| !entry.1.is_unlimited).map(|entry| entry.0).collect()
    }

    pub fn machines_of<'a>(&'a self, operation: &'a OperationDraft) -> impl Iterator<Item = u32> + Clone + 'a {
        operation.choices.iter().flat_map(|choice| &self.groups[choice.0 as usize]).copied()
    }
}
