//! Validates a plant as a whole, and reduces it to its [`Problem`].

use alloc::vec::Vec;

use super::frozen::{self, Frozen};
use super::settled::Settled;
use super::staffing::Staffing;
use super::{
    BegunOrder, Calendar, Choice, Family, Features, MachineState, OldPlan, OpenJob, Precedent, Problem, Processes,
    Resources, Setups, Station, Task, routes,
};
use crate::error::{ensure, error};
use crate::model::gated::OldPlans;
use crate::model::plant::Plant;
use crate::model::setups::FamilyNumbers;
use crate::model::{JobId, MachineId, OperationId, Shop, Time, Transfer};
use crate::sort::Sort;
use crate::{Result, fallible};

/// The longest span that a schedule may cover. It leaves sums of a few times far from overflow.
pub(super) const MAX_HORIZON: Time = 1 << 56;
/// How many open spans a machine's table has for each task that it can do, and besides. Few tasks outlast two spans.
const SPANS_A_CHOICE: usize = 2;
const LEAST_SPANS: usize = 64;
/// Downtime slows a machine's pace to no more than this, and shifts to its square. One long outage is no pace.
const SLOWEST_PACE: f32 = 6.0;

impl Problem {
    pub(in crate::model) fn new(plant: &Plant) -> Result<Self> {
        let mut order = Vec::new();
        let mut problem = Self::reduce(plant, None, &mut order)?;
        if !plant.has_planned() {
            return Ok(problem);
        }
        if !order.is_empty() && Frozen::stands_alone(plant) {
            let frozen = Frozen::new(plant, &problem, &order)?;
            drop(problem);
            problem = Self::reduce(plant, Some(frozen), &mut order)?;
        }
        let precedent = Precedent::planned(&problem, plant)?;
        let frozen = problem.old_plan.get_mut().and_then(Option::take).and_then(|old| old.frozen);
        problem.old_plan.set(Some(fallible::boxed(|| OldPlan { precedent, frozen })?));
        Ok(problem)
    }

    /// Frozen work is among the tasks, unless it is placed already. `order` gets the order in which it is to run.
    fn reduce(plant: &Plant, frozen: Option<Frozen>, order: &mut Vec<OperationId>) -> Result<Self> {
        ensure!(!plant.jobs.is_empty(), InvalidInstance, "the instance has no jobs");
        let jobs = (0..plant.jobs.len()).map(JobId::new);
        if let Some(empty) = jobs.clone().find(|&job| plant.route(job).is_empty()) {
            return Err(error!(InvalidInstance, "{}: no operations", plant.job_place(empty)));
        }
        let (shop, stages) = routes::classify(plant)?;
        let families = FamilyNumbers::new(plant)?;
        let mut machines = fallible::with_capacity(stages.len())?;
        for (facts, &stage) in plant.machines.iter().zip(&stages) {
            let free = plant.settings.now.max(facts.ready.unwrap_or(Time::MIN));
            let initial = MachineState { free, ..MachineState::default() };
            let (calendar, setups) = (Calendar::new(facts)?, Setups::new(&facts.setups, &families)?);
            machines.push(Station { initial, stage, is_used: false, calendar, elapsed_per_tick: 1.0, setups });
        }

        let mut problem = Self {
            shop,
            transfer: plant.settings.transfer,
            origin: 0,
            horizon: 0,
            jobs: Vec::new(),
            tasks: Vec::new(),
            choices: Vec::new(),
            machines,
            stages: stages.iter().max().map_or(1, |&last| last as usize + 1),
            fixed: Vec::new(),
            finished: Vec::new(),
            begun: BegunOrder::default(),
            features: Features::default(),
            further: None,
            old_plan: OldPlans::default(),
            families: 0,
            mean_duration: 1.0,
            mean_setup: 1.0,
        };
        if plant.has_planned() && frozen.is_some() {
            problem.old_plan.set(Some(fallible::boxed(|| OldPlan { precedent: Precedent::default(), frozen })?));
        }
        let mut staffing = if plant.has_needs() { Some(Staffing::new(plant)?) } else { None };
        let resources = staffing.as_mut().map(|staffing| &mut staffing.resources).filter(|_| plant.has_needs());
        let settled = problem.place_settled(plant, resources)?;
        let mut open = fallible::with_capacity(plant.jobs.len())?;
        for job in jobs {
            match settled[job.index()].map(|last| last.placement) {
                Some(last) if plant.route(job).last() == Some(&last.operation) => {
                    fallible::push(&mut problem.finished, (job, last.end))?;
                }
                _ => open.push(job),
            }
        }
        *order = frozen::in_order(plant)?;
        if shop == Shop::Flow {
            problem.begun = BegunOrder::new(plant, &mut problem.fixed, order, &mut open)?;
        }
        problem.settle_machines(plant, &families);

        problem.jobs = fallible::with_capacity(open.len())?;
        problem.tasks = fallible::with_capacity(plant.operations.len() - problem.fixed.len())?;
        problem.choices = fallible::with_capacity(plant.durations.len())?;
        for job in open {
            problem.add_job(plant, &families, job, settled[job.index()], staffing.as_mut())?;
        }
        problem.rebase(plant.settings.now);
        problem.find_features();
        let mut resources = staffing.map(|staffing| staffing.resources).filter(|_| plant.has_needs());
        if let Some(resources) = &mut resources {
            resources.settle(&problem, plant.settings.now)?;
        }
        let processes = Processes::new(&mut problem, plant, &families, &settled)?;
        problem.add_further_rules(plant, resources, processes)?;
        problem.bound_horizon(plant)?;
        problem.measure_loads()?;
        Ok(problem)
    }

