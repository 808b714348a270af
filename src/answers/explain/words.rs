//! An explanation in plain sentences, the same for every host.

use core::fmt::{self, Display, Formatter};

use arrayvec::ArrayVec;

use super::{Asset, Cause, Explanation, Share};
use crate::answers::words::{Text, length, written};
use crate::model::{Job, JobId, Time};

/// The most jobs that a sentence names as being ahead.
const MOST_NAMED: usize = 3;
/// The most waits that a job's story tells one by one.
const MOST_WAITS: usize = 5;

/// The headings under which a story adds up a job's time.
const HEADINGS: [&str; 5] = ["work", "setups", "lags", "closed hours", "waiting"];
const WAITING: usize = 4;

fn heading(cause: Cause) -> usize {
    match cause {
        Cause::Work => 0,
        Cause::Setup => 1,
        Cause::Lag => 2,
        Cause::Closed => 3,
        _ => WAITING,
    }
}

impl Explanation {
    /// One share in words, such as `waited 45 min for Kiln, behind Urn`.
    pub fn sentence(&self, share: &Share) -> impl Display {
        let share = *share;
        written(move |out| self.write_share(out, &share))
    }

    /// One line on what holds a job up the most, for its row in a table. It is empty for an id that is out of range.
    pub fn reason(&self, job: JobId) -> impl Display {
        written(move |out| {
            let Some(facts) = self.instance().job(job) else { return Ok(()) };
            let is_finished = facts.operations().all(|operation| operation.fixed().is_some());
            let could_be_sooner = self.earliest_end(job) < self.plan.completion(job);
            // What can still be changed comes first.
            let longest = self.waits(job).min_by_key(|share| share.cause == Cause::Past).or_else(|| {
                let others = self.shares(job).iter().filter(|share| !matches!(share.cause, Cause::Work | Cause::Lag));
                others.max_by_key(|share| share.ticks)
            });
            if self.is_late_alone(job) && !is_finished {
                let end = self.instance().time_scale().moment(self.earliest_ends[job.index()]);
                write!(out, "cannot end before {end} even alone")?;
                let longest = longest.filter(|_| could_be_sooner);
                return longest.map_or(Ok(()), |share| write!(out, "; {}", self.sentence(share)));
            }
            longest.map_or(Ok(()), |share| self.write_share(out, share))?;
            out.write_str(if longest.is_none() { "never waited" } else { "" })
        })
    }

    /// A few lines on a job: when it ends, where its time goes, and its longest waits. No line break ends the last.
    pub fn story(&self, job: JobId) -> impl Display {
        written(move |out| {
            let Some(facts) = self.instance().job(job) else { return Ok(()) };
            self.write_outcome(out, facts)?;
            self.write_totals(out, job)?;
            for share in self.waits(job).take(MOST_WAITS) {
                let step = self.instance().operation(share.operation);
                match step.and_then(|step| step.external_id()) {
                    Some(id) => write!(out, "\nStep {}", Text(id))?,
                    None => write!(out, "\nStep {}", step.map_or(0, |step| step.step() + 1))?,
                }
                step.and_then(|step| step.name()).map_or(Ok(()), |name| write!(out, " ({})", Text(name)))?;
                write!(out, " {}.", self.sentence(share))?;
            }
            let waits = self.shares(job).iter().filter(|share| heading(share.cause) == WAITING);
            let told: Time = self.waits(job).take(MOST_WAITS).map(|share| share.ticks).sum();
            match waits.map(|share| share.ticks).sum::<Time>() - told {
                0 => Ok(()),
                rest => write!(out, "\nShorter waits took {}.", length(self.instance(), rest)),
            }
        })
    }

    /// Two lines on the whole plan: its late jobs, and its bottleneck. No line break ends the last.
    pub fn summary(&self) -> impl Display {
        written(move |out| {
            self.write_late_jobs(out)?;
            let Some(role) = self.bottleneck().and_then(|asset| self.role(asset)) else {
                return out.write_str("\nThere is no bottleneck: no late job, nor the last, waits for the plant.");
            };
            let name = Text(self.name(role.asset));
            let busy = libm::round(100.0 * role.utilisation) as i64;
            write!(out, "\nThe bottleneck is {name}: it is busy for {busy}% of its open time, and ")?;
            match self.lateness(role.asset) {
                0 => out.write_str("holds up the last job the most."),
                ticks => {
                    write!(out, "{} of the lateness pass through it.", length(self.instance(), ticks))
                }
            }
        })
    }

    /// A job's waits, the longest first.
    fn waits(&self, job: JobId) -> impl Iterator<Item = &Share> {
        let shares = self.shares(job);
        let waits = shares.iter().enumerate().filter(|(_, share)| heading(share.cause) == WAITING);
        let ranks = waits.map(|(index, share)| (-share.ticks, index));
        let first = ranks.clone().min();
        let ranked = core::iter::successors(first, move |last| ranks.clone().filter(|rank| rank > last).min());
        ranked.map(|(_, index)| &shares[index])
    }

