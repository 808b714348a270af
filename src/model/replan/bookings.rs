//! Makes what the shop has booked fit together, since fixed work may not overlap.
//!
//! A time that was only expected gives way to one that was reported, without a word. Two reported times that overlap by
//! a little are mended with a note, and by more are refused.

use super::floor::{Ending, Floor, State, Work};
use crate::Result;
use crate::error::error;
use crate::model::check::Named;
use crate::model::{Job, Shop, Time};

/// An overlap is little if it is no more than this part of the longer booking,
const LITTLE_PART: Time = 4;
/// or no more than these seconds: bookings are often rounded to the quarter of an hour.
const LITTLE_SECONDS: i128 = 15 * 60;

impl Work<'_> {
    fn is_done(&self) -> bool {
        matches!(self.ending, Ending::Firm | Ending::Guessed)
    }
}

impl<'a> Floor<'a> {
    pub fn reconcile_bookings(&mut self) -> Result<()> {
        for job in self.instance.jobs() {
            self.end_before_later_steps(job)?;
            self.start_after_earlier_steps(job)?;
        }
        // From here on spans only shrink, or grow beyond now, so the jobs stay in order.
        self.sort();
        for with_plan in [false, true] {
            while self.sweep_machines(with_plan)? {
                self.sort();
            }
        }
        self.note_overdue_work()
    }

    fn is_little(&self, overlap: Time, earlier: &Work<'a>, later: &Work<'a>) -> bool {
        let longer = (earlier.at.end - earlier.at.start).max(later.at.end - later.at.start);
        let seconds = self.scale.unit.map(|unit| i128::from(overlap) * i128::from(unit.seconds()));
        overlap <= longer / LITTLE_PART
            || overlap <= Time::from(self.is_rounded)
            || seconds.is_some_and(|seconds| seconds <= LITTLE_SECONDS * i128::from(self.scale.ticks_per_unit))
    }

    /// The latest start that fixed work can be given.
    fn latest_start(&self, work: &Work<'a>) -> Time {
        let next = work.operation.job().operation(work.operation.step() + 1).and_then(|next| self.find(next));
        let own = if work.is_done() { work.at.end } else { self.now };
        next.filter(|next| next.state == State::Told).map_or(own, |next| own.min(next.at.start))
    }

    fn move_start(&mut self, index: usize, start: Time) -> Result<()> {
        let work = self.work[index];
        self.work[index] = self.start_at(work, start).map_err(|error| self.blame(&work, error))?;
        Ok(())
    }

    /// Ends work earlier, at a time that is not after now.
    fn cut_short(&mut self, index: usize, end: Time) {
        let work = &mut self.work[index];
        work.at.end = end;
        work.at.start = work.at.start.min(end);
        if !work.is_done() {
            work.ending = Ending::Guessed;
        }
    }

    /// Pulls the expected times of each step back to the reported times of those after it.
    fn end_before_later_steps(&mut self, job: Job<'a>) -> Result<()> {
        let mut bound = Time::MAX;
        for operation in job.operations().rev() {
            let Some(index) = self.index(operation).filter(|&index| self.work[index].state == State::Told) else {
                continue;
            };
            let work = self.work[index];
            if !work.has_firm_start && work.at.start > bound {
                self.move_start(index, bound)?;
            }
            let work = self.work[index];
            if operation.lots() == 1 && work.ending == Ending::Guessed && work.at.end > bound {
                self.cut_short(index, bound.max(work.at.start));
            }
            if work.has_firm_start {
                bound = bound.min(work.at.start);
            } else if work.ending == Ending::Firm {
                bound = bound.min(work.at.end);
            }
        }
        Ok(())
    }

