//! What the pages share: their frame, and the way data gets into them.

use alloc::borrow::Cow;
use alloc::string::{String, ToString};
use std::io::{self, BufWriter, Write};

use serde::Serialize;

use crate::error::{error, is_unprintable};
use crate::{Error, Instance, Measure, Result, TimeUnit};

const HEAD: &str = include_str!("web/head.html");
const STYLE: &str =
    concat!(include_str!("web/style.css"), include_str!("web/charts.css"), include_str!("web/media.css"));
const HEADING: &str = include_str!("web/heading.html");
const SHARED_MODULES: &[&str] = &[
    include_str!("web/dom.js"),
    include_str!("web/clock.js"),
    include_str!("web/labels.js"),
    include_str!("web/plot.js"),
];

/// A page that is being written.
pub(super) struct Page<'a>(BufWriter<&'a mut dyn Write>);

fn unwritable(cause: io::Error) -> Error {
    error!(Io, "cannot write: {cause}")
}

impl<'a> Page<'a> {
    pub fn begin(output: &'a mut dyn Write, body: &str) -> Result<Self> {
        let mut page = Self(BufWriter::new(output));
        page.put(&[HEAD, "<style>\n", STYLE, "</style>\n", HEADING, body])?;
        Ok(page)
    }

    /// Writes text that holds nothing of the user's.
    pub fn put(&mut self, pieces: &[&str]) -> Result<()> {
        pieces.iter().try_for_each(|piece| self.0.write_all(piece.as_bytes())).map_err(unwritable)
    }

    /// Adds the data and the script, whose `modules` come each after those that it imports.
    pub fn finish(mut self, data: &impl Serialize, modules: &[&str]) -> Result<()> {
        self.put(&["<script type=\"application/json\" id=\"data\">"])?;
        serde_json::to_writer(NoTags(&mut self.0), data).map_err(|cause| unwritable(cause.into()))?;
        self.put(&["</script>\n<script type=\"module\">\n"])?;
        // Joined, the modules share one scope and need no imports.
        let lines = SHARED_MODULES.iter().chain(modules).flat_map(|module| module.lines());
        lines.filter(|line| !line.starts_with("import ")).try_for_each(|line| self.put(&[line, "\n"]))?;
        self.put(&["</script>\n</html>\n"])?;
        self.0.flush().map_err(unwritable)
    }
}

/// Escapes `<`, which JSON has only inside strings, so that no name can end its element or open a comment.
struct NoTags<W>(W);

impl<W: Write> Write for NoTags<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        for (index, piece) in bytes.split(|&byte| byte == b'<').enumerate() {
            self.0.write_all(if index == 0 { b"" } else { br"\u003c" })?;
            self.0.write_all(piece)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// `text` with the characters spelled out that would be invisible or reorder the line.
pub(super) fn legible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_unprintable) {
        return text.into();
    }
    let spelled =
        |letter: char| if is_unprintable(letter) { letter.escape_default().collect() } else { letter.to_string() };
    text.chars().map(spelled).collect()
}

/// `ClockData` in clock.js.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct ClockData {
    seconds: Option<i64>,
    ticks: i64,
    origin: Option<i64>,
}

impl ClockData {
    pub const PLAIN: Self = Self { seconds: None, ticks: 1, origin: None };

    pub fn of(instance: &Instance) -> Self {
        let seconds = instance.time_unit().map(TimeUnit::seconds);
        Self { seconds, ticks: instance.ticks_per_unit(), origin: instance.origin() }
    }
}

/// `ObjectiveData` in plot.js.
#[derive(Serialize)]
pub(super) struct ObjectiveData {
    name: String,
    kind: &'static str,
    /// Text, since a script's numbers are exact only to 2^53.
    base: String,
}

impl ObjectiveData {
    pub fn new(name: &str, measure: Option<Measure>, base: String) -> Self {
        let kind = match measure {
            None => "number",
            Some(Measure::Makespan) => "moment",
            Some(Measure::TardyJobs | Measure::Cost | Measure::Moves) => "count",
            Some(_) => "duration",
        };
        Self { name: legible(name).into(), kind, base }
    }
}
