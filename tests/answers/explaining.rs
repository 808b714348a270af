//! Why a job is late, and where the plant binds.

use shopfront::{Asset, Cause, ErrorKind, Explanation, Instance, Period, Time, Usage};

use crate::plants::{config, drawn, job, placed, read, run};

fn sentences(explanation: &Explanation, name: &str) -> Vec<String> {
    let shares = explanation.shares(job(explanation.plan().instance(), name));
    shares.iter().map(|share| explanation.sentence(share).to_string()).collect()
}

fn machine(instance: &Instance, name: &str) -> Asset {
    Asset::Machine(instance.find_machine(name).unwrap().id())
}

fn figures(usage: Usage) -> [Time; 4] {
    [usage.work, usage.setups, usage.idle, usage.closed]
}

/// The kiln is open from 08:00 to 16:00, and down from 09:00 to 09:30 on Monday, 2 March.
fn pottery() -> Explanation {
    let instance = read(
        r#""shop": "job", "time_unit": "minute", "origin": "2026-03-02T00:00", "now": 420,
        "machines": [{"name": "Wheel"},
          {"name": "Kiln", "shifts": {"period": 1440, "open": [[480, 960]]}, "downtime": [[540, 570]],
           "setups": {"red": {"white": 20}}}],
        "jobs": [
          {"name": "Urn", "family": "red", "release": 420, "due": 600, "operations": [{"durations": {"Kiln": 400}}]},
          {"name": "Vase", "family": "white", "release": 420, "due": 900, "operations": [
            {"durations": {"Wheel": 30}, "lag": 15}, {"name": "fire", "durations": {"Kiln": 60}, "pausable": false}]}]"#,
    );
    placed(&instance, &[(480, 910), (420, 450), (1920, 1980)]).explain().unwrap()
}

#[test]
fn a_job_is_told_step_by_step() {
    let explanation = pottery();
    let instance = explanation.plan().instance();
    assert_eq!(
        sentences(&explanation, "Vase"),
        [
            "worked 30 min on Wheel",
            "waited 15 min for the lag after the step before",
            "lost 30 min while Kiln was down",
            "waited 400 min for Kiln, behind Urn",
            "lost 975 min while Kiln was closed",
            "waited 20 min for its setup on Kiln",
            "waited 30 min for an unbroken stretch on Kiln, since it may not pause",
            "worked 60 min on Kiln",
        ]
    );
    assert_eq!(
        explanation.story(job(instance, "Vase")).to_string(),
        "Vase ends at 2026-03-03 09:00, 1080 min late.\n\
         From its release it takes 1560 min: work 90 min, setups 20 min, lags 15 min, closed hours 975 min, waiting 460 min.\n\
         Step 2 (fire) waited 400 min for Kiln, behind Urn.\n\
         Step 2 (fire) lost 30 min while Kiln was down.\n\
         Step 2 (fire) waited 30 min for an unbroken stretch on Kiln, since it may not pause."
    );
}

#[test]
fn a_job_that_is_late_even_alone_is_marked_with_its_earliest_end() {
    let explanation = pottery();
    let [urn, vase] = ["Urn", "Vase"].map(|name| job(explanation.plan().instance(), name));
    assert_eq!((explanation.earliest_end(urn), explanation.is_late_alone(urn)), (Some(910), true));
    assert_eq!((explanation.earliest_end(vase), explanation.is_late_alone(vase)), (Some(540), false));
    assert_eq!(explanation.reason(urn).to_string(), "cannot end before 2026-03-02 15:10 even alone");
    let summary = explanation.summary().to_string();
    let late = "2 of 2 jobs are late, by 1390 min in all; 1 would be late even alone in the plant.";
    assert!(summary.starts_with(&format!("{late}\nThe bottleneck is Kiln: it is busy for 94% ")), "{summary}");
}

#[test]
fn a_machine_is_told_day_by_day() {
    let explanation = pottery();
    let kiln = machine(explanation.plan().instance(), "Kiln");
    let days = explanation.periods(Period::Day).unwrap();
    assert_eq!(days, [(420, 1440), (1440, 1980)]);
    assert_eq!(figures(explanation.usage(kiln, days[0]).unwrap()), [400, 20, 30, 570]);
    assert_eq!(figures(explanation.usage(kiln, days[1]).unwrap()), [60, 0, 0, 480]);
    assert_eq!(explanation.usage(kiln, (5, 4)).unwrap_err().kind(), ErrorKind::InvalidConfig);
    let unknown = Asset::Machine(shopfront::MachineId::new(2));
    assert_eq!(explanation.usage(unknown, days[0]).unwrap_err().kind(), ErrorKind::BadIndex);
}

