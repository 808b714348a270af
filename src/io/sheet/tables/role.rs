//! What each table of a plant is for.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::collections::HashSet;

use super::{Column, Table};
use crate::Result;
use crate::error::{ensure, error};
use crate::io::sheet::Options;
use crate::io::sheet::value::{number, text};
use crate::io::sheet::words::{Field, Fit, Role};
use crate::suggest::Suggestion;

/// Words in the header of a column of numbers that are not a machine's times.
const NOT_A_STEP: &str = "qty quantity quantities amount pieces pcs count size price cost costs value revenue profit \
    margin total sum average priority prio rank importance penalty weight id no nr number code index week month year \
    date due deadline release lead tardiness lateness late slack completion makespan status note notes remark remarks \
    comment comments description unnamed length width height speed rate menge anzahl stück preis summe gesamt priorität";

pub fn is_called(table: &Table, name: &str) -> bool {
    let grid = &table.grid;
    let in_file = format!("{}:{}", grid.file_name(), grid.name());
    [grid.name(), grid.file_name(), grid.file_stem(), &grid.file, &in_file]
        .iter()
        .any(|own| text::fold(own) == text::fold(name))
}

impl Table {
    /// Whether its sheet's name has one of `words`. A sheet with a default name goes by its file's.
    pub fn is_about(&self, words: &str) -> bool {
        let default = number::numbered(self.grid.name()).is_some();
        let names = [Some(self.grid.name()), default.then(|| self.grid.file_stem())];
        names.into_iter().flatten().any(|name| text::mentions(&text::words(name), words))
    }

    /// The columns that could each be a machine, with a job's time on it.
    pub fn step_columns(&self) -> Vec<&Column> {
        let mut mapped = self.candidates(Field::Steps);
        if !mapped.is_empty() {
            mapped.sort_by_key(|column| column.rank);
            return mapped;
        }
        let has_start = self.has(Field::From);
        let is_step = |column: &&Column| {
            let heading = &column.heading;
            let timeline = has_start && heading.words == "finish";
            // "Press no. 2" and "Cut to length" are machines; "Order qty" and "Total time" are not.
            let mut words = heading.words.split(' ');
            let ends = [words.next(), words.next_back().filter(|_| !heading.words.contains(" to "))];
            let is_figure = ends.into_iter().flatten().any(|word| text::mentions(word, NOT_A_STEP));
            let other = is_figure || (heading.is_known() && heading.words != "setup");
            column.is_free() && column.holds_lengths() && !heading.words.is_empty() && !other && !timeline
        };
        self.columns.iter().filter(is_step).collect()
    }

    /// The columns headed like `Op 1`, `Op 2`, whose stems pass `test`, in the order of their numbers.
    pub fn numbered_columns(&self, test: impl Fn(&str) -> bool) -> Vec<(u64, &Column)> {
        let numbered = self.columns.iter().filter(|column| column.mapped != Some(Field::Ignore)).filter_map(|column| {
            number::numbered(&column.heading.words).filter(|(stem, _)| test(stem)).map(|(_, number)| (number, column))
        });
        let mut numbered: Vec<_> = numbered.collect();
        numbered.sort_by_key(|entry| entry.0);
        numbered
    }

    fn lists_jobs(&self) -> bool {
        self.has(Field::Job) || self.corner().is_some()
    }

    /// The column whose names are also the headers of the others, as in a matrix.
    pub fn matrix_labels(&self) -> Option<&Column> {
        let headers: HashSet<_> = self.columns.iter().map(|column| text::fold(column.heading.name())).collect();
        let across = |column: &&Column| {
            let labels = self.rows().filter_map(|row| row.get(column.index)).filter(|label| !text::is_total(label.raw));
            let found: Option<HashSet<_>> = labels.map(|label| headers.get(&text::fold(label.raw))).collect();
            found.is_some_and(|found| found.len() > 1)
        };
        self.columns.iter().find(across)
    }

    /// Whether it is a matrix of names. Jobs 1 to 5 on machines 1 to 5 are not.
    pub fn is_setup_matrix(&self) -> bool {
        let jobs = self.candidates(Field::Job);
        self.matrix_labels()
            .is_some_and(|labels| !labels.holds_lengths() && jobs.iter().all(|job| job.index == labels.index))
    }

