//! What each table of a plant is for.

use alloc::format;
use alloc::vec::Vec;

use super::{Column, Table};
use crate::Result;
use crate::error::{ensure, error};
use crate::io::sheet::Options;
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Fit, Role, Term, Word};
use crate::suggest::Suggestion;

/// What a table may add to the jobs of the job list.
const DETAILS: [Field; 14] = {
    use Field::*;
    [
        Due,
        Deadline,
        Release,
        Weight,
        Agent,
        Family,
        Quantity,
        Status,
        OrderStatus,
        After,
        Parent,
        StepRelease,
        Tool,
        Size,
    ]
};

impl Table {
    pub fn is_called(&self, name: &str) -> bool {
        let grid = &self.grid;
        let in_file = format!("{}:{}", grid.file_name(), grid.name());
        [grid.name(), grid.file_name(), grid.file_stem(), &grid.file, &in_file]
            .iter()
            .any(|own| text::fold(own) == text::fold(name))
    }

    /// What `--sheet` calls it among `tables`, in quotes.
    fn flag_name(&self, tables: &[Table]) -> alloc::string::String {
        let grid = &self.grid;
        let twice = tables.iter().filter(|table| table.grid.name() == grid.name()).count() > 1;
        if twice { format!("\"{}:{}\"", grid.file_name(), grid.name()) } else { format!("\"{}\"", grid.name()) }
    }

    fn is_named_for(&self, role: Role) -> bool {
        self.is_about(Term::Sheet(role))
    }

    /// The column of products, if the table's rows are about products and not about jobs.
    pub fn product_key(&self) -> Option<&Column> {
        let is_order = |column: &&Column| {
            column.heading.fit(Field::Product).is_none()
                && !column.heading.tokens.iter().all(|word| Word::Label.has(word))
        };
        let has_orders = self.names_jobs() || self.candidates(Field::Job).iter().any(is_order);
        self.candidates(Field::Product).first().copied().filter(|_| !has_orders)
    }

    /// The column of this table that names the products of `routing`.
    pub fn products_of(&self, routing: &Table) -> Option<&Column> {
        let products = routing.names_in(routing.product_key()?);
        let overlap = |column: &&Column| self.names_in(column).intersection(&products).count();
        let is_sure = |column: &Column| column.heading.fit(Field::Job) == Some(Fit::Strong);
        let unheaded = || self.columns.iter().filter(|column| !column.holds_lengths() && !is_sure(column)).collect();
        let columns: Vec<_> =
            Some(self.candidates(Field::Product)).filter(|it| !it.is_empty()).unwrap_or_else(unheaded);
        let best = columns.into_iter().rev().max_by_key(overlap)?;
        // A table that names each product once, and nothing else to tell its rows apart, is about the products.
        let has_key = self.candidates(Field::Job).iter().any(|job| job.index != best.index);
        let is_demand = self.names_jobs() || self.has(Field::Quantity) || self.names_in(best).len() < self.rows().len();
        let is_orders = is_demand || (has_key && self.has(Field::Due));
        (is_orders && (overlap(&best) > 0 || self.has(Field::Product))).then_some(best)
    }
}

/// The role of a table about people, tools or assemblies.
fn people_role(table: &Table) -> Option<Role> {
    let has = |field| table.has(field);
    let is_people = |column: &&Column| !column.holds_lengths() || column.heading.fit(Field::Headcount).is_none();
    let names_people =
        table.candidates(Field::Resource).iter().any(is_people) || (has(Field::Tool) && !has(Field::Machine));
    let is_formal = table.headed(Field::Resource).is_some();
    let links_jobs = has(Field::Job) && (has(Field::After) || has(Field::Parent));
    let has_dates = table.columns.iter().any(|column| column.census.dates > 0);
    let is_named = table.is_named_for(Role::Resources);
    match () {
        () if has(Field::Job) && table.has_work() => None,
        () if has(Field::OneOf) => Some(Role::Needs),
        () if links_jobs && (table.is_named_for(Role::Assemblies) || table.columns.len() <= 3 && !has(Field::Due)) => {
            Some(Role::Assemblies)
        }
        () if table.names_jobs() && !is_formal => None,
        () if names_people && table.is_named_for(Role::Overtime) => Some(Role::Overtime),
        () if names_people && table.is_named_for(Role::Downtime) && (is_formal || has_dates) => Some(Role::Downtime),
        () if is_formal => Some(Role::Resources),
        () if table.is_named_for(Role::Machines) && has(Field::Machine) && !is_named => None,
        () if table.product_key().is_some() || (has(Field::Machine) && table.is_named_for(Role::Shifts)) => None,
        () if names_people && !table.is_named_for(Role::Setups) => Some(Role::Resources),
        () if is_named && has(Field::Headcount) && !has(Field::Job) && !has(Field::Skill) => Some(Role::Shifts),
        () if table.is_named_for(Role::Machines) && !has(Field::Machine) => None,
        () => is_named.then_some(Role::Resources),
    }
}

