//! The span in which each step must run for an objective to have some value, narrowed by what follows from that.

use alloc::vec::Vec;

use super::edge_finding::{EdgeFinder, Item, MOST_ITEMS};
use super::goal::Goal;
use super::pools::{Kind, Pool, Pools};
use crate::answers::meter::Meter;
use crate::answers::relaxation::{Relaxation, Step, lot};
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};

/// The latest end of a step that has none.
pub(super) const OPEN: Time = 1 << 60;
/// The most rounds of narrowing. Long steps can push each other a tick at a time.
const MOST_ROUNDS: usize = 64;
/// The most steps that are shaved. One pass over them narrows all windows twice for each.
const MOST_SHAVED: usize = 1_000;
/// Shaving first tries to cut this part off a step's slack, and the same part of that when nothing gives.
const SHAVING_PART: Time = 3;
/// How many sizes of cut it tries.
const SHAVING_SIZES: u32 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Window {
    start: Time,
    end: Time,
}

pub(super) struct Windows {
    /// By step.
    list: Vec<Window>,
    /// What `list` was before a try. It is empty if the problem is not shaved.
    saved: Vec<Window>,
    /// By machine, whether a window on it has narrowed since its edges were found.
    is_stale: Vec<bool>,
    finder: EdgeFinder,
}

/// Narrows windows and notes their machines.
struct Narrowing<'a> {
    relaxation: &'a Relaxation,
    list: &'a mut [Window],
    is_stale: &'a mut [bool],
}

impl Narrowing<'_> {
    #[inline]
    fn start_from(&mut self, step: usize, time: Time) {
        if time > self.list[step].start {
            self.list[step].start = time;
            self.is_stale[self.relaxation.steps[step].machine()] = true;
        }
    }

    #[inline]
    fn end_by(&mut self, step: usize, time: Time) {
        if time < self.list[step].end {
            self.list[step].end = time;
            self.is_stale[self.relaxation.steps[step].machine()] = true;
        }
    }

    /// When a step has had one of `lots` parts of its work at the earliest.
    #[inline]
    fn earliest(&self, step: usize, facts: &Step, lots: i64) -> Time {
        let start = self.list[step].start;
        let end = if facts.is_timed {
            let modes = self.relaxation.modes(step).iter();
            modes.map(|mode| self.relaxation.finish(mode, start, lot(mode.duration, lots))).min().unwrap_or(start)
        } else {
            start + lot(facts.shortest, lots)
        };
        if lots == 1 { end.max(facts.end) } else { end }
    }

    /// When a step must begin the last of `lots` parts of its work at the latest.
    #[inline]
    fn latest(&self, step: usize, facts: &Step, lots: i64) -> Time {
        match self.list[step].end {
            OPEN => OPEN,
            end if facts.is_timed => {
                let modes = self.relaxation.modes(step).iter();
                modes.map(|mode| self.relaxation.latest_start(mode, end, lot(mode.duration, lots))).max().unwrap_or(end)
            }
            end => end - lot(facts.shortest, lots),
        }
    }

    /// The last step of each open job that a step waits for.
    fn parts(relaxation: &Relaxation, step: usize) -> impl Iterator<Item = usize> {
        let jobs = &relaxation.problem().jobs;
        let open =
            relaxation.parts(step).iter().filter_map(|part| jobs.get(relaxation.routes[part.index()].open as usize));
        open.map(|job| job.tasks().end - 1)
    }

    /// Passes earliest starts down the routes, and latest ends up. Returns whether each step fits its window.
    fn follow_routes(&mut self) -> bool {
        let relaxation = self.relaxation;
        let problem = relaxation.problem();
        let steps = &relaxation.steps[..];
        let has_parts = problem.assemblies().is_some();
        for job in relaxation.order.iter().map(|&job| &problem.jobs[job as usize]) {
            let mut ready = Time::MIN;
            for step in job.tasks() {
                if has_parts {
                    let parts = Self::parts(relaxation, step);
                    ready =
                        parts.map(|last| self.earliest(last, &steps[last], 1) + steps[last].lag).fold(ready, Time::max);
                }
                self.start_from(step, ready);
                let facts = &steps[step];
                let end = self.earliest(step, facts, 1);
                if end > self.list[step].end {
                    return false;
                }
                ready = facts.lag + if facts.lots == 1 { end } else { self.earliest(step, facts, facts.lots) };
            }
        }
        for job in relaxation.order.iter().rev().map(|&job| &problem.jobs[job as usize]) {
            for step in job.tasks().rev() {
                let facts = &steps[step];
                if self.list[step].end == OPEN {
                    continue;
                }
                let start = self.latest(step, facts, 1);
                if start < self.list[step].start {
                    return false;
                }
                if has_parts {
                    Self::parts(relaxation, step).for_each(|last| self.end_by(last, start - steps[last].lag));
                }
                if step > job.tasks().start {
                    let before = &steps[step - 1];
                    let fed = if before.lots == 1 { start } else { self.latest(step, facts, before.lots) };
                    self.end_by(step - 1, fed - before.lag);
                }
            }
        }
        true
    }

    /// Finds edges on a machine's clock. Returns whether its steps may fit.
    fn find_edges(&mut self, finder: &mut EdgeFinder, pools: &Pools, pool: &Pool) -> bool {
        let machine = pools.units(pool)[0];
        let calendar = self.relaxation.calendar(machine);
        finder.items.clear();
        for member in pools.members(pool).iter().filter(|member| member.work > 0) {
            let Window { start, end } = self.list[member.step as usize];
            let due = if end == OPEN { OPEN } else { calendar.open_before(end) };
            finder.items.push(Item { release: calendar.open_before(start), due, work: member.work, step: member.step });
        }
        if !finder.narrow() {
            return false;
        }
        for item in &finder.items {
            self.start_from(item.step as usize, calendar.tick(item.release));
            if item.due < OPEN / 2 {
                self.end_by(item.step as usize, calendar.reaches(item.due));
            }
        }
        true
    }
}

