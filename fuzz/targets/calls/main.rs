//! Makes C calls in any order, with any arguments that the header allows.
//!
//! No call may panic or write past its buffer, a refusal must carry a message, and every schedule that an engine
//! gives must have its point's values.

#![no_main]

mod answers;
mod build;
mod dice;
mod plans;

use std::ffi::{CStr, c_char};
use std::ptr::null_mut;

use dice::{Dice, OBJECTIVES};
use libfuzzer_sys::fuzz_target;
use shopfront::Shop;
use shopfront::io::generate::{Kind, Recipe};
use shopfront::io::json::write_instance;
use shopfront_c::*;

const BLANK: shopfront_placement = shopfront_placement { operation: 0, job: 0, step: 0, machine: 0, start: 0, end: 0 };

/// A host program's variables. A handle that was not made, or was freed, is passed as NULL.
#[derive(Default)]
struct Host {
    builder: Option<Box<shopfront_builder>>,
    config: Option<Box<shopfront_config>>,
    instance: Option<Box<shopfront_instance>>,
    engine: Option<Box<shopfront_engine>>,
    earlier: Option<Box<shopfront_engine>>,
    plan: Option<Box<shopfront_plan>>,
    old_plan: Option<Box<shopfront_plan>>,
    schedule: Vec<shopfront_placement>,
    /// The latest text that a call gave.
    text: Vec<c_char>,
}

fuzz_target!(|bytes: &[u8]| {
    let (mut host, mut dice) = (Host::default(), Dice(bytes));
    host.begin(&mut dice);
    while !dice.0.is_empty() {
        let mut error = shopfront_error { status: SHOPFRONT_OK, message: [0; SHOPFRONT_MESSAGE_CAPACITY] };
        let status = host.call(&mut dice, Some(&mut error));
        assert_ne!(status, SHOPFRONT_INTERNAL);
        assert!(error.status == SHOPFRONT_OK || (error.status == status && error.message[0] != 0));
    }
    host.solve(&mut dice);
});

/// Puts the handle that `make` gives into `variable`.
fn create<T>(variable: &mut Option<Box<T>>, make: impl FnOnce(Option<&mut *mut T>) -> i32) -> i32 {
    let mut handle = null_mut();
    let status = make(Some(&mut handle));
    assert_eq!(handle.is_null(), status != SHOPFRONT_OK);
    if !handle.is_null() {
        // SAFETY: a handle is a box that the caller owns.
        *variable = Some(unsafe { Box::from_raw(handle) });
    }
    status
}

/// Calls `fill` with a buffer that may be short, and then with one of the size that it asked for.
fn fetch<T: Copy, N>(into: &mut Vec<T>, blank: T, room: usize, fill: impl Fn(*mut T, N, Option<&mut N>) -> i32) -> i32
where
    N: Default + Into<u64> + TryFrom<usize, Error: std::fmt::Debug>,
{
    let (mut buffer, mut needed) = (vec![blank; room], N::default());
    let status = fill(buffer.as_mut_ptr(), N::try_from(room).unwrap(), Some(&mut needed));
    let needed = needed.into() as usize;
    if status == SHOPFRONT_SHORT_BUFFER {
        assert!(needed > room);
        return fetch(into, blank, needed, fill);
    }
    if status == SHOPFRONT_OK {
        *into = buffer[..needed].to_vec();
    }
    status
}

/// A growing struct that is ready for a call.
macro_rules! sized {
    ($record:ident) => {
        $record { struct_size: size_of::<$record>() as u32, ..Default::default() }
    };
}
use sized;

