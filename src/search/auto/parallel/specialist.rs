//! Coolings, and the search around a member of the front.

use super::energy::Energy;
use super::moves::{Focus, Moves};
use crate::Result;
use crate::memory::Memory;
use crate::model::problem::Features;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::search::auto::annealing::{Cooling, Heat, Stage, between};
use crate::search::auto::construction::Construction;
use crate::search::auto::frame::{self, Pace, Specialist};
use crate::search::auto::goal::Goal;
use crate::search::auto::steering::Steering;
use crate::search::{Launch, Run};
use crate::shop::parallel::{Change, Dealer, Lines};
use crate::shop::timing::{IdleFit, Timing};
use crate::shop::{Context, Shape};

/// The usual greatest temperature, as a part of [`Energy::unit`].
const MILD: f64 = 0.08;
/// The same for a front, whose many short searches each mend a good start.
const MILD_FOR_A_FRONT: f64 = 0.028;
/// The shares of coolings whose greatest temperature is drawn between these two instead.
const HOT_SHARE: f64 = 0.5;
const HOT_SHARE_FOR_A_FRONT: f64 = 0.125;
const HOT: [f64; 2] = [2.7, 0.135];
/// Up to this many jobs, this share of the coolings starts so many units hot. They are too short to afford any heat, and
/// an exchange among three machines can only be reached through worse schedules.
const FEW_JOBS: usize = 12;
const RESTARTS: f64 = 0.25;
const RESTART_HEAT: f64 = 8.0;
/// The moves a job that it takes to cool from one unit. A cooling starts at down to this part of what it can afford,
/// since no one heat suits all shops, and falls to this part of that or of [`MILD`].
const MOVES_A_UNIT: f64 = 500.0;
const SPREAD: f64 = 0.082;
const FALL: f64 = 0.22;
/// The greatest heat with setups. Each one that is saved brings forward all that follows, so there are deep valleys.
const HEAT: Heat = Heat { maxima: 0.26, sums: 1.0 };

/// The per cent by which each round with setups is longer, on one objective and on a front.
const GROWTH: u64 = 20;
const GROWTH_FOR_A_FRONT: u64 = 33;
/// It ends at this part of that. Where nearly all is on time, it starts and ends at no more than these parts of the cost.
const COLDEST: f64 = 0.15;
const FIRST_OF_COST: f64 = 0.1;
const LAST_OF_COST: f64 = 0.004;
/// With fewer moves a job it starts cooler in proportion: a short run cannot repair what a hot start breaks.
const MOVES_FOR_FULL_HEAT: f64 = 150.0;
/// What a mean setup costs for the machine time that it takes, in temperatures. It leads across the plateaus.
const SETUP_PRICE: f64 = 0.4;
/// The same for a tick, as a part of the makespan's weight: time saved on any machine can relieve the last one.
const BALANCE: f64 = 0.22;
/// How many moves a deal counts as.
const DEAL_WEIGHT: usize = 4;

pub(in crate::search::auto) async fn search(context: &Context, mut launch: Launch) -> Result<()> {
    let mut specialist = Machines::new(context, frame::workspace(&launch), &mut launch.memory);
    frame::run(context, &mut specialist, launch).await
}

struct Machines<'a> {
    context: &'a Context,
    construction: Construction<'a>,
    lines: Lines<'a>,
    moves: Moves,
    dealer: Dealer,
    change: Change,
    fit: IdleFit,
    jobs: usize,
    /// The moves between two counts.
    stretch: usize,
    /// The count from which points are offered again. Writing a large plant's schedule costs many moves.
    quiet_until: u64,
}

impl<'a> Machines<'a> {
    #[inline(never)]
    fn new(context: &'a Context, workspace: u64, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let jobs = problem.jobs.len();
        Self {
            context,
            construction: Construction::new(context, memory),
            lines: Lines::new(context, memory),
            moves: Moves::new(problem, memory),
            dealer: Dealer::new(problem, workspace, memory),
            change: Change::new(problem, memory),
            fit: IdleFit::new(context, memory),
            jobs,
            stretch: (8192 / (jobs / problem.machines.len() + 16)).clamp(1, 256),
            quiet_until: 0,
        }
    }

    fn offer_present(&mut self, run: &mut Run) {
        run.archive.offer(self.lines.point(), |solution| self.lines.write(&[], solution));
    }

    #[inline]
    fn offer_change(&mut self, run: &mut Run, point: &Point) {
        if run.spent() >= self.quiet_until
            && run.archive.offer(point, |solution| self.lines.write(self.change.edits(), solution))
        {
            self.quiet_until = run.spent() + self.jobs as u64 / 256 * 256;
        }
    }

