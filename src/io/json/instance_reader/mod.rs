//! Reads `shopfront-instance/1`, feeding the builder as it goes.

mod references;

use alloc::string::String;
use alloc::vec::Vec;

use references::Reference;

use super::parser::{Keys, Parser};
use super::source::{Mark, Source};
use super::{INSTANCE_FORMAT, admit_format, date};
use crate::error::{ensure, error};
use crate::io::admit_file;
use crate::model::{
    Fixed, InstanceBuilder, JobId, MAX_MACHINES, MachineId, Names, OperationId, Planned, ResourceId, Time,
};
use crate::suggest::Suggestion;
use crate::{Error, Result, fallible};

const INSTANCE: Keys = Keys::new(
    &[
        "machines",
        "jobs",
        "format",
        "shop",
        "transfer",
        "now",
        "time_unit",
        "ticks_per_unit",
        "origin",
        "resources",
        "$schema",
    ],
    2,
)
.led(2);
const MACHINE: Keys = Keys::new(
    &[
        "name",
        "shifts",
        "downtime",
        "setups",
        "ready",
        "initial_family",
        "overtime",
        "rate",
        "needs",
        "setup_needs",
        "unlimited",
        "batch",
        "forbidden",
    ],
    1,
)
.all_led();
const RESOURCE: Keys = Keys::new(&["name", "capacity", "shifts", "overtime", "downtime"], 1).all_led();
const SHIFTS: Keys = Keys::new(&["period", "open"], 2);
const JOB: Keys =
    Keys::new(&["name", "operations", "release", "due", "weight", "agent", "family", "deadline"], 2).all_led();
const OPERATION: Keys = Keys::new(
    &[
        "durations",
        "name",
        "family",
        "lag",
        "pausable",
        "fixed",
        "release",
        "deadline",
        "after",
        "needs",
        "id",
        "lots",
        "max_wait",
        "size",
        "planned",
    ],
    1,
)
.all_led();
const PLANNED: Keys = Keys::new(&["machine", "start", "frozen", "resources"], 2);
const FIXED: Keys = Keys::new(&["machine", "start", "end", "resources"], 2);

/// Reads an instance from JSON in UTF-8 or UTF-16. Keys may come in any order.
///
/// It gives a builder, so that the caller can still ask for a shop or set due dates. A failed allocation is an
/// error, never an abort.
pub fn read_instance(bytes: &[u8]) -> Result<InstanceBuilder> {
    admit_file(bytes)?;
    let mut parser = Parser::new(Source::from_bytes(bytes)?);
    let mut reader = Reader::default();
    match reader.instance(&mut parser) {
        Ok(()) => Ok(reader.builder),
        Err(error) => Err(parser.locate(reader.place(error))),
    }
}

/// What is being read, for a fault to name.
#[derive(Clone, Copy, Default)]
enum Within {
    #[default]
    Nothing,
    Machine(MachineId),
    Resource(ResourceId),
    Job(JobId),
    /// With the step from 1.
    Step(JobId, usize),
}

#[derive(Default)]
struct Reader {
    builder: InstanceBuilder,
    within: Within,
    durations: Vec<(MachineId, Time)>,
    /// For each family, the object of setups in which it was last a key: as a row, and as a column.
    last_keyed: Vec<[usize; 2]>,
    setup_objects: usize,
    /// The values that name jobs or resources, which may stand further on. They are read last.
    references: Vec<(Mark, Reference)>,
}

impl Reader {
    fn place(&self, error: Error) -> Error {
        let plant = &self.builder.plant;
        match self.within {
            Within::Nothing => error,
            Within::Machine(id) if id.index() < plant.machines.len() => error.at(plant.machine_place(id)),
            Within::Machine(id) => error.at(format_args!("machine number {}", id.index() + 1)),
            Within::Resource(id) if id.index() < plant.resources.len() => error.at(plant.resource_place(id)),
            Within::Resource(id) => error.at(format_args!("resource number {}", id.index() + 1)),
            Within::Job(id) if id.index() < plant.jobs.len() => error.at(plant.job_place(id)),
            Within::Job(id) => error.at(format_args!("job number {}", id.index() + 1)),
            Within::Step(id, step) => error.at(format_args!("{}, step {step}", plant.job_place(id))),
        }
    }

