//! One solution that is changed move by move, and scored from the first change.
//!
//! The position of the moves sweeps through the list, so the schedule of all before it only ever grows.

use alloc::vec::Vec;

use super::super::portfolio::{LARGE, TINY};
use super::aim::Aim;
use super::moves::{Change, Moves};
use super::tails::Tails;
use super::waits::Waits;
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Shop, Time};
use crate::search::Run;
use crate::shop::{Context, Decoder, PartialSchedule};
use crate::sort::Sort;

/// A move whose cost has passed its allowance is given up. That is looked at after every so many tasks.
const TASKS_A_CHECK: usize = 4;

pub(super) struct Walk<'a> {
    context: &'a Context,
    moves: Moves<'a>,
    current: Vec<u32>,
    cost: f64,
    /// The same as `current` between moves.
    candidate: Vec<u32>,
    position: usize,
    /// The tasks before `position`, outside a flow shop.
    prefix: PartialSchedule,
    trial: PartialSchedule,
    /// Scores a flow shop's orders, which it may have to repair.
    decoder: Option<Decoder>,
    /// Scores a list under longest waits, unless it is too long for many passes. Its holds then stay as they are.
    waits: Option<Waits<'a>>,
    /// The makespan's axis, and the current list's tails from `position` on.
    tails: Option<(usize, Tails)>,
    /// For sorting the list: each task's start and end, and then its start and its position.
    spans: Vec<(Time, Time)>,
    /// The tasks that were placed since this was last taken.
    pub placed: usize,
}

