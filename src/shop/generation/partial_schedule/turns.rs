//! Whose turn it can be, where tasks wait for parts.

use super::PartialSchedule;
use crate::model::Problem;

impl PartialSchedule {
    /// Whether a job's next task waits for a part that is not complete. It cannot be appended until then.
    #[inline]
    pub fn lacks_parts(&self, problem: &Problem, job: usize) -> bool {
        self.ledger().is_some_and(|ledger| self.next_task(problem, job).is_some_and(|task| ledger.lacks_parts(task)))
    }

    /// Whether `task` is its job's next, and has all its parts.
    #[inline]
    pub fn can_append(&self, problem: &Problem, task: usize) -> bool {
        let job = problem.tasks[task].job as usize;
        self.progress[job].1 as usize == task && !self.lacks_parts(problem, job)
    }

    /// The jobs whose next tasks waited last of all for `task`, which has just been appended.
    pub fn freed_by(&self, problem: &Problem, task: usize) -> impl Iterator<Item = u32> {
        let further = problem.assemblies().filter(|_| problem.is_last(task));
        let uses = further.map_or(&[][..], |further| further.uses(problem.tasks[task].job as usize));
        uses.iter()
            .filter(|&&user| self.can_append(problem, user as usize))
            .map(|&user| problem.tasks[user as usize].job)
    }

    /// Has `append` append a job's next task. If that lacks a part, the turn is made up for as soon as the part is
    /// complete, so any order of turns gives a schedule.
    #[inline]
    pub fn take_turn(&mut self, problem: &Problem, job: usize, mut append: impl FnMut(&mut Self, usize)) {
        let Some(further) = problem.assemblies() else { return append(self, job) };
        self.further[0].missed_turns[job] += 1;
        self.further[0].freed.push(job as u32);
        while let Some(job) = self.further[0].freed.pop().map(|job| job as usize) {
            while self.further[0].missed_turns[job] > 0 && !self.lacks_parts(problem, job) {
                self.further[0].missed_turns[job] -= 1;
                append(self, job);
            }
            for &user in if self.next_task(problem, job).is_none() { further.uses(job) } else { &[] } {
                if self.can_append(problem, user as usize) {
                    self.further[0].freed.push(problem.tasks[user as usize].job);
                }
            }
        }
    }
}
