//! The random moves that relaxed annealing tries: exchanges around one task, and moves of its job.

use crate::model::Time;

use crate::rng::Rng;
use crate::search::auto::annealing::between;
use crate::search::auto::neighbourhood::{Dice, batch, kin_near};
use crate::shop::relaxed::{Exchange, MOST_STEPS, Queues, Stretch};

/// The share of moves that only retime the task: to wait for its job, or if it does, not to.
const RETIMINGS: f64 = 0.08;
/// The shares of the others that draw a machine, that go anywhere between the task's neighbours in its job and not near
/// its present time, that seek its family, that take its batch along, and that send what they find back.
const ANY_MACHINE: f64 = 0.65;
const FAR: f64 = 0.12;
const TO_KIN: f64 = 0.2;
const BATCHES: f64 = 0.22;
const SWAPS: f64 = 0.45;
/// The share of moves after which the moved tasks wait for their jobs.
const WAITING: f64 = 0.28;
/// The most places that a move looks along for the task's family.
const KIN_REACH: usize = 8;
/// The shares of job moves that take the job from its start, that go sooner if it is late and if it is not, and of
/// those that go as soon as they can. The others go later by up to so many mean durations.
const WHOLE: f64 = 0.5;
const SOONER_IF_LATE: f64 = 0.75;
const SOONER: f64 = 0.125;
const AT_ONCE: f64 = 0.3;
const LONGEST_SHIFT: f64 = 20.0;
/// What counts against a place for a task of the job, besides a tick for each that it pushes the next task: each that
/// pushes that task into its job's way, each of machine time, and each off the time wanted. Noise of up to a mean
/// duration is added, so that the same move is not tried again and again.
const HARD_PUSH_COST: f64 = 1.0;
const TIME_COST: f64 = 2.0;
const MISS_COST: f64 = 0.5;

/// `None` when the draw changes nothing.
#[inline]
pub(super) fn draw(queues: &Queues<'_>, home: u32, place: usize, rng: &mut Rng) -> Option<Exchange> {
    let (problem, here) = (queues.problem, queues.queue(home));
    let task = *here.get(place)?;
    let booking = queues.booking(task);
    let mut dice = Dice::new(rng);
    if dice.chance(RETIMINGS) {
        let stretches = [place..place + 1, place + 1..place + 1].map(|places| Stretch { machine: home, places });
        return Some(Exchange { stretches, waits: booking.begin != booking.wanted });
    }
    let choices = &problem.choices[problem.tasks[task as usize].choices()];
    let machine = if dice.chance(ANY_MACHINE) { choices[dice.below(choices.len())].machine } else { home };
    let (there, calendar) = (queues.queue(machine), &queues.station(machine).calendar);
    let level = if dice.chance(FAR) {
        let due = problem.jobs[booking.job as usize].due;
        let latest = if booking.is_last { queues.end(task).max(due.unwrap_or(0)) } else { queues.start(task + 1) };
        let time = rng.between(booking.arrival.min(latest), booking.arrival.max(latest));
        queues.place_at(machine, calendar.open_before(time))
    } else if machine == home {
        place
    } else {
        queues.place_at(machine, calendar.open_before(queues.start(task)))
    };
    // Each place further is half as likely.
    let distance = rng.bits().trailing_zeros() as usize + usize::from(machine == home && level == place);
    let mut target = if dice.below(2) == 0 { level + distance } else { level.checked_sub(distance)? };
    let swaps = dice.chance(SWAPS);
    let waits = dice.chance(WAITING);
    let mut dice = Dice::new(rng);
    let has_setups = !queues.station(machine).setups.is_none();
    let family_at = |queue: &[u32], place: usize| queues.booking(queue[place]).family;
    if has_setups && dice.chance(TO_KIN) {
        let is_kin = |other: usize| there[other] != task && family_at(there, other) == booking.family;
        target = kin_near(target, there.len(), KIN_REACH, &mut dice, is_kin).map_or(target, |kin| kin + dice.below(2));
    } else {
        target += usize::from(machine == home && target > place && !swaps);
    }
    let (mut given, mut taken) = (place..place + 1, target..target + usize::from(swaps));
    if taken.end > there.len() {
        return None;
    }
    if has_setups && dice.chance(BATCHES) {
        given =
            batch(place, here.len(), Exchange::LONGEST, &mut dice, |other| family_at(here, other) == booking.family);
        if swaps {
            taken = batch(target, there.len(), Exchange::LONGEST, &mut dice, |other| {
                family_at(there, other) == family_at(there, target)
            });
        }
    }
    let mut stretches = [Stretch { machine: home, places: given }, Stretch { machine, places: taken }];
    if machine == home {
        if stretches[1].places.start < stretches[0].places.start || stretches[1].places.end == stretches[0].places.start
        {
            stretches.swap(0, 1);
        }
        if stretches[1].places.start < stretches[0].places.end + usize::from(!swaps) {
            return None;
        }
    }
    Some(Exchange { stretches, waits })
}

