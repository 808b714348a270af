//! The planner's day on generated plants, on one thread: `cargo bench --bench planner`.
//!
//! It plans the usual plant with all processes, starts a plan late and explains it, mends it after a breakdown and
//! five rush orders, and compares a short search from an old plan with a long one from nothing. It takes about a minute
//! and a half; a number among the arguments is the plants' seed.

use std::time::{Duration, Instant};

use shopfront::io::generate::{Kind, Recipe};
use shopfront::{Config, Engine, Instance, InstanceBuilder, MachineId, Plan, Result, Time};

const DAY: Time = 24 * 60;
const SHORT: Duration = Duration::from_secs(1);
const LONG: Duration = Duration::from_secs(10);
const TARDINESS: &str = "weighted-tardiness";
const RUSH_ORDERS: usize = 5;

fn main() -> Result<()> {
    let seed = std::env::args().find_map(|argument| argument.parse().ok()).unwrap_or(1);
    let mut recipe = Recipe::new(Kind::Plant);
    recipe.seed = seed;
    let usual = recipe.build()?;
    let mut with_processes = recipe;
    (with_processes.ovens, with_processes.subcontractors, with_processes.lots, with_processes.waits) = (2, 1, 20, 5);
    processes(&with_processes.build()?)?;

    let plan = best_plan(&usual, LONG)?;
    let late = fastest(|| plan.matched_to(&usual)?.start_late(0, &[]))?;
    println!("starting the usual plant late: {late:.1?}; explaining it: {:.1?}", fastest(|| plan.explain())?);
    few_moves(&plan)?;

    (recipe.jobs, recipe.machines) = (Some(300), Some(24));
    old_plan_against_none(&best_plan(&recipe.build()?, LONG)?)
}

/// The least time of five.
fn fastest<T>(work: impl Fn() -> Result<T>) -> Result<Duration> {
    (0..5).try_fold(Duration::MAX, |least, _| {
        let began = Instant::now();
        work().map(|_| least.min(began.elapsed()))
    })
}

fn solve(instance: &Instance, objectives: &[&str], budget: Duration) -> Result<Engine> {
    let began = Instant::now();
    let mut config = Config::new();
    config.set_objectives(&objectives.iter().map(|name| name.parse()).collect::<Result<Vec<_>>>()?)?;
    let mut engine = Engine::new(instance, &config)?;
    engine.step(0);
    while began.elapsed() < budget {
        engine.step(200);
    }
    Ok(engine)
}

fn best_plan(instance: &Instance, budget: Duration) -> Result<Plan> {
    solve(instance, &[TARDINESS], budget)?.plan(0).expect("a step leaves a plan").matched_to(instance)
}

fn tardiness(plan: &Plan) -> Result<i64> {
    plan.check()?.value(&TARDINESS.parse()?)
}

fn processes(instance: &Instance) -> Result<()> {
    let objectives = ["makespan", TARDINESS];
    let first = fastest(|| solve(instance, &objectives, Duration::ZERO))?;
    let mut engine = solve(instance, &objectives, LONG)?;
    let mebibytes = engine.statistics().memory as f64 / f64::from(1 << 20);
    let overrun = engine.plan(0).expect("a step leaves a plan").check()?.overrun();
    println!("with processes: first schedule {first:.1?}, {mebibytes:.1} MiB, overrun after {LONG:?} {overrun}");
    Ok(())
}

/// The machines of a plan, the one with the most work first.
fn by_work(plan: &Plan) -> Vec<MachineId> {
    let mut machines: Vec<_> = plan.instance().machines().map(|machine| (0, machine.id())).collect();
    for placement in plan.placements() {
        let durations = plan.instance().operation(placement.operation).map_or(&[][..], |step| step.durations());
        let own = durations.iter().filter(|entry| entry.0 == placement.machine);
        machines[placement.machine.index()].0 -= own.map(|entry| entry.1).sum::<Time>();
    }
    machines.sort_unstable();
    machines.into_iter().map(|entry| entry.1).collect()
}

/// The instance of `plan`, with `machine` down for the second day.
fn broken(plan: &Plan, machine: MachineId) -> Result<InstanceBuilder> {
    let mut builder = plan.instance().to_builder()?;
    builder.add_downtime(machine, plan.instance().now() + DAY, plan.instance().now() + 2 * DAY)?;
    Ok(builder)
}

fn few_moves(plan: &Plan) -> Result<()> {
    let now = plan.instance().now();
    let mut builder = broken(plan, by_work(plan)[0])?;
    for like in plan.instance().jobs().take(RUSH_ORDERS) {
        let job = builder.add_job(&format!("rush {}", like.name()))?;
        builder.set_due(job, now + 3 * DAY)?;
        builder.set_weight(job, 10)?;
        like.family().map_or(Ok(()), |family| builder.set_job_family(job, family))?;
        like.operations().try_for_each(|step| builder.add_operation(job, step.durations()).map(drop))?;
    }
    let news = builder.finish()?;
    let replanned = news.replan_from(plan, now)?;
    let objectives = ["moves", TARDINESS];
    let replanning = fastest(|| news.replan_from(plan, now))?;
    let mending = fastest(|| solve(&replanned, &objectives, Duration::ZERO))?;
    println!("a breakdown and rush orders: replanning {replanning:.1?}, the mended plan {mending:.1?}");

    let engine = solve(&replanned, &objectives, SHORT)?;
    let tenth = replanned.operations().len() as i64 / 10;
    let least = |most_moves| engine.front().filter(|point| point[0] <= most_moves).map(|point| point[1]).min();
    let [mended, few, any] = [0, tenth, i64::MAX].map(|moves| least(moves).unwrap_or(0));
    let share = 100.0 * (mended - few) as f64 / (mended - any).max(1) as f64;
    let old = tardiness(plan)?;
    println!("after {SHORT:?}: {old} before, {mended} mended, {few} with {tenth} moves, {any} with any: {share:.1}%");
    Ok(())
}

fn old_plan_against_none(plan: &Plan) -> Result<()> {
    let machines = by_work(plan);
    for rank in [0, machines.len() / 4, machines.len() / 2] {
        let news = broken(plan, machines[rank])?.finish()?;
        let warm = tardiness(&best_plan(&news.replan_from(plan, news.now())?, SHORT)?)?;
        let cold = tardiness(&best_plan(&news, LONG)?)?;
        println!("machine {} by work is down: {warm} in {SHORT:?} from the old plan, {cold} in {LONG:?}", rank + 1);
    }
    Ok(())
}
