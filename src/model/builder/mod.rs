//! Gathers an instance call by call, refusing each bad value where it is given.

mod calendars;
mod dates;
mod planned;
mod processes;
mod resources;

use super::place::Place;
use super::plant::{JobFacts, Label, MachineFacts, OperationFacts, Plant, SetupFact};
use super::{
    Fixed, Instance, JobId, MAX_JOBS, MAX_MACHINES, MAX_OPERATIONS, MAX_TIME, MachineId, OperationId, Shop, Time,
    TimeUnit, Transfer,
};
use crate::error::ensure;
use crate::{Result, fallible};

/// The most pairs of an operation and an eligible machine: more than the largest file can spell.
const MAX_DURATIONS: usize = 1 << 26;
/// 0001-01-01T00:00:00 to 9999-12-31T23:59:59.
pub(super) const ORIGINS: core::ops::RangeInclusive<i64> = -62_135_596_800..=253_402_300_799;

/// Builds an [`Instance`]. A refused call changes nothing.
///
/// ```
/// let mut builder = shopfront::InstanceBuilder::new();
/// let saw = builder.add_machine("Saw")?;
/// let drill = builder.add_machine("Drill")?;
/// let job = builder.add_job("PO-17")?;
/// builder.set_due(job, 60)?;
/// builder.add_operation(job, &[(saw, 20)])?;
/// builder.add_operation(job, &[(drill, 30)])?;
/// assert_eq!(builder.build()?.shop(), shopfront::Shop::Flow);
/// # Ok::<(), shopfront::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct InstanceBuilder {
    pub(crate) plant: Plant,
}

fn moment(what: &str, value: Time) -> Result<()> {
    ensure!(
        (-MAX_TIME..=MAX_TIME).contains(&value),
        TooLarge,
        "{what} {value} is outside the limit of ±2^47 ({MAX_TIME})"
    );
    Ok(())
}

fn amount(what: &str, value: Time) -> Result<()> {
    ensure!(value >= 0, InvalidInstance, "{what} {value} is negative");
    moment(what, value)
}

fn positive(what: &str, value: i64) -> Result<()> {
    ensure!(value > 0, InvalidInstance, "{what} {value} is not positive");
    moment(what, value)
}

fn span(what: &str, (start, end): (Time, Time)) -> Result<()> {
    moment(what, start)?;
    moment(what, end)?;
    ensure!(start <= end, InvalidInstance, "{what} [{start}, {end}] ends before it starts");
    Ok(())
}

impl InstanceBuilder {
    /// A builder with no machines and no jobs.
    pub fn new() -> Self {
        Self::default()
    }

    /// Validates the whole and makes an instance of it. The builder can go on being used.
    pub fn build(&self) -> Result<Instance> {
        Instance::new(self.plant.try_clone()?)
    }

    /// Like [`build`](Self::build), without copying the builder.
    pub fn finish(self) -> Result<Instance> {
        Instance::new(self.plant)
    }

    /// Asks for a shop, instead of the first that fits the routes.
    pub fn set_shop(&mut self, shop: Shop) {
        self.plant.settings.shop = Some(shop);
    }

    /// Sets how jobs move between the machines of a flow shop.
    pub fn set_transfer(&mut self, transfer: Transfer) {
        self.plant.settings.transfer = transfer;
    }

    /// Sets the time from which the plan may change. It is 0 by default.
    pub fn set_now(&mut self, now: Time) -> Result<()> {
        moment("now", now)?;
        self.plant.settings.now = now;
        Ok(())
    }

    /// Sets the unit in which times are shown.
    pub fn set_time_unit(&mut self, unit: TimeUnit) {
        self.plant.settings.time_unit = Some(unit);
    }

    /// Sets how many ticks make one unit. It is 1 by default.
    pub fn set_ticks_per_unit(&mut self, ticks: i64) -> Result<()> {
        ensure!(ticks > 0, InvalidInstance, "ticks_per_unit {ticks} is not positive");
        moment("ticks_per_unit", ticks)?;
        self.plant.settings.ticks_per_unit = ticks;
        Ok(())
    }

    /// Sets the plant's wall-clock time at tick 0, in seconds since 1970-01-01T00:00 on the same clock.
    pub fn set_origin(&mut self, seconds: i64) -> Result<()> {
        ensure!(ORIGINS.contains(&seconds), InvalidInstance, "origin {seconds} is outside the years 1 to 9999");
        self.plant.settings.origin = Some(seconds);
        Ok(())
    }

    /// Adds a machine that is always open and needs no setups.
    pub fn add_machine(&mut self, name: &str) -> Result<MachineId> {
        ensure!(self.find_machine(name).is_none(), InvalidInstance, "machine {name}: the name is used twice");
        let plant = &mut self.plant;
        ensure!(plant.machines.len() < MAX_MACHINES, TooLarge, "machine {name}: more than {MAX_MACHINES} machines");
        plant.machines.try_reserve(1)?;
        let index = plant.machine_names.intern("machine", name)?;
        plant.machines.push(MachineFacts::default());
        Ok(MachineId(index))
    }

