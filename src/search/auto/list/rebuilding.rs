//! Large neighbourhood search for a maximum under processes: some tasks lose their turns, and a tree search on the
//! [`PartialNetwork`] gives them new ones.
//!
//! Longest waits, loads and forbidden changeovers make most single moves hopeless. The tree search takes the task with the
//! fewest positions left, and goes back as soon as one has none.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::memory::Memory;
use crate::model::problem::Processes;
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::shop::Context;
use crate::shop::accelerated::{PartialNetwork, Position};
use crate::sort::Sort;

/// The most tasks without a turn, and the most positions that are tried for one.
const MOST_FREE: usize = 64;
const MOST_POSITIONS: usize = 8;
/// The work of one tree search, for each task that is free.
const WORK_A_TASK: usize = 1400;
/// The neighbourhoods grow by this factor when a search has seen all of one, and shrink by it when it has not.
const GROWTH: f64 = 1.03;
/// How far the order of the positions is left to chance, in mean durations.
const NOISE: f64 = 1.0;

/// What loses its turns.
#[derive(Clone, Copy)]
enum Ruin {
    Jobs,
    Window,
    Machines,
}

impl Ruin {
    /// Each as often as it is to be drawn.
    const DRAWS: [Self; 5] = [Self::Jobs, Self::Jobs, Self::Window, Self::Window, Self::Machines];
}

/// One task's turn in the tree.
#[derive(Clone, Copy, Default)]
struct Branch {
    positions: [Position; MOST_POSITIONS],
    left: usize,
}

pub(super) struct Rebuilding<'a> {
    problem: &'a Problem,
    processes: &'a Processes,
    network: PartialNetwork<'a>,
    /// The tasks in each kind of neighbourhood.
    sizes: [f64; 3],
    /// Those that have their turns come first.
    free: Vec<u32>,
    branches: Vec<Branch>,
    /// By task, in the best schedule of the last search.
    pub starts: Vec<Time>,
}

/// What a search must reach.
#[derive(Clone, Copy)]
pub(super) struct Target {
    pub axis: usize,
    pub value: Time,
    pub breaches: i64,
    /// Whether it ends with the first schedule, and does not go on for a better.
    pub is_modest: bool,
}

impl<'a> Rebuilding<'a> {
    pub fn new(context: &'a Context, processes: &'a Processes, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let most_free = problem.tasks.len().min(MOST_FREE);
        Self {
            problem,
            processes,
            network: PartialNetwork::new(context, processes, most_free, memory),
            sizes: [most_free as f64 / 3.0; 3],
            free: memory.empty(most_free),
            branches: memory.empty(most_free),
            starts: memory.filled(problem.tasks.len(), 0),
        }
    }

    /// The nodes and positions that it has looked at since the last call.
    pub fn work(&mut self) -> usize {
        core::mem::take(&mut self.network.work)
    }

    /// Looks for a schedule near that of `list`, whose tasks run over `spans`. Returns whether [`Self::starts`] has one.
    pub fn search(&mut self, rng: &mut Rng, list: &[u32], spans: &[(Time, Time)], target: Target) -> bool {
        let ruin = Ruin::DRAWS[rng.below(Ruin::DRAWS.len())];
        self.choose_free(rng, ruin, list);
        self.network.limit = target.value;
        let until = self.network.work + WORK_A_TASK * self.free.len();
        let mut is_found = false;
        self.branches.clear();
        let mut goes_down = self.network.load(target.axis, list, spans, &self.free);
        while (goes_down || !self.branches.is_empty()) && self.network.work < until {
            let depth = self.branches.len();
            if goes_down && depth == self.free.len() {
                self.starts.iter_mut().enumerate().for_each(|(task, start)| *start = self.network.start(task));
                self.network.limit = self.network.longest() - 1;
                is_found = true;
                if target.is_modest {
                    return true;
                }
            } else if goes_down && let Some(branch) = self.branch(rng, depth, target.breaches) {
                self.branches.push(branch);
                goes_down = self.try_next();
                continue;
            }
            goes_down = self.go_back();
        }
        let size = &mut self.sizes[ruin as usize];
        *size = if self.network.work < until { *size * GROWTH } else { *size / GROWTH };
        *size = size.clamp(2.0, self.problem.tasks.len().min(MOST_FREE) as f64);
        is_found
    }

