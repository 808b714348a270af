//! How the command ends.

use std::fmt::{self, Display};

use shopfront::ErrorKind;

use crate::terminal::{escaped, note};

/// The exit statuses. Scripts rely on their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Done = 0,
    /// Bad input, a failed check, or an output that could not be written.
    Failed = 1,
    BadUsage = 2,
    /// Nothing was found within the limits and deadlines. The nearest schedules were written.
    OverLimits = 3,
    /// Ctrl-C came twice. Shells report this number for any program that Ctrl-C ends.
    Abandoned = 130,
}

impl Status {
    /// The status that `error` ends the command with.
    pub fn of(error: &anyhow::Error) -> Self {
        if error.is::<Usage>() { Self::BadUsage } else { Self::Failed }
    }
}

/// Tells the user of `error` and its causes, in one line.
pub fn report(error: &anyhow::Error) {
    note!("error: {}", escaped(format_args!("{error:#}")));
}

#[derive(Debug)]
struct Usage(String);

impl Display for Usage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for Usage {}

/// A fault in the command line, as opposed to one in a file.
pub fn usage(message: impl Display) -> anyhow::Error {
    Usage(message.to_string()).into()
}

/// Lays the refusal of a configuration or an engine on the command line, where that is the cause.
pub fn refusal(error: shopfront::Error) -> anyhow::Error {
    match error.kind() {
        ErrorKind::InvalidConfig | ErrorKind::Unsupported => usage(error),
        _ => error.into(),
    }
}
