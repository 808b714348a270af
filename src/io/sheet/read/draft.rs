//! A plant whose times are not yet ticks.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::calendar::Shifts;
use super::names::Names;
use super::times::Stamp;
use crate::io::sheet::Clock;
use crate::{Fixed, InstanceBuilder, JobId, MachineId, Result, Shop, Time, Transfer};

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
    pub shifts: Shifts,
    pub downtime: Vec<(Stamp, Stamp)>,
    pub setups: Vec<Setup>,
    pub ready: Option<Stamp>,
    pub initial_family: Option<u32>,
}

#[derive(Debug, Default)]
pub struct JobDraft {
    /// The row that first names it.
    pub row: u32,
    pub release: Option<Stamp>,
    pub due: Option<Stamp>,
    pub weight: Option<i64>,
    pub agent: Option<u32>,
    pub family: Option<u32>,
    pub operations: Vec<OperationDraft>,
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
}

impl JobDraft {
    /// Its own family, or else the one that all its rows agree on.
    pub fn family(&self) -> Option<u32> {
        let mut listed = self.operations.iter().filter_map(|operation| operation.row_family);
        self.family.or_else(|| listed.next().filter(|&first| listed.all(|other| other == first)))
    }
}

impl Draft {
    /// Hands the plant to a builder, and frees each job as it goes.
    pub fn drain(&mut self, clock: Clock, ticks: &[Time]) -> Result<InstanceBuilder> {
        let mut builder = InstanceBuilder::new();
        self.shop.into_iter().for_each(|shop| builder.set_shop(shop));
        builder.set_transfer(self.transfer);
        clock.unit.into_iter().for_each(|unit| builder.set_time_unit(unit));
        builder.set_ticks_per_unit(clock.ticks_per_unit)?;
        clock.origin.map_or(Ok(()), |origin| builder.set_origin(origin))?;
        self.now.map_or(Ok(()), |now| builder.set_now(ticks[now.index()]))?;
        for (machine, name) in self.machines.iter().zip(self.machine_names.iter()) {
            self.add_machine(&mut builder, machine, name, ticks)?;
        }
        for (index, mut job) in core::mem::take(&mut self.jobs).into_iter().enumerate() {
            job.operations.sort_by(|left, right| left.step.total_cmp(&right.step));
            let id = builder.add_job(self.job_names.get(index as u32))?;
            self.fill_job(&mut builder, &job, id, ticks)?;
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
        if let Some(period) = machine.shifts.period {
            let open: Vec<_> = machine.shifts.open.iter().map(|&(start, end)| (tick(start), tick(end))).collect();
            builder.set_shifts(id, tick(period), &open)?;
        }
        for &(start, end) in &machine.downtime {
            builder.add_downtime(id, tick(start), tick(end))?;
        }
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
        }
        Ok(())
    }
}
