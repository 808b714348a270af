//! Tiny plants that mix all rules at random, planned tick by tick.

use serde_json::{Value, json};

use crate::dice::Dice;
use crate::{instance, plan};

const HORIZON: usize = 2_000;
const CAPACITY: i64 = 2;
const OWNERS: [&str; 6] = ["M0", "M1", "M2", "R0", "R1", "R2"];
const FAMILIES: [&str; 2] = ["red", "blue"];

impl Dice {
    /// Up to `most` needs, each with the resource that will serve it.
    fn needs(&mut self, most: usize) -> Vec<(Value, usize)> {
        let need = |dice: &mut Self| {
            let chosen = dice.below(3);
            (json!({"from": [OWNERS[3 + (chosen + 1) % 3], OWNERS[3 + chosen]]}), 3 + chosen)
        };
        (0..self.below(most + 1)).map(|_| need(self)).collect()
    }
}

/// When each machine and resource is open, and how much of it is held.
struct Ticks {
    open: Vec<Vec<bool>>,
    held: Vec<Vec<i64>>,
}

impl Ticks {
    /// Books the first span from `ready` on that has `ticks` open ticks and room on the resources.
    fn book(&mut self, machine: usize, needs: &[(Value, usize)], ready: usize, ticks: usize) -> Value {
        let is_open = |tick: &usize| self.open[machine][*tick] && needs.iter().all(|need| self.open[need.1][*tick]);
        let amount = |resource| needs.iter().filter(|need| need.1 == resource).count() as i64;
        let has_room = |tick: usize| needs.iter().all(|need| self.held[need.1][tick] + amount(need.1) <= CAPACITY);
        let spans =
            (ready..).filter(is_open).map(|start| (start, (start..).filter(is_open).nth(ticks - 1).unwrap() + 1));
        let (start, end) = { spans }.find(|&(start, end)| (start..end).all(has_room)).unwrap();
        needs.iter().for_each(|need| self.held[need.1][start..end].iter_mut().for_each(|held| *held += 1));
        json!({"start": start, "end": end, "resources": Vec::from_iter(needs.iter().map(|need| OWNERS[need.1]))})
    }
}

/// Every period divides 12 and is open at its first tick, so all calendars meet.
fn owner(dice: &mut Dice, name: &str) -> (Value, Vec<bool>) {
    let period = [4, 6, 12][dice.below(3)];
    let shifts = [[0, 1 + dice.below(period)], dice.span(period, period)];
    let overtime = dice.span(40, 10);
    let downtime = dice.span(40, 5);
    let is_open = |tick: usize| {
        let on_shift = shifts.iter().any(|&[start, end]| (tick + period - start) % period < end - start);
        (on_shift || (overtime[0]..overtime[1]).contains(&tick)) && !(downtime[0]..downtime[1]).contains(&tick)
    };
    let owner = json!({"name": name, "shifts": {"period": period, "open": shifts}, "overtime": [overtime], "downtime": [downtime]});
    (owner, (0..HORIZON).map(is_open).collect())
}

fn listed(needs: &[(Value, usize)]) -> Value {
    needs.iter().map(|need| need.0.clone()).collect()
}

