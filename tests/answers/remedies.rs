//! What would help.

use shopfront::{Change, Config, ErrorKind, Instance, Measure, Remedies};

use crate::plants::{config, drawn, placed, read, run};

fn tried(instance: &Instance, config: &Config, slice: u64) -> Remedies {
    let mut remedies = Remedies::new(run(instance, config, 400).plan(0).unwrap(), config, 400).unwrap();
    while !remedies.step(slice).unwrap() {}
    remedies
}

fn sentences(remedies: &Remedies) -> Vec<String> {
    remedies.found().iter().map(ToString::to_string).collect()
}

/// Two jobs of a day each, both there on Friday morning and due on Saturday evening. `hours` are those of each day.
fn kiln(days: i64, top: &str, needs: &str) -> Instance {
    let open: Vec<_> = (0..days).map(|day| [24 * day + 8, 24 * day + 16]).collect();
    let shifts = format!(r#""shifts": {{"period": 168, "open": {open:?}}}"#);
    let job = r#""release": 104, "due": 140, "operations": [{"durations": {"Kiln": 8}}]"#;
    read(&format!(
        r#""time_unit": "hour", "origin": "2026-03-02T00:00", {} "machines": [{{"name": "Kiln", {shifts}{needs}}}],
        "jobs": [{{"name": "Urn", {job}}}, {{"name": "Vase", {job}}}]"#,
        top.replace("SHIFTS", &shifts)
    ))
}

#[test]
fn a_saturday_shift_or_a_second_kiln_saves_the_weekend() {
    let remedies = tried(&kiln(5, "", ""), &Config::new(), u64::MAX);
    assert_eq!(
        // The two jobs are alike, so either may be the one to slip.
        Vec::from_iter(sentences(&remedies).iter().map(|sentence| sentence.replace("Urn", "Vase"))),
        [
            "A Saturday shift on Kiln (8 h in all) saves 44 h of tardiness (100%), and 1 fewer job is late.",
            "One more machine like Kiln saves 44 h of tardiness (100%), and 1 fewer job is late.",
            "Letting Vase slip to 2026-03-09 16:00 saves the other jobs 44 h of tardiness (100%), and 1 fewer job is late.",
        ]
    );
    assert_eq!(
        remedies.summary().to_string(),
        "The plan's tardiness is 44 h, and more search with no change does not lower it.\n\
         Savings count from there, at the same effort. They are found, not proven."
    );
    assert_eq!(remedies.found()[1].plan.instance().machines().last().unwrap().name(), "Kiln (2)");
    assert_eq!((remedies.trials(), remedies.progress()), (5, (2000, 2000)));
}

#[test]
fn an_extra_shift_brings_its_operator_and_a_second_machine_is_of_no_use_without_one() {
    let instance = kiln(5, r#""resources": [{"name": "Ann", SHIFTS}],"#, r#", "needs": [{"from": ["Ann"]}]"#);
    let savings: Vec<_> =
        tried(&instance, &Config::new(), 50).found().iter().map(|own| (own.change, own.saving())).collect();
    assert_eq!(savings, [(Change::ExtraShift, 44), (Change::Slip, 44), (Change::Machine, 0)]);
}

#[test]
fn a_plant_that_works_every_day_gets_overtime_and_with_no_late_job_the_makespan_counts() {
    assert_eq!(
        sentences(&tried(&kiln(7, "", ""), &Config::new(), 50)),
        [
            "One more machine like Kiln saves 24 h of makespan.",
            "Two more hours a day on Kiln (2 h in all) saves 2 h of makespan.",
        ]
    );
}

#[test]
fn one_more_operator_helps_where_machines_wait_for_one() {
    let instance = read(
        r#""resources": [{"name": "Ann"}],
        "machines": [{"name": "Saw", "needs": [{"from": ["Ann"]}]}, {"name": "Drill", "needs": [{"from": ["Ann"]}]}],
        "jobs": [{"name": "A", "due": 30, "operations": [{"durations": {"Saw": 30}}]},
          {"name": "B", "due": 30, "operations": [{"durations": {"Drill": 20}}]}]"#,
    );
    let remedies = tried(&instance, &Config::new(), 50);
    assert_eq!(sentences(&remedies), ["One more like Ann saves 20 of tardiness (100%), and 1 fewer job is late."]);
}

#[test]
fn a_remedy_is_not_credited_with_what_more_search_finds_nor_a_slip_with_its_own_lateness() {
    let instance = read(
        r#""machines": [{"name": "Saw"}], "jobs": [
          {"name": "Big", "due": 0, "weight": 20, "operations": [{"durations": {"Saw": 100}}]},
          {"name": "Small", "due": 10, "operations": [{"durations": {"Saw": 10}}]}]"#,
    );
    let poor = placed(&instance, &[(10, 110), (110, 120)]);
    let mut remedies = Remedies::new(&poor, &config("makespan,weighted-tardiness"), 200).unwrap();
    while !remedies.step(u64::MAX).unwrap() {}
    assert!(
        remedies
            .summary()
            .to_string()
            .starts_with("The plan's weighted-tardiness is 2310; more search with no change gives 2100.")
    );
    assert_eq!(
        sentences(&remedies),
        [
            "One more machine like Saw saves 100 of weighted-tardiness (4%), and 1 fewer job is late.",
            "Letting Big slip saves the other jobs 100 of weighted-tardiness (100%), and 1 fewer job is late.",
        ]
    );
}

#[test]
fn a_plan_that_nothing_holds_up_has_no_remedies_and_a_trial_needs_some_effort() {
    let instance =
        read(r#""machines": [{"name": "Saw"}], "jobs": [{"name": "A", "operations": [{"durations": {"Saw": 3}}]}]"#);
    let remedies = tried(&instance, &Config::new(), 1);
    assert_eq!((remedies.found().len(), remedies.progress()), (0, (0, 0)));
    let plan = placed(&instance, &[(0, 3)]);
    assert_eq!(Remedies::new(&plan, &Config::new(), 0).unwrap_err().kind(), ErrorKind::InvalidConfig);
}

#[test]
fn under_any_mix_of_rules_the_scores_are_the_checkers_and_do_not_depend_on_the_slices() {
    let mut seen = Vec::new();
    for seed in 0..25 {
        let instance = drawn(seed, 9, true);
        let config = config("weighted-tardiness");
        let remedies = tried(&instance, &config, u64::MAX);
        for remedy in remedies.found() {
            let checked = remedy.plan.check().unwrap();
            assert_eq!(checked.value(remedies.objective()).unwrap(), remedy.with.value, "seed {seed}");
            assert_eq!(checked.value(&Measure::TardyJobs.into()).unwrap() as usize, remedy.with.late_jobs);
            seen.push(remedy.change);
        }
        let mut timed = Remedies::new(run(&instance, &config, 400).plan(0).unwrap(), &config, u64::MAX).unwrap();
        timed.step(400).unwrap();
        timed.settle_effort();
        while !timed.step(37).unwrap() {}
        assert_eq!(sentences(&timed), sentences(&remedies), "seed {seed}");
    }
    assert!([Change::Overtime, Change::Machine, Change::Resource, Change::Slip].iter().all(|own| seen.contains(own)));
}
