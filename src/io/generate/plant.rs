//! A plant at ten on a Monday morning: work centres with their own shifts and changeovers, work in progress, and
//! an order book that is a little too tight. Ticks are minutes.

use alloc::vec::Vec;
use alloc::{format, vec};
use core::ops::Range;

use super::people::{self, Wants};
use super::{Recipe, even_stages};
use crate::Result;
use crate::error::ensure;
use crate::io::numbered::admit_routes;
use crate::model::{Fixed, InstanceBuilder, JobId, MachineId, Shop, Time, TimeUnit};
use crate::rng::Rng;

pub(super) const HOUR: Time = 60;
pub(super) const DAY: Time = 24 * HOUR;
pub(super) const WEEK: Time = 7 * DAY;
/// Monday 2026-03-02T00:00.
const ORIGIN: i64 = 1_772_409_600;
const NOW: Time = 10 * HOUR;
/// The longest work that may be barred from pausing: every roster has an open stretch this long.
const STRETCH: Time = 6 * HOUR;
/// The most machines that one operation can choose from.
const CHOICES: usize = 4;
const USUAL_DURATION: Time = 100;
const USUAL_SETUP: Time = 25;
/// From light to dark. Going back takes longer.
const COLOURS: [&str; 8] = ["white", "yellow", "orange", "red", "green", "blue", "grey", "black"];

#[derive(Clone, Copy)]
enum Roster {
    /// Weekdays from 6:00 to 22:00, with a break at noon.
    TwoShifts,
    /// From Sunday 22:00 to Friday 22:00, across the end of the week.
    ThreeShifts,
    Always,
}

impl Roster {
    fn spans(self) -> Vec<(Time, Time)> {
        let day =
            |day| [(6 * HOUR, 12 * HOUR), (12 * HOUR + 30, 22 * HOUR)].map(|(a, b)| (day * DAY + a, day * DAY + b));
        match self {
            Self::TwoShifts => (0..5).flat_map(day).collect(),
            Self::ThreeShifts => vec![(WEEK - 2 * HOUR, WEEK + 5 * DAY - 2 * HOUR)],
            Self::Always => vec![(0, WEEK)],
        }
    }

    fn open_in_week(self) -> Time {
        self.spans().iter().map(|(start, end)| end - start).sum()
    }
}

/// What a work centre does.
struct Trade {
    machine: &'static str,
    operation: &'static str,
    roster: Roster,
    has_setups: bool,
    /// The chance that an operation may not pause.
    unbroken: f64,
    /// The chance that parts must cool, dry or travel afterwards.
    lagging: f64,
}

impl Trade {
    /// Mills and ovens run unattended.
    fn wants(&self) -> Wants {
        let operator = matches!(self.roster, Roster::TwoShifts);
        Wants { operator, setter: self.has_setups, tool: matches!(self.operation, "press" | "mill") }
    }
}

const TRADES: [Trade; 6] = {
    const fn trade(names: [&'static str; 2], roster: Roster, has_setups: bool, unbroken: f64, lagging: f64) -> Trade {
        Trade { machine: names[0], operation: names[1], roster, has_setups, unbroken, lagging }
    }
    [
        trade(["Press", "press"], Roster::TwoShifts, true, 0.1, 0.1),
        trade(["Mill", "mill"], Roster::ThreeShifts, true, 0.1, 0.1),
        trade(["Welder", "weld"], Roster::TwoShifts, false, 0.0, 0.3),
        trade(["Booth", "paint"], Roster::TwoShifts, true, 0.5, 0.6),
        trade(["Oven", "cure"], Roster::Always, false, 1.0, 0.6),
        trade(["Bench", "assemble"], Roster::TwoShifts, false, 0.0, 0.0),
    ]
};

struct Centre {
    trade: &'static Trade,
    machines: Range<usize>,
    /// The mean duration of its operations, which gives every centre about the same weeks of work.
    duration: Time,
}

struct Layout<'r> {
    builder: InstanceBuilder,
    rng: &'r mut Rng,
    shop: Shop,
    centres: Vec<Centre>,
    /// About how long the order book takes.
    horizon: Time,
    /// Each machine's durations, in per cent of its centre's.
    paces: Vec<Time>,
    /// Whether each machine has work in progress.
    busy: Vec<bool>,
}

