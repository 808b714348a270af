//! Setup times: a row a changeover, or a matrix.

use alloc::format;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::Reader;
use super::draft::Setup;
use crate::error::ensure;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::Field;
use crate::{Result, fallible};

/// The most setups of all machines together.
const MAX_SETUPS: usize = 1 << 24;

impl Reader<'_> {
    pub(super) fn read_setups(&mut self, table: &Table) -> Result<&'static str> {
        let machine = self.find(table, Field::Machine);
        let titled = self.machines_in_title(table);
        let is_list = table.has(Field::From) && table.has(Field::To);
        let from = if table.has(Field::From) { self.require(table, Field::From)? } else { labels(table) };
        from.used.set(Some(Field::From));
        let (to, durations) = if is_list {
            let field = if table.has(Field::Setup) { Field::Setup } else { Field::Duration };
            (Some(self.require(table, Field::To)?), alloc::vec![self.require(table, field)?])
        } else {
            let rows: HashSet<_> =
                table.rows().filter_map(|row| row.get(from.index)).map(|label| text::fold(label.raw)).collect();
            let is_family =
                |column: &&Column| column.holds_lengths() || rows.contains(&text::fold(column.heading.name()));
            let headed = table.columns.iter().filter(|column| column.is_free() && !column.heading.text.is_empty());
            let columns: Vec<_> = headed.filter(is_family).collect();
            ensure!(
                !columns.is_empty(),
                Syntax,
                "{table}: setups need the columns From, To and Setup, or a column a family"
            );
            columns.iter().for_each(|column| column.used.set(Some(Field::Steps)));
            (None, columns)
        };
        let turned = from.heading.words == "to from";
        // A matrix names its unit in its corner.
        let unit = from.heading.unit;

        let mut told = HashMap::new();
        for line in self.lines(table, from)? {
            let machines = self.machines_meant(line, machine)?.or_else(|| titled.clone());
            let first = self.family(line, Some(from))?.ok_or_else(|| line.missing(from, "family"))?;
            for &column in &durations {
                let second = match to {
                    Some(to) => self.family(line, Some(to))?.ok_or_else(|| line.missing(to, "family"))?,
                    None => self.draft.families.intern(column.heading.name())?,
                };
                let crossed_out =
                    first == second && line.row.get(column.index).is_some_and(|cell| text::fold(cell.raw) == "x");
                match if crossed_out { None } else { self.length(line, Some(column), unit)? } {
                    Some(duration) => {
                        let setup = if turned { (second, first, duration) } else { (first, second, duration) };
                        self.add_setup(line, column, machines.as_deref(), setup, &mut told)?;
                    }
                    None if is_list => return Err(line.missing(column, "setup time")),
                    None => {}
                }
            }
        }
        self.match_families(table)?;
        let whose = titled.map_or("every machine".into(), |machines| {
            text::list(machines.iter().map(|&machine| self.draft.machine_names.get(machine)))
        });
        if machine.is_none_or(|column| column.census.filled == 0) {
            self.remarks.note(format_args!("they hold for {whose}"));
        }
        Ok(match (is_list, turned) {
            (true, _) => "setups",
            (false, false) => "setups from the family of each row to that of each column",
            (false, true) => "setups from the family of each column to that of each row",
        })
    }

    /// The machine or stage that a matrix is for, if its corner or its sheet names one, as in `Setups Drill 1`.
    fn machines_in_title(&mut self, table: &Table) -> Option<Vec<u32>> {
        let name = text::words(table.grid.name());
        let rest: Vec<_> = name
            .split(' ')
            .filter(|word| !text::mentions(word, "setup setups changeover changeovers matrix times"))
            .collect();
        let titles = [labels(table).heading.words.replace(' ', ""), rest.concat()];
        titles.iter().filter(|title| !title.is_empty()).find_map(|title| {
            let machine = self.draft.machine_names.iter().position(|name| text::words(name).replace(' ', "") == *title);
            machine.map(|machine| alloc::vec![machine as u32]).or_else(|| self.draft.stages.get(title).cloned())
        })
    }

    fn add_setup(
        &mut self,
        line: Line<'_>,
        column: &Column,
        machines: Option<&[u32]>,
        setup: Setup,
        told: &mut HashMap<(Option<u32>, u32, u32), Option<super::times::Stamp>>,
    ) -> Result<()> {
        for machine in machines.into_iter().flatten().copied().map(Some).chain(machines.is_none().then_some(None)) {
            told.try_reserve(1)?;
            line.agree(
                Some(column),
                "this changeover",
                told.entry((machine, setup.0, setup.1)).or_default(),
                Some(setup.2),
            )?;
            let draft = &mut self.draft;
            fallible::push(
                machine.map_or(&mut draft.common_setups, |machine| &mut draft.machines[machine as usize].setups),
                setup,
            )?;
            let count = told.len().max(draft.common_setups.len().saturating_mul(draft.machines.len()));
            ensure!(
                count <= MAX_SETUPS,
                TooLarge,
                "{}: more than {MAX_SETUPS} setups on all machines together",
                line.table
            );
        }
        Ok(())
    }

    /// Makes sure that the setups have jobs to apply to, and tells of families that they leave out.
    fn match_families(&mut self, table: &Table) -> Result<()> {
        let draft = &mut self.draft;
        let setups = || draft.common_setups.iter().chain(draft.machines.iter().flat_map(|machine| &machine.setups));
        let known: HashSet<u32> = setups().flat_map(|setup| [setup.0, setup.1]).collect();
        let mut pairs = HashMap::new();
        let clash =
            draft.common_setups.iter().any(|&(from, to, time)| *pairs.entry((from, to)).or_insert(time) != time);
        ensure!(
            !clash,
            Syntax,
            "{table}: another table has other setups for every machine; name each one's machine in its corner cell"
        );
        if known.is_empty() {
            return Ok(());
        }
        if !draft.has_family_column {
            if !known.iter().all(|&family| draft.job_names.contains(draft.families.get(family))) {
                self.remarks.ask("family", || {
                    format!(
                        "{table} has setups, so say which column holds the jobs' families, with --column family=HEADER"
                    )
                });
                return Ok(());
            }
            for (job, name) in draft.jobs.iter_mut().zip(draft.job_names.iter()) {
                job.family = draft.families.find(name);
            }
            self.remarks.note("its families are the jobs themselves");
        }
        let of_operations = draft.jobs.iter().flat_map(|job| &job.operations).flat_map(|it| [it.family, it.row_family]);
        let used = draft.jobs.iter().map(|job| job.family).chain(of_operations).flatten();
        let absent: alloc::collections::BTreeSet<u32> = used.filter(|family| !known.contains(family)).collect();
        if !absent.is_empty() {
            let names = text::list(absent.into_iter().map(|family| text::quoted(draft.families.get(family))));
            self.remarks.note(format_args!("no setup is given for {names}, so none is needed"));
        }
        Ok(())
    }
}

/// The column that names a matrix's rows.
fn labels(table: &Table) -> &Column {
    let is_label =
        |column: &&Column| column.used.get().is_none_or(|field| field == Field::From) && column.census.filled > 0;
    let named = table.matrix_labels().filter(|labels| is_label(labels) && !labels.holds_lengths());
    named.or_else(|| table.columns.iter().find(is_label)).unwrap_or(&table.columns[0])
}
