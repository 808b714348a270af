//! The answers to the questions that a job list leaves open.

use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::Encoding;

use super::value::date::{self, Order};
use super::value::length;
use super::value::number::Mark;
use super::value::{shift, text};
use super::words::{Field, Role, Status};
use crate::error::error;
use crate::model::keyword;
use crate::suggest::Suggestion;
use crate::{MAX_MACHINES, Result, Shop, TimeUnit};

/// What a bare number is, in a column where a date could stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bare {
    /// A spreadsheet's count of days.
    Serial,
    /// A time since the origin.
    Number,
}

keyword! {
    /// An answer to a question that no column settles.
    pub enum Assumption: "assumption", InvalidConfig {
        /// Rows with one job and step are a choice of machines, whatever their operations are called.
        SameStepIsChoice = "same-step-is-choice",
        /// Each row is a step of its own, done from top to bottom where the numbers do not say.
        RowsInTurn = "rows-in-turn",
        /// With `--shop parallel`, a 0 is a duration, and does not bar the machine.
        ZeroIsTime = "zero-is-time",
        DashIsFree = "dash-is-free",
        DashForbids = "dash-forbids",
        LastLagIgnored = "last-lag-ignored",
        HoursMinutes = "h:mm",
        MinutesSeconds = "mm:ss",
        /// A shift from 00:00 to 00:00 is the whole day.
        MidnightIsOpen = "midnight-is-open",
        MidnightIsClosed = "midnight-is-closed",
        HiddenRowsLeftOut = "hidden-rows-left-out",
        FormulasComputed = "formulas-computed",
        /// `Ann, Bob` needs either, both, or is one name.
        CommaIsOr = "comma-is-or",
        CommaIsAnd = "comma-is-and",
        CommaInName = "comma-in-name",
        /// Every step needs one of the people who are listed.
        EveryStepIsStaffed = "every-step-is-staffed",
        /// Each row of shifts is working time in every week, whatever its other cells say.
        PlainShifts = "plain-shifts",
        /// No date stands for "no date", no number for a calendar week, and no 23:59 for midnight.
        LiteralTimes = "literal-times",
    }
}

/// Keeps the rows whose cell in a column is a value, or those whose cell is not.
#[derive(Clone, Debug)]
pub struct Filter {
    pub header: String,
    /// Folded.
    pub value: String,
    pub keeps: bool,
}

/// How to [`read`](super::read) a job list. Each option has the name of the flag that messages call it by.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub(super) machines: Option<usize>,
    pub(super) stages: Vec<(String, usize)>,
    /// An empty header says that no column holds the field.
    pub(super) columns: Vec<(Field, String)>,
    pub(super) sheets: Vec<(Role, String)>,
    pub(super) unit: Option<TimeUnit>,
    pub(super) origin: Option<i64>,
    /// The seconds that the origin is ahead of UTC, if it says.
    pub(super) origin_offset: Option<i64>,
    pub(super) order: Option<Order>,
    pub(super) bare: Option<Bare>,
    pub(super) mark: Option<Mark>,
    pub(super) encoding: Option<&'static Encoding>,
    pub(super) shop: Option<Shop>,
    pub(super) keeps_progress: bool,
    pub(super) filters: Vec<Filter>,
    /// What folded status cells mean.
    pub(super) statuses: Vec<(String, Status)>,
    pub(super) assumptions: Vec<Assumption>,
    pub(super) day_start: Option<i64>,
}

impl Options {
    /// No options: the files must speak for themselves.
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps finished and begun work in the instance at its full length, and tells of it in
    /// [`Listing::reported`](super::Listing::reported). Otherwise the instance holds only the work that is left.
    pub fn keep_progress(&mut self) {
        self.keeps_progress = true;
    }

