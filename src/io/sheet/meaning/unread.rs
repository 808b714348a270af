//! Asks about the columns that were not read, and yet look as if they bear on the plan.

use alloc::format;
use alloc::string::String;
use std::collections::HashMap;

use super::Reader;
use crate::io::sheet::tables::{self, Column, Table};
use crate::io::sheet::value::basis::Basis;
use crate::io::sheet::value::text;
use crate::io::sheet::words::{self, Field, Role, Status, Term, Word};

/// Fields that a word in a header is enough to ask about, in a table of jobs.
const SUGGESTED: [Field; 8] = {
    use Field::*;
    [After, Parent, Resource, Tool, Remaining, TransferQuantity, Unlimited, Setup]
};

const DATES_ELSEWHERE: &str = "is not read here; list closed times on a sheet called Downtime";

/// `give FLAG if it is MEANING`, for each choice.
fn offer(column: &Column, choices: &[(Field, &str)]) -> String {
    let offers = choices.iter().map(|&(field, meaning)| format!("{} if it {meaning}", column.flag(field)));
    format!("{column} may bear on the plan; give {}", text::list(offers))
}

/// Whether every cell says "as it is": 0, or for an efficiency 100%.
fn is_neutral(table: &Table, column: &Column, neutral: &[&str]) -> bool {
    table.names_in(column).iter().all(|cell| {
        text::is_dash(cell)
            || neutral.contains(&cell.trim_end_matches('%').trim_end_matches(".00").trim_end_matches(",00"))
    })
}

impl Reader<'_, '_> {
    pub(super) fn question_unread(&mut self, table: &Table, role: Role) {
        for column in table.unread() {
            let heading = &column.heading;
            let is_filter = self.options.filters.iter().any(|filter| tables::is_headed(column, &filter.header));
            if heading.says(Word::Actual)
                || heading.says(Word::Money)
                || is_filter
                || (is_neutral(table, column, &["0"]) && !Word::Active.is(&heading.text))
            {
                continue;
            }
            let question = match role {
                Role::Operations | Role::Jobs => self.doubt_of_jobs(table, column),
                Role::Machines => doubt_of_machines(table, column),
                Role::Shifts | Role::Breaks | Role::Downtime | Role::Overtime => doubt_of_calendars(table, column),
                Role::Resources if is_span_of_dates(column) && heading.fit(Field::To).is_some() => {
                    Some(format!("{column} {DATES_ELSEWHERE}"))
                }
                Role::Resources => doubt_of_people(table, column),
                _ => None,
            };
            question.into_iter().for_each(|question| self.remarks.ask_about(table, column, question));
        }
    }

    /// Whether nothing has been read for `field`, and no option says that nothing is to be.
    fn lacks(&self, table: &Table, field: Field) -> bool {
        !table.is_settled(field)
            && self.tables.iter().flat_map(|table| &table.columns).all(|column| column.used.get() != Some(field))
    }