/// Tries the job of `task`, from there or from its start, sooner or later. `tick` is a mean duration.
pub(super) fn try_job_move(queues: &mut Queues<'_>, task: u32, tick: f64, allowance: f64, rng: &mut Rng) {
    let job = queues.problem.job_of(task as usize);
    let mut dice = Dice::new(rng);
    let first = if dice.chance(WHOLE) {
        task.saturating_sub(MOST_STEPS as u32 - 1).max(job.tasks().start as u32)
    } else {
        task
    };
    let tasks = first..(job.tasks().end as u32).min(first + MOST_STEPS as u32);
    let is_late = queues.present_leaving_cost(job.tasks().end as u32 - 1) > 0.0;
    let (scale, shift) = match dice.chance(if is_late { SOONER_IF_LATE } else { SOONER }) {
        true if dice.chance(AT_ONCE) => (0.0, 0.0),
        true => (rng.unit(), 0.0),
        false => (1.0, between(tick, LONGEST_SHIFT * tick, rng.unit())),
    };
    let from = queues.booking(first).arrival;
    queues.try_job_move(tasks, allowance, |queues, task| {
        let wanted = from + ((queues.start(task) - from) as f64 * scale + shift) as Time;
        cheap_place(queues, task, wanted.max(queues.booking(task).arrival), tick, rng)
    });
}

/// A machine and a place near the time `wanted`, where the task takes little time and pushes little.
fn cheap_place(queues: &Queues<'_>, task: u32, wanted: Time, tick: f64, rng: &mut Rng) -> (u32, usize) {
    let (problem, booking) = (queues.problem, queues.booking(task));
    let mut best = (f64::INFINITY, (booking.machine, 0));
    for choice in &problem.choices[problem.tasks[task as usize].choices()] {
        let (station, queue) = (queues.station(choice.machine), queues.queue(choice.machine));
        let ready = station.calendar.open_before(booking.arrival);
        let near = queues.place_at(choice.machine, station.calendar.open_before(wanted));
        let mut dice = Dice::new(rng);
        for place in near.saturating_sub(1)..=queue.len().min(near + 2) {
            let other = |&&other: &&u32| other != task;
            let before = queue[..place].iter().rfind(other).map(|&before| queues.booking(before));
            let (free, family) = before.map_or((station.initial.clock, station.initial.family), |before| {
                (before.begin + before.duration, before.leaves)
            });
            let mut taken = station.setups.between(family, booking.family);
            let begin = ready.max(free + taken);
            let (mut push, mut hard) = (0, 0);
            if let Some(next) = queue[place..].iter().find(other).map(|&next| queues.booking(next)) {
                let setup = station.setups.between(booking.family, next.family);
                push = (begin + choice.duration + setup - next.begin).max(0);
                hard = (push - next.due.saturating_sub(next.begin + next.duration).max(0)).max(0);
                taken += setup - next.setup;
            }
            let ticks = push as f64 + HARD_PUSH_COST * hard as f64 + TIME_COST * (choice.duration + taken) as f64;
            let miss = (station.calendar.tick(begin) - wanted).abs() as f64;
            let cost =
                f64::from(station.elapsed_per_tick) * ticks + MISS_COST * miss + tick * dice.below(256) as f64 / 256.0;
            if cost < best.0 {
                best = (cost, (choice.machine, place));
            }
        }
    }
    best.1
}
