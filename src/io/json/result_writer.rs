//! Writes `shopfront-result/1`, one schedule at a time.

use std::io::Write;

use super::date::Date;
use super::instance_writer::resources;
use super::output::{LIST, NEXT_LINE, OBJECT, Output};
use super::{Input, RESULT_FORMAT};
use crate::error::ensure;
use crate::model::{Instance, Machine, Placement, Plan, Time};
use crate::{Engine, Error, Result};

/// Counting forbidden changeovers without memory takes quadratic time, which is a blink up to so many operations.
const MOST_WITHOUT_CHECKER: usize = 2_000;

/// Writes an engine's front with its schedules, and all that is needed to check it and to find it again.
///
/// It buffers for itself, and allocates only for a large plant with forbidden changeovers. The engine must have been
/// stepped, and can go on afterwards.
pub fn write_result(engine: &mut Engine, input: &Input, mut sink: impl Write) -> Result<()> {
    write(engine, input, &mut Output::new(&mut sink))
}

/// Writes one plan as a result without values, which can be checked, replanned and started from.
///
/// It buffers and allocates as [`write_result`] does.
pub fn write_plan(plan: &Plan, mut sink: impl Write) -> Result<()> {
    let out = &mut Output::new(&mut sink);
    out.key("{\n  ", "format").string(RESULT_FORMAT);
    out.key(NEXT_LINE, "shop").string(plan.instance().shop().name());
    time_scale(plan.instance(), out);
    overrun(plan, out);
    operations(out.key(NEXT_LINE, "front").raw("[\n    {"), plan).raw("\n  ]\n}\n").flush()
}

fn write(engine: &mut Engine, input: &Input, out: &mut Output) -> Result<()> {
    let points = engine.points();
    ensure!(points > 0, WrongState, "there is no result before the first step");
    header(engine, input, out)?;
    // All points have the same overrun.
    overrun(engine.plan(0).ok_or(Error::OUT_OF_MEMORY)?, out);
    out.key(NEXT_LINE, "front").raw("[");
    for index in 0..points {
        out.raw(if index == 0 { "\n    " } else { ",\n    " }).key("{", "values");
        out.join(LIST, engine.point(index).unwrap_or_default(), |out, &value| out.number(value));
        // Only a plan that is started late can fail to be read.
        if operations(out.raw(", "), engine.plan(index).ok_or(Error::OUT_OF_MEMORY)?).has_failed() {
            break;
        }
    }
    out.raw("\n  ]\n}\n").flush()
}

fn overrun(plan: &Plan, out: &mut Output) {
    let instance = plan.instance();
    let is_slow_by_jobs = instance.operations().len() > MOST_WITHOUT_CHECKER
        && instance.machines().any(|machine| machine.forbidden().len() > 0);
    let checked = if is_slow_by_jobs { plan.check().ok() } else { None };
    let by_jobs = || instance.jobs().map(|job| plan.overrun(job.id())).fold(0, Time::saturating_add);
    let ticks = checked.map_or_else(by_jobs, |checked| checked.overrun());
    if ticks > 0 {
        out.key(NEXT_LINE, "overrun").number(ticks);
    }
}

/// Always gives the ticks, by which a reader tells this from a result that records nothing.
fn time_scale(instance: &Instance, out: &mut Output) {
    if let Some(unit) = instance.time_unit() {
        out.key(NEXT_LINE, "time_unit").string(unit.name());
    }
    out.key(NEXT_LINE, "ticks_per_unit").number(instance.ticks_per_unit());
    if let Some(origin) = instance.origin() {
        out.key(NEXT_LINE, "origin").quoted(&Date(origin));
    }
}

fn header(engine: &Engine, input: &Input, out: &mut Output) -> Result<()> {
    let (config, statistics) = (engine.config(), engine.statistics());
    out.key("{\n  ", "format").string(RESULT_FORMAT);
    out.key(NEXT_LINE, "version").string(env!("CARGO_PKG_VERSION"));
    out.key(NEXT_LINE, "shop").string(engine.instance().shop().name());
    time_scale(engine.instance(), out);
    if let Some(due) = input.due {
        out.key(NEXT_LINE, "due").number(due);
    }
    if !input.options.is_empty() {
        out.key(NEXT_LINE, "input").join(OBJECT, &input.options, |out, (name, text)| out.key("", name).string(text));
    }
    out.key(NEXT_LINE, "algorithm").string(config.algorithm().name());
    for name in ["seed", "threads"] {
        out.key(NEXT_LINE, name).shown(&config.get(name)?);
    }
    out.key(NEXT_LINE, "evaluations").shown(&statistics.evaluations);
    out.key(NEXT_LINE, "parameters").join(OBJECT, config.parameters(), |out, (parameter, value)| {
        out.key("", parameter.name());
        if value.as_choice().is_some() { out.quoted(&value) } else { out.shown(&value) }
    });
    out.key(NEXT_LINE, "objectives").join(LIST, config.objectives(), |out, objective| out.quoted(objective));
    out.key(NEXT_LINE, "limits");
    out.join(OBJECT, config.limits(), |out, (value, most)| out.quoted(value).raw(": ").number(*most));
    out.key(NEXT_LINE, "within_limits").shown(&statistics.within_limits);
    if !engine.bounds().is_empty() {
        out.key(NEXT_LINE, "bounds").join(LIST, engine.bounds(), |out, bound| out.number(*bound));
    }
    out.key(NEXT_LINE, "archive_full").shown(&statistics.archive_was_full);
    if let Some(row) = input.picked {
        out.key(NEXT_LINE, "picked").shown(&row);
    }
    Ok(())
}

/// The last member of a point.
fn operations<'o, 's>(out: &'o mut Output<'s>, plan: &Plan) -> &'o mut Output<'s> {
    let lines = ["[\n      ", ",\n      ", "]}"];
    out.key("", "operations").join(lines, plan.placements(), |out, placement| row(out, plan, placement))
}

fn row<'o, 's>(out: &'o mut Output<'s>, plan: &Plan, placement: &Placement) -> &'o mut Output<'s> {
    let instance = plan.instance();
    let plant = instance.plant();
    let operation = &plant.operations[placement.operation.index()];
    out.raw("{\"job\": ").string(plant.job_names.get(operation.job.0));
    out.raw(", \"step\": ").number(i64::from(operation.step) + 1);
    if let Some(id) = plant.external_id(placement.operation) {
        out.raw(", \"id\": ").string(id);
    }
    out.raw(", \"machine\": ").string(instance.machine(placement.machine).map_or("", Machine::name));
    out.raw(", \"start\": ").number(placement.start).raw(", \"end\": ").number(placement.end);
    resources(out, instance, ", ", "resources", plan.resources(placement.operation));
    if let Some((start, end)) = plan.setup(placement.operation) {
        out.raw(", \"setup\": {\"start\": ").number(start).raw(", \"end\": ").number(end);
        resources(out, instance, ", ", "resources", plan.setup_resources(placement.operation));
        out.raw("}");
    }
    out.raw("}")
}
