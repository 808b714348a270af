//! Routes in files that number their machines, some from 0 and some from 1.

use alloc::vec::Vec;
use core::fmt;

use super::lines::{Lines, duration, numbers, words};
use crate::error::{ensure, error};
use crate::io::numbered::{admit, admit_routes, empty_shop};
use crate::model::{InstanceBuilder, JobId, MAX_OPERATIONS, MachineId, Shop, Time};
use crate::{Result, fallible};

/// A job's steps as `(machine number, duration)`.
pub(super) type Route = Vec<(Time, Time)>;

/// Finds out from what a file counts its machines.
pub(super) struct Numbering {
    machines: Time,
    /// Known once the machine 0 or the machine `machines` has been met.
    first: Option<Time>,
    /// What the layout prescribes.
    usual: Time,
}

impl Numbering {
    pub fn new(machines: usize, usual: Time) -> Self {
        Self { machines: machines as Time, first: None, usual }
    }

    pub fn admit(&mut self, number: Time) -> Result<Time> {
        if number == 0 || number == self.machines {
            self.first.get_or_insert(number.min(1));
        }
        let first = self.first.unwrap_or(self.usual);
        let last = first + self.machines - 1;
        ensure!((first..=last).contains(&number), InvalidInstance, "machine {number} is not one of {first} to {last}");
        Ok(number)
    }

    /// The machine that an admitted number means, once all have been met.
    pub fn id(&self, number: Time) -> MachineId {
        MachineId::new((number - self.first.unwrap_or(self.usual)) as usize)
    }

    /// A count, and so many pairs of a machine number and a time, for the operation called `name`.
    pub fn read_choices(
        &mut self,
        next: &mut dyn FnMut() -> Result<Time>,
        name: impl fmt::Display,
    ) -> Result<Vec<(Time, Time)>> {
        let mut pairs: Vec<(Time, Time)> = Vec::new();
        for _ in 0..admit("machines for one step", next()?, self.machines as usize)? {
            let machine = self.admit(next()?)?;
            ensure!(
                pairs.iter().all(|pair| pair.0 != machine),
                InvalidInstance,
                "{name} lists machine {machine} twice"
            );
            fallible::push(&mut pairs, (machine, duration(next()?)?))?;
        }
        Ok(pairs)
    }

    /// An operation's choices as the builder takes them, once all machines have been met.
    pub fn durations(&self, choices: &[(Time, Time)]) -> Vec<(MachineId, Time)> {
        choices.iter().map(|&(machine, time)| (self.id(machine), time)).collect()
    }

    /// A line for each job, with a machine and a time for each step.
    pub fn read_pairs(&mut self, lines: &mut Lines, jobs: usize) -> Result<Vec<Route>> {
        lines.each("job", jobs, |lines, job| {
            let row = lines.row(format_args!("the machines and times of {job}"), 2 * self.machines as usize)?;
            for pair in row.chunks(2) {
                self.admit(pair[0]).and(duration(pair[1])).map_err(|error| error.at(job))?;
            }
            fallible::collect(row.chunks(2).map(|pair| (pair[0], pair[1])))
        })
    }

    /// Like [`read_pairs`](Self::read_pairs), for routes of any length if they are closed by `-1 -1`. Routes that
    /// are not closed must be uneven throughout, since one short line among full ones has lost some numbers.
    pub fn read_routes(&mut self, lines: &mut Lines, jobs: usize) -> Result<Vec<Route>> {
        let mut ahead = lines.clone();
        let rows = (0..jobs).map_while(|_| ahead.line("a route").ok());
        let is_uneven = |row: &&str| row.ends_with("-1") || words(row).count() != 2 * self.machines as usize;
        let is_closed = lines.peek().is_some_and(|row| row.ends_with("-1"));
        if !is_closed && rows.filter(is_uneven).count() <= (jobs / 2).max(1) {
            admit_routes(jobs, self.machines as usize, self.machines as usize)?;
            return self.read_pairs(lines, jobs);
        }
        lines.doubt(!is_closed);
        let mut operations = 0;
        lines.each("job", jobs, |lines, job| {
            let row = numbers(words(lines.line(format_args!("the machines and times of {job}"))?))
                .map_err(|error| error.at(job))?;
            let pairs = row.strip_suffix(&[-1, -1]).filter(|_| is_closed).or((!is_closed).then_some(&row[..]));
            let pairs = pairs
                .ok_or_else(|| error!(Syntax, "the route of {job} is not closed by -1 -1, as the first one is"))?;
            ensure!(
                !pairs.is_empty() && pairs.len() % 2 == 0,
                Syntax,
                "expected pairs of a machine and a time for {job}, but found {} numbers",
                pairs.len()
            );
            operations = admit("operations", operations + pairs.len() / 2, MAX_OPERATIONS)?;
            for pair in pairs.chunks(2) {
                self.admit(pair[0]).and(duration(pair[1])).map_err(|error| error.at(job))?;
            }
            if is_closed {
                lines.accept();
            }
            fallible::collect(pairs.chunks(2).map(|pair| (pair[0], pair[1])))
        })
    }

    /// A flow shop if every job takes the machines in their order, and a job shop otherwise.
    pub fn build(&self, routes: &[Route]) -> Result<InstanceBuilder> {
        let in_line = |route: &Route| {
            route.len() as Time == self.machines
                && route.iter().enumerate().all(|(step, pair)| self.id(pair.0).index() == step)
        };
        let shop = if routes.iter().all(in_line) { Shop::Flow } else { Shop::Job };
        let mut builder = empty_shop(Some(shop), routes.len(), self.machines as usize)?;
        for (job, route) in routes.iter().enumerate() {
            for &(machine, time) in route {
                builder.add_operation(JobId::new(job), &[(self.id(machine), time)])?;
            }
        }
        Ok(builder)
    }
}
