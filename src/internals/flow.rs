//! Flow shop kernels beside the scalar code that they replace.

pub(super) fn cases(_bench: &mut super::Bench<'_>) {}