    /// Pushes each expected start past the step before, and settles the overlaps that are left.
    fn start_after_earlier_steps(&mut self, job: Job<'a>) -> Result<()> {
        for (before, operation) in job.operations().zip(job.operations().skip(1)) {
            let Some((first, second)) = self.index(before).zip(self.index(operation)) else { continue };
            let earlier = self.work[first];
            let later = self.work[second];
            if !earlier.is_fixed() || !later.is_fixed() {
                continue;
            }
            let may_overlap = before.lots() > 1;
            if later.state == State::Told && !later.has_firm_start {
                let is_side_by_side = may_overlap || (earlier.at.end > self.now && later.is_reported);
                let ready = if is_side_by_side { earlier.at.start } else { earlier.at.end };
                if !later.is_reported && ready > self.now {
                    self.work[second].state = State::Waiting;
                    continue;
                }
                if later.at.start < ready {
                    let latest = if later.ending == Ending::Firm { later.at.end } else { self.now };
                    self.move_start(second, ready.min(latest))?;
                }
            }
            if self.work[second].at.start < if may_overlap { earlier.at.start } else { earlier.at.end } {
                self.settle_in_job(first, second)?;
            }
        }
        Ok(())
    }

    fn settle_in_job(&mut self, first: usize, second: usize) -> Result<()> {
        let earlier = self.work[first];
        let later = self.work[second];
        let is_in_order = earlier.at.start <= later.at.start;
        let is_running = matches!(earlier.ending, Ending::Running(_));
        let can_be_cut =
            is_in_order && !is_running && self.is_little(earlier.at.end - later.at.start, &earlier, &later);
        if later.state == State::Begun {
            return if can_be_cut && self.are_both_listed(&earlier, &later) {
                self.cut_at(first, &later)
            } else {
                Ok(())
            };
        }
        if can_be_cut {
            return self.cut_at(first, &later);
        }
        let plant = self.instance.plant();
        let has_oven = |work: &Work<'a>| {
            work.operation
                .durations()
                .iter()
                .map(|entry| entry.0)
                .chain([work.at.machine])
                .any(|machine| plant.batch(machine).is_some())
        };
        let takes_lots = cfg!(feature = "processes")
            && self.instance.requested_shop() != Some(Shop::Flow)
            && !has_oven(&earlier)
            && !has_oven(&later)
            && earlier.at.machine != later.at.machine;
        if !is_in_order || !takes_lots {
            return Err(self.overlap_fault(&earlier, &later));
        }
        self.work[first].overlaps_next = true;
        self.note(&later, format_args!("it began before step {} had ended", earlier.operation.step() + 1))
    }

    /// Whether the two stand as a list has them that may be a little out.
    fn are_both_listed(&self, earlier: &Work<'a>, later: &Work<'a>) -> bool {
        let is_listed = |work: &Work<'a>| work.state == State::Begun && !work.moved;
        is_listed(earlier) && is_listed(later) && self.is_lenient
            || self.is_rounded && earlier.at.end - later.at.start <= 1 && !earlier.is_reported
    }

    /// Ends the work at `index` when `later` starts. Rounding needs no note.
    fn cut_at(&mut self, index: usize, later: &Work<'a>) -> Result<()> {
        let earlier = self.work[index];
        self.cut_short(index, later.at.start);
        if later.state == State::Begun && !self.is_lenient {
            return Ok(());
        }
        let overlap = self.scale.duration(earlier.at.end - later.at.start);
        let end = self.scale.moment(later.at.start);
        self.note(
            &earlier,
            format_args!("it overlaps {} by {overlap}, and is taken to have ended at {end}", Named(later.operation)),
        )
    }

    fn overlap_fault(&self, earlier: &Work<'a>, later: &Work<'a>) -> crate::Error {
        let start = self.scale.moment(later.at.start);
        let other = Named(earlier.operation);
        let error = match earlier.ending {
            Ending::Running(_) => {
                error!(InvalidSchedule, "it is reported to have begun by {start}, while {other} is still running")
            }
            _ => {
                let end = self.scale.moment(earlier.at.end);
                error!(InvalidSchedule, "it is reported to have begun by {start}, but {other} ran until {end}")
            }
        };
        self.blame(later, error)
    }

    /// Settles clashes among told work, and `with_plan` those of work that only the plan has begun. Says whether it
    /// changed anything. What it leaves is for freeing to decide.
    fn sweep_machines(&mut self, with_plan: bool) -> Result<bool> {
        let mut changed = false;
        let mut last = None::<usize>;
        for index in 0..self.work.len() {
            let work = self.work[index];
            if !(work.state == State::Told || with_plan && work.state == State::Begun) || work.is_timeless() {
                continue;
            }
            last = last.filter(|&last| self.work[last].at.machine == work.at.machine);
            match last {
                Some(earlier)
                    if self.clash(&self.work[earlier], &work) && self.settle_on_machine(earlier, index)? =>
                {
                    // The order may no longer hold; the next sweep looks at the two again.
                    changed = true;
                    last = None;
                }
                Some(earlier) if self.work[earlier].at.end > work.at.end => {}
                _ => last = Some(index),
            }
        }
        Ok(changed)
    }

    /// Says whether it changed either.
    fn settle_on_machine(&mut self, first: usize, second: usize) -> Result<bool> {
        let earlier = self.work[first];
        let later = self.work[second];
        let is_booked = earlier.is_reported || later.is_reported || self.is_lenient;
        let is_near = self.is_little(later.at.start - earlier.at.start, &earlier, &later);
        if is_near && is_booked && self.could_share_a_load(&earlier, &later) {
            self.work[first].at.start = later.at.start;
            let start = self.scale.moment(later.at.start);
            self.note(
                &earlier,
                format_args!("it is taken to share the load of {} from {start}", Named(later.operation)),
            )?;
            return Ok(true);
        }
        let can_be_cut =
            earlier.at.end <= later.at.end && self.is_little(earlier.at.end - later.at.start, &earlier, &later);
        let pushed = earlier.at.end.min(self.latest_start(&later));
        let can_be_pushed =
            !later.has_firm_start && pushed > later.at.start && (later.is_done() || earlier.at.end <= self.now);
        match (earlier.state, later.state) {
            (_, State::Begun) if can_be_cut && self.are_both_listed(&earlier, &later) => self.cut_at(first, &later)?,
            (State::Told, State::Begun)
                if earlier.is_reported && earlier.ending == Ending::Guessed && !earlier.has_firm_start =>
            {
                self.cut_short(first, later.at.start);
            }
            (_, State::Begun) => return Ok(false),
            (State::Begun, _) if !later.is_reported => return Ok(false),
            _ if can_be_pushed => self.move_start(second, pushed)?,
            (State::Begun, _) if can_be_cut && later.has_firm_start => self.cut_short(first, later.at.start),
            (State::Begun, _) => return Ok(false),
            _ => return self.settle_told(first, second).map(|()| true),
        }
        Ok(true)
    }

    /// Two pieces of work that have both begun, and of which the second cannot start later.
    fn settle_told(&mut self, first: usize, second: usize) -> Result<()> {
        let earlier = self.work[first];
        let later = self.work[second];
        let is_running = matches!(earlier.ending, Ending::Running(_));
        let is_little = self.is_little(earlier.at.end.min(later.at.end) - later.at.start, &earlier, &later);
        if matches!(earlier.ending, Ending::Guessed | Ending::Open) {
            self.cut_short(first, later.at.start);
        } else if !earlier.has_firm_start && later.at.end <= self.latest_start(&earlier) {
            self.move_start(first, later.at.end)?;
        } else if later.ending == Ending::Guessed && !later.has_firm_start && later.duration > 0 {
            self.cut_short(second, later.at.start);
        } else if !later.is_reported {
            self.work[second].state = State::Waiting;
        } else if later.is_done() && later.duration > 0 && later.at.end < earlier.at.end && (is_running || is_little) {
            let moment = self.latest_start(&later);
            self.work[second].at.start = moment;
            self.work[second].at.end = moment;
            self.note(
                &later,
                format_args!(
                    "it was done while {} had the machine, and is given no time of its own",
                    Named(earlier.operation)
                ),
            )?;
        } else if is_little && !is_running {
            self.cut_at(first, &later)?;
        } else {
            let machine = self.instance.plant().machine_place(later.at.machine);
            return Err(self.overlap_fault(&earlier, &later).at(machine));
        }
        Ok(())
    }

    fn note_overdue_work(&mut self) -> Result<()> {
        for index in 0..self.work.len() {
            let work = self.work[index];
            if work.ending == Ending::Running(None)
                && self.hours(&work).finish(work.at.start, work.duration)? != Some(work.at.end)
            {
                let end = self.scale.moment(work.at.end);
                let advice = "give its remaining time if it needs longer";
                self.note(
                    &work,
                    format_args!("it is running beyond its duration, and is taken to end at {end}; {advice}"),
                )?;
            }
        }
        Ok(())
    }
}
