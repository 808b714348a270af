//! The placement rule for work that needs resources: which of them serve it, and the first gap that they all have.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::Request;
use super::profile::Profile;
use super::wishes::Wish;
use crate::memory::Memory;
use crate::model::problem::processes::Joined;
use crate::model::problem::{Calendar, Demand, Joint, MachineState, Patience, Resources, Slot, family_after};
use crate::model::{MAX_NEEDS, Problem, ResourceId, Taken, Time};

/// When a task's work or its setup runs, and with which resource for each need.
#[derive(Clone, Debug, Default)]
pub(crate) struct Booking {
    pub span: (Time, Time),
    pub resources: Taken,
}

/// All that is decided for one task.
#[derive(Clone, Debug, Default)]
pub(crate) struct Allocation {
    pub slot: Slot,
    pub work: Booking,
    /// Without resources, if the task has no setup or its setup needs none.
    pub setup: Booking,
    /// If the task joins a load.
    pub joined: Option<Joined>,
}

impl Allocation {
    /// When the machine of `choice` and these resources are all open.
    #[inline]
    pub fn hours<'a>(&self, problem: &'a Problem, choice: usize) -> Joint<'a> {
        let mut hours = Joint::default();
        hours.add(problem.calendar(choice));
        if let Some(resources) = problem.resources() {
            self.work.resources.iter().for_each(|taken| hours.add(&resources.supplies[taken.index()].calendar));
        }
        hours
    }
}

impl Problem {
    /// When the `ticks` of setup before `choice` run. One that needs no resource is done as late as it can be.
    pub fn setup_span(&self, choice: usize, ticks: Time, placed: &Allocation) -> (Time, Time) {
        if !placed.setup.resources.is_empty() {
            return placed.setup.span;
        }
        let start = self.latest_setup(choice, ticks, placed.work.span.0);
        (start, self.calendar(choice).finish(start, ticks))
    }
}

/// Work that takes some time, with the resources that are settled so far.
#[derive(Clone)]
struct Team<'a> {
    duration: Time,
    pausable: bool,
    hours: Joint<'a>,
    /// Each resource once, with the most that others may take of it meanwhile.
    rooms: ArrayVec<(ResourceId, i64), MAX_NEEDS>,
}

impl<'a> Team<'a> {
    #[inline]
    fn new(calendar: &'a Calendar, duration: Time, pausable: bool) -> Self {
        let mut hours = Joint::default();
        hours.add(calendar);
        Self { duration, pausable, hours, rooms: ArrayVec::new() }
    }

    /// Returns whether the resource is large enough.
    #[inline]
    fn add(&mut self, resources: &'a Resources, resource: ResourceId, amount: i64) -> bool {
        if let Some((_, room)) = self.rooms.iter_mut().find(|entry| entry.0 == resource) {
            *room -= amount;
            return *room >= 0;
        }
        let supply = &resources.supplies[resource.index()];
        self.hours.add(&supply.calendar);
        self.rooms.push((resource, supply.capacity - amount));
        supply.capacity >= amount
    }
}

/// What is taken of each resource.
pub(super) struct Bookings {
    profiles: Vec<Profile>,
    /// For resources other than the fallbacks, whose calendars the horizon does not allow for.
    patience: Patience,
}

impl Bookings {
    pub fn new(problem: &Problem, latest_hold: Time, memory: &mut Memory) -> Self {
        let supplies = problem.resources().map_or(&[][..], |resources| &resources.supplies);
        Self {
            profiles: memory.mapped(supplies.iter(), |supply, memory| Profile::new(supply.most_uses, memory)),
            patience: Patience::SHORT.until(latest_hold + problem.horizon),
        }
    }

