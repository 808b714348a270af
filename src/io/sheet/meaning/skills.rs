//! Who can run which machine: a matrix either way round, or a list beside each person.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::Reader;
use crate::error::error;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Role, Word};
use crate::{ResourceId, Result};

/// What a skill is for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Task {
    Machine(u32),
    /// Operations of this name.
    Operation(u32),
}

type Skills = BTreeMap<Task, Vec<ResourceId>>;

/// A tick, or a level above 0.
fn is_skilled(line: Line<'_>, column: &Column) -> Result<bool> {
    Ok(line.cell(column)?.is_some_and(|cell| words::yes_or_no(cell.raw).unwrap_or(!Word::Cannot.is(cell.raw))))
}

impl<'t> Reader<'t, '_> {
    /// Gives the machines the needs that the tables of people tell, now that the machines are known.
    pub(super) fn settle_skills(&mut self) -> Result<()> {
        let mut skills = Skills::new();
        let tables = self.having(Role::Resources);
        for &table in &tables {
            self.remarks.turn_to(table);
            self.read_skills(table, &mut skills)?;
        }
        let is_named = self
            .draft
            .jobs
            .iter()
            .flat_map(|job| &job.operations)
            .any(|it| it.terms.as_ref().is_some_and(|it| it.names_people));
        let mut teams: Vec<_> = self.staff.teams.clone().into_iter().collect();
        teams.sort();
        for (skill, team) in teams {
            self.tasks(&skill).into_iter().for_each(|task| skills.entry(task).or_default().extend(&team));
        }
        for (task, people) in &mut skills {
            people.sort_unstable();
            people.dedup();
            if let Task::Machine(machine) = *task {
                let draft = &mut self.draft.machines[machine as usize];
                if !is_named && !people.is_empty() && draft.crew != Some(0) {
                    draft.needs.push((people.clone(), draft.crew.unwrap_or(1)));
                    draft.crew = Some(0);
                }
            }
        }
        self.staff_operations(&skills, is_named, tables.first().copied())
    }

    /// Gives each operation that names nobody the people who can do it, unless its machines have them as a need.
    fn staff_operations(&mut self, skills: &Skills, is_named: bool, table: Option<&Table>) -> Result<()> {
        let Some(table) = table.filter(|_| !skills.is_empty()) else { return Ok(()) };
        let mut jobs = core::mem::take(&mut self.draft.jobs);
        for operation in jobs.iter_mut().flat_map(|job| &mut job.operations) {
            if operation.terms.as_ref().is_some_and(|terms| terms.names_people || terms.crew == Some(0)) {
                continue;
            }
            let by_name = operation.name.and_then(|name| skills.get(&Task::Operation(name)));
            let lists: Vec<_> =
                self.draft.machines_of(operation).filter_map(|it| skills.get(&Task::Machine(it))).collect();
            let crew = operation.terms.as_ref().and_then(|terms| terms.crew).unwrap_or(1);
            let Some(first) = lists.first().copied().or(by_name) else { continue };
            let people: Vec<_> =
                first.iter().copied().filter(|one| lists.iter().all(|list| list.contains(one))).collect();
            // The machine's own need supplies the first of a crew.
            let missing = if is_named || lists.is_empty() { crew } else { crew - 1 };
            if first.is_empty() || (people.is_empty() && missing > 0) {
                let line = self.entries[operation.entry as usize].line;
                let name = table.grid.name();
                return Err(error!(
                    Syntax,
                    "{table}: nobody can do the work in {}, row {}; tick someone, or give --sheet ignore=\"{name}\"",
                    line.table,
                    line.row.number()
                ));
            }
            let terms = operation.terms();
            terms.needs.extend((missing > 0).then_some((people, missing)));
            terms.names_people = true;
        }
        self.draft.jobs = jobs;
        let is_free = |machine: &u32| !skills.contains_key(&Task::Machine(*machine));
        let unmanned = text::list(
            self.draft.own_machines().into_iter().filter(is_free).map(|it| self.draft.machine_names.get(it)),
        );
        if !unmanned.is_empty() && skills.keys().any(|task| matches!(task, Task::Machine(_))) {
            self.remarks.state(format!("no skill is listed for {unmanned}, so work there takes nobody in particular"));
        }
        Ok(())
    }

    /// The machines that are called `name`, or else the operations.
    fn tasks(&mut self, name: &str) -> Vec<Task> {
        let machines = self.known_machines(name).map(|machines| machines.into_iter().map(Task::Machine).collect());
        machines.unwrap_or_else(|| {
            let names = self.draft.operation_names.iter().zip(0..).filter(|(own, _)| own.contains(char::is_alphabetic));
            names
                .filter(|(own, _)| text::fold(own) == text::fold(name))
                .map(|(_, index)| Task::Operation(index))
                .collect()
        })
    }

    fn read_skills(&mut self, table: &'t Table, skills: &mut Skills) -> Result<()> {
        let key = table.columns.iter().find(|column| column.used.get() == Some(Field::Resource));
        let Some(key) = key else {
            let Some(machine) = table.columns.iter().find(|column| column.used.get() == Some(Field::Machine)) else {
                return Ok(());
            };
            let people: Vec<_> = table
                .unread()
                .filter_map(|it| Some((it, ResourceId(self.draft.resource_names.find(it.heading.name())?))))
                .collect();
            for line in table.lines() {
                let name = self.name(line, Some(machine))?.unwrap_or_default();
                for task in self.tasks(&name) {
                    for &(column, person) in &people {
                        skills
                            .entry(task)
                            .or_default()
                            .extend(is_skilled(line, column.take(Field::Skill))?.then_some(person));
                    }
                }
            }
            return Ok(());
        };
        let list = self.find_if(table, Field::Machine, |column| !column.is_ticks() && column.census.filled > 0);
        let columns = table.columns.iter().filter(|column| column.is_free() && !table.is_ours);
        let columns: Vec<_> =
            columns.map(|column| (column, self.tasks(column.heading.name()))).filter(|it| !it.1.is_empty()).collect();
        for line in table.lines() {
            let Some(person) =
                self.name(line, Some(key))?.and_then(|name| self.draft.resource_names.find(&name)).map(ResourceId)
            else {
                continue;
            };
            for (column, tasks) in &columns {
                let is_skilled = is_skilled(line, column.take(Field::Skill))?;
                tasks.iter().for_each(|&task| skills.entry(task).or_default().extend(is_skilled.then_some(person)));
            }
            if line.filled(list)?.is_some() {
                let machines = self.machines_meant(line, list)?.unwrap_or_else(|| self.draft.own_machines());
                machines.into_iter().for_each(|machine| skills.entry(Task::Machine(machine)).or_default().push(person));
            }
        }
        Ok(())
    }
}
