//! `auto` on generated plants, on one thread: `cargo bench --bench plants`.
//!
//! It follows the search on the four kinds of plant for ten seconds each, times the first schedule, and compares a warm
//! start with a cold one after a breakdown. Then it takes the usual plant with people, tools and assemblies; the argument
//! `people` runs that part alone. With `--features internals` it also holds the search against the dispatch rules. It
//! takes about four minutes; a number among the arguments is the plants' seed.

use std::time::{Duration, Instant};

use shopfront::indicators::hypervolume;

use shopfront::io::generate::{Kind, Recipe};
use shopfront::{Config, Engine, Instance, Placement, Result, Shop, Time};

const BUDGET: Duration = Duration::from_secs(10);
const DAY: Time = 24 * 60;

fn main() -> Result<()> {
    let seed = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(1);
    if std::env::args().any(|argument| argument == "people") {
        return with_people(seed);
    }
    four_kinds(seed)?;
    let usual = plant(1_000, seed)?;
    let (time, bytes) = first_schedule(&usual)?;
    let (longer, more) = first_schedule(&plant(10_000, seed)?)?;
    println!("ten times the plant: {:.1} x the time, {:.1} x the memory\n", longer / time, more / bytes);
    #[cfg(feature = "internals")]
    versus_rules(&usual)?;
    warm_start(&plant(200, seed)?)?;
    with_people(seed)
}

/// So many `times` the usual plant, with 30 operators, 3 setters, 40 tools and a fifth of its jobs in assemblies.
fn staffed_plant(times: usize, seed: u64) -> Result<Instance> {
    let mut recipe = Recipe::new(Kind::Plant);
    (recipe.jobs, recipe.machines, recipe.seed) = (Some(1_000 * times), Some(50 * times), seed);
    (recipe.operators, recipe.setters, recipe.tools) = (30 * times, 3 * times, 40 * times);
    recipe.assemblies = 20;
    recipe.build()
}

fn with_people(seed: u64) -> Result<()> {
    println!("\nwith people, tools and assemblies");
    let instance = staffed_plant(1, seed)?;
    let (time, bytes) = first_schedule(&instance)?;
    let (longer, more) = first_schedule(&staffed_plant(10, seed)?)?;
    println!("ten times the plant: {:.1} x the time, {:.1} x the memory", longer / time, more / bytes);
    let [short, long] = tardiness_over_time(&instance, [BUDGET, 10 * BUDGET])?;
    let behind = 100.0 * (short as f64 / long as f64 - 1.0);
    println!("weighted tardiness after 10 s: {short}, which is {behind:.1}% above the {long} after 100 s");
    #[cfg(feature = "internals")]
    for (name, [_, tardiness]) in shopfront::internals::dispatch_rules(&instance)? {
        println!("{name}: {tardiness}; auto has {:.1}% less", 100.0 * (1.0 - short as f64 / tardiness as f64));
    }
    Ok(())
}

/// The weighted tardiness that one search has reached at each of several times.
fn tardiness_over_time<const N: usize>(instance: &Instance, times: [Duration; N]) -> Result<[i64; N]> {
    let mut config = Config::new();
    config.set_objectives(&["weighted-tardiness".parse()?])?;
    let began = Instant::now();
    let mut engine = Engine::new(instance, &config)?;
    engine.step(0);
    Ok(times.map(|time| {
        while began.elapsed() < time {
            engine.step(1_000);
        }
        engine.point(0).map_or(0, |point| point[0])
    }))
}

fn plant(jobs: usize, seed: u64) -> Result<Instance> {
    let mut recipe = Recipe::new(Kind::Plant);
    (recipe.jobs, recipe.seed) = (Some(jobs), seed);
    recipe.build()
}

fn four_kinds(seed: u64) -> Result<()> {
    const TIMES: [Duration; 4] = [Duration::ZERO, Duration::from_millis(100), Duration::from_secs(1), BUDGET];
    println!("weighted tardiness at first, and after 0.1, 1 and 10 s");
    let sizes = [(Shop::Parallel, 600, 10), (Shop::Flow, 200, 6), (Shop::HybridFlow, 400, 18), (Shop::Job, 300, 24)];
    for (shop, jobs, machines) in sizes.into_iter().chain([(Shop::Job, 1_000, 50), (Shop::Job, 10_000, 500)]) {
        let mut recipe = Recipe::new(Kind::Plant);
        (recipe.shop, recipe.jobs, recipe.machines, recipe.seed) = (Some(shop), Some(jobs), Some(machines), seed);
        let values = tardiness_over_time(&recipe.build()?, TIMES)?;
        println!("{shop}, {jobs} jobs on {machines} machines: {values:?}");
    }
    println!();
    Ok(())
}

