//! The instance file, and the flags that say how it is read.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use shopfront::io::MAX_FILE_SIZE;
use shopfront::io::json::{self, ResultReader};
use shopfront::io::sheet::Clock;
use shopfront::{Instance, Shop};

use crate::sheet_flags::SheetFlags;
use crate::status::usage;
use crate::terminal::{counted, escaped};

/// Where an instance comes from.
#[derive(Clone, Debug, clap::Args)]
pub struct Input {
    /// The jobs and machines: JSON, a CSV or Excel job list, or a benchmark file; - is standard input
    #[arg(value_name = "FILE")]
    pub file: PathBuf,

    /// The kind of shop [default: the first that fits the routes]
    #[arg(long, value_parser = shops(), help_heading = READING)]
    shop: Option<Shop>,

    /// Give every job this due date: a number in the instance's unit, or a date
    #[arg(long, value_name = "TIME", allow_negative_numbers = true, help_heading = READING)]
    due: Option<String>,

    #[command(flatten)]
    sheet: SheetFlags,
}

const READING: &str = "Reading";

/// An instance, and what a result must record of how it was read.
pub struct Loaded {
    pub instance: Instance,
    pub options: json::Input,
}

impl Input {
    /// Every file that is read.
    pub fn paths(&self) -> Vec<&Path> {
        vec![&self.file]
    }

    pub fn load(&self) -> Result<Loaded> {
        let bytes = open(&self.file)?;
        self.interpret(bytes).with_context(|| name(&self.file))
    }

    fn interpret(&self, bytes: Vec<u8>) -> Result<Loaded> {
        let (mut builder, mut options) = (json::read_instance(&bytes)?, json::Input::default());
        drop(bytes);
        if let Some(shop) = self.shop {
            builder.set_shop(shop);
        }
        let mut instance = builder.finish()?;
        if let Some(text) = &self.due {
            let due = Clock::new(&instance).parse_due(text).map_err(usage).context("--due")?;
            let mut builder = instance.to_builder()?;
            instance.jobs().try_for_each(|job| builder.set_due(job.id(), due))?;
            (instance, options.due) = (builder.finish()?, Some(due));
        }
        Ok(Loaded { instance, options })
    }

    /// One line on what was read, safe to print.
    pub fn describe(&self, instance: &Instance) -> String {
        format!("{}: {}", escaped(name(&self.file)), outline(instance))
    }
}

/// An instance's shop and size.
pub fn outline(instance: &Instance) -> String {
    let sizes = [
        (instance.jobs().len(), "job"),
        (instance.machines().len(), "machine"),
        (instance.operations().len(), "operation"),
    ];
    format!("{} shop, {}", instance.shop(), sizes.map(|(count, noun)| counted(count, noun)).join(", "))
}

/// Reads `--shop`, and lists its values for help and completion.
pub fn shops() -> impl TypedValueParser<Value = Shop> {
    PossibleValuesParser::new(Shop::ALL.iter().map(|shop| shop.name())).try_map(|name| name.parse::<Shop>())
}

/// What messages call the file at `path`.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// The bytes of a file, or of standard input for `-`. A file past the limit is refused unread.
pub fn open(path: &Path) -> Result<Vec<u8>> {
    let bytes = if path == Path::new("-") { bounded(io::stdin().lock(), 0) } else { whole_file(path) };
    bytes.with_context(|| format!("cannot read {}", name(path)))
}

/// A result file of any size, ready to give its schedules one at a time.
pub fn open_result(path: &Path) -> Result<ResultReader<'static>> {
    let (file, _) = file(path).with_context(|| format!("cannot read {}", path.display()))?;
    ResultReader::new(file).with_context(|| name(path))
}

fn file(path: &Path) -> Result<(File, u64)> {
    ensure!(!path.is_dir(), "it is a folder");
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    Ok((file, size))
}

fn whole_file(path: &Path) -> Result<Vec<u8>> {
    let (file, size) = file(path)?;
    ensure!(size <= MAX_FILE_SIZE as u64, "it has {size} bytes; the limit is {MAX_FILE_SIZE} (256 MiB)");
    bounded(file, size as usize)
}

/// Reads to the end of a source whose `size` may be understated, as a pipe's is.
fn bounded(source: impl Read, size: usize) -> Result<Vec<u8>> {
    let (mut bytes, mut source) = (Vec::new(), source.take(MAX_FILE_SIZE as u64));
    bytes.try_reserve_exact(size)?;
    source.read_to_end(&mut bytes)?;
    if bytes.len() == MAX_FILE_SIZE && source.into_inner().read(&mut [0])? > 0 {
        bail!("it has more than the limit of {MAX_FILE_SIZE} bytes (256 MiB)");
    }
    Ok(bytes)
}
