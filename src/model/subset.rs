//! The same instance with fewer jobs.

use super::builder::known;
use super::plant::{Label, OperationFacts};
use super::{Instance, JobId, Names, OperationId};
use crate::{Result, fallible};

impl Instance {
    /// The same plant and shop without some jobs, such as cancelled orders. What waited for them no longer does.
    ///
    /// The ids of jobs and operations close up, and names stay, so a [`Plan`](super::Plan) for this instance still finds
    /// its work in the other.
    pub fn without_jobs(&self, dropped: &[JobId]) -> Result<Self> {
        let whole = self.plant();
        let mut new_ids = fallible::filled(whole.jobs.len(), Some(JobId(0)))?;
        for job in dropped {
            known("job", job.index(), new_ids.len())?;
            new_ids[job.index()] = None;
        }
        let mut plant = whole.try_clone()?;
        plant.settings.shop = Some(self.shop());
        plant.job_names = Names::default();
        plant.jobs.clear();
        for (index, new_id) in new_ids.iter_mut().enumerate().filter(|entry| entry.1.is_some()) {
            *new_id = Some(JobId(plant.job_names.intern("job", whole.job_names.get(index as u32))?));
            plant.jobs.push(whole.jobs[index]);
        }

        // Each list is filled again with no more than it held, so none grows.
        plant.operations.clear();
        plant.durations.clear();
        let mut all_terms = core::mem::replace(&mut plant.terms, fallible::with_capacity(whole.terms.len())?);
        for (index, facts) in whole.operations.iter().enumerate() {
            let Some(job) = new_ids[facts.job.index()] else { continue };
            plant.durations.extend_from_slice(whole.durations(OperationId::new(index)));
            let terms = facts.terms.map(|label| {
                let mut terms = core::mem::take(&mut all_terms[label.index() as usize]);
                terms.after.retain_mut(|part| new_ids[part.index()].map(|new_id| *part = new_id).is_some());
                plant.terms.push(terms);
                Label::new(plant.terms.len() as u32 - 1)
            });
            plant.operations.push(OperationFacts { job, terms, durations_end: plant.durations.len() as u32, ..*facts });
        }
        plant.links = plant.terms.iter().map(|terms| terms.after.len()).sum();
        Self::new(plant)
    }
}
