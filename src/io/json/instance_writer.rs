//! Writes `shopfront-instance/1`, an operation a line, leaving out what has its default.

use alloc::vec::Vec;
use std::io::Write;

use super::INSTANCE_FORMAT;
use super::date::Date;
use super::output::{LIST, NEXT_LINE, OBJECT, Output};
use crate::model::{Instance, Job, Machine, MachineId, Operation, Time, Transfer};
use crate::{Result, fallible};

/// Writes an instance so that [`read_instance`](super::read_instance) gives it back. It buffers for itself.
pub fn write_instance(instance: &Instance, mut sink: impl Write) -> Result<()> {
    write(instance, &mut Output::new(&mut sink))
}

fn write(instance: &Instance, out: &mut Output) -> Result<()> {
    out.key("{\n  ", "format").string(INSTANCE_FORMAT);
    let transfer = Some(instance.transfer()).filter(|&transfer| transfer != Transfer::default());
    text(out, NEXT_LINE, "shop", instance.requested_shop().map(|shop| shop.name()));
    text(out, NEXT_LINE, "transfer", transfer.map(Transfer::name));
    text(out, NEXT_LINE, "time_unit", instance.time_unit().map(|unit| unit.name()));
    number(out, NEXT_LINE, "ticks_per_unit", unless(instance.ticks_per_unit(), 1));
    if let Some(origin) = instance.origin() {
        out.key(NEXT_LINE, "origin").quoted(&Date(origin));
    }
    number(out, NEXT_LINE, "now", unless(instance.now(), 0));

    let most_setups = instance.machines().map(|machine| machine.setups().len()).max();
    let mut setups = fallible::with_capacity(most_setups.unwrap_or(0))?;
    let lines = ["[\n    ", ",\n    ", "\n  ]"];
    out.key(NEXT_LINE, "machines").join(lines, instance.machines(), |out, each| machine(out, each, &mut setups));
    out.key(NEXT_LINE, "jobs").join(lines, instance.jobs(), |out, each| job(out, instance, each));
    out.raw("\n}\n").flush()
}

fn unless(value: i64, default: i64) -> Option<i64> {
    (value != default).then_some(value)
}

fn number(out: &mut Output, separator: &str, key: &str, value: Option<i64>) {
    if let Some(value) = value {
        out.key(separator, key).number(value);
    }
}

fn text(out: &mut Output, separator: &str, key: &str, value: Option<&str>) {
    if let Some(value) = value {
        out.key(separator, key).string(value);
    }
}

fn spans<'o, 's>(out: &'o mut Output<'s>, spans: &[(Time, Time)]) -> &'o mut Output<'s> {
    out.join(LIST, spans, |out, &(start, end)| out.join(LIST, [start, end], Output::number))
}

fn machine<'o, 's, 'i>(
    out: &'o mut Output<'s>,
    machine: Machine<'i>,
    setups: &mut Vec<(&'i str, &'i str, Time)>,
) -> &'o mut Output<'s> {
    const BELOW: &str = ",\n     ";
    out.key("{", "name").string(machine.name());
    number(out, ", ", "ready", machine.ready());
    text(out, ", ", "initial_family", machine.initial_family());
    if let Some((period, open)) = machine.shifts() {
        spans(out.key(BELOW, "shifts").key("{", "period").number(period).key(", ", "open"), open).raw("}");
    }
    if !machine.downtime().is_empty() {
        spans(out.key(BELOW, "downtime"), machine.downtime());
    }
    setups.clear();
    setups.extend(machine.setups());
    // By name, with F9 before F10, so that the text does not depend on the order in which families were met.
    setups.sort_unstable_by_key(|&(from, to, _)| (from.len(), from, to.len(), to));
    if !setups.is_empty() {
        let rows = setups.chunk_by(|left, right| left.0 == right.0);
        out.key(BELOW, "setups").join(["{\n       ", ",\n       ", "}"], rows, |out, row| {
            out.key("", row[0].0).join(OBJECT, row, |out, &(_, to, duration)| out.key("", to).number(duration))
        });
    }
    out.raw("}")
}

fn job<'o, 's>(out: &'o mut Output<'s>, instance: &Instance, job: Job) -> &'o mut Output<'s> {
    out.key("{", "name").string(job.name());
    number(out, ", ", "release", unless(job.release(), 0));
    number(out, ", ", "due", job.due());
    number(out, ", ", "weight", unless(job.weight(), 1));
    text(out, ", ", "agent", job.agent());
    text(out, ", ", "family", job.family());
    let lines = ["[\n      ", ",\n      ", "]}"];
    out.key(", ", "operations").join(lines, job.operations(), |out, each| operation(out, instance, each))
}

fn operation<'o, 's>(out: &'o mut Output<'s>, instance: &Instance, operation: Operation) -> &'o mut Output<'s> {
    let name = |machine: MachineId| instance.machine(machine).map_or("", Machine::name);
    text(out, "{", "name", operation.name());
    out.key(if operation.name().is_some() { ", " } else { "{" }, "durations");
    out.join(OBJECT, operation.durations(), |out, &(machine, duration)| out.key("", name(machine)).number(duration));
    text(out, ", ", "family", operation.family().filter(|&family| Some(family) != operation.job().family()));
    number(out, ", ", "lag", unless(operation.lag(), 0));
    if !operation.is_pausable() {
        out.key(", ", "pausable").raw("false");
    }
    if let Some(fixed) = operation.fixed() {
        out.key(", ", "fixed").key("{", "machine").string(name(fixed.machine)).key(", ", "start").number(fixed.start);
        number(out, ", ", "end", fixed.end);
        out.raw("}");
    }
    out.raw("}")
}
