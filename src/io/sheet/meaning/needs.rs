//! The people and tools that work needs: columns beside a step or a machine, and the table of needs.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use super::draft::{NeedDraft, OperationDraft};
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Heading, Line, Table};
use crate::io::sheet::words::{Field, Word};
use crate::{MAX_NEEDS, Result, fallible};

pub struct NeedColumns<'t> {
    people: Option<&'t Column>,
    tools: Vec<&'t Column>,
    setter: Option<&'t Column>,
    crew: Option<&'t Column>,
}

impl<'t> Reader<'t, '_> {
    pub(super) fn need_columns(&mut self, table: &'t Table) -> NeedColumns<'t> {
        let has_machines = table.columns.iter().any(|column| column.used.get() == Some(Field::Machine));
        let has_teams = !self.staff.teams.is_empty() || self.staff.is_listed[0];
        let mut find = |field, is_wanted: bool| {
            self.find_if(table, field, |column| is_wanted && column.census.filled > 0 && !column.is_ticks())
        };
        let wanted = [
            (Field::Resource, true),
            (Field::OneOf, true),
            (Field::Resources, has_machines),
            (Field::Skill, has_teams),
        ];
        let people = wanted.into_iter().find_map(|(field, is_wanted)| find(field, is_wanted));
        let setter = find(Field::Setter, has_machines && !table.has_work());
        let numbered = table.numbered_columns(|stem| Heading::new(stem).fit(Field::Tool).is_some());
        let numbered =
            numbered.into_iter().map(|entry| entry.1).filter(|it| it.is_free() && !table.is_settled(Field::Tool));
        let tools = table
            .candidates(Field::Tool)
            .into_iter()
            .filter(|it| it.census.filled > 0 && !it.is_ticks())
            .chain(numbered);
        let tools = tools.map(|column| column.take(Field::Tool)).collect();
        let has_people = people.is_some()
            || self
                .tables
                .iter()
                .any(|it| !core::ptr::eq(it, table) && (it.has(Field::Headcount) || it.has(Field::Resource)));
        let crew = self.find_if(table, Field::Headcount, |_| has_people || has_teams);
        NeedColumns { people, tools, setter, crew }
    }

    /// The needs in a cell: `Ann | Bob` is one, and `Ann + Bob` are two.
    fn needs_in(&mut self, line: Line<'_>, column: Option<&Column>, amount: i64) -> Result<Vec<NeedDraft>> {
        let Some((column, list)) = column.zip(self.name(line, column)?) else { return Ok(Vec::new()) };
        if self.draft.resource_names.contains(&list) || list.starts_with('"') {
            return Ok(alloc::vec![(self.resources_called(line, column, &list)?, amount)]);
        }
        if Word::Nobody.is(&list) || list == "0" {
            return Ok(Vec::new());
        }
        if self.options.assumes(Assumption::CommaInName) && !self.staff.is_listed[0] && !list.contains(['|', '+', ';'])
        {
            return Ok(alloc::vec![(alloc::vec![self.add_resource(&list, false)?], amount)]);
        }
        let is_tool = column.used.get() == Some(Field::Tool);
        let is_formal = column.used.get() == Some(Field::OneOf) || column.heading.words == "person or tool";
        let is_choice =
            is_formal || column.heading.words.starts_with("qualified") || self.options.assumes(Assumption::CommaIsOr);
        let is_all = self.options.assumes(Assumption::CommaIsAnd) || (is_tool && !is_choice);
        let has_loose_list = list.contains([',', ';', '、']);
        // Beside a machine, a list says who can run it; beside a step, it may as well say who works together.
        if has_loose_list && !is_choice && !is_all && (line.table.has_work() || line.table.lists_jobs()) && amount == 1
        {
            self.remarks.ask("comma", || {
                format!("{}: give --assume comma-is-or if one of \"{list}\" will do, --assume comma-is-and if all are needed, or --assume comma-in-name", line.place(column))
            });
        }
        let joint = |word: &str| match () {
            () if word.len() > 1 && Word::And.is(word) || word == "y" || word == "e" || word == "i" => "+",
            () if word.len() > 1 && Word::Or.is(word) || word == "o" => "|",
            () => "",
        };
        let words = list.split(' ').map(|word| Some(joint(word)).filter(|it| !it.is_empty()).unwrap_or(word));
        let tidy: String = words
            .collect::<Vec<_>>()
            .join(" ")
            .replace('&', "+")
            .replace([',', ';', '、'], if is_all { "+" } else { "|" });
        let tidy = if is_tool { tidy } else { tidy.replace('/', "|") };
        let mut needs = Vec::new();
        let parts: Vec<_> = tidy.split('+').map(str::trim).filter(|part| !part.is_empty()).collect();
        for part in &parts {
            needs.push((self.resources_called(line, column, part)?, if parts.len() > 1 { 1 } else { amount }));
        }
        Ok(needs)
    }

    /// The needs of a row, the size of its crew, and whether it names people.
    fn row_needs(&mut self, line: Line<'_>, columns: &NeedColumns<'_>) -> Result<(Vec<NeedDraft>, Option<i64>, bool)> {
        let crew = self.whole_number(line, columns.crew, 0)?;
        let mut needs = self.needs_in(line, columns.people, crew.unwrap_or(1).max(1))?;
        let names_people = !needs.is_empty();
        for &tool in &columns.tools {
            needs.extend(self.needs_in(line, Some(tool), 1)?);
        }
        for column in columns.people.iter().chain(&columns.tools).filter(|it| line.row.get(it.index).is_some()) {
            let topic = if column.used.get() == Some(Field::Tool) { "tools" } else { "people" };
            self.remarks.note_once(topic, || {
                format!("work holds what {column} names while it lasts; {} plans without", column.flag(Field::Ignore))
            });
        }
        Ok((needs, crew, names_people))
    }

    pub(super) fn read_row_needs(
        &mut self,
        line: Line<'_>,
        columns: &NeedColumns<'_>,
        operation: &mut OperationDraft,
    ) -> Result<()> {
        let (needs, crew, names_people) = self.row_needs(line, columns)?;
        if needs.is_empty() && crew.is_none() {
            return Ok(());
        }
        let terms = operation.terms();
        let is_new = |need: &NeedDraft| !terms.needs.contains(need);
        if let Some(column) = columns.people.filter(|_| names_people && terms.names_people && needs.iter().any(is_new))
        {
            return Err(line.fault(
                column,
                "another row of this step names other people; list who runs which machine on a sheet of its own",
            ));
        }
        let needs: Vec<_> = needs.into_iter().filter(is_new).collect();
        terms.needs.extend(needs);
        terms.names_people |= names_people;
        terms.crew = crew.or(terms.crew);
        Ok(())
    }

    pub(super) fn read_machine_needs(
        &mut self,
        line: Line<'_>,
        columns: &NeedColumns<'_>,
        machines: &[u32],
    ) -> Result<()> {
        let (needs, crew, names_people) = self.row_needs(line, columns)?;
        let setup_needs = self.needs_in(line, columns.setter, 1)?;
        for &machine in machines {
            let draft = &mut self.draft.machines[machine as usize];
            for (own, told) in [(&mut draft.needs, &needs), (&mut draft.setup_needs, &setup_needs)] {
                let new: Vec<_> = told.iter().filter(|need| !own.contains(need)).cloned().collect();
                own.extend(new);
            }
            draft.crew = if names_people { Some(0) } else { crew.or(draft.crew) };
        }
        Ok(())
    }

    /// Reads a row a need: of all work on a machine, of its setups, or of a job's steps.
    pub(super) fn read_needs(&mut self, table: &'t Table) -> Result<&'static str> {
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
                let name = self.name(line, Some(column))?.unwrap_or_default();
                let mut meant = Vec::new();
                for job in self.listed_jobs(line, column, &name)? {
                    meant.push((job, self.step_meant(line, job, step)?));
                }
                let first = meant.iter().map(|meant| meant.0 as usize).min().unwrap_or(0);
                let last = meant.iter().map(|meant| meant.0 as usize).max().unwrap_or(0);
                let jobs = self.draft.jobs[first..=last].iter_mut().zip(first as u32..);
                let steps = jobs.flat_map(|(job, index)| job.operations.iter_mut().map(move |step| (index, step)));
                let is_meant =
                    |job: u32, step: f64| meant.iter().any(|it| it.0 == job && it.1.is_none_or(|it| it.0 == step));
                steps.filter(|(job, step)| is_meant(*job, step.step)).map(|(_, step)| &mut step.terms().needs).collect()
            } else {
                let meant = self.machines_meant(line, Some(column))?.unwrap_or_else(|| self.draft.own_machines());
                let machines = (0..).zip(&mut self.draft.machines);
                let machines = machines.filter(|(index, _)| meant.contains(index));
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
