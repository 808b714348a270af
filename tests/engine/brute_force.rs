//! Every schedule of a tiny instance that can be on a front, found tick by tick without the engine.
//!
//! Setups and operations are put one at a time, in every order, on every machine and with all resources, each as early
//! as it fits. Where earliness costs, a job's last step is also tried at each later start up to the last due date.
//!
//! Under processes it guesses, and leaves the verdict to the checker: every start for a step that may overlap the one
//! before it, some later starts for one that may have to be held back, and every length for a load.

use std::collections::BTreeSet;

use shopfront::{Instance, Machine, Need, Operation, Placement, Plan, ResourceId, Time};

/// No schedule of the instances in these tests ends later.
const LAST_TICK: Time = 2000;

/// How much later than it could a step is tried that has a longest wait after it, or begins a load.
const LONGEST_HOLD: Time = 7;

type Span = (Time, Time);
/// A resource and an amount for each need.
type Team = Vec<(ResourceId, i64)>;

#[derive(Clone)]
struct Piece<'a> {
    operation: Operation<'a>,
    machine: Machine<'a>,
    is_setup: bool,
    span: Span,
    team: Team,
}

struct Search<'a> {
    instance: &'a Instance,
    latest_wait: Time,
    pieces: Vec<Piece<'a>>,
    visit: &'a mut dyn FnMut(&Plan),
    plan: Plan,
}

/// Fixed work must have an end.
pub fn schedules<'a>(instance: &'a Instance, waits: bool, visit: &'a mut dyn FnMut(&Plan)) {
    let latest_wait = instance.jobs().filter_map(|job| job.due()).filter(|_| waits).max().unwrap_or(0);
    let fixed = instance.operations().filter_map(|operation| {
        let fixed = operation.fixed()?;
        let machine = instance.machine(fixed.machine)?;
        let amounts = machine.needs().chain(operation.needs()).map(Need::amount);
        let team = operation.fixed_resources().iter().copied().zip(amounts).collect();
        Some(Piece { operation, machine, is_setup: false, span: (fixed.start, fixed.end.unwrap()), team })
    });
    Search { instance, latest_wait, pieces: fixed.collect(), visit, plan: Plan::new(instance).unwrap() }.extend();
}

/// Whether some of the schedules that are visited may be invalid.
pub fn guesses(instance: &Instance) -> bool {
    instance.operations().any(|operation| operation.lots() > 1) || instance.machines().any(|own| own.batch().is_some())
}

fn is_open(tick: Time, shifts: Option<(Time, &[Span])>, overtime: &[Span], downtime: &[Span]) -> bool {
    let within = |spans: &[Span]| spans.iter().any(|span| (span.0..span.1).contains(&tick));
    let on_shift = |(period, spans): (Time, &[Span])| {
        spans.iter().any(|span| (tick - span.0).rem_euclid(period) < span.1 - span.0)
    };
    (shifts.is_none_or(on_shift) || within(overtime)) && !within(downtime)
}

fn teams<'a>(needs: impl Iterator<Item = Need<'a>>) -> Vec<Team> {
    needs.fold(vec![Team::new()], |teams, need| {
        let joined = |team: Team| need.from().iter().map(move |&id| [&team[..], &[(id, need.amount())]].concat());
        teams.into_iter().flat_map(joined).collect()
    })
}