impl<'a> Walk<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let is_line = context.problem().shop == Shop::Flow;
        let has_passes = context.has(Features::WAITS) && context.sequence_len() < LARGE;
        Self {
            context,
            moves: Moves::new(context, memory),
            current: memory.filled(context.solution_len(), 0),
            cost: 0.0,
            candidate: memory.filled(context.solution_len(), 0),
            position: 0,
            prefix: PartialSchedule::new(context, memory),
            trial: PartialSchedule::new(context, memory),
            decoder: is_line.then(|| Decoder::new(context, memory)),
            waits: has_passes.then(|| Waits::new(context, memory)),
            tails: context
                .criteria
                .makespan_axis()
                .filter(|_| !is_line && !has_passes)
                .map(|axis| (axis, Tails::new(context.problem(), memory))),
            spans: memory.filled(if is_line { 0 } else { context.sequence_len() }, (0, 0)),
            placed: 0,
        }
    }

    /// Goes to a solution, or to a bare sequence, and offers it.
    pub fn adopt(&mut self, run: &mut Run, aim: &Aim, genes: &[u32]) {
        self.candidate[..genes.len()].copy_from_slice(genes);
        self.candidate[genes.len()..].fill(0);
        self.begin(run, aim);
    }

    /// Goes to a member of the archive.
    pub fn adopt_member(&mut self, run: &mut Run, aim: &Aim, member: usize) {
        self.candidate.copy_from_slice(run.archive.genes(member));
        self.begin(run, aim);
    }

    fn begin(&mut self, run: &mut Run, aim: &Aim) {
        self.current.copy_from_slice(&self.candidate);
        self.rewind();
        self.cost = f64::INFINITY;
        self.settle(run, aim, &self.whole_list(), f64::INFINITY);
    }

    pub fn current(&self) -> &[u32] {
        &self.current
    }

    fn rewind(&mut self) {
        self.position = 0;
        self.prefix.clear(self.context);
        self.measure_tails();
    }

    /// Tries one move at the present position, and goes on to the next.
    pub fn step(&mut self, run: &mut Run, aim: &Aim, allowance: f64) {
        let change = self.propose(run);
        let Change { listed, others } = &change;
        if [listed, others].iter().any(|&genes| self.candidate[genes.clone()] != self.current[genes.clone()]) {
            self.settle(run, aim, &change, self.cost + allowance);
        }
        self.placed += 1;
        self.advance();
        if self.position == 0 && self.decoder.is_none() && run.rng.chance(0.5) {
            self.sort_by_starts(run, aim, allowance);
        }
    }

    /// Offers one neighbour at the present position, and goes on to the next.
    pub fn probe(&mut self, run: &mut Run) {
        let change = self.propose(run);
        self.score(run, &Aim::any(), change.listed.end, f64::INFINITY);
        change.copy(&self.current, &mut self.candidate);
        self.advance();
    }

    fn propose(&mut self, run: &mut Run) -> Change {
        let Self { moves, waits, candidate, position, prefix, .. } = self;
        let Some(waits) = waits else { return moves.apply(&mut run.rng, candidate, *position, prefix) };
        if !waits.propose(&mut run.rng, candidate, *position) {
            moves.apply(&mut run.rng, candidate, *position, prefix);
        }
        self.whole_list()
    }

    fn advance(&mut self) {
        if self.decoder.is_none() && self.waits.is_none() {
            self.prefix.append_listed(self.context, self.current[self.position] as usize, &self.current);
        }
        self.position += 1;
        if self.position == self.context.sequence_len() {
            self.rewind();
        }
    }

    /// Scores the candidate, and keeps its `change` if it costs no more than `most`.
    fn settle(&mut self, run: &mut Run, aim: &Aim, change: &Change, most: f64) {
        let cost = self.score(run, aim, change.listed.end, most).filter(|&cost| cost <= most);
        self.cost = cost.unwrap_or(self.cost);
        match cost {
            Some(_) => {
                change.copy(&self.candidate, &mut self.current);
                self.measure_tails();
                self.waits.iter_mut().for_each(Waits::keep);
            }
            None => change.copy(&self.current, &mut self.candidate),
        }
    }

    /// The cost of the candidate, which is offered. `None` if it was given up for costing more than `most`. From the
    /// position `unchanged` on, it is the current solution.
    fn score(&mut self, run: &mut Run, aim: &Aim, unchanged: usize, most: f64) -> Option<f64> {
        if let Some(waits) = &mut self.waits {
            return waits.score(run, (aim, most), &mut self.trial, &mut self.candidate, &mut self.placed);
        }
        let (overrun, point, smoothing) = if let Some(decoder) = &mut self.decoder {
            self.placed += self.context.problem().tasks.len();
            let point = decoder.score(self.context, &self.candidate);
            (decoder.overrun(), point, 0.0)
        } else {
            self.complete(aim, unchanged, most)?;
            (self.trial.overrun(), self.trial.point(), aim.smoothing(self.context, &self.trial))
        };
        run.archive.offer_overrunning(overrun, &point, |solution| solution.copy_from_slice(&self.candidate));
        Some(aim.cost(overrun, &point) + smoothing)
    }

    /// Makes the candidate's schedule, unless that is seen to cost more than `most`.
    fn complete(&mut self, aim: &Aim, unchanged: usize, most: f64) -> Option<()> {
        let context = self.context;
        let len = context.sequence_len();
        let mut makespan = Time::MIN;
        self.trial.copy_from(&self.prefix);
        for position in self.position..len {
            let choice = self.candidate[position] as usize;
            let end = self.trial.append_listed(context, choice, &self.candidate).end;
            self.placed += 1;
            if let Some((_, tails)) = self.tails.as_ref().filter(|_| position >= unchanged) {
                makespan = makespan.max(end + tails.after(context.problem().choices[choice].task as usize));
            }
            // On a tiny problem, a point that is poor for this goal may well belong to the front.
            if position % TASKS_A_CHECK == 0 && len > TINY {
                let mut least = self.trial.point();
                self.tails.iter().for_each(|&(axis, _)| least[axis] = least[axis].max(makespan));
                (aim.cost(self.trial.overrun(), &least) <= most).then_some(())?;
            }
        }
        Some(())
    }

    fn measure_tails(&mut self) {
        if let Some((_, tails)) = &mut self.tails {
            tails.measure(self.context.problem(), &self.current[self.position..self.context.sequence_len()]);
        }
    }

    fn whole_list(&self) -> Change {
        let len = self.context.sequence_len();
        Change { listed: 0..len, others: len..if self.waits.is_some() { self.current.len() } else { len } }
    }

    /// Lists the tasks in the order of their starts, so that those near in time are near in the list.
    fn sort_by_starts(&mut self, run: &mut Run, aim: &Aim, allowance: f64) {
        let context = self.context;
        let problem = context.problem();
        let task = |choice: u32| problem.choices[choice as usize].task as usize;
        self.trial.decode_spans(context, &self.current, &mut self.spans);
        let list = &mut self.candidate[..self.spans.len()];
        list.iter().zip(0..).for_each(|(&choice, position)| self.spans[task(choice)].1 = position);
        list.sort_on(|&choice| self.spans[task(choice)]);
        self.placed += self.spans.len();
        self.settle(run, aim, &self.whole_list(), self.cost + allowance);
    }
}
