//! Frozen work. Its times follow from the rules alone, so it is placed once, and a search finds it much like fixed work.
//!
//! A no-wait or blocking line is the exception, since there a step's times depend on the steps after it. Its frozen work
//! stays among the tasks, with its planned start as a release and its turn in the [`BegunOrder`](super::BegunOrder).

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::processes::Load;
use super::reduce::MAX_HORIZON;
use super::{Booking, Joining, Ledger, Problem, Request, Wish, Wishes};
use crate::error::{ensure, error};
use crate::memory::Memory;
use crate::model::plant::Plant;
use crate::model::{MAX_NEEDS, MachineId, OperationId, Placement, Taken, Time, Transfer};
use crate::sort::Sort;
use crate::{Result, fallible};

/// A frozen operation as it runs, in the plant's time.
#[derive(Clone, Debug)]
pub(crate) struct FrozenWork {
    pub placement: Placement,
    pub resources: Taken,
    /// Its span is empty if there is none.
    pub setup: Booking,
    /// Open ticks. Those of a load's work are all its first member's.
    pub setup_ticks: Time,
    pub work_ticks: Time,
    pub planned_start: Time,
    /// Whether it is in the load of the work before it on its machine.
    pub joins: bool,
    pub(super) first_lot: Time,
}

#[derive(Debug)]
pub(crate) struct Frozen {
    /// In an order in which it can run.
    pub work: Vec<FrozenWork>,
    /// What it adds to every schedule's.
    pub overrun: Time,
    loads: Vec<Option<Load>>,
}

/// The frozen operations in the order of their planned starts, each after those that it waits for.
pub(super) fn in_order(plant: &Plant) -> Result<Vec<OperationId>> {
    if !plant.has_planned() || !plant.routes.iter().any(|&operation| plant.is_frozen(operation)) {
        return Ok(Vec::new());
    }
    // Of two that start together, one that takes no time goes first, unless it waits for one that does.
    let mut keys = fallible::filled(plant.operations.len(), (Time::MIN, false, 0))?;
    let mut order = Vec::new();
    for &operation in plant.parts_first()?.iter().flat_map(|&job| plant.route(job)) {
        let Some(planned) = plant.planned(operation).filter(|planned| planned.frozen) else { continue };
        let mut takes_time = plant.duration_on(operation, planned.machine) != Some(0);
        let parts = plant.after(operation).iter().filter_map(|&part| plant.route(part).last().copied());
        for earlier in plant.step_before(operation).into_iter().chain(parts) {
            verify_settled(plant, earlier, planned.start).map_err(|error| plant.blame(operation, error))?;
            let (start, is_timed, _) = keys[earlier.index()];
            takes_time |= start == planned.start && is_timed;
        }
        keys[operation.index()] = (planned.start, takes_time, order.len());
        fallible::push(&mut order, operation)?;
    }
    order.sort_once_on(|operation| keys[operation.index()]);
    Ok(order)
}

/// Refuses an operation that frozen work, planned for `start`, cannot wait for.
fn verify_settled(plant: &Plant, earlier: OperationId, start: Time) -> Result<()> {
    if plant.fixed(earlier).is_some() {
        return Ok(());
    }
    let place = plant.operation_place(earlier);
    let frozen = plant.planned(earlier).filter(|planned| planned.frozen);
    let frozen = frozen.ok_or_else(|| error!(InvalidInstance, "frozen, but it waits for {place}, which is free"))?;
    let [own, others] = [start, frozen.start].map(|time| plant.time_scale().moment(time));
    ensure!(
        frozen.start <= start,
        InvalidInstance,
        "frozen at {own}, but it waits for {place}, which is planned at {others}"
    );
    Ok(())
}

impl Frozen {
    /// Whether the frozen work of `plant` can be placed by itself.
    pub(super) fn stands_alone(plant: &Plant) -> bool {
        plant.settings.transfer == Transfer::Buffered
    }

