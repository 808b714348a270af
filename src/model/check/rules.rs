//! The course of a check, and the rule of a flow shop's one order.

use alloc::vec::Vec;

use super::breaches::BreachFacts;
use super::resources::Booking;
use super::{CheckedSchedule, Checker, Loads, Named, Setup, admit_span};
use crate::error::error;
use crate::model::{Job, Machine, Operation, Placement, Plan, Shop};
use crate::sort::Sort;
use crate::{Error, ErrorKind, Result, fallible};

/// An operation's turn on its machine.
#[derive(Clone, Copy)]
pub(super) struct Turn<'a> {
    pub operation: Operation<'a>,
    pub placement: Placement,
    /// Its place in the schedule's list, which settles ties.
    position: usize,
}

impl Turn<'_> {
    fn shares_machine(&self, other: &Self) -> bool {
        self.placement.machine == other.placement.machine
    }
}

/// Gathers faults in its list. Without a list, the first fault ends the check.
pub(super) struct Faults(Option<Vec<Error>>);

impl Faults {
    /// Takes the verdict on one rule for `operation`. An error that comes back ends the check.
    pub fn note(&mut self, operation: Operation<'_>, verdict: Result<()>) -> Result<()> {
        let Err(fault) = verdict else { return Ok(()) };
        let fault = fault.at(Named(operation)).about(operation.id());
        match &mut self.0 {
            Some(list) if fault.kind() == ErrorKind::InvalidSchedule => fallible::push(list, fault),
            _ => Err(fault),
        }
    }
}

/// What a check has found so far.
pub(super) struct Findings<'a, 'p> {
    pub plan: &'p Plan,
    /// By operation; `None` for one that is missing, or whose times make no sense.
    turns: Vec<Option<Turn<'a>>>,
    pub faults: Faults,
    pub loads: Loads,
    pub setups: Vec<Option<Setup>>,
    pub bookings: Vec<Booking<'a>>,
    pub breaches: Vec<BreachFacts>,
}

impl Findings<'_, '_> {
    pub fn placement(&self, operation: Operation<'_>) -> Option<Placement> {
        self.turns[operation.id().index()].map(|turn| turn.placement)
    }
}

impl<'a> Checker<'a> {
    /// `plan` must be for the checker's instance.
    pub fn check(&self, plan: &Plan) -> Result<CheckedSchedule> {
        let (Findings { turns, loads, setups, mut breaches, .. }, queues) = self.examine(plan, Faults(None))?;
        let job_by_job = |breach: &BreachFacts| {
            let operation = self.instance.operation(breach.operation);
            (operation.map(|operation| (operation.job().id(), operation.step())), breach.kind as u8)
        };
        breaches.sort_once_on(job_by_job);
        Ok(CheckedSchedule {
            instance: self.instance.clone(),
            placements: fallible::collect(turns.iter().flatten().map(|turn| turn.placement))?,
            queues: fallible::collect(queues.iter().map(|turn| turn.operation.id()))?,
            setups,
            loads,
            breaches,
        })
    }

    pub fn faults(&self, plan: &Plan) -> Result<Vec<Error>> {
        Ok(self.examine(plan, Faults(Some(Vec::new())))?.0.faults.0.unwrap_or_default())
    }

