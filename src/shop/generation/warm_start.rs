//! From an earlier schedule to solutions of the present problem.
//!
//! Only the order of its starts, its machines, its loads and its resources are taken. A valid schedule comes out no worse
//! on any objective.

use alloc::vec::Vec;

use super::newcomers::Newcomers;
use super::{Decoder, HoldBack};
use crate::memory::Memory;
use crate::model::problem::{Features, Joining, Phase, Precedent};
use crate::model::{OperationId, Plan, ResourceId, Shop, Time};
use crate::pareto::Archive;
use crate::shop::Context;
use crate::{Result, fallible};

/// The most passes that hold work back for its longest waits. News that still breaks one then is left to the search.
const MOST_PASSES: usize = 12;

/// The resources and the start of an operation's work or setup in an earlier schedule.
pub(crate) type Recall<'a> = &'a dyn Fn(OperationId, Phase) -> (&'a [ResourceId], Option<Time>);

pub(crate) struct WarmStart<'a> {
    context: &'a Context,
    solution: Vec<u32>,
    hold_back: Option<HoldBack>,
}

/// Offers the solutions that `plan` gives, and returns what it says of the tasks.
pub(crate) fn offer_plan(
    context: &Context,
    plan: &Plan,
    decoder: &mut Decoder,
    archive: &mut Archive,
) -> Result<Precedent> {
    let mut listed_at = fallible::filled(context.instance.operations().len(), None)?;
    for (index, &placement) in plan.placements().iter().enumerate() {
        listed_at[placement.operation.index()] = Some((placement, index));
    }
    let precedent = Precedent::new(context.problem(), |operation| listed_at[operation.index()])?;
    let memory = &mut Memory::allocating();
    let mut start = WarmStart::new(context, memory);
    memory.check()?;
    let recall = &|operation, phase| match phase {
        Phase::Work => (plan.resources(operation), plan.placement(operation).map(|placement| placement.start)),
        Phase::Setup => (plan.setup_resources(operation), plan.setup(operation).map(|span| span.0)),
    };
    start.offer_as_it_was(&precedent, recall, decoder, archive);
    start.offer_loosened(&precedent, decoder, archive);
    Ok(precedent)
}

