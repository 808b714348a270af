//! The calls that change a builder or a configuration.

use std::ffi::CString;

use shopfront::{Algorithm, Parameter, ParameterKind};
use shopfront_c::*;

use crate::dice::{Dice, OBJECTIVES};

pub fn edit_builder(
    builder: Option<&mut shopfront_builder>,
    dice: &mut Dice,
    error: Option<&mut shopfront_error>,
) -> i32 {
    let (call, index) = (dice.below(34), dice.index());
    match call {
        0 => shopfront_builder_set_shop(builder, index as i32, error),
        1 => shopfront_builder_set_transfer(builder, index as i32, error),
        2 => shopfront_builder_set_now(builder, dice.time(), error),
        3 => shopfront_builder_set_time_unit(builder, [1, 60, 7][dice.below(3)], dice.time(), error),
        4 => shopfront_builder_set_origin(builder, dice.time(), error),
        5 => shopfront_builder_add_machine(builder, dice.name(), None, error),
        6 => {
            let (period, open) =
                (dice.time(), dice.several(4, |dice| shopfront_span { start: dice.time(), end: dice.time() }));
            // SAFETY: the array comes with its length.
            unsafe { shopfront_builder_set_shifts(builder, index, period, open.as_ptr(), open.len() as u32, error) }
        }
        7 => shopfront_builder_add_downtime(builder, index, dice.time(), dice.time(), error),
        8 => shopfront_builder_set_setup(builder, index, dice.name(), dice.name(), dice.time(), error),
        9 => shopfront_builder_set_ready(builder, index, dice.time(), error),
        10 => shopfront_builder_set_initial_family(builder, index, dice.name(), error),
        11 => shopfront_builder_add_job(builder, dice.name(), None, error),
        12 => shopfront_builder_set_release(builder, index, dice.time(), error),
        13 => shopfront_builder_set_due(builder, index, dice.time(), error),
        14 => shopfront_builder_set_weight(builder, index, dice.time(), error),
        15 => shopfront_builder_set_agent(builder, index, dice.name(), error),
        16 => shopfront_builder_set_job_family(builder, index, dice.name(), error),
        17 => shopfront_builder_set_operation_name(builder, index, dice.name(), error),
        18 => shopfront_builder_set_operation_family(builder, index, dice.name(), error),
        19 => shopfront_builder_set_lag(builder, index, dice.time(), error),
        20 => shopfront_builder_set_pausable(builder, index, dice.below(3) as i32, error),
        21 => shopfront_builder_set_fixed(
            builder,
            index,
            dice.index(),
            dice.time(),
            dice.several(2, Dice::time).first(),
            error,
        ),
        24..30 => edit_terms(builder, index, dice, error),
        30.. => edit_processes(builder, index, dice, error),
        _ => {
            let (machines, times): (Vec<_>, Vec<_>) =
                dice.several(4, |dice| (dice.index(), dice.time())).into_iter().unzip();
            let count = machines.len() as u32;
            // SAFETY: both arrays have that length.
            unsafe {
                shopfront_builder_add_operation(builder, index, machines.as_ptr(), times.as_ptr(), count, None, error)
            }
        }
    }
}

/// Dates, assemblies and resources.
fn edit_terms(
    builder: Option<&mut shopfront_builder>,
    index: u32,
    dice: &mut Dice,
    error: Option<&mut shopfront_error>,
) -> i32 {
    let list = dice.several(4, Dice::index);
    let count = list.len() as u32;
    let time = dice.time();
    let shift = shopfront_span { start: dice.time(), end: dice.time() };
    // SAFETY: the arrays come with their lengths.
    unsafe {
        match dice.below(15) {
            0 => shopfront_builder_add_overtime(builder, index, shift.start, shift.end, error),
            1 => shopfront_builder_set_rate(builder, index, time, error),
            2 => shopfront_builder_set_deadline(builder, index, time, error),
            3 => shopfront_builder_set_operation_deadline(builder, index, time, error),
            4 => shopfront_builder_set_operation_release(builder, index, time, error),
            5 => shopfront_builder_add_after(builder, index, dice.index(), error),
            6 => shopfront_builder_add_resource(builder, dice.name(), None, error),
            7 => shopfront_builder_set_capacity(builder, index, time, error),
            8 => shopfront_builder_set_resource_shifts(builder, index, time, &shift, 1, error),
            9 => shopfront_builder_add_resource_overtime(builder, index, shift.start, shift.end, error),
            10 => shopfront_builder_add_resource_downtime(builder, index, shift.start, shift.end, error),
            11 => shopfront_builder_add_machine_need(builder, index, list.as_ptr(), count, time, error),
            12 => shopfront_builder_add_setup_need(builder, index, list.as_ptr(), count, time, error),
            13 => shopfront_builder_add_operation_need(builder, index, list.as_ptr(), count, time, error),
            _ => shopfront_builder_set_fixed_resources(builder, index, list.as_ptr(), count, error),
        }
    }
}

/// Processes, ids and old places.
fn edit_processes(
    builder: Option<&mut shopfront_builder>,
    index: u32,
    dice: &mut Dice,
    error: Option<&mut shopfront_error>,
) -> i32 {
    match dice.below(9) {
        0 => shopfront_builder_set_lots(builder, index, dice.time(), error),
        1 => shopfront_builder_set_max_wait(builder, index, dice.time(), error),
        2 => shopfront_builder_set_unlimited(builder, index, dice.below(3) as i32, error),
        3 => shopfront_builder_set_batch(builder, index, dice.time(), error),
        4 => shopfront_builder_set_size(builder, index, dice.time(), error),
        5 => shopfront_builder_add_forbidden(builder, index, dice.name(), dice.name(), error),
        6 => shopfront_builder_set_external_id(builder, index, dice.name(), error),
        7 => shopfront_builder_set_planned(builder, index, dice.index(), dice.time(), dice.below(3) as i32, error),
        _ => {
            let held = dice.several(4, Dice::index);
            // SAFETY: the array comes with its length.
            unsafe { shopfront_builder_set_planned_resources(builder, index, held.as_ptr(), held.len() as u32, error) }
        }
    }
}

pub fn edit_config(config: Option<&mut shopfront_config>, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
    let text = |text: &str| CString::new(text).unwrap();
    let algorithm = Algorithm::all().nth(dice.below(Algorithm::all().count())).unwrap();
    match dice.below(4) {
        0 => {
            let objectives = dice.several(6, |dice| dice.text(OBJECTIVES));
            // SAFETY: the array comes with its length.
            unsafe { shopfront_config_set_objectives(config, objectives.as_ptr(), objectives.len() as u32, error) }
        }
        1 => shopfront_config_set_limit(config, dice.text(OBJECTIVES), dice.time(), error),
        2 => shopfront_config_set_algorithm(config, text(algorithm.name()).as_c_str().into(), error),
        _ => {
            let all: Vec<_> = Parameter::common().iter().chain(algorithm.parameters()).collect();
            let parameter = all[dice.below(all.len())];
            let value = match (parameter.name(), parameter.kind(), parameter.range()) {
                ("threads" | "memory-limit", ..) => dice.below(3).to_string(),
                (_, ParameterKind::Choice(words), _) => words[dice.below(words.len())].into(),
                (_, _, Some((least, most))) if dice.below(2) == 0 => [least, most][dice.below(2)].to_string(),
                _ => dice.time().to_string(),
            };
            shopfront_config_set(
                config,
                text(parameter.name()).as_c_str().into(),
                text(&value).as_c_str().into(),
                error,
            )
        }
    }
}
