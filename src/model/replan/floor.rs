//! Which of a schedule's work has begun, by the plan, the instance and the reports.

use alloc::vec::Vec;
use core::fmt;

use super::{Note, Replanning};
use crate::error::{ensure, error};
use crate::model::check::{Checker, JointHours, Loads};
use crate::model::{Fixed, Instance, JobId, MachineId, Operation, Placement, Plan, ResourceId, Time, TimeScale};
use crate::sort::Sort;
use crate::{Error, ErrorKind, Result, fallible};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum State {
    /// The instance or a report says that it has begun.
    Told,
    /// Only the plan says so.
    Begun,
    /// It began, was broken off, and must be done again.
    Spoilt,
    Waiting,
}

/// How the end of fixed work is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Ending {
    /// It was reported.
    Firm,
    /// The work is done, at some time by now.
    Guessed,
    /// The work goes on beyond now, for so many ticks if that was reported.
    Running(Option<Time>),
    /// It follows from the start and the calendar.
    Open,
}

/// An operation that has a place in the schedule, is fixed, or is reported to have begun.
#[derive(Clone, Copy)]
pub(super) struct Work<'a> {
    pub operation: Operation<'a>,
    /// With the end that the facts give it.
    pub at: Placement,
    /// Its own, or its load's.
    pub duration: Time,
    /// One for each need, or none.
    pub resources: &'a [ResourceId],
    pub state: State,
    /// Whether the facts put it elsewhere than the plan does.
    pub moved: bool,
    /// Whether its state comes from a report on it or on a later step.
    pub is_reported: bool,
    /// Whether its start was reported. Any other start gives way to a reported time.
    pub has_firm_start: bool,
    pub ending: Ending,
    /// Whether it is reported to overlap the next step, although it has no lots.
    pub overlaps_next: bool,
}

impl<'a> Work<'a> {
    pub fn new(
        operation: Operation<'a>,
        at: Placement,
        duration: Time,
        resources: &'a [ResourceId],
        state: State,
    ) -> Self {
        Self {
            operation,
            at,
            duration,
            resources,
            state,
            moved: false,
            is_reported: false,
            has_firm_start: false,
            ending: Ending::Open,
            overlaps_next: false,
        }
    }

    pub fn is_fixed(&self) -> bool {
        matches!(self.state, State::Told | State::Begun)
    }

    /// Whether it is done, but has no time of its own on its machine. It is in nothing's way.
    pub fn is_timeless(&self) -> bool {
        self.at.start == self.at.end && self.duration > 0
    }
}

/// What has happened on the shop floor by `now`.
pub(super) struct Floor<'a> {
    pub instance: &'a Instance,
    pub plan: &'a Plan,
    pub checker: Checker<'a>,
    pub scale: TimeScale,
    pub now: Time,
    pub is_lenient: bool,
    is_by_index: bool,
    /// Whether the plan's times fell between ticks, and were rounded outwards.
    pub is_rounded: bool,
    /// Machine by machine, in the order of their turns.
    pub work: Vec<Work<'a>>,
    /// Where each operation is in `work`.
    indexes: Vec<Option<usize>>,
    /// The loads as the instance has them fixed, or else as they were planned.
    loads: Loads,
    notes: Vec<Note>,
}