    /// Leaves only the fixed and frozen work.
    pub fn clear(&mut self, resources: &Resources) {
        self.profiles.iter_mut().for_each(Profile::clear);
        for &(resource, amount, span) in &resources.held {
            self.profiles[resource.index()].book(span, amount);
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.profiles.iter_mut().zip(&other.profiles).for_each(|(own, others)| own.copy_from(others));
    }

    /// As [`Problem::place`], with the resources.
    #[inline]
    pub fn place(
        &self,
        problem: &Problem,
        resources: &Resources,
        Request { choice, ready, wishes }: Request<'_>,
        state: MachineState,
        placed: &mut Allocation,
    ) {
        let facts = problem.choices[choice];
        let task = &problem.tasks[facts.task as usize];
        let station = &problem.machines[facts.machine as usize];
        let calendar = &station.calendar;
        let setup = station.setups.between(state.family, task.family);
        let setters = resources.of_setup(facts.machine);
        placed.setup.resources.clear();
        let set_up = if setup > 0 && !setters.is_empty() {
            self.serve(
                resources,
                Team::new(calendar, setup, true),
                setters,
                wishes.setup,
                state.free,
                &mut placed.setup,
            );
            placed.setup.span.1
        } else {
            calendar.finish(state.free, setup)
        };

        let demands = resources.of_choice(choice);
        let from = ready.max(set_up);
        if facts.duration > 0 {
            let team = Team::new(calendar, facts.duration, task.pausable);
            self.serve(resources, team, demands, wishes.work, from, &mut placed.work);
        } else {
            let start = from.max(wishes.work.hold);
            let named = demands.iter().enumerate().map(|(need, demand)| {
                wishes
                    .work
                    .pick(need)
                    .filter(|pick| resources.candidates(demand).contains(pick))
                    .unwrap_or(demand.fallback)
            });
            placed.work = Booking { span: (start, start), resources: named.collect() };
        }
        let end = placed.work.span.1;
        let family = family_after(state.family, task.family);
        placed.slot = Slot { end, clock: calendar.open_before(end), setup, family, queued: set_up >= ready };
    }

    /// A quick bound on when `choice` can start from `from` on. It heeds only the resources that have no rival.
    pub fn estimate(&self, resources: &Resources, choice: usize, from: Time, duration: Time) -> Time {
        resources.of_choice(choice).iter().fold(from, |start, demand| match resources.candidates(demand) {
            [only] if duration > 0 => {
                let room = resources.supplies[only.index()].capacity - demand.amount;
                self.profiles[only.index()].fit((start, start + duration), duration, room)
            }
            _ => start,
        })
    }

    /// Takes what [`Self::place`] has found for `choice`.
    #[inline]
    pub fn book(&mut self, problem: &Problem, resources: &Resources, choice: usize, placed: &Allocation) {
        let setters = resources.of_setup(problem.choices[choice].machine);
        for (booking, demands) in [(&placed.setup, setters), (&placed.work, resources.of_choice(choice))] {
            for (resource, demand) in booking.resources.iter().zip(demands).filter(|_| booking.span.0 < booking.span.1)
            {
                self.profiles[resource.index()].book(booking.span, demand.amount);
            }
        }
    }

    #[inline]
    fn serve<'a>(
        &self,
        resources: &'a Resources,
        mut team: Team<'a>,
        demands: &[Demand],
        wishes: Wish<'_>,
        from: Time,
        booking: &mut Booking,
    ) {
        let from = from.max(wishes.hold);
        let has_choice = demands.iter().any(|demand| resources.candidates(demand).len() > 1);
        if has_choice && self.choose(resources, team.clone(), demands, wishes, from, booking).is_some() {
            return;
        }
        booking.resources.clear();
        for demand in demands {
            team.add(resources, demand.fallback, demand.amount);
            booking.resources.push(demand.fallback);
        }
        let span = self.first_gap(&team, from, Patience::ENDLESS);
        debug_assert!(span.is_some(), "building the instance has shown that the fallbacks serve");
        booking.span = span.unwrap_or((from, from + team.duration));
    }

    /// Takes the resources that are wished for or have no rival, and then for each other need the one with which the
    /// work ends first. `None` if that leads to a set that cannot do the work.
    fn choose<'a>(
        &self,
        resources: &'a Resources,
        mut team: Team<'a>,
        demands: &[Demand],
        wishes: Wish<'_>,
        from: Time,
        booking: &mut Booking,
    ) -> Option<()> {
        let mut open = ArrayVec::<usize, MAX_NEEDS>::new();
        booking.resources.clear();
        for (need, demand) in demands.iter().enumerate() {
            let settled = match resources.candidates(demand) {
                &[only] => Some(only),
                candidates => wishes.pick(need).filter(|pick| candidates.contains(pick)),
            };
            booking.resources.push(settled.unwrap_or(demand.fallback));
            match settled {
                Some(resource) => team.add(resources, resource, demand.amount).then_some(())?,
                None => open.push(need),
            }
        }
        booking.span = self.first_gap(&team, from, self.patience)?;
        for need in open {
            let demand = &demands[need];
            let (from, soonest) = booking.span;
            let others = resources.candidates(demand).iter().filter(|&&other| other != demand.fallback);
            let mut patience = self.patience;
            let mut best = None;
            for &resource in [&demand.fallback].into_iter().chain(others) {
                // Most that cannot beat the best are off shift or taken, which is quickly seen.
                let supply = &resources.supplies[resource.index()];
                let room = supply.capacity - demand.amount;
                let opens = if supply.calendar.is_always_open() { from } else { supply.calendar.span_from(from).0 };
                let latest = patience.end - team.duration;
                if room < 0 || opens > latest {
                    continue;
                }
                let from = self.profiles[resource.index()].fit(
                    (opens, soonest.max(opens + team.duration)),
                    team.duration,
                    room,
                );
                if from > latest {
                    continue;
                }
                let mut tried = team.clone();
                if tried.add(resources, resource, demand.amount)
                    && let Some(span) = self.first_gap(&tried, from, patience)
                {
                    best = Some((resource, span));
                    patience = patience.until(span.1 - 1);
                    if span.1 == soonest {
                        break;
                    }
                }
            }
            (booking.resources[need], booking.span) = best?;
            team.add(resources, booking.resources[need], demand.amount);
        }
        Some(())
    }

    /// The earliest span from `from` on through which all of the team have room.
    #[inline]
    fn first_gap(&self, team: &Team<'_>, from: Time, patience: Patience) -> Option<(Time, Time)> {
        let mut span = team.hours.place(from, team.duration, team.pausable, patience)?;
        // The resources take turns until all in a row have had room.
        let mut agreed = 0;
        for &(resource, room) in team.rooms.iter().cycle() {
            let start = self.profiles[resource.index()].fit(span, team.duration, room);
            agreed += 1;
            if start > span.0 {
                span = team.hours.place(start, team.duration, team.pausable, patience)?;
                agreed = usize::from(span == (start, start + team.duration));
            }
            if agreed == team.rooms.len() {
                break;
            }
        }
        Some(span)
    }
}
