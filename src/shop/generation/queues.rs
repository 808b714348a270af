//! The tasks that wait at each machine while a schedule is dispatched.

use alloc::vec::Vec;

use arrayvec::ArrayVec;

use crate::memory::Memory;
use crate::model::Problem;
use crate::model::problem::{Family, Task};

/// The most machines at which one task waits: its fastest. Queues then grow with the tasks, however wide the choice.
const MOST_QUEUES: usize = 8;
/// The place of a choice at which its task does not wait.
const NOWHERE: u32 = u32::MAX;

/// A task at one of its machines. Times are in mean durations.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub choice: u32,
    pub family: Family,
    /// The terms of its priority that do not change while it waits.
    pub merit: f32,
    /// When its slack runs out.
    pub urgent_at: f32,
    /// Its priority on arrival, less what time alone can add: it never has more than this plus that.
    pub key: f32,
}

/// Each queue is a binary heap by key, so that a long one has its likely winners at the front.
pub(super) struct Queues<'a> {
    /// A flow shop's tasks. There a whole job waits, so places are kept by job.
    line: &'a [Task],
    entries: Vec<Entry>,
    /// Where each machine's queue begins, and its length.
    spans: Vec<(u32, u32)>,
    /// Each waiting choice's index in its queue.
    places: Vec<u32>,
}

impl<'a> Queues<'a> {
    pub fn new(problem: &'a Problem, memory: &mut Memory) -> Self {
        let places = memory.table(problem.choices.len(), NOWHERE, |places| {
            for (index, task) in problem.tasks.iter().enumerate() {
                let choices = task.choices();
                let mut fastest = ArrayVec::<usize, { MOST_QUEUES + 1 }>::new();
                // Each task begins at another machine, so that ties spread over all.
                for choice in
                    (0..choices.len()).map(|turn| choices.start + (turn + index * MOST_QUEUES) % choices.len())
                {
                    let duration = |choice: usize| problem.choices[choice].duration;
                    fastest.insert(fastest.partition_point(|&other| duration(other) <= duration(choice)), choice);
                    fastest.truncate(MOST_QUEUES);
                }
                fastest.iter().for_each(|&choice| places[choice] = 0);
            }
        });
        let waiting = (0..places.len()).filter(|&choice| places[choice] != NOWHERE);
        let spans = spans(problem, waiting, memory);
        let entries = problem.tasks.iter().map(|task| task.choices().len().min(MOST_QUEUES)).sum();
        Self { line: &[], entries: memory.filled(entries, Entry::default()), spans, places }
    }

    /// For a flow shop, in which each job waits with its task `waits_with(job)` alone.
    pub fn of_line(problem: &'a Problem, waits_with: impl Fn(usize) -> usize, memory: &mut Memory) -> Self {
        let jobs = problem.sequenced_jobs();
        let spans = spans(problem, (0..jobs).map(waits_with), memory);
        Self {
            line: &problem.tasks,
            entries: memory.filled(jobs, Entry::default()),
            spans,
            places: memory.filled(jobs, 0),
        }
    }

    /// Whether the task of `choice` waits at its machine.
    #[inline]
    pub fn serves(&self, choice: usize) -> bool {
        self.places[place_index(self.line, choice)] != NOWHERE
    }

    #[inline]
    pub fn at(&self, machine: u32) -> &[Entry] {
        let (start, len) = self.spans[machine as usize];
        &self.entries[start as usize..][..len as usize]
    }

    pub fn push(&mut self, machine: u32, entry: Entry) {
        self.spans[machine as usize].1 += 1;
        self.settle(machine, self.at(machine).len() - 1, entry);
    }

    pub fn remove(&mut self, machine: u32, choice: usize) {
        let (index, last) = (self.places[place_index(self.line, choice)] as usize, self.at(machine).len() - 1);
        let filler = self.at(machine)[last];
        self.spans[machine as usize].1 -= 1;
        if index < last {
            self.settle(machine, index, filler);
        }
    }

    /// Puts `entry` in the hole at `index`, or as far above or below it as its key asks.
    fn settle(&mut self, machine: u32, mut index: usize, entry: Entry) {
        let (start, len) = self.spans[machine as usize];
        let heap = &mut self.entries[start as usize..][..len as usize];
        loop {
            let (parent, left) = (index.saturating_sub(1) / 2, 2 * index + 1);
            let child = left + usize::from(left + 1 < heap.len() && heap[left + 1].key > heap[left].key);
            let other = if index > 0 && heap[parent].key < entry.key {
                parent
            } else if heap.get(child).is_some_and(|child| child.key > entry.key) {
                child
            } else {
                break;
            };
            heap[index] = heap[other];
            self.places[place_index(self.line, heap[index].choice as usize)] = index as u32;
            index = other;
        }
        heap[index] = entry;
        self.places[place_index(self.line, entry.choice as usize)] = index as u32;
    }
}

#[inline]
fn place_index(line: &[Task], choice: usize) -> usize {
    line.get(choice).map_or(choice, |task| task.job as usize)
}

/// Empty queues with room for the choices that may be `waiting`.
fn spans(problem: &Problem, waiting: impl Iterator<Item = usize>, memory: &mut Memory) -> Vec<(u32, u32)> {
    memory.table(problem.machines.len(), (0, 0), |spans| {
        waiting.for_each(|choice| spans[problem.choices[choice].machine as usize].1 += 1);
        let mut start = 0;
        for span in spans {
            (*span, start) = ((start, 0), start + span.1);
        }
    })
}
