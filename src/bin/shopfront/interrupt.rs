//! Ctrl-C: the first ends the search, a later one the command.

use std::sync::OnceLock;
use std::time::{Duration, Instant};

use crate::output;
use crate::status::Status;

/// A launcher such as `timeout` or `cargo run` may pass on a signal that the process group has had already.
const ECHO: Duration = Duration::from_millis(500);

static FIRST: OnceLock<Instant> = OnceLock::new();

/// From now on Ctrl-C ends searches instead of the process.
pub fn catch() {
    // A second call, or a system that gives no handler, leaves things as they are.
    let _ = ctrlc::set_handler(|| {
        if FIRST.get_or_init(Instant::now).elapsed() > ECHO {
            output::abandon(Status::Abandoned);
        }
    });
}

/// Whether Ctrl-C has been pressed.
pub fn requested() -> bool {
    FIRST.get().is_some()
}
