//! The relaxed schedule, and what each task knows of its neighbours in its job.

use alloc::vec::Vec;

use super::Prices;
use crate::memory::Memory;
use crate::model::problem::{Family, Slot, Station};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::{Context, Decoder, Shape};
use crate::sort::Sort;

/// The greatest weight of an arc. It outweighs any other cost, and its sums keep their precision.
const HEAVIEST: f32 = 1e9;

/// A task where it stands. Unless they say otherwise, times are on its machine's clock.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Booking {
    pub begin: Time,
    pub duration: Time,
    pub setup: Time,
    /// When its job is ready for it, which may be after `begin`; and the same as a time.
    pub ready: Time,
    pub arrival: Time,
    /// How early it moves up when its machine allows: to `ready`, or later if its job would then be early at a cost.
    pub wanted: Time,
    /// Up to this end, it costs its job nothing. Most shifts stay below it, and need no lookup.
    pub due: Time,
    /// The arc from the task before it is priced this many ticks early, and so many times over.
    pub(super) margin: f32,
    pub(super) weight: f32,
    /// What a tick of its end is worth to the rest of its job, and to all that waits for that.
    pub(super) shadow_price: f32,
    pub family: Family,
    /// Its machine's family after it.
    pub leaves: Family,
    pub choice: u32,
    pub machine: u32,
    pub job: u32,
    pub(super) pausable: bool,
    pub is_first: bool,
    pub is_last: bool,
    /// Whether it is on its old machine, in the old order with the others there of which this holds.
    pub(super) is_in_place: bool,
}

pub(crate) struct Queues<'a> {
    pub context: &'a Context,
    pub problem: &'a Problem,
    pub prices: Prices,
    pub(super) counts_setups: bool,
    rewards_waiting: bool,
    pub(super) bookings: Vec<Booking>,
    /// Each machine has room for every task that it can do.
    pub(super) tasks: Vec<u32>,
    /// Where each machine's queue begins, and its length.
    pub(super) spans: Vec<(u32, u32)>,
    /// The tasks retimed so far.
    pub work: u64,
}

impl Booking {
    /// Whether it begins before its job is ready.
    #[inline]
    pub fn overlaps(&self) -> bool {
        self.begin < self.ready
    }

    /// When it ends. Work of no duration is taken to wait for an open tick, which errs on the safe side.
    #[inline(always)]
    pub(super) fn end(&self, station: &Station, begin: Time) -> Time {
        let takes_time = Time::from(self.duration > 0);
        station.calendar.tick(begin + self.duration - takes_time) + takes_time
    }

    /// What the arc into it costs when it begins `overlap` ticks before its job is ready.
    #[inline(always)]
    pub(super) fn overlap_cost(&self, prices: &Prices, station: &Station, overlap: Time) -> f64 {
        let ticks = (overlap as f64 + f64::from(self.margin)).max(0.0);
        f64::from(self.weight) * prices.of_overlap(ticks * f64::from(station.elapsed_per_tick))
    }
}

