//! The rules that tie a task to more than its job and its machine: its own dates, its parts, its resources and its process.

use alloc::vec::Vec;

use super::{Digraph, Features, Problem, Processes, Resources, WishLayout};
use crate::model::plant::Plant;
use crate::model::{JobId, OperationId, Time};
use crate::{Result, fallible};

/// Whether this build can plan with them. Firmware that has none of these features is spared the code.
pub(crate) const HAS_FURTHER_RULES: bool =
    cfg!(any(feature = "resources", feature = "assemblies", feature = "processes", feature = "old-plans"));

#[derive(Debug)]
pub(crate) struct FurtherRules {
    /// By task: its own release and those of its finished parts, and at least 0.
    pub releases: Vec<Time>,
    /// By task; `Time::MAX` for none.
    pub deadlines: Vec<Time>,
    /// By job: the lag between its completion and the tasks that wait for it.
    pub handovers: Vec<Time>,
    /// By job, what it owes to its deadlines and to the jobs that wait for it. It is for rules of thumb.
    pub claims: Vec<Claim>,
    parts: Digraph,
    uses: Digraph,
    pub(super) parts_of_jobs: Digraph,
    pub(super) resources: Option<Resources>,
    pub(super) processes: Option<Processes>,
    pub wishes: WishLayout,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    /// The latest completion that keeps its own deadlines and lets the assemblies keep theirs, or `Time::MAX`.
    pub deadline: Time,
    /// The same for the assemblies' due dates.
    pub due: Time,
    /// The weight of the heaviest of those assemblies.
    pub weight: i64,
    /// The longest chain of work that follows its completion.
    pub tail: Time,
}

impl FurtherRules {
    /// The open jobs that a task waits for.
    #[inline]
    pub fn parts(&self, task: usize) -> &[u32] {
        self.parts.successors(task as u32)
    }

    /// The tasks that wait for a job.
    #[inline]
    pub fn uses(&self, job: usize) -> &[u32] {
        self.uses.successors(job as u32)
    }
}

/// The lag of a job's last operation.
fn handover(plant: &Plant, job: JobId) -> Time {
    plant.route(job).last().map_or(0, |last| plant.operations[last.index()].lag)
}

impl Problem {
    /// An operation's earliest start by its release, its finished parts and its frozen start, in the plant's time.
    pub(super) fn release_of(&self, plant: &Plant, operation: OperationId) -> Time {
        let finished = plant.after(operation).iter().filter_map(|&part| {
            let index = self.finished.binary_search_by_key(&part, |entry| entry.0).ok()?;
            Some(self.finished[index].1 + handover(plant, part))
        });
        let frozen = plant.planned(operation).filter(|planned| planned.frozen).map(|planned| planned.start);
        finished
            .chain(frozen)
            .fold(plant.terms(operation).and_then(|terms| terms.release).unwrap_or(Time::MIN), Time::max)
    }

    /// Comes after the problem is rebased.
    pub(super) fn add_further_rules(
        &mut self,
        plant: &Plant,
        resources: Option<Resources>,
        processes: Option<Processes>,
    ) -> Result<()> {
        let mut features = self.features;
        for task in &self.tasks {
            let ready = self.jobs[task.job as usize].ready + self.origin;
            features.add(Features::TASK_RELEASES, self.release_of(plant, task.operation) > ready);
            features.add(Features::DEADLINES, plant.latest_end(task.operation).is_some());
            let is_open = |part: &JobId| self.finished.binary_search_by_key(part, |entry| entry.0).is_err();
            features.add(Features::ASSEMBLIES, plant.after(task.operation).iter().any(is_open));
        }
        features.add(Features::RESOURCES, resources.is_some());
        self.features = features;
        if HAS_FURTHER_RULES && features.has(Features::FURTHER) {
            let further = self.further_rules(plant, resources, processes)?;
            self.further = Some(fallible::boxed(|| further)?);
        }
        Ok(())
    }

    fn further_rules(
        &self,
        plant: &Plant,
        resources: Option<Resources>,
        processes: Option<Processes>,
    ) -> Result<FurtherRules> {
        let mut open = fallible::filled(plant.jobs.len(), None)?;
        self.jobs.iter().zip(0..).for_each(|(job, index)| open[job.id.index()] = Some(index));
        let links = fallible::collect(self.tasks.iter().zip(0..).flat_map(|(facts, task)| {
            plant.after(facts.operation).iter().filter_map(|part| open[part.index()]).map(move |part| (task, part))
        }))?;
        let links = links.iter().copied();
        let operations = self.tasks.iter().map(|task| task.operation);
        let release = |operation| self.release_of(plant, operation).max(self.origin) - self.origin;
        let deadline = |operation| plant.latest_end(operation).map_or(Time::MAX, |end| end - self.origin);
        let unclaimed = Claim { deadline: Time::MAX, due: Time::MAX, weight: 0, tail: 0 };
        let of_jobs = links.clone().map(|(task, part): (u32, u32)| (self.tasks[task as usize].job, part));
        let mut further = FurtherRules {
            releases: fallible::collect(operations.clone().map(release))?,
            deadlines: fallible::collect(operations.map(deadline))?,
            handovers: fallible::collect(self.jobs.iter().map(|job| handover(plant, job.id)))?,
            claims: fallible::filled(self.jobs.len(), unclaimed)?,
            parts: Digraph::new(self.tasks.len(), links.clone())?,
            uses: Digraph::new(self.jobs.len(), links.map(|(task, part)| (part, task)))?,
            parts_of_jobs: Digraph::new(self.jobs.len(), of_jobs)?,
            wishes: WishLayout::new(self.features, resources.as_ref()),
            resources,
            processes,
        };
        for job in further.parts_of_jobs.topological_order()? {
            self.pass_claims_on(plant, &mut further, job as usize);
        }
        Ok(further)
    }

    /// Completes the claim on a job, whose assemblies have had their turn, and passes it on to its parts.
    fn pass_claims_on(&self, plant: &Plant, further: &mut FurtherRules, job: usize) {
        let facts = &self.jobs[job];
        let earlier =
            |time: Time, by: Time| if time == Time::MAX { time } else { time.saturating_sub(by).max(-(1 << 60)) };
        let mut claim = further.claims[job];
        claim.due = claim.due.min(facts.due.unwrap_or(Time::MAX));
        claim.weight = claim.weight.max(plant.jobs[facts.id.index()].weight);
        let mut following: Time = 0;
        for task in facts.tasks().rev() {
            following = following.saturating_add(self.tasks[task].lag);
            claim.deadline = claim.deadline.min(further.deadlines[task].saturating_add(following));
            following = following.saturating_add(self.shortest(task));
            for &part in further.parts.successors(task as u32) {
                let lead = following.saturating_add(further.handovers[part as usize]);
                let passed = &mut further.claims[part as usize];
                passed.deadline = passed.deadline.min(earlier(claim.deadline, lead));
                passed.due = passed.due.min(earlier(claim.due, lead));
                passed.weight = passed.weight.max(claim.weight);
                passed.tail = passed.tail.max(claim.tail.saturating_add(lead));
            }
        }
        further.claims[job].deadline = claim.deadline;
    }
}
