//! The crate's one error type.

use alloc::collections::TryReserveError;
use alloc::string::String;
use core::fmt::{self, Write};

use crate::model::{MAX_OPERATIONS, OperationId};

/// What kind of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The jobs and machines break a rule of the model, or cannot be scheduled.
    InvalidInstance,
    /// An objective, limit, algorithm or parameter is unknown or out of range.
    InvalidConfig,
    /// A schedule breaks a rule of its instance.
    InvalidSchedule,
    /// A file is not in the format it is read as.
    Syntax,
    /// An id does not belong to this builder or instance.
    BadIndex,
    /// The request is well formed, but this build or this algorithm cannot serve it.
    Unsupported,
    /// The input is past a documented limit.
    TooLarge,
    /// The allocator refused a request.
    OutOfMemory,
    /// The call came at a time when it is not allowed.
    WrongState,
    /// The operating system refused a read, a write or a thread.
    Io,
}

/// A fault, with a one-line message that names its place and cause.
///
/// The message is safe to print: control characters in it are escaped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// The index of the operation plus one, or 0. Three bytes hold it, and fit into what would be padding.
    operation: [u8; 3],
    /// Empty when there was no memory for it.
    message: String,
}

/// The result of a call that can fail with an [`Error`].
pub type Result<T, E = Error> = core::result::Result<T, E>;

impl Error {
    pub(crate) const OUT_OF_MEMORY: Self =
        Self { kind: ErrorKind::OutOfMemory, operation: [0; 3], message: String::new() };

    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: fmt::Arguments<'_>) -> Self {
        let mut text = Message(String::new());
        match text.write_fmt(message) {
            Ok(()) => Self { kind, operation: [0; 3], message: text.0 },
            Err(fmt::Error) => Self::OUT_OF_MEMORY,
        }
    }

    /// Puts `place` in front of the message.
    #[cold]
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self { operation: self.operation, ..Self::new(self.kind, format_args!("{place}: {self}")) }
    }

    /// Records the operation that the message is about.
    pub(crate) fn about(self, operation: OperationId) -> Self {
        const { assert!(MAX_OPERATIONS < 1 << 24) };
        let [low, middle, high, _] = operation.0.wrapping_add(1).to_le_bytes();
        Self { operation: [low, middle, high], ..self }
    }

    /// The operation that the fault is about, if it is about one. With it a host can point to its own row or record.
    pub fn operation(&self) -> Option<OperationId> {
        let [low, middle, high] = self.operation;
        u32::from_le_bytes([low, middle, high, 0]).checked_sub(1).map(OperationId)
    }

    /// What kind of fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The place and the cause, for a person to read.
    pub fn message(&self) -> &str {
        if self.message.is_empty() { "out of memory" } else { &self.message }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.message())
    }
}

impl core::error::Error for Error {}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OUT_OF_MEMORY
    }
}

/// Whether printing `letter` could move a terminal's cursor or reorder the text around it.
pub(crate) fn is_unprintable(letter: char) -> bool {
    letter.is_control() || matches!(letter, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A string that grows fallibly and escapes what a terminal would act on.
struct Message(String);

impl Write for Message {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for letter in text.chars() {
            self.0.try_reserve("\\u{10ffff}".len()).map_err(|_| fmt::Error)?;
            if is_unprintable(letter) {
                self.0.extend(letter.escape_default());
            } else {
                self.0.push(letter);
            }
        }
        Ok(())
    }
}

/// Makes an [`Error`] from an [`ErrorKind`] variant and a format string.
macro_rules! error {
    ($kind:ident, $($message:tt)+) => {
        $crate::Error::new($crate::ErrorKind::$kind, format_args!($($message)+))
    };
}

/// Returns an [`Error`] unless the condition holds.
macro_rules! ensure {
    ($holds:expr, $kind:ident, $($message:tt)+) => {
        let holds: bool = $holds;
        if !holds {
            return Err($crate::error::error!($kind, $($message)+));
        }
    };
}

pub(crate) use {ensure, error};

#[cfg(test)]
mod tests {
    #[test]
    fn an_escape_sequence_in_a_name_stays_text() {
        let error = error!(InvalidInstance, "job {}", "\u{1b}[2J\nØ").at("orders.json");
        assert_eq!(error.message(), r"orders.json: job \u{1b}[2J\nØ");
    }
}
