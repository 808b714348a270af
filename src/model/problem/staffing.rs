//! Finds for each choice and setup one set of resources that can always serve it, or shows that there is none.

use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;
use foldhash::fast::FixedState;
use hashbrown::HashMap;

use super::{Demand, Joint, Resources, Station};
use crate::error::{ensure, error};
use crate::model::calendar::Meeting;
use crate::model::plant::{NeedFact, Plant};
use crate::model::{MAX_NEEDS, MachineId, OperationId, ResourceId, Time};
use crate::{Error, Result, fallible};

/// The most sets that are tried for one piece of work. Eight needs with 256 resources each take 10,000 at worst
/// if no set has to be undone.
const MOST_TRIES: usize = 1 << 20;

/// A resource and an amount of it for each of the first needs.
type Team = ArrayVec<(ResourceId, i64), MAX_NEEDS>;
/// The numbers of some patterns of shifts, sorted.
type Patterns = ArrayVec<u16, { MAX_NEEDS + 1 }>;

#[derive(Clone, Copy)]
struct Work {
    machine: MachineId,
    duration: Time,
    pausable: bool,
}

pub(super) struct Staffing<'a> {
    plant: &'a Plant,
    pub resources: Resources,
    /// For each machine and then each resource, a number that those with the same shifts share. `None` without shifts.
    patterns: Vec<Option<u16>>,
    meetings: HashMap<Patterns, Meeting, FixedState>,
    /// By machine, once it is known: a bound on the time of a setup, or `None` if no resources can serve one.
    setup_times: Vec<Option<Option<Time>>>,
    tries: usize,
    /// Whether a set was passed over because its calendars could not be followed far enough.
    is_in_doubt: bool,
}

impl<'a> Staffing<'a> {
    pub fn new(plant: &'a Plant) -> Result<Self> {
        let calendars = plant.machines.iter().chain(plant.resources.iter().map(|resource| &resource.calendar));
        let count = plant.machines.len() + plant.resources.len();
        let mut numbers = HashMap::with_hasher(FixedState::default());
        numbers.try_reserve(count).map_err(|_| Error::OUT_OF_MEMORY)?;
        let patterns = calendars
            .zip(0..)
            .map(|(facts, number)| Some(*numbers.entry((facts.period?, &facts.shifts[..])).or_insert(number)));
        Ok(Self {
            plant,
            resources: Resources::new(plant)?,
            patterns: fallible::collect(patterns)?,
            meetings: HashMap::with_hasher(FixedState::default()),
            setup_times: fallible::filled(plant.machines.len(), None)?,
            tries: 0,
            is_in_doubt: false,
        })
    }

    /// Adds the demands of the next choice, if resources can serve it and any setup before it. Returns whether they can.
    pub fn add_choice(&mut self, stations: &[Station], operation: OperationId, on: (MachineId, Time)) -> Result<bool> {
        let plant = self.plant;
        let (machine, duration) = on;
        let setups = &plant.machines[machine.index()].setups;
        let may_need_setup =
            || setups.iter().any(|setup| setup.duration > 0 && Some(setup.to) == plant.family(operation));
        let setup_time = match self.setup_time(stations, machine)? {
            Some(time) => time,
            None if may_need_setup() => return Ok(false),
            None => 0,
        };
        let work = Work { machine, duration, pausable: plant.operations[operation.index()].pausable };
        let needs: ArrayVec<_, MAX_NEEDS> = plant.needs_on(operation, machine).collect();
        let Some((demands, time)) = self.serve(stations, work, &needs)? else { return Ok(false) };
        fallible::push(&mut self.resources.of_choices, demands)?;
        fallible::push(&mut self.resources.longest_times, time.saturating_add(setup_time))?;
        Ok(true)
    }

    /// Why an operation has no choice, when `machine` could do it but for its resources.
    pub fn refusal(&self, operation: OperationId, machine: MachineId) -> Error {
        let plant = self.plant;
        let place = plant.operation_place(operation);
        let name = plant.machine_place(machine);
        let has_no_setter = self.setup_times[machine.index()] == Some(None);
        let subject = if has_no_setter { "its setup needs" } else { "it needs" };
        let is_unbroken = !has_no_setter && !plant.operations[operation.index()].pausable;
        let length = if is_unbroken { " for as long as it takes without a pause" } else { "" };
        let others = if plant.durations(operation).len() > 1 { "; no other machine can do the work" } else { "" };
        if self.is_in_doubt {
            let cause = "are open together too seldom or too briefly to plan with";
            return error!(Unsupported, "{place}: {name} and the resources that {subject} {cause}{others}");
        }
        error!(
            InvalidInstance,
            "{place}: {name} and the resources that {subject} are never open together{length}{others}"
        )
    }

