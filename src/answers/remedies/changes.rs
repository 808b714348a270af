//! Which changes are worth a trial, and the instances that they make.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Write;

use super::counts_lateness;
use super::hours::{self, Extension};
use crate::answers::{Asset, Cause, Explanation};
use crate::model::{Instance, InstanceBuilder, JobId, Machine, MachineId, Objective, ResourceId, Shop, Time, keyword};
use crate::sort::Sort;
use crate::{ErrorKind, Result, fallible};

/// How many of the machines that bind get a twin. The second often binds as soon as the first is relieved.
const MOST_TWINS: usize = 2;

keyword! {
    /// A kind of [`Remedy`](crate::Remedy).
    pub enum Change: "change", InvalidConfig {
        /// The hours of the last working day are worked again on the first day off, every week of the plan.
        ExtraShift = "extra-shift",
        /// Every working day of the plan goes on for two more hours; without a time unit, for a twelfth of the
        /// shifts' period.
        Overtime = "overtime",
        /// One more machine, like this one but for its downtime and the work that is fixed or frozen on it.
        Machine = "machine",
        /// One more of a resource.
        Resource = "resource",
        /// A job loses its due date: the one whose lateness weighs the most, or the one most in the way of late jobs.
        Slip = "slip",
    }
}

pub(super) struct Candidate {
    pub change: Change,
    pub asset: Option<Asset>,
    /// The job that slips, with its end in the plan.
    pub job: Option<(JobId, Time)>,
    pub ticks: Time,
    pub weekday: Option<&'static str>,
    pub instance: Instance,
}

struct Candidates<'a> {
    explanation: &'a Explanation,
    instance: &'a Instance,
    list: Vec<Candidate>,
}

pub(super) fn candidates(explanation: &Explanation, objective: &Objective) -> Result<Vec<Candidate>> {
    let instance = explanation.plan().instance();
    let mut candidates = Candidates { explanation, instance, list: Vec::new() };
    if instance.problem().tasks.is_empty() {
        return Ok(Vec::new());
    }
    if let Some(bottleneck) = explanation.bottleneck()
        && !candidates.extend_hours(Change::ExtraShift, Some(bottleneck))?
    {
        candidates.extend_hours(Change::Overtime, Some(bottleneck))?;
    }
    let has_others = instance.machines().filter(|machine| machine.shifts().is_some()).count() > 1;
    if (has_others || candidates.list.is_empty()) && !candidates.extend_hours(Change::ExtraShift, None)? {
        candidates.extend_hours(Change::Overtime, None)?;
    }
    let machines = explanation.binding().filter_map(|asset| match asset {
        Asset::Machine(id) => instance.machine(id).filter(|machine| !machine.is_unlimited()),
        Asset::Resource(_) => None,
    });
    for machine in machines.take(MOST_TWINS) {
        candidates
            .add(Change::Machine, Some(Asset::Machine(machine.id())), |builder| add_twin(builder, instance, machine))?;
    }
    if let Some(resource) = scarcest(explanation)?.and_then(|id| instance.resource(id)) {
        let raise = |builder: &mut InstanceBuilder| builder.set_capacity(resource.id(), resource.capacity() + 1);
        candidates.add(Change::Resource, Some(Asset::Resource(resource.id())), raise)?;
    }
    let worst = worst_job(explanation, objective);
    let obstacle = greatest_obstacle(explanation, objective)?.filter(|&job| Some(job) != worst);
    for job in worst.into_iter().chain(obstacle) {
        let slip = |builder: &mut InstanceBuilder| {
            builder.plant.jobs[job.index()].due = None;
            Ok(())
        };
        if let Some(candidate) = candidates.add(Change::Slip, None, slip)? {
            candidate.job = explanation.plan().completion(job).map(|end| (job, end));
        }
    }
    Ok(candidates.list)
}