    /// Places the operations of `order`, which are still among the tasks of `problem`.
    pub(super) fn new(plant: &Plant, problem: &Problem, order: &[OperationId]) -> Result<Self> {
        let memory = &mut Memory::allocating();
        // The horizon allows only for the fallbacks, and planned resources may keep the work waiting far longer.
        let mut ledger = Ledger::new(problem, MAX_HORIZON - problem.horizon, memory);
        memory.check()?;
        ledger.clear(problem);
        let mut states = fallible::collect(problem.machines.iter().map(|station| station.initial))?;
        let mut ready = fallible::collect(problem.jobs.iter().map(|job| job.ready))?;
        let mut tasks = fallible::filled(plant.operations.len(), 0)?;
        problem.tasks.iter().enumerate().for_each(|(task, facts)| tasks[facts.operation.index()] = task);
        // By job its last entry of `work`, and by machine the last that began a load or ran alone.
        let mut entries = fallible::filled(problem.jobs.len(), 0)?;
        let mut leaders = fallible::filled(problem.machines.len(), None::<usize>)?;
        let mut work: Vec<FrozenWork> = fallible::with_capacity(order.len())?;

        for (&operation, planned) in order.iter().filter_map(|operation| Some((operation, plant.planned(*operation)?)))
        {
            let task = tasks[operation.index()];
            let job = problem.tasks[task].job as usize;
            let unable = |what| {
                let machine = plant.machine_place(planned.machine);
                plant.blame(operation, error!(InvalidInstance, "frozen on {machine}, which {what}"))
            };
            let choice = problem.choice_on(task, planned.machine.0).ok_or_else(|| unable("is never open for it"))?;
            let resources = plant.planned_resources(operation);
            let picks: ArrayVec<u32, MAX_NEEDS> = resources.iter().copied().map(Wish::gene).collect();
            let leader = &mut leaders[planned.machine.index()];
            let is_together = leader.is_some_and(|leader| work[leader].planned_start == planned.start);
            let wishes = &Wishes {
                work: Wish { picks: &picks, hold: 0 },
                joining: if is_together { Joining::Always } else { Joining::Never },
                ..Wishes::NONE
            };
            let request = Request { choice, ready: ready[job].max(ledger.arrival(problem, task)), wishes };
            let mut placed = Default::default();
            ledger.try_out(problem, request, &states, &mut placed);
            let slot = ledger.enter(problem, request, &mut states);
            if !resources.is_empty() && resources != &placed.work.resources[..] {
                return Err(unable("is never open with its planned resources for long enough"));
            }

            let mut work_ticks = problem.choices[choice].duration;
            match placed.joined.zip(*leader) {
                Some((joined, leader)) => {
                    work[leader].work_ticks += joined.growth;
                    work_ticks = 0;
                }
                None => *leader = Some(work.len()),
            }
            entries[job] = work.len();
            let span = problem.setup_span(choice, slot.setup, &placed);
            work.push(FrozenWork {
                placement: problem.placement(choice, placed.work.span),
                resources: placed.work.resources,
                setup: Booking { span: (span.0 + problem.origin, span.1 + problem.origin), ..placed.setup },
                setup_ticks: slot.setup,
                work_ticks,
                planned_start: planned.start,
                joins: placed.joined.is_some(),
                first_lot: 0,
            });
            for choice in ledger.delayed_by(problem, choice).chain([choice]) {
                let task = &problem.tasks[problem.choices[choice].task as usize];
                let job = task.job as usize;
                ready[job] = ledger.handover(job).map_or(slot.end + task.lag, |handover| handover.first_lot);
                work[entries[job]].placement = problem.placement(choice, placed.work.span);
                work[entries[job]].first_lot = ready[job] - task.lag + problem.origin;
            }
        }
        let loads = ledger.last_loads().iter().map(|load| load.map(|load| load.rebased(-problem.origin)));
        Ok(Self { work, overrun: ledger.overrun, loads: fallible::collect(loads)? })
    }

    /// A machine's last load.
    pub(super) fn load_on(&self, machine: MachineId) -> Option<Load> {
        *self.loads.get(machine.index())?
    }
}