impl Host {
    /// Starts from a small plant or from nothing.
    fn begin(&mut self, dice: &mut Dice) {
        create(&mut self.config, |config| shopfront_config_new(config, None));
        shopfront_config_set_integer(self.config.as_deref_mut(), c"memory-limit".into(), 20_000_000, None);
        create(&mut self.builder, |builder| shopfront_builder_new(builder, None));
        if let Some(&kind) = Kind::ALL.get(dice.below(Kind::ALL.len() + 1)) {
            let (mut recipe, mut text) = (Recipe::new(kind), Vec::new());
            (recipe.jobs, recipe.machines) = (Some(1 + dice.below(6)), Some(1 + dice.below(4)));
            recipe.shop = (kind == Kind::Plant).then(|| Shop::ALL[dice.below(Shop::ALL.len())]);
            write_instance(&recipe.build().unwrap(), &mut text).unwrap();
            // SAFETY: the text comes with its length.
            create(&mut self.instance, |made| unsafe {
                shopfront_instance_from_json(text.as_ptr().cast(), text.len() as u64, made, None)
            });
            create(&mut self.builder, |made| shopfront_builder_from_instance(self.instance.as_deref(), made, None));
        }
    }

    /// Builds what the builder holds, and solves it.
    fn solve(&mut self, dice: &mut Dice) {
        create(&mut self.instance, |made| shopfront_instance_new(self.builder.as_deref(), made, None));
        create(&mut self.engine, |made| {
            shopfront_engine_new(self.instance.as_deref(), self.config.as_deref(), made, None)
        });
        shopfront_engine_step(self.engine.as_deref(), 200, None);
        self.read_schedule(0, dice);
    }

    fn call(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let (instance, engine) = (self.instance.as_deref(), self.engine.as_deref());
        match dice.below(32) {
            0 => create(&mut self.builder, |made| shopfront_builder_from_instance(instance, made, error)),
            1 => create(&mut self.instance, |made| shopfront_instance_new(self.builder.as_deref(), made, error)),
            2 => {
                self.earlier = self.engine.take();
                create(&mut self.engine, |made| shopfront_engine_new(instance, self.config.as_deref(), made, error))
            }
            3 => shopfront_engine_step(engine, dice.below(256) as u64, None),
            4 => shopfront_engine_cancel(engine),
            5 => shopfront_engine_start_from_engine(engine, self.earlier.as_deref(), error),
            6 => self.read_schedule(dice.index(), dice),
            7 => self.read_text(dice),
            8 | 9 => self.hand_in(dice, error),
            10 => {
                match dice.below(8) {
                    0 => shopfront_builder_free(self.builder.take()),
                    1 => shopfront_instance_free(self.instance.take()),
                    2 => shopfront_engine_free(self.engine.take()),
                    _ => self.tamper(dice),
                }
                SHOPFRONT_OK
            }
            11..=13 => build::edit_config(self.config.as_deref_mut(), dice, error),
            24..=26 => self.change_plan(dice, error),
            27 | 28 => self.review_plan(dice, error),
            29 => self.replan(dice, error),
            30 => self.explain(dice, error),
            31 => self.run_trials(dice, error),
            _ => build::edit_builder(self.builder.as_deref_mut(), dice, error),
        }
    }

    fn tamper(&mut self, dice: &mut Dice) {
        if let Some(placement) = self.schedule.get_mut(dice.index() as usize) {
            match dice.below(4) {
                0 => placement.operation = dice.index(),
                1 => placement.machine = dice.index(),
                2 => (placement.start, placement.end) = (dice.time(), dice.time()),
                _ => drop(self.schedule.pop()),
            }
        }
    }