impl<'a> WarmStart<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let hold_back = context.has(Features::WAITS).then(|| HoldBack::new(context, memory));
        Self { context, solution: memory.filled(context.solution_len(), 0), hold_back }
    }

    /// Offers the schedule as it was, as far as the problem allows: as early as can be and, where tasks have holds, at
    /// its old times.
    pub fn offer_as_it_was(
        &mut self,
        precedent: &Precedent,
        recall: Recall<'_>,
        decoder: &mut Decoder,
        archive: &mut Archive,
    ) {
        let context = self.context;
        self.list(precedent, true, decoder);
        wish_for_loads(context, &mut self.solution, |task| precedent.pasts[task].map(|past| past.start));
        let has_holds = context.wish_layout().is_some_and(|layout| layout.has_holds());
        for keeps_times in [false, true].into_iter().take(1 + usize::from(has_holds)) {
            self.wish_as_recalled(recall, keeps_times);
            self.offer(decoder, archive);
        }
    }

    /// Offers the same order with the resources and loads left to the placement rule, and then the machines too.
    pub fn offer_loosened(&mut self, precedent: &Precedent, decoder: &mut Decoder, archive: &mut Archive) {
        let context = self.context;
        let has_choice = context.has(Features::of(&[Features::MACHINE_CHOICE, Features::RESOURCES]));
        let tries = [(true, context.wish_layout().is_some()), (false, has_choice)];
        for (keeps_choices, _) in tries.into_iter().filter(|&(_, differs)| differs) {
            self.offer_order(precedent, keeps_choices, decoder, archive);
        }
    }

    /// Offers the order without any wishes.
    pub fn offer_order(
        &mut self,
        precedent: &Precedent,
        keeps_choices: bool,
        decoder: &mut Decoder,
        archive: &mut Archive,
    ) {
        self.list(precedent, keeps_choices, decoder);
        self.offer(decoder, archive);
    }

    /// Writes the list and the jobs' holds, without wishes. A task without a choice goes where it ends first.
    fn list(&mut self, precedent: &Precedent, keeps_choices: bool, decoder: &mut Decoder) {
        let context = self.context;
        let problem = context.problem();
        let sequence = context.sequence_mut(&mut self.solution);
        if problem.shop == Shop::Flow {
            sequence.copy_from_slice(&precedent.order);
        } else {
            let schedule = decoder.schedule();
            schedule.clear(context);
            let mut newcomers = Newcomers::default();
            for task in precedent.order.iter().map(|&task| task as usize) {
                let job = problem.tasks[task].job as usize;
                if precedent.newcomers[job] {
                    if task == problem.jobs[job].tasks().start {
                        newcomers.admit(context, schedule, job);
                    }
                    continue;
                }
                let old = precedent.choice(task).filter(|_| keeps_choices);
                let choice = old.unwrap_or_else(|| schedule.earliest_finish(problem, task, schedule.ready(job)));
                newcomers.go_before(context, schedule, choice);
                schedule.append(context, choice);
            }
            newcomers.finish(context, schedule);
            sequence.copy_from_slice(schedule.sequence());
        }
        for (index, job) in problem.jobs.iter().enumerate() {
            let hold = precedent.pasts[job.tasks().end - 1].map_or(0, |last| last.start);
            context.set_hold(&mut self.solution, index, hold);
        }
    }

    /// Wishes for the old resources and, if it `keeps_times`, for the old starts.
    fn wish_as_recalled(&mut self, recall: Recall<'_>, keeps_times: bool) {
        let context = self.context;
        let problem = context.problem();
        let Some(layout) = context.wish_layout() else { return };
        for (task, facts) in problem.tasks.iter().enumerate() {
            let genes = &mut self.solution[context.wish_genes(task)];
            for phase in [Phase::Work, Phase::Setup] {
                let (taken, start) = recall(facts.operation, phase);
                taken.iter().enumerate().for_each(|(need, &pick)| layout.set_pick(genes, phase, need, Some(pick)));
                if let Some(start) = start.filter(|_| keeps_times) {
                    let hold = start.saturating_sub(problem.origin).min(context.criteria.latest_hold());
                    layout.set_hold(genes, phase, hold);
                }
            }
        }
    }

    fn offer(&mut self, decoder: &mut Decoder, archive: &mut Archive) {
        let Self { context, solution, hold_back } = self;
        for _ in 0..MOST_PASSES {
            match hold_back {
                Some(hold_back) => hold_back.decode(context, decoder.schedule(), solution),
                None => _ = decoder.score(context, solution),
            }
            let point = decoder.schedule().point();
            archive.offer_overrunning(decoder.overrun(), &point, |genes| genes.copy_from_slice(solution));
            if !hold_back.as_mut().is_some_and(|hold_back| hold_back.tighten(context, solution)) {
                return;
            }
        }
    }
}

/// Wishes that tasks share a load just if they have the same `start` on one machine. The list must be in the order of
/// those starts; a task without one is left to the rule.
pub(crate) fn wish_for_loads(context: &Context, solution: &mut [u32], start: impl Fn(usize) -> Option<Time>) {
    let problem = context.problem();
    let Some((processes, layout)) = problem.processes().zip(context.wish_layout()) else { return };
    for position in 0..if context.has(Features::LOADS) { context.sequence_len() } else { 0 } {
        let own = problem.choices[solution[position] as usize];
        let Some(time) = start(own.task as usize).filter(|_| processes.batch(own.machine as usize).is_some()) else {
            continue;
        };
        let earlier = solution[..position].iter().rev().map(|&choice| problem.choices[choice as usize]);
        let mut together = earlier.take_while(|other| start(other.task as usize).is_none_or(|other| other >= time));
        let joins = together.any(|other| other.machine == own.machine && start(other.task as usize) == Some(time));
        let genes = &mut solution[context.wish_genes(own.task as usize)];
        layout.set_joining(genes, if joins { Joining::Always } else { Joining::Never });
    }
}
