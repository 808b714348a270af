//! Parallel machine and hybrid flow shop decoding and moves.

pub(super) fn cases(_bench: &mut super::Bench<'_>) {}