    /// Gives the library back a schedule or a text, which may be of another instance.
    fn hand_in(&mut self, dice: &mut Dice, error: Option<&mut shopfront_error>) -> i32 {
        let (instance, engine) = (self.instance.as_deref(), self.engine.as_deref());
        let (schedule, count) = (self.schedule.as_ptr(), self.schedule.len() as u32);
        let (text, length) = (self.text.as_ptr(), self.text.len().saturating_sub(1 + dice.below(2)) as u64);
        let mut made = None;
        // SAFETY: the schedule and the text come with their lengths.
        let status = unsafe {
            match dice.below(7) {
                0 => shopfront_instance_check(instance, schedule, count, error),
                1 => shopfront_instance_score(instance, schedule, count, dice.text(OBJECTIVES), Some(&mut 0), error),
                2 => shopfront_engine_start_from(engine, schedule, count, error),
                3 => shopfront_engine_start_from_instance(engine, instance, schedule, count, error),
                4 => shopfront_engine_start_from_json(engine, text, length, error),
                5 => create(&mut made, |made| shopfront_instance_from_json(text, length, made, error)),
                _ => {
                    let some = self.schedule.get(dice.index() as usize).map_or(0, |placement| placement.start);
                    let now = some.saturating_add(dice.time());
                    create(&mut made, |made| shopfront_instance_replan(instance, schedule, count, now, made, error))
                }
            }
        };
        self.instance = made.or(self.instance.take());
        status
    }

    fn read_text(&mut self, dice: &mut Dice) -> i32 {
        let (instance, engine) = (self.instance.as_deref(), self.engine.as_deref());
        let (call, index, other) = (dice.below(14), dice.index(), dice.index());
        // SAFETY: `fetch` gives a buffer with its capacity.
        fetch(&mut self.text, 0, dice.below(16), |buffer, room, size| unsafe {
            match call {
                0 => shopfront_instance_machine_name(instance, index, buffer, room, size),
                1 => shopfront_instance_machine_family(instance, index, buffer, room, size),
                2 => shopfront_instance_setup_from(instance, index, other, buffer, room, size),
                3 => shopfront_instance_job_name(instance, index, buffer, room, size),
                4 => shopfront_instance_job_agent(instance, index, buffer, room, size),
                5 => shopfront_instance_operation_family(instance, index, buffer, room, size),
                6 => shopfront_algorithm_parameter(index, other, other as i32 % 8, buffer, room, size),
                7 => shopfront_engine_limit_name(engine, index, buffer, room, size),
                12 => shopfront_instance_forbidden_to(instance, index, other, buffer, room, size),
                13 => shopfront_instance_external_id(instance, index, buffer, room, size),
                8 | 9 => shopfront_instance_to_json(instance, buffer, room, size, None),
                _ => shopfront_engine_to_json(engine, buffer, room, size),
            }
        })
    }

    /// Reads a point's schedule, and holds it against the point.
    fn read_schedule(&mut self, point: u32, dice: &mut Dice) -> i32 {
        let (engine, mut instance, mut values, mut name) = (self.engine.as_deref(), None, Vec::new(), Vec::new());
        // SAFETY: `fetch` gives a buffer with its capacity, the schedule comes with its length, and a name that
        // the library wrote ends in a NUL.
        unsafe {
            let read =
                |buffer, room, count: Option<&mut u32>| shopfront_engine_schedule(engine, point, buffer, room, count);
            let status = fetch(&mut self.schedule, BLANK, dice.below(16), read);
            if status != SHOPFRONT_OK {
                return status;
            }
            create(&mut instance, |made| shopfront_instance_from_engine(engine, made, None));
            fetch(&mut values, 0, 1, |buffer, room, count| shopfront_engine_point(engine, point, buffer, room, count));
            assert!(!values.is_empty());
            for (axis, value) in (0..).zip(values) {
                fetch(&mut name, 0, 0, |buffer, room, size| {
                    shopfront_engine_objective(engine, axis, buffer, room, size)
                });
                let (objective, mut scored) = (CStr::from_ptr(name.as_ptr()).into(), 0);
                let (schedule, count) = (self.schedule.as_ptr(), self.schedule.len() as u32);
                let status =
                    shopfront_instance_score(instance.as_deref(), schedule, count, objective, Some(&mut scored), None);
                assert_eq!((status, scored), (SHOPFRONT_OK, value));
            }
        }
        SHOPFRONT_OK
    }
}