    fn shares_steps_with(&self, other: &Table) -> bool {
        let steps = |table: &Table| -> HashSet<String> {
            table.numbered_columns(|_| true).iter().map(|entry| entry.1.heading.words.clone()).collect()
        };
        steps(self).intersection(&steps(other)).count() > 1
    }
}

/// The role of a table about people, tools or assemblies.
fn further_role(table: &Table) -> Option<Role> {
    let names_resources = table.has(Field::Resource);
    let names_parts = table.has(Field::Job) && table.headed(Field::After).is_some();
    match () {
        () if table.has(Field::Duration) => None,
        () if table.has(Field::OneOf) => Some(Role::Needs),
        () if names_parts && table.is_about("assembly assemblies") => Some(Role::Assemblies),
        () if names_resources && table.is_about("overtime") => Some(Role::Overtime),
        () if names_resources && table.is_about("absence absences holiday holidays downtime") => Some(Role::Downtime),
        () => names_resources.then_some(Role::Resources),
    }
}

/// The role of a table that says nothing of jobs, if its name or its columns tell one.
fn plant_role(table: &Table) -> Result<Option<Role>> {
    let has = |field| table.has(field);
    let spans = has(Field::From) && has(Field::To);
    if table.is_about("settings") {
        return Ok(Some(Role::Settings));
    }
    if let Some(role) = further_role(table) {
        return Ok(Some(role));
    }
    let about_setups = table.is_about("setup setups changeover changeovers rüstzeiten rüstmatrix");
    if has(Field::Job) && (has(Field::Duration) || has(Field::Due)) {
        return Ok(None);
    }
    if (spans && has(Field::Setup)) || about_setups && (spans || !has(Field::Job)) {
        return Ok(Some(Role::Setups));
    }
    if table.is_setup_matrix() || (about_setups && table.matrix_labels().is_some()) {
        return Ok(Some(Role::Setups));
    }
    let about_downtime = table.is_about("downtime downtimes maintenance holiday holidays outages closures stillstand");
    let about_shifts = table.is_about("shift shifts schichten");
    let timed = has(Field::From) || has(Field::Shifts);
    let of_machines = has(Field::Machine) || table.is_about("machines") && has(Field::Job);
    let lists_machines = table.is_about("machine machines resources centres centers maschinen")
        || [Field::Ready, Field::InitialFamily].into_iter().any(has);
    Ok(match () {
        () if about_downtime && timed => Some(Role::Downtime),
        () if about_shifts && timed => Some(Role::Shifts),
        () if table.candidates(Field::Job).iter().any(|column| column.heading.fit(Field::Job) != Some(Fit::Weak)) => {
            None
        }
        () if of_machines && lists_machines && !has(Field::Duration) => Some(Role::Machines),
        () if has(Field::Machine) && (has(Field::Shifts) || spans && has(Field::Days)) => Some(Role::Shifts),
        () if spans && !has(Field::Job) && table.is_about("overtime") => Some(Role::Overtime),
        () if spans && !has(Field::Job) => {
            let name = table.grid.name();
            return Err(error!(
                Syntax,
                "{table}: say what its spans are, with --sheet shifts=\"{name}\", downtime=\"{name}\", \
                 setups=\"{name}\" or ignore=\"{name}\""
            ));
        }
        () => None,
    })
}

