//! What the core says of a schedule, in few letters; `unpackAnswers` in answers.js reads it.

use alloc::string::ToString;
use alloc::vec::Vec;

use super::letters::{Letters, Words};
use crate::{Asset, Cause, Explanation, JobId, Period, Plan, Result, Time, Usage};

/// Spells the summary, the bottleneck, the load of each of the chart's rows, and why each late job is late.
pub(super) fn pack_answers(plan: &Plan, words: &mut Words) -> Result<Letters> {
    let instance = plan.instance();
    let explanation = plan.explain()?;
    let periods = explanation.periods(Period::Auto)?;
    let resources = if instance.needs_resources() { instance.resources().len() } else { 0 };
    let rows = Vec::from_iter(explanation.assets().take(instance.machines().len() + resources));
    let mut text = Letters::default();
    text.list(explanation.summary().to_string().lines(), |text, line| text.sentence(line, words));
    text.list(rows.iter().position(|&row| Some(row) == explanation.bottleneck()), Letters::index);
    text.list(&periods, |text, &(start, end)| [start, end].into_iter().for_each(|tick| text.number(tick)));
    for &row in &rows {
        pack_usage(&explanation, row, &periods, &mut text)?;
    }
    let late = instance.jobs().filter(|job| plan.lateness(job.id()) > Some(0));
    text.list(late, |text, job| pack_reason(&explanation, job.id(), text, words));
    Ok(text)
}

fn pack_usage(explanation: &Explanation, row: Asset, periods: &[(Time, Time)], text: &mut Letters) -> Result<()> {
    let usage = explanation.usage(row, explanation.span())?;
    for ticks in [usage.work, usage.setups, usage.idle, usage.closed, explanation.lateness(row)] {
        text.number(ticks);
    }
    text.number(percent(usage).unwrap_or(0));
    let by_period = periods.iter().map(|&period| explanation.usage(row, period)).collect::<Result<Vec<_>>>()?;
    text.list(by_period, |text, usage| text.number(percent(usage).unwrap_or(-1)));
    Ok(())
}

/// How much of its open time it is busy, if it is open at all.
fn percent(usage: Usage) -> Option<i64> {
    let is_open = usage.work > 0 || usage.setups > 0 || usage.idle > 0;
    is_open.then(|| (100.0 * usage.utilisation()).round() as i64)
}

fn pack_reason(explanation: &Explanation, job: JobId, text: &mut Letters, words: &mut Words) {
    text.index(job.index());
    text.sentence(explanation.reason(job), words);
    let shares = explanation.shares(job);
    let total = |cause| shares.iter().filter(|share| share.cause == cause).map(|share| share.ticks).sum::<Time>();
    let parts = Cause::ALL.iter().map(|&cause| (cause, total(cause))).filter(|&(_, ticks)| ticks > 0);
    text.list(parts, |text, (cause, ticks)| {
        text.sentence(cause.name(), words);
        text.number(ticks);
    });
}
