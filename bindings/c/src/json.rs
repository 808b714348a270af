//! Instances and results as JSON text.

use core::ffi::c_char;

use crate::boundary::{attempt, read};
use crate::engine::{Changing, shopfront_engine, with_engine};
use crate::input::{array, required};
use crate::instance::shopfront_instance;
use crate::output::{Buffer, answer, handle};
use crate::plan::shopfront_plan;
use crate::status::shopfront_error;

/// # JSON
///
/// Makes an instance from `length` bytes of "shopfront-instance/1" text. The bare-metal library answers all JSON
/// calls with SHOPFRONT_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_from_json(
    text: *const c_char,
    length: u64,
    instance: Option<&mut *mut shopfront_instance>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let text = unsafe { array(text.cast::<u8>(), length, "text") }?;
        answer(instance, "instance", || handle(shopfront_instance(codec::read_instance(text)?)))
    })
}

/// Writes an instance as "shopfront-instance/1" text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_instance_to_json(
    instance: Option<&shopfront_instance>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    attempt(error, || codec::write_instance(&required(instance, "instance")?.0, buffer))
}

/// Writes the front and its schedules as "shopfront-result/1" text. Before the first step there is none, and
/// the status is SHOPFRONT_WRONG_STATE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_to_json(
    engine: Option<&shopfront_engine>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| with_engine(engine, |engine| codec::write_result(engine, buffer)))
}

/// Like shopfront_engine_start_from_engine(), for the schedules in `length` bytes of "shopfront-result/1" text.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_engine_start_from_json(
    engine: Option<&Changing>,
    text: *const c_char,
    length: u64,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let text = unsafe { array(text.cast::<u8>(), length, "text") }?;
        with_engine(engine, |engine| codec::start_from(engine, text))
    })
}

/// Fills a plan with the schedule at index `point` in `length` bytes of "shopfront-result/1" text. The plan's instance
/// must have all the jobs, machines and resources that the text names.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_read_json(
    plan: Option<&mut shopfront_plan>,
    text: *const c_char,
    length: u64,
    point: u32,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        // SAFETY: the pointer rule.
        let text = unsafe { array(text.cast::<u8>(), length, "text") }?;
        codec::read_plan(&mut required(plan, "plan")?.0, text, point)
    })
}

/// Writes a plan as "shopfront-result/1" text with one schedule and no values.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_plan_to_json(
    plan: Option<&shopfront_plan>,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| codec::write_plan(&required(plan, "plan")?.0, buffer))
}

type TextBuffer<'a> = Buffer<'a, c_char, u64>;

#[cfg(feature = "hosted")]
mod codec {
    use shopfront::io::json::{self, Input, ResultReader};
    use shopfront::{Engine, Instance, Plan};

    use super::TextBuffer;
    use crate::boundary::{Fault, Outcome};
    use crate::status::{SHOPFRONT_BAD_INDEX, SHOPFRONT_WRONG_STATE};

    pub(super) fn read_instance(text: &[u8]) -> Outcome<Instance> {
        Ok(json::read_instance(text)?.finish()?)
    }

    pub(super) fn write_instance(instance: &Instance, buffer: TextBuffer<'_>) -> Outcome {
        buffer.stream(&mut |sink| Ok(json::write_instance(instance, sink)?))
    }

    pub(super) fn write_result(engine: &mut Engine, buffer: TextBuffer<'_>) -> Outcome {
        // The writer refuses this too, but would allocate its message.
        if engine.points() == 0 {
            return Err(Fault::new(SHOPFRONT_WRONG_STATE, "there is no result before the first step"));
        }
        buffer.stream(&mut |sink| Ok(json::write_result(engine, &Input::default(), sink)?))
    }

    pub(super) fn read_plan(plan: &mut Plan, text: &[u8], point: u32) -> Outcome {
        let instance = plan.instance().clone();
        let mut reader = ResultReader::from_bytes(text)?;
        let missing = || Fault::new(SHOPFRONT_BAD_INDEX, "the result has no schedule with that index");
        for _ in 0..point {
            reader.next_schedule(&instance)?.ok_or_else(missing)?;
        }
        Ok(plan.copy_from(reader.next_schedule(&instance)?.ok_or_else(missing)?.plan)?)
    }

    pub(super) fn write_plan(plan: &Plan, buffer: TextBuffer<'_>) -> Outcome {
        buffer.stream(&mut |sink| Ok(json::write_plan(plan, sink)?))
    }

    pub(super) fn start_from(engine: &mut Engine, text: &[u8]) -> Outcome {
        let (instance, mut reader) = (engine.instance().clone(), ResultReader::from_bytes(text)?);
        // A first pass, so that a fault late in the text leaves the engine as it was.
        while reader.next_earlier_schedule(&instance)?.is_some() {}
        reader.rewind()?;
        while let Some(entry) = reader.next_earlier_schedule(&instance)? {
            engine.start_from_plan(entry.plan)?;
        }
        Ok(())
    }
}

#[cfg(not(feature = "hosted"))]
mod codec {
    use shopfront::{Engine, Instance, Plan};

    use super::TextBuffer;
    use crate::boundary::{Fault, Outcome};

    const LEFT_OUT: Fault = Fault::new(crate::status::SHOPFRONT_UNSUPPORTED, "this build leaves out JSON");

    pub(super) fn read_instance(_: &[u8]) -> Outcome<Instance> {
        Err(LEFT_OUT)
    }

    pub(super) fn write_instance(_: &Instance, _: TextBuffer<'_>) -> Outcome {
        Err(LEFT_OUT)
    }

    pub(super) fn write_result(_: &mut Engine, _: TextBuffer<'_>) -> Outcome {
        Err(LEFT_OUT)
    }

    pub(super) fn read_plan(_: &mut Plan, _: &[u8], _: u32) -> Outcome {
        Err(LEFT_OUT)
    }

    pub(super) fn write_plan(_: &Plan, _: TextBuffer<'_>) -> Outcome {
        Err(LEFT_OUT)
    }

    pub(super) fn start_from(_: &mut Engine, _: &[u8]) -> Outcome {
        Err(LEFT_OUT)
    }
}
