//! A beam of partial orders: what the two beam searches share.

use alloc::vec::Vec;

use crate::kernel::children::{Block, LANES, Reals, passing};
use crate::kernel::line::{Column, Facts};
use crate::memory::Memory;
use crate::search::Run;
use crate::shop::accelerated::reduction::Reduction;
use crate::sort::Sort;

/// The most jobs and the widest beam that a [`Child`] can name.
pub(super) const MOST_JOBS: usize = 1 << 11;
const WIDEST: usize = 1 << 15;
/// The latest time, with room for rounding.
const LATEST: u64 = 60_000;

/// A line's durations in 16 bits.
pub(super) struct Grid {
    pub jobs: usize,
    pub machines: usize,
    /// Ticks in one unit.
    pub unit: u64,
    /// Block by block of jobs, machine by machine.
    blocks: Vec<Block>,
    /// Job by job.
    rows: Vec<u16>,
}

impl Grid {
    pub fn new(line: &Reduction<'_>, memory: &mut Memory) -> Self {
        let (jobs, machines, unit) = (line.layout.jobs, line.layout.machines, line.latest.div_ceil(LATEST).max(1));
        let mut grid = Self { jobs, machines, unit, blocks: Vec::new(), rows: Vec::new() };
        let duration = |job, machine| grid.units(line.value(job, Column::Duration { machine }));
        let rows = memory.generated(jobs * machines, |index| duration(index / machines, index % machines));
        let block = |index: usize| grid.block_of(index / machines, |job| duration(job, index % machines));
        (grid.blocks, grid.rows) = (memory.generated(grid.block_count() * machines, block), rows);
        grid
    }

    pub fn units(&self, ticks: u64) -> u16 {
        (ticks.saturating_add(self.unit / 2) / self.unit).min(u16::MAX.into()) as u16
    }

    pub fn block_count(&self) -> usize {
        self.jobs.div_ceil(LANES)
    }

    /// `value(job)` for each job of a block.
    pub fn block_of(&self, block: usize, value: impl Fn(usize) -> u16) -> Block {
        Block(core::array::from_fn(|lane| Some(block * LANES + lane).filter(|&job| job < self.jobs).map_or(0, &value)))
    }

    #[inline(always)]
    pub fn block(&self, block: usize) -> &[Block] {
        &self.blocks[block * self.machines..][..self.machines]
    }

    #[inline(always)]
    pub fn row(&self, job: usize) -> &[u16] {
        &self.rows[job * self.machines..][..self.machines]
    }
}

/// A job added to a node. Children sort by their guide, and no two are equal.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Child(u64);

impl Child {
    #[inline(always)]
    fn new(guide: f32, parent: usize, at_back: bool, job: usize) -> Self {
        let bits = guide.to_bits();
        let ordered = if bits >> 31 == 0 { bits | 1 << 31 } else { !bits };
        Self(u64::from(ordered) << 32 | (parent as u64) << 12 | u64::from(at_back) << 11 | job as u64)
    }

    fn guide(self) -> f32 {
        let ordered = (self.0 >> 32) as u32;
        f32::from_bits(if ordered >> 31 == 1 { ordered & !(1 << 31) } else { !ordered })
    }

    fn parent(self) -> usize {
        (self.0 as u32 >> 12) as usize
    }

    pub fn at_back(self) -> bool {
        self.0 >> 11 & 1 == 1
    }

    pub fn job(self) -> usize {
        self.0 as usize % MOST_JOBS
    }
}

/// The best children of one level.
pub(super) struct Shortlist {
    children: Vec<Child>,
    wanted: usize,
    /// No child with a greater guide can be among them.
    threshold: f32,
    /// Whether any child was ever left out.
    pub overflowed: bool,
}

impl Shortlist {
    /// Considers the children of `parent` in one block of jobs, but for those `barred`.
    #[inline(always)]
    pub fn consider(&mut self, guides: &Reals, barred: &Block, parent: usize, at_back: bool, block: usize) {
        let mut lanes = passing(guides, self.threshold, barred);
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize % LANES;
            self.children.push(Child::new(guides[lane], parent, at_back, block * LANES + lane));
            lanes &= lanes - 1;
        }
        if self.children.len() >= 2 * self.wanted {
            self.trim();
        }
    }

    #[inline(never)]
    fn trim(&mut self) {
        if self.children.len() > self.wanted {
            self.threshold = self.children.select(self.wanted - 1).guide();
            self.children.truncate(self.wanted);
            self.overflowed = true;
        }
    }
}

/// A node is its jobs (those at the front, the open ones, those at the back), how many are at the front, and a state.
pub(super) struct Beam {
    jobs: usize,
    stride: usize,
    pub widest: usize,
    nodes: Vec<u16>,
    /// The slots of this level's nodes, best first.
    pub level: Vec<u32>,
    /// How many jobs each has placed.
    pub depth: usize,
    pub shortlist: Shortlist,
    /// For each slot, the children that are yet to be made of it.
    heirs: Vec<u16>,
    free: Vec<u32>,
    /// All ones in the lanes that are not open in the node last [opened](Self::open).
    placed: Vec<Block>,
}

/// One node, ready for its children to be scored.
pub(super) struct Opened<'a> {
    pub state: &'a [u16],
    pub open: &'a [u16],
    pub placed: &'a [Block],
    pub shortlist: &'a mut Shortlist,
}