    /// Sets an option. `machines`, `column`, `sheet`, `dates`, `where`, `status` and `assume` may be set several times.
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `machines` | `N` alike machines for a list that names none, or `NAME=N` for `N` machines of one kind |
    /// | `column` | `FIELD=HEADER`; `FIELD=` for no column; `ignore=HEADER` |
    /// | `sheet` | the `NAME` of the job list's sheet, or `ROLE=NAME` for any sheet or file |
    /// | `unit` | `second`, `minute`, `hour` or `day` |
    /// | `origin` | the date and time at which the plan starts |
    /// | `dates` | `dmy`, `mdy` or `ymd`; `serial` or `numbers` |
    /// | `decimal` | `point` or `comma` |
    /// | `encoding` | the code page of text files, such as `windows-1251` |
    /// | `where` | `HEADER=VALUE` or `HEADER!=VALUE`, for the rows to plan |
    /// | `status` | `TEXT=MEANING`, where the meaning is `open`, `running`, `held`, `done` or `cancelled` |
    /// | `day-start` | when work starts on a day of which a calendar gives only the hours, such as `06:00` |
    /// | `assume` | the answer that a message offers, such as `dash-forbids` |
    /// | `shop` | a [`Shop`]; with `parallel`, a job's machine columns are alternatives instead of steps |
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let wrong = |expected: &str| error!(InvalidConfig, "\"{value}\" is not {expected}");
        match name {
            "machines" => {
                let (stage, count) = value.rsplit_once('=').unwrap_or(("", value));
                let count = count.trim().parse().ok().filter(|count| (1..=MAX_MACHINES).contains(count));
                let count =
                    count.ok_or_else(|| wrong(&alloc::format!("N or NAME=N, with N from 1 to {MAX_MACHINES}")))?;
                match stage.trim() {
                    "" => self.machines = Some(count),
                    stage => self.stages.push((stage.into(), count)),
                }
            }
            "column" => {
                let (field, header) = value.split_once('=').ok_or_else(|| wrong("FIELD=HEADER"))?;
                self.columns.push((field.trim().to_lowercase().parse()?, header.trim().into()));
            }
            "sheet" => self.sheets.push(match value.split_once('=') {
                Some((role, sheet)) => (role.trim().to_lowercase().parse()?, sheet.into()),
                None => (Role::Operations, value.into()),
            }),
            "unit" => self.unit = Some(length::unit(value).ok_or_else(|| wrong("second, minute, hour or day"))?),
            "origin" => {
                let (local, offset) = date::split_offset(value.trim());
                self.origin_offset = offset;
                let origin = date::settled(local).ok_or_else(|| wrong("a date like 2026-03-02 or 2026-03-02T06:00"));
                self.origin = Some(origin?.start());
            }
            "dates" => match value {
                "dmy" => self.order = Some(Order::Dmy),
                "mdy" => self.order = Some(Order::Mdy),
                "ymd" => self.order = Some(Order::Ymd),
                "serial" => self.bare = Some(Bare::Serial),
                "numbers" => self.bare = Some(Bare::Number),
                _ => return Err(wrong("dmy, mdy, ymd, serial or numbers")),
            },
            "decimal" => match value {
                "point" | "." => self.mark = Some(Mark::Point),
                "comma" | "," => self.mark = Some(Mark::Comma),
                _ => return Err(wrong("point or comma")),
            },
            "encoding" => {
                let encoding = Encoding::for_label_no_replacement(value.as_bytes());
                self.encoding = Some(encoding.ok_or_else(|| wrong("an encoding like windows-1251, shift_jis or gbk"))?);
            }
            "where" => {
                let (header, value) = value.split_once('=').ok_or_else(|| wrong("HEADER=VALUE or HEADER!=VALUE"))?;
                let keeps = !header.ends_with('!');
                self.filters.push(Filter {
                    header: header.trim_end_matches('!').trim().into(),
                    value: text::fold(value),
                    keeps,
                });
            }
            "status" => {
                let (cell, meaning) = value.rsplit_once('=').ok_or_else(|| wrong("TEXT=MEANING, as in 40=done"))?;
                self.statuses.push((text::fold(cell), meaning.trim().to_lowercase().parse()?));
            }
            "day-start" => self.day_start = Some(shift::time_of_day(value).ok_or_else(|| wrong("a time like 06:00"))?),
            "assume" => self.assumptions.push(value.trim().parse()?),
            "shop" => self.shop = Some(value.parse()?),
            _ => {
                let known =
                    "machines column sheet unit origin dates decimal encoding where status day-start assume shop"
                        .split(' ');
                return Err(error!(InvalidConfig, "unknown option \"{name}\"{}", Suggestion(name, known)));
            }
        }
        Ok(())
    }

    pub(super) fn assumes(&self, assumption: Assumption) -> bool {
        self.assumptions.contains(&assumption)
    }
}
