//! A fixed number of mutually non-dominated points, each with the genes that gave it.

use alloc::vec::Vec;

use super::{Limits, Point, bounds, covers, thinning};
use crate::memory::Memory;
use crate::rng::Rng;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub point: Point,
    /// How often a search has taken it with [`Archive::visit`]. A new member starts at 0.
    pub visits: u32,
    /// Whether its genes have been brought as near to an old plan as its point allows.
    pub is_restored: bool,
    /// With three or four objectives, what the front was last found to lose without it.
    pub(super) loss: f32,
    slot: u32,
}

/// Members are sorted by their points. Until one meets the limits, those of least excess are kept.
#[derive(Debug, Default)]
pub(crate) struct Archive {
    objectives: usize,
    capacity: usize,
    width: usize,
    limits: Limits,
    members: Vec<Member>,
    /// `width` genes a slot. It grows into its capacity, so that unused slots cost no pages.
    genes: Vec<u32>,
    free_slots: Vec<u32>,
    /// The excess over the limits that all members share.
    excess: f64,
    /// The ticks by which all members miss their deadlines. It counts before the limits.
    overrun: i64,
    /// The member that last covered a candidate. Neighbours tend to fall to the same one.
    rival: usize,
    revision: u64,
    was_full: bool,
}

impl Archive {
    /// Holds up to `capacity` members of `width` genes, compared on the first `objectives` values.
    pub fn new(memory: &mut Memory, objectives: usize, capacity: usize, width: usize, limits: Limits) -> Self {
        let capacity = if objectives == 1 { 1 } else { capacity };
        Self {
            objectives,
            capacity,
            width,
            limits,
            members: memory.empty(capacity + 1),
            genes: memory.empty(capacity.saturating_mul(width)),
            free_slots: memory.empty(capacity),
            excess: f64::INFINITY,
            ..Self::default()
        }
    }

    pub fn objectives(&self) -> usize {
        self.objectives
    }

