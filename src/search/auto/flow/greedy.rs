//! Iterated greedy and Pareto local search on an order of jobs.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use arrayvec::ArrayVec;

use crate::memory::Memory;
use crate::pareto::Point;
use crate::rng::Rng;
use crate::search::Run;
use crate::search::auto::annealing::Heat;
use crate::search::auto::construction::{Construction, rules};
use crate::search::auto::crossing::Crossing;
use crate::search::auto::frame::Pace;
use crate::search::auto::goal::Goal;
use crate::shop::generation::PriorityRule;
use crate::shop::orders::{read_order, slices, write_insertion};
use crate::shop::{Context, Orders, Shape};

/// A job is tried in at most this many slices of positions; in a longer order, those of a window.
const WINDOW_SLICES: usize = 8;
/// However slow the rules make a candidate, a window has this many positions.
const NARROWEST_WINDOW: usize = 64;
const MOST_REMOVED: usize = 6;
/// The share of a descent's insertions that are followed by exchanges.
const EXCHANGES: f64 = 0.15;
/// The share of iterations that begin with a crossover, where there is one.
const CROSSINGS: f64 = 0.3;
/// A maximum has wide plateaus, and wants more heat than each job of a sum.
const HEAT_OF_MAXIMA: f64 = 0.15;
const HEAT_A_JOB: f64 = 0.005;

pub(super) struct Greedy<'a> {
    context: &'a Context,
    orders: Box<dyn Orders + 'a>,
    /// The order in hand, and its point when it is complete.
    order: Vec<u32>,
    point: Point,
    accepted: Vec<u32>,
    /// The jobs in the order in which their moves are tried.
    turns: Vec<u32>,
    candidate: Vec<u32>,
    points: Vec<Point>,
    /// Only for a front of maxima. Their wide plateaus hold a search fast, while with a sum crossing does harm.
    crossing: Option<Crossing>,
    window: usize,
}

impl<'a> Greedy<'a> {
    #[inline(never)]
    pub fn new(context: &'a Context, orders: Box<dyn Orders + 'a>, memory: &mut Memory) -> Self {
        let (jobs, criteria) = (orders.jobs(), &context.criteria);
        let only_maxima = criteria.list().iter().all(|criterion| criterion.shape == Shape::Max);
        Self {
            context,
            order: memory.generated(jobs, |job| job as u32),
            point: Point::default(),
            accepted: memory.filled(jobs, 0),
            turns: memory.empty(context.problem().jobs.len()),
            candidate: memory.filled(jobs, 0),
            points: memory.filled(orders.slice().min(jobs), Point::default()),
            crossing: (criteria.objectives() > 1 && only_maxima).then(|| Crossing::new(jobs, memory)),
            window: (WINDOW_SLICES * orders.slice()).max(NARROWEST_WINDOW).min(jobs),
            orders,
        }
    }

    /// The order in hand.
    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Takes a complete order in hand, and offers it.
    pub async fn adopt(&mut self, run: &mut Run, order: impl Iterator<Item = u32>) -> Point {
        self.order.clear();
        self.order.extend(order);
        self.offer(run).await
    }

    async fn offer(&mut self, run: &mut Run) -> Point {
        self.point = self.orders.score(&self.order);
        run.archive.offer(&self.point, |solution| self.orders.write_solution(&self.order, solution));
        run.spend(1).await;
        self.point
    }

    /// Positions among `0..count` to try: all, or a window that is most often near `position`.
    fn window(&self, rng: &mut Rng, position: usize, count: usize) -> Range<usize> {
        let Some(spare) = count.checked_sub(self.window).filter(|&spare| spare > 0) else { return 0..count };
        let reach = count >> rng.below(count.ilog2() as usize + 1);
        let start = (position + rng.below(2 * reach + 1)).saturating_sub(reach + self.window / 2).min(spare);
        start..start + self.window
    }

    /// Puts `job` at the cheapest of `positions`, unless that costs more than staying at `stay` with the point in hand.
    async fn insert(&mut self, run: &mut Run, goal: &Goal, job: u32, positions: Range<usize>, stay: Option<usize>) {
        let Self { orders, order, points, candidate, .. } = self;
        let mut best = stay.map_or((0, f64::INFINITY), |position| (position, goal.cost(&self.point)));
        for positions in slices(positions, orders.slice()) {
            let points = &mut points[..positions.len()];
            orders.score_insertions(order, job, positions.clone(), points);
            if order.len() + 1 == orders.jobs() {
                run.archive.offer_all(points, |index, solution| {
                    write_insertion(order, job, positions.start + index, candidate);
                    orders.write_solution(candidate, solution);
                });
            }
            // Ties go to the first from a random place on, so that the search drifts across plateaus.
            let turn = run.rng.below(points.len());
            for (offset, part) in [(turn, &points[turn..]), (0, &points[..turn])] {
                let (index, cost) = goal.cheapest(part);
                if cost < best.1 || (cost == best.1 && Some(best.0) == stay) {
                    (best, self.point) = ((positions.start + offset + index, cost), part[index]);
                }
            }
            run.spend(points.len()).await;
        }
        order.insert(best.0, job);
    }

    /// Offers the exchanges of the job at `first` with later ones, and makes the cheapest if it gains.
    async fn exchange(&mut self, run: &mut Run, goal: Option<&Goal>, first: usize) {
        let Self { orders, order, points, candidate, .. } = self;
        let mut best = first;
        for seconds in slices(first + 1..order.len().min(first + 1 + self.window), orders.slice()) {
            let points = &mut points[..seconds.len()];
            orders.score_exchanges(order, first, seconds.clone(), points);
            run.archive.offer_all(points, |index, solution| {
                candidate.copy_from_slice(order);
                candidate.swap(first, seconds.start + index);
                orders.write_solution(candidate, solution);
            });
            if let Some((index, _)) =
                goal.and_then(|goal| Some(goal.cheapest(points)).filter(|found| found.1 < goal.cost(&self.point)))
            {
                (best, self.point) = (seconds.start + index, points[index]);
            }
            run.spend(points.len()).await;
        }
        order.swap(first, best);
    }

