//! Each machine's free work in the order it runs, and the resources for which it stands still.

use alloc::vec::Vec;
use core::ops::Range;

use super::Scene;
use super::profiles::Shortage;
use super::share::{Asset, Cause, Shares};
use crate::model::{MachineId, OperationId, Placement, ResourceId, Setup, Time, Transfer};
use crate::sort::Sort;
use crate::{Result, fallible};

/// A free operation, or a load of them.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub machine: MachineId,
    pub start: Time,
    /// Of a load, the member that arrives last, and when.
    pub operation: OperationId,
    pub ready: Time,
    pub duration: Time,
    pub is_pausable: bool,
    pub setup: Option<(OperationId, Setup)>,
    /// When the machine is through with all earlier work, and the last of that.
    pub free: Time,
    pub before: Option<OperationId>,
    /// The last shortage that held it up. One that held up its setup is taken to end with that.
    pub shortage: Option<Shortage>,
}

/// The open ticks for which a machine stood still before a turn, for one cause that lies with a resource.
#[derive(Clone, Copy)]
struct Stall {
    machine: MachineId,
    resource: ResourceId,
    is_closed: bool,
    turn: usize,
    span: (Time, Time),
    /// With those of all stalls that are sorted before it.
    ticks: i128,
}

impl Stall {
    fn kind(&self) -> (MachineId, ResourceId, bool) {
        (self.machine, self.resource, self.is_closed)
    }
}

pub(super) struct Queues {
    /// By machine and start.
    pub turns: Vec<Turn>,
    /// By operation; out of range for fixed work.
    pub turn_of: Vec<usize>,
    stalls: Vec<Stall>,
    /// Each resource with the start of a stall for want of it, sorted, and the latest end of its stalls so far.
    wanted: Vec<(ResourceId, Time, Time)>,
}

impl Queues {
    pub fn new(scene: &Scene<'_>) -> Result<Self> {
        let instance = scene.instance;
        let is_free = |placement: &Placement| instance.plant().fixed(placement.operation).is_none();
        let mut listed = fallible::collect(scene.plan.placements().iter().copied().zip(0_usize..))?;
        listed.sort_on(|(own, position)| (own.machine, is_free(own), own.start, own.end, *position));
        let mut queues = Self {
            turns: fallible::with_capacity(listed.len())?,
            turn_of: fallible::filled(listed.len(), usize::MAX)?,
            stalls: Vec::new(),
            wanted: Vec::new(),
        };
        for queue in listed.chunk_by(|left, right| left.0.machine == right.0.machine) {
            let Some(machine) = instance.machine(queue[0].0.machine) else { continue };
            let share_a_load = |left: &(Placement, usize), right: &(Placement, usize)| {
                let is_together = left.0.start == right.0.start && left.0.end > left.0.start;
                machine.batch().is_some() && is_together && is_free(&left.0) == is_free(&right.0)
            };
            let mut free = instance.now().max(machine.ready().unwrap_or(Time::MIN));
            let mut before = None;
            for members in queue.chunk_by(share_a_load) {
                if is_free(&members[0].0) {
                    queues.add_turn(scene, members, free, before);
                }
                for (placement, _) in members.iter().filter(|_| !machine.is_unlimited()) {
                    let leaves = scene.leaves(placement);
                    if leaves >= free {
                        free = leaves;
                        before = Some(placement.operation);
                    }
                }
            }
        }
        if instance.needs_resources() {
            queues.find_stalls(scene)?;
        }
        Ok(queues)
    }

