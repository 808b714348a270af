//! Reads `shopfront-result/1`, one schedule at a time.

use alloc::vec::Vec;
use core::fmt;
use std::io::{Read, Seek};

use arrayvec::ArrayVec;

use super::Header;
use super::parser::{Items, Keys, Parser};
use super::source::{Mark, Source};
use crate::error::{ensure, error};
use crate::model::{Instance, Job, MAX_OBJECTIVES, Machine, MachineId, Placement};
use crate::suggest::Suggestion;
use crate::{Result, fallible};

const POINT: Keys = Keys::new(&["values"], 1).open();
const SCHEDULE: Keys = Keys::new(&["operations", "values"], 1).open();
const ROW: Keys = Keys::new(&["job", "step", "machine", "start", "end"], 5).open();

/// One member of a result's front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// The objective values that the file gives; none if it gives none.
    pub values: &'a [i64],
    /// The operations, in the file's order. They have not been checked against any rule.
    pub schedule: &'a [Placement],
    /// How many operations were left out because the instance does not have them.
    pub dropped: usize,
}

/// Reads a result of any size, holding one schedule at a time.
///
/// Each `next_` call reads the next member of the front, and gives `None` after the last.
pub struct ResultReader<'a> {
    parser: Parser<'a>,
    header: Header,
    front: Mark,
    /// `None` after the last member, and after an error.
    members: Option<Items>,
    /// Members begun so far.
    count: usize,
    values: ArrayVec<i64, MAX_OBJECTIVES>,
    schedule: Vec<Placement>,
    dropped: usize,
}

/// What a schedule's names are looked up in.
#[derive(Clone, Copy)]
struct Names<'i> {
    instance: &'i Instance,
    /// Whether a name that the instance lacks is a fault.
    strict: bool,
}

impl<'a> ResultReader<'a> {
    /// Reads the header, and makes sure that the whole file is JSON. It buffers for itself.
    ///
    /// Keys may come in any order, so the file is passed over twice. One that cannot seek, such as a pipe, is
    /// held in memory, and so is one in UTF-16.
    pub fn new(file: impl Read + Seek + 'a) -> Result<Self> {
        Self::open(Source::from_stream(file)?)
    }

    /// Like [`new`](Self::new), for a result in memory. A failed allocation is an error, never an abort.
    pub fn from_bytes(bytes: &'a [u8]) -> Result<Self> {
        Self::open(Source::from_bytes(bytes)?)
    }

    fn open(source: Source<'a>) -> Result<Self> {
        let mut parser = Parser::new(source);
        let (header, front) = Header::read(&mut parser).map_err(|error| parser.locate(error))?;
        let (values, schedule) = (ArrayVec::new(), Vec::new());
        let mut reader = Self { parser, header, front, members: None, count: 0, values, schedule, dropped: 0 };
        reader.rewind()?;
        Ok(reader)
    }

    /// All that the result says besides its front.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Goes back to the first member of the front.
    pub fn rewind(&mut self) -> Result<()> {
        self.parser.go_to(self.front)?;
        self.members = Some(self.parser.open_list().map_err(|error| self.parser.locate(error))?);
        self.count = 0;
        Ok(())
    }

    /// The next point's objective values, without its schedule.
    pub fn next_point(&mut self) -> Result<Option<&[i64]>> {
        Ok(self.next(None)?.map(|entry| entry.values))
    }

    /// The next schedule, all of whose jobs, steps and machines `instance` must have.
    pub fn next_schedule(&mut self, instance: &Instance) -> Result<Option<Entry<'_>>> {
        self.next(Some(Names { instance, strict: true }))
    }

    /// The next schedule, which may be of an earlier version of `instance`, for a warm start or for replanning.
    ///
    /// Jobs and steps that are gone are dropped. A machine that is gone gets an id that is out of range.
    pub fn next_earlier_schedule(&mut self, instance: &Instance) -> Result<Option<Entry<'_>>> {
        self.next(Some(Names { instance, strict: false }))
    }

    fn next(&mut self, names: Option<Names>) -> Result<Option<Entry<'_>>> {
        let Some(mut members) = self.members.take() else { return Ok(None) };
        if !self.parser.next_item(&mut members).map_err(|error| self.parser.locate(error))? {
            return Ok(None);
        }
        self.count += 1;
        self.member(names).map_err(|error| self.parser.locate(error.at(format_args!("point {}", self.count))))?;
        self.members = Some(members);
        Ok(Some(Entry { values: &self.values, schedule: &self.schedule, dropped: self.dropped }))
    }

    fn member(&mut self, names: Option<Names>) -> Result<()> {
        let Self { parser, header, values, schedule, dropped, .. } = self;
        values.clear();
        schedule.clear();
        *dropped = 0;
        let start = parser.mark()?;
        parser.object(if names.is_some() { &SCHEDULE } else { &POINT }, &mut |parser, key| match (key, names) {
            ("operations", Some(names)) => parser.list(&mut |parser| {
                let Some(placement) = row(parser, names)? else {
                    *dropped += 1;
                    return Ok(());
                };
                // Leaves room for a repeat, so that the checker can name it.
                let count = names.instance.operations().len();
                ensure!(schedule.len() < 2 * count, InvalidSchedule, "it lists more than the {count} operations");
                fallible::push(schedule, placement)
            }),
            _ => parser.list(&mut |parser| {
                values.try_push(parser.integer()?).map_err(|_| error!(TooLarge, "more than {MAX_OBJECTIVES} values"))
            }),
        })?;
        parser.blame(start);
        let (found, expected) = (values.len(), header.objectives.len());
        let fits = found == expected || expected == 0 || (found == 0 && names.is_some());
        ensure!(fits, Syntax, "it has {found} values for {expected} objectives");
        ensure!(found > 0 || names.is_some(), Syntax, "it has no values");
        Ok(())
    }
}

/// `None` for an operation that the instance does not have.
fn row(parser: &mut Parser, Names { instance, strict }: Names) -> Result<Option<Placement>> {
    let (mut job, mut step, mut machine, mut start, mut end) = (None, 0, None, 0, 0);
    let place = parser.mark()?;
    parser.object(&ROW, &mut |parser, key| {
        match key {
            "job" => {
                let name = parser.string()?;
                job = instance.find_job(name);
                ensure!(job.is_some() || !strict, InvalidSchedule, "the instance has no job \"{name}\"");
            }
            "machine" => {
                let name = parser.string()?;
                machine = instance.find_machine(name).map(Machine::id);
                let hint = Suggestion(name, instance.machines().map(Machine::name));
                ensure!(machine.is_some() || !strict, InvalidSchedule, "the instance has no machine \"{name}\"{hint}");
            }
            "step" => {
                step = parser.integer::<i64>()?;
                ensure!(step > 0, Syntax, "there is no step {step}; steps count from 1");
            }
            "start" => start = parser.integer()?,
            _ => end = parser.integer()?,
        }
        Ok(())
    })?;
    parser.blame(place);
    let operation = job.and_then(|job| job.operation(usize::try_from(step - 1).ok()?));
    ensure!(operation.is_some() || !strict, InvalidSchedule, "job {} has no step {step}", job.map_or("", Job::name));
    Ok(operation.map(|found| Placement::new(found.id(), machine.unwrap_or(MachineId::new(usize::MAX)), start, end)))
}

impl fmt::Debug for ResultReader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("ResultReader").field(&self.header).finish()
    }
}