impl Candidates<'_> {
    /// A change that the model refuses, such as a second machine on a no-wait line, is passed over.
    fn add(
        &mut self,
        change: Change,
        asset: Option<Asset>,
        edit: impl FnOnce(&mut InstanceBuilder) -> Result<()>,
    ) -> Result<Option<&mut Candidate>> {
        let mut builder = self.instance.to_builder()?;
        match edit(&mut builder).and_then(|()| builder.finish()) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => Err(error),
            Err(_) => Ok(None),
            Ok(instance) => {
                fallible::push(
                    &mut self.list,
                    Candidate { change, asset, job: None, ticks: 0, weekday: None, instance },
                )?;
                Ok(self.list.last_mut())
            }
        }
    }

    /// Opens an asset for longer, with all that works with it; or with none, everything. Returns whether it could.
    fn extend_hours(&mut self, change: Change, asset: Option<Asset>) -> Result<bool> {
        let explanation = self.explanation;
        let mut extensions: Vec<(Asset, Extension)> = Vec::new();
        for own in explanation.assets().filter(|&own| asset.is_none_or(|asset| asset == own)) {
            let extension = hours::extension(self.instance, own, change, explanation.span())?;
            if extension.ticks > 0 {
                fallible::push(&mut extensions, (own, extension))?;
            }
        }
        let Some(weekday) = extensions.first().map(|first| first.1.weekday) else { return Ok(false) };
        let partners = asset.map_or(Ok(Vec::new()), |asset| partners(explanation, asset))?;
        let open = |builder: &mut InstanceBuilder| {
            for (own, extension) in &extensions {
                for (&asset, &(start, end)) in
                    partners.iter().chain([own]).flat_map(|asset| extension.spans.iter().map(move |span| (asset, span)))
                {
                    match asset {
                        Asset::Machine(machine) => builder.add_overtime(machine, start, end)?,
                        Asset::Resource(resource) => builder.add_resource_overtime(resource, start, end)?,
                    }
                }
            }
            Ok(())
        };
        let Some(candidate) = self.add(change, asset, open)? else { return Ok(false) };
        let of_machines = extensions.iter().any(|(own, _)| matches!(own, Asset::Machine(_)));
        let counted = extensions.iter().filter(|(own, _)| matches!(own, Asset::Machine(_)) == of_machines);
        candidate.ticks = counted.map(|(_, extension)| extension.ticks).fold(0, Time::saturating_add);
        candidate.weekday = weekday.filter(|_| extensions.iter().all(|(_, extension)| extension.weekday == weekday));
        Ok(true)
    }
}

/// The machines and resources that the plan's free work takes together with `asset`.
fn partners(explanation: &Explanation, asset: Asset) -> Result<Vec<Asset>> {
    let plan = explanation.plan();
    let mut partners = Vec::new();
    for placement in plan.placements().iter().filter(|own| plan.instance().plant().fixed(own.operation).is_none()) {
        let resources = plan.resources(placement.operation).iter().chain(plan.setup_resources(placement.operation));
        let team = resources.map(|&resource| Asset::Resource(resource)).chain([Asset::Machine(placement.machine)]);
        if team.clone().any(|member| member == asset) {
            for member in team {
                if member != asset && !partners.contains(&member) {
                    fallible::push(&mut partners, member)?;
                }
            }
        }
    }
    Ok(partners)
}

/// The first resource that binds and is waited for, or else the one that jobs wait for the longest.
fn scarcest(explanation: &Explanation) -> Result<Option<ResourceId>> {
    let instance = explanation.plan().instance();
    let mut waits = fallible::filled(instance.resources().len(), 0)?;
    for share in instance.jobs().flat_map(|job| explanation.shares(job.id())) {
        if let (Cause::Resource, Asset::Resource(resource)) = (share.cause, share.asset) {
            waits[resource.index()] = share.ticks.saturating_add(waits[resource.index()]);
        }
    }
    let is_waited_for = |id: &ResourceId| waits[id.index()] > 0;
    let binding =
        explanation.binding().filter_map(|asset| if let Asset::Resource(id) = asset { Some(id) } else { None });
    let longest = instance.resources().map(|resource| resource.id()).max_by_key(|id| waits[id.index()]);
    Ok(binding.chain(longest).find(is_waited_for))
}

