//! Loads: tasks that an oven or a bath runs together.
//!
//! A task begins a load, or joins its machine's last one. That may make the load start later or run longer, and its
//! members with it. So a load is *open* only until something is placed that waits for a member. After that a task can
//! join only if it changes nothing.

use alloc::vec::Vec;

use super::Processes;
use crate::memory::Memory;
use crate::model::Time;
use crate::model::problem::{Allocation, Family, Features, Joining, MachineState, Problem, Request, Slot};

const NOBODY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Load {
    span: (Time, Time),
    /// Its longest duration.
    length: Time,
    pausable: bool,
    family: Family,
    room: i64,
    count: u32,
    /// The job of its first task, and that of its last while it is open.
    leader: u32,
    newest: u32,
    /// Past these, some member adds to the overrun.
    latest_start: Time,
    latest_end: Time,
}

impl Load {
    pub(in crate::model::problem) fn start(&self) -> Time {
        self.span.0
    }

    /// Closed, and with its times counted from `origin`.
    pub(in crate::model::problem) fn rebased(self, origin: Time) -> Self {
        Self { span: (self.span.0 - origin, self.span.1 - origin), newest: NOBODY, ..self }
    }

    /// Whether a task should move the load to `span`. One that is there in time always may, as far as the limits allow.
    /// The load waits for a later one if its members together lose no more than that one gains against the next load.
    fn is_worth_delaying(&self, (start, end): (Time, Time)) -> bool {
        let delay = start - self.span.0;
        (delay == 0 || start <= self.latest_start)
            && end <= self.latest_end
            && delay.saturating_mul(self.count.into()) <= self.span.1 - start
    }
}

/// A load as it was before a task joined it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Joined {
    pub span: (Time, Time),
    /// How much longer it runs now, and the job that this is charged to.
    pub growth: Time,
    pub leader: u32,
}

/// A job's task in an open load.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    pub choice: u32,
    /// The end of its longest wait.
    pub latest_start: Time,
    /// The job that joined before it.
    older: u32,
}

pub(crate) struct Loads {
    /// By machine.
    last: Vec<Option<Load>>,
    /// By job. Its next task closes the load, so it is in one at most.
    members: Vec<Option<Member>>,
}

impl Loads {
    pub fn new(problem: &Problem, memory: &mut Memory) -> Self {
        let has_loads = usize::from(problem.features.has(Features::LOADS));
        Self {
            last: memory.filled(has_loads * problem.machines.len(), None),
            members: memory.filled(has_loads * problem.jobs.len(), None),
        }
    }

    pub fn clear(&mut self, processes: &Processes) {
        self.last.iter_mut().zip(&processes.machines).for_each(|(last, machine)| *last = machine.load);
        self.members.fill(None);
    }

    pub fn copy_from(&mut self, other: &Self) {
        self.last.copy_from_slice(&other.last);
        self.members.copy_from_slice(&other.members);
    }

    pub fn last(&self) -> &[Option<Load>] {
        &self.last
    }

    /// The newest member of a machine's load, if that is open.
    #[inline]
    pub fn first_member(&self, machine: u32) -> Option<Member> {
        self.member(self.last[machine as usize]?.newest)
    }

    #[inline]
    pub fn next_member(&self, member: Member) -> Option<Member> {
        self.member(member.older)
    }

    #[inline]
    pub fn member(&self, job: u32) -> Option<Member> {
        *self.members.get(job as usize)?
    }

    /// The machines whose open loads hold something that `task` waits for.
    #[inline]
    fn awaited_by(&self, problem: &Problem, task: usize) -> impl Iterator<Item = u32> {
        let members = problem.predecessors(task).filter_map(|earlier| self.member(problem.tasks[earlier].job));
        members.map(|member| problem.choices[member.choice as usize].machine)
    }

    /// Puts a task into its machine's last load, if it fits and the request allows. Returns whether it did.
    #[inline]
    pub fn join(
        &self,
        problem: &Problem,
        processes: &Processes,
        request: Request<'_>,
        state: MachineState,
        placed: &mut Allocation,
    ) -> bool {
        let facts = problem.choices[request.choice];
        let Some(Some(load)) = self.last.get(facts.machine as usize) else { return false };
        let index = facts.task as usize;
        let task = &problem.tasks[index];
        let fits = facts.duration > 0 && task.family == load.family && processes.size(index) <= load.room;
        // A look ahead may have put more work on the machine.
        if !fits || request.wishes.joining == Joining::Never || state.free != load.span.1 {
            return false;
        }
        let calendar = problem.calendar(request.choice);
        let length = load.length.max(facts.duration);
        let pausable = load.pausable && task.pausable;
        if !pausable && length > calendar.longest_stretch() {
            return false;
        }
        let begin = calendar.open_before(load.span.0.max(request.ready));
        let begin = if pausable { begin } else { calendar.unbroken_from(begin, length) };
        let span = (calendar.tick(begin), calendar.reaches(begin + length));
        if span != load.span {
            let is_open = load.newest != NOBODY && self.awaited_by(problem, index).all(|other| other != facts.machine);
            if !is_open || (request.wishes.joining == Joining::ByRule && !load.is_worth_delaying(span)) {
                return false;
            }
        }
        placed.slot = Slot { end: span.1, clock: begin + length, setup: 0, family: state.family, queued: true };
        placed.work.span = span;
        placed.work.resources.clear();
        placed.setup.resources.clear();
        placed.joined = Some(Joined { span: load.span, growth: length - load.length, leader: load.leader });
        true
    }

    /// Notes a task on any machine, which is `placed` so and was to start by `latest_start`.
    #[inline]
    pub fn enter(
        &mut self,
        problem: &Problem,
        processes: &Processes,
        choice: usize,
        latest_start: Time,
        placed: &Allocation,
    ) {
        let facts = problem.choices[choice];
        let index = facts.task as usize;
        for earlier in problem.predecessors(index) {
            if let Some(member) = self.member(problem.tasks[earlier].job) {
                self.close(problem.choices[member.choice as usize].machine);
            }
        }
        let Some(batch) = processes.batch(facts.machine as usize) else { return };
        let task = &problem.tasks[index];
        if placed.joined.is_none() {
            self.close(facts.machine);
            self.last[facts.machine as usize] = (facts.duration > 0).then_some(Load {
                span: placed.work.span,
                length: 0,
                pausable: true,
                family: task.family,
                room: batch,
                count: 0,
                leader: task.job,
                newest: NOBODY,
                latest_start: Time::MAX,
                latest_end: Time::MAX,
            });
        }
        let Some(load) = &mut self.last[facts.machine as usize] else { return };
        if load.count == 0 || load.newest != NOBODY {
            let older = core::mem::replace(&mut load.newest, task.job);
            self.members[task.job as usize] = Some(Member { choice: choice as u32, latest_start, older });
        }
        load.span = placed.work.span;
        load.length = load.length.max(facts.duration);
        load.pausable &= task.pausable;
        load.room -= processes.size(index);
        load.count += 1;
        load.latest_start = load.latest_start.min(latest_start);
        load.latest_end = load.latest_end.min(problem.further().map_or(Time::MAX, |further| further.deadlines[index]));
    }

    fn close(&mut self, machine: u32) {
        let Some(load) = &mut self.last[machine as usize] else { return };
        let mut job = core::mem::replace(&mut load.newest, NOBODY);
        while let Some(member) = self.members.get_mut(job as usize).and_then(Option::take) {
            job = member.older;
        }
    }
}
