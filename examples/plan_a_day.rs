//! Plans a day in a small workshop, takes the best-balanced schedule, and plans again when the drill breaks,
//! moving as little as it can.
//!
//! Run it with `cargo run --release --example plan_a_day`.

use shopfront::{Config, Engine, Instance, InstanceBuilder, Plan, Replanning, Result, Step, Time, indicators};

const HOUR: Time = 60;
const EVALUATIONS: u64 = 200_000;
const STEP: u64 = 10_000;

/// Each order's name, colour, hour due, and minutes on the saw, the drill and in the paint booth.
const ORDERS: [(&str, &str, Time, [Time; 3]); 6] = [
    ("PO-101", "red", 10, [50, 40, 45]),
    ("PO-102", "white", 11, [20, 70, 30]),
    ("PO-103", "red", 14, [65, 25, 50]),
    ("PO-104", "white", 9, [45, 55, 20]),
    ("PO-105", "red", 12, [15, 35, 60]),
    ("PO-106", "white", 15, [30, 60, 55]),
];

fn workshop() -> Result<Instance> {
    let mut builder = InstanceBuilder::new();
    let route = [builder.add_machine("Saw")?, builder.add_machine("Drill")?, builder.add_machine("Booth")?];
    for machine in route {
        builder.set_shifts(machine, 24 * HOUR, &[(6 * HOUR, 12 * HOUR), (12 * HOUR + 30, 22 * HOUR)])?;
    }
    builder.set_setup(route[2], "red", "white", 45)?;
    builder.set_setup(route[2], "white", "red", 10)?;
    for (name, colour, due, minutes) in ORDERS {
        let job = builder.add_job(name)?;
        builder.set_due(job, due * HOUR)?;
        builder.set_job_family(job, colour)?;
        for step in route.into_iter().zip(minutes) {
            builder.add_operation(job, &[step])?;
        }
    }
    builder.finish()
}

/// Gives the plan at the front's knee. After a replanning the search starts from the old plan by itself.
fn plan(instance: &Instance, objectives: [&str; 2]) -> Result<Plan> {
    let mut config = Config::new();
    config.set_objectives(&[objectives[0].parse()?, objectives[1].parse()?])?;
    let mut engine = Engine::new(instance, &config)?;
    // Between steps a host can do other work, or show the front so far.
    while engine.step(STEP) == Step::Paused && engine.statistics().evaluations < EVALUATIONS {}

    let front: Vec<_> = engine.front().collect();
    for point in &front {
        println!("  {} {}, {} {}", objectives[0], point[0], objectives[1], point[1]);
    }
    let knee = indicators::knee(&front).unwrap_or(0);
    let mut chosen = Plan::new(instance)?;
    chosen.copy_from(engine.plan(knee).expect("a stepped engine has a schedule"))?;
    Ok(chosen)
}

fn clock(time: Time) -> String {
    format!("{:02}:{:02}", time / HOUR, time % HOUR)
}

fn main() -> Result<()> {
    let morning = workshop()?;
    println!("In the morning:");
    let chosen = plan(&morning, ["makespan", "tardiness"])?;

    println!("The drill is down from 08:00 to 10:00:");
    let mut builder = morning.to_builder()?;
    let drill = builder.find_machine("Drill").expect("the workshop has a drill");
    builder.add_downtime(drill, 8 * HOUR, 10 * HOUR)?;
    let mut news = Replanning::new(8 * HOUR);
    news.set_freeze(HOUR / 2)?;
    let replanned = builder.finish()?.replan_with(&chosen, &news)?;
    replanned.notes.iter().for_each(|note| println!("  note: {note}"));
    let later = replanned.instance;
    let revised = plan(&later, ["moves", "tardiness"])?;

    let changes = revised.check()?.changes_from(&chosen)?;
    println!("Operations moved: {}. Orders that became late: {}.", changes.moves.len(), changes.now_late.len());
    println!("The drill's new list:");
    for placement in revised.placements().iter().filter(|placement| placement.machine == drill) {
        let job = later.operation(placement.operation).map_or("", |operation| operation.job().name());
        println!("  {} to {}  {job}", clock(placement.start), clock(placement.end));
    }
    Ok(())
}
