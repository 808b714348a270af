//! Writes `shopfront-instance/1`, an operation a line, leaving out what has its default.

use alloc::vec::Vec;
use std::io::Write;

use super::INSTANCE_FORMAT;
use super::date::Date;
use super::output::{LIST, NEXT_LINE, OBJECT, Output};
use crate::model::{Instance, Job, Machine, MachineId, Need, Operation, Resource, ResourceId, Time, Transfer};
use crate::{Result, fallible};

/// What puts a member of a machine or a resource on a line of its own.
const BELOW: &str = ",\n     ";

/// Two families, and the ticks between them.
type Changeover<'a> = (&'a str, &'a str, Time);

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

    let most_setups = instance.machines().map(|machine| machine.setups().len().max(machine.forbidden().len())).max();
    let mut setups = fallible::with_capacity(most_setups.unwrap_or(0))?;
    let lines = ["[\n    ", ",\n    ", "\n  ]"];
    if instance.resources().len() > 0 {
        out.key(NEXT_LINE, "resources").join(lines, instance.resources(), resource);
    }
    out.key(NEXT_LINE, "machines")
        .join(lines, instance.machines(), |out, each| machine(out, instance, each, &mut setups));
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

fn calendar(
    out: &mut Output,
    shifts: Option<(Time, &[(Time, Time)])>,
    overtime: &[(Time, Time)],
    downtime: &[(Time, Time)],
) {
    if let Some((period, open)) = shifts {
        spans(out.key(BELOW, "shifts").key("{", "period").number(period).key(", ", "open"), open).raw("}");
    }
    for (key, list) in [("overtime", overtime), ("downtime", downtime)] {
        if !list.is_empty() {
            spans(out.key(BELOW, key), list);
        }
    }
}

/// Writes a member that lists resources by name, unless there are none.
pub(super) fn resources(out: &mut Output, instance: &Instance, separator: &str, key: &str, list: &[ResourceId]) {
    if !list.is_empty() {
        out.key(separator, key)
            .join(LIST, list, |out, &id| out.string(instance.resource(id).map_or("", Resource::name)));
    }
}

fn needs<'i>(
    out: &mut Output,
    instance: &Instance,
    separator: &str,
    key: &str,
    list: impl ExactSizeIterator<Item = Need<'i>>,
) {
    if list.len() > 0 {
        out.key(separator, key).join(LIST, list, |out, need| {
            resources(out, instance, "{", "from", need.from());
            number(out, ", ", "amount", unless(need.amount(), 1));
            out.raw("}")
        });
    }
}

fn resource<'o, 's>(out: &'o mut Output<'s>, resource: Resource) -> &'o mut Output<'s> {
    out.key("{", "name").string(resource.name());
    number(out, ", ", "capacity", unless(resource.capacity(), 1));
    calendar(out, resource.shifts(), resource.overtime(), resource.downtime());
    out.raw("}")
}

fn machine<'o, 's, 'i>(
    out: &'o mut Output<'s>,
    instance: &Instance,
    machine: Machine<'i>,
    setups: &mut Vec<Changeover<'i>>,
) -> &'o mut Output<'s> {
    out.key("{", "name").string(machine.name());
    number(out, ", ", "ready", machine.ready());
    text(out, ", ", "initial_family", machine.initial_family());
    number(out, ", ", "rate", unless(machine.rate(), 1));
    if machine.is_unlimited() {
        out.key(", ", "unlimited").raw("true");
    }
    number(out, ", ", "batch", machine.batch());
    calendar(out, machine.shifts(), machine.overtime(), machine.downtime());
    needs(out, instance, BELOW, "needs", machine.needs());
    needs(out, instance, BELOW, "setup_needs", machine.setup_needs());
    changeovers(out, "setups", setups, machine.setups(), |out, row| {
        out.join(OBJECT, row, |out, &(_, to, duration)| out.key("", to).number(duration))
    });
    changeovers(out, "forbidden", setups, machine.forbidden().map(|(from, to)| (from, to, 0)), |out, row| {
        out.join(LIST, row, |out, &(_, to, _)| out.string(to))
    });
    out.raw("}")
}

