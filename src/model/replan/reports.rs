//! Turns reported progress into work. What a report leaves out comes from the instance, the plan or the calendar.

use alloc::vec::Vec;

use super::Replanning;
use super::floor::{Ending, Floor, State, Work};
use crate::error::{ensure, error};
use crate::model::builder::known;
use crate::model::check::Named;
use crate::model::{Job, MAX_TIME, MachineId, Operation, Placement, Progress, Time, WorkStatus};
use crate::{Result, fallible};

/// The progress of an operation whose state does not rest on the plan.
#[derive(Clone, Copy)]
pub(super) struct Report {
    /// `None` for work that has begun, and may or may not have ended.
    status: Option<WorkStatus>,
    progress: Progress,
}

impl<'a> Floor<'a> {
    /// By operation, what is reported or follows from the reports. It is empty if there are none.
    pub(super) fn read_reports(&self, news: &Replanning) -> Result<Vec<Option<Report>>> {
        if news.reports.is_empty() {
            return Ok(Vec::new());
        }
        let plant = self.instance.plant();
        let mut merged = fallible::filled(plant.operations.len(), Progress::default())?;
        for &(operation, later) in &news.reports {
            known("operation", operation.index(), merged.len())?;
            let earlier = &mut merged[operation.index()];
            let kept = if later.status == Some(WorkStatus::NotStarted) { Progress::default() } else { *earlier };
            *earlier = Progress {
                status: later.status.or(kept.status),
                machine: later.machine.or(kept.machine),
                start: later.start.or(kept.start),
                end: later.end.or(kept.end),
                remaining: later.remaining.or(kept.remaining),
            };
        }
        let mut reports = fallible::filled(merged.len(), None)?;
        self.instance.jobs().try_for_each(|job| self.read_job(job, &merged, &mut reports))?;
        Ok(reports)
    }

