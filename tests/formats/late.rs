//! Starting late.

use serde_json::json;
use shopfront::{CheckedSchedule, Instance, Objective, OperationId, Placement, Plan, Replanning, Time};

use crate::dice::Dice;
use crate::{assert_refused, instance, listed, schedule, shop, solved};

fn late(plant: &Instance, text: &str, buffer: Time, limits: &[(&str, i64)]) -> Plan {
    let mut plan = listed(plant, text);
    plan.start_late(buffer, &Vec::from_iter(limits.iter().map(|(name, most)| (name.parse().unwrap(), *most)))).unwrap();
    plan.check().unwrap();
    plan
}

#[test]
fn an_order_of_three_hours_due_on_18_march_starts_at_noon_that_day() {
    let open = |name| json!({"name": name, "shifts": {"period": 24, "open": [[7, 15]]}});
    // The end of 18 March, in hours from 2 March.
    let job = json!({"due": 17 * 24, "operations": [{"durations": {"M": 2}}, {"durations": {"N": 1}}]});
    let mut plant = shop(json!([open("M"), open("N")]), json!([job]));
    plant["time_unit"] = json!("hour");
    plant["origin"] = json!("2026-03-02");
    let plant = instance(&plant);
    let starts = |buffer| {
        let starts = listed(&plant, "A1 M 7 9, A2 N 9 10").latest_starts(buffer, &[]).unwrap();
        Vec::from_iter(starts.into_iter().map(|start| plant.time_scale().moment(start).to_string()))
    };
    assert_eq!(starts(0), ["2026-03-18 12:00", "2026-03-18 14:00"]);
    assert_eq!(starts(24), ["2026-03-17 12:00", "2026-03-17 14:00"]);
}

#[test]
fn a_job_that_is_late_or_has_no_due_date_keeps_its_end_and_loses_its_wait() {
    let steps = json!([{"durations": {"M": 2}}, {"durations": {"N": 3}}]);
    let plant = instance(&shop(json!([{"name": "M"}, {"name": "N"}]), json!([steps, {"due": 5, "operations": steps}])));
    let early = "A1 M 0 2, B1 M 2 4, A2 N 20 23, B2 N 23 26";
    let plan = late(&plant, early, 0, &[]);
    assert_eq!(plan.placements(), schedule(&plant, "A1 M 18 20, A2 N 20 23, B1 M 21 23, B2 N 23 26"));
    assert_eq!(listed(&plant, early).mean_time_in_shop(), Some(23.5));
    assert_eq!(plan.mean_time_in_shop(), Some(5.0));
    assert_refused(listed(&plant, "A1 M 0 2").start_late(0, &[]), "job A, step 2: it is missing");
    assert_refused(listed(&plant, early).start_late(-1, &[]), "the buffer -1");
}

#[test]
fn limits_are_used_up_and_not_passed() {
    let job = json!({"due": 100, "operations": [{"durations": {"M": 10}}]});
    let plant = instance(&shop(json!([{"name": "M"}]), json!([job, job])));
    for (limit, expected) in [
        (("makespan", 50), "A1 M 30 40, B1 M 40 50"),
        (("makespan", 5), "A1 M 0 10, B1 M 10 20"),
        (("flowtime", 125), "A1 M 15 25, B1 M 90 100"),
        (("tardiness", 0), "A1 M 80 90, B1 M 90 100"),
    ] {
        assert_eq!(late(&plant, "A1 M 0 10, B1 M 10 20", 0, &[limit]).placements(), schedule(&plant, expected));
    }
}

/// A solved plant, at times after a replanning that fixed and froze some of it.
fn solved_plan(dice: &mut Dice) -> Plan {
    let first_plan = |plant: &Instance| solved(plant, "makespan", 20).plan(0).unwrap().matched_to(plant).unwrap();
    let plant = instance(&dice.plant());
    let plan = first_plan(&plant);
    if dice.one_in(2) {
        return plan;
    }
    let mut news = Replanning::new(dice.below(12) as Time);
    news.set_freeze(dice.below(8) as Time).unwrap();
    let later = plant.replan_with(&plan, &news).unwrap().instance;
    assert_eq!(plan.matched_to(&later).unwrap().faults().unwrap(), [], "the plan stays valid when it is followed");
    first_plan(&later)
}

