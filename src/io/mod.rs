//! Readers and writers.
//!
//! What these docs do not list serves the command alone, and may change in any release.

#[cfg(feature = "io")]
mod encoding;
#[cfg(feature = "io")]
pub mod generate;
pub mod json;
#[cfg(feature = "io")]
mod numbered;
#[cfg(feature = "io")]
pub mod report;
#[cfg(feature = "io")]
pub mod sheet;
#[cfg(feature = "io")]
pub mod text;
mod unicode;

#[cfg(feature = "io")]
#[doc(hidden)]
pub use encoding::{Decoded, decode};

use crate::Result;
use crate::error::ensure;

/// The most bytes in an instance file. A result may have any size.
pub const MAX_FILE_SIZE: usize = 256 << 20;

/// Refuses an instance file that is past [`MAX_FILE_SIZE`].
pub(crate) fn admit_file(bytes: &[u8]) -> Result<()> {
    let size = bytes.len();
    ensure!(size <= MAX_FILE_SIZE, TooLarge, "the file has {size} bytes; the limit is {MAX_FILE_SIZE} (256 MiB)");
    Ok(())
}
