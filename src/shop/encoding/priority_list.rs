//! The priority list representation: no machine idles while a job waits for it, and the list settles conflicts.
//!
//! The shop is simulated event by event. Without machine genes, a job with a choice of machines joins the queue in
//! which it would end first.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::stepwise::{Builder, per_machine};
use crate::Result;
use crate::memory::Memory;
use crate::shop::{Context, PartialSchedule};

use crate::model::{Problem, Time};

/// Jobs arrive before the machines that fall free at the same time choose.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    Arrival { rank: u32 },
    Free { machine: u32 },
}

struct Queue {
    /// The rank and the choice of each job in it.
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    /// The sum of their durations.
    backlog: Time,
    /// Whether the machine has an event to come.
    awake: bool,
}

pub(crate) struct PriorityList {
    events: BinaryHeap<Reverse<(Time, Event)>>,
    queues: Vec<Queue>,
    /// Each job's place in the list, where there are assemblies.
    ranks: Vec<u32>,
}

impl PriorityList {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Result<Self> {
        Ok(Self {
            events: memory.empty(problem.jobs.len() + problem.machines.len()).into(),
            queues: per_machine(problem, memory, |room| Queue { waiting: room.into(), backlog: 0, awake: false })?,
            ranks: memory.filled(problem.assemblies().map_or(0, |_| problem.jobs.len()), 0),
        })
    }

    fn shortest_queue(&self, problem: &Problem, schedule: &PartialSchedule, task: usize) -> usize {
        let ready = schedule.ready(problem.tasks[task].job as usize);
        let choices = problem.tasks[task].choices();
        if choices.len() == 1 {
            return choices.start;
        }
        let end = |&choice: &usize| {
            let machine = problem.choices[choice].machine as usize;
            let (state, backlog) = (schedule.states()[machine], self.queues[machine].backlog);
            let free = if backlog > 0 { state.free.max(ready) + backlog } else { state.free };
            problem.place(choice, ready, state.held_until(problem.calendar(choice), free)).end
        };
        choices.clone().min_by_key(end).unwrap_or(choices.start)
    }
}

impl Builder for PriorityList {
    fn effort(&self) -> usize {
        8
    }

    fn begin(&mut self, problem: &Problem, chromosome: &[u32]) {
        // The last schedule was complete while some machines were yet to fall free.
        self.events.clear();
        self.queues.iter_mut().for_each(|queue| queue.awake = false);
        for (&job, rank) in chromosome[..problem.jobs.len()].iter().zip(0..) {
            if let Some(entry) = self.ranks.get_mut(job as usize) {
                *entry = rank;
            }
            let facts = &problem.jobs[job as usize];
            if problem.predecessors(facts.tasks().start).next().is_none() {
                self.events.push(Reverse((facts.ready, Event::Arrival { rank })));
            }
        }
    }

    fn build(&mut self, context: &Context, schedule: &mut PartialSchedule, chromosome: &[u32], tasks: usize) {
        let (problem, mut events) = (context.problem(), 0..3 * tasks);
        let (list, machines) = chromosome.split_at(problem.jobs.len());
        // A task arrives, is taken, and may leave its machine with nothing to do.
        while events.next().is_some()
            && let Some(Reverse((now, event))) = self.events.pop()
        {
            match event {
                Event::Arrival { rank } => {
                    let job = list[rank as usize] as usize;
                    let Some(task) = schedule.next_task(problem, job) else { continue };
                    let gene = machines.get(task).copied();
                    let choice = gene.unwrap_or_else(|| self.shortest_queue(problem, schedule, task) as u32);
                    let machine = problem.choices[choice as usize].machine;
                    let queue = &mut self.queues[machine as usize];
                    queue.waiting.push(Reverse((rank, choice)));
                    queue.backlog += problem.choices[choice as usize].duration;
                    if !core::mem::replace(&mut queue.awake, true) {
                        let free = now.max(schedule.states()[machine as usize].free);
                        self.events.push(Reverse((free, Event::Free { machine })));
                    }
                }
                Event::Free { machine } => {
                    let queue = &mut self.queues[machine as usize];
                    let Some(Reverse((rank, choice))) = queue.waiting.pop() else {
                        queue.awake = false;
                        continue;
                    };
                    let job = list[rank as usize] as usize;
                    queue.backlog -= problem.choices[choice as usize].duration;
                    self.events.push(Reverse((schedule.append(context, choice as usize).end, event)));
                    if schedule.next_task(problem, job).is_some() && !schedule.lacks_parts(problem, job) {
                        self.events.push(Reverse((schedule.ready(job), Event::Arrival { rank })));
                    }
                    for freed in schedule.freed_by(problem, problem.choices[choice as usize].task as usize) {
                        let arrival = Event::Arrival { rank: self.ranks[freed as usize] };
                        self.events.push(Reverse((schedule.ready(freed as usize), arrival)));
                    }
                }
            }
        }
    }
}
