//! The sheets of an instance that are about its machines and its settings.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::book::Book;
use super::layout::{Value, on_the_clock};
use crate::io::sheet::Clock;
use crate::io::sheet::tables::OWN_COLUMNS;
use crate::io::sheet::value::{DAY, date, text};
use crate::{Instance, Machine, Result, Time, Transfer};

const WEEKDAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];

pub fn add_sheets<'a>(
    book: &mut Book,
    instance: &'a Instance,
    exact_names: bool,
    own_columns: &[String],
) -> Result<()> {
    let (clock, machines) = (Clock::new(instance), instance.machines());
    let moment = move |tick| Value::exact_moment(clock, tick);
    let row = |machine: Machine<'a>| {
        [
            machine.name().into(),
            machine.ready().map(moment).into(),
            machine.initial_family().into(),
            (machine.rate() != 1).then(|| Value::Count(machine.rate())).into(),
            machine.is_unlimited().then_some("yes").into(),
            machine.batch().map(Value::Count).into(),
        ]
    };
    book.table(
        "Machines",
        &["Machine", "Ready", "Initial family", "Cost per tick?", "Unlimited?", "Batch capacity?"],
        machines.clone().map(row),
    )?;

    let shifts = machines.clone().flat_map(|machine| shift_rows(clock, machine.name(), machine.shifts()));
    book.table("Shifts", &["Machine", "Days", "From", "To", "Period?"], shifts)?;

    let downtime = |machine: Machine<'a>| {
        machine.downtime().iter().map(move |span| [machine.name().into(), moment(span.0), moment(span.1)])
    };
    book.table("Downtime", &["Machine", "From", "To"], machines.clone().flat_map(downtime))?;

    let alike = machines
        .clone()
        .zip(machines.clone().skip(1))
        .all(|(one, next)| one.setups().eq(next.setups()) && one.forbidden().eq(next.forbidden()));
    let common = alike && machines.len() > 1 && machines.clone().all(|machine| text::fold(machine.name()) != "all");
    let setups = machines.take(if common { 1 } else { usize::MAX }).flat_map(move |machine| {
        let name = if common { "all" } else { machine.name() };
        let mut forbidden: BTreeSet<_> = machine.forbidden().collect();
        let both: BTreeSet<_> =
            machine.setups().map(|(from, to, _)| (from, to)).filter(|pair| forbidden.remove(pair)).collect();
        let timed = machine
            .setups()
            .map(move |(from, to, ticks)| (from, to, Value::exact_length(clock, ticks), both.contains(&(from, to))));
        let untimed = machine
            .forbidden()
            .filter(move |pair| forbidden.contains(pair))
            .map(|(from, to)| (from, to, Value::Empty, true));
        timed.chain(untimed).map(move |(from, to, time, is_forbidden)| {
            [name.into(), from.into(), to.into(), time, is_forbidden.then_some("yes").into()]
        })
    });
    book.table("Setups", &["Machine", "From", "To", "Setup", "Forbidden?"], setups)?;

    let mut settings: Vec<[Value<'_>; 2]> = alloc::vec![
        ["Time unit".into(), instance.time_unit().map(|unit| unit.name()).into()],
        ["Origin".into(), instance.origin().and_then(date::spell).into()],
        ["Now".into(), (instance.now() != 0).then(|| moment(instance.now())).into()],
        ["Shop".into(), instance.requested_shop().map(|shop| shop.name()).into()],
        ["Transfer".into(), (instance.transfer() != Transfer::Buffered).then(|| instance.transfer().name()).into()],
        ["Ticks per unit".into(), (clock.ticks_per_unit != 1).then_some(Value::Count(clock.ticks_per_unit)).into()],
    ];
    settings.extend(exact_names.then(|| ["Names".into(), "exact".into()]));
    settings.extend((!own_columns.is_empty()).then(|| [OWN_COLUMNS.into(), own_columns.join(" | ").into()]));
    book.table("Settings", &["Setting", "Value"], settings.iter())?;
    Ok(())
}

/// A period and its open spans.
type Shifts<'a> = (Time, &'a [(Time, Time)]);

/// The rows of a machine's or a resource's shifts: its name, the days, from, to and the period.
pub fn shift_rows<'a>(clock: Clock, name: &'a str, shifts: Option<Shifts<'_>>) -> Vec<[Value<'a>; 5]> {
    shifts
        .map_or_else(Vec::new, |shifts| wall_shifts(clock, name, shifts).unwrap_or_else(|| spans(clock, name, shifts)))
}

/// Shifts as spans of their period.
fn spans<'a>(clock: Clock, name: &'a str, (period, open): Shifts<'_>) -> Vec<[Value<'a>; 5]> {
    let row = |[from, to]: [Value<'a>; 2]| [name.into(), Value::Empty, from, to, Value::exact(clock, period)];
    let spans = open.iter().map(|&(start, end)| [start, end].map(|tick| Value::exact(clock, tick)));
    spans.chain(open.is_empty().then(Default::default)).map(row).collect()
}

/// Shifts as days and times of day, if they are daily or weekly and each fits in a day.
fn wall_shifts<'a>(clock: Clock, name: &'a str, shifts: Shifts<'_>) -> Option<Vec<[Value<'a>; 5]>> {
    let seconds = |ticks: Time| clock.length(ticks)?.exact();
    let (period, open) = Some(shifts).filter(|(_, open)| !open.is_empty())?;
    let period = seconds(period).filter(|&period| period == DAY || (period == 7 * DAY && clock.origin.is_some()))?;
    // Each run is one shift on consecutive days: its start in the week, its length, and its count of days.
    let mut runs: Vec<(i64, i64, i64)> = Vec::new();
    for &(start, end) in open {
        let length = seconds(end - start).filter(|length| (1..=DAY).contains(length))?;
        let start = (seconds(start)? + clock.origin.map_or(0, date::into_week)) % period;
        match runs.last_mut() {
            Some(run) if (run.0 + run.2 * DAY, run.1) == (start, length) => run.2 += 1,
            _ => runs.push((start, length, 1)),
        }
    }
    let row = |(start, length, count): (i64, i64, i64)| {
        let [first, last] = [0, count - 1].map(|later| WEEKDAYS[(start / DAY + later) as usize]);
        let days = (period > DAY).then(|| if count == 1 { String::from(first) } else { format!("{first}-{last}") });
        let end = (start + length - 1) % DAY + 1;
        [name.into(), days.into(), on_the_clock(start % DAY).into(), on_the_clock(end).into(), Value::Empty]
    };
    Some(runs.into_iter().map(row).collect())
}
