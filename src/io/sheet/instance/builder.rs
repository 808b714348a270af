//! Hands a draft to a builder.

use alloc::format;
use alloc::vec::Vec;

use crate::io::sheet::Clock;
use crate::io::sheet::meaning::Remarks;
use crate::io::sheet::meaning::calendar::{CalendarDraft, Owner};
use crate::io::sheet::meaning::draft::{Draft, JobDraft, MachineDraft, Sum, TermsDraft};
use crate::io::sheet::meaning::times::Stamp;
use crate::io::sheet::value::Ratio;
use crate::{Fixed, InstanceBuilder, JobId, MachineId, OperationId, Planned, Result, Time};

/// Rates are scaled to whole numbers by at most this.
const FINEST_RATE: i64 = 10_000;

pub fn total(sum: Sum, ticks: &[Time]) -> Time {
    sum.iter().flatten().fold(0, |total, stamp| ticks[stamp.index()].saturating_add(total))
}

struct Filler<'a> {
    builder: InstanceBuilder,
    draft: &'a Draft,
    ticks: &'a [Time],
    /// Each draft's job, if it is not left out.
    jobs: Vec<Option<JobId>>,
    /// What makes the sizes, and the rates, whole numbers.
    size_scale: i64,
    rate_scale: i64,
}

/// Frees each job of `draft` as it goes.
pub fn fill(mut draft: Draft, clock: Clock, ticks: &[Time], remarks: &mut Remarks) -> Result<InstanceBuilder> {
    let jobs = core::mem::take(&mut draft.jobs);
    let sizes = jobs.iter().flat_map(|job| &job.operations).filter_map(|operation| operation.terms.as_ref()?.size);
    let size_scale =
        sizes.chain(draft.machines.iter().filter_map(|it| it.batch)).fold(1, |scale, size| size.refine(scale));
    let is_whole =
        |scale: &i64| draft.machines.iter().filter_map(|it| it.rate).all(|rate| rate.times(*scale).exact().is_some());
    let rate_scale = [1, 100].into_iter().find(is_whole).unwrap_or(FINEST_RATE);
    if rate_scale > 1 {
        remarks.state(format!("rates are whole numbers, so they and the cost count in 1/{rate_scale}"));
    }
    let mut filler =
        Filler { builder: InstanceBuilder::new(), draft: &draft, ticks, jobs: Vec::new(), size_scale, rate_scale };
    filler.set_clock(clock)?;
    for (resource, name) in draft.resources.iter().zip(draft.resource_names.iter()) {
        let id = filler.builder.add_resource(name)?;
        filler.builder.set_capacity(id, resource.capacity.unwrap_or(1))?;
        filler.add_calendar(&resource.calendar, Owner::Resource(id))?;
    }
    draft
        .machines
        .iter()
        .zip(draft.machine_names.iter())
        .try_for_each(|(machine, name)| filler.add_machine(machine, name))?;
    // An assembly may stand above its parts.
    for (job, name) in jobs.iter().zip(draft.job_names.iter()) {
        let id = (!job.operations.is_empty()).then(|| filler.builder.add_job(name)).transpose()?;
        filler.jobs.push(id);
    }
    for (index, job) in jobs.into_iter().enumerate() {
        filler.jobs[index].map_or(Ok(()), |id| filler.fill_job(&job, id))?;
    }
    Ok(filler.builder)
}