pub(super) fn plant(recipe: &Recipe, rng: &mut Rng) -> Result<InstanceBuilder> {
    let (shop, jobs) = (recipe.shop.unwrap_or(Shop::Job), recipe.jobs.unwrap_or(1_000));
    let machines = recipe.machines.unwrap_or((jobs / 20).max(recipe.stages.unwrap_or(0)).max(TRADES.len()));
    let steps = recipe.stages.unwrap_or(if shop == Shop::Parallel { 1 } else { TRADES.len().min(machines) });
    ensure!(shop != Shop::Parallel || steps == 1, InvalidConfig, "a parallel shop has one stage, not {steps}");
    ensure!(
        shop != Shop::Flow || steps <= machines,
        InvalidConfig,
        "{steps} steps need as many machines, not {machines}"
    );
    admit_routes(jobs, steps, steps * CHOICES)?;
    let centres = match shop {
        Shop::Flow => machines,
        Shop::Job => (machines / CHOICES).max(TRADES.len()).min(machines),
        Shop::Parallel | Shop::HybridFlow => steps,
    };

    let mut layout = Layout::new(shop, &even_stages(machines, centres)?, jobs * steps, rng);
    layout.builder.set_shop(shop);
    layout.builder.set_time_unit(TimeUnit::Minute);
    layout.builder.set_origin(ORIGIN)?;
    layout.builder.set_now(NOW)?;
    (0..centres).try_for_each(|centre| layout.add_machines(centre))?;
    let mut longer = 0;
    for job in 0..jobs {
        // In a job shop, one job has as many steps more as the next has fewer.
        let shorter = core::mem::take(&mut longer);
        if shop == Shop::Job && job % 2 == 0 && job + 1 < jobs {
            longer = layout.rng.below(steps / 3 + 1);
        }
        layout.add_job(job, steps + longer - shorter)?;
    }
    let wants = layout.centres.iter().flat_map(|centre| centre.machines.clone().map(|_| centre.trade.wants()));
    people::add(&mut layout.builder, recipe, &Vec::from_iter(wants), layout.rng)?;
    Ok(layout.builder)
}

impl<'r> Layout<'r> {
    fn new(shop: Shop, groups: &[Range<usize>], operations: usize, rng: &'r mut Rng) -> Self {
        let trade = |centre: usize| &TRADES[centre % TRADES.len()];
        let capacity = |centre: usize| groups[centre].len() as Time * trade(centre).roster.open_in_week();
        let total: Time = (0..groups.len()).map(capacity).sum();
        let centres = groups.iter().enumerate().map(|(index, machines)| {
            let turn = USUAL_DURATION * capacity(index) * groups.len() as Time / total * rng.between(85, 100) / 100;
            let setup = if trade(index).has_setups { USUAL_SETUP } else { 0 };
            Centre { trade: trade(index), machines: machines.clone(), duration: (turn - setup).max(20) }
        });
        let (centres, horizon) = (centres.collect(), operations as Time * USUAL_DURATION * WEEK / total);
        Self { builder: InstanceBuilder::new(), rng, shop, centres, horizon, paces: Vec::new(), busy: Vec::new() }
    }

