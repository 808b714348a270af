//! All that a result says besides its front.

use alloc::string::String;
use alloc::vec::Vec;

use super::parser::{Keys, Parser};
use super::source::Mark;
use super::{RESULT_FORMAT, admit_format, date};
use crate::error::{ensure, error};
use crate::model::{MAX_OBJECTIVES, MAX_TIME, Objective, Shop, Time, TimeScale};
use crate::{Result, fallible};

/// Other keys are passed over, so that a release can open the results of later ones.
const RESULT: Keys = Keys::new(
    &[
        "front",
        "format",
        "version",
        "shop",
        "due",
        "input",
        "algorithm",
        "seed",
        "threads",
        "evaluations",
        "parameters",
        "objectives",
        "limits",
        "within_limits",
        "archive_full",
        "overrun",
        "time_unit",
        "ticks_per_unit",
        "origin",
        "picked",
        "bounds",
    ],
    0,
)
.open();
/// The most parameters, and the most input options.
const MOST_SETTINGS: usize = 1_000;

/// The options that changed how an instance file was read. A result records them, so that it can be checked
/// against that file without being told them again. With them goes the row that was picked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Input {
    /// The due date that every job was given.
    pub due: Option<Time>,
    /// Other options as text, each under a name of its own, such as `format` or `sheet`.
    pub options: Vec<(String, String)>,
    /// The row of the front that was handed out, counted from 1.
    pub picked: Option<usize>,
}

/// All that a result says besides its front. A schedule from elsewhere may say none of it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The release that wrote it.
    pub version: Option<String>,
    /// The shop that was solved.
    pub shop: Option<Shop>,
    /// How the instance was read.
    pub input: Input,
    /// The algorithm's name.
    pub algorithm: Option<String>,
    /// The seed of the search.
    pub seed: Option<u64>,
    /// The number of threads.
    pub threads: Option<u64>,
    /// The evaluations that replay the search.
    pub evaluations: Option<u64>,
    /// Each parameter's name, and the text that sets it.
    pub parameters: Vec<(String, String)>,
    /// What each point's values are.
    pub objectives: Vec<Objective>,
    /// Each limited value, and the most that it may be.
    pub limits: Vec<(Objective, i64)>,
    /// Whether the front meets the limits.
    pub within_limits: Option<bool>,
    /// Whether a point was ever dropped for lack of room.
    pub archive_was_full: Option<bool>,
    /// The [overrun](crate::CheckedSchedule::overrun) of each schedule. A result gives it only if it is above 0.
    pub overrun: Option<Time>,
    /// What its ticks mean. Results of the first release do not say.
    pub time_scale: Option<TimeScale>,
    /// For each objective a value that no schedule can go below, or none.
    pub bounds: Vec<i64>,
}

impl Header {
    /// Reads a whole result, passing over its front, and gives the place where that begins.
    pub(super) fn read(parser: &mut Parser) -> Result<(Self, Mark)> {
        let (start, mut header, mut front) = (parser.mark()?, Self::default(), None);
        parser.object(&RESULT, &mut |parser, key| {
            if key == "front" {
                front = Some(parser.mark()?);
                return parser.skip();
            }
            header.member(parser, key)
        })?;
        parser.end()?;
        parser.blame(start);
        Ok((header, front.ok_or_else(|| error!(Syntax, "this is not a result: the key \"front\" is missing"))?))
    }

    /// The origin among the input options, which is all that a result of the first release says of its ticks.
    pub(super) fn origin_option(&self) -> Option<i64> {
        date::parse(&self.input.options.iter().find(|option| option.0 == "origin")?.1).ok()
    }

    fn scale(&mut self) -> &mut TimeScale {
        self.time_scale.get_or_insert(TimeScale { unit: None, ticks_per_unit: 1, origin: None })
    }

    fn member(&mut self, parser: &mut Parser, key: &str) -> Result<()> {
        match key {
            "format" => admit_format(parser.string()?, RESULT_FORMAT)?,
            "version" => self.version = Some(fallible::string(parser.string()?)?),
            "shop" => self.shop = Some(parser.string()?.parse()?),
            "due" => self.input.due = Some(parser.integer()?),
            "input" => self.input.options = settings(parser)?,
            "algorithm" => self.algorithm = Some(fallible::string(parser.string()?)?),
            "seed" => self.seed = Some(parser.integer()?),
            "threads" => self.threads = Some(parser.integer()?),
            "evaluations" => self.evaluations = Some(parser.integer()?),
            "parameters" => self.parameters = settings(parser)?,
            "objectives" => parser.list(&mut |parser| {
                let objective = new_objective(parser.string()?, self.objectives.iter())?;
                fallible::push(&mut self.objectives, objective)
            })?,
            "limits" => parser.map(&mut |parser| {
                let value = new_objective(parser.text()?, self.limits.iter().map(|limit| &limit.0))?;
                fallible::push(&mut self.limits, (value, parser.integer()?))
            })?,
            "overrun" => self.overrun = Some(parser.integer()?),
            "time_unit" => self.scale().unit = Some(parser.string()?.parse()?),
            "origin" => self.scale().origin = Some(date::parse(parser.string()?)?),
            "ticks_per_unit" => {
                let ticks = parser.integer()?;
                ensure!((1..=MAX_TIME).contains(&ticks), Syntax, "ticks_per_unit {ticks} is not between 1 and 2^47");
                self.scale().ticks_per_unit = ticks;
            }
            "picked" => {
                let row = parser.integer()?;
                ensure!(row > 0, Syntax, "picked is 0, but rows count from 1");
                self.input.picked = Some(row);
            }
            "bounds" => parser.list(&mut |parser| {
                ensure!(self.bounds.len() < MAX_OBJECTIVES, TooLarge, "more than {MAX_OBJECTIVES} bounds");
                fallible::push(&mut self.bounds, parser.integer()?)
            })?,
            "within_limits" => self.within_limits = Some(parser.boolean()?),
            _ => self.archive_was_full = Some(parser.boolean()?),
        }
        Ok(())
    }
}

fn new_objective<'a>(name: &str, mut earlier: impl ExactSizeIterator<Item = &'a Objective>) -> Result<Objective> {
    let objective = name.parse()?;
    ensure!(earlier.len() < MAX_OBJECTIVES, TooLarge, "more than {MAX_OBJECTIVES} objectives or limits");
    ensure!(earlier.all(|other| *other != objective), Syntax, "{objective} is given twice");
    Ok(objective)
}

fn settings(parser: &mut Parser) -> Result<Vec<(String, String)>> {
    let mut settings: Vec<(String, String)> = Vec::new();
    parser.map(&mut |parser| {
        let name = fallible::string(parser.text()?)?;
        ensure!(settings.len() < MOST_SETTINGS, TooLarge, "more than {MOST_SETTINGS} settings");
        ensure!(settings.iter().all(|(other, _)| *other != name), Syntax, "the key \"{name}\" is given twice");
        fallible::push(&mut settings, (name, fallible::string(parser.scalar()?)?))
    })?;
    Ok(settings)
}
