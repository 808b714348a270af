//! Weeks of daily replanning, played at random against a plain record of what really ran.
//!
//! Each time the instance is built anew, as from an ERP's export: orders come and go, steps are dropped and put in, and
//! the unit and the origin change.

use shopfront::io::json::{ResultReader, write_plan};
use shopfront::{Instance, InstanceBuilder, MachineId, Plan, Progress, Replanning, Time, TimeUnit, WorkStatus};

use crate::dice::Dice;
use crate::solved;

const MACHINES: usize = 3;
const HOUR: Time = 60;
const DAY: Time = 24 * HOUR;

/// All times of the record are minutes from the week's start.
struct Step {
    id: usize,
    machine: usize,
    minutes: Time,
    ran: Option<(Time, Time)>,
}

struct Order {
    name: String,
    steps: Vec<Step>,
}

/// The minute of tick 0, and the minutes in a tick.
#[derive(Clone, Copy)]
struct Scale {
    origin: Time,
    tick: Time,
}

struct Week {
    dice: Dice,
    now: Time,
    orders: Vec<Order>,
    names_given: usize,
    /// Whether the shop departs from the plan, and then reports on every step.
    is_reporting: bool,
}

impl Week {
    fn new_step(&mut self) -> Step {
        self.names_given += 1;
        let minutes = (1 + self.dice.below(5) as Time) * HOUR + if self.dice.one_in(12) { HOUR / 2 } else { 0 };
        Step { id: self.names_given, machine: self.dice.below(MACHINES), minutes, ran: None }
    }

    fn change_the_order_book(&mut self) {
        let now = self.now;
        if !self.orders.is_empty() && self.dice.one_in(3) {
            self.orders.remove(self.dice.below(self.orders.len()));
        }
        for index in 0..self.orders.len() {
            let step = self.new_step();
            let steps = &mut self.orders[index].steps;
            if self.dice.one_in(2) {
                steps.retain(|step| step.ran.is_none_or(|(_, end)| end > now));
            }
            let begun = steps.iter().filter(|step| step.ran.is_some()).count();
            let place = begun + self.dice.below(steps.len() - begun + 1);
            match self.dice.below(6) {
                0 => steps.insert(place, step),
                1 if place < steps.len() => drop(steps.remove(place)),
                _ => {}
            }
        }
        self.orders.retain(|order| !order.steps.is_empty());
        while self.orders.len() < 4 || self.dice.one_in(3) {
            let steps = Vec::from_iter((0..1 + self.dice.below(3)).map(|_| self.new_step()));
            let order = Order { name: format!("PO-{}", self.names_given), steps };
            self.orders.insert(self.dice.below(self.orders.len() + 1), order);
        }
    }

    fn steps(&self) -> impl Iterator<Item = &Step> {
        self.orders.iter().flat_map(|order| &order.steps)
    }

    /// The operations are in the order of [`steps`](Self::steps).
    fn export(&mut self) -> (Instance, Scale) {
        let coarsest = if self.steps().all(|step| step.minutes % HOUR == 0) { HOUR } else { HOUR / 2 };
        let tick = [coarsest, coarsest, 6, 1][self.dice.below(4)];
        let scale = Scale { origin: (self.now / DAY - self.dice.below(2) as Time) * DAY, tick };
        let mut builder = InstanceBuilder::new();
        builder.set_shop(shopfront::Shop::Job);
        builder.set_time_unit(if tick == 1 { TimeUnit::Minute } else { TimeUnit::Hour });
        builder.set_ticks_per_unit(if tick == 1 { 1 } else { HOUR / tick }).unwrap();
        builder.set_origin(scale.origin * 60).unwrap();
        (0..MACHINES).for_each(|machine| _ = builder.add_machine(&format!("M{machine}")).unwrap());
        for order in &self.orders {
            let job = builder.add_job(&order.name).unwrap();
            for step in &order.steps {
                let operation =
                    builder.add_operation(job, &[(MachineId::new(step.machine), step.minutes / tick)]).unwrap();
                builder.set_external_id(operation, &step.id.to_string()).unwrap();
            }
        }
        (builder.finish().unwrap(), scale)
    }