    fn doubt_of_jobs(&self, table: &Table, column: &Column) -> Option<String> {
        let heading = &column.heading;
        let lacks = |field| self.lacks(table, field);
        let ask = |field, meaning| Some(offer(column, &[(field, meaning)]));
        let is_aside = heading.says(Word::Aside);
        let fits = |fields: &[Field]| fields.iter().any(|&field| heading.fit(field).is_some());
        let names = || table.names_in(column);
        let is_final = |cell| Status::of(cell) > Some(Status::Running);
        if column.mostly(column.census.statuses)
            && lacks(Field::Status)
            && table.rows().filter_map(|row| row.get(column.index)).any(|it| is_final(it.raw))
            && !fits(&[Field::Description])
        {
            return ask(Field::Status, "says how far the work has come");
        }
        if let Some(question) = doubt_of_rows(table, column) {
            return Some(question);
        }
        if column.holds_dates() || (heading.says(Word::Week) && column.holds_lengths()) {
            let fields = [Field::StepRelease, Field::Release, Field::Due, Field::Deadline];
            let is_planned = is_aside || fits(&[Field::From, Field::To, Field::ActualStart, Field::ActualEnd]);
            let suggested = fields.into_iter().find(|&field| heading.suggests(field) || fits(&[field]));
            let is_latest_end =
                heading.suggests(Field::Deadline) && !words::mentions(&heading.tokens, Term::Field(Field::From));
            if is_latest_end && lacks(Field::Deadline) {
                let choices = [(Field::Deadline, "must be kept"), (Field::Due, "is the due date")];
                return Some(offer(column, &choices[..if lacks(Field::Due) { 2 } else { 1 }]));
            }
            return match suggested.filter(|_| !is_planned) {
                Some(Field::StepRelease) if lacks(Field::StepRelease) => {
                    ask(Field::StepRelease, "is the earliest start of its step")
                }
                Some(Field::Release) if lacks(Field::Release) => ask(Field::Release, "is the earliest start"),
                None | Some(Field::Due | Field::Deadline)
                    if lacks(Field::Due) && lacks(Field::Deadline) && !is_planned =>
                {
                    Some(offer(column, &[(Field::Due, "is the due date"), (Field::Release, "is the earliest start")]))
                }
                _ => None,
            };
        }
        let is_job = |name: &String| {
            self.draft.job_names.contains(name) && (name.len() > 3 || name.contains(char::is_alphabetic))
        };
        let is_sparse = column.census.filled < table.rows().len();
        if is_sparse
            && !heading.is_known()
            && lacks(Field::After)
            && lacks(Field::Parent)
            && names().iter().all(|list| super::split_list(list).into_iter().map(String::from).all(|it| is_job(&it)))
        {
            return Some(offer(
                column,
                &[(Field::After, "names what a job waits for"), (Field::Parent, "names what waits for the job")],
            ));
        }
        if fits(&[Field::Setter]) && !table.is_settled(Field::Setter) {
            return Some(format!(
                "{column} is not read beside a step; name each machine's setter on the Machines sheet"
            ));
        }
        if fits(&[Field::Efficiency])
            && !table.is_settled(Field::Efficiency)
            && !is_neutral(table, column, &["100", "1"])
        {
            return ask(Field::Efficiency, "is to divide the run times");
        }
        if fits(&[Field::Scrap]) && !lacks(Field::Quantity) && !table.is_settled(Field::Scrap) {
            return ask(Field::Scrap, "is to be added to the quantity");
        }
        if fits(&[Field::Remaining]) && lacks(Field::Remaining) && lacks(Field::RemainingQuantity) && !column.is_ticks()
        {
            let choices = [
                (Field::Remaining, "is the time that is left"),
                (Field::RemainingQuantity, "is the pieces that are left"),
            ];
            return Some(offer(column, &choices[..if table.has(Field::Quantity) { 2 } else { 1 }]));
        }
        let is_timed = column.holds_lengths() && (heading.unit.is_some() || heading.says(Word::Time));
        if is_timed && heading.suggests(Field::MaxWait) && !heading.is_known() && lacks(Field::MaxWait) {
            return ask(Field::MaxWait, "is the longest wait for the next step");
        }
        let is_chosen = table.columns.iter().any(|it| matches!(it.mapped, Some(Field::Duration | Field::Steps)));
        if is_timed
            && !heading.is_known()
            && !is_aside
            && !is_chosen
            && heading.basis != Some(Basis::Other)
            && !heading.says(Word::Inclusive)
        {
            let added = if lacks(Field::Setup) { Field::Setup } else { Field::Teardown };
            let waited = if lacks(Field::Lag) { Field::Lag } else { Field::Move };
            return Some(offer(column, &[(added, "keeps the machine busy"), (waited, "is a wait after the step")]));
        }
        let suits = |field: Field| match field {
            Field::Resource | Field::Tool => {
                !column.holds_lengths() && !column.is_ticks() && !heading.says(Word::Figure)
            }
            Field::Setup | Field::Remaining | Field::TransferQuantity => {
                column.holds_lengths() && !is_chosen && !heading.says(Word::Label)
            }
            _ => !heading.says(Word::Figure),
        };
        let field = SUGGESTED
            .into_iter()
            .find(|&field| heading.suggests(field) && !heading.is_known() && suits(field) && lacks(field))?;
        if heading.text.contains('%') {
            return Some(format!(
                "{column} may bear on the plan, and is not read as a share; turn it into a column of {field}"
            ));
        }
        Some(format!("{column} may bear on the plan; give {} to read it so", column.flag(field)))
    }
}

/// Whether it has ticks for the rows that count, and some row has none.
fn switches_off(table: &Table, column: &Column) -> bool {
    Word::Active.is(&column.heading.text)
        && table.names_in(column).iter().any(|cell| words::yes_or_no(cell) == Some(false))
}

/// Asks about a column by which not every row is to be done just once.
fn doubt_of_rows(table: &Table, column: &Column) -> Option<String> {
    let cells = || table.rows().filter_map(|row| Some((row, row.get(column.index)?.raw)));
    let has_versions = || {
        let keys = [Field::Job, Field::Product].map(|key| table.columns.iter().find(|it| it.used.get() == Some(key)));
        let mut firsts = HashMap::new();
        let mut owned = cells().filter_map(|(row, cell)| Some((row.get(keys[0].or(keys[1])?.index)?.raw, cell)));
        owned.any(|(owner, cell)| *firsts.entry(owner).or_insert(cell) != cell)
    };
    if switches_off(table, column) || (column.heading.says(Word::Version) && has_versions()) {
        let kept = cells().map(|cell| cell.1).find(|cell| words::yes_or_no(cell) != Some(false));
        let filter = text::quoted(&format!("{}={}", column.heading.text, text::clean(kept.unwrap_or("yes"))));
        return Some(format!("{column} may say which rows count; choose them, as in --where {filter}"));
    }
    let is_count = Word::Repeat.is(&column.heading.text) && column.holds_lengths();
    (is_count && !is_neutral(table, column, &["0", "1"]))
        .then(|| format!("{column} is not read as a count of runs; write a row for each run"))
}

