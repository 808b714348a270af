//! The instance file, and the flags that say how it is read.

mod files;
mod reader;
mod sheet_flags;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shopfront::io::json::{self, Header};
use shopfront::io::sheet::{Clock, Listing};
use shopfront::{Instance, Shop, Time, TimeScale};

use crate::status::usage;
use crate::terminal::{counted, escaped};
pub use files::{name, open, open_result};
use sheet_flags::SheetFlags;

const READING: &str = "Reading";
/// Parts the values of a repeated flag in a result.
const REPEAT: &str = "\n";

/// Where an instance comes from.
#[derive(Clone, Debug, clap::Args)]
pub struct Input {
    /// The jobs and machines: JSON, a CSV or spreadsheet job list, or a benchmark file; - is standard input
    #[arg(value_name = "FILE")]
    pub file: PathBuf,

    /// The kind of shop [default: the first that fits the routes]
    #[arg(long, value_parser = shops(), help_heading = READING)]
    shop: Option<Shop>,

    /// Give every job this due date: a number in the instance's unit, or a date
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = READING)]
    due: Option<String>,

    /// The file's format [default: told from its content]
    #[arg(long, value_name = "NAME", value_parser = reader::formats(), help_heading = READING)]
    format: Option<String>,

    /// Which instance of a file that holds several, as Taillard's hold ten; from 1
    #[arg(long, value_name = "N", help_heading = READING)]
    instance: Option<usize>,

    #[command(flatten)]
    sheet: SheetFlags,

    /// The common due date that a result records, in the ticks of its own scale.
    #[arg(skip)]
    recorded_due: Option<(Time, Option<TimeScale>)>,
}

/// An instance, and what a result must record of how it was read.
pub struct Loaded {
    pub instance: Instance,
    pub options: json::Input,
    /// Empty unless the file is a job list.
    pub listing: Listing,
}

impl Input {
    /// Every file that is read.
    pub fn paths(&self) -> Vec<&Path> {
        [&self.file].into_iter().chain(self.sheet.further_files()).map(PathBuf::as_path).collect()
    }

    /// These flags, with those that were left out taken from a result.
    pub fn or_recorded(mut self, header: &Header) -> Result<Self> {
        self.shop = self.shop.or(header.shop);
        self.recorded_due = header.input.due.map(|due| (due, header.time_scale));
        for (flag, text) in &header.input.options {
            let values: Vec<_> = text.split(REPEAT).map(String::from).collect();
            match (flag.as_str(), text.parse()) {
                ("format", _) => self.format = self.format.or(Some(text.clone())),
                ("instance", Ok(number)) => self.instance = self.instance.or(Some(number)),
                _ if self.sheet.restore(flag, &values) => {}
                _ => bail!("the result was read with --{flag} {text}, which this release does not know"),
            }
        }
        Ok(self)
    }

    /// Reads the work that is left to do.
    pub fn load(&self) -> Result<Loaded> {
        self.read(false)
    }

    /// Reads finished and begun work too, and has the listing report it.
    pub fn load_with_progress(&self) -> Result<Loaded> {
        self.read(true)
    }

    fn read(&self, keeps_progress: bool) -> Result<Loaded> {
        let (mut builder, listing) = reader::read(self, &open(&self.file)?, keeps_progress)?;
        if let Some(shop) = self.shop {
            builder.set_shop(shop);
        }
        let mut instance = builder.finish().map_err(|fault| {
            let place = fault.operation().and_then(|operation| listing.place(operation));
            anyhow::Error::from(fault).context(place.unwrap_or_else(|| name(&self.file)))
        })?;
        let converted = |(due, scale): (Time, Option<TimeScale>)| {
            scale.map_or(due, |scale| Clock::new(&instance).tick_from(scale, due))
        };
        let given = self.due.as_ref().map(|text| Clock::new(&instance).parse_due(text));
        let due = given.transpose().map_err(usage).context("--due")?.or(self.recorded_due.map(converted));
        if let Some(due) = due {
            instance = with_due(&instance, due).with_context(|| name(&self.file))?;
        }
        Ok(Loaded { instance, options: self.record(due), listing })
    }

    fn record(&self, due: Option<Time>) -> json::Input {
        let mut record = json::Input::default();
        record.due = due;
        record.options.extend(self.format.clone().map(|format| ("format".into(), format)));
        record.options.extend(self.instance.map(|number| ("instance".into(), number.to_string())));
        record.options.extend(self.sheet.record().into_iter().map(|(flag, values)| (flag, values.join(REPEAT))));
        record
    }

    /// One line on what was read, safe to print.
    pub fn describe(&self, instance: &Instance) -> String {
        format!("{}: {}", escaped(name(&self.file)), outline(instance))
    }
}

fn with_due(instance: &Instance, due: Time) -> shopfront::Result<Instance> {
    let mut builder = instance.to_builder()?;
    instance.jobs().try_for_each(|job| builder.set_due(job.id(), due))?;
    builder.finish()
}

/// An instance's shop and size.
pub fn outline(instance: &Instance) -> String {
    let sizes = [
        (instance.jobs().len(), "job"),
        (instance.machines().len(), "machine"),
        (instance.operations().len(), "operation"),
    ];
    let resources = Some((instance.resources().len(), "resource")).filter(|size| size.0 > 0);
    let sizes: Vec<_> = sizes.into_iter().chain(resources).map(|(count, noun)| counted(count, noun)).collect();
    format!("{} shop, {}", instance.shop(), sizes.join(", "))
}

/// Reads `--shop`, and lists its values for help and completion.
pub fn shops() -> impl TypedValueParser<Value = Shop> {
    PossibleValuesParser::new(Shop::ALL.iter().map(|shop| shop.name())).try_map(|name| name.parse::<Shop>())
}
