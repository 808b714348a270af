//! Lets a step end in the middle of sorting or selection, where nothing is scored.

use crate::pareto::Archive;
use crate::search::Run;

/// The simple steps, each a nanosecond or a few, between two chances to stop.
const STRETCH: usize = 1 << 16;

/// Long bookkeeping counts an evaluation ahead of time, and the next candidates are counted that much less. So
/// the count never lags behind the work, and stays the number of candidates scored.
#[derive(Default)]
pub(crate) struct Meter {
    steps: usize,
    prepaid: usize,
}

impl Meter {
    #[inline]
    pub async fn worked(&mut self, run: &mut Run, steps: usize) {
        self.steps += steps;
        if self.steps >= STRETCH {
            (self.steps, self.prepaid) = (0, self.prepaid.saturating_add(1));
            run.spend(1).await;
        }
    }

    #[inline]
    pub async fn scored(&mut self, run: &mut Run, candidates: usize) {
        let repaid = self.prepaid.min(candidates.saturating_sub(1));
        (self.steps, self.prepaid) = (0, self.prepaid - repaid);
        run.spend(candidates - repaid).await;
    }
}

/// How many candidates to score at once, given a scorer's `slice`. Above two objectives an archive is searched
/// member by member, so offering them is the larger part of the work.
pub(crate) fn batch(slice: usize, objectives: usize) -> usize {
    slice.min(if objectives > 2 { 32 } else { 256 })
}

/// About the steps that an offer to `archive` took.
#[inline]
pub(crate) fn offering(archive: &Archive, added: bool) -> usize {
    match (archive.objectives() > 2, added) {
        (false, false) => 16,
        (true, true) => 16 * archive.len(),
        _ => archive.len(),
    }
}
