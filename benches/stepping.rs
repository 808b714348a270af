//! How long one `step(1)` can take, and what a second thread gains: `cargo bench --bench stepping`.

use std::time::{Duration, Instant};

use shopfront::indicators::hypervolume;
use shopfront::io::generate::{Kind, Recipe, taillard};
use shopfront::{Algorithm, Config, Engine, Instance, Result};

/// How long each algorithm is stepped. `auto` reaches its parts one after another, so it gets ten times this.
const STEPPING: Duration = Duration::from_millis(100);
const SEARCH: Duration = Duration::from_secs(2);
const SEEDS: u32 = 10;

fn main() -> Result<()> {
    let mut recipe = Recipe::new(Kind::Job);
    (recipe.jobs, recipe.machines) = (Some(30), Some(20));
    for instance in [taillard(81, Some(1))?, recipe.build()?] {
        println!("{instance:?}");
        longest_steps(&instance)?;
        two_threads(&instance)?;
    }
    Ok(())
}

/// A run replays, so each step is timed in three runs and its shortest time counts. That leaves out interruptions.
fn longest_steps(instance: &Instance) -> Result<()> {
    for algorithm in Algorithm::all().filter(|algorithm| algorithm.shops().contains(&instance.shop())) {
        let mut config = Config::new();
        config.set_algorithm(algorithm.name())?;
        let mut times = Vec::new();
        for round in 0..3 {
            let (mut engine, began) = (Engine::new(instance, &config)?, Instant::now());
            let limit = STEPPING * if algorithm.name() == "auto" { 10 } else { 1 };
            let (mut granted, mut index) = (0, 0);
            while if round == 0 { began.elapsed() < limit } else { index < times.len() } {
                // Steps that only use up the last one's overshoot do no work, so they are taken together.
                let grant = (engine.statistics().evaluations + 1).saturating_sub(granted);
                let start = Instant::now();
                engine.step(grant);
                let time = start.elapsed();
                match times.get_mut(index) {
                    Some(shortest) => *shortest = time.min(*shortest),
                    None => times.push(time),
                }
                (granted, index) = (granted + grant, index + 1);
            }
        }
        println!("  {:10} longest step {:.0?}", algorithm.name(), times.iter().max().unwrap_or(&Duration::ZERO));
    }
    Ok(())
}

/// Searches for [`SEARCH`], and returns the evaluations a second and the front.
fn search(instance: &Instance, threads: usize, seed: u32) -> Result<(f64, Vec<Vec<i64>>)> {
    let mut config = Config::new();
    config.set("threads", &threads.to_string())?;
    config.set("seed", &seed.to_string())?;
    let mut engine = Engine::new(instance, &config)?;
    let canceller = engine.canceller();
    let began = Instant::now();
    std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(SEARCH);
            canceller.cancel();
        });
        engine.step(u64::MAX);
    });
    let rate = engine.statistics().evaluations as f64 / began.elapsed().as_secs_f64();
    Ok((rate, engine.front().map(<[i64]>::to_vec).collect()))
}

/// Two separate engines run side by side too. They never wait, so their rate is the most that the machine gives.
fn two_threads(instance: &Instance) -> Result<()> {
    let (mut runs, mut apart) = (Vec::new(), 0.0);
    for seed in 1..=SEEDS {
        for threads in [1, 2] {
            let (rate, front) = search(instance, threads, seed)?;
            runs.push((threads, rate, front));
        }
        let both = std::thread::scope(|scope| {
            let other = scope.spawn(|| search(instance, 1, seed));
            [search(instance, 1, seed), other.join().expect("a search does not panic")]
        });
        apart += both.into_iter().map(|run| Ok(run?.0)).sum::<Result<f64>>()?;
    }

    let values = |axis: usize| runs.iter().flat_map(|run| &run.2).map(move |point| point[axis]);
    let corner = [0, 1].map(|axis| {
        let (low, high) = (values(axis).min().unwrap_or(0), values(axis).max().unwrap_or(0));
        high + (high - low) / 5 + 1
    });
    let (mut rates, mut volumes) = ([0.0; 2], [0.0; 2]);
    for (threads, rate, front) in &runs {
        rates[threads - 1] += rate;
        volumes[threads - 1] += hypervolume(front.iter(), &corner)?;
    }
    let (rate, volume) = (rates[1] / rates[0], volumes[1] / volumes[0]);
    println!("  two threads against one: {rate:.2} x the evaluations a second, {volume:.3} x the hypervolume");
    println!("  two separate engines against one: {:.2} x", apart / rates[0]);
    Ok(())
}