/// Of the jobs that can still move, the one whose lateness weighs the most, if any other is late as well.
fn worst_job(explanation: &Explanation, objective: &Objective) -> Option<JobId> {
    let plan = explanation.plan();
    let open = plan.instance().problem().jobs.iter().filter_map(|job| plan.instance().job(job.id));
    let late = open.filter(|job| plan.lateness(job.id()) > Some(0) && counts_lateness(objective));
    let counted = late.filter(|job| objective.agent().is_none_or(|agent| job.agent() == Some(agent)));
    counted.clone().nth(1)?;
    let is_weighted = objective.measure().definition().is_weighted;
    let weight = |job: &crate::Job<'_>| i128::from(if is_weighted { job.weight() } else { 1 });
    counted.max_by_key(|job| weight(job) * i128::from(plan.lateness(job.id()).unwrap_or(0))).map(|job| job.id())
}

/// The job with a due date whose work on the first machine that binds has the most late jobs' work behind it.
fn greatest_obstacle(explanation: &Explanation, objective: &Objective) -> Result<Option<JobId>> {
    let plan = explanation.plan();
    let instance = plan.instance();
    let machine = explanation.binding().find(|asset| matches!(asset, Asset::Machine(_)) && counts_lateness(objective));
    let tasks = instance.problem().tasks.iter().filter_map(|task| plan.placement(task.operation));
    let mut queue = fallible::collect(tasks.filter(|own| Some(Asset::Machine(own.machine)) == machine))?;
    queue.sort_on(|own| (own.start, own.operation));
    let mut delays = fallible::filled(instance.jobs().len(), 0)?;
    let mut late_behind = fallible::filled(instance.jobs().len(), 0_i128)?;
    let mut all_late_behind = 0;
    for placement in queue.iter().rev() {
        let job = instance.plant().operations[placement.operation.index()].job;
        let duration = instance.plant().duration_on(placement.operation, placement.machine).unwrap_or(0);
        let Some(lateness) = plan.lateness(job) else { continue };
        delays[job.index()] += i128::from(duration) * (all_late_behind - late_behind[job.index()]);
        late_behind[job.index()] += i128::from(lateness > 0);
        all_late_behind += i128::from(lateness > 0);
    }
    let jobs = instance.jobs().map(|job| job.id());
    Ok(jobs.filter(|job| delays[job.index()] > 0).max_by_key(|job| delays[job.index()]))
}

fn add_twin(builder: &mut InstanceBuilder, instance: &Instance, machine: Machine<'_>) -> Result<()> {
    const LONGEST_SUFFIX: usize = " (4097)".len();
    let mut name = String::new();
    name.try_reserve(machine.name().len() + LONGEST_SUFFIX)?;
    for number in 2.. {
        name.clear();
        // It has the room, so writing cannot fail.
        _ = write!(name, "{} ({number})", machine.name());
        if builder.find_machine(&name).is_none() {
            break;
        }
    }
    let twin = builder.add_machine(&name)?;
    if instance.shop() == Shop::Flow {
        builder.set_shop(Shop::HybridFlow);
    }
    builder.set_rate(twin, machine.rate())?;
    machine.shifts().map_or(Ok(()), |(period, open)| builder.set_shifts(twin, period, open))?;
    machine.overtime().iter().try_for_each(|&(start, end)| builder.add_overtime(twin, start, end))?;
    machine.setups().try_for_each(|(from, to, ticks)| builder.set_setup(twin, from, to, ticks))?;
    machine.initial_family().map_or(Ok(()), |family| builder.set_initial_family(twin, family))?;
    machine.needs().try_for_each(|need| builder.add_machine_need(twin, need.from(), need.amount()))?;
    machine.setup_needs().try_for_each(|need| builder.add_setup_need(twin, need.from(), need.amount()))?;
    machine.batch().map_or(Ok(()), |batch| builder.set_batch(twin, batch))?;
    machine.forbidden().try_for_each(|(from, to)| builder.add_forbidden(twin, from, to))?;
    share_work(builder, instance, machine.id(), twin)
}

/// Lets `twin` do all that `machine` can, in the same time.
fn share_work(builder: &mut InstanceBuilder, instance: &Instance, machine: MachineId, twin: MachineId) -> Result<()> {
    let plant = &mut builder.plant;
    plant.durations.try_reserve(instance.operations().len())?;
    plant.durations.clear();
    for (operation, facts) in instance.operations().zip(&mut plant.operations) {
        plant.durations.extend_from_slice(operation.durations());
        plant.durations.extend(instance.plant().duration_on(operation.id(), machine).map(|ticks| (twin, ticks)));
        facts.durations_end = plant.durations.len() as u32;
    }
    Ok(())
}