/// The role of a table about calendars, if its name tells one.
fn calendar_role(table: &Table) -> Option<Role> {
    let has_times = |column: &Column| column.census.dates > 0 || column.census.lengths > column.census.numbers;
    let timed = table.has(Field::From) || table.has(Field::Shifts) || table.has_timetable();
    let starts =
        |column: &&Column| column.holds_lengths() && words::mentions(&column.heading.tokens, Term::Field(Field::From));
    let timed = timed || table.columns.iter().any(has_times) || table.columns.iter().filter(starts).count() > 1;
    let timed = timed || table.has(Field::HoursADay) || (table.has(Field::Days) && table.has(Field::Duration));
    let roles = [Role::Overtime, Role::Downtime, Role::Shifts, Role::Breaks];
    let role = roles.into_iter().find(|&role| table.is_named_for(role));
    // A sheet that is called "Calendar" and has only dates lists the days off.
    let only_dates = !table.has_timetable() && table.columns.iter().all(|it| it.census.lengths == 0 && !it.is_ticks());
    let has_dates = table.columns.iter().any(|column| column.census.dates > 0 && column.census.timed_dates == 0);
    let lists_days_off = only_dates && has_dates && !table.has(Field::Shifts) && !table.has(Field::Kind);
    let is_headed_so = table.columns.iter().any(|column| column.heading.says(Word::Closed));
    match role.filter(|_| timed)? {
        Role::Shifts if lists_days_off && is_headed_so => Some(Role::Downtime),
        role => Some(role),
    }
}

/// The role of a table that says nothing of jobs, if its name or its columns tell one.
fn plant_role(table: &Table) -> Option<Role> {
    let has = |field| table.has(field);
    let spans = has(Field::From) && has(Field::To);
    if table.is_named_for(Role::Settings) {
        return Some(Role::Settings);
    }
    if let Some(role) = people_role(table) {
        return Some(role);
    }
    let about_setups = table.is_named_for(Role::Setups);
    if has(Field::Job)
        && (table.has_work() || has(Field::Due))
        && (table.names_jobs() || calendar_role(table).is_none())
    {
        let lists_machines = table.is_named_for(Role::Machines) && !table.names_jobs() && table.product_key().is_none();
        return (lists_machines && has(Field::Speed)).then_some(Role::Machines);
    }
    let has_families = table.candidates(Field::From).iter().any(|it| it.census.lengths + it.census.dates == 0);
    if (spans && (has(Field::Setup) || has(Field::Forbidden) || has_families && has(Field::Duration)))
        || (about_setups && (spans || !has(Field::Job)) && table.product_key().is_none())
        || table.is_setup_matrix()
        || (about_setups && table.matrix_labels().is_some())
    {
        return Some(Role::Setups);
    }
    let named = table.is_named_for(Role::Machines);
    let of_machines = has(Field::Machine) || (named && has(Field::Job));
    let facts = [Field::Ready, Field::InitialFamily, Field::Places, Field::Batch, Field::Capacity, Field::Unlimited];
    let lists_machines = named || facts.into_iter().chain([Field::Speed, Field::Rate]).any(has);
    match calendar_role(table) {
        Some(role) => Some(role),
        None if table.names_jobs() || (table.product_key().is_some() && (table.has_work() || !named)) => None,
        None if of_machines && lists_machines && (!has(Field::Duration) || spans) => Some(Role::Machines),
        None if (has(Field::Machine) && has(Field::Shifts)) || (spans && has(Field::Days)) => Some(Role::Shifts),
        None if table.columns.iter().any(Column::holds_spans) || (spans && table.has_timetable()) => Some(Role::Shifts),
        None => None,
    }
}

