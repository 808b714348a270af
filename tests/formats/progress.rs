//! Replanning from reported progress, and under loads, lots and unlimited machines.

use serde_json::{Value, json};
use shopfront::WorkStatus::{Done, NotStarted, Running};
use shopfront::{MachineId, Placement, Plan, Progress, Replanned, Replanning, Result, Shop, Time, WorkStatus};

use crate::dice::Dice;
use crate::{assert_refused, fixed, instance, listed, schedule, shop, solved};

const PLAN: &str = "A1 M 0 40, A2 N 40 100, B1 M 40 80, B2 N 100 160";

fn plant() -> Value {
    let steps = json!([{"durations": {"M": 40}}, {"durations": {"N": 60}}]);
    shop(json!([{"name": "M"}, {"name": "N"}, {"name": "O"}]), json!([steps, steps]))
}

fn is(status: WorkStatus) -> Progress {
    let mut progress = Progress::default();
    progress.status = Some(status);
    progress
}

fn ran(start: Time, end: Option<Time>) -> Progress {
    let mut progress = Progress::default();
    progress.start = Some(start);
    progress.end = end;
    progress
}

fn left(ticks: Time) -> Progress {
    let mut progress = Progress::default();
    progress.remaining = Some(ticks);
    progress
}

/// An empty `plan` is none.
fn replanned(value: &Value, plan: &str, mut news: Replanning, reports: &[(&str, Progress)]) -> Result<Replanned> {
    let plant = instance(value);
    for &(name, progress) in reports {
        news.report(schedule(&plant, &format!("{name} M 0 0"))[0].operation, progress)?;
    }
    plant.replan_with(&if plan.is_empty() { Plan::new(&plant)? } else { listed(&plant, plan) }, &news)
}

fn reported(now: Time, reports: &[(&str, Progress)]) -> Result<Replanned> {
    replanned(&plant(), PLAN, Replanning::new(now), reports)
}

#[track_caller]
fn assert_outcome(outcome: Result<Replanned>, expected: &str, notes: &[&str]) {
    let outcome = outcome.unwrap();
    assert_eq!(fixed(&outcome.instance), expected);
    assert_eq!(outcome.notes.len(), notes.len(), "{:?}", outcome.notes);
    for (note, text) in outcome.notes.iter().zip(notes) {
        assert!(note.message().contains(text), "{note}");
    }
}

#[test]
fn work_that_is_done_needs_no_times_and_tells_of_the_steps_before() {
    assert_outcome(reported(30, &[("A1", is(Done))]), "A1 0-30", &[]);
    assert_outcome(reported(30, &[("B2", is(Done))]), "A1 0-, B1 30-30, B2 30-30", &[]);
    assert_outcome(replanned(&plant(), "", Replanning::new(30), &[("A2", is(Running))]), "A1 30-30, A2 30-", &[]);
}

#[test]
fn running_work_has_not_ended_and_holds_up_what_follows() {
    let held_up = ["job A, step 2: it cannot have started at 40", "job B, step 1: it cannot have started at 40"];
    let overdue = ["job A, step 1: it is running beyond its duration", held_up[0], held_up[1]];
    assert_outcome(reported(50, &[("A1", is(Running))]), "A1 0-51", &overdue);
    assert_outcome(reported(50, &[("A1", left(15))]), "A1 0-65", &held_up);
    assert_outcome(reported(50, &[("A1", ran(20, None))]), "A1 20-", &held_up);
    assert_outcome(reported(20, &[("A1", is(Running))]), "A1 0-", &[]);
}

#[test]
fn work_that_the_plan_has_running_beyond_its_duration_has_not_ended() {
    for now in [30, 50] {
        assert_outcome(replanned(&plant(), "A1 M 0 65", Replanning::new(now), &[]), "A1 0-65", &[]);
    }
}

