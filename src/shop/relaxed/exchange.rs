//! The one move: two stretches of the queues change places. It is priced without a change, and made only if it is taken.
//!
//! A task that is not moved keeps its begin unless its machine pushes it on, or lets it move up toward its job's
//! arrival. Where two tasks of one job both shift, each is priced against the other's old place, so the price is an estimate.

use core::ops::Range;

use arrayvec::ArrayVec;

use super::Queues;
use super::queues::Booking;
use crate::model::Time;
use crate::model::problem::{Family, Station, family_after};

/// Places in one machine's queue.
#[derive(Clone, Debug)]
pub(crate) struct Stretch {
    pub machine: u32,
    pub places: Range<usize>,
}

/// Either stretch may be empty. On one machine, the first ends before the second begins.
#[derive(Clone, Debug)]
pub(crate) struct Exchange {
    pub stretches: [Stretch; 2],
    /// Whether the moved tasks wait for their jobs. If not, they start as soon as their machine is free.
    pub waits: bool,
}

impl Exchange {
    /// The most tasks in a stretch.
    pub const LONGEST: usize = 16;
}

/// A pass along one machine's queue.
pub(super) struct Walk<'a> {
    machine: u32,
    station: &'a Station,
    clock: Time,
    family: Family,
    /// The rise in cost so far, and the tasks retimed for it.
    pub(super) rise: f64,
    pub(super) retimed: usize,
    /// The end of the last task that was moved, and by how much it began before its job was ready.
    pub(super) moved_end: Time,
    pub(super) moved_overlap: Time,
}

impl Walk<'_> {
    /// Runs a booking next, and returns its begin and its setup.
    #[inline(always)]
    fn run(&mut self, booking: &Booking) -> (Time, Time) {
        let setup = self.station.setups.between(self.family, booking.family);
        let begin = (self.clock + setup).max(booking.wanted.min(booking.begin));
        let begin = if booking.pausable { begin } else { self.station.calendar.unbroken_from(begin, booking.duration) };
        self.clock = begin + booking.duration;
        self.family = family_after(self.family, booking.family);
        (begin, setup)
    }
}

