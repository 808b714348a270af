//! The rules: those of one job, of one machine, and of a flow shop's one order.

use alloc::vec::Vec;

use super::resources::Booking;
use super::{CheckedSchedule, Checker, Named, Setup};
use crate::error::{ensure, error};
use crate::model::{Job, Machine, Operation, Placement, Plan, Shop, Time, Transfer};
use crate::sort::Sort;
use crate::{Result, fallible};

/// An operation's turn on its machine.
#[derive(Clone, Copy)]
struct Turn<'a> {
    operation: Operation<'a>,
    placement: Placement,
    /// Its place in the schedule's list, which settles ties.
    position: usize,
}

impl Turn<'_> {
    fn shares_machine(&self, other: &Self) -> bool {
        self.placement.machine == other.placement.machine
    }
}

impl<'a> Checker<'a> {
    /// `plan` must be for the checker's instance.
    pub fn check(&self, plan: &Plan) -> Result<CheckedSchedule> {
        let instance = self.instance;
        let schedule = plan.placements();
        let mut bookings = Vec::new();
        let mut turns = fallible::with_capacity(instance.operations().len())?;
        for (operation, position) in instance.operations().zip(plan.positions()?) {
            let position = position.ok_or_else(|| error!(InvalidSchedule, "{}: it is missing", Named(operation)))?;
            let checked =
                self.check_operation(operation, schedule[position], plan.resources(operation.id()), &mut bookings);
            checked.map_err(|error| error.at(Named(operation)))?;
            turns.push(Turn { operation, placement: schedule[position], position });
        }
        let placements = fallible::collect(turns.iter().map(|turn| turn.placement))?;
        instance.jobs().try_for_each(|job| self.check_job(job, &placements))?;

        turns.sort_on(|&Turn { operation, placement, position }| {
            (placement.machine, operation.fixed().is_none(), placement.start, placement.end, position)
        });
        let mut setups = fallible::filled(turns.len(), None)?;
        for queue in turns.chunk_by(Turn::shares_machine) {
            if let Some(machine) = instance.machine(queue[0].placement.machine) {
                self.check_machine(machine, queue, plan, &placements, &mut setups, &mut bookings)?;
            }
        }
        if instance.needs_resources() {
            self.check_capacities(&mut bookings)?;
        }
        if instance.shop() == Shop::Flow {
            self.check_one_order(&turns)?;
        }
        Ok(CheckedSchedule { instance: instance.clone(), placements, setups })
    }

    fn check_job(&self, job: Job<'a>, placements: &[Placement]) -> Result<()> {
        let (mut ready, mut may_wait) = (job.release(), true);
        for operation in job.operations() {
            let (Placement { start, end, .. }, named) = (placements[operation.id().index()], Named(operation));
            if operation.fixed().is_none() {
                let cause = if operation.step() == 0 { "its release" } else { "the step before lets it" };
                ensure!(start >= ready, InvalidSchedule, "{named}: it starts at {start}, before {cause} at {ready}");
                let in_time = may_wait || start == ready;
                ensure!(in_time, InvalidSchedule, "{named}: it waits from {ready} to {start} in a no-wait shop");
                self.check_arrivals(operation, placements).map_err(|error| error.at(&named))?;
                may_wait = self.instance.transfer() != Transfer::NoWait;
            }
            ready = end + operation.lag();
        }
        Ok(())
    }

    /// A free operation waits for its own release, and for the jobs that it comes after.
    fn check_arrivals(&self, operation: Operation<'a>, placements: &[Placement]) -> Result<()> {
        let start = placements[operation.id().index()].start;
        let release = operation.release().unwrap_or(start);
        ensure!(start >= release, InvalidSchedule, "it starts at {start}, before its own release at {release}");
        for last in operation.after().iter().filter_map(|&part| self.instance.job(part)?.operations().next_back()) {
            let ready = placements[last.id().index()].end + last.lag();
            let part = last.job().name();
            ensure!(start >= ready, InvalidSchedule, "it starts at {start}, before job {part} is there at {ready}");
        }
        Ok(())
    }

    /// When an operation's job lets go of the machine.
    fn leaves(&self, operation: Operation<'a>, placements: &[Placement]) -> Time {
        let end = placements[operation.id().index()].end;
        match operation.job().operation(operation.step() + 1) {
            Some(next) if self.instance.transfer() == Transfer::Blocking => {
                end.max(placements[next.id().index()].start - operation.lag())
            }
            _ => end,
        }
    }

    /// `queue` is the machine's fixed work and then its free work, each in order.
    fn check_machine(
        &self,
        machine: Machine<'a>,
        queue: &[Turn<'a>],
        plan: &Plan,
        placements: &[Placement],
        setups: &mut [Option<Setup>],
        bookings: &mut Vec<Booking<'a>>,
    ) -> Result<()> {
        let (name, hours) = (machine.name(), self.hours(machine.id()));
        let mut free = self.instance.now().max(machine.ready().unwrap_or(Time::MIN));
        let (mut holder, mut family) = (None, machine.initial_family());
        for &Turn { operation, placement: Placement { start, .. }, .. } in queue {
            let (named, is_free) = (Named(operation), operation.fixed().is_none());
            if is_free {
                if let Some(holder) = holder.map(Named).filter(|_| start < free) {
                    let cause = format_args!("while {holder} holds machine {name} until {free}");
                    return Err(error!(InvalidSchedule, "{named}: it starts at {start}, {cause}"));
                }
                ensure!(
                    start >= free,
                    InvalidSchedule,
                    "{named}: it starts at {start}, before machine {name} is ready at {free}"
                );
                let (ticks, had) = (self.setup(machine.id(), family, operation.family()), hours.open(free, start));
                ensure!(
                    had >= ticks,
                    InvalidSchedule,
                    "{named}: the setup from {} to {} takes {ticks} on machine {name}, but gets {had} from {free} to {start}",
                    family.unwrap_or_default(),
                    operation.family().unwrap_or_default()
                );
                let is_placed = plan.setup(operation.id()).is_some() || machine.setup_needs().len() > 0;
                setups[operation.id().index()] = if ticks > 0 && is_placed {
                    let setup = self.check_setup(plan, (operation, machine), ticks, (free, start), bookings);
                    Some(setup.map_err(|error| error.at(format_args!("{named}: its setup")))?)
                } else {
                    let begins = hours.latest_start(start, ticks).filter(|_| ticks > 0);
                    begins.and_then(|start| Some(Setup { ticks, start, end: hours.finish(start, ticks)? }))
                };
            }
            if is_free || machine.initial_family().is_none() {
                family = operation.family().or(family);
            }
            let leaves = self.leaves(operation, placements);
            if leaves >= free {
                (free, holder) = (leaves, Some(operation));
            }
        }
        Ok(())
    }

    /// Takes jobs off the fronts of all their queues. Those that are never first everywhere pass each other.
    fn check_one_order(&self, turns: &[Turn<'a>]) -> Result<()> {
        let neighbours = || turns.windows(2).filter(|pair| pair[0].shares_machine(&pair[1]));
        let job = |turn: &Turn<'a>| turn.operation.job().id().index();
        let mut follower = fallible::filled(turns.len(), None)?;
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
        Err(error!(
            InvalidSchedule,
            "{}: it follows job {} on machine {}, against their order elsewhere; a flow shop has one job order",
            Named(pair[1].operation),
            pair[0].operation.job().name(),
            self.instance.machine(pair[1].placement.machine).map_or("", Machine::name)
        ))
    }
}