fn config() -> Result<Config> {
    let mut config = Config::new();
    config.set_objectives(&["makespan".parse()?, "weighted-tardiness".parse()?])?;
    Ok(config)
}

/// Searches for `budget`, of which reading the `earlier` schedules takes its part.
fn solve(instance: &Instance, earlier: &[Vec<Placement>], budget: Duration) -> Result<Engine> {
    let began = Instant::now();
    let mut engine = Engine::new(instance, &config()?)?;
    earlier.iter().try_for_each(|schedule| engine.start_from(schedule))?;
    loop {
        engine.step(1_000);
        if began.elapsed() >= budget {
            return Ok(engine);
        }
    }
}

/// The median milliseconds from the instance to a schedule in hand, and the engine's MiB.
fn first_schedule(instance: &Instance) -> Result<(f64, f64)> {
    let mut times = Vec::new();
    for _ in 0..9 {
        let began = Instant::now();
        let mut engine = Engine::new(instance, &config()?)?;
        engine.step(1);
        assert_eq!(engine.plan(0).map(|plan| plan.placements().len()), Some(instance.operations().len()));
        times.push(began.elapsed());
    }
    times.sort_unstable();
    let time = times[times.len() / 2].as_secs_f64() * 1e3;
    let memory = Engine::memory_needed(instance, &config()?)? as f64 / f64::from(1 << 20);
    println!("{} operations: first schedule in {time:.1} ms, {memory:.1} MiB", instance.operations().len());
    Ok((time, memory))
}

#[cfg(feature = "internals")]
fn versus_rules(instance: &Instance) -> Result<()> {
    let (rules, engine) = (shopfront::internals::dispatch_rules(instance)?, solve(instance, &[], BUDGET)?);
    for (name, [makespan, tardiness]) in &rules {
        println!("{name}: makespan {makespan}, weighted tardiness {tardiness}");
    }
    let [makespan, tardiness] = [0, 1].map(|axis| rules.iter().map(|rule| rule.1[axis]).min().unwrap_or(0));
    match engine.front().rfind(|point| point[0] < makespan) {
        Some(point) => {
            let gain = 100.0 * (1.0 - point[1] as f64 / tardiness as f64);
            println!("auto: makespan {}, weighted tardiness {} ({gain:.1}% below the best rule)\n", point[0], point[1]);
        }
        None => println!("auto: no makespan below the best rule's\n"),
    }
    Ok(())
}

/// A day into `plan`, the first machine goes down for a day, and five jobs like the first five arrive.
fn disrupted(instance: &Instance, plan: &[Placement]) -> Result<Instance> {
    let (now, mut builder) = (instance.now() + DAY, instance.to_builder()?);
    for machine in instance.machines().take(1) {
        builder.add_downtime(machine.id(), now, now + DAY)?;
    }
    let mut builder = builder.finish()?.replan(plan, now)?.to_builder()?;
    for (days, model) in (4..).step_by(2).zip(instance.jobs().take(5)) {
        let job = builder.add_job(&format!("{} again", model.name()))?;
        builder.set_release(job, now)?;
        builder.set_due(job, now + days * DAY)?;
        builder.set_weight(job, model.weight())?;
        model.family().map(|family| builder.set_job_family(job, family)).transpose()?;
        for step in model.operations() {
            let operation = builder.add_operation(job, step.durations())?;
            builder.set_lag(operation, step.lag())?;
            builder.set_pausable(operation, step.is_pausable())?;
        }
    }
    builder.finish()
}

fn warm_start(instance: &Instance) -> Result<()> {
    let mut before = solve(instance, &[], BUDGET)?;
    let points = before.front().len();
    let plans: Vec<_> = (0..points).filter_map(|index| before.schedule(index).map(<[_]>::to_vec)).collect();
    let after = disrupted(instance, &plans[points / 2])?;
    let (cold, warm) = (solve(&after, &[], BUDGET)?, solve(&after, &plans, BUDGET / 10)?);

    // A fifth of the two fronts' extent beyond their worst values, and at least a hundredth of those.
    let corner = [0, 1].map(|axis| {
        let values = cold.front().chain(warm.front()).map(|point| point[axis]);
        let (low, high) = (values.clone().min().unwrap_or(0), values.max().unwrap_or(0));
        high + ((high - low) / 5).max(high / 100).max(1)
    });
    for (name, engine) in [("cold", &cold), ("warm, in a tenth of the time", &warm)] {
        let (first, last) = (engine.front().next().unwrap_or(&[]), engine.front().next_back().unwrap_or(&[]));
        println!("{name}: {} points from {first:?} to {last:?}", engine.front().len());
    }
    let ratio = hypervolume(warm.front(), &corner)? / hypervolume(cold.front(), &corner)?;
    println!("hypervolume, warm over cold: {ratio:.3}");
    Ok(())
}