/// Gives each table its role: the one that an option names, or else the one that its name and columns tell.
pub fn assign_roles(tables: &[Table], options: &Options) -> Result<Vec<Role>> {
    let mut roles: Vec<Option<Role>> = alloc::vec![None; tables.len()];
    for (role, name) in &options.sheets {
        let called: Vec<_> = (0..tables.len()).filter(|&index| is_called(&tables[index], name)).collect();
        let by_sheet: Vec<_> =
            called.iter().copied().filter(|&index| text::fold(tables[index].grid.name()) == text::fold(name)).collect();
        let hint = Suggestion(name, tables.iter().map(|table| table.grid.name()));
        ensure!(!called.is_empty(), InvalidConfig, "--sheet: no sheet with content is called \"{name}\"{hint}");
        for index in if by_sheet.is_empty() { called } else { by_sheet } {
            roles[index] = Some(*role);
        }
    }
    for (table, role) in tables.iter().zip(&mut roles).filter(|(_, role)| role.is_none()) {
        let is_routes = table.is_about("route routes routing routings sequence sequences machines")
            && !table.is_about("time times duration durations")
            && tables.iter().any(|other| !core::ptr::eq(table, other) && table.shares_steps_with(other));
        *role = match () {
            () if table.grid.hidden => Some(Role::Ignore),
            () if is_routes => Some(Role::Routes),
            () if tables.len() == 1 => None,
            () => plant_role(table)?,
        };
    }
    if !roles.contains(&Some(Role::Operations)) {
        let index = job_list(tables, &roles)?;
        roles[index] = Some(Role::Operations);
    }
    let is_another_list = |table: &Table| {
        let lists = tables.iter().zip(&roles).filter(|(_, role)| **role == Some(Role::Operations));
        let alike = |list: &Table| list.headers() == table.headers() || list.shares_steps_with(table);
        lists.into_iter().any(|(list, _)| alike(list)) || table.has(Field::Duration) && !table.is_about("jobs orders")
    };
    let details = [Field::Due, Field::Deadline, Field::Release, Field::Weight, Field::Agent, Field::Family];
    let rest = |table: &Table| {
        let has_details = table.lists_jobs() && details.into_iter().any(|field| table.has(field));
        if has_details && !is_another_list(table) { Role::Jobs } else { Role::Ignore }
    };
    Ok(tables.iter().zip(&roles).map(|(table, role)| role.unwrap_or_else(|| rest(table))).collect())
}

/// The index of the one table that holds the durations.
fn job_list(tables: &[Table], roles: &[Option<Role>]) -> Result<usize> {
    let routes = roles.iter().position(|role| *role == Some(Role::Routes)).map(|index| &tables[index]);
    let open = || (0..tables.len()).filter(|&index| roles[index].is_none());
    let tests: [&dyn Fn(&Table) -> bool; 5] = [
        &|table| routes.is_some_and(|routes| routes.shares_steps_with(table)),
        &|table| table.lists_jobs() && table.has(Field::Duration),
        &|table| table.lists_jobs() && table.step_columns().len() > 1,
        &|table| table.has(Field::Job) && (table.has(Field::Machine) || table.has(Field::Step)),
        &|_| open().count() == 1,
    ];
    let mut rounds = tests.iter().map(|test| open().filter(|&index| test(&tables[index])).collect::<Vec<_>>());
    let name = |&index: &usize| {
        let grid = &tables[index].grid;
        let twice = tables.iter().filter(|table| table.grid.name() == grid.name()).count() > 1;
        text::quoted(&if twice { format!("{}:{}", grid.file_name(), grid.name()) } else { grid.name().into() })
    };
    let file = &tables[0].grid.file;
    match &rounds.find(|found| !found.is_empty()).unwrap_or_default()[..] {
        [index] => Ok(*index),
        [] => {
            let lack = |index: usize| {
                let table = &tables[index];
                let missing = [Field::Job, Field::Duration].into_iter().filter(|&field| !table.has(field));
                let missing: Vec<_> = missing.map(Field::name).collect();
                format!("{table} has no {} column among {}; ", missing.join(" or "), table.headers())
            };
            let lacks: String = open().take(8).map(lack).collect();
            Err(error!(
                Syntax,
                "{file}: no table gives both the jobs and their durations; {lacks}if one does, name it with \
                 --sheet NAME, and its columns with --column job=HEADER and --column duration=HEADER"
            ))
        }
        several @ [first, second, ..] => {
            let paired = tables[*first].shares_steps_with(&tables[*second]);
            let routes = if paired { "; if one holds the machine of each step, give --sheet routes=NAME" } else { "" };
            Err(error!(
                Syntax,
                "{file}: the job list could be any of {}; choose with --sheet {}, or repeat --sheet to join them{routes}",
                text::list(several.iter().map(name)),
                name(first)
            ))
        }
    }
}