/// Writes a member with a line for each family that `entries` lead from, unless there are none. `room` holds them all.
fn changeovers<'i, 's>(
    out: &mut Output<'s>,
    key: &str,
    room: &mut Vec<Changeover<'i>>,
    entries: impl Iterator<Item = Changeover<'i>>,
    write_row: impl for<'o> Fn(&'o mut Output<'s>, &[Changeover<'i>]) -> &'o mut Output<'s>,
) {
    room.clear();
    room.extend(entries);
    // By name, with F9 before F10, so that the text does not depend on the order in which families were met.
    room.sort_unstable_by_key(|&(from, to, _)| (from.len(), from, to.len(), to));
    if !room.is_empty() {
        let rows = room.chunk_by(|left, right| left.0 == right.0);
        out.key(BELOW, key)
            .join(["{\n       ", ",\n       ", "}"], rows, |out, row| write_row(out.key("", row[0].0), row));
    }
}

fn job<'o, 's>(out: &'o mut Output<'s>, instance: &Instance, job: Job) -> &'o mut Output<'s> {
    out.key("{", "name").string(job.name());
    number(out, ", ", "release", unless(job.release(), 0));
    number(out, ", ", "due", job.due());
    number(out, ", ", "deadline", job.deadline());
    number(out, ", ", "weight", unless(job.weight(), 1));
    text(out, ", ", "agent", job.agent());
    text(out, ", ", "family", job.family());
    let lines = ["[\n      ", ",\n      ", "]}"];
    out.key(", ", "operations").join(lines, job.operations(), |out, each| operation(out, instance, each))
}

fn operation<'o, 's>(out: &'o mut Output<'s>, instance: &Instance, operation: Operation) -> &'o mut Output<'s> {
    let name = |machine: MachineId| instance.machine(machine).map_or("", Machine::name);
    out.raw("{");
    for (key, value) in [("id", operation.external_id()), ("name", operation.name())] {
        if let Some(value) = value {
            out.key("", key).string(value).raw(", ");
        }
    }
    out.key("", "durations");
    out.join(OBJECT, operation.durations(), |out, &(machine, duration)| out.key("", name(machine)).number(duration));
    text(out, ", ", "family", operation.family().filter(|&family| Some(family) != operation.job().family()));
    number(out, ", ", "lag", unless(operation.lag(), 0));
    number(out, ", ", "lots", unless(operation.lots(), 1));
    number(out, ", ", "max_wait", operation.max_wait());
    number(out, ", ", "size", unless(operation.size(), 1));
    if !operation.is_pausable() {
        out.key(", ", "pausable").raw("false");
    }
    number(out, ", ", "release", operation.release());
    number(out, ", ", "deadline", operation.deadline());
    if !operation.after().is_empty() {
        out.key(", ", "after")
            .join(LIST, operation.after(), |out, &part| out.string(instance.job(part).map_or("", Job::name)));
    }
    needs(out, instance, ", ", "needs", operation.needs());
    if let Some(planned) = operation.planned() {
        out.key(", ", "planned")
            .key("{", "machine")
            .string(name(planned.machine))
            .key(", ", "start")
            .number(planned.start);
        resources(out, instance, ", ", "resources", operation.planned_resources());
        out.raw(if planned.frozen { ", \"frozen\": true}" } else { "}" });
    }
    if let Some(fixed) = operation.fixed() {
        out.key(", ", "fixed").key("{", "machine").string(name(fixed.machine)).key(", ", "start").number(fixed.start);
        number(out, ", ", "end", fixed.end);
        resources(out, instance, ", ", "resources", operation.fixed_resources());
        out.raw("}");
    }
    out.raw("}")
}
