//! `--down`: a machine or resource that is out of service from now on.

use std::fmt::Display;
use std::str::FromStr;

use anyhow::{Result, ensure};
use shopfront::io::sheet::Clock;
use shopfront::{Instance, Time};

use crate::status::usage;
use crate::terminal::{escaped, note};

/// `MACHINE=UNTIL`, as it was typed.
#[derive(Clone, Debug)]
pub struct Breakdown {
    name: String,
    until: String,
}

impl Breakdown {
    /// The `4h` of `now+4h`.
    fn length(&self) -> Option<&str> {
        let (word, length) = self.until.split_once('+')?;
        word.trim().eq_ignore_ascii_case("now").then_some(length)
    }

    fn fault(&self, cause: impl Display) -> anyhow::Error {
        usage(format!("--down {}={}: {cause}", self.name, self.until))
    }

    /// When it is over.
    pub fn end(&self, clock: Clock, now: Time) -> Result<Time> {
        let end = match self.length() {
            Some(length) => clock.parse_amount(length).map(|length| now.saturating_add(length)),
            None => clock.parse_due(&self.until),
        };
        let end = end.map_err(|error| self.fault(error))?;
        let length = self.until.trim().trim_start_matches('+');
        let hint = match self.length().is_none() && clock.parse_amount(length).is_ok_and(|length| length > 0) {
            true => format!("; now+{length} counts from now"),
            false => String::new(),
        };
        let [shown_end, shown_now] = [end, now].map(|tick| clock.moment(tick));
        ensure!(end > now, self.fault(format_args!("{shown_end} is not after --now, {shown_now}{hint}")));
        Ok(end)
    }
}

impl FromStr for Breakdown {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (name, until) = text.rsplit_once('=').ok_or("write it as MACHINE=UNTIL, such as Oven=now+4h")?;
        Ok(Self { name: name.into(), until: until.into() })
    }
}

/// `instance` with the downtime of `breakdowns`, each of which is echoed.
pub fn with_downtime(instance: Instance, now: Time, breakdowns: &[Breakdown]) -> Result<Instance> {
    if breakdowns.is_empty() {
        return Ok(instance);
    }
    let clock = Clock::new(&instance);
    let mut builder = instance.to_builder()?;
    for breakdown in breakdowns {
        let end = breakdown.end(clock, now)?;
        match (builder.find_machine(&breakdown.name), builder.find_resource(&breakdown.name)) {
            (Some(id), _) => builder.add_downtime(id, now, end)?,
            (None, Some(id)) => builder.add_resource_downtime(id, now, end)?,
            (None, None) => return Err(breakdown.fault("the instance has no such machine or resource")),
        }
        note!("{} is down from {} until {}.", escaped(&breakdown.name), clock.moment(now), clock.moment(end));
    }
    Ok(builder.finish()?)
}
