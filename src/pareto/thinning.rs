//! Which member an overfull archive gives up.
//!
//! With two objectives it is the one that alone covers the least area. With more, exact volumes cost too
//! much for a bounded step, so it is the one that another member comes nearest to covering (the additive
//! epsilon, with each axis scaled to the front). The best member on each axis always stays.

use super::{Member, bounds};

/// About how many pairs of members one call compares to keep the remembered losses fresh.
const COMPARISONS: usize = 1 << 12;

/// `newcomer` is the index of the member just added. `turn` rotates the losses that are refreshed.
pub(super) fn least_contributor(members: &mut [Member], objectives: usize, newcomer: usize, turn: u64) -> usize {
    if objectives > 2 {
        return nearest_to_covered(members, objectives, newcomer, turn);
    }
    let area = |&index: &usize| {
        let [before, this, after] = [index - 1, index, index + 1].map(|index| members[index].point);
        u128::from(after[0].abs_diff(this[0])) * u128::from(before[1].abs_diff(this[1]))
    };
    (1..members.len() - 1).min_by_key(area).unwrap_or(newcomer)
}

fn nearest_to_covered(members: &mut [Member], objectives: usize, newcomer: usize, turn: u64) -> usize {
    let (low, high) = bounds(members.iter().map(|member| &member.point));
    let scales: [f32; 4] = core::array::from_fn(|axis| 1.0 / high[axis].abs_diff(low[axis]).max(1) as f32);
    let shortfall = |rival: &Member, member: &Member| {
        let gaps =
            (0..objectives).map(|axis| rival.point[axis].saturating_sub(member.point[axis]) as f32 * scales[axis]);
        gaps.fold(0.0, |widest, gap| if gap > widest { gap } else { widest })
    };
    let refresh = |members: &mut [Member], index: usize| {
        let rivals = members.iter().enumerate().filter(|&(rival, _)| rival != index);
        members[index].loss = rivals.map(|(_, rival)| shortfall(rival, &members[index])).fold(f32::INFINITY, f32::min);
    };

    let (count, added) = (members.len(), members[newcomer]);
    for member in members.iter_mut() {
        member.loss = member.loss.min(shortfall(&added, member));
    }
    refresh(members, newcomer);
    let rotating = (COMPARISONS / count).clamp(1, count);
    let first = (turn.wrapping_mul(rotating as u64) % count as u64) as usize;
    (first..first + rotating).for_each(|index| refresh(members, index % count));

    // A remembered loss is too low once its nearest rival has gone, so confirm the least before acting on it.
    let end = |axis: usize| members.iter().position(|member| member.point[axis] == low[axis]);
    let ends: [_; 4] = core::array::from_fn(|axis| end(axis.min(objectives - 1)));
    let mut confirmed: Option<usize> = None;
    for _ in 0..8 {
        let inner = (0..count).filter(|&index| !ends.contains(&Some(index)));
        let least =
            inner.min_by(|&left, &right| members[left].loss.total_cmp(&members[right].loss)).unwrap_or(newcomer);
        if confirmed == Some(least) {
            break;
        }
        refresh(members, least);
        let best = confirmed.or(Some(newcomer).filter(|&index| !ends.contains(&Some(index))));
        confirmed = best.filter(|&best| members[best].loss < members[least].loss).or(Some(least));
    }
    confirmed.unwrap_or(newcomer)
}
