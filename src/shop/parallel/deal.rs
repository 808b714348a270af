//! Deals the last jobs of two machines out anew, each hand in its best order.
//!
//! Where nothing makes a machine wait, a set of jobs ends at the same time in every order, so one pass over the
//! subsets (Held and Karp 1962) gives the least weighted tardiness of each. With a few jobs a machine, that rates
//! every way in which two machines can share their work for the price of a few single moves.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use super::change::{Change, Entry};
use super::lines::Lines;
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::rng::Rng;

const SUPPORTED: Features = Features::of(&[Features::MACHINE_CHOICE, Features::BUSY_MACHINES]);
/// The most jobs that are dealt.
const CARDS: usize = 9;
/// The most jobs a machine, on average, at which dealing pays.
const LONGEST_LINE: usize = 6;

/// How a deal is rated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DealPrices {
    /// The sum that each hand is ordered for.
    pub axis: usize,
    /// The cost of one unit of it.
    pub slope: f64,
    /// The time by which machines should end, and the cost of each tick more.
    pub target: Time,
    pub price: f64,
    pub temperature: f64,
}

/// One subset of the jobs on one machine.
#[derive(Clone, Copy, Default)]
struct Hand {
    end: Time,
    sum: i64,
}

#[derive(Clone, Copy)]
struct Card {
    /// The job on each of the two machines.
    entries: [Entry; 2],
    due: Time,
    weight: i64,
}

impl Card {
    #[inline]
    fn cost(&self, end: Time) -> i64 {
        self.weight * (end - self.due).max(0)
    }
}

pub(crate) struct Dealer {
    /// For each of two machines, the hand of every subset. Empty where dealing does not pay or does not hold.
    hands: Vec<Hand>,
}

impl Dealer {
    /// `spare` is the bytes that it may take.
    pub fn new(problem: &Problem, spare: u64, memory: &mut Memory) -> Self {
        let pays = problem.machines.len() > 1 && problem.jobs.len() <= LONGEST_LINE * problem.machines.len();
        let holds = problem.features.within(SUPPORTED);
        let len = 2 << CARDS.min(problem.jobs.len());
        Self { hands: memory.filled(if pays && holds && 16 * len as u64 <= spare { len } else { 0 }, Hand::default()) }
    }

    pub fn is_useful(&self) -> bool {
        !self.hands.is_empty()
    }

    /// Writes the best other deal of two random machines, under some noise, unless it costs over `allowed` more.
    /// The machine that sets the maximum on the `critical` axis comes up more often.
    pub fn deal(
        &mut self,
        lines: &Lines<'_>,
        critical: Option<usize>,
        prices: &DealPrices,
        allowed: f64,
        rng: &mut Rng,
        change: &mut Change,
    ) -> Option<()> {
        let mut machines: [usize; 2] = rng.two_below(lines.problem.machines.len()).into();
        if let Some(critical) = critical.map(|axis| lines.critical(axis))
            && critical != machines[1]
            && rng.chance(0.25)
        {
            machines[0] = critical;
        }
        let lens = machines.map(|machine| lines.line(machine).len());
        let first_count = lens[0].min(CARDS - lens[1].min(CARDS / 2));
        let starts = [lens[0] - first_count, lens[1].saturating_sub(CARDS - first_count)];
        let mut cards = ArrayVec::<Card, CARDS>::new();
        for side in 0..2 {
            for &job in &lines.line(machines[side])[starts[side]..] {
                let term = lines.context.criteria.terms(job as usize)[prices.axis];
                let entries = [lines.entry_on(job, machines[0])?, lines.entry_on(job, machines[1])?];
                cards.push(Card { entries, due: term.offset, weight: term.weight });
            }
        }

        let before = [0, 1].map(|side| lines.before(machines[side], starts[side]));
        let frees = before.map(|(state, _)| state.free.max(0));
        let are_alike =
            frees[0] == frees[1] && cards.iter().all(|card| card.entries[0].duration == card.entries[1].duration);
        let cost = |ends: [Time; 2], sum: i64| {
            let excess = ends[0].max(prices.target) - prices.target + (ends[1].max(prices.target) - prices.target);
            prices.price * excess as f64 + prices.slope * sum as f64
        };
        let ends = [0, 1].map(|side| lines.before(machines[side], lens[side]).0.free.max(0));
        let sum: i64 = (0..2).map(|side| lines.values(machines[side])[prices.axis] - before[side].1[prices.axis]).sum();
        let most = cost(ends, sum) + allowed;
        let latest =
            if prices.price > 0.0 { prices.target.saturating_add((most / prices.price) as Time) } else { Time::MAX };
        let (first, rest) = self.hands.split_at_mut(1 << cards.len());
        let second = &mut rest[..first.len()];
        rate(&cards, 0, frees[0], latest, first);
        if !are_alike {
            rate(&cards, 1, frees[1], latest, second);
        }
        let hands: [&[Hand]; 2] = [first, if are_alike { first } else { second }];

        let all = hands[0].len() - 1;
        let mut best = (f64::INFINITY, None);
        for subset in 0..=if are_alike { all / 2 } else { all } {
            let pair = [hands[0][subset], hands[1][all ^ subset]];
            if pair[0].end.max(pair[1].end) > latest {
                continue;
            }
            let cost = cost([pair[0].end, pair[1].end], pair[0].sum + pair[1].sum);
            if cost <= most && (pair[0].sum + pair[1].sum != sum || !ends.contains(&pair[0].end)) {
                let noisy = cost - prices.temperature * rng.exponential();
                if noisy < best.0 {
                    best = (noisy, Some(subset));
                }
            }
        }

        let subset = best.1?;
        for (side, edit) in change.two().iter_mut().enumerate() {
            edit.begin(machines[side], starts[side]..lens[side]);
            let mut left = if side == 0 { subset } else { all ^ subset };
            while left != 0 {
                let Hand { end, sum } = hands[side][left];
                let is_last = |card: &usize| {
                    left >> card & 1 == 1 && hands[side][left ^ 1 << card].sum + cards[*card].cost(end) == sum
                };
                let last = (0..cards.len()).rfind(is_last)?;
                edit.entries.push(cards[last].entries[side]);
                left ^= 1 << last;
            }
            edit.entries.reverse();
        }
        Some(())
    }
}

/// Fills in the hand of every subset of `cards`, on a machine that is `free` from then. A hand that ends after
/// `latest` costs too much in any order, and gets no sum.
fn rate(cards: &[Card], side: usize, free: Time, latest: Time, hands: &mut [Hand]) {
    hands[0] = Hand { end: free, sum: 0 };
    for subset in 1..hands.len() {
        let end = hands[subset & (subset - 1)].end + cards[subset.trailing_zeros() as usize].entries[side].duration;
        let (mut sum, mut left) = (i64::MAX, if end > latest { 0 } else { subset });
        while left != 0 {
            let last = left.trailing_zeros() as usize;
            sum = sum.min(hands[subset ^ 1 << last].sum + cards[last].cost(end));
            left &= left - 1;
        }
        hands[subset] = Hand { end, sum };
    }
}
