//! Lists of sentences about operations: a plan's faults and breaches, and what replanning has assumed.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ffi::c_char;
use core::fmt::{self, Display, Write};

use shopfront::{BreachKind, OperationId};

use crate::boundary::{Fault, Outcome, attempt, free, read};
use crate::input::{gather, required};
use crate::output::{Buffer, Growing, Record, answer, handle};
use crate::plan::shopfront_plan;
use crate::status::shopfront_error;

/// # Faults, breaches and notes
///
/// The plan breaks a rule. Later releases may add kinds of notes.
pub const SHOPFRONT_NOTE_FAULT: i32 = 1;
/// The operation ends after its deadline or its job's.
pub const SHOPFRONT_NOTE_DEADLINE: i32 = 2;
/// It starts later than the longest wait of the step before allows.
pub const SHOPFRONT_NOTE_WAIT: i32 = 3;
/// It follows a family that is forbidden ahead of its own.
pub const SHOPFRONT_NOTE_CHANGEOVER: i32 = 4;
/// Replanning has mended or assumed something that the planner should know.
pub const SHOPFRONT_NOTE_REPLANNING: i32 = 5;

/// # Faults, breaches and notes
///
/// A list of sentences, each with the operation that it is about.
pub struct shopfront_notes(Vec<Note>);

/// # Faults, breaches and notes
///
/// What one note is about.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_note {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// A SHOPFRONT_NOTE_.
    pub kind: i32,
    /// Whether it is about one operation.
    pub has_operation: i32,
    /// That operation.
    pub operation: u32,
    /// What a breach adds to the overrun: the ticks beyond the limit, or 1 for a changeover. Otherwise 0.
    pub amount: i64,
}

impl Growing for shopfront_note {
    const FIRST_SIZE: u32 = 24;
}

pub(crate) struct Note {
    facts: shopfront_note,
    text: String,
}

impl Note {
    pub(crate) fn new(kind: i32, operation: Option<OperationId>, amount: i64, text: &dyn Display) -> Outcome<Self> {
        let facts = shopfront_note {
            struct_size: 0,
            kind,
            has_operation: operation.is_some().into(),
            operation: operation.map_or(0, |operation| operation.index() as u32),
            amount,
        };
        let mut note = Self { facts, text: String::new() };
        write!(note, "{text}").map_err(|_| Fault::OUT_OF_MEMORY)?;
        Ok(note)
    }
}

/// Unlike a `String`, it fails when memory runs out.
impl Write for Note {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.try_reserve(text.len()).map_err(|_| fmt::Error)?;
        self.text.write_str(text)
    }
}

impl shopfront_notes {
    pub(crate) fn new(notes: impl ExactSizeIterator<Item = Outcome<Note>>) -> Outcome<Self> {
        gather(notes).map(Self)
    }
}

fn note_at(notes: Option<&shopfront_notes>, note: u32) -> Outcome<&Note> {
    required(notes, "notes")?.0.get(note as usize).ok_or(Fault::BAD_INDEX)
}

fn kind_of(breach: BreachKind) -> Outcome<i32> {
    match breach {
        BreachKind::Deadline => Ok(SHOPFRONT_NOTE_DEADLINE),
        BreachKind::Wait => Ok(SHOPFRONT_NOTE_WAIT),
        BreachKind::Changeover => Ok(SHOPFRONT_NOTE_CHANGEOVER),
        _ => Err(Fault::INTERNAL),
    }
}

/// # Faults, breaches and notes
///
/// Lists every fault for which shopfront_plan_check() would refuse a plan. A valid plan has none.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_faults(
    plan: Option<&shopfront_plan>,
    notes: Option<&mut *mut shopfront_notes>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let faults = required(plan, "plan")?.0.faults()?;
        let list = faults.iter().map(|fault| Note::new(SHOPFRONT_NOTE_FAULT, fault.operation(), 0, fault));
        answer(notes, "notes", || handle(shopfront_notes::new(list)?))
    })
}

/// Checks a plan, and lists each missed deadline, each wait that is too long and each forbidden changeover, job by job.
/// Their amounts add up to its overrun. Names stand in these sentences as they were given.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_plan_breaches(
    plan: Option<&shopfront_plan>,
    notes: Option<&mut *mut shopfront_notes>,
    error: Option<&mut shopfront_error>,
) -> i32 {
    attempt(error, || {
        let checked = required(plan, "plan")?.0.check()?;
        let list = checked
            .breaches()
            .map(|breach| Note::new(kind_of(breach.kind())?, Some(breach.operation()), breach.amount(), &breach));
        answer(notes, "notes", || handle(shopfront_notes::new(list)?))
    })
}

/// Frees a list of notes.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_notes_free(notes: Option<Box<shopfront_notes>>) {
    free(notes);
}

/// Reads how many notes there are.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_notes_count(notes: Option<&shopfront_notes>, count: Option<&mut u32>) -> i32 {
    read(|| answer(count, "count", || Ok(required(notes, "notes")?.0.len() as u32)))
}

/// Reads what a note is about.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_notes_note(
    notes: Option<&shopfront_notes>,
    note: u32,
    info: *mut shopfront_note,
) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| info.fill(note_at(notes, note)?.facts))
}

/// Reads a note's sentence.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_notes_sentence(
    notes: Option<&shopfront_notes>,
    note: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(&note_at(notes, note)?.text))
}
