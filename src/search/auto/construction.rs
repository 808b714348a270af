//! First schedules by priority rules, and on large plants a search among the rules themselves.
//!
//! One change of a rule moves thousands of tasks in concert, which local search would take minutes to do.

use alloc::vec::Vec;

use super::goal::Goal;
use super::portfolio::{LARGE, Method};
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::pareto::{Archive, Point};
use crate::search::Run;
use crate::shop::Context;
use crate::shop::generation::{Dispatcher, PriorityRule};

/// The dispatcher's work between two counts.
const SLICE: usize = 1 << 13;
/// On a large plant, placing this many tasks takes about as long as scoring one move.
const PLACED_PER_EVALUATION: usize = 8;
const KEPT_RULES: usize = 16;
/// Tuning starts with credit for this many schedules, and earns this share of each goal's effort.
const FIRST_CREDIT: u64 = 30;
const EARNED_SHARE: f64 = 0.02;
/// The schedules that it earns for one that beats the front, and the part of its credit that one goal may use.
const REWARD: i64 = 8;
const CREDIT_PARTS: i64 = 4;

/// The rules to begin with, the best all-rounder first. After a warm start, that one is enough.
pub(super) fn rules(context: &Context, is_warm: bool) -> impl Iterator<Item = PriorityRule> {
    let criteria = &context.criteria;
    // On a large plant, a rule that is blind to a sum gives a point so far out that it misleads the steering.
    let has_sum = criteria.list().iter().any(|criterion| criterion.shape.sums_completions());
    let is_blind_safe = !has_sum || context.problem().tasks.len() < LARGE;
    let blind = [PriorityRule::JACKSON, PriorityRule::SPT].into_iter().filter(move |_| is_blind_safe);
    let classic = (0..criteria.list().len()).map(|axis| PriorityRule::classic(criteria, axis));
    let batching = context.has(Features::SETUPS).then_some(PriorityRule::SST);
    let mindful = [PriorityRule::ATCS, PriorityRule::WLWKR, PriorityRule::ATC, PriorityRule::EDD];
    mindful.into_iter().chain(batching).chain(blind).chain(classic).take(if is_warm { 1 } else { usize::MAX })
}

pub(super) struct Construction<'a> {
    context: &'a Context,
    dispatcher: Dispatcher<'a>,
    /// The rules whose schedules no other rule beats, where rules are tuned. One archive, or none.
    front: Vec<Archive>,
    /// The tasks that tuning may still place.
    credit: i64,
}

impl<'a> Construction<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let criteria = &context.criteria;
        let front = memory.each(Method::RuleTuning.suits(context.problem()).into(), |memory| {
            Archive::new(memory, criteria.objectives(), KEPT_RULES, PriorityRule::GENES, *criteria.limits())
        });
        Self { context, dispatcher: Dispatcher::new(context, memory), front, credit: 0 }
    }

    /// The tasks that go first whatever a rule says, sorted. A caller that has some brings the room for them.
    pub fn favoured(&mut self) -> &mut Vec<u32> {
        &mut self.dispatcher.favoured
    }

    /// Makes a rule's sequence.
    pub async fn build(&mut self, run: &mut Run, rule: PriorityRule) -> &[u32] {
        self.dispatcher.begin(rule);
        let mut counted = 0;
        while self.dispatcher.advance(SLICE, &mut run.rng) {
            let placed = self.dispatcher.schedule().sequence().len();
            run.spend((placed - core::mem::replace(&mut counted, placed)) / PLACED_PER_EVALUATION).await;
        }
        self.dispatcher.schedule().sequence()
    }

    /// Offers a rule's schedule. The order that fixed work settles in a flow shop is not kept, so those use [`Self::build`].
    async fn dispatch(&mut self, run: &mut Run, rule: PriorityRule) -> Point {
        self.build(run, rule).await;
        let schedule = self.dispatcher.schedule();
        run.archive.offer_overrunning(schedule.overrun(), &schedule.point(), |solution| {
            schedule.write(self.context, solution)
        });
        if let Some(front) = self.front.first_mut() {
            front.offer_overrunning(schedule.overrun(), &schedule.point(), |genes| rule.write(genes));
        }
        run.spend(1).await;
        schedule.point()
    }

    pub async fn seed(&mut self, run: &mut Run) {
        for rule in rules(self.context, run.is_warm) {
            self.dispatch(run, rule).await;
        }
        self.credit = if run.is_warm { 0 } else { FIRST_CREDIT as i64 * self.context.problem().tasks.len() as i64 };
    }

    /// Varies the rule that is best for `goal` for about `effort` evaluations, whatever it has earned.
    pub async fn tune_for(&mut self, run: &mut Run, goal: &Goal, effort: u64) {
        let until = run.spent() + effort;
        while run.spent() < until
            && let Some(rule) = self.vary(run, goal)
        {
            self.dispatch(run, rule).await;
        }
    }

    /// A rule near the one that is best for `goal`, if rules are tuned.
    fn vary(&self, run: &mut Run, goal: &Goal) -> Option<PriorityRule> {
        let front = self.front.first().filter(|front| !front.is_empty())?;
        Some(PriorityRule::read(front.genes(goal.cheapest_member(front).0)).varied(&mut run.rng))
    }

    /// Varies the rule that is best for `goal`. Tuning earns a share of each `effort`, and more when it leads.
    pub async fn tune(&mut self, run: &mut Run, goal: &Goal, effort: u64) {
        let tasks = self.context.problem().tasks.len() as i64;
        self.credit += (effort as f64 * EARNED_SHARE) as i64;
        let mut share = self.credit / CREDIT_PARTS;
        while share >= tasks
            && let Some(rule) = self.vary(run, goal)
        {
            let leading = goal.cheapest_member(&run.archive).1;
            let point = self.dispatch(run, rule).await;
            let earned = if goal.cost(&point) < leading { REWARD * tasks } else { -tasks };
            share += earned;
            self.credit += earned;
        }
    }
}
