//! Remedies in plain sentences.

use core::fmt::{self, Display, Formatter};

use super::{Change, Remedies, Remedy};
use crate::answers::Asset;
use crate::answers::words::{Text, length, written};
use crate::model::objective::{Offset, Shape};
use crate::model::{Instance, Objective};

/// An amount of an objective: a count, or else a length of time.
fn amount<'a>(instance: &'a Instance, objective: &'a Objective, value: i64) -> impl Display {
    let definition = objective.measure().definition();
    written(move |out| match definition.shape {
        Shape::Count => write!(out, "{value}"),
        _ if definition.is_weighted => instance.time_scale().duration(value).fmt(out),
        _ => length(instance, value).fmt(out),
    })
}

fn name(objective: &Objective) -> impl Display {
    written(move |out| {
        objective.measure().fmt(out)?;
        objective.agent().map_or(Ok(()), |agent| write!(out, "@{}", Text(agent)))
    })
}

fn is_moment(objective: &Objective) -> bool {
    objective.measure().definition().offset == Offset::None
}

impl Remedy {
    /// The change alone, such as `A Saturday shift on Kiln (960 min in all)`.
    pub fn description(&self) -> impl Display {
        written(move |out| {
            let instance = self.plan.instance();
            let (word, name) = match self.asset {
                Some(Asset::Machine(id)) => ("on", instance.machine(id).map(|machine| machine.name())),
                Some(Asset::Resource(id)) => ("for", instance.resource(id).map(|resource| resource.name())),
                None => ("for", Some("the whole plant")),
            };
            let name = Text(name.unwrap_or_default());
            let added = written(|out| match self.asset {
                Some(_) => write!(out, " ({} in all)", instance.time_scale().duration(self.ticks)),
                None => Ok(()),
            });
            let capacity = |asset| match asset {
                Asset::Resource(id) => instance.resource(id).map(|resource| resource.capacity()),
                Asset::Machine(_) => None,
            };
            match (self.change, self.weekday) {
                (Change::ExtraShift, Some(day)) => write!(out, "A {day} shift {word} {name}{added}"),
                (Change::ExtraShift, None) => write!(out, "A shift on each first day off {word} {name}{added}"),
                (Change::Overtime, _) if instance.time_unit().is_some() => {
                    write!(out, "Two more hours a day {word} {name}{added}")
                }
                (Change::Overtime, _) => write!(out, "A longer last shift {word} {name}{added}"),
                (Change::Machine, _) => write!(out, "One more machine like {name}"),
                (Change::Resource, _) => match self.asset.and_then(capacity).unwrap_or(0) {
                    ..=2 => write!(out, "One more like {name}"),
                    count => write!(out, "{count} of {name} in place of {}", count - 1),
                },
                (Change::Slip, _) => {
                    let job = self.job.and_then(|job| instance.job(job));
                    let end = self.job.and_then(|job| self.plan.completion(job)).unwrap_or(0);
                    let name = Text(job.map_or("", |job| job.name()));
                    write!(out, "Letting {name} slip")?;
                    if self.ticks > 0 { write!(out, " to {}", instance.time_scale().moment(end)) } else { Ok(()) }
                }
            }
        })
    }
}

impl Display for Remedy {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let instance = self.plan.instance();
        let objective = &self.objective;
        let whom = if self.job.is_some() { " the other jobs" } else { "" };
        write!(out, "{} saves{whom} ", self.description())?;
        if self.saving() > 0 {
            write!(out, "{} of {}", amount(instance, objective, self.saving()), name(objective))?;
            if !is_moment(objective) && self.without.value > 0 {
                match 100 * i128::from(self.saving()) / i128::from(self.without.value) {
                    0 => out.write_str(" (under 1%)")?,
                    percent => write!(out, " ({percent}%)")?,
                }
            }
            let fewer = self.without.late_jobs.saturating_sub(self.with.late_jobs);
            if fewer > 0 && objective.measure().definition().shape != Shape::Count {
                write!(out, ", and {fewer} fewer {} late", if fewer == 1 { "job is" } else { "jobs are" })?;
            }
        } else {
            write!(out, "no {}", name(objective))?;
        }
        if self.with.overrun != self.without.overrun {
            write!(out, "; the overrun goes from {} to {}", self.without.overrun, self.with.overrun)?;
        }
        out.write_str(".")
    }
}

impl Remedies {
    /// What the savings are measured against, and how far they can be trusted. No line break ends it.
    pub fn summary(&self) -> impl Display {
        written(move |out| {
            let instance = self.start.instance();
            let objective = self.objective();
            let shown = |value: i64| {
                written(move |out| match is_moment(objective) {
                    true => instance.time_scale().moment(value).fmt(out),
                    false => amount(instance, objective, value).fmt(out),
                })
            };
            write!(out, "The plan's {} is {}", name(objective), shown(self.before.value))?;
            match &self.control {
                _ if self.trials() == 0 => {
                    out.write_str(". No machine or resource holds it up, so no change was tried.")
                }
                None => out.write_str(". No change has been tried yet."),
                Some((_, control)) => {
                    if control.value == self.before.value {
                        out.write_str(", and more search with no change does not lower it.")?;
                    } else {
                        write!(out, "; more search with no change gives {}.", shown(control.value))?;
                    }
                    out.write_str("\nSavings count from there, at the same effort. They are found, not proven.")
                }
            }
        })
    }
}