/// Gives each table its role: the one that an option names, or else the one that its name and columns tell.
pub fn assign_roles(tables: &[Table], options: &Options) -> Result<Vec<Role>> {
    let mut roles: Vec<Option<Role>> = alloc::vec![None; tables.len()];
    for (role, name) in &options.sheets {
        let called: Vec<_> = (0..tables.len()).filter(|&index| tables[index].is_called(name)).collect();
        let by_sheet: Vec<_> =
            called.iter().copied().filter(|&index| text::fold(tables[index].grid.name()) == text::fold(name)).collect();
        let hint = Suggestion(name, tables.iter().map(|table| table.grid.name()));
        ensure!(!called.is_empty(), InvalidConfig, "--sheet: no sheet with content is called \"{name}\"{hint}");
        for index in if by_sheet.is_empty() { called } else { by_sheet } {
            roles[index] = Some(*role);
        }
    }
    let told = roles.clone();
    for (table, role) in tables.iter().zip(&mut roles).filter(|(_, role)| role.is_none()) {
        let is_routes = table.is_named_for(Role::Routes)
            && !table.is_about(Term::Word(Word::Time))
            && tables.iter().any(|other| !core::ptr::eq(table, other) && table.shares_steps_with(other));
        *role = match () {
            () if table.grid.hidden => Some(Role::Ignore),
            () if is_routes => Some(Role::Routes),
            () if tables.len() == 1 => None,
            () => plant_role(table),
        };
    }
    if !roles.contains(&Some(Role::Operations)) {
        let index = job_list(tables, &roles)?;
        roles[index] = Some(Role::Operations);
    }
    // "Resources" are people and tools if the job list has machines, and none of these.
    let list = tables.iter().zip(&roles).find(|entry| *entry.1 == Some(Role::Operations)).map(|entry| entry.0);
    if let Some((list, machines)) = list.and_then(|list| Some((list, *list.candidates(Field::Machine).first()?))) {
        for (index, table) in tables.iter().enumerate().filter(|(index, _)| told[*index].is_none()) {
            let is_foreign = |key: &Column| {
                key.heading.words == "resource"
                    && machines.heading.words != "resource"
                    && table.names_in(key).is_disjoint(&list.names_in(machines))
            };
            if roles[index] == Some(Role::Machines)
                && !table.has(Field::Stage)
                && table.candidates(Field::Machine).into_iter().any(is_foreign)
            {
                roles[index] = Some(Role::Resources);
            }
        }
    }
    let having = |wanted| tables.iter().zip(&roles).filter(move |entry| *entry.1 == Some(wanted)).map(|entry| entry.0);
    let is_another_list = |table: &Table| {
        let alike = |list: &Table| list.headers() == table.headers() || list.shares_steps_with(table);
        having(Role::Operations).any(alike) || table.has_work() && !table.is_named_for(Role::Jobs)
    };
    let rest = |table: &Table| {
        let has_details = DETAILS.into_iter().any(|field| table.has(field));
        let of_products = table.product_key().is_some() && having(Role::Operations).any(|it| it.has(Field::Product));
        match () {
            () if is_another_list(table) => Role::Ignore,
            () if having(Role::Operations).any(|list| table.products_of(list).is_some()) => Role::Jobs,
            () if of_products
                && !having(Role::Operations).any(|it| it.product_key().is_some() && table.has(Field::Due)) =>
            {
                if has_details || table.is_named_for(Role::Products) {
                    Role::Products
                } else {
                    Role::Ignore
                }
            }
            () if table.lists_jobs() && has_details => Role::Jobs,
            () => Role::Ignore,
        }
    };
    let roles: Vec<_> = tables.iter().zip(&roles).map(|(table, role)| role.unwrap_or_else(|| rest(table))).collect();
    for (index, table) in tables.iter().enumerate().filter(|(index, _)| told[*index].is_none()) {
        let file = |other: &(&Table, &Role)| other.0.grid.file == table.grid.file;
        let is_file_unread = tables.iter().zip(&roles).filter(file).all(|other| *other.1 == Role::Ignore);
        let is_chosen_against = told.contains(&Some(Role::Operations)) && table.names_jobs();
        if roles[index] == Role::Ignore && table.rows().len() > 0 {
            refuse_to_pass_over(table, tables, is_file_unread, is_chosen_against)?;
        }
    }
    Ok(roles)
}

