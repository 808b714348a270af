//! Which of `auto`'s methods work on a problem, by its features and its size.
//!
//! Each shop has one method that goes through the placement rule alone, and so supports everything: iterated greedy
//! in a flow shop, and elsewhere annealing that is scored exactly. The table lists those that run beside it.

use core::ops::RangeInclusive;

use crate::model::Problem;
use crate::model::problem::Features;

/// Up to this many tasks, the searches take care to be able to reach every schedule.
pub(super) const TINY: usize = 32;
/// From this many tasks on, one pass over a schedule costs as much as many moves.
pub(super) const LARGE: usize = 512;
/// From this many tasks on, one pass takes so long that each is a slice of its own.
pub(super) const HUGE: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// A search among the priority rules.
    RuleTuning,
    /// Tabu search and path relinking, for a maximum in a job or hybrid flow shop.
    Tabu,
    /// Annealing with relaxed precedence, in a job or hybrid flow shop.
    RelaxedAnnealing,
    /// Annealing on the order in which jobs enter a hybrid flow shop.
    OrderAnnealing,
    /// Annealing on a flow shop's order, with moves of whole batches.
    BatchAnnealing,
    /// Iterated greedy on Taillard's acceleration, where the flow shop is the textbook one.
    MakespanGreedy,
}

struct Row {
    method: Method,
    /// `None` for a method that goes through the placement rule alone.
    supports: Option<Features>,
    /// Without one of these it does not pay.
    wants: Option<Features>,
    tasks: RangeInclusive<usize>,
    most_choices: usize,
}

const PLANT: Features = Features::of(&[Features::CALENDARS, Features::SETUPS]);
const ANY: usize = usize::MAX;

#[rustfmt::skip]
const TABLE: &[Row] = {
    const fn row(method: Method, supports: Option<Features>, wants: Option<Features>, tasks: RangeInclusive<usize>, most_choices: usize) -> Row {
        Row { method, supports, wants, tasks, most_choices }
    }
    &[
        row(Method::RuleTuning,       None,                     None,        LARGE..=ANY,  ANY),
        row(Method::Tabu,             Some(Features::CLOCKED),  None,        0..=ANY,      ANY),
        row(Method::RelaxedAnnealing, Some(Features::CLOCKED),  Some(PLANT), 128..=ANY,    ANY),
        row(Method::RelaxedAnnealing, Some(Features::CLOCKED),  None,        LARGE..=ANY,  ANY),
        // One order is decoded at a go, and must not take more than some milliseconds. So must a batch of moves below.
        row(Method::OrderAnnealing,   None,                     None,        0..=ANY,      1 << 17),
        row(Method::OrderAnnealing,   Some(Features::ADDITIVE), None,        0..=1 << 17,  1 << 19),
        row(Method::BatchAnnealing,   None,                     Some(PLANT), TINY..=ANY,   ANY),
        row(Method::MakespanGreedy,   Some(Features::ADDITIVE), None,        0..=1 << 16,  ANY),
    ]
};

impl Method {
    pub fn suits(self, problem: &Problem) -> bool {
        TABLE.iter().any(|row| {
            row.method == self
                && row.supports.is_none_or(|supported| problem.features.within(supported))
                && row.wants.is_none_or(|wanted| problem.features.has(wanted))
                && row.tasks.contains(&problem.tasks.len())
                && problem.choices.len() <= row.most_choices
        })
    }
}