/// Whether it holds the dates of a span, of maintenance or of leave.
fn is_span_of_dates(column: &Column) -> bool {
    let heading = &column.heading;
    let is_edge = [Field::From, Field::To].iter().any(|&field| heading.fit(field).is_some());
    column.holds_dates() && (is_edge || (heading.says(Word::Closed) && !heading.says(Word::Aside)))
}

fn doubt_of_machines(table: &Table, column: &Column) -> Option<String> {
    let heading = &column.heading;
    let fits = |field| heading.fit(field).is_some() && !table.is_settled(field);
    let is_timed = heading.unit.is_some() || heading.says(Word::Time) || heading.basis.is_some();
    match () {
        () if table.is_ours => None,
        () if is_span_of_dates(column) => Some(format!("{column} {DATES_ELSEWHERE}")),
        () if fits(Field::Days) => Some(format!("{column} has no hours to go with it; add the columns From and To")),
        () if switches_off(table, column) || table.names_in(column).iter().any(|cell| Word::OutOfService.is(cell)) => {
            Some(format!("{column} may say that a machine cannot be used; say until when on a sheet called Downtime"))
        }
        () if !column.holds_lengths() => None,
        () if fits(Field::Efficiency) || (fits(Field::Speed) && heading.basis.is_none()) => {
            (!is_neutral(table, column, &["100", "1"]))
                .then(|| offer(column, &[(Field::Efficiency, "is to divide the run times")]))
        }
        () if fits(Field::Setup) || fits(Field::Teardown) => {
            Some(format!("{column} is not read here; put it beside each step in the job list"))
        }
        () if heading.suggests(Field::Places) && is_timed && !is_neutral(table, column, &["24", "168"]) => {
            Some(offer(column, &[(Field::HoursADay, "is the working hours of a day")]))
        }
        () if heading.suggests(Field::Places)
            && !is_timed
            && !table.is_settled(Field::Places)
            && !table.is_settled(Field::Capacity) =>
        {
            Some(offer(
                column,
                &[(Field::Places, "counts jobs that run side by side"), (Field::Batch, "is the room in one load")],
            ))
        }
        () => None,
    }
}

fn doubt_of_calendars(table: &Table, column: &Column) -> Option<String> {
    let heading = &column.heading;
    // The length of a shift only repeats what its start and its end say.
    let is_sum =
        heading.unit.is_some() || heading.says(Word::Time) || heading.says(Word::Aside) || heading.says(Word::Label);
    let is_dated = table.columns.iter().any(|it| it.used.get().is_some() && it.holds_dates());
    let is_of_weeks = (heading.says(Word::Week) || heading.says(Word::Weeks)) && !is_sum && !is_dated;
    // Hours by weekday come again every week anyway, but a date does not.
    let repeats = Word::Repeat.is(&heading.text) || table.names_in(column).iter().any(|cell| Word::Repeat.is(cell));
    if is_of_weeks || (repeats && !column.is_ticks() && (is_dated || table.names_in(column).len() > 1)) {
        return Some(format!(
            "{column} is not read; hours hold on their dates, or else in every week, so list each date"
        ));
    }
    let is_clock = column.holds_lengths() && column.census.numbers == 0;
    let is_count = heading.fit(Field::Headcount).is_some() && !table.is_settled(Field::Headcount);
    let is_told = [Field::Shifts, Field::Break, Field::Days, Field::From].iter().any(|&field| table.is_settled(field));
    let is_doubtful =
        (is_clock && !is_sum) || column.holds_spans() || (column.is_ticks() && !heading.is_known()) || is_count;
    (is_doubtful && !is_told).then(|| {
        format!("{column} may bear on the calendar, and is not understood; head it like Days, From, To or Break")
    })
}

fn doubt_of_people(table: &Table, column: &Column) -> Option<String> {
    let is_work = [Field::Machine, Field::OneOf].iter().any(|&field| column.heading.fit(field).is_some())
        || table.headed(Field::Job).is_some_and(|job| job.index == column.index);
    is_work.then(|| format!("needs are not read from {column}; list them on a sheet of their own, with the columns Machine or Job, and \"One of\""))
}
