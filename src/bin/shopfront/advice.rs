//! Notes that point to a better question than the one that was asked, or to a better row than the one chosen.

use shopfront::io::sheet::Clock;
use shopfront::{Config, Instance, Measure, Objective, Plan};

use crate::changes::has_old_plan;
use crate::rows::{Rows, late_jobs};
use crate::terminal::{counted, escaped, shell_word};
use crate::units::length;

/// The measures that have a weighted twin.
const WEIGHTED: [(Measure, Measure); 2] =
    [(Measure::Tardiness, Measure::WeightedTardiness), (Measure::Flowtime, Measure::WeightedFlowtime)];

/// Says that the orders' weights change nothing, if they differ and no objective or limit uses them.
pub fn unused_weights(instance: &Instance, config: &Config) -> Option<String> {
    let first = instance.jobs().next()?.weight();
    let mut values = config.objectives().iter().chain(config.limits().iter().map(|limit| &limit.0));
    let is_weighted = |value: &Objective| WEIGHTED.iter().any(|pair| pair.1 == value.measure());
    if instance.jobs().all(|job| job.weight() == first) || values.any(is_weighted) {
        return None;
    }
    let has_due_dates = instance.jobs().any(|job| job.due().is_some());
    let fallback = if has_due_dates { Measure::WeightedTardiness } else { Measure::WeightedFlowtime };
    let objectives = replaced(config.objectives(), &WEIGHTED).unwrap_or_else(|| format!("makespan,{fallback}"));
    Some(format!("The orders have weights, and no objective uses them. --objectives {objectives} would."))
}

/// Points to the objective `moves`, if there is an old plan and nothing counts what is changed of it.
pub fn unpriced_moves(instance: &Instance, config: &Config) -> Option<String> {
    let mut values = config.objectives().iter().chain(config.limits().iter().map(|limit| &limit.0));
    let has_due_dates = instance.jobs().any(|job| job.due().is_some());
    let gain = if has_due_dates { Measure::WeightedTardiness } else { Measure::Makespan };
    (has_old_plan(instance) && values.all(|value| value.measure() != Measure::Moves))
        .then(|| format!("There is an old plan. --objectives moves,{gain} shows what each change to it buys."))
}

/// Names a row that has every order on time, if the `chosen` one has not.
pub fn punctual_row(rows: &Rows, chosen: usize, clock: Clock) -> Option<String> {
    let ours = rows.all.get(chosen).filter(|row| row.late > 0)?;
    let (index, punctual) = rows.all.iter().enumerate().filter(|(_, row)| row.late == 0).min_by_key(|row| row.1.end)?;
    let ends = match punctual.end - ours.end {
        delay @ 1.. => format!("{} later", length(clock, delay)),
        _ => "no later".into(),
    };
    let late = counted(ours.late, "late order");
    Some(format!(
        "Row {} has every order on time, and ends {ends} than row {}, which has {late}.",
        index + 1,
        chosen + 1
    ))
}

/// Points to `--start-late` where `deviation` makes orders of `plan` late that are on time in another plan.
pub fn needless_lateness(plan: &Plan, rows: &Rows, objectives: &[Objective]) -> Option<String> {
    let instead = replaced(objectives, &[(Measure::Deviation, Measure::Tardiness)])?;
    let mut needless = late_jobs(plan).filter(|job| rows.can_be_on_time[job.id().index()]);
    let count = needless.clone().count();
    Some(format!(
        "deviation counts an early end like a late one, and here makes {} late that could be on time, such as {}. \
         To work just in time without that, use --objectives {instead} --start-late.",
        counted(count, "order"),
        escaped(needless.next()?.name()),
    ))
}

/// `objectives` as a flag's value, with the first measure of each pair replaced by the second; `None` if none is.
fn replaced(objectives: &[Objective], pairs: &[(Measure, Measure)]) -> Option<String> {
    let twin = |objective: &Objective| pairs.iter().find(|pair| pair.0 == objective.measure()).map(|pair| pair.1);
    objectives.iter().find_map(twin)?;
    let mut names = Vec::new();
    for objective in objectives {
        let measure = twin(objective).unwrap_or(objective.measure());
        let name = objective.agent().map_or_else(|| measure.to_string(), |agent| format!("{measure}@{agent}"));
        if !names.contains(&name) {
            names.push(name);
        }
    }
    Some(escaped(shell_word(&names.join(","))))
}
