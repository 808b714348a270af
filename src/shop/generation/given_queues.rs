//! The plan that the caller's own machine orders lead to.

use alloc::vec::Vec;
use core::fmt;

use super::Decoder;
use super::warm_start::WarmStart;
use crate::error::{ensure, error};
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::problem::{Digraph, HAS_FURTHER_RULES, Precedent};
use crate::model::{Instance, MachineId, Measure, OperationId, Placement, Plan, Problem, Time};
use crate::pareto::Archive;
use crate::shop::{Context, Criteria};
use crate::{Error, Result, fallible};

/// The most operations of a circle that its refusal names.
const MOST_NAMED: usize = 12;

/// Where the caller has put a task.
#[derive(Clone, Copy)]
struct Turn {
    choice: usize,
    /// The task before it on its machine, if it has to wait for that.
    behind: Option<usize>,
    is_listed: bool,
}

impl Plan {
    /// The plan in which each machine does the operations of its queue in that order, each as early as the rules allow.
    ///
    /// Every free operation must be in one queue; fixed and frozen work may be left out. Resources and loads are
    /// chosen as they fit best. Orders that wait for each other in a circle are refused, and the circle is named.
    ///
    /// ```
    /// use shopfront::{InstanceBuilder, Plan};
    ///
    /// let mut builder = InstanceBuilder::new();
    /// let saw = builder.add_machine("Saw")?;
    /// let (frame, panel) = (builder.add_job("frame")?, builder.add_job("panel")?);
    /// let first = builder.add_operation(panel, &[(saw, 5)])?;
    /// let second = builder.add_operation(frame, &[(saw, 20)])?;
    ///
    /// let plan = Plan::from_queues(&builder.finish()?, &[(saw, &[first, second])])?;
    /// assert_eq!(plan.completion(frame), Some(25));
    /// # Ok::<(), shopfront::Error>(())
    /// ```
    pub fn from_queues(instance: &Instance, queues: &[(MachineId, &[OperationId])]) -> Result<Self> {
        let problem = instance.problem();
        let mut tasks = fallible::filled(instance.operations().len(), None)?;
        problem.tasks.iter().enumerate().for_each(|(task, facts)| tasks[facts.operation.index()] = Some(task));
        let turns = turns(instance, queues, &tasks)?;
        let heads = heads(instance, &turns)?;
        let precedent = Precedent::new(problem, |operation| {
            let task = tasks[operation.index()].filter(|&task| turns[task].is_listed)?;
            let (head, rank) = heads[task];
            Some((problem.placement(turns[task].choice, (head, head)), rank))
        })?;

        let memory = &mut Memory::allocating();
        let criteria = Criteria::new(memory, instance, &[Measure::Makespan.into()], &[])?;
        let context = &Context { instance: instance.clone(), criteria, level: Level::named("auto")? };
        if let Some(rule) = context.further_rule() {
            ensure!(HAS_FURTHER_RULES, Unsupported, "this build cannot plan with {rule}");
        }
        let mut decoder = Decoder::new(context, memory);
        let mut start = WarmStart::new(context, memory);
        let mut best = Archive::new(memory, 1, 1, context.solution_len(), *context.criteria.limits());
        let mut plan = Self::in_memory(instance, memory);
        memory.check()?;
        start.offer_order(&precedent, true, &mut decoder, &mut best);
        decoder.write_plan(context, best.genes(0), &mut plan);
        queues.iter().try_for_each(|&(machine, queue)| verify_kept(&plan, machine, queue))?;
        Ok(plan)
    }
}

/// By task. `tasks` has each operation's.
fn turns(instance: &Instance, queues: &[(MachineId, &[OperationId])], tasks: &[Option<usize>]) -> Result<Vec<Turn>> {
    let plant = instance.plant();
    let problem = instance.problem();
    let mut turns = fallible::filled(problem.tasks.len(), None)?;
    let mut lasts = fallible::filled(problem.machines.len(), None)?;
    for &(machine, queue) in queues {
        ensure!(instance.machine(machine).is_some(), BadIndex, "there is no machine {}", machine.index());
        for &operation in queue {
            let task = tasks.get(operation.index());
            let task = task.ok_or_else(|| error!(BadIndex, "there is no operation {}", operation.index()))?;
            let Some(task) = *task else { continue };
            let refusal = |cause: fmt::Arguments<'_>| plant.blame(operation, error!(InvalidSchedule, "{cause}"));
            let place = plant.machine_place(machine);
            let choice = problem.choice_on(task, machine.index() as u32);
            let choice = choice.ok_or_else(|| refusal(format_args!("{place} cannot do it")))?;
            let behind = lasts[machine.index()].replace(task).filter(|_| !plant.is_unlimited(machine));
            if turns[task].replace(Turn { choice, behind, is_listed: true }).is_some() {
                return Err(refusal(format_args!("it is listed twice")));
            }
        }
    }
    for (turn, task) in turns.iter_mut().zip(&problem.tasks).filter(|(turn, _)| turn.is_none()) {
        if !plant.is_frozen(task.operation) {
            return Err(plant.blame(task.operation, error!(InvalidSchedule, "it is in no machine's queue")));
        }
        // Frozen work is a task only on a line, where it has one machine and the decoder gives it its turn.
        *turn = Some(Turn { choice: task.choices().start, behind: None, is_listed: false });
    }
    fallible::collect(turns.into_iter().flatten())
}

