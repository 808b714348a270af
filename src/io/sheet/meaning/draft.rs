//! A plant whose times are not yet ticks.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::calendar::{CalendarDraft, Owner};
use super::names::Names;
use super::times::Stamp;
use crate::io::sheet::Clock;
use crate::model::Place;
use crate::{Fixed, InstanceBuilder, JobId, MachineId, OperationId, ResourceId, Result, Shop, Time, Transfer};

#[derive(Debug, Default)]
pub struct Draft {
    pub shop: Option<Shop>,
    pub transfer: Transfer,
    pub now: Option<Stamp>,
    pub machines: Vec<MachineDraft>,
    pub machine_names: Names,
    /// The table that lists all machines, if there is one.
    pub machine_list: Option<String>,
    /// The machines that a stage's folded name stands for.
    pub stages: HashMap<String, Vec<u32>>,
    /// Sets of machines, and the set that each text seen so far names.
    pub groups: Vec<Vec<u32>>,
    pub group_of: HashMap<String, u32>,
    pub resources: Vec<ResourceDraft>,
    pub resource_names: Names,
    pub jobs: Vec<JobDraft>,
    pub job_names: Names,
    pub operations: usize,
    pub operation_names: Names,
    pub families: Names,
    pub has_family_column: bool,
    pub agents: Names,
    /// The setups of every machine that has none of its own for the two families.
    pub common_setups: Vec<Setup>,
}

/// From one family to another.
pub type Setup = (u32, u32, Stamp);

#[derive(Debug, Default)]
pub struct MachineDraft {
    pub calendar: CalendarDraft,
    pub setups: Vec<Setup>,
    pub ready: Option<Stamp>,
    pub initial_family: Option<u32>,
    pub rate: Option<i64>,
    pub needs: Vec<NeedDraft>,
    pub setup_needs: Vec<NeedDraft>,
}

#[derive(Debug, Default)]
pub struct ResourceDraft {
    pub capacity: Option<i64>,
    pub calendar: CalendarDraft,
}

/// The resources to choose from, and the amount.
pub type NeedDraft = (Vec<ResourceId>, i64);

#[derive(Debug, Default)]
pub struct JobDraft {
    /// The row that first names it.
    pub row: u32,
    pub release: Option<Stamp>,
    pub due: Option<Stamp>,
    pub deadline: Option<Stamp>,
    pub weight: Option<i64>,
    pub agent: Option<u32>,
    pub family: Option<u32>,
    pub operations: Vec<OperationDraft>,
    /// Whether the list numbers its steps. If not, they count from 0.
    pub is_numbered: bool,
}

#[derive(Debug, Default)]
pub struct OperationDraft {
    /// A job's operations are done in this order.
    pub step: f64,
    /// Groups of machines, each with the duration on any of them.
    pub choices: Vec<(u32, Stamp)>,
    pub setup: Option<Stamp>,
    pub lag: Option<Stamp>,
    pub name: Option<u32>,
    pub family: Option<u32>,
    /// From a column that holds either the job's family or each operation's.
    pub row_family: Option<u32>,
    pub pausable: Option<bool>,
    pub fixed: Option<Box<(u32, Stamp, Option<Stamp>)>>,
    pub terms: Option<Box<TermsDraft>>,
}

/// What few operations have.
#[derive(Debug, Default)]
pub struct TermsDraft {
    pub release: Option<Stamp>,
    pub deadline: Option<Stamp>,
    pub after: Vec<JobId>,
    pub needs: Vec<NeedDraft>,
    pub held: Option<Vec<ResourceId>>,
}

impl TermsDraft {
    fn tell(&self, builder: &mut InstanceBuilder, id: OperationId, ticks: &[Time]) -> Result<()> {
        self.release.map_or(Ok(()), |release| builder.set_operation_release(id, ticks[release.index()]))?;
        self.deadline.map_or(Ok(()), |deadline| builder.set_operation_deadline(id, ticks[deadline.index()]))?;
        self.after.iter().try_for_each(|&part| builder.add_after(id, part))?;
        self.needs.iter().try_for_each(|(from, amount)| builder.add_operation_need(id, from, *amount))?;
        self.held.as_ref().map_or(Ok(()), |held| builder.set_fixed_resources(id, held))
    }
}

impl JobDraft {
    /// Its own family, or else the one that all its rows agree on.
    pub fn family(&self) -> Option<u32> {
        let mut listed = self.operations.iter().filter_map(|operation| operation.row_family);
        self.family.or_else(|| listed.next().filter(|&first| listed.all(|other| other == first)))
    }
}

impl Draft {
    pub fn calendar(&mut self, owner: Owner) -> &mut CalendarDraft {
        match owner {
            Owner::Machine(machine) => &mut self.machines[machine as usize].calendar,
            Owner::Resource(resource) => &mut self.resources[resource.index()].calendar,
        }
    }

