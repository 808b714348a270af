//! Job shop decoding and moves.

pub(super) fn cases(_bench: &mut super::Bench<'_>) {}
