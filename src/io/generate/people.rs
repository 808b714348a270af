//! Operators, setters, tools and assemblies for a plant. They are added last, so the plant beneath stays the same.

use alloc::vec::Vec;
use alloc::{format, vec};

use super::Recipe;
use super::plant::{DAY, HOUR, WEEK};
use crate::Result;
use crate::model::{InstanceBuilder, JobId, MachineId, OperationId, ResourceId, Time};
use crate::rng::Rng;

/// The early and the late shift, on weekdays. Each has an open stretch as long as any work that may not pause.
const OPERATOR_SHIFTS: [(Time, Time); 2] = [(6 * HOUR, 14 * HOUR + 30), (13 * HOUR + 30, 22 * HOUR)];
/// A setter's place is manned through both shifts.
const SETTER_SHIFT: (Time, Time) = (6 * HOUR, 22 * HOUR);
/// The machines that an operator tends at once.
const TENDED: i64 = 2;
/// The most people who know one machine.
const TRAINED: usize = 8;
const MOST_PARTS: usize = 3;

/// What the work on a machine calls for.
#[derive(Clone, Copy)]
pub(super) struct Wants {
    pub operator: bool,
    pub setter: bool,
    pub tool: bool,
}

/// `wants` has an entry for each machine.
pub(super) fn add(builder: &mut InstanceBuilder, recipe: &Recipe, wants: &[Wants], rng: &mut Rng) -> Result<()> {
    let machines = |wanted: fn(&Wants) -> bool| -> Vec<MachineId> {
        (0..wants.len()).filter(|&machine| wanted(&wants[machine])).map(MachineId::new).collect()
    };
    let operators = add_people(builder, "Operator", recipe.operators, &OPERATOR_SHIFTS)?;
    operators.iter().try_for_each(|&operator| builder.set_capacity(operator, TENDED))?;
    for (machine, from) in trained(&machines(|wants| wants.operator), &operators) {
        builder.add_machine_need(machine, &from, 1)?;
    }
    let setters = add_people(builder, "Setter", recipe.setters, &[SETTER_SHIFT])?;
    for (machine, from) in trained(&machines(|wants| wants.setter), &setters) {
        builder.add_setup_need(machine, &from, 1)?;
    }
    add_tools(builder, recipe.tools, wants, rng)?;
    man_begun_work(builder, &operators)?;
    add_assemblies(builder, recipe.assemblies, rng)
}

/// People who take the `shifts` in turn.
fn add_people(
    builder: &mut InstanceBuilder,
    trade: &str,
    count: usize,
    shifts: &[(Time, Time)],
) -> Result<Vec<ResourceId>> {
    let people = (1..=count).zip(shifts.iter().cycle()).map(|(number, (start, end))| {
        let person = builder.add_resource(&format!("{trade} {number}"))?;
        let weekdays: Vec<_> = (0..5).map(|day| (day * DAY + start, day * DAY + end)).collect();
        builder.set_resource_shifts(person, WEEK, &weekdays).map(|()| person)
    });
    people.collect()
}

/// Who knows each machine. Neighbouring machines share most of their people.
fn trained(machines: &[MachineId], people: &[ResourceId]) -> Vec<(MachineId, Vec<ResourceId>)> {
    let team = |index: usize| {
        let first = index * people.len() / machines.len();
        (first..first + TRAINED.min(people.len())).map(|person| people[person % people.len()]).collect()
    };
    machines.iter().enumerate().filter(|_| !people.is_empty()).map(|(index, &machine)| (machine, team(index))).collect()
}

fn add_tools(builder: &mut InstanceBuilder, count: usize, wants: &[Wants], rng: &mut Rng) -> Result<()> {
    let tools =
        (1..=count).map(|number| builder.add_resource(&format!("Tool {number}"))).collect::<Result<Vec<_>>>()?;
    for operation in (0..builder.plant.operations.len()).map(OperationId::new).filter(|_| count > 0) {
        if wants[builder.plant.durations(operation)[0].0.index()].tool {
            builder.add_operation_need(operation, &[tools[rng.below(count)]], 1)?;
        }
    }
    Ok(())
}

/// Gives work in progress its tool and an operator of the early shift, as far as there are any left.
fn man_begun_work(builder: &mut InstanceBuilder, operators: &[ResourceId]) -> Result<()> {
    let mut left: Vec<i64> = builder.plant.resources.iter().map(|resource| resource.capacity).collect();
    operators.iter().skip(1).step_by(OPERATOR_SHIFTS.len()).for_each(|late| left[late.index()] = 0);
    for operation in (0..builder.plant.operations.len()).map(OperationId::new) {
        let plant = &builder.plant;
        let Some(fixed) = plant.fixed(operation) else { continue };
        let first_free = |need| plant.candidates(need).iter().copied().find(|resource| left[resource.index()] > 0);
        let held: Option<Vec<_>> = plant.needs_on(operation, fixed.machine).map(first_free).collect();
        let held = held.unwrap_or_default();
        held.iter().for_each(|resource| left[resource.index()] -= 1);
        builder.set_fixed_resources(operation, &held)?;
    }
    Ok(())
}

/// Groups `percent` of the jobs. In each group the one that is due last waits for the others, half way or later.
fn add_assemblies(builder: &mut InstanceBuilder, percent: usize, rng: &mut Rng) -> Result<()> {
    let mut routes = vec![Vec::new(); builder.plant.jobs.len()];
    for (index, operation) in builder.plant.operations.iter().enumerate() {
        routes[operation.job.index()].push(OperationId::new(index));
    }
    let mut jobs: Vec<_> = (0..routes.len()).map(JobId::new).collect();
    rng.shuffle(&mut jobs);
    let mut rest = &mut jobs[..routes.len() * percent / 100];
    while rest.len() > 1 {
        let size = 2 + rng.below(MOST_PARTS);
        // No job is left over by itself.
        let size = if size + 1 >= rest.len() { rest.len() } else { size };
        let (group, others) = rest.split_at_mut(size);
        group.sort_by_key(|job| builder.plant.jobs[job.index()].due);
        let route = &routes[group[size - 1].index()];
        let step = route[route.len() - 1 - rng.below(route.len().div_ceil(2))];
        group[..size - 1].iter().try_for_each(|&part| builder.add_after(step, part))?;
        rest = others;
    }
    Ok(())
}