/// The tasks that `task` waits for, in its job and on its machine.
fn awaited(problem: &Problem, turns: &[Turn], task: usize) -> impl Iterator<Item = usize> {
    turns[task].behind.into_iter().chain(problem.predecessors(task))
}

/// For each task about when it can start, and its place in an order in which all can run.
fn heads(instance: &Instance, turns: &[Turn]) -> Result<Vec<(Time, usize)>> {
    let problem = instance.problem();
    let edges =
        (0..turns.len()).flat_map(|task| awaited(problem, turns, task).map(move |from| (from as u32, task as u32)));
    let order = Digraph::new(turns.len(), fallible::collect(edges)?.iter().copied())?.topological_order()?;
    let mut heads = fallible::filled(turns.len(), (0, usize::MAX))?;
    for (rank, task) in order.iter().map(|&task| task as usize).enumerate() {
        let end = |task: usize| heads[task].0 + problem.choices[turns[task].choice].duration;
        let machine = MachineId::new(problem.choices[turns[task].choice].machine as usize);
        // The members of a load must be listed together.
        let free =
            |earlier: usize| if instance.plant().batch(machine).is_some() { heads[earlier].0 } else { end(earlier) };
        let ready = problem.predecessors(task).map(|earlier| end(earlier) + problem.lag_after(earlier));
        let head = ready.chain(turns[task].behind.map(free)).fold(problem.job_of(task).ready, Time::max);
        heads[task] = (head.max(problem.release(task)), rank);
    }
    if order.len() == turns.len() {
        return Ok(heads);
    }
    Err(refuse_circle(instance, turns, |task| heads[task].1 == usize::MAX))
}

/// Each task that `is_stuck` waits for another, so following them ends up in a circle.
fn refuse_circle(instance: &Instance, turns: &[Turn], is_stuck: impl Fn(usize) -> bool) -> Error {
    let problem = instance.problem();
    let follow =
        |from| core::iter::successors(from, |&task| awaited(problem, turns, task).find(|&other| is_stuck(other)));
    let inside = follow((0..turns.len()).find(|&task| is_stuck(task))).nth(turns.len());
    let first = follow(inside).take(turns.len()).min().unwrap_or(0);
    let length = 1 + follow(Some(first)).skip(1).take_while(|&task| task != first).count();
    let plant = instance.plant();
    let circle = Shown(|formatter: &mut fmt::Formatter<'_>| {
        let waits = follow(Some(first)).zip(follow(Some(first)).skip(1));
        for (index, (task, earlier)) in waits.take(length.min(MOST_NAMED)).enumerate() {
            let subject = if index == 0 { "it" } else { "; that" };
            let other = plant.operation_place(problem.tasks[earlier].operation);
            if turns[task].behind == Some(earlier) {
                let machine = plant.machine_place(MachineId::new(problem.choices[turns[task].choice].machine as usize));
                write!(formatter, "{subject} is behind {other} on {machine}")?;
            } else {
                write!(formatter, "{subject} waits for {other}")?;
            }
        }
        if length > MOST_NAMED { write!(formatter, "; and so on, through {length} operations") } else { Ok(()) }
    });
    plant.blame(problem.tasks[first].operation, error!(InvalidSchedule, "the queues wait in a circle: {circle}"))
}

/// Refuses a queue that frozen work, or a flow shop's one job order, has overruled.
fn verify_kept(plan: &Plan, machine: MachineId, queue: &[OperationId]) -> Result<()> {
    let plant = plan.instance().plant();
    let place = plant.machine_place(machine);
    let mut last = None::<Placement>;
    for placement in queue.iter().filter(|&&step| plant.fixed(step).is_none()).filter_map(|&step| plan.placement(step))
    {
        let refusal =
            |cause: fmt::Arguments<'_>| Err(plant.blame(placement.operation, error!(InvalidSchedule, "{cause}")));
        if placement.machine != machine {
            return refusal(format_args!("it is frozen on {}", plant.machine_place(placement.machine)));
        }
        let passed =
            last.replace(placement).filter(|last| last.start > placement.start && !plant.is_unlimited(machine));
        if let Some(other) = passed.map(|passed| plant.operation_place(passed.operation)) {
            let cause = match plant.is_frozen(placement.operation) {
                true => "it is frozen",
                false => "a flow shop has one job order on all machines; ask for hybrid-flow",
            };
            return refusal(format_args!("it cannot come after {other} on {place}, since {cause}"));
        }
    }
    Ok(())
}

/// Displays what a function writes.
struct Shown<F>(F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Display for Shown<F> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0(formatter)
    }
}
