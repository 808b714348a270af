//! The optional columns of an operation.

use alloc::boxed::Box;
use alloc::format;

use super::Reader;
use super::draft::OperationDraft;
use super::list::{Joined, List};
use super::needs::NeedColumns;
use super::times::Edge;
use super::work::Work;
use crate::Result;
use crate::io::sheet::tables::{Column, Line};
use crate::io::sheet::value::Ratio;
use crate::io::sheet::value::basis::Basis;
use crate::io::sheet::words::{Field, Word};

pub struct OperationColumns<'t> {
    lags: [Option<&'t Column>; 2],
    max_wait: Option<&'t Column>,
    lots: Option<&'t Column>,
    transfer: Option<&'t Column>,
    size: Option<Joined<'t>>,
    pausable: Option<&'t Column>,
    family: Option<&'t Column>,
    release: Option<&'t Column>,
    deadline: Option<&'t Column>,
    needs: NeedColumns<'t>,
    /// The machine, the start, the end and the resources.
    fixed: [Option<&'t Column>; 4],
    /// The machine, the start, whether it is frozen, and the resources.
    planned: [Option<&'t Column>; 4],
}

impl<'t> Reader<'t, '_> {
    /// Only a row that is one step can say where that step stands, so `is_step` tells whether rows are.
    pub(super) fn operation_columns(&mut self, list: List<'t>, is_step: bool) -> OperationColumns<'t> {
        let table = list.table;
        let mut find = |field, is_wanted: bool| is_wanted.then(|| self.find(table, field)).flatten();
        let fixed = [Field::FixedMachine, Field::FixedStart, Field::FixedEnd, Field::FixedResources]
            .map(|it| find(it, is_step));
        let has_plan = is_step && table.has(Field::PlannedStart);
        let planned = [Field::PlannedMachine, Field::PlannedStart, Field::Frozen, Field::PlannedResources]
            .map(|it| find(it, has_plan));
        let lags = [Field::Lag, Field::Move].map(|field| find(field, true));
        let [max_wait, lots, transfer] =
            [Field::MaxWait, Field::Lots, Field::TransferQuantity].map(|field| find(field, true));
        let [pausable, family, release, deadline] =
            [Field::Pausable, Field::OperationFamily, Field::StepRelease, Field::StepDeadline]
                .map(|field| find(field, true));
        self.draft.has_family_column |= family.is_some();
        self.draft.is_last_lag_idle |= table.is_ours || lags[0].is_some_and(|lag| lag.heading.words.contains("next"));
        let needs = self.need_columns(table);
        OperationColumns {
            lags,
            max_wait,
            lots,
            transfer,
            size: None,
            pausable,
            family,
            release,
            deadline,
            needs,
            fixed,
            planned,
        }
    }

    /// Finds the room that work takes in a load, once it is known whether any machine has loads.
    pub(super) fn add_size_column(&mut self, list: List<'t>, columns: &mut OperationColumns<'t>) {
        let has_loads = self.draft.machines.iter().any(|machine| machine.batch.is_some());
        let table = list.table;
        if table.is_ours || has_loads {
            let is_mass = |column: &&Column| {
                let measures = self.tables.iter().flat_map(|table| &table.columns);
                let mut measures = measures
                    .filter(|it| matches!(it.used.get(), Some(Field::Batch | Field::Capacity)))
                    .map(|it| &it.heading.remark);
                let heading = &column.heading;
                let is_weight = heading.words == "weight" && !heading.remark.is_empty();
                column.holds_lengths()
                    && (is_weight
                        || measures.any(|it| !it.is_empty() && [&heading.words, &heading.remark].contains(&it)))
            };
            let mass = || table.unread().find(is_mass).filter(|_| !table.is_settled(Field::Size));
            columns.size = self
                .find_joined(list, Field::Size)
                .or_else(|| Some(Joined { column: mass()?.take(Field::Size), of_order: false }));
        }
    }

    /// `group` holds the machines that the row names.
    pub(super) fn read_operation_details(
        &mut self,
        work: Work<'_, 't>,
        columns: &OperationColumns<'t>,
        group: u32,
        operation: &mut OperationDraft,
    ) -> Result<()> {
        let (line, owner) = (work.entry.line, "this step");
        for (column, slot) in columns.lags.into_iter().zip(&mut operation.lag) {
            line.agree(column, owner, slot, self.length(line, column, None)?)?;
        }
        line.agree(columns.pausable, owner, &mut operation.pausable, line.yes_or_no(columns.pausable)?)?;
        line.agree(columns.family, owner, &mut operation.family, self.family(line, columns.family)?)?;
        let release = self.moment(line, columns.release, Edge::Start)?;
        let deadline = self.moment(line, columns.deadline, Edge::End)?;
        let is_limit = |raw: &str| !Word::Unlimited.is(raw) && !Word::Nobody.is(raw);
        let limited = line.filled(columns.max_wait)?.filter(|(_, cell)| is_limit(cell.raw)).map(|(column, _)| column);
        // An export has 0 where no limit is set, so there a column of nothing else than limits has no empty cell.
        let is_padded = limited.is_some_and(|it| it.census.filled == line.table.rows().len() && !self.is_literal(line));
        let max_wait = self.length(line, limited, None)?.filter(|&wait| !(is_padded && self.times.is_zero(wait)));
        let lots = self.lots(work, columns)?;
        let size = self.size(work, columns, group)?;
        if release.or(deadline).or(max_wait).is_some() || lots.is_some() || size.is_some() {
            let terms = operation.terms();
            line.agree(columns.release, owner, &mut terms.release, release)?;
            line.agree(columns.deadline, owner, &mut terms.deadline, deadline)?;
            line.agree(columns.max_wait, owner, &mut terms.max_wait, max_wait)?;
            line.agree(columns.lots.or(columns.transfer), owner, &mut terms.lots, lots)?;
            terms.size = terms.size.or(size);
        }
        self.read_row_needs(line, &columns.needs, operation)?;
        self.read_fixed(line, columns.fixed, group, operation)?;
        self.read_planned(line, columns.planned, group, operation)
    }

    fn lots(&mut self, work: Work<'_, 't>, columns: &OperationColumns<'t>) -> Result<Option<i64>> {
        let line = work.entry.line;
        let Some((column, each)) =
            columns.transfer.zip(self.number(line, columns.transfer)?.filter(|each| !each.is_zero()))
        else {
            return Ok(self.whole_number(line, columns.lots, 0)?.filter(|&lots| lots > 0));
        };
        let cause =
            "needs the order's quantity; name it with --column quantity=HEADER, or give --column transfer-quantity=";
        let quantity = self.quantity(work)?.ok_or_else(|| line.refuse(column, cause))?;
        Ok(quantity.quotient(each).map(|lots| lots.ceiling()).filter(|&lots| lots > 1))
    }

    /// The room that a row's work takes in a load: its size, or else its quantity.
    fn size(&mut self, work: Work<'_, 't>, columns: &OperationColumns<'t>, group: u32) -> Result<Option<Ratio>> {
        let table = work.entry.line.table;
        let capacities =
            self.draft.groups[group as usize].iter().filter_map(|&it| self.draft.machines[it as usize].batch);
        let most = capacities.map(|capacity| capacity.approximate()).reduce(f64::max);
        if most.is_none() && !table.is_ours {
            return Ok(None);
        }
        if let Some((line, column)) = work.entry.at(columns.size)? {
            let size = self.number(line, Some(column))?.filter(|size| !size.is_zero());
            let is_each = matches!(column.heading.basis, Some(Basis::Pieces(1)));
            return Ok(if is_each {
                size.zip(self.quantity(work)?).map(|(size, count)| size.product(count))
            } else {
                size
            });
        }
        if columns.size.is_some()
            || table.is_ours
            || table.is_settled(Field::Size)
            || self.tables.iter().any(|it| it.has(Field::Size))
        {
            return Ok(None);
        }
        let quantity = self.quantity(work)?.filter(|quantity| !quantity.is_zero());
        let unit = |column: &Column| {
            column.heading.remark.split(' ').any(|word| matches!(word, "kg" | "t" | "l" | "m2" | "m3" | "lb" | "lbs"))
        };
        let mut capacities = self
            .tables
            .iter()
            .flat_map(|table| &table.columns)
            .filter(|it| matches!(it.used.get(), Some(Field::Batch | Field::Capacity)));
        if let Some(capacity) =
            capacities.find(|it| unit(it)).filter(|_| work.columns.quantity.is_none_or(|it| !unit(it.column)))
        {
            self.remarks.ask("size", || {
                format!("{table}: nothing says how much of {capacity} a job takes; name it with --column size=HEADER, or give --column size= if each takes 1")
            });
        }
        if quantity.is_some_and(|quantity| Some(quantity.approximate()) > most) {
            let row = work.entry.line.row.number();
            self.remarks.ask("size", || {
                format!("{table}, row {row}: the quantity is more than a load holds; split the order, name the room that it takes with --column size=HEADER, or give --column size= if a load counts orders")
            });
        } else if quantity.is_some() {
            self.remarks.note_once("size", || {
                "an order takes its quantity of room in a load; --column size= counts each as 1".into()
            });
        }
        Ok(quantity)
    }

    /// The one machine that `column` names, or else the one in `group`.
    fn one_machine(
        &mut self,
        line: Line<'_>,
        column: Option<&Column>,
        group: u32,
        start: &Column,
        header: &str,
    ) -> Result<u32> {
        let group = self.machines_in(line, column)?.unwrap_or(group);
        match self.draft.groups[group as usize][..] {
            [machine] => Ok(machine),
            _ => {
                Err(line
                    .fault(start, format_args!("several machines can do this step, so name one under \"{header}\"")))
            }
        }
    }

    /// Reads where and when an operation was begun.
    fn read_fixed(
        &mut self,
        line: Line<'_>,
        [machine, start, end, resources]: [Option<&Column>; 4],
        group: u32,
        operation: &mut OperationDraft,
    ) -> Result<()> {
        let Some((column, start)) = start.zip(self.moment(line, start, Edge::Start)?) else {
            let stray = line.filled(machine)?.or(line.filled(end)?).or(line.filled(resources)?);
            return stray.map_or(Ok(()), |(column, _)| Err(line.fault(column, "fixed work needs a fixed start")));
        };
        let fixed = (
            self.one_machine(line, machine, group, column, "Fixed machine")?,
            start,
            self.moment(line, end, Edge::End)?,
        );
        let held = self.resources_in(line, resources)?;
        if !held.is_empty() {
            line.agree(resources, "this step", &mut operation.terms().held, Some(held))?;
        }
        line.agree(Some(column), "this step", &mut operation.fixed, Some(Box::new(fixed)))
    }

    /// Reads where an operation stood in the plan that was handed out.
    fn read_planned(
        &mut self,
        line: Line<'_>,
        [machine, start, frozen, resources]: [Option<&Column>; 4],
        group: u32,
        operation: &mut OperationDraft,
    ) -> Result<()> {
        let is_frozen = line.yes_or_no(frozen)? == Some(true);
        let Some((column, start)) = start.zip(self.moment(line, start, Edge::Start)?) else {
            return frozen
                .filter(|_| is_frozen)
                .map_or(Ok(()), |it| Err(line.fault(it, "frozen work needs its start in the old plan")));
        };
        let planned = (self.one_machine(line, machine, group, column, "Old plan machine")?, start, is_frozen);
        operation.terms().planned_resources = self.resources_in(line, resources)?;
        line.agree(Some(column), "this step", &mut operation.terms().planned, Some(planned))
    }
}
