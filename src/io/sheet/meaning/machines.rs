//! The machines that a cell names.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use super::draft::MachineDraft;
use crate::error::{ensure, error};
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::number;
use crate::io::sheet::value::text::{self, quoted};
use crate::io::sheet::words::{Field, Word};
use crate::suggest::Suggestion;
use crate::{MAX_MACHINES, Result, fallible};

/// The names in a list like `M1 | M2`, `M1, M2`, `M1 or M2`, `M1/M2` or `[1 2]`.
pub fn split_list(list: &str) -> Vec<&str> {
    let bracketed = list.strip_prefix(['[', '{']).and_then(|rest| rest.strip_suffix([']', '}']));
    let list = bracketed.unwrap_or(list);
    // A slash is as often part of one name, as in "Press 550/1020".
    let stems = || list.split('/').map(|name| number::numbered(name.trim()).map(|(stem, _)| stem));
    let series =
        stems().next().flatten().is_some_and(|first| !first.is_empty() && stems().all(|stem| stem == Some(first)));
    let separators =
        ["|", ";", ",", " or ", if series { "/" } else { "|" }, if bracketed.is_some() { " " } else { "|" }];
    let separator = separators.into_iter().find(|separator| list.contains(separator)).unwrap_or("|");
    list.split(separator).map(str::trim).filter(|name| !name.is_empty()).collect()
}

