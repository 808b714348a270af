//! Shares a handful of two machines' jobs out anew, so that both end in time or as evenly as can be.
//!
//! A balanced makespan often needs three jobs to go one way and two the other. All subsets are tried in the order
//! of a Gray code, at one addition a machine each.

use arrayvec::ArrayVec;

use super::change::{Change, Entry};
use super::lines::Lines;
use crate::model::Time;
use crate::rng::Rng;

/// The most jobs that each machine puts up.
const OFFERED: usize = 4;

/// A job that may change sides.
struct Offer {
    side: usize,
    position: usize,
    /// The job on the other machine.
    moved: Entry,
    /// What its going does to each machine's end.
    effect: [Time; 2],
}

pub(crate) fn split(
    lines: &Lines<'_>,
    machines: [usize; 2],
    target: Time,
    rng: &mut Rng,
    change: &mut Change,
) -> Option<()> {
    let mut offers = ArrayVec::<Offer, { 2 * OFFERED }>::new();
    for (side, &machine) in machines.iter().enumerate() {
        let line = lines.line(machine);
        let parts = line.len().min(OFFERED);
        for part in 0..parts {
            let (first, end) = (part * line.len() / parts, (part + 1) * line.len() / parts);
            let position = first + rng.below(end - first);
            if let Some(moved) = lines.entry_on(line[position], machines[1 - side]) {
                let mut effect = [moved.duration; 2];
                effect[side] = -lines.placed(moved.job).entry.duration;
                offers.push(Offer { side, position, moved, effect });
            }
        }
    }
    let ends = machines.map(|machine| lines.before(machine, lines.line(machine).len()).0.free);
    let subset = best_subset(&offers, ends, target, rng.bits())?;
    let going = || offers.iter().enumerate().filter(move |(index, _)| subset >> index & 1 == 1).map(|(_, offer)| offer);

    // Each machine's jobs stay in the order of their old middles.
    let middle = |job: u32| lines.placed(job).start + lines.placed(job).state.free;
    for (side, edit) in change.two().iter_mut().enumerate() {
        let len = lines.line(machines[side]).len();
        edit.begin(machines[side], 0..len);
        edit.entries.extend(lines.entries(machines[side], 0..len));
        for offer in going().rev().filter(|offer| offer.side == side) {
            edit.entries.remove(offer.position);
        }
        for offer in going().filter(|offer| offer.side != side) {
            let place = edit.entries.partition_point(|entry| middle(entry.job) <= middle(offer.moved.job));
            edit.entries.insert(place, offer.moved);
        }
    }
    Some(())
}

/// The subset, not empty, that leaves the least time past `target`. `salt` settles ties.
fn best_subset(offers: &[Offer], mut ends: [Time; 2], target: Time, mut salt: u64) -> Option<u32> {
    let mut effects: ArrayVec<_, { 2 * OFFERED }> = offers.iter().map(|offer| offer.effect).collect();
    let mut best = (Time::MAX, 0, 0);
    for step in 1..1_u32 << offers.len() {
        let effect = &mut effects[step.trailing_zeros() as usize];
        ends = [ends[0] + effect[0], ends[1] + effect[1]];
        *effect = effect.map(|ticks| -ticks);
        let excess = ends[0].max(target) + ends[1].max(target);
        if excess <= best.0 {
            salt = salt.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(1);
            best = best.min((excess, salt, step ^ step >> 1));
        }
    }
    (best.2 != 0).then_some(best.2)
}
