//! Takes back the changes to an old plan that gain nothing.
//!
//! A search moves much that it need not. So each member of the front is swept from its first task to its last, and put
//! back into the old order wherever that makes no value worse: in long stretches first, and then task by task.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use super::moves::{LONGEST_REACH, Moves};
use crate::Result;
use crate::memory::Memory;
use crate::model::problem::Precedent;
use crate::model::{MAX_OBJECTIVES, Problem, Shop, Time};
use crate::pareto::{Archive, Point, covers};
use crate::shop::old_order::{OldOrder, Turn};
use crate::shop::{Context, Decoder, PartialSchedule, Shape};
use crate::sort::Sort;

/// The tasks that it may place for each evaluation of the search, and in any case after each goal. That comes to a
/// tenth or so of the time; a flow shop's evaluations are the cheapest.
const PLACED_AN_EVALUATION: f64 = 0.5;
const PLACED_A_LINES_EVALUATION: f64 = 0.1;
const LEAST_PLACED: u64 = 1 << 14;
/// Placing this many tasks counts as an evaluation, and one try as no more than the second number.
const PLACED_PER_EVALUATION: u64 = 16;
const MOST_EVALUATIONS: u64 = 512;

/// What is tried at a position, in this order.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Try {
    /// So many tasks go back to their old machines and order.
    Stretch(usize),
    /// The earliest that was planned for this machine comes first.
    Pull,
    /// The task goes back to its old machine, and behind those that were ahead of it there.
    Push,
}

/// A member on its way back.
#[derive(Clone, Copy)]
struct Sweep {
    overrun: Time,
    point: Point,
    moves: i64,
    /// Whether the moves have fallen since the sweep began.
    has_gained: bool,
    position: usize,
    next: Try,
}

pub(in super::super) struct Restoration<'a> {
    context: &'a Context,
    problem: &'a Problem,
    planned: &'a Precedent,
    /// By task, or in a flow shop by job: its place in the old order.
    ranks: Vec<u32>,
    order: OldOrder,
    shifts: Moves<'a>,
    sweep: Option<Sweep>,
    current: Vec<u32>,
    /// The same as `current` between tries.
    candidate: Vec<u32>,
    /// Outside a flow shop: the tasks before the sweep's position, and the values after each task.
    prefix: PartialSchedule,
    values: Vec<Point>,
    decoder: Decoder,
    /// The tasks that it may still place.
    credit: i64,
}

impl<'a> Restoration<'a> {
    /// `None` where there is no old plan, or the moves of all jobs are an objective anyway.
    pub fn new(context: &'a Context, memory: &mut Memory) -> Result<Option<Box<Self>>> {
        let problem = context.problem();
        let objectives = &context.criteria.list()[..context.criteria.objectives()];
        let is_needless = objectives.iter().any(|own| own.shape == Shape::Moves && own.members == problem.jobs.len());
        let Some(planned) = problem.planned().filter(|_| !is_needless) else { return Ok(None) };
        let len = context.sequence_len();
        let made = memory.boxed(|memory| Self {
            context,
            problem,
            planned,
            ranks: memory.table(len, 0, |ranks| {
                planned.order.iter().zip(0..).for_each(|(&entry, rank)| ranks[entry as usize] = rank);
            }),
            order: OldOrder::new(problem, memory),
            shifts: Moves::new(context, memory),
            sweep: None,
            current: memory.filled(context.solution_len(), 0),
            candidate: memory.filled(context.solution_len(), 0),
            prefix: PartialSchedule::new(context, memory),
            values: memory.filled(if problem.shop == Shop::Flow { 0 } else { len }, Point::default()),
            decoder: Decoder::new(context, memory),
            credit: 0,
        });
        made.map(Some)
    }

    /// Gives it its share of a search's `effort`.
    pub fn grant(&mut self, effort: u64) {
        let rate = if self.is_line() { PLACED_A_LINES_EVALUATION } else { PLACED_AN_EVALUATION };
        self.credit = self.credit.min(0) + ((effort as f64 * rate) as u64 + LEAST_PLACED) as i64;
    }