#[test]
fn work_that_has_not_started_is_free_whatever_the_plan_says() {
    for report in [is(NotStarted), left(40)] {
        assert_outcome(reported(50, &[("A1", report)]), "B1 40-", &["job A, step 2: it cannot have started"]);
    }
    let later = reported(50, &[("B1", is(NotStarted))]).unwrap().instance;
    assert_eq!(later.find_job("B").unwrap().operation(0).unwrap().planned().map(|planned| planned.start), Some(40));
}

#[test]
fn a_small_overlap_and_a_machine_outside_the_routing_get_a_note() {
    let overlap = ["job A, step 1: it overlaps job B, step 1 by 3, and is taken to have ended at 42"];
    let reports = [("A1", ran(0, Some(45))), ("B1", ran(42, None)), ("A2", is(NotStarted))];
    assert_outcome(reported(50, &reports), "A1 0-42, B1 42-", &overlap);

    let mut elsewhere = ran(0, Some(35));
    elsewhere.machine = Some(MachineId::new(2));
    assert_outcome(
        reported(38, &[("A1", elsewhere)]),
        "A1 0-35",
        &["begun on machine O, which is outside its routing"],
    );

    let list = "A1 M 0 45, B1 M 42 82, A2 O 45 105";
    assert_refused(replanned(&plant(), list, Replanning::new(50), &[]), "it starts at 42, before job A, step 1 ends");
    let mut lenient = Replanning::new(50);
    lenient.set_lenient(true);
    assert_outcome(
        replanned(&plant(), list, lenient, &[]),
        "A1 0-42, A2 45-, B1 42-",
        &[overlap[0], "outside its routing"],
    );
}

#[test]
fn two_steps_of_a_job_can_be_reported_as_running_side_by_side() {
    let reports = [("A1", ran(0, None)), ("A2", ran(10, None))];
    assert_outcome(reported(20, &reports), "A1 0-, A2 10-", &["job A, step 2: it began before step 1 had ended"]);
}

#[test]
fn reports_that_cannot_be_true_are_refused_with_their_operation() {
    for (reports, message) in [
        (&[("A1", ran(60, None))][..], "job A, step 1: it is reported to have started at 60, after now (50)"),
        (&[("A1", ran(30, Some(20)))], "it is reported to have ended at 20, before its start at 30"),
        (&[("A1", is(NotStarted)), ("A2", is(Done))], "it is reported as not started, but job A, step 2 has begun"),
        (&[("A1", ran(0, None)), ("B1", ran(10, None))], "while job A, step 1 is still running"),
        (&[("A1", ran(0, Some(40))), ("B1", ran(10, Some(50)))], "but job A, step 1 ran until 40"),
    ] {
        assert!(reported(50, reports).unwrap_err().operation().is_some());
        assert_refused(reported(50, reports), message);
    }
}

#[test]
fn a_line_on_which_jobs_have_passed_each_other_is_no_longer_a_flow_shop() {
    let mut line = plant();
    line["shop"] = Value::Null;
    line["machines"].as_array_mut().unwrap().pop();
    let reports = [("A1", ran(0, Some(40))), ("B1", ran(40, Some(80))), ("B2", ran(80, None)), ("A2", is(NotStarted))];
    assert_eq!(replanned(&line, PLAN, Replanning::new(90), &reports).unwrap().instance.shop(), Shop::HybridFlow);
}

#[test]
fn a_load_is_fixed_together_and_spoilt_together() {
    let jobs = json!([[{"durations": {"M": 60}}], [{"durations": {"M": 10}, "pausable": false}]]);
    let mut oven = shop(json!([{"name": "M", "batch": 2}]), jobs);
    let load = "A1 M 0 60, B1 M 0 60";
    assert_outcome(replanned(&oven, load, Replanning::new(30), &[]), "A1 0-, B1 0-", &[]);
    let bookings = [("A1", ran(0, Some(61))), ("B1", ran(2, Some(61)))];
    assert_outcome(replanned(&oven, load, Replanning::new(70), &bookings), "A1 2-61, B1 2-61", &["share the load"]);

    let mut without_the_longest = oven.clone();
    without_the_longest["jobs"].as_array_mut().unwrap().remove(0);
    let later = instance(&without_the_longest).replan_from(&listed(&instance(&oven), load), 30).unwrap();
    assert_eq!(fixed(&later), "B1 0-60");

    oven["machines"][0]["downtime"] = json!([[20, 25]]);
    assert_outcome(replanned(&oven, load, Replanning::new(30), &[]), "", &["planned again in full"; 2]);
}

