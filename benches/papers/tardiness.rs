//! Dubois-Lacoste's table 1 of the heuristics for weighted tardiness, and the correlations between objectives.

use shopfront::{Algorithm, Instance, ParameterKind};

use crate::cases::{Case, dated_taillard, front_of};
use crate::{Options, Outcome};

pub fn heuristics(options: &Options) -> Outcome {
    let ParameterKind::Choice(words) = Algorithm::named("neh")?.parameters()[0].kind() else {
        return Err("the first parameter of neh is not its heuristic".into());
    };
    let mut gaps: Vec<_> =
        words.iter().filter(|word| !["auto", "neh"].contains(word)).map(|&word| (word, 0.0)).collect();
    let numbers: Vec<usize> = (51..=60).chain(81..=90).collect();
    for &number in &numbers {
        let (name, instance) = dated_taillard(options.data.as_deref(), number)?;
        let case = Case::new(name, instance, "weighted-tardiness");
        let value = |(word, _): &(&str, f64)| {
            let mut engine = case.engine(&format!("neh heuristic={word}"), 1)?;
            engine.step(u64::MAX);
            Ok(front_of(&engine)[0][0] as f64)
        };
        let values = gaps.iter().map(value).collect::<Outcome<Vec<_>>>()?;
        let least = values.iter().copied().fold(f64::INFINITY, f64::min).max(1.0);
        for (gap, value) in gaps.iter_mut().zip(values) {
            gap.1 += 100.0 * (value - least) / least / numbers.len() as f64;
        }
    }
    gaps.sort_by(|one, other| one.1.total_cmp(&other.1));
    println!("Taillard's 50x20 and 100x20: weighted-tardiness\n\n| heuristic | per cent above the best |\n|---|---|");
    gaps.iter().for_each(|(word, gap)| println!("| {word} | {gap:.1} |"));

    let instances = (101..=110).map(|number| dated_taillard(options.data.as_deref(), number));
    let samples = instances.map(|found| Ok(random_schedules(&found?.1))).collect::<Outcome<Vec<_>>>()?;
    println!("\nTaillard's 200x20: {SAMPLES} random orders of each\n\n| objectives | mean correlation |\n|---|---|");
    let names = ["makespan", "flowtime", "weighted-tardiness"];
    for (one, other) in [(0, 1), (0, 2), (1, 2)] {
        let sum: f64 = samples.iter().map(|sample| correlation(sample, one, other)).sum();
        println!("| {},{} | {:.3} |", names[one], names[other], sum / samples.len() as f64);
    }
    println!();
    Ok(())
}

const SAMPLES: usize = 10_000;

/// The makespan, flow time and weighted tardiness of random orders of a plain flow shop.
fn random_schedules(instance: &Instance) -> Vec<[f64; 3]> {
    let durations = |job: shopfront::Job<'_>| job.operations().map(|step| step.durations()[0].1).collect::<Vec<_>>();
    let mut jobs: Vec<_> = instance.jobs().map(|job| (durations(job), job.due(), job.weight())).collect();
    let mut state: u64 = 1;
    let mut sample = || {
        for last in (1..jobs.len()).rev() {
            // Knuth's MMIX generator, by its high bits.
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
            jobs.swap(last, (((state >> 32) * (last as u64 + 1)) >> 32) as usize);
        }
        let (mut free, mut values) = (vec![0; instance.machines().len()], [0; 3]);
        for (durations, due, weight) in &jobs {
            let mut end = 0;
            for (free, duration) in free.iter_mut().zip(durations) {
                end = end.max(*free) + duration;
                *free = end;
            }
            values = [end, values[1] + end, values[2] + due.map_or(0, |due| weight * (end - due).max(0))];
        }
        values.map(|value| value as f64)
    };
    (0..SAMPLES).map(|_| sample()).collect()
}

fn correlation(sample: &[[f64; 3]], one: usize, other: usize) -> f64 {
    let means = [0, 1, 2].map(|axis| sample.iter().map(|values| values[axis]).sum::<f64>() / sample.len() as f64);
    let product = |one: usize, other: usize| {
        sample.iter().map(|values| (values[one] - means[one]) * (values[other] - means[other])).sum::<f64>()
    };
    product(one, other) / (product(one, one) * product(other, other)).sqrt()
}