    /// Goes through all rules. It also gives the turns machine by machine: fixed work and then free work, each in
    /// order.
    fn examine<'p>(&self, plan: &'p Plan, faults: Faults) -> Result<(Findings<'a, 'p>, Vec<Turn<'a>>)> {
        let instance = self.instance;
        let count = instance.operations().len();
        let mut found = Findings {
            plan,
            turns: fallible::filled(count, None)?,
            faults,
            loads: Loads::default(),
            setups: fallible::filled(count, None)?,
            bookings: Vec::new(),
            breaches: Vec::new(),
        };
        self.list_turns(&mut found)?;
        let mut queues = fallible::with_capacity(count)?;
        queues.extend(found.turns.iter().flatten().copied());
        queues.sort_on(|&Turn { operation, placement, position }| {
            (placement.machine, operation.fixed().is_none(), placement.start, placement.end, position)
        });
        found.loads = Loads::new(instance, queues.iter().map(|turn| turn.placement))?;

        instance.operations().try_for_each(|operation| self.check_work(operation, &mut found))?;
        self.check_loads(&mut found)?;
        instance.jobs().try_for_each(|job| self.check_job(job, &mut found))?;
        for queue in queues.chunk_by(Turn::shares_machine) {
            if let Some(machine) = instance.machine(queue[0].placement.machine) {
                self.check_machine(machine, queue, &mut found)?;
            }
        }
        if instance.needs_resources() {
            self.check_capacities(&mut found.bookings, &mut found.faults)?;
        }
        if instance.shop() == Shop::Flow {
            self.check_one_order(&queues, &mut found.faults)?;
        }
        Ok((found, queues))
    }

    fn list_turns(&self, found: &mut Findings<'a, '_>) -> Result<()> {
        for (position, &placement) in found.plan.placements().iter().enumerate() {
            let Some(operation) = self.instance.operation(placement.operation) else { continue };
            let turn = &mut found.turns[operation.id().index()];
            let setup = found.plan.setup(operation.id());
            let verdict = if turn.is_some() {
                Err(error!(InvalidSchedule, "it is placed twice"))
            } else {
                admit_span(self.scale, (placement.start, placement.end)).and_then(|()| {
                    setup.map_or(Ok(()), |span| admit_span(self.scale, span)).map_err(|error| error.at("its setup"))
                })
            };
            if verdict.is_ok() {
                *turn = Some(Turn { operation, placement, position });
            }
            found.faults.note(operation, verdict)?;
        }
        Ok(())
    }

    fn check_work(&self, operation: Operation<'a>, found: &mut Findings<'a, '_>) -> Result<()> {
        let id = operation.id();
        if found.plan.placement(id).is_none() {
            return found.faults.note(operation, Err(error!(InvalidSchedule, "it is missing")));
        }
        let Some(placement) = found.placement(operation) else { return Ok(()) };
        let resources = found.plan.resources(id);
        let length = found.loads.length(id);
        let verdict = self.check_operation(operation, placement, resources, length, &mut found.bookings);
        found.faults.note(operation, verdict)?;
        found.faults.note(operation, self.check_frozen(operation, placement, resources))
    }

    /// Takes jobs off the fronts of all their queues. Those that are never first everywhere pass each other.
    fn check_one_order(&self, turns: &[Turn<'a>], faults: &mut Faults) -> Result<()> {
        let neighbours = || turns.windows(2).filter(|pair| pair[0].shares_machine(&pair[1]));
        let job = |turn: &Turn<'a>| turn.operation.job().id().index();
        let mut follower = fallible::filled(self.instance.operations().len(), None)?;
        let mut ahead = fallible::filled(self.instance.jobs().len(), 0_usize)?;
        for pair in neighbours() {
            follower[pair[0].operation.id().index()] = Some(pair[1].operation.job());
            ahead[job(&pair[1])] += 1;
        }
        let mut first: Vec<Job<'a>> = fallible::with_capacity(ahead.len())?;
        first.extend(self.instance.jobs().filter(|job| ahead[job.id().index()] == 0));
        while let Some(taken) = first.pop() {
            for next in taken.operations().filter_map(|operation| follower[operation.id().index()]) {
                ahead[next.id().index()] -= 1;
                first.extend(Some(next).filter(|next| ahead[next.id().index()] == 0));
            }
        }

        // Each job that is left waits for another that is left, so going back often enough ends up in a circle.
        let mut waits = fallible::filled(ahead.len(), None)?;
        for pair in neighbours().filter(|pair| ahead[job(&pair[0])] > 0) {
            waits[job(&pair[1])] = Some(pair);
        }
        let any = waits.iter().find_map(|&pair| pair);
        let Some(pair) = core::iter::successors(any, |pair| waits[job(&pair[0])]).nth(waits.len()) else {
            return Ok(());
        };
        let fault = error!(
            InvalidSchedule,
            "it follows job {} on machine {}, against their order elsewhere; a flow shop has one job order",
            pair[0].operation.job().name(),
            self.instance.machine(pair[1].placement.machine).map_or("", Machine::name)
        );
        faults.note(pair[1].operation, Err(fault))
    }
}
