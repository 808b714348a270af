//! How messages name the parts of a plant.

use core::fmt;

use super::plant::Plant;
use super::{JobId, MachineId, OperationId, ResourceId};
use crate::Error;

impl Plant {
    /// Puts an operation's job and step in front of a message, and makes the error [one about it](Error::operation).
    #[cold]
    pub fn blame(&self, operation: OperationId, error: Error) -> Error {
        error.at(self.operation_place(operation)).about(operation)
    }

    pub fn machine_place(&self, machine: MachineId) -> Place<'_> {
        Place::Machine(self.machine_names.get(machine.0))
    }

    pub fn resource_place(&self, resource: ResourceId) -> Place<'_> {
        Place::Resource(self.resource_names.get(resource.0))
    }

    pub fn job_place(&self, job: JobId) -> Place<'_> {
        Place::Job(self.job_names.get(job.0))
    }

    pub fn operation_place(&self, operation: OperationId) -> Place<'_> {
        let facts = &self.operations[operation.index()];
        Place::Step(self.job_names.get(facts.job.0), facts.step, self.external_id(operation))
    }
}

/// How a message names a part of the plant.
#[derive(Clone, Copy)]
pub(crate) enum Place<'a> {
    Machine(&'a str),
    Resource(&'a str),
    Job(&'a str),
    /// A job and a step from 0, shown from 1, with its id if it has one.
    Step(&'a str, u32, Option<&'a str>),
}

impl fmt::Display for Place<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Machine(name) => write!(formatter, "machine {name}"),
            Self::Resource(name) => write!(formatter, "resource {name}"),
            Self::Job(name) => write!(formatter, "job {name}"),
            Self::Step(name, step, id) => {
                write!(formatter, "job {name}, step {}", step + 1)?;
                id.filter(|id| id.parse() != Ok(step + 1)).map_or(Ok(()), |id| write!(formatter, " (operation {id})"))
            }
        }
    }
}
