//! A schedule in a few letters an operation; `unpack` in plan.js reads it.
//!
//! Operations come job by job. Each gives its machine with three flags, and its wait since the job's last step, and
//! then only what the flags announce. Where work needs resources, a count and so many pairs of a resource and an
//! amount follow, for the operation and for any setup. Numbers are spelled as in the encoded polyline format: five
//! bits a letter, from `?` to `~`, so there is nothing to escape.

use alloc::string::String;

use crate::error::error;
use crate::{CheckedSchedule, Need, Operation, Plan, ResourceId, Result, Time};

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

/// Appends the schedule to `text`, and widens `span` to hold its work and setups.
pub(super) fn pack(plan: &Plan, schedule: &CheckedSchedule, text: &mut String, span: &mut [Time; 2]) -> Result<()> {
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
            numbers.for_each(|number| spell(number, text));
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

fn spell_holds<'a>(resources: &[ResourceId], needs: impl Iterator<Item = Need<'a>>, text: &mut String) {
    spell(resources.len() as i64, text);
    for (resource, need) in resources.iter().zip(needs) {
        spell(resource.index() as i64, text);
        spell(need.amount(), text);
    }
}

fn spell(number: i64, text: &mut String) {
    let mut rest = ((number << 1) ^ (number >> 63)) as u64;
    while rest >= 32 {
        text.push(char::from(b'?' + 32 + (rest % 32) as u8));
        rest /= 32;
    }
    text.push(char::from(b'?' + rest as u8));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_in_the_polyline_formats_own_example() {
        let mut text = String::new();
        [3_850_000, -12_020_000, 220_000, -75_000].into_iter().for_each(|number| spell(number, &mut text));
        assert_eq!(text, "_p~iF~ps|U_ulLnnqC");
    }
}
