//! A schedule in a few letters an operation; `unpack` in plan.js reads it.
//!
//! Operations come job by job. Each gives its machine with three flags, and its wait since the job's last step, and
//! then only what the flags announce. Where work needs resources, a count and so many pairs of a resource and an
//! amount follow, for the operation and for any setup. Lists of the loads, the breaches and the changes come last.

use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;

use super::letters::{Letters, Words};
use crate::error::error;
use crate::{BreachKind, CheckedSchedule, Instance, Need, Operation, OperationId, Plan, ResourceId, Result, Time};

/// Its duration on this machine is not the [`usual_work`].
const OTHER_WORK: i64 = 1;
/// It lasts longer or, being fixed, shorter than its duration.
const PAUSED: i64 = 2;
const SET_UP: i64 = 4;
const FLAGS: i64 = 8;

/// The duration that the page holds once for all schedules.
pub(super) fn usual_work(operation: Operation<'_>) -> Time {
    operation.durations().iter().map(|choice| choice.1).min().unwrap_or(0)
}

/// Spells the schedule, and widens `span` to hold its work and setups.
pub(super) fn pack(
    plan: &Plan,
    schedule: &CheckedSchedule,
    span: &mut [Time; 2],
    words: &mut Words,
) -> Result<Letters> {
    let mut text = Letters::default();
    pack_operations(plan, schedule, &mut text, span)?;
    pack_marks(plan.instance(), schedule, &mut text, words)?;
    Ok(text)
}

fn pack_operations(plan: &Plan, schedule: &CheckedSchedule, text: &mut Letters, span: &mut [Time; 2]) -> Result<()> {
    let instance = plan.instance();
    for job in instance.jobs() {
        let mut ready = job.release().max(instance.now());
        for operation in job.operations() {
            let placed = schedule.placement(operation.id());
            let placed = placed.ok_or_else(|| error!(InvalidSchedule, "job {} is not placed", job.name()))?;
            let (usual, setup) = (usual_work(operation), schedule.setup(operation.id()));
            let work = operation.durations().iter().find(|choice| choice.0 == placed.machine).map_or(usual, |it| it.1);
            let extras = [(OTHER_WORK, work - usual), (PAUSED, placed.end - placed.start - work)];
            let extras = extras.into_iter().filter(|extra| extra.1 != 0);
            let flags = extras.clone().map(|extra| extra.0).sum::<i64>() + setup.map_or(0, |_| SET_UP);

            let numbers = [placed.machine.index() as i64 * FLAGS + flags, placed.start - ready]
                .into_iter()
                .chain(extras.map(|extra| extra.1))
                .chain(
                    setup.into_iter().flat_map(|it| [placed.start - it.end, it.ticks, it.end - it.start - it.ticks]),
                );
            numbers.for_each(|number| text.number(number));
            if let Some(machine) = instance.machine(placed.machine).filter(|_| instance.needs_resources()) {
                spell_holds(plan.resources(operation.id()), machine.needs().chain(operation.needs()), text);
                if setup.is_some() {
                    spell_holds(plan.setup_resources(operation.id()), machine.setup_needs(), text);
                }
            }
            *span = [span[0].min(setup.map_or(placed.start, |setup| setup.start)), span[1].max(placed.end)];
            ready = placed.end;
        }
    }
    Ok(())
}

fn spell_holds<'a>(resources: &[ResourceId], needs: impl Iterator<Item = Need<'a>>, text: &mut Letters) {
    text.list(resources.iter().zip(needs), |text, (resource, need)| {
        text.index(resource.index());
        text.number(need.amount());
    });
}

fn pack_marks(instance: &Instance, schedule: &CheckedSchedule, text: &mut Letters, words: &mut Words) -> Result<()> {
    // The page counts operations job by job, which need not be the order in which they were added.
    let mut places = Vec::from_iter(0..instance.operations().len());
    for (place, operation) in instance.jobs().flat_map(|job| job.operations()).enumerate() {
        places[operation.id().index()] = place;
    }
    let spell_place = |text: &mut Letters, operation: OperationId| text.index(places[operation.index()]);

    text.list(schedule.loads(), |text, load| {
        text.index(load.number());
        text.list(load.members().iter().copied(), spell_place);
    });
    text.list(schedule.breaches(), |text, breach| {
        spell_place(text, breach.operation());
        text.index(match breach.kind() {
            BreachKind::Deadline => 0,
            BreachKind::Wait => 1,
            BreachKind::Changeover => 2,
        });
        text.number(breach.amount());
        // The page names the job and the step itself.
        let place = format!("{}: ", instance.plant().operation_place(breach.operation()));
        let sentence = breach.to_string();
        text.sentence(sentence.strip_prefix(&place).unwrap_or(&sentence), words);
    });
    let changes = schedule.changes()?;
    text.list(changes.moves.iter().map(|moved| moved.operation), spell_place);
    for jobs in [&changes.now_late, &changes.now_on_time] {
        text.list(jobs, |text, job| text.index(job.index()));
    }
    Ok(())
}