    fn add_job(
        &mut self,
        plant: &Plant,
        families: &FamilyNumbers,
        id: JobId,
        settled: Option<Settled>,
        mut staffing: Option<&mut Staffing<'_>>,
    ) -> Result<()> {
        let facts = &plant.jobs[id.index()];
        let lag = |operation: OperationId| plant.operations[operation.index()].lag;
        let first_task = self.tasks.len() as u32;
        let last_fixed = settled.map(|last| last.placement);
        let done = last_fixed.map_or(0, |last| plant.operations[last.operation.index()].step + 1);
        for &operation in &plant.route(id)[done as usize..] {
            self.add_task(plant, operation, families.of(plant.family(operation)), staffing.as_deref_mut())?;
        }
        if let Some(last) = self.tasks.last_mut() {
            last.lag = 0;
        }
        let ready = settled.map_or(facts.release, |last| last.first_lot + lag(last.placement.operation));
        self.jobs.push(OpenJob {
            id,
            ready: ready.max(self.release_of(plant, self.tasks[first_task as usize].operation)),
            due: facts.due,
            held_machine: last_fixed.map(|last| last.machine.0),
            held_lag: last_fixed.map_or(0, |last| lag(last.operation)),
            tasks: first_task..self.tasks.len() as u32,
        });
        Ok(())
    }

    /// Adds a free operation with the machines that can ever finish it.
    fn add_task(
        &mut self,
        plant: &Plant,
        operation: OperationId,
        family: Family,
        staffing: Option<&mut Staffing<'_>>,
    ) -> Result<()> {
        let facts = &plant.operations[operation.index()];
        let (task, first) = (self.tasks.len() as u32, self.choices.len());

        let can_finish = |&&(machine, duration): &&(MachineId, Time)| {
            let stretch = self.machines[machine.index()].calendar.longest_stretch();
            let mut setups = plant.machines[machine.index()].setups.iter().filter(|setup| setup.duration > 0);
            match stretch {
                0 => duration == 0 && setups.all(|setup| Some(setup.to) != plant.family(operation)),
                _ => facts.pausable || duration <= stretch,
            }
        };
        let fitting = plant.durations(operation).iter().filter(|entry| plant.fits(operation, entry.0));
        let usable = fitting.clone().filter(can_finish);
        self.choices.extend(usable.map(|&(machine, duration)| Choice { task, machine: machine.0, duration }));
        self.choices[first..].sort_once_on(|choice| choice.machine);
        if self.choices.len() == first {
            let (machine, duration) = fitting.copied().next().unwrap_or(plant.durations(operation)[0]);
            let name = plant.machine_place(machine);
            let scale = plant.time_scale();
            let error = match self.machines[machine.index()].calendar.longest_stretch() {
                0 => error!(InvalidInstance, "{name} is never open, and no other machine can do the work"),
                stretch => error!(
                    InvalidInstance,
                    "it may not pause and takes {} on {name}, which is open for at most {} at a stretch; no other \
                     machine can do the work",
                    scale.duration(duration),
                    scale.duration(stretch)
                ),
            };
            return Err(plant.blame(operation, error));
        }
        if let Some(staffing) = staffing.filter(|_| plant.has_needs()) {
            self.keep_staffed(plant, staffing, operation, first)?;
        }
        self.tasks.push(Task {
            operation,
            job: self.jobs.len() as u32,
            lag: facts.lag,
            family,
            pausable: facts.pausable,
            choices: first as u32..self.choices.len() as u32,
        });
        Ok(())
    }