impl Filler<'_> {
    fn set_clock(&mut self, clock: Clock) -> Result<()> {
        let builder = &mut self.builder;
        self.draft.shop.into_iter().for_each(|shop| builder.set_shop(shop));
        builder.set_transfer(self.draft.transfer);
        clock.unit.into_iter().for_each(|unit| builder.set_time_unit(unit));
        builder.set_ticks_per_unit(clock.ticks_per_unit)?;
        clock.origin.map_or(Ok(()), |origin| builder.set_origin(origin))?;
        self.draft.now.map_or(Ok(()), |now| builder.set_now(self.ticks[now.index()]))
    }

    fn add_calendar(&mut self, calendar: &CalendarDraft, owner: Owner) -> Result<()> {
        let (builder, ticks) = (&mut self.builder, self.ticks);
        let span = |&(start, end): &(Stamp, Stamp)| (ticks[start.index()], ticks[end.index()]);
        let open: Vec<_> = calendar.open.iter().map(span).collect();
        let period = calendar.period.map(|period| ticks[period.index()]);
        let mut overtime = calendar.overtime.iter().map(span);
        let mut downtime = calendar.downtime.iter().map(span);
        match owner {
            Owner::Machine(index) => {
                let id = MachineId(index);
                period.map_or(Ok(()), |period| builder.set_shifts(id, period, &open))?;
                overtime.try_for_each(|(start, end)| builder.add_overtime(id, start, end))?;
                downtime.try_for_each(|(start, end)| builder.add_downtime(id, start, end))
            }
            Owner::Resource(id) => {
                period.map_or(Ok(()), |period| builder.set_resource_shifts(id, period, &open))?;
                overtime.try_for_each(|(start, end)| builder.add_resource_overtime(id, start, end))?;
                downtime.try_for_each(|(start, end)| builder.add_resource_downtime(id, start, end))
            }
        }
    }

    fn add_machine(&mut self, machine: &MachineDraft, name: &str) -> Result<()> {
        let id = self.builder.add_machine(name)?;
        self.add_calendar(&machine.calendar, Owner::Machine(id.0))?;
        let Self { builder, draft, ticks, .. } = self;
        let family = |family| draft.families.get(family);
        let whole = |amount: Ratio, scale| amount.times(scale).rounded();
        let rate = machine.rate.or((self.rate_scale > 1).then_some(Ratio::whole(1)));
        rate.map_or(Ok(()), |rate| builder.set_rate(id, whole(rate, self.rate_scale)))?;
        machine.batch.map_or(Ok(()), |batch| builder.set_batch(id, whole(batch, self.size_scale)))?;
        machine.is_unlimited.then(|| builder.set_unlimited(id, true)).transpose()?;
        machine.needs.iter().try_for_each(|(from, amount)| builder.add_machine_need(id, from, *amount))?;
        machine.setup_needs.iter().try_for_each(|(from, amount)| builder.add_setup_need(id, from, *amount))?;
        let own = &machine.changeovers;
        let common = Some(&draft.common_changeovers).filter(|_| !machine.is_unlimited);
        // The last one told stands.
        for &(from, to, duration) in common.iter().flat_map(|common| &common.setups).chain(&own.setups) {
            builder.set_setup(id, family(from), family(to), ticks[duration.index()])?;
        }
        let is_kept =
            |pair: &&(u32, u32)| !own.forbidden.contains(pair) && own.setups.iter().all(|it| (it.0, it.1) != **pair);
        for &(from, to) in common.iter().flat_map(|common| &common.forbidden).filter(is_kept).chain(&own.forbidden) {
            builder.add_forbidden(id, family(from), family(to))?;
        }
        machine.ready.map_or(Ok(()), |ready| builder.set_ready(id, ticks[ready.index()]))?;
        machine.initial_family.map_or(Ok(()), |initial| builder.set_initial_family(id, family(initial)))
    }

    fn fill_job(&mut self, job: &JobDraft, id: JobId) -> Result<()> {
        let (draft, ticks) = (self.draft, self.ticks);
        let (family, tick) = (job.family(), |stamp: Stamp| ticks[stamp.index()]);
        let builder = &mut self.builder;
        builder.set_release(id, job.release.map_or(0, tick))?;
        builder.set_weight(id, job.weight.unwrap_or(1))?;
        job.due.map_or(Ok(()), |due| builder.set_due(id, tick(due)))?;
        job.deadline.map_or(Ok(()), |deadline| builder.set_deadline(id, tick(deadline)))?;
        job.agent.map_or(Ok(()), |agent| builder.set_agent(id, draft.agents.get(agent)))?;
        family.map_or(Ok(()), |family| builder.set_job_family(id, draft.families.get(family)))?;
        let mut durations = Vec::new();
        for operation in &job.operations {
            durations.clear();
            for &(group, duration) in &operation.choices {
                durations.extend(
                    draft.groups[group as usize].iter().map(|&machine| (MachineId(machine), total(duration, ticks))),
                );
            }
            let builder = &mut self.builder;
            let id = builder.add_operation(id, &durations)?;
            builder.set_lag(id, total(operation.lag, ticks))?;
            builder.set_pausable(id, operation.pausable.unwrap_or(true))?;
            operation.name.map_or(Ok(()), |name| builder.set_operation_name(id, draft.operation_names.get(name)))?;
            operation.id.map_or(Ok(()), |own| builder.set_external_id(id, draft.operation_names.get(own)))?;
            if let Some(own) = operation.family.or(operation.row_family).filter(|&own| Some(own) != family) {
                builder.set_operation_family(id, draft.families.get(own))?;
            }
            if let Some(&(machine, start, end)) = operation.fixed.as_deref() {
                builder.set_fixed(id, Fixed::new(MachineId(machine), tick(start), end.map(tick)))?;
            }
            let is_in_load =
                draft.machines_of(operation).any(|machine| draft.machines[machine as usize].batch.is_some());
            let size = operation
                .terms
                .as_ref()
                .and_then(|terms| terms.size)
                .or((is_in_load && self.size_scale > 1).then_some(Ratio::whole(1)));
            size.map_or(Ok(()), |size| builder.set_size(id, size.times(self.size_scale).rounded()))?;
            operation.terms.as_ref().map_or(Ok(()), |terms| self.add_terms(terms, id))?;
        }
        Ok(())
    }

    fn add_terms(&mut self, terms: &TermsDraft, id: OperationId) -> Result<()> {
        let (builder, tick) = (&mut self.builder, |stamp: Stamp| self.ticks[stamp.index()]);
        terms.release.map_or(Ok(()), |release| builder.set_operation_release(id, tick(release)))?;
        terms.deadline.map_or(Ok(()), |deadline| builder.set_operation_deadline(id, tick(deadline)))?;
        terms
            .after
            .iter()
            .filter_map(|&part| self.jobs[part as usize])
            .try_for_each(|part| builder.add_after(id, part))?;
        terms.needs.iter().try_for_each(|(from, amount)| builder.add_operation_need(id, from, *amount))?;
        terms.held.as_ref().map_or(Ok(()), |held| builder.set_fixed_resources(id, held))?;
        terms.lots.map_or(Ok(()), |lots| builder.set_lots(id, lots))?;
        terms.max_wait.map_or(Ok(()), |wait| builder.set_max_wait(id, tick(wait)))?;
        terms.planned.map_or(Ok(()), |(machine, start, frozen)| {
            builder.set_planned(id, Planned::new(MachineId(machine), tick(start), frozen))?;
            builder.set_planned_resources(id, &terms.planned_resources)
        })
    }
}
