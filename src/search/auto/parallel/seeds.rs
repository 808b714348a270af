//! First schedules: a priority rule orders the jobs, and each goes where it ends soon and wastes little.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::MachineState;
use crate::search::Run;
use crate::search::auto::priority::{self, Priorities, Rule};
use crate::shop::{Context, Shape};

/// How far down the order a machine may look for a job that suits it better.
const WINDOW: usize = 24;

/// How strictly an order is followed.
#[derive(Clone, Copy)]
struct Manner {
    /// How many ticks of a later end it is worth to save one of setup or of a slow machine.
    thrift: Time,
    /// How many places down the order it is worth to save a mean job's time.
    reach: f64,
}

const MANNERS: [Manner; 3] =
    [Manner { thrift: 0, reach: 0.0 }, Manner { thrift: 2, reach: 16.0 }, Manner { thrift: 6, reach: 128.0 }];

pub(super) struct Seeds<'a> {
    context: &'a Context,
    pub priorities: Priorities<'a>,
    order: Vec<u32>,
    /// The places in `order` of the jobs that wait. A job that is put off comes again, one order's length on.
    waiting: VecDeque<u32>,
    sequence: Vec<u32>,
    states: Vec<MachineState>,
    shortest: Vec<Time>,
}

impl<'a> Seeds<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        Self {
            context,
            priorities: Priorities::new(context, memory),
            order: memory.filled(problem.jobs.len(), 0),
            waiting: memory.empty(problem.jobs.len()).into(),
            sequence: memory.empty(problem.jobs.len()),
            states: memory.filled(problem.machines.len(), MachineState::default()),
            shortest: memory.generated(problem.jobs.len(), |job| problem.shortest(job)),
        }
    }

    pub async fn offer_all(&mut self, run: &mut Run) {
        for rule in priority::rules(self.context) {
            self.priorities.sort(rule, &mut self.order);
            for manner in MANNERS {
                self.dispatch(run, rule, manner).await;
            }
        }
    }

    async fn dispatch(&mut self, run: &mut Run, rule: Rule, manner: Manner) {
        let (problem, criteria) = (self.context.problem(), &self.context.criteria);
        let counted = match rule {
            Rule::Due(axis) | Rule::Urgency(axis, _) => {
                Some(axis).filter(|&axis| criteria.list()[axis].shape == Shape::Count)
            }
            _ => None,
        };
        let per_place = self.priorities.mean_work() / manner.reach.max(1.0);
        problem.reset(&mut self.states);
        let (mut point, jobs) = (criteria.base(), self.order.len() as u32);
        self.sequence.clear();
        self.waiting.extend(0..jobs);
        while let Some((place, choice)) = self.take(manner, per_place) {
            let (job, machine) = (problem.choices[choice].task as usize, problem.choices[choice].machine as usize);
            let slot = problem.place(choice, problem.jobs[job].ready, self.states[machine]);
            // A job that is late anyway counts the same at the very end, where it is in no one's way.
            if place < jobs && counted.is_some_and(|axis| slot.end > criteria.terms(job)[axis].offset) {
                self.waiting.push_back(place + jobs);
            } else {
                self.states[machine] = self.states[machine].after(problem.tasks[job].family, slot.end);
                criteria.add(&mut point, job, slot.end, slot.setup);
                self.sequence.push(choice as u32);
            }
            if self.waiting.is_empty() {
                run.archive
                    .offer(&point, |solution| self.context.sequence_mut(solution).copy_from_slice(&self.sequence));
            }
            run.spend(1).await;
        }
    }

    /// Finds the machine for the first waiting job, and takes the job near it that this machine does best.
    fn take(&mut self, manner: Manner, per_place: f64) -> Option<(u32, usize)> {
        let problem = self.context.problem();
        let job_at = |place: u32| self.order[place as usize % self.order.len()] as usize;
        let cost = |choice: usize| {
            let facts = problem.choices[choice];
            let (job, state) = (facts.task as usize, self.states[facts.machine as usize]);
            let slot = problem.place(choice, problem.jobs[job].ready, state);
            let waste = slot.setup + facts.duration - self.shortest[job];
            slot.end + manner.thrift * waste - self.shortest[job]
        };
        let first = *self.waiting.front()?;
        let choice = problem.tasks[job_at(first)].choices().min_by_key(|&choice| cost(choice))?;
        let window = self.waiting.iter().take(if manner.reach > 0.0 { WINDOW } else { 1 }).enumerate();
        let rivals = window.filter_map(|(index, &place)| {
            let choice = problem.choice_on(job_at(place), problem.choices[choice].machine)?;
            Some((
                cost(choice).saturating_add((per_place * f64::from(place.saturating_sub(first))) as Time),
                index,
                choice,
            ))
        });
        let (_, index, choice) = rivals.min()?;
        Some((self.waiting.remove(index)?, choice))
    }
}