    /// Drops those of an operation's choices, from `first` on, that no resources can serve.
    fn keep_staffed(
        &mut self,
        plant: &Plant,
        staffing: &mut Staffing<'_>,
        operation: OperationId,
        first: usize,
    ) -> Result<()> {
        let mut kept = first;
        staffing.begin_operation();
        for index in first..self.choices.len() {
            let choice = self.choices[index];
            let added = staffing.add_choice(&self.machines, operation, (MachineId(choice.machine), choice.duration));
            if added.map_err(|error| error.at(plant.operation_place(operation)))? {
                self.choices[kept] = choice;
                kept += 1;
            }
        }
        if kept > first {
            self.choices.truncate(kept);
            return Ok(());
        }
        let mut machines = self.choices[first..].iter().map(|choice| MachineId(choice.machine));
        match machines.find(|&machine| plant.has_capacity_for(operation, machine)) {
            Some(machine) => Err(staffing.refusal(operation, machine)),
            None => {
                let place = plant.operation_place(operation);
                Err(error!(InvalidInstance, "{place}: it needs more than there is on each machine that is open for it"))
            }
        }
    }

    /// The earliest start of a task on a machine that is not yet rebased: when it is free, or with its last frozen load.
    fn first_use(&self, machine: usize) -> Time {
        let load = self.frozen().and_then(|frozen| frozen.load_on(MachineId::new(machine)));
        load.map_or(self.machines[machine].initial.free, |load| load.start())
    }

    /// Counts time from the earliest moment at which any task could start.
    fn rebase(&mut self, now: Time) {
        let first_job = self.jobs.iter().map(|job| job.ready).min().unwrap_or(now);
        let used = self.choices.iter().map(|choice| self.first_use(choice.machine as usize));
        let origin = first_job.max(used.min().unwrap_or(now));
        self.origin = origin;
        for job in &mut self.jobs {
            job.ready = (job.ready - origin).max(0);
            job.due = job.due.map(|due| due - origin);
        }
        for machine in 0..self.machines.len() {
            let first_use = self.first_use(machine);
            let station = &mut self.machines[machine];
            station.calendar.rebase(origin, first_use);
            station.initial.free -= origin;
            station.initial.clock = station.calendar.open_before(station.initial.free);
        }
    }

    fn find_features(&mut self) {
        // Families are numbered as the routes use them.
        self.families = self.tasks.iter().map(|task| task.family as usize).max().unwrap_or(0);
        let features = &mut self.features;
        for choice in &self.choices {
            let station = &self.machines[choice.machine as usize];
            features.add(Features::CALENDARS, !station.calendar.is_always_open());
            features.add(Features::CLOSED_MACHINES, !station.calendar.opens());
            features.add(Features::SETUPS, !station.setups.is_none());
        }
        features.add(Features::MACHINE_CHOICE, self.choices.len() > self.tasks.len());
        features.add(Features::RELEASES, self.jobs.iter().any(|job| job.ready > 0));
        features.add(Features::BUSY_MACHINES, self.machines.iter().any(|station| station.initial.free > 0));
        features.add(Features::LAGS, self.tasks.iter().any(|task| task.lag > 0));
        features.add(Features::NO_WAIT, self.transfer == Transfer::NoWait);
        features.add(Features::BLOCKING, self.transfer == Transfer::Blocking);
        features.add(Features::BEGUN_ORDER, self.begun.nodes() > 0);
    }