impl<'t> Reader<'t, '_> {
    pub(super) fn add_machine(&mut self, name: &str) -> Result<u32> {
        let machine = self.draft.machine_names.intern(name)?;
        if machine as usize == self.draft.machines.len() {
            ensure!(self.draft.machines.len() < MAX_MACHINES, TooLarge, "more than {MAX_MACHINES} machines");
            let is_guessed = !self.tables.iter().any(|table| table.is_ours || table.is_settled(Field::Unlimited));
            let remark = name.rsplit_once('(').map_or(name, |(_, remark)| remark);
            let is_unlimited = is_guessed && (Word::Outside.within(name) || Word::External.is(remark));
            self.draft.machines.push(MachineDraft { is_unlimited, ..MachineDraft::default() });
        }
        Ok(machine)
    }

    /// Adds `name 1` to `name N`.
    fn add_alike(&mut self, name: &str, count: usize) -> Result<Vec<u32>> {
        let joint = if name.ends_with(|letter: char| letter.is_ascii_digit()) { '-' } else { ' ' };
        (1..=count).map(|number| self.add_machine(&format!("{name}{joint}{number}"))).collect()
    }

    /// The machine or the stage called `name`. An unknown one is added, or else stands for no machine.
    pub(super) fn named(&mut self, name: &str, may_add: bool) -> Result<Vec<u32>> {
        if let Some(machine) = self.draft.machine_names.find(name) {
            return Ok(alloc::vec![machine]);
        }
        let folded = text::fold(name);
        if let Some(stage) = self.draft.stages.get(&folded) {
            return Ok(stage.clone());
        }
        if let Some(list) = &self.draft.machine_list {
            let hint = Suggestion(name, self.draft.machine_names.iter());
            return Err(error!(Syntax, "the machine {} is not in {list}{hint}", quoted(name)));
        }
        let told = self.options.stages.iter().rfind(|stage| text::fold(&stage.0) == folded).map(|stage| stage.1);
        match told.or(self.draft.places.get(&folded).copied().filter(|&count| count > 1)) {
            _ if !may_add => Ok(Vec::new()),
            None => Ok(alloc::vec![self.add_machine(name)?]),
            Some(count) => {
                let machines = self.add_alike(name, count)?;
                self.draft.stages.insert(folded, machines.clone());
                Ok(machines)
            }
        }
    }

    pub(super) fn add_group(&mut self, machines: Vec<u32>) -> Result<u32> {
        fallible::push(&mut self.draft.groups, machines)?;
        Ok(self.draft.groups.len() as u32 - 1)
    }

    /// The group of one machine alone.
    pub(super) fn stage_of(&mut self, machine: u32) -> Result<u32> {
        // No cell has a zero byte.
        let key = format!("\0{machine}");
        let group = self.draft.group_of.get(&key).copied().map_or_else(|| self.add_group(alloc::vec![machine]), Ok)?;
        self.draft.group_of.insert(key, group);
        Ok(group)
    }

    /// The machines that are known by `name`, for a header or a cell that may as well name something else.
    pub(super) fn known_machines(&mut self, name: &str) -> Option<Vec<u32>> {
        let machine = self.draft.machine_names.find(name).map(|machine| alloc::vec![machine]);
        machine.or_else(|| self.draft.stages.get(&text::fold(name)).cloned())
    }

    /// The group of machines that a column's header stands for. `--machines N` makes N of each.
    pub(super) fn stage(&mut self, name: &str) -> Result<u32> {
        let own_count = self.options.stages.iter().any(|stage| text::fold(&stage.0) == text::fold(name));
        let machines = match self.options.machines.filter(|&count| count > 1 && !own_count) {
            Some(count) => {
                ensure!(
                    self.draft.machine_list.is_none(),
                    InvalidConfig,
                    "the machines are listed, so --machines N does not apply"
                );
                let machines = self.add_alike(name, count)?;
                self.draft.stages.insert(text::fold(name), machines.clone());
                machines
            }
            None => self.named(name, true)?,
        };
        self.add_group(machines)
    }

    /// The group of all machines, for a job list that names none.
    pub(super) fn alike_machines(&mut self, table: &Table) -> Result<u32> {
        let listed = self.draft.machines.len();
        match (&self.draft.machine_list, self.options.machines) {
            (Some(list), Some(count)) => {
                ensure!(count == listed, InvalidConfig, "{table}: --machines is {count}, but {list} has {listed}");
            }
            (Some(_), None) => {}
            (None, count) => {
                self.add_alike("Machine", count.unwrap_or(1))?;
                if count.is_none() {
                    self.remarks.note("it names no machines, so there is one; --machines N gives N");
                }
            }
        }
        self.add_group(self.draft.own_machines())
    }

    pub(super) fn listed(&mut self, list: &str, may_add: bool) -> Result<Vec<u32>> {
        let whole = self.draft.machine_names.contains(list) || self.draft.stages.contains_key(&text::fold(list));
        let names = if whole { alloc::vec![list] } else { split_list(list) };
        if names.len() > 1 && may_add {
            self.remarks.note_once("lists", || format!("a list like {} is a choice of machines", quoted(list)));
        }
        let mut machines = Vec::new();
        for name in names {
            let named = self.named(name, may_add)?;
            if named.is_empty() {
                self.remarks.warn(format!("no job uses a machine {}, so its rows are passed over", quoted(name)));
            }
            machines.extend(named);
            ensure!(machines.len() <= MAX_MACHINES, TooLarge, "the list has more than {MAX_MACHINES} machines");
        }
        Ok(machines)
    }

    /// The group of machines that a cell of the job list names.
    pub(super) fn machines_in(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<u32>> {
        let Some((column, list)) = column.zip(self.name(line, column)?) else { return Ok(None) };
        if let Some(&group) = self.draft.group_of.get(&*list) {
            return Ok(Some(group));
        }
        let is_placeholder = text::mentions(&text::fold(&list), "n/a n.a #n/a #ref! #value! nan null none tbd ? ??");
        if is_placeholder && !self.draft.machine_names.contains(&list) {
            return Err(line.fault(column, format_args!("{} is no machine's name", quoted(&list))));
        }
        let machines = self.listed(&list, true).map_err(|cause| cause.at(line.table.place(line.row, column)))?;
        let group = self.add_group(machines)?;
        self.draft.group_of.try_reserve(1)?;
        self.draft.group_of.insert(String::from(list), group);
        Ok(Some(group))
    }

    /// The machines that a row of shifts, downtime or setups is for, or `None` if it is for all.
    pub(super) fn machines_meant(&mut self, line: Line<'_>, column: Option<&Column>) -> Result<Option<Vec<u32>>> {
        let Some(column) = column.filter(|column| column.census.filled > 0 || self.draft.job_names.exact) else {
            return Ok(None);
        };
        let Some(list) = self.name(line, Some(column))? else {
            return Err(line.fault(column, "the machine is missing; write \"all\" for every machine"));
        };
        if self.known_machines(&list).is_none() && Word::All.is(&list) {
            return Ok(None);
        }
        self.listed(&list, false).map(Some).map_err(|cause| line.fault(column, cause))
    }

    /// Refuses `--machines NAME=N` for a name that no table has.
    pub(super) fn check_stages(&self, file: &str) -> Result<()> {
        let unused = self.options.stages.iter().find(|stage| !self.draft.stages.contains_key(&text::fold(&stage.0)));
        unused.map_or(Ok(()), |(name, _)| {
            let hint = Suggestion(name, self.draft.machine_names.iter());
            Err(error!(InvalidConfig, "{file}: --machines names \"{name}\", which is no machine{hint}"))
        })
    }
}
