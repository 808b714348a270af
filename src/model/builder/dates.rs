//! What an operation waits for besides the step before it, and by when it is to end.

use super::{InstanceBuilder, known, moment};
use crate::error::ensure;
use crate::model::{JobId, MAX_AFTER, OperationId, Time};
use crate::{Result, fallible};

impl InstanceBuilder {
    /// Sets an operation's own earliest start, such as the day on which its material arrives.
    pub fn set_operation_release(&mut self, operation: OperationId, release: Time) -> Result<()> {
        self.edit_operation(operation, |plant| {
            moment("release", release)?;
            plant.terms_mut(operation).map(|terms| terms.release = Some(release))
        })
    }

    /// Sets the latest end of a job's last operation. A schedule that misses it is valid, but has an overrun.
    pub fn set_deadline(&mut self, job: JobId, deadline: Time) -> Result<()> {
        self.edit_job(job, |plant| moment("deadline", deadline).map(|()| plant.jobs[job.index()].latest_end = deadline))
    }

    /// Like [`set_deadline`](Self::set_deadline), for one operation.
    pub fn set_operation_deadline(&mut self, operation: OperationId, deadline: Time) -> Result<()> {
        self.edit_operation(operation, |plant| {
            moment("deadline", deadline)?;
            plant.terms_mut(operation).map(|terms| terms.deadline = Some(deadline))
        })
    }

    /// Makes an operation wait until the job `part` is complete and the lag of its last operation has passed.
    ///
    /// Jobs that wait for each other in a circle are refused when the instance is built.
    pub fn add_after(&mut self, operation: OperationId, part: JobId) -> Result<()> {
        self.edit_operation(operation, |plant| {
            ensure!(cfg!(feature = "assemblies"), Unsupported, "this build leaves out assemblies");
            known("job", part.index(), plant.jobs.len())?;
            ensure!(plant.links < MAX_AFTER, TooLarge, "more than {MAX_AFTER} names in all \"after\" lists together");
            fallible::push(&mut plant.terms_mut(operation)?.after, part)?;
            plant.links += 1;
            Ok(())
        })
    }
}