    /// Makes a call to the builder, whose refusals name their own place.
    fn feed<T>(&mut self, call: impl FnOnce(&mut InstanceBuilder) -> Result<T>) -> Result<()> {
        call(&mut self.builder).map(drop).inspect_err(|_| self.within = Within::Nothing)
    }

    fn feed_time<I>(&mut self, parser: &mut Parser, id: I, set: Setter<I, Time>) -> Result<()> {
        let value = parser.integer()?;
        self.feed(|builder| set(builder, id, value))
    }

    fn feed_name<'t, I>(&mut self, parser: &'t mut Parser, id: I, set: Setter<I, &'t str>) -> Result<()> {
        let name = parser.string()?;
        self.feed(|builder| set(builder, id, name))
    }

    fn instance(&mut self, parser: &mut Parser) -> Result<()> {
        parser.object(&INSTANCE, &mut |parser, key| {
            match key {
                "machines" => parser.list(&mut |parser| self.machine(parser))?,
                "jobs" => parser.list(&mut |parser| self.job(parser))?,
                "resources" => parser.list(&mut |parser| self.resource(parser))?,
                "format" => admit_format(parser.string()?, INSTANCE_FORMAT)?,
                "shop" => self.builder.set_shop(parser.string()?.parse()?),
                "transfer" => self.builder.set_transfer(parser.string()?.parse()?),
                "now" => self.builder.set_now(parser.integer()?)?,
                "time_unit" => self.builder.set_time_unit(parser.string()?.parse()?),
                "ticks_per_unit" => self.builder.set_ticks_per_unit(parser.integer()?)?,
                "origin" => self.builder.set_origin(date::parse(parser.string()?)?)?,
                _ => parser.string().map(drop)?,
            }
            Ok(())
        })?;
        parser.end()?;
        self.read_references(parser)
    }

    fn machine(&mut self, parser: &mut Parser) -> Result<()> {
        let id = MachineId::new(self.builder.plant.machines.len());
        self.within = Within::Machine(id);
        parser.object(&MACHINE, &mut |parser, key| match key {
            "name" => self.feed_name(parser, (), |builder, (), name| builder.add_machine(name).map(drop)),
            "shifts" => self.shifts(parser, &|builder, period, open| builder.set_shifts(id, period, open)),
            "overtime" => self.spans(parser, &|builder, start, end| builder.add_overtime(id, start, end)),
            "downtime" => self.spans(parser, &|builder, start, end| builder.add_downtime(id, start, end)),
            "rate" => self.feed_time(parser, id, InstanceBuilder::set_rate),
            "needs" => self.put_off(parser, Reference::MachineNeeds(id)),
            "setup_needs" => self.put_off(parser, Reference::SetupNeeds(id)),
            "setups" => self.setups(parser, id),
            "unlimited" => {
                let is_unlimited = parser.boolean()?;
                self.feed(|builder| builder.set_unlimited(id, is_unlimited))
            }
            "batch" => self.feed_time(parser, id, InstanceBuilder::set_batch),
            "forbidden" => self.forbidden(parser, id),
            "ready" => self.feed_time(parser, id, InstanceBuilder::set_ready),
            _ => self.feed_name(parser, id, InstanceBuilder::set_initial_family),
        })?;
        self.within = Within::Nothing;
        Ok(())
    }

    fn resource(&mut self, parser: &mut Parser) -> Result<()> {
        let id = ResourceId::new(self.builder.plant.resources.len());
        self.within = Within::Resource(id);
        parser.object(&RESOURCE, &mut |parser, key| match key {
            "name" => self.feed_name(parser, (), |builder, (), name| builder.add_resource(name).map(drop)),
            "capacity" => self.feed_time(parser, id, InstanceBuilder::set_capacity),
            "shifts" => self.shifts(parser, &|builder, period, open| builder.set_resource_shifts(id, period, open)),
            "overtime" => self.spans(parser, &|builder, start, end| builder.add_resource_overtime(id, start, end)),
            _ => self.spans(parser, &|builder, start, end| builder.add_resource_downtime(id, start, end)),
        })?;
        self.within = Within::Nothing;
        Ok(())
    }

    fn spans(&mut self, parser: &mut Parser, add: SpanAdder<'_>) -> Result<()> {
        parser.list(&mut |parser| {
            let (start, end) = span(parser)?;
            self.feed(|builder| add(builder, start, end))
        })
    }

    fn shifts(&mut self, parser: &mut Parser, set: ShiftSetter<'_>) -> Result<()> {
        let (start, mut period, mut open) = (parser.mark()?, 0, Vec::new());
        parser.object(&SHIFTS, &mut |parser, key| match key {
            "period" => parser.integer().map(|value| period = value),
            _ => parser.list(&mut |parser| fallible::push(&mut open, span(parser)?)),
        })?;
        parser.blame(start);
        self.feed(|builder| set(builder, period, &open))
    }

    fn setups(&mut self, parser: &mut Parser, machine: MachineId) -> Result<()> {
        self.setup_objects += 1;
        let table = self.setup_objects;
        parser.map(&mut |parser| {
            let from = self.family_key(parser, "setups", 0, table)?;
            self.setup_objects += 1;
            let row = self.setup_objects;
            parser.map(&mut |parser| {
                let (to, duration) = (self.family_key(parser, "setups", 1, row)?, parser.integer()?);
                self.feed(|builder| builder.set_setup(machine, &from, &to, duration))
            })
        })
    }

    fn forbidden(&mut self, parser: &mut Parser, machine: MachineId) -> Result<()> {
        self.setup_objects += 1;
        let table = self.setup_objects;
        parser.map(&mut |parser| {
            let from = self.family_key(parser, "forbidden", 0, table)?;
            parser.list(&mut |parser| {
                let to = parser.string()?;
                self.feed(|builder| builder.add_forbidden(machine, &from, to))
            })
        })
    }

    /// The family that the latest key names, which must be new to its `object`.
    fn family_key(&mut self, parser: &Parser, within: &str, level: usize, object: usize) -> Result<String> {
        let name = parser.text()?;
        let family = self.builder.plant.families.intern("family", name)? as usize;
        while self.last_keyed.len() <= family {
            fallible::push(&mut self.last_keyed, [0; 2])?;
        }
        let last = core::mem::replace(&mut self.last_keyed[family][level], object);
        ensure!(last != object, Syntax, "{within}: the key \"{name}\" is given twice");
        fallible::string(name)
    }

    fn job(&mut self, parser: &mut Parser) -> Result<()> {
        let id = JobId::new(self.builder.plant.jobs.len());
        self.within = Within::Job(id);
        parser.object(&JOB, &mut |parser, key| match key {
            "name" => self.feed_name(parser, (), |builder, (), name| builder.add_job(name).map(drop)),
            "operations" => {
                let mut steps = 0;
                parser.list(&mut |parser| {
                    steps += 1;
                    self.within = Within::Step(id, steps);
                    self.operation(parser, id).map(|()| self.within = Within::Job(id))
                })?;
                ensure!(steps > 0, InvalidInstance, "it has no operations");
                Ok(())
            }
            "release" => self.feed_time(parser, id, InstanceBuilder::set_release),
            "due" => self.feed_time(parser, id, InstanceBuilder::set_due),
            "deadline" => self.feed_time(parser, id, InstanceBuilder::set_deadline),
            "weight" => self.feed_time(parser, id, InstanceBuilder::set_weight),
            "agent" => self.feed_name(parser, id, InstanceBuilder::set_agent),
            _ => self.feed_name(parser, id, InstanceBuilder::set_job_family),
        })?;
        self.within = Within::Nothing;
        Ok(())
    }

    fn operation(&mut self, parser: &mut Parser, job: JobId) -> Result<()> {
        let id = OperationId::new(self.builder.plant.operations.len());
        parser.object(&OPERATION, &mut |parser, key| match key {
            "durations" => self.durations(parser, job),
            "name" => self.feed_name(parser, id, InstanceBuilder::set_operation_name),
            "family" => self.feed_name(parser, id, InstanceBuilder::set_operation_family),
            "lag" => self.feed_time(parser, id, InstanceBuilder::set_lag),
            "release" => self.feed_time(parser, id, InstanceBuilder::set_operation_release),
            "deadline" => self.feed_time(parser, id, InstanceBuilder::set_operation_deadline),
            "after" => self.put_off(parser, Reference::After(id)),
            "needs" => self.put_off(parser, Reference::OperationNeeds(id)),
            "id" => self.feed_name(parser, id, InstanceBuilder::set_external_id),
            "lots" => self.feed_time(parser, id, InstanceBuilder::set_lots),
            "max_wait" => self.feed_time(parser, id, InstanceBuilder::set_max_wait),
            "size" => self.feed_time(parser, id, InstanceBuilder::set_size),
            "planned" => self.planned(parser, id),
            "pausable" => self.builder.set_pausable(id, parser.boolean()?),
            _ => self.fixed(parser, id),
        })
    }

    fn durations(&mut self, parser: &mut Parser, job: JobId) -> Result<()> {
        let (start, mut durations) = (parser.mark()?, core::mem::take(&mut self.durations));
        durations.clear();
        parser.map(&mut |parser| {
            ensure!(durations.len() <= MAX_MACHINES, TooLarge, "more than {MAX_MACHINES} durations");
            fallible::push(&mut durations, (self.known_machine(parser.text()?)?, parser.integer()?))
        })?;
        parser.blame(start);
        self.feed(|builder| builder.add_operation(job, &durations))?;
        self.durations = durations;
        Ok(())
    }

    fn fixed(&mut self, parser: &mut Parser, operation: OperationId) -> Result<()> {
        let (start, mut fixed) = (parser.mark()?, Fixed::new(MachineId::new(0), 0, None));
        parser.object(&FIXED, &mut |parser, key| match key {
            "machine" => self.known_machine(parser.string()?).map(|machine| fixed.machine = machine),
            "start" => parser.integer().map(|start| fixed.start = start),
            "resources" => self.put_off(parser, Reference::Held(operation)),
            _ => parser.integer().map(|end| fixed.end = Some(end)),
        })?;
        parser.blame(start);
        self.feed(|builder| builder.set_fixed(operation, fixed))
    }

    fn planned(&mut self, parser: &mut Parser, operation: OperationId) -> Result<()> {
        let start = parser.mark()?;
        let mut planned = Planned::new(MachineId::new(0), 0, false);
        parser.object(&PLANNED, &mut |parser, key| match key {
            "machine" => self.known_machine(parser.string()?).map(|machine| planned.machine = machine),
            "start" => parser.integer().map(|start| planned.start = start),
            "resources" => self.put_off(parser, Reference::Planned(operation)),
            _ => parser.boolean().map(|frozen| planned.frozen = frozen),
        })?;
        parser.blame(start);
        self.feed(|builder| builder.set_planned(operation, planned))
    }

    fn known_machine(&self, name: &str) -> Result<MachineId> {
        self.builder.find_machine(name).ok_or_else(|| unknown("machine", name, &self.builder.plant.machine_names))
    }
}

