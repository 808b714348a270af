//! The table of machines, and what it or the job list says of them: places, loads, rates and outside work.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use std::collections::HashSet;

use super::calendar::Owner;
use super::list::Entry;
use super::times::Edge;
use super::work_columns::WorkColumns;
use super::{Reader, rivals};
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::basis::Basis;
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Fit, Role, Word};
use crate::{MAX_MACHINES, Result};

/// A bare capacity above this is more likely the hours of a day or a week than a number of places.
const MOST_LIKELY_PLACES: i64 = 7;

#[derive(Default)]
pub struct FactColumns<'t> {
    places: Option<&'t Column>,
    batch: Option<&'t Column>,
    /// Either of these, as each machine's name and the jobs' columns suggest.
    capacity: Option<&'t Column>,
    rate: Option<&'t Column>,
}

/// How a job list marks the rows that are done outside.
pub struct OutsideColumns<'t> {
    mark: Option<&'t Column>,
    machine: Option<&'t Column>,
    /// The folded machines that have rows without the mark.
    own: HashSet<String>,
}

/// Whether a cell says that work is done outside: by a tick, by a word, or by naming who does it.
fn is_outside(raw: &str) -> bool {
    words::yes_or_no(raw).unwrap_or(!Word::Internal.is(raw) && !Word::Nobody.is(raw) && !text::is_dash(raw))
}

fn says_outside(raw: &str) -> bool {
    Word::Outside.within(raw) || Word::External.is(raw)
}