    pub fn begin_operation(&mut self) {
        self.is_in_doubt = false;
    }

    fn setup_time(&mut self, stations: &[Station], machine: MachineId) -> Result<Option<Time>> {
        if let Some(known) = self.setup_times[machine.index()] {
            return Ok(known);
        }
        let work = Work { machine, duration: stations[machine.index()].setups.longest(), pausable: true };
        let needs: ArrayVec<_, MAX_NEEDS> = self.plant.machines[machine.index()].setup_needs.iter().collect();
        let served = self.serve(stations, work, &needs)?;
        let time = served.as_ref().map(|served| served.1);
        self.resources.of_setups[machine.index()] = served.map_or(0..0, |served| served.0);
        self.setup_times[machine.index()] = Some(time);
        Ok(time)
    }

    /// Lists the demands of `work`. Returns where they are, and a bound on its time.
    fn serve(&mut self, stations: &[Station], work: Work, needs: &[&NeedFact]) -> Result<Option<(Range<u32>, Time)>> {
        let mut team = Team::new();
        self.tries = 0;
        if !self.complete(stations, work, needs, &mut team)? {
            return Ok(None);
        }
        let first = self.resources.demands.len() as u32;
        for (need, &(fallback, amount)) in needs.iter().zip(&team) {
            let demand = Demand { amount, fallback, candidates: need.first..need.first + need.count };
            fallible::push(&mut self.resources.demands, demand)?;
        }
        let time = self.meeting(stations, work.machine, &team)?.longest_time_for(work.duration);
        Ok(Some((first..self.resources.demands.len() as u32, time)))
    }

    /// Backtracks through the `needs` that `team` has yet to serve, and turns back as soon as any has no resource left.
    fn complete(&mut self, stations: &[Station], work: Work, needs: &[&NeedFact], team: &mut Team) -> Result<bool> {
        let plant = self.plant;
        let Some((need, rest)) = needs.split_first() else { return Ok(true) };
        'needs: for later in rest {
            for &resource in plant.candidates(later) {
                if self.can_join(stations, work, team, (resource, later.amount))? {
                    continue 'needs;
                }
            }
            return Ok(false);
        }
        for &resource in plant.candidates(need) {
            if self.can_join(stations, work, team, (resource, need.amount))? {
                team.push((resource, need.amount));
                if self.complete(stations, work, rest, team)? {
                    return Ok(true);
                }
                team.pop();
            }
        }
        Ok(false)
    }

    fn can_join(&mut self, stations: &[Station], work: Work, team: &Team, member: (ResourceId, i64)) -> Result<bool> {
        self.tries += 1;
        ensure!(
            self.tries <= MOST_TRIES,
            TooLarge,
            "no resources that suit each other were found in {MOST_TRIES} tries"
        );
        let mut team = team.clone();
        team.push(member);
        let taken: i64 = team.iter().filter(|other| other.0 == member.0).map(|other| other.1).sum();
        if work.duration > 0 && taken > self.resources.supplies[member.0.index()].capacity {
            return Ok(false);
        }
        let meeting = self.meeting(stations, work.machine, &team)?;
        let holds = meeting.holds(work.duration, work.pausable);
        let calendars = team.iter().map(|member| &self.resources.supplies[member.0.index()].calendar);
        let mut closing =
            calendars.chain([&stations[work.machine.index()].calendar]).filter(|own| !own.is_always_open());
        // One calendar is counted, and not walked.
        let suits = holds && (closing.nth(1).is_none() || meeting.is_in_reach(work.duration));
        self.is_in_doubt |= !suits && (holds || !meeting.is_exact);
        Ok(suits)
    }

    fn meeting(&mut self, stations: &[Station], machine: MachineId, team: &Team) -> Result<Meeting> {
        let resources = team.iter().map(|member| member.0.index());
        let owners = resources.clone().map(|resource| stations.len() + resource).chain([machine.index()]);
        let mut patterns = Patterns::new();
        for pattern in owners.filter_map(|owner| self.patterns[owner]) {
            if let Err(place) = patterns.binary_search(&pattern) {
                patterns.insert(place, pattern);
            }
        }
        if let Some(&known) = self.meetings.get(&patterns) {
            return Ok(known);
        }
        let calendars = resources.map(|resource| &self.resources.supplies[resource].calendar);
        let mut joint = Joint::default();
        let mut settled = self.plant.settings.now;
        for calendar in calendars.chain([&stations[machine.index()].calendar]) {
            joint.add(calendar);
            settled = settled.max(calendar.settles_at().unwrap_or(Time::MIN));
        }
        let meeting = joint.meeting(settled);
        self.meetings.try_reserve(1).map_err(|_| Error::OUT_OF_MEMORY)?;
        self.meetings.insert(patterns, meeting);
        Ok(meeting)
    }
}
