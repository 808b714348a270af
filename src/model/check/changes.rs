//! How a schedule differs from the plan that was handed out.

use alloc::vec::Vec;

use super::{CheckedSchedule, Checker, Loads};
use crate::model::{Job, JobId, Operation, OperationId, Placement, Plan, Planned, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// An operation that was lifted out of its old queue and put elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Move {
    /// The operation.
    pub operation: OperationId,
    /// Where it stood. A machine that the instance no longer has is given an id that is out of range.
    pub from: Planned,
    /// Where it runs now.
    pub to: Placement,
}

/// What a planner has to tell the shop and the customers about a new schedule.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The fewest moves that turn the old queues into the new ones, by their new starts. There are as many as the
    /// objective `moves` counts, so work that only waits longer is not among them.
    pub moves: Vec<Move>,
    /// The jobs that were on time and are late.
    pub now_late: Vec<JobId>,
    /// The jobs that were late and are on time.
    pub now_on_time: Vec<JobId>,
}

/// Where an operation stood in an old plan, if it counts.
type OldPlace<'a> = &'a dyn Fn(Operation<'_>) -> Option<Planned>;

impl CheckedSchedule {
    /// The changes against what its instance has as [`planned`](Operation::planned).
    ///
    /// That holds no ends, so a job's old completion is worked out from the planned start of its last step, and is
    /// unknown if that step has begun. [`changes_from`](Self::changes_from) needs to work nothing out.
    pub fn changes(&self) -> Result<Changes> {
        if !self.instance.plant().has_planned() {
            return Ok(Changes::default());
        }
        let ends = self.planned_ends()?;
        self.compare(&|operation| operation.planned(), &|job| ends[job.operations().next_back()?.id().index()])
    }

    /// The changes against an old plan, which is [matched](Plan::matched_to) to this schedule's instance.
    pub fn changes_from(&self, old: &Plan) -> Result<Changes> {
        old.matched(&self.instance, |old| {
            let place = |operation: Operation<'_>| {
                let at = old.placement(operation.id()).filter(|_| operation.fixed().is_none())?;
                Some(Planned::new(at.machine, at.start, operation.planned().is_some_and(|planned| planned.frozen)))
            };
            self.compare(&place, &|job| old.completion(job.id()))
        })
    }

    fn compare(&self, old: OldPlace<'_>, old_completion: &dyn Fn(Job<'_>) -> Option<Time>) -> Result<Changes> {
        let is_moved = self.moved(old)?;
        let moved = self.instance.operations().filter(|operation| is_moved[operation.id().index()]);
        let moves = moved
            .filter_map(|step| Some(Move { operation: step.id(), from: old(step)?, to: self.placement(step.id())? }));
        let mut changes = Changes { moves: fallible::collect(moves)?, ..Changes::default() };
        changes.moves.sort_once_on(|moved| (moved.to.start, moved.to.machine, moved.operation));
        for job in self.instance.jobs() {
            let is_late = |completion: Option<Time>| Some(completion? > job.due()?);
            match (is_late(old_completion(job)), is_late(self.completion(job.id()))) {
                (Some(false), Some(true)) => fallible::push(&mut changes.now_late, job.id())?,
                (Some(true), Some(false)) => fallible::push(&mut changes.now_on_time, job.id())?,
                _ => {}
            }
        }
        Ok(changes)
    }

    /// By operation, whether it has an old place and is not in the longest run on its machine that keeps the old order.
    pub(super) fn moved(&self, old: OldPlace<'_>) -> Result<Vec<bool>> {
        let mut is_moved = fallible::filled(self.placements.len(), false)?;
        // The turn, which a load or an unlimited machine's work shares, then the old start and the operation.
        let mut stayers: Vec<(usize, Time, OperationId)> = fallible::with_capacity(self.placements.len())?;
        let machine_of = |operation: &OperationId| self.placements[operation.index()].machine;
        for queue in self.queues.chunk_by(|left, right| machine_of(left) == machine_of(right)) {
            let machine = machine_of(&queue[0]);
            let mut turn = 0;
            stayers.clear();
            for &operation in queue {
                turn +=
                    usize::from(!self.instance.plant().is_unlimited(machine) && !self.loads.follows_in_load(operation));
                if let Some(planned) = self.instance.operation(operation).and_then(old) {
                    is_moved[operation.index()] = true;
                    stayers.extend((planned.machine == machine).then_some((turn, planned.start, operation)));
                }
            }
            stayers.sort_all();
            longest_ordered_run(&stayers, |stayer| stayer.1, |stayer| is_moved[stayer.2.index()] = false)?;
        }
        Ok(is_moved)
    }

    /// By operation, when planned work was to end.
    fn planned_ends(&self) -> Result<Vec<Option<Time>>> {
        let plant = self.instance.plant();
        let checker = Checker::new(&self.instance)?;
        let mut old = fallible::collect(self.instance.operations().filter_map(|operation| {
            let planned = operation.planned()?;
            Some(Placement::new(operation.id(), planned.machine, planned.start, planned.start))
        }))?;
        old.sort_on(|at| (at.machine, at.start, at.operation));
        let loads = Loads::new(&self.instance, old.iter().copied())?;
        let mut ends = fallible::filled(self.placements.len(), None)?;
        for queue in old.chunk_by(|left, right| left.machine == right.machine) {
            for &Placement { operation, machine, start, .. } in queue {
                let duration = loads.length(operation).or(plant.duration_on(operation, machine));
                let duration = duration.unwrap_or(plant.durations(operation)[0].1);
                let hours = checker.joint_hours(machine, plant.planned_resources(operation));
                let Some(end) = hours.finish(start, duration)? else { continue };
                // Downtime that the old plan cannot have known of: over its start, or pushing it past the next start.
                let next = queue.get(queue.partition_point(|other| other.start <= start));
                let is_news = hours.is_down(start)
                    || next.is_some_and(|next| next.start < end && !plant.is_unlimited(machine))
                    || (!plant.operations[operation.index()].pausable && end - start > duration);
                ends[operation.index()] =
                    if is_news { hours.without_downtime().finish(start, duration)? } else { Some(end) };
            }
        }
        Ok(ends)
    }
}

/// Calls `keep` with the items of a longest subsequence whose keys never fall, found by patience sorting.
fn longest_ordered_run<T>(items: &[T], key: impl Fn(&T) -> Time, keep: impl FnMut(&T)) -> Result<()> {
    // For each length, the run with the least last key, by its last item.
    let mut tails: Vec<usize> = fallible::with_capacity(items.len())?;
    let mut previous = fallible::with_capacity(items.len())?;
    for (index, item) in items.iter().enumerate() {
        let length = tails.partition_point(|&tail| key(&items[tail]) <= key(item));
        previous.push(length.checked_sub(1).map(|shorter| tails[shorter]));
        match tails.get_mut(length) {
            Some(tail) => *tail = index,
            None => tails.push(index),
        }
    }
    core::iter::successors(tails.last().copied(), |&index| previous[index]).map(|index| &items[index]).for_each(keep);
    Ok(())
}