    fn choose_free(&mut self, rng: &mut Rng, ruin: Ruin, list: &[u32]) {
        let Self { problem, processes, free, .. } = self;
        let size = self.sizes[ruin as usize] as usize;
        let choices = list.iter().map(|&choice| problem.choices[choice as usize]);
        let queued = choices.filter(|choice| !processes.is_unlimited(choice.machine as usize));
        let count = queued.clone().count();
        free.clear();
        // On a long list, jobs and machines too are taken from one stretch.
        let reach = count.min(if let Ruin::Window = ruin { size } else { 2 * MOST_FREE });
        let stretch = queued.skip(rng.below(count + 1).saturating_sub(reach / 2).min(count - reach)).take(reach);
        for _ in 0..size {
            let Some(seed) = stretch.clone().nth(rng.below(reach.max(1))) else { return };
            let is_kin = |task: u32, machine: u32| match ruin {
                Ruin::Jobs => problem.tasks[task as usize].job == problem.tasks[seed.task as usize].job,
                Ruin::Window => true,
                Ruin::Machines => machine == seed.machine,
            };
            if free.len() < size && !free.contains(&seed.task) {
                let kin = stretch.clone().filter(|other| is_kin(other.task, other.machine)).map(|other| other.task);
                let room = count.min(MOST_FREE) - free.len();
                free.extend(kin.take(room));
            }
        }
    }

    /// Brings the free task with the fewest positions to `depth`, and lists those. `None` if it has none.
    fn branch(&mut self, rng: &mut Rng, depth: usize, breaches: i64) -> Option<Branch> {
        let spare = Some(breaches - self.network.breaches()).filter(|&spare| spare >= 0)?;
        let mut tightest = (f32::INFINITY, depth);
        for index in depth..self.free.len() {
            let limit = self.network.limit;
            let mut slack = 0.0;
            let scale = self.problem.mean_duration as f32;
            self.network.positions(self.free[index], spare, |position| {
                slack += scale + (limit - position.bound).min(1 << 40) as f32
            });
            if slack == 0.0 {
                return None;
            }
            if slack < tightest.0 {
                tightest = (slack, index);
            }
        }
        self.free.swap(depth, tightest.1);
        let mut keyed = ArrayVec::<(Time, Position), { MOST_POSITIONS + 1 }>::new();
        let noise = (NOISE * self.problem.mean_duration) as Time;
        self.network.positions(self.free[depth], spare, |position| {
            keyed.push((position.bound + rng.between(0, noise), position));
            if keyed.is_full() {
                keyed.sort_all();
                keyed.pop();
            }
        });
        keyed.sort_all();
        let mut branch = Branch { left: keyed.len(), ..Branch::default() };
        branch.positions.iter_mut().zip(keyed.iter().rev()).for_each(|(position, entry)| *position = entry.1);
        Some(branch)
    }

    /// Places the deepest task at its next position, and says whether that is within the limit.
    fn try_next(&mut self) -> bool {
        let depth = self.branches.len() - 1;
        let branch = &mut self.branches[depth];
        branch.left -= 1;
        self.network.place(self.free[depth], branch.positions[branch.left])
            && self.network.longest() <= self.network.limit
    }

    /// Takes the deepest turn back, and tries the task's next position if it has one.
    fn go_back(&mut self) -> bool {
        let Some(branch) = self.branches.last() else { return false };
        self.network.take_back();
        if branch.left > 0 {
            return self.try_next();
        }
        self.branches.pop();
        false
    }
}
