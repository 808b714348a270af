//! The tables of people and tools, and of the needs for them.

use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use super::calendar::Owner;
use super::draft::ResourceDraft;
use super::machines::split_list;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text::quoted;
use crate::io::sheet::words::{Field, Role};
use crate::suggest::Suggestion;
use crate::{MAX_NEEDS, MAX_RESOURCES, ResourceId, Result, fallible};

/// The names in a list like `"a | b" | "say ""c"""`, if it is one.
fn quoted_names(list: &str) -> Option<Vec<String>> {
    let mut names = Vec::new();
    let mut name = String::new();
    let mut rest = list.strip_prefix('"')?;
    loop {
        let (text, after) = rest.split_once('"')?;
        name.push_str(text);
        if let Some(more) = after.strip_prefix('"') {
            name.push('"');
            rest = more;
            continue;
        }
        names.push(core::mem::take(&mut name));
        if after.is_empty() {
            return Some(names);
        }
        rest = after.trim_start().strip_prefix('|')?.trim_start().strip_prefix('"')?;
    }
}

impl Reader<'_> {
    /// Reads a table that lists every resource. It may have one in several rows, one for each shift.
    pub(super) fn read_resources(&mut self, table: &Table) -> Result<&'static str> {
        let key = self.require(table, Field::Resource)?;
        let capacity = self.find_headed(table, Field::Capacity);
        let shifts = self.shift_columns(table);
        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "person or tool"))?;
            let id = ResourceId(self.draft.resource_names.intern(&name)?);
            if id.index() == MAX_RESOURCES {
                return Err(line.fault(key, format_args!("more than {MAX_RESOURCES} people and tools")));
            }
            if id.index() == self.draft.resources.len() {
                fallible::push(&mut self.draft.resources, ResourceDraft::default())?;
            }
            let told = self.whole_number(line, capacity, 1)?;
            line.agree(capacity, &name, &mut self.draft.resources[id.index()].capacity, told)?;
            self.read_shift(line, &shifts, &[Owner::Resource(id)])?;
        }
        Ok("people and tools")
    }

    /// Fails if a table that has been read ties people or tools to work in a column that was not. A plan that passed
    /// over it would have one person in two places.
    pub(super) fn refuse_stray_needs(&self, table: &Table, role: Role) -> Result<()> {
        if self.draft.resources.is_empty() {
            return Ok(());
        }
        let of_resources = [Field::Resource, Field::OneOf].into_iter().flat_map(|field| table.candidates(field));
        let of_work = [Field::Machine, Field::Job].into_iter().filter_map(|field| table.headed(field));
        let columns = of_resources.chain(of_work.filter(|_| role == Role::Resources));
        for column in columns.filter(|column| column.used.get().is_none()) {
            if let Some(row) = table.rows().find(|row| row.get(column.index).is_some()) {
                let cause = "needs are not read from this sheet; list them on one of their own, with the columns \
                             Machine or Job, and \"One of\". To pass over this column, map it to the field ignore";
                return Err(table.fault(row, column, cause));
            }
        }
        Ok(())
    }

    /// The resources that a cell names, in its order.
    pub(super) fn resources_in(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Vec<ResourceId>> {
        let Some((column, list)) = column.zip(self.name(line, column)?) else { return Ok(Vec::new()) };
        let known = &mut self.draft.resource_names;
        let names = quoted_names(&list).unwrap_or_else(|| {
            let names = if known.contains(&list) { alloc::vec![&list[..]] } else { split_list(&list) };
            names.into_iter().map(String::from).collect()
        });
        let resource = |name: &String| {
            known.find(name).map(ResourceId).ok_or_else(|| {
                let hint = Suggestion(name, known.iter());
                line.fault(column, format_args!("{} is not listed under \"Person or tool\"{hint}", quoted(name)))
            })
        };
        names.iter().map(resource).collect()
    }

    /// Reads a row a need: of all work on a machine, of its setups, or of a job's steps.
    pub(super) fn read_needs(&mut self, table: &Table) -> Result<&'static str> {
        let key = self.require(table, Field::OneOf)?;
        let [machine, setups, job, step] =
            [Field::Machine, Field::SetupsOf, Field::Job, Field::Step].map(|field| self.find(table, field));
        let amount = self.find_headed(table, Field::Amount);
        for line in self.lines(table, key)? {
            let need = (self.resources_in(line, Some(key))?, self.whole_number(line, amount, 1)?.unwrap_or(1));
            if need.0.is_empty() {
                return Err(line.missing(key, "person or tool"));
            }
            let mut named = Vec::new();
            for column in [machine, setups, job].into_iter().flatten() {
                named.extend(self.name(line, Some(column))?.map(|_| column));
            }
            let [column] = named[..] else {
                return Err(line.fault(key, "say whose need it is, under just one of Machine, Setups of and Job"));
            };
            let field = column.used.get();
            if let Some((step, _)) = line.filled(step)?.filter(|_| field != Some(Field::Job)) {
                return Err(line.fault(step, "a step needs its job"));
            }
            let lists: Vec<_> = if field == Some(Field::Job) {
                let steps = self.steps_meant(line, column, step)?;
                steps.into_iter().map(|step| &mut step.terms.get_or_insert_default().needs).collect()
            } else {
                let meant = self.machines_meant(line, Some(column))?;
                let machines = (0..).zip(&mut self.draft.machines);
                let machines = machines.filter(|(index, _)| meant.as_ref().is_none_or(|meant| meant.contains(index)));
                let is_for_setups = field == Some(Field::SetupsOf);
                machines
                    .map(|(_, draft)| if is_for_setups { &mut draft.setup_needs } else { &mut draft.needs })
                    .collect()
            };
            for needs in lists {
                if needs.len() == MAX_NEEDS {
                    return Err(line.fault(column, format_args!("it has more than {MAX_NEEDS} needs")));
                }
                fallible::push(needs, need.clone())?;
            }
        }
        Ok("needs")
    }
}