#[test]
fn outside_work_is_fixed_side_by_side() {
    let job = json!([{"durations": {"M": 50}}]);
    let outside = shop(json!([{"name": "M", "unlimited": true}]), json!([job, job]));
    assert_outcome(replanned(&outside, "A1 M 0 50, B1 M 5 55", Replanning::new(52), &[]), "A1 0-50, B1 5-", &[]);
}

#[test]
fn a_step_that_overlaps_a_broken_machines_waits_for_its_lots() {
    let steps = json!([{"durations": {"M": 120}, "lots": 6}, {"durations": {"N": 120}}]);
    let mut line = shop(json!([{"name": "M"}, {"name": "N"}]), json!([steps]));
    for (downtime, now, expected) in
        [([0, 0], 50, "A1 0-, A2 20-"), ([60, 260], 150, "A1 0-, A2 20-340"), ([10, 260], 150, "A1 0-")]
    {
        line["machines"][0]["downtime"] = json!([downtime]);
        let later = replanned(&line, "A1 M 0 120, A2 N 20 140", Replanning::new(now), &[]).unwrap().instance;
        assert_eq!(fixed(&later), expected, "{downtime:?}");
    }
}

/// Near the truth that `at` is, or at times anything at all.
fn any_report(dice: &mut Dice, at: Placement, now: Time) -> Progress {
    let expected = if at.end <= now {
        Done
    } else if at.start < now {
        Running
    } else {
        NotStarted
    };
    let status = if dice.one_in(5) { [Done, Running, NotStarted][dice.below(3)] } else { expected };
    let mut near =
        |time: Time| (dice.one_in(2) && status != NotStarted).then(|| (time - 1 + dice.below(3) as Time).min(now));
    let mut progress = is(status);
    progress.start = near(at.start);
    progress.end = near(at.end).filter(|_| status == Done);
    progress.remaining = (status == Running && dice.one_in(2)).then(|| 1 + dice.below(5) as Time);
    progress
}

#[test]
fn under_all_rules_reports_stand_or_are_refused_by_operation_and_the_rest_can_be_planned() {
    let mut accepted = 0;
    for seed in 0..400 {
        let dice = &mut Dice(seed);
        let mut plant = dice.workshop();
        let before = instance(&plant);
        let plan = solved(&before, "makespan", 1).plan(0).unwrap().matched_to(&before).unwrap();
        plant["machines"][dice.below(4)]["downtime"] = json!([dice.span(30, 20)]);
        let now = dice.below(30) as Time;
        let mut news = Replanning::new(now);
        news.set_freeze(dice.below(20) as Time).unwrap();
        news.set_lenient(dice.one_in(4));
        let mut reports = Vec::new();
        for &at in plan.placements() {
            reports.extend(dice.one_in(3).then(|| (at.operation, any_report(dice, at, now))));
        }
        reports.iter().for_each(|&(operation, progress)| news.report(operation, progress).unwrap());
        let later = match instance(&plant).replan_with(&plan, &news) {
            Ok(replanned) => replanned.instance,
            Err(error) => {
                assert!(
                    error.message().contains("it is reported") && error.operation().is_some(),
                    "seed {seed}: {error}"
                );
                continue;
            }
        };
        accepted += 1;
        let mended = solved(&later, "makespan", 1).plan(0).unwrap().check();
        let mended = mended.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        for (operation, progress) in reports {
            let has_ended = mended.placement(operation).unwrap().end <= now;
            let fixed = later.operation(operation).unwrap().fixed();
            let status = fixed.map_or(NotStarted, |_| if has_ended { Done } else { Running });
            assert_eq!(Some(status), progress.status, "seed {seed}: {operation:?}");
        }
    }
    assert!(accepted > 250, "only {accepted} were accepted");
}
