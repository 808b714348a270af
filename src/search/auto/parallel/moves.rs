//! Random changes: a block of jobs goes elsewhere on its machine, or trades places with a block of another.
//!
//! An empty block makes a trade an insertion, and blocks of one and two a two-for-one. Most moves keep a job near
//! the time it has, so their chance of being good does not fall as the plant grows; any place can still be drawn.

use alloc::vec::Vec;
use core::ops::Range;

use super::setup_moves::{cheap_setups, screened_shift};
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::model::{Problem, Time};
use crate::rng::Rng;
use crate::search::auto::neighbourhood::{Dice, batch};
use crate::shop::parallel::{Change, Edit, Entry, Lines, Placed, balance, shift, swap, trade};
use crate::sort::Sort;

/// The most jobs in a family's batch that move as one, and in a block whose holds do.
const LONGEST_BLOCK: usize = 32;

/// The longest lines that moves go over as a whole.
const SHORT_LINE: usize = 64;
/// With setups, the shares of moves, each of those that the ones before leave: screened shifts on one machine, or on
/// the only one; those to where the setups are least; and those next to a job of the family with a like due date.
const SCREENED: f64 = 0.1;
const SCREENED_IF_ALONE: f64 = 0.75;
const CHEAPEST: f64 = 0.6;
const TO_KIN: f64 = 0.25;
/// With setups, the shares of blocks that are a batch, and of the others that are longer than three, up to this.
const BATCHES: f64 = 0.28;
const LONG_BLOCKS: f64 = 0.12;
const LONG_BLOCK: usize = 10;

/// What the search is after, as far as it bears on the choice of moves.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Focus {
    /// A maximum whose critical machine is to be relieved more often than others.
    pub critical: Option<usize>,
    /// The time by which all machines should have ended.
    pub makespan: Option<Time>,
    /// Whether holds are moved too.
    pub holds: bool,
}

pub(crate) struct Moves {
    /// With setups, the jobs by family and due date, and each job's place in that list.
    kin: Vec<u32>,
    kin_place: Vec<u32>,
}