    /// Finds the scale of the times, and fits each calendar's table and pace to the work that its machine may get.
    fn measure_loads(&mut self) -> Result<()> {
        let total: Time = (0..self.tasks.len()).map(|task| self.shortest(task)).sum();
        self.mean_duration = (total as f64 / self.tasks.len().max(1) as f64).max(1.0);
        let setups = self.machines.iter().map(|station| station.setups.total());
        let (sum, count) = setups.fold((0.0, 0), |(sum, count), total| (sum + total.0, count + total.1));
        self.mean_setup = (sum / count.max(1) as f64).max(1.0);
        let mut loads = fallible::filled(self.machines.len(), (0, 0))?;
        for choice in &self.choices {
            let (count, work) = &mut loads[choice.machine as usize];
            *count += 1;
            *work += choice.duration / self.tasks[choice.task as usize].choices().len() as Time;
        }
        for (station, (count, work)) in self.machines.iter_mut().zip(loads) {
            station.is_used = count > 0;
            let calendar = &mut station.calendar;
            calendar.tabulate(count * SPANS_A_CHOICE + count.min(1) * LEAST_SPANS)?;
            if count > 0 && calendar.opens() {
                // From the first open tick on, and over a whole period at least.
                let a_period = calendar.period().map_or(0, |(period, _)| calendar.open_before(period));
                let work = work.max(a_period).max(1);
                let by_shifts = calendar.period().map_or(1.0, |(period, _)| period as f32 / a_period.max(1) as f32);
                let elapsed = (calendar.tick(work) - calendar.tick(0)) as f32 / work as f32;
                station.elapsed_per_tick = elapsed.min(SLOWEST_PACE.max(by_shifts.min(SLOWEST_PACE * SLOWEST_PACE)));
            }
        }
        Ok(())
    }

    /// Bounds the schedule that waits for all jobs, machines and downtime, and then does one task at a time.
    fn bound_horizon(&mut self, plant: &Plant) -> Result<()> {
        let machines = self.machines.iter();
        let machines = machines.map(|station| station.initial.free.max(station.calendar.settles_at().unwrap_or(0)));
        let settled = machines.chain(self.jobs.iter().map(|job| job.ready)).max().unwrap_or(0);
        let releases = self.further().into_iter().flat_map(|further| further.releases.iter().copied());
        let lots = self.processes().into_iter().flat_map(|processes| &processes.handovers).map(|first| first.last_lot);
        let settled =
            releases.chain(lots).chain(self.resources().and_then(Resources::settles_at)).fold(settled, Time::max);
        let setups = fallible::collect(self.machines.iter().map(|station| station.setups.longest()))?;
        let longest = |index: usize| {
            let choice = self.choices[index];
            let machine = choice.machine as usize;
            let alone = self.machines[machine].calendar.longest_time_for(setups[machine] + choice.duration);
            self.resources().map_or(alone, |resources| resources.longest_times[index])
        };
        let tasks = self.tasks.iter();
        let times = tasks.flat_map(|task| [task.lag, task.choices().map(longest).max().unwrap_or(0)]);
        let handovers = self.assemblies().into_iter().flat_map(|further| further.handovers.iter().copied());
        let mut horizon = times.chain(handovers).fold(settled, Time::saturating_add);
        if self.transfer == Transfer::NoWait && self.features.has(Features::CALENDARS) && horizon <= MAX_HORIZON {
            horizon = horizon.saturating_add(self.verify_no_wait(plant, settled)?);
        }
        ensure!(horizon <= MAX_HORIZON, TooLarge, "a schedule could span {horizon} ticks or more; the limit is 2^56");
        self.horizon = horizon;
        Ok(())
    }
}
