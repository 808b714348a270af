//! Why orders are late and where the plant binds, as sheets.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::book::Book;
use super::layout::Value;
use super::list::{List, number};
use crate::{Asset, Cause, Explanation, Job, Period, Result, Share, Time};

/// A column for each cause follows these.
const REASON_HEADERS: [&str; 7] =
    ["Job", "Due", "End", "Late by", "Earliest end alone", "Late even alone?", "Main reason"];
const DELAY_HEADERS: [&str; 9] = ["Job", "Op", "Cause", "Time", "From", "To", "At", "Other job?", "In words"];
const LOAD_HEADERS: [&str; 11] = [
    "Machine or resource",
    "Span",
    "From",
    "To",
    "Work",
    "Setups",
    "Idle",
    "Closed",
    "Busy (%)",
    "Lateness through it?",
    "Bottleneck?",
];

/// The most rows of delays, and of loads by period. Details must not make a plan too large for its workbook.
const MOST_DETAILS: usize = 200_000;

/// Adds the reasons and the delays, if an order is late, and the loads.
pub fn add_sheets(book: &mut Book, list: &List<'_>) -> Result<()> {
    let explanation = list.plan.explain()?;
    let lateness = |job: &Job<'_>| list.plan.lateness(job.id()).unwrap_or(0);
    let mut late: Vec<_> = list.instance.jobs().filter(|job| lateness(job) > 0).collect();
    late.sort_by_key(|job| -lateness(job));
    if !late.is_empty() {
        let causes: Vec<_> = Cause::ALL.iter().map(|cause| format!("Time: {}?", cause.name())).collect();
        let headers: Vec<_> = REASON_HEADERS.into_iter().chain(causes.iter().map(String::as_str)).collect();
        let reasons: Vec<_> = late.iter().map(|&job| reason_row(list, &explanation, job)).collect();
        book.table("Why late", &headers, reasons.iter())?;

        let shares = late.iter().flat_map(|&job| explanation.shares(job.id()).iter().map(move |share| (job, share)));
        let delays = shares.filter(|(_, share)| !matches!(share.cause, Cause::Work | Cause::Lag));
        let delays: Vec<_> =
            delays.take(MOST_DETAILS).map(|(job, share)| delay_row(list, &explanation, job, share)).collect();
        book.table("Delays", &DELAY_HEADERS, delays.iter())?;
    }

    let mut loads = Vec::new();
    for asset in explanation.assets() {
        let mut row = load_row(list, &explanation, asset, "whole plan", explanation.span())?;
        row[9] = list.length(explanation.lateness(asset));
        row[10] = (explanation.bottleneck() == Some(asset)).then_some("yes").into();
        loads.push(row);
    }
    let periods = explanation.periods(Period::Auto)?;
    for asset in explanation.assets().filter(|_| explanation.assets().len() * periods.len() <= MOST_DETAILS) {
        for &period in &periods {
            loads.push(load_row(list, &explanation, asset, "period", period)?);
        }
    }
    book.table("Loads", &LOAD_HEADERS, loads.iter()).map(drop)
}

fn reason_row<'a>(list: &List<'a>, explanation: &Explanation, job: Job<'a>) -> Vec<Value<'a>> {
    let id = job.id();
    let facts = [
        job.name().into(),
        list.due(job),
        list.checked.completion(id).map(|end| list.moment(end)).into(),
        list.late_by(job),
        explanation.earliest_end(id).map(|end| list.moment(end)).into(),
        explanation.is_late_alone(id).then_some("yes").into(),
        explanation.reason(id).to_string().into(),
    ];
    let total = |cause: &Cause| {
        let ticks = explanation.shares(id).iter().filter(|share| share.cause == *cause).map(|share| share.ticks).sum();
        (ticks > 0).then(|| list.length(ticks)).into()
    };
    facts.into_iter().chain(Cause::ALL.iter().map(total)).collect()
}

fn delay_row<'a>(list: &List<'a>, explanation: &'a Explanation, job: Job<'a>, share: &Share) -> [Value<'a>; 9] {
    [
        job.name().into(),
        list.instance.operation(share.operation).map(number).into(),
        share.cause.name().into(),
        list.length(share.ticks),
        list.moment(share.start),
        list.moment(share.end),
        explanation.name(share.asset).into(),
        share.other.and_then(|other| list.instance.job(other)).map(Job::name).into(),
        explanation.sentence(share).to_string().into(),
    ]
}

fn load_row<'a>(
    list: &List<'a>,
    explanation: &'a Explanation,
    asset: Asset,
    what: &'a str,
    span: (Time, Time),
) -> Result<[Value<'a>; 11]> {
    let usage = explanation.usage(asset, span)?;
    Ok([
        explanation.name(asset).into(),
        what.into(),
        list.moment(span.0),
        list.moment(span.1),
        list.length(usage.work),
        list.length(usage.setups),
        list.length(usage.idle),
        list.length(usage.closed),
        Value::Count((100.0 * usage.utilisation()).round() as i64),
        Value::Empty,
        Value::Empty,
    ])
}
