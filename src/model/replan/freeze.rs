//! Writes where the free work stood in the old plan, and freezes what was about to start.

use alloc::vec::Vec;

use super::floor::{Floor, Work};
use crate::model::planned::PlannedFacts;
use crate::model::{InstanceBuilder, Operation, Planned, Shop, Time};
use crate::{Result, fallible};

impl<'a> Floor<'a> {
    /// An empty plan leaves what the instance has as planned.
    pub fn record_planned(&self, builder: &mut InstanceBuilder, freeze: Time) -> Result<()> {
        if !cfg!(feature = "old-plans") || self.plan.placements().is_empty() {
            return Ok(());
        }
        builder.plant.terms.iter_mut().for_each(|terms| terms.planned.set(PlannedFacts::default()));
        let is_frozen = self.frozen(freeze)?;
        let plant = self.instance.plant();
        for at in self.plan.placements() {
            if builder.plant.fixed(at.operation).is_some() || self.instance.machine(at.machine).is_none() {
                continue;
            }
            builder.set_planned(at.operation, Planned::new(at.machine, at.start, is_frozen[at.operation.index()]))?;
            let resources = self.plan.resources(at.operation);
            if !resources.is_empty() && plant.are_candidates(at.operation, at.machine, resources) {
                builder.set_planned_resources(at.operation, resources)?;
            }
        }
        Ok(())
    }

    /// By operation, whether it is to be frozen.
    fn frozen(&self, span: Time) -> Result<Vec<bool>> {
        let mut is_frozen = fallible::filled(self.instance.operations().len(), false)?;
        if span == 0 {
            return Ok(is_frozen);
        }
        let until = self.now + span;
        let is_down = self.machines_down(until)?;
        for work in self.work.iter().filter(|work| !work.is_fixed() && !is_down[work.at.machine.index()]) {
            is_frozen[work.at.operation.index()] = self.can_keep_its_place(work, until)?;
        }
        let jobs = self.parts_first()?;
        loop {
            for operation in jobs.iter().filter_map(|&job| self.instance.job(job)).flat_map(|job| job.operations()) {
                is_frozen[operation.id().index()] &= self.waits_for_settled_work(operation, &is_frozen, &is_down);
            }
            if self.instance.shop() != Shop::Flow || !self.thaw_behind_free_work(&mut is_frozen) {
                return Ok(is_frozen);
            }
        }
    }

    /// By machine, whether it is down now, or has downtime that hits its work before `until`.
    fn machines_down(&self, until: Time) -> Result<Vec<bool>> {
        let alone = |machine| self.checker.joint_hours(machine, &[]);
        let mut is_down =
            fallible::collect(self.instance.machines().map(|machine| alone(machine.id()).is_down(self.now)))?;
        for work in self.work.iter().filter(|work| !work.is_fixed() || work.at.end > self.now) {
            let planned = self.plan.placement(work.at.operation).filter(|at| at.machine == work.at.machine);
            // Downtime that is over has done all that it will.
            if let Some(at) = planned.filter(|at| at.start < until && at.end > self.now) {
                let hours = alone(at.machine);
                let coming = at.start.max(self.now);
                let is_to_come = hours.open(coming, at.end, Time::MAX)?
                    < hours.without_downtime().open(coming, at.end, Time::MAX)?;
                is_down[at.machine.index()] |= is_to_come && Self::is_hit(&hours, at, work.duration)?;
            }
        }
        Ok(is_down)
    }

    /// Whether free work was to start before `until`, and nothing of its own stands in the way.
    fn can_keep_its_place(&self, work: &Work<'a>, until: Time) -> Result<bool> {
        let operation = work.operation;
        let Some(at) =
            self.plan.placement(operation.id()).filter(|at| at.start < until && at.machine == work.at.machine)
        else {
            return Ok(false);
        };
        let release = operation.release().max((operation.step() == 0).then(|| operation.job().release()));
        let hours = self.hours(work);
        let lacks_people = !work.resources.is_empty() && at.end > self.now && Self::is_hit(&hours, at, work.duration)?;
        Ok(release.is_none_or(|release| release < until)
            && !lacks_people
            && self.instance.plant().verify_frozen(operation.id(), at.machine, work.resources).is_ok())
    }

    /// Whether all that `operation` waits for is frozen and planned no later, or is fixed and not held up by a
    /// breakdown.
    fn waits_for_settled_work(&self, operation: Operation<'a>, is_frozen: &[bool], is_down: &[bool]) -> bool {
        let start = |operation: Operation<'a>| self.plan.placement(operation.id()).map(|at| at.start);
        let before = operation.step().checked_sub(1).and_then(|step| operation.job().operation(step));
        let parts = operation.after().iter().filter_map(|&part| self.instance.job(part)?.operations().next_back());
        before.into_iter().chain(parts).all(|awaited| match self.find(awaited).filter(Work::is_fixed) {
            Some(work) => work.at.end <= self.now || !is_down[work.at.machine.index()],
            None => is_frozen[awaited.id().index()] && start(awaited) <= start(operation),
        })
    }

    /// In a flow shop no job passes another, so all that follows free work on a machine waits for it. Says whether any
    /// such work was frozen.
    fn thaw_behind_free_work(&self, is_frozen: &mut [bool]) -> bool {
        let mut changed = false;
        for queue in self.work.chunk_by(|left, right| left.at.machine == right.at.machine) {
            let mut is_behind = false;
            for work in queue.iter().filter(|work| !work.is_fixed()) {
                let frozen = &mut is_frozen[work.at.operation.index()];
                changed |= is_behind && *frozen;
                is_behind |= !*frozen;
                *frozen = !is_behind;
            }
        }
        changed
    }
}
