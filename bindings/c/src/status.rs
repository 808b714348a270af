//! Statuses, and the error that carries their detail.

use core::ffi::c_char;

use shopfront::ErrorKind;

/// # Statuses
///
/// The call did what was asked. Every other status is a refusal.
pub const SHOPFRONT_OK: i32 = 0;
/// A pointer that the call needs is NULL.
pub const SHOPFRONT_NULL_ARGUMENT: i32 = 1;
/// Text is not UTF-8, a constant is unknown, or a struct_size is too small.
pub const SHOPFRONT_BAD_ARGUMENT: i32 = 2;
/// An index is past the last item.
pub const SHOPFRONT_BAD_INDEX: i32 = 3;
/// The buffer is too short. The size it needs has been written.
pub const SHOPFRONT_SHORT_BUFFER: i32 = 4;
/// Nothing has that name.
pub const SHOPFRONT_NOT_FOUND: i32 = 5;
/// The jobs and machines break a rule of the model, or cannot be scheduled.
pub const SHOPFRONT_INVALID_INSTANCE: i32 = 6;
/// An objective, limit, algorithm or parameter is unknown or out of range.
pub const SHOPFRONT_INVALID_CONFIG: i32 = 7;
/// A schedule breaks a rule of its instance.
pub const SHOPFRONT_INVALID_SCHEDULE: i32 = 8;
/// The text is not in the format it is read as.
pub const SHOPFRONT_SYNTAX: i32 = 9;
/// This build, this processor or this algorithm cannot serve the request.
pub const SHOPFRONT_UNSUPPORTED: i32 = 10;
/// The input is past a documented limit, or the engine is above its memory-limit.
pub const SHOPFRONT_TOO_LARGE: i32 = 11;
/// An allocation failed.
pub const SHOPFRONT_OUT_OF_MEMORY: i32 = 12;
/// The call is not allowed at this time, or another thread is using the engine.
pub const SHOPFRONT_WRONG_STATE: i32 = 13;
/// The operating system refused a thread.
pub const SHOPFRONT_SYSTEM: i32 = 14;
/// The library has a defect. Free the handle that the call was given; other handles are not affected.
pub const SHOPFRONT_INTERNAL: i32 = 15;

/// The size of shopfront_error.message.
pub const SHOPFRONT_MESSAGE_CAPACITY: usize = 508;

/// # Statuses
///
/// The detail of a refusal. A call that succeeds leaves it as it was. This struct never grows.
#[repr(C)]
pub struct shopfront_error {
    /// What the call returned.
    pub status: i32,
    /// The place and the cause, in one line that is safe to print. If it does not fit, it ends in "...".
    pub message: [c_char; SHOPFRONT_MESSAGE_CAPACITY],
}

/// # Statuses
///
/// What a status means, in a few words. The text is static, and never NULL.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_status_text(status: i32) -> *const c_char {
    let text = match status {
        SHOPFRONT_OK => c"ok",
        SHOPFRONT_NULL_ARGUMENT => c"a required argument is NULL",
        SHOPFRONT_BAD_ARGUMENT => c"an argument is malformed",
        SHOPFRONT_BAD_INDEX => c"an index is out of range",
        SHOPFRONT_SHORT_BUFFER => c"the buffer is too short",
        SHOPFRONT_NOT_FOUND => c"nothing has that name",
        SHOPFRONT_INVALID_INSTANCE => c"the instance is invalid",
        SHOPFRONT_INVALID_CONFIG => c"the configuration is invalid",
        SHOPFRONT_INVALID_SCHEDULE => c"the schedule is invalid",
        SHOPFRONT_SYNTAX => c"the text is malformed",
        SHOPFRONT_UNSUPPORTED => c"not supported",
        SHOPFRONT_TOO_LARGE => c"past a limit",
        SHOPFRONT_OUT_OF_MEMORY => c"out of memory",
        SHOPFRONT_WRONG_STATE => c"not allowed at this time",
        SHOPFRONT_SYSTEM => c"refused by the operating system",
        SHOPFRONT_INTERNAL => c"a defect in the library",
        _ => c"unknown status",
    };
    text.as_ptr()
}

pub(crate) fn status_of(kind: ErrorKind) -> i32 {
    match kind {
        ErrorKind::InvalidInstance => SHOPFRONT_INVALID_INSTANCE,
        ErrorKind::InvalidConfig => SHOPFRONT_INVALID_CONFIG,
        ErrorKind::InvalidSchedule => SHOPFRONT_INVALID_SCHEDULE,
        ErrorKind::Syntax => SHOPFRONT_SYNTAX,
        ErrorKind::BadIndex => SHOPFRONT_BAD_INDEX,
        ErrorKind::Unsupported => SHOPFRONT_UNSUPPORTED,
        ErrorKind::TooLarge => SHOPFRONT_TOO_LARGE,
        ErrorKind::OutOfMemory => SHOPFRONT_OUT_OF_MEMORY,
        ErrorKind::WrongState => SHOPFRONT_WRONG_STATE,
        ErrorKind::Io => SHOPFRONT_SYSTEM,
        _ => SHOPFRONT_INTERNAL,
    }
}
