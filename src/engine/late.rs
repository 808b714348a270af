//! The front as it is once its plans are started late. Only the values are kept, since the plans could take gigabytes.

use alloc::vec::Vec;

use super::Config;
use crate::memory::Memory;
use crate::model::{Plan, Time};
use crate::pareto::{Archive, Point};
use crate::shop::Criteria;
use crate::{Result, fallible};

#[derive(Default)]
pub(super) struct LateFront {
    /// For each point, the member of the engine's archive that it comes from. There are none while the front is as found.
    pub sources: Vec<usize>,
    pub buffer: Time,
    pub is_within_limits: bool,
}

impl LateFront {
    /// An archive for so many points, whose one gene is their source.
    pub fn archive(criteria: &Criteria, points: usize) -> Result<Archive> {
        let mut memory = Memory::allocating();
        let archive = Archive::new(&mut memory, criteria.objectives(), points, 1, *criteria.limits());
        memory.check().map(|()| archive)
    }

    /// Checks and scores a plan, and offers it to such an archive.
    pub fn offer(front: &mut Archive, criteria: &Criteria, config: &Config, plan: &Plan, source: usize) -> Result<()> {
        let checked = plan.check()?;
        let limited = config.limits().iter().map(|limit| &limit.0).filter(|value| !config.objectives().contains(value));
        let mut point = Point::default();
        let shifts = criteria.reported(&point);
        for (axis, value) in config.objectives().iter().chain(limited).enumerate() {
            point[axis] = checked.value(value)? - shifts[axis];
        }
        front.offer_overrunning(checked.overrun(), &point, |genes| genes[0] = source as u32);
        Ok(())
    }

    pub fn new(front: &Archive, buffer: Time) -> Result<Self> {
        let sources = fallible::collect((0..front.len()).map(|index| front.genes(index)[0] as usize))?;
        Ok(Self { sources, buffer, is_within_limits: front.is_within_limits() })
    }

    /// Frees nothing, so that a step may call it.
    pub fn forget(&mut self) {
        self.sources.clear();
    }
}