    fn write_share(&self, out: &mut Formatter<'_>, share: &Share) -> fmt::Result {
        let instance = self.instance();
        let time = length(instance, share.ticks);
        let name = Text(self.name(share.asset));
        let other = Text(share.other.and_then(|job| instance.job(job)).map_or("", Job::name));
        let planned = instance.operation(share.operation).and_then(|operation| operation.planned());
        match share.cause {
            Cause::Work => write!(out, "worked {time} on {name}"),
            Cause::Setup => write!(out, "waited {time} for its setup on {name}"),
            Cause::Lag => write!(out, "waited {time} for the lag after the step before"),
            Cause::Closed if matches!(share.asset, Asset::Resource(_)) => {
                write!(out, "lost {time} while {name} was not available")
            }
            Cause::Closed => write!(out, "lost {time} while {name} was closed"),
            Cause::Down => write!(out, "lost {time} while {name} was down"),
            Cause::Machine => write!(out, "waited {time} for {name}{}", self.ahead(share)),
            Cause::Resource => {
                let machine = self.machine_of(share.operation).map_or("", |id| self.name(Asset::Machine(id)));
                write!(out, "waited {time} for {name} at {}{}", Text(machine), self.ahead(share))
            }
            Cause::Part => write!(out, "waited {time} for its part {other}"),
            Cause::Material => write!(out, "waited {time} for its material"),
            Cause::Load => write!(out, "waited {time} for {other} to join its load on {name}"),
            Cause::Stretch => write!(out, "waited {time} for an unbroken stretch on {name}, since it may not pause"),
            Cause::Held if planned.is_some_and(|planned| planned.frozen) => {
                write!(out, "waited {time} for its frozen start on {name}")
            }
            Cause::Held => write!(out, "was held back {time} while {name} was free"),
            Cause::Past => write!(out, "waited {time} before {}", instance.time_scale().moment(instance.now())),
        }
    }

    /// `, behind Urn and Vase`, or nothing.
    fn ahead(&self, share: &Share) -> impl Display {
        written(move |out| {
            let mut names = ArrayVec::<&str, { MOST_NAMED + 1 }>::new();
            let jobs = self.behind(share).filter_map(|operation| Some(self.instance().operation(operation)?.job()));
            for job in jobs {
                if !names.contains(&job.name()) {
                    names.push(job.name());
                }
                if names.is_full() {
                    names[MOST_NAMED] = "others";
                    break;
                }
            }
            names.iter().enumerate().try_for_each(|(index, name)| match index {
                0 => write!(out, ", behind {}", Text(name)),
                _ if index + 1 == names.len() => write!(out, " and {}", Text(name)),
                _ => write!(out, ", {}", Text(name)),
            })
        })
    }

    fn write_outcome(&self, out: &mut Formatter<'_>, job: Job<'_>) -> fmt::Result {
        let scale = self.instance().time_scale();
        write!(out, "{} ends at {}", Text(job.name()), scale.moment(self.plan.completion(job.id()).unwrap_or(0)))?;
        match self.plan.lateness(job.id()) {
            None => out.write_str(".")?,
            Some(0) => out.write_str(", just on time.")?,
            Some(late @ 1..) => write!(out, ", {} late.", length(self.instance(), late))?,
            Some(early) => write!(out, ", {} early.", length(self.instance(), -early))?,
        }
        let is_open = job.operations().any(|operation| operation.fixed().is_none());
        let earliest = scale.moment(self.earliest_ends[job.id().index()]);
        if is_open && self.is_late_alone(job.id()) {
            write!(out, "\nIt would be late even alone in the plant: it cannot end before {earliest}.")?;
        }
        Ok(())
    }

    fn write_totals(&self, out: &mut Formatter<'_>, job: JobId) -> fmt::Result {
        let mut totals = [0; HEADINGS.len()];
        self.shares(job).iter().for_each(|share| totals[heading(share.cause)] += share.ticks);
        write!(out, "\nFrom its release it takes {}", length(self.instance(), totals.iter().sum()))?;
        let spent = HEADINGS.iter().zip(totals).filter(|total| total.1 > 0);
        for (index, (heading, ticks)) in spent.enumerate() {
            write!(out, "{} {heading} {}", if index == 0 { ":" } else { "," }, length(self.instance(), ticks))?;
        }
        out.write_str(".")
    }

    fn write_late_jobs(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let jobs = self.instance().jobs().map(Job::id);
        let late = jobs.clone().filter_map(|job| self.plan.lateness(job).filter(|&ticks| ticks > 0));
        let total = length(self.instance(), late.clone().fold(0, Time::saturating_add));
        match (late.count(), jobs.len()) {
            (0, _) => return out.write_str("No job is late."),
            (1, 1) => write!(out, "The one job is late, by {total}")?,
            (1, all) => write!(out, "1 of {all} jobs is late, by {total}")?,
            (count, all) => write!(out, "{count} of {all} jobs are late, by {total} in all")?,
        }
        match jobs.filter(|&job| self.is_late_alone(job)).count() {
            0 => out.write_str("."),
            count => write!(out, "; {count} would be late even alone in the plant."),
        }
    }
}