    /// Moves job after job to its best place, until a whole turn gains nothing or the count reaches `until`.
    async fn descend(&mut self, run: &mut Run, goal: &Goal, until: u64) {
        let jobs = self.order.len();
        self.turns.clone_from(&self.order);
        run.rng.shuffle(&mut self.turns);
        let (mut turn, mut fruitless) = (0, 0);
        while fruitless < jobs && run.spent() < until {
            let (job, before) = (self.turns[turn % jobs], goal.cost(&self.point));
            let position = self.order.iter().position(|&other| other == job).unwrap_or(0);
            self.order.remove(position);
            let positions = self.window(&mut run.rng, position, jobs);
            self.insert(run, goal, job, positions, Some(position)).await;
            if run.rng.chance(EXCHANGES) {
                self.exchange(run, Some(goal), position).await;
            }
            (turn, fruitless) = (turn + 1, if goal.cost(&self.point) < before { 0 } else { fruitless + 1 });
        }
    }

    /// Iterated greedy (Ruiz and Stützle 2007) from the order in hand, for about `effort` evaluations.
    pub async fn iterate(&mut self, run: &mut Run, goal: &Goal, effort: u64) {
        let until = run.spent() + effort;
        // No one heat suits all lines, so it varies.
        let heat = Heat { maxima: HEAT_OF_MAXIMA, sums: HEAT_A_JOB * self.order.len() as f64 };
        let temperature = heat.temperature(self.context, &goal.weights) * libm::exp(run.rng.unit() - run.rng.unit());
        self.descend(run, goal, until).await;
        self.accepted.copy_from_slice(&self.order);
        let mut accepted = goal.cost(&self.point);
        while run.spent() < until {
            self.order.copy_from_slice(&self.accepted);
            if let Some(crossing) = &mut self.crossing
                && run.rng.chance(CROSSINGS)
            {
                let drawn: [_; 4] = core::array::from_fn(|_| run.rng.below(run.archive.len()));
                let mate = drawn[goal.cheapest(&drawn.map(|member| *run.archive.point(member))).0];
                crossing.mate_with(self.context, run.archive.genes(mate));
                crossing.cross(&mut self.order, &mut run.rng);
            }
            let mut removed = ArrayVec::<(u32, u32), MOST_REMOVED>::new();
            for _ in 0..self.order.len().min(2 + run.rng.below(MOST_REMOVED - 1)) {
                let position = run.rng.below(self.order.len());
                removed.push((self.order.remove(position), position as u32));
            }
            for (job, position) in removed {
                let positions = self.window(&mut run.rng, position as usize, self.order.len() + 1);
                self.insert(run, goal, job, positions, None).await;
            }
            self.descend(run, goal, until).await;
            if run.rng.accepts(goal.cost(&self.point) - accepted, temperature) {
                self.accepted.copy_from_slice(&self.order);
                accepted = goal.cost(&self.point);
            }
        }
    }

    /// Nawaz, Enscore and Ham's heuristic (1983): each job in its turn goes where it costs least.
    async fn construct(&mut self, run: &mut Run, goal: &Goal) {
        self.order.clear();
        for turn in 0..self.turns.len() {
            self.insert(run, goal, self.turns[turn], 0..turn + 1, None).await;
        }
    }

    pub fn pace(&self) -> Pace {
        let sweep = (self.orders.jobs() * self.window) as u64;
        let first_effort = (32 * sweep).min(2048 * self.orders.slice() as u64);
        let pace = Pace {
            first_effort,
            most_effort: 20_000 * sweep,
            growth: 70,
            end_effort: 200,
            sums: 5,
            // On a short line the sums are soon solved, and what is left to find lies between them.
            gaps: (240 / self.orders.jobs()).clamp(2, 12),
            explore_effort: if self.context.criteria.objectives() > 2 { 400 } else { 100 },
            merge_interval: 2048 * self.orders.slice() as u64,
        };
        // Crossing does the work of much of the Pareto local search, and lets the ends gain from the middle.
        if self.crossing.is_some() { Pace { end_effort: 100, sums: 9, explore_effort: 40, ..pace } } else { pace }
    }

    /// Offers the priority rules' orders, and builds one for each objective.
    pub async fn seed(&mut self, run: &mut Run, construction: &mut Construction<'_>) {
        for rule in rules(self.context, run.is_warm) {
            let order = construction.build(run, rule).await;
            self.adopt(run, order.iter().copied()).await;
        }
        if run.is_warm || self.window < self.order.len() {
            return;
        }
        for axis in 0..self.context.criteria.objectives() {
            self.turns.clear();
            self.turns.extend(construction.build(run, PriorityRule::classic(&self.context.criteria, axis)).await);
            self.construct(run, &Goal::only(axis)).await;
        }
    }

    /// Offers a member's insertions and exchanges.
    pub async fn explore(&mut self, run: &mut Run, member: &[u32]) {
        read_order(self.context, member, &mut self.accepted);
        let (jobs, unchanged) = (self.accepted.len(), Goal::only(0));
        let first = run.rng.below(jobs);
        for position in (first..first + self.window).map(|position| position % jobs) {
            self.order.copy_from_slice(&self.accepted);
            self.exchange(run, None, position).await;
            let (job, positions) = (self.order.remove(position), self.window(&mut run.rng, position, jobs));
            self.insert(run, &unchanged, job, positions, None).await;
        }
    }
}
