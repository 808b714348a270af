//! What defines an objective: its form for the searches, and its formula for the checker.

use crate::model::Time;

/// How the jobs' terms make a value. `C` is a job's completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// The greatest `C − offset`.
    Max,
    /// The sum of `weight × max(0, C − offset)`.
    Sum,
    /// The number of jobs with `C > offset`.
    Count,
    /// The sum of `weight × |C − offset|`, with weights of 0 and 1.
    Deviation,
    /// The sum of `weight ×` the job's setups, with weights of 0 and 1.
    Setup,
    /// The sum of `weight × rate × (setup + duration)` over the tasks, with weights of 0 and 1.
    Cost,
    /// The greatest sum of `weight × (setup + duration)` on one machine, with weights of 0 and 1.
    Workload,
    /// The planned tasks with a weight of 1, less the longest run on each machine that is still in the old order.
    Moves,
}

/// What a job's completion is measured from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Offset {
    None,
    Release,
    /// A job without a due date does not count.
    Due,
}

/// One job's part in one objective. Its weight is 0 if it does not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Term {
    pub offset: Time,
    pub weight: i64,
}

/// What the checker has found of one job. A time, a weight and the number of jobs take 61, 47 and 16 bits, so no
/// formula can overflow.
pub(crate) struct Outcome {
    pub completion: i128,
    /// The completion less the release.
    pub flow: i128,
    /// The completion less the due date, or 0 without one.
    pub lateness: i128,
    pub weight: i128,
    pub setups: i128,
    /// The setups and durations of its free operations, at their machines' rates.
    pub cost: i128,
    /// The greatest workload, by all jobs that count, among the machines of its free operations.
    pub workload: i128,
    /// How many of its operations are among the moves, as far as all jobs that count make any.
    pub moves: i128,
}

pub(crate) struct Definition {
    pub shape: Shape,
    pub offset: Offset,
    pub is_weighted: bool,
    /// The value of the jobs that count. It says again what the other fields say, so that each checks the other.
    pub formula: fn(&mut dyn Iterator<Item = Outcome>) -> i128,
}

impl Shape {
    /// Whether it adds up something of each job's completion.
    #[inline]
    pub fn sums_completions(self) -> bool {
        matches!(self, Self::Sum | Self::Count | Self::Deviation)
    }

    /// Whether it counts the machines' work, task by task. A job's completion adds nothing to it.
    #[inline]
    pub fn counts_work(self) -> bool {
        matches!(self, Self::Cost | Self::Workload | Self::Moves)
    }

    /// What one job adds to a sum, or puts forward for a maximum.
    #[inline]
    pub fn part(self, term: Term, completion: Time, setup: Time) -> i64 {
        let late = completion - term.offset;
        match self {
            Self::Max => late,
            Self::Sum => term.weight * late.max(0),
            Self::Count => i64::from(late > 0),
            Self::Deviation => term.weight * late.abs(),
            Self::Setup => term.weight * setup,
            Self::Cost | Self::Workload | Self::Moves => 0,
        }
    }

    #[inline]
    pub fn combine(self, value: i64, part: i64) -> i64 {
        if self == Self::Max { value.max(part) } else { value + part }
    }
}
