//! Starting from an old plan's times, and paying for leaving its order.
//!
//! Pushed back with all its orders kept, a plan can lose weekend after weekend to one breakdown. Here it keeps its times
//! instead, and the news shows as a few overlaps where it strikes.

use arrayvec::ArrayVec;

use super::{Exchange, Queues};
use crate::model::Time;
use crate::model::problem::{Past, Slot};
use crate::shop::old_order::start_at_home;
use crate::sort::Sort;

/// A new job begins so many times its work before it is due.
const NEW_JOB_LEAD: f32 = 2.0;
/// The most places that are searched for a task that is in its old place.
const ANCHOR_REACH: usize = 32;

impl Queues<'_> {
    /// Puts each task where it stood, by `pasts`, or as soon after as its machine allows.
    pub fn load_pasts(&mut self, pasts: &[Option<Past>]) {
        let problem = self.problem;
        self.clear();
        for (index, job) in problem.jobs.iter().enumerate() {
            let mut ready = job.ready;
            for task in job.tasks() {
                let old = pasts[task].and_then(|past| past.choice).map(|choice| choice as usize);
                let choices = problem.tasks[task].choices();
                let choice = old
                    .or(choices.clone().min_by_key(|&choice| problem.choices[choice].duration))
                    .unwrap_or(choices.start);
                let facts = problem.choices[choice];
                let station = self.station(facts.machine);
                let lead = (NEW_JOB_LEAD * station.elapsed_per_tick * problem.work(index) as f32) as Time;
                let is_first = task == job.tasks().start;
                let estimate = job.due.filter(|_| is_first).map_or(ready, |due| ready.max(due - lead));
                let wanted = pasts[task].map_or(estimate, |past| past.start);
                let start = wanted.clamp(if is_first { job.ready } else { 0 }, problem.horizon.max(job.ready));
                let clock = station.calendar.open_before(start) + facts.duration;
                self.book(choice, &Slot { clock, ..Slot::default() });
                let booking = &mut self.bookings[task];
                // Until the windows are found, `due` holds the key that the queue is sorted by.
                (booking.wanted, booking.due, booking.is_in_place) = (booking.begin, wanted, old.is_some());
                ready = station.calendar.finish(start, facts.duration) + problem.tasks[task].lag;
            }
        }
        let Self { bookings, tasks, spans, .. } = self;
        for &(first, len) in spans.iter() {
            let key = |&task: &u32| (bookings[task as usize].due, bookings[task as usize].duration > 0, task);
            tasks[first as usize..][..len as usize].sort_on(key);
        }
        for machine in 0..problem.machines.len() as u32 {
            self.retime(machine, 0..self.queue(machine).len());
        }
        self.find_windows();
    }

    #[inline]
    pub(super) fn minds_old_plan(&self) -> bool {
        cfg!(feature = "old-plans") && self.prices.displacement > 0.0
    }

    /// Says of each task that an exchange moves whether it would then be in its old place.
    pub(super) fn judge_places(&self, exchange: &Exchange, mut verdict: impl FnMut(u32, bool)) {
        let stretches = &exchange.stretches;
        let mut earliest = Time::MIN;
        for (side, target) in stretches.iter().enumerate() {
            let source = &stretches[1 - side];
            let moved = &self.queue(source.machine)[source.places.clone()];
            if moved.is_empty() {
                continue;
            }
            let queue = self.queue(target.machine);
            let is_same = source.machine == target.machine;
            let anchor = |place: usize| {
                let booking = self.booking(queue[place]);
                let stays = booking.is_in_place && !(is_same && source.places.contains(&place));
                stays.then(|| start_at_home(self.problem, booking.choice as usize)).flatten()
            };
            let before = (0..target.places.start).rev().take(ANCHOR_REACH).find_map(anchor).unwrap_or(Time::MIN);
            let latest = (target.places.end..queue.len()).take(ANCHOR_REACH).find_map(anchor).unwrap_or(Time::MAX);
            earliest = if is_same { earliest.max(before) } else { before };
            for &task in moved {
                let choice = self.problem.choice_on(task as usize, target.machine);
                let start = choice.and_then(|choice| start_at_home(self.problem, choice));
                let start = start.filter(|start| (earliest..=latest).contains(start));
                earliest = start.unwrap_or(earliest);
                verdict(task, start.is_some());
            }
        }
    }

    pub(super) fn note_places(&mut self, exchange: &Exchange) {
        let mut verdicts = ArrayVec::<_, { 2 * Exchange::LONGEST }>::new();
        self.judge_places(exchange, |task, is_in_place| verdicts.push((task, is_in_place)));
        verdicts.into_iter().for_each(|(task, is_in_place)| self.bookings[task as usize].is_in_place = is_in_place);
    }
}
