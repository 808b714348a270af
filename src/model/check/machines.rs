//! The rules of one machine: one piece of work at a time, setups, forbidden changeovers and the turns of frozen work.

use super::breaches::BreachFacts;
use super::rules::{Findings, Turn};
use super::{BreachKind, Checker, Named, Setup};
use crate::error::{ensure, error};
use crate::model::{Machine, Operation, Time, Transfer};
use crate::{Result, fallible};

/// What the work so far has left a machine as.
#[derive(Clone, Copy)]
struct MachineState<'a> {
    free: Time,
    /// The work that holds it until then.
    holder: Option<Operation<'a>>,
    family: Option<&'a str>,
}

impl<'a> Checker<'a> {
    /// `queue` is the machine's fixed work and then its free work, each in order.
    pub(super) fn check_machine(
        &self,
        machine: Machine<'a>,
        queue: &[Turn<'a>],
        found: &mut Findings<'a, '_>,
    ) -> Result<()> {
        let free = self.instance.now().max(machine.ready().unwrap_or(Time::MIN));
        let mut state = MachineState { free, holder: None, family: machine.initial_family() };
        for &turn in queue {
            let operation = turn.operation;
            let is_free = operation.fixed().is_none();
            if is_free && !found.loads.follows_in_load(operation.id()) {
                let verdict = self.check_turn(machine, turn, state, found);
                found.faults.note(operation, verdict)?;
                if self.changeover(machine.id(), state.family, operation.family()).is_forbidden {
                    let follows = state.family.and_then(|family| self.instance.plant().families.find(family));
                    let breach =
                        BreachFacts { operation: operation.id(), kind: BreachKind::Changeover, amount: 1, follows };
                    fallible::push(&mut found.breaches, breach)?;
                }
            }
            if is_free || machine.initial_family().is_none() {
                state.family = operation.family().or(state.family);
            }
            let leaves = self.leaves(turn, found);
            if leaves >= state.free && !machine.is_unlimited() {
                state.free = leaves;
                state.holder = Some(operation);
            }
        }
        if machine.is_unlimited() { Ok(()) } else { Self::check_frozen_turns(machine, queue, found) }
    }

    /// When an operation's job lets go of the machine.
    fn leaves(&self, Turn { operation, placement, .. }: Turn<'a>, found: &Findings<'a, '_>) -> Time {
        let next =
            operation.job().operation(operation.step() + 1).filter(|_| self.instance.transfer() == Transfer::Blocking);
        let taken_on = next.and_then(|next| found.placement(next));
        taken_on.map_or(placement.end, |next| placement.end.max(next.start - operation.lag()))
    }

    /// Free work starts when the machine is free and has been set up for it.
    fn check_turn(
        &self,
        machine: Machine<'a>,
        Turn { operation, placement, .. }: Turn<'a>,
        MachineState { free, holder, family }: MachineState<'a>,
        found: &mut Findings<'a, '_>,
    ) -> Result<()> {
        let name = machine.name();
        let start = placement.start;
        let starts = self.scale.moment(start);
        let until = self.scale.moment(free);
        if start < free {
            return Err(match holder.map(Named) {
                Some(holder) => {
                    error!(InvalidSchedule, "it starts at {starts}, while {holder} holds machine {name} until {until}")
                }
                // A start before now has been named with the rules of the work itself.
                None if free == self.instance.now() => return Ok(()),
                None => error!(InvalidSchedule, "it starts at {starts}, before machine {name} is ready at {until}"),
            });
        }
        let ticks = self.setup(machine.id(), family, operation.family());
        if ticks == 0 {
            return Ok(());
        }
        let hours = self.hours(machine.id());
        let had = hours.open(free, start);
        ensure!(
            had >= ticks,
            InvalidSchedule,
            "the setup from {} to {} takes {} on machine {name}, but gets {} from {until} to {starts}",
            family.unwrap_or_default(),
            operation.family().unwrap_or_default(),
            self.scale.duration(ticks),
            self.scale.duration(had)
        );
        let is_placed = found.plan.setup(operation.id()).is_some() || machine.setup_needs().len() > 0;
        found.setups[operation.id().index()] = if is_placed {
            let setup = self.check_setup(found.plan, (operation, machine), ticks, (free, start), &mut found.bookings);
            Some(setup.map_err(|error| error.at("its setup"))?)
        } else {
            let begins = hours.latest_start(start, ticks);
            begins.and_then(|start| Some(Setup { ticks, start, end: hours.finish(start, ticks)? }))
        };
        Ok(())
    }

    /// Frozen work runs before all other free work, in the order of its planned starts.
    fn check_frozen_turns(machine: Machine<'a>, queue: &[Turn<'a>], found: &mut Findings<'a, '_>) -> Result<()> {
        let rank = |step: Operation<'a>| {
            step.planned().filter(|planned| planned.frozen).map_or(Time::MAX, |planned| planned.start)
        };
        let mut last = None;
        for operation in queue.iter().map(|turn| turn.operation).filter(|operation| operation.fixed().is_none()) {
            if let Some(ahead) = last.replace(operation).filter(|&ahead| rank(ahead) > rank(operation)) {
                let fault = error!(
                    InvalidSchedule,
                    "it is frozen, but {} passes it on machine {}",
                    Named(ahead),
                    machine.name()
                );
                found.faults.note(operation, Err(fault))?;
            }
        }
        Ok(())
    }
}
