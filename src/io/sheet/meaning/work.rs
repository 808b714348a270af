//! Works out a row's duration: setup + quantity × time per piece, or what is left of that.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Reader;
use super::draft::{Choice, Sum};
use super::list::Entry;
use super::progress::{Left, Progress};
use super::times::Figure;
use super::work_columns::WorkColumns;
use crate::error::error;
use crate::io::sheet::tables::Column;
use crate::io::sheet::value::basis::{Basis, Dimension};
use crate::io::sheet::value::{Ratio, length};
use crate::io::sheet::words::{Field, Fit, Word};
use crate::{Result, TimeUnit};

/// A row of a job, and what of it is to be worked out.
#[derive(Clone, Copy)]
pub struct Work<'a, 't> {
    pub entry: Entry<'t>,
    pub columns: &'a WorkColumns<'t>,
    pub job: u32,
    /// How far it has come, if only what is left counts.
    pub progress: Option<Progress>,
}

/// A time that has been worked out, and how: `200 × 1.5`.
struct Term {
    time: Figure,
    count: Option<Ratio>,
    figure: Figure,
}

fn shown(number: Ratio) -> String {
    let text = format!("{:.3}", number.approximate());
    text.trim_end_matches('0').trim_end_matches('.').into()
}

impl Term {
    fn spell(&self, unit: Option<TimeUnit>) -> String {
        let amount = shown(self.figure.amount);
        let symbol = self.figure.unit.filter(|&own| Some(own) != unit).map(|own| format!(" {}", length::symbol(own)));
        let symbol = symbol.unwrap_or_default();
        match (self.count.map(shown), self.figure.basis) {
            (Some(count), Some(Basis::Speed)) => format!("{count} / {amount}{symbol}"),
            (Some(count), Some(Basis::Pieces(base @ 2..))) => format!("{count} / {base} × {amount}{symbol}"),
            (Some(count), _) => format!("{count} × {amount}{symbol}"),
            (None, _) => format!("{amount}{symbol}"),
        }
    }
}

