//! The present schedule: a line of jobs on each machine, with the values of every prefix.
//!
//! An edit is scored from its first position on, and only until the machine is back in the state that it had.

use alloc::vec::Vec;
use core::ops::Range;

use super::change::{Change, Edit, Entry};
use crate::memory::Memory;
use crate::model::problem::{Features, MachineState, Slot};
use crate::model::{Problem, Time};
use crate::pareto::Point;
use crate::shop::{Context, Shape};

/// The maximum over no jobs.
const NOTHING: i64 = -(1 << 61);

/// From this many jobs a machine on, a change is estimated before it is scored.
const LONG: usize = 10;

/// A job where it stands.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placed {
    pub entry: Entry,
    pub machine: u32,
    pub position: u32,
    pub start: Time,
    /// The machine after it.
    pub state: MachineState,
    /// The values of the machine's jobs up to this one.
    upto: Point,
    /// What each value gains for a tick that this job ends later, through the jobs that it pushes. Long lines only.
    shadow_prices: Point,
}

#[derive(Clone, Copy, Debug, Default)]
struct Line {
    /// Where its part of [`Lines::jobs`] begins. It has room for every job that the machine can do.
    first: usize,
    len: usize,
    /// The sum of its durations.
    load: Time,
    values: Point,
}

pub(crate) struct Lines<'a> {
    pub context: &'a Context,
    pub problem: &'a Problem,
    /// Whether a job starts as soon as it and its machine are there.
    plain: bool,
    is_long: bool,
    is_max: [bool; 4],
    /// The values of an empty machine.
    empty: Point,
    jobs: Vec<u32>,
    lines: Vec<Line>,
    placed: Vec<Placed>,
    point: Point,
    /// For each maximum, the three greatest values with their machines. A change leaves one of them alone.
    leaders: [[(i64, u32); 3]; 4],
}