impl Windows {
    pub fn new(problem: &Problem, is_needed: bool, memory: &mut Memory) -> Self {
        let steps = if is_needed { problem.tasks.len() } else { 0 };
        // Shaving takes a step's end to follow from its start.
        let may_pause = problem.features.has(Features::of(&[Features::CALENDARS, Features::RESOURCES]));
        let unknown = Window { start: 0, end: OPEN };
        Self {
            list: memory.filled(steps, unknown),
            saved: memory.filled(if steps <= MOST_SHAVED && !may_pause { steps } else { 0 }, unknown),
            is_stale: memory.filled(problem.machines.len(), true),
            finder: EdgeFinder::new(steps, memory),
        }
    }

    /// A step's earliest start and latest end.
    pub fn of(&self, step: usize) -> (Time, Time) {
        (self.list[step].start, self.list[step].end)
    }

    pub fn latest_end(&self) -> Time {
        self.list.iter().map(|window| window.end).filter(|&end| end < OPEN).max().unwrap_or(0)
    }

    /// Begins anew, with the jobs' ends as `value` allows them. An end that no schedule comes near is left open.
    pub fn open(&mut self, relaxation: &Relaxation, goal: &Goal, value: i64) {
        for (window, step) in self.list.iter_mut().zip(&relaxation.steps) {
            *window = Window { start: step.start, end: OPEN };
        }
        for job in &relaxation.problem().jobs {
            let end = goal.term(job.id).map(|term| value + term.offset).filter(|&end| end <= relaxation.reach());
            self.list[job.tasks().end - 1].end = end.unwrap_or(OPEN);
        }
        self.is_stale.fill(true);
    }

    /// Narrows the windows along the routes, and if it `finds_edges` on the machines. Returns whether all may fit.
    pub async fn narrow(
        &mut self,
        relaxation: &Relaxation,
        pools: &Pools,
        finds_edges: bool,
        meter: &mut Meter<'_>,
    ) -> bool {
        let mut narrowing = Narrowing { relaxation, list: &mut self.list, is_stale: &mut self.is_stale };
        let has_calendars = relaxation.problem().features.has(Features::CALENDARS);
        for _ in 0..MOST_ROUNDS {
            meter.spend(relaxation.steps.len() * if has_calendars { 16 } else { 4 }).await;
            if !narrowing.follow_routes() {
                return false;
            }
            let mut is_settled = true;
            for pool in pools.list.iter().take_while(|pool| finds_edges && pool.kind == Kind::Machine) {
                let machine = pools.units(pool)[0];
                let count = pools.members(pool).len();
                let is_fit =
                    pool.is_serial && (2..=MOST_ITEMS).contains(&count) && relaxation.calendar(machine).opens();
                if is_fit && core::mem::take(&mut narrowing.is_stale[machine as usize]) {
                    is_settled = false;
                    meter.spend(count * (3 * count + 24)).await;
                    if !narrowing.find_edges(&mut self.finder, pools, pool) {
                        return false;
                    }
                }
            }
            if is_settled {
                break;
            }
        }
        true
    }

    /// Tries each step at the start of its window and at the end, and cuts off what leads to a contradiction (Martin
    /// and Shmoys 1996). Returns whether all may fit.
    pub async fn shave(&mut self, relaxation: &Relaxation, pools: &Pools, meter: &mut Meter<'_>) -> bool {
        let mut size = 1;
        while size <= SHAVING_SIZES && !self.saved.is_empty() {
            let mut has_cut = false;
            for (step, facts) in relaxation.steps.iter().enumerate() {
                let mut modes = relaxation.modes(step).iter();
                let is_rigid = modes.all(|mode| {
                    let is_open = relaxation.calendar(mode.machine).is_always_open();
                    mode.duration == facts.shortest && is_open && relaxation.batch(mode.machine).is_none()
                });
                for is_early in [true, false] {
                    while is_rigid && self.list[step].end < OPEN {
                        let Window { start, end } = self.list[step];
                        let cut = (end - start - facts.shortest) / SHAVING_PART.pow(size);
                        let (tried, rest) = if is_early {
                            (
                                Window { start, end: start + facts.shortest + cut },
                                Window { start: start + cut + 1, end },
                            )
                        } else {
                            (Window { start: end - facts.shortest - cut, end }, Window { start, end: end - cut - 1 })
                        };
                        self.saved.copy_from_slice(&self.list);
                        let may_fit = self.narrow_to(step, tried, relaxation, pools, meter).await;
                        self.list.copy_from_slice(&self.saved);
                        self.is_stale.fill(false);
                        if may_fit {
                            break;
                        }
                        has_cut = true;
                        if !self.narrow_to(step, rest, relaxation, pools, meter).await {
                            return false;
                        }
                    }
                }
            }
            size += u32::from(!has_cut);
        }
        true
    }

    async fn narrow_to(
        &mut self,
        step: usize,
        window: Window,
        relaxation: &Relaxation,
        pools: &Pools,
        meter: &mut Meter<'_>,
    ) -> bool {
        self.list[step] = window;
        self.is_stale[relaxation.steps[step].machine()] = true;
        self.narrow(relaxation, pools, true, meter).await
    }
}
