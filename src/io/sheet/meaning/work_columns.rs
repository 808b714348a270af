//! Which columns say how long work takes, and whether their times are for one piece or for all.

use alloc::format;
use alloc::vec::Vec;
use std::collections::HashMap;

use super::list::{Entry, Joined, List};
use super::{Reader, rivals};
use crate::Result;
use crate::error::error;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::basis::Basis;
use crate::io::sheet::value::length::{self, Length};
use crate::io::sheet::value::number::Mark;
use crate::io::sheet::words::{self, Field, Fit, Term, Word};

/// The rows in which one column is held against others.
const SAMPLE: usize = 200;
/// A total may have been rounded for showing.
const TOLERANCE: f64 = 0.02;
/// From so many pieces up, a run of a few minutes is more likely one piece's than all of theirs.
const MANY_PIECES: f64 = 10.0;
const SHORT_RUN: f64 = 300.0;

#[derive(Clone, Copy, Default)]
pub struct WorkColumns<'t> {
    /// The time of the whole quantity, unless its header or a cell says otherwise.
    pub whole: Option<&'t Column>,
    /// A time per piece or a speed, for rows that have no other.
    pub piece: Option<&'t Column>,
    pub lead: Option<&'t Column>,
    pub setup: Option<&'t Column>,
    pub teardown: Option<&'t Column>,
    pub whole_has_setup: bool,
    pub quantity: Option<Joined<'t>>,
    pub base: Option<&'t Column>,
    pub cavities: Option<&'t Column>,
    pub scrap: Option<&'t Column>,
    pub efficiency: Option<&'t Column>,
}

/// How a total follows from a shorter time.
#[derive(Clone, Copy)]
struct Formula {
    is_per_piece: bool,
    has_setup: bool,
}

/// A cell's number, in seconds if its unit is at hand, and whether it is.
fn rough(line: Line<'_>, column: Option<&Column>) -> Option<(f64, bool)> {
    let value = line.row.get(column?.index)?.value();
    match length::parse(&value, Mark::Point).or_else(|| length::parse(&value, Mark::Comma))? {
        Length::Seconds(seconds) => Some((seconds.approximate(), true)),
        Length::Plain(amount) => {
            let heading = &column?.heading;
            let amount = match heading.basis {
                Some(Basis::Speed) => amount.approximate().recip(),
                Some(Basis::Pieces(count)) => amount.approximate() / count as f64,
                _ => amount.approximate(),
            };
            Some((amount * heading.unit.map_or(1.0, |unit| unit.seconds() as f64), heading.unit.is_some()))
        }
    }
}

fn pieces<'t>(entry: Entry<'t>, quantity: Option<Joined<'t>>) -> Option<f64> {
    let (line, column) = entry.at(quantity).ok()??;
    rough(line, Some(column)).map(|number| number.0)
}

