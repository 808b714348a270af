//! What to minimise, and how.

use alloc::boxed::Box;
use core::ffi::c_char;
use core::fmt::Write;

use arrayvec::ArrayString;
use shopfront::{Config, Objective};

use crate::algorithm::index_of;
use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::input::{Text, array, gather, required};
use crate::output::{Buffer, answer, handle};
use crate::status::shopfront_error;

/// # Configuring a search
///
/// The objectives, limits, algorithm and parameters of an engine.
pub struct shopfront_config(pub(crate) Config);

fn edit(
    config: Option<&mut shopfront_config>,
    error: Option<&mut shopfront_error>,
    change: impl FnOnce(&mut Config) -> Outcome,
) -> i32 {
    attempt(error, || change(&mut required(config, "config")?.0))
}

/// # Configuring a search
///
/// Makes the default configuration: the algorithm "auto", seed 1, one thread, no limits, and makespan with tardiness
/// (or with flowtime, when no job has a due date).
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_new(
    config: Option<&mut *mut shopfront_config>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || answer(config, "config", || handle(shopfront_config(Config::new()))))
}

/// Frees a configuration.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_free(config: Option<Box<shopfront_config>>) {
    free(config);
}

/// Sets the one to four values to minimise, from "makespan", "flowtime", "weighted-flowtime", "tardiness",
/// "weighted-tardiness", "max-tardiness", "tardy-jobs", "deviation", "setup-time", "cost", "max-workload" and "moves".
/// NAME@AGENT counts only that agent's jobs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_config_set_objectives(
    config: Option<&mut shopfront_config>,
    objectives: *const Text<'_>,
    count: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(config, error, |config| {
        // SAFETY: the pointer rule.
        let names = unsafe { array(objectives, count, "objectives") }?;
        let objectives = gather(names.iter().map(|name| Ok(name.get("an objective")?.parse::<Objective>()?)))?;
        Ok(config.set_objectives(&objectives)?)
    })
}

/// Keeps only schedules whose `value`, named like an objective, is at most `most`. It replaces an earlier limit on
/// that value. Objectives and other limited values together number at most four.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_set_limit(
    config: Option<&mut shopfront_config>,
    value: Text<'_>,
    most: i64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(config, error, |config| Ok(config.set_limit(value.get("value")?.parse()?, most)?))
}

/// Chooses the algorithm. Choose it before setting its parameters: those of another algorithm are forgotten.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_set_algorithm(
    config: Option<&mut shopfront_config>,
    name: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(config, error, |config| Ok(config.set_algorithm(name.get("name")?)?))
}

/// Sets a parameter from its text, such as "threads" to "4". A real is written with a point in every locale. A bad
/// value is refused, never clamped.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_set(
    config: Option<&mut shopfront_config>,
    name: Text<'_>,
    value: Text<'_>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(config, error, |config| Ok(config.set(name.get("name")?, value.get("value")?)?))
}

/// Sets a parameter to a whole number, such as "seed" to 7.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_set_integer(
    config: Option<&mut shopfront_config>,
    name: Text<'_>,
    value: u64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    edit(config, error, |config| {
        let mut digits = ArrayString::<20>::new();
        write!(digits, "{value}").map_err(|_| Fault::INTERNAL)?;
        Ok(config.set(name.get("name")?, &digits)?)
    })
}

/// Reads a parameter's value, as the text that sets it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_config_get(
    config: Option<&shopfront_config>,
    name: Text<'_>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| {
        let (config, name) = (&required(config, "config")?.0, name.get("name")?);
        let found = config.parameters().find(|(parameter, _)| parameter.name() == name);
        buffer.print(found.ok_or(Fault::NOT_FOUND)?.1)
    })
}

/// Reads the index of the chosen algorithm.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_config_algorithm(config: Option<&shopfront_config>, algorithm: Option<&mut u32>) -> i32 {
    read(|| answer(algorithm, "algorithm", || index_of(required(config, "config")?.0.algorithm().name())))
}
