//! A line's numbers, one row a job.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::kernel::lanes::{Lanes, MOST_LANES};
use crate::kernel::transpose::gather;
use crate::memory::Memory;

/// The duration of a machine that a job skips, and the offset of a job that does not count.
pub(crate) const SKIPPED: u64 = u64::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineKind {
    /// Every job visits every machine, and may wait between them.
    Plain,
    /// With skipped machines and lags.
    Ragged,
    /// With a setup that depends on the job before.
    Setups,
    /// A job holds its machine until the next is free.
    Blocking,
}

/// How the jobs' completions `C` add up to one value of a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Tally {
    /// No job changes it.
    Constant,
    /// The greatest `max(0, C − offset)`.
    Max,
    /// The sum of `max(0, C − offset)`.
    Sum,
    WeightedSum,
    /// The jobs with `C > offset`.
    Count,
    /// The sum of `weight × |C − offset|`.
    Deviation,
    /// The sum of `weight ×` setups.
    Setup,
}

#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub kind: LineKind,
    pub jobs: usize,
    pub machines: usize,
    /// Under [`LineKind::Setups`], how many kinds of job the setups tell apart. Otherwise 0.
    pub classes: usize,
    pub tallies: ArrayVec<Tally, 4>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Column {
    Duration { machine: usize },
    Lag { machine: usize },
    Release,
    Offset { tally: usize },
    Weight { tally: usize },
}

/// The source of a line's numbers.
pub(crate) trait Facts {
    fn value(&self, job: usize, column: Column) -> u64;
    /// When a machine is first free.
    fn ready(&self, machine: usize) -> u64;
    fn class(&self, job: usize) -> usize;
    /// `from` is `None` for the first job.
    fn setup(&self, from: Option<usize>, to: usize, machine: usize) -> u64;
}

impl Layout {
    /// A row holds the durations, then any lags, then the release, then an offset and a weight for each tally.
    #[inline(always)]
    pub(super) fn release_column(&self) -> usize {
        self.machines * if self.kind == LineKind::Ragged { 2 } else { 1 }
    }

    #[inline(always)]
    pub(super) fn width(&self) -> usize {
        self.release_column() + 1 + 2 * self.tallies.len()
    }

    fn column(&self, index: usize) -> Column {
        match index.checked_sub(self.release_column()) {
            None if index < self.machines => Column::Duration { machine: index },
            None => Column::Lag { machine: index - self.machines },
            Some(0) => Column::Release,
            Some(rest) if rest % 2 == 1 => Column::Offset { tally: rest / 2 },
            Some(rest) => Column::Weight { tally: rest / 2 - 1 },
        }
    }
}

/// The jobs' rows and then the setups' rows, twice: as words to broadcast, and as cells to transpose.
pub(super) struct Table<V: Lanes> {
    pub token: V::Token,
    pub layout: Layout,
    pub width: usize,
    pub ready: Vec<V::Word>,
    /// Each lane's index, plus 2.
    pub lane_numbers: V,
    words: Vec<V::Word>,
    cells: Vec<V::Cell>,
    classes: Vec<u32>,
}

impl<V: Lanes> Table<V> {
    pub fn new(token: V::Token, layout: Layout, facts: &dyn Facts, memory: &mut Memory) -> Self {
        let Layout { jobs, machines, classes, .. } = layout;
        let width = layout.width();
        let len = jobs * width + (classes + 1) * classes * machines;
        let value = |index: usize| match index.checked_sub(jobs * width) {
            _ if index >= len => 0,
            None => facts.value(index / width, layout.column(index % width)),
            Some(index) => {
                let pair = index / machines;
                facts.setup((pair / classes).checked_sub(1), pair % classes, index % machines)
            }
        };
        let mut lane_numbers = V::splat(token, 0);
        (0..V::LEN).for_each(|lane| lane_numbers.set_lane(lane, lane as u64 + 2));
        Self {
            token,
            width,
            lane_numbers,
            ready: memory.generated(machines, |machine| V::word(facts.ready(machine))),
            words: memory.generated(len, |index| V::word(value(index))),
            cells: memory.generated(if V::LEN > 1 { len + MOST_LANES } else { 0 }, |index| V::cell(value(index))),
            classes: memory.generated(if classes > 0 { jobs } else { 0 }, |job| facts.class(job) as u32),
            layout,
        }
    }

    #[inline(always)]
    pub fn job(&self, job: u32) -> &[V::Word] {
        &self.words[job as usize * self.width..][..self.width]
    }

    #[inline(always)]
    fn setups_start(&self, from: Option<u32>, to: u32) -> usize {
        let from = from.map_or(0, |job| self.classes[job as usize] as usize + 1);
        let pair = from * self.layout.classes + self.classes[to as usize] as usize;
        self.layout.jobs * self.width + pair * self.layout.machines
    }

    /// Each machine's setup between two jobs.
    #[inline(always)]
    pub fn setups(&self, from: Option<u32>, to: u32) -> &[V::Word] {
        &self.words[self.setups_start(from, to)..][..self.layout.machines]
    }

    /// Puts the row of each lane's job in the first columns.
    #[inline(never)]
    pub fn gather_jobs(&self, jobs: &[u32; MOST_LANES], columns: &mut [V]) {
        self.gather(|lane| jobs[lane] as usize * self.width, &mut columns[..self.width]);
    }

    /// Puts the setups between each lane's two jobs in the columns after the job's.
    #[inline(never)]
    pub fn gather_setups(&self, before: Option<&[u32; MOST_LANES]>, jobs: &[u32; MOST_LANES], columns: &mut [V]) {
        let start = |lane: usize| self.setups_start(before.map(|before| before[lane]), jobs[lane]);
        self.gather(start, &mut columns[self.width..]);
    }

    #[inline]
    fn gather(&self, start: impl Fn(usize) -> usize, columns: &mut [V]) {
        if V::LEN == 1 {
            let row = &self.words[start(0)..];
            return columns.iter_mut().zip(row).for_each(|(column, &word)| *column = V::broadcast(self.token, word));
        }
        let mut rows = [0; MOST_LANES];
        for (lane, row) in rows[..V::LEN].iter_mut().enumerate() {
            *row = start(lane) as u32;
        }
        self.transpose(&rows, columns);
    }

    #[inline(never)]
    fn transpose(&self, rows: &[u32; MOST_LANES], columns: &mut [V]) {
        V::enter(
            self.token,
            #[inline(always)]
            || gather(self.token, &self.cells, rows, columns),
        );
    }
}