impl<'t> Reader<'t, '_> {
    /// The durations on the machines of `group`, or none if the row has no time.
    pub(super) fn choices(&mut self, work: Work<'_, 't>, group: u32) -> Result<Vec<Choice>> {
        let columns = work.columns;
        let line = work.entry.line;
        let whole = self.figure(line, columns.whole, None)?;
        let piece =
            self.figure(line, columns.piece, None)?.filter(|_| whole.is_none_or(|whole| whole.amount.is_zero()));
        let lead =
            self.figure(line, columns.lead, None)?.filter(|_| whole.or(piece).is_none_or(|it| it.amount.is_zero()));
        let run = [(lead, columns.lead), (piece, columns.piece), (whole, columns.whole)];
        let run = run.into_iter().find_map(|(figure, column)| Some((figure?, column)));
        let members = self.draft.groups[group as usize].clone();
        let facts = |machine: &u32| &self.draft.machines[*machine as usize];
        let differ =
            members.iter().map(facts).any(|it| it.efficiency.is_some() || (run.is_none() && it.speed.is_some()));
        if !differ {
            return Ok(Vec::from_iter(self.duration(work, run, None)?.map(|sum| (group, sum))));
        }
        let mut choices = Vec::new();
        for machine in members {
            let facts = &self.draft.machines[machine as usize];
            let run = run.or(facts.speed.map(|speed| (speed, None)));
            let Some(sum) = self.duration(work, run, facts.efficiency)? else { return Ok(Vec::new()) };
            choices.push((self.stage_of(machine)?, sum));
        }
        Ok(choices)
    }

    fn duration(
        &mut self,
        work: Work<'_, 't>,
        run: Option<(Figure, Option<&'t Column>)>,
        efficiency: Option<Ratio>,
    ) -> Result<Option<Sum>> {
        let Work { entry: Entry { line, .. }, columns, progress, .. } = work;
        let is_whole = run.is_some_and(|run| {
            run.1.is_some_and(|it| it.used.get() != Some(Field::PerPiece) && it.used.get() != Some(Field::Speed))
        });
        let setup = self.figure(line, columns.setup.filter(|_| !(is_whole && columns.whole_has_setup)), None)?;
        let mut setup = setup.map(|setup| self.term(work, setup, columns.setup)).transpose()?;
        let teardown = self.figure(line, columns.teardown.filter(|_| !(is_whole && columns.whole_has_setup)), None)?;
        let teardown = teardown.map(|time| Term { time, count: None, figure: time });
        let mut run = run.map(|(figure, column)| self.term(work, figure, column)).transpose()?;
        if let Some(run) = &mut run {
            let efficiency = self.share(line, columns.efficiency)?.or(efficiency);
            run.time.amount = efficiency.and_then(|share| run.time.amount.quotient(share)).unwrap_or(run.time.amount);
        }
        match (progress.and_then(|progress| progress.left), &mut run) {
            (Some(Left::Time(left)), _) => {
                let left = Figure { unit: left.unit.or(run.as_ref().and_then(|run| run.time.unit)), ..left };
                setup = setup.filter(|_| run.as_ref().is_some_and(|run| run.time.spelled() == left.spelled()));
                run = Some(Term { time: left, count: None, figure: left });
            }
            (Some(Left::Share(share)), Some(run)) => {
                run.time.amount = run.time.amount.product(share);
                run.count = Some(run.count.unwrap_or(Ratio::whole(1)).product(share));
            }
            _ => {}
        }
        let setup = setup.filter(|_| !progress.is_some_and(|progress| progress.is_set_up));
        if run.is_none() {
            return Ok(None);
        }
        let terms = [setup, run, teardown];
        self.show_working(work, &terms);
        let mut sum = Sum::default();
        for (slot, term) in sum.iter_mut().zip(&terms) {
            *slot = term.as_ref().map(|term| self.times.stamp_in(line, term.time.spelled())).transpose()?;
        }
        // A bare setup is in the run's unit, but hardly in seconds, or in the hours of "pieces an hour".
        if let Some(Term { figure: Figure { unit: Some(unit), basis, is_declared: true, .. }, count, .. }) = &terms[1] {
            let is_doubtful = count.is_some() && (*unit == TimeUnit::Second || *basis == Some(Basis::Speed));
            let has_bare_setup = terms[0].as_ref().is_some_and(|setup| setup.time.unit.is_none());
            self.times.is_unit_doubted |= is_doubtful && has_bare_setup;
            let unit = if is_doubtful && *unit == TimeUnit::Second { TimeUnit::Minute } else { *unit };
            if !self.times.duration_units.contains(&unit) {
                self.times.duration_units.push(unit);
            }
        }
        Ok(Some(sum))
    }

    /// A figure for the row's whole quantity.
    fn term(&mut self, work: Work<'_, 't>, mut figure: Figure, column: Option<&'t Column>) -> Result<Term> {
        let Work { entry, columns, .. } = work;
        let line = entry.line;
        let field = column.and_then(|column| column.used.get());
        let is_run = field != Some(Field::Setup);
        // A column may say in words what each row's time is for.
        if let Some((base, cell)) =
            line.filled(columns.base)?.filter(|(_, cell)| is_run && cell.raw.contains(char::is_alphabetic))
        {
            let words = ["min /", "min"].map(|unit| Dimension::of(&format!("{unit} {}", cell.raw)).basis);
            let is_said = Word::Per.within(cell.raw) || Word::Each.is(cell.raw);
            figure.basis = Some(
                words[usize::from(is_said)]
                    .ok_or_else(|| line.refuse(base, "says no basis like \"per piece\" or \"per order\""))?,
            );
            let columns = WorkColumns { base: None, ..*columns };
            base.take(Field::Base);
            return self.term(Work { columns: &columns, ..work }, figure, column);
        }
        let is_sure = |base: &&Column| base.mapped.is_some() || base.heading.fit(Field::Base) == Some(Fit::Strong);
        let is_unmarked = figure.basis.is_none() && column.is_some_and(|it| it.heading.fit(Field::PerPiece).is_none());
        let is_per_batch =
            figure.basis == Some(Basis::Whole) && column.is_some_and(|it| !it.heading.says(Word::Inclusive));
        let base = columns.base.filter(|base| is_run && (is_sure(base) || is_unmarked || is_per_batch));
        figure.basis = figure.basis.or(match field {
            Some(Field::PerPiece) => Some(Basis::Pieces(1)),
            Some(Field::Speed) => Some(Basis::Speed),
            _ => None,
        });
        let is_counted =
            matches!(figure.basis, Some(Basis::Pieces(_) | Basis::Speed)) || (is_per_batch && base.is_some());
        let is_told_whole = columns.quantity.is_none()
            && column.is_some_and(|it| it.mapped.is_some() || line.table.is_settled(Field::Quantity));
        if !is_counted || (is_told_whole && !matches!(field, Some(Field::PerPiece | Field::Speed))) {
            return Ok(Term { time: figure, count: None, figure });
        }
        let mut count = self.quantity(work)?.ok_or_else(|| match columns.quantity {
            Some(joined) => entry.order.filter(|_| joined.of_order).unwrap_or(line).missing(joined.column, "quantity"),
            None => error!(
                Syntax,
                "{}, row {}: the time is per piece, and no column has the quantity; name it with --column \
                 quantity=HEADER, or give --column quantity= for one piece each",
                line.table,
                line.row.number()
            ),
        })?;
        if let Some(scrap) = self.share(line, columns.scrap)? {
            count = count.plus(count.product(scrap));
        }
        let base = base.filter(|_| matches!(figure.basis, Some(Basis::Pieces(1) | Basis::Whole)));
        let base = self.number(line, base.map(|base| base.take(Field::Base)))?.filter(|base| !base.is_zero());
        let is_cycle = figure.basis == Some(Basis::Pieces(1)) && is_run;
        let is_cycle =
            is_cycle && column.is_some_and(|it| it.heading.basis.is_none() || it.heading.words.contains("cycle"));
        let cavities = self.number(line, columns.cavities.filter(|_| is_cycle).map(|it| it.take(Field::Cavities)))?;
        if let Some(runs) = cavities.or(base.filter(|_| is_per_batch)).and_then(|each| count.quotient(each)) {
            count = Ratio::whole(runs.ceiling());
        } else if let Some(base) = base {
            match base.exact() {
                Some(base) => figure.basis = Some(Basis::Pieces(base)),
                None => count = count.quotient(base).unwrap_or(count),
            }
        }
        let amount = match figure.basis {
            Some(Basis::Speed) => count.quotient(figure.amount),
            Some(Basis::Pieces(base)) => Some(count.product(figure.amount).over(base)),
            _ => Some(count.product(figure.amount)),
        };
        let stopped = || error!(Syntax, "{}, row {}: the speed is 0", line.table, line.row.number());
        Ok(Term { time: Figure { amount: amount.ok_or_else(stopped)?, ..figure }, count: Some(count), figure })
    }

    /// The row's quantity, or else the one that its job had in an earlier row.
    pub(super) fn quantity(&mut self, work: Work<'_, 't>) -> Result<Option<Ratio>> {
        let Some(joined) = work.columns.quantity else { return Ok(None) };
        if joined.column.used.get().is_none() {
            let table = work.entry.order.filter(|_| joined.of_order).unwrap_or(work.entry.line).table;
            self.find(table, Field::Quantity);
        }
        let own =
            work.entry.at(Some(joined))?.map(|(line, column)| self.number(line, Some(column))).transpose()?.flatten();
        let known = &mut self.draft.jobs[work.job as usize].quantity;
        *known = own.or(*known);
        Ok(*known)
    }

    /// Notes the first duration that is more than one cell: `10 + 200 × 1.5 = 310 min`.
    fn show_working(&mut self, work: Work<'_, 't>, terms: &[Option<Term>; 3]) {
        let terms = || terms.iter().flatten().filter(|term| !term.time.amount.is_zero());
        if terms().count() < 2 && terms().all(|term| term.count.is_none()) {
            return;
        }
        self.remarks.note_once("working", || {
            let unit = terms().filter_map(|term| term.time.unit).max_by_key(|unit| unit.seconds());
            let in_unit = |time: Figure| {
                time.unit
                    .zip(unit)
                    .map_or(time.amount, |(own, unit)| time.amount.times(own.seconds()).over(unit.seconds()))
            };
            let total = terms().fold(Ratio::whole(0), |total, term| total.plus(in_unit(term.time)));
            let working = terms().map(|term| term.spell(unit)).collect::<Vec<_>>().join(" + ");
            let symbol = unit.map(|unit| format!(" {}", length::symbol(unit))).unwrap_or_default();
            format!("row {} takes {working} = {}{symbol}", work.entry.line.row.number(), shown(total))
        });
    }
}
