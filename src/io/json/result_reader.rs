//! Reads `shopfront-result/1`, one schedule at a time.

use core::fmt;
use std::io::{Read, Seek};

use arrayvec::ArrayVec;

use super::Header;
use super::parser::{Items, Keys, Parser};
use super::source::{Mark, Source};
use crate::error::{ensure, error};
use crate::model::{
    Instance, MAX_OBJECTIVES, MAX_OPERATIONS, Machine, MachineId, OldRow, OldRows, Placement, Plan, Resource,
    ResourceId, Taken, Time,
};
use crate::suggest::Suggestion;
use crate::{Result, fallible};

const POINT: Keys = Keys::new(&["values"], 1).open();
const SCHEDULE: Keys = Keys::new(&["operations", "values"], 1).open();
const ROW: Keys = Keys::new(&["job", "step", "machine", "start", "end", "resources", "setup", "id"], 5).open();
const SETUP: Keys = Keys::new(&["start", "end", "resources"], 2).open();

/// One member of a result's front.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry<'a> {
    /// The objective values that the file gives; none if it gives none.
    pub values: &'a [i64],
    /// The operations, in the file's order. They have not been checked against any rule.
    pub schedule: &'a [Placement],
    /// The same operations, with their resources and setups.
    pub plan: &'a Plan,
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
    /// For the instance that a schedule was last read for.
    plan: Option<Plan>,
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
        let values = ArrayVec::new();
        let mut reader = Self { parser, header, front, members: None, count: 0, values, plan: None, dropped: 0 };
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
        Ok(self.next(None)?.then_some(&self.values[..]))
    }

    /// The next schedule, all of whose jobs, steps, machines and resources `instance` must have.
    ///
    /// Operations are matched by id where both sides have one, and times are converted to the instance's ticks.
    pub fn next_schedule(&mut self, instance: &Instance) -> Result<Option<Entry<'_>>> {
        self.next_entry(Names { instance, strict: true })
    }

    /// The next schedule, which may be of an earlier version of `instance`, for a warm start or for replanning.
    ///
    /// It is matched as by [`Plan::matched_to`]. A result that does not record its time unit is refused if its
    /// operations plainly have other lengths than the instance's.
    pub fn next_earlier_schedule(&mut self, instance: &Instance) -> Result<Option<Entry<'_>>> {
        self.next_entry(Names { instance, strict: false })
    }

    fn next_entry(&mut self, names: Names) -> Result<Option<Entry<'_>>> {
        match &mut self.plan {
            Some(plan) if plan.is_for(names.instance) => plan.clear(),
            other => *other = Some(Plan::new(names.instance)?),
        }
        let found = self.next(Some(names))?;
        let plan = self.plan.as_ref().filter(|_| found);
        Ok(plan.map(|plan| Entry { values: &self.values, schedule: plan.placements(), plan, dropped: self.dropped }))
    }

    /// Says whether there was another member.
    fn next(&mut self, names: Option<Names>) -> Result<bool> {
        let Some(mut members) = self.members.take() else { return Ok(false) };
        if !self.parser.next_item(&mut members).map_err(|error| self.parser.locate(error))? {
            return Ok(false);
        }
        self.count += 1;
        self.member(names).map_err(|error| self.parser.locate(error.at(format_args!("point {}", self.count))))?;
        self.members = Some(members);
        Ok(true)
    }

    fn member(&mut self, names: Option<Names>) -> Result<()> {
        let Self { parser, header, values, plan, dropped, .. } = self;
        values.clear();
        *dropped = 0;
        let start = parser.mark()?;
        parser.object(if names.is_some() { &SCHEDULE } else { &POINT }, &mut |parser, key| match (
            key,
            names.zip(plan.as_mut()),
        ) {
            ("operations", Some((names, plan))) => {
                let mut old = OldRows::default();
                old.origin = header.origin_option();
                parser.list(&mut |parser| {
                    row(parser, names, &mut old).map(|is_known| *dropped += usize::from(!is_known))
                })?;
                parser.blame(start);
                *dropped += old.carry_into(plan, header.time_scale, names.strict)?;
                Ok(())
            }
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

/// Adds a row to `old`, and says whether the instance has its job.
fn row(parser: &mut Parser, names: Names, old: &mut OldRows) -> Result<bool> {
    let Names { instance, strict } = names;
    let mut taken = Taken::new();
    let mut setup_taken = Taken::new();
    let mut setup_span = None;
    let mut id = None;
    let (mut job, mut step, mut machine, mut start, mut end) = (None, 0, None, 0, 0);
    let place = parser.mark()?;
    parser.object(&ROW, &mut |parser, key| {
        match key {
            // Other systems may use these keys in their own ways.
            "resources" if instance.resources().len() == 0 => parser.skip()?,
            "setup" if parser.peek()? != Some(b'{') => parser.skip()?,
            "id" if parser.peek()? != Some(b'"') => parser.skip()?,
            "id" => id = Some(parser.string()?).filter(|id| !id.is_empty()).map(|id| old.text(id)).transpose()?,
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
            "resources" => taken = resources(parser, names, instance.plant().most_needs)?,
            "setup" => setup_span = Some(setup(parser, names, &mut setup_taken)?),
            "start" => start = parser.integer()?,
            _ => end = parser.integer()?,
        }
        Ok(())
    })?;
    parser.blame(place);
    let Some(job) = job else { return Ok(false) };
    let step = usize::try_from(step - 1).unwrap_or(usize::MAX).min(usize::MAX - 1);
    let is_known = id.is_some() || job.operation(step).is_some();
    ensure!(is_known || !strict, InvalidSchedule, "job {} has no step {}", job.name(), step + 1);
    // Leaves room for a repeat, so that the checker can name it.
    let count = if strict { instance.operations().len() } else { MAX_OPERATIONS };
    ensure!(old.rows.len() < 2 * count, InvalidSchedule, "it lists more than the {count} operations");
    let row = OldRow {
        job: job.id(),
        step,
        id,
        name: None,
        machine: machine.unwrap_or(MachineId::GONE),
        span: (start, end),
        resources: taken,
        setup: setup_span,
        setup_resources: setup_taken,
    };
    fallible::push(&mut old.rows, row)?;
    Ok(true)
}

fn setup(parser: &mut Parser, names: Names, taken: &mut Taken) -> Result<(Time, Time)> {
    let mut span = (0, 0);
    parser.object(&SETUP, &mut |parser, key| match key {
        "start" => parser.integer().map(|start| span.0 = start),
        "end" => parser.integer().map(|end| span.1 = end),
        _ => resources(parser, names, names.instance.plant().most_setup_needs).map(|list| *taken = list),
    })?;
    Ok(span)
}

/// No work of the instance has more than `most` needs.
fn resources(parser: &mut Parser, Names { instance, strict }: Names, most: usize) -> Result<Taken> {
    let mut taken = Taken::new();
    parser.list(&mut |parser| {
        let name = parser.string()?;
        let resource = instance.find_resource(name).map(Resource::id);
        let hint = Suggestion(name, instance.resources().map(Resource::name));
        ensure!(resource.is_some() || !strict, InvalidSchedule, "the instance has no resource \"{name}\"{hint}");
        let has_room = !taken.is_full() && (taken.len() < most || !strict);
        ensure!(has_room, InvalidSchedule, "it takes more resources than it has needs");
        taken.push(resource.unwrap_or(ResourceId::GONE));
        Ok(())
    })?;
    Ok(taken)
}

impl fmt::Debug for ResultReader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("ResultReader").field(&self.header).finish()
    }
}