    /// Reads the schedule to start from, and returns the goal to follow.
    ///
    /// Of a maximum and a sum, the maximum is the one to cap, since each machine can keep such a cap by itself. A gap
    /// that is capped the other way round is drawn again. The start may be a few members off, which carries a good way
    /// of grouping the jobs along the front.
    fn begin(&mut self, run: &mut Run, goal: &Goal, start: &[u32]) -> Goal {
        let criteria = &self.context.criteria;
        let is_gap_on = |goal: &Goal, axis: usize| goal.caps[axis] < criteria.limits().caps[axis];
        let is_max = |axis: usize| criteria.list()[axis].shape == Shape::Max;
        if criteria.objectives() == 2 && is_max(0) != is_max(1) && (is_gap_on(goal, 0) || is_gap_on(goal, 1)) {
            let steering = Steering::new(criteria, &mut run.rng);
            let mut gaps = (0..8).map(|_| steering.gap(&run.archive, &mut run.rng));
            if let Some((goal, member)) = gaps.find(|(goal, _)| is_gap_on(goal, usize::from(is_max(1)))) {
                let reach = if run.rng.chance(0.25) { 6 } else { 0 };
                let member = (member + run.rng.below(2 * reach + 1)).saturating_sub(reach);
                self.lines.read(run.archive.genes(member.min(run.archive.len() - 1)));
                return goal;
            }
        }
        self.lines.read(start);
        *goal
    }

    /// Most coolings stay near their start. A few are hot enough to forget it.
    fn cooling(&self, unit: f64, effort: u64, rng: &mut Rng) -> Cooling {
        let (hot_share, mild) = if self.context.criteria.objectives() == 1 {
            (HOT_SHARE, MILD)
        } else {
            (HOT_SHARE_FOR_A_FRONT, MILD_FOR_A_FRONT)
        };
        let ceiling = if rng.chance(hot_share) { between(HOT[0], HOT[1], rng.unit()) } else { mild };
        let affordable = effort as f64 / self.jobs as f64 / MOVES_A_UNIT;
        let hottest = unit * affordable.min(ceiling) * between(1.0, SPREAD, rng.unit());
        Cooling { hottest, coldest: FALL * hottest.min(MILD * unit), effort }
    }

    fn cooling_with_setups(&self, goal: &Goal, effort: u64) -> Cooling {
        let problem = self.context.problem();
        let heat = Heat { maxima: HEAT.maxima * problem.mean_setup / problem.mean_duration, ..HEAT };
        let full = heat.temperature(self.context, &goal.weights);
        let sizes =
            goal.weights.iter().zip(self.lines.point()).map(|(weight, &value)| weight * (value as f64).abs().max(1.0));
        let cost = sizes.sum::<f64>().max(f64::MIN_POSITIVE);
        let coldest = (COLDEST * full).min(LAST_OF_COST * cost);
        let affordable = (effort as f64 / self.jobs as f64 / MOVES_FOR_FULL_HEAT).min(1.0);
        Cooling { hottest: (full.min(FIRST_OF_COST * cost) * affordable).max(coldest), coldest, effort }
    }

    /// Gives every machine its best idle time.
    fn time_all(&mut self, timing: &Timing) {
        for machine in 0..self.context.problem().machines.len() {
            self.lines.time_line(&mut self.fit, timing, machine, self.change.one());
            self.lines.commit(&self.change);
        }
    }

    /// Tries one stretch of moves at one temperature.
    fn anneal(&mut self, run: &mut Run, energy: &Energy<'_>, stage: Stage, holds: Holds) {
        let (focus, makespan) = (energy.focus(holds == Holds::Moved), energy.makespan());
        let timing = (holds == Holds::Best).then(|| energy.timing(self.lines.point()));
        let prices = energy.deal_prices(self.lines.point(), makespan, stage.temperature);
        let prices = prices.filter(|_| self.dealer.is_useful() && holds == Holds::None);
        let deals = if prices.is_some() { self.stretch * 7 / 8 / DEAL_WEIGHT } else { 0 };
        for turn in 0..self.stretch - (DEAL_WEIGHT - 1) * deals {
            let allowed = stage.allowance(run);
            let drawn = match &prices {
                Some(prices) if turn < deals => {
                    self.dealer.deal(&self.lines, focus.critical, prices, allowed, &mut run.rng, &mut self.change)
                }
                _ => self.moves.draw(&self.lines, &focus, &mut run.rng, &mut self.change),
            };
            if drawn.is_none() {
                continue;
            }
            if let Some(timing) = &timing {
                self.change.edits_mut().iter_mut().for_each(|edit| self.lines.time_edit(&mut self.fit, timing, edit));
            }
            let hoped = match makespan {
                _ if self.lines.is_long() => Some(self.lines.estimate(&mut self.change)),
                Some(axis) if self.change.edits().len() > 1 => Some(self.lines.bound(&mut self.change, axis)),
                _ => None,
            };
            if hoped.is_some_and(|hoped| energy.rise(&self.lines, &self.change, &hoped) > allowed) {
                continue;
            }
            let point = self.lines.score(&mut self.change);
            self.offer_change(run, &point);
            if energy.rise(&self.lines, &self.change, &point) <= allowed {
                self.lines.commit(&self.change);
            }
        }
    }