    pub fn capacity(&self) -> usize {
        self.capacity
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    pub fn point(&self, index: usize) -> &Point {
        &self.members[index].point
    }

    pub fn genes(&self, index: usize) -> &[u32] {
        &self.genes[self.members[index].slot as usize * self.width..][..self.width]
    }

    pub fn genes_mut(&mut self, index: usize) -> &mut [u32] {
        &mut self.genes[self.members[index].slot as usize * self.width..][..self.width]
    }

    /// The least and the greatest value on each axis.
    pub fn bounds(&self) -> (Point, Point) {
        bounds(self.members.iter().map(|member| &member.point))
    }

    pub fn is_within_limits(&self) -> bool {
        self.excess == 0.0 && self.overrun == 0
    }

    /// The overrun that all members share.
    pub fn overrun(&self) -> i64 {
        self.overrun
    }

    /// Whether the members meet the limits on their values, whatever their overrun.
    pub fn has_no_excess(&self) -> bool {
        self.excess == 0.0
    }

    /// Whether a non-dominated point was ever dropped for lack of room.
    pub fn was_full(&self) -> bool {
        self.was_full
    }

    /// Rises whenever a member is added or rewritten.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Forgets the members and the history, so that what follows does not depend on what went before.
    pub fn restart(&mut self) {
        self.clear();
        (self.revision, self.was_full) = (0, false);
    }

    pub fn clear(&mut self) {
        self.members.clear();
        self.genes.clear();
        self.free_slots.clear();
        self.excess = f64::INFINITY;
    }

    /// Whether `point` is nearer to the limits than the members, or as near and not covered by one.
    #[inline]
    pub fn admits(&mut self, point: &Point) -> bool {
        if self.limits.any() {
            let excess = self.limits.excess(point);
            if excess != self.excess {
                return excess < self.excess;
            }
        }
        let beaten = self.members.get(self.rival).is_some_and(|rival| covers(&rival.point, point, self.objectives));
        !beaten && self.find_rival(point).map(|rival| self.rival = rival).is_none()
    }

    /// Whether [`Self::offer_overrunning`] may add it.
    #[inline]
    pub fn admits_overrunning(&mut self, overrun: i64, point: &Point) -> bool {
        self.is_empty() || overrun < self.overrun || (overrun == self.overrun && self.admits(point))
    }

    /// A member that covers `point`.
    fn find_rival(&self, point: &Point) -> Option<usize> {
        let ahead = &self.members[..self.members.partition_point(|member| member.point[0] <= point[0])];
        let covering = |member: &Member| covers(&member.point, point, self.objectives);
        match self.objectives {
            // The second values fall along the front, so the last of those ahead is the best.
            ..=2 => ahead.last().is_some_and(covering).then(|| ahead.len() - 1),
            _ => ahead.iter().rposition(covering),
        }
    }

    /// Adds `point` if it belongs, and only then has `write` fill in its genes. Returns whether it is a member now.
    #[inline]
    pub fn offer(&mut self, point: &Point, write: impl FnOnce(&mut [u32])) -> bool {
        self.admits(point) && self.insert(point, 0).map(write).is_some()
    }

    /// As [`Self::offer`], where deadlines can be missed. Only points of the least overrun are kept.
    #[inline]
    pub fn offer_overrunning(&mut self, overrun: i64, point: &Point, write: impl FnOnce(&mut [u32])) -> bool {
        self.lower_overrun(overrun) && self.offer(point, write)
    }

    /// Drops the members if their overrun is greater. Returns whether points with this one belong.
    #[inline]
    fn lower_overrun(&mut self, overrun: i64) -> bool {
        if overrun < self.overrun || self.is_empty() {
            self.clear();
            self.overrun = overrun;
        }
        overrun == self.overrun
    }

    /// Offers each of `points`; `write` is told which one to write. Returns whether any was added.
    #[inline]
    pub fn offer_all(&mut self, points: &[Point], mut write: impl FnMut(usize, &mut [u32])) -> bool {
        let mut added = false;
        for (index, point) in points.iter().enumerate() {
            added |= self.offer(point, |genes| write(index, genes));
        }
        added
    }

    /// Offers every member of `other`, whose genes have the same meaning, with its visits.
    pub fn absorb(&mut self, other: &Self) {
        self.was_full |= other.was_full;
        if other.is_empty() || !self.lower_overrun(other.overrun) {
            return;
        }
        for (index, member) in other.members.iter().enumerate() {
            if self.admits(&member.point) {
                if let Some(genes) = self.insert(&member.point, member.visits) {
                    genes.copy_from_slice(other.genes(index));
                }
            } else if let Some(twin) = self.members.get_mut(self.rival).filter(|twin| twin.point == member.point) {
                twin.visits = twin.visits.max(member.visits);
            }
            if cfg!(feature = "old-plans")
                && member.is_restored
                && let Some(twin) = self.twin_of(&member.point).filter(|&twin| !self.members[twin].is_restored)
            {
                self.rewrite(twin, &member.point, other.genes(index), true);
            }
        }
    }

    /// The member with the same objective values and the same excess as `point`.
    pub fn twin_of(&self, point: &Point) -> Option<usize> {
        let is_twin = |&rival: &usize| covers(point, self.point(rival), self.objectives);
        self.find_rival(point).filter(is_twin).filter(|_| self.limits.excess(point) == self.excess)
    }

    /// Gives a member the genes of a [twin](Self::twin_of).
    pub fn rewrite(&mut self, index: usize, point: &Point, genes: &[u32], is_restored: bool) {
        self.members[index] = Member { point: *point, is_restored, ..self.members[index] };
        self.genes_mut(index).copy_from_slice(genes);
        self.revision += 1;
    }

    /// Counts a visit to a random one of the least visited members, unless all have had `most`.
    pub fn visit(&mut self, rng: &mut Rng, most: u32) -> Option<usize> {
        let fewest = self.members.iter().map(|member| member.visits).min().filter(|&fewest| fewest < most)?;
        let mut candidates = (0..self.len()).filter(|&index| self.members[index].visits == fewest);
        let index = candidates.nth(rng.below(candidates.clone().count()))?;
        self.members[index].visits += 1;
        Some(index)
    }

    /// Makes room for an admitted point and returns its genes, unless it is itself the one to drop.
    fn insert(&mut self, point: &Point, visits: u32) -> Option<&mut [u32]> {
        let excess = self.limits.excess(point);
        if excess < self.excess {
            self.clear();
            self.excess = excess;
        }
        let Self { members, free_slots, objectives, .. } = self;
        members.retain(|member| {
            let covered = covers(point, &member.point, *objectives);
            free_slots.extend(covered.then_some(member.slot));
            !covered
        });
        let mut index = members.partition_point(|member| member.point < *point);
        members.insert(index, Member { point: *point, visits, is_restored: false, loss: 0.0, slot: 0 });
        if members.len() > self.capacity {
            self.was_full = true;
            let least = thinning::least_contributor(members, *objectives, index, self.revision);
            let dropped = members.remove(least);
            if least == index {
                return None;
            }
            free_slots.push(dropped.slot);
            index -= usize::from(least < index);
        }
        let slot = free_slots.pop().unwrap_or_else(|| {
            self.genes.resize(self.genes.len() + self.width, 0);
            members.len() as u32 - 1
        });
        members[index].slot = slot;
        self.revision += 1;
        Some(&mut self.genes[slot as usize * self.width..][..self.width])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pareto::dominates;

    fn archive_of(objectives: usize, capacity: usize, limits: Limits, points: &[Point]) -> Archive {
        let mut archive = Archive::new(&mut Memory::allocating(), objectives, capacity, 1, limits);
        archive.offer_all(points, |index, genes| genes[0] = index as u32);
        for member in 0..archive.len() {
            assert_eq!(&points[archive.genes(member)[0] as usize], archive.point(member));
        }
        archive
    }

    fn points_of(archive: &Archive) -> Vec<Point> {
        archive.members().iter().map(|member| member.point).collect()
    }

    fn near_a_plane(rng: &mut Rng, objectives: usize, count: usize) -> Vec<Point> {
        let mut point = || {
            let mut point: Point = core::array::from_fn(|axis| if axis < objectives { rng.between(0, 30) } else { 0 });
            point[0] = point[0] / 8 - point[1..].iter().sum::<i64>();
            point
        };
        (0..count).map(|_| point()).collect()
    }

    #[test]
    fn holds_exactly_the_non_dominated_points_in_order() {
        let mut rng = Rng::new(1);
        for objectives in 1..=4 {
            let points = near_a_plane(&mut rng, objectives, 400);
            let mut expected = points.clone();
            expected.retain(|point| !points.iter().any(|other| dominates(other, point, objectives)));
            expected.sort_unstable();
            expected.dedup();
            let archive = archive_of(objectives, 400, Limits::NONE, &points);
            assert_eq!(points_of(&archive), expected);
            assert!(!archive.was_full());
        }
    }

    #[test]
    fn a_full_archive_drops_the_point_that_adds_least() {
        // Alone they cover areas of 1 × 5 and 5 × 1 and 4 × 1.
        let points = [[0, 10, 0, 0], [4, 5, 0, 0], [5, 4, 0, 0], [10, 3, 0, 0], [14, 0, 0, 0]];
        let archive = archive_of(2, 4, Limits::NONE, &points);
        assert_eq!(points_of(&archive), [points[0], points[1], points[2], points[4]]);
        assert!(archive.was_full());

        let points = [[0, 90, 90, 0], [90, 0, 90, 0], [90, 90, 0, 0], [40, 40, 40, 0], [39, 60, 60, 0]];
        assert!(!points_of(&archive_of(3, 4, Limits::NONE, &points)).contains(&points[4]));
    }

    #[test]
    fn a_full_archive_keeps_the_best_of_each_objective() {
        let mut rng = Rng::new(2);
        for objectives in 2..=4 {
            let points = near_a_plane(&mut rng, objectives, 2000);
            let archive = archive_of(objectives, 5, Limits::NONE, &points);
            assert_eq!(archive.bounds().0, bounds(points.iter()).0);
        }
    }

    #[test]
    fn holds_the_least_excess_until_the_limits_are_met() {
        let mut limits = Limits::NONE;
        limits.set(2, 100, 100);
        let points = [[1, 1, 150, 0], [5, 6, 110, 0], [6, 5, 110, 0], [0, 0, 111, 0], [9, 9, 100, 0], [0, 0, 101, 0]];
        let outside = archive_of(2, 9, limits, &points[..4]);
        assert_eq!((points_of(&outside), outside.is_within_limits()), (points[1..3].to_vec(), false));
        let inside = archive_of(2, 9, limits, &points);
        assert_eq!((points_of(&inside), inside.is_within_limits()), (points[4..5].to_vec(), true));
    }
}