    /// Each step's status, and at random such of its times as fall on a tick.
    fn news(&mut self, instance: &Instance, scale: Scale) -> Replanning {
        let now = self.now;
        let mut news = Replanning::new((now - scale.origin) / scale.tick);
        let records = Vec::from_iter(self.steps().map(|step| step.ran));
        for (operation, ran) in instance.operations().zip(records).filter(|_| self.is_reporting) {
            let mut tell =
                |minutes: Time| (self.dice.one_in(2) && minutes % scale.tick == 0).then_some(minutes / scale.tick);
            let mut progress = Progress::default();
            progress.status = Some(WorkStatus::NotStarted);
            if let Some((start, end)) = ran {
                progress.status = Some(if end <= now { WorkStatus::Done } else { WorkStatus::Running });
                progress.start = tell(start - scale.origin);
                progress.end = tell(end - scale.origin).filter(|_| end <= now);
                progress.remaining = tell(end - now).filter(|_| end > now);
            }
            news.report(operation.id(), progress).unwrap();
        }
        news
    }

    /// Works through the plan's queues for some hours.
    fn work(&mut self, plan: &Plan, scale: Scale) {
        let mut free = [self.now; MACHINES];
        self.steps().for_each(|step| free[step.machine] = free[step.machine].max(step.ran.map_or(0, |ran| ran.1)));
        self.now += (1 + self.dice.below(9) as Time) * HOUR;
        let mut placements = plan.placements().to_vec();
        placements.sort_by_key(|at| at.start);
        for at in placements {
            let operation = plan.instance().operation(at.operation).unwrap();
            let steps = &mut self.orders[operation.job().id().index()].steps;
            let ready =
                operation.step().checked_sub(1).map_or(0, |before| steps[before].ran.map_or(self.now, |ran| ran.1));
            let step = &mut steps[operation.step()];
            if step.ran.is_none() {
                let [delay, excess] =
                    [(); 2].map(|()| if self.is_reporting { self.dice.below(4) as Time * 30 } else { 30 });
                let start = (scale.origin + at.start * scale.tick + if self.is_reporting { delay } else { 0 })
                    .max(ready)
                    .max(free[step.machine]);
                free[step.machine] = start + step.minutes + excess - 30;
                step.ran = (start < self.now).then_some((start, free[step.machine]));
            }
        }
    }
}

/// The plan as it comes back from its file.
fn stored(plan: &Plan, instance: &Instance) -> Plan {
    let mut file = Vec::new();
    write_plan(plan, &mut file).unwrap();
    let mut reader = ResultReader::from_bytes(&file).unwrap();
    reader.next_earlier_schedule(instance).unwrap().unwrap().plan.matched_to(instance).unwrap()
}

#[test]
fn nothing_that_has_not_begun_is_ever_fixed_and_nothing_that_has_is_lost() {
    let mut running = 0;
    for seed in 0..200 {
        let mut week =
            Week { dice: Dice(seed), now: 0, orders: Vec::new(), names_given: 0, is_reporting: seed % 2 == 1 };
        let mut handed_out: Option<Plan> = None;
        for round in 0..7 {
            week.change_the_order_book();
            let (export, scale) = week.export();
            let old = match handed_out {
                Some(plan) if week.dice.one_in(2) => stored(&plan, &export),
                Some(plan) => plan,
                None => Plan::new(&export).unwrap(),
            };
            let later = export.replan_with(&old, &week.news(&export, scale));
            let later = later.unwrap_or_else(|error| panic!("seed {seed}, round {round}: {error}")).instance;
            let plan = solved(&later, "flowtime", 1).plan(0).unwrap().matched_to(&later).unwrap();
            plan.check().unwrap();
            for (operation, step) in later.operations().zip(week.steps()) {
                let place = format!("seed {seed}, round {round}, step {}", step.id);
                assert_eq!(operation.fixed().is_some(), step.ran.is_some(), "{place}");
                let Some((start, end)) = step.ran else { continue };
                let at = plan.placement(operation.id()).unwrap();
                assert_eq!(at.end > later.now(), end > week.now, "{place}");
                assert!(week.is_reporting || (scale.origin + at.start * scale.tick - start).abs() < HOUR, "{place}");
                running += usize::from(end > week.now);
            }
            week.work(&plan, scale);
            handed_out = Some(plan);
        }
    }
    assert!(running > 500, "only {running} steps were running");
}