impl<'a> Floor<'a> {
    pub fn new(plan: &'a Plan, news: &Replanning) -> Result<Self> {
        let instance = plan.instance();
        let place = |operation: Operation<'_>| {
            let fixed =
                operation.fixed().map(|fixed| Placement::new(operation.id(), fixed.machine, fixed.start, fixed.start));
            fixed.or(plan.placement(operation.id()))
        };
        let indexes = plan.positions()?;
        let mut floor = Self {
            instance,
            plan,
            checker: Checker::new(instance)?,
            scale: instance.time_scale(),
            now: news.now,
            is_lenient: news.is_lenient,
            is_by_index: news.is_by_index,
            is_rounded: plan.doubts.get().is_some_and(|doubts| doubts.is_rounded),
            work: fallible::with_capacity(indexes.len())?,
            indexes,
            loads: Loads::new(instance, instance.operations().filter_map(place))?,
            notes: Vec::new(),
        };
        let reports = floor.read_reports(news)?;
        floor.refuse_doubts(&reports)?;
        for operation in instance.operations() {
            let planned = plan.placement(operation.id());
            let report = reports.get(operation.id().index()).and_then(Option::as_ref);
            let work = match (report, operation.fixed(), planned) {
                (Some(report), ..) => floor.reported(operation, report),
                (None, Some(fixed), _) => floor.told(operation, fixed, planned).map(Some),
                (None, None, Some(planned)) => floor.planned(operation, planned),
                (None, None, None) => Ok(None),
            };
            floor.work.extend(work.map_err(|error| instance.plant().blame(operation.id(), error))?);
        }
        floor.sort();
        if news.is_from_the_shop() || floor.is_rounded {
            floor.reconcile_bookings()?;
        }
        floor.free_what_cannot_have_begun(&floor.parts_first()?)?;
        Ok(floor)
    }

    /// All jobs, each part ahead of its assemblies.
    pub fn parts_first(&self) -> Result<Vec<JobId>> {
        let plant = self.instance.plant();
        if plant.has_assemblies() {
            plant.parts_first()
        } else {
            fallible::collect(self.instance.jobs().map(|job| job.id()))
        }
    }

    /// Brings the work into the order of its turns.
    pub fn sort(&mut self) {
        let plan = self.plan;
        self.work.sort_on(|&Work { at, state, .. }| {
            (at.machine, at.start, at.end, state != State::Told, plan.position(at.operation), at.operation)
        });
        self.indexes.fill(None);
        for (index, work) in self.work.iter().enumerate() {
            self.indexes[work.at.operation.index()] = Some(index);
        }
    }

    pub fn index(&self, operation: Operation<'a>) -> Option<usize> {
        self.indexes[operation.id().index()]
    }

    pub fn find(&self, operation: Operation<'a>) -> Option<Work<'a>> {
        self.index(operation).map(|index| self.work[index])
    }

    pub fn step_before(&self, work: &Work<'a>) -> Option<Operation<'a>> {
        work.operation.job().operation(work.operation.step().checked_sub(1)?)
    }

    pub fn hours(&self, work: &Work<'a>) -> JointHours<'_> {
        self.checker.joint_hours(work.at.machine, work.resources)
    }

    /// The two are on one machine. Work of duration 0 joins no load.
    pub fn could_share_a_load(&self, one: &Work<'a>, other: &Work<'a>) -> bool {
        self.instance.plant().batch(one.at.machine).is_some() && one.duration > 0 && other.duration > 0
    }

    /// Whether two pieces of work on one machine cannot both have been done when they say. `later` starts no earlier.
    pub fn clash(&self, earlier: &Work<'a>, later: &Work<'a>) -> bool {
        let plant = self.instance.plant();
        let machine = later.at.machine;
        let share_a_load = self.could_share_a_load(earlier, later) && earlier.at.start == later.at.start;
        later.at.start < earlier.at.end && !later.is_timeless() && !share_a_load && !plant.is_unlimited(machine)
    }

    pub fn blame(&self, work: &Work<'a>, error: Error) -> Error {
        self.instance.plant().blame(work.at.operation, error)
    }

    pub fn note(&mut self, work: &Work<'a>, text: fmt::Arguments<'_>) -> Result<()> {
        let note = self.blame(work, Error::new(ErrorKind::InvalidSchedule, text));
        fallible::push(&mut self.notes, Note(note))
    }

    /// The notes so far, and one on each piece of work that the plan would have one expect otherwise.
    pub fn into_notes(mut self) -> Result<Vec<Note>> {
        for index in 0..self.work.len() {
            let work = self.work[index];
            let plant = self.instance.plant();
            let start = self.scale.moment(work.at.start);
            if work.is_fixed() && plant.duration_on(work.at.operation, work.at.machine).is_none() {
                let machine = plant.machine_place(work.at.machine);
                self.note(&work, format_args!("it was begun on {machine}, which is outside its routing"))?;
            } else if work.state == State::Spoilt {
                self.note(
                    &work,
                    format_args!("it was begun at {start} but cannot go on, and is planned again in full"),
                )?;
            } else if work.state == State::Waiting && work.at.start < self.now && !work.is_reported {
                self.note(
                    &work,
                    format_args!("it cannot have started at {start} as planned, and is taken as not begun"),
                )?;
            }
        }
        let place = |note: &Note| self.instance.operation(note.operation()?).map(|step| (step.job().id(), step.step()));
        let mut numbered = fallible::collect(self.notes.into_iter().enumerate())?;
        numbered.sort_once_on(|(number, note)| (place(note), *number));
        fallible::collect(numbered.into_iter().map(|entry| entry.1))
    }

    /// Whether downtime has taken ticks that the plan counted on.
    pub fn is_hit(hours: &JointHours<'_>, Placement { start, end, .. }: Placement, duration: Time) -> Result<bool> {
        Ok(hours.open(start, end, duration)? < hours.without_downtime().open(start, end, duration)?)
    }

    /// The duration of an operation's load, or else its own on `machine`.
    pub fn duration(&self, operation: Operation<'a>, machine: MachineId) -> Option<Time> {
        let own = self.instance.plant().duration_on(operation.id(), machine)?;
        let home =
            operation.fixed().map(|fixed| fixed.machine).or(self.plan.placement(operation.id()).map(|at| at.machine));
        Some(self.loads.length(operation.id()).filter(|_| home == Some(machine)).unwrap_or(own))
    }

    /// A load may pause only if all its members may.
    fn is_pausable(&self, operation: Operation<'a>) -> bool {
        let members = self.loads.members(operation.id()).unwrap_or_default();
        operation.is_pausable()
            && members.iter().all(|member| self.instance.plant().operations[member.index()].pausable)
    }

    fn told(&self, operation: Operation<'a>, fixed: Fixed, planned: Option<Placement>) -> Result<Work<'a>> {
        let Fixed { machine, start, end } = fixed;
        let duration = self.duration(operation, machine).unwrap_or(0);
        let resources = operation.fixed_resources();
        let hours = self.checker.joint_hours(machine, resources);
        let ends = if end.is_some() { end } else { hours.finish(start, duration)? };
        let at = Placement::new(operation.id(), machine, start, ends.unwrap_or(start));
        // Work that an earlier replanning left running can still be spoilt.
        let running = planned.filter(|plan| (plan.machine, plan.start) == (machine, start) && end.is_none());
        let at_risk = running.filter(|plan| !self.is_pausable(operation) && plan.end > self.instance.now());
        let spoilt = at_risk.map_or(Ok(false), |plan| Self::is_hit(&hours, plan, duration))?;
        Ok(Work {
            moved: planned != Some(at),
            ending: if at.end <= self.now { Ending::Guessed } else { Ending::Open },
            ..Work::new(operation, at, duration, resources, if spoilt { State::Spoilt } else { State::Told })
        })
    }

    /// `None` if its machine can no longer do it.
    pub fn planned(&self, operation: Operation<'a>, planned: Placement) -> Result<Option<Work<'a>>> {
        let Placement { machine, start, end, .. } = planned;
        let Some(duration) = self.duration(operation, machine) else {
            return self.planned_elsewhere(operation, planned);
        };
        let named = self.plan.resources(operation.id());
        let plant = self.instance.plant();
        let still_serve = plant.are_candidates(operation.id(), machine, named);
        let lost_them = !still_serve && !named.is_empty() && plant.needs_on(operation.id(), machine).next().is_some();
        let resources = if still_serve { named } else { &[] };
        let hours = self.checker.joint_hours(machine, resources);
        let hit = Self::is_hit(&hours, planned, duration)?;
        let ends = if hit || end > self.now { hours.finish(start, duration)? } else { Some(end) };
        // Running work ends no earlier than the plan says, which may know of more than the instance does: of a reported
        // delay, past downtime, a start between two ticks, or a longer member of its load.
        let ends =
            ends.map(|ends| if self.is_by_index && plant.batch(machine).is_none() { ends } else { ends.max(end) });
        // A release of 0 is the default, and says nothing of a plan made before the origin was moved.
        let release = Some(operation.job().release()).filter(|&release| operation.step() == 0 && release != 0);
        let unreleased = release.max(operation.release()).is_some_and(|release| start < release);
        let state = match ends {
            _ if start >= self.now || unreleased || (duration > 0 && hours.is_down(start)) => State::Waiting,
            // Running work cannot go on with resources that no longer serve it.
            _ if end > self.now && lost_them => State::Spoilt,
            Some(_) if !hit || self.is_pausable(operation) => State::Begun,
            _ => State::Spoilt,
        };
        let at = Placement { end: ends.filter(|_| state == State::Begun).unwrap_or(end), ..planned };
        Ok(Some(Work { moved: at != planned, ..Work::new(operation, at, duration, resources, state) }))
    }

    /// Work that the plan has on a machine outside its routing.
    fn planned_elsewhere(&self, operation: Operation<'a>, planned: Placement) -> Result<Option<Work<'a>>> {
        if self.is_lenient && planned.start < self.now && self.instance.machine(planned.machine).is_some() {
            return Ok(Some(Work::new(operation, planned, operation.durations()[0].1, &[], State::Begun)));
        }
        ensure!(
            planned.start >= self.now || planned.end > self.now,
            InvalidSchedule,
            "it was done on a machine that the instance no longer has for it; keep that machine, and give it downtime"
        );
        Ok(None)
    }

    /// Refuses to guess which steps of a job have begun.
    fn refuse_doubts<T>(&self, reports: &[Option<T>]) -> Result<()> {
        let doubts = self.plan.doubts.get().map_or(&[][..], |doubts| &doubts.jobs);
        for job in doubts.iter().filter(|doubt| doubt.1 < self.now).filter_map(|doubt| self.instance.job(doubt.0)) {
            let is_reported = |step: &Operation<'_>| reports.get(step.id().index()).is_some_and(Option::is_some);
            if let Some(step) = job.operations().find(|step| !is_reported(step) && step.fixed().is_none()) {
                let error = error!(
                    InvalidSchedule,
                    "job {}: it has begun and its steps have changed, but without ids in both the old plan and the \
                     instance nothing tells which is which; keep its finished steps, or report the progress of each",
                    job.name()
                );
                return Err(error.about(step.id()));
            }
        }
        Ok(())
    }
}
