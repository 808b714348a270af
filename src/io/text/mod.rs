//! The plain text layouts of the public benchmark sets, told apart by their content.
//!
//! Jobs are named `J1`, `J2`, … and machines `M1`, `M2`, …, in the file's order.
//!
//! ```
//! let reading = shopfront::io::text::read("3 2\n5 1 4\n2 6 3\n", None, None)?;
//! assert_eq!(reading.format.name(), "vrf");
//! assert_eq!(reading.builder.finish()?.jobs().len(), 3);
//! # Ok::<(), shopfront::Error>(())
//! ```

mod carlier_neron;
mod dafjs;
mod fjsp;
mod ishibuchi;
mod jsplib;
mod liefooghe;
mod lines;
mod minella_dd;
mod pan_ruiz_alfaro;
mod pcb;
mod psplib;
mod routes;
mod ruiz_sdst;
mod taillard;
mod taillard_job;
mod tanaka;
mod vallada;
mod vrf;

use alloc::vec::Vec;

use lines::Lines;

use super::admit_file;
use crate::error::{ensure, error};
use crate::model::InstanceBuilder;
use crate::suggest::Suggestion;
use crate::{Error, ErrorKind, Result};

static FORMATS: &[Format] = &[
    taillard::FORMAT,
    vrf::FORMAT,
    ishibuchi::FORMAT,
    vallada::FORMAT,
    liefooghe::FORMAT,
    ruiz_sdst::FORMAT,
    jsplib::FORMAT,
    minella_dd::FORMAT,
    taillard_job::FORMAT,
    fjsp::FORMAT,
    pcb::FORMAT,
    tanaka::FORMAT,
    carlier_neron::FORMAT,
    pan_ruiz_alfaro::FORMAT,
    dafjs::FORMAT,
    psplib::FORMAT,
];

/// A layout of numbers in a text file.
#[derive(Debug)]
pub struct Format {
    name: &'static str,
    summary: &'static str,
    /// Whether one file may hold several instances.
    repeats: bool,
    /// Reads one instance.
    read: fn(&mut Lines) -> Result<InstanceBuilder>,
}

/// An instance from a text file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The instance, with its shop set where the layout tells it.
    pub builder: InstanceBuilder,
    /// The layout that it was read in.
    pub format: &'static Format,
    /// How many instances the file holds.
    pub instances: usize,
}

impl Format {
    const fn new(name: &'static str, summary: &'static str, read: fn(&mut Lines) -> Result<InstanceBuilder>) -> Self {
        Self { name, summary, repeats: false, read }
    }

    const fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }

    /// Every layout.
    pub fn all() -> impl ExactSizeIterator<Item = &'static Self> + Clone {
        FORMATS.iter()
    }

    /// The layout called `name`.
    pub fn named(name: &str) -> Result<&'static Self> {
        let hint = Suggestion(name, Self::all().map(Self::name));
        let found = Self::all().find(|format| format.name == name);
        found.ok_or_else(|| error!(InvalidConfig, "unknown format \"{name}\"{hint}"))
    }

    /// Its name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it holds, in a line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// Reads the whole file, and keeps the instance `wanted` or else the first.
    fn read_file(&'static self, lines: &mut Lines, wanted: usize) -> Result<Reading> {
        let mut reading = Reading { builder: (self.read)(lines)?, format: self, instances: 1 };
        while self.repeats && lines.peek().is_some() {
            let builder = (self.read)(lines)?;
            reading.instances += 1;
            if reading.instances == wanted {
                reading.builder = builder;
            }
        }
        lines.end().map(|()| reading)
    }
}

/// Reads a benchmark file in `format`, or else in the one layout that fits it.
///
/// Of a file with several instances it gives number `instance`, counted from 1, or else the first. Memory is
/// taken for what the file holds, never for what its header claims.
pub fn read(text: &str, format: Option<&'static Format>, instance: Option<usize>) -> Result<Reading> {
    admit_file(text.as_bytes())?;
    let wanted = instance.unwrap_or(1);
    let reading = match format {
        Some(format) => {
            let mut lines = Lines::new(text);
            format.read_file(&mut lines, wanted).map_err(|error| lines.locate(error))?
        }
        None => detect(text, wanted)?,
    };
    let count = reading.instances;
    ensure!((1..=count).contains(&wanted), BadIndex, "there is no instance {wanted}: the file holds {count}");
    Ok(reading)
}

fn detect(text: &str, wanted: usize) -> Result<Reading> {
    ensure!(Lines::new(text).peek().is_some(), Syntax, "the file is empty");
    let (mut likely, mut unlikely) = (Vec::new(), Vec::new());
    let mut nearest: Option<(usize, &Format, Error)> = None;
    for format in FORMATS {
        let mut lines = Lines::new(text);
        match format.read_file(&mut lines, wanted) {
            Ok(reading) => if lines.is_doubted() { &mut unlikely } else { &mut likely }.push(reading),
            Err(error) if error.kind() == ErrorKind::OutOfMemory => return Err(error),
            Err(error) if nearest.as_ref().is_none_or(|best| best.0 < lines.progress()) => {
                nearest = Some((lines.progress(), format, lines.locate(error)));
            }
            Err(_) => {}
        }
    }
    let mut fitting = if likely.is_empty() { unlikely } else { likely };
    if fitting.len() > 1 {
        let names = fitting.iter().map(|reading| reading.format.name).collect::<Vec<_>>().join(" or as ");
        return Err(error!(Syntax, "the file can be read as {names}; say which with --format"));
    }
    fitting.pop().ok_or_else(|| match nearest {
        Some((1.., format, error)) => {
            Error::new(error.kind(), format_args!("{error} (read as {}; --format names another layout)", format.name))
        }
        _ => error!(
            Syntax,
            "the file is in no known format: a benchmark file begins with its numbers of jobs and machines"
        ),
    })
}
