//! Forbidden changeovers: each that happens adds 1 to the overrun.

use super::Processes;
use crate::model::plant::{Label, SetupFact};
use crate::model::problem::{Family, Problem, Setups};
use crate::model::setups::FamilyNumbers;
use crate::{Result, fallible};

pub(super) fn table(pairs: &[(Label, Label)], families: &FamilyNumbers) -> Result<Setups> {
    let entries = fallible::collect(pairs.iter().map(|&(from, to)| SetupFact { from, to, told: 0, duration: 1 }))?;
    Setups::new(&entries, families)
}

impl Processes {
    /// Whether `choice` must not follow the family `present` on its machine.
    #[inline]
    pub fn forbids(&self, problem: &Problem, choice: usize, present: Family) -> bool {
        let facts = problem.choices[choice];
        self.forbids_change(facts.machine as usize, present, problem.tasks[facts.task as usize].family)
    }

    #[inline]
    pub fn forbids_change(&self, machine: usize, from: Family, to: Family) -> bool {
        self.machines[machine].forbidden.between(from, to) > 0
    }
}