impl Beam {
    /// As wide as fits `bytes`, for states of `state` numbers. `None` if that is too narrow to be of use.
    pub fn new(grid: &Grid, state: usize, bytes: u64, memory: &mut Memory) -> Option<Self> {
        let stride = grid.jobs + 1 + state;
        let orders = (2..=grid.jobs as u64).fold(1, u64::saturating_mul);
        let widest = (bytes / (2 * stride as u64 + 26)).min(orders).min(WIDEST as u64) as usize;
        if widest < 2 {
            return None;
        }
        let children = memory.empty(2 * widest + LANES);
        Some(Self {
            jobs: grid.jobs,
            stride,
            widest,
            nodes: memory.empty(widest * stride),
            level: memory.empty(widest),
            depth: 0,
            shortlist: Shortlist { children, wanted: 1, threshold: f32::MAX, overflowed: false },
            heirs: memory.empty(widest),
            free: memory.empty(widest),
            placed: memory.filled(grid.block_count(), Block::ZERO),
        })
    }

    /// Starts again from the empty order, whose state is returned to be filled in.
    pub fn restart(&mut self, width: usize) -> &mut [u16] {
        (self.depth, self.shortlist.wanted, self.shortlist.overflowed) = (0, width.clamp(1, self.widest), false);
        self.nodes.clear();
        self.nodes.extend(0..self.jobs as u16);
        self.nodes.resize(self.stride, 0);
        self.heirs.clear();
        self.heirs.push(0);
        self.free.clear();
        self.level.clear();
        self.level.push(0);
        &mut self.nodes[self.jobs + 1..]
    }

    /// A node's jobs; an order once all are placed.
    pub fn order(&self, slot: u32) -> &[u16] {
        &self.nodes[slot as usize * self.stride..][..self.jobs]
    }

    #[inline(always)]
    pub fn open(&mut self, slot: usize) -> Opened<'_> {
        let (jobs, state) = self.nodes[slot * self.stride..][..self.stride].split_at(self.jobs);
        let open = &jobs[state[0].into()..][..self.jobs - self.depth];
        self.placed.fill(Block([u16::MAX; LANES]));
        for &job in open {
            self.placed[usize::from(job) / LANES].0[usize::from(job) % LANES] = 0;
        }
        Opened { state: &state[1..], open, placed: &self.placed, shortlist: &mut self.shortlist }
    }

    /// Ends a level, and returns how many children are to be [made](Self::make).
    pub fn choose(&mut self) -> usize {
        self.shortlist.trim();
        self.shortlist.children.sort_all();
        self.shortlist.children.iter().for_each(|child| self.heirs[child.parent()] += 1);
        self.free.extend(self.level.drain(..).filter(|&slot| self.heirs[slot as usize] == 0));
        self.shortlist.children.len()
    }

    /// Makes the next chosen child, and returns it with its parent's state to be brought up to date.
    /// A parent's last child takes over its slot, so one level's worth of slots is enough.
    #[inline]
    pub fn make(&mut self) -> (Child, &mut [u16]) {
        let child = self.shortlist.children[self.level.len()];
        let (mut slot, stride) = (child.parent(), self.stride);
        self.heirs[slot] -= 1;
        if self.heirs[slot] > 0 {
            let parent = slot * stride..(slot + 1) * stride;
            slot = self.free.pop().map_or(self.heirs.len(), |free| free as usize);
            if slot == self.heirs.len() {
                self.heirs.push(0);
                self.nodes.extend_from_within(parent);
            } else {
                self.nodes.copy_within(parent, slot * stride);
            }
        }
        self.level.push(slot as u32);
        let (jobs, state) = self.nodes[slot * stride..][..stride].split_at_mut(self.jobs);
        let open = &mut jobs[state[0].into()..][..self.jobs - self.depth];
        let found = open.iter().position(|&job| usize::from(job) == child.job()).unwrap_or(0);
        open.swap(found, if child.at_back() { open.len() - 1 } else { 0 });
        state[0] += u16::from(!child.at_back());
        (child, &mut state[1..])
    }

    /// Goes on to the level just made.
    pub fn descend(&mut self) {
        self.depth += 1;
        self.shortlist.children.clear();
        self.shortlist.threshold = f32::MAX;
    }
}

/// A way to grow partial orders.
pub(super) trait Branching {
    fn start(&mut self, grid: &Grid, state: &mut [u16]);
    /// Puts a node's children to its shortlist.
    fn expand(&mut self, grid: &Grid, beam: &mut Beam, slot: usize);
    fn apply(&self, grid: &Grid, child: Child, state: &mut [u16]);
}

impl Beam {
    /// Runs a beam of `width` to the last level, where it holds complete orders unless all were cut off.
    /// The jobs of `kept` stay as they are at the front and at the back.
    pub async fn search(
        &mut self,
        run: &mut Run,
        grid: &Grid,
        branching: &mut (dyn Branching + Send),
        kept: [&[u32]; 2],
        width: usize,
    ) {
        branching.start(grid, self.restart(width));
        let (front, back) = (kept[0].iter().map(|&job| (job, false)), kept[1].iter().rev().map(|&job| (job, true)));
        for (job, at_back) in front.chain(back) {
            self.shortlist.children.push(Child::new(0.0, 0, at_back, job as usize));
            self.choose();
            let (child, state) = self.make();
            branching.apply(grid, child, state);
            self.descend();
        }
        while self.depth < self.jobs && !self.level.is_empty() {
            for index in 0..self.level.len() {
                branching.expand(grid, self, self.level[index] as usize);
                // Placed jobs take up their lanes too, so a node costs the same at any depth.
                run.spend(self.jobs / 2).await;
            }
            for made in 0..self.choose() {
                let (child, state) = self.make();
                branching.apply(grid, child, state);
                if made % 256 == 255 {
                    run.spend(1).await;
                }
            }
            self.descend();
        }
    }
}