impl<'t> Reader<'t, '_> {
    /// Reads a table that lists every machine. It may have a machine in several rows, one for each shift.
    pub(super) fn read_machines(&mut self, table: &'t Table) -> Result<&'static str> {
        let is_label = |column: &&Column| {
            column.heading.tokens.iter().all(|it| Word::Label.has(it)) && !column.heading.tokens.is_empty()
        };
        let labels = || table.unread().filter(is_label);
        let unnamed =
            labels().find(|column| !column.holds_lengths() && column.heading.words != "id").or(labels().next());
        let key = unnamed
            .filter(|_| !table.has(Field::Machine))
            .map_or_else(|| self.require(table, Field::Machine), Ok)?
            .take(Field::Machine);
        let aliases: Vec<_> =
            labels().chain(table.candidates(Field::Machine)).filter(|it| it.index != key.index).collect();
        let [stage, ready, family, unlimited] =
            [Field::Stage, Field::Ready, Field::InitialFamily, Field::Unlimited].map(|field| self.find(table, field));
        let is_untimed =
            self.having(Role::Operations).iter().all(|list| !list.has_work() && list.step_columns().len() < 2);
        let speed =
            [Field::Speed, Field::PerPiece].into_iter().find_map(|field| self.find_if(table, field, |_| is_untimed));
        let efficiency = self.find_if(table, Field::Efficiency, |_| false);
        let facts = self.machine_fact_columns(table, Role::Machines, Some(key));
        let needs = self.need_columns(table);
        let shifts = self.shift_columns(table, Role::Machines);
        let kinds: Vec<_> =
            table.candidates(Field::Kind).into_iter().filter(|_| !table.is_settled(Field::Unlimited)).collect();
        self.draft.machine_list = None;
        for line in self.lines(table, key)? {
            let name = self.name(line, Some(key))?.ok_or_else(|| line.missing(key, "machine"))?;
            let machines = self.read_machine_facts(line, &name, key, &facts)?;
            let free = self.moment(line, ready, Edge::Start)?;
            let set_up = self.family(line, family)?;
            let mut pace = self.figure(line, speed, None)?;
            let is_speed = speed.is_some_and(|column| column.used.get() == Some(Field::Speed));
            pace.iter_mut()
                .for_each(|it| it.basis = it.basis.or(Some(if is_speed { Basis::Speed } else { Basis::Pieces(1) })));
            let share = self.share(line, efficiency)?;
            let kind = kinds.iter().find(|kind| line.row.get(kind.index).is_some_and(|cell| says_outside(cell.raw)));
            let is_vendor = unlimited.is_some_and(|it| {
                it.heading.fit(Field::Unlimited) == Some(Fit::Weak)
                    && it.mapped.is_none()
                    && it.census.filled == table.rows().len()
            });
            let outside = line.filled(unlimited.filter(|_| !is_vendor))?.map(|(_, cell)| is_outside(cell.raw));
            let outside = outside.or(kind.map(|kind| kind.take(Field::Kind)).map(|_| true));
            for &machine in &machines {
                let draft = &mut self.draft.machines[machine as usize];
                line.agree(ready, "this machine", &mut draft.ready, free)?;
                line.agree(family, "this machine", &mut draft.initial_family, set_up)?;
                line.agree(speed, "this machine", &mut draft.speed, pace)?;
                line.agree(efficiency, "this machine", &mut draft.efficiency, share)?;
                draft.is_unlimited = outside.unwrap_or(draft.is_unlimited);
            }
            self.read_machine_needs(line, &needs, &machines)?;
            self.read_shift(line, &shifts, Some(machines.iter().copied().map(Owner::Machine).collect()))?;
            for name in
                aliases.iter().copied().chain(stage).filter_map(|it| line.row.get(it.index)).filter(|it| !it.is_dash())
            {
                let members = self.draft.stages.entry(text::fold(name.raw)).or_default();
                members.extend(&machines);
                members.sort_unstable();
                members.dedup();
            }
        }
        self.draft.machine_list = (!self.draft.machines.is_empty()).then(|| table.to_string());
        Ok("machines")
    }

    /// In a job list, only headers that can mean nothing else count.
    pub(super) fn machine_fact_columns(
        &mut self,
        table: &'t Table,
        role: Role,
        machine: Option<&Column>,
    ) -> FactColumns<'t> {
        if machine.is_none() {
            return FactColumns::default();
        }
        let is_own = role == Role::Machines;
        let rate = self.find_if(table, Field::Rate, |it| {
            it.holds_lengths() && is_own || it.heading.fit(Field::Rate) == Some(Fit::Strong)
        });
        let count = || {
            rivals(table, Field::Quantity)
                .first()
                .filter(|_| is_own && !table.is_settled(Field::Places))
                .map(|it| it.take(Field::Places))
        };
        let places = self.find(table, Field::Places).or_else(count);
        let lot = || {
            table
                .unread()
                .find(|it| is_own && it.heading.words == "batch size" && !table.is_settled(Field::Batch))
                .map(|it| it.take(Field::Batch))
        };
        let batch = self.find(table, Field::Batch).or_else(lot);
        let is_count = |column: &Column| {
            column.heading.unit.is_none() && column.heading.basis.is_none() && !column.heading.text.contains('%')
        };
        let capacity = self.find_if(table, Field::Capacity, |it| is_count(it) && !table.is_settled(Field::Places));
        FactColumns { places, batch, capacity, rate }
    }

    pub(super) fn read_listed_machine_facts(
        &mut self,
        entries: &[Entry<'t>],
        machine: Option<&Column>,
        facts: &FactColumns<'t>,
    ) -> Result<()> {
        let columns = [facts.places, facts.batch, facts.capacity, facts.rate];
        let mut seen = HashSet::new();
        for line in entries.iter().map(|entry| entry.line).filter(|_| columns.iter().any(Option::is_some)) {
            if let Some((key, name)) = machine.zip(self.name(line, machine)?) {
                let is_told = columns.iter().flatten().any(|column| line.row.get(column.index).is_some());
                if is_told && seen.insert(text::fold(&name)) {
                    let names = super::split_list(&name);
                    names.into_iter().try_for_each(|name| self.read_machine_facts(line, name, key, facts).map(drop))?;
                }
            }
        }
        Ok(())
    }

    /// Adds the machine or the work centre called `name`, and gives its machines.
    fn read_machine_facts(
        &mut self,
        line: Line<'t>,
        name: &str,
        key: &Column,
        columns: &FactColumns<'t>,
    ) -> Result<Vec<u32>> {
        let is_endless = |column: &Option<&Column>| {
            column.and_then(|it| line.row.get(it.index)).is_some_and(|cell| Word::Unlimited.is(cell.raw))
        };
        let [places, batch, capacity] =
            [columns.places, columns.batch, columns.capacity].map(|it| it.filter(|_| !is_endless(&it)));
        let mut count = self.whole_number(line, places, 0)?;
        let mut load = self.number(line, batch)?.filter(|load| !load.is_zero());
        if let Some((column, amount)) = capacity.zip(self.number(line, capacity)?) {
            let has = |field| {
                self.tables
                    .iter()
                    .zip(self.roles)
                    .any(|(table, &role)| matches!(role, Role::Operations | Role::Jobs) && table.has(field))
            };
            let is_measured = !column.heading.remark.is_empty()
                || line.row.get(column.index).is_some_and(|it| it.raw.contains(char::is_alphabetic));
            let is_oven = line.row.cells().any(|(_, cell)| Word::Oven.within(cell.raw));
            let few =
                amount.exact().filter(|&count| count <= MOST_LIKELY_PLACES && !is_measured && columns.places.is_none());
            match few {
                Some(0 | 1) => {}
                _ if is_oven && (has(Field::Size) || is_measured || (few.is_none() && has(Field::Quantity))) => {
                    load = load.or(Some(amount))
                }
                None if has(Field::Size) && column.census.filled < line.table.rows().len() => {
                    load = load.or(Some(amount))
                }
                Some(few) if !has(Field::Size) => count = Some(few),
                _ => {
                    let flags = [Field::Places, Field::Batch, Field::Ignore].map(|field| column.flag(field));
                    self.remarks.ask("capacity", || {
                        format!("{}: give {} if it counts jobs that run side by side, {} if it is the room in one load, or {}", line.place(column), flags[0], flags[1], flags[2])
                    });
                }
            }
        }
        if let Some(count) = count.filter(|&count| count > 1 && self.draft.machine_list.is_none()) {
            let blamed = places.or(capacity).unwrap_or(key);
            let count = usize::try_from(count).ok().filter(|&count| count <= MAX_MACHINES);
            let count = count.ok_or_else(|| {
                line.refuse(blamed, format_args!("is more than {MAX_MACHINES} machines; write \"unlimited\""))
            })?;
            self.draft.places.insert(text::fold(name), count);
            self.remarks.note_once("places", || {
                format!("{name} has {count} places, and each is a machine; {} makes it one", blamed.flag(Field::Ignore))
            });
        }
        let machines = self.named(name, true).map_err(|cause| line.fault(key, cause))?;
        let rate = self.number(line, columns.rate)?;
        for &machine in &machines {
            let draft = &mut self.draft.machines[machine as usize];
            line.agree(columns.rate, "this machine", &mut draft.rate, rate)?;
            line.agree(batch.or(capacity), "this machine", &mut draft.batch, load)?;
            draft.is_unlimited |= [columns.places, columns.batch, columns.capacity].iter().any(is_endless);
        }
        Ok(machines)
    }

    /// A supplier's column counts only if some rows have none, since it may as well say who sends the material.
    pub(super) fn outside_columns(
        &mut self,
        table: &'t Table,
        machine: Option<&'t Column>,
        work: &mut WorkColumns<'t>,
    ) -> OutsideColumns<'t> {
        let marked = |mark: &Column, is_wanted: bool| -> HashSet<String> {
            let rows = table
                .rows()
                .filter(|row| row.get(mark.index).is_some_and(|cell| is_marked(mark, cell.raw)) == is_wanted);
            rows.filter_map(|row| row.get(machine?.index)).map(|cell| text::fold(cell.raw)).collect()
        };
        let is_mark = |mark: &Column| {
            let is_partial =
                mark.census.filled < table.rows().len() && marked(mark, true).is_disjoint(&marked(mark, false));
            machine.is_some()
                && mark.census.filled > 0
                && (mark.heading.fit(Field::Unlimited) == Some(Fit::Strong) || is_partial)
        };
        let is_kind = |column: &&Column| {
            !table.is_settled(Field::Unlimited) && table.names_in(column).iter().any(|kind| says_outside(kind))
        };
        let kind = || table.candidates(Field::Kind).into_iter().find(is_kind).map(|column| column.take(Field::Kind));
        let mark = self.find_if(table, Field::Unlimited, is_mark).or_else(kind);
        let has_outside = mark.is_some() || self.draft.machines.iter().any(|machine| machine.is_unlimited);
        let has_gaps = work.whole.or(work.piece).is_some_and(|run| run.census.filled < table.rows().len());
        work.lead = self.find_if(table, Field::Lead, |_| has_outside || has_gaps);
        OutsideColumns { mark, machine, own: mark.map(|mark| marked(mark, false)).unwrap_or_default() }
    }

    /// The machine of a row that is done outside: its own if no other row uses that, and else one for the supplier.
    pub(super) fn outside_machines(&mut self, line: Line<'_>, columns: &OutsideColumns<'_>) -> Result<Option<u32>> {
        let Some((_, mark)) = line.filled(columns.mark)?.filter(|(column, cell)| is_marked(column, cell.raw)) else {
            return Ok(None);
        };
        let supplier = Some(mark.name()).filter(|name| words::yes_or_no(name).is_none() && !says_outside(name));
        let name = match (self.name(line, columns.machine)?, supplier) {
            (Some(machine), _) if !columns.own.contains(&text::fold(&machine)) => machine,
            (_, Some(supplier)) => supplier,
            (Some(machine), None) => format!("{machine} (outside)").into(),
            (None, None) => "Outside".into(),
        };
        let machine = self.add_machine(&name)?;
        self.draft.machines[machine as usize].is_unlimited = true;
        self.stage_of(machine).map(Some)
    }
}

fn is_marked(column: &Column, raw: &str) -> bool {
    if column.heading.fit(Field::Kind).is_some() && column.mapped.is_none() {
        says_outside(raw)
    } else {
        is_outside(raw)
    }
}