    fn add_machines(&mut self, index: usize) -> Result<()> {
        let Self { builder, rng, .. } = self;
        let Centre { trade, machines, .. } = &self.centres[index];
        for _ in machines.clone() {
            let machine = builder.add_machine(&format!("{} {}", trade.machine, self.paces.len() + 1))?;
            self.paces.push(rng.between(85, 115));
            self.busy.push(false);
            if !matches!(trade.roster, Roster::Always) {
                builder.set_shifts(machine, WEEK, &trade.roster.spans())?;
            }
            // Maintenance once a fortnight, for the first year at most.
            for fortnight in 0..(self.horizon / (2 * WEEK) + 1).min(26) {
                let start = (2 * fortnight * WEEK + rng.between(DAY, 2 * WEEK)) / HOUR * HOUR;
                builder.add_downtime(machine, start, start + rng.between(2, 8) * HOUR)?;
            }
            if rng.chance(0.15) {
                builder.set_ready(machine, NOW + rng.between(1, 8) * 15)?;
                self.busy[machine.index()] = true;
            }
            let pairs = (0..COLOURS.len()).flat_map(|from| (0..COLOURS.len()).map(move |to| (from, to)));
            for (from, to) in pairs.filter(|(from, to)| trade.has_setups && from != to) {
                let ticks = if from < to { rng.between(2, 5) } else { rng.between(5, 9) };
                builder.set_setup(machine, COLOURS[from], COLOURS[to], 5 * ticks)?;
            }
            if trade.has_setups && self.busy[machine.index()] {
                builder.set_initial_family(machine, COLOURS[rng.below(COLOURS.len())])?;
            }
        }
        Ok(())
    }

    /// The centre of each step.
    fn route(&mut self, steps: usize) -> Vec<usize> {
        let (mut route, mut visited) = (Vec::new(), vec![false; self.centres.len()]);
        while route.len() < steps {
            let centre = self.rng.below(self.centres.len());
            let fits = match self.shop {
                Shop::Job => route.last() != Some(&centre) || self.centres.len() == 1,
                _ => !core::mem::replace(&mut visited[centre], true),
            };
            route.extend(fits.then_some(centre));
        }
        if self.shop != Shop::Job {
            route.sort_unstable();
        }
        route
    }

    fn add_job(&mut self, index: usize, steps: usize) -> Result<()> {
        let job = self.builder.add_job(&format!("PO-{}", 1_001 + index))?;
        let release = if self.rng.chance(0.6) { 0 } else { self.rng.between(0, self.horizon / 2) / DAY * DAY };
        let mut work = 0;
        for (step, centre) in self.route(steps).into_iter().enumerate() {
            work += self.add_operation(job, centre, step == 0 && release == 0, step + 1 < steps)?;
        }
        let Self { builder, rng, .. } = self;
        // Nights and weekends about double the time that work takes.
        let earliest = release.max(NOW) + 2 * work;
        let due = rng.between(earliest, (NOW + self.horizon * 19 / 20 + 2 * work).max(earliest + work));
        builder.set_release(job, release)?;
        builder.set_due(job, due / HOUR * HOUR)?;
        builder.set_weight(job, [1, 1, 2, 2, 2, 4, 4, 8][rng.below(8)])?;
        builder.set_agent(job, ["north", "south"][index % 2])?;
        builder.set_job_family(job, COLOURS[rng.below(COLOURS.len())])
    }

    /// Gives about how long the step takes, with its lag.
    fn add_operation(&mut self, job: JobId, centre: usize, may_have_begun: bool, has_next: bool) -> Result<Time> {
        let Self { builder, rng, .. } = self;
        let Centre { trade, machines, duration } = &self.centres[centre];
        let work = rng.between(duration / 5, duration * 9 / 5);
        let (first, count) = (rng.below(machines.len()), (2 + rng.below(CHOICES - 1)).min(machines.len()));
        let eligible = (first..first + count).map(|offset| machines.start + offset % machines.len());
        let mut durations: Vec<_> =
            eligible.map(|machine| (MachineId::new(machine), work * self.paces[machine] / 100)).collect();
        let (machine, takes) = durations[0];
        durations.sort_unstable();

        let operation = builder.add_operation(job, &durations)?;
        let lag = if has_next && rng.chance(trade.lagging) { rng.between(1, 8) * 15 } else { 0 };
        let fits = durations.iter().all(|entry| entry.1 <= STRETCH);
        let begun = may_have_begun && !self.busy[machine.index()] && rng.chance(0.3);
        builder.set_operation_name(operation, trade.operation)?;
        builder.set_lag(operation, lag)?;
        builder.set_pausable(operation, begun || !(fits && rng.chance(trade.unbroken)))?;
        if begun {
            self.busy[machine.index()] = true;
            builder.set_fixed(operation, Fixed::new(machine, NOW - rng.between(1, takes.min(HOUR)), None))?;
        }
        Ok(work + lag)
    }
}