    /// Times the present lines with each maximum one tick tighter, one looser, and at random.
    async fn let_out(&mut self, run: &mut Run) {
        let (point, list) = (*self.lines.point(), self.context.criteria.list());
        let (low, high) = run.archive.bounds();
        for step in [Some(-1), Some(1), Some(1 << 56), None, None] {
            let timing = Timing {
                slopes: core::array::from_fn(|axis| match list.get(axis).map(|criterion| criterion.shape) {
                    Some(Shape::Deviation) => 1.0,
                    _ => 2.0 * run.rng.unit() * run.rng.unit(),
                }),
                ceilings: core::array::from_fn(|axis| {
                    Some(step.map_or_else(|| run.rng.between(low[axis], high[axis]), |step| point[axis] + step))
                }),
            };
            self.time_all(&timing);
            self.offer_present(run);
            run.spend(self.context.problem().machines.len().min(256)).await;
        }
    }
}

/// Where a candidate's idle time comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holds {
    None,
    Best,
    /// From moves of their own, which reach the timings that are best for no weighted sum.
    Moved,
}

impl Specialist for Machines<'_> {
    fn pace(&self) -> Pace {
        let (jobs, is_front) = (self.jobs as u64, self.context.criteria.objectives() > 1);
        let pace = Pace {
            first_effort: if is_front { 64 } else { 32 } * jobs,
            most_effort: 1024 * jobs * jobs.clamp(8, 256),
            growth: if is_front { 10 } else { 25 },
            end_effort: 200,
            sums: 2,
            gaps: (2048 / self.jobs).clamp(3, 30),
            explore_effort: 25,
            merge_interval: 1024 * self.stretch as u64,
        };
        // With setups a cooling must be long to be of use, so there are fewer.
        if self.context.has(Features::SETUPS) {
            Pace {
                growth: if is_front { GROWTH_FOR_A_FRONT } else { GROWTH },
                end_effort: 100,
                sums: 6,
                gaps: 3,
                explore_effort: 10,
                ..pace
            }
        } else {
            pace
        }
    }

    async fn seed(&mut self, run: &mut Run) {
        self.construction.seed(run).await;
    }

    async fn improve(&mut self, run: &mut Run, goal: &Goal, start: &[u32], effort: u64) {
        let criteria = &self.context.criteria;
        let goal = &self.begin(run, goal, start);
        let mut energy = Energy::new(self.context, goal);
        let holds = match criteria.rewards_waiting() {
            false => Holds::None,
            true if run.rng.below(4) == 0 => Holds::Moved,
            true => Holds::Best,
        };

        let has_setups = self.context.has(Features::SETUPS);
        let mut cooling = if has_setups {
            self.cooling_with_setups(goal, effort)
        } else {
            self.cooling(energy.unit, effort, &mut run.rng)
        };
        if self.jobs <= FEW_JOBS && run.rng.chance(RESTARTS) {
            cooling.hottest = cooling.hottest.max(RESTART_HEAT * energy.unit);
        }
        let balance = energy.makespan().map_or(0.0, |axis| BALANCE * goal.weights[axis]);
        let mut best = *self.lines.point();
        cooling
            .anneal(run, &mut |run, stage| {
                if goal.cost(self.lines.point()) < goal.cost(&best) {
                    best = *self.lines.point();
                }
                if (energy.adjust(self.lines.point(), &best) || stage.progress == 0.0) && holds == Holds::Best {
                    self.time_all(&energy.timing(self.lines.point()));
                }
                if has_setups {
                    energy.machine_time = balance + SETUP_PRICE * stage.temperature / self.context.problem().mean_setup;
                }
                self.anneal(run, &energy, stage, holds);
                self.stretch
            })
            .await;
        self.offer_present(run);
        run.spend(1).await;
    }

    async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        self.lines.read(member);
        let focus = Focus { holds: self.context.criteria.rewards_waiting(), ..Focus::default() };
        for _ in 0..(32 * self.jobs).min(2048).div_ceil(self.stretch) {
            for _ in 0..self.stretch {
                if self.moves.draw(&self.lines, &focus, &mut run.rng, &mut self.change).is_some() {
                    let point = self.lines.score(&mut self.change);
                    self.offer_change(run, &point);
                }
            }
            run.spend(self.stretch).await;
        }
        if focus.holds {
            self.let_out(run).await;
        }
    }
}
