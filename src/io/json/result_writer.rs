//! Writes `shopfront-result/1`, one schedule at a time.

use std::io::Write;

use super::output::{LIST, NEXT_LINE, OBJECT, Output};
use super::{Input, RESULT_FORMAT};
use crate::error::ensure;
use crate::model::{Instance, Placement};
use crate::{Engine, Result};

/// Writes an engine's front with its schedules, and all that is needed to check it and to find it again.
///
/// It buffers for itself and allocates nothing. The engine must have been stepped, and can go on afterwards.
pub fn write_result(engine: &mut Engine, input: &Input, mut sink: impl Write) -> Result<()> {
    write(engine, input, &mut Output::new(&mut sink))
}

fn write(engine: &mut Engine, input: &Input, out: &mut Output) -> Result<()> {
    let (instance, points) = (engine.instance().clone(), engine.front().len());
    ensure!(points > 0, WrongState, "there is no result before the first step");
    header(engine, input, out)?;
    for index in 0..points {
        out.raw(if index == 0 { "\n    " } else { ",\n    " }).key("{", "values");
        out.join(LIST, engine.point(index).unwrap_or_default(), |out, &value| out.number(value));
        let (lines, schedule) = (["[\n      ", ",\n      ", "]}"], engine.schedule(index).unwrap_or_default());
        if out.key(", ", "operations").join(lines, schedule, |out, each| row(out, &instance, each)).has_failed() {
            break;
        }
    }
    out.raw("\n  ]\n}\n").flush()
}

fn header(engine: &Engine, input: &Input, out: &mut Output) -> Result<()> {
    let (config, statistics) = (engine.config(), engine.statistics());
    out.key("{\n  ", "format").string(RESULT_FORMAT);
    out.key(NEXT_LINE, "version").string(env!("CARGO_PKG_VERSION"));
    out.key(NEXT_LINE, "shop").string(engine.instance().shop().name());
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
    out.key(NEXT_LINE, "archive_full").shown(&statistics.archive_was_full);
    out.key(NEXT_LINE, "front").raw("[");
    Ok(())
}

fn row<'o, 's>(out: &'o mut Output<'s>, instance: &Instance, placement: &Placement) -> &'o mut Output<'s> {
    let plant = instance.plant();
    let operation = &plant.operations[placement.operation.index()];
    out.raw("{\"job\": ").string(plant.job_names.get(operation.job.0));
    out.raw(", \"step\": ").number(i64::from(operation.step) + 1);
    out.raw(", \"machine\": ").string(plant.machine_names.get(placement.machine.0));
    out.raw(", \"start\": ").number(placement.start).raw(", \"end\": ").number(placement.end).raw("}")
}
