//! Read-only views of an instance's machines, resources, jobs and operations.

use super::names::Names;
use super::plant::{JobFacts, Label, MachineFacts, NeedFact, OperationFacts, Plant, ResourceFacts, SetupFact};
use super::{Fixed, Instance, JobId, MachineId, OperationId, Planned, ResourceId, Time};

fn text(names: &Names, label: Option<Label>) -> Option<&str> {
    label.map(|label| names.get(label.index()))
}

macro_rules! view {
    ($(#[$doc:meta])* $name:ident, $id:ty, $facts:ty, $table:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub struct $name<'a> {
            instance: &'a Instance,
            id: $id,
        }

        impl<'a> $name<'a> {
            pub(super) fn new(instance: &'a Instance, id: $id) -> Self {
                Self { instance, id }
            }

            pub(super) fn plant(self) -> &'a Plant {
                self.instance.plant()
            }

            fn facts(self) -> &'a $facts {
                &self.plant().$table[self.id.index()]
            }

            /// Its id in the instance.
            pub fn id(self) -> $id {
                self.id
            }
        }
    };
}

view! {
    /// A machine of an [`Instance`].
    Machine, MachineId, MachineFacts, machines
}
view! {
    /// An operator, a crew, a tool or the like of an [`Instance`].
    Resource, ResourceId, ResourceFacts, resources
}
view! {
    /// A job of an [`Instance`].
    Job, JobId, JobFacts, jobs
}
view! {
    /// An operation of an [`Instance`].
    Operation, OperationId, OperationFacts, operations
}

/// What an operation or a setup holds while it lasts: an amount of one resource from a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Need<'a> {
    from: &'a [ResourceId],
    amount: i64,
}

impl<'a> Need<'a> {
    fn all(plant: &'a Plant, needs: &'a [NeedFact]) -> impl ExactSizeIterator<Item = Self> + Clone {
        needs.iter().map(|need| Self { from: plant.candidates(need), amount: need.amount })
    }

    /// The resources that can serve it.
    pub fn from(self) -> &'a [ResourceId] {
        self.from
    }

    /// How much of the chosen one it takes.
    pub fn amount(self) -> i64 {
        self.amount
    }
}

impl<'a> Resource<'a> {
    /// Its name, which no other resource has.
    pub fn name(self) -> &'a str {
        self.plant().resource_names.get(self.id.0)
    }

    /// How much of it can be held at once.
    pub fn capacity(self) -> i64 {
        self.facts().capacity
    }

    /// The period and its open spans as they were given, or `None` for a resource without shifts.
    pub fn shifts(self) -> Option<(Time, &'a [(Time, Time)])> {
        let calendar = &self.facts().calendar;
        calendar.period.map(|period| (period, &calendar.shifts[..]))
    }

    /// The spans in which it is open beyond its shifts, as they were given.
    pub fn overtime(self) -> &'a [(Time, Time)] {
        &self.facts().calendar.overtime
    }

    /// The spans in which it is away, as they were given.
    pub fn downtime(self) -> &'a [(Time, Time)] {
        &self.facts().calendar.downtime
    }
}

impl<'a> Machine<'a> {
    /// Its name, which no other machine has.
    pub fn name(self) -> &'a str {
        self.plant().machine_names.get(self.id.0)
    }

    /// The period and its open spans as they were given, or `None` for a machine without shifts.
    pub fn shifts(self) -> Option<(Time, &'a [(Time, Time)])> {
        self.facts().period.map(|period| (period, &self.facts().shifts[..]))
    }

    /// The spans in which it is open beyond its shifts, as they were given.
    pub fn overtime(self) -> &'a [(Time, Time)] {
        &self.facts().overtime
    }

    /// What a tick of its work or setup costs.
    pub fn rate(self) -> i64 {
        self.facts().rate.unwrap_or(1)
    }

    /// What every operation on it needs.
    pub fn needs(self) -> impl ExactSizeIterator<Item = Need<'a>> + Clone {
        Need::all(self.plant(), &self.facts().needs)
    }

    /// What every setup on it needs.
    pub fn setup_needs(self) -> impl ExactSizeIterator<Item = Need<'a>> + Clone {
        Need::all(self.plant(), &self.facts().setup_needs)
    }

    /// The spans in which it is down, as they were given.
    pub fn downtime(self) -> &'a [(Time, Time)] {
        &self.facts().downtime
    }

    /// Its setups as `(from, to, duration)`. Those from one family come together.
    pub fn setups(self) -> impl ExactSizeIterator<Item = (&'a str, &'a str, Time)> + Clone {
        self.facts().setups.iter().map(move |setup| self.spelled(setup))
    }

    /// The entry of [`setups`](Self::setups) at `index`.
    pub fn setup(self, index: usize) -> Option<(&'a str, &'a str, Time)> {
        self.facts().setups.get(index).map(|setup| self.spelled(setup))
    }

    fn spelled(self, setup: &SetupFact) -> (&'a str, &'a str, Time) {
        let families = &self.plant().families;
        (families.get(setup.from.index()), families.get(setup.to.index()), setup.duration)
    }

    /// The time before which it does no free work, if one was given.
    pub fn ready(self) -> Option<Time> {
        self.facts().ready
    }

    /// The family that it is set up for when its free work begins, if one was given.
    pub fn initial_family(self) -> Option<&'a str> {
        text(&self.plant().families, self.facts().initial_family)
    }

    /// Whether it does any number of operations at once.
    pub fn is_unlimited(self) -> bool {
        self.plant().is_unlimited(self.id)
    }

    /// If it works in loads, the most that the sizes in one add up to.
    pub fn batch(self) -> Option<i64> {
        self.plant().batch(self.id)
    }

    /// Its forbidden changeovers as `(from, to)`. Those from one family come together.
    pub fn forbidden(self) -> impl ExactSizeIterator<Item = (&'a str, &'a str)> + Clone {
        let families = &self.plant().families;
        self.plant().forbidden(self.id).iter().map(|(from, to)| (families.get(from.index()), families.get(to.index())))
    }
}

