//! Weeks played at random through the command, against a plain record of what really ran.

use std::collections::BTreeMap;

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::Value;

use crate::desk::Desk;

const WEEKS: u8 = 6;
const DAYS: usize = 5;
const MACHINES: [&str; 4] = ["Saw", "Mill", "Lathe", "Mill | Lathe"];
/// Minutes in a day. All times here are minutes since the start of March.
const DAY: i64 = 1_440;

/// An order's name and a step's number.
type Key = (String, u32);

/// Where and when a step is planned, or really ran.
#[derive(Clone, Debug, PartialEq)]
struct Run {
    machine: String,
    start: i64,
    end: i64,
}

struct Week {
    desk: Desk,
    random: TestRng,
    /// The order list: each step's machines and minutes.
    export: BTreeMap<Key, (&'static str, i64)>,
    begun: BTreeMap<Key, Run>,
    orders: usize,
}

fn date(minutes: i64) -> String {
    format!("2026-03-{:02}T{:02}:{:02}", minutes / DAY + 1, minutes % DAY / 60, minutes % 60)
}

fn minutes(date: &str) -> i64 {
    let number = |from: usize| date[from..from + 2].parse::<i64>().unwrap();
    (number(8) - 1) * DAY + number(11) * 60 + number(14)
}

impl Week {
    fn below(&mut self, bound: usize) -> usize {
        self.random.next_u32() as usize % bound
    }

    fn add_step(&mut self, key: Key) {
        let length = [60, 120, 240, 360, 90, 45][self.below(6)];
        let machines = MACHINES[self.below(MACHINES.len())];
        self.export.entry(key).or_insert((machines, length));
    }

    fn add_order(&mut self) {
        self.orders += 1;
        for step in 1..=2 + self.below(2) as u32 {
            self.add_step((format!("WO-{}", self.orders), 10 * step));
        }
    }

    /// Finished steps are dropped from the front of their orders, an order is cancelled, and others come or grow.
    fn change_export(&mut self, now: i64) {
        for order in 1..=self.orders {
            let name = format!("WO-{order}");
            let last_begun = self.begun.keys().filter(|key| key.0 == name).map(|key| key.1).max().unwrap_or(0);
            match self.below(8) {
                0..3 => {
                    self.export.retain(|key, _| key.0 != name || self.begun.get(key).is_none_or(|run| run.end > now))
                }
                3 if last_begun == 0 => self.export.retain(|key, _| key.0 != name),
                4 => self.add_step((name, last_begun + 5)),
                _ => {}
            }
        }
        self.add_order();
    }

    /// In hours or in minutes. `stuck` is reported as not begun.
    fn write_export(&mut self, stuck: Option<&Key>) {
        let (unit, size) = [("Hours", 60.0), ("Minutes", 1.0)][self.below(2)];
        let rows = self.export.iter().map(|(key, &(machines, length))| {
            let status = if Some(key) == stuck { "not started" } else { "" };
            format!("{},{},{machines},{},{status}\n", key.0, key.1, length as f64 / size)
        });
        self.desk.write("orders.csv", format!("Order,Op,Machine,{unit},Status\n{}", rows.collect::<String>()));
    }

    fn solve(&self, file: &str) -> BTreeMap<Key, Run> {
        let flags = "--shop job --evaluations 100 --threads 1 --pick 1 -o plan.json -o list.csv -o list.xlsx";
        self.desk.run(&format!("solve {file} {flags}"));
        let list = self.desk.read("list.csv");
        let rows: Vec<Vec<_>> = list.lines().map(|line| line.split(',').collect()).collect();
        let booking = |row: &Vec<&str>| {
            let cell = |header: &str| row[rows[0].iter().position(|known| *known == header).unwrap()];
            let run = Run { machine: cell("Machine").into(), start: minutes(cell("Start")), end: minutes(cell("End")) };
            ((cell("Job").into(), cell("Operation id").parse().unwrap()), run)
        };
        rows[1..].iter().map(booking).collect()
    }

    /// The shop follows `plan` until `now`, except that one step may not get going.
    fn work(&mut self, plan: &BTreeMap<Key, Run>, now: i64) -> Option<Key> {
        let due: Vec<_> = plan.iter().filter(|(key, run)| run.start < now && !self.begun.contains_key(*key)).collect();
        let stuck = due.get(self.below(2 * due.len() + 1)).map(|entry| entry.0.clone());
        let waits = |key: &Key| stuck.as_ref().is_some_and(|stuck| stuck.0 == key.0 && stuck.1 <= key.1);
        self.begun.extend(due.into_iter().filter(|entry| !waits(entry.0)).map(|(key, run)| (key.clone(), run.clone())));
        stuck
    }
}

/// The fixed work of an instance. What is still running ends at `i64::MAX`.
fn fixed(instance: &Value) -> BTreeMap<Key, Run> {
    let unit = if instance["time_unit"] == "hour" { 60 } else { 1 };
    let ticks = instance["ticks_per_unit"].as_i64().unwrap_or(1);
    let moment = |time: &Value| Some(minutes(instance["origin"].as_str()?) + time.as_i64()? * unit / ticks);
    let mut fixed = BTreeMap::new();
    for job in instance["jobs"].as_array().unwrap() {
        for operation in job["operations"].as_array().unwrap().iter().filter(|it| it["fixed"].is_object()) {
            let at = &operation["fixed"];
            let key = (job["name"].as_str().unwrap().into(), operation["id"].as_str().unwrap().parse().unwrap());
            let machine = at["machine"].as_str().unwrap().into();
            fixed.insert(
                key,
                Run { machine, start: moment(&at["start"]).unwrap(), end: moment(&at["end"]).unwrap_or(i64::MAX) },
            );
        }
    }
    fixed
}

#[test]
fn nothing_that_has_not_begun_is_fixed_and_nothing_that_has_is_lost() {
    let mut compared = 0;
    for seed in 1..=WEEKS {
        let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
        let mut week = Week { desk: Desk::new(), random, export: BTreeMap::new(), begun: BTreeMap::new(), orders: 0 };
        (0..5).for_each(|_| week.add_order());
        week.write_export(None);
        let mut now = 2 * DAY - 360;
        let mut plan = week.solve(&format!("orders.csv --origin {}", date(now)));
        for day in 0..DAYS {
            now += 20 * (1 + week.below(18) as i64);
            let stuck = week.work(&plan, now);
            week.change_export(now);
            week.write_export(stuck.as_ref());
            let origin = date([0, DAY, now - now % 60][week.below(3)]);
            let old = ["plan.json", "list.csv", "list.xlsx"][week.below(3)];
            let later = ["later.json", "later.xlsx"][week.below(2)];
            let replan = format!("replan orders.csv {old} --shop job --origin {origin} --now {}", date(now));
            week.desk.run(&format!("{replan} -o {later} -o fixed.json"));

            let mut expected = week.begun.clone();
            expected.retain(|key, _| week.export.contains_key(key));
            expected.values_mut().filter(|run| run.end > now).for_each(|run| run.end = i64::MAX);
            let export = week.desk.read("orders.csv");
            assert_eq!(fixed(&week.desk.json("fixed.json")), expected, "seed {seed}, day {day}: {replan}\n{export}");
            compared += expected.len();
            plan = week.solve(later);
        }
    }
    assert!(compared > usize::from(WEEKS) * DAYS);
}
