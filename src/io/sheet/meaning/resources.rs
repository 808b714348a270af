//! The table of people and tools, and the ones that a cell names.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::calendar::Owner;
use super::draft::ResourceDraft;
use super::machines::split_list;
use super::{Reader, rivals};
use crate::error::ensure;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::{Field, Role, Term, Word};
use crate::suggest::Suggestion;
use crate::{MAX_RESOURCES, ResourceId, Result, fallible};

/// What is known of the people and tools beside the draft.
#[derive(Default)]
pub struct Staff {
    /// Whether a table lists all people, and whether one lists all tools.
    pub is_listed: [bool; 2],
    /// Those who have the skill or the role with this folded name.
    pub teams: HashMap<String, Vec<ResourceId>>,
    /// Whether a table gives the number of people in each shift, which all work then draws on.
    pub has_headcount: bool,
}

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

impl<'t> Reader<'t, '_> {
    /// The column with the names in a table of people or tools. A matrix may have them in its header instead.
    pub(super) fn resource_column(&mut self, table: &'t Table) -> Option<&'t Column> {
        let is_name = |column: &&Column| column.census.filled > 0 && !column.is_ticks() && !column.holds_spans();
        let is_label = |column: &&Column| column.heading.tokens.iter().all(|word| Word::Label.has(word));
        let named = || table.unread().filter(is_name).filter(is_label).max_by_key(|column| !column.holds_lengths());
        let first = || {
            table.unread().find(is_name).filter(|it| {
                (it.heading.fit(Field::Machine).is_none() || it.heading.words.starts_with("resource"))
                    && !it.holds_lengths()
            })
        };
        let used = table.columns.iter().find(|column| matches!(column.used.get(), Some(Field::Resource | Field::Tool)));
        let headed = used.or_else(|| self.find(table, Field::Resource)).or_else(|| self.find(table, Field::Tool));
        headed.or_else(|| named().or_else(first).map(|column| column.take(Field::Resource)))
    }

    /// Reads a table that lists every person or tool. It may have one in several rows, one for each shift.
    pub(super) fn read_resources(&mut self, table: &'t Table) -> Result<&'static str> {
        let Some(key) = self.resource_column(table) else {
            let machine = self.require(table, Field::Machine).or_else(|_| self.require(table, Field::Resource))?;
            for column in table
                .unread()
                .filter(|column| column.index != machine.index && (column.is_ticks() || column.holds_lengths()))
            {
                self.add_resource(column.heading.name(), false)?;
            }
            return Ok("who can run which machine");
        };
        let is_formal = table.headed(Field::Resource).is_some();
        let is_tool = key.used.get() == Some(Field::Tool) || (!is_formal && table.is_about(Term::Sign(Field::Tool)));
        let is_count = |column: &&Column| {
            column.heading.unit.is_none() && column.heading.basis.is_none() && column.holds_lengths()
        };
        let counts = [Field::Headcount, Field::Capacity, Field::Quantity, Field::Places];
        let capacity = counts
            .into_iter()
            .find_map(|field| rivals(table, field).into_iter().find(|it| it.mapped.is_some() || is_count(it)));
        let is_stock =
            |column: &&Column| is_tool && is_count(column) && !column.is_ticks() && column.heading.says(Word::Summary);
        let capacity = capacity
            .or_else(|| table.unread().find(is_stock))
            .map(|column| column.take(column.mapped.unwrap_or(Field::Capacity)));
        let skills = self.find(table, Field::Skill);
        let mut shifts = self.shift_columns(table, Role::Resources);
        shifts.headcount = capacity;
        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "person or tool"))?;
            let id = self.add_resource(&name, is_tool).map_err(|cause| line.fault(key, cause))?;
            // With its shifts, a row gives the number of people in them, which another row's may differ from.
            let has_shifts = self.read_shift(line, &shifts, Some(alloc::vec![Owner::Resource(id)]))? && !table.is_ours;
            let told = self.whole_number(line, capacity.filter(|_| !has_shifts), 1)?;
            line.agree(capacity, &name, &mut self.draft.resources[id.index()].capacity, told)?;
            for skill in self.name(line, skills)?.iter().flat_map(|list| split_list(list)) {
                self.staff.teams.entry(text::fold(skill)).or_default().push(id);
            }
        }
        self.staff.has_headcount |= !is_formal
            && !is_tool
            && (shifts.has_counts() || capacity.is_some_and(|it| it.heading.fit(Field::Headcount).is_some()));
        self.staff.is_listed[usize::from(is_tool)] = true;
        self.staff.is_listed[1] |= is_formal;
        Ok(if is_tool {
            "tools"
        } else if is_formal {
            "people and tools"
        } else {
            "people"
        })
    }

    pub(super) fn add_resource(&mut self, name: &str, is_tool: bool) -> Result<ResourceId> {
        let id = ResourceId(self.draft.resource_names.intern(name)?);
        ensure!(id.index() < MAX_RESOURCES, TooLarge, "more than {MAX_RESOURCES} people and tools");
        if id.index() == self.draft.resources.len() {
            fallible::push(&mut self.draft.resources, ResourceDraft { is_tool, ..ResourceDraft::default() })?;
        }
        Ok(id)
    }

    /// The resources that a cell names, in its order.
    pub(super) fn resources_in(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Vec<ResourceId>> {
        let Some((column, list)) = column.zip(self.name(line, column)?) else { return Ok(Vec::new()) };
        self.resources_called(line, column, &list)
    }

    /// Those in a list, or in the teams that it names. An unknown one is added, unless a table lists them all.
    pub(super) fn resources_called(&mut self, line: Line<'_>, column: &Column, list: &str) -> Result<Vec<ResourceId>> {
        let names = quoted_names(list).unwrap_or_else(|| {
            let names = if self.draft.resource_names.contains(list) { alloc::vec![list] } else { split_list(list) };
            names.into_iter().map(String::from).collect()
        });
        let is_tool = column.used.get() == Some(Field::Tool);
        let mut resources = Vec::new();
        for name in names {
            match (self.draft.resource_names.find(&name), self.staff.teams.get(&text::fold(&name))) {
                (Some(known), _) => resources.push(ResourceId(known)),
                (None, Some(team)) => resources.extend(team),
                (None, None) if self.staff.is_listed[usize::from(is_tool)] => {
                    let hint = Suggestion(&name, self.draft.resource_names.iter());
                    let cause = format!("{} is not listed among the people and tools{hint}", quoted(&name));
                    return Err(line.fault(column, cause));
                }
                (None, None) => {
                    resources.push(self.add_resource(&name, is_tool).map_err(|cause| line.fault(column, cause))?)
                }
            }
        }
        Ok(resources)
    }
}
