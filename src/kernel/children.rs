//! Beam search's inner loops: adding each job to one end of a partial order, with a job in each lane.
//!
//! A beam only ranks partial orders, so times are rounded to fit 16 bits whatever the instance. The loops run
//! over fixed blocks, lane by lane, which the compiler vectorises and which gives the same bits on every level.
#![allow(clippy::needless_range_loop, reason = "a lane indexes several blocks")]

pub(crate) const LANES: usize = 32;

/// One number for each of [`LANES`] jobs.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Block(pub [u16; LANES]);

pub(crate) type Reals = [f32; LANES];

impl Block {
    pub const ZERO: Self = Self([0; LANES]);
}

/// The one-machine bound on the makespan once a job is added: on each machine its start, plus the `rest`
/// that must still follow. `rows` yields each machine's durations, its `free` time and that rest.
#[inline(always)]
pub(crate) fn bounds<'a>(rows: impl Iterator<Item = (&'a Block, (&'a u16, &'a u16))>) -> Block {
    let (mut end, mut bound) = (Block::ZERO, Block::ZERO);
    for (durations, (&free, &rest)) in rows {
        for lane in 0..LANES {
            let start = end.0[lane].max(free);
            bound.0[lane] = bound.0[lane].max(start.wrapping_add(rest));
            end.0[lane] = start.wrapping_add(durations.0[lane]);
        }
    }
    bound
}

/// The sum over the machines of the share of their time spent working, once a job is added. `rows` yields
/// each machine's durations, its `free` time and its work so far.
#[inline(always)]
pub(crate) fn utilisation<'a>(rows: impl Iterator<Item = (&'a Block, (&'a u16, &'a u16))>) -> Reals {
    let (mut end, mut shares) = ([0.0_f32; LANES], [0.0; LANES]);
    for (durations, (&free, &work)) in rows {
        let (free, work) = (f32::from(free.max(1)), f32::from(work));
        for lane in 0..LANES {
            let duration = f32::from(durations.0[lane]);
            end[lane] = if end[lane] > free { end[lane] } else { free } + duration;
            shares[lane] += (work + duration) / end[lane];
        }
    }
    shares
}

/// Each job's completion once it is appended, and the weighted sum of the times until which it takes the machines.
#[inline(always)]
pub(crate) fn appended<const BLOCKING: bool>(
    releases: &Block,
    durations: &[Block],
    free: &[u16],
    weights: &[f32],
) -> (Block, Reals) {
    let (mut end, mut taken) = (*releases, [0.0_f32; LANES]);
    for (machine, (durations, &weight)) in durations.iter().zip(weights).enumerate() {
        let next_free = if BLOCKING { free.get(machine + 1).copied().unwrap_or(0) } else { 0 };
        let free = free[machine];
        for lane in 0..LANES {
            end.0[lane] = end.0[lane].max(free).wrapping_add(durations.0[lane]).max(next_free);
        }
        for lane in 0..LANES {
            taken[lane] += weight * f32::from(end.0[lane]);
        }
    }
    (end, taken)
}

/// A bit for each lane whose guide is at most `threshold` and whose job is not `placed`.
#[inline(always)]
pub(crate) fn passing(guides: &Reals, threshold: f32, placed: &Block) -> u32 {
    let mut bits = 0;
    for lane in 0..LANES {
        bits |= u32::from((guides[lane] <= threshold) & (placed.0[lane] == 0)) << lane;
    }
    bits
}