#[test]
fn weeks_begin_on_monday_and_need_a_time_unit() {
    let plant =
        r#""machines": [{"name": "Saw"}], "jobs": [{"name": "A", "operations": [{"durations": {"Saw": 300}}]}]"#;
    let from_thursday = read(&format!(r#""time_unit": "hour", "origin": "2026-03-05T06:00", {plant}"#));
    let explanation = placed(&from_thursday, &[(0, 300)]).explain().unwrap();
    assert_eq!(explanation.periods(Period::Week).unwrap(), [(0, 90), (90, 258), (258, 300)]);
    assert_eq!(explanation.periods(Period::Auto).unwrap()[..2], [(0, 18), (18, 42)]);

    let explanation = placed(&read(plant), &[(0, 300)]).explain().unwrap();
    assert_eq!(
        explanation.periods(Period::Day).unwrap_err().message(),
        "the instance has no time unit, and so no days"
    );
    assert_eq!(explanation.periods(Period::Auto).unwrap().len(), 12);
}

#[test]
fn the_bottleneck_of_a_line_is_its_slowest_machine_and_not_the_one_with_the_longest_queue() {
    let route = r#""due": 20, "operations": [{"durations": {"Saw": 9}}, {"durations": {"Press": 10}}]"#;
    let jobs: Vec<_> = (0..8).map(|index| format!(r#"{{"name": "J{index}", {route}}}"#)).collect();
    let instance =
        read(&format!(r#""machines": [{{"name": "Saw"}}, {{"name": "Press"}}], "jobs": [{}]"#, jobs.join(",")));
    let spans: Vec<_> = (0..8).flat_map(|turn| [(9 * turn, 9 * turn + 9), (9 + 10 * turn, 19 + 10 * turn)]).collect();
    let explanation = placed(&instance, &spans).explain().unwrap();
    assert_eq!(explanation.bottleneck(), Some(machine(&instance, "Press")));
    // The jobs are late by 9, 19 and so on up to 69.
    assert_eq!(explanation.lateness(machine(&instance, "Press")), 273);
    assert_eq!(explanation.lateness(machine(&instance, "Saw")), 0);
    assert_eq!(explanation.reason(job(&instance, "J7")).to_string(), "waited 63 for Saw, behind J0, J1, J2 and others");
}

#[test]
fn a_queue_that_stands_still_for_an_operator_waits_for_the_operator() {
    let instance = read(
        r#""resources": [{"name": "Ann"}],
        "machines": [{"name": "Saw", "needs": [{"from": ["Ann"]}]}, {"name": "Drill", "needs": [{"from": ["Ann"]}]}],
        "jobs": [{"name": "A", "operations": [{"durations": {"Saw": 30}}]},
          {"name": "B", "operations": [{"durations": {"Drill": 10}}]},
          {"name": "C\nD", "due": 10, "release": 5, "operations": [{"durations": {"Drill": 5}}]},
          {"name": "E", "operations": [{"durations": {"Saw": 5}, "after": ["C\nD"], "release": 20}]}]"#,
    );
    let explanation = placed(&instance, &[(0, 30), (30, 40), (40, 45), (50, 55)]).explain().unwrap();
    assert_eq!(
        sentences(&explanation, "C\nD"),
        ["waited 25 for Ann at Drill, behind A", "waited 10 for Drill, behind B", "worked 5 on Drill"]
    );
    assert_eq!(
        sentences(&explanation, "E"),
        [r"waited 45 for its part C\nD", "was held back 5 while Saw was free", "worked 5 on Saw"]
    );
    assert_eq!(explanation.bottleneck().map(|asset| explanation.name(asset)), Some("Ann"));
}

#[test]
fn a_load_waits_for_its_last_member_and_steps_that_overlap_count_once() {
    let instance = read(
        r#""machines": [{"name": "Saw"}, {"name": "Drill"}, {"name": "Oven", "batch": 2}],
        "jobs": [{"name": "A", "operations": [{"durations": {"Oven": 20}}]},
          {"name": "B", "operations": [{"durations": {"Saw": 30}, "lots": 3}, {"durations": {"Drill": 30}},
            {"durations": {"Oven": 50}}]}]"#,
    );
    let explanation = placed(&instance, &[(40, 90), (0, 30), (10, 40), (40, 90)]).explain().unwrap();
    assert_eq!(sentences(&explanation, "A"), ["waited 40 for B to join its load on Oven", "worked 50 on Oven"]);
    assert_eq!(sentences(&explanation, "B"), ["worked 30 on Saw", "worked 10 on Drill", "worked 50 on Oven"]);
    assert_eq!(figures(explanation.usage(machine(&instance, "Oven"), (0, 90)).unwrap()), [50, 0, 40, 0]);
}

#[test]
fn a_plan_that_breaks_a_rule_is_not_explained() {
    let instance =
        read(r#""machines": [{"name": "Saw"}], "jobs": [{"name": "A", "operations": [{"durations": {"Saw": 3}}]}]"#);
    assert_eq!(placed(&instance, &[(0, 2)]).explain().unwrap_err().kind(), ErrorKind::InvalidSchedule);
}

/// What holds of any plan.
fn assert_exact(explanation: &Explanation, seed: u64) {
    let plan = explanation.plan();
    let mut tardiness = 0;
    for job in plan.instance().jobs() {
        let completion = plan.completion(job.id()).unwrap();
        let shares = explanation.shares(job.id());
        let sum: Time = shares.iter().map(|share| share.ticks).sum();
        assert_eq!(sum, (completion - job.release()).max(0), "seed {seed}: {shares:?}");
        for share in shares {
            let is_inside = job.release() <= share.start && share.end <= completion;
            assert!(is_inside && (1..=share.end - share.start).contains(&share.ticks), "seed {seed}: {share:?}");
            assert_eq!(share.other.is_some(), matches!(share.cause, Cause::Part | Cause::Load), "seed {seed}");
        }
        assert!(explanation.earliest_end(job.id()).unwrap() <= completion, "seed {seed}: {}", job.name());
        assert!(explanation.story(job.id()).to_string().starts_with(job.name()));
        tardiness += plan.lateness(job.id()).unwrap_or(0).max(0);
    }
    let through: Time = explanation.assets().map(|asset| explanation.lateness(asset)).sum();
    assert!(2 * through <= 2 * tardiness + explanation.assets().len() as Time, "seed {seed}: each is rounded");

    let (start, end) = explanation.span();
    for asset in explanation.assets() {
        let capacity =
            if let Asset::Resource(id) = asset { plan.instance().resource(id).unwrap().capacity() } else { 1 };
        let whole = figures(explanation.usage(asset, (start, end)).unwrap());
        assert_eq!(whole.iter().sum::<Time>(), capacity * (end - start), "seed {seed}");
        let parts = explanation.periods(Period::Auto).unwrap().into_iter();
        let parts: Vec<_> = parts.map(|span| figures(explanation.usage(asset, span).unwrap())).collect();
        assert_eq!([0, 1, 2, 3].map(|index| parts.iter().map(|part| part[index]).sum::<Time>()), whole, "seed {seed}");
    }
}

#[test]
fn the_shares_of_each_job_add_up_to_its_time_under_any_mix_of_rules() {
    let mut seen = Vec::new();
    for seed in 0..400 {
        let instance = drawn(seed, 4 + seed as usize % 17, true);
        let mut engine = run(&instance, &config("deviation,flowtime"), 60);
        for index in 0..engine.points().min(3) {
            let explanation = engine.plan(index).unwrap().explain().unwrap();
            assert_exact(&explanation, seed);
            seen.extend(instance.jobs().flat_map(|job| explanation.shares(job.id())).map(|share| share.cause));
        }
    }
    let unseen: Vec<_> = Cause::ALL.iter().filter(|cause| !seen.contains(cause) && **cause != Cause::Load).collect();
    assert!(unseen.is_empty(), "{unseen:?}");
}

#[test]
fn work_that_starts_as_early_as_it_can_always_has_a_cause_for_waiting() {
    for seed in 0..400 {
        let instance = drawn(seed, 4 + seed as usize % 17, false);
        if instance.machines().any(|machine| machine.setup_needs().len() > 0) {
            continue;
        }
        let explanation = run(&instance, &config("flowtime"), 0).plan(0).unwrap().explain().unwrap();
        for job in instance.jobs().filter(|job| job.operations().all(|step| step.fixed().is_none())) {
            let shares = explanation.shares(job.id());
            assert!(shares.iter().all(|share| share.cause != Cause::Held), "seed {seed}: {shares:?}");
            let worked: Time = shares.iter().filter(|share| share.cause == Cause::Work).map(|share| share.ticks).sum();
            let durations = job.operations().map(|step| {
                let machine = explanation.plan().placement(step.id()).unwrap().machine;
                step.durations().iter().find(|entry| entry.0 == machine).unwrap().1
            });
            assert_eq!(worked, durations.sum::<Time>(), "seed {seed}");
        }
    }
}
