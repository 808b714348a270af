//! Moves that are chosen by their changeovers. A move at random adds so much setup time that scoring it is wasted.

use core::ops::Range;

use crate::model::Time;
use crate::model::problem::NO_FAMILY;
use crate::rng::Rng;
use crate::search::auto::neighbourhood::Dice;
use crate::shop::parallel::{Change, Edit, Lines, shift, trade};

/// The mean of the setup time that a screened shift may add, in mean setups, and the draws for each of its two ends.
const SCREEN: f64 = 0.27;
const SCREEN_DRAWS: usize = 16;
/// Its blocks are up to this long, times 1, 2, 4 or 8.
const NEAREST: usize = 8;
/// A block goes to the fastest of so many machines, and the fastest of so many jobs near there comes back.
const MACHINE_DRAWS: usize = 6;
const PARTNER_DRAWS: usize = 2;
/// The shares of those moves in which a job does come back, and which go anywhere on the machine and not to the same time.
const CHEAPEST_SWAPS: f64 = 0.55;
const FAR: f64 = 0.3;
/// The places on each side that are compared.
const CHEAPEST_REACH: usize = 5;

/// Swaps two neighbouring blocks, the first from `start` on, whose three new changeovers add little setup time.
/// Drawing their ends until they do takes a fraction of the time that scoring the others would.
pub(super) fn screened_shift(
    lines: &Lines<'_>,
    machine: usize,
    start: usize,
    rng: &mut Rng,
    edit: &mut Edit,
) -> Option<()> {
    let (line, station) = (lines.line(machine), &lines.problem.machines[machine]);
    let family = |place: usize| line.get(place).map_or(NO_FAMILY, |&job| lines.problem.tasks[job as usize].family);
    let setup = |before: usize, after: usize| {
        station.setups.between(if before == 0 { station.initial.family } else { family(before - 1) }, family(after))
    };
    let most = (SCREEN * lines.problem.mean_setup * rng.exponential()) as Time + setup(start, start);
    let mut draw_cut = |after: usize, last: usize, is_cheap: &dyn Fn(usize) -> bool| {
        let reach = last.checked_sub(after).filter(|&room| room > 0)?.min(NEAREST << rng.below(4));
        (0..SCREEN_DRAWS).map(|_| after + 1 + rng.below(reach)).find(|&cut| is_cheap(cut))
    };
    let first_two = |middle: usize| setup(start, middle) - setup(middle, middle);
    let middle = draw_cut(start, line.len() - 1, &|middle| first_two(middle) <= most)?;
    let left = most - first_two(middle);
    let end = draw_cut(middle, line.len(), &|end| setup(end, start) + setup(middle, end) - setup(end, end) <= left)?;
    shift(lines, machine, start..middle, end, edit)
}

/// Puts `block` where it needs the least setups, on a fast machine. A job from there may come back in the same way.
pub(super) fn cheap_setups(
    lines: &Lines<'_>,
    home: usize,
    block: Range<usize>,
    rng: &mut Rng,
    change: &mut Change,
) -> Option<()> {
    let (problem, mut dice) = (lines.problem, Dice::new(rng));
    let placed = lines.placed(lines.line(home)[block.start]);
    let choices = &problem.choices[problem.tasks[placed.entry.job as usize].choices()];
    let drawn = (0..MACHINE_DRAWS).map(|_| &choices[dice.below(choices.len())]);
    let machine = drawn.min_by_key(|choice| choice.duration)?.machine as usize;
    let len = lines.line(machine).len();
    let mut dice = Dice::new(rng);
    let level = if dice.chance(FAR) { dice.below(len + 1) } else { lines.position_at(machine, placed.start) };
    let moved = &lines.line(home)[block.clone()];
    if machine == home {
        return shift(
            lines,
            home,
            block.clone(),
            cheapest_place(lines, home, level, block, moved, true)?,
            change.one(),
        );
    }
    let back_home = |&partner: &usize| {
        lines
            .line(machine)
            .get(partner)
            .and_then(|&job| lines.entry_on(job, home))
            .map_or(Time::MAX, |entry| entry.duration)
    };
    let partner = (0..PARTNER_DRAWS)
        .map(|_| (level + dice.below(9)).saturating_sub(4).min(len.max(1) - 1))
        .min_by_key(back_home)?;
    let taken = partner..len.min(partner + usize::from(dice.chance(CHEAPEST_SWAPS)));
    let place = cheapest_place(lines, machine, level, taken.clone(), moved, false)?;
    let (taken, back) = match taken.is_empty() {
        true => (place..place, block.start),
        false => (
            taken.clone(),
            cheapest_place(lines, home, block.start, block.clone(), &lines.line(machine)[taken], false)?,
        ),
    };
    trade(lines, [(home, back, block), (machine, place, taken)], change)
}

/// The place near `level` at which `jobs` add the least setup time to a machine that gives up the jobs at `gone`.
#[inline]
fn cheapest_place(
    lines: &Lines<'_>,
    machine: usize,
    level: usize,
    gone: Range<usize>,
    jobs: &[u32],
    must_differ: bool,
) -> Option<usize> {
    let (line, station) = (lines.line(machine), &lines.problem.machines[machine]);
    let family = |job: &u32| lines.problem.tasks[*job as usize].family;
    let (first, last) = (family(jobs.first()?), family(jobs.last()?));
    let reach = CHEAPEST_REACH;
    let start = level.saturating_sub(reach).min(line.len().saturating_sub(2 * reach));
    let places = (start..=line.len().min(start + 2 * reach))
        .filter(|&place| !(gone.start + usize::from(!must_differ)..=gone.end).contains(&place));
    places.min_by_key(|&place| {
        let before = place.checked_sub(1).map_or(station.initial.family, |before| family(&line[before]));
        let after = line.get(if place == gone.start { gone.end } else { place }).map_or(NO_FAMILY, family);
        let added = station.setups.between(before, first) + station.setups.between(last, after)
            - station.setups.between(before, after);
        (added, place.abs_diff(level))
    })
}