    /// The machine called `name`.
    pub fn find_machine(&self, name: &str) -> Option<MachineId> {
        self.plant.machine_names.find(name).map(MachineId)
    }

    /// Sets what a tick of a machine's work or setup costs. It is 1 by default.
    pub fn set_rate(&mut self, machine: MachineId, rate: i64) -> Result<()> {
        self.edit_machine(machine, |plant| {
            amount("rate", rate).map(|()| plant.machines[machine.index()].rate = Some(rate))
        })
    }

    /// Sets the open ticks that a machine needs to change from one family to another.
    pub fn set_setup(&mut self, machine: MachineId, from: &str, to: &str, duration: Time) -> Result<()> {
        self.edit_machine(machine, |plant| {
            amount("setup", duration).map_err(|error| error.at(format_args!("from {from} to {to}")))?;
            let (from, to) = (family(plant, from)?, family(plant, to)?);
            let setups = &mut plant.machines[machine.index()].setups;
            fallible::push(setups, SetupFact { from, to, told: setups.len() + 1, duration })
        })
    }

    /// Sets the time before which a machine does no free work and no setup.
    pub fn set_ready(&mut self, machine: MachineId, ready: Time) -> Result<()> {
        self.edit_machine(machine, |plant| {
            moment("ready", ready).map(|()| plant.machines[machine.index()].ready = Some(ready))
        })
    }

    /// Sets the family that a machine is set up for when its free work begins.
    pub fn set_initial_family(&mut self, machine: MachineId, name: &str) -> Result<()> {
        self.edit_machine(machine, |plant| {
            family(plant, name).map(|label| plant.machines[machine.index()].initial_family = Some(label))
        })
    }

    /// Adds a job with release 0, weight 1 and no due date. It needs at least one operation.
    pub fn add_job(&mut self, name: &str) -> Result<JobId> {
        ensure!(self.find_job(name).is_none(), InvalidInstance, "job {name}: the name is used twice");
        let plant = &mut self.plant;
        ensure!(plant.jobs.len() < MAX_JOBS, TooLarge, "job {name}: more than {MAX_JOBS} jobs");
        plant.jobs.try_reserve(1)?;
        let index = plant.job_names.intern("job", name)?;
        plant.jobs.push(JobFacts {
            release: 0,
            due: None,
            latest_end: Time::MAX,
            weight: 1,
            agent: None,
            family: None,
            steps: 0,
            route: 0,
        });
        Ok(JobId(index))
    }

    /// The job called `name`.
    pub fn find_job(&self, name: &str) -> Option<JobId> {
        self.plant.job_names.find(name).map(JobId)
    }

    /// Sets the time before which a job cannot start.
    pub fn set_release(&mut self, job: JobId, release: Time) -> Result<()> {
        self.edit_job(job, |plant| moment("release", release).map(|()| plant.jobs[job.index()].release = release))
    }

    /// Sets the time by which a job should be complete.
    pub fn set_due(&mut self, job: JobId, due: Time) -> Result<()> {
        self.edit_job(job, |plant| moment("due", due).map(|()| plant.jobs[job.index()].due = Some(due)))
    }

    /// Sets a job's weight in the weighted objectives.
    pub fn set_weight(&mut self, job: JobId, weight: i64) -> Result<()> {
        self.edit_job(job, |plant| amount("weight", weight).map(|()| plant.jobs[job.index()].weight = weight))
    }

    /// Says whose job this is, for objectives written `NAME@AGENT`.
    pub fn set_agent(&mut self, job: JobId, name: &str) -> Result<()> {
        self.edit_job(job, |plant| {
            plant.agents.intern("agent", name).map(|index| plant.jobs[job.index()].agent = Some(Label::new(index)))
        })
    }

    /// Sets the setup family of a job's operations, except those that have their own.
    pub fn set_job_family(&mut self, job: JobId, name: &str) -> Result<()> {
        self.edit_job(job, |plant| family(plant, name).map(|label| plant.jobs[job.index()].family = Some(label)))
    }

    /// Adds a job's next step, with its duration on each machine that can do it.
    pub fn add_operation(&mut self, job: JobId, durations: &[(MachineId, Time)]) -> Result<OperationId> {
        self.edit_job(job, |_| Ok(()))?;
        let plant = &mut self.plant;
        let step = plant.jobs[job.index()].steps;
        admit_operation(plant, durations)
            .map_err(|error| error.at(Place::Step(plant.job_names.get(job.0), step, None)))?;
        plant.durations.try_reserve(durations.len())?;
        plant.operations.try_reserve(1)?;
        plant.durations.extend_from_slice(durations);
        plant.jobs[job.index()].steps += 1;
        plant.operations.push(OperationFacts {
            job,
            step,
            durations_end: plant.durations.len() as u32,
            lag: 0,
            name: None,
            family: None,
            fixed: None,
            terms: None,
            pausable: true,
        });
        Ok(OperationId::new(plant.operations.len() - 1))
    }