    /// Makes one try, and returns the evaluations that it counts as. `None` when the share is spent or all is restored.
    pub fn step(&mut self, archive: &mut Archive) -> Option<usize> {
        let credit = Some(self.credit).filter(|&credit| credit > 0)?;
        // Since the last try, the search may have beaten the member, or found its values with less overrun.
        let is_current = |sweep: &Sweep| sweep.overrun == archive.overrun() && archive.twin_of(&sweep.point).is_some();
        self.sweep = match self.sweep.filter(is_current) {
            Some(sweep) => self.go_on(archive, sweep),
            None => {
                let member = archive.members().iter().position(|member| !member.is_restored)?;
                self.current.copy_from_slice(archive.genes(member));
                self.candidate.copy_from_slice(&self.current);
                let moves = self.count_moves();
                self.begin(archive, *archive.point(member), moves, moves > 0)
            }
        };
        self.credit -= 1;
        Some(((credit - self.credit) as u64 / PLACED_PER_EVALUATION).min(MOST_EVALUATIONS) as usize)
    }

    fn is_line(&self) -> bool {
        self.problem.shop == Shop::Flow
    }

    /// Begins a sweep if that `is_promising`, and otherwise marks the member as restored.
    fn begin(&mut self, archive: &mut Archive, point: Point, moves: i64, is_promising: bool) -> Option<Sweep> {
        if !is_promising {
            archive.rewrite(archive.twin_of(&point)?, &point, &self.current, true);
            return None;
        }
        self.prefix.clear(self.context);
        self.note_values(0);
        let next = Try::Stretch(self.ranks.len().next_power_of_two());
        Some(Sweep { overrun: archive.overrun(), point, moves, has_gained: false, position: 0, next })
    }

    fn go_on(&mut self, archive: &mut Archive, mut sweep: Sweep) -> Option<Sweep> {
        let Sweep { position, next, .. } = sweep;
        let changed = position..position + self.change(position, next);
        if self.candidate[changed.clone()] != self.current[changed.clone()] {
            self.judge(archive, &mut sweep, changed);
        }
        sweep.next = match next {
            Try::Stretch(length @ 2..) => Try::Stretch(length / 2),
            Try::Stretch(_) => Try::Pull,
            Try::Pull => Try::Push,
            Try::Push if position + 1 == self.ranks.len() => {
                return self.begin(archive, sweep.point, sweep.moves, sweep.has_gained && sweep.moves > 0);
            }
            Try::Push => {
                if !self.is_line() {
                    self.prefix.append_listed(self.context, self.current[position] as usize, &self.current);
                }
                sweep.position += 1;
                Try::Stretch(1 << sweep.position.trailing_zeros())
            }
        };
        Some(sweep)
    }

    /// Keeps the candidate if no value is worse and it has no more moves.
    fn judge(&mut self, archive: &mut Archive, sweep: &mut Sweep, changed: Range<usize>) {
        let is_as_good = |&(overrun, point): &(Time, Point)| {
            overrun <= archive.overrun() && covers(&point, &sweep.point, MAX_OBJECTIVES)
        };
        let scored = self.score(&changed).filter(is_as_good).map(|scored| (scored, self.count_moves()));
        let Some(((overrun, point), moves)) = scored.filter(|&(_, moves)| moves <= sweep.moves) else {
            return self.candidate[changed.clone()].copy_from_slice(&self.current[changed]);
        };
        self.current[changed.clone()].copy_from_slice(&self.candidate[changed.clone()]);
        self.note_values(changed.start);
        *sweep = Sweep { overrun, point, moves, has_gained: sweep.has_gained || moves < sweep.moves, ..*sweep };
        if !archive.offer_overrunning(overrun, &point, |genes| genes.copy_from_slice(&self.current))
            && let Some(twin) = archive.twin_of(&point)
        {
            archive.rewrite(twin, &point, &self.current, false);
        }
    }

