//! Whole runs of the papers' methods.

pub(super) fn cases(_bench: &mut super::Bench<'_>) {}
