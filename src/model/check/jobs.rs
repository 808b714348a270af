//! The rules of one job: what each step waits for, transfer lots, longest waits and deadlines.

use super::breaches::BreachFacts;
use super::rules::Findings;
use super::{BreachKind, Checker};
use crate::error::ensure;
use crate::model::{Job, Operation, Placement, Time, Transfer};
use crate::{Result, fallible};

/// An operation and its place.
type Step<'a> = (Operation<'a>, Placement);

impl<'a> Checker<'a> {
    pub(super) fn check_job(&self, job: Job<'a>, found: &mut Findings<'a, '_>) -> Result<()> {
        let mut last = None;
        for operation in job.operations() {
            let step = found.placement(operation).map(|at| (operation, at));
            let before = core::mem::replace(&mut last, step);
            let Some((_, at)) = step.filter(|_| operation.fixed().is_none()) else { continue };
            let verdict = match before {
                Some(before) => self.check_handover(before, (operation, at), found),
                None if operation.step() == 0 => self.check_ready(at.start, "its release", job.release()),
                None => Ok(()),
            };
            found.faults.note(operation, verdict)?;
            let verdict = self.check_arrivals(operation, at.start, found);
            found.faults.note(operation, verdict)?;

            let excess_wait =
                before.and_then(|(before, ran)| Some(at.start - ran.end - before.lag() - before.max_wait()?));
            let amounts =
                [(BreachKind::Deadline, operation.overrun(at.end)), (BreachKind::Wait, excess_wait.unwrap_or(0))];
            for (kind, amount) in amounts.into_iter().filter(|&(_, amount)| amount > 0) {
                fallible::push(
                    &mut found.breaches,
                    BreachFacts { operation: operation.id(), kind, amount, follows: None },
                )?;
            }
        }
        Ok(())
    }

    fn check_ready(&self, start: Time, cause: &str, ready: Time) -> Result<()> {
        let at = |time| self.scale.moment(time);
        ensure!(start >= ready, InvalidSchedule, "it starts at {}, before {cause} at {}", at(start), at(ready));
        Ok(())
    }

    fn check_handover(&self, (before, ran): Step<'a>, step: Step<'a>, found: &Findings<'a, '_>) -> Result<()> {
        let start = step.1.start;
        let ready = ran.end + before.lag();
        if start < ready && before.lots() > 1 {
            return self.check_lots((before, ran), step, found);
        }
        self.check_ready(start, "the step before lets it", ready)?;
        let may_wait = self.instance.transfer() != Transfer::NoWait || before.fixed().is_some();
        let at = |time| self.scale.moment(time);
        ensure!(
            may_wait || start == ready,
            InvalidSchedule,
            "it waits from {} to {} in a no-wait shop",
            at(ready),
            at(start)
        );
        Ok(())
    }

    /// A step that overlaps the one before has the first lot when it starts, and a lot's work left when the last comes.
    fn check_lots(&self, before: Step<'a>, step: Step<'a>, found: &Findings<'a, '_>) -> Result<()> {
        let lots = before.0.lots();
        let lag = before.0.lag();
        // Work on a machine that cannot do it is at fault already.
        let works_a_lot = |(operation, at): Step<'a>, from: Time, to: Time| -> Result<bool> {
            let Some(entry) = operation.durations().iter().find(|entry| entry.0 == at.machine) else { return Ok(true) };
            let lot = (entry.1 + lots - 1) / lots;
            let hours = self.joint_hours(at.machine, found.plan.resources(operation.id()));
            Ok(from <= to && hours.open(from, to, lot)? >= lot)
        };
        ensure!(
            works_a_lot(before, before.1.start, step.1.start - lag)?,
            InvalidSchedule,
            "it starts at {}, before the first of {lots} lots is there",
            self.scale.moment(step.1.start)
        );
        let last_arrives = before.1.end + lag;
        ensure!(
            works_a_lot(step, last_arrives, step.1.end)?,
            InvalidSchedule,
            "it runs dry: it ends at {}, too soon after the last of {lots} lots arrives at {}",
            self.scale.moment(step.1.end),
            self.scale.moment(last_arrives)
        );
        Ok(())
    }

    /// A free operation waits for its own release, and for the jobs that it comes after.
    fn check_arrivals(&self, operation: Operation<'a>, start: Time, found: &Findings<'a, '_>) -> Result<()> {
        self.check_ready(start, "its own release", operation.release().unwrap_or(start))?;
        for last in operation.after().iter().filter_map(|&part| self.instance.job(part)?.operations().next_back()) {
            let ready = found.placement(last).map_or(start, |at| at.end + last.lag());
            ensure!(
                start >= ready,
                InvalidSchedule,
                "it starts at {}, before job {} is there at {}",
                self.scale.moment(start),
                last.job().name(),
                self.scale.moment(ready)
            );
        }
        Ok(())
    }
}