impl<'a> Search<'a> {
    fn piece_of(&self, operation: Operation<'_>) -> Option<&Piece<'a>> {
        self.pieces.iter().find(|piece| !piece.is_setup && piece.operation.id() == operation.id())
    }

    /// When the work of an operation that has been placed is handed on.
    fn handed_on(&self, operation: Operation<'_>) -> Option<Time> {
        Some(self.piece_of(operation)?.span.1 + operation.lag())
    }

    fn ready(&self, operation: Operation<'_>) -> Option<Time> {
        let job = operation.job();
        let mut ready = match operation.step().checked_sub(1) {
            Some(step) if job.operation(step)?.lots() > 1 => self.piece_of(job.operation(step)?)?.span.0,
            Some(step) => self.handed_on(job.operation(step)?)?,
            None => job.release(),
        };
        for &part in operation.after() {
            ready = ready.max(self.handed_on(self.instance.job(part)?.operations().next_back()?)?);
        }
        Some(ready.max(operation.release().unwrap_or(ready)))
    }

    fn extend(&mut self) {
        let open: Vec<_> = self.instance.operations().filter(|&step| self.handed_on(step).is_none()).collect();
        if open.is_empty() {
            return self.finish();
        }
        for operation in open {
            for &(machine, duration) in operation.durations() {
                self.try_on(operation, self.instance.machine(machine).unwrap(), duration);
            }
        }
    }

    /// Puts the operation on the machine, or first its setup.
    fn try_on(&mut self, operation: Operation<'a>, machine: Machine<'a>, duration: Time) {
        let queue: Vec<_> =
            self.pieces.iter().filter(|piece| piece.machine.id() == machine.id() && !machine.is_unlimited()).collect();
        let free = queue.iter().map(|piece| piece.span.1).fold(self.instance.now(), Time::max);
        let set_up_for = queue.last().filter(|piece| piece.is_setup).map(|piece| piece.operation.id());
        let is_begun = self.pieces.iter().any(|piece| piece.operation.id() == operation.id());
        if set_up_for != is_begun.then_some(operation.id()) {
            return;
        }
        let family_of = |piece: &&Piece<'a>| piece.operation.job().family();
        let (fixed, planned): (Vec<_>, Vec<_>) = queue.iter().partition(|piece| piece.operation.fixed().is_some());
        let present = planned.iter().rev().find_map(family_of).or(machine.initial_family());
        let present = present.or(fixed.iter().rev().find_map(family_of));
        let is_due = |setup: &(&str, &str, Time)| (Some(setup.0), Some(setup.1)) == (present, operation.job().family());
        let setup = machine.setups().find(is_due).map_or(0, |setup| setup.2);
        let mut piece = Piece { operation, machine, is_setup: setup > 0 && !is_begun, span: (0, 0), team: Team::new() };
        let runs_loads = machine.batch().is_some() && duration > 0;
        let load = planned.last().map(|last| last.span).filter(|_| runs_loads && set_up_for.is_none());
        if let Some(span) = load.filter(|span| self.ready(operation).is_some_and(|ready| ready <= span.0)) {
            self.pieces.push(Piece { span, is_setup: false, ..piece.clone() });
            self.extend();
            self.pieces.pop();
        }
        if piece.is_setup {
            for team in teams(machine.setup_needs()) {
                piece.team = team;
                self.put(&piece, free, setup);
            }
        } else if let Some(ready) = self.ready(operation) {
            let job = operation.job();
            let is_last = operation.step() + 1 == job.operations().len();
            let overlapped = operation.step().checked_sub(1).and_then(|step| self.handed_on(job.operation(step)?));
            let mut latest = overlapped.unwrap_or(0).max(if is_last { self.latest_wait } else { 0 });
            if runs_loads || (operation.max_wait().is_some() && !is_last) {
                latest = latest.max(ready).max(free) + LONGEST_HOLD;
            }
            let others = self.instance.operations().filter(|&other| runs_loads && self.piece_of(other).is_none());
            let longer =
                others.flat_map(|other| other.durations()).filter(|own| own.0 == machine.id() && own.1 > duration);
            let lengths: BTreeSet<_> = longer.map(|own| own.1).chain([duration]).collect();
            for team in teams(machine.needs().chain(operation.needs())) {
                piece.team = team;
                for &length in &lengths {
                    let mut from = ready.max(free);
                    while let Some(start) = self.put(&piece, from, length).filter(|&start| start < latest) {
                        from = start + 1;
                    }
                }
            }
        }
    }

    /// Goes on with the piece at its first start from `from` on, which it returns.
    fn put(&mut self, piece: &Piece<'a>, from: Time, duration: Time) -> Option<Time> {
        let span = (from..from + LAST_TICK / 10).find_map(|start| self.fit(piece, start, duration))?;
        self.pieces.push(Piece { span, ..piece.clone() });
        self.extend();
        self.pieces.pop();
        Some(span.0)
    }

    fn fit(&self, piece: &Piece<'_>, start: Time, duration: Time) -> Option<Span> {
        if duration == 0 {
            return Some((start, start));
        }
        let machine = piece.machine;
        let resources = piece.team.iter().map(|member| self.instance.resource(member.0).unwrap());
        let works = |&tick: &Time| {
            is_open(tick, machine.shifts(), machine.overtime(), machine.downtime())
                && resources.clone().all(|own| is_open(tick, own.shifts(), own.overtime(), own.downtime()))
        };
        let end = 1 + (start..LAST_TICK).take_while(|_| works(&start)).filter(works).nth(duration as usize - 1)?;
        let has_room = |tick: Time| {
            let running = self.pieces.iter().filter(|other| (other.span.0..other.span.1).contains(&tick));
            let members = running.chain([piece]).flat_map(|other| &other.team);
            resources.clone().all(|own| {
                members.clone().filter(|member| member.0 == own.id()).map(|member| member.1).sum::<i64>()
                    <= own.capacity()
            })
        };
        let may_run = piece.is_setup || piece.operation.is_pausable() || end - start == duration;
        (may_run && (start..end).all(has_room)).then_some((start, end))
    }

    fn finish(&mut self) {
        self.plan.clear();
        let resources = |piece: &Piece<'_>| piece.team.iter().map(|member| member.0).collect::<Vec<_>>();
        for piece in self.pieces.iter().filter(|piece| !piece.is_setup) {
            let placement = Placement::new(piece.operation.id(), piece.machine.id(), piece.span.0, piece.span.1);
            self.plan.place(placement, &resources(piece)).unwrap();
        }
        for piece in self.pieces.iter().filter(|piece| piece.is_setup) {
            self.plan.place_setup(piece.operation.id(), piece.span.0, piece.span.1, &resources(piece)).unwrap();
        }
        (self.visit)(&self.plan);
    }
}