/// A plant, the rows of a valid plan, and its overrun.
fn planned(dice: &mut Dice) -> (Value, Vec<Value>, i64) {
    let (mut owners, open): (Vec<_>, Vec<_>) = OWNERS.iter().map(|name| owner(dice, name)).unzip();
    let mut ticks = Ticks { open, held: vec![vec![0; HORIZON]; OWNERS.len()] };
    let needs = [(); 3].map(|()| [dice.needs(1), dice.needs(2)]);
    for machine in 0..3 {
        owners[machine]["needs"] = listed(&needs[machine][0]);
        owners[machine]["setup_needs"] = listed(&needs[machine][1]);
        owners[machine]["setups"] = json!({"red": {"blue": 3}, "blue": {"red": 3}});
        owners[3 + machine]["capacity"] = json!(CAPACITY);
    }
    let mut machines = [(0, None); 3];
    let mut handed_on: Vec<usize> = Vec::new();
    let mut jobs = Vec::new();
    let mut rows = Vec::new();
    let mut overrun = 0;
    for job in 0..4 {
        let family = FAMILIES[dice.below(2)];
        let mut operations = Vec::new();
        let mut ready = 0;
        for step in 1..=1 + dice.below(3) {
            let machine = dice.below(3);
            let [duration, lag, release, deadline] = [1 + dice.below(4), dice.below(3), dice.below(20), dice.below(90)];
            let own = dice.needs(1);
            let parts = Vec::from_iter((0..job).filter(|_| dice.below(4) == 0));
            ready = parts.iter().map(|&part| handed_on[part]).fold(ready.max(release), usize::max);
            let (free, present) = machines[machine];
            let setup =
                present.filter(|&present| present != family).map(|_| ticks.book(machine, &needs[machine][1], free, 3));
            let free = setup.as_ref().map_or(free, |setup| setup["end"].as_u64().unwrap() as usize);
            let mut row = ticks.book(machine, &[&needs[machine][0][..], &own].concat(), ready.max(free), duration);
            let end = row["end"].as_u64().unwrap() as usize;
            row["job"] = json!(format!("J{job}"));
            row["step"] = json!(step);
            row["machine"] = json!(OWNERS[machine]);
            row["setup"] = json!(setup);
            rows.push(row);
            machines[machine] = (end, Some(family));
            ready = end + lag;
            overrun += end.saturating_sub(deadline) as i64;
            operations.push(
                json!({"durations": {OWNERS[machine]: duration}, "lag": lag, "release": release, "deadline": deadline,
                "needs": listed(&own), "after": Vec::from_iter(parts.iter().map(|part| format!("J{part}")))}),
            );
        }
        handed_on.push(ready);
        jobs.push(json!({"name": format!("J{job}"), "family": family, "operations": operations}));
    }
    (json!({"shop": "job", "machines": owners[..3], "resources": owners[3..], "jobs": jobs}), rows, overrun)
}

fn result(rows: &[Value]) -> String {
    json!({"front": [{"operations": rows}]}).to_string()
}

#[test]
fn the_checker_takes_a_plan_made_tick_by_tick_and_no_other_end() {
    for seed in 0..150 {
        let dice = &mut Dice(seed);
        let (plant, mut rows, overrun) = planned(dice);
        let plant = instance(&plant);
        assert_eq!(
            plan(&plant, &result(&rows)).unwrap().check().map(|checked| checked.overrun()),
            Ok(overrun),
            "{seed}"
        );
        let row = dice.below(rows.len());
        rows[row]["end"] = json!(rows[row]["end"].as_i64().unwrap() + [-1, 1][dice.below(2)]);
        assert!(plan(&plant, &result(&rows)).unwrap().check().is_err(), "{seed}");
    }
}

#[test]
fn a_plan_stays_valid_when_it_is_followed_and_replanned() {
    for seed in 0..150 {
        let dice = &mut Dice(seed);
        let (plant, rows, _) = planned(dice);
        let mut plant = instance(&plant);
        let mut now = 0;
        for _ in 0..4 {
            now += dice.below(20) as i64;
            let followed = plan(&plant, &result(&rows)).unwrap();
            plant = plant.replan_from(&followed, now).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
            for placement in followed.placements() {
                let step = plant.operation(placement.operation).unwrap();
                let held = (placement.start < now).then(|| followed.resources(step.id()));
                assert_eq!(step.fixed().map(|_| step.fixed_resources()), held, "{seed}");
            }
            assert_eq!(plan(&plant, &result(&rows)).unwrap().check().err(), None, "seed {seed} at {now}");
        }
    }
}

#[test]
fn after_an_absence_the_fixed_work_overbooks_nothing_and_has_its_parts() {
    let mut freed = 0;
    for seed in 0..150 {
        let dice = &mut Dice(seed);
        let (mut plant, rows, _) = planned(dice);
        let followed = plan(&instance(&plant), &result(&rows)).unwrap();
        plant["resources"][dice.below(3)]["downtime"].as_array_mut().unwrap().push(json!(dice.span(40, 20)));
        let later = instance(&plant).replan_from(&followed, HORIZON as i64).unwrap();

        let mut held = vec![[0; 3]; HORIZON];
        for step in later.operations() {
            let Some(fixed) = step.fixed() else {
                freed += 1;
                continue;
            };
            for tick in fixed.start..fixed.end.unwrap() {
                step.fixed_resources().iter().for_each(|resource| held[tick as usize][resource.index()] += 1);
            }
            for last in step.after().iter().map(|&part| later.job(part).unwrap().operations().next_back().unwrap()) {
                assert!(last.fixed().unwrap().end.unwrap() + last.lag() <= fixed.start, "{seed}");
            }
        }
        assert!(held.iter().flatten().all(|&amount| amount <= CAPACITY), "{seed}");
    }
    assert!(freed > 100, "only {freed} operations were freed");
}