/// Stops at a table without a role that is a file of its own, or looks like a calendar, a routing or changeovers.
fn refuse_to_pass_over(table: &Table, tables: &[Table], is_file_unread: bool, is_chosen_against: bool) -> Result<()> {
    let name = table.flag_name(tables);
    let roles = [Role::Overtime, Role::Downtime, Role::Shifts, Role::Breaks, Role::Setups];
    let named = roles.into_iter().find(|&role| table.is_named_for(role));
    let is_routing = table.is_named_for(Role::Routes) && !table.is_named_for(Role::Machines);
    let is_routing = is_routing || (table.product_key().is_some() && table.has_work() && table.has(Field::Machine));
    let has_spans = table.has(Field::From) && table.has(Field::To) && !table.has(Field::Job);
    let names_days = |days: &&Column| table.names_in(days).iter().all(|day| words::is_weekday(&words::key(day)));
    let is_week =
        (table.has_timetable() || table.candidates(Field::Days).iter().any(names_days)) && !table.has(Field::Job);
    let doubt = match named.filter(|_| !is_chosen_against) {
        Some(role) if table.grid.hidden => format!("it is hidden; give --sheet {role}={name} to read it"),
        _ if table.grid.hidden && !is_file_unread => return Ok(()),
        Some(role) => format!(
            "it is named for {role}, but its columns ({}) do not say which; lay it out with columns like {}",
            table.headers(),
            if role == Role::Setups { "From, To, Setup" } else { "Machine, Days or Date, From, To" }
        ),
        None if is_chosen_against && !is_file_unread => return Ok(()),
        None if has_spans || is_week => {
            format!(
                "say what its times are, with --sheet shifts={name}, downtime={name}, overtime={name} or setups={name}"
            )
        }
        None if is_routing => {
            format!("it looks like a routing, but another table has the durations; give --sheet {name} to plan from it")
        }
        None if is_file_unread => format!(
            "its columns ({}) do not say what it holds; give --sheet ROLE={name} with one of the roles {}",
            table.headers(),
            text::list(Role::ALL.iter().filter(|&&role| role != Role::Ignore))
        ),
        None => return Ok(()),
    };
    Err(error!(Syntax, "{table}: {doubt}, or give --sheet ignore={name} to plan without it"))
}

/// The index of the one table that holds the durations.
fn job_list(tables: &[Table], roles: &[Option<Role>]) -> Result<usize> {
    let routes = roles.iter().position(|role| *role == Some(Role::Routes)).map(|index| &tables[index]);
    let open = || (0..tables.len()).filter(|&index| roles[index].is_none());
    let is_keyed = |table: &Table| table.lists_jobs() || table.has(Field::Product);
    let tests: [&dyn Fn(&Table) -> bool; 6] = [
        &|table| routes.is_some_and(|routes| routes.shares_steps_with(table)),
        &|table| table.lists_jobs() && table.has(Field::Duration),
        &|table| is_keyed(table) && table.has_work(),
        &|table| is_keyed(table) && table.step_columns().len() > 1,
        &|table| table.has(Field::Job) && (table.has(Field::Machine) || table.has(Field::Step)),
        &|table| open().count() == 1 || table.has_work(),
    ];
    let mut rounds = tests.iter().map(|test| open().filter(|&index| test(&tables[index])).collect::<Vec<_>>());
    let name = |&index: &usize| tables[index].flag_name(tables);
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
            let lacks: alloc::string::String = open().take(8).map(lack).collect();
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
