//! Forward-backward justification (Valls, Ballestín and Quintanilla 2005).
//!
//! The tasks of a schedule are pushed as late as they can go, the last first, and then listed by their new starts.
//! Gaps close on the way there and on the way back. The backward pass knows only durations, lags and capacities, and
//! gives nothing but an order: the schedule is made from that by the placement rule.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::memory::Memory;
use crate::model::problem::Profile;
use crate::model::{MAX_NEEDS, ResourceId, Time};

use crate::shop::{Context, PartialSchedule};
use crate::sort::Sort;
use crate::{Result, fallible};

pub(super) struct Justification<'a> {
    context: &'a Context,
    /// In mirrored time: one for each machine, and then one for each resource.
    profiles: Vec<Profile>,
    /// An end, a position and a choice for each task.
    ends: Vec<(Time, u32, u32)>,
    /// By task, its end in mirrored time, and the resources that the forward pass gave it.
    tails: Vec<Time>,
    taken: Vec<ResourceId>,
    most_needs: usize,
}

impl<'a> Justification<'a> {
    pub fn new(context: &'a Context, memory: &mut Memory) -> Result<Self> {
        let problem = context.problem();
        let tasks = problem.tasks.len();
        let mut uses = fallible::filled(problem.machines.len(), 0)?;
        problem.choices.iter().for_each(|choice| uses[choice.machine as usize] += 1);
        let supplies = problem.resources().map_or(&[][..], |resources| &resources.supplies);
        let bookings = uses.iter().copied().chain(supplies.iter().map(|supply| supply.most_uses));
        let profiles = memory.mapped(bookings, Profile::new);
        let most_needs = problem.resources().map_or(0, |resources| resources.most_needs);
        Ok(Self {
            context,
            profiles,
            ends: memory.empty(tasks),
            tails: memory.filled(tasks, 0),
            taken: memory.filled(tasks * most_needs, ResourceId::new(0)),
            most_needs,
        })
    }

    /// Reorders the list of `solution`. `schedule` is scratch.
    pub fn justify(&mut self, schedule: &mut PartialSchedule, solution: &mut [u32]) {
        let context = self.context;
        let problem = context.problem();
        schedule.clear(context);
        self.ends.clear();
        for (&choice, position) in solution[..problem.tasks.len()].iter().zip(0..) {
            self.ends.push((schedule.append_listed(context, choice as usize, solution).end, position, choice));
            if let Some(placed) = schedule.allocation(problem) {
                let first = problem.choices[choice as usize].task as usize * self.most_needs;
                self.taken[first..][..placed.work.resources.len()].copy_from_slice(&placed.work.resources);
            }
        }
        self.ends.sort_all();
        self.profiles.iter_mut().for_each(Profile::clear);
        for position in (0..self.ends.len()).rev() {
            let choice = self.ends[position].2;
            self.ends[position] = (-self.place_mirrored(choice as usize), position as u32, choice);
        }
        self.ends.sort_all();
        solution.iter_mut().zip(&self.ends).for_each(|(gene, entry)| *gene = entry.2);
    }

    /// Puts a choice into the first gap in mirrored time, and returns its end there.
    fn place_mirrored(&mut self, choice: usize) -> Time {
        let problem = self.context.problem();
        let facts = problem.choices[choice];
        let task = facts.task as usize;
        let lag = problem.lag_after(task);
        let mut start = problem.successors(task).map(|later| self.tails[later] + lag).max().unwrap_or(0);

        let needs = problem.resources().into_iter().flat_map(|resources| {
            resources.of_choice(choice).iter().zip(&self.taken[task * self.most_needs..]).map(|(demand, resource)| {
                let capacity = resources.supplies[resource.index()].capacity;
                (problem.machines.len() + resource.index(), demand.amount, capacity)
            })
        });
        let mut holds = ArrayVec::<_, { MAX_NEEDS + 1 }>::new();
        holds.extend(needs.chain([(facts.machine as usize, 1, 1)]).filter(|_| facts.duration > 0));
        let mut agreed = 0;
        for &(profile, amount, capacity) in holds.iter().cycle() {
            let fitted = self.profiles[profile].fit((start, start + facts.duration), facts.duration, capacity - amount);
            agreed = if fitted == start { agreed + 1 } else { 1 };
            start = fitted;
            if agreed == holds.len() {
                break;
            }
        }
        let end = start + facts.duration;
        holds.iter().for_each(|&(profile, amount, _)| self.profiles[profile].book((start, end), amount));
        self.tails[task] = end;
        end
    }
}