impl<'a> Job<'a> {
    /// Its name, which no other job has.
    pub fn name(self) -> &'a str {
        self.plant().job_names.get(self.id.0)
    }

    /// The time before which it cannot start.
    pub fn release(self) -> Time {
        self.facts().release
    }

    /// The time by which it should be complete.
    pub fn due(self) -> Option<Time> {
        self.facts().due
    }

    /// The latest end of its last operation.
    pub fn deadline(self) -> Option<Time> {
        self.facts().deadline()
    }

    /// Its weight in the weighted objectives.
    pub fn weight(self) -> i64 {
        self.facts().weight
    }

    /// Whose job it is.
    pub fn agent(self) -> Option<&'a str> {
        text(&self.plant().agents, self.facts().agent)
    }

    /// The setup family of its operations, except those that have their own.
    pub fn family(self) -> Option<&'a str> {
        text(&self.plant().families, self.facts().family)
    }

    /// Its operations, in the order they are done.
    pub fn operations(self) -> impl ExactSizeIterator<Item = Operation<'a>> + DoubleEndedIterator + Clone {
        self.plant().route(self.id).iter().map(move |&id| Operation::new(self.instance, id))
    }

    /// Its operation at `step`, counted from 0.
    pub fn operation(self, step: usize) -> Option<Operation<'a>> {
        self.plant().route(self.id).get(step).map(|&id| Operation::new(self.instance, id))
    }
}

impl<'a> Operation<'a> {
    /// The job that it belongs to.
    pub fn job(self) -> Job<'a> {
        Job::new(self.instance, self.facts().job)
    }

    /// Its position in the job, counted from 0.
    pub fn step(self) -> usize {
        self.facts().step as usize
    }

    /// Its name, if it was given one.
    pub fn name(self) -> Option<&'a str> {
        text(&self.plant().operation_names, self.facts().name)
    }

    /// The machines that can do it, each with the duration there.
    pub fn durations(self) -> &'a [(MachineId, Time)] {
        self.plant().durations(self.id)
    }

    /// The least time between its end and the start of the job's next operation.
    pub fn lag(self) -> Time {
        self.facts().lag
    }

    /// Whether it may pause while its machine is closed.
    pub fn is_pausable(self) -> bool {
        self.facts().pausable
    }

    /// Its setup family: its own, or else its job's.
    pub fn family(self) -> Option<&'a str> {
        text(&self.plant().families, self.plant().family(self.id))
    }

    /// Its place, if it has begun.
    pub fn fixed(self) -> Option<Fixed> {
        self.plant().fixed(self.id)
    }

    /// What it holds as fixed work: a resource for each need, or none.
    pub fn fixed_resources(self) -> &'a [ResourceId] {
        self.plant().fixed_resources(self.id)
    }

    /// Its own earliest start, besides its job's.
    pub fn release(self) -> Option<Time> {
        self.plant().terms(self.id)?.release
    }

    /// Its own latest end, besides its job's.
    pub fn deadline(self) -> Option<Time> {
        self.plant().terms(self.id)?.deadline
    }

    /// The jobs that must be complete before it starts.
    pub fn after(self) -> &'a [JobId] {
        self.plant().after(self.id)
    }

    /// What it needs besides what its machine does.
    pub fn needs(self) -> impl ExactSizeIterator<Item = Need<'a>> + Clone {
        Need::all(self.plant(), self.plant().own_needs(self.id))
    }

    /// The text by which other systems know it, such as an ERP's operation number. No other step of its job has it.
    pub fn external_id(self) -> Option<&'a str> {
        self.plant().external_id(self.id)
    }

    /// In how many equal lots it hands its pieces on.
    pub fn lots(self) -> i64 {
        self.plant().step_process(self.id).lots
    }

    /// How long after its end and its lag the next step is to start at the latest.
    pub fn max_wait(self) -> Option<Time> {
        self.plant().step_process(self.id).max_wait
    }

    /// The room that it takes in a load.
    pub fn size(self) -> i64 {
        self.plant().size(self.id)
    }

    /// Where it stood in the plan that was handed out. Fixed work has no such place.
    pub fn planned(self) -> Option<Planned> {
        self.plant().planned(self.id)
    }

    /// The resources that it had in the plan that was handed out, if they are known.
    pub fn planned_resources(self) -> &'a [ResourceId] {
        self.plant().planned_resources(self.id)
    }

    /// The earlier of its own deadline and its job's. Fixed work is held to neither.
    pub(crate) fn binding_deadline(self) -> Option<Time> {
        self.plant().latest_end(self.id).filter(|_| self.fixed().is_none())
    }

    /// The ticks by which it misses its deadline if it ends at `end`.
    pub(crate) fn overrun(self, end: Time) -> Time {
        self.binding_deadline().map_or(0, |deadline| end.saturating_sub(deadline).max(0))
    }
}