/// Each machine's operations in the order they run, a load's by their ids.
fn queues(plan: &Plan) -> Vec<OperationId> {
    let checked = plan.check().unwrap();
    let mut placements = plan.placements().to_vec();
    placements.retain(|at| !plan.instance().machine(at.machine).unwrap().is_unlimited());
    placements.sort_by_key(|at| (at.machine, at.start, at.end, checked.load(at.operation).map(|_| at.operation)));
    placements.iter().map(|at| at.operation).collect()
}

/// Whether `plan` is valid, and keeps all that starting `early` late must keep.
fn is_allowed(plan: &Plan, early: &Plan, before: &CheckedSchedule, buffer: Time) -> bool {
    let Ok(checked) = plan.check() else { return false };
    let ends_in_time = plan.instance().jobs().all(|job| {
        let present = early.completion(job.id()).unwrap();
        plan.completion(job.id()).unwrap() <= job.due().map_or(present, |due| present.max(due - buffer))
    });
    let no_breach_grows = checked.breaches().all(|breach| {
        let mut old =
            before.breaches().filter(|old| (old.operation(), old.kind()) == (breach.operation(), breach.kind()));
        old.next().is_some_and(|old| old.amount() >= breach.amount())
    });
    ends_in_time && no_breach_grows && checked.loads().len() == before.loads().len() && queues(plan) == queues(early)
}

/// `plan` with an operation, and all of its load, begun at `start`.
fn shifted(plan: &Plan, operation: OperationId, start: Time) -> Plan {
    let checked = plan.check().unwrap();
    let mut moved = plan.matched_to(plan.instance()).unwrap();
    for member in checked.load(operation).map_or(vec![operation], |load| load.members().to_vec()) {
        moved.place_from(member, plan.placement(member).unwrap().machine, start, plan.resources(member)).unwrap();
        if let Some((start, end)) = plan.setup(member) {
            moved.place_setup(member, start, end, plan.setup_resources(member)).unwrap();
        }
    }
    moved.join_loads().unwrap();
    moved
}

#[test]
fn under_all_rules_the_plan_stays_valid_and_nothing_could_start_later() {
    let mut moved = 0;
    for seed in 0..300 {
        let dice = &mut Dice(seed);
        let early = solved_plan(dice);
        let before = early.check().unwrap();
        let buffer = dice.below(4) as Time;
        let mut plan = early.matched_to(early.instance()).unwrap();
        plan.start_late(buffer, &[]).unwrap();
        assert_eq!(plan.faults().unwrap(), [], "seed {seed}");
        assert!(is_allowed(&plan, &early, &before, buffer), "seed {seed}");
        let checked = plan.check().unwrap();
        assert!(checked.overrun() <= before.overrun(), "seed {seed}");
        assert_eq!(
            plan.instance().jobs().map(|job| plan.overrun(job.id())).sum::<Time>(),
            checked.overrun(),
            "seed {seed}"
        );

        let is_frozen =
            |id: &OperationId| plan.instance().operation(*id).unwrap().planned().is_some_and(|planned| planned.frozen);
        for &Placement { operation, machine, start, end, .. } in plan.placements() {
            let was = early.placement(operation).unwrap();
            assert!(was.start <= start && was.machine == machine, "seed {seed}");
            assert_eq!(plan.resources(operation), early.resources(operation), "seed {seed}");
            moved += usize::from(was.start < start);
            let stays = plan.instance().operation(operation).unwrap().fixed().is_some()
                || is_frozen(&operation)
                || checked.load(operation).is_some_and(|load| load.members().iter().any(is_frozen));
            if stays {
                assert_eq!(was.start, start, "seed {seed}");
                continue;
            }
            for later in start + 1..=end.max(start + 1) {
                let could = is_allowed(&shifted(&plan, operation, later), &early, &before, buffer);
                assert!(!could, "seed {seed}: {operation:?} could start at {later}, not {start}");
            }
        }
    }
    assert!(moved > 1_000, "only {moved} operations moved");
}

#[test]
fn under_all_rules_no_limits_excess_grows() {
    for seed in 0..150 {
        let dice = &mut Dice(seed);
        let mut plan = solved_plan(dice);
        let before = plan.check().unwrap();
        let limits = ["makespan@north", "flowtime@south", "weighted-flowtime", "deviation"].map(|name| {
            let objective: Objective = name.parse().unwrap();
            let most = before.value(&objective).unwrap() - 5 + dice.below(60) as i64;
            (objective, most)
        });
        plan.start_late(0, &limits).unwrap();
        for (objective, most) in &limits {
            let value = plan.check().unwrap().value(objective).unwrap();
            assert!(value <= before.value(objective).unwrap().max(*most), "seed {seed}: {objective}");
        }
    }
}
