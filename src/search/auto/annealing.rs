//! Simulated annealing: the one loop, the one cooling schedule and the one scale of temperatures.

use crate::search::Run;
use crate::shop::{Context, Shape, Slopes, rate};

/// A temperature, as the delay that is accepted with chance 1/e, in mean durations.
#[derive(Clone, Copy, Debug)]
pub(super) struct Heat {
    /// Of a maximum, or more setup time.
    pub maxima: f64,
    /// Of one job of mean weight in a sum. One more tardy job or move counts as a mean duration.
    pub sums: f64,
}

impl Heat {
    /// The same as a cost. It is never 0.
    pub fn temperature(self, context: &Context, slopes: &Slopes) -> f64 {
        let tick = context.problem().mean_duration;
        let delays = context.criteria.list().iter().map(|criterion| match criterion.shape {
            Shape::Max | Shape::Setup | Shape::Workload => self.maxima * tick,
            Shape::Cost => self.maxima * tick * mean_rate(context),
            Shape::Sum | Shape::Deviation => {
                self.sums * tick * criterion.total_weight as f64 / criterion.members.max(1) as f64
            }
            Shape::Count | Shape::Moves => self.sums,
        });
        delays.zip(slopes).map(|(delay, slope)| delay * slope).sum::<f64>().max(f64::MIN_POSITIVE)
    }
}

fn mean_rate(context: &Context) -> f64 {
    let machines = context.problem().machines.len();
    (0..machines as u32).map(|machine| rate(&context.instance, machine) as f64).sum::<f64>() / machines as f64
}

/// The temperature falls by a constant factor for each evaluation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cooling {
    pub hottest: f64,
    pub coldest: f64,
    pub effort: u64,
}

/// Where a cooling stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stage {
    pub temperature: f64,
    /// From 0 to just below 1.
    pub progress: f64,
}

impl Stage {
    /// The most that the next move may cost: Metropolis's rule, drawn first so that scoring can stop early.
    #[inline]
    pub fn allowance(&self, run: &mut Run) -> f64 {
        self.temperature * run.rng.exponential()
    }
}

impl Cooling {
    /// Has `slice` try some moves and say how many, again and again, and at least once.
    pub async fn anneal(self, run: &mut Run, slice: &mut (dyn FnMut(&mut Run, Stage) -> usize + Send)) {
        let (began, effort) = (run.spent(), self.effort.max(1));
        while run.spent() - began < effort {
            let progress = (run.spent() - began) as f64 / effort as f64;
            let moves = slice(run, Stage { temperature: between(self.hottest, self.coldest, progress), progress });
            run.spend(moves).await;
        }
    }
}

/// The number that lies `share` of the way from one positive number to another, on a logarithmic scale.
pub(super) fn between(from: f64, to: f64, share: f64) -> f64 {
    // The last bits do not matter here, and `libm::pow` takes 3 KiB of flash to get them.
    from * libm::exp(libm::log(to / from) * share)
}