fn unknown(noun: &str, name: &str, known: &Names) -> Error {
    // Two names that look the same can differ in this way.
    let combining = known.iter().chain([name]).flat_map(str::chars).any(|mark| matches!(mark, '\u{300}'..='\u{36f}'));
    let accents = if combining { " (some accents are stored apart from their letters)" } else { "" };
    error!(InvalidInstance, "unknown {noun} \"{name}\"{accents}{}", Suggestion(name, known.iter()))
}

type Setter<I, V> = fn(&mut InstanceBuilder, I, V) -> Result<()>;
type SpanAdder<'a> = &'a dyn Fn(&mut InstanceBuilder, Time, Time) -> Result<()>;
type ShiftSetter<'a> = &'a dyn Fn(&mut InstanceBuilder, Time, &[(Time, Time)]) -> Result<()>;

fn span(parser: &mut Parser) -> Result<(Time, Time)> {
    let (start, mut ends, mut count) = (parser.mark()?, [0; 2], 0_usize);
    parser.list(&mut |parser| {
        ends[count.min(1)] = parser.integer()?;
        count += 1;
        Ok(())
    })?;
    parser.blame(start);
    ensure!(count == 2, Syntax, "a span is [start, end], but this has {count} numbers");
    Ok((ends[0], ends[1]))
}
