//! The values that name jobs or resources. They are read last, when all names are known.

use alloc::vec::Vec;

use super::{Reader, Within, unknown};
use crate::error::ensure;
use crate::io::json::parser::{Keys, Parser};
use crate::model::{InstanceBuilder, MAX_RESOURCES, MachineId, OperationId, ResourceId};
use crate::{Result, fallible};

const NEED: Keys = Keys::new(&["from", "amount"], 1);

#[derive(Clone, Copy)]
pub(super) enum Reference {
    MachineNeeds(MachineId),
    SetupNeeds(MachineId),
    OperationNeeds(OperationId),
    After(OperationId),
    /// The resources of fixed work.
    Held(OperationId),
    /// The resources of planned work.
    Planned(OperationId),
}

type NeedAdder<'a> = &'a dyn Fn(&mut InstanceBuilder, &[ResourceId], i64) -> Result<()>;

impl Reader {
    /// Passes over a value, and notes where it stands.
    pub(super) fn put_off(&mut self, parser: &mut Parser, reference: Reference) -> Result<()> {
        fallible::push(&mut self.references, (parser.mark()?, reference))?;
        parser.skip()
    }

    pub(super) fn read_references(&mut self, parser: &mut Parser) -> Result<()> {
        for (mark, reference) in core::mem::take(&mut self.references) {
            parser.go_to(mark)?;
            self.within = match reference {
                Reference::MachineNeeds(id) | Reference::SetupNeeds(id) => Within::Machine(id),
                Reference::OperationNeeds(id) | Reference::After(id) | Reference::Held(id) | Reference::Planned(id) => {
                    let facts = &self.builder.plant.operations[id.index()];
                    Within::Step(facts.job, facts.step as usize + 1)
                }
            };
            match reference {
                Reference::MachineNeeds(id) => {
                    self.needs(parser, &|builder, from, amount| builder.add_machine_need(id, from, amount))?
                }
                Reference::SetupNeeds(id) => {
                    self.needs(parser, &|builder, from, amount| builder.add_setup_need(id, from, amount))?
                }
                Reference::OperationNeeds(id) => {
                    self.needs(parser, &|builder, from, amount| builder.add_operation_need(id, from, amount))?
                }
                Reference::After(id) => self.after(parser, id)?,
                Reference::Planned(id) => {
                    let held = self.resource_list(parser)?;
                    self.feed(|builder| builder.set_planned_resources(id, &held))?;
                }
                Reference::Held(id) => {
                    let held = self.resource_list(parser)?;
                    self.feed(|builder| builder.set_fixed_resources(id, &held))?;
                }
            }
        }
        Ok(())
    }

    fn after(&mut self, parser: &mut Parser, operation: OperationId) -> Result<()> {
        parser.list(&mut |parser| {
            let name = parser.string()?;
            let part =
                self.builder.find_job(name).ok_or_else(|| unknown("job", name, &self.builder.plant.job_names))?;
            self.feed(|builder| builder.add_after(operation, part))
        })
    }

    fn needs(&mut self, parser: &mut Parser, add: NeedAdder<'_>) -> Result<()> {
        parser.list(&mut |parser| {
            let start = parser.mark()?;
            let mut from = Vec::new();
            let mut amount = 1;
            parser.object(&NEED, &mut |parser, key| match key {
                "from" => self.resource_list(parser).map(|list| from = list),
                _ => parser.integer().map(|value| amount = value),
            })?;
            parser.blame(start);
            self.feed(|builder| add(builder, &from, amount))
        })
    }

    fn resource_list(&self, parser: &mut Parser) -> Result<Vec<ResourceId>> {
        let mut list = Vec::new();
        parser.list(&mut |parser| {
            ensure!(list.len() < MAX_RESOURCES, TooLarge, "a list of more than {MAX_RESOURCES} resources");
            let name = parser.string()?;
            let found = self.builder.find_resource(name);
            fallible::push(
                &mut list,
                found.ok_or_else(|| unknown("resource", name, &self.builder.plant.resource_names))?,
            )
        })?;
        Ok(list)
    }
}