    /// The calendars of all machines and resources, each with whose it is.
    pub fn calendars(&mut self) -> impl Iterator<Item = (Place<'_>, &mut CalendarDraft)> {
        let machines = self.machines.iter_mut().map(|machine| &mut machine.calendar);
        let resources = self.resources.iter_mut().map(|resource| &mut resource.calendar);
        let places =
            self.machine_names.iter().map(Place::Machine).chain(self.resource_names.iter().map(Place::Resource));
        places.zip(machines.chain(resources))
    }

    /// Hands the plant to a builder, and frees each job as it goes.
    pub fn drain(&mut self, clock: Clock, ticks: &[Time]) -> Result<InstanceBuilder> {
        let mut builder = InstanceBuilder::new();
        self.shop.into_iter().for_each(|shop| builder.set_shop(shop));
        builder.set_transfer(self.transfer);
        clock.unit.into_iter().for_each(|unit| builder.set_time_unit(unit));
        builder.set_ticks_per_unit(clock.ticks_per_unit)?;
        clock.origin.map_or(Ok(()), |origin| builder.set_origin(origin))?;
        self.now.map_or(Ok(()), |now| builder.set_now(ticks[now.index()]))?;
        for (resource, name) in self.resources.iter().zip(self.resource_names.iter()) {
            let id = builder.add_resource(name)?;
            builder.set_capacity(id, resource.capacity.unwrap_or(1))?;
            resource.calendar.tell(&mut builder, Owner::Resource(id), ticks)?;
        }
        for (machine, name) in self.machines.iter().zip(self.machine_names.iter()) {
            self.add_machine(&mut builder, machine, name, ticks)?;
        }
        // An assembly may stand above its parts.
        self.job_names.iter().try_for_each(|name| builder.add_job(name).map(drop))?;
        for (index, mut job) in core::mem::take(&mut self.jobs).into_iter().enumerate() {
            job.operations.sort_by(|left, right| left.step.total_cmp(&right.step));
            self.fill_job(&mut builder, &job, JobId::new(index), ticks)?;
        }
        Ok(builder)
    }

    fn add_machine(
        &self,
        builder: &mut InstanceBuilder,
        machine: &MachineDraft,
        name: &str,
        ticks: &[Time],
    ) -> Result<()> {
        let (id, tick) = (builder.add_machine(name)?, |stamp: Stamp| ticks[stamp.index()]);
        machine.calendar.tell(builder, Owner::Machine(id.0), ticks)?;
        machine.rate.map_or(Ok(()), |rate| builder.set_rate(id, rate))?;
        machine.needs.iter().try_for_each(|(from, amount)| builder.add_machine_need(id, from, *amount))?;
        machine.setup_needs.iter().try_for_each(|(from, amount)| builder.add_setup_need(id, from, *amount))?;
        // The last one told stands.
        for &(from, to, duration) in self.common_setups.iter().chain(&machine.setups) {
            builder.set_setup(id, self.families.get(from), self.families.get(to), tick(duration))?;
        }
        machine.ready.map_or(Ok(()), |ready| builder.set_ready(id, tick(ready)))?;
        machine.initial_family.map_or(Ok(()), |family| builder.set_initial_family(id, self.families.get(family)))
    }

    fn fill_job(&self, builder: &mut InstanceBuilder, job: &JobDraft, id: JobId, ticks: &[Time]) -> Result<()> {
        let (family, tick) = (job.family(), |stamp: Stamp| ticks[stamp.index()]);
        builder.set_release(id, job.release.map_or(0, tick))?;
        builder.set_weight(id, job.weight.unwrap_or(1))?;
        job.due.map_or(Ok(()), |due| builder.set_due(id, tick(due)))?;
        job.deadline.map_or(Ok(()), |deadline| builder.set_deadline(id, tick(deadline)))?;
        job.agent.map_or(Ok(()), |agent| builder.set_agent(id, self.agents.get(agent)))?;
        family.map_or(Ok(()), |family| builder.set_job_family(id, self.families.get(family)))?;
        let mut durations = Vec::new();
        for operation in &job.operations {
            durations.clear();
            for &(group, duration) in &operation.choices {
                let duration = tick(duration).saturating_add(operation.setup.map_or(0, tick));
                durations.extend(self.groups[group as usize].iter().map(|&machine| (MachineId(machine), duration)));
            }
            let id = builder.add_operation(id, &durations)?;
            builder.set_lag(id, operation.lag.map_or(0, tick))?;
            builder.set_pausable(id, operation.pausable.unwrap_or(true))?;
            operation.name.map_or(Ok(()), |name| builder.set_operation_name(id, self.operation_names.get(name)))?;
            if let Some(own) = operation.family.or(operation.row_family).filter(|&own| Some(own) != family) {
                builder.set_operation_family(id, self.families.get(own))?;
            }
            if let Some(&(machine, start, end)) = operation.fixed.as_deref() {
                builder.set_fixed(id, Fixed::new(MachineId(machine), tick(start), end.map(tick)))?;
            }
            operation.terms.as_ref().map_or(Ok(()), |terms| terms.tell(builder, id, ticks))?;
        }
        Ok(())
    }
}
