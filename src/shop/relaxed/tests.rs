use alloc::vec;
use alloc::vec::Vec;

use super::queues::Booking;
use super::*;
use crate::kernel::Level;
use crate::memory::Memory;
use crate::model::{Instance, Shop};
use crate::pareto::Point;
use crate::rng::Rng;
use crate::shop::{Context, Decoder};
use crate::testing::{Recipe, context};

const PRICES: Prices = Prices {
    overlap: 2.0,
    squared_overlap: 0.25,
    machine_time: 0.5,
    foresight: 0.0,
    displacement: 0.0,
    slopes: [1.0, 3.0, 0.5, 7.0],
    targets: [40; 4],
    count_reach: 10.0,
};
const OBJECTIVES: [&str; 2] = ["weighted-tardiness,makespan,setup-time@A,tardy-jobs", "deviation,max-tardiness@B"];

fn any_plant(rng: &mut Rng, shop: Shop) -> Instance {
    let (jobs, machines) = (2 + rng.below(15), 2 + rng.below(5));
    Recipe::any(rng, shop, jobs, machines).build(rng)
}

fn loaded(context: &Context) -> (Queues<'_>, Decoder, Vec<u32>) {
    let (problem, memory) = (context.problem(), &mut Memory::allocating());
    let (mut queues, mut decoder) = (Queues::new(context, memory), Decoder::new(context, memory));
    let mut solution = vec![0; context.solution_len()];
    decoder.write_jobs(context, &(0..problem.jobs.len() as u32).collect::<Vec<_>>(), &mut solution);
    queues.prices = PRICES;
    queues.load(&mut decoder, &solution);
    (queues, decoder, solution)
}

fn any_exchange(queues: &Queues<'_>, rng: &mut Rng) -> Option<Exchange> {
    let mut stretches = [(); 2].map(|()| {
        let machine = rng.below(queues.problem.machines.len()) as u32;
        let len = queues.queue(machine).len();
        let start = rng.below(len + 1);
        Stretch { machine, places: start..len.min(start + rng.below(3)) }
    });
    stretches.sort_by_key(|stretch| stretch.places.start);
    let [first, second] = &stretches;
    let is_apart = first.machine != second.machine || first.places.end <= second.places.start;
    is_apart.then(|| Exchange { stretches, waits: rng.chance(0.5) })
}

/// The whole cost, from nothing but each task's machine, place and begin. Each queue must keep its machine's rules.
fn cost(queues: &Queues<'_>) -> f64 {
    let (problem, criteria) = (queues.problem, &queues.context.criteria);
    let mut total = 0.0;
    for (machine, station) in (0..).zip(&problem.machines) {
        let mut state = station.initial;
        for &task in queues.queue(machine) {
            let choice = problem.choice_on(task as usize, machine).unwrap();
            let slot = problem.place(choice, queues.start(task), state);
            let (job, duration) = (problem.tasks[task as usize].job as usize, problem.choices[choice].duration);
            assert_eq!(slot.clock - duration, queues.booking(task).begin);
            state = slot.state();
            let elapsed = f64::from(station.elapsed_per_tick);
            total += PRICES.machine_time * elapsed * (slot.setup + duration) as f64;
            total += PRICES.of_setup(criteria, job) * slot.setup as f64;
            if task as usize == problem.jobs[job].tasks().start {
                assert!(queues.start(task) >= problem.jobs[job].ready);
            } else {
                let ready = station.calendar.open_before(queues.end(task - 1) + problem.tasks[task as usize - 1].lag);
                total += PRICES.of_overlap(elapsed * (ready - queues.booking(task).begin).max(0) as f64);
            }
            if problem.is_last(task as usize) {
                total += PRICES.of_completion(criteria, job, queues.end(task));
            }
        }
    }
    total
}

#[test]
fn an_exchange_costs_its_price_unless_it_shifts_two_tasks_of_one_job() {
    let (rng, mut compared) = (&mut Rng::new(1), 0);
    for round in 0..200 {
        let context = context(
            &any_plant(rng, [Shop::Job, Shop::HybridFlow][round % 2]),
            OBJECTIVES[round / 2 % 2],
            Level::Scalar,
        );
        let (mut queues, ..) = loaded(&context);
        let places = |queues: &Queues<'_>| {
            queues.bookings.iter().map(|booking| (booking.machine, booking.begin)).collect::<Vec<_>>()
        };
        for _ in 0..100 {
            let Some(exchange) = any_exchange(&queues, rng) else { continue };
            let is_touched =
                |booking: &Booking| exchange.stretches.iter().any(|stretch| stretch.machine == booking.machine);
            let meets_itself = queues
                .bookings
                .windows(2)
                .any(|pair| pair[0].job == pair[1].job && pair[0].machine == pair[1].machine && is_touched(&pair[0]));
            let Some(walk) = queues.price(&exchange, f64::INFINITY) else { continue };
            let (before, old_places) = (cost(&queues), places(&queues));
            queues.make(&exchange);
            let has_shifted: Vec<_> = places(&queues).iter().zip(&old_places).map(|(new, old)| new != old).collect();
            if !meets_itself
                && !(1..has_shifted.len())
                    .any(|task| has_shifted[task - 1] && has_shifted[task] && !queues.bookings[task].is_first)
            {
                let after = cost(&queues);
                assert!((after - before - walk.rise).abs() <= 1e-6 * after.max(1.0), "round {round}: {exchange:?}");
                compared += 1;
            }
        }
    }
    assert!(compared > 3000, "{compared}");
}

#[test]
fn a_schedule_without_overlaps_is_written_as_one_that_is_no_worse() {
    let (rng, mut whole) = (&mut Rng::new(2), 0);
    for _ in 0..300 {
        let context = context(&any_plant(rng, Shop::Job), "makespan,weighted-flowtime,setup-time", Level::Scalar);
        let (mut queues, mut decoder, mut solution) = loaded(&context);
        queues.prices.overlap = 1e9;
        for _ in 0..100 {
            if let Some(exchange) = any_exchange(&queues, rng) {
                queues.try_exchange(&exchange, 50.0);
            }
            let tasks = context.problem().jobs[rng.below(context.problem().jobs.len())].tasks();
            queues.try_job_move(tasks.start as u32..tasks.end as u32, 50.0, |queues, task| {
                let machine = queues.booking(task).machine;
                (machine, rng.below(queues.queue(machine).len() + 1))
            });
        }
        assert!(cost(&queues).is_finite());
        // Tasks of no duration that tie may change places, and with that their setups.
        let is_whole = queues.bookings.iter().all(|booking| booking.begin >= booking.ready && booking.duration > 0);
        let relaxed: Point = queues.point();
        queues.write(&mut solution);
        let real = decoder.score(&context, &solution);
        assert!(!is_whole || real.iter().zip(relaxed).all(|(&real, relaxed)| real <= relaxed), "{real:?}, {relaxed:?}");
        whole += usize::from(is_whole);
    }
    assert!(whole > 50, "{whole}");
}
