//! Setup times: a row a changeover, or a matrix.

use alloc::format;
use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::Reader;
use super::times::Stamp;
use crate::error::ensure;
use crate::io::sheet::options::Assumption;
use crate::io::sheet::tables::{Column, Line, Table};
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Role, Term, Word};
use crate::{Result, TimeUnit, fallible};

/// The most setups of all machines together.
const MAX_SETUPS: usize = 1 << 24;

/// What a cell says of a changeover: its time, and whether it is forbidden.
type Change = (Option<Stamp>, bool);
/// A machine, or all, and two families.
type Key = (Option<u32>, u32, u32);

/// A changeover from or to every other family.
struct Wildcard {
    machines: Option<Vec<u32>>,
    families: [Option<u32>; 2],
    change: Change,
}

impl<'t> Reader<'t, '_> {
    pub(super) fn read_setups(&mut self, table: &'t Table) -> Result<&'static str> {
        let machine = self.find(table, Field::Machine);
        let titled = self.machines_in_title(table);
        let is_list = table
            .candidates(Field::From)
            .iter()
            .any(|from| table.candidates(Field::To).iter().any(|to| to.index != from.index));
        let from = if is_list { self.require(table, Field::From)? } else { labels(table).take(Field::From) };
        let to = is_list.then(|| self.require(table, Field::To)).transpose()?;
        let forbidden = self.find(table, Field::Forbidden).filter(|_| is_list);
        let durations = if is_list {
            let field = if table.has(Field::Setup) { Field::Setup } else { Field::Duration };
            let only = table.unread().find(|column| column.holds_times()).filter(|_| !table.has(field));
            let is_untimed = forbidden.is_some() && !table.has(field) && only.is_none();
            let column =
                only.map(|column| Ok(column.take(field))).or_else(|| (!is_untimed).then(|| self.require(table, field)));
            Vec::from_iter(column.transpose()?)
        } else {
            family_columns(table, from)?
        };
        self.pair_units(table);
        let corner = &from.heading.tokens;
        let ends = [Field::To, Field::From]
            .map(|field| corner.iter().position(|word| words::fit(word, Term::Field(field)).is_some()));
        let turned = !is_list && ends[0].zip(ends[1]).is_some_and(|(to, from)| to < from);

        let mut told = HashMap::new();
        let mut wildcards = Vec::new();
        let used = self.draft.families.iter().len() as u32;
        for line in self.lines(table, from)? {
            let machines = self.machines_meant(line, machine)?.or_else(|| titled.clone());
            let first = self.name(line, Some(from))?.ok_or_else(|| line.missing(from, "family"))?;
            let is_barred = line.yes_or_no(forbidden)? == Some(true);
            for column in durations.iter().copied().map(Some).chain(durations.is_empty().then_some(None)) {
                let second = match to {
                    Some(to) => self.name(line, Some(to))?.ok_or_else(|| line.missing(to, "family"))?,
                    None => column.map_or("", |column| column.heading.name()).into(),
                };
                let names = if turned { [&second, &first] } else { [&first, &second] };
                let families = [self.family_or_any(table, names[0], used)?, self.family_or_any(table, names[1], used)?];
                // A matrix names its unit in its corner.
                let (time, is_forbidden) = self.change(line, column, names.map(|name| &name[..]), from.heading.unit)?;
                let change = (time, is_forbidden || is_barred);
                let blamed = column.unwrap_or(from);
                match families {
                    _ if change == (None, false)
                        && is_list
                        && forbidden.is_none()
                        && line.row.get(blamed.index).is_none() =>
                    {
                        return Err(line.missing(blamed, "setup time"));
                    }
                    _ if change == (None, false) => {}
                    [Some(from), Some(to)] => {
                        for key in keys(machines.as_deref(), from, to) {
                            told.try_reserve(1)?;
                            let is_new = !told.contains_key(&key);
                            line.agree(Some(blamed), "this changeover", told.entry(key).or_default(), Some(change))?;
                            is_new.then(|| self.add_change(table, key, change, told.len())).transpose()?;
                        }
                    }
                    _ => wildcards.push(Wildcard { machines: machines.clone(), families, change }),
                }
            }
        }
        self.match_families(table, !wildcards.is_empty())?;
        self.spell_out(table, &wildcards, &told)?;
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

    /// The family called `name`, or none for every other one. The first `used` families are those of the jobs.
    fn family_or_any(&mut self, table: &Table, name: &str, used: u32) -> Result<Option<u32>> {
        let is_own = self.draft.families.find(name).is_some_and(|family| family < used);
        let is_any = !is_own && !self.draft.families.exact && (name == "*" || !table.is_ours) && Word::All.is(name);
        (!is_any).then(|| self.draft.families.intern(name)).transpose()
    }

    fn change(
        &mut self,
        line: Line<'_>,
        column: Option<&Column>,
        [from, to]: [&str; 2],
        unit: Option<TimeUnit>,
    ) -> Result<Change> {
        let Some((column, cell)) = column.and_then(|column| Some((column, line.row.get(column.index)?))) else {
            return Ok((None, false));
        };
        let is_word = !cell.raw.contains(|letter: char| letter.is_ascii_digit() || letter == '#');
        let is_never = is_word && Word::Never.is(cell.raw);
        let is_unclear = cell.is_dash() || (is_word && Word::Cannot.is(cell.raw));
        if !is_never && !is_unclear {
            return Ok((self.length(line, Some(column), unit)?, false));
        }
        if text::fold(from) == text::fold(to) && !Word::All.is(from) {
            return Ok((None, false));
        }
        let is_forbidden = is_never || self.options.assumes(Assumption::DashForbids);
        if !is_forbidden && !self.options.assumes(Assumption::DashIsFree) {
            self.remarks.ask("dash", || {
                format!("{}: give --assume dash-forbids if \"{}\" says that {to} must not follow {from}, or --assume dash-is-free if it takes no setup", line.place(column), cell.name())
            });
        } else if is_forbidden {
            self.remarks
                .note_once("forbidden", || format!("\"{}\" forbids a changeover, as from {from} to {to}", cell.name()));
        }
        Ok((None, is_forbidden))
    }

    /// Gives the wildcards to each two families that have no entry. One that names a machine or a family goes before
    /// one that does not, and else the stricter stands.
    fn spell_out(&mut self, table: &Table, wildcards: &[Wildcard], told: &HashMap<Key, Option<Change>>) -> Result<()> {
        let count = self.draft.families.iter().len() as u32;
        let mut chosen = alloc::collections::BTreeMap::new();
        for wildcard in wildcards {
            let [from, to] = wildcard.families.map(|family| family.map_or(0..count, |family| family..family + 1));
            let (time, is_forbidden) = wildcard.change;
            let rank = (
                wildcard.families.iter().flatten().count(),
                is_forbidden,
                time.map_or(0.0, |time| self.times.rough(time)),
            );
            for (from, to) in from.flat_map(|from| to.clone().map(move |to| (from, to))).filter(|pair| pair.0 != pair.1)
            {
                for key in keys(wildcard.machines.as_deref(), from, to)
                    .filter(|key| !told.contains_key(key) && !told.contains_key(&(None, from, to)))
                {
                    let best = chosen.entry(key).or_insert((rank, wildcard.change));
                    *best = if rank > best.0 { (rank, wildcard.change) } else { *best };
                }
                ensure!(
                    chosen.len() <= MAX_SETUPS,
                    TooLarge,
                    "{table}: more than {MAX_SETUPS} setups on all machines together"
                );
            }
        }
        let count = told.len() + chosen.len();
        chosen.into_iter().try_for_each(|(key, (_, change))| self.add_change(table, key, change, count))
    }

    /// The machine or stage that a matrix is for, if its corner or its sheet names one, as in `Setups Drill 1`.
    fn machines_in_title(&mut self, table: &Table) -> Option<Vec<u32>> {
        let name = text::words(table.grid.name());
        let rest: Vec<_> = name
            .split(' ')
            .filter(|word| {
                !text::mentions(word, "matrix times")
                    && !words::mentions(&words::tokens(word), Term::Sheet(Role::Setups))
            })
            .collect();
        let titles = [labels(table).heading.words.replace(' ', ""), rest.concat()];
        titles.iter().filter(|title| !title.is_empty()).find_map(|title| {
            let machine = self.draft.machine_names.iter().position(|name| text::words(name).replace(' ', "") == *title);
            machine.map(|machine| alloc::vec![machine as u32]).or_else(|| self.draft.stages.get(title).cloned())
        })
    }

    /// `count` is the number of changeovers that the table has given so far.
    fn add_change(
        &mut self,
        table: &Table,
        (machine, from, to): Key,
        (time, is_forbidden): Change,
        count: usize,
    ) -> Result<()> {
        let draft = &mut self.draft;
        let count = count.max(draft.common_changeovers.setups.len().saturating_mul(draft.machines.len()));
        ensure!(count <= MAX_SETUPS, TooLarge, "{table}: more than {MAX_SETUPS} setups on all machines together");
        let own =
            machine.map_or(&mut draft.common_changeovers, |machine| &mut draft.machines[machine as usize].changeovers);
        time.map_or(Ok(()), |time| fallible::push(&mut own.setups, (from, to, time)))?;
        if is_forbidden { fallible::push(&mut own.forbidden, (from, to)) } else { Ok(()) }
    }

    /// Makes sure that the setups have jobs to apply to, and tells of families that they leave out.
    fn match_families(&mut self, table: &Table, has_wildcards: bool) -> Result<()> {
        let draft = &mut self.draft;
        let all = || draft.machines.iter().map(|machine| &machine.changeovers).chain([&draft.common_changeovers]);
        let timed = all().flat_map(|it| &it.setups).flat_map(|setup| [setup.0, setup.1]);
        let known: HashSet<u32> =
            timed.chain(all().flat_map(|it| &it.forbidden).flat_map(|pair| [pair.0, pair.1])).collect();
        let mut pairs = HashMap::new();
        let clash = draft
            .common_changeovers
            .setups
            .iter()
            .any(|&(from, to, time)| *pairs.entry((from, to)).or_insert(time) != time);
        ensure!(
            !clash,
            Syntax,
            "{table}: another table has other setups for every machine; name each one's machine in its corner cell"
        );
        if known.is_empty() && !has_wildcards {
            return Ok(());
        }
        if !draft.has_family_column {
            if draft.families.iter().len() == 0 || !draft.families.iter().all(|family| draft.job_names.contains(family))
            {
                self.remarks.ask("family", || {
                    format!(
                        "{table} has setups, so say which column holds the jobs' families, with --column family=HEADER"
                    )
                });
                return Ok(());
            }
            for (job, name) in draft.jobs.iter_mut().zip(draft.job_names.iter()) {
                job.family = if has_wildcards { Some(draft.families.intern(name)?) } else { draft.families.find(name) };
            }
            self.remarks.note("its families are the jobs themselves");
        }
        let of_operations = draft.jobs.iter().flat_map(|job| &job.operations).flat_map(|it| [it.family, it.row_family]);
        let used = draft.jobs.iter().map(|job| job.family).chain(of_operations).flatten();
        let absent: alloc::collections::BTreeSet<u32> = used.filter(|family| !known.contains(family)).collect();
        if !absent.is_empty() && !has_wildcards {
            let names = text::list(absent.into_iter().map(|family| text::quoted(draft.families.get(family))));
            self.remarks.note(format_args!("no setup is given for {names}, so none is needed"));
        }
        Ok(())
    }
}

/// The keys of a changeover on each of `machines`, or on all.
fn keys(machines: Option<&[u32]>, from: u32, to: u32) -> impl Iterator<Item = Key> {
    let each = machines.into_iter().flatten().copied().map(Some);
    each.chain(machines.is_none().then_some(None)).map(move |machine| (machine, from, to))
}

/// The columns of a matrix.
fn family_columns<'t>(table: &'t Table, labels: &Column) -> Result<Vec<&'t Column>> {
    let rows = table.names_in(labels);
    let is_family = |column: &&Column| {
        let is_barred = column.census.filled > 0 && column.census.signs == column.census.filled;
        column.holds_times() || is_barred || rows.contains(&text::fold(column.heading.name()))
    };
    let headed = table.columns.iter().filter(|column| column.is_free() && !column.heading.text.is_empty());
    let columns: Vec<_> = headed.filter(is_family).map(|column| column.take(Field::Steps)).collect();
    let is_lone_time =
        matches!(columns[..], [only] if only.heading.fit(Field::Setup).or(only.heading.fit(Field::Duration)).is_some());
    let name = table.grid.name();
    ensure!(
        !columns.is_empty() && !is_lone_time,
        Syntax,
        "{table}: setups need the columns From, To and Setup, with * for any family, or a column a family; \
         --sheet ignore=\"{name}\" plans without them"
    );
    Ok(columns)
}

/// The column that names a matrix's rows.
fn labels(table: &Table) -> &Column {
    let is_label =
        |column: &&Column| column.used.get().is_none_or(|field| field == Field::From) && column.census.filled > 0;
    let named = table.matrix_labels().filter(|labels| is_label(labels) && !labels.holds_lengths());
    named.or_else(|| table.columns.iter().find(is_label)).unwrap_or(&table.columns[0])
}