    /// Names an operation, for people to read. Names may repeat.
    pub fn set_operation_name(&mut self, operation: OperationId, name: &str) -> Result<()> {
        self.edit_operation(operation, |plant| {
            let label = Label::new(plant.operation_names.intern("operation", name)?);
            plant.operations[operation.index()].name = Some(label);
            Ok(())
        })
    }

    /// Gives an operation a setup family other than its job's.
    pub fn set_operation_family(&mut self, operation: OperationId, name: &str) -> Result<()> {
        self.edit_operation(operation, |plant| {
            family(plant, name).map(|label| plant.operations[operation.index()].family = Some(label))
        })
    }

    /// Sets the least time between an operation's end and the start of the job's next one.
    pub fn set_lag(&mut self, operation: OperationId, lag: Time) -> Result<()> {
        self.edit_operation(operation, |plant| {
            amount("lag", lag).map(|()| plant.operations[operation.index()].lag = lag)
        })
    }

    /// Says whether an operation may pause while its machine is closed. By default it may.
    pub fn set_pausable(&mut self, operation: OperationId, pausable: bool) -> Result<()> {
        self.edit_operation(operation, |plant| {
            plant.operations[operation.index()].pausable = pausable;
            Ok(())
        })
    }

    /// Marks an operation as begun. Fixed operations are the first steps of their job, and start by `now`.
    pub fn set_fixed(&mut self, operation: OperationId, fixed: Fixed) -> Result<()> {
        self.edit_operation(operation, |plant| {
            known("machine", fixed.machine.index(), plant.machines.len())?;
            let eligible = plant.duration_on(operation, fixed.machine).is_some();
            ensure!(eligible, InvalidInstance, "fixed on {}, which cannot do it", plant.machine_place(fixed.machine));
            span("fixed work", (fixed.start, fixed.end.unwrap_or(fixed.start)))?;
            fallible::push(&mut plant.fixed, fixed)?;
            if plant.fixed(operation).is_some_and(|earlier| earlier.machine != fixed.machine) {
                plant.unfix(operation);
            }
            plant.operations[operation.index()].fixed = Some(Label::new(plant.fixed.len() as u32 - 1));
            Ok(())
        })
    }

    fn edit_machine(&mut self, machine: MachineId, edit: impl FnOnce(&mut Plant) -> Result<()>) -> Result<()> {
        known("machine", machine.index(), self.plant.machines.len())?;
        edit(&mut self.plant).map_err(|error| error.at(self.plant.machine_place(machine)))
    }

    fn edit_job(&mut self, job: JobId, edit: impl FnOnce(&mut Plant) -> Result<()>) -> Result<()> {
        known("job", job.index(), self.plant.jobs.len())?;
        edit(&mut self.plant).map_err(|error| error.at(self.plant.job_place(job)))
    }

    fn edit_operation(&mut self, operation: OperationId, edit: impl FnOnce(&mut Plant) -> Result<()>) -> Result<()> {
        known("operation", operation.index(), self.plant.operations.len())?;
        edit(&mut self.plant).map_err(|error| self.plant.blame(operation, error))
    }
}

pub(super) fn known(noun: &str, index: usize, count: usize) -> Result<()> {
    ensure!(index < count, BadIndex, "there is no {noun} with index {index}; there are {count}");
    Ok(())
}

fn family(plant: &mut Plant, name: &str) -> Result<Label> {
    plant.families.intern("family", name).map(Label::new)
}

fn admit_operation(plant: &Plant, durations: &[(MachineId, Time)]) -> Result<()> {
    ensure!(plant.operations.len() < MAX_OPERATIONS, TooLarge, "more than {MAX_OPERATIONS} operations");
    ensure!(!durations.is_empty(), InvalidInstance, "no eligible machine");
    let room = MAX_DURATIONS - plant.durations.len();
    ensure!(durations.len() <= room, TooLarge, "more than {MAX_DURATIONS} pairs of an operation and a machine");
    let mut seen = [0_u8; MAX_MACHINES / 8];
    for &(machine, duration) in durations {
        known("machine", machine.index(), plant.machines.len())?;
        amount("duration", duration).map_err(|error| error.at(plant.machine_place(machine)))?;
        let (byte, bit) = (&mut seen[machine.index() / 8], 1 << (machine.index() % 8));
        ensure!(*byte & bit == 0, InvalidInstance, "{} is listed twice", plant.machine_place(machine));
        *byte |= bit;
    }
    Ok(())
}
