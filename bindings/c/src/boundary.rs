//! The one place where faults and panics become statuses.

use core::ffi::c_char;

use crate::status::*;

/// Why a call is refused. Only the core's errors own memory, so a reading call fails without allocating.
pub(crate) enum Fault {
    /// A status, and the two halves of its message.
    Call(i32, &'static str, &'static str),
    Core(shopfront::Error),
}

pub(crate) type Outcome<T = ()> = Result<T, Fault>;

impl Fault {
    pub const BAD_INDEX: Self = Self::new(SHOPFRONT_BAD_INDEX, "an index is out of range");
    pub const NOT_FOUND: Self = Self::new(SHOPFRONT_NOT_FOUND, "nothing has that name");
    pub const OUT_OF_MEMORY: Self = Self::new(SHOPFRONT_OUT_OF_MEMORY, "out of memory");
    pub const INTERNAL: Self = Self::new(SHOPFRONT_INTERNAL, "a defect in the library; free this handle");

    pub const fn new(status: i32, message: &'static str) -> Self {
        Self::Call(status, message, "")
    }

    fn report(self, error: Option<&mut shopfront_error>) -> i32 {
        let (status, halves) = match &self {
            Self::Call(status, subject, complaint) => (*status, [*subject, *complaint]),
            Self::Core(error) => (status_of(error.kind()), [error.message(), ""]),
        };
        if let Some(error) = error {
            error.status = status;
            write_message(&mut error.message, halves);
        }
        status
    }
}

impl From<shopfront::Error> for Fault {
    fn from(error: shopfront::Error) -> Self {
        Self::Core(error)
    }
}

/// Only the first half can be too long, and is then cut between two letters.
fn write_message(message: &mut [c_char; SHOPFRONT_MESSAGE_CAPACITY], [mut first, mut second]: [&str; 2]) {
    if first.len() + second.len() >= message.len() {
        second = "...";
        first = (0..message.len() - second.len()).rev().find_map(|end| first.get(..end)).unwrap_or_default();
    }
    for (cell, byte) in message.iter_mut().zip(first.bytes().chain(second.bytes()).chain([0])) {
        *cell = byte as c_char;
    }
}

/// Runs the body of a call that builds or configures.
pub(crate) fn attempt(error: Option<&mut shopfront_error>, body: impl FnOnce() -> Outcome) -> i32 {
    #[cfg(feature = "hosted")]
    let outcome = std::panic::catch_unwind(core::panic::AssertUnwindSafe(body)).unwrap_or(Err(Fault::INTERNAL));
    #[cfg(not(feature = "hosted"))]
    let outcome = body();
    outcome.map_or_else(|fault| fault.report(error), |()| SHOPFRONT_OK)
}

/// Runs the body of a call whose status says all.
pub(crate) fn read(body: impl FnOnce() -> Outcome) -> i32 {
    attempt(None, body)
}

/// Runs the body of a `_free`.
pub(crate) fn free<T>(handle: T) {
    read(|| {
        drop(handle);
        Ok(())
    });
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use super::*;

    fn text(message: &[c_char]) -> alloc::string::String {
        let bytes: Vec<u8> = message.iter().take_while(|&&byte| byte != 0).map(|&byte| byte as u8).collect();
        bytes.try_into().expect("UTF-8")
    }

    #[test]
    fn a_panic_becomes_a_status() {
        let mut error = shopfront_error { status: 0, message: [1; SHOPFRONT_MESSAGE_CAPACITY] };
        assert_eq!(attempt(Some(&mut error), || panic!("on purpose")), SHOPFRONT_INTERNAL);
        assert_eq!(error.status, SHOPFRONT_INTERNAL);
        assert_eq!(text(&error.message), "a defect in the library; free this handle");
    }

    #[test]
    fn a_long_message_is_cut_between_letters() {
        let mut message = [1; SHOPFRONT_MESSAGE_CAPACITY];
        write_message(&mut message, [&"x".repeat(507), ""]);
        assert_eq!(text(&message), "x".repeat(507));
        write_message(&mut message, [&("x".repeat(503) + "€€"), ""]);
        assert_eq!(text(&message), "x".repeat(503) + "...");
    }
}
