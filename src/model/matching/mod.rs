//! Carries an old schedule over to an instance that has changed: by names and ids, and onto the instance's ticks.

mod fit;
mod steps;

use alloc::vec::Vec;

use super::check::Checker;
use super::time_scale::Conversion;
use super::{Instance, JobId, MachineId, Names, OperationId, Placement, Plan, ResourceId, Taken, Time, TimeScale};
use crate::error::error;
use crate::{Result, fallible};

/// What was uncertain when a plan was carried over. It does a warm start no harm, but replanning must know.
#[derive(Debug, Default)]
pub(super) struct Doubts {
    /// Whether times fell between the instance's ticks, so that neighbours may overlap by one.
    pub is_rounded: bool,
    /// The jobs whose old steps could not be told apart, each with the earliest start among those.
    pub jobs: Vec<(JobId, Time)>,
}

impl Doubts {
    pub fn try_clone(&self) -> Result<Self> {
        Ok(Self { jobs: fallible::copied(&self.jobs)?, ..*self })
    }
}

/// A row of an old schedule. Its job, machine and resources have the ids of the new instance.
#[derive(Clone, Debug)]
pub(crate) struct OldRow {
    pub job: JobId,
    /// Counted from 0.
    pub step: usize,
    /// Its id and its name, from [`OldRows::text`].
    pub id: Option<u32>,
    pub name: Option<u32>,
    pub machine: MachineId,
    pub span: (Time, Time),
    pub resources: Taken,
    pub setup: Option<(Time, Time)>,
    pub setup_resources: Taken,
}

/// The rows of an old schedule, gathered so that each job's can be matched together.
#[derive(Default)]
pub(crate) struct OldRows {
    pub rows: Vec<OldRow>,
    /// If the rows' scale is not known, their origin may still be.
    pub origin: Option<i64>,
    texts: Names,
}

impl OldRows {
    /// Keeps an id or a name for a row.
    pub fn text(&mut self, text: &str) -> Result<u32> {
        self.texts.intern("operation", text)
    }

    /// Puts the rows into the empty `plan`, and says for how many the instance has no operation.
    ///
    /// `scale` is that of the rows, if it is known. With `is_same_version`, steps are not looked for elsewhere in their
    /// job, and a row without an operation is refused.
    pub fn carry_into(&mut self, plan: &mut Plan, scale: Option<TimeScale>, is_same_version: bool) -> Result<usize> {
        let instance = plan.instance().clone();
        let mut doubts = Doubts::default();
        let own = instance.time_scale();
        let assumed = own.unit.and(self.origin).map(|origin| TimeScale { origin: Some(origin), ..own });
        if let Some(scale) = scale.or(assumed) {
            let conversion = Conversion::new(scale, own)?;
            for span in self.rows.iter_mut().flat_map(|row| [Some(&mut row.span), row.setup.as_mut()]).flatten() {
                let (converted, is_wider) = conversion.span(*span)?;
                *span = converted;
                doubts.is_rounded |= is_wider;
            }
        }
        let mut operations = self.match_by_id_or_step(&instance)?;
        if is_same_version {
            self.refuse_unmatched(&instance, &operations)?;
        } else {
            let checker = Checker::new(&instance)?;
            doubts.jobs = self.realign(&instance, &checker, &mut operations)?;
            if scale.is_none() {
                self.verify_ticks(&instance, &checker, &operations)?;
            }
        }
        for (row, operation) in self.rows.iter().zip(&operations) {
            let Some(operation) = *operation else { continue };
            plan.try_push(Placement::new(operation, row.machine, row.span.0, row.span.1), &row.resources)?;
            plan.put_setup(operation, row.setup, &row.setup_resources);
        }
        plan.doubts.set(doubts);
        Ok(operations.iter().filter(|operation| operation.is_none()).count())
    }

    fn refuse_unmatched(&self, instance: &Instance, operations: &[Option<OperationId>]) -> Result<()> {
        let Some((row, _)) = self.rows.iter().zip(operations).find(|pair| pair.1.is_none()) else { return Ok(()) };
        let job = instance.plant().job_place(row.job);
        Err(match row.id {
            Some(id) => error!(InvalidSchedule, "{job} has no operation with the id \"{}\"", self.texts.get(id)),
            None => error!(InvalidSchedule, "{job} has no step {}", row.step + 1),
        })
    }
}

impl Plan {
    /// This plan in the ids and ticks of `instance`, which may be a later version of its own.
    ///
    /// - Jobs, machines and resources are matched by name. Work that is gone is dropped, and a machine or resource that
    ///   is gone gets an id that is out of range.
    /// - Operations are matched by their [ids](crate::Operation::external_id) where both have one, and otherwise by
    ///   step. If a job without ids has lost or gained steps, names, machines and durations tell which; where they
    ///   cannot, replanning refuses to guess.
    /// - Times keep their dates under another unit, tick or origin. One that falls between two ticks is rounded
    ///   outwards, so that work has begun or ended by any tick exactly if it had before.
    ///
    /// The calls that take a plan for another instance do this by themselves.
    pub fn matched_to(&self, instance: &Instance) -> Result<Self> {
        let mut plan = Self::new(instance)?;
        if self.is_for(instance) {
            return plan.copy_from(self).map(|()| plan);
        }
        let earlier = self.instance();
        let machine = |id| Some(instance.find_machine(earlier.machine(id)?.name())?.id());
        let resource = |id| Some(instance.find_resource(earlier.resource(id)?.name())?.id());
        let resources =
            |ids: &[ResourceId]| Taken::from_iter(ids.iter().map(|&id| resource(id).unwrap_or(ResourceId::GONE)));
        let mut old = OldRows { rows: fallible::with_capacity(self.placements().len())?, ..OldRows::default() };
        for at in self.placements() {
            let Some(operation) = earlier.operation(at.operation) else { continue };
            let Some(job) = instance.find_job(operation.job().name()) else { continue };
            let row = OldRow {
                job: job.id(),
                step: operation.step(),
                id: operation.external_id().map(|id| old.text(id)).transpose()?,
                name: operation.name().map(|name| old.text(name)).transpose()?,
                machine: machine(at.machine).unwrap_or(MachineId::GONE),
                span: (at.start, at.end),
                resources: resources(self.resources(at.operation)),
                setup: self.setup(at.operation),
                setup_resources: resources(self.setup_resources(at.operation)),
            };
            old.rows.push(row);
        }
        old.carry_into(&mut plan, Some(earlier.time_scale()), false)?;
        self.pass_doubts_on(&mut plan).map(|()| plan)
    }

    /// What was in doubt about this plan is in doubt about `later` too.
    fn pass_doubts_on(&self, later: &mut Self) -> Result<()> {
        let instance = later.instance().clone();
        let Some((own, theirs)) = self.doubts.get().zip(later.doubts.get_mut()) else { return Ok(()) };
        theirs.is_rounded |= own.is_rounded;
        let conversion = Conversion::new(self.instance().time_scale(), instance.time_scale())?;
        for &(job, start) in &own.jobs {
            if let Some(job) = self.instance().job(job).and_then(|job| instance.find_job(job.name())) {
                fallible::push(&mut theirs.jobs, (job.id(), conversion.span((start, start))?.0.0))?;
            }
        }
        Ok(())
    }

    /// Calls `work` with this plan [matched to](Self::matched_to) `instance`, without a copy if it is for that.
    pub(crate) fn matched<T>(&self, instance: &Instance, work: impl FnOnce(&Self) -> Result<T>) -> Result<T> {
        if self.is_for(instance) { work(self) } else { work(&self.matched_to(instance)?) }
    }
}
