//! The plan: how it is filled, and what takes it.

use shopfront::{Engine, ErrorKind, Instance, MachineId, OperationId, Placement, Plan, ResourceId, Time};

use crate::{INSTANCE_1, WORKSHOP, WORKSHOP_PLAN, assert_refused, config, edited, plan, read, solved, written};

#[test]
fn a_plan_filled_by_hand_is_the_one_in_the_file() {
    let workshop = read(WORKSHOP).unwrap();
    let [fitters, setter, jig] = [0, 1, 2].map(ResourceId::new);
    let [press, bench] = [0, 1].map(MachineId::new);
    let [frame, wheel, pressing, fitting] = [0, 1, 2, 3].map(OperationId::new);
    let bike = workshop.find_job("Bike").unwrap().id();

    let mut by_hand = Plan::new(&workshop).unwrap();
    by_hand.place(Placement::new(frame, press, 390, 420), &[fitters]).unwrap();
    by_hand.place(Placement::new(wheel, bench, 0, 1), &[]).unwrap();
    assert_refused(by_hand.place_setup(pressing, 420, 465, &[setter]), "job Bike, step 1: place it before its setup");
    by_hand.place(Placement::new(pressing, press, 600, 620), &[fitters, jig]).unwrap();
    by_hand.place_setup(pressing, 420, 465, &[setter]).unwrap();
    by_hand.place(Placement::new(wheel, bench, 420, 520), &[fitters]).unwrap();
    assert_refused(by_hand.check(), "job Bike, step 2: it is missing");
    assert_eq!(by_hand.completion(bike), None);
    by_hand.place(Placement::new(fitting, bench, 620, 1820), &[fitters]).unwrap();

    let anywhere = Placement::new(wheel, bench, 0, 1);
    assert_refused(by_hand.place(Placement::new(OperationId::new(4), bench, 0, 1), &[]), "no operation with index 4");
    assert_refused(by_hand.place(Placement::new(wheel, MachineId::new(2), 0, 1), &[]), "no machine with index 2");
    assert_refused(
        by_hand.place(Placement::new(wheel, bench, 1, 0), &[]),
        "it ends at 2026-03-02 00:00, before its start",
    );
    assert_refused(
        by_hand.place(anywhere, &[ResourceId::new(3)]),
        "job Wheel, step 1: there is no resource with index 3",
    );
    assert_refused(by_hand.place(anywhere, &[jig; 3]), "it takes 3 resources");

    assert_eq!(by_hand, plan(&workshop, WORKSHOP_PLAN).unwrap());
    assert_eq!((by_hand.completion(bike), by_hand.lateness(bike), by_hand.overrun(bike)), (Some(1820), Some(320), 20));
    assert_eq!((by_hand.setup(pressing), by_hand.setup_resources(pressing)), (Some((420, 465)), &[setter][..]));
    assert_refused(Plan::new(&read(WORKSHOP).unwrap()).unwrap().copy_from(&by_hand), "for different instances");
}

#[test]
fn the_calls_that_take_bare_placements_refuse_an_instance_that_needs_resources() {
    let workshop = read(WORKSHOP).unwrap();
    let plan = plan(&workshop, WORKSHOP_PLAN).unwrap();
    assert_eq!(workshop.check(plan.placements()).unwrap_err().kind(), ErrorKind::Unsupported);
    assert_refused(workshop.replan(plan.placements(), 500), "needs resources, which placements do not carry");

    let idle = read(&edited(INSTANCE_1, "\"machines\"", r#""resources": [{"name": "Ann"}], "machines""#)).unwrap();
    idle.check(solved(&idle, "makespan", 10).schedule(0).unwrap()).unwrap();
}

#[test]
fn a_plan_is_matched_by_name_when_a_job_ahead_of_the_others_is_gone() {
    let jobs = |names: &str| {
        let job = |name| format!(r#"{{"name": "{name}", "operations": [{{"durations": {{"M": 5}}}}]}}"#);
        let jobs = Vec::from_iter(names.chars().map(job)).join(",");
        read(&format!(r#"{{"machines": [{{"name": "M"}}], "jobs": [{jobs}]}}"#)).unwrap()
    };
    let mut old = Plan::new(&jobs("ABC")).unwrap();
    for (operation, start) in [(2, 0), (0, 5), (1, 10)] {
        old.place(Placement::new(OperationId::new(operation), MachineId::new(0), start, start + 5), &[]).unwrap();
    }
    let present = jobs("BC");
    let later = present.replan_from(&old, 7).unwrap();
    assert_eq!(Vec::from_iter(later.operations().map(|step| step.fixed().is_some())), [false, true]);

    let mut engine = Engine::new(&present, &config("makespan")).unwrap();
    engine.start_from_plan(&old).unwrap();
    engine.step(0);
    assert_eq!(engine.plan(0).unwrap().completion(present.find_job("C").unwrap().id()), Some(5));
}

fn replanned(plant: &str, now: Time) -> Instance {
    read(plant).unwrap().replan_from(&plan(&read(WORKSHOP).unwrap(), WORKSHOP_PLAN).unwrap(), now).unwrap()
}

fn fixed_steps(instance: &Instance) -> Vec<bool> {
    instance.operations().map(|step| step.fixed().is_some()).collect()
}

#[test]
fn begun_work_keeps_its_resources() {
    let later = written(&replanned(WORKSHOP, 610));
    assert!(later.contains(r#""fixed": {"machine": "Bench", "start": 420, "end": 520, "resources": ["Fitters"]}"#));
    assert!(later.contains(r#""fixed": {"machine": "Press", "start": 600, "resources": ["Fitters", "Jig"]}"#));
    assert_eq!(plan(&read(&later).unwrap(), WORKSHOP_PLAN).unwrap().check().unwrap().overrun(), 20);
}

#[test]
fn a_setter_in_the_middle_of_a_setup_stays_until_it_ends() {
    let later = replanned(WORKSHOP, 430);
    let press = later.find_machine("Press").unwrap();
    assert_eq!((press.ready(), press.initial_family()), (Some(465), Some("white")));
    assert_eq!(later.find_resource("Setter").unwrap().downtime(), [(430, 465)]);
    plan(&later, WORKSHOP_PLAN).unwrap().check().unwrap();
}

#[test]
fn what_could_not_have_started_after_the_news_is_freed() {
    assert_eq!(fixed_steps(&replanned(WORKSHOP, 700)), [true; 4]);
    let fitters_away =
        |span| edited(WORKSHOP, r#""capacity": 2,"#, &format!(r#""capacity": 2, "downtime": [{span}],"#));
    for (plant, expected) in [
        // The wheel takes both fitters until 610, so the press had none at 600.
        (fitters_away("[500, 590]"), [true, true, false, false]),
        (fitters_away("[500, 580]"), [true; 4]),
        // The wheel never began, so the bike's second step lacks a part.
        (fitters_away("[420, 421]"), [true, false, true, false]),
        (edited(WORKSHOP, r#""release": 600"#, r#""release": 601"#), [true, true, false, false]),
        (
            edited(
                WORKSHOP,
                r#"["Wheel"], "needs": [{"from": ["Fitters"]"#,
                r#"["Wheel"], "needs": [{"from": ["Setter"]"#,
            ),
            [true, true, true, false],
        ),
    ] {
        assert_eq!(fixed_steps(&replanned(&plant, 700)), expected, "{plant}");
    }
}