impl<'a> Lines<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let (problem, list) = (context.problem(), context.criteria.list());
        let is_max = core::array::from_fn(|axis| list.get(axis).is_some_and(|criterion| criterion.shape == Shape::Max));
        let lines = memory.table(problem.machines.len(), Line::default(), |lines| {
            problem.choices.iter().for_each(|choice| lines[choice.machine as usize].len += 1);
            let mut first = 0;
            for line in lines {
                line.first = first;
                first += core::mem::take(&mut line.len);
            }
        });
        Self {
            context,
            problem,
            plain: problem.features.within(Features::ADDITIVE),
            is_long: problem.jobs.len() >= LONG * problem.machines.len() && !context.criteria.rewards_waiting(),
            is_max,
            empty: is_max.map(|is_max| if is_max { NOTHING } else { 0 }),
            jobs: memory.filled(problem.choices.len(), 0),
            lines,
            placed: memory.filled(problem.jobs.len(), Placed::default()),
            point: Point::default(),
            leaders: Default::default(),
        }
    }

    #[inline]
    pub fn point(&self) -> &Point {
        &self.point
    }

    #[inline]
    pub fn line(&self, machine: usize) -> &[u32] {
        &self.jobs[self.lines[machine].first..][..self.lines[machine].len]
    }

    /// The values of one machine's jobs.
    #[inline]
    pub fn values(&self, machine: usize) -> &Point {
        &self.lines[machine].values
    }

    #[inline]
    pub fn placed(&self, job: u32) -> &Placed {
        &self.placed[job as usize]
    }

    /// The machine with the greatest value of a maximum.
    pub fn critical(&self, axis: usize) -> usize {
        self.leaders[axis][0].1 as usize
    }

    #[inline]
    pub fn entries(&self, machine: usize, positions: Range<usize>) -> impl Iterator<Item = Entry> {
        self.line(machine)[positions].iter().map(|&job| self.placed(job).entry)
    }

    /// `job` as it would be on `machine`, if that can do it.
    #[inline]
    pub fn entry_on(&self, job: u32, machine: usize) -> Option<Entry> {
        let choices = self.problem.tasks[job as usize].choices();
        let choice = match choices.len() == self.lines.len() {
            true => choices.start + machine,
            false => self.problem.choice_on(job as usize, machine as u32)?,
        };
        Some(Entry { choice: choice as u32, duration: self.problem.choices[choice].duration, ..self.placed(job).entry })
    }

    /// How many of a machine's jobs have ended by `time`.
    #[inline]
    pub fn position_at(&self, machine: usize, time: Time) -> usize {
        self.line(machine).partition_point(|&job| self.placed(job).state.free <= time)
    }

    /// A machine's state and values ahead of `position`.
    #[inline]
    pub fn before(&self, machine: usize, position: usize) -> (MachineState, Point) {
        match self.line(machine)[..position].last() {
            Some(&job) => (self.placed(job).state, self.placed(job).upto),
            None => (self.problem.machines[machine].initial, self.empty),
        }
    }

    /// A machine's clock after its last job, or when the first could start if it has none.
    #[inline]
    fn end(&self, machine: usize) -> Time {
        self.before(machine, self.lines[machine].len).0.clock.max(0)
    }

    pub fn read(&mut self, solution: &[u32]) {
        self.lines.iter_mut().for_each(|line| line.len = 0);
        for &choice in &solution[..self.placed.len()] {
            let facts = self.problem.choices[choice as usize];
            let (job, line) = (facts.task as usize, &mut self.lines[facts.machine as usize]);
            let ready = self.problem.jobs[job].ready.max(self.context.hold(solution, job));
            self.placed[job].entry = Entry { job: facts.task, choice, duration: facts.duration, ready };
            self.jobs[line.first + line.len] = facts.task;
            line.len += 1;
        }
        self.point = self.context.criteria.base();
        for machine in 0..self.lines.len() {
            self.lines[machine].load = self.line(machine).iter().map(|&job| self.placed(job).entry.duration).sum();
            self.settle(machine, 0);
            for axis in (0..4).filter(|&axis| !self.is_max[axis]) {
                self.point[axis] += self.lines[machine].values[axis];
            }
        }
        for axis in 0..4 {
            if self.is_max[axis] {
                self.rank(axis);
            }
        }
    }

    /// Writes the present schedule, with `edits` made.
    pub fn write(&self, edits: &[Edit], solution: &mut [u32]) {
        let mut written = 0;
        let mut put = |entry: Entry| {
            solution[written] = entry.choice;
            self.context.set_hold(solution, entry.job as usize, entry.ready);
            written += 1;
        };
        for (machine, line) in self.lines.iter().enumerate() {
            let mut rest = 0..line.len;
            if let Some(edit) = edits.iter().find(|edit| edit.machine == machine) {
                self.entries(machine, 0..edit.replaced.start).chain(edit.entries.iter().copied()).for_each(&mut put);
                rest.start = edit.replaced.end;
            }
            self.entries(machine, rest).for_each(&mut put);
        }
    }

    /// Gives each edit values that its true ones cannot be below, without placing a job. `makespan` is the axis
    /// of the makespan of all jobs. Returns the point that they make.
    #[inline]
    pub fn bound(&self, change: &mut Change, makespan: usize) -> Point {
        for edit in change.edits_mut() {
            let (_, values) = self.before(edit.machine, edit.replaced.start);
            let load = self.load_with(edit);
            edit.values = values;
            let initial = self.problem.machines[edit.machine].initial.clock.max(0);
            edit.shift = initial + load - self.end(edit.machine);
            if load > 0 {
                edit.values[makespan] = self.problem.machines[edit.machine].initial.free.max(0) + load;
            }
        }
        self.point_with(change.edits())
    }

    /// Whether [`Self::estimate`] can be used, and saves time.
    pub fn is_long(&self) -> bool {
        self.is_long
    }

    /// Like [`Self::score`], but past the first job behind an edit the values are taken to follow the shift in time
    /// along their present slopes. That is mostly hopeful, since tardiness is convex.
    pub fn estimate(&self, change: &mut Change) -> Point {
        for edit in change.edits_mut() {
            let (mut state, mut values) = self.before(edit.machine, edit.replaced.start);
            let behind = &self.line(edit.machine)[edit.replaced.end..];
            let next = behind.first().map(|&job| self.placed(job));
            for entry in edit.entries.iter().chain(next.map(|next| &next.entry)) {
                self.run_any(entry, &mut state, &mut values);
            }
            edit.shift = state.clock.max(0) - next.map_or(self.end(edit.machine), |next| next.state.clock);
            if let Some(next) = next.filter(|_| behind.len() > 1) {
                let whole = self.values(edit.machine);
                let shift = (edit.shift as f32 * self.problem.machines[edit.machine].elapsed_per_tick) as Time;
                for axis in 0..self.context.criteria.list().len().min(4) {
                    let change = shift.saturating_mul(next.shadow_prices[axis]).max(-whole[axis].max(0)).min(1 << 59);
                    if !self.is_max[axis] {
                        values[axis] += (whole[axis] - next.upto[axis] + change).max(0);
                    } else if next.upto[axis] < whole[axis] {
                        values[axis] = values[axis].max(whole[axis] + change);
                    }
                }
            }
            edit.values = values;
        }
        self.point_with(change.edits())
    }

    /// Gives each edit its values, and returns the candidate's point.
    #[inline]
    pub fn score(&self, change: &mut Change) -> Point {
        for edit in change.edits_mut() {
            (edit.values, edit.shift) = match (self.plain, self.context.criteria.list().len()) {
                (true, 1) => self.walk::<true, 1>(edit),
                (true, 2) => self.walk::<true, 2>(edit),
                (false, 2) => self.walk::<false, 2>(edit),
                _ => self.walk::<false, 4>(edit),
            };
        }
        self.point_with(change.edits())
    }

    pub fn commit(&mut self, change: &Change) {
        for edit in change.edits() {
            self.lines[edit.machine].load = self.load_with(edit);
        }
        for edit in change.edits() {
            let (line, Range { start, end }) = (&mut self.lines[edit.machine], edit.replaced.clone());
            let (jobs, old) = (&mut self.jobs[line.first..], line.values);
            jobs.copy_within(end..line.len, start + edit.entries.len());
            line.len = line.len + edit.entries.len() - (end - start);
            for (job, entry) in jobs[start..].iter_mut().zip(&edit.entries) {
                (*job, self.placed[entry.job as usize].entry) = (entry.job, *entry);
            }
            self.settle(edit.machine, start);
            for axis in 0..self.context.criteria.list().len() {
                let (old, new) = (old[axis], self.lines[edit.machine].values[axis]);
                if !self.is_max[axis] {
                    self.point[axis] += new - old;
                } else if old != new && old.max(new) >= self.leaders[axis][2].0 {
                    self.rank(axis);
                }
            }
        }
    }

    #[inline]
    fn load_with(&self, edit: &Edit) -> Time {
        let gone: Time = self.entries(edit.machine, edit.replaced.clone()).map(|entry| entry.duration).sum();
        self.lines[edit.machine].load - gone + edit.entries.iter().map(|entry| entry.duration).sum::<Time>()
    }

    #[inline]
    fn point_with(&self, edits: &[Edit]) -> Point {
        let (mut point, base) = (self.point, self.context.criteria.base());
        let (first, last) = (&edits[0], &edits[edits.len() - 1]);
        for axis in 0..self.context.criteria.list().len().min(4) {
            if self.is_max[axis] {
                let is_left = |machine: u32| (machine as usize != first.machine) & (machine as usize != last.machine);
                let left = self.leaders[axis].map(|(value, machine)| if is_left(machine) { value } else { NOTHING });
                point[axis] =
                    left.into_iter().fold(base[axis].max(first.values[axis]).max(last.values[axis]), i64::max);
            } else {
                point[axis] +=
                    edits.iter().map(|edit| edit.values[axis] - self.values(edit.machine)[axis]).sum::<i64>();
            }
        }
        point
    }

    /// Places one job, moves `state` past it and adds it to the first `AXES` of `values`.
    #[inline(always)]
    fn run<const PLAIN: bool, const AXES: usize>(
        &self,
        entry: &Entry,
        state: &mut MachineState,
        values: &mut Point,
    ) -> Slot {
        let slot = if PLAIN {
            let end = state.free.max(entry.ready) + entry.duration;
            Slot { end, clock: end, ..Slot::default() }
        } else {
            self.problem.place(entry.choice as usize, entry.ready, *state)
        };
        *state = slot.state();
        let (list, terms) = (self.context.criteria.list(), self.context.criteria.terms(entry.job as usize));
        for ((value, criterion), &term) in values[..AXES].iter_mut().zip(list).zip(terms) {
            *value = criterion.shape.combine(*value, criterion.shape.part(term, slot.end, slot.setup));
        }
        slot
    }

    #[inline(always)]
    fn run_any(&self, entry: &Entry, state: &mut MachineState, values: &mut Point) -> Slot {
        if self.plain { self.run::<true, 4>(entry, state, values) } else { self.run::<false, 4>(entry, state, values) }
    }

    fn walk<const PLAIN: bool, const AXES: usize>(&self, edit: &Edit) -> (Point, Time) {
        let (mut state, mut values) = self.before(edit.machine, edit.replaced.start);
        for entry in &edit.entries {
            self.run::<PLAIN, AXES>(entry, &mut state, &mut values);
        }
        let whole = self.values(edit.machine);
        for &job in &self.line(edit.machine)[edit.replaced.end..] {
            let placed = self.placed(job);
            self.run::<PLAIN, AXES>(&placed.entry, &mut state, &mut values);
            // The rest runs as before. Its maximum is known if it is the machine's, and moot if that is reached.
            let is_known =
                |axis: usize| !self.is_max[axis] || placed.upto[axis] < whole[axis] || values[axis] >= whole[axis];
            if state.free == placed.state.free && (PLAIN || state == placed.state) && (0..AXES).all(is_known) {
                let values = core::array::from_fn(|axis| match self.is_max[axis] {
                    true => values[axis].max(whole[axis]),
                    false => values[axis] + (whole[axis] - placed.upto[axis]),
                });
                return (values, 0);
            }
        }
        (values, state.clock.max(0) - self.end(edit.machine))
    }

    /// Places a machine's jobs from `position` on.
    fn settle(&mut self, machine: usize, position: usize) {
        let (mut state, mut upto) = self.before(machine, position);
        for position in position..self.lines[machine].len {
            let job = self.line(machine)[position] as usize;
            let entry = self.placed[job].entry;
            let start = self.problem.start(entry.choice as usize, &self.run_any(&entry, &mut state, &mut upto));
            let (machine, position) = (machine as u32, position as u32);
            self.placed[job] = Placed { entry, machine, position, start, state, upto, shadow_prices: Point::default() };
        }
        self.lines[machine].values = upto;
        if self.is_long {
            self.find_shadow_prices(machine);
        }
    }

    fn find_shadow_prices(&mut self, machine: usize) {
        let (criteria, Line { first, len, values, .. }) = (&self.context.criteria, self.lines[machine]);
        let mut shadow_prices = Point::default();
        for &job in self.jobs[first..first + len].iter().rev() {
            let placed = &mut self.placed[job as usize];
            placed.shadow_prices = shadow_prices;
            for (axis, (criterion, term)) in
                criteria.list().iter().zip(criteria.terms(job as usize)).enumerate().take(4)
            {
                let late = placed.state.free - term.offset;
                match criterion.shape {
                    _ if placed.start == placed.entry.ready => shadow_prices[axis] = 0,
                    Shape::Sum if late > 0 => shadow_prices[axis] += term.weight,
                    Shape::Max if late == values[axis] => shadow_prices[axis] = 1,
                    _ => {}
                }
            }
        }
    }

    fn rank(&mut self, axis: usize) {
        let mut leaders = [(NOTHING, 0); 3];
        for (line, machine) in self.lines.iter().zip(0..) {
            let next = (line.values[axis], machine);
            if next.0 > leaders[2].0 {
                leaders = match leaders {
                    [first, second, _] if next.0 > first.0 => [next, first, second],
                    [first, second, _] if next.0 > second.0 => [first, next, second],
                    [first, second, _] => [first, second, next],
                };
            }
        }
        self.leaders[axis] = leaders;
        self.point[axis] = self.context.criteria.base()[axis].max(leaders[0].0);
    }
}
