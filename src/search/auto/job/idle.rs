//! The part of annealing's state that is idle time. Unless the criteria reward waiting, it does nothing.
//!
//! The state is a ceiling on completions and a few pinned ones; the [`Idler`] finds the rest for each graph.

use crate::memory::Memory;
use crate::model::Time;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::between;
use crate::search::auto::goal::Goal;
use crate::search::auto::portfolio::TINY;
use crate::shop::Context;
use crate::shop::disjunctive::{Graph, Idler, Waits};

/// The share of turns that leave the move to the critical tree, and of the others that make way for an early job.
const PASSES: f64 = 0.3;
const RELIEFS: f64 = 0.85;
/// The share of changes of idle time that move the ceiling and not a pin. A tiny shop's last points need pins.
const CEILINGS: f64 = 0.9;
const CEILINGS_IF_TINY: f64 = 0.4;
/// The share of a tiny shop's coolings that begin with every completion pinned.
const PINNED_STARTS: f64 = 0.3;

/// A change on trial, with what it replaced.
enum Change {
    Ceiling(Time),
    Pin(usize, Option<Time>),
}

pub(super) enum Proposal {
    /// The idle time has been changed, on trial.
    Retimed,
    /// This task keeps an early job from waiting longer.
    Relieve(u32),
}

pub(super) struct IdleTime {
    idler: Idler,
    wanted: bool,
    waits: Waits,
    change: Option<Change>,
    /// The tasks timed so far.
    work: u64,
}

impl IdleTime {
    pub fn new(context: &Context, memory: &mut Memory) -> Self {
        Self {
            idler: Idler::new(context, memory),
            wanted: context.criteria.rewards_waiting(),
            waits: Waits { ceiling: 0, slopes: Default::default() },
            change: None,
            work: 0,
        }
    }

    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.wanted
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    /// Starts from about the idle time of `solution`, and now and then from just that. Returns the values.
    pub fn begin(
        &mut self,
        graph: &Graph<'_>,
        earliest: &Point,
        goal: &Goal,
        solution: &[u32],
        rng: &mut Rng,
    ) -> Point {
        if self.wanted {
            let held = self.idler.score_holds(graph, earliest, solution);
            self.waits = Waits { ceiling: self.ceiling(graph, &held), slopes: goal.slopes(&held) };
            let pins = graph.tasks() <= TINY && rng.chance(PINNED_STARTS);
            for job in 0..graph.problem.jobs.len() {
                self.idler.pin(job, pins.then_some(self.idler.end(graph.last_task(job))));
            }
        }
        self.score(graph, earliest)
    }

    /// The ceiling that the schedule last scored, with values `point`, just touches.
    fn ceiling(&self, graph: &Graph<'_>, point: &Point) -> Time {
        let criteria = graph.context.criteria.list().iter().zip(point);
        let makespans = criteria.filter(|(criterion, _)| criterion.is_makespan()).map(|(_, &value)| value);
        let completions = (0..graph.problem.jobs.len()).map(|job| self.idler.end(graph.last_task(job)));
        makespans.max().or_else(|| completions.max()).unwrap_or(0).max(0)
    }

    /// The values of a timed graph with idle time.
    #[inline]
    pub fn score(&mut self, graph: &Graph<'_>, earliest: &Point) -> Point {
        if !self.wanted {
            return *earliest;
        }
        self.work += 3 * graph.tasks() as u64;
        self.idler.score(graph, earliest, &self.waits)
    }

    /// Writes the solution last scored.
    pub fn write(&self, graph: &Graph<'_>, solution: &mut [u32]) {
        self.idler.write(graph, solution);
    }

    /// Now and then takes the turn to propose something.
    #[inline]
    pub fn propose(&mut self, graph: &Graph<'_>, rng: &mut Rng) -> Option<Proposal> {
        if !self.wanted || rng.chance(PASSES) {
            return None;
        }
        let (job, latest) = (rng.below(graph.problem.jobs.len()), graph.context.criteria.latest_hold());
        let last = graph.last_task(job);
        if rng.chance(RELIEFS) {
            // Along the path that holds the job back in the latest schedule, any machine arc may be reversed.
            let (mut task, mut chosen, mut arcs) = (last, last, 0);
            while graph.is_task(task) && arcs < 32 {
                let (node, blocked) = (graph.node(task), self.idler.is_blocked(task));
                // The graph last scored may have been undone.
                let blocked = blocked && graph.is_task(node.next);
                task = if blocked { node.next } else { node.job_next };
                arcs += usize::from(blocked);
                chosen = if blocked && rng.below(arcs) == 0 { task } else { chosen };
            }
            return Some(Proposal::Relieve(chosen));
        }
        let reach = between(1.0, 4.0 * graph.problem.mean_duration, rng.unit()) as Time;
        let step = if rng.chance(0.5) { reach } else { -reach };
        self.change = Some(if rng.chance(if graph.tasks() <= TINY { CEILINGS_IF_TINY } else { CEILINGS }) {
            let ceiling = (self.waits.ceiling + step).clamp(0, latest);
            Change::Ceiling(core::mem::replace(&mut self.waits.ceiling, ceiling))
        } else {
            let pin = self.idler.pin(job, None);
            let moved = (pin.unwrap_or(self.idler.end(last)) + step).clamp(0, latest);
            self.idler.pin(job, (pin.is_none() || rng.chance(0.5)).then_some(moved));
            Change::Pin(job, pin)
        });
        Some(Proposal::Retimed)
    }

    /// Keeps or undoes the change on trial.
    #[inline]
    pub fn settle(&mut self, accepted: bool) {
        match self.change.take().filter(|_| !accepted) {
            Some(Change::Ceiling(ceiling)) => self.waits.ceiling = ceiling,
            Some(Change::Pin(job, pin)) => drop(self.idler.pin(job, pin)),
            None => {}
        }
    }

    /// Offers the run of points that the graph yields as the ceiling rises from the earliest makespan and as it
    /// falls, each way until `misses` points in a row are of no use. Strides grow while they are not.
    pub async fn sweep(&mut self, run: &mut Run, graph: &Graph<'_>, earliest: &Point, misses: u32) {
        if !self.wanted {
            return;
        }
        let (home, latest) = (self.waits.ceiling, graph.context.criteria.latest_hold());
        let finest = (home / 2048).max(1);
        for direction in [1, -1] {
            let (mut ceiling, mut missed) = (home, 0);
            for _ in 0..1024 {
                self.waits.ceiling = ceiling.clamp(0, latest);
                let point = self.score(graph, earliest);
                missed = if run.archive.offer(&point, |solution| self.write(graph, solution)) { 0 } else { missed + 1 };
                run.spend(1).await;
                if missed >= misses || !(0..=latest).contains(&ceiling) {
                    break;
                }
                ceiling += direction * (finest << (missed / 2));
            }
        }
        self.waits.ceiling = home;
    }
}
