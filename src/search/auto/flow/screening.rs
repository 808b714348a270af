//! A first-order estimate of what a move on a line costs, with the line taken for one machine.
//!
//! Most moves lose far more than the temperature allows, and this tells them in a twentieth of the time of scoring one.

use alloc::vec::Vec;
use core::ops::Range;

use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::NO_FAMILY;
use crate::shop::permutation::line::Line;
use crate::shop::{Context, Shape, Slopes};

pub(super) struct Screen<'a> {
    context: &'a Context,
    slopes: Slopes,
    /// By job, the time that it takes of the mean machine.
    works: Vec<f64>,
    /// By place, and one ahead of the first: about when its job completes, and what a tick's delay of all up to it costs.
    places: Vec<(Time, f64)>,
}

impl<'a> Screen<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Self {
        let problem = context.problem();
        let work = |job: usize| {
            let choices = problem.choices[problem.jobs[job].tasks()].iter();
            let times = choices.map(|choice| {
                choice.duration as f64 * f64::from(problem.machines[choice.machine as usize].elapsed_per_tick)
            });
            times.sum::<f64>() / problem.machines.len() as f64
        };
        let jobs = problem.sequenced_jobs();
        Self {
            context,
            slopes: Slopes::default(),
            works: memory.generated(jobs, work),
            places: memory.filled(jobs + 1, (0, 0.0)),
        }
    }

    /// Follows the line. Moves that it takes afterwards make the estimates rougher.
    pub fn refresh(&mut self, line: &Line<'_>, slopes: Slopes) {
        self.slopes = slopes;
        let blur = self.context.problem().mean_duration as Time;
        for (place, &job) in line.order().iter().enumerate() {
            let time = line.time_at(place);
            let price = (self.cost(job, time + blur) - self.cost(job, time - blur)) / (2 * blur) as f64;
            self.places[place + 1] = (time, self.places[place].1 + price);
        }
    }

    /// What the sums charge a job for completing at `time`.
    fn cost(&self, job: u32, time: Time) -> f64 {
        let criteria = &self.context.criteria;
        let terms = criteria.list().iter().zip(criteria.terms(job as usize)).zip(self.slopes);
        let sums = terms.filter(|((criterion, _), _)| criterion.shape.sums_completions());
        sums.map(|((criterion, &term), slope)| slope * criterion.shape.part(term, time.max(0), 0) as f64).sum()
    }

    /// The setups of the job `to` after the job `from`: their ticks, and the time that they take of the mean machine.
    fn setups(&self, from: Option<&u32>, to: Option<&u32>) -> [f64; 2] {
        let problem = self.context.problem();
        let family = from.map_or(NO_FAMILY, |&from| problem.tasks[problem.jobs[from as usize].tasks().start].family);
        to.map_or(0..0, |&to| problem.jobs[to as usize].tasks()).fold([0.0; 2], |[ticks, time], task| {
            let station = &problem.machines[problem.choices[task].machine as usize];
            let setup = station
                .setups
                .between(if from.is_some() { family } else { station.initial.family }, problem.tasks[task].family)
                as f64;
            [ticks + setup, time + setup * f64::from(station.elapsed_per_tick) / problem.machines.len() as f64]
        })
    }

    /// Estimates the rise in cost when the jobs at `first` and at the later `second` change places.
    pub fn rise(&self, order: &[u32], first: &Range<usize>, second: &Range<usize>) -> f64 {
        let middle = first.end..second.start;
        let [mut ticks, mut time] = [0.0; 2];
        for (parts, sign) in [([second, &middle, first], 1.0), ([first, &middle, second], -1.0)] {
            let mut before = order[..first.start].last();
            let jobs = parts.into_iter().map(|part| &order[part.clone()]).filter(|jobs| !jobs.is_empty());
            for jobs in jobs.chain([&order[second.end..]]) {
                let setups = self.setups(core::mem::replace(&mut before, jobs.last()), jobs.first());
                ticks += sign * setups[0];
                time += sign * setups[1];
            }
        }
        let work = |part: &Range<usize>| order[part.clone()].iter().map(|&job| self.works[job as usize]).sum::<f64>();
        let price = |part: Range<usize>| self.places[part.end].1 - self.places[part.start].1;
        let moved = |part: &Range<usize>, shift: Time| {
            let rise = |place: usize| {
                self.cost(order[place], self.places[place + 1].0 + shift)
                    - self.cost(order[place], self.places[place + 1].0)
            };
            part.clone().map(rise).sum::<f64>()
        };
        let others =
            self.context.criteria.list().iter().zip(self.slopes).map(|(criterion, slope)| match criterion.shape {
                Shape::Setup => slope * ticks,
                Shape::Max if criterion.is_makespan() => slope * time,
                _ => 0.0,
            });
        moved(first, self.places[second.end].0 - self.places[first.end].0)
            + moved(second, self.places[first.start].0 - self.places[second.start].0)
            + price(middle) * (work(second) - work(first) + time / 2.0)
            + price(second.end..order.len()) * time
            + others.sum::<f64>()
    }
}