impl<'a> Queues<'a> {
    #[inline]
    fn walk_from(&self, machine: u32, place: usize) -> Walk<'a> {
        let station = self.station(machine);
        let before = self.queue(machine)[..place].last().map(|&task| self.booking(task));
        let (clock, family) = before.map_or((station.initial.clock, station.initial.family), |before| {
            (before.begin + before.duration, before.leaves)
        });
        Walk { machine, station, clock, family, rise: 0.0, retimed: 0, moved_end: 0, moved_overlap: 0 }
    }

    /// A task as it enters a machine that can do it.
    #[inline(always)]
    fn lifted(&self, task: u32, machine: u32, waits: bool) -> Option<Booking> {
        let mut booking = *self.booking(task);
        if booking.machine != machine {
            let choice = self.problem.choice_on(task as usize, machine)?;
            (booking.choice, booking.machine) = (choice as u32, machine);
            booking.duration = self.problem.choices[choice].duration;
            self.set_ready(&mut booking);
        }
        // A release is never relaxed.
        booking.begin = match waits {
            true => booking.wanted,
            false if booking.is_first || booking.wanted > booking.ready => booking.ready,
            false => self.station(machine).initial.clock,
        };
        Some(booking)
    }

    /// What a booking pays for its machine's time.
    #[inline(always)]
    fn charge(&self, booking: &Booking, station: &Station, setup: Time, duration: Time) -> f64 {
        let criteria = &self.context.criteria;
        let counted = if self.counts_setups { self.prices.of_setup(criteria, booking.job as usize) } else { 0.0 };
        self.prices.machine_time * f64::from(station.elapsed_per_tick) * (setup + duration) as f64
            + counted * setup as f64
    }

    #[inline(always)]
    fn price_moved(&self, walk: &mut Walk<'_>, tasks: &[u32], waits: bool) -> Option<()> {
        for &task in tasks {
            let (old, new) = (self.booking(task), &self.lifted(task, walk.machine, waits)?);
            let home = self.station(old.machine);
            let (begin, setup) = walk.run(new);
            (walk.moved_end, walk.moved_overlap) = (new.end(walk.station, begin), new.ready - begin);
            let shift = begin + new.duration
                - if old.machine == new.machine {
                    old.begin + old.duration
                } else {
                    walk.station.calendar.open_before(self.end(task))
                };
            if old.weight > 0.0 {
                walk.rise +=
                    self.prices.foresight * f64::from(old.shadow_price * walk.station.elapsed_per_tick) * shift as f64;
            }
            walk.rise += self.charge(new, walk.station, setup, new.duration)
                - self.charge(old, home, old.setup, old.duration)
                + (new.overlap_cost(&self.prices, walk.station, walk.moved_overlap)
                    - old.overlap_cost(&self.prices, home, old.ready - old.begin))
                + (self.leaving_cost(task, walk.moved_end) - self.present_leaving_cost(task));
        }
        Some(())
    }

    /// Prices a task that stays in its place. Returns by how much it shifts, or `None` if nothing changes behind it.
    #[inline(always)]
    fn price_kept(&self, walk: &mut Walk<'_>, task: u32) -> Option<Time> {
        let booking = self.booking(task);
        let (begin, setup) = walk.run(booking);
        walk.retimed += 1;
        if setup != booking.setup {
            walk.rise += self.charge(booking, walk.station, setup - booking.setup, 0);
        }
        if begin == booking.begin {
            return (walk.family != booking.leaves).then_some(0);
        }
        walk.rise += self.prices.foresight
            * f64::from(booking.shadow_price * walk.station.elapsed_per_tick)
            * (begin - booking.begin) as f64;
        let cost = |begin: Time| booking.overlap_cost(&self.prices, walk.station, booking.ready - begin);
        if begin.min(booking.begin) < booking.ready + booking.margin as Time {
            walk.rise += cost(begin) - cost(booking.begin);
        }
        if begin.max(booking.begin) + booking.duration > booking.due {
            walk.rise += self.leaving_cost(task, booking.end(walk.station, begin)) - self.present_leaving_cost(task);
        }
        Some(begin - booking.begin)
    }

    /// Prices the rest of a queue, and gives up once a push has cost more than `allowance`.
    #[inline(always)]
    fn price_rest(&self, walk: &mut Walk<'_>, tasks: &[u32], allowance: f64) {
        for &task in tasks {
            if self.price_kept(walk, task).is_none_or(|shift| shift > 0 && walk.rise > allowance) {
                return;
            }
        }
    }

    /// Makes an exchange if the machines can do it and it raises the cost by no more than `allowance`.
    #[inline]
    pub fn try_exchange(&mut self, exchange: &Exchange, allowance: f64) -> bool {
        let Some(Walk { rise, retimed, .. }) = self.price(exchange, allowance) else { return false };
        self.work += retimed as u64;
        if rise <= allowance {
            self.make(exchange);
        }
        rise <= allowance
    }

    /// The walk that an exchange would bring about. It may have stopped once its rise was above `allowance`.
    #[inline]
    pub(super) fn price(&self, exchange: &Exchange, allowance: f64) -> Option<Walk<'a>> {
        let [first, second] = &exchange.stretches;
        let (here, there) = (self.queue(first.machine), self.queue(second.machine));
        let mut walk = self.walk_from(first.machine, first.places.start);
        if self.minds_old_plan() {
            self.judge_places(exchange, |task, is_in_place| {
                let before = self.booking(task).is_in_place;
                walk.rise += self.prices.displacement * (f64::from(before) - f64::from(is_in_place));
            });
        }

        self.price_moved(&mut walk, &there[second.places.clone()], exchange.waits)?;
        if first.machine == second.machine {
            let between = &here[first.places.end..second.places.start];
            between.iter().for_each(|&task| _ = self.price_kept(&mut walk, task));
        } else {
            self.price_rest(&mut walk, &here[first.places.end..], f64::INFINITY);
            let Walk { machine, station, clock, family, .. } = self.walk_from(second.machine, second.places.start);
            walk = Walk { machine, station, clock, family, ..walk };
        }
        self.price_moved(&mut walk, &here[first.places.clone()], exchange.waits)?;
        self.price_rest(&mut walk, &there[second.places.end..], allowance);
        Some(walk)
    }

    pub(super) fn make(&mut self, exchange: &Exchange) {
        if self.minds_old_plan() {
            self.note_places(exchange);
        }
        let Exchange { stretches, waits } = exchange;
        let moved: [ArrayVec<u32, { Exchange::LONGEST }>; 2] = stretches
            .each_ref()
            .map(|stretch| self.queue(stretch.machine)[stretch.places.clone()].iter().copied().collect());
        // The second stretch first, so that the places of the first still hold.
        for side in [1, 0] {
            let (Stretch { machine, places }, taken) = (&stretches[side], &moved[1 - side]);
            for &task in taken {
                self.bookings[task as usize] = self.lifted(task, *machine, *waits).unwrap_or(*self.booking(task));
            }
            if stretches[0].machine != stretches[1].machine {
                let (first, len) = &mut self.spans[*machine as usize];
                let queue = &mut self.tasks[*first as usize..];
                queue.copy_within(places.end..*len as usize, places.start + taken.len());
                queue[places.start..][..taken.len()].copy_from_slice(taken);
                *len = (*len as usize + taken.len() - places.len()) as u32;
            }
        }
        let [first, second] = stretches;
        if first.machine == second.machine {
            let queue =
                &mut self.tasks[self.spans[first.machine as usize].0 as usize..][first.places.start..second.places.end];
            let end = queue.len();
            queue.copy_within(moved[0].len()..end - moved[1].len(), moved[1].len());
            queue[..moved[1].len()].copy_from_slice(&moved[1]);
            queue[end - moved[0].len()..].copy_from_slice(&moved[0]);
            self.retime(first.machine, first.places.start..second.places.end);
        } else {
            self.retime(first.machine, first.places.start..first.places.start + moved[1].len());
            self.retime(second.machine, second.places.start..second.places.start + moved[0].len());
        }
        for &task in moved.iter().flatten() {
            self.find_window(task);
            self.tell_job(task);
        }
    }

    /// Retimes the tasks at `places`, and those behind them until one stays as it was.
    pub(super) fn retime(&mut self, machine: u32, places: Range<usize>) {
        let mut walk = self.walk_from(machine, places.start);
        for place in places.start..self.queue(machine).len() {
            let task = self.queue(machine)[place];
            let booking = &mut self.bookings[task as usize];
            let (begin, setup) = walk.run(booking);
            let has_shifted = core::mem::replace(&mut booking.begin, begin) != begin;
            let leaves_another = core::mem::replace(&mut booking.leaves, walk.family) != walk.family;
            booking.setup = setup;
            self.work += 1;
            if has_shifted {
                self.tell_job(task);
            } else if place >= places.end && !leaves_another {
                return;
            }
        }
    }
}
