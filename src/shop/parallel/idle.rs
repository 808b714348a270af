//! The best idle time for the jobs of an edit.

use super::change::Edit;
use super::lines::Lines;
use crate::model::Time;
use crate::shop::timing::{IdleFit, Link, Timing};

/// How many jobs on each side of an edit are timed anew with it.
const MARGIN: usize = 12;

impl Lines<'_> {
    /// Times one machine's jobs anew, as an edit.
    pub fn time_line(&self, fit: &mut IdleFit, timing: &Timing, machine: usize, edit: &mut Edit) {
        edit.begin(machine, 0..self.line(machine).len());
        edit.entries.extend(self.entries(machine, edit.replaced.clone()));
        self.time_edit(fit, timing, edit);
    }

    /// Widens an edit by the jobs around it, and gives all their best holds.
    pub fn time_edit(&self, fit: &mut IdleFit, timing: &Timing, edit: &mut Edit) {
        let machine = edit.machine;
        let len = self.line(machine).len();
        let widened = edit.replaced.start.saturating_sub(MARGIN)..len.min(edit.replaced.end + MARGIN);
        edit.entries.extend(self.entries(machine, edit.replaced.end..widened.end));
        edit.entries.extend(self.entries(machine, widened.start..edit.replaced.start));
        edit.entries.rotate_right(edit.replaced.start - widened.start);
        edit.replaced = widened.clone();

        let calendar = Some(&self.problem.machines[machine].calendar).filter(|calendar| calendar.opens());
        let mut state = self.before(machine, widened.start).0;
        fit.clear();
        for entry in &mut edit.entries {
            entry.ready = self.problem.jobs[entry.job as usize].ready;
            let slot = self.problem.place(entry.choice as usize, entry.ready, state);
            state = slot.state();
            let link = Link {
                job: entry.job,
                gap: slot.setup + entry.duration,
                earliest: slot.end,
                latest: Time::MAX,
                is_last: false,
            };
            fit.push(self.context, timing, calendar, link);
        }
        // Jobs past the margin are not pushed back for the sake of waiting.
        let latest = if widened.end < len { self.before(machine, widened.end).0.clock } else { Time::MAX };
        for (entry, (_, end)) in edit.entries.iter_mut().rev().zip(fit.completions(latest)) {
            if let Some(begin) = end.map(|end| end - entry.duration) {
                let hold = calendar.map_or(begin, |calendar| calendar.tick(begin));
                entry.ready = entry.ready.max(hold.min(self.context.criteria.latest_hold()));
            }
        }
    }
}