impl<'t> WorkColumns<'t> {
    /// The formula that gives `total` from `run` in every row that has both. The inner `None` says that no row has.
    fn formula(&self, entries: &[Entry<'t>], total: &Column, run: &Column) -> Option<Option<Formula>> {
        let both = |entry: &Entry<'t>| Some((*entry, rough(entry.line, Some(total))?, rough(entry.line, Some(run))?));
        let rows: Vec<_> =
            entries.iter().filter_map(both).filter(|row| row.1.0 > 0.0 && row.2.0 > 0.0).take(SAMPLE).collect();
        let holds = |formula: Formula, scale: f64| {
            rows.iter().all(|&(entry, total, run)| {
                let base = rough(entry.line, self.base.or(self.cavities)).map_or(1.0, |base| base.0.max(1.0));
                let count = if formula.is_per_piece { pieces(entry, self.quantity).unwrap_or(1.0) / base } else { 1.0 };
                let setup = rough(entry.line, self.setup).filter(|_| formula.has_setup).map_or(0.0, |setup| setup.0);
                let sum = (setup + count * run.0) * if total.1 && run.1 { 1.0 } else { scale };
                (sum - total.0).abs() <= TOLERANCE * total.0
            })
        };
        // A setup may be within the tolerance, so the formula with it is tried on the sums too.
        let error = |formula: &Formula| -> u64 {
            let miss = |&(entry, total, run): &(Entry<'t>, (f64, bool), (f64, bool))| {
                let count = if formula.is_per_piece { pieces(entry, self.quantity).unwrap_or(1.0) } else { 1.0 };
                let setup = rough(entry.line, self.setup).filter(|_| formula.has_setup).map_or(0.0, |setup| setup.0);
                (setup + count * run.0 - total.0).abs()
            };
            rows.iter().map(miss).sum::<f64>().to_bits()
        };
        let formulas = [(false, false), (false, true), (true, false), (true, true)];
        let formulas = formulas.map(|(is_per_piece, has_setup)| Formula { is_per_piece, has_setup });
        let scales = [1.0, 60.0, 1.0 / 60.0, 3_600.0, 1.0 / 3_600.0];
        let fitting = formulas.into_iter().filter(|&formula| scales.iter().any(|&scale| holds(formula, scale)));
        if rows.is_empty() { Some(None) } else { fitting.min_by_key(error).map(Some) }
    }
}

impl<'t> Reader<'t, '_> {
    /// The setup, the quantity and the like, for any layout.
    pub(super) fn shared_work_columns(&mut self, list: List<'t>) -> WorkColumns<'t> {
        let table = list.table;
        let quantity = list.peek(Field::Quantity).or(list.peek(Field::RemainingQuantity));
        let is_base = |column: &&Column| quantity.is_some_and(|it| it.of_order || it.column.index != column.index);
        let per_routing = rivals(table, Field::Quantity).into_iter().filter(|_| list.products.is_some());
        let base = rivals(table, Field::Base).into_iter().chain(per_routing).find(is_base);
        let [scrap, efficiency] = [Field::Scrap, Field::Efficiency].map(|field| self.find_if(table, field, |_| false));
        let cavities = rivals(table, Field::Cavities).first().copied();
        WorkColumns { quantity, base, cavities, scrap, efficiency, ..WorkColumns::default() }
    }

    /// For a list with one duration in each row. Nothing is taken yet that the rows may settle.
    pub(super) fn work_columns(&mut self, list: List<'t>) -> Result<WorkColumns<'t>> {
        let table = list.table;
        let mut work = self.shared_work_columns(list);
        let is_told = |field| table.candidates(field).iter().any(|column| column.mapped.is_some());
        let is_setup = |column: &&Column| {
            let heading = &column.heading;
            let is_time = heading.unit.is_some() || heading.says(Word::Time);
            let is_part = heading.says(Word::Inclusive) || heading.says(Word::Exclusive) || heading.says(Word::And);
            let is_other = heading.is_known() || heading.says(Word::Actual) || heading.says(Word::Money) || is_part;
            heading.suggests(Field::Setup)
                && column.holds_lengths()
                && is_time
                && !is_other
                && !table.is_settled(Field::Setup)
        };
        work.setup = self.find_if(table, Field::Setup, Column::holds_lengths);
        work.setup = work.setup.or_else(|| table.unread().find(is_setup).map(|column| column.take(Field::Setup)));
        work.teardown = self.find_if(table, Field::Teardown, Column::holds_lengths);
        let is_open = !is_told(Field::Duration) && !is_told(Field::Total);
        let is_speed = |column: &Column| column.heading.basis.is_some() || !table.has(Field::Duration);
        if work.quantity.is_some() || is_told(Field::PerPiece) || is_told(Field::Speed) {
            work.piece = self.find_if(table, Field::PerPiece, |column| is_open && column.census.filled > 0);
            work.piece = work.piece.or_else(|| self.find_if(table, Field::Speed, |column| is_open && is_speed(column)));
        }
        let has_duration = table.has(Field::Duration) && !is_told(Field::Total);
        let is_ruled_out = work.piece.is_some_and(|piece| piece.mapped.is_some()) && is_open;
        if !is_ruled_out && has_duration {
            work.whole = rivals(table, Field::Duration).first().map(|column| column.take(Field::Duration));
        } else if work.piece.is_none() || is_told(Field::Total) {
            work.whole = self.find(table, Field::Total);
            work.whole_has_setup = work.whole.is_some();
        }
        if work.whole.is_none() && work.quantity.is_none() && table.is_settled(Field::Quantity) {
            work.whole = self.find(table, Field::PerPiece).map(|column| column.take(Field::Duration));
        }
        let is_only_time = work.whole.is_none() && work.piece.is_none();
        if is_only_time && !table.has(Field::PerPiece) && !table.is_settled(Field::Duration) {
            let is_time = |column: &&Column| {
                let heading = &column.heading;
                let is_other = heading.is_known()
                    || heading.says(Word::Aside)
                    || heading.says(Word::Actual)
                    || heading.says(Word::Figure);
                column.holds_lengths() && heading.unit.is_some() && !is_other
            };
            let remaining = rivals(table, Field::Remaining).into_iter().filter(|it| it.heading.unit.is_some());
            if let [only] = table.unread().filter(is_time).chain(remaining).collect::<Vec<_>>()[..] {
                work.whole = Some(only.take(Field::Duration));
            }
        }
        let has_speeds = work.quantity.is_some() && self.draft.machines.iter().any(|machine| machine.speed.is_some());
        if work.whole.is_none() && work.piece.is_none() && !has_speeds {
            return Err(lacks_durations(table));
        }
        Ok(work)
    }

    /// Holds the columns against each other and against the quantities, and asks what that leaves open.
    pub(super) fn settle_work(&mut self, list: List<'t>, entries: &[Entry<'t>], work: &mut WorkColumns<'t>) {
        let table = list.table;
        if let Some(first) = work.whole.filter(|whole| whole.used.get() == Some(Field::Duration)) {
            let formula =
                |total, run| work.formula(entries, total, run).flatten().filter(|it| it.is_per_piece || it.has_setup);
            let explained = match rivals(table, Field::Duration)[..] {
                [one, other] => [(one, other), (other, one)]
                    .into_iter()
                    .find_map(|(total, run)| Some((total, formula(total, run)?))),
                _ => None,
            };
            first.used.set(None);
            let whole = explained.map(|it| it.0.take(Field::Duration)).or_else(|| self.find(table, Field::Duration));
            let whole = whole.unwrap_or(first).take(Field::Duration);
            let mut shorter = table.unread().filter(|column| column.holds_lengths() && work.setup.is_some());
            let is_sum = shorter.any(|run| {
                run.heading.fit(Field::Duration).is_some() && formula(whole, run).is_some_and(|it| it.has_setup)
            });
            let heading = &whole.heading;
            let says_so =
                (heading.says(Word::Inclusive) || heading.suggests(Field::Setup)) && !heading.says(Word::Exclusive);
            work.whole = Some(whole);
            work.whole_has_setup = explained.map_or(says_so || is_sum, |it| it.1.has_setup);
            match work.piece {
                Some(piece) => self.compare_with_pieces(table, entries, work, whole, piece),
                None if explained.is_none() && !says_so => self.doubt_whole(list, entries, work, whole),
                None => {}
            }
        }
        if let Some(setup) = work.setup.filter(|_| work.whole_has_setup) {
            work.whole_has_setup = setup.mapped.is_none();
            if let Some(whole) = work.whole.filter(|_| work.whole_has_setup) {
                self.remarks
                    .note(format_args!("{whole} has the setup in it; {} adds that again", setup.flag(Field::Setup)));
            }
        }
    }

    fn compare_with_pieces(
        &mut self,
        table: &Table,
        entries: &[Entry<'t>],
        work: &mut WorkColumns<'t>,
        whole: &Column,
        piece: &Column,
    ) {
        match work.formula(entries, whole, piece) {
            Some(Some(formula)) => work.whole_has_setup = formula.has_setup,
            Some(None) => work.whole_has_setup = false,
            None if whole.mapped.is_some() => {}
            None => {
                let flags = [whole.flag(Field::Duration), piece.flag(piece.used.get().unwrap_or(Field::PerPiece))];
                self.remarks.ask("duration", || {
                    format!(
                        "{table}: {whole} is not what {piece} and the quantity give; choose with {} or {}",
                        flags[0], flags[1]
                    )
                });
            }
        }
    }

    /// Finds out whether a time whose header does not say is for one piece.
    fn doubt_whole(&mut self, list: List<'t>, entries: &[Entry<'t>], work: &mut WorkColumns<'t>, whole: &'t Column) {
        let table = list.table;
        let has_own_bases = table
            .columns
            .iter()
            .any(|it| it.census.units > 0 && table.names_in(it).iter().any(|unit| unit.contains('/')));
        let Some(quantity) =
            work.quantity.filter(|_| whole.mapped.is_none() && whole.heading.basis.is_none() && !has_own_bases)
        else {
            return;
        };
        let total = rivals(table, Field::Total).first().and_then(|total| work.formula(entries, total, whole).flatten());
        let has_base =
            work.base.is_some_and(|base| base.mapped.is_some() || base.heading.fit(Field::Base) == Some(Fit::Strong));
        let is_export = table.columns.iter().any(|column| Word::Piecewise.is(&column.heading.text));
        let is_routing = list.products.is_some();
        let is_run = whole.heading.words.starts_with("run");
        let is_per_piece =
            has_base || (is_export && is_run) || (is_routing && (work.setup.is_some() || work.base.is_some()));
        if total.map_or(is_per_piece, |formula| formula.is_per_piece) {
            self.remarks.note(format_args!(
                "{whole} is taken for a time per piece; {} takes it for the whole order's",
                whole.flag(Field::Duration)
            ));
            work.piece = work.whole.take().map(|column| column.take(Field::PerPiece));
        } else if total.is_none() && (is_routing || looks_per_piece(list, entries, work, whole)) {
            let (column, piece, all) = (quantity.column, whole.flag(Field::PerPiece), whole.flag(Field::Duration));
            self.remarks.ask("duration", || {
                format!("{table}: is {whole} for one piece or for the whole {column}? Give {piece} if for one, and else {all}")
            });
        }
    }

    /// Gives each column of lengths that is in use the column with its units, if there is one.
    pub(super) fn pair_units(&mut self, table: &'t Table) {
        let is_length = |column: &&Column| column.used.get().is_some_and(Field::is_length);
        let at = |index: usize| table.columns.iter().filter(is_length).find(|column| column.index == index);
        let left = |unit: &Column| unit.index.checked_sub(1).and_then(at);
        let holds_units = |column: &&Column| {
            let is_named = words::mentions(&column.heading.tokens, Term::Field(Field::Unit));
            let is_spelled_out = || table.names_in(column).iter().any(|unit| unit.len() > 1);
            let is_beside =
                !column.heading.is_known() && left(column).is_some() && column.census.units == column.census.filled;
            column.census.units > 0 && (is_named || (is_beside && is_spelled_out())) && !table.is_settled(Field::Unit)
        };
        let told = table.columns.iter().filter(|column| column.mapped == Some(Field::Unit));
        let units: Vec<_> = told.chain(table.unread().filter(holds_units)).collect();
        let follows = units.first().is_some_and(|first| left(first).is_some());
        for column in table.columns.iter().filter(is_length) {
            let name = words::key(&column.heading.words);
            let named = units.iter().find(|unit| !name.is_empty() && unit.heading.tokens.concat().contains(&name));
            let beside =
                |unit: &&&Column| if follows { unit.index == column.index + 1 } else { unit.index + 1 == column.index };
            let only = units.first().filter(|unit| units.len() == 1 && !unit.heading.suggests(Field::Setup));
            let unit = named.or_else(|| units.iter().find(beside)).or(only);
            column.units.set(unit.map(|unit| unit.take(Field::Unit).index));
        }
    }
}

/// Whether the times are too short for their quantities, or stay the same when a product's quantity does not.
fn looks_per_piece<'t>(list: List<'t>, entries: &[Entry<'t>], work: &WorkColumns<'t>, whole: &Column) -> bool {
    let rows = || {
        entries
            .iter()
            .filter_map(|&entry| Some((entry, pieces(entry, work.quantity)?, rough(entry.line, Some(whole))?)))
    };
    let has_units = list.table.columns.iter().any(|column| column.mostly(column.census.units));
    let is_short = |&(entry, _, (run, is_timed)): &(Entry<'t>, f64, (f64, bool))| {
        let setup = rough(entry.line, work.setup).filter(|setup| setup.1 == is_timed && (is_timed || !has_units));
        (is_timed && run <= SHORT_RUN) || setup.is_some_and(|setup| run < setup.0)
    };
    let mut large = rows().filter(|row| row.1 >= MANY_PIECES).peekable();
    if large.peek().is_some() && large.all(|row| is_short(&row)) {
        return true;
    }
    let Some(product) = list.peek(Field::Product) else { return false };
    let keys = list.table.columns.iter().filter(|it| matches!(it.used.get(), Some(Field::Machine | Field::Step)));
    let mut first = HashMap::new();
    let mut agreements = rows().filter_map(|(entry, count, run)| {
        let (line, column) = entry.at(Some(product)).ok()??;
        let key = keys.clone().map(|key| entry.line.row.get(key.index)).chain([line.row.get(column.index)]);
        let earlier = *first.entry(Vec::from_iter(key.map(|cell| cell.map(|cell| cell.raw)))).or_insert((count, run.0));
        (earlier.0 != count).then_some(earlier.1 == run.0)
    });
    agreements.next().is_some_and(|agrees| agrees && agreements.all(|agrees| agrees))
}

/// Says what a table lacks to give durations.
fn lacks_durations(table: &Table) -> crate::Error {
    let headers = table.headers();
    if let Some(piece) =
        [Field::PerPiece, Field::Speed].into_iter().find_map(|field| table.candidates(field).first().copied())
    {
        let flag = piece.flag(Field::Duration);
        return error!(
            Syntax,
            "{table}: {piece} gives a duration only with a quantity, and there is none among {headers}; name it with \
             --column quantity=HEADER, give the orders with --with FILE, or give {flag} for one piece each"
        );
    }
    let job = if table.lists_jobs() || table.has(Field::Product) { "" } else { "no job column and " };
    let per_piece =
        if table.has(Field::Quantity) { ", --column time-per-piece=HEADER or --column speed=HEADER" } else { "" };
    error!(
        Syntax,
        "{table}: {job}no duration column among {headers}; add one, or name it with --column duration=HEADER{per_piece}"
    )
}