impl<'a> Queues<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let spans = memory.table(problem.machines.len(), (0, 0), |spans| {
            problem.choices.iter().for_each(|choice| spans[choice.machine as usize].1 += 1);
            let mut first = 0;
            for span in spans {
                (*span, first) = ((first, 0), first + span.1);
            }
        });
        // It grows into its room when it is first loaded, which keeps an engine's start quick.
        let bookings = memory.empty(problem.tasks.len());
        Self {
            context,
            problem,
            prices: Prices::default(),
            counts_setups: context.criteria.has(Shape::Setup),
            rewards_waiting: context.criteria.rewards_waiting(),
            bookings,
            tasks: memory.filled(problem.choices.len(), 0),
            spans,
            work: 0,
        }
    }

    #[inline]
    pub fn queue(&self, machine: u32) -> &[u32] {
        let (first, len) = self.spans[machine as usize];
        &self.tasks[first as usize..][..len as usize]
    }

    #[inline]
    pub fn booking(&self, task: u32) -> &Booking {
        &self.bookings[task as usize]
    }

    #[inline]
    pub fn station(&self, machine: u32) -> &'a Station {
        &self.problem.machines[machine as usize]
    }

    /// When a task starts.
    #[inline]
    pub fn start(&self, task: u32) -> Time {
        self.station(self.booking(task).machine).calendar.tick(self.booking(task).begin)
    }

    #[inline]
    pub fn end(&self, task: u32) -> Time {
        let booking = self.booking(task);
        booking.end(self.station(booking.machine), booking.begin)
    }

    /// How many of a machine's tasks begin before `clock`.
    #[inline]
    pub fn place_at(&self, machine: u32, clock: Time) -> usize {
        self.queue(machine).partition_point(|&task| self.booking(task).begin < clock)
    }

    pub fn place_of(&self, task: u32) -> usize {
        let Booking { machine, begin, .. } = *self.booking(task);
        let first = self.place_at(machine, begin);
        first + self.queue(machine)[first..].iter().take_while(|&&other| other != task).count()
    }

    /// Takes a solution's schedule, with every arc at its plain price.
    pub fn load(&mut self, decoder: &mut Decoder, solution: &[u32]) {
        self.clear();
        decoder.decode(self.context, solution, |choice, slot| self.book(choice, &slot));
        self.find_windows();
    }

    pub(super) fn clear(&mut self) {
        self.bookings.resize(self.problem.tasks.len(), Booking::default());
        self.spans.iter_mut().for_each(|span| span.1 = 0);
    }

    /// Puts `choice` at the end of its machine's queue.
    pub(super) fn book(&mut self, choice: usize, slot: &Slot) {
        let problem = self.problem;
        let on = problem.choices[choice];
        let task = &problem.tasks[on.task as usize];
        let job = &problem.jobs[task.job as usize];
        self.bookings[on.task as usize] = Booking {
            begin: slot.clock - on.duration,
            duration: on.duration,
            setup: slot.setup,
            arrival: job.ready,
            weight: 1.0,
            family: task.family,
            leaves: slot.family,
            choice: choice as u32,
            machine: on.machine,
            job: task.job,
            pausable: task.pausable,
            is_first: on.task as usize == job.tasks().start,
            is_last: problem.is_last(on.task as usize),
            ..Booking::default()
        };
        let (first, len) = &mut self.spans[on.machine as usize];
        self.tasks[(*first + *len) as usize] = on.task;
        *len += 1;
    }

    /// Tells each task what its job allows it. After [`Self::write`], this lets the search go on.
    pub fn find_windows(&mut self) {
        for task in 0..self.bookings.len() as u32 {
            self.find_window(task);
            self.tell_job(task);
        }
    }

    /// Writes the solution with the same machines and, as far as the jobs allow, the same orders. The windows are lost.
    pub fn write(&mut self, solution: &mut [u32]) {
        let mut key = Time::MIN;
        for task in 0..self.bookings.len() {
            let Booking { job, duration, is_first, is_last, .. } = self.bookings[task];
            let start = self.start(task as u32);
            // Of two that start together on one machine, the first takes no time.
            key = (2 * start + Time::from(duration > 0)).max(if is_first { Time::MIN } else { key });
            self.bookings[task].due = key;
            if is_last {
                self.context.set_hold(solution, job as usize, start);
            }
        }
        let sequence = &mut solution[..self.bookings.len()];
        sequence.iter_mut().zip(0..).for_each(|(gene, task)| *gene = task);
        sequence.sort_on(|&task| (self.booking(task).due, task));
        sequence.iter_mut().for_each(|gene| *gene = self.booking(*gene).choice);
    }

    /// The values, as if nothing overlapped.
    pub fn point(&self) -> Point {
        let criteria = &self.context.criteria;
        let mut point = criteria.base();
        for (task, booking) in (0..).zip(&self.bookings) {
            if booking.is_last {
                criteria.add(&mut point, booking.job as usize, self.end(task), booking.setup);
            } else if self.counts_setups {
                criteria.add_setup(&mut point, booking.job as usize, booking.setup);
            }
        }
        point
    }

    /// Changes the price of the arc into a task, as an augmented Lagrangian method would: its margin follows the
    /// overlap by `pull` of it, and its weight is multiplied by `factor`, but not to below 1.
    #[inline]
    pub fn reprice(&mut self, task: u32, pull: f32, factor: f32) {
        let booking = &mut self.bookings[task as usize];
        let margin = (booking.margin + pull * (booking.ready - booking.begin) as f32).max(0.0);
        booking.weight = (booking.weight * factor).clamp(1.0, HEAVIEST);
        let is_last = booking.is_last;
        if core::mem::replace(&mut booking.margin, margin) != margin && !booking.is_first {
            self.bookings[task as usize - 1].due = self.due(task - 1);
        }
        if is_last {
            self.find_window(task);
        }
    }

    /// Passes a task's shadow price on to what it waits for. `behind` is what it gets from the next on its machine.
    /// The two inputs share it if they are within about `blur` ticks of each other, and the job's part replaces `rate` of
    /// what it had. Returns the part for the task ahead of it on the machine.
    #[inline]
    pub fn pass_price(&mut self, machine: u32, place: usize, behind: f32, blur: f32, rate: f32) -> f32 {
        let task = self.queue(machine)[place];
        let booking = self.booking(task);
        let own = match booking.is_last {
            true if booking.begin + booking.duration > booking.due => {
                let end = self.end(task);
                (self.leaving_cost(task, end) - self.leaving_cost(task, end - 1)).max(0.0) as f32
            }
            true => 0.0,
            false => booking.shadow_price,
        };
        let station = self.station(machine);
        let free = self.queue(machine)[..place]
            .last()
            .map_or(station.initial.clock, |&ahead| self.booking(ahead).begin + self.booking(ahead).duration);
        let lead = (booking.ready - free - booking.setup) as f32 * station.elapsed_per_tick / blur;
        let in_job = 0.5 + 0.5 * lead / libm::sqrtf(1.0 + lead * lead);
        if !booking.is_first {
            let before = &mut self.bookings[task as usize - 1].shadow_price;
            *before += rate * (in_job * (own + behind) - *before);
        }
        (1.0 - in_job) * (own + behind)
    }

    /// Sets what a task's job allows it on its present machine.
    #[inline]
    pub(super) fn find_window(&mut self, task: u32) {
        self.bookings[task as usize].due = self.due(task);
        self.find_ready(task);
    }

    #[inline]
    pub(super) fn find_ready(&mut self, task: u32) {
        let mut booking = *self.booking(task);
        self.set_ready(&mut booking);
        (self.bookings[task as usize].ready, self.bookings[task as usize].wanted) = (booking.ready, booking.wanted);
    }

    #[inline(always)]
    pub(super) fn set_ready(&self, booking: &mut Booking) {
        let calendar = &self.station(booking.machine).calendar;
        booking.ready = calendar.open_before(booking.arrival);
        booking.wanted = booking.ready;
        if booking.is_last
            && self.rewards_waiting
            && let Some(due) = self.problem.jobs[booking.job as usize].due
        {
            booking.wanted = booking.ready.max(calendar.open_before(due.max(0)) - booking.duration);
        }
    }

    #[inline]
    fn due(&self, task: u32) -> Time {
        let booking = self.booking(task);
        let latest = if booking.is_last {
            let free_until = self.prices.free_until(&self.context.criteria, booking.job as usize);
            let Some(latest) = free_until else { return Time::MIN };
            latest.min(self.problem.horizon)
        } else {
            let next = self.booking(task + 1);
            let latest = self.station(next.machine).calendar.tick(next.begin - next.margin as Time);
            latest - self.problem.tasks[task as usize].lag
        };
        self.station(booking.machine).calendar.open_before(latest) - Time::from(booking.duration == 0)
    }

    /// Tells the tasks before and after it in its job where a task now stands.
    #[inline]
    pub(super) fn tell_job(&mut self, task: u32) {
        if !self.booking(task).is_first {
            self.bookings[task as usize - 1].due = self.due(task - 1);
        }
        if !self.booking(task).is_last {
            self.bookings[task as usize + 1].arrival = self.end(task) + self.problem.tasks[task as usize].lag;
            self.find_ready(task + 1);
        }
    }

    /// What it costs the rest of a task's job if the task ends at `end`.
    #[inline]
    pub(super) fn leaving_cost(&self, task: u32, end: Time) -> f64 {
        let booking = self.booking(task);
        if booking.is_last {
            return self.prices.of_completion(&self.context.criteria, booking.job as usize, end);
        }
        let next = self.booking(task + 1);
        let station = self.station(next.machine);
        let ready = station.calendar.open_before(end + self.problem.tasks[task as usize].lag);
        next.overlap_cost(&self.prices, station, ready - next.begin)
    }

    /// The same where it stands.
    #[inline]
    pub fn present_leaving_cost(&self, task: u32) -> f64 {
        if self.booking(task).is_last {
            return self.leaving_cost(task, self.end(task));
        }
        let next = self.booking(task + 1);
        next.overlap_cost(&self.prices, self.station(next.machine), next.ready - next.begin)
    }
}
