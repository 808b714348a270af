//! Vector kernels, each written once beside its scalar twin.

mod level;

pub(crate) use level::{LEVEL_NAMES, Level};