    /// Changes the candidate from `position` on. Returns how many genes may have changed.
    fn change(&mut self, position: usize, kind: Try) -> usize {
        let Self { problem, planned, ranks, .. } = self;
        let is_line = problem.shop == Shop::Flow;
        let task = |gene: u32| problem.choices[gene as usize].task as usize;
        let rank = |gene: u32| ranks[if is_line { gene as usize } else { task(gene) }];
        let home =
            |gene: u32| if is_line { gene } else { planned.choice(task(gene)).map_or(gene, |choice| choice as u32) };
        let machine = |gene: u32| if is_line { 0 } else { problem.choices[gene as usize].machine };
        let reach = if let Try::Stretch(length) = kind { length } else { LONGEST_REACH };
        let list = &mut self.candidate[position..ranks.len().min(position + reach)];
        self.credit -= list.len() as i64 / 8;
        let own = list[0];
        let last = match kind {
            Try::Stretch(_) => {
                list.iter_mut().for_each(|gene| *gene = home(*gene));
                list.sort_on(|&gene| rank(gene));
                return list.len();
            }
            Try::Pull => {
                let rivals = (1..list.len()).filter(|&index| machine(home(list[index])) == machine(own));
                let earliest =
                    rivals.min_by_key(|&index| rank(list[index])).filter(|&index| rank(list[index]) < rank(own));
                earliest.inspect(|&index| list[index] = home(list[index]))
            }
            Try::Push => {
                list[0] = home(own);
                let rivals = (1..list.len()).filter(|&index| machine(list[index]) == machine(list[0]));
                rivals.take_while(|&index| rank(list[index]) < rank(own)).last()
            }
        };
        let list = &mut list[..=last.unwrap_or(0)];
        match (is_line, kind) {
            (true, Try::Pull) => list.rotate_right(1),
            (true, _) => list.rotate_left(1),
            (false, _) => _ = self.shifts.shift(list, kind == Try::Pull),
        }
        list.len()
    }

    /// The candidate's overrun and values. `None` as soon as it is behind the current solution, past what has `changed`.
    fn score(&mut self, changed: &Range<usize>) -> Option<(Time, Point)> {
        if self.is_line() {
            self.credit -= self.problem.tasks.len() as i64;
            let point = self.decoder.score(self.context, &self.candidate);
            return Some((self.decoder.overrun(), point));
        }
        let adds_up = |axis: usize| self.context.criteria.list()[axis].shape != Shape::Max;
        let trial = self.decoder.schedule();
        trial.copy_from(&self.prefix);
        for (position, values) in self.values.iter().enumerate().skip(changed.start) {
            trial.append_listed(self.context, self.candidate[position] as usize, &self.candidate);
            self.credit -= 1;
            let is_behind = |axis: usize| trial.point()[axis] > values[axis] && adds_up(axis);
            // Within a short reach, a later gain may still make up for it.
            if position >= changed.end + LONGEST_REACH && (0..self.context.criteria.list().len()).any(is_behind) {
                return None;
            }
        }
        Some((trial.overrun(), trial.point()))
    }

    /// Notes the current solution's values from the prefix on, which ends at `position`.
    fn note_values(&mut self, position: usize) {
        let trial = self.decoder.schedule();
        trial.copy_from(&self.prefix);
        for (values, &choice) in self.values.iter_mut().zip(&self.current).skip(position) {
            trial.append_listed(self.context, choice as usize, &self.current);
            *values = trial.point();
            self.credit -= 1;
        }
    }

    /// The candidate's, as if each task of a load had a turn of its own.
    fn count_moves(&mut self) -> i64 {
        let Self { problem, order, .. } = self;
        order.clear();
        let mut moves = 0;
        for work in problem.frozen_work() {
            moves += order.take(problem, Turn::of_frozen(problem, work, true));
        }
        for gene in self.candidate[..self.ranks.len()].iter().map(|&gene| gene as usize) {
            // In a flow shop a task has one choice, with its own index.
            let choices = if problem.shop == Shop::Flow { problem.jobs[gene].tasks() } else { gene..gene + 1 };
            moves +=
                choices.map(|choice| order.take(problem, Turn::of_choice(problem, choice, false, true))).sum::<i64>();
        }
        self.credit -= problem.tasks.len() as i64 / 2;
        moves + order.finish()
    }
}