    fn add_turn(&mut self, scene: &Scene<'_>, members: &[(Placement, usize)], free: Time, before: Option<OperationId>) {
        let Placement { machine, start, operation, .. } = members[0].0;
        let mut turn = Turn {
            machine,
            start,
            operation,
            ready: Time::MIN,
            duration: 0,
            is_pausable: true,
            setup: None,
            free,
            before,
            shortage: None,
        };
        for &(member, _) in members {
            let ready = scene.arrivals[member.operation.index()].ready;
            if ready > turn.ready {
                turn.ready = ready;
                turn.operation = member.operation;
            }
            turn.duration = turn.duration.max(scene.duration(member));
            turn.is_pausable &= scene.instance.operation(member.operation).is_some_and(|step| step.is_pausable());
            turn.setup = turn.setup.or(scene.checked.setup(member.operation).map(|setup| (member.operation, setup)));
            self.turn_of[member.operation.index()] = self.turns.len();
        }
        self.turns.push(turn);
    }

    fn find_stalls(&mut self, scene: &Scene<'_>) -> Result<()> {
        let mut shares = Shares { operation: OperationId(0), list: Vec::new() };
        for (index, turn) in self.turns.iter_mut().enumerate() {
            shares.restart(turn.operation);
            turn.shortage = scene.split_gap(turn, turn.free, &mut shares)?;
            for share in &shares.list {
                let Asset::Resource(resource) = share.asset else { continue };
                let is_closed = share.cause == Cause::Closed;
                let span = (share.start, share.end);
                let ticks = share.ticks.into();
                let stall = Stall { machine: turn.machine, resource, is_closed, turn: index, span, ticks };
                fallible::push(&mut self.stalls, stall)?;
                if !is_closed {
                    fallible::push(&mut self.wanted, (resource, share.start, share.end))?;
                }
            }
        }
        self.stalls.sort_on(|stall| (stall.kind(), stall.turn));
        for index in 1..self.stalls.len() {
            self.stalls[index].ticks += self.stalls[index - 1].ticks;
        }
        self.wanted.sort_all();
        for index in 1..self.wanted.len() {
            if self.wanted[index].0 == self.wanted[index - 1].0 {
                self.wanted[index].2 = self.wanted[index].2.max(self.wanted[index - 1].2);
            }
        }
        Ok(())
    }

    /// Whether some machine stands still for want of `resource` in the tick that ends at `time`.
    pub fn is_wanted(&self, resource: ResourceId, time: Time) -> bool {
        let begun = &self.wanted[..self.wanted.partition_point(|stall| (stall.0, stall.1) < (resource, time))];
        begun.last().is_some_and(|stall| stall.0 == resource && stall.2 >= time)
    }

    /// Adds the stalls before some turns of one machine to `shares`, and returns their ticks.
    pub fn add_stalls(&self, machine: MachineId, turns: Range<usize>, shares: &mut Shares) -> Result<Time> {
        let place = |kind, turn| self.stalls.partition_point(|stall| (stall.kind(), stall.turn) < (kind, turn));
        let mut total = 0;
        let mut next = self.stalls.partition_point(|stall| stall.machine < machine);
        while let Some(stall) = self.stalls.get(next).filter(|stall| stall.machine == machine && !turns.is_empty()) {
            let first = place(stall.kind(), turns.start);
            let end = place(stall.kind(), turns.end);
            if first < end {
                let earlier = first.checked_sub(1).map_or(0, |index| self.stalls[index].ticks);
                let ticks = (self.stalls[end - 1].ticks - earlier) as Time;
                let cause = if stall.is_closed { Cause::Closed } else { Cause::Resource };
                let span = (self.stalls[first].span.0, self.stalls[end - 1].span.1);
                shares.add(cause, Asset::Resource(stall.resource), span, ticks)?;
                total += ticks;
            }
            next = place(stall.kind(), usize::MAX);
        }
        Ok(total)
    }
}

impl Scene<'_> {
    /// When an operation's job lets go of the machine.
    fn leaves(&self, placement: &Placement) -> Time {
        let blocking = self.instance.operation(placement.operation);
        let blocking = blocking.filter(|_| self.instance.transfer() == Transfer::Blocking);
        let moves_on = blocking.and_then(|operation| {
            let next = operation.job().operation(operation.step() + 1)?;
            Some(self.placement(next.id()).start - operation.lag())
        });
        moves_on.map_or(placement.end, |time| time.max(placement.end))
    }
}
