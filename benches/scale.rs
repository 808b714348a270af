//! Every shop from the usual size up to the limits: `cargo bench --bench scale`, which takes two minutes.
//!
//! For each it prints the time to the first schedule, the memory, how late a cancelled search ends, and what `auto`
//! gains on its first schedule. An argument `algorithm=NAME`, `objectives=A,B` or `threads=N` changes the search, and
//! `plant=TEXT` keeps the plants whose names hold that text.

use std::thread;
use std::time::{Duration, Instant};

use shopfront::io::generate::{Kind, Recipe};
use shopfront::{Config, Engine, Instance, Objective, Result, Shop, Step};

/// A search is cancelled after each of these, and goes on, so that it is caught in many of its phases.
const STRETCH: Duration = Duration::from_millis(100);
const STRETCHES: usize = 30;

fn argument(name: &str) -> Option<String> {
    std::env::args().find_map(|argument| Some(argument.strip_prefix(name)?.strip_prefix('=')?.to_owned()))
}

fn recipes() -> Vec<(String, Recipe)> {
    let mut recipes = Vec::new();
    for (&shop, jobs) in Shop::ALL.iter().flat_map(|shop| [(shop, 1_000), (shop, 10_000)]) {
        let mut recipe = Recipe::new(Kind::Plant);
        (recipe.shop, recipe.jobs) = (Some(shop), Some(jobs));
        recipes.push((format!("{shop} plant, {jobs} jobs"), recipe));
    }
    for (kind, name, jobs, machines) in [
        (Kind::Parallel, "parallel", 50_000, 1),
        (Kind::Parallel, "parallel", 50_000, 20),
        (Kind::Unrelated, "unrelated", 5_000, 1_000),
        (Kind::Flow, "flow", 50_000, 20),
        (Kind::Flow, "flow", 240, 4_096),
        (Kind::HybridFlow, "hybrid-flow", 50_000, 60),
        (Kind::Job, "job", 50_000, 20),
        (Kind::Job, "job", 1_000, 1_000),
    ] {
        let mut recipe = Recipe::new(kind);
        (recipe.jobs, recipe.machines) = (Some(jobs), Some(machines));
        recipe.stages = (kind == Kind::HybridFlow).then_some(20);
        recipes.push((format!("plain {name}, {jobs} x {machines}"), recipe));
    }
    recipes
}

fn main() -> Result<()> {
    let mut config = Config::new();
    let objectives = argument("objectives").unwrap_or("makespan,weighted-tardiness".into());
    config.set_objectives(&objectives.split(',').map(str::parse).collect::<Result<Vec<Objective>>>()?)?;
    config.set_algorithm(&argument("algorithm").unwrap_or("auto".into()))?;
    config.set("threads", &argument("threads").unwrap_or("1".into()))?;
    let wanted = argument("plant").unwrap_or_default();
    println!("| Plant | First schedule | Memory | Latest end after a cancel | Gain in {objectives} |");
    for (name, recipe) in recipes().into_iter().filter(|(name, _)| name.contains(&wanted)) {
        let row = measure(&recipe.build()?, &config).unwrap_or_else(|refusal| refusal.to_string());
        println!("| {name} | {row} |");
    }
    Ok(())
}

fn measure(instance: &Instance, config: &Config) -> Result<String> {
    let began = Instant::now();
    let mut engine = Engine::new(instance, config)?;
    engine.step(0);
    assert!(engine.schedule(0).is_some());
    let (first_schedule, first) = (began.elapsed(), engine.point(0).unwrap_or_default().to_vec());

    let latest = (0..STRETCHES).map(|_| lateness(&mut engine)).max().unwrap_or_default();
    let gain = |(axis, &first): (usize, &i64)| {
        let least = engine.front().map(|point| point[axis]).min().unwrap_or(first);
        format!("{:.1}%", 100.0 * (first - least) as f64 / first.max(1) as f64)
    };
    let gains = first.iter().enumerate().map(gain).collect::<Vec<_>>().join(", ");
    let memory = engine.statistics().memory as f64 / f64::from(1 << 20);
    Ok(format!("{first_schedule:.1?} | {memory:.1} MiB | {latest:.1?} | {gains}"))
}

/// Searches for one stretch, and returns how long after the cancel the step ended.
fn lateness(engine: &mut Engine) -> Duration {
    let canceller = engine.canceller();
    thread::scope(|scope| {
        let timer = scope.spawn(|| {
            thread::sleep(STRETCH);
            canceller.cancel();
            Instant::now()
        });
        let (step, ended) = (engine.step(u64::MAX), Instant::now());
        let cancelled = timer.join().unwrap_or(ended);
        if step == Step::Finished { Duration::ZERO } else { ended.saturating_duration_since(cancelled) }
    })
}