impl Moves {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let count = if problem.features.has(Features::SETUPS) { problem.jobs.len() } else { 0 };
        let mut kin = memory.generated(count, |job| job as u32);
        kin.sort_once_on(|&job| {
            let facts = &problem.jobs[job as usize];
            (problem.tasks[job as usize].family, facts.due, facts.ready, job)
        });
        let kin_place =
            memory.table(count, 0, |places| kin.iter().zip(0..).for_each(|(&job, place)| places[job as usize] = place));
        Self { kin, kin_place }
    }

    /// Writes a random change. Returns `None` when the draw is not possible or changes nothing.
    #[inline]
    pub fn draw(&self, lines: &Lines<'_>, focus: &Focus, rng: &mut Rng, change: &mut Change) -> Option<()> {
        let (problem, mut dice) = (lines.problem, Dice::new(rng));
        let job = match focus.critical.map(|axis| lines.line(lines.critical(axis))) {
            Some(line) if dice.below(8) == 0 && !line.is_empty() => line[dice.below(line.len())],
            _ => dice.below(problem.jobs.len()) as u32,
        };
        let placed = lines.placed(job);
        let (machine, kind) = (placed.machine as usize, dice.below(32));
        if focus.holds && dice.below(2) == 0 {
            shift_holds(lines, placed, rng, change.one());
            return Some(());
        }
        let block = self.block(lines, placed, &mut dice);
        if !self.kin.is_empty() && rng.chance(if problem.machines.len() == 1 { SCREENED_IF_ALONE } else { SCREENED }) {
            return screened_shift(lines, machine, placed.position as usize, rng, change.one());
        }
        if !self.kin.is_empty() && rng.chance(CHEAPEST) {
            return cheap_setups(lines, machine, block, rng, change);
        }
        if !self.kin.is_empty() && dice.chance(TO_KIN) {
            let kin = lines.placed(self.kin[dice.near(self.kin_place[job as usize] as usize, self.kin.len() - 1)]);
            let (other, place) = (kin.machine as usize, kin.position as usize + dice.below(2));
            return match other == machine {
                true => shift(lines, machine, block, place, change.one()),
                false => trade(lines, [(machine, block.start, block), (other, place, place..place)], change),
            };
        }

        // The shorter of two durations, so that unrelated machines get the work that they are good at.
        let choices = &problem.choices[problem.tasks[job as usize].choices()];
        let (first, second) = (&choices[dice.below(choices.len())], &choices[dice.below(choices.len())]);
        let other = if second.duration < first.duration { second.machine } else { first.machine } as usize;
        let (len, mut dice) = (lines.line(machine).len(), Dice::new(rng));
        if other == machine || kind < 4 {
            let (position, later) = (placed.position as usize, dice.below(2) == 0);
            let distance = 1 + dice.near(0, len.checked_sub(2)?);
            let partner = if later { position + distance } else { position + len - distance } % len;
            if len > SHORT_LINE && partner.abs_diff(position) > distance {
                return None;
            }
            return match dice.below(2) {
                0 => swap(lines, machine, position.min(partner), position.max(partner), change.one()),
                _ => shift(lines, machine, block, partner + usize::from(partner > position), change.one()),
            };
        }

        let (other_len, middle) = (lines.line(other).len(), placed.start.midpoint(placed.state.free));
        let level = lines.position_at(other, middle);
        let place = dice.near(level, other_len);
        let is_short = len.max(other_len) <= SHORT_LINE;
        let sides = match kind {
            4 if is_short => [(machine, block.start, block.start..len), (other, place, place..other_len)],
            5 | 6 if is_short && focus.makespan.is_some() => {
                return balance::split(lines, [machine, other], focus.makespan?, rng, change);
            }
            ..12 => [(machine, block.start, block), (other, place, place..place)],
            12..22 => {
                let returned = self.block(
                    lines,
                    lines.placed(*lines.line(other).get(place.min(other_len.max(1) - 1))?),
                    &mut dice,
                );
                [(machine, block.start, block), (other, returned.start, returned)]
            }
            _ => {
                // The blocks need not run at the same time: each goes in near the time it had.
                let partner = if other_len <= 12 { dice.below(other_len) } else { dice.near(level, other_len - 1) };
                let partner = lines.placed(*lines.line(other).get(partner)?);
                let back = lines.position_at(machine, partner.start.midpoint(partner.state.free));
                [(machine, dice.near(back, len), block), (other, place, self.block(lines, partner, &mut dice))]
            }
        };
        trade(lines, sides, change)
    }

    /// The positions of a block with `placed` in it: mostly the job alone, else a few or its family's batch.
    #[inline]
    fn block(&self, lines: &Lines<'_>, placed: &Placed, dice: &mut Dice) -> Range<usize> {
        let (line, position) = (lines.line(placed.machine as usize), placed.position as usize);
        if !self.kin.is_empty() && dice.chance(BATCHES) {
            return batch(position, line.len(), LONGEST_BLOCK, dice, |other| {
                lines.placed(line[other]).state.family == placed.state.family
            });
        }
        let len = match dice.below(16) {
            _ if !self.kin.is_empty() && dice.chance(LONG_BLOCKS) => 2 + dice.below(LONG_BLOCK),
            kind => 1 + usize::from(kind >= 12) + usize::from(kind == 15),
        };
        position..line.len().min(position + len)
    }
}

/// Holds a run of jobs that ends with `placed` a little earlier or later, or so that this one is just in time.
fn shift_holds(lines: &Lines<'_>, placed: &Placed, rng: &mut Rng, edit: &mut Edit) {
    let (machine, end, jobs) = (placed.machine as usize, placed.position as usize + 1, &lines.problem.jobs);
    let start = end - 1 - Dice::new(rng).near(0, LONGEST_BLOCK.min(end - 1));
    let to_due = jobs[placed.entry.job as usize].due.unwrap_or(0) - placed.state.free;
    let reach = to_due.abs().max(placed.entry.duration).max(1);
    let ticks = [1, -1, -1, to_due, rng.between(-reach, reach), -placed.start][rng.below(6)];
    edit.begin(machine, start..end);
    edit.entries.extend(lines.entries(machine, start..end).map(|entry| {
        let hold = (lines.placed(entry.job).start + ticks).min(lines.context.criteria.latest_hold());
        Entry { ready: hold.max(jobs[entry.job as usize].ready), ..entry }
    }));
}
