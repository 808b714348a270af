//! Crossovers and mutations of a sequence of jobs, in which a job may stand once or several times.

use core::ops::Range;

use crate::rng::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Crossover {
    /// Keeps the genes outside the cuts, and orders those inside as in the mate (Murata and Ishibuchi 1994).
    TwoPoint,
    /// Keeps the genes inside the cuts, and takes the rest from the mate: OX, or with repeated jobs MOX.
    Order,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mutation {
    /// Moves one gene to another position.
    Shift,
    /// Swaps two genes of different jobs.
    Exchange,
}

/// Counts for each job, which the crossovers leave at 0 as they found them.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    skip: u32,
    take: u32,
}

/// `child` starts as a copy of the parent. A job's k-th gene in it is matched with its k-th gene in the mate, so
/// that like parents have a like child; `repeats` says whether there is more than a first.
pub(super) fn two_point(child: &mut [u32], mate: &[u32], cuts: Range<usize>, repeats: bool, tally: &mut [Tally]) {
    for &job in &child[cuts.clone()] {
        tally[job as usize].take += 1;
    }
    if repeats {
        for &job in &child[..cuts.start] {
            tally[job as usize].skip += 1;
        }
    }
    let (inside, mut written) = (&mut child[cuts], 0);
    for &job in mate {
        let Some(gene) = inside.get_mut(written) else { break };
        let Tally { skip, take } = &mut tally[job as usize];
        // Whether a gene is taken cannot be predicted, so each is written, and kept by moving on.
        *gene = job;
        if repeats {
            let taken = u32::from((*skip == 0) & (*take > 0));
            (*skip, *take, written) = (skip.saturating_sub(1), *take - taken, written + taken as usize);
        } else {
            written += core::mem::take(take) as usize;
        }
    }
    if repeats {
        tally.fill(Tally::default());
    }
}

/// `child` starts as a copy of the parent. The mate is read, and the child filled, from the second cut on and round.
pub(super) fn order(child: &mut [u32], mate: &[u32], cuts: Range<usize>, tally: &mut [Tally]) {
    for &job in child[..cuts.start].iter().chain(&child[cuts.end..]) {
        tally[job as usize].take += 1;
    }
    let mut position = cuts.end;
    for &job in mate[cuts.end..].iter().chain(&mate[..cuts.end]) {
        let take = &mut tally[job as usize].take;
        if *take > 0 {
            position = if position == child.len() { 0 } else { position };
            (child[position], *take, position) = (job, *take - 1, position + 1);
        }
    }
}

impl Mutation {
    pub fn apply(self, rng: &mut Rng, sequence: &mut [u32]) {
        let len = sequence.len();
        if len < 2 {
            return;
        }
        let (from, to) = rng.two_below(len);
        match self {
            Self::Shift => {
                let job = sequence[from];
                if from < to {
                    sequence.copy_within(from + 1..=to, from);
                } else {
                    sequence.copy_within(to..from, to + 1);
                }
                sequence[to] = job;
            }
            Self::Exchange => {
                let other = (to..len).chain(0..to).find(|&other| sequence[other] != sequence[from]);
                sequence.swap(from, other.unwrap_or(from));
            }
        }
    }
}

/// The two-agent paper's `insert1`: three genes each take the place of the next.
pub(crate) fn rotate_three(rng: &mut Rng, sequence: &mut [u32]) {
    if sequence.len() < 3 {
        return Mutation::Exchange.apply(rng, sequence);
    }
    let (first, second) = rng.two_below(sequence.len());
    let mut third = rng.below(sequence.len() - 2);
    for taken in [first.min(second), first.max(second)] {
        third += usize::from(third >= taken);
    }
    (sequence[first], sequence[second], sequence[third]) = (sequence[third], sequence[first], sequence[second]);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modified_order_crossover_gives_the_papers_child() {
        let mut child = [3, 2, 2, 1, 1, 2, 3, 1, 3];
        order(&mut child, &[1, 2, 3, 2, 1, 3, 3, 1, 2], 3..7, &mut [Tally::default(); 4]);
        assert_eq!(child, [2, 3, 3, 1, 1, 2, 3, 1, 2]);
    }

    #[test]
    fn two_point_crossover_orders_the_inside_as_the_mate_does() {
        let mut child = [1, 2, 3, 4, 5, 6, 7, 8];
        two_point(&mut child, &[5, 8, 1, 4, 2, 3, 7, 6], 2..6, false, &mut [Tally::default(); 9]);
        assert_eq!(child, [1, 2, 5, 4, 3, 6, 7, 8]);
    }

    #[test]
    fn two_point_crossover_of_twins_with_repeated_jobs_changes_nothing() {
        let twin = [1, 2, 2, 1, 0, 2, 1, 0, 0];
        let mut child = twin;
        two_point(&mut child, &twin, 2..7, true, &mut [Tally::default(); 3]);
        assert_eq!(child, twin);
    }

    #[test]
    fn an_exchange_changes_two_genes_and_a_rotation_three() {
        let rng = &mut Rng::new(1);
        let changed = |before: &[u32], after: &[u32]| before.iter().zip(after).filter(|(old, new)| old != new).count();
        for _ in 0..100 {
            let (mut repeated, mut order) = ([0, 0, 0, 0, 1, 1], [0, 1, 2, 3, 4]);
            Mutation::Exchange.apply(rng, &mut repeated);
            rotate_three(rng, &mut order);
            assert_eq!((changed(&[0, 0, 0, 0, 1, 1], &repeated), changed(&[0, 1, 2, 3, 4], &order)), (2, 3));
        }
    }
}
