//! The flags that say how a job list is read.

#[derive(Clone, Debug, clap::Args)]
pub struct SheetFlags {}
