//! Why a machine that is free has not yet begun its next turn.

use alloc::vec::Vec;

use super::Scene;
use super::bookings::{holdings, team};
use super::profiles::Shortage;
use super::queues::Turn;
use super::share::{Asset, Cause, Shares};
use crate::model::{OperationId, ResourceId, Time};
use crate::sort::Sort;
use crate::{Result, fallible};

/// After so many stretches that are too short for work which may not pause, the rest are taken to be so too.
const MOST_STRETCHES: usize = 64;

/// What is to start at the end of a wait: a setup that needs resources, or else the work.
#[derive(Clone, Copy)]
struct Awaited<'a> {
    turn: &'a Turn,
    operation: OperationId,
    is_setup: bool,
    team: &'a [ResourceId],
    ticks: Time,
}

impl Scene<'_> {
    /// Splits the time from `from` to the start of `turn`. Returns the last shortage in it.
    pub(super) fn split_gap(&self, turn: &Turn, mut from: Time, shares: &mut Shares) -> Result<Option<Shortage>> {
        let operation = turn.operation;
        let machine = Asset::Machine(turn.machine);
        let mut last = None;
        if let Some((operation, setup)) = turn.setup {
            let setters = team(self.plan, operation, true);
            let mut span = (setup.start, setup.end);
            if setters.is_empty() {
                // Wherever the plan draws it, it could be done first, and holds the job up no longer than that.
                span = (turn.free, self.calendars.of(machine).finish(turn.free, setup.ticks).unwrap_or(setup.end));
            } else {
                let awaited = Awaited { turn, operation, is_setup: true, team: setters, ticks: setup.ticks };
                last = self.split_wait(awaited, (from, setup.start), shares)?;
                last = last.map(|shortage| Shortage { end: setup.end, ..shortage });
            }
            span.0 = span.0.max(from);
            let ticks = self.calendars.sift(turn.machine, setters, span, shares)?;
            shares.add(Cause::Setup, machine, span, ticks)?;
            from = from.max(span.1);
        }
        let team = team(self.plan, operation, false);
        let work = Awaited { turn, operation, is_setup: false, team, ticks: turn.duration };
        Ok(self.split_wait(work, (from, turn.start), shares)?.or(last))
    }

    /// A resource that is free for too short a time to be of use counts as taken.
    fn split_wait(&self, awaited: Awaited<'_>, span: (Time, Time), shares: &mut Shares) -> Result<Option<Shortage>> {
        let machine = awaited.turn.machine;
        let (mut from, until) = span;
        if !awaited.is_setup && from < awaited.turn.ready {
            let span = (from, until.min(awaited.turn.ready));
            let ticks = self.calendars.sift(machine, &[], span, shares)?;
            shares.add(Cause::Load, Asset::Machine(machine), span, ticks)?;
            from = awaited.turn.ready;
        }
        if from >= until {
            return Ok(None);
        }
        let mut running: Option<Shortage> = None;
        for mut shortage in self.shortages(awaited, (from, until))? {
            if shortage.end <= from {
                continue;
            }
            let lull = (from, shortage.start);
            let needed = awaited.ticks;
            let is_of_use = lull.1 - lull.0 >= needed && self.calendars.open(machine, awaited.team, lull)? >= needed;
            match running {
                Some(earlier) if !is_of_use && earlier.resource == shortage.resource => shortage.start = earlier.start,
                _ => {
                    self.add_shortage(awaited, running, shares)?;
                    if is_of_use {
                        self.add_lull(awaited, lull, shares)?;
                    } else {
                        shortage.start = from;
                    }
                }
            }
            from = shortage.end;
            running = Some(shortage);
        }
        self.add_shortage(awaited, running, shares)?;
        self.add_lull(awaited, (from, until), shares)?;
        Ok(running)
    }

    /// When any of its resources has too little left for it, by start.
    fn shortages(&self, awaited: Awaited<'_>, span: (Time, Time)) -> Result<Vec<Shortage>> {
        let held = holdings(self.plan, awaited.operation, awaited.is_setup).filter(|_| awaited.ticks > 0);
        let mut shortages = fallible::collect(held.clone().flat_map(|(resource, _)| {
            let amount: i64 = held.clone().filter(|own| own.0 == resource).map(|own| own.1).sum();
            let capacity = self.instance.resource(resource).map_or(0, |resource| resource.capacity());
            self.profiles.shortages(resource, capacity - amount, span)
        }))?;
        shortages.sort_on(|shortage| (shortage.start, shortage.end, shortage.resource));
        Ok(shortages)
    }

    fn add_shortage(&self, awaited: Awaited<'_>, shortage: Option<Shortage>, shares: &mut Shares) -> Result<()> {
        let Some(Shortage { start, end, resource, .. }) = shortage else { return Ok(()) };
        let span = (start, end);
        let ticks = self.calendars.sift(awaited.turn.machine, awaited.team, span, shares)?;
        shares.add(Cause::Resource, Asset::Resource(resource), span, ticks)
    }

    /// Splits a span in which nothing that it needs is taken.
    fn add_lull(&self, awaited: Awaited<'_>, span: (Time, Time), shares: &mut Shares) -> Result<()> {
        let machine = awaited.turn.machine;
        let mut ticks = self.calendars.sift(machine, awaited.team, span, shares)?;
        if ticks > 0 && !awaited.is_setup && !awaited.turn.is_pausable {
            let too_short = (span.0, self.first_stretch(awaited, span)?);
            let lost = self.calendars.open(machine, awaited.team, too_short)?;
            shares.add(Cause::Stretch, Asset::Machine(machine), too_short, lost)?;
            ticks -= lost;
        }
        shares.add(Cause::Held, Asset::Machine(machine), span, ticks)
    }

    /// The first time in `span` from which the work could have run unbroken, or else the span's end.
    fn first_stretch(&self, awaited: Awaited<'_>, (from, until): (Time, Time)) -> Result<Time> {
        let hours = self.calendars.joint(awaited.turn.machine, awaited.team);
        let mut start = from;
        for _ in 0..MOST_STRETCHES {
            // An unbroken run that began sooner than this would have ended sooner.
            match hours.finish(start, awaited.ticks)?.map(|end| end - awaited.ticks) {
                Some(next) if next == start => return Ok(start),
                Some(next) if next < until => start = next,
                _ => break,
            }
        }
        Ok(until)
    }
}
