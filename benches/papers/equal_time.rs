//! `auto` against every method at equal time, on one core. It reads the clock, so it does not replay.

use std::time::{Duration, Instant};

use shopfront::io::generate::Kind;
use shopfront::{Algorithm, Step};

use crate::cases::{Case, front_of, generated};
use crate::comparison::{Measure, Run, Scale};
use crate::{Options, Outcome};

const TIME: Duration = Duration::from_millis(400);
const RUNS: u64 = 5;

pub fn auto_against_all(options: &Options) -> Outcome {
    let mut leaders = Vec::new();
    for (kind, jobs, machines, objectives) in [
        (Kind::Parallel, 50, Some(10), "makespan,tardiness"),
        (Kind::Flow, 50, Some(20), "makespan,tardiness"),
        (Kind::TwoAgent, 40, None, "makespan@A,tardiness@B"),
        (Kind::Job, 15, Some(10), "makespan,tardiness"),
        (Kind::Flexible, 20, Some(10), "makespan,tardiness"),
        (Kind::Plant, 40, Some(10), "makespan,tardiness"),
    ] {
        let case = Case::new(kind.name(), generated(kind, jobs, machines, None)?, objectives);
        if case.name.contains(&options.only) {
            leaders.extend(compare(options, &case)?.into_iter().map(|method| format!("{method} on {kind}")));
        }
    }
    println!("Above auto: {}", if leaders.is_empty() { "none".to_owned() } else { leaders.join(", ") });
    Ok(())
}

/// Prints a case's table, and returns the methods whose median is above that of `auto`.
fn compare(options: &Options, case: &Case) -> Outcome<Vec<String>> {
    let fitting = Algorithm::all().skip(1).filter(|method| method.shops().contains(&case.instance.shop()));
    let mut methods = vec!["auto".to_owned()];
    if options.methods.is_empty() {
        methods.extend(fitting.map(|method| for_the_whole_time(case, method)).collect::<Outcome<Vec<_>>>()?);
    }
    methods.extend(options.methods.iter().cloned());
    let seeds = options.runs.unwrap_or(RUNS);
    let trials = methods.iter().flat_map(|method| (1..=seeds).map(move |seed| timed(case, method, seed)));
    let runs = trials.map(|trial| Ok(trial?.0)).collect::<Outcome<Vec<_>>>()?;
    let scale = Scale::new(case, runs.iter())?;

    let mut rows = Vec::new();
    for (method, runs) in methods.into_iter().zip(runs.chunks(seeds as usize)) {
        let median = |measure| -> Outcome<f64> {
            let mut values = runs.iter().map(|run| scale.measure(measure, run)).collect::<Outcome<Vec<_>>>()?;
            values.sort_by(f64::total_cmp);
            Ok(values[(values.len() - 1) / 2].midpoint(values[values.len() / 2]))
        };
        rows.push((method, median(Measure::Hypervolume)?, median(Measure::D1R)?, median(Measure::Evaluations)?));
    }
    let auto = rows[0].1;
    rows.sort_by(|one, other| other.1.total_cmp(&one.1));
    println!(
        "{}, {} jobs: {}; median of {seeds} runs of {TIME:?}\n",
        case.name,
        case.instance.jobs().len(),
        case.objectives
    );
    println!("| method | hypervolume | D1_R | million evaluations |\n|---|---|---|---|");
    for (method, volume, distance, evaluations) in &rows {
        println!("| {method} | {volume:.3} | {distance:.1} | {evaluations:.2} |");
    }
    println!();
    Ok(rows.into_iter().filter(|row| row.1 > auto).map(|row| row.0).collect())
}

/// The method with the settings that make it use all its time. A plan is fitted to the pace of a rehearsal.
fn for_the_whole_time(case: &Case, method: &Algorithm) -> Outcome<String> {
    let name = method.name();
    let has = |wanted| method.parameters().iter().any(|parameter| parameter.name() == wanted);
    Ok(if has("planned-evaluations") {
        let (rehearsal, took) = timed(case, name, 1)?;
        format!("{name} planned-evaluations={:.0}", rehearsal.evaluations as f64 * TIME.div_duration_f64(took))
    } else if has("generations") {
        format!("{name} generations=0")
    } else if has("phase-two") {
        format!("{name} phase-two=1000000000")
    } else {
        name.to_owned()
    })
}

fn timed(case: &Case, method: &str, seed: u64) -> Outcome<(Run, Duration)> {
    let began = Instant::now();
    let mut engine = case.engine(method, seed)?;
    while engine.step(500) == Step::Paused && began.elapsed() < TIME {}
    Ok((Run { front: front_of(&engine), evaluations: engine.statistics().evaluations }, began.elapsed()))
}