    /// Goes from the last step to the first, since one that has begun tells of those before it.
    fn read_job(&self, job: Job<'a>, merged: &[Progress], reports: &mut [Option<Report>]) -> Result<()> {
        let plant = self.instance.plant();
        let mut begun_later: Option<(Operation<'a>, Option<WorkStatus>)> = None;
        for operation in job.operations().rev() {
            let progress = merged[operation.id().index()];
            self.admit(progress).map_err(|error| plant.blame(operation.id(), error))?;
            let said = self.status(operation, progress);
            let status = match (said, begun_later) {
                (Some(WorkStatus::NotStarted), Some((later, _))) => {
                    let error =
                        error!(InvalidSchedule, "it is reported as not started, but {} has begun", Named(later));
                    return Err(plant.blame(operation.id(), error));
                }
                (Some(_), _) => said,
                (None, Some((_, next))) => {
                    (operation.lots() == 1 || next == Some(WorkStatus::Done)).then_some(WorkStatus::Done)
                }
                (None, None) if progress.machine.is_some() && self.was_to_begin(operation) => None,
                (None, None) => continue,
            };
            reports[operation.id().index()] = Some(Report { status, progress });
            if status != Some(WorkStatus::NotStarted) {
                begun_later = Some((operation, status));
            }
        }
        Ok(())
    }

    fn admit(&self, Progress { status, machine, start, end, remaining }: Progress) -> Result<()> {
        machine.map_or(Ok(()), |machine| known("machine", machine.index(), self.instance.machines().len()))?;
        let is_in_range = [start, end, remaining].iter().flatten().all(|time| (-MAX_TIME..=MAX_TIME).contains(time));
        ensure!(is_in_range, TooLarge, "a reported time is outside the limit of ±2^47 ({MAX_TIME})");
        ensure!(remaining.is_none_or(|ticks| ticks >= 0), InvalidSchedule, "its remaining time is negative");
        let at = |time| self.scale.moment(time);
        let now = at(self.now);
        if let Some(start) = start {
            ensure!(
                start <= self.now,
                InvalidSchedule,
                "it is reported to have started at {}, after now ({now})",
                at(start)
            );
            let end = end.unwrap_or(start);
            ensure!(
                start <= end,
                InvalidSchedule,
                "it is reported to have ended at {}, before its start at {}",
                at(end),
                at(start)
            );
        }
        match end.filter(|&end| end > self.now && status == Some(WorkStatus::Done)) {
            Some(end) => Err(error!(InvalidSchedule, "it is reported to have ended at {}, after now ({now})", at(end))),
            None => Ok(()),
        }
    }

    fn was_to_begin(&self, operation: Operation<'a>) -> bool {
        operation.fixed().is_some() || self.plan.placement(operation.id()).is_some_and(|at| at.start < self.now)
    }

    /// The status that is reported, or that the reported times show.
    fn status(&self, operation: Operation<'a>, progress: Progress) -> Option<WorkStatus> {
        let duration = self.own_duration(operation, self.machine(operation, progress));
        match progress {
            Progress { status: Some(WorkStatus::Running | WorkStatus::Done), .. } => progress.status,
            Progress { end: Some(end), .. } if end <= self.now => Some(WorkStatus::Done),
            Progress { remaining: Some(0), .. } if duration > 0 => Some(WorkStatus::Done),
            Progress { start: Some(_), .. } => Some(WorkStatus::Running),
            Progress { status: Some(WorkStatus::NotStarted), .. } => progress.status,
            Progress { end: Some(_), .. } => Some(WorkStatus::Running),
            Progress { remaining: Some(left), .. } if duration > 0 => {
                let runs = left < duration || (left > duration && self.was_to_begin(operation));
                Some(if runs { WorkStatus::Running } else { WorkStatus::NotStarted })
            }
            _ => None,
        }
    }

    fn machine(&self, operation: Operation<'a>, progress: Progress) -> MachineId {
        let planned = self.plan.placement(operation.id()).map(|at| at.machine);
        let planned = planned.filter(|&machine| self.instance.machine(machine).is_some());
        let known = progress.machine.or(operation.fixed().map(|fixed| fixed.machine)).or(planned);
        known.or(operation.planned().map(|planned| planned.machine)).unwrap_or(operation.durations()[0].0)
    }

    /// Outside its routing, work takes as long as on its first machine.
    fn own_duration(&self, operation: Operation<'a>, machine: MachineId) -> Time {
        self.instance.plant().duration_on(operation.id(), machine).unwrap_or(operation.durations()[0].1)
    }

    pub(super) fn reported(
        &self,
        operation: Operation<'a>,
        &Report { status, progress }: &Report,
    ) -> Result<Option<Work<'a>>> {
        let id = operation.id();
        let planned = self.plan.placement(id);
        let fixed = operation.fixed();
        let machine = self.machine(operation, progress);
        let duration = self.duration(operation, machine).unwrap_or(self.own_duration(operation, machine));
        let resources = match fixed {
            Some(fixed) if fixed.machine == machine => operation.fixed_resources(),
            _ if self.instance.plant().are_candidates(id, machine, self.plan.resources(id)) => self.plan.resources(id),
            _ => &[],
        };
        let expected_start = fixed.map(|fixed| fixed.start).or(planned.map(|at| at.start));
        if status == Some(WorkStatus::NotStarted) {
            let at = expected_start
                .map(|start| Placement::new(id, machine, start, planned.map_or(start, |at| at.end.max(start))));
            return Ok(at.map(|at| Work {
                is_reported: true,
                ..Work::new(operation, at, duration, resources, State::Waiting)
            }));
        }
        let ending = match (status, progress.end) {
            (Some(WorkStatus::Done), Some(_)) => Ending::Firm,
            (Some(WorkStatus::Done), None) => Ending::Guessed,
            (Some(_), end) => {
                // An end that is still to come is an estimate of the time that is left.
                let hours = self.checker.joint_hours(machine, resources);
                let expected = end.filter(|&end| end > self.now).map(|end| hours.open(self.now, end, MAX_TIME));
                Ending::Running(progress.remaining.or(expected.transpose()?))
            }
            (None, _) => Ending::Open,
        };
        let latest = progress.end.filter(|_| ending == Ending::Firm).unwrap_or(self.now);
        let worked = match ending {
            Ending::Firm => duration,
            Ending::Running(Some(left)) => (duration - left).max(0),
            _ => 0,
        };
        let guessed_start = || self.checker.hours(machine).latest_start(latest, worked).unwrap_or(latest);
        let start = progress.start.or(expected_start.filter(|&start| start < latest)).unwrap_or_else(guessed_start);
        let mut work = Work {
            is_reported: true,
            has_firm_start: progress.start.is_some(),
            ending,
            ..Work::new(operation, Placement::new(id, machine, start, latest), duration, resources, State::Told)
        };
        if ending == Ending::Guessed && start < latest {
            let told = fixed.filter(|fixed| fixed.start == start).and_then(|fixed| fixed.end);
            let expected = told.or(planned.filter(|at| at.start == start).map(|at| at.end));
            work.at.end = expected.or(self.hours(&work).finish(start, duration)?).map_or(latest, |end| end.min(latest));
        }
        self.start_at(work, start).map(Some)
    }

    /// `work` with another start, and the end that follows.
    pub(super) fn start_at(&self, work: Work<'a>, start: Time) -> Result<Work<'a>> {
        let hours = self.hours(&work);
        let end = match work.ending {
            Ending::Firm | Ending::Guessed => Some(work.at.end.max(start)),
            Ending::Open => hours.finish(start, work.duration)?,
            Ending::Running(Some(left)) => hours.finish(self.now, left)?,
            // Work that has had its full time is about to end, but has not.
            Ending::Running(None) => hours.finish(start, work.duration)?.max(hours.finish(self.now, 1)?),
        };
        let end = end.ok_or_else(|| error!(InvalidSchedule, "it is running, but never gets the open time to end"))?;
        let at = Placement { start, end, ..work.at };
        Ok(Work { at, moved: self.plan.placement(at.operation) != Some(at), ..work })
    }
}
