//! Which of `auto`'s methods work on a problem, by its features and its size.
//!
//! Each shop has one method that goes through the placement rule alone, and so supports everything: iterated greedy
//! in a flow shop, and elsewhere annealing that is scored exactly. The table lists those that run beside it.
//! Under the [further rules](crate::shop::Context::further_rule), every shop has the [list search](super::list).

use core::ops::RangeInclusive;

use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::shop::accelerated::Network;

/// Up to this many tasks, the searches take care to be able to reach every schedule.
pub(super) const TINY: usize = 32;
/// From this many tasks on, one pass over a schedule costs as much as many moves.
pub(super) const LARGE: usize = 512;
/// From this many tasks on, one pass takes so long that each is a slice of its own.
pub(super) const HUGE: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// A search among the priority rules.
    RuleTuning,
    /// Tabu search and path relinking, for a maximum in a job or hybrid flow shop.
    Tabu,
    /// Departures from a priority rule, for a job shop's makespan.
    Discrepancies,
    /// Annealing with relaxed precedence, in a job or hybrid flow shop.
    RelaxedAnnealing,
    /// Annealing on the order in which jobs enter a hybrid flow shop.
    OrderAnnealing,
    /// Annealing on a flow shop's order, with moves of whole batches.
    BatchAnnealing,
    /// Iterated greedy on Taillard's acceleration, where the flow shop is the textbook one.
    MakespanGreedy,
    /// A population of justified lists, for the makespan under the further rules.
    Justification,
    /// Annealing on a list that is scored as a network, under processes.
    Network,
}

struct Row {
    method: Method,
    /// `None` for a method that goes through the placement rule alone.
    supports: Option<Features>,
    tasks: RangeInclusive<usize>,
    pays: fn(&Problem) -> bool,
}

/// A fair schedule is no longer than this many times the longest job and the mean load together.
const SPAN_MARGIN: f64 = 2.0;
const ANY: usize = usize::MAX;
const ADDITIVE: Option<Features> = Some(Features::ADDITIVE);
const CLOCKED: Option<Features> = Some(Features::CLOCKED);
/// Those under which the jobs ahead of a change in a flow shop's order stay as they are.
const IN_ORDER: Option<Features> =
    Some(Features::of(&[Features::CLOCKED, Features::CLOSED_MACHINES, Features::NO_WAIT, Features::BLOCKING]));
/// Those under which no machine pauses, sets up or shares its time, so that time can be mirrored.
const UNPAUSED: Option<Features> = Some(Features::of(&[
    Features::ADDITIVE,
    Features::TASK_RELEASES,
    Features::DEADLINES,
    Features::ASSEMBLIES,
    Features::RESOURCES,
]));

const TABLE: &[Row] = &[
    Row { method: Method::RuleTuning, supports: None, tasks: LARGE..=ANY, pays: always },
    Row {
        method: Method::Discrepancies,
        supports: Some(Features::CALENDARS),
        tasks: 4 * LARGE..=HUGE,
        pays: is_textbook,
    },
    Row { method: Method::Tabu, supports: CLOCKED, tasks: 0..=ANY, pays: always },
    Row { method: Method::RelaxedAnnealing, supports: CLOCKED, tasks: 128..=ANY, pays: is_plant },
    Row { method: Method::RelaxedAnnealing, supports: CLOCKED, tasks: LARGE..=ANY, pays: always },
    Row { method: Method::OrderAnnealing, supports: ADDITIVE, tasks: 0..=1 << 17, pays: decodes_quickly },
    Row { method: Method::OrderAnnealing, supports: None, tasks: 0..=127, pays: always },
    Row { method: Method::OrderAnnealing, supports: CLOCKED, tasks: 0..=ANY, pays: is_textbook_and_quick },
    Row { method: Method::BatchAnnealing, supports: IN_ORDER, tasks: 2 * TINY..=ANY, pays: has_calendars_or_batches },
    Row { method: Method::MakespanGreedy, supports: ADDITIVE, tasks: 0..=1 << 16, pays: always },
    Row { method: Method::Justification, supports: UNPAUSED, tasks: 2..=4 * LARGE, pays: has_resources },
    Row { method: Method::Network, supports: Some(Network::FEATURES), tasks: TINY + 1..=4 * LARGE, pays: always },
];

fn always(_: &Problem) -> bool {
    true
}

/// Whether more than additions time the work. Machines that close only long after it is done do not count.
pub(super) fn is_plant(problem: &Problem) -> bool {
    let longest_job = (0..problem.jobs.len()).map(|job| problem.jobs[job].ready + problem.work(job)).max().unwrap_or(0);
    let mean_load = problem.mean_duration * problem.tasks.len() as f64 / problem.machines.len() as f64;
    let span = (SPAN_MARGIN * (longest_job as f64 + mean_load)).min(problem.horizon as f64) as Time;
    let closes = |choice: usize| problem.calendar(choice).open_before(span) < span;
    !problem.features.within(Features::of(&[Features::ADDITIVE, Features::CALENDARS]))
        || (0..problem.choices.len()).any(closes)
}

fn is_textbook(problem: &Problem) -> bool {
    !is_plant(problem)
}

fn is_textbook_and_quick(problem: &Problem) -> bool {
    is_textbook(problem) && problem.choices.len() <= 1 << 17
}

/// Without resources, annealing alone does better.
fn has_resources(problem: &Problem) -> bool {
    problem.resources().is_some()
}

/// An order is decoded at one go, which must not take more than some milliseconds.
fn decodes_quickly(problem: &Problem) -> bool {
    problem.choices.len() <= 1 << 19
}

/// Where most jobs have a family of their own, there are no batches, and the vector path is faster.
fn has_calendars_or_batches(problem: &Problem) -> bool {
    let has_batches = problem.features.has(Features::SETUPS) && 2 * problem.families <= problem.jobs.len();
    problem.sequenced_jobs() > 8 && (has_batches || problem.features.has(Features::CALENDARS))
}

impl Method {
    pub fn suits(self, problem: &Problem) -> bool {
        TABLE.iter().any(|row| {
            row.method == self
                && row.supports.is_none_or(|supported| problem.features.within(supported))
                && row.tasks.contains(&problem.tasks.len())
                && (row.pays)(problem)
        })
    }
}
